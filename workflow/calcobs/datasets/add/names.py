"""The names that `add` knows beyond those in the columns' records."""

from calcobs.core.columns import COLUMNS
from calcobs.tables import spellings
from calcobs.tables.spellings import plain as plain
from calcobs.tables.spellings import why_unsure as why_unsure

# A beam's ultimate load. It is no standard column: it becomes a reading with no deformation.
PEAK_LOAD = "peak_load_kN"

_PEAK_SPELLINGS = (
    "pu|pmax|pult|fmax|nu|nmax|pexp|ptest|nexp|ultimate load|peak load|max load|maximum load|"
    "failure load|fu"
)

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


def usual_meanings(words: str) -> dict[str, int]:
    peaks = list(map(plain, _PEAK_SPELLINGS.split("|")))
    found = {n: r for n, r in spellings.usual_meanings(words).items() if n in COLUMNS}
    return found | ({PEAK_LOAD: peaks.index(plain(words))} if plain(words) in peaks else {})
