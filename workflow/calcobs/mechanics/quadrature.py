"""Gauss points, and the adaptive integration of many functions at once."""

from collections.abc import Callable

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import blocks

_PANELS = 4
_MAX_HALVINGS = 30
_MAX_OPEN_PANELS = 64
_BLOCK = 12000  # points evaluated at once


def gauss(count: int) -> tuple[Floats, Floats]:
    """The points and weights for an integral from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def _in_blocks(function: Callable[[Index, Floats], Floats], rows: Index, x: Floats) -> Floats:
    y = np.empty(len(x))
    for block in blocks(len(x), _BLOCK):
        y[block] = function(rows[block], x[block])
    return y


def integrate(
    function: Callable[[Index, Floats], Floats], low: Floats, high: Floats, tolerance: float = 2e-5
) -> Floats:
    """The integral of function(rows, x) for each row, by Simpson's rule on halved panels.

    Curvature jumps at cracking, at a place that differs with the method, so panels are halved
    wherever they disagree with their halves by more than `tolerance` of the row's integral. A
    function that keeps disagreeing everywhere gets NaN, before its panels fill the memory.
    """
    size = len(low)
    x = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, 2 * _PANELS + 1)
    y = _in_blocks(function, np.repeat(np.arange(size), x.shape[1]), x.ravel()).reshape(x.shape)
    allowed = tolerance * np.abs(y).mean(axis=1) * (high - low)
    rows = np.repeat(np.arange(size), _PANELS)
    start, width = x[:, :-1:2].ravel(), ((high - low) / _PANELS)[rows]
    left, middle, right = y[:, :-1:2].ravel(), y[:, 1::2].ravel(), y[:, 2::2].ravel()

    total = np.zeros(size)
    for halving in range(_MAX_HALVINGS):
        quarters = np.concatenate([start + width / 4, start + 3 * width / 4])
        first, second = np.split(_in_blocks(function, np.tile(rows, 2), quarters), 2)
        coarse = width / 6 * (left + 4 * middle + right)
        fine = width / 12 * (left + 4 * first + 2 * middle + 4 * second + right)
        split = (np.abs(fine - coarse) > allowed[rows]) & (halving < _MAX_HALVINGS - 1)
        total += np.bincount(rows[~split], fine[~split], size)
        erratic = np.bincount(rows[split], minlength=size) > _MAX_OPEN_PANELS
        total[erratic] = np.nan
        split &= ~erratic[rows]
        if not split.any():
            break
        rows, width = np.tile(rows[split], 2), np.tile(width[split] / 2, 2)
        start = np.concatenate([start[split], start[split] + width[: split.sum()]])
        left, middle, right = (
            np.concatenate([a[split], b[split]])
            for a, b in ((left, middle), (first, second), (middle, right))
        )
    return total
