"""Which methods do best on common rows, and how sure that is."""

from collections.abc import Iterator

import numpy as np

from calcobs.statistics.inference import (
    ALPHA,
    MIN_PROGRAMMES,
    NO_ROWS,
    notes,
)
from calcobs.statistics.ranking_rules import UNTESTED, Contest, contest_of, without_log
from calcobs.statistics.sample import Row, Sample
from calcobs.statistics.summary import moments


def ranking(sample: Sample) -> Iterator[Row]:
    for band, in_band in sample.by_band():
        contest = contest_of(sample, in_band)
        ranked = dict(_ranked(sample, contest)) if contest else {}
        totals = {
            "n_ranked": len(ranked),
            "n_tied": sum(row["standing"] == "tied" for row in ranked.values()),
        }
        n_own = sample.ok[in_band].sum(axis=0)
        rows = [
            sample.row(band=band, method=method, n_own=n_own[j], **totals)
            | (ranked.get(j) or {"standing": "not ranked", "note": _why_not_ranked(n_own[j])})
            for j, method in enumerate(sample.methods)
        ]
        yield from sorted(rows, key=lambda row: row.get("rank", np.inf))


def _why_not_ranked(n_own: int) -> str:
    return "too few positive ratios on the other methods' rows: not ranked" if n_own else NO_ROWS


def _ranked(sample: Sample, contest: Contest) -> Iterator[tuple[int, Row]]:
    order = contest.order()
    names = np.array([sample.methods[j] for j in contest.columns], object)
    tested = len(contest.programmes) >= MIN_PROGRAMMES
    ranks = [contest.order(without).rank for without in contest.programmes if tested]
    cautions = ["" if tested else UNTESTED, without_log(contest.n_without_log)]
    for i, j in enumerate(contest.columns):
        row = moments(sample.ratio[contest.points, j])
        twins, p = contest.first_twin == contest.first_twin[i], order.p_beaten[i]
        reason = "no method with other results to compare" if twins.all() else ""
        if tested:
            row["p_adjusted"] = np.fmin.reduce(p)
            row["share_first"] = np.mean([rank[i] == 1 for rank in ranks])
        row |= sample.counts(contest.points) | {
            "rank": order.rank[i],
            "standing": order.standing(i),
            "rms_log": order.score[i],
            "beaten_by": "; ".join(names[p < ALPHA]),
            "same_as": "; ".join(names[twins & (names != names[i])]),
            "note": notes(row["note"], reason, *cautions),
        }
        yield j, row
