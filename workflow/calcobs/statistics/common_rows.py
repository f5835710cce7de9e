"""What "better" means, which methods and rows a ranking takes, and what is found of each."""

from dataclasses import dataclass

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics import conventions as found
from calcobs.statistics.conventions import ALPHA, MIN_PROGRAMMES, ROUNDING
from calcobs.statistics.inference import (
    jackknife_error,
    sum_of_others,
    sums_by_programme,
    upper_tail,
)
from calcobs.statistics.sample import Sample


@dataclass(frozen=True)
class Ranks:
    """One entry a method."""

    score: Floats
    rank: Index
    p_beaten: Floats  # [i, j]: the adjusted p of j being better than i; NaN where untested
    standing: list[str]  # by significance alone
    behind: Floats  # the score less that of the closest method; NaN if none may be named
    finding: list[str]  # by significance, size and the method's stated range


@dataclass(frozen=True)
class CommonRows:
    """The ranked methods of one band, and their common rows."""

    columns: list[int]
    points: Mask
    programmes: list[int]
    sums: Floats  # of `squared_logs`, a row a programme
    original: Index  # of each method, the first with the same results
    share_outside: Floats  # of the common rows, those outside each method's stated range
    margin: float

    @property
    def may_be_named(self) -> Mask:
        return self.share_outside <= 0.5

    def closest(self, score: Floats) -> int | None:
        """The first of the least scores, among the methods that are within their range."""
        least = score[self.may_be_named].min(initial=np.inf)
        first = np.flatnonzero(self.may_be_named & (score <= least + ROUNDING))
        return int(first[0]) if len(first) else None

    def scores_without_each(self) -> Floats:
        return rms_log(sum_of_others(self.sums))[:, self.original]

    def ranks(self, without: int | None = None) -> Ranks:
        sums = self.sums[np.array(self.programmes) != without]
        score = rms_log(sums.sum(axis=0))[self.original]
        rank = 1 + (score[None, :] < score[:, None] - ROUNDING).sum(axis=1)
        p = np.full((len(score), len(score)), np.nan)
        if len(sums) >= MIN_PROGRAMMES:
            again = rms_log(sum_of_others(sums))[:, self.original]
            error = jackknife_error(again[:, :, None] - again[:, None, :])
            rivals = len(set(self.original)) - 1
            p = upper_tail(score[:, None] - score[None, :], error, len(sums) - 1)
            p = np.minimum(rivals * p, 1.0)
            p[self.original[:, None] == self.original[None, :]] = np.nan
        cases = [rank == 1, np.isnan(p).all(axis=1), (p < ALPHA).any(axis=1)]
        standing = np.select(cases, ["best", "untested", "worse"], "tied")
        closest = self.closest(score)
        least = np.nan if closest is None else score[closest]
        matters = (score[:, None] - score[None, :] >= self.margin) & self.may_be_named
        findings = {
            found.OUTSIDE: ~self.may_be_named,
            found.CLOSEST: score - least <= ROUNDING,
            found.SAME: score - least < self.margin,
            found.NOT_TESTED: np.isnan(p).all(axis=1),
            found.WORSE: ((p < ALPHA) & matters).any(axis=1),
            # An erratic method passes any test of consistency, however wrong it is.
            found.FAR_BEHIND: score >= 2 * least,
        }
        finding = np.select(list(findings.values()), list(findings), found.NOT_SEPARATED)
        return Ranks(score, rank, p, standing.tolist(), score - least, finding.tolist())


def squared_logs(ratio: Floats) -> Floats:
    """A column of ones, which sums to the count, then each method's squared log ratio."""
    return np.column_stack([np.ones(len(ratio)), np.log(ratio) ** 2])


def rms_log(sums: Floats) -> Floats:
    return np.sqrt(sums[..., 1:] / sums[..., :1])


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


def common_rows(sample: Sample, in_band: Mask) -> CommonRows | None:
    """Admit methods by the rows that they cover, so that a narrow one cannot empty the ranking."""
    usable = (sample.ratio > 0) & in_band[:, None]
    covered = usable.sum(axis=0)
    if not covered.any():
        return None
    columns, points = [], in_band
    for j in np.argsort(-covered, kind="stable"):
        if 2 * np.count_nonzero(points & usable[:, j]) >= covered.max():
            columns.append(int(j))
            points = points & usable[:, j]
    columns.sort()
    ratio, programme = sample.ratio[points][:, columns], sample.programme[points]
    return CommonRows(
        columns=columns,
        points=points,
        programmes=np.unique(programme).tolist(),
        sums=sums_by_programme(squared_logs(ratio), programme),
        original=first_identical(ratio),
        share_outside=sample.outside_range[points][:, columns].mean(axis=0),
        margin=sample.margin,
    )
