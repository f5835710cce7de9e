"""A study's usable rows as arrays: one sample for each quantity and kind of bars."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.direction import CALCULATED_ZERO, Direction
from calcobs.statistics.conventions import NOT_POSITIVE, PRACTICAL_MARGIN, ROUNDING
from calcobs.statistics.tables import ALL, Description, Row
from calcobs.studies.bands import BAND_VALUE, RHO

SPECIMEN = ["dataset", "programme", "specimen"]
LABELS = [*SPECIMEN, "level_name", "band", "axial_band", "unit"]
VARIABLES = ["rho_pct", "fcm_MPa", "h_mm", "level", "axial_ratio"]
_OF_A_POINT = ["point", "programme_unknown", *LABELS, *VARIABLES]
_OF_A_RESULT = ["x_calc", "x_obs", "ratio", "outside_range"]
_COLUMNS = ["quantity", "bars", "method", "status", *_OF_A_POINT, *_OF_A_RESULT]


def input_columns(study: Description) -> list[str]:
    """The columns of the ratios that the statistics read."""
    return list(dict.fromkeys([*_COLUMNS, *_further_variables(study).values()]))


def _further_variables(study: Description) -> dict[str, str]:
    """The variables beside VARIABLES, each with the column of the ratios that has it."""
    further = {name: name for name in study.get("trend_columns", ())}
    if (band_by := study.get("band_by", RHO)) not in (*VARIABLES, *further):
        further[band_by] = BAND_VALUE
    return further


@dataclass(frozen=True)
class Sample:
    """A point is a specimen at a level. The matrices are points by methods, NaN unless ok."""

    study: Description
    quantity: str
    bars: str
    methods: list[str]
    levels: list[str]
    bands: list[str]
    point: Index  # the row of the study's table of points
    labels: dict[str, NDArray[Any]]
    variables: dict[str, Floats]
    programme: Index
    specimen: Index
    # Whether the point's programme is a compilation, which does not say who tested what.
    compiled: Mask
    ratio: Floats
    x_calc: Floats
    x_obs: Floats
    outside_range: Mask
    # The methods and bands with a calculated zero that a turned study has left out.
    left_out_zeros: frozenset[tuple[str, str]] = frozenset()

    @cached_property
    def ok(self) -> Mask:
        return ~np.isnan(self.ratio)

    @property
    def direction(self) -> Direction:
        """Which way `ratio` is divided."""
        return Direction.of_study(self.study)

    def is_unsafe(self, points: Mask, j: int) -> Mask:
        """At those points, whether method `j` calculates more than was observed."""
        return np.asarray(self.x_calc[points, j] / self.x_obs[points, j] > 1 + ROUNDING)

    @property
    def margin(self) -> float:
        return float(self.study.get("practical_margin", PRACTICAL_MARGIN))

    def row(self, **cells: Any) -> Row:
        return {"quantity": self.quantity, "bars": self.bars, **cells}

    def split(self, label: str, names: list[str]) -> Iterator[tuple[str, Mask]]:
        """The points under each name, then all of them."""
        codes = pd.Index(names).get_indexer(pd.Index(self.labels[label]))
        for code, name in enumerate(names):
            yield name, codes == code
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
        def distinct(codes: Index) -> int:
            return int(np.count_nonzero(np.bincount(codes)))

        return {
            "n": int(np.count_nonzero(points)),
            "n_specimens": distinct(self.specimen[points]),
            "n_programmes": distinct(self.programme[points]),
            "n_compilations": distinct(self.programme[points & self.compiled]),
        }

    def without_log(self, points: Mask, columns: list[int]) -> str:
        """The note on the rows that these methods share, and that a comparison must leave out."""
        ratio = self.ratio[points][:, columns]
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
    if not undefined.any():
        return rows
    return rows.assign(status=rows["status"].mask(undefined, "ratio_undefined"))


def samples_of(rows: pd.DataFrame, study: Description, among: Mask | None = None) -> list[Sample]:
    """Steel and FRP, and different quantities, never share a sample.

    Rows are picked by masks throughout: copying millions of texts would take most of the time.
    """
    samples = []
    among = np.ones(len(rows), bool) if among is None else among
    for quantity in _in_order(list(study["quantities"]), rows["quantity"][among]):
        own = among & (rows["quantity"] == quantity).to_numpy()
        # Bars that the study's filter removes altogether would only add empty rows.
        wanted = own & (rows["status"] != "filtered_out").to_numpy()
        for bars in sorted(rows["bars"][wanted if wanted.any() else own].unique(), reverse=True):
            of_bars = own & (rows["bars"] == bars).to_numpy()
            samples.append(_sample(rows, of_bars, quantity, bars, study))
    return samples


def _sample(rows: pd.DataFrame, own: Mask, quantity: str, bars: str, study: Description) -> Sample:
    listed = [method["label"] for method in study["methods"] if quantity in method["quantities"]]
    codes, found = pd.factorize(rows["method"][own])
    methods = _in_order(listed, pd.Series(found))
    ok = own & (rows["status"] == "ok").to_numpy() & np.isfinite(rows["ratio"].to_numpy(float))
    column = pd.Index(methods).get_indexer(found)[codes[ok[own]]]
    numbers, first, point = np.unique(rows["point"].to_numpy(np.intp)[ok], True, True)
    further = _further_variables(study)
    of_a_point = list(dict.fromkeys([*_OF_A_POINT, *further.values()]))
    points = rows[of_a_point].iloc[np.flatnonzero(ok)[first]]

    def matrix(name: str) -> Floats:
        values = np.full((len(points), len(methods)), np.nan, order="F")
        values[point, column] = rows[name].to_numpy()[ok]
        return values

    has_levels = ((rows["level_name"] != "") | rows["level"].notna())[own].any()
    variables = {name: name for name in VARIABLES} | further
    zeros = rows.loc[own & (rows["status"] == CALCULATED_ZERO).to_numpy(), ["method", "band"]]
    return Sample(
        study=study,
        quantity=quantity,
        bars=bars,
        methods=methods,
        levels=_in_order(study["levels"], points["level_name"]) if has_levels else [],
        bands=_in_order(study["bands"], points["band"]),
        point=numbers,
        labels={name: points[name].to_numpy(object) for name in LABELS},
        variables={name: points[stored].to_numpy(float) for name, stored in variables.items()},
        programme=pd.factorize(points["programme"], sort=True)[0],
        specimen=np.asarray(points.groupby(SPECIMEN).ngroup(), np.intp),
        compiled=points["programme_unknown"].to_numpy(bool),
        ratio=matrix("ratio"),
        x_calc=matrix("x_calc"),
        x_obs=matrix("x_obs"),
        outside_range=matrix("outside_range") == 1,
        left_out_zeros=frozenset(
            (method, name) for method, band in zeros.to_numpy() for name in (band, ALL)
        ),
    )


def _in_order(declared: list[str], found: "pd.Series[str]") -> list[str]:
    """The declared names, then any other that the rows hold."""
    return [name for name in dict.fromkeys([*declared, *found.unique()]) if name]
