"""Values of the wrong size, and the slip of a unit that would explain each."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import FRP
from calcobs.core.units import UNITS, split_unit, unit_label
from calcobs.datasets.audit.audited import Audited, Severity

Span = tuple[float, float]


class Size(NamedTuple):
    """Outside `usual` a value is doubtful, and outside `possible` it is wrong."""

    usual: Span
    possible: Span


_CONCRETE = Size((8, 200), (1, 1000))
SIZES = {
    "b_mm": Size((40, 5000), (3, 50_000)),
    "h_mm": Size((45, 5000), (3, 50_000)),
    "d_mm": Size((30, 5000), (3, 50_000)),
    "bf_mm": Size((50, 10_000), (3, 50_000)),
    "hf_mm": Size((15, 2000), (1, 50_000)),
    "d2_mm": Size((8, 2000), (0.5, 50_000)),
    "bar_mm": Size((3, 60), (0.1, 200)),
    "cover_mm": Size((5, 150), (0.3, 2000)),
    "As_mm2": Size((7, 100_000), (0.1, 10_000_000)),
    "As2_mm2": Size((7, 100_000), (0.1, 10_000_000)),
    "span_mm": Size((350, 50_000), (50, 500_000)),
    "shear_span_mm": Size((75, 25_000), (15, 250_000)),
    "length_mm": Size((200, 50_000), (30, 500_000)),
    "fcm_MPa": _CONCRETE,
    "fcube_MPa": _CONCRETE,
    "fct_MPa": Size((0.7, 12), (0.05, 60)),
    "Ec_MPa": Size((8000, 65_000), (1000, 150_000)),
    "fy_MPa": Size((180, 2000), (20, 6000)),
    "fu_MPa": Size((250, 4500), (20, 10_000)),
    "fpe_MPa": Size((50, 3000), (3, 10_000)),
    "shrinkage": Size((0, 0.002), (0, 0.02)),
}
STEEL_MODULUS = Size((170_000, 230_000), (10_000, 700_000))
FRP_MODULUS = Size((20_000, 400_000), (5000, 1_000_000))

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
    slipped = np.zeros(len(subject.rows), bool)
    for name, size in SIZES.items():
        slipped |= _check(subject, name, subject.column(name), size)
    modulus, frp = subject.column("Es_MPa"), np.isin(subject.c.reinforcement, FRP)
    slipped |= _check(subject, "Es_MPa", np.where(frp, modulus, np.nan), FRP_MODULUS)
    slipped |= _check(subject, "Es_MPa", np.where(frp, np.nan, modulus), STEEL_MODULUS)
    subject.sound &= ~slipped


def _check(subject: Audited, name: str, values: Floats, size: Size) -> Mask:
    # Zero means "none", and a negative size has been refused already; swelling is negative.
    values = np.abs(values) if name == "shrinkage" else np.where(values > 0, values, np.nan)
    doubtful, wrong = ((values < low) | (values > high) for low, high in size)
    unit = _label(split_unit(name)[1])

    def cause(i: int) -> str:
        slip = probable_slip(name, values[i], size.usual)
        if size is STEEL_MODULUS and FRP_MODULUS.usual[0] <= values[i] < size.usual[0]:
            slip += "; if the bars are FRP, say so in the column reinforcement"
        verdict = "impossible" if wrong[i] else "unusual"
        usual = "{:g} to {:g}".format(*size.usual)
        return f"{values[i]:g} {unit}".strip() + f" is {verdict} (usual: {usual}){slip}"

    findings: tuple[tuple[Mask, Severity], ...] = (wrong, "error"), (doubtful & ~wrong, "warning")
    for faulty, severity in findings:
        subject.flag(faulty, name, cause, severity)
    return doubtful
