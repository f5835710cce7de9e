"""The tension law that makes a layered rectangle follow a given moment-curvature diagram.

The idea is that of Kaklauskas and Ghaboussi (2001). Fibres share their law, and at each point of
the diagram only the bottom one reaches a new strain. Its stress there is all that is sought.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import newton, take
from calcobs.mechanics.elastic import BeamSection
from calcobs.mechanics.laws import ConcreteLaw

# The moment falls as the neutral axis rises, but turns up again when it nears the top face. That
# second root has no meaning, so a scan brackets the first.
_SCAN = np.linspace(0, 1, 17)[:, None]


class Rectangles(NamedTuple):
    """A batch of sections with elastic bars, whose concrete crushes at the strain `crushing`."""

    section: BeamSection
    Es: Floats
    Ec: Floats
    compression: ConcreteLaw
    crushing: Floats


class Law(NamedTuple):
    """A row a section and a column a point; NaN from a section's first point without a root."""

    strain: Floats
    stress: Floats


class _Known(NamedTuple):
    """The law so far: its last strain, and its integrals of stress de and of stress*e de."""

    e0: Floats
    T0: Floats
    T1: Floats


def invert(batch: Rectangles, start: Floats, M: Floats, k: Floats) -> Law:
    """M and k have a row a section, with k rising. The law is elastic up to the strain `start`."""
    known = _Known(start, batch.Ec * start**2 / 2, batch.Ec * start**3 / 3)
    strain, stress = np.full((2, *M.shape), np.nan)
    for i in range(M.shape[1]):
        et = _bottom_strain(batch, known, M[:, i], k[:, i])
        extended = _balance(batch, known, k[:, i], et)[0]
        strain[:, i] = (et + known.e0) / 2
        stress[:, i] = (extended.T0 - known.T0) / (et - known.e0)
        known = extended
    return Law(strain, stress)


def _bottom_strain(batch: Rectangles, known: _Known, M: Floats, k: Floats) -> Floats:
    high = k * batch.section.h
    low = np.maximum(known.e0, high - batch.crushing)
    trials = low + np.where(high > low, high - low, np.nan) * _SCAN
    first = np.argmax(_balance(batch, known, k, trials)[1] <= M, axis=0)
    found = np.flatnonzero(first > 0)
    low, high = trials[first[found] - 1, found], trials[first[found], found]

    def shortfall(rows: Index, et: Floats) -> tuple[Floats, Floats]:
        _, moment, slope = _balance(*take((batch, known, k), found[rows]), et)
        return M[found[rows]] - moment, -slope

    et = np.full(len(M), np.nan)
    et[found] = newton(shortfall, (low + high) / 2, low, high, 1e-9 * high)
    return et


def _balance(
    batch: Rectangles, known: _Known, k: Floats, et: Floats
) -> tuple[_Known, Floats, Floats]:
    """The law that leaves no axial force at the bottom strain et, its moment, and dM/det."""
    section = batch.section
    b, h = section.b, section.h
    x = h - et / k
    top_stress, C0, C1 = batch.compression.integrals(np.maximum(k * x, 0))
    F = batch.Es * k * section.bar_moment(x, 1)
    middle = (et + known.e0) / 2
    t0 = C0 - F * k / b
    t1 = known.T1 + (t0 - known.T0) * middle
    moment = b / k**2 * (t1 + C1) + batch.Es * k * section.bar_moment(x, 2)

    dt0 = -top_stress - batch.Es * section.bar_moment(0, 0) * k / b
    dt1 = dt0 * middle + (t0 - known.T0) / 2
    slope = b / k**2 * (dt1 - top_stress * k * x) + 2 * F / k
    return _Known(et, t0, t1), moment, slope
