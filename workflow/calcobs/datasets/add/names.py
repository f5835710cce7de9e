"""The names that `add` knows beyond the spellings in the columns' records."""

import re

from calcobs.core.quantities import MEASURED
from calcobs.datasets.derived import ELONGATION, LONG_TERM
from calcobs.tables import spellings
from calcobs.tables.spellings import plain

READINGS = (*MEASURED, ELONGATION)
TIMES = ("age_days", "duration_days")
# Their names, such as t and age, are too common to be proposed outside a sustained-load test.
OF_SUSTAINED_LOAD = (
    *(*TIMES, LONG_TERM, "loading_age_days", "strength_age_days", "drying_age_days"),
    *("humidity_pct", "drying_perimeter_mm", "creep", "shrinkage_under_load", "cement_class"),
)

# A largest load. It is no standard column: a beam's becomes a reading with no deformation.
PEAK_LOAD = "peak_load_kN"
AXIAL_PEAKS = ("nu", "nmax", "nexp")
_PEAKS = (
    *("pu", "pmax", "pult", "fmax", *AXIAL_PEAKS, "pexp", "ptest", "ultimateload", "peakload"),
    *("maxload", "maximumload", "failureload", "fu"),
)

# The testing machine's own travel, which includes the give of its frame and of the supports.
MACHINE_TRAVEL = re.compile(
    r"cross.?head|stroke|travel|actuator|machine|piston|\bram\b|\bjack\b|\bextension\b|"
    r"traverse|kolbenweg|maschinenweg|^position$",
    re.IGNORECASE,
)

# What a usual name leaves open, and how it is taken.
CAUTIONS = {
    "fcm_MPa": "taken as the mean cylinder strength",
    "cover_mm": "taken as the main bars' clear cover; the stirrups' is stirrup_cover_mm",
    "P_kN": "taken as the total load",
    "rho_pct": "a beam's is taken as As/(b·d), and a tie's or a column's as all bars over "
    "the gross area; a beam's ratio on b·h is rho_gross_pct",
    "obs_cracking_load_kN": "taken as the total load",
    "obs_yield_load_kN": "taken as the total load",
    "obs_moment_capacity_kNm": "taken as measured, with the self-weight's moment",
    PEAK_LOAD: "taken as the total load; with the self-weight it gives the moment capacity",
    "lateral_load_kN": "times shear_span_mm it gives the moment capacity, with no P-delta",
    "Asw_mm2": "taken as the area of all legs of one stirrup",
    "rho_w_pct": "taken as the vertical stirrups' Asw/(b·s)",
    ELONGATION: "over gauge_length_mm, or else length_mm, it gives the mean strain",
    LONG_TERM: "taken as the whole deflection, with that at loading",
    "age_days": "counted from casting; the time under load is duration_days",
    "duration_days": "counted from loading; the time since casting is age_days",
}
# For a user's own kind, of which only the materials are known.
OWN_KIND_CAUTIONS = {"fcm_MPa": CAUTIONS["fcm_MPa"], "rho_pct": "taken as stated"}


def usual_meanings(words: str) -> dict[str, int]:
    """As `spellings.usual_meanings`, for any kind of test."""
    found = {n: r for n, r in spellings.usual_meanings(words).items() if n not in OF_SUSTAINED_LOAD}
    peak = plain(re.sub(r"[,(]? ?\b(exp|test|measured)\b\)?$", "", words) or words)
    return found | ({PEAK_LOAD: _PEAKS.index(peak)} if peak in _PEAKS else {})
