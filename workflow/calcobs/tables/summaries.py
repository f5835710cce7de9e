"""Rows of means and totals among the tests, which would each pass for one more test."""

import re
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from calcobs.core.arrays import Floats, Index
from calcobs.tables import cells as cell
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


def is_summary_word(text: str) -> bool:
    return re.fullmatch(rf"(?i)({_WORDS})[.:]?( values?| of .*)?", text) is not None


def summary_rows(cells: pd.DataFrame, headers: list[str]) -> Iterator[tuple[int, str, bool]]:
    """Each such row's number and label, and whether its figures prove it."""
    cells = cells.iloc[-_ROWS:]
    labels = _labels(cells, headers) if len(cells) > 2 else {}
    odd = {at: mark for at, mark in _odd_marks(cells, headers).items() if at not in labels}
    if not (labels or odd) or len(labels) > 500:
        return
    numbers = np.column_stack([cell.rough_numbers(column) for _, column in cells.items()])
    for at in _means_of_rows_above(numbers, np.array(list(odd), np.intp)):
        yield int(cells.index[at]), odd[at], False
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


def _odd_marks(cells: pd.DataFrame, headers: list[str]) -> dict[int, str]:
    """By position, the marks that are built unlike the two above: MW or A-m under A1 and A2."""
    position = next((at for at, it in enumerate(headers) if "specimen" in usual_meanings(it)), None)
    if position is None or len(cells) < 3:
        return {}
    marks = cell.as_text(cell.split(cells[position]))
    forms = pc.replace_substring_regex(pc.replace_substring_regex(marks, r"\pL+", "a"), r"\d+", "0")
    is_odd = cell.mask(pc.not_equal(forms[2:], forms[1:-1]))
    is_odd &= cell.mask(pc.equal(forms[1:-1], forms[:-2]))
    is_odd &= cell.mask(pc.not_equal(marks[1:-1], marks[:-2]))
    return {at: marks[at].as_py() for at in (np.flatnonzero(is_odd) + 2).tolist()}


def _means_of_rows_above(numbers: Floats, rows: Index) -> list[int]:
    """Those of `rows` that are the mean of the few above in every column that varies."""
    found: set[int] = set()
    for size in range(2, 7):
        at = rows[rows >= size]
        row, above = numbers[at], numbers[at - np.arange(1, size + 1)[:, None]]
        spread = np.ptp(above, axis=0)
        varies = (spread > 0) & np.isfinite(row)
        agrees = np.abs(row - above.mean(axis=0)) <= np.minimum(0.005 * np.abs(row), spread / 8)
        found.update(at[(agrees | ~varies).all(axis=1) & (varies.sum(axis=1) > 1)].tolist())
    return sorted(found)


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
