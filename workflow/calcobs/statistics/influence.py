"""Whether a few specimens, or one programme, decide what is said of the closest method."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Mask
from calcobs.statistics.common_rows import CommonRows, common_rows, rms_log, squared_logs
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row

# With normal errors it takes a fifth of the specimens to make this share of the squared error.
SHARE_OF_ERROR = 2 / 3
FEW_SHARE, FEW = 0.15, 10
# A programme decides if the error moves by this share of itself without it.
LARGE_CHANGE = 0.25


def influence(sample: Sample) -> Iterator[Row]:
    common = common_rows(sample, np.ones(len(sample.ratio), bool))
    if common is None or (best := common.closest(common.ranks().score)) is None:
        return
    for left_out, points in ("specimens", _few_specimens), ("programme", _one_programme):
        if (gone := points(sample, common, best) & common.points).any():
            yield _without(sample, common, best, gone, left_out)


def _few_specimens(sample: Sample, common: CommonRows, best: int) -> Mask:
    specimen = sample.specimen[common.points]
    squares = np.bincount(specimen, np.log(sample.ratio[common.points, common.columns[best]]) ** 2)
    order = np.argsort(-squares, kind="stable")
    count = 1 + np.searchsorted(squares[order].cumsum(), SHARE_OF_ERROR * squares.sum())
    few = count <= min(FEW, FEW_SHARE * len(np.unique(specimen)))
    matters = np.sqrt(squares.sum() / len(specimen)) > sample.margin
    return np.isin(sample.specimen, order[: count if few and matters else 0])


def _one_programme(sample: Sample, common: CommonRows, best: int) -> Mask:
    """One without which another method leads, or the error moves; or else one with most rows."""
    if len(common.programmes) > 1:
        score, again = rms_log(common.sums.sum(axis=0))[best], common.scores_without_each()
        lead = again[:, best] - again[:, common.may_be_named].min(axis=1)
        change, share = np.abs(again[:, best] - score), common.sums[:, 0] / common.points.sum()
        most = 0.5 if len(share) > 2 else 1  # of two, one always has most rows
        limits = sample.margin, max(LARGE_CHANGE * score, sample.margin), most
        for effect, limit in zip((lead, change, share), limits, strict=True):
            if effect.max() > limit:
                return np.asarray(sample.programme == common.programmes[effect.argmax()])
    return np.zeros(len(sample.ratio), bool)


def _without(sample: Sample, common: CommonRows, best: int, gone: Mask, left_out: str) -> Row:
    kept, j = common.points & ~gone, common.columns[best]
    score = rms_log(squared_logs(sample.ratio[kept][:, common.columns]).sum(axis=0))
    closest = common.closest(score) or 0
    squares = np.log(np.where(common.points, sample.ratio[:, j], 1.0)) ** 2
    names = sample.labels["programme"][gone]
    if left_out == "specimens":
        names = (sample.labels["specimen"][gone] + " of " + names)[np.argsort(-squares[gone])]
    return sample.row(
        method=sample.methods[j],
        left_out=left_out,
        names="; ".join(dict.fromkeys(names)),
        n_specimens_left_out=sample.counts(gone)["n_specimens"],
        share_of_error=squares[gone].sum() / (squares.sum() or 1),
        rms_log=score[best],
        closest=sample.methods[common.columns[closest]],
        behind=score[best] - score[closest],
        **sample.counts(kept),
        **moments(sample.ratio[kept, j]),
    )
