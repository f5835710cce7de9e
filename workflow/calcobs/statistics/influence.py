"""Whether a few specimens or ratios, or one programme, decide what the answer says."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics.common_rows import CommonRows, common_rows, rms_log, squared_logs
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row

# With normal errors it takes a fifth of the values to make this share of their squares.
SHARE_OF_ERROR = 2 / 3
FEW, FEW_SPECIMENS, FEW_RATIOS = 10, 0.15, 0.05
# A programme decides if the error moves by this share of itself without it.
LARGE_CHANGE = 0.25


def influence(sample: Sample) -> Iterator[Row]:
    common = common_rows(sample, np.ones(len(sample.ratio), bool))
    if common is None or (best := common.closest(common.ranks().score)) is None:
        return
    if (gone := _few_specimens(sample, common, best)).any():
        yield _without(sample, common, best, gone, "specimens")
    elif (gone := _few_ratios(sample, common, best)).any():
        yield _without(sample, common, best, gone, "ratios")
    else:
        yield from _rival_held_back(sample, common, best)
    if (gone := _one_programme(sample, common, best) & common.points).any():
        yield _without(sample, common, best, gone, "programme")


def _few(common: CommonRows, unit: Index, deviation: Floats, share: float) -> Mask:
    """The points of the few units that make most of the squared deviations, if there are such."""
    own = unit[common.points]
    squares = np.bincount(own, deviation**2)
    order = np.argsort(-squares, kind="stable")
    count = 1 + np.searchsorted(squares[order].cumsum(), SHARE_OF_ERROR * squares.sum())
    few = count <= min(FEW, share * len(np.unique(own)))
    matters = np.sqrt(squares.sum() / len(own)) > max(common.margin, 1e-6)
    return np.isin(unit, order[: count if few and matters else 0]) & common.points


def _few_specimens(sample: Sample, common: CommonRows, i: int) -> Mask:
    ratio = sample.ratio[common.points, common.columns[i]]
    return _few(common, sample.specimen, np.log(ratio), FEW_SPECIMENS)


def _few_ratios(sample: Sample, common: CommonRows, i: int) -> Mask:
    """A high ratio weighs far more in the CoV than in the error."""
    ratio = sample.ratio[common.points, common.columns[i]]
    return _few(common, np.arange(len(sample.ratio)), ratio / ratio.mean() - 1, FEW_RATIOS)


def _rival_held_back(sample: Sample, common: CommonRows, best: int) -> list[Row]:
    """The rival that would lead by most, and by the margin, but for a few of its specimens."""
    leads = []
    for i in np.flatnonzero(common.may_be_named & (common.original != common.original[best])):
        if (gone := _few_specimens(sample, common, int(i))).any():
            score = _scores(sample, common, gone)
            if common.closest(score) == i and score[best] - score[i] > common.margin:
                leads.append((score[best] - score[i], int(i), gone))
    return [_without(sample, common, i, gone, "specimens") for _, i, gone in sorted(leads)[-1:]]


def _one_programme(sample: Sample, common: CommonRows, best: int) -> Mask:
    """One without which another method leads, or the error moves."""
    if len(common.programmes) > 1:
        score, again = rms_log(common.sums.sum(axis=0))[best], common.scores_without_each()
        lead = again[:, best] - again[:, common.may_be_named].min(axis=1)
        for effect, limit in (lead, 0), (np.abs(again[:, best] - score), LARGE_CHANGE * score):
            if effect.max() > max(limit, sample.margin):
                return np.asarray(sample.programme == common.programmes[effect.argmax()])
    return np.zeros(len(sample.ratio), bool)


def _scores(sample: Sample, common: CommonRows, gone: Mask) -> Floats:
    kept = sample.ratio[common.points & ~gone][:, common.columns]
    return rms_log(squared_logs(kept).sum(axis=0))


def _without(sample: Sample, common: CommonRows, best: int, gone: Mask, left_out: str) -> Row:
    kept, j = common.points & ~gone, common.columns[best]
    score = _scores(sample, common, gone)
    closest = common.closest(score) or 0
    squares = np.log(np.where(common.points, sample.ratio[:, j], 1.0)) ** 2
    names = sample.labels["programme"][gone]
    if left_out != "programme":
        names = sample.labels["specimen"][gone] + " of " + names
        levels = sample.labels["level_name"][gone]
        if left_out == "ratios":
            names = np.where(levels == "", names, names + " at " + levels)
        names = names[np.argsort(-squares[gone])]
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
