"""The values within bounds that make a function's errors smallest, by SciPy's least squares.

Bounds say nothing of a coefficient's size: one of 1e-7 may be sought between -1 and 1. So every
step is measured by its effect on the errors, and the bounds only limit where the search may go.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from calcobs.core.arrays import Floats, Mask

# A distance or an effect below this share of another is none.
NEGLIGIBLE = 1e-3
# The error of a row that a trial value loses. It exceeds the logarithm of any float, so losing
# rows never pays.
_LOST = 1e3
# The step of a derivative, as a share of the value's scale. It should change the errors by an
# amount within _EFFECT, which is well above the error of the integration along a span.
_STEP = 1e-3
_EFFECT = (1e-4, 1e-2)
# A descent ends at steps this small; smaller ones would only follow that error.
_LEAST_STEP = 1e-5
# The first descent has rough slopes and only has to come near, so it ends at this step or gain.
_ROUGH_STEP, _ROUGH_GAIN = 1e-2, 1e-4
# No further descent follows one that gains less than this share of the cost, or that moves less
# than this share of the scales, which would then be measured the same again.
_LEAST_GAIN, _LEAST_MOVE = 1e-6, 1e-2
# One descent goes at most this many scales far, and the next measures the scales anew.
_REACH = 100.0
_MOST_DESCENTS = 40
_POWERS_OF_TEN = 10.0 ** np.arange(-18, 19)
# Trial values are rounded, so that a value as it is printed gives the same results.
_DIGITS = 8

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
        # Every search of some of the rows begins with the same trials.
        self._at = lru_cache(512)(lambda values: errors(dict(zip(bounds, values, strict=True))))
        self.start = self._start_with_results(self.allowed([start[name] for name in bounds]))

    def named(self, values: Floats) -> Values:
        return dict(zip(self.names, values.tolist(), strict=True))

    def at(self, values: Floats) -> Floats:
        with np.errstate(all="ignore"):  # a trial value may be far from any sensible one
            return self._at(tuple(values.tolist()))

    def allowed(self, values: Sequence[float] | Floats) -> Floats:
        """The values rounded, and within the bounds."""
        rounded = [float(f"{value:.{_DIGITS}g}") for value in values]
        return np.asarray(np.clip(rounded, self.low, self.high))

    def along(self, values: Floats, i: int) -> list[Floats]:
        """The values with the i-th at zero, at each power of ten, and at each of its bounds."""
        rungs = np.clip([0, *_POWERS_OF_TEN, *-_POWERS_OF_TEN], self.low[i], self.high[i])
        is_moved = np.arange(len(values)) == i
        return [self.allowed(np.where(is_moved, rung, values)) for rung in dict.fromkeys(rungs)]

    def scan(self, start: Floats) -> list[Floats]:
        """Trials of every size along each value, with the others at the start, at 1 or at 0."""
        size = len(start)
        centres = [start, self.allowed(np.ones(size)), self.allowed(np.zeros(size))]
        return [trial for each in centres for i in range(size) for trial in self.along(each, i)]

    def slopes(self, values: Floats, rows: Mask) -> Floats:
        """A column for each value: how the rows' errors change as it moves by its scale."""
        trials = _Trials(self, rows)
        return trials.slopes(values, trials.scales(values))

    def minimum(self, rows: Mask) -> Floats:
        """Always from `start`: a search from the values fitted on all rows would know them all."""
        values, used = self.start, np.zeros(len(rows), bool)
        # The values that were found may give a result on rows that had none.
        while (usable := used | (rows & np.isfinite(self.at(values)))).sum() > used.sum():
            values, used = _Trials(self, usable).minimum(values), usable
        return values

    def _start_with_results(self, start: Floats) -> Floats:
        """The start, or if no row has a result there, the trial at which the most rows have one."""

        def count(values: Floats) -> int:
            return int(np.isfinite(self.at(values)).sum())

        if count(start):
            return start
        return max([*self.scan(start), self.allowed(self.low / 2 + self.high / 2)], key=count)


class _Trials:
    """The search on one set of rows. It remembers the best values that it has tried."""

    def __init__(self, search: Search, rows: Mask) -> None:
        self._search, self._rows = search, rows
        self._best, self._least = search.start, np.inf

    def minimum(self, start: Floats) -> Floats:
        """Descend from the start or the best trial of a scan, or both if a ridge parts them."""
        for trial in start, *self._search.scan(start):
            self._errors(trial)
        for i in range(len(start)):  # each value's best size depends on the others
            for trial in self._search.along(self._best, i):
                self._errors(trial)
        # A start that is nearly as good comes first, as a descent from a bound is slow.
        is_far_better = self._least < _cost(self._errors(start)) / 2
        first, second = (self._best, start) if is_far_better else (start, self._best)
        ends = [_Trials(self._search, self._rows)._descend(first)]
        is_beaten = self._least < ends[0][1]
        if (first != second).any() and (is_beaten or self._has_ridge(second, ends[0][0])):
            ends.append(_Trials(self._search, self._rows)._descend(second))
        ends.append((self._best, self._least, ""))
        values, cost, trouble = min(ends, key=lambda end: end[1])
        for is_restored in np.eye(len(start), dtype=bool):  # a value with no effect keeps its start
            restored = np.where(is_restored, start, values)
            if (own := _cost(self._errors(restored))) <= cost:
                values, cost = restored, own
        if trouble:
            self._search.troubles[trouble] = None
        return values

    def scales(self, values: Floats) -> Floats:
        """For each value, the size of a change that alters the errors by about one."""
        return np.array([self._scale(values, i) for i in range(len(values))])

    def slopes(self, values: Floats, scales: Floats, *, rough: bool = False) -> Floats:
        """Central differences, or one-sided ones at a bound and where a row loses its result.

        `rough` slopes are always one-sided, which takes half the time.
        """
        columns, here = [], self._errors(values)
        for i, scale in enumerate(scales):
            sides = self._neighbours(values, i, scale)
            if rough and sides[0][i] != values[i] and np.isfinite(self._errors(sides[0])).all():
                sides = sides[:1]
            with np.errstate(all="ignore"):
                each = np.array([(self._errors(s) - here) / (s[i] - values[i]) for s in sides])
            known = np.isfinite(each)
            columns.append(scale * each.sum(axis=0, where=known) / known.sum(axis=0).clip(1))
        return np.column_stack(columns)

    def _has_ridge(self, start: Floats, end: Floats) -> bool:
        """Whether the cost rises anywhere on the straight way from the start to the end."""
        way = map(self._search.allowed, np.linspace(start, end, 6))
        return bool((np.diff([_cost(self._errors(values)) for values in way]) > 0).any())

    def _errors(self, values: Floats) -> Floats:
        errors = self._search.at(values)[self._rows]
        if (cost := _cost(errors)) < self._least:
            self._best, self._least = values, cost
        return errors

    def _neighbours(self, values: Floats, i: int, scale: float) -> list[Floats]:
        step = _STEP * scale * (np.arange(len(values)) == i)
        return [self._search.allowed(values + step), self._search.allowed(values - step)]

    def _scale(self, values: Floats, i: int) -> float:
        """The value's own size, changed by powers of ten until a step has a measurable effect."""
        here = self._errors(values)

        def effect(scale: float) -> float:
            sides = [side for side in self._neighbours(values, i, scale) if side[i] != values[i]]
            changes = np.abs([self._errors(side) - here for side in sides])
            if np.isfinite(changes).any():
                return float(np.nanmax(changes))
            return np.inf if sides else 0.0

        width = self._search.high[i] - self._search.low[i]
        scale = own = min(abs(values[i]) or 1.0, width)
        for _ in _POWERS_OF_TEN:
            if effect(scale) >= _EFFECT[0] or scale >= width:
                break
            scale = min(10 * scale, width)
        if effect(scale) == 0:
            return float(own)
        for _ in _POWERS_OF_TEN:
            if effect(scale) <= _EFFECT[1] or effect(scale / 10) == 0:
                break
            scale /= 10
        return float(scale)

    def _descend(self, start: Floats) -> tuple[Floats, float, str]:
        """The best values, their cost, and what the descent ran into, if anything."""
        self._errors(start)
        for count in range(_MOST_DESCENTS):
            values, cost = self._best, self._least
            scales = self.scales(values)
            self._least_squares(values, scales, rough=count == 0)
            has_moved = (np.abs(self._best - values) > _LEAST_MOVE * scales).any()
            if count and (not has_moved or self._least > cost * (1 - _LEAST_GAIN)):
                break
        else:
            return self._best, self._least, "the search did not converge"
        sides = [s for i, scale in enumerate(scales) for s in self._neighbours(values, i, scale)]
        is_hemmed_in = any(np.isnan(self._errors(side)).any() for side in sides)
        trouble = "the search avoided values at which some rows have no result"
        return self._best, self._least, trouble if is_hemmed_in else ""

    def _least_squares(self, start: Floats, scales: Floats, *, rough: bool) -> None:
        from scipy.optimize import least_squares

        search = self._search

        # SciPy's first step is as long as its starting point, so that point is 1 here.
        def values_at(z: Floats) -> Floats:
            return search.allowed(start + (z - 1) * scales)

        def errors(z: Floats) -> Floats:
            return np.nan_to_num(self._errors(values_at(z)), nan=_LOST)

        def slopes(z: Floats) -> Floats:
            return self.slopes(values_at(z), scales, rough=rough)

        with np.errstate(all="ignore"):
            ends = (search.low, search.high)
            bounds = [1 + np.clip((end - start) / scales, -_REACH, _REACH) for end in ends]
            limits = {"xtol": _ROUGH_STEP, "ftol": _ROUGH_GAIN} if rough else {"xtol": _LEAST_STEP}
            least_squares(errors, np.ones(len(start)), slopes, bounds, **limits)


def _cost(errors: Floats) -> float:
    return float(np.sum(np.nan_to_num(errors, nan=_LOST) ** 2))
