"""The one result of each specimen: its column obs_<quantity>_<unit>."""

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.core.columns import with_unit
from calcobs.core.errors import InputError, Problem
from calcobs.core.units import UNITS, split_unit
from calcobs.datasets.model import blank
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.limits import LISTED_FAULTS


def result_symbol(quantity: str) -> str:
    """The reader puts a result's name into lower case."""
    return f"obs_{quantity.lower()}"


def one_result(specimens: pd.DataFrame, quantity: str, unit: str) -> Floats:
    """A user's own quantity may stand in any unit of its kind.

    The reader does not know that quantity, so its cells and its unit are first judged here.
    """
    observed, unfit = np.full(len(specimens), np.nan), []
    for name in specimens.columns:
        symbol, given = split_unit(name)
        if symbol != result_symbol(quantity):
            continue
        if UNITS[given].dimension == UNITS[unit].dimension:
            converted = _numbers(specimens, name) * (UNITS[given].factor / UNITS[unit].factor)
            observed = np.where(np.isnan(observed), converted, observed)
        else:
            unfit.append(name)
    for name in unfit:
        lost = specimens[np.isnan(observed) & _in_use(specimens, name)]
        if len(lost):
            wanted = with_unit(result_symbol(quantity), unit)
            cause = f"{quantity} {f'is in {unit}' if unit else 'has no unit'}; write it as {wanted}"
            raise InputError(Problem(cause, file, column=name) for file in _files(lost).unique())
    return observed


def _numbers(specimens: pd.DataFrame, name: str) -> Floats:
    numbers = pd.to_numeric(specimens[name], errors="coerce").to_numpy(float, na_value=np.nan)
    faulty = specimens[_in_use(specimens, name) & ~np.isfinite(numbers)]
    if faulty.empty:
        return numbers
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
