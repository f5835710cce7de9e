"""Values of the wrong size, and the mistaken unit that would explain them."""

from dataclasses import replace

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.column_names import split_name
from calcobs.core.columns import COLUMNS, FRP, KNOWN_COLUMNS, Column
from calcobs.core.unit_names import SIZES
from calcobs.datasets.audit.audited import Audited, Rows
from calcobs.datasets.audit.curves import Curves
from calcobs.datasets.audit.hints import amount, rivals_of
from calcobs.members.kinds import MEMBER_COLUMNS
from calcobs.tables.limits import LISTED_FAULTS

# The column's own ranges are those of steel.
FRP_MODULUS = replace(COLUMNS["Es_MPa"], usual=(20_000, 400_000), possible=(5000, 1_000_000))
# Nearer to the usual range than this factor, a value may well be right.
FAR = 1.5
# Up to this factor, a fault of the section may explain a result as well as its own unit does.
BY_THE_SECTION = 20
# A unit explains a whole column if it fits this share of its cells.
NEARLY_ALL = 0.9


def check_units(subject: Rows) -> None:
    for column in KNOWN_COLUMNS.values():
        if column.usual and subject.has(column.name):
            if column.name not in COLUMNS:  # it may be the user's own, so no value is an error
                column = replace(column, possible=(0, np.inf))
            values = np.where(_has_range(subject, column.name), subject.column(column.name), np.nan)
            # A modulus that is usual for steel is usual for FRP too.
            if column.name == "Es_MPa" and _is_unusual(column, values).any():
                frp = np.isin(subject.c.get("reinforcement"), FRP)
                _check(subject, FRP_MODULUS, np.where(frp, values, 0))
                values = np.where(frp, 0, values)
            _check(subject, column, values)


def _has_range(subject: Rows, name: str) -> Mask | bool:
    """A material's usual range holds for any kind, and a size's only for those that have it."""
    if name not in MEMBER_COLUMNS:
        return True
    return subject.stated_kinds.where(lambda member: name in member.columns)


def _is_unusual(column: Column, values: Floats) -> Mask:
    """Zero means "none", and a negative size has been refused already."""
    assert column.usual
    low, high = column.usual
    return np.asarray((values > 0) & (values < low) | (values > high))


def _check(subject: Rows, column: Column, values: Floats) -> None:
    values = np.abs(values) if column.name == "shrinkage" else values  # swelling is negative
    doubtful = _is_unusual(column, values)
    if not doubtful.any():
        return
    subject.sound &= ~doubtful
    files = subject.files() if isinstance(subject, Audited) else [np.ones(subject.size, bool)]
    for rows in files:
        if (rows & doubtful).any():
            _report(subject, column, np.where(rows & (values > 0), values, np.nan))


def _report(subject: Rows, column: Column, values: Floats) -> None:
    """`values` are those of one file, and NaN elsewhere."""
    assert column.usual
    name, (low, high), (least, most) = column.name, column.usual, column.possible or column.usual
    doubtful, wrong = (values < low) | (values > high), (values < least) | (values > most)
    declared = subject.unit_of(name, int(doubtful.argmax()))
    unit = split_name(name)[1]
    rivals, written = rivals_of(name, declared), declared or unit
    fits = rivals.fitting(values, low, high)
    may_be_frp = (column is COLUMNS["Es_MPa"]) & (values >= 20_000) & (values < low)
    sure = ((values < low / FAR) | (values > high * FAR)) & ~may_be_frp

    def verdict(i: int, bits: int, value: float | None = None) -> str:
        usual = f"usual: {low:g} to {amount(high, unit)}"
        frp = "; if the bars are FRP, say so in the column reinforcement" * int(may_be_frp[i])
        hint = rivals.hint(bits, value, sure=bool(sure[i]))
        if wrong[i] and not hint:
            hint = "; check the decimal point, and any multiplier such as ×10⁴ in the source"
        return f"is {'impossible' if wrong[i] else 'unusual'} ({usual}){frp}{hint}"

    def cause(i: int, bits: int | None = None) -> str:
        cell = values[i] * SIZES[unit].factor / SIZES[written].factor
        return f"{amount(cell, written)} {verdict(i, fits[i] if bits is None else bits, values[i])}"

    if isinstance(subject, Audited) and (bits := shared_by_all(fits, doubtful, values > 0)):
        # Its cells that look usual are wrong too.
        subject.sound &= ~(values > 0)
        i = int(np.argmax(4 * (fits & bits == bits) + 2 * wrong + sure + doubtful))
        text = cause(i, bits) + remedy(subject, name, i, rivals.named(bits), bool(sure[i]))
        if alike := _fitting_too(
            subject, column, i, [rivals.factors[u] for u in rivals.named(bits)]
        ):
            text += f". The same unit would suit {', '.join(alike)}, so check that too"
        first = np.arange(subject.size) == i
        subject.flag(first, name, lambda _: text, "error" if wrong.any() else "warning")
        return
    kinds = np.where(doubtful, ((fits * 2 + wrong) * 2 + sure) * 2 + may_be_frp, -1)
    for kind in np.unique(kinds[doubtful]):
        i = int((rows := kinds == kind).argmax())
        subject.flag_rows(
            rows, name, verdict(i, fits[i]), cause, "error" if wrong[i] else "warning"
        )


def _fitting_too(subject: Audited, column: Column, i: int, factors: list[float]) -> list[str]:
    """The row's other values in the same unit, which look usual either way."""
    found = []
    for other in COLUMNS.values():
        if other.usual and other.name != column.name and other.unit == column.unit:
            value, (low, high) = subject.column(other.name)[i], other.usual
            is_alike = subject.unit_of(other.name, i) == subject.unit_of(column.name, i)
            if is_alike and low <= value <= high and any(low <= value * f <= high for f in factors):
                found.append(other.name)
    return found


def shared_by_all(fits: Index, faulty: Mask, present: Mask) -> int:
    """The units that explain a whole column, as bits: most of it is faulty, and nearly all fits."""
    if 2 * faulty.sum() <= present.sum():
        return 0
    return sum(1 << i for i in range(8) if (fits[present] >> i & 1).mean() >= NEARLY_ALL)


def remedy(
    subject: Audited,
    column: str,
    i: int,
    units: list[str],
    sure: bool,
    curves: Curves | None = None,
) -> str:
    """How to state the unit of a whole column. Where there is doubt, the user fills it in."""
    unit = (units[0] or "-") if sure and len(units) == 1 else "..."
    how = subject.dataset.origins[subject.file_of(i, curves)].how_to_set(column, unit=unit)
    return f". That holds for the whole column: {how}"


def unit_hint(
    subject: Audited,
    column: str,
    values: Floats,
    usual: tuple[Floats, Floats],
    faulty: Mask,
    curves: Curves | None = None,
) -> dict[int, str]:
    """For each faulty specimen that a unit explains, words that name it."""
    hints = {}
    for rows in subject.files(curves) if faulty.any() else ():
        if not (rows & faulty).any():
            continue
        first = int((rows & faulty).argmax())
        rivals = rivals_of(column, subject.unit_of(column, first, curves))
        fits = rivals.fitting(values, *usual)
        # A plot's axis of curvature has a multiplier, which is lost more often than its unit.
        for power in (-3, -2, -1, 1, 2, 3) if column == "curvature_per_m" else ():
            if not any(np.isclose(10.0**power, factor) for factor in rivals.factors.values()):
                moved = values * 10.0**power
                fits[(usual[0] <= moved) & (moved <= usual[1])] = 0
        whole = shared_by_all(fits, rows & faulty, rows & (values > 0) & ~np.isnan(usual[1]))
        for i in np.flatnonzero(rows & faulty & (fits > 0))[:LISTED_FAULTS].tolist():
            value = None if curves and column == curves.quantity.reading else values[i]
            units = rivals.named(whole or fits[i])
            sure = all(abs(np.log(rivals.factors[unit])) > np.log(BY_THE_SECTION) for unit in units)
            hints[i] = rivals.hint(whole or fits[i], value, sure=sure)
            hints[i] += remedy(subject, column, i, units, sure, curves) if whole else ""
    return hints
