"""Moment-curvature diagrams of many sections at once, under pure bending.

M(k) can dip after cracking, so a moment may have several curvatures; a beam under rising load
takes the smallest. Each diagram is therefore traced once, with a node at every local peak. The
first node that reaches a moment then brackets that smallest curvature.
"""

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics import cubics
from calcobs.mechanics.batch import blocks, newton, take
from calcobs.mechanics.cubics import States
from calcobs.mechanics.section import Section, forces

_NODES = 9
_NODES_TO_INTERPOLATE = 40
_MAX_REFINEMENTS = 40
_BLOCK = 3500  # states evaluated at once


class Diagram:
    """Each section's M(k), from the curvature `start` up to the top strain `-crushing`."""

    def __init__(
        self,
        section: Section,
        ecr: Floats,
        crushing: Floats,
        start: Floats,
        fine: bool = False,
        asked: tuple[Index, Floats] | None = None,
    ) -> None:
        """`start` is zero unless the bars are offset; then it lies below the unloaded curvature.

        With `asked`, the only sections and moments that will be read, other peaks are passed over.
        """
        self._section, self._crushing = section, crushing
        owner, nodes = self._grid(ecr, start, _NODES_TO_INTERPOLATE if fine else _NODES)
        self.cracking_moment = nodes.M.reshape(len(ecr), -1)[:, 1].copy()
        owner, nodes = self._with_peaks(owner, nodes, asked)
        moments, starts = nodes.M, np.flatnonzero(np.diff(owner, prepend=-1))
        self._largest = np.fmax.reduceat(moments, starts)
        self._reached = np.maximum.accumulate(self._key(owner, moments))
        self._pieces = cubics.pieces(starts, nodes)

    def curvature(self, sections: Index, M: Floats, exact: bool = True) -> Floats:
        """The smallest curvature that carries M, or NaN if the concrete crushes first.

        With `exact` off it is read from the cubic between two nodes, with no new equilibrium.
        """
        above = np.searchsorted(self._reached[:-1], self._key(sections, M))
        found = M <= self._largest[sections]
        k0, width = self._pieces.k.take(above, axis=1)
        k = k0 + width * cubics.read_cubic(
            np.where(found, M, np.nan), self._pieces.M.take(above, axis=1)
        )
        if exact:
            curved = np.flatnonzero(found & (k0 != 0))
            for block in blocks(len(curved), _BLOCK):
                rows = curved[block]
                k[rows] = self._refined(*take((sections, M, above, k), rows))
        return k

    def _refined(self, sections: Index, M: Floats, above: Index, guess: Floats) -> Floats:
        """The curvatures of equilibrium under M, on the pieces that end at the nodes `above`."""
        k0, width = self._pieces.k.take(above, axis=1)

        def excess(rows: Index, trial: Floats) -> tuple[Floats, Floats]:
            t = (trial - k0[rows]) / width[rows]
            e0 = cubics.on_cubic(t, *self._pieces.e0.take(above[rows], axis=1))
            state = self.equilibrium(sections[rows], trial, e0)
            return state.M - M[rows], state.dM

        return newton(excess, guess, k0, k0 + width, 3e-3 * (guess - k0) + 1e-20)

    def _key(self, sections: Index, M: Floats) -> Floats:
        """Sorts by the section and then by the moment, so that one search serves them all."""
        return np.asarray(4 * sections + np.fmin(np.fmax(M / self._largest[sections], -1), 1))

    def equilibrium(
        self, sections: Index, k: Floats, e0: Floats, tolerance: float = 3e-4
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

    def _with_peaks(
        self, owner: Index, nodes: States, asked: tuple[Index, Floats] | None
    ) -> tuple[Index, States]:
        """Split every interval that may hold a peak, until the peak is one of its ends."""
        left, right = States(*(a[:-1] for a in nodes)), States(*(a[1:] for a in nodes))
        sections, alike = owner[1:], owner[1:] == owner[:-1]
        added: list[tuple[Index, States]] = [(owner, nodes)]
        # Complex numbers sort by their real part first.
        wanted = np.sort(asked[0] + 1j * np.nan_to_num(asked[1]), kind="stable") if asked else None
        for _ in range(_MAX_REFINEMENTS):
            place = cubics.place_to_split(left, right)
            rows = np.flatnonzero(alike & ~np.isnan(place))
            if wanted is not None:
                bounds = cubics.first_reached_within(*take((left, right), rows))
                rows = rows[np.less(*np.searchsorted(wanted, sections[rows] + 1j * bounds))]
            if not len(rows):
                break
            left, right, sections = take(left, rows), take(right, rows), sections[rows]
            k = left.k + place[rows] * (right.k - left.k)
            e0 = cubics.on_cubic(place[rows], left.e0, *cubics.strain_cubic(left, right))
            middle = self.equilibrium(sections, k, e0, tolerance=1e-3)
            added.append((sections, middle))
            left, right = _joined([left, middle]), _joined([middle, right])
            sections, alike = np.tile(sections, 2), np.ones(2 * len(rows), bool)
        owner = np.concatenate([part for part, _ in added])
        nodes = _joined([part for _, part in added])
        order = np.argsort(owner + 1j * np.nan_to_num(nodes.k), kind="stable")
        return owner[order], take(nodes, order)


def _joined(parts: list[States]) -> States:
    return States(*map(np.concatenate, zip(*parts, strict=True)))
