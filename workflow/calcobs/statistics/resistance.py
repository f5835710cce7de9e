"""Formulas for the uncertainty θ = observed/calculated of a resistance model.

They follow EN 1990:2002, Annex D.8, as it is commonly quoted. The standard's text was not read.
All arguments and results are pure numbers.
"""

from typing import Any, NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.statistics.conventions import ROUNDING

# From this many tests on, the fractile factors are those of infinitely many.
MANY_TESTS = 100


class Fractile(NamedTuple):
    """One of Annex D's two low values of a resistance."""

    probability: float  # that a resistance exceeds it
    k_infinite: float
    fewest_tests: int

    def k(self, n: int) -> float:
        """The factor kn of Table D1 or kd,n of Table D2, with V unknown. NaN for too few tests.

        Student's t takes the place of interpolation in the tables.
        """
        from scipy.special import stdtrit

        if n < self.fewest_tests:
            return np.nan
        if n >= MANY_TESTS:
            return self.k_infinite
        return float(stdtrit(n - 1, self.probability) * np.sqrt(1 + 1 / n))

    def value(self, n: int, b: float, v_delta: float, v_rt: float) -> float:
        """As a multiple of the resistance that is calculated at mean inputs.

        `b` is the mean correction, `v_delta` the CoV of the model's error, and `v_rt` the CoV that
        the scatter of the inputs gives the calculated resistance.
        """
        if n < self.fewest_tests:
            return np.nan
        q_delta_squared, q_rt_squared = np.log1p(np.square([v_delta, v_rt]))
        q = np.sqrt(q_delta_squared + q_rt_squared)
        if q == 0:
            return b
        reach = (self.k_infinite * q_rt_squared + self.k(n) * q_delta_squared) / q
        return float(b * np.exp(-reach - q**2 / 2))


CHARACTERISTIC = Fractile(0.95, 1.64, fewest_tests=3)
DESIGN = Fractile(0.999, 3.04, fewest_tests=4)


def log_model_factor(mean: Any, cov: Any, alpha_r: float, beta: float) -> Any:
    """The logarithm of γRd, which is 1 over the design value of a lognormal θ."""
    variance = np.log1p(np.square(cov))
    return alpha_r * beta * np.sqrt(variance) + variance / 2 - np.log(mean)


class DemeritClass(NamedTuple):
    name: str
    lowest: float  # the least θ in it
    points: int


DEMERIT_SCALES = {
    "collins": (
        DemeritClass("extremely_dangerous", 0, 10),
        DemeritClass("dangerous", 0.50, 5),
        DemeritClass("low_safety", 0.65, 2),
        DemeritClass("appropriate_safety", 0.85, 0),
        DemeritClass("conservative", 1.30, 1),
        DemeritClass("extremely_conservative", 2.00, 2),
    ),
    "five_class": (
        DemeritClass("extremely_dangerous", 0, 10),
        DemeritClass("dangerous", 0.50, 5),
        DemeritClass("appropriate_safety", 0.85, 0),
        DemeritClass("conservative", 1.15, 1),
        DemeritClass("extremely_conservative", 2.00, 2),
    ),
}


def demerits(theta: Floats, scale: str) -> tuple[float, dict[str, float]]:
    """The demerit points of a hundred such tests, and the share of the tests in each class."""
    classes = DEMERIT_SCALES[scale]
    edges = [each.lowest for each in classes[1:]]
    # A ratio that is on an edge but for rounding belongs to the class above it.
    counts = np.bincount(np.digitize(theta * (1 + ROUNDING), edges), minlength=len(classes))
    shares = {each.name: count / len(theta) for each, count in zip(classes, counts, strict=True)}
    return 100 * sum(each.points * shares[each.name] for each in classes), shares
