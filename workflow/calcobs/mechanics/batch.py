"""Solving many rows at once. A batch is a NamedTuple whose arrays have one entry a row."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np

from calcobs.core.arrays import Floats, Index

Batch = TypeVar("Batch")

_MAX_STEPS = 100


def take(batch: Batch, rows: Index) -> Batch:
    """The given rows of every array in a batch, however nested. Anything else is shared."""
    if isinstance(batch, tuple):
        return tuple.__new__(type(batch), [take(part, rows) for part in batch])
    if isinstance(batch, np.ndarray) and batch.ndim:
        return cast(Batch, batch.take(rows, -1))
    return batch


def blocks(size: int, most: int) -> list[slice]:
    """`size` rows in equal parts of at most `most`. Small arrays stay in the processor's cache."""
    count = -(-size // most)
    return [slice(size * i // count, size * (i + 1) // count) for i in range(count)]


def arrays_of(batch: Any) -> list[Floats]:
    if isinstance(batch, np.ndarray):
        return list(np.atleast_2d(batch)) if batch.ndim else []
    if isinstance(batch, tuple):
        return [array for part in batch for array in arrays_of(part)]
    return []


def distinct_rows(columns: Sequence[Floats] | Floats) -> tuple[Index, Index]:
    """One row of each distinct combination, and for every row its position among those."""
    # Equal rows usually lie together, as the loads of one section do, so sort the runs alone.
    starts = np.arange(len(columns[0])) == 0
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    heads = np.flatnonzero(starts)
    table = np.column_stack([column[heads] for column in columns]).astype(float, order="C")
    records = table.view(f"V{table.itemsize * len(columns)}")
    _, first, position = np.unique(records.ravel(), return_index=True, return_inverse=True)
    return heads[first], position[np.cumsum(starts) - 1]


def newton(
    evaluate: Callable[[Index, Floats], tuple[Floats, Floats]],
    guess: Floats,
    low: Floats,
    high: Floats,
    tolerance: Floats,
    narrowest: float = 1e-6,
) -> Floats:
    """Where a function rises through zero between `low` and `high`: Newton, held by bisection.

    `evaluate(rows, x)` gives the value and slope for the rows still open. A row is closed by its
    own step alone, so its answer does not depend on what else is in the batch. A row that does
    not converge gets NaN. A bracket counts as closed at `narrowest` times the tolerance.
    """
    root = np.empty(len(guess))
    if not len(guess):
        return root
    rows = np.arange(len(guess))
    x = np.minimum(np.maximum(guess, low), high)
    last_step = high - low
    for count in range(_MAX_STEPS):
        value, slope = evaluate(rows, x)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = value / slope
        size = np.abs(step)
        settled = size <= tolerance
        # A bracket can close on a kink, where the slope never yields a small step.
        is_open = ~settled & (high - low > narrowest * tolerance) & ~np.isnan(value)
        keep = is_open.nonzero()[0]
        if len(keep) < len(rows):
            # Open rows are written too, which is quicker than picking, and overwritten later.
            root[rows] = x - np.where(settled, step, 0 * value)
            if not len(keep):
                return root
            rows, x, value, step, size = rows[keep], x[keep], value[keep], step[keep], size[keep]
            low, high, tolerance = low[keep], high[keep], tolerance[keep]
            last_step = last_step[keep]
        below = value < 0
        low, high = np.where(below, x, low), np.where(below, high, x)
        x = x - step
        useful = (x > low) & (x < high)
        if count > 5:  # by now Newton should be closing in, not cycling
            useful &= size < 0.5 * last_step
        x = np.where(useful, x, 0.5 * (low + high))
        last_step = size
    root[rows] = np.nan
    return root
