"""The columns that a study gives trends against: their values, and the checks of their names."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.core.column_names import sources_of
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.studies.method_list import TRENDS_OVER_TIME, quantities_of
from calcobs.studies.selection import is_column, numbers_of
from calcobs.studies.settings import Study

# A line against the observed value rises or falls even for a perfect method.
OF_THE_RESULT = "is the observed result, so a trend against it shows scatter as a drift"
# A column of the user's cannot stand among the ratios under one of these names.
_TAKEN = (
    *("dataset", "programme", "specimen", "method", "quantity", "band", "x_calc", "ratio"),
    *("status", "warning", "profile", "options", "reinforcement", "level_name", "bars", "unit"),
    *("assumed", "tags", "axial_band", "point", "outside_range", "programme_unknown", "variant"),
    *("band_value", "ratio_of", "row"),
)


def trend_values(properties: pd.DataFrame, names: list[str]) -> dict[str, Floats]:
    """Those columns as numbers, each in the unit of its name."""
    with np.errstate(all="ignore"):
        return {name: _values(properties, name) for name in names}


def _values(properties: pd.DataFrame, name: str) -> Floats:
    if name not in TRENDS_OVER_TIME:
        return numbers_of(properties, name, "trends").to_numpy(float, na_value=np.nan)
    c = cases_of(properties)
    stated = c.get_numbers(name)
    if name != "rho2_pct":
        return stated
    # The top bars' ratio is on b·d, as that of the others is.
    top = 100 * c.As2 / (c.get("b") * c.get("d"))
    return np.where(np.isnan(top), stated, top).round(3)


def refuse_a_result_column(name: str) -> None:
    if name in _TAKEN:
        cause = (
            f"{name} is a column of the results, and no number that describes a test; "
            "if it is a column of yours, rename it"
        )
        raise InputError(Problem(cause, key="trends"))


def check_trend_names(study: Study, columns: list[str]) -> None:
    """Refuse a name that means nothing. `columns` are those of the datasets and of the points."""
    for name in study.trends:
        refuse_a_result_column(name)
        if not is_column(name, [*columns, "axial_ratio"]):
            cause = f"no dataset has the column {name}{did_you_mean(name, columns)}"
            raise InputError(Problem(cause, key="trends"))


def trend_doubts(ratios: pd.DataFrame, study: Study) -> Iterator[str]:
    """Why a trend that the study asked for is missing, or could mislead."""
    counted = ratios["status"] == "ok"
    observed = [name for q in quantities_of(study) for name in (q.result_column, q.reading) if name]
    for name in study.trends if counted.any() else ():
        if not ratios.loc[counted, name].fillna(0).any():
            yield f"{name} is blank or zero in every test that counts, so it has no trend"
        elif sources_of(name, [*observed, "x_obs"]):
            yield f"{name} {OF_THE_RESULT}"
