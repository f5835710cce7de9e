"""From a recorded or digitised curve to its first loading.

A study keeps the readings whose load exceeds every earlier one. Of a noisy record those are the
crests of the noise, and the specimen would look stiffer than it is; so the noise goes first.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from calcobs.core.arrays import Floats, Index, Mask

# A curve of more readings is a logger's. As many steps of load are kept of it.
DENSE = 200
# Averaging goes on until the noise is this share of the signal,
QUIET = 2e-4
# but never spans more than this share of the rising branch, or it would round off the cracking.
WIDEST = 0.02


class Curve(NamedTuple):
    load: Floats
    x: Floats


def rising(load: Floats) -> Mask:
    """The readings whose load exceeds every earlier one, which are those that a study uses."""
    return load > np.append(-np.inf, np.fmax.accumulate(load))[:-1]


def noise(values: Floats) -> float:
    """Its standard deviation, from second differences, which a smooth curve hardly has."""
    if len(values) < 3:
        return 0.0
    bends = np.abs(np.diff(values, 2))
    # Not the median: a coarse converter repeats its last value most of the time.
    return float(np.sqrt(np.mean(bends[bends <= np.quantile(bends, 0.99)] ** 2) / 6))


def direction(values: Floats) -> int:
    """-1 for a channel that counts downwards."""
    values = values[~np.isnan(values)]
    if not len(values):
        return 1
    if len(values) <= DENSE:
        return -1 if -values.min() > values.max() else 1
    # From where it starts, since a gauge need not start at zero; and past any spike.
    low, high = np.quantile(values, (0.02, 0.98))
    start = np.median(values[:9])
    return -1 if start - low > high - start else 1


def without_flips(values: Floats) -> tuple[Floats, int]:
    """Undoes each leap from a value to its negative, and counts them."""
    before, after, scatter = values[:-1], values[1:], noise(np.abs(values))
    size = np.minimum(np.abs(before), np.abs(after))
    clear = size > max(5 * scatter, 0.01 * np.quantile(np.abs(values), 0.98))
    flips = (before * after < 0) & clear & (np.abs(before + after) < 8 * scatter + 0.05 * size)
    return values * np.append(1, np.cumprod(np.where(flips, -1, 1))), int(flips.sum())


def first_loading(curve: Curve) -> tuple[Curve, int]:
    """Some hundred readings of a dense record, and how many were averaged for each."""
    load, x = map(_without_spikes, curve)
    peak = np.quantile(load, 0.999)
    start, half, end = (int(np.argmax(load >= share * peak)) for share in (0.1, 0.5, 0.8))
    # The deformation in service is what matters, and may be a small part of the last.
    reach = np.median(x[max(half - 10, 0) : half + 10]) - np.median(x[:9])
    needed = max(noise(load) / (abs(peak) + 1e-12), noise(x) / (abs(reach) + 1e-12)) / QUIET
    window = max(1, int(min(needed**2, WIDEST * (end - start))))
    load, x = _averaged(load, window), _averaged(x, window)
    kept = np.flatnonzero(rising(load))
    kept = kept[np.union1d(_steps(load[kept]), _steps(np.maximum.accumulate(x[kept])))]
    return Curve(load[kept], x[kept]), window


def without_lone_values(values: Floats) -> Floats:
    """A median of five leaves a rising run as it is, and takes out a wild reading or two."""
    windows = sliding_window_view(np.pad(values, 2, "reflect"), 5)
    return np.asarray(np.median(windows, axis=1))


def _without_spikes(values: Floats) -> Floats:
    middle = without_lone_values(values)
    wild = np.abs(values - middle) > max(6 * noise(values), 0.02 * np.ptp(middle))
    return np.where(wild, middle, values)


def _averaged(values: Floats, window: int) -> Floats:
    sums = np.cumsum(np.append(0, values))
    return values if window == 1 else (sums[window:] - sums[:-window]) / window


def _steps(values: Floats) -> Index:
    """Where a rising series first reaches each of DENSE even steps."""
    return np.searchsorted(values, np.linspace(values[0], values[-1], DENSE + 1))


def in_plot_order(curve: Curve) -> Curve | None:
    """Points that were clicked in any order, from left to right; None if they need no sorting.

    Sorting would mix an unloading loop into the curve, so a curve with one stays as it is.
    """
    order = np.lexsort(curve)
    load = curve.load[order]
    before_peak = load[: load.argmax() + 1]
    loops = (np.maximum.accumulate(before_peak) - before_peak).max() > 0.1 * load.max()
    if loops or rising(load).sum() <= rising(curve.load).sum():
        return None
    return Curve(load, curve.x[order])
