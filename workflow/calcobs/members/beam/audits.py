"""The audit of a beam: its proportions, the load that it carries, and its deflection."""

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.column_names import sources_of
from calcobs.core.quantities import QUANTITIES
from calcobs.core.stirrup_names import WHAT_TO_GIVE
from calcobs.datasets.audit.audited import Audited, Rows
from calcobs.datasets.audit.consistency import check_proportion
from calcobs.datasets.audit.curves import Curves
from calcobs.datasets.audit.kind_audits import Bounds, KindAudits, Strength
from calcobs.datasets.audit.stiffness import (
    CREEP,
    check_deformation,
    curvature_bounds,
    loads_along,
    rigidities,
)
from calcobs.datasets.audit.strength import PER_POINT, bending_strength
from calcobs.methods.loads import simple_beam

_SHEAR = QUANTITIES["shear_capacity"].result_column
# Times Zsutty's formula. The slender beams of sarkhosh_2014, which have no stirrups, average 1.1.
_HIGH_WITHOUT_STIRRUPS = 1.4
_HIGH_BAR_STRESS = 600.0  # MPa, at a lever of d


def _check_proportions(subject: Rows, rows: Mask) -> None:
    d, h, span = map(subject.column, ("d_mm", "h_mm", "span_mm"))
    check_proportion(subject, "d_mm", "d/h", (0.45, 1), lambda: d / h, rows)
    check_proportion(subject, "span_mm", "span/h", (1, 80), lambda: span / h, rows)
    share = (subject.column("shear_span_mm") / span).clip(0, 0.5)
    two_loads = rows & (subject.c.get("loading") == "four_point")
    name = "shear span/span"
    check_proportion(subject, "shear_span_mm", name, (0.1, 0.5), lambda: share, two_loads)


def _strength(subject: Audited) -> Strength:
    # The dead load takes from what is expected, but not from the bound, which is wide on purpose.
    moment = bending_strength(subject)
    unknown = np.full(subject.size, np.nan)
    expected = subject.statics.loads(unknown, moment.expected, QUANTITIES["curvature"])
    return Strength(expected.P, moment.bound / subject.statics.lever)


def _cracking_load(subject: Audited) -> Floats:
    return np.asarray(subject.c.Mcr / subject.statics.lever)


def _bounds(subject: Audited, curves: Curves) -> Bounds | None:
    if not curves.quantity.needs_span:
        return curvature_bounds(subject, curves)
    bounds = _deflections(subject, loads_along(subject, curves).applied)
    if curves.quantity.axis == "time":
        return bounds._replace(cracked=CREEP * bounds.cracked)
    return bounds


def _deflections(subject: Audited, moment: Floats) -> Bounds:
    """At midspan in mm, under the applied moment in N·mm."""
    c, (span, a, uniform, dead, zeroed) = subject.c, simple_beam(subject.c)
    span = np.where(np.isnan(subject.statics.lever), np.nan, span)
    uncracked, cracked = rigidities(subject)
    applied = np.where(uniform, 5 / 48, (3 - 4 * (a / span) ** 2) / 24) * moment * span**2
    own = 5 / 48 * dead * span**2
    # Diagonal cracks leave about a quarter of the shear modulus, 0.4*Ec.
    shear = moment / (0.1 * c.Ec * c.b * c.d)
    return Bounds(
        (applied + np.where(zeroed, 0, own)) / uncracked, (applied + own) / cracked + shear
    )


def _check_yield_deflection(subject: Audited, rows: Mask) -> None:
    load, deflection = (subject.c.get(f"obs_yield_{name}")[None] for name in ("load", "deflection"))
    if not np.isnan(deflection).all():
        bounds = _deflections(subject, load * subject.statics.lever)
        # Where a curve bends over is a matter of opinion, so no yield point is too soft.
        bounds = bounds._replace(cracked=bounds.cracked * 4)
        check_deformation(subject, "obs_yield_deflection_mm", deflection, bounds, rows)


def _plastic_moment(subject: Audited) -> Floats:
    """The moment in N·mm at which all tension bars have yielded; without fy, a bound on it."""
    c = subject.c
    force = (c.get_bar_area() - c.As2) * c.get("fy")
    block = np.minimum(force / (np.fmax(c.b, c.get("bf")) * c.fcm), c.d)
    lever = np.maximum(c.d - block / 2, np.where(c.As2 > 0, c.d - c.d2, 0))
    yields = (c.reinforcement == "steel") & (c.N == 0) & (force > 0)
    return np.where(yields, force * lever, bending_strength(subject).bound)


def _check_shear_tests(subject: Audited, rows: Mask) -> None:
    if sources := sources_of(_SHEAR, subject.table):
        tested, column = rows & (subject.column(_SHEAR) > 0), sources[0].name
        _check_shear_inputs(subject, tested, column)
        _check_unstated_stirrups(subject, tested, column)
        _check_shear_against_bending(subject, tested, column)


def _check_shear_inputs(subject: Audited, rows: Mask, column: str) -> None:
    c = subject.c
    no_span = "has no shear_span_mm beside it, so no shipped study of shear takes this beam"
    subject.flag(rows & np.isnan(c.get_numbers("a_over_d")), column, lambda i: no_span)
    no_strength = "the stirrups have no fyw_MPa, so the built-in methods decline this beam"
    lacking = (c.get_numbers("has_stirrups") > 0) & np.isnan(c.get_numbers("fyw"))
    subject.flag(rows & lacking, column, lambda i: no_strength)
    no_bars = "the beam has no tension bars, As_mm2, so the built-in methods decline it"
    subject.flag(rows & np.isnan(c.get("As")), column, lambda i: no_bars)
    no_yield = (
        f"V·a needs more than {_HIGH_BAR_STRESS:g} MPa in the bars; is it the total load? The "
        "check against failure in bending needs fy_MPa"
    )
    lacking = (c.reinforcement == "steel") & np.isnan(c.get("fy"))
    moment = subject.column(_SHEAR) * 1e3 * c.get_numbers("a_over_d") * c.get("d")
    lacking &= moment > _HIGH_BAR_STRESS * c.get("As") * c.get("d")
    subject.flag(rows & lacking, column, lambda i: no_yield)


def _check_unstated_stirrups(subject: Audited, rows: Mask, column: str) -> None:
    """A beam with no ratio of stirrups is calculated without them, though it may have some."""
    c = subject.c
    rows = rows & np.isnan(c.get_numbers("rho_w_pct"))
    declined = c.get_numbers("has_stirrups") > 0
    half = f"the stirrups are half described, so the methods decline this beam; give {WHAT_TO_GIVE}"
    subject.flag(rows & declined, column, lambda i: half)
    hinted = (c.get_numbers("fyw") > 0) | (c.get_numbers("stirrup") > 0)
    advice = f"counts as having no stirrups; give {WHAT_TO_GIVE}, or rho_w_pct = 0 for none"
    hint = f"the beam has fyw_MPa or stirrup_mm, but {advice}"
    subject.flag(rows & ~declined & hinted, column, lambda i: hint)

    web, a_over_d = c.get("b") * c.get("d"), c.get_numbers("a_over_d")
    usual = 2.17 * np.cbrt(c.get("fcm") * c.get("As") / web / a_over_d) * web / 1e3
    times = subject.column(_SHEAR) / usual
    rows &= ~declined & ~hinted & (a_over_d >= 2.5) & (c.reinforcement == "steel") & (times > 0)
    high = rows & (times > _HIGH_WITHOUT_STIRRUPS)
    # Single beams do scatter so far, but not a third of a table.
    if 3 * high.sum() >= rows.sum():
        strong = "times the usual shear of a beam without stirrups (Zsutty), yet the beam"
        subject.flag(high, column, lambda i: f"is {times[i]:.2g} {strong} {advice}")


def _check_shear_against_bending(subject: Audited, rows: Mask, column: str) -> None:
    """A beam cannot carry much more than its bending capacity, however strong it is in shear."""
    c, shear = subject.c, subject.column(_SHEAR)
    moment = shear * c.get("shear_span", c.get_numbers("a_over_d") * c.d) / 1e3
    capacity = _plastic_moment(subject) / 1e6
    faulty = rows & subject.sound & (moment > capacity) & (c.get("loading", "") != "uniform")
    faulty &= ~subject.tagged("bending_failure", "above_bar_strength")

    def cause(i: int) -> str:
        return (
            f"V·a = {moment[i]:.4g} kNm exceeds the bending capacity of {capacity[i]:.4g} kNm; "
            "is it the total load, which is twice the shear? If the beam failed in bending, tag it "
            "bending_failure"
        )

    subject.flag(faulty, column, cause)


def _if_too_strong(subject: Audited, position: int) -> str:
    return "; check the load, the bars and the span, or tag it above_bar_strength"


def _if_too_weak(subject: Audited, position: int) -> str:
    advice = PER_POINT if subject.c.loading[position] == "four_point" else ""
    return advice + "; if it failed early, tag it shear_failure or bond_failure"


AUDITS = KindAudits(
    check_proportions=_check_proportions,
    check_results=_check_shear_tests,
    check_deformations=_check_yield_deflection,
    strength=_strength,
    cracking_load=_cracking_load,
    bounds=_bounds,
    if_too_strong=_if_too_strong,
    if_too_weak=_if_too_weak,
)
