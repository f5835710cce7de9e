"""Measured deformations lie between those of the uncracked and of the fully cracked member."""

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.units import UNITS, split_unit
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.audit.curves import Curves
from calcobs.datasets.audit.hints import label, rivals_of
from calcobs.datasets.audit.kind_audits import Bounds, audits_by_kind
from calcobs.datasets.audit.strength import PER_POINT
from calcobs.datasets.audit.unit_mistakes import unit_hint
from calcobs.methods.loads import Loads

# The aggregate alone moves Ec by 20 % from the value that follows from the strength.
STIFF = 1.3
SOFT = 1.5
IMPOSSIBLE = 50
# Creep and shrinkage seldom multiply a deflection by more.
CREEP = 5
# Of the deformation at half the peak load.
OFFSET = 0.04
NOISE = 0.02


def check_stiffness(subject: Audited) -> None:
    for curves in subject.curves:
        _check_course(subject, curves)
        for audits, rows in audits_by_kind(subject):
            if bounds := audits.bounds(subject, curves):
                # The transpose puts the specimens on the last axis, where their inputs broadcast.
                column = curves.quantity.reading
                check_deformation(subject, column, curves.x.T, bounds, rows, curves)
    for audits, rows in audits_by_kind(subject):
        audits.check_deformations(subject, rows)


def loads_along(subject: Audited, curves: Curves) -> Loads:
    """The loads at which the curves are judged, with a row a load."""
    load = curves.load.T
    P, M = (load, np.nan * load) if curves.load_column == "P_kN" else (np.nan * load, load)
    return subject.statics.loads(P, M, curves.quantity)


def curvature_bounds(subject: Audited, curves: Curves) -> Bounds | None:
    """Those of a section in bending; None for curves of another quantity."""
    if curves.quantity.id != "curvature":
        return None
    loads, (uncracked, cracked) = loads_along(subject, curves), rigidities(subject)
    return Bounds(np.fmin(loads.applied, loads.whole) / uncracked, loads.whole / cracked)


def rigidities(subject: Audited) -> Bounds:
    """E·I of the uncracked and of the cracked section, in N·mm²."""
    c = subject.c
    modelled = np.isin(c.shape, ("rectangle", "T")) & (c.N == 0) & (c.fpe == 0)
    modulus = np.where(modelled, c.Ec, np.nan)
    return Bounds(modulus * c.I1, modulus * c.I2)


def check_deformation(
    subject: Audited,
    column: str,
    x: Floats,
    bounds: Bounds,
    rows: Mask,
    curves: Curves | None = None,
) -> None:
    """`x` and `bounds` have a row a load. No verdict on a curve rests on one of its points."""
    x = np.where(rows, x, np.nan)
    c, size = subject.c, UNITS[split_unit(column)[1]].factor
    stiffer = np.where(x > 0, bounds.uncracked / x, np.nan)
    stiff = np.quantile(stiffer, 0.75, axis=0, method="lower")
    soft = np.median(x / bounds.cracked, axis=0)
    middle, far = len(x) // 2, subject.sound & ((stiff > 2) | (soft > 3))
    usual = bounds.uncracked[middle] / size / STIFF, 1.2 * bounds.cracked[middle] / size
    hints = unit_hint(subject, column, x[middle] / size, usual, far, curves)

    def or_the_load(i: int) -> str:
        """A load in a larger unit looks like a soft member, and a smaller reading would hide it."""
        name = curves.load_column if curves else "obs_yield_load_kN"
        rivals = rivals_of(name, subject.unit_of(name, i, curves))
        fits = [
            u for u, factor in rivals.factors.items() if soft[i] / SOFT < factor < STIFF / stiff[i]
        ]
        units = f", which would fit in {' or '.join(map(label, fits))}" if fits else ""
        return f"; see the source for the unit of {name}{units}, and for that of this column"

    def too_stiff(i: int) -> str:
        hint = "; check the load, the span, Ec and the gauge's zero"
        if (power := round(np.log10(stiff[i]))) and abs(np.log10(stiff[i]) - power) < 0.2:
            times = "ten" if power == 1 else f"{10**power:,}"
            hint = f": about {times} times too stiff; check the decimal point and any multiplier"
        hint = hints.get(i, hint)
        return f"is {stiff[i]:.3g} times as stiff as the uncracked section{hint}"

    def too_soft(i: int) -> str:
        if soft[i] > 3:
            hint = or_the_load(i) + hints.get(i, ", with its decimal point")
        elif c.loading[i] == "four_point" and curves and curves.load_column == "P_kN":
            hint = PER_POINT + ". If the reading is the jack's travel, tag it machine_travel"
        else:
            hint = "; check the load and the span, and whether the supports gave"
        crept = f" with {CREEP}-fold creep" if curves and curves.quantity.axis == "time" else ""
        return f"deforms {soft[i]:.3g} times as much as the fully cracked section{crept}{hint}"

    explained = subject.tagged("machine_travel", "repeated_load") & (soft < 5)
    for excess, limit, cause in (stiff, STIFF, too_stiff), (soft, SOFT, too_soft):
        faulty = subject.sound & (excess > limit) & ~(explained & (excess is soft))
        subject.flag(faulty & (excess > IMPOSSIBLE), column, cause, "error", curves)
        subject.flag(faulty & (excess <= IMPOSSIBLE), column, cause, "warning", curves)


def _check_course(subject: Audited, curves: Curves) -> None:
    column, size = curves.quantity.reading, UNITS[curves.quantity.unit].factor
    c, at_rest = subject.c, curves.at_rest
    # A reading at no applied load may be the dead load's, or that of shrinkage.
    if column == "deflection_mm":
        explained = (c.self_weight == "included") & (at_rest > 0)
    else:
        stretches = subject.kinds.where(lambda member: member.stretches)
        under_own_weight = (curves.load_column == "P_kN") & ~stretches
        explained = (c.get("shrinkage", 0) != 0) | under_own_weight
    offset = np.abs(at_rest) > OFFSET * np.abs(curves.x[:, curves.x.shape[1] // 2])
    subject.flag(
        offset & ~explained,
        column,
        lambda i: (
            f"starts at {at_rest[i] / size:.3g}; if the gauge was not zeroed, take that off each "
            "reading, as `calcobs add --zero` does"
        ),
        curves=curves,
    )
    subject.flag(
        np.abs(curves.bias) > NOISE,
        column,
        lambda i: (
            f"noise moves what a study reads by {100 * curves.bias[i]:+.0f} %, since it takes the "
            "crests of the load; `calcobs add` averages a logger's file"
        ),
        curves=curves,
    )
    jumbled = (curves.count >= 5) & (curves.rising < 3) & ("cycle" not in curves.readings)
    subject.sound &= ~jumbled
    subject.flag(
        jumbled,
        curves.load_column,
        lambda i: (
            f"only {curves.rising[i]} of {curves.count[i]} readings have a load above every "
            "earlier one, and a study uses no others; are they in test order?"
        ),
        curves=curves,
    )
