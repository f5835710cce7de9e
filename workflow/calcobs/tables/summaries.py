"""Rows of means and totals among the tests, which would each pass for one more test."""

import re
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from calcobs.core.arrays import Floats
from calcobs.core.quantities import LOADS
from calcobs.tables import cells as cell
from calcobs.tables.headers import stated_unit
from calcobs.tables.spellings import usual_meanings

_WORDS = (
    r"(grand |overall |sub-?)?(totals?|means?|averages?)|sum|avg|ave?|median|count|variance|"
    r"min(imum|imo)?|max(imum|imo)?|s\.?d|std?\.? ?(dev\w*)?|standard deviation|c\.?o\.?v|c\.?v|"
    r"coeff?(icient|\.)? of variation|mittel(werte?)?|durchschnitt|summe|gesamt|"
    r"standardabweichung|variationskoeffizient|moyenne|somme|[ée]cart.type|m[ée]dia|promedio|suma|"
    r"soma|somma|totale|m[áa]ximo|m[íi]nimo|massimo|desviación( \S+)?|desvio padrão|gemiddelde?|"
    r"totaal|medel(värde)?|summa|gennemsnit|gjennomsnitt|keskiarvo|średni[ao]|razem|průměr|priemer|"
    r"celkem|átlag|összesen|medie|ortalama|toplam|vidurkis|iš viso|vidējais|kopā|keskmine|"
    r"средн(ее|ий|яя)|итого?|всего|сумма|середнє|разом|всього|макс(имум)?|мин(имум)?|"
    r"μέσος όρος|σύνολο|平均[值値]?|均值|合[计計]|[总總][计計]|最[大小][值値]?|标准差|標準偏差|"
    r"变异系数|평균|합계|표준편차|المتوسط|المجموع|میانگین|σ|μ|x̄"
)
# "Mean", "Mean value", "Average of series A", "Series A mean", "A (avg)".
_LABEL = rf"(?i)^(\S+ ){{0,2}}\(?({_WORDS})[.:]?\)?([ ,(].{{0,30}})?$"
# Tables of tests are far shorter, and a logger's record has its summary at the end.
_ROWS = 20_000
# The most rows of one series whose mean is sought beneath them.
_GROUP = 10


def is_summary_word(text: str) -> bool:
    return re.fullmatch(rf"(?i)({_WORDS})[.:]?( values?| of .*)?", text) is not None


def summary_rows(cells: pd.DataFrame, headers: list[str]) -> Iterator[tuple[int, str, bool]]:
    """Each such row's number and label, and whether its figures prove it."""
    cells = cells.iloc[-_ROWS:]
    labels = _labels(cells, headers) if len(cells) > 2 else {}
    if len(labels) > 500:
        return
    found = list(_labelled_summaries(cells, labels)) if labels else []
    told = {row for row, _, _ in found}
    yield from (
        (row, mark, False) for row, mark in _unlabelled_means(cells, headers) if row not in told
    )
    yield from found


def _labelled_summaries(
    cells: pd.DataFrame, labels: dict[int, str]
) -> Iterator[tuple[int, str, bool]]:
    numbers = np.column_stack([cell.rough_numbers(column) for _, column in cells.items()])
    is_test = ~np.isin(np.arange(len(cells)), list(labels))
    for at, label in sorted(labels.items()):
        tests = np.flatnonzero(is_test[:at])
        # The tests since the last summary, all above, and all of the table.
        since = tests[np.flatnonzero(np.diff(tests, prepend=-2) > 1)[-1:].sum() :]
        groups = [since, tests, np.flatnonzero(is_test)]
        groups += [since[-size:] for size in range(2, min(len(since), 7))] if label else []
        proved = any(_sums_up(numbers[at], numbers[group], bool(label)) for group in groups)
        if proved or is_summary_word(label):
            yield int(cells.index[at]), label, proved


def _labels(cells: pd.DataFrame, headers: list[str]) -> dict[int, str]:
    """By position. A row that alone has no mark has the label ""."""
    labels: dict[int, str] = {}
    unnamed = np.ones(len(cells), bool)
    for position, header in enumerate(headers):
        if position and not usual_meanings(header).keys() & {"specimen", "programme"}:
            continue
        text = cell.as_text(cell.split(cells[position]))
        found = np.flatnonzero(cell.mask(pc.match_substring_regex(text, _LABEL))).tolist()
        words = dict(zip(found, text.take(found).to_pylist(), strict=True)) if found else {}
        # A label in row after row is a curve's or a programme's name.
        labels |= {n: w for n, w in words.items() if w not in (words.get(n - 1), words.get(n + 1))}
        unnamed &= cell.mask(pc.equal(text, ""))
    is_rare = unnamed.sum() <= min(len(cells) / 4, 20)
    return labels | dict.fromkeys(np.flatnonzero(unnamed & is_rare).tolist(), "")


def _unlabelled_means(cells: pd.DataFrame, headers: list[str]) -> Iterator[tuple[int, str]]:
    """The number and the mark of each row that is the mean of others, whatever it is called."""
    naming = [at for at, header in enumerate(headers) if "specimen" in usual_meanings(header)]
    if len(cells) < 3 or cells.shape[1] < 3:
        return
    columns = [cell.as_text(cell.split(cells[at])) for at in naming or [0]]
    marks = max(reversed(columns), key=lambda marks: pc.count_distinct(marks).as_py())
    if 2 * pc.count_distinct(marks).as_py() <= len(marks):
        return
    # A reading may well be the mean of others. Readings have no marks, or repeat or count them.
    meanings = (usual_meanings(stated_unit(header)[0]) for header in headers)
    has_loads = any(not found.keys().isdisjoint(LOADS) for found in meanings)
    are_names = pc.match_substring_regex(marks, r"\pL" if naming else r"^\pL").true_count
    if 2 * are_names <= len(marks) and (has_loads or not naming):
        return
    figures = [cell.rough_numbers(column) for at, column in cells.items() if at not in naming]
    figures = [column for column in figures if np.fmax.reduce(column) > np.fmin.reduce(column)]
    if len(figures) < 2:
        return
    numbers = np.column_stack(figures)
    for at, count, proofs in _means_among(numbers):
        # Two columns of two rows agree by chance, unless the mark is built unlike theirs too.
        forms = [
            re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", marks[n].as_py())) for n in (at - 1, at)
        ]
        if proofs >= 2 and (proofs + count >= 5 or forms[0] != forms[1]):
            yield int(cells.index[at]), marks[at].as_py()


def _means_among(numbers: Floats) -> Iterator[tuple[int, int, int]]:
    """Each row that is the mean of the few above it, of all above, or of all the others.

    With its position come the number of those rows, and that of the columns which prove it.
    """
    size, known = len(numbers), np.isfinite(numbers)
    sums, counts = (
        np.cumsum(np.insert(it, 0, 0, axis=0), axis=0)
        for it in (np.where(known, numbers, 0), known)
    )
    slack = np.fmax(0.005 * np.abs(numbers), 0.51 * _last_digit(numbers))
    # A row that repeats its neighbour, as twins do, is no mean.
    differs = np.abs(numbers - np.roll(numbers, 1, axis=0)) > 0
    rows = np.flatnonzero(differs.sum(axis=1) >= 2)
    groups = [(rows - above, rows) for above in range(2, min(size, _GROUP + 1))]
    groups += [(0 * rows, rows), (0 * rows, 0 * rows + size)]
    found: dict[int, tuple[int, int, int]] = {}
    for starts, stops in groups:
        at, start, stop = (
            it[(starts >= 0) & (stops - starts >= 2)] for it in (rows, starts, stops)
        )
        own = (stop > at)[:, None] & known[at]
        with np.errstate(all="ignore"):
            total = sums[stop] - sums[start] - np.where(own, numbers[at], 0)
            mean = total / (counts[stop] - counts[start] - own)
        agrees = ~(np.abs(numbers[at] - mean) > slack[at]).any(axis=1)
        for row, first, end in zip(
            *(it[agrees][:200].tolist() for it in (at, start, stop)), strict=True
        ):
            others = numbers[[n for n in range(first, end) if n != row]]
            spread = np.fmax.reduce(others) - np.fmin.reduce(others)
            is_close = np.abs(numbers[row] - mean[np.searchsorted(at, row)]) <= spread / 8
            proofs = int((is_close & (spread > 2 * slack[row])).sum())
            # The middle one of an even series is the mean of the rest, but is no summary.
            is_inside = 0 < row < end - 1
            if proofs >= (4 if is_inside else 2):
                found.setdefault(row, (row, len(others), proofs))
    return iter(sorted(found.values()))


def _last_digit(numbers: Floats) -> Floats:
    """The worth of each number's last digit, from 1 down to 0.0001."""
    digit = np.full(numbers.shape, 1e-4)
    for decimals in 3, 2, 1, 0:
        digit[np.round(numbers, decimals) == numbers] = 10.0**-decimals
    return digit


def _sums_up(row: Floats, tests: Floats, labelled: bool) -> bool:
    """Whether one statistic gives the row, to its last digit, in most columns that vary."""
    if len(tests) < 2:
        return False
    with warnings.catch_warnings(action="ignore"):
        varies = np.isfinite(row) & (np.nanmax(tests, 0) > np.nanmin(tests, 0))
        row, tests = row[varies], tests[:, varies]
        mean, deviations = np.nanmean(tests, 0), [np.nanstd(tests, 0, ddof=n) for n in (0, 1)]
        statistics = [mean, np.nansum(tests, 0)]
        if labelled:
            statistics += [of(tests, 0) for of in (np.nanmin, np.nanmax, np.nanmedian)]
            statistics += [d / by for d in deviations for by in (1, mean, mean / 100)]
    digit = np.array([10.0 ** -len(f"{value:.6f}".rstrip("0").partition(".")[2]) for value in row])
    slack = np.minimum(0.51 * digit, (0.05 if labelled else 0.01) * np.abs(row))
    agree = max(int((np.abs(row - statistic) <= slack).sum()) for statistic in statistics)
    return agree >= (max(2 * len(row) / 3, 1) if labelled else max(len(row), 3))
