"""One test that stands in two rows, of one dataset or of two, and would be counted twice."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.model import KEY, Dataset

# Two compilations round a figure differently, and two people digitise a plot differently.
ROUNDING = 0.01
DIGITISING = 0.03
# Bars and depths are also worked out in different ways, as from a rounded ratio.
DERIVING = 0.03
# Of a span, which may be the whole length, and of a modulus, which may be a nominal one.
SIDES = 0.25
_OF_THE_SECTION = ("obs_moment_capacity_kNm", "obs_axial_capacity_kN", "curvature")
# Cylinder over cube strength, as compilers convert it.
CUBE = (0.78, 0.86)
# Each row is compared with this many of those nearest in result, which bounds the time.
NEIGHBOURS = 50
# Two rows with fewer numbers than this may well agree by chance.
_LEAST_NUMBERS = 3
# Where one table lacks a column of the section, this many of the others must be in both.
_LEAST_SHARED = 4


# The later and the earlier one's positions among the specimens of all datasets.
Pair = tuple[int, int]
# A specimen's dataset, programme and mark.
Key = tuple[str, ...]


def repeated_specimens(datasets: Sequence[Dataset]) -> list[tuple[Key, Key]]:
    """Each pair of specimens that the audit takes for one test, the later one first.

    Pairs that are tagged already are among them. Excluded specimens are not.
    """
    subjects = [Audited(dataset) for dataset in datasets if len(dataset.specimens)]
    keys = [tuple(key) for subject in subjects for key in subject.rows[KEY].to_numpy().tolist()]
    with np.errstate(all="ignore"):
        pairs = _repeated_pairs(subjects) if subjects else {}
    return [(keys[later], keys[earlier]) for later, earlier in pairs]


def _repeated_pairs(subjects: Sequence[Audited]) -> dict[Pair, str]:
    """Each pair, with the words for what its two rows share."""
    starts = np.cumsum([0, *(len(subject.rows) for subject in subjects)])
    # A curve may have been pasted twice, whatever the sections.
    digests = (
        (curves.digest[i], start + i)
        for subject, start in zip(subjects, starts, strict=False)
        for curves in subject.curves
        for i in np.flatnonzero(curves.count >= 4).tolist()
    )
    marks = (key for s in subjects for key in s.rows[["programme", "specimen"]].to_numpy().tolist())
    owner = np.repeat(np.arange(len(subjects)), np.diff(starts))
    namesakes = _repeats((tuple(key), position) for position, key in enumerate(marks))
    namesakes = ((later, first) for later, first in namesakes if owner[later] != owner[first])
    found: dict[Pair, str] = {}
    for pairs, how in (
        (_same_results(subjects, starts, owner), "has the section, concrete and result of"),
        (_on_shared_columns(subjects, starts, owner), "has the result and the shared inputs of"),
        (_own_repeats(subjects, starts), "has the very inputs and result of"),
        (_repeats(digests), "has the very readings of"),
        (namesakes, "has the programme and the mark of"),
    ):
        for pair in sorted(pairs):
            found.setdefault(pair, how)
    return found


def check_duplicates(subjects: Sequence[Audited]) -> None:
    if not subjects:
        return
    starts = np.cumsum([0, *(len(subject.rows) for subject in subjects)])
    owner = np.repeat(np.arange(len(subjects)), np.diff(starts))
    # A twin equals another row, and is known or taken to be a separate test.
    counted = ~np.concatenate([s.tagged("duplicate", "shared_curve", "twin") for s in subjects])
    found: dict[int, tuple[int, str]] = {}
    for (later, earlier), how in _repeated_pairs(subjects).items():
        if counted[later] and counted[earlier]:
            found.setdefault(later, (earlier, how))

    def cause(subject: Audited, position: int) -> str:
        earlier, how = found[position]
        other = subjects[owner[earlier]]
        row = other.rows.iloc[earlier - starts[owner[earlier]]]
        dataset = "" if other is subject else f"{other.name}, "
        place = f"{row['specimen']} ({dataset}{row['_file']}, row {row['_row']})"
        return f"{how} {place}; if they are one test, tag this one duplicate"

    repeats = np.isin(np.arange(starts[-1]), list(found))
    for subject, start, end in zip(subjects, starts, starts[1:], strict=False):
        causes = {i: cause(subject, start + i) for i in np.flatnonzero(repeats[start:end]).tolist()}
        subject.flag(repeats[start:end], "specimen", causes.__getitem__)


def _own_repeats(subjects: Sequence[Audited], starts: Index) -> Iterator[Pair]:
    """Specimens of a user's own kind that agree in every number that both their tables have.

    Nothing tells which of such a kind's columns matter.
    """
    tables = [
        subject.rows.select_dtypes("number")
        .drop(columns="_row")
        .set_axis(
            pd.MultiIndex.from_arrays([subject.table["kind"], start + np.arange(subject.size)])
        )
        .loc[~subject.has_section]
        for subject, start in zip(subjects, starts, strict=False)
        if not subject.has_section.all()
    ]
    for one, other in combinations_with_replacement(tables, 2):
        shared = one.columns.intersection(other.columns)
        both = [one] if one is other else [one, other]
        pairs = _repeats(row for table in both for row in _own_rows(table[shared]))
        later, earlier = ({position for _, position in table.index} for table in (other, one))
        yield from (pair for pair in pairs if pair[0] in later and pair[1] in earlier)


def _own_rows(table: pd.DataFrame) -> Iterator[tuple[Hashable, int]]:
    """All the numbers of each row, with its position. The index has the kind and the position."""
    for (kind, position), row in zip(table.index, table.to_numpy(float), strict=True):
        given = {
            name: f"{value:.9g}"
            for name, value in zip(table.columns, row, strict=True)
            if not np.isnan(value)
        }
        if len(given) >= _LEAST_NUMBERS and any(name.startswith("obs_") for name in given):
            yield (kind, frozenset(given.items())), int(position)


def _on_shared_columns(subjects: Sequence[Audited], starts: Index, owner: Index) -> Iterator[Pair]:
    """Repeats in two datasets, of which one lacks a column that `_same_results` goes by."""

    def joined(*symbols: str) -> Floats:
        return np.vstack([np.column_stack(list(map(s.c.get, symbols))) for s in subjects])

    core = joined("b", "d", "As", "fcm")
    ratio = np.concatenate([subject.c.get_ratio() for subject in subjects])
    inputs = np.column_stack([core, joined("h", "fy"), ratio])
    has_section = np.concatenate([subject.has_section for subject in subjects])
    lacks = np.isnan(core)
    if len(subjects) < 2 or not lacks[has_section].any():
        return
    actions = np.vstack([np.column_stack(list(map(s.c.get_given, "eN"))) for s in subjects])
    kinds = np.concatenate([subject.table["kind"] for subject in subjects])
    results: dict[tuple[str, float], list[tuple[Index, Floats]]] = {}
    for subject, start in zip(subjects, starts, strict=False):
        for name, values, tolerance in _results(subject):
            rows = np.flatnonzero((values > 0).all(axis=1) & subject.has_section)
            results.setdefault((name, tolerance), []).append((start + rows, values[rows]))
    for (_, tolerance), parts in results.items():
        rows, values = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(values[:, 0], kind="stable")
        rows, values = rows[order], values[order]
        for step in range(1, min(NEIGHBOURS + 1, len(rows))):
            near = _agree(values[step:], values[:-step], tolerance)
            one, other = rows[step:][near], rows[:-step][near]
            found = (owner[one] != owner[other]) & (kinds[one] == kinds[other])
            found &= (lacks[one] | lacks[other]).any(axis=1)
            # The ratio follows from the other columns, so it counts only in place of the area.
            shared = ~np.isnan(inputs[one] + inputs[other])
            found &= shared.sum(axis=1) - (shared[:, 2] & shared[:, -1]) >= _LEAST_SHARED
            found &= _agree(inputs[one], inputs[other], DERIVING)
            found &= _agree(core[one, 3:], core[other, 3:], ROUNDING)
            found &= _agree(actions[one], actions[other], ROUNDING)
            for i, j in zip(one[found].tolist(), other[found].tolist(), strict=True):
                yield max(i, j), min(i, j)


def _results(subject: Audited) -> Iterator[tuple[str, Floats, float]]:
    """Each kind of result: its name, its values with a row a specimen, and their tolerance."""
    rows = subject.rows
    for name in rows.select_dtypes("number").filter(regex="^obs_").columns:
        yield name, rows[[name]].to_numpy(float), ROUNDING
    for curves in subject.curves:
        spans = subject.kinds.where(lambda member: member.spans)
        is_force = spans & (curves.load_column == "P_kN")
        moment = curves.peak * np.where(is_force, subject.statics.lever, 1)
        # A beam under its dead load alone has no applied moment to tell it by.
        values = np.column_stack([curves.x[:, -1], np.maximum(moment, 1)])
        single = (curves.count == 1)[:, None]
        yield f"{curves.quantity.id} once", np.where(single, values, np.nan), ROUNDING
        yield curves.quantity.id, np.where(single, np.nan, values), DIGITISING


def _same_results(subjects: Sequence[Audited], starts: Index, owner: Index) -> Iterator[Pair]:
    """Twins of one programme often give nearly the same result, so there it must be the same."""

    def joined(symbol: str) -> Floats:
        return np.concatenate([subject.c.get(symbol) for subject in subjects])

    def as_given(*symbols: str) -> Floats:
        return np.vstack([np.column_stack(list(map(s.c.get_given, symbols))) for s in subjects])

    h = joined("h")
    b, d = (np.where(np.isnan(joined(symbol)), h, joined(symbol)) for symbol in ("b", "d"))
    As, fcm = joined("As"), joined("fcm")
    ratio = np.where(np.isnan(As), np.concatenate([s.c.get_ratio() for s in subjects]), np.nan)
    section = np.column_stack([b, d, As, ratio])
    complete = (~np.isnan(section)).sum(axis=1) >= 2
    complete &= ~np.isnan(fcm) & np.concatenate([subject.has_section for subject in subjects])
    # One compilation may give what the other leaves blank.
    actions = as_given("e", "N", "fpe")
    sides = as_given("span", "shear_span", "length", "Es", "As2")
    inputs = np.column_stack([section, fcm, actions, sides])
    by_cube = np.isnan(as_given("fcm")[:, 0])

    moduli = joined("Es")[:, None]

    def alike(one: Index, other: Index) -> Mask:
        share = np.minimum(fcm[one], fcm[other]) / np.maximum(fcm[one], fcm[other])
        concrete = (share >= 1 - ROUNDING) | (share >= CUBE[0]) & (share <= CUBE[1])
        concrete |= (by_cube[one] != by_cube[other]) & (share >= CUBE[0])
        found = concrete & _agree(section[one], section[other], DERIVING)
        found &= _agree(moduli[one], moduli[other], SIDES)
        return np.asarray(found & _agree(actions[one], actions[other], ROUNDING))

    series = np.concatenate([subject.table["programme"] for subject in subjects])

    kinds: dict[tuple[str, float], list[tuple[Index, Floats]]] = {}
    for subject, start in zip(subjects, starts, strict=False):
        for name, values, tolerance in _results(subject):
            rows = np.flatnonzero((values > 0).all(axis=1) & complete[start : start + len(values)])
            kinds.setdefault((name, tolerance), []).append((start + rows, values[rows]))
    matched: Counter[Pair] = Counter()
    has = np.zeros((starts[-1], len(kinds)), bool)
    for kind, ((name, tolerance), parts) in enumerate(kinds.items()):
        rows, values = map(np.concatenate, zip(*parts, strict=True))
        has[rows, kind] = True
        # By the inputs too, so that equal results of unlike specimens do not crowd the window.
        order = np.argsort(values[:, 0] * np.nanprod(section[rows], axis=1), kind="stable")
        rows, values = rows[order], values[order]
        for step in range(1, min(NEIGHBOURS + 1, len(rows))):
            near = np.flatnonzero(_agree(values[step:], values[:-step], tolerance))
            one, other = rows[step:][near], rows[:-step][near]
            twins = (series[one] == series[other]) & (owner[one] == owner[other])
            same = _agree(values[step:][near], values[:-step][near], 0)
            same &= _agree(inputs[one], inputs[other], 0)
            found = np.where(twins, same, alike(one, other))
            # Two members of one section may carry much the same load on different spans.
            if name not in _OF_THE_SECTION:
                equal = _agree(values[step:][near], values[:-step][near], tolerance / 5)
                found &= equal | _agree(sides[one, :3], sides[other, :3], SIDES)
            for i, j in zip(one[found].tolist(), other[found].tolist(), strict=True):
                matched[max(i, j), min(i, j)] += 1
    # Twins may share a cracking load; one test agrees with itself in every result.
    for (later, earlier), count in matched.items():
        twins = series[later] == series[earlier] and owner[later] == owner[earlier]
        either = np.logical_or if twins else np.logical_and
        if count >= either(has[later], has[earlier]).sum() and later != earlier:
            yield later, earlier


def _agree(one: Floats, other: Floats, tolerance: float) -> Mask:
    apart = np.abs(one - other) > (tolerance + 1e-9) * np.maximum(np.abs(one), np.abs(other))
    return np.asarray(~apart.any(axis=1))


def _repeats(keys: Iterable[tuple[Hashable, int]]) -> Iterator[Pair]:
    """Each position whose key another position had first."""
    first: dict[Hashable, int] = {}
    for key, position in keys:
        if (other := first.setdefault(key, position)) != position:
            yield max(position, other), min(position, other)
