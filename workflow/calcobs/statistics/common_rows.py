"""What "better" means, which methods and rows a ranking takes, and its test of ties."""

from dataclasses import dataclass

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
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
    standing: list[str]


@dataclass(frozen=True)
class CommonRows:
    """The ranked methods of one band, and their common rows."""

    columns: list[int]
    points: Mask
    programmes: list[int]
    sums: Floats  # of `squared_logs`, a row a programme
    original: Index  # of each method, the first with the same results

    def ranks(self, without: int | None = None) -> Ranks:
        sums = self.sums[[programme != without for programme in self.programmes]]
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
        return Ranks(score, rank, p, standing.tolist())


def squared_logs(ratio: Floats) -> Floats:
    """A column of ones, which sums to the count, then each method's squared log ratio."""
    return np.column_stack([np.ones(len(ratio)), np.log(ratio) ** 2])


def rms_log(sums: Floats) -> Floats:
    return np.sqrt(sums[..., 1:] / sums[..., :1])


def first_identical(ratio: Floats) -> Index:
    """For each column, the first column that equals it but for rounding."""
    ratio = np.nan_to_num(ratio, nan=-1.0)
    firsts: list[int] = []
    for j in range(ratio.shape[1]):
        gaps = np.abs(ratio[:, : j + 1] - ratio[:, [j]]).max(axis=0, initial=0.0)
        first = int(np.argmax(gaps <= ROUNDING))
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
    )
