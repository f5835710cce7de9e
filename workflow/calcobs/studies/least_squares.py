"""The values within bounds that make a function's errors smallest, by SciPy's least squares."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from calcobs.core.arrays import Floats, Mask

# A distance or an effect below this share of another is none.
NEGLIGIBLE = 1e-3
# The error of a row that a trial value loses: so large that losing rows never pays.
_LOST = 100.0
# The relative step of a derivative: well above the error of the integration along a span.
_STEP = 1e-3
# The search ends at steps this small; smaller ones would only follow that error.
_LEAST_STEP = 1e-5

Values = dict[str, float]
# An error for each row, and NaN where a row has no result.
Errors = Callable[[Values], Floats]


def best_values(errors: Errors, bounds: Mapping[str, Sequence[float]], start: Values) -> Values:
    """The minimum over all rows, with nothing held out."""
    search = Search(errors, bounds, start)
    return search.named(search.minimum(np.ones(len(search.at(search.start)), bool)))


class Search:
    """Values are arrays in the order of `bounds`. `troubles` gathers what any search ran into."""

    def __init__(
        self, errors: Errors, bounds: Mapping[str, Sequence[float]], start: Values
    ) -> None:
        self.names = list(bounds)
        self.low, self.high = np.array(list(bounds.values()), float).T
        self.troubles: dict[str, None] = {}
        # Every search of some of the rows begins with the same values.
        self._at = lru_cache(64)(lambda values: errors(dict(zip(bounds, values, strict=True))))
        self.start = np.clip([start[name] for name in bounds], self.low, self.high)
        if not np.isfinite(self.at(self.start)).any():
            self.start = (self.low + self.high) / 2
        width = self.high - self.low
        self._scale = np.where(self.start == 0, width, np.minimum(np.abs(self.start), width))

    def named(self, values: Floats) -> Values:
        return dict(zip(self.names, values.tolist(), strict=True))

    def at(self, values: Floats) -> Floats:
        return self._at(tuple(values.tolist()))

    def slopes(self, values: Floats) -> Floats:
        """A column for each value: how the errors change as it moves by its starting size."""
        step = np.minimum(
            _STEP * np.maximum(np.abs(values), self._scale), (self.high - self.low) / 2
        )
        step = np.where(values + step > self.high, -step, step)
        changes = [self.at(values + moved) - self.at(values) for moved in np.diag(step)]
        return np.asarray(np.nan_to_num(np.column_stack(changes) * self._scale / step))

    def minimum(self, rows: Mask) -> Floats:
        """Always from `start`: a search from the values fitted on all rows would know them all."""
        values, used = self.start, np.zeros(len(rows), bool)
        # The values that were found may give a result on rows that had none.
        while (usable := used | (rows & np.isfinite(self.at(values)))).sum() > used.sum():
            values, used = self._descend(values, usable), usable
        return values

    def _descend(self, start: Floats, rows: Mask) -> Floats:
        from scipy.optimize import least_squares

        # SciPy's first step is as long as its starting point, so that point is 1 here.
        def values_at(z: Floats) -> Floats:
            return np.asarray(np.clip(start + (z - 1) * self._scale, self.low, self.high))

        def errors(z: Floats) -> Floats:
            if np.isnan(found := self.at(values_at(z))[rows]).any():
                self.troubles["the search avoided values at which some rows have no result"] = None
            return np.nan_to_num(found, nan=_LOST)

        def slopes(z: Floats) -> Floats:
            return self.slopes(values_at(z))[rows]

        bounds = [1 + (end - start) / self._scale for end in (self.low, self.high)]
        with np.errstate(all="ignore"):
            found = least_squares(errors, np.ones(len(start)), slopes, bounds, xtol=_LEAST_STEP)
        if not found.success:
            self.troubles["the search did not converge"] = None
        # Rounded, so that the value as it is printed gives the same results.
        values = np.clip([float(f"{x:.8g}") for x in values_at(found.x)], self.low, self.high)
        for end in self.low, self.high:  # the search stays just inside its bounds
            size = np.where(end == 0, self._scale, np.minimum(np.abs(end), self._scale))
            values = np.where(np.abs(values - end) < NEGLIGIBLE * size, end, values)
        return values
