"""The ends and ticks of a figure's axes. Matplotlib's locators place the ticks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator
from numpy.typing import ArrayLike

from calcobs.core.arrays import Floats

_RATIO_LIMIT = 4.0
_RATIO_TICKS = (1, 0.5, 2, 0.25, 4, 1.5, 0.8, 1.2, 0.6, 3, 0.7, 0.3, 0.4, 0.9, 1.1)  # by preference


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: Sequence[float] = ()
    log: bool = False

    def share(self, values: ArrayLike) -> Floats:
        """How far along the axis each value lies, from 0 to 1 if it is on it."""
        x, low, high = np.atleast_1d(np.asarray(values, dtype=float)), self.low, self.high
        if self.log:
            x, low, high = np.log(np.maximum(x, 1e-300)), np.log(low), np.log(high)
        return np.asarray((x - low) / (high - low))


def linear_scale(
    values: ArrayLike, *, from_zero: bool = False, ticks: int = 4, whole: bool = False
) -> Scale:
    x = _finite(values)
    low, high = (min(0.0, x.min()) if from_zero else x.min()), x.max()
    pad = 0.06 * ((high - low) or abs(high) or 1.0)
    low, high = (low if from_zero and low == 0 else low - pad), high + pad
    marks = MaxNLocator(ticks, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    return Scale(low, high, [mark for mark in marks if low <= mark <= high])


def spread_scale(values: ArrayLike, *, from_zero: bool = False, ticks: int = 4) -> Scale:
    """Logarithmic if the values are positive and span more than a factor of 20."""
    x = _finite(values)
    if x.min() <= 0 or x.max() < 20 * x.min():
        return linear_scale(x, from_zero=from_zero, ticks=ticks)
    low, high = x.min() / 1.25, x.max() * 1.25
    marks = LogLocator(subs=(1,) if high > 100 * low else (1, 3), numticks=7).tick_values(low, high)
    return Scale(low, high, [mark for mark in marks if low <= mark <= high], log=True)


def ratio_scale(values: ArrayLike, most_ticks: int = 5) -> Scale:
    """Logarithmic, so that half and double lie equally far from 1; at most from 1/4 to 4."""
    x = np.clip(_finite(values), 1 / _RATIO_LIMIT, _RATIO_LIMIT)
    low, high = min(x.min(), 0.9) / 1.06, max(x.max(), 1.1) * 1.06
    apart = np.log(high / low) / (max(most_ticks, 4) + 0.5)
    marks: list[float] = []
    for mark in _RATIO_TICKS:
        if low <= mark <= high and all(abs(np.log(mark / other)) > apart for other in marks):
            marks.append(mark)
    return Scale(low, high, sorted(marks[:most_ticks]), log=True)


def _finite(values: ArrayLike) -> Floats:
    x = np.asarray(values, dtype=float).ravel()
    return x[np.isfinite(x)] if np.isfinite(x).any() else np.ones(1)
