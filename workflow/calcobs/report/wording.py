"""Numbers and names as a reader sees them. The files keep the digits that are dropped here."""

import math
import re
from collections.abc import Sequence

from calcobs.core import quantities
from calcobs.core.columns import column_label

EMPTY = "–"
RATIO = "calculated / observed"
VARIABLES = {name: column_label(name) for name in ("rho_pct", "fcm_MPa", "h_mm")}
VARIABLES |= {"level": "load level", "axial_ratio": "N/(Ac·fcm)"}
LOADS = {name: column_label(name) for name in quantities.LOADS}


def fixed(value: float, decimals: int = 2, sign: str = "") -> str:
    if not math.isfinite(value):
        return EMPTY
    if abs(value) >= 1e6:
        return significant(value)
    rounded = round(value, decimals)
    return f"{rounded:{sign}.{decimals}f}".replace("-", "−") if rounded else f"{0:.{decimals}f}"


def change(value: float) -> str:
    return fixed(value, sign="+")


def whole(value: float) -> str:
    return fixed(value, 0)


def percent(fraction: float) -> str:
    """With no sign, for a column whose header has it. A small share does not round to none."""
    return fixed(100 * fraction, 1 if 0 < abs(fraction) < 0.02 else 0)


def significant(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return EMPTY
    return f"{float(f'{value:.{digits}g}'):g}".replace("-", "−")


def p_value(value: float) -> str:
    return "<0.001" if value < 0.001 else fixed(value, 3 if value < 0.1 else 2)


def span(low: float, high: float) -> str:
    ends = list(dict.fromkeys([fixed(low), fixed(high)]))
    return (" to " if low < 0 else "–").join(ends)


def counted(number: float, noun: str) -> str:
    return f"{number:.0f} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def band_name(band: str, form: str = "ρ {} %") -> str:
    """`<0.5` as "ρ < 0.5 %"."""
    if band == "all":
        return "all"
    return form.format(re.sub(r"^([<>]=?)", r"\1 ", band).replace("-", "–"))
