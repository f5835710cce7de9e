"""The two questions of strength: the moment at an axial load, and the load at an eccentricity.

Here, unlike in section.py, the axial force P is positive in compression and the moment M is
taken about mid-depth. `sway` is L^2/pi^2, so that a column bends out by sway*k; zero leaves
the second order out. Each question gives `excess`, which rises through zero at equilibrium as
the curvature grows under a fixed face strain, and `carried`, the load that is asked for.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import take
from calcobs.mechanics.section import Section, uniform_forces
from calcobs.mechanics.shapes import upside_down


class AtForce(NamedTuple):
    N: Floats
    sway: Floats

    def excess(self, P: Floats, M: Floats, k: Floats) -> Floats:
        return self.N - P

    def slope(self, P: Floats, dP: Floats, dM: Floats, k: Floats) -> Floats:
        return -dP

    def carried(self, P: Floats, M: Floats, k: Floats) -> Floats:
        return M - self.N * self.sway * k


class AtEccentricity(NamedTuple):
    e: Floats
    sway: Floats

    def excess(self, P: Floats, M: Floats, k: Floats) -> Floats:
        return M - P * (self.e + self.sway * k)

    def slope(self, P: Floats, dP: Floats, dM: Floats, k: Floats) -> Floats:
        return dM - dP * (self.e + self.sway * k) - P * self.sway

    def carried(self, P: Floats, M: Floats, k: Floats) -> Floats:
        return P


Load = AtForce | AtEccentricity


class Peak(NamedTuple):
    """The load carried, and the state: `face` is the shortening of the more compressed face.

    k is negative where that is the far face. All is NaN where no state carries the load.
    """

    load: Floats
    face: Floats
    k: Floats

    def strain(self, depth: Floats, h: Floats) -> Floats:
        return np.abs(self.k) * np.where(self.k < 0, h - depth, depth) - self.face


def about_mid_depth(section: Section, N: Floats, Q: Floats) -> tuple[Floats, Floats]:
    """P and M from N and Q, or their derivatives from those of N and Q."""
    return -N, Q - N * section.h / 2


def unbent(section: Section, load: Load, face: Floats) -> tuple[Floats, Floats]:
    """`excess` and `carried` at a uniform strain. An excess that is mere rounding is zero."""
    P, M = about_mid_depth(section, *uniform_forces(section, face))
    k = np.zeros_like(P)
    excess = load.excess(P, M, k)
    scale = np.abs(P) * (section.h if isinstance(load, AtEccentricity) else 1)
    return np.where(np.abs(excess) < 1e-10 * scale, 0.0, excess), load.carried(P, M, k)


def bent_either_way(
    solve: Callable[[Index, Section, Load], Peak], section: Section, load: Load, faces: Floats
) -> Peak:
    """`solve(rows, section, load)` for k >= 0, and for k < 0 too where the load asks for it.

    A load between mid-depth and the resultant of an unsymmetric section compresses the far face
    more. That resultant moves with the strain, so it is looked at for each row of `faces`.
    """
    size = len(section.h)
    if isinstance(load, AtForce):
        return solve(np.arange(size), section, load)
    excess = unbent(section, load, faces)[0]
    best = np.full((3, size), np.nan)
    sides = (
        ((excess <= 0).any(axis=0), section, 1),
        ((excess > 0).any(axis=0), upside_down(section), -1),
    )
    for wanted, side, sign in sides:
        if len(rows := np.flatnonzero(wanted)):
            peak = solve(rows, *take((side, load._replace(e=sign * load.e)), rows))
            better = peak.load > np.nan_to_num(best[0, rows])
            best[:, rows[better]] = np.array([peak.load, peak.face, sign * peak.k])[:, better]
    return Peak(*best)
