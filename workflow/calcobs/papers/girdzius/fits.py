"""The two regressions of Girdžius et al. (2011), fitted again through the methods' own options."""

from collections.abc import Callable, Mapping
from functools import partial
from inspect import signature
from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats, Mask
from calcobs.methods.curvature.girdzius import girdzius_bilinear, girdzius_law
from calcobs.papers.girdzius.sections import Derived, proposed_law
from calcobs.studies.least_squares import best_values

# Each option's bounds, which are far from any result. A search starts from the published values.
_LAW = {"A_constant": (0.1, 3.0), "A_slope": (0.0, 1.0)}
FACTORS = ("gamma_constant", "gamma_depth", "gamma_log", "gamma_power")
_GAMMA = dict.fromkeys(FACTORS, (-5.0, 5.0))
_EXPONENT = {"exponent": (0.05, 1.5)}


class Fit(NamedTuple):
    """`r2_published` is that of the methods' defaults, on the same points."""

    values: Mapping[str, float]
    r2: float
    r2_published: float


def fit_law(sections: pd.DataFrame, laws: Derived, kept: Mask) -> Fit:
    """Eq. 7, by least squares on the kept stresses of all sections together."""
    c = cases_of(sections)

    def stresses(**options: float) -> Floats:
        return girdzius_law(c, c.fct / c.Ec, **options).at(laws.s.T)[0].T[kept]

    return _fit(girdzius_law, stresses, laws.g[kept], _LAW)


def fit_each_law(s: Floats, g: Floats, kept: Mask) -> Floats:
    """Each section's own A, by Gauss-Newton steps on all of them at once."""
    root, A = np.sqrt(s - 1), np.ones(len(s))
    for _ in range(20):
        fitted = proposed_law(s, A[:, None])
        slope = -root * fitted**2 * kept
        A = np.maximum(A + (slope * (g - fitted)).sum(axis=1) / (slope**2).sum(axis=1), A / 2)
    return A


def gamma_of(sections: pd.DataFrame, times: "float | pd.Series[float]") -> Callable[..., Floats]:
    """Eq. 13 as a function of the method's options, with the paper's ρ read as `times` ours."""
    # Any moment above cracking shows the slope of eq. 12.
    c = cases_of(sections.assign(As_mm2=sections["As_mm2"] * times, M_kNm=1000.0))
    return lambda **options: (c.M - c.Mcr) / (girdzius_bilinear(c, **options) * c.Ec * c.I1 - c.Mcr)


def fit_gamma(gamma: Callable[..., Floats], eurocode: Floats, exponent: float | None) -> Fit:
    """Eq. 13, by least squares on γ. With no exponent given, that is fitted too."""
    if exponent is None:
        return _fit(girdzius_bilinear, gamma, eurocode, _GAMMA | _EXPONENT)
    return _fit(girdzius_bilinear, partial(gamma, exponent=exponent), eurocode, _GAMMA)


def _fit(
    method: Callable[..., object],
    model: Callable[..., Floats],
    observed: Floats,
    bounds: Mapping[str, tuple[float, float]],
) -> Fit:
    start = {name: signature(method).parameters[name].default for name in bounds}
    values = best_values(lambda trial: model(**trial) - observed, bounds, start)
    r2 = (1 - ((x - observed) ** 2).mean() / observed.var() for x in (model(**values), model()))
    return Fit(values, *map(float, r2))
