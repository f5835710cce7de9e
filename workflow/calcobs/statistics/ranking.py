"""The ranking: each method's error on the common rows, and how it compares with the closest."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Mask
from calcobs.statistics.common_rows import (
    CommonRows,
    Errors,
    common_rows,
    error_of,
    errors_on,
    is_outside_range,
    share_outside_range,
)
from calcobs.statistics.conventions import (
    ALPHA,
    NO_ROWS,
    NOT_RANKED,
    OUTSIDE,
    ROUNDING,
    UNTESTED,
    notes,
)
from calcobs.statistics.sample import Sample
from calcobs.statistics.standings import standings
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row
from calcobs.statistics.verdicts import gaps_to, verdicts, why_withheld

_APART = "too few positive ratios on the other methods' rows: not ranked"
_OUTSIDE = "outside its stated range on most rows: never named the closest"
UNRANKED = {"standing": NOT_RANKED, "finding": NOT_RANKED, "verdict": NOT_RANKED}


def ranking(sample: Sample) -> Iterator[Row]:
    for band, in_band in sample.by_band():
        yield from ranking_of_band(sample, band, in_band)


def ranking_of_band(sample: Sample, band: str, in_band: Mask) -> list[Row]:
    """A row for each method, in order of rank."""
    common = common_rows(sample, in_band)
    ranked = dict(_ranked(sample, common, in_band)) if common else {}
    totals = {
        "n_ranked": len(ranked),
        "n_tied": sum(row["standing"] == "tied" for row in ranked.values()),
        "n_rivals": common.errors.n_rivals if common else 0,
    }
    n_own = sample.ok[in_band].sum(axis=0)
    n_not_positive = (sample.ratio[in_band] <= 0).sum(axis=0)
    share_outside = share_outside_range(sample, in_band)
    is_outside = is_outside_range(sample, in_band)
    rows = []
    for j, method in enumerate(sample.methods):
        row = sample.row(band=band, method=method, **totals)
        row |= {"n_own": n_own[j], "n_not_positive": n_not_positive[j]}
        row |= {"share_outside_range": share_outside[j]}
        row |= ranked.get(j) or UNRANKED | {"note": _APART if n_own[j] else NO_ROWS}
        own = sample.ratio[in_band, j]
        row["rms_log_own"] = error_of(own[own > 0]) if (own > 0).any() else np.nan
        if common:
            row |= _compared(sample, common, j)
        if is_outside[j]:
            row |= {"verdict": OUTSIDE, "note": notes(row["note"], _OUTSIDE)}
        rows.append(row)
    return sorted(rows, key=lambda row: row.get("rank", np.inf))


def _ranked(sample: Sample, common: CommonRows, in_band: Mask) -> Iterator[tuple[int, Row]]:
    """The methods that have a ratio on every common row, each with its column in the sample."""
    errors = common.errors
    judged, older = verdicts(sample, errors), standings(sample, errors)
    ranks, places = errors.ranks, errors.places
    names = np.array([sample.methods[j] for j in common.columns], object)
    counts = sample.counts(common.points)
    largest_programme = np.bincount(sample.programme[common.points]).max()
    untested = "" if errors.can_be_tested else UNTESTED
    without_log = sample.without_log(in_band, common.columns)
    for i, j in enumerate(common.columns):
        row = moments(sample.ratio[common.points, j])
        same, p = errors.original == errors.original[i], older.p_beaten[i]
        alone = "no method with other results to compare" if same.all() else ""
        if errors.can_be_tested:
            row |= _shares_of_first_places(errors, i)
        row |= counts | judged[i]
        row |= {
            "rank": ranks[i],
            "place": places[i] if errors.is_rival[i] else np.nan,
            "rms_log": errors.values[i],
            "share_largest_programme": largest_programme / counts["n"],
            "same_as": "; ".join(names[same & (names != names[i])]),
            "standing": older.standing[i],
            "finding": older.finding[i],
            "behind": older.behind[i],
            "p_adjusted": np.fmin.reduce(p),
            "beaten_by": "; ".join(names[p < ALPHA]),
            "note": notes(row["note"], alone, untested, without_log, _why_no_gap(judged[i])),
        }
        yield j, row


def _why_no_gap(judged: Row) -> str:
    if "gap" not in judged:
        return "no method is named the closest: no gap"
    return "the gap to itself has no interval" if judged["gap"] == 0 else ""


def _shares_of_first_places(errors: Errors, i: int) -> Row:
    """Of the rankings without one programme, those that method i leads: among all, and rivals."""
    again = errors.without_each
    least_of_rivals = again[:, errors.is_rival].min(axis=1, initial=np.inf)
    is_closest = errors.is_rival[i] & (again[:, i] <= least_of_rivals + ROUNDING)
    return {
        "share_first": np.mean(again[:, i] <= again.min(axis=1) + ROUNDING),
        "share_closest": np.mean(is_closest),
    }


def _compared(sample: Sample, common: CommonRows, j: int) -> Row:
    """A method's figures on those common rows that it has. A ranked method has them all.

    For a method that is not ranked, the gap takes the closest method's error on the same rows.
    """
    points = common.points & (sample.ratio[:, j] > 0)
    if not points.any():
        return {}
    ratio = sample.ratio[points, j]
    figures = moments(ratio)
    row = {
        "n_compared": len(ratio),
        "rms_log_compared": error_of(ratio),
        "mean_compared": figures["mean"],
        "cov_compared": figures.get("cov", np.nan),
    }
    if j in common.columns or (closest := common.errors.closest) is None:
        return row
    pair = errors_on(sample, points, [common.columns[closest], j], np.array([True, False]))
    if why_withheld(sample, pair):
        return row
    return row | gaps_to(0, pair, common.errors.n_rivals).cells(1)
