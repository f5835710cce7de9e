"""The two regressions of Girdžius et al. (2011), fitted again."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from calcobs.core.arrays import Floats
from calcobs.papers.girdzius.sections import proposed_law


class Fit(NamedTuple):
    constants: Floats
    r2: float


def r_squared(observed: Floats, fitted: Floats) -> float:
    return float(1 - ((observed - fitted) ** 2).mean() / observed.var())


def fit_law(w: Floats, s: Floats, g: Floats) -> Fit:
    """a and b of A = a + b*w, by least squares on the stresses of all sections together."""
    fit = least_squares(lambda x: (proposed_law(s, x[0] + x[1] * w[:, None]) - g).ravel(), [1, 0])
    return Fit(fit.x, r_squared(g.ravel(), g.ravel() + fit.fun))


def fit_each_law(s: Floats, g: Floats) -> Floats:
    """Each section's own A, by Gauss-Newton steps on all of them at once."""
    root = np.sqrt(s - 1)
    A: Floats = np.median((1 / g - 1) / root, axis=1)
    for _ in range(30):
        fitted = proposed_law(s, A[:, None])
        slope = -root * fitted**2
        A = A + (slope * (g - fitted)).sum(axis=1) / (slope**2).sum(axis=1)
    return A


def gamma_terms(w: Floats, depth: Floats, exponent: float = 0.4) -> Floats:
    """The four terms of eq. 13 without their factors; `depth` is d/h."""
    return np.column_stack([np.ones_like(w), depth, np.log(w / depth), depth * w**exponent])


def fit_gamma(w: Floats, depth: Floats, gamma: Floats, exponent: float = 0.4) -> Fit:
    factors = np.linalg.lstsq(terms := gamma_terms(w, depth, exponent), gamma)[0]
    return Fit(factors, r_squared(gamma, terms @ factors))


def best_exponent(w: Floats, depth: Floats, gamma: Floats) -> float:
    """To two decimals, with the four factors fitted anew for each."""
    return max((i / 100 for i in range(5, 151)), key=lambda e: fit_gamma(w, depth, gamma, e).r2)
