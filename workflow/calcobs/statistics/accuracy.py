"""R², MAPE and the share within ±20 %, by band and in the groups that a study asks for."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calcobs.core.arrays import Mask
from calcobs.statistics.compute import Statistics
from calcobs.statistics.conventions import NO_ROWS, ROUNDING, notes
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import describe
from calcobs.statistics.tables import Row
from calcobs.studies.bands import Bands

NOT_GIVEN = "not given"
# A column of numbers with more values than this is cut at its quartiles.
MOST_VALUES = 12


def accuracy(sample: Sample) -> Iterator[Row]:
    for row, j, points in sample.cells():
        yield row | _accuracy(sample, j, points)


def _accuracy(sample: Sample, j: int, points: Mask) -> Row:
    if not points.any():
        return {"note": NO_ROWS}
    ratio, calc, obs = (x[points, j] for x in (sample.ratio, sample.x_calc, sample.x_obs))
    row = {
        # MAPE is by definition relative to the observed value, whichever way the ratio is.
        "mape_pct": 100 * np.abs(calc / obs - 1).mean(),
        "share_within_20": np.mean(np.abs(ratio - 1) <= 0.2 + ROUNDING),
    }
    if len(obs) < 3 or np.ptp(obs) <= ROUNDING * np.abs(obs).max():
        return row | {"note": "fewer than three values, or equal observed ones: no R²"}
    row["r2"] = 1 - np.mean((calc - obs) ** 2) / obs.var()
    if np.ptp(calc) <= ROUNDING * np.abs(calc).max():
        return row | {"note": "the calculated values are equal: no correlation"}
    return row | {"r2_correlation": np.corrcoef(calc, obs)[0, 1] ** 2, "note": ""}


def groups(study: Statistics) -> Iterator[Row]:
    for sample in study.samples:
        for rule in study.description["group_by"]:
            if rule["stored"] not in study.points:
                continue
            values = study.points[rule["stored"]].iloc[sample.point]
            for name, in_group in _split(values, rule["column"], rule["edges"]):
                for j, method in enumerate(sample.methods):
                    points = in_group & sample.ok[:, j]
                    row = describe(sample.ratio[points, j], sample.programme[points])
                    more = _accuracy(sample, j, points)
                    cell = sample.row(group_by=rule["column"], group=name, method=method)
                    note = notes(row["note"], more["note"])
                    yield cell | sample.counts(points) | row | more | {"note": note}


def _split(values: pd.Series, column: str, edges: list[float] | None) -> Iterator[tuple[str, Mask]]:
    """Each group that has a point. Those with a blank are a group too, so that none is lost."""
    if pd.api.types.is_numeric_dtype(values):
        numbers = values.to_numpy(float, na_value=np.nan)
        distinct = np.unique(numbers[~np.isnan(numbers)])
        if not edges and len(distinct) > MOST_VALUES:
            quartiles = np.nanquantile(numbers, [0.25, 0.5, 0.75])
            edges = sorted({float(f"{edge:.3g}") for edge in quartiles})
        if edges:
            bands = Bands(column, edges)
            names, labels = bands.names, bands.of(numbers)
        else:
            labels = np.where(np.isnan(numbers), "", np.char.mod("%.12g", numbers))
            names = list(dict.fromkeys(f"{value:.12g}" for value in distinct))
    else:
        labels = values.fillna("").to_numpy(object)
        names = sorted(set(labels) - {""})
    for name in *names, "":
        if (points := labels == name).any():
            yield name or NOT_GIVEN, points
