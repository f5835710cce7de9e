"""Mean, deviation and interval of each method's own rows, their ranges, and the rows left out."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.compute import Statistics, rows_of
from calcobs.statistics.conventions import FEW_PROGRAMMES, NO_ROWS, notes
from calcobs.statistics.inference import can_test, moments_without_each, student_interval, t_test
from calcobs.statistics.sample import SPECIMEN, Sample
from calcobs.statistics.tables import ALL, Row


def moments(values: Floats) -> Row:
    """Mean, sample deviation and CoV, with the reason for any that cannot be had."""
    if len(values) == 0:
        return {"note": NO_ROWS}
    mean = float(values.mean())
    if len(values) == 1:
        return {"mean": mean, "note": "one value: no deviation or interval"}
    sd = float(values.std(ddof=1)) if np.ptp(values) > 0 else 0.0
    if mean <= 0:
        return {"mean": mean, "sd": sd, "note": "the mean is not positive: no CoV"}
    return {"mean": mean, "sd": sd, "cov": sd / mean, "note": ""}


def describe(values: Floats, programme: Index, *, pooled: bool = True) -> Row:
    """The moments and the mean's interval: by the jackknife if pooled, or else Student's."""
    row, n = moments(values), len(values)
    if n < 2:
        return row
    if pooled:
        interval = mean_interval(values, programme)
    else:
        low, high = student_interval(row["mean"], row["sd"] / np.sqrt(n), n - 1)
        interval = {"ci_low": low, "ci_high": high, "interval": "student", "note": ""}
    if interval.get("ci_low", 0) < 0 <= row["mean"]:
        interval = {"note": "the mean is too uncertain: its interval would reach below zero"}
    return row | interval | {"note": notes(row["note"], interval["note"])}


def mean_interval(values: Floats, programme: Index) -> Row:
    if not can_test(programme):
        return {"note": f"{FEW_PROGRAMMES}: no interval"}
    test = t_test(values.mean(), moments_without_each(values, programme)[1])
    return {**test, "interval": "jackknife", "note": ""}


def summary(sample: Sample) -> Iterator[Row]:
    return _by_level(sample, "band", sample.bands)


def summary_axial(sample: Sample) -> Iterator[Row]:
    # Grouping tests by their own result would make a trend out of scatter.
    if sample.quantity != "axial_capacity":
        yield from _by_level(sample, "axial_band", sample.study["axial_bands"])


def _by_level(sample: Sample, label: str, names: list[str]) -> Iterator[Row]:
    ok = sample.ok
    levels = list(sample.split("level_name", sample.levels))
    cells = [
        (band, level, in_band & at_level)
        for band, in_band in sample.split(label, names)
        for level, at_level in levels
    ]
    for j, method in enumerate(sample.methods):
        for band, level, in_cell in cells:
            points = in_cell & ok[:, j]
            yield sample.row(
                method=method,
                level=level,
                **{label: band},
                **sample.counts(points),
                **describe(sample.ratio[points, j], sample.programme[points], pooled=level == ALL),
            )


def ranges(sample: Sample) -> Iterator[Row]:
    """The table of Girdžius et al. (2011). Without levels, both ends are the pooled figure."""
    levels = [points for _, points in sample.split("level_name", sample.levels)][:-1]
    for row, j, points in sample.cells():
        groups = [points & level for level in levels] or [points]
        found = [moments(sample.ratio[group, j]) for group in groups if group.any()]
        for figure in ("mean", "sd"):
            if values := [level[figure] for level in found if figure in level]:
                row |= {f"{figure}_min": min(values), f"{figure}_max": max(values)}
        single = sum("sd" not in level for level in found)
        if not found:
            row["note"] = NO_ROWS
        elif single == len(found):
            row["note"] = "one value a level: no deviation" if levels else "one value: no deviation"
        elif single:
            row["note"] = f"one value, and so no deviation, at {single} of {len(found)} levels"
        yield row | {"n_levels": len(found) if levels else 0}


def statuses(study: Statistics) -> list[Row]:
    ratios, cell = study.ratios, ["quantity", "bars", "method", "status"]
    counts = ratios[cell].assign(
        n=1, n_specimens=~ratios.duplicated([*cell, *SPECIMEN]), n_warnings=ratios["warning"] != ""
    )
    place = {method: i for i, method in enumerate(ratios["method"].unique())}
    return sorted(
        rows_of(counts.groupby(cell, as_index=False).sum()),
        key=lambda row: (row["quantity"], row["bars"], place[row["method"]], row["status"] != "ok"),
    )
