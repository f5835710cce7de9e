"""Units as they stand at the end of a column's name, and their size in N, mm and MPa."""

from functools import lru_cache
from typing import NamedTuple

_INCH = 25.4
_POUND = 4.4482216152605
_KGF = 9.80665


class Unit(NamedTuple):
    dimension: str
    factor: float


_SIZES = {
    "length": {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3, "in": _INCH, "ft": 12 * _INCH},
    "area": {"mm2": 1.0, "cm2": 100.0, "m2": 1e6, "in2": _INCH**2},
    "stress": {
        "MPa": 1.0,
        "GPa": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "psi": _POUND / _INCH**2,
        "ksi": 1e3 * _POUND / _INCH**2,
        "kgf_per_cm2": _KGF / 100,
    },
    "force": {
        "N": 1.0,
        "kN": 1e3,
        "MN": 1e6,
        "lbf": _POUND,
        "kip": 1e3 * _POUND,
        "kgf": _KGF,
        "tf": 1e3 * _KGF,
    },
    "moment": {
        "Nmm": 1.0,
        "Nm": 1e3,
        "kNm": 1e6,
        "kip_in": 1e3 * _POUND * _INCH,
        "kip_ft": 12e3 * _POUND * _INCH,
        "lbf_in": _POUND * _INCH,
        "lbf_ft": 12 * _POUND * _INCH,
    },
    "curvature": {"per_mm": 1.0, "per_cm": 0.1, "per_m": 1e-3, "per_km": 1e-6, "per_in": 1 / _INCH},
    "number": {"": 1.0},
}

UNITS: dict[str, Unit] = {
    name: Unit(dimension, factor)
    for dimension, sizes in _SIZES.items()
    for name, factor in sizes.items()
}

_LABELS = {"per_m": "1/m", "kNm": "kN·m", "mm2": "mm²", "": "1", "pct": "%", "permille": "‰"}
_LONGEST_FIRST = sorted(filter(None, UNITS), key=len, reverse=True)


def unit_label(unit: str) -> str:
    """A unit as it is printed: `per_m` is 1/m."""
    return _LABELS.get(unit, unit)


@lru_cache(maxsize=4096)
def split_unit(name: str) -> tuple[str, str]:
    """`b_mm` as ("b", "mm"). A name with no known unit at its end comes back whole."""
    for unit in _LONGEST_FIRST:
        if name.endswith("_" + unit):
            return name[: -len(unit) - 1], unit
    return name, ""
