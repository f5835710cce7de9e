"""A beam's load P, its applied moment, its dead load and its whole moment.

Everything that turns one of them into another does it here, and says the same where P and M
disagree. Values are in N and mm; moments are those at midspan, or under the load of two spans.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.quantities import Quantity
from calcobs.mechanics.member import UNIT_WEIGHT, Beam
from calcobs.mechanics.two_span import TwoSpans, equal_support_moment
from calcobs.members.kinds import Kinds
from calcobs.methods.cases import Cases
from calcobs.methods.inputs import DEAD_BESIDE_M

# P and M agree within this share of M, or within what rounding M to 0.1 kNm leaves.
_TOLERANCE, _ROUNDING = 0.01, 0.05e6


class Loads(NamedTuple):
    """Loads that agree with each other. What the member does not let us work out is NaN."""

    P: Floats
    applied: Floats
    whole: Floats
    # Where the given P and M disagree, by what factor, and which of them counts; otherwise NaN.
    factor: Floats
    by_P: Mask

    def moment(self, quantity: Quantity) -> Floats:
        """What M_kNm means beside that quantity."""
        return self.whole if quantity.whole_moment else self.applied

    def disagreements(self) -> Iterator[tuple[Mask, str]]:
        """The rows whose P and M disagree, and what to tell the user of them."""
        size = np.where(self.factor < 1.1, self.factor.round(2), self.factor.round(1))
        size = np.minimum(np.where(size < 5, size, size.round()), 100)
        for factor in np.unique(size[~np.isnan(size)]):
            by = f"by a factor of {factor:g}{' or more' * int(factor == 100)}"
            for by_P, text in (
                (False, f"M_kNm is used, and P_kN disagrees with it {by} (P_kN is the total load)"),
                (True, f"P_kN is used, and M_kNm disagrees with it {by}"),
            ):
                if (rows := (size == factor) & (self.by_P == by_P)).any():
                    yield rows, text


class Statics(NamedTuple):
    """How each member carries its load; NaN where that is unknown. `batch.take` picks rows."""

    # The moment of a unit load P.
    lever: Floats
    # The moment of the dead load. That of two spans is not modelled, and is 0.
    dead: Floats
    two_spans: Mask

    def loads(self, P: Floats, M: Floats, quantity: Quantity) -> Loads:
        """From P, from M or from both, as they stand beside a reading of the quantity.

        Where both are given M counts, since P is so often that of one load point. Of two spans
        P counts, since M may be that over the support.
        """
        with np.errstate(all="ignore"):
            offset = self.dead if quantity.whole_moment else 0.0
            from_P = P * self.lever + offset
            by_P = np.isnan(M) | (self.two_spans & ~np.isnan(from_P))
            gap = np.abs(M - from_P)
            factor = np.abs(np.maximum(np.abs(M / from_P), np.abs(from_P / M)))
            factor[~(gap > np.maximum(_TOLERANCE * np.abs(M), _ROUNDING))] = np.nan
            M = np.where(by_P, from_P, M)
            from_M = (M - offset) / self.lever
            P = np.where(by_P | np.isnan(from_M), P, from_M)
        if quantity.whole_moment:
            return Loads(P, M - self.dead, M, factor, by_P)
        return Loads(P, M, M + self.dead, factor, by_P)

    def load_at(self, whole: Floats) -> Floats:
        """The load P that brings the whole moment to this."""
        return (whole - self.dead) / self.lever


def statics_of(c: Cases) -> Statics:
    """It declines no row. Only a member that spans has a lever."""
    with np.errstate(all="ignore"):
        beam, loading = _beam(c), c.get("loading")
        lever = np.where(loading == "", np.nan, beam.lever)
        if (is_two := loading == "two_span").any():
            lever = np.where(is_two, two_spans(c).span_moment, lever)
    lever[Kinds(c.get("kind")).where(lambda member: not member.spans)] = np.nan
    return Statics(lever, np.where(is_two, 0.0, beam.dead), is_two)


def two_spans(c: Cases) -> TwoSpans:
    """The diagram of Savitsky et al., in which the span and the support have equal moments."""
    alpha = c.get("shear_span") / c.get("span")
    return TwoSpans(c.get("span"), alpha, equal_support_moment(alpha))


def _beam(c: Cases) -> Beam:
    loading, span = c.get("loading"), c.get("span")
    a = np.where(loading == "four_point", np.minimum(c.get("shear_span"), span / 2), span / 2)
    dead = c.get("dead_moment", UNIT_WEIGHT * c.get_gross_area() * span**2 / 8)
    dead = np.where(c.self_weight == "none", 0.0, dead)
    return Beam(span, a, loading == "uniform", dead, c.self_weight == "zeroed")


def simple_beam(c: Cases) -> Beam:
    """Each row as a simply supported beam with its dead load. A row that is none is declined."""
    loading, _, beam = c.loading, c.span, _beam(c)
    c.decline(loading == "two_span", "unsupported_loading")
    c.decline(np.isnan(beam.a), "missing_shear_span_mm")
    off_centre = (loading == "three_point") & (np.abs(c.get("shear_span") / beam.a - 1) > 0.02)
    c.warn(off_centre, "the load is taken as central, though shear_span_mm is not half the span")
    overridden = (c.self_weight == "none") & (c.get("dead_moment") > 0)
    c.warn(overridden, "self_weight none overrides dead_moment_kNm")
    c.decline(np.isnan(beam.dead) & np.isnan(c.get("h")), "missing_h_mm")
    c.decline(np.isnan(beam.dead), "missing_b_mm")
    return beam


def with_settled_loads(c: Cases, quantity: Quantity) -> Cases:
    """The rows as a beam's method gets them: each of `c.P` and `c.M` follows from the other."""
    if not quantity.action:
        return c
    if np.isnan(c.get("span")).all():
        return _beside_dead_moment(c, np.full(len(c), np.nan), quantity)
    P, M, statics = c.get("P"), c.get("M"), statics_of(c)
    loads = statics.loads(P, M, quantity)
    for rows, text in loads.disagreements():
        c.warn(rows, text)
    if quantity.whole_moment:
        c.assume(np.isnan(M) & ~np.isnan(loads.whole), "M at midspan, from P_kN and the dead load")
    settled = c.select_rows(P=loads.P, M=loads.moment(quantity))
    return _beside_dead_moment(settled, statics.dead, quantity)


def with_loads_for(c: Cases, quantity: Quantity) -> Cases:
    """One method's cases, with the loads as a method of that other quantity expects them.

    At a station along the span, a quantity of the section is at that station, and a quantity of
    the member is under the member's load.
    """
    action, leading = c._setting.action, c._leading_load
    is_station = "M_max" in c._loads_at_stations()
    if not quantity.action or (is_station and quantity.whole_moment):
        return c
    if action == quantity.action and not leading and not is_station:
        return c
    blank = np.full(len(c), np.nan)
    if is_station:
        P, M, action = blank, c.M_max, "M_kNm"
    else:
        P, M = blank if leading == "M" else c.get("P"), blank if leading == "P" else c.get("M")
    if action not in ("", quantity.action):
        dead = statics_of(c).dead
        M = M + dead if quantity.whole_moment else M - dead
    symbols = {"P": P, "M": M, DEAD_BESIDE_M: np.zeros(len(c))}
    return with_settled_loads(c._selection(np.arange(len(c)), symbols), quantity)


def _beside_dead_moment(c: Cases, dead: Floats, quantity: Quantity) -> Cases:
    """`c.M_max` adds the dead load's moment where `c.M` leaves it out."""
    return c if quantity.whole_moment else c.select_rows(None, **{DEAD_BESIDE_M: dead})


def applied_moment(c: Cases) -> Floats:
    """For a quantity of the member. A row with no load, or a negative one, is declined."""
    c.decline(np.isnan(moment := c.get("M")), "missing_P_kN")
    c.decline(moment < 0, "negative_load")
    return moment


def section_moment(c: Cases) -> Floats:
    """The whole moment, for a quantity of the section. Only one from P_kN needs the member."""
    from_P = np.isnan(c.get_given("M")) & ~np.isnan(c.get_given("P"))
    if from_P.any():
        loaded = c.select_rows(np.flatnonzero(from_P))
        simple_beam(loaded)
        loaded.decline(loaded.get_given("P") < 0, "negative_load")
    c.decline(c.M < 0, "negative_load")
    return c.M
