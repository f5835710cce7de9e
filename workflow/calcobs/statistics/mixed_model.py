"""Random intercepts of nested groups, fitted by restricted maximum likelihood (REML).

Nested groups give the likelihood in closed form from the specimens' means, and SciPy minimises it.
The tests compare the result with statsmodels' MixedLM, which agrees, but takes up to minutes and
warns of convergence on about half of the real studies.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index

# Each unknown is ln(1 + 100 r), where r is a group's variance over the residual variance. That
# scale reaches zero, and is logarithmic for the huge r of readings that hardly scatter.
_BOUNDS = (0.0, 40.0)


class _Specimens(NamedTuple):
    """All that the likelihood needs of the data."""

    n_readings: Floats
    mean: Floats
    programme: Index  # numbered from zero, without gaps
    squares_within: float  # of all readings about their specimen's mean


class _Estimate(NamedTuple):
    """The best intercept and variances for given ratios of the variances."""

    deviance: float  # -2 ln(restricted likelihood), apart from a constant
    intercept: float
    variances: Floats


def fit_nested(y: Floats, programme: Index, specimen: Index | None) -> tuple[float, Floats]:
    """The intercept, and the variances of programme, specimen and residual.

    If `specimen` is None, the model has no such part, and there are two variances.
    """
    from scipy.optimize import minimize

    specimens = _summarised(y, programme, np.arange(len(y)) if specimen is None else specimen)
    # The likelihood is flat where a part is small beside another, so the parts begin as equals.
    if specimen is None:
        ratios = np.ones(1)
    else:
        residual_variance = specimens.squares_within / (len(y) - len(specimens.mean))
        ratios = np.full(2, specimens.mean.var() / 2 / residual_variance)
    found = minimize(
        lambda unknowns: _estimate(specimens, unknowns).deviance,
        np.log1p(100 * ratios).clip(*_BOUNDS),
        method="L-BFGS-B",
        jac="3-point",
        bounds=[_BOUNDS] * len(ratios),
        options={"ftol": 1e-14, "gtol": 1e-7},
    )
    best = _estimate(specimens, found.x)
    return best.intercept, best.variances


def _summarised(y: Floats, programme: Index, specimen: Index) -> _Specimens:
    _, first, index, counts = np.unique(
        specimen, return_index=True, return_inverse=True, return_counts=True
    )
    mean = np.bincount(index, y) / counts
    programme_of_specimen = np.unique(programme[first], return_inverse=True)[1]
    squares_within = float(np.sum((y - mean[index]) ** 2))
    return _Specimens(counts.astype(float), mean, programme_of_specimen, squares_within)


def _estimate(specimens: _Specimens, unknowns: Floats) -> _Estimate:
    """Pool the specimens into programmes, and those into one mean, each by its precision."""
    ratios = np.expm1(unknowns) / 100
    programme_ratio, specimen_ratio = ratios[0], ratios[1] if len(ratios) == 2 else 0.0
    programme = specimens.programme

    specimen_weight = 1 / (specimen_ratio + 1 / specimens.n_readings)
    pooled_weight = np.bincount(programme, specimen_weight)
    programme_mean = np.bincount(programme, specimen_weight * specimens.mean) / pooled_weight
    programme_weight = 1 / (programme_ratio + 1 / pooled_weight)
    intercept = programme_weight @ programme_mean / programme_weight.sum()

    squares = (
        specimens.squares_within
        + specimen_weight @ (specimens.mean - programme_mean[programme]) ** 2
        + programme_weight @ (programme_mean - intercept) ** 2
    )
    log_determinant = (
        np.log(pooled_weight / programme_weight).sum()
        - np.log(specimen_weight).sum()
        + np.log(programme_weight.sum())
    )
    degrees_of_freedom = specimens.n_readings.sum() - 1
    deviance = degrees_of_freedom * np.log(squares) + log_determinant
    variances = squares / degrees_of_freedom * np.append(ratios, 1.0)
    return _Estimate(float(deviance), float(intercept), variances)
