"""A smooth moment-curvature diagram through scattered readings, and others that fit as well.

log M is a penalised cubic spline of log k. The weight of the penalty and the scatter are both
uncertain, so the draws range over them too (the Bayesian reading of a smoothing spline). That makes
their spread allow for what smoothing may have erased, which resampling about one fit would not.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats

FEWEST_POINTS = 6
_SEGMENTS = 24
_ORDER = 3  # of the penalised differences: a parabola costs nothing
_PENALTIES = np.logspace(-7, 6, 53)
# A flat diagram hides scatter in curvature, but its loads scatter too.
_LEAST_SLOPE = 0.3


class Smoothed(NamedTuple):
    """`noise` is the relative scatter of a curvature, and `scatter` what that means for each M."""

    M: Floats
    draws: Floats
    noise: float
    scatter: Floats


def smooth(
    k: Floats, M: Floats, count: int, random: np.random.Generator, noise: float | None = None
) -> Smoothed:
    """For positive M at rising positive k. Without `noise`, the scatter is that of the readings."""
    from scipy.interpolate import BSpline

    x, y = np.log(k), np.log(M)
    knots = np.arange(-3.0, _SEGMENTS + 4)
    place = (x - x[0]) / (x[-1] - x[0]) * _SEGMENTS
    basis = BSpline.design_matrix(place, knots, 3).toarray()
    pilot = _Posterior(basis, y, np.ones_like(y), None).mean
    slope = BSpline(knots, pilot, 3)(place, nu=1) * _SEGMENTS / (x[-1] - x[0])
    slope = np.clip(slope, _LEAST_SLOPE, 1.0)

    posterior = _Posterior(basis, y, slope, noise)
    draws = np.exp(posterior.draw(count, random) @ basis.T)
    return Smoothed(np.exp(basis @ posterior.mean), draws, posterior.noise, posterior.noise * slope)


class _Posterior:
    """Of the spline's coefficients, when y[i] has the deviation noise*scale[i]."""

    def __init__(self, basis: Floats, y: Floats, scale: Floats, noise: float | None) -> None:
        B, z = basis / scale[:, None], y / scale
        D = np.diff(np.eye(B.shape[1]), _ORDER, axis=0)
        precision = B.T @ B + _PENALTIES[:, None, None] * (D.T @ D)
        self._roots = np.linalg.cholesky(precision)
        self._fits = np.linalg.solve(precision, B.T @ z)
        roughness = ((self._fits @ D.T) ** 2).sum(axis=1)
        misfit = ((z - self._fits @ B.T) ** 2).sum(axis=1) + _PENALTIES * roughness
        self._misfit, self._freedom = np.maximum(misfit, 1e-20), len(y) - _ORDER

        evidence = len(D) / 2 * np.log(_PENALTIES)
        evidence -= np.log(np.diagonal(self._roots, axis1=1, axis2=2)).sum(axis=1)
        if noise is None:
            evidence -= self._freedom / 2 * np.log(self._misfit)
        else:
            evidence -= self._misfit / (2 * noise**2)
        weights = np.exp(evidence - evidence.max())
        self._weights, self._known = weights / weights.sum(), noise is not None
        self.mean: Floats = self._weights @ self._fits
        self.noise = noise or float(np.sqrt(self._weights @ self._misfit / self._freedom))

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        which = random.choice(len(_PENALTIES), count, p=self._weights)
        sd = np.full(count, self.noise)
        if not self._known:
            sd = np.sqrt(self._misfit[which] / random.chisquare(self._freedom, count))
        normal = random.standard_normal((count, len(self.mean), 1))
        spread = np.linalg.solve(self._roots[which].transpose(0, 2, 1), normal)[..., 0]
        return self._fits[which] + sd[:, None] * spread
