"""Values of the wrong size, and the slip of a unit that would explain each."""

from dataclasses import replace

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import COLUMNS, FRP, Column, Span
from calcobs.core.units import UNITS, split_unit, unit_label
from calcobs.datasets.audit.audited import Audited

# The column's own ranges are those of steel.
FRP_MODULUS = replace(COLUMNS["Es_MPa"], usual=(20_000, 400_000), possible=(5000, 1_000_000))

# The units that are taken for each other, the likeliest first.
_RIVALS = {
    "mm": ("m", "cm", "in", "ft"),
    "mm2": ("cm2", "in2", "m2"),
    "MPa": ("psi", "GPa", "ksi", "kgf_per_cm2", "kPa", "Pa"),
    "kN": ("N", "kip", "lbf", "kgf", "tf", "MN"),
    "kNm": ("Nm", "Nmm", "kip_in", "lbf_in"),
    "per_m": ("per_mm", "per_km", "per_in", "per_cm"),
}
_STRAINS = {"microstrain": 1e-6, "per mille": 1e-3, "per cent": 1e-2}


def probable_slip(column: str, value: float, usual: Span, *, of_curve: bool = False) -> str:
    """Words that name the units in which `value` would be usual, or nothing."""
    unit = split_unit(column)[1]
    factors = _STRAINS if column in ("shrinkage", "mean_strain") else {}
    if unit in _RIVALS:
        factors = {rival: UNITS[rival].factor / UNITS[unit].factor for rival in _RIVALS[unit]}
    low, high = usual
    if fits := [rival for rival, factor in factors.items() if low <= value * factor <= high]:
        meant = f"{value * factors[fits[0]]:.5g} {_label(unit)}".strip()
        tail = ("" if of_curve else f" ({meant})") + (f" or {_label(fits[1])}" if fits[1:] else "")
        return f"; it is probably in {_label(fits[0])}{tail}"
    # The other way round: a header says psi, over cells that are in MPa.
    for rival, factor in factors.items():
        if not of_curve and low <= value / factor <= high:
            return f"; if the file says {_label(rival)}, it probably means {_label(unit) or 'none'}"
    return ""


def _label(unit: str) -> str:
    if unit == "in":
        return "inches"
    return unit and unit_label(unit).replace("_per_", "/").replace("per_", "1/")


def check_units(subject: Audited) -> None:
    frp = np.isin(subject.c.reinforcement, FRP)
    for column in (*COLUMNS.values(), FRP_MODULUS):
        if column.usual and column.name in subject.table:
            others = (frp != (column is FRP_MODULUS)) & (column.name == "Es_MPa")
            subject.sound &= ~_check(
                subject, column, np.where(others, 0, subject.column(column.name))
            )


def _check(subject: Audited, column: Column, values: Floats) -> Mask:
    name, usual, possible = column.name, column.usual, column.possible
    assert usual
    # Zero means "none", and a negative size has been refused already; swelling is negative.
    values = np.abs(values) if name == "shrinkage" else np.where(values > 0, values, np.nan)
    doubtful, wrong = ((values < low) | (values > high) for low, high in (usual, possible or usual))
    unit = _label(split_unit(name)[1])

    def cause(i: int) -> str:
        slip = probable_slip(name, values[i], usual)
        if column is COLUMNS["Es_MPa"] and 20_000 <= values[i] < usual[0]:
            slip += "; if the bars are FRP, say so in the column reinforcement"
        verdict = "impossible" if wrong[i] else "unusual"
        return (
            f"{values[i]:g} {unit}".strip()
            + f" is {verdict} (usual: {usual[0]:g} to {usual[1]:g}){slip}"
        )

    subject.flag(wrong, name, cause, "error")
    subject.flag(doubtful & ~wrong, name, cause)
    return doubtful
