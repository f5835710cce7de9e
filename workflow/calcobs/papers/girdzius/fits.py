"""The two regressions of Girdžius et al. (2011), fitted again."""

from typing import NamedTuple

import numpy as np
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.regression.linear_model import OLS

from calcobs.core.arrays import Floats
from calcobs.papers.girdzius.sections import proposed_law


class Fit(NamedTuple):
    constants: Floats
    r2: float


def r_squared(observed: Floats, fitted: Floats) -> float:
    return float(1 - ((observed - fitted) ** 2).mean() / observed.var())


def fit_law(w: Floats, s: Floats, g: Floats) -> Fit:
    """a and b of A = a + b*w, by least squares on the stresses of all sections together.

    Eq. 6 is 1/g = 1 + (a + b*w)*sqrt(s - 1): a Gaussian model with an inverse link and an offset.
    """
    root = np.sqrt(s - 1)
    terms = np.column_stack([root.ravel(), (w[:, None] * root).ravel()])
    family = families.Gaussian(families.links.InversePower())
    fit = GLM(g.ravel(), terms, family, offset=np.ones(g.size)).fit()
    return Fit(fit.params, r_squared(g.ravel(), fit.fittedvalues))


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
    fit = OLS(gamma, gamma_terms(w, depth, exponent)).fit()
    return Fit(fit.params, float(fit.rsquared))


def best_exponent(w: Floats, depth: Floats, gamma: Floats) -> float:
    """To two decimals, with the four factors fitted anew for each."""
    return max((i / 100 for i in range(5, 151)), key=lambda e: fit_gamma(w, depth, gamma, e).r2)
