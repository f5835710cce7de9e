"""How the mean, the CoV and the ranking move when one programme is left out."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.common_rows import UNTESTED, CommonRows, common_rows
from calcobs.statistics.inference import MIN_PROGRAMMES, NO_ROWS, moments_without_each, notes
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row


def leave_one_out(sample: Sample) -> Iterator[Row]:
    names = dict(zip(sample.programme.tolist(), sample.labels["programme"], strict=True))
    for band, in_band in sample.by_band():
        programmes = np.unique(sample.programme[in_band]).tolist()
        if len(programmes) < 2:
            continue
        places = _places_without_each(common_rows(sample, in_band), programmes)
        for j, method in enumerate(sample.methods):
            points = in_band & sample.ok[:, j]
            if not points.any():
                continue
            figures = _figures_without_each(sample.ratio[points, j], sample.programme[points])
            for programme in programmes:
                row = figures.get(programme, figures[None])
                place = places.get((programme, j), _NO_PLACE)
                yield sample.row(band=band, method=method, programme=names[programme]) | {
                    **row,
                    **place,
                    "note": notes(row["note"], place["note"]),
                }


_NO_PLACE = {"standing": "not ranked", "note": "too few rows in common: not ranked"}


def _figures_without_each(values: Floats, programme: Index) -> dict[int | None, Row]:
    """By programme. `None` stands for one in which the method has no row."""
    whole = {"mean": np.nan, "cov": np.nan} | moments(values)
    found: list[tuple[Any, ...]] = [(None, len(values), whole["mean"], whole["cov"])]
    found += zip(np.unique(programme), *moments_without_each(values, programme), strict=True)
    return {
        left_out: {
            "n": int(n),
            "n_left_out": len(values) - int(n),
            "mean": mean,
            "cov": cov,
            "mean_change": mean - whole["mean"],
            "cov_change": cov - whole["cov"],
            "note": _why_no_cov(n) if np.isnan(cov - whole["cov"]) else "",
        }
        for left_out, n, mean, cov in found
    }


def _why_no_cov(n: int) -> str:
    return {0: NO_ROWS, 1: "one value: no CoV"}.get(n, "the mean is not positive: no CoV")


def _places_without_each(
    common: CommonRows | None, programmes: list[int]
) -> dict[tuple[int, int], Row]:
    if common is None:
        return {}
    whole, places = common.ranks(), {}
    for programme in programmes:
        remaining = len(set(common.programmes) - {programme})
        if remaining:
            ranks = common.ranks(programme)
            for i, j in enumerate(common.columns):
                places[programme, j] = {
                    "rank": ranks.rank[i],
                    "rank_change": ranks.rank[i] - whole.rank[i],
                    "standing": ranks.standing(i),
                    "note": UNTESTED if remaining < MIN_PROGRAMMES else "",
                }
    return places
