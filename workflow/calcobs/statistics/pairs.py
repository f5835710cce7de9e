"""Every two methods, compared on the rows that both could calculate."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from calcobs.core.arrays import Mask
from calcobs.statistics.common_rows import first_identical, rms_log, squared_logs
from calcobs.statistics.conventions import ALPHA, FEW_PROGRAMMES, MIN_PROGRAMMES, ROUNDING, notes
from calcobs.statistics.inference import holm, sum_of_others, sums_by_programme, t_test
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row


def pairs(sample: Sample) -> Iterator[Row]:
    for band, in_band in sample.by_band():
        ok = sample.ok & in_band[:, None]
        present = np.flatnonzero(ok.any(axis=0)).tolist()
        if len(present) < 2:
            continue
        rows = {
            (a, b): _compare(sample, a, b, ok[:, a] & ok[:, b]) for a, b in combinations(present, 2)
        }
        # A copy of a method is no further comparison, so copies share one test.
        first = first_identical(sample.ratio[in_band])
        p = {frozenset(first[[*two]]): row.get("p_value", np.nan) for two, row in rows.items()}
        adjusted = dict(zip(p, holm(np.array(list(p.values()))), strict=True))
        for (a, b), row in rows.items():
            row["p_adjusted"] = adjusted[frozenset(first[[a, b]])]
            names = {"band": band, "method_a": sample.methods[a], "method_b": sample.methods[b]}
            yield sample.row(**names, **{"verdict": _verdict(row)} | row)


def _compare(sample: Sample, a: int, b: int, both: Mask) -> Row:
    points = both & (sample.ratio[:, a] > 0) & (sample.ratio[:, b] > 0)
    dropped = sample.without_log(both, [a, b])
    row: Row = {**sample.counts(points), "note": dropped}
    if not points.any():
        return row | {"note": notes(dropped, "no rows in common")}
    ratio = sample.ratio[:, [a, b]][points]
    sums = sums_by_programme(squared_logs(ratio), sample.programme[points])
    score_a, score_b = rms_log(sums.sum(axis=0))
    row |= {"rms_log_a": score_a, "rms_log_b": score_b, "difference": score_a - score_b}
    if (np.abs(sample.ratio[both, a] - sample.ratio[both, b]) <= ROUNDING).all():
        note = notes(dropped, "identical results: nothing to test")
        return row | {"difference": 0.0, "verdict": "identical", "note": note}
    if len(sums) < MIN_PROGRAMMES:
        return row | {"note": notes(dropped, f"{FEW_PROGRAMMES}: no test")}
    again = rms_log(sum_of_others(sums))
    return row | t_test(row["difference"], again[:, 0] - again[:, 1])


def _verdict(row: Row) -> str:
    if np.isnan(row["p_adjusted"]):
        return "untested"
    if row["p_adjusted"] >= ALPHA:
        return "tie"
    return "a better" if row["difference"] < 0 else "b better"
