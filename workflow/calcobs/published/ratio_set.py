"""Our side of a printed figure: a set of ratios, its statistics, and their tolerances."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.published.verdicts import agrees
from calcobs.studies.paper_keys import COUNTS
from calcobs.tables.digits import half_of_last_digit

# The statistics that change if a deviation is that of a population.
OF_SCATTER = ("sd", "cov", "cov_pct", "sd_min", "sd_max")


class Computed(NamedTuple):
    """A statistic, and how far the rounding of the printed inputs can have moved it."""

    value: float
    rounding: float = 0.0


@dataclass(frozen=True)
class RatioSet:
    """The ratios of one method in one band and level. Each array has an entry for each ratio.

    Attributes:
        rounding: A column for each printed input, with the relative change of the ratio that the
            rounding of that input allows.
        specimen, programme: Numbers that tell them apart.
        mark: The specimen as a note names it.
        level: Its name, or "" in a study without levels.
        printed: The ratio that the paper prints for this row, or NaN.
        differs: Whether that printed ratio differs from ours.
        printed_rounding: Half of its last digit, as a share of it.
        ddof: 1 for the deviation of a sample, and 0 for that of a population.
    """

    ratio: Floats
    rounding: Floats
    specimen: NDArray[Any]
    programme: NDArray[Any]
    mark: NDArray[Any]
    level: NDArray[Any]
    printed: Floats
    differs: Mask
    printed_rounding: Floats
    ddof: int = 1

    def only(self, kept: Mask) -> Self:
        arrays = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        cut: dict[str, Any] = {name: array[kept] for name, array in arrays.items()}
        return replace(self, **cut)

    def as_printed(self, rows: Mask) -> Self:
        """With the printed ratios in these rows. A paper may have used them before rounding."""
        of_inputs = np.where(rows[:, None], 0, self.rounding)
        rounding = np.column_stack([of_inputs, np.where(rows, self.printed_rounding, 0)])
        return replace(self, ratio=np.where(rows, self.printed, self.ratio), rounding=rounding)

    def statistic(self, name: str) -> Computed:
        """One of the statistics of `PublishedFigures`. It is NaN if there are too few ratios."""
        if not len(self.ratio):
            return Computed(np.nan)
        if name in COUNTS:
            return Computed(self._count(name))
        of_a_level, _, end = name.partition("_")
        if end in ("min", "max"):
            levels = (self.only(self.level == level) for level in set(self.level))
            found = [level.statistic(of_a_level) for level in levels]
            found = [each for each in found if not np.isnan(each.value)]
            return (min if end == "min" else max)(found, default=Computed(np.nan))
        value, slopes = _value_and_slopes(name, self.ratio, self.ddof)
        shifts = np.abs(slopes * self.ratio)[:, None] * self.rounding
        # Many rounding errors do not all fall one way. Each is uniform, so three deviations of
        # their sum are √3 times the root of the sum of their squared limits.
        return Computed(value, float(min(shifts.sum(), np.sqrt(3 * np.square(shifts).sum()))))

    def gives(self, name: str, printed: Decimal) -> bool:
        """Whether the statistic agrees with that printed number."""
        ours = self.statistic(name)
        return agrees(float(printed), tolerance_of(name, printed, ours), ours.value)

    def _count(self, name: str) -> int:
        if name == "n":
            return len(self.ratio)
        if name == "n_levels":
            return len(set(self.level) - {""})
        return len(set(self.specimen if name == "n_specimens" else self.programme))


def tolerance_of(name: str, printed: Decimal, ours: Computed) -> float:
    """Half of the last printed digit, and the effect of rounded inputs. A count is exact."""
    return 0.0 if name in COUNTS else float(half_of_last_digit(printed)) + ours.rounding


def _value_and_slopes(name: str, ratio: Floats, ddof: int) -> tuple[float, Floats]:
    """A statistic of the ratios, and its derivative by each of them."""
    n, mean = len(ratio), float(ratio.mean())
    if name == "mean":
        return mean, np.full(n, 1 / n)
    if name in ("min", "max", "median"):
        order, slopes = np.argsort(ratio), np.zeros(n)
        places = {"min": [0], "max": [n - 1], "median": sorted({(n - 1) // 2, n // 2})}[name]
        slopes[order[places]] = 1 / len(places)
        return float(slopes @ ratio), slopes
    if n < 2 or (name != "sd" and mean <= 0):
        return np.nan, np.zeros(n)
    sd = float(ratio.std(ddof=ddof))
    slopes = (ratio - mean) / ((n - ddof) * sd) if sd else np.zeros(n)
    if name == "sd":
        return sd, slopes
    scale = 100 if name == "cov_pct" else 1
    return scale * sd / mean, scale * (slopes / mean - sd / (n * mean**2))
