"""What was observed of a quantity: each specimen's readings, or its one result."""

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.core.column_names import sources_of
from calcobs.core.errors import InputError, Problem
from calcobs.core.quantities import LOADS, Quantity
from calcobs.core.unit_names import SCALED_UNITS
from calcobs.core.units import UNITS, split_unit
from calcobs.datasets import history
from calcobs.datasets.model import KEY, blank, given, numbers, values
from calcobs.mechanics.batch import take
from calcobs.methods.loads import statics_of
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.limits import LISTED_FAULTS

# On an axis of time: the days under load.
DURATION = "duration_days"
HUMIDITY = "humidity_pct"
# What no reading can change.
_OF_THE_SPECIMEN = [*KEY, "kind", "tags", "assumed", "excluded", "_file", "_row"]


def readings_of(
    specimens: pd.DataFrame, readings: pd.DataFrame, quantity: Quantity
) -> pd.DataFrame:
    """The quantity's readings in test order, with all their columns and with both loads.

    The study's own columns start with _, which keeps them apart from a user's: `_position` in
    `specimens`, `_x_obs` and `_warning`. An obs_ value beside a load is a single reading.
    """
    observed = numbers(readings, quantity.reading)
    found = readings[observed.notna()]
    keys = pd.MultiIndex.from_frame(specimens[KEY])
    found = found.drop(columns=_OF_THE_SPECIMEN, errors="ignore").assign(
        _position=keys.get_indexer(pd.MultiIndex.from_frame(found[KEY])),
        _x_obs=observed.dropna(),
    )
    beside = specimens.reindex(columns=[*LOADS, "cycle"])
    beside = beside.assign(_position=range(len(keys)), _x_obs=one_result(specimens, quantity))
    beside = beside[beside["_x_obs"].notna() & ~beside["_position"].isin(found["_position"])]
    found = pd.concat([found[found["_position"] >= 0], beside])
    found = found.sort_values("_position", kind="stable", ignore_index=True)
    if quantity.axis != "time":
        return with_both_loads(found.assign(_warning=""), specimens, quantity)
    found = under_sustained_load(found, specimens)
    return _while_held(with_both_loads(found.assign(_warning=""), specimens, quantity), specimens)


def with_both_loads(
    rows: pd.DataFrame, specimens: pd.DataFrame, quantity: Quantity
) -> pd.DataFrame:
    """P_kN and M_kNm, each from the other, with a `_warning` where the two disagree."""
    statics = take(statics_of(cases_of(specimens)), rows["_position"].to_numpy())
    P, M = (values(rows, name).to_numpy(float) for name in LOADS)
    loads, warning = statics.loads(1e3 * P, 1e6 * M, quantity), rows["_warning"]
    for disagree, text in loads.disagreements():
        warning = warning.mask(disagree, text)
    # A value that counts as it was given keeps its last digit.
    P = np.where(loads.P == 1e3 * P, P, loads.P / 1e3)
    M = np.where(loads.by_P, loads.moment(quantity) / 1e6, M)
    return rows.assign(P_kN=P, M_kNm=M, _warning=warning)


def under_sustained_load(found: pd.DataFrame, specimens: pd.DataFrame) -> pd.DataFrame:
    """Adds the age and the duration. They and the load may stand once, in the specimen's row."""
    times = ["age_days", DURATION]
    own = pd.DataFrame({n: numbers(specimens, n) for n in (*LOADS, *times, "loading_age_days")})
    own = own.iloc[found["_position"]].set_axis(found.index)
    for alike in list(LOADS), times:  # a reading's own age is not mixed with its specimen's
        own.loc[given(found, *alike), alike] = np.nan
    known = {name: numbers(found, name).fillna(own[name]) for name in own.columns}
    age, duration, start = known["age_days"], known[DURATION], known["loading_age_days"]
    known |= {"age_days": age.fillna(start + duration), DURATION: duration.fillna(age - start)}
    return found.assign(**known)


def _while_held(found: pd.DataFrame, specimens: pd.DataFrame) -> pd.DataFrame:
    """The readings under the sustained load, each with the humidity of its whole history."""
    load = found["P_kN"].fillna(found["M_kNm"])
    found = found[history.stage(load, found[DURATION], found["_position"]) == 0]
    days, owner = found[DURATION], found["_position"]
    if (logged := numbers(found, HUMIDITY)).notna().any():
        # An impossible value stays, for the methods to decline.
        is_wrong = (logged <= 0) | (logged > 100)
        mean = history.mean_so_far(logged.mask(is_wrong), days, owner).mask(is_wrong, logged)
        stated = numbers(specimens, HUMIDITY).iloc[owner].set_axis(found.index)
        found = found.assign(**{HUMIDITY: stated.fillna(mean)})
    is_partial = history.starts_at_zero(found["_x_obs"], days, owner)
    found = found.assign(_warning=found["_warning"].mask(is_partial, history.ONLY_THE_INCREASE))
    for name in history.GROWING:
        measured = numbers(found, name).notna()
        ended = ~measured & measured.groupby(owner).transform("any") & (days > 0)
        cause = f"{name} was not measured this late, so the record's own values are not used"
        found["_warning"] = found["_warning"].mask(ended & (found["_warning"] == ""), cause)
    return found.reset_index(drop=True)


def one_result(specimens: pd.DataFrame, quantity: Quantity) -> Floats:
    """Each specimen's value in the column obs_<quantity>_<unit>, in any unit of that kind.

    The reader does not know a user's own quantity, so its cells and its unit are first judged here.
    """
    observed, unfit, unit = np.full(len(specimens), np.nan), [], quantity.unit
    if unit in SCALED_UNITS:  # a column with no unit may be a fraction or not, so it is not read
        for name, factor in sources_of(quantity.result_column, specimens.columns):
            observed = np.where(np.isnan(observed), _numbers(specimens, name) * factor, observed)
        return observed
    for name in specimens.columns:
        symbol, given = split_unit(name)
        if symbol != split_unit(quantity.result_column)[0]:
            continue
        if UNITS[given].dimension == UNITS[unit].dimension:
            converted = _numbers(specimens, name) * (UNITS[given].factor / UNITS[unit].factor)
            observed = np.where(np.isnan(observed), converted, observed)
        else:
            unfit.append(name)
    for name in unfit:
        lost = specimens[np.isnan(observed) & _in_use(specimens, name)]
        if len(lost):
            has = f"is in {unit}" if unit else "has no unit"
            cause = f"{quantity.id} {has}; write it as {quantity.result_column}"
            raise InputError(Problem(cause, file, column=name) for file in _files(lost).unique())
    return observed


def _numbers(specimens: pd.DataFrame, name: str) -> Floats:
    found = numbers(specimens, name).to_numpy()
    faulty = specimens[_in_use(specimens, name) & ~np.isfinite(found)]
    if faulty.empty:
        return found
    # One word keeps the whole column as text, and its 1,5 is then not to blame.
    words = faulty[[not LOOKS_NUMERIC.fullmatch(str(cell)) for cell in faulty[name]]]
    listed = (words if len(words) else faulty).iloc[:LISTED_FAULTS]
    raise InputError(
        Problem(f"{str(cell)[:40]!r} is not a number", file, int(row), name)
        for cell, file, row in zip(listed[name], _files(listed), listed["_row"], strict=True)
    )


def _in_use(specimens: pd.DataFrame, name: str) -> "pd.Series[bool]":
    return ~blank(specimens[name]) & (specimens["excluded"] == "")


def _files(specimens: pd.DataFrame) -> "pd.Series[str]":
    return specimens["dataset"] + "/" + specimens["_file"]
