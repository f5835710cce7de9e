"""Which methods are rivals, which rows they are ranked on, and their errors on those rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics.conventions import MIN_COVERAGE, MIN_PROGRAMMES, ROUNDING
from calcobs.statistics.inference import divide, sum_of_others, sums_by_programme
from calcobs.statistics.sample import Sample


@dataclass(frozen=True)
class Errors:
    """The errors (`rms_log`) of several methods on the same rows."""

    sums: Floats  # of `squared_logs`, with a row for each programme
    n_specimens: Index  # of each programme
    original: Index  # for each method, the first method with the same results
    is_rival: Mask  # whether each method may be named the closest

    @cached_property
    def values(self) -> Floats:
        return rms_log(self.sums.sum(axis=0))[self.original]

    @cached_property
    def without_each(self) -> Floats:
        """The errors without each programme in turn, with a row for each programme."""
        return rms_log(sum_of_others(self.sums))[:, self.original]

    @property
    def can_be_tested(self) -> bool:
        return len(self.sums) >= MIN_PROGRAMMES

    @property
    def n_rivals(self) -> int:
        """Methods with identical results are one rival."""
        return len(set(self.original[self.is_rival]))

    @property
    def ranks(self) -> Index:
        """1 for the least error, among all the methods. Equal errors share a rank."""
        return np.asarray(1 + self._is_ahead.sum(axis=1))

    @property
    def places(self) -> Index:
        """1 for the least error, counting only the distinct rivals that are ahead."""
        _, distinct = np.unique(self.original[self.is_rival], return_index=True)
        return np.asarray(1 + self._is_ahead[:, self.is_rival][:, distinct].sum(axis=1))

    @property
    def closest(self) -> int | None:
        """The rival with the least error, or None if there is no rival."""
        first = np.flatnonzero(self.is_rival & (self.places == 1))
        return int(first[0]) if len(first) else None

    def without(self, programme: int) -> "Errors":
        """The errors without the programme in that row of `sums`."""
        kept = np.arange(len(self.sums)) != programme
        return replace(self, sums=self.sums[kept], n_specimens=self.n_specimens[kept])

    @property
    def _is_ahead(self) -> Mask:
        """[i, j] says whether method j has a smaller error than method i."""
        return self.values[None, :] < self.values[:, None] - ROUNDING


@dataclass(frozen=True)
class CommonRows:
    """The rows that one band is ranked on, and the methods that have a ratio on all of them."""

    columns: list[int]  # the sample's column of each method in `errors`
    points: Mask
    programmes: list[int]  # the sample's code of each programme in `errors`
    errors: Errors


def common_rows(sample: Sample, in_band: Mask) -> CommonRows | None:
    """Find the rivals of a band and the rows that they share; None if no ratio is positive.

    A rival lies within its stated range and covers nearly all the rows. How well it fits plays no
    part. Any other method takes no row from the rivals, and is ranked only if it has all of them.
    """
    usable = (sample.ratio > 0) & in_band[:, None]
    covered = usable.sum(axis=0)
    if not covered.any():
        return None
    candidates = ~is_outside_range(sample, in_band) & (2 * covered >= covered.max())
    # If no method can win, those outside their range still need rows to be shown on.
    points = _rows_shared_by(usable[:, candidates] if candidates.any() else usable)
    columns = np.flatnonzero(usable[points].all(axis=0)).tolist()
    return CommonRows(
        columns=columns,
        points=points,
        programmes=np.unique(sample.programme[points]).tolist(),
        errors=errors_on(sample, points, columns, candidates[columns]),
    )


def errors_on(sample: Sample, points: Mask, columns: list[int], is_rival: Mask) -> Errors:
    """The errors of those methods at those points, where all their ratios must be positive."""
    ratio, programme = sample.ratio[points][:, columns], sample.programme[points]
    _, first_points = np.unique(sample.specimen[points], return_index=True)
    return Errors(
        sums=sums_by_programme(squared_logs(ratio), programme),
        n_specimens=np.unique(programme[first_points], return_counts=True)[1],
        original=first_identical(ratio),
        is_rival=is_rival,
    )


def share_outside_range(sample: Sample, in_band: Mask) -> Floats:
    """For each method, the share of its own rows that lie outside its stated range."""
    own = sample.ok[in_band]
    return divide((sample.outside_range[in_band] & own).sum(axis=0), own.sum(axis=0))


def is_outside_range(sample: Sample, in_band: Mask) -> Mask:
    return share_outside_range(sample, in_band) > 0.5


def _rows_shared_by(usable: Mask) -> Mask:
    """Admit methods from the widest down, and pass over any that would cut too many rows."""
    covered = usable.sum(axis=0)
    points = np.ones(len(usable), bool)
    for j in np.argsort(-covered, kind="stable"):
        shared = points & usable[:, j]
        if np.count_nonzero(shared) >= MIN_COVERAGE * covered.max() - ROUNDING:
            points = shared
    return points


def squared_logs(ratio: Floats) -> Floats:
    """A column of ones, which sums to the count, then each method's squared log ratio."""
    return np.column_stack([np.ones(len(ratio)), np.log(ratio) ** 2])


def rms_log(sums: Floats) -> Floats:
    return np.sqrt(sums[..., 1:] / sums[..., :1])


def error_of(ratio: Floats) -> float:
    """The `rms_log` of one method's positive ratios."""
    return float(np.sqrt(np.mean(np.log(ratio) ** 2)))


def first_identical(ratio: Floats) -> Index:
    """For each column, the first column that equals it but for rounding."""
    ratio = np.nan_to_num(ratio, nan=-1.0)
    means = ratio.clip(-1, 10).sum(axis=0) / max(len(ratio), 1)
    firsts: list[int] = []
    for j in range(ratio.shape[1]):
        alike = np.flatnonzero(np.abs(means[: j + 1] - means[j]) <= 2 * ROUNDING)  # a quick sieve
        gaps = np.abs(ratio[:, alike] - ratio[:, [j]]).max(axis=0, initial=0.0)
        first = int(alike[np.argmax(gaps <= ROUNDING)])
        firsts.append(j if first == j else firsts[first])
    return np.array(firsts, np.intp)
