"""Rectangular stress blocks: the law, its parameters, and the capacity that a code gives."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import take
from calcobs.mechanics.capacity_loads import Load, Peak, about_mid_depth, bent_either_way, unbent
from calcobs.mechanics.laws import Integrals
from calcobs.mechanics.quadrature import gauss
from calcobs.mechanics.section import Section, forces, uniform_forces

ACI_STRAIN = 0.003
_HALVINGS = 40
_POINTS, _WEIGHTS = gauss(16)


class Block(NamedTuple):
    """No stress up to the strain `onset`, and `strength` beyond it."""

    strength: Floats
    onset: Floats

    def integrals(self, e: Floats) -> Integrals:
        stress = self.strength * (e > self.onset)
        area = stress * (e - self.onset)
        return stress, area, area * (e + self.onset) / 2


def aci_beta1(fcm: Floats) -> Floats:
    """Depth of ACI's block over that of the neutral axis."""
    return np.clip(0.85 - 0.05 * (fcm - 27.6) / 6.9, 0.65, 0.85)  # Atutis, eq. 29 corrected


def collins_modulus(fcm: Floats) -> Floats:
    return 3320 * np.sqrt(fcm) + 6900  # Atutis, eq. 20


def collins_beta1(fcm: Floats, face: Floats) -> Floats:
    """beta1E of Atutis, eqs 13 and 15, for Collins's curve strained linearly up to `face`."""
    m = 0.8 + fcm / 17  # eq. 18
    e0 = fcm / collins_modulus(fcm) * m / (m - 1)  # eq. 19
    decay = np.maximum(1, 0.67 + fcm / 62)  # eq. 17, past the peak only
    end = face / e0
    peak = np.minimum(end, 1)
    force = moment = np.zeros_like(end)
    for low, high, j in (0.0, peak, 1.0), (peak, end, decay):
        s = low + (high - low) * _POINTS[:, None]
        parts = _WEIGHTS[:, None] * (high - low) * s * m / (m - 1 + s ** (m * j))  # eq. 16
        force, moment = force + sum(parts), moment + sum(parts * s)
    return 2 * (1 - moment / (force * end))


class BlockRule(NamedTuple):
    """A code's ultimate state. The block reaches `depth` times as far as the neutral axis.

    The face is at the strain `ecu`. Once the whole section is compressed, the strains turn about
    the point that brings a uniform strain to `uniform`.
    """

    strength: Floats
    depth: Floats
    ecu: Floats
    uniform: Floats

    def law(self, face: Floats) -> Block:
        return Block(self.strength, (1 - self.depth) * face)

    def squash(self, section: Section) -> Floats:
        uniform = self.uniform
        return -uniform_forces(section._replace(compression=self.law(uniform)), uniform)[0]

    def peak(self, section: Section, load: Load) -> Peak:
        """The ultimate state that is in equilibrium with the load."""

        def solve(rows: Index, side: Section, side_load: Load) -> Peak:
            return _bent(side, side_load, take(self, rows))

        section = section._replace(compression=self.law(self.uniform))
        return bent_either_way(solve, section, load, self.uniform[None])


def _bent(section: Section, load: Load, rule: BlockRule) -> Peak:
    def state(u: Floats) -> tuple[Floats, Peak]:
        tilt = u / (1 - u)  # h over the neutral axis's depth
        face = rule.uniform / (1 - np.minimum(tilt, 1) * (1 - rule.uniform / rule.ecu))
        k = tilt * face / section.h
        N, Q, *_ = forces(section._replace(compression=rule.law(face)), -face, k)
        P, M = about_mid_depth(section, N, Q)
        return load.excess(P, M, k), Peak(load.carried(P, M, k), face, k)

    # Bisection, since the excess is level wherever the block is full and the bars have yielded.
    low, high = np.zeros_like(rule.ecu), np.ones_like(rule.ecu)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = state(middle)[0] < 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    excess, carried = unbent(section, load, rule.uniform)
    bent = np.where((excess < 0) & (high < 1), state((low + high) / 2)[1], np.nan)
    return Peak(*np.where(excess == 0, [carried, rule.uniform, np.zeros_like(carried)], bent))
