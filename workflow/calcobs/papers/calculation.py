"""What every paper's calculation needs: a grid of cases, and a built-in method's results on it."""

import pandas as pd
from numpy import atleast_1d
from numpy.typing import ArrayLike

from calcobs.calc.results import run_method
from calcobs.methods.discovery import load_built_in, require
from calcobs.methods.registry import registered


def grid(**axes: ArrayLike) -> pd.DataFrame:
    """A row for every combination of the values; the last column changes fastest."""
    values = [atleast_1d(axis).tolist() for axis in axes.values()]
    return pd.MultiIndex.from_product(values, names=list(axes)).to_frame(index=False)


def calculated(table: pd.DataFrame, id: str, quantity: str, **options: object) -> pd.DataFrame:
    """The result columns of `calcobs calc` for a table in standard columns."""
    load_built_in()
    return run_method(table, require(id, quantity)[0], options)


def method_names() -> dict[str, str]:
    """Each method's name in words, by its id."""
    load_built_in()
    return {method.id: method.name for method in registered()}
