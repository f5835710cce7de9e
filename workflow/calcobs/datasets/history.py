"""The course of a record over time, which the long-term methods take as constant.

Each function takes the readings of many specimens; `owner` tells whose each is, and `days` how long
it has been under load.
"""

from typing import TypeAlias

import numpy as np
import pandas as pd

Series: TypeAlias = "pd.Series[float]"

# Springs relax and are tightened again. Beyond this share of it, a load is another one.
DRIFT = 0.1
ONLY_THE_INCREASE = "the record starts at zero, so it may lack the deflection at loading"
# What may be measured beside a record, and grows from zero at loading.
GROWING = ("creep", "shrinkage_under_load")


def stage(load: Series, days: Series, owner: Series) -> Series:
    """-1 while the load is put on, 0 while it is held, and 1 ever after it has changed.

    The sustained load is the first that is read after a day; in a shorter record, the greatest.
    """
    rows = _in_time(days, owner, load=load).dropna()
    load, owner = rows["load"], rows["owner"]
    held = load.where((rows["days"] >= 1) & (load > DRIFT * load.groupby(owner).transform("max")))
    held = held.groupby(owner).transform("first").fillna(load.groupby(owner).transform("max"))
    is_near = (load - held).abs() <= DRIFT * held.abs()
    is_on = is_near.groupby(owner).cummax()
    # The first day's readings may overshoot, or pass through the load on their way.
    is_over = (is_on & ~is_near & (rows["days"] >= 1)).groupby(owner).cummax()
    found = (is_near - 1.0).mask(is_over, 1.0)
    return found.reindex(days.index, fill_value=0.0)


def mean_so_far(value: Series, days: Series, owner: Series) -> Series:
    """The mean over the time since loading, with straight lines between the known values."""
    rows = _in_time(days.clip(lower=0), owner, value=value)
    known = rows.dropna()
    before = known.groupby("owner").shift()
    step = known["days"] - before["days"].fillna(0)
    area = step * (known["value"] + before["value"].fillna(known["value"])) / 2
    mean = (area.groupby(known["owner"]).cumsum() / known["days"]).fillna(known["value"])
    mean = mean.round(9).reindex(rows.index).groupby(rows["owner"]).ffill()
    return mean.groupby(rows["owner"]).bfill().reindex(days.index).fillna(value)


def between_readings(value: Series, days: Series, owner: Series) -> Series:
    """A value that is zero at loading, with its blanks interpolated in ln(1 + days).

    It stays blank after its last reading.
    """
    filled = value.copy()
    for _, rows in _in_time(days.where(days >= 0), owner, value=value).groupby("owner"):
        known = rows.dropna().drop_duplicates("days", keep="last")
        if len(known):
            times, values = np.log1p(known["days"].to_numpy()), known["value"].to_numpy()
            if times[0] > 0:
                times, values = np.append(0, times), np.append(0, values)
            found = np.interp(np.log1p(rows["days"]), times, values, right=np.nan)
            filled[rows.index] = rows["value"].fillna(pd.Series(found, rows.index))
    return filled


def starts_at_zero(reading: Series, days: Series, owner: Series) -> "pd.Series[bool]":
    """The readings of each record whose last one on the day of loading is zero."""
    first = reading.where(days == 0).groupby(owner).transform("last")
    return (first == 0) & (reading.groupby(owner).transform("max") > 0)


def _in_time(days: Series, owner: Series, **columns: Series) -> pd.DataFrame:
    return pd.DataFrame({"days": days, "owner": owner, **columns}).sort_values(
        "days", kind="stable"
    )
