"""Measured loads against what the section can carry. The bounds are rough, and wide on purpose."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.quantities import QUANTITIES
from calcobs.core.units import UNITS, split_unit, unit_label
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.audit.curves import Curves
from calcobs.datasets.audit.kind_audits import Strength, audits_by_kind, audits_of
from calcobs.datasets.audit.unit_mistakes import unit_hint

PER_POINT = "; is it the load on one of the two points? calcobs takes their sum"

# fu/fy where fu is not given; mild steel comes near it.
HARDENING = 1.7
IMPOSSIBLE = 10
WEAK = 0.62


class Load(NamedTuple):
    """A measured load in N and mm, and the strength in the same terms."""

    column: str
    value: Floats
    strength: Strength
    # Whether the bars had yielded; a test may well be stopped before that.
    yielded: Mask | bool
    curves: Curves | None = None


def check_strength(subject: Audited) -> None:
    if not subject.has_section.any():
        return
    for load in _loads(subject):
        _check(subject, load)
    _check_cracking(subject)
    for audits, rows in audits_by_kind(subject):
        audits.check_results(subject, rows)


def bar_strength(subject: Audited) -> Floats:
    """The stress in MPa that the bars cannot exceed."""
    c = subject.c
    # The stated strength of FRP is often a guaranteed one, which most bars exceed.
    unknown = np.nan_to_num(HARDENING * c.get("fy"), nan=4000)
    fu: Floats = c.get("fu", unknown) * np.where(c.reinforcement == "steel", 1, 1.25)
    return fu


def bending_strength(subject: Audited) -> Strength:
    c, fu = subject.c, bar_strength(subject)
    width, force = np.fmax(c.b, c.get("bf")), c.As * c.get("fy")
    block = force / (width * c.fcm)
    plain = (c.N == 0) & np.isin(c.shape, ("rectangle", "T"))
    expected = np.where(plain & (block < 0.4 * c.d), force * (c.d - block / 2), np.nan)
    further = c.get_bar_area() - c.As - c.As2
    of_bars = fu * ((c.As + further) * c.d + c.As2 * c.d2) + np.abs(c.N) * c.h / 2
    # With very few bars, the peak is the cracking moment.
    return Strength(expected, np.maximum(of_bars, 2 * np.nan_to_num(c.Mcr)))


def _strength_under_load(subject: Audited) -> Strength:
    """The load P that each specimen carries, and NaN where its kind does not tell."""
    found = np.full((2, subject.size), np.nan)
    for audits, rows in audits_by_kind(subject):
        if audits.strength:
            found = np.where(rows, audits.strength(subject), found)
    return Strength(*found)


def _loads(subject: Audited) -> Iterator[Load]:
    c, bars, fu = subject.c, subject.c.get_bar_area(), bar_strength(subject)
    bending, under_P = bending_strength(subject), _strength_under_load(subject)
    # Confinement adds to the squash load, and an eccentricity takes from it.
    squash = c.fcm * c.get_gross_area()
    compression = Strength(np.where(c.get("e", 0) == 0, squash, np.nan), 2 * squash + bars * fu)
    unknown = np.full(subject.size, np.nan)
    applied = subject.statics.loads(unknown, bending.expected, QUANTITIES["curvature"])
    stretches = subject.kinds.where(lambda member: member.stretches)
    yield Load("N_kN", np.where(stretches, np.nan, c.N), compression, False)
    yield Load("obs_axial_capacity_kN", c.get("obs_axial_capacity"), compression, True)
    yield Load("obs_moment_capacity_kNm", c.get("obs_moment_capacity"), bending, True)
    yield Load("obs_yield_load_kN", c.get("obs_yield_load"), under_P, True)
    for curves in subject.curves:
        under_M = Strength(applied.moment(curves.quantity), bending.bound)
        strength = under_P if curves.load_column == "P_kN" else under_M
        plateau = curves.greatest > 2.5 * curves.x[:, -1]
        yield Load(curves.load_column, curves.peak, strength, plateau, curves)


def _check(subject: Audited, load: Load) -> None:
    unit = split_unit(load.column)[1]
    size = UNITS[unit].factor
    # All in the column's own unit, as the user knows the load.
    value = np.where(subject.has_section, load.value / size, np.nan)
    expected, bound = (action / size for action in load.strength)
    wrong = value > IMPOSSIBLE * bound
    strong = (value > bound) & ~wrong & ~subject.tagged("above_bar_strength")
    weak = load.yielded & (value > 0) & (value < WEAK * expected)
    weak &= ~subject.tagged("shear_failure", "bond_failure")

    lower, upper = np.where(weak, (0.8 * expected, 1.5 * expected), (0.15 * bound, bound))
    far = subject.sound & ((value > 2 * bound) | weak & (value < 0.38 * expected))
    hints = unit_hint(subject, load.column, value, (lower, upper), far, load.curves)

    def stated(i: int) -> str:
        return f"{'the peak of ' if load.curves else ''}{value[i]:.6g} {unit_label(unit)}"

    def too_strong(i: int) -> str:
        hint = hints.get(i, "")
        if not far[i]:
            hint = audits_of(subject.kinds.at(i)).if_too_strong(subject, i) or hint
        return f"{stated(i)} is above the {bound[i]:.4g} that the section can carry at most{hint}"

    def too_weak(i: int) -> str:
        share = value[i] / expected[i]
        hint = hints.get(i, "")
        if not far[i]:
            hint = audits_of(subject.kinds.at(i)).if_too_weak(subject, i) or hint
        return f"{stated(i)} is only {share:.2g} of the section's strength, {expected[i]:.4g}{hint}"

    subject.flag(subject.sound & wrong, load.column, too_strong, "error", load.curves)
    for faulty, cause in (strong, too_strong), (weak, too_weak):
        subject.flag(subject.sound & faulty, load.column, cause, "warning", load.curves)
    subject.sound &= ~(wrong | strong | weak)


def _check_cracking(subject: Audited) -> None:
    c, name = subject.c, "obs_cracking_load_kN"
    plain = (c.N == 0) & (c.fpe == 0)
    expected = np.full(subject.size, np.nan)
    for audits, rows in audits_by_kind(subject):
        if audits.cracking_load:
            expected = np.where(rows, audits.cracking_load(subject) / 1000, expected)
    value = subject.column(name)
    # Self-weight and shrinkage may have used up most of the tensile strength.
    faulty = subject.sound & plain & (value > 0)
    faulty &= (value > 3 * expected) | (value < 0.15 * expected)
    hints = unit_hint(subject, name, value, (0.5 * expected, 2 * expected), faulty)

    def cause(i: int) -> str:
        hint = hints.get(i, "")
        return f"{value[i]:g} kN is far from the {expected[i]:.3g} that cracks the section{hint}"

    subject.flag(faulty, name, cause)
