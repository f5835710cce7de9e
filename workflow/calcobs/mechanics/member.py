"""A simply supported beam under a symmetric load and a uniform dead load."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.mechanics.batch import take
from calcobs.mechanics.quadrature import integrate

UNIT_WEIGHT = 25e-6  # N/mm3, that is 25 kN/m3

# curvature(rows, M, M_max): at a section with the moment M, in a beam whose largest is M_max.
Curvature = Callable[[Index, Floats, Floats], Floats]


class Beam(NamedTuple):
    """`a` is the shear span: half the span for one central load and for a uniform one."""

    span: Floats
    a: Floats
    uniform: Mask
    dead: Floats  # midspan moment of the dead load
    zeroed: Mask  # the gauges were zeroed with the dead load acting

    @property
    def lever(self) -> Floats:
        """The midspan moment of a unit total load."""
        return np.where(self.uniform, self.span / 8, self.a / 2)


def midspan_deflection(
    beam: Beam,
    applied: Floats,
    curvature: Curvature,
    shear_factor: Floats | None = None,
    when_zeroed: Curvature | None = None,
) -> Floats:
    """The integral of k*X over half the span, for the applied midspan moment `applied`.

    With `shear_factor`, the shear strain is taken as shear_factor*V*k/M and is added. `when_zeroed`
    is the curvature at the time when the gauges were zeroed, if that differs.
    """
    size = len(applied)
    # The moment diagram has a corner under the load, so each side of it is integrated apart.
    between_loads = np.flatnonzero(beam.a < beam.span / 2)
    owner = np.concatenate([np.arange(size), between_loads])
    # Just off the support, because the secant stiffness M/k has no value at M = 0.
    low = np.concatenate([1e-9 * beam.span, beam.a[between_loads]])
    high = np.concatenate([beam.a, beam.span[between_loads] / 2])

    def diagram(dead: Floats, load: Floats) -> Floats:
        """For each part: M_max, and c0, c1 and c2 of its moment c0 + c1*X + c2*X^2."""
        (span, a, uniform, *_), dead, load = take((beam, dead, load), owner)
        spread, point, outer = dead + load * uniform, load * ~uniform, np.arange(len(owner)) < size
        slope = 4 * spread / span
        return np.array([dead + load, point * ~outer, slope + outer * point / a, -slope / span])

    def work(curvature: Curvature, moments: Floats, parts: Index, X: Floats) -> Floats:
        rows, (M_max, c0, c1, c2) = owner[parts], moments.take(parts, axis=1)
        M = c0 + X * (c1 + c2 * X)
        k = curvature(rows, M, M_max)
        if shear_factor is None:
            return k * X
        return k * (X + shear_factor[rows] * (c1 + 2 * c2 * X) / np.where(M > 0, M, np.inf))

    loaded, unloaded = diagram(beam.dead, applied), diagram(beam.dead, np.zeros(size))
    zeroed = (beam.zeroed & (beam.dead > 0))[owner]

    def integrand(parts: Index, X: Floats) -> Floats:
        result = work(curvature, loaded, parts, X)
        if len(before := np.flatnonzero(zeroed[parts])):
            result[before] -= work(when_zeroed or curvature, unloaded, parts[before], X[before])
        return result

    return np.bincount(owner, integrate(integrand, low, high), size).astype(float)
