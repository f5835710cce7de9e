"""Which standard columns a foreign header may mean, by the spellings in their records."""

import re
import unicodedata

from calcobs.core.columns import COLUMNS

# A beam's ultimate load. It is no standard column: it becomes a reading with no deformation.
PEAK_LOAD = "peak_load_kN"

_PEAK_SPELLINGS = (
    "pu|pmax|pult|fmax|nu|nmax|pexp|ptest|nexp|ultimate load|peak load|max load|maximum load|"
    "failure load|fu"
)

# Names that mean different things to different authors, or not quite a standard column.
UNSURE = {
    "A": "it may be an area or shear_span_mm",
    "D": "it may be h_mm or bar_mm",
    "E": "it may be Ec_MPa or Es_MPa",
    "n": "it may be n_bars or the modular ratio",
    "c": "it may be cover_mm or the depth of the neutral axis",
    "depth": "it may be h_mm or d_mm",
    "diameter": "it may be h_mm or bar_mm",
    "ft": "it may be fct_MPa or fu_MPa",
    "tensilestrength": "it may be fct_MPa or fu_MPa",
    "fck": "a characteristic strength is not the mean one, fcm_MPa",
    "fyk": "a characteristic strength is not the measured one, fy_MPa",
    "fr": "a modulus of rupture is above the direct tensile strength, fct_MPa",
    "fsp": "a splitting strength is above the direct tensile strength, fct_MPa",
    "a/d": "the shear span is needed as a length, shear_span_mm",
    "mcr": "cracking is judged by its load, obs_cracking_load_kN",
    "my": "yield is judged by its load, obs_yield_load_kN",
}

OF_FRP = ("af", "afrp", "ef", "efrp", "ffu", "ρf", "rhof")

# What a usual name leaves open, and how it is taken.
CAUTIONS = {
    "fcm_MPa": "taken as the mean cylinder strength",
    "P_kN": "taken as the total load",
    "obs_cracking_load_kN": "taken as the total load",
    "obs_yield_load_kN": "taken as the total load",
    "obs_moment_capacity_kNm": "taken as measured, with the self-weight's moment",
    PEAK_LOAD: "taken as the total load; with the self-weight it gives the moment capacity",
}


def plain(words: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[’‘′`´ʹ]", "'", words)).casefold()
    return re.sub(r"[\s_.,{}$\\-]", "", text.replace("∆", "δ"))


_RANKS = {name: list(map(plain, column.spellings)) for name, column in COLUMNS.items()}
_RANKS[PEAK_LOAD] = list(map(plain, _PEAK_SPELLINGS.split("|")))


def usual_meanings(words: str) -> dict[str, int]:
    """The columns that a header, less its unit, may hold, each with its rank: 0 is the surest."""
    if found := _meanings(words):
        return found
    # "Width, b" and "Span L" say it twice; "fy (stirrups)" says something else.
    for pieces in re.split(r"[,()\[\]]", words), words.rsplit(maxsplit=1):
        each = [_meanings(piece) for piece in pieces if piece.strip()]
        if each and (agreed := set(each[0]).intersection(*each)):
            return {name: rank for name, rank in each[0].items() if name in agreed}
    return {}


def _meanings(words: str) -> dict[str, int]:
    key = plain(words)
    return {name: usual.index(key) for name, usual in _RANKS.items() if key in usual}


def why_unsure(words: str) -> str | None:
    return UNSURE.get(words.strip(), UNSURE.get(plain(words)) if len(words) > 1 else None)
