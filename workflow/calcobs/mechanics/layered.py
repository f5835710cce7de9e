"""Moment-curvature diagrams of many sections at once, under pure bending.

M(k) can dip after cracking, so a moment may have several curvatures; a beam under rising load
takes the smallest. Each diagram is therefore traced once, with a node at every local peak. The
first node that reaches a moment then brackets that smallest curvature.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import blocks, newton, take
from calcobs.mechanics.section import Section, forces

_NODES = 10
_NODES_TO_INTERPOLATE = 40
_MAX_REFINEMENTS = 40
_BLOCK = 3500  # states evaluated at once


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


class Diagram:
    """Each section's M(k), from the curvature `start` up to the top strain `-crushing`."""

    def __init__(
        self, section: Section, ecr: Floats, crushing: Floats, start: Floats, fine: bool = False
    ) -> None:
        """`start` is zero unless the bars are offset; then it lies below the unloaded curvature."""
        self._section, self._crushing = section, crushing
        self._owner, self._nodes = self._grid(ecr, start, _NODES_TO_INTERPOLATE if fine else _NODES)
        self.cracking_moment = self._nodes.M.reshape(len(ecr), -1)[:, 1]
        self._add_peaks()
        moments, starts = self._nodes.M, np.flatnonzero(np.diff(self._owner, prepend=-1))
        self._largest = np.fmax.reduceat(moments, starts)
        self._reached = np.maximum.accumulate(self._key(self._owner, moments))
        self._pieces = _pieces(self._owner, self._nodes)

    def curvature(self, sections: Index, M: Floats, exact: bool = True) -> Floats:
        """The smallest curvature that carries M, or NaN if the concrete crushes first.

        With `exact` off it is read from the cubic between two nodes, with no new equilibrium.
        """
        above = np.searchsorted(self._reached[:-1], self._key(sections, M))
        found = M <= self._largest[sections]
        k0, width = self._pieces.k.take(above, axis=1)
        k = k0 + width * _read_cubic(np.where(found, M, np.nan), self._pieces.M.take(above, axis=1))
        if exact:
            rows = np.flatnonzero(found & (k0 != 0))
            sections, M, above, k0, width, guess = take((sections, M, above, k0, width, k), rows)

            def excess(open_rows: Index, trial: Floats) -> tuple[Floats, Floats]:
                t = (trial - k0[open_rows]) / width[open_rows]
                e0 = _on_cubic(t, *self._pieces.e0.take(above[open_rows], axis=1))
                state = self.equilibrium(sections[open_rows], trial, e0)
                return state.M - M[open_rows], state.dM

            k[rows] = newton(excess, guess, k0, k0 + width, 2e-3 * (guess - k0) + 1e-20)
        return k

    def _key(self, sections: Index, M: Floats) -> Floats:
        """Sorts by the section and then by the moment, so that one search serves them all."""
        return np.asarray(4 * sections + np.fmin(np.fmax(M / self._largest[sections], -1), 1))

    def equilibrium(
        self, sections: Index, k: Floats, e0: Floats, tolerance: float = 1e-4
    ) -> States:
        """The states without axial force at the curvatures k, from a guess of the top strain."""
        M, dM, de0 = np.empty((3, len(k)))

        def axial_force(rows: Index, trial: Floats) -> tuple[Floats, Floats]:
            N, A0 = np.empty((2, len(rows)))
            for block in blocks(len(rows), _BLOCK):
                at = rows[block]
                section = take(self._section, sections[at])
                N[block], Q, A0[block], A1, A2 = forces(section, trial[block], k[at])
                centroid = A1 / A0[block]
                # Q is corrected for the last step, which leaves an error of the tolerance squared.
                M[at], dM[at], de0[at] = Q - centroid * N[block], A2 - centroid * A1, -centroid
            return N, A0

        spread = np.abs(k) * self._section.h[sections]
        slack = np.broadcast_to(np.abs(self._section.bars[0].offset), self._crushing.shape)
        low, high = -1.001 * self._crushing[sections], spread + slack[sections]
        e0 = newton(axial_force, e0, low, high, tolerance * (spread + 1e-3 * slack[sections]))
        return States(k, e0, de0, np.where(np.isnan(e0), np.nan, M), dM)

    def _pivot(
        self, depth: Floats, strain: Floats, guess: Floats, low: Floats, high: Floats
    ) -> Floats:
        """The curvatures at which equilibrium has `strain` at `depth`; the sections repeat."""
        sign = np.where(strain < 0, 1.0, -1.0)

        def axial_force(rows: Index, k: Floats) -> tuple[Floats, Floats]:
            section = take(self._section, rows % len(self._crushing))
            N, _, A0, A1, _ = forces(section, strain[rows] - k * depth[rows], k)
            return sign[rows] * N, sign[rows] * (A1 - depth[rows] * A0)

        return newton(axial_force, guess, low, high, 1e-5 * guess)

    def _first_guesses(self, ecr: Floats) -> tuple[Floats, Floats]:
        """Roughly the curvatures at cracking and at crushing, as if the web had the top's width."""
        edges, bars, bar_law, compression, _ = self._section
        b, h, top = -edges[0].narrowing, self._section.h, self._crushing
        Es, Ec = bar_law.stress(0 * ecr)[1], compression.integrals(ecr)[0] / ecr
        EA, ES = (Es * sum(area * depth**power for area, depth, _ in bars) for power in (0, 1))
        x = (Ec * b * h * h / 2 + ES) / (Ec * b * h + EA)
        force = b * compression.integrals(top)[1]
        return ecr / (h - x), (EA * top + np.sqrt((EA * top) ** 2 + 4 * ES * force)) / (2 * ES)

    def _grid(self, ecr: Floats, start: Floats, count: int) -> tuple[Index, States]:
        """Nodes at the start, on both sides of cracking, and from there on to crushing."""
        h, crushing = self._section.h, self._crushing
        unit = 2 * ecr / h
        uncracked = ecr * (1 - 1e-8)
        k_cr, k_u = np.split(
            self._pivot(
                depth=np.concatenate([h, 0 * h]),
                strain=np.concatenate([uncracked, -crushing]),
                guess=np.concatenate(self._first_guesses(ecr)),
                low=np.concatenate([start, crushing / h]),
                high=np.concatenate([(crushing + ecr) / h, 1e4 * crushing / h]),
            ),
            2,
        )

        # Geometric, and closer together just after cracking, where the diagram turns most.
        t = (np.arange(1, count + 1) / count) ** 1.5
        beyond = unit[:, None] * np.expm1(np.log1p((k_u - k_cr) / unit)[:, None] * t)
        first = np.where(start == 0, 1e-9 * unit, start)
        k = np.column_stack([first, k_cr, k_cr + 2e-5 * unit, k_cr[:, None] + beyond])

        # Guess a neutral axis that rises from its depth at cracking toward the one at crushing.
        e_cr = uncracked - k_cr * h
        x_cr, x_u = np.clip(-e_cr / k_cr, 0, h)[:, None], (crushing / k_u)[:, None]
        share = (unit[:, None] / (unit[:, None] + beyond)) ** 0.6
        e0 = -k[:, 3:] * (0.9 * x_u * (1 - share) + x_cr * share)
        e0[:, -1] = -crushing
        e0 = np.column_stack([-first * x_cr[:, 0], e_cr, e_cr - 2e-5 * unit * x_cr[:, 0], e0])
        owner = np.repeat(np.arange(len(h)), k.shape[1])
        return owner, self.equilibrium(owner, k.ravel(), e0.ravel(), tolerance=1e-3)

    def _add_peaks(self) -> None:
        """Split every interval that may hold a peak, until the peak is one of its ends."""
        nodes, owner = self._nodes, self._owner
        left, right = States(*(a[:-1] for a in nodes)), States(*(a[1:] for a in nodes))
        sections, alike = owner[1:], owner[1:] == owner[:-1]
        added: list[tuple[Index, States]] = [(owner, nodes)]
        for _ in range(_MAX_REFINEMENTS):
            place = _place_to_split(left, right)
            rows = np.flatnonzero(alike & ~np.isnan(place))
            if not len(rows):
                break
            left, right, sections = take(left, rows), take(right, rows), sections[rows]
            k = left.k + place[rows] * (right.k - left.k)
            e0 = _on_cubic(place[rows], left.e0, *_strain_cubic(left, right))
            middle = self.equilibrium(sections, k, e0, tolerance=1e-3)
            added.append((sections, middle))
            left, right = _joined([left, middle]), _joined([middle, right])
            sections, alike = np.tile(sections, 2), np.ones(2 * len(rows), bool)
        owner = np.concatenate([part for part, _ in added])
        nodes = _joined([part for _, part in added])
        order = np.argsort(owner + 1j * np.nan_to_num(nodes.k), kind="stable")
        self._owner, self._nodes = owner[order], take(nodes, order)


def _joined(parts: list[States]) -> States:
    return States(*map(np.concatenate, zip(*parts, strict=True)))


def _cubic(rise: Floats, left_slope: Floats, right_slope: Floats) -> tuple[Floats, Floats, Floats]:
    """c1, c2, c3 of the cubic c1*t + c2*t^2 + c3*t^3 with that rise and those slopes on 0..1."""
    c3 = left_slope + right_slope - 2 * rise
    return left_slope, rise - left_slope - c3, c3


def _moment_cubic(left: States, right: States) -> tuple[Floats, Floats, Floats]:
    width = right.k - left.k
    return _cubic(right.M - left.M, left.dM * width, right.dM * width)


def _strain_cubic(left: States, right: States) -> tuple[Floats, Floats, Floats]:
    width = right.k - left.k
    return _cubic(right.e0 - left.e0, left.de0 * width, right.de0 * width)


def _on_cubic(t: Floats, c0: Floats, c1: Floats, c2: Floats, c3: Floats) -> Floats:
    return c0 + t * (c1 + t * (c2 + t * c3))


def _pieces(owner: Index, nodes: States) -> Pieces:
    """A section's first piece is the straight line from the origin."""
    first = np.diff(owner, prepend=-1) != 0
    origin = States(0 * nodes.k, 0 * nodes.k, nodes.de0, 0 * nodes.k, nodes.M / nodes.k)
    left = States(*(np.where(first, a, np.roll(b, 1)) for a, b in zip(origin, nodes, strict=True)))
    return Pieces(
        np.array([left.k, nodes.k - left.k]),
        np.array([left.M, *_moment_cubic(left, nodes)]),
        np.array([left.e0, *_strain_cubic(left, nodes)]),
    )


def _read_cubic(M: Floats, cubic: Floats) -> Floats:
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


def _place_to_split(left: States, right: States) -> Floats:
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
