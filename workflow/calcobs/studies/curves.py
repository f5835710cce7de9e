"""Each specimen's measured curve and the methods' curves over it, for the figures."""

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.columns import MEASURED_LABEL
from calcobs.datasets.model import KEY, LOADS
from calcobs.studies.comparison import Comparison
from calcobs.studies.method_list import methods_of
from calcobs.studies.selection import reasons_to_leave_out, with_properties
from calcobs.studies.settings import Study

_COLUMNS = {
    **dict.fromkeys([*KEY, "quantity", "method"], "str"),
    **{"load": "float64", "load_column": "str", "x": "float64"},
}
_MOST_READINGS = 120
_CALCULATED_LOADS = 41


def curves_of(comparisons: list[Comparison], study: Study) -> pd.DataFrame:
    empty = pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in _COLUMNS.items()})
    parts = [part for comparison in comparisons for part in _curves(comparison, study)]
    return pd.concat([empty, *parts], ignore_index=True).astype(_COLUMNS)


def _curves(comparison: Comparison, study: Study) -> list[pd.DataFrame]:
    readings, quantity = comparison.points.readings, comparison.quantity
    if readings is None:
        return []
    reasons = reasons_to_leave_out(with_properties(comparison.specimens, study), study, quantity)
    readings = readings[reasons[readings["position"]] != "filtered_out"]
    if readings.empty:
        return []
    (column,) = readings.columns.intersection(list(LOADS))
    specimens = comparison.specimens.drop(columns=list(LOADS), errors="ignore")

    def curve(rows: pd.DataFrame, label: str, load: object, x: object) -> pd.DataFrame:
        columns = {"method": label, "load": load, "load_column": column, "x": x}
        return rows[KEY].assign(quantity=quantity, **columns).dropna(subset="x")

    by_specimen = readings.groupby("position")
    count, number = by_specimen[column].transform("size"), by_specimen.cumcount()
    shown = readings[(number % -(-count // _MOST_READINGS) == 0) | (number == count - 1)]
    rows = specimens.iloc[shown["position"]]
    parts = [curve(rows, MEASURED_LABEL, shown[column].to_numpy(), shown["x_obs"].to_numpy())]

    peaks = by_specimen[column].max()
    rows = specimens.iloc[peaks.index.repeat(_CALCULATED_LOADS)].reset_index(drop=True)
    rows[column] = np.outer(peaks, np.linspace(0, 1, _CALCULATED_LOADS)).ravel()
    for runner in methods_of(study, quantity):
        result = run_method(rows, runner.method, runner.settings(study))
        parts.append(curve(rows, runner.label, rows[column], result["x_calc"]))
    return parts
