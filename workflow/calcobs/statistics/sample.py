"""A study's usable rows as arrays: one sample for each quantity and kind of bars."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics.conventions import NOT_POSITIVE
from calcobs.statistics.tables import ALL, Description, Row

SPECIMEN = ["dataset", "programme", "specimen"]
LABELS = [*SPECIMEN, "level_name", "band", "axial_band", "unit"]
VARIABLES = ["rho_pct", "fcm_MPa", "h_mm", "level", "axial_ratio"]
INPUT_COLUMNS = [
    *("quantity", "bars", "method", "status", "warning", "x_calc", "x_obs", "ratio"),
    *LABELS,
    *VARIABLES,
]


@dataclass(frozen=True)
class Sample:
    """A point is a specimen at a level. The matrices are points by methods, NaN unless ok."""

    study: Description
    quantity: str
    bars: str
    methods: list[str]
    levels: list[str]
    bands: list[str]
    keys: pd.MultiIndex
    labels: dict[str, NDArray[Any]]
    variables: dict[str, Floats]
    programme: Index
    specimen: Index
    ratio: Floats
    x_calc: Floats
    x_obs: Floats

    @cached_property
    def ok(self) -> Mask:
        return ~np.isnan(self.ratio)

    def row(self, **cells: Any) -> Row:
        return {"quantity": self.quantity, "bars": self.bars, **cells}

    def split(self, label: str, names: list[str]) -> Iterator[tuple[str, Mask]]:
        """The points under each name, then all of them."""
        for name in names:
            yield name, self.labels[label] == name
        yield ALL, np.ones(len(self.ratio), bool)

    def by_band(self) -> Iterator[tuple[str, Mask]]:
        return self.split("band", self.bands)

    def cells(self) -> Iterator[tuple[Row, int, Mask]]:
        """Each method in each band: the start of its row, its column, and its own ok points."""
        ok, bands = self.ok, list(self.by_band())
        for j, method in enumerate(self.methods):
            for band, in_band in bands:
                points = in_band & ok[:, j]
                yield self.row(method=method, band=band, **self.counts(points)), j, points

    def counts(self, points: Mask) -> dict[str, int]:
        return {
            "n": int(np.count_nonzero(points)),
            "n_specimens": int(np.count_nonzero(np.bincount(self.specimen[points]))),
            "n_programmes": int(np.count_nonzero(np.bincount(self.programme[points]))),
        }

    def without_log(self, points: Mask, columns: list[int]) -> str:
        """The note on the rows that these methods share, and that a comparison must leave out."""
        ratio = self.ratio[:, columns][points]
        count = np.count_nonzero(ratio.min(axis=1) <= 0)
        return f"{NOT_POSITIVE} in {count} of the common rows: left out" if count else ""

    def reading(self, point: int, j: int) -> Row:
        """One method's result at one point, with the specimen's key."""
        return self.row(
            method=self.methods[j],
            **{name: self.labels[name][point] for name in (*SPECIMEN, "band", "unit")},
            level=self.labels["level_name"][point],
            x_calc=self.x_calc[point, j],
            x_obs=self.x_obs[point, j],
            ratio=self.ratio[point, j],
        )


def finite_ratios(rows: pd.DataFrame) -> pd.DataFrame:
    """An observed zero must not turn every pooled figure into infinity."""
    undefined = (rows["status"] == "ok") & ~np.isfinite(rows["ratio"].to_numpy(float))
    return rows.assign(status=rows["status"].mask(undefined, "ratio_undefined"))


def samples_of(rows: pd.DataFrame, study: Description) -> list[Sample]:
    """Steel and FRP, and different quantities, never share a sample."""
    samples = []
    for quantity in _in_order(list(study["quantities"]), rows["quantity"]):
        own = rows[rows["quantity"] == quantity]
        # Bars that the study's filter removes altogether would only add empty rows.
        wanted = own["bars"][own["status"] != "filtered_out"]
        for bars in sorted(set(wanted if len(wanted) else own["bars"]), reverse=True):
            samples.append(_sample(own[own["bars"] == bars], quantity, bars, study))
    return samples


def _sample(rows: pd.DataFrame, quantity: str, bars: str, study: Description) -> Sample:
    listed = [method["label"] for method in study["methods"] if quantity in method["quantities"]]
    methods = _in_order(listed, rows["method"])
    ok = rows[rows["status"] == "ok"]
    # Two readings of one specimen may be reported at the same level; they stay two points.
    key = [*SPECIMEN, "level_name"]
    ok = ok.assign(repeat=ok.groupby([*key, "method"]).cumcount())
    point = ok.groupby([*key, "repeat"]).ngroup().to_numpy()
    points = ok.iloc[np.unique(point, return_index=True)[1]]
    column = pd.Index(methods).get_indexer(pd.Index(ok["method"]))

    def matrix(name: str) -> Floats:
        values = np.full((len(points), len(methods)), np.nan)
        values[point, column] = ok[name].to_numpy(float)
        return values

    has_levels = (rows["level_name"] != "").any() or rows["level"].notna().any()
    return Sample(
        study=study,
        quantity=quantity,
        bars=bars,
        methods=methods,
        levels=_in_order(study["levels"], ok["level_name"]) if has_levels else [],
        bands=_in_order(study["bands"], ok["band"]),
        keys=pd.MultiIndex.from_frame(points[[*key, "repeat"]]),
        labels={name: points[name].to_numpy(object) for name in LABELS},
        variables={name: points[name].to_numpy(float) for name in VARIABLES},
        programme=pd.factorize(points["programme"], sort=True)[0],
        specimen=np.asarray(points.groupby(SPECIMEN).ngroup(), np.intp),
        ratio=matrix("ratio"),
        x_calc=matrix("x_calc"),
        x_obs=matrix("x_obs"),
    )


def _in_order(declared: list[str], found: "pd.Series[str]") -> list[str]:
    """The declared names, then any other that the rows hold."""
    return [name for name in dict.fromkeys([*declared, *found.unique()]) if name]
