"""Which rows of a table of given values are the same test, on which methods are compared."""

import numpy as np
import pandas as pd

from calcobs.statistics.given_columns import Given
from calcobs.statistics.sample import SPECIMEN
from calcobs.tables.digits import relative_rounding

_KEY = ["quantity", *SPECIMEN]


def with_points(rows: pd.DataFrame, given: Given) -> pd.DataFrame:
    """Methods share a specimen's point. Its several points, or unmarked ones, go by x_obs."""
    specimen = [rows[name] for name in _KEY]
    repeated = rows.duplicated([*_KEY, "method"]).groupby(specimen).transform("any")
    by = rows[[*_KEY, "method"]].assign(x=rows["x_obs"].where(repeated | (rows["specimen"] == "")))
    by["x"] = _whatever_the_rounding(by, rows["row"], given)
    by["repeat"] = by.groupby(list(by.columns), dropna=False).cumcount()
    point = by.groupby([*_KEY, "x", "repeat"], dropna=False, sort=False).ngroup()
    first_row = "row " + rows["row"].groupby(point).transform("first").astype("str")
    return rows.assign(
        point=point, specimen=rows["specimen"].where(rows["specimen"] != "", first_row)
    )


def unmatched(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The rows that no other method shares, of specimens for which several methods have such."""
    is_alone = rows.groupby("point")["method"].transform("nunique") == 1
    methods = rows["method"].where(is_alone).groupby([rows[name] for name in _KEY])
    return is_alone & (methods.transform("nunique") > 1)


def _whatever_the_rounding(
    by: pd.DataFrame, row: "pd.Series[int]", given: Given
) -> "pd.Series[float]":
    """`x`, with one value where methods have the same observation to more or fewer digits."""
    x = by["x"].copy()
    sharing = by.groupby([*_KEY, "x"])["method"].transform("nunique")
    loose = by[sharing < by.groupby(_KEY)["method"].transform("nunique")]
    if loose.empty:
        return x
    rounding = relative_rounding(given.written[0].loc[row[loose.index]], given.decimal)
    loose = loose.assign(error=rounding * loose["x"].abs())
    for _, own in loose.groupby(_KEY):
        x[own.index] = own["x"].map(_finer_values(own)).fillna(own["x"])
    return x


def _finer_values(rows: pd.DataFrame) -> dict[float, float]:
    """Of one specimen's rows: each rounded `x`, with the other methods' one that it stands for."""
    values = rows.groupby("x").agg(error=("error", "min"), methods=("method", set))
    x, error, methods = values.index.to_numpy(), values["error"].to_numpy(), [*values["methods"]]
    reach = error + 1e-9 * np.abs(x)
    first, last = np.searchsorted(x, x - reach), np.searchsorted(x, x + reach, side="right")
    finer: dict[float, float] = {}
    for i in np.argsort(error, kind="stable"):
        free = [
            j
            for j in range(first[i], last[i])
            if x[j] not in finer and methods[j].isdisjoint(methods[i])
        ]
        if free:
            nearest = free[int(np.abs(x[free] - x[i]).argmin())]
            finer[x[i]] = x[nearest]
            methods[nearest] = methods[nearest] | methods[i]
    return finer
