"""Stress-strain laws, in the form that the section integrator needs.

A concrete law covers one sign. For a strain e >= 0 of that sign it gives three magnitudes: the
stress, the integral of stress de, and the integral of stress*e de, both from zero.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from calcobs.core.arrays import Floats

Integrals = tuple[Floats, Floats, Floats]


class ConcreteLaw(Protocol):
    def integrals(self, e: Floats) -> Integrals: ...


class BarLaw(Protocol):
    def stress(self, e: Floats) -> tuple[Floats, Floats]:
        """Stress and tangent modulus; tension is positive."""


class ElasticBars(NamedTuple):
    Es: Floats

    def stress(self, e: Floats) -> tuple[Floats, Floats]:
        return self.Es * e, self.Es


class Linear(NamedTuple):
    E: Floats

    def integrals(self, e: Floats) -> Integrals:
        stress = self.E * e
        area = stress * e
        return stress, area / 2, area * e / 3


class Sargin(NamedTuple):
    """stress = strength*(K*eta - eta^2)/(1 + (K - 2)*eta), with eta = e/peak; zero past eta = K."""

    strength: Floats
    peak: Floats
    K: Floats

    def integrals(self, e: Floats) -> Integrals:
        K, a = self.K, self.K - 2
        eta = np.minimum(e / self.peak, K)
        z = np.maximum(a * eta, -1 + 1e-12)  # K = 1 puts a removable pole at the peak
        eta2 = eta * eta
        # Ln is the integral of t^n/(1 + a*t) from 0 to eta.
        L3 = eta2 * eta2 * _log_remainder(z)
        L2 = eta2 * eta / 3 - a * L3
        L1 = eta2 / 2 - a * L2
        scale = self.strength * self.peak
        stress = self.strength * (K * eta - eta2) / (1 + z)
        return stress, scale * (K * L1 - L2), scale * self.peak * (K * L2 - L3)


def _log_remainder(z: Floats) -> Floats:
    """(z - z^2/2 + z^3/3 - ln(1 + z))/z^4, by its series where that form cancels."""
    small = np.abs(z) < 0.02
    y = np.where(small, 1.0, z)
    y2 = y * y
    result: Floats = (y + y2 * (y / 3 - 0.5) - np.log1p(y)) / (y2 * y2)
    y = z[small]
    result[small] = 1 / 4 - y * (1 / 5 - y * (1 / 6 - y * (1 / 7 - y * (1 / 8 - y / 9))))
    return result


class Softening(NamedTuple):
    """The shape of a tension law after cracking: stress = fct*g(s), at the strain s*ecr.

    `shape(s, *parameters)` gives g, and the integrals of g ds and of g*s ds from 1 to s.
    """

    shape: Callable[..., Integrals]
    parameters: tuple[Any, ...] = ()

    def at(self, s: Floats) -> Integrals:
        return self.shape(s, *self.parameters)


class Tension(NamedTuple):
    """Linear up to fct at the strain ecr, then softening."""

    fct: Floats
    ecr: Floats
    softening: Softening

    def integrals(self, e: Floats) -> Integrals:
        s = e / self.ecr
        elastic = np.minimum(s, 1.0)
        g, G0, G1 = self.softening.at(np.maximum(s, 1.0))
        square = elastic * elastic
        scale = self.fct * self.ecr
        stress = self.fct * np.where(s > 1, g, s)
        return stress, scale * (square / 2 + G0), scale * self.ecr * (square * elastic / 3 + G1)
