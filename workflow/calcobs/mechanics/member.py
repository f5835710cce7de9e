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

    def work(
        curvature: Curvature, rows: Index, X: Floats, M: Floats, V: Floats, M_max: Floats
    ) -> Floats:
        k = curvature(rows, M, M_max)
        if shear_factor is None:
            return k * X
        return k * (X + shear_factor[rows] * V / np.where(M > 0, M, np.inf))

    def integrand(parts: Index, X: Floats) -> Floats:
        rows = owner[parts]
        (span, a, uniform, dead, zeroed), load = take(beam, rows), applied[rows]
        parabola, gradient = 4 * X * (span - X) / span**2, 4 * (span - 2 * X) / span**2
        M = dead * parabola + load * np.where(uniform, parabola, np.minimum(X / a, 1))
        V = dead * gradient + load * np.where(uniform, gradient, (parts < size) / a)
        result = work(curvature, rows, X, M, V, dead + load)
        before = np.flatnonzero(zeroed & (dead > 0))
        if len(before):
            result[before] -= work(
                when_zeroed or curvature,
                *take((rows, X, dead * parabola, dead * gradient, dead), before),
            )
        return result

    return np.bincount(owner, integrate(integrand, low, high), size).astype(float)
