"""A row as a beam that has carried a constant load from the age t0 to the age t."""

from typing import Any, NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics.creep import CEMENTS, Cement
from calcobs.mechanics.member import Beam, Curvature, midspan_deflection
from calcobs.methods.beam import Formula, station_by_station, under_load, warn_of_bar_stress
from calcobs.methods.cases import Cases
from calcobs.methods.loads import applied_moment, simple_beam

LONG_TERM_CURVATURE = "long_term_curvature"
FINAL_AFTER_DAYS = 365
RAPID_GROWTH = 0.20  # the coefficient s of a rapid-hardening cement


class Sustained(NamedTuple):
    """In `c`, fcm and Ec are those of 28 days, and an fct that was filled in is that at t0."""

    c: Cases
    beam: Beam
    applied: Floats
    cement: Cement
    t0: Floats
    t: Floats

    @property
    def whole(self) -> Floats:
        return self.applied + self.beam.dead

    def deflection(self, curvature: Curvature, short_term: Curvature) -> Floats:
        """Gauges that were zeroed under the dead load missed its short-term deflection alone."""
        return midspan_deflection(self.beam, self.applied, curvature, when_zeroed=short_term)

    def warn_unless_final(self) -> None:
        early = self.t - self.t0 < FINAL_AFTER_DAYS
        self.c.warn_outside_range(early, "a final value, after less than a year under load")


def sustained(c: Cases, shear: bool, rapid_above: float = np.inf) -> Sustained:
    """Read the rows as beams under a sustained load.

    `shear` is an option only so that a study which sets it for all methods is told. Concrete that
    is stronger than `rapid_above` (MPa) gains strength as with rapid cement, whatever its own.
    """
    c.warn(np.full(len(c), shear), "this method ignores shear")
    beam, applied = simple_beam(c), applied_moment(c)
    t0, t = positive(c, "loading_age_days"), positive(c, "age_days")
    c.decline(t <= t0, "age_not_after_loading")
    disagree = np.abs(c.get_numbers("duration_days") / (t - t0) - 1) > 0.02
    c.warn(disagree, "age_days is used, and duration_days disagrees with it")
    c.get("free_shrinkage")  # so that the option is known to count

    cement = _cement(c)
    cement = cement._replace(s=np.where(c.fcm > rapid_above, RAPID_GROWTH, cement.s))
    fcm = c.fcm / cement.maturity(positive(c, "strength_age_days", 28.0, "28"))
    young = np.where(np.isnan(c.get_given("fct")), np.minimum(1, cement.maturity(t0)), 1)
    c.assume(young < 1, "fct lowered to the age at loading")
    c = c.select_rows(fcm=fcm, fct=young * c.select_rows(fcm=fcm).fct)
    warn_of_bar_stress(c, applied + beam.dead)
    return Sustained(under_load(c, applied + beam.dead), beam, applied, cement, t0, t)


def integrated_deflection(
    formula: Formula, short_term: Formula, c: Cases, /, shear: bool = False, **options: Any
) -> Floats:
    """The long-term deflection (mm) from a formula for the long-term curvature (1/mm).

    `short_term` gives the curvature under the dead load, which zeroed gauges missed.
    """
    c.warn(np.full(len(c), shear), "this method ignores shear")
    beam, applied = simple_beam(c), applied_moment(c)
    warn_of_bar_stress(c, applied + beam.dead)
    loaded = under_load(c, applied + beam.dead)
    curvature = station_by_station(formula, loaded, **options)
    when_zeroed = station_by_station(short_term, loaded, **options)
    return midspan_deflection(beam, applied, curvature, when_zeroed=when_zeroed)


def positive(c: Cases, column: str, default: Floats | float = np.nan, words: str = "") -> Floats:
    """A column of ages, which is needed unless it has a default. `words` name that default."""
    c.assume(np.isnan(c.get_numbers(column)) & bool(words), f"{column} = {words}")
    values = c.get_numbers(column, default)
    c.decline(np.isnan(values), f"missing_{column}")
    impossible(c, values <= 0, "impossible_age", f"{column} must be above zero")
    return values


def humidity(c: Cases, needed: Mask | bool = True) -> Floats:
    """In %."""
    RH = c.get_numbers("humidity_pct")
    c.decline(needed & np.isnan(RH), "missing_humidity_pct")
    outside = needed & ((RH < 0) | (RH > 100))
    impossible(c, outside, "impossible_humidity", "humidity_pct must lie between 0 and 100")
    c.warn(needed & (RH >= 0) & (RH <= 1), "humidity_pct looks like a fraction: write 60 for 60 %")
    return RH


def impossible(c: Cases, rows: Mask, status: str, cause: str) -> None:
    c.decline(rows, status)
    c.warn(rows, cause)


def _cement(c: Cases) -> Cement:
    written, position = np.unique(c.get("cement_class", "").astype(str), return_inverse=True)
    classes = [text.strip().upper() for text in written]
    known = np.array([text in CEMENTS for text in classes])[position]
    c.warn(~known & (written != "")[position], "cement_class is not S, N or R, and is ignored")
    c.assume(~known, "cement_class = N")
    return Cement(*np.array([CEMENTS.get(text, CEMENTS["N"]) for text in classes])[position].T)
