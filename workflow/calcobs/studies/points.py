"""The points at which a study compares: a specimen, a load, and what was observed there."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import QUANTITIES, with_unit
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import KEY, LOADS, MEASURED, values
from calcobs.studies.levels import SERVICE_LEVEL, Scale, scale_of
from calcobs.studies.observed import one_result
from calcobs.studies.settings import Study

# What a reading may say about its own load cycle.
_CYCLE_COLUMNS = ("cycle", "E0_MPa", "lambda", "eta")


class Points(NamedTuple):
    """`table` has `position` (in the specimens), `level`, `level_name`, `x_obs` and `status`
    ("" or why the point does not count), then the inputs that differ from point to point.
    """

    table: pd.DataFrame
    # The specimens that have what this study samples.
    measured: Mask
    # With curves at levels, their rising readings: `position`, the load column, `x_obs`.
    readings: pd.DataFrame | None = None


def reading_column(quantity: str) -> str | None:
    column = with_unit(quantity, QUANTITIES.get(quantity, ""))
    return column if column in MEASURED else None


def points_of(
    specimens: pd.DataFrame, readings: pd.DataFrame, study: Study, quantity: str, unit: str
) -> Points:
    observed = one_result(specimens, quantity, unit)
    if not (column := reading_column(quantity)):
        table = _table(np.arange(len(specimens)), np.nan, "", observed)
        return Points(table, ~np.isnan(observed))

    scale = scale_of(specimens, study.member, quantity)
    found = _readings(specimens, readings, column, observed, scale)
    telling = _under_load(found, scale.column)
    count = np.bincount(telling["position"], minlength=len(specimens))
    curves, never_rises = None, np.zeros(len(specimens), bool)
    if study.sampling == "levels":
        measured, elsewhere = count > 1, np.where(count == 1, "single_reading", "")
        curves = _first_loading(found[measured[found["position"]]], scale.column)
        never_rises = np.bincount(curves["position"], minlength=len(specimens)) == 1
        table = pd.concat(_at_levels(curves, scale, study)).sort_values("position", kind="stable")
    elif study.sampling == "single":
        measured, elsewhere = count == 1, np.where(count > 1, "has_curve", "")
        table = _at_nearest_level(telling[measured[telling["position"]]], scale, study)
    else:
        table = _at_cycle_peaks(found, scale)
        measured = np.isin(np.arange(len(specimens)), table["position"])
        elsewhere = np.where(count > 0, "no_cycles", "")

    absent = np.setdiff1d(np.arange(len(specimens)), table["position"])
    table = pd.concat([table, _table(absent, np.nan, "", np.nan)], ignore_index=True)
    at, load = table["position"].to_numpy(), values(table, scale.column).to_numpy()
    yields = (load > scale.yielding[at] * (1 + 1e-9)) & (not study.keep_beyond_yield)
    table["status"] = first_reason(
        np.where(measured, "", elsewhere)[at],
        scale.status[at],
        np.where(never_rises, "load_never_rises", "")[at],
        table["status"].to_numpy(object),
        np.where(yields, "beyond_yield", ""),
    )
    table[scale.column] = np.where(scale.status[at] == "", load, np.nan)
    return Points(table.sort_values("position", kind="stable", ignore_index=True), measured, curves)


def first_reason(*reasons: NDArray[Any]) -> NDArray[Any]:
    first = np.asarray(reasons[0], object)
    for later in reasons[1:]:
        first = np.where(first == "", later, first)
    return first


def _table(position: Any, level: Any, name: Any, x_obs: Any, **inputs: Any) -> pd.DataFrame:
    table = pd.DataFrame({"position": position})
    table = table.assign(level=level, level_name=name, x_obs=x_obs).astype({"level_name": "str"})
    reasons = [table["x_obs"].isna(), table["x_obs"] <= 0]
    return table.assign(
        status=np.select(reasons, ["not_measured", "observed_not_positive"], ""), **inputs
    )


def _readings(
    specimens: pd.DataFrame, readings: pd.DataFrame, column: str, observed: Floats, scale: Scale
) -> pd.DataFrame:
    """Those of the quantity, in test order. An obs_ value beside a load is a single reading."""
    wanted = [*LOADS, *_CYCLE_COLUMNS]
    found = readings[values(readings, column).notna()]
    keys = pd.MultiIndex.from_frame(specimens[KEY])
    found = found.reindex(columns=wanted).assign(
        position=keys.get_indexer(pd.MultiIndex.from_frame(found[KEY])), x_obs=values(found, column)
    )
    beside = specimens.reindex(columns=wanted).assign(position=range(len(keys)), x_obs=observed)
    beside = beside[beside["x_obs"].notna() & ~beside["position"].isin(found["position"])]
    found = pd.concat([found[found["position"] >= 0], beside], ignore_index=True)
    found[scale.column] = scale.load_of(found, found["position"].to_numpy())
    return found[["position", "x_obs", scale.column, *_CYCLE_COLUMNS]]


def _under_load(readings: pd.DataFrame, column: str) -> pd.DataFrame:
    """A specimen's readings under load, or all of them if it has none such.

    The origin and one reading are no curve: the line between them would cut across cracking.
    """
    loaded = (readings[column] > 0) & (readings["x_obs"] != 0)
    return readings[loaded | ~loaded.groupby(readings["position"]).transform("any")]


def _first_loading(readings: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each specimen's rising readings."""
    readings = readings[readings[column].notna()]
    kept = readings.groupby("position")[column].transform(lambda load: rising(load.to_numpy()))
    return readings.loc[kept.astype(bool), ["position", column, "x_obs"]]


def _at_levels(curves: pd.DataFrame, scale: Scale, study: Study) -> Iterator[pd.DataFrame]:
    levels = [(level, str(float(level)), scale.load_at(level)) for level in study.levels]
    if study.member == "tie":
        levels.append((np.nan, SERVICE_LEVEL, scale.service_load()))
    loads = np.array([load for _, _, load in levels])
    observed = np.full_like(loads, np.nan)
    for _, curve in curves.groupby("position"):
        # Linear in the load, never extrapolated, and with no origin added.
        at = np.s_[:, curve["position"].to_numpy(int)[0]]
        observed[at] = np.interp(loads[at], curve[scale.column], curve["x_obs"], np.nan, np.nan)
    for (level, name, load), x_obs in zip(levels, observed, strict=True):
        yield _table(np.arange(len(load)), level, name, x_obs, **{scale.column: load})


def _at_nearest_level(single: pd.DataFrame, scale: Scale, study: Study) -> pd.DataFrame:
    position, levels = single["position"].to_numpy(), np.array(study.levels, float)
    exact = scale.level_of(position, single[scale.column].to_numpy())
    exact[scale.status[position] != ""] = np.nan
    nearest = np.where(np.isnan(exact), np.nan, levels[np.abs(exact[:, None] - levels).argmin(1)])
    names = ["" if np.isnan(level) else str(level) for level in nearest]
    return _own_readings(single, scale, nearest, names).assign(level_exact=exact)


def _at_cycle_peaks(readings: pd.DataFrame, scale: Scale) -> pd.DataFrame:
    cyclic = readings.dropna(subset=["cycle", scale.column])
    peaks = cyclic.loc[cyclic.groupby(["position", "cycle"])[scale.column].idxmax()]
    return _own_readings(peaks, scale, np.nan, [f"cycle {cycle:.10g}" for cycle in peaks["cycle"]])


def _own_readings(
    readings: pd.DataFrame, scale: Scale, level: Any, names: list[str]
) -> pd.DataFrame:
    inputs = {name: readings[name].to_numpy(float) for name in (scale.column, *_CYCLE_COLUMNS)}
    position, x_obs = readings["position"].to_numpy(), readings["x_obs"].to_numpy()
    return _table(position, level, names, x_obs, **inputs)
