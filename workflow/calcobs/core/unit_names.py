"""Units as people write them: N/mm², kN·m, in., 1/m, МПа."""

import re
import unicodedata

from calcobs.core.units import UNITS, Unit

# Strains and ratios have no unit inside, but are often written in one of these.
SIZES: dict[str, Unit] = UNITS | {
    "pct": Unit("number", 1e-2),
    "permille": Unit("number", 1e-3),
    "microstrain": Unit("number", 1e-6),
}
# The units in which a quantity can be reported, and those of them that scale a plain number.
RESULT_UNITS = dict(SIZES)
SCALED_UNITS = SIZES.keys() - UNITS.keys()
# Read into a standard column, and no part of the name of a user's own.
OLD_UNITS = {
    "daN": Unit("force", 10.0),
    "kNcm": Unit("moment", 1e4),
    "kgfm": Unit("moment", 1e3 * UNITS["kgf"].factor),
    "tfm": Unit("moment", 1e3 * UNITS["tf"].factor),
}
SIZES |= OLD_UNITS
_DAYS = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25, "hours": 1 / 24}
SIZES |= {name: Unit("time", days) for name, days in _DAYS.items()}
_TIMES = {
    "days": "d day tage tag jours j días dias giorni dienos сут сутки дни 天 日",
    "weeks": "week wk wks wochen semaines",
    "months": "month mo mos mth mths monate mois meses mesi мес 月",
    "years": "year y yr yrs jahre ans años anos anni лет год 年",
    "hours": "hour h hr hrs",
}

_OTHER_SPELLINGS = {
    "mm": "мм millimetre millimetres millimeter millimeters",
    "cm": "см",
    "m": "м metre metres meter meters",
    "um": "μm мкм",
    "in": 'inch inches "',
    "ft": "foot feet",
    "mm2": "мм2 sqmm",
    "cm2": "см2",
    "m2": "м2",
    "in2": "sqin",
    "MPa": "N/mm2 Nmm-2 MN/m2 МПа Н/мм2",
    "GPa": "kN/mm2 ГПа",
    "kPa": "kN/m2 кПа",
    "Pa": "N/m2 Па",
    "psi": "lb/in2 lbf/in2",
    "ksi": "kip/in2 kips/in2",
    "kgf_per_cm2": "kg/cm2 кгс/см2 кг/см2",
    "N": "Н",
    "kN": "кН",
    "lbf": "lb lbs",
    "kip": "kips",
    "kgf": "кгс",
    "tf": "тс",
    "Nm": "Нм",
    "kgfm": "kg-m",
    "tfm": "t-m ton-m тсм",
    "kNm": "кНм",
    "kip_in": "kips-in in-kip in-kips k-in",
    "kip_ft": "kips-ft ft-kip ft-kips k-ft",
    "lbf_in": "lb-in in-lb in-lbf",
    "lbf_ft": "lb-ft ft-lb ft-lbf",
    "per_mm": "1/mm mm-1 rad/mm 1/мм",
    "per_cm": "1/cm cm-1 1/см",
    "per_m": "1/m m-1 rad/m 1/м м-1",
    "per_km": "1/km km-1 rad/km mrad/m",
    "per_in": "1/in in-1 rad/in",
    "pct": "% percent",
    "permille": "‰ mm/m",
    "microstrain": "με ue μm/m um/m microm/m μstrain",
    "": "- – — 1 mm/mm m/m in/in",
}


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").strip(" ()[]{}")
    return re.sub(r"[\s._·⋅∙*×^]|(?<=\w)-(?=[^\W\d])", "", text.replace("_per_", "/"))


_BY_KEY = {_key(unit): unit for unit in SIZES if unit not in _DAYS} | {
    _key(spelling): unit
    for unit, spellings in _OTHER_SPELLINGS.items()
    for spelling in spellings.split()
}


def unit_named(text: str) -> str | None:
    """The unit's name in `SIZES`; "" for a plain number, and None if it is no known unit."""
    return _BY_KEY.get(_key(text))


def time_unit(text: str) -> str | None:
    """The unit's name in `SIZES`. `unit_named` knows none: "Age (days)" is a user's own name."""
    return next((unit for unit in _TIMES if _key(text) in (unit, *_TIMES[unit].split())), None)


def units_like(unit: str) -> list[str]:
    return [
        name for name, size in SIZES.items() if name and size.dimension == SIZES[unit].dimension
    ]
