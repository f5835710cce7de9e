"""Which methods do best on common rows, and how sure that is."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Mask
from calcobs.statistics.common_rows import CommonRows, common_rows
from calcobs.statistics.conventions import (
    ALPHA,
    MIN_PROGRAMMES,
    NO_ROWS,
    NOT_RANKED,
    ROUNDING,
    UNTESTED,
    notes,
)
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row

_APART = "too few positive ratios on the other methods' rows: not ranked"
_OUTSIDE = "outside its stated range on most rows: never named the closest"
UNRANKED = {"standing": NOT_RANKED, "finding": NOT_RANKED}


def ranking(sample: Sample) -> Iterator[Row]:
    for band, in_band in sample.by_band():
        common = common_rows(sample, in_band)
        ranked = dict(_ranked(sample, common, in_band)) if common else {}
        standings = [row["standing"] for row in ranked.values()]
        totals = {"n_ranked": len(standings), "n_tied": standings.count("tied")}
        n_own = sample.ok[in_band].sum(axis=0)
        n_not_positive = (sample.ratio[in_band] <= 0).sum(axis=0)
        rows = [
            sample.row(band=band, method=method, n_own=n_own[j], **totals)
            | {"n_not_positive": n_not_positive[j]}
            | (ranked.get(j) or UNRANKED | {"note": _APART if n_own[j] else NO_ROWS})
            for j, method in enumerate(sample.methods)
        ]
        yield from sorted(rows, key=lambda row: row.get("rank", np.inf))


def _ranked(sample: Sample, common: CommonRows, in_band: Mask) -> Iterator[tuple[int, Row]]:
    ranks = common.ranks()
    names = np.array([sample.methods[j] for j in common.columns], object)
    tested = len(common.programmes) >= MIN_PROGRAMMES
    again = common.scores_without_each() if tested else ranks.score[None]
    first = again <= again.min(axis=1, keepdims=True) + ROUNDING
    closest = (
        again <= again[:, common.may_be_named].min(1, keepdims=True, initial=np.inf) + ROUNDING
    )
    counts = sample.counts(common.points)
    cautions = ["" if tested else UNTESTED, sample.without_log(in_band, common.columns)]
    for i, j in enumerate(common.columns):
        row = moments(sample.ratio[common.points, j])
        same, p = common.original == common.original[i], ranks.p_beaten[i]
        reason = "no method with other results to compare" if same.all() else ""
        outside = "" if common.may_be_named[i] else _OUTSIDE
        if tested:
            row["p_adjusted"] = np.fmin.reduce(p)
            row["share_first"] = first[:, i].mean()
            row["share_closest"] = closest[:, i].mean() * common.may_be_named[i]
        row |= counts | {
            "rank": ranks.rank[i],
            "standing": ranks.standing[i],
            "finding": ranks.finding[i],
            "behind": ranks.behind[i],
            "share_outside_range": common.share_outside[i],
            "rms_log": ranks.score[i],
            "beaten_by": "; ".join(names[p < ALPHA]),
            "same_as": "; ".join(names[same & (names != names[i])]),
            "note": notes(row["note"], reason, outside, *cautions),
        }
        yield j, row
