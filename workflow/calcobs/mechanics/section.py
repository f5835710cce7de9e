"""The one section integrator: forces and tangents of a plane strain state.

Depth y runs down from the compressed face, strain is e0 + k*y, and tension is positive. Concrete
is a stack of strips of constant width, so each law is integrated exactly from its values at the
strips' edges. Bars are points, and the concrete that they displace is not deducted.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.laws import BarLaw, ConcreteLaw

# Below this many states, the strips of a tapered or round section are evaluated in one array.
_FEW_STATES = 1000


class Edge(NamedTuple):
    """A depth at which the width changes; `narrowing` is the width above less the width below."""

    y: Floats
    narrowing: Floats


class Bars(NamedTuple):
    area: Floats
    depth: Floats
    # Strain of the bars where the concrete has none: prestrain, or minus the free shrinkage.
    offset: Floats | float = 0.0


class Section(NamedTuple):
    edges: tuple[Edge, ...]
    bars: tuple[Bars, ...]
    bar_law: BarLaw
    compression: ConcreteLaw
    tension: ConcreteLaw | None = None

    @property
    def h(self) -> Floats:
        return self.edges[-1].y


class Forces(NamedTuple):
    """N is the axial force and Q its moment about the compressed face; N = 0 makes Q the moment.

    A0 = dN/de0, A1 = dN/dk = dQ/de0 and A2 = dQ/dk.
    """

    N: Floats
    Q: Floats
    A0: Floats
    A1: Floats
    A2: Floats


def strips(depths: list[Floats], widths: list[Floats]) -> tuple[Edge, ...]:
    """Edges of a stack whose strip i has widths[i] and ends at depths[i]."""
    zero = np.zeros_like(depths[0])
    above, below = [zero, *widths], [*widths, zero]
    return tuple(Edge(y, a - b) for y, a, b in zip([zero, *depths], above, below, strict=True))


def forces(section: Section, e0: Floats, k: Floats) -> Forces:
    return _with_bars(section, _concrete(section, e0, k), e0, k)


def uniform_forces(section: Section, shortening: Floats) -> tuple[Floats, Floats]:
    """N and Q at a uniform compressive strain, exactly: `forces` loses digits of Q there."""
    stress = section.compression.integrals(shortening)[0]
    N = -stress * sum(narrowing * y for y, narrowing in section.edges)
    Q = -stress * sum(narrowing * y * y / 2 for y, narrowing in section.edges)
    concrete = Forces(N, Q, *np.zeros((3, *N.shape)))
    return _with_bars(section, concrete, -shortening, np.zeros_like(shortening))[:2]


def _with_bars(section: Section, concrete: Forces, e0: Floats, k: Floats) -> Forces:
    N, Q, A0, A1, A2 = concrete
    for area, depth, offset in section.bars:
        stress, modulus = section.bar_law.stress(e0 + k * depth + offset)
        force, stiffness = area * stress, area * modulus
        N += force
        Q += force * depth
        A0 += stiffness
        A1 += stiffness * depth
        A2 += stiffness * depth * depth
    return Forces(N, Q, A0, A1, A2)


def _add_edge(
    sums: Floats, section: Section, e: Floats, y: Floats | None, narrowing: Floats
) -> None:
    """Adds the laws' values at the strain e to the five sums. The compressed face has no y."""
    S0, S1, F0, F1, F2 = sums
    for law, side, sign in (section.compression, e < 0, -1.0), (section.tension, e > 0, 1.0):
        if law is None or not side.any():
            continue
        stress, area, moment = law.integrals(np.maximum(sign * e, 0.0))
        signed = sign * narrowing
        S0 += narrowing * area
        S1 += signed * moment
        flow = signed * stress
        F0 += flow
        if y is not None:
            flow *= y
            F1 += flow
            F2 += flow * y


def _concrete(section: Section, e0: Floats, k: Floats) -> Forces:
    # The sums below are divided by k, so an almost uniform strain is tilted by 0.01 %.
    least = 1e-4 * np.abs(e0) / section.h + 1e-30
    flat = np.abs(k) < least
    if flat.any():
        tilted = np.where(flat, least, k)
        e0, k = e0 - (tilted - k) * section.h / 2, tilted

    shape, (face, *below) = np.broadcast(e0, k).shape, section.edges
    sums = np.zeros((5, *shape))
    _add_edge(sums, section, e0, None, face.narrowing)
    if len(below) > 2 and sums[0].size < _FEW_STATES:
        y, narrowing = np.reshape(
            [*zip(*below, strict=True)], (2, len(below), *[1] * (len(shape) - 1), -1)
        )
        each = np.zeros((5, len(below), *shape))
        _add_edge(each, section, e0 + k * y, y, narrowing)
        each[:, 0] += sums
        sums = each.cumsum(axis=1)[:, -1]  # in the same order as below, for the same rounding
    else:
        for y, narrowing in below:
            _add_edge(sums, section, e0 + k * y, y, narrowing)
    (S0, S1, F0, F1, F2), per_k = sums, 1 / k
    N = S0 * per_k
    Q = (S1 * per_k - e0 * N) * per_k
    return Forces(N, Q, F0 * per_k, (F1 - N) * per_k, (F2 - 2 * Q) * per_k)
