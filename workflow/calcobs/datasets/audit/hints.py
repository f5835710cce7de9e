"""The units in which a value of the wrong size would be usual, and how to say so."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.core.unit_names import SIZES
from calcobs.core.units import unit_label
from calcobs.tables.headers import symbol_and_unit

# The units that are taken for each other, the likeliest first.
_RIVALS = {
    "mm": ("mm", "m", "cm", "in"),
    "mm2": ("mm2", "cm2", "in2", "m2"),
    "MPa": ("MPa", "psi", "GPa", "ksi", "kgf_per_cm2", "kPa", "Pa"),
    "kN": ("kN", "N", "kip", "lbf", "kgf", "daN", "tf", "MN"),
    "kNm": ("kNm", "Nm", "Nmm", "kip_in", "kip_ft", "lbf_in", "tfm", "kNcm"),
    "per_m": ("per_m", "per_mm", "per_km", "per_in", "per_cm"),
    "pct": ("pct", ""),
}
_STRAINS = ("", "microstrain", "permille", "pct")
_FURTHER = {
    **dict.fromkeys(("span_mm", "shear_span_mm", "length_mm"), ("ft",)),
    **dict.fromkeys(("deflection_mm", "long_term_deflection_mm", "crack_width_mm"), ("um",)),
    **dict.fromkeys(("shrinkage", "mean_strain"), _STRAINS),
}
_LABELS = {"in": "inches", "tfm": "tf·m", "pct": "%", "permille": "per mille", "": "plain numbers"}


def label(unit: str) -> str:
    return _LABELS.get(unit) or unit_label(unit).replace("_per_", "/").replace("per_", "1/")


def amount(value: float, unit: str) -> str:
    return f"{float(f'{value:.5g}'):.12g} {label(unit) if unit else ''}".strip()


class Rivals(NamedTuple):
    """The other units that a column's cells could be in, and what each would multiply it by."""

    unit: str
    factors: dict[str, float]

    def fitting(self, values: Floats, low: Floats | float, high: Floats | float) -> Index:
        """For each value the rivals that bring it into the range, as bits in their order."""
        bits = np.zeros(np.shape(values), np.intp)
        for i, factor in enumerate(self.factors.values()):
            bits |= ((low <= values * factor) & (values * factor <= high)) << i
        return bits

    def named(self, bits: int) -> list[str]:
        return [rival for i, rival in enumerate(self.factors) if bits >> i & 1]

    def hint(self, bits: int, value: float | None = None, *, sure: bool = True) -> str:
        """Every unit that fits is named, since only the source can choose between them."""
        if not (fits := self.named(bits)):
            return ""
        meant = (
            label(fit) + (f" ({amount(value * self.factors[fit], self.unit)})" if value else "")
            for fit in fits
        )
        lead = "it is probably" if sure else "if the rest is right, it may be"
        return f"; {lead} in {' or '.join(meant)}" + ": see the source" * (len(fits) > 1)


def rivals_of(column: str, declared: str | None) -> Rivals:
    """A value that was worked out from others has no `declared` unit, and no rivals."""
    unit = symbol_and_unit(column)[1]
    names = (*_RIVALS.get(unit, ()), *_FURTHER.get(column, ()))
    if declared is None:
        return Rivals(unit, {})
    size = SIZES[declared].factor
    return Rivals(unit, {name: SIZES[name].factor / size for name in names if name != declared})
