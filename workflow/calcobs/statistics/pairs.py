"""Every two methods, compared on the rows that both could calculate."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.statistics.common_rows import first_identical, rms_log, squared_logs
from calcobs.statistics.conventions import (
    ALPHA,
    CLOSEST,
    FEW_PROGRAMMES,
    MIN_PROGRAMMES,
    NO_VERDICTS,
    NOT_SEPARATED,
    NOT_TESTED,
    ROUNDING,
    SAME,
    notes,
)
from calcobs.statistics.inference import holm, sum_of_others, sums_by_programme, t_test
from calcobs.statistics.ranking import ranking_of_band
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row

_Pair = tuple[int, int]


def pairs(sample: Sample) -> Iterator[Row]:
    for band, in_band in sample.by_band():
        ok = sample.ok & in_band[:, None]
        present = np.flatnonzero(ok.any(axis=0)).tolist()
        if len(present) < 2:
            continue
        rows = dict(_compared(sample, in_band, present))
        # A copy of a method is no further comparison, so copies share one test.
        first = first_identical(sample.ratio[in_band]).tolist()
        p = {
            frozenset((first[a], first[b])): row.get("p_value", np.nan)
            for (a, b), row in rows.items()
        }
        adjusted = dict(zip(p, holm(np.array(list(p.values()))), strict=True))
        in_ranking = {r["method"]: r["verdict"] for r in ranking_of_band(sample, band, in_band)}
        for (a, b), row in rows.items():
            row["p_adjusted"] = adjusted[frozenset((first[a], first[b]))]
            row["ranking_verdict"] = _against_closest(
                in_ranking[sample.methods[a]], in_ranking[sample.methods[b]]
            )
            if sample.study.get(NO_VERDICTS):
                row |= {"p_value": np.nan, "p_adjusted": np.nan, "verdict": NOT_TESTED}
            row.setdefault("verdict", _verdict(row))
            names = {"band": band, "method_a": sample.methods[a], "method_b": sample.methods[b]}
            yield sample.row(**names, **row, finding=_finding(sample, row))


def _against_closest(verdict_a: str, verdict_b: str) -> str:
    """If one method of a pair is the closest, the ranking's verdict on the other."""
    if verdict_a == CLOSEST:
        return verdict_b
    return verdict_a if verdict_b == CLOSEST else ""


def _compared(sample: Sample, in_band: Mask, present: list[int]) -> Iterator[tuple[_Pair, Row]]:
    """Most methods cover the same rows, so the sums are made once for each set of shared rows."""
    signs = np.nan_to_num(np.sign(sample.ratio[in_band]), nan=2).astype(np.int8)
    cover = [column.tobytes() for column in signs.T]
    shared: dict[tuple[bytes, bytes], tuple[Mask, Row, Floats]] = {}
    for a, b in combinations(present, 2):
        if (cover[a], cover[b]) not in shared:
            both = in_band & sample.ok[:, a] & sample.ok[:, b]
            points = both & (sample.ratio[:, a] > 0) & (sample.ratio[:, b] > 0)
            positive = np.where(sample.ratio[points] > 0, sample.ratio[points], 1.0)
            sums = sums_by_programme(squared_logs(positive), sample.programme[points])
            row = sample.counts(points) | {"note": sample.without_log(both, [a, b])}
            shared[cover[a], cover[b]] = both, row, sums
        both, row, sums = shared[cover[a], cover[b]]
        gaps = np.abs(sample.ratio[:, a] - sample.ratio[:, b])[both]
        yield (a, b), _test(row, sums[:, [0, a + 1, b + 1]], bool((gaps <= ROUNDING).all()))


def _test(row: Row, sums: Floats, identical: bool) -> Row:
    if not row["n"]:
        return row | {"note": notes(row["note"], "no rows in common")}
    score_a, score_b = rms_log(sums.sum(axis=0))
    row = row | {"rms_log_a": score_a, "rms_log_b": score_b, "difference": score_a - score_b}
    if identical:
        note = notes(row["note"], "identical results: nothing to test")
        return row | {"difference": 0.0, "verdict": "identical", "note": note}
    if len(sums) < MIN_PROGRAMMES:
        return row | {"note": notes(row["note"], f"{FEW_PROGRAMMES}: no test")}
    again = rms_log(sum_of_others(sums))
    return row | t_test(row["difference"], again[:, 0] - again[:, 1])


def _finding(sample: Sample, row: Row) -> str:
    """The verdict, which is by significance alone, with the size of the difference weighed."""
    if sample.study.get(NO_VERDICTS):
        return NOT_TESTED
    if row["verdict"] != "identical" and abs(row.get("difference", np.inf)) < sample.margin:
        return SAME
    return NOT_SEPARATED if row["verdict"] == "tie" else str(row["verdict"])


def _verdict(row: Row) -> str:
    if np.isnan(row["p_adjusted"]):
        return "untested"
    if row["p_adjusted"] >= ALPHA:
        return "tie"
    return "a better" if row["difference"] < 0 else "b better"
