"""A moment-curvature diagram between two of its nodes: the cubic with their values and slopes."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import newton, take


class States(NamedTuple):
    """Points of equilibrium: the top strain e0 and the moment, with their slopes along k."""

    k: Floats
    e0: Floats
    de0: Floats
    M: Floats
    dM: Floats


class Pieces(NamedTuple):
    """The diagram from each node back to the one before, as polynomials in t from 0 to 1.

    Each has a line for every coefficient, and a column a node.
    """

    k: Floats
    M: Floats
    e0: Floats


def _cubic(rise: Floats, left_slope: Floats, right_slope: Floats) -> tuple[Floats, Floats, Floats]:
    """c1, c2, c3 of the cubic c1*t + c2*t^2 + c3*t^3 with that rise and those slopes on 0..1."""
    c3 = left_slope + right_slope - 2 * rise
    return left_slope, rise - left_slope - c3, c3


def _moment_cubic(left: States, right: States) -> tuple[Floats, Floats, Floats]:
    width = right.k - left.k
    return _cubic(right.M - left.M, left.dM * width, right.dM * width)


def strain_cubic(left: States, right: States) -> tuple[Floats, Floats, Floats]:
    width = right.k - left.k
    return _cubic(right.e0 - left.e0, left.de0 * width, right.de0 * width)


def on_cubic(t: Floats, c0: Floats, c1: Floats, c2: Floats, c3: Floats) -> Floats:
    return c0 + t * (c1 + t * (c2 + t * c3))


def pieces(first: Index, nodes: States) -> Pieces:
    """A section's first piece is the straight line from the origin."""
    left = take(nodes, np.arange(-1, len(nodes.k) - 1))
    left.k[first] = left.e0[first] = left.M[first] = 0
    left.dM[first] = nodes.M[first] / nodes.k[first]
    return Pieces(
        np.array([left.k, nodes.k - left.k]),
        np.array([left.M, *_moment_cubic(left, nodes)]),
        np.array([left.e0, *strain_cubic(left, nodes)]),
    )


def read_cubic(M: Floats, cubic: Floats) -> Floats:
    """The t from 0 to 1 at which the cubic reaches M."""
    rise, (c1, c2, c3) = M - cubic[0], cubic[1:]

    def excess(rows: Index | slice, t: Floats) -> tuple[Floats, Floats]:
        a, b, c = c1[rows], c2[rows], c3[rows] * t
        return t * (a + t * (b + c)) - rise[rows], a + t * (2 * b + 3 * c)

    # Most pieces are nearly straight, and two plain steps settle them.
    t = chord = rise / (c1 + c2 + c3)
    for _ in range(2):
        step = np.divide(*excess(slice(None), t))
        t = t - step
    if len(bent := np.flatnonzero((np.abs(step) > 1e-4) | (np.abs(t - 0.5) > 0.5001))):
        zero = np.zeros(len(bent))
        t[bent] = newton(
            lambda rows, x: excess(bent[rows], x), chord[bent], zero, zero + 1, zero + 1e-4
        )
    return np.clip(t, 0, 1)


def first_reached_within(left: States, right: States) -> Floats:
    """Generous bounds on the moments that a rising load may first reach between two nodes.

    A moment below the left node's was reached before, however deep the dip that follows.
    """
    steepest = np.maximum(np.abs(left.dM), np.abs(right.dM))
    margin = steepest * (right.k - left.k) / 2 + 1e-3 * np.abs(left.M)
    return np.array([left.M, np.maximum(left.M, right.M) + margin])


def place_to_split(left: States, right: States) -> Floats:
    """Where in each interval, from 0 to 1, another node is needed; NaN where none is."""
    c1, c2, c3 = _moment_cubic(left, right)
    end_slope, size = c1 + 2 * c2 + 3 * c3, np.abs(left.M)
    with np.errstate(divide="ignore", invalid="ignore"):
        # The slopes change sign, and the peak between may still stand clear of both ends. One
        # flat end does not rule that out, for it may lie at the bottom of the dip.
        at_peak = c1 / (np.sqrt(c2 * c2 - 3 * c1 * c3) - c2)
        clearance = at_peak * (c1 + at_peak * (c2 + at_peak * c3)) - np.maximum(c1 + c2 + c3, 0)
        gentler = np.minimum(c1, -end_slope)
        peak = (gentler > 1e-4 * size) | ((gentler > 0) & (clearance > 1e-7 * size))

        # The slopes agree, but the cubic flattens enough to hide a peak and a dip.
        at_turn = -c2 / (3 * c3)
        turns = (c1 * c3 > 0) & (at_turn > 0) & (at_turn < 1)
        first, last = np.abs(c1), np.abs(end_slope)
        flat_within = turns & ((c1 + c2 * at_turn) * np.sign(c1) < 0.3 * np.maximum(first, last))
        flat_end = np.minimum(first, last) < 0.12 * np.maximum(first, last)
        hidden = (c1 * end_slope > 0) & (flat_within | flat_end)
        hidden &= right.k - left.k > 0.005 * np.abs(right.k)
    flattest = np.clip(np.where(flat_within, at_turn, first > last), 0.2, 0.8)
    return np.where(peak, np.clip(at_peak, 0.001, 0.999), np.where(hidden, flattest, np.nan))
