"""Each specimen's measured curve and the methods' curves over it, for the figures."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from calcobs.core.columns import MEASURED_LABEL
from calcobs.core.quantities import Quantity
from calcobs.datasets.model import KEY
from calcobs.studies.calculation import Calculation
from calcobs.studies.method_list import methods_of
from calcobs.studies.points import Placed, with_specimens
from calcobs.studies.readings import DURATION
from calcobs.studies.sampling import read_curves
from calcobs.studies.settings import Study

_COLUMNS = {
    **dict.fromkeys([*KEY, "quantity", "method"], "str"),
    **{"load": "float64", "load_column": "str", "x": "float64"},
}
_MOST_READINGS = 120
_STEPS = np.linspace(0, 1, 41)
# With more curves than this, a method's line joins its values at the study's own points.
_MOST_SMOOTH_CURVES = 100


def curves_of(
    placed: dict[Quantity, Placed],
    study: Study,
    calculation: Calculation,
    ratios: Callable[[], pd.DataFrame],
) -> pd.DataFrame:
    """`load` is the value of `load_column`, which on an axis of time is the duration."""
    drawn = {quantity: own for quantity, own in placed.items() if len(own.curves)}
    parts = [part for q, own in drawn.items() for part in _of(q, own, study, calculation, ratios)]
    return pd.concat([no_curves(), *parts], ignore_index=True).astype(_COLUMNS)


def no_curves() -> pd.DataFrame:
    """The table of curves, with its columns and no rows."""
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in _COLUMNS.items()})


def _of(
    quantity: Quantity,
    placed: Placed,
    study: Study,
    calculation: Calculation,
    ratios: Callable[[], pd.DataFrame],
) -> Iterator[pd.DataFrame]:
    axis = DURATION if quantity.axis == "time" else study.record.action_for(quantity)

    def line(rows: pd.DataFrame, label: str, x: "pd.Series[float]") -> pd.DataFrame:
        keys = placed.specimens[KEY].iloc[rows["_position"]].set_axis(rows.index)
        keys = keys.assign(quantity=quantity.id, method=label, load_column=axis)
        return keys.assign(load=rows[axis], x=x).dropna(subset="x")

    readings = placed.curves
    by_specimen = readings.groupby("_position")[axis]
    count, number = by_specimen.transform("size"), by_specimen.cumcount()
    shown = readings[(number % -(-count // _MOST_READINGS) == 0) | (number == count - 1)]
    yield line(shown, MEASURED_LABEL, shown["_x_obs"])

    ends = by_specimen.max()
    if len(ends) > _MOST_SMOOTH_CURVES:
        points = calculation.points[quantity.id]
        with_curve = pd.MultiIndex.from_frame(placed.specimens[KEY].iloc[ends.index])
        points = points[pd.MultiIndex.from_frame(points[KEY]).isin(with_curve)]
        rows = ratios()[[*KEY, "quantity", "method", "point", axis, "x_calc"]]
        rows = rows[rows["point"].isin(points.index) & rows["x_calc"].notna()]
        if study.record.service_fraction:  # the service load lies among the levels
            rows = rows.sort_values(axis, kind="stable")
        rows = rows.drop(columns="point").rename(columns={axis: "load", "x_calc": "x"})
        yield rows.assign(load_column=axis)
        return
    # Creep is fastest at first, so the steps of time start small.
    steps = np.outer(ends, _STEPS**3 if axis == DURATION else _STEPS)
    rows = read_curves(readings, ends.index.to_numpy(), axis, steps)
    inputs = with_specimens(rows, placed.specimens)
    for chosen in methods_of(study, quantity.id):
        result = calculation.at(inputs, "curves", chosen, study)
        yield line(rows, chosen.label, result["x_calc"])
