"""From a quantity's readings to the points at which a study compares it."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.column_names import sources_of
from calcobs.core.quantities import LOADS, Quantity
from calcobs.datasets.first_loading import rising
from calcobs.studies.levels import SERVICE_LEVEL, Scale, scale_of
from calcobs.studies.readings import DURATION, with_both_loads
from calcobs.studies.settings import Study

LOAD_NEVER_RISES = "load_never_rises"


class Sampled(NamedTuple):
    """`rows` are like those of `readings_of`, with `_level`, `_level_name` and `_status`."""

    rows: pd.DataFrame
    # The specimens that have what this study samples.
    measured: Mask
    # The curves that were read between their readings.
    curves: pd.DataFrame


def sample(
    specimens: pd.DataFrame, readings: pd.DataFrame, study: Study, quantity: Quantity
) -> Sampled:
    """Every specimen gets at least one row. `_status` is "", or why a row cannot count."""
    scale, action = scale_of(specimens, study.record, quantity), study.record.action_for(quantity)
    telling = _under_load(readings, quantity)
    count = np.bincount(telling["_position"], minlength=len(specimens))
    sampling, curves = study.sampling_of(quantity), readings.iloc[:0]
    if sampling == "cycles":
        rows = _at_cycle_peaks(readings, action)
        measured = np.isin(np.arange(len(specimens)), rows["_position"])
        reason = np.where(~measured & (count > 0), "no_cycles", "")
    elif sampling == "levels" and quantity.axis == "load":
        measured = count > 1
        loads = telling.groupby("_position")[action].nunique().reindex(range(len(count)))
        is_held = measured & (loads == 1).to_numpy()
        curves = _first_loading(readings[(measured & ~is_held)[readings["_position"]]], action)
        rows = with_both_loads(_at_levels(curves, scale, study, action), specimens, quantity)
        never_rises = np.bincount(curves["_position"], minlength=len(specimens)) == 1
        reasons = [is_held, count == 1, scale.status != "", never_rises]
        reason = np.select(reasons, ["", "single_reading", scale.status, LOAD_NEVER_RISES], "")
        if is_held.any():  # there is no curve to read, so each reading is a point
            held = _by_nearest_level(telling[is_held[telling["_position"]]], scale, study, action)
            rows = rows[~is_held[rows["_position"]]]
            rows = pd.concat([rows, held.assign(_load_held=1.0)])
    else:
        measured = count == 1 if sampling == "single" else count > 0
        reason = np.where(~measured & (count > 1), "has_curve", "")
        is_curve = (count > 1) & (sampling == "levels")
        rows = telling[(measured & ~is_curve)[telling["_position"]]]
        if quantity.axis == "time":
            timed = np.isin(np.arange(len(count)), readings.dropna(subset=DURATION)["_position"])
            reason = np.where(is_curve & ~timed, "missing_duration_days", reason)
            curves = _over_time(readings[is_curve[readings["_position"]]])
            read = read_curves(curves, np.unique(curves["_position"]), DURATION, study.durations)
            rows = _by_nearest_duration(pd.concat([rows, read]), study)
        else:
            rows = _by_nearest_level(rows, scale, study, action)

    absent = pd.DataFrame({"_position": np.setdiff1d(np.arange(len(specimens)), rows["_position"])})
    rows = pd.concat([rows, absent]).sort_values("_position", kind="stable", ignore_index=True)
    at, x_obs = rows["_position"].to_numpy(), rows["_x_obs"]
    yields = (rows[action] > scale.yielding[at] * (1 + 1e-9)) & (not study.keep_beyond_yield)
    rows["_status"] = np.select(
        [reason[at] != "", x_obs.isna(), x_obs <= 0, yields],
        [reason[at], "not_measured", "observed_not_positive", "beyond_yield"],
        "",
    )
    return Sampled(rows, measured, curves)


def level_names(study: Study, quantity: Quantity) -> list[str]:
    """The levels or durations that the study states for the quantity, as its tables name them."""
    if not quantity.reading or study.sampling_of(quantity) == "cycles":
        return []
    if quantity.axis == "time":
        return list(map(_duration_name, study.durations))
    if study.record.load_levels is None:
        return []
    names = [str(float(level)) for level in study.levels]
    at_service = study.record.service_fraction and study.sampling == "levels"
    return [*names, SERVICE_LEVEL] if at_service else names


def _under_load(readings: pd.DataFrame, quantity: Quantity) -> pd.DataFrame:
    """A specimen's readings under load, or all of them if it has none such.

    The origin and one reading are no curve: the line between them would cut across cracking.
    """
    first, other = LOADS[::-1] if quantity.whole_moment else LOADS
    progress = readings[DURATION] if quantity.axis == "time" else readings[first]
    loaded = (progress.fillna(readings[other]) > 0) & (readings["_x_obs"] != 0)
    return readings[loaded | ~loaded.groupby(readings["_position"]).transform("any")]


def _first_loading(readings: pd.DataFrame, action: str) -> pd.DataFrame:
    """Each specimen's rising readings. They all take the warning of its last that has one."""
    warned = readings[readings["_warning"] != ""].groupby("_position")["_warning"].last()
    readings = readings[readings[action].notna()]
    load = readings[action].to_numpy()
    kept = [rising(load[start:stop]) for start, stop in _ends(readings)]
    curves = readings[np.concatenate([np.empty(0, bool), *kept])]
    return curves.assign(_warning=warned.reindex(curves["_position"], fill_value="").array)


def _over_time(readings: pd.DataFrame) -> pd.DataFrame:
    """Each specimen's readings since loading, by age. Of those at one age, the last counts."""
    order = ["_position", DURATION]
    return readings[readings[DURATION] >= 0].drop_duplicates(order, keep="last").sort_values(order)


def _at_levels(curves: pd.DataFrame, scale: Scale, study: Study, action: str) -> pd.DataFrame:
    levels = {str(float(level)): (level, scale.load_at(level)) for level in study.levels}
    if service_fraction := study.record.service_fraction:
        levels[SERVICE_LEVEL] = np.nan, service_fraction * scale.capacity
    loads = np.column_stack([load for _, load in levels.values()])
    return read_curves(curves, np.arange(len(loads)), action, loads).assign(
        _level=np.tile([level for level, _ in levels.values()], len(loads)),
        _level_name=list(levels) * len(loads),
    )


def read_curves(curves: pd.DataFrame, position: Index, axis: str, wanted: Any) -> pd.DataFrame:
    """The curves where the column `axis` has the `wanted` values: a row of them for each position.

    Numbers are interpolated linearly in the load, or in the logarithm of time, as creep nearly is.
    Nothing is extrapolated, and no origin is added. Text and the cycle are the next reading's.
    """
    curves = curves.reset_index(drop=True)
    wanted = np.asarray(wanted, float) + np.zeros((len(position), 1))
    along, at = curves[axis].to_numpy(), wanted
    if axis == DURATION:
        along, at = np.log1p(along), np.log1p(at)
    first, steps = np.zeros((len(wanted), 1), int), np.full(wanted.shape, np.nan)
    row = np.searchsorted(position, curves["_position"])
    for start, stop in _ends(curves):
        own = row[start]
        first[own] = start
        steps[own] = np.interp(at[own], along[start:stop], np.arange(stop - start), np.nan, np.nan)
    before, rows = (
        curves.reindex(np.nan_to_num(first + step, nan=-1).astype(int).ravel())
        for step in (np.floor(steps), np.ceil(steps))
    )
    numbers = curves.select_dtypes("float").columns.drop("cycle", errors="ignore")
    low, high = before[numbers].to_numpy(), rows[numbers].to_numpy()
    rows = rows.reset_index(drop=True).fillna({"_warning": ""})
    rows[numbers] = low + (steps % 1).reshape(-1, 1) * (high - low)
    if axis == DURATION:
        rows["age_days"] = (rows["age_days"] - rows[axis]).round(9) + wanted.ravel()
    else:
        rows[list(LOADS)] = np.nan
    rows = rows.assign(_position=position.repeat(wanted.shape[1]), **{axis: wanted.ravel()})
    return _with_times_alike(rows) if axis == DURATION else rows


def _with_times_alike(rows: pd.DataFrame) -> pd.DataFrame:
    """A time in another unit, such as age_months, follows the days, which were not interpolated."""
    for days in "age_days", DURATION:
        for name, factor in sources_of(days, rows.select_dtypes("float").columns)[1:]:
            rows[name] = rows[name].mask(rows[name].notna(), rows[days] / factor)
    return rows


def _ends(readings: pd.DataFrame) -> list[tuple[Any, Any]]:
    """Where each specimen's readings start and stop."""
    return list(pairwise(np.flatnonzero(np.diff(readings["_position"], prepend=-1, append=-1))))


def _by_nearest_level(rows: pd.DataFrame, scale: Scale, study: Study, action: str) -> pd.DataFrame:
    """Readings at their own loads. One whose level is unknown still counts, under no level."""
    position = rows["_position"].to_numpy()
    exact = scale.level_of(position, rows[action].to_numpy())
    level = _nearest(study.levels, exact)
    unknown = np.where(scale.status == "", "", "the level is unknown: " + scale.status)[position]
    remark = np.where(exact <= 0, "the load is below cracking", unknown)
    return rows.assign(
        _level=level,
        _level_name=["" if np.isnan(each) else str(each) for each in level],
        _level_exact=exact,
        _warning=(rows["_warning"] + "; " + remark.astype(str)).str.strip("; "),
    )


def _by_nearest_duration(rows: pd.DataFrame, study: Study) -> pd.DataFrame:
    stated = np.log1p(study.durations)
    names = dict(zip(stated, map(_duration_name, study.durations), strict=True))
    nearest = _nearest(stated, np.log1p(rows[DURATION].clip(lower=0).to_numpy()))
    return rows.assign(_level_name=[names.get(each, "") for each in nearest])


def _duration_name(days: float) -> str:
    return f"{days:g} day{'s' * (days != 1)}"


def _nearest(stated: Any, exact: Floats) -> Floats:
    nearest = np.array(stated, float)[np.abs(exact[:, None] - stated).argmin(1)]
    return np.where(np.isnan(exact), np.nan, nearest)


def _at_cycle_peaks(readings: pd.DataFrame, action: str) -> pd.DataFrame:
    cyclic = readings.dropna(subset=["cycle", action])
    peaks = cyclic.loc[cyclic.groupby(["_position", "cycle"])[action].idxmax()]
    return peaks.assign(_level_name=[f"cycle {cycle:.10g}" for cycle in peaks["cycle"]])
