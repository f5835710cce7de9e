"""The tests behind a study's figures: their ranges, and those that were left out."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.core.units import split_unit
from calcobs.members.kinds import is_own
from calcobs.statistics.compute import Statistics
from calcobs.statistics.sample import SPECIMEN, Sample
from calcobs.statistics.tables import Row
from calcobs.studies.bands import RHO

_VARIABLES = (
    *("b_mm", "h_mm", "d_mm", "span_mm", "length_mm", "rho_pct", "fcm_MPa", "fy_MPa", "fu_MPa"),
    *("Es_MPa", "axial_ratio", "e_mm"),
)
_NOT_FOR = {"steel": ("fu_MPa", "Es_MPa"), "frp": ("fy_MPa",)}
_MOST_BINS = 12


def exclusions(study: Statistics) -> Iterator[Row]:
    """A point that no method calculates has its commonest status, and so has such a specimen."""
    ratios = study.ratios
    for sample in study.samples:
        own = (ratios["quantity"] == sample.quantity) & (ratios["bars"] == sample.bars)
        lost = ratios.loc[own & ~ratios["point"].isin(sample.point), [*SPECIMEN, "point", "status"]]
        used = pd.MultiIndex.from_arrays([sample.labels[name] for name in SPECIMEN])
        in_part = pd.MultiIndex.from_frame(lost[SPECIMEN]).isin(used)
        specimens, points = _reasons(lost[~in_part], SPECIMEN), _reasons(lost[in_part], ["point"])
        for reason in dict.fromkeys([*specimens, *points]):
            counts = {"n_specimens": specimens.get(reason, 0)}
            yield sample.row(reason=reason, **counts, n_further_points=points.get(reason, 0))


def _reasons(rows: pd.DataFrame, key: list[str]) -> dict[object, int]:
    if rows.empty:
        return {}
    commonest = rows.value_counts([*key, "status"]).reset_index().drop_duplicates(key)
    return dict(commonest["status"].value_counts().items())


def test_ranges(study: Statistics) -> Iterator[Row]:
    for row, values, specimen in _variables(study):
        figures = {"min": values.min(), "median": np.median(values), "max": values.max()}
        yield row | figures | {"mean": values.mean(), "n_specimens": len(np.unique(specimen))}


def test_histograms(study: Statistics) -> Iterator[Row]:
    for row, values, specimen in _variables(study):
        if np.ptp(values) > 1e-6 * np.abs(values).max():
            bins = int(np.clip(np.sqrt(len(values)), 4, _MOST_BINS))
            edges = np.linspace(values.min(), values.max(), bins + 1)
            place = np.searchsorted(edges[1:-1], values, side="right")
            for i in range(bins):
                count = len(np.unique(specimen[place == i]))
                yield row | {"low": edges[i], "high": edges[i + 1], "n_specimens": count}


def _variables(study: Statistics) -> Iterator[tuple[Row, Floats, Index]]:
    """Each variable's values with their specimens. A specimen gives each of its values once."""
    for sample in (sample for sample in study.samples if len(sample.point)):
        for name, values in _columns(study, sample).items():
            if np.nan_to_num(values).any():
                pairs = np.unique((sample.specimen + 1j * values)[np.isfinite(values)])
                yield sample.row(variable=name), pairs.imag, pairs.real.astype(np.intp)


def _is_an_input(column: str) -> bool:
    """Of a user's own kind, any column with a unit may describe the specimen."""
    return (
        bool(split_unit(column)[1])
        and not column.startswith(("obs_", "grouped_by_"))
        and column not in (*LOADS, *MEASURED)
    )


def _columns(study: Statistics, sample: Sample) -> dict[str, Floats]:
    names = [name for name in _VARIABLES if name not in _NOT_FOR.get(sample.bars, ())]
    names += [*sample.study.get("trend_columns", ()), sample.study.get("band_by", RHO)]
    if is_own(sample.study["kind"]):
        names += filter(_is_an_input, study.points.columns)
    stored = {name: name for name in names}
    stored |= {rule["column"]: rule["stored"] for rule in sample.study.get("group_by", ())}
    columns = {}
    for name, column in stored.items():
        if name in sample.variables:
            columns[name] = sample.variables[name]
        elif column in study.points and pd.api.types.is_numeric_dtype(study.points[column]):
            columns[name] = study.points[column].to_numpy(float, na_value=np.nan)[sample.point]
    for name in sample.study.get("trend_columns", ()):
        for usual in columns.keys() & _VARIABLES:
            if name in columns and _is_in_another_unit(usual, name, columns):
                del columns[usual]
    return columns | {"x_obs": np.fmax.reduce(sample.x_obs, axis=1)}


def _is_in_another_unit(name: str, other: str, columns: dict[str, Floats]) -> bool:
    """Whether two columns, such as d_mm and d_in, hold one property."""
    if name == other or split_unit(name)[0] != split_unit(other)[0]:
        return False
    first, second = np.nan_to_num(columns[name]), np.nan_to_num(columns[other])
    return bool(second.any()) and np.allclose(first * second.max(), second * first.max(), 1e-3)
