"""The ends and ticks of a figure's axes. Matplotlib's locators place the ticks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator
from numpy.typing import ArrayLike

from calcobs.core.arrays import Floats

_RATIO_LIMIT = 4.0
_RATIO_STEPS = (0.05, 0.1, 0.2, 0.25, 0.5, 1.0)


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
    """Linear, from 0 to 4 at most, and with a tick at 1 and on either side of it."""
    x = np.clip(_finite(values), 0, _RATIO_LIMIT)
    least, most = min(x.min(), 1), max(x.max(), 1)
    for step in _RATIO_STEPS:
        low, high = min(least, 1 - step), max(most, 1 + step)
        steps = range(-int((1 - low) / step + 1e-9), int((high - 1) / step + 1e-9) + 1)
        if len(steps) <= most_ticks:
            break
    pad = 0.04 * (high - low)
    return Scale(max(low - pad, 0), high + pad, [round(1 + i * step, 2) for i in steps])


def _finite(values: ArrayLike) -> Floats:
    x = np.asarray(values, dtype=float).ravel()
    return x[np.isfinite(x)] if np.isfinite(x).any() else np.ones(1)
