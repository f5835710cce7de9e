"""One quantity of one study: its specimens and points, and each method's ratios at them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from calcobs.calc.results import RESULT_COLUMNS, run_method
from calcobs.core.units import unit_label
from calcobs.datasets.model import KEY, LOADS
from calcobs.methods.options import format_options
from calcobs.studies.method_list import Runner, methods_of
from calcobs.studies.points import Points, first_reason, points_of, reading_column
from calcobs.studies.selection import reasons_to_leave_out, with_properties
from calcobs.studies.settings import Study

_TEXT, _NUMBER = "str", "float64"
RATIO_COLUMNS = {
    **dict.fromkeys([*KEY, "method", "quantity"], _TEXT),
    **dict.fromkeys(["level", "rho_pct"], _NUMBER),
    "band": _TEXT,
    **dict.fromkeys(["x_calc", "x_obs", "ratio"], _NUMBER),
    **dict.fromkeys(["status", "warning", "profile", "options", "reinforcement"], _TEXT),
    **dict.fromkeys(["level_name", "bars", "unit", "assumed", "tags"], _TEXT),
    **dict.fromkeys(["fcm_MPa", "h_mm", "axial_ratio"], _NUMBER),
    "axial_band": _TEXT,
    **dict.fromkeys(LOADS, _NUMBER),
}
_POINT_FACTS = ["position", "level", "level_name", "level_exact", "x_obs", "status"]


@dataclass
class Comparison:
    quantity: str
    specimens: pd.DataFrame
    points: Points

    def inputs(self) -> pd.DataFrame:
        """A row for each point, as a method takes it."""
        table = self.points.table
        rows = self.specimens.iloc[table["position"]].reset_index(drop=True)
        if reading_column(self.quantity):
            rows = rows.drop(columns=list(LOADS), errors="ignore")
        for name in table.columns.difference(_POINT_FACTS):
            rows[name] = table[name].fillna(rows[name]) if name in rows else table[name]
        return rows

    def ratios(self, study: Study) -> pd.DataFrame:
        """A row for every point and method. `study` may be a variant of the one that chose them."""
        table, inputs = self.points.table, self.inputs()
        properties = with_properties(self.specimens, study)
        left_out = reasons_to_leave_out(properties, study, self.quantity)[table["position"]]
        properties = properties.iloc[table["position"]].reset_index(drop=True)
        shared = properties[properties.columns.intersection(list(RATIO_COLUMNS))].assign(
            **table[table.columns.intersection(_POINT_FACTS[1:])],
            **inputs.reindex(columns=list(LOADS)),
            quantity=self.quantity,
            profile=study.profile,
        )
        shared["status"] = first_reason(left_out, table["status"].to_numpy(object))
        shared["warning"] = properties["excluded"]
        if "level_exact" in table:
            uncracked = np.where(table["level_exact"] <= 0, "the load is below cracking", "")
            shared["warning"] = _joined(shared["warning"], pd.Series(uncracked, dtype=_TEXT))
        stated = shared["assumed"].str.replace(r"\s*;\s*", " (dataset); ", regex=True)
        shared["assumed"] = stated.where(stated == "", stated + " (dataset)")
        return stack(
            [_with(runner, study, shared, inputs) for runner in methods_of(study, self.quantity)]
        )


def comparison_of(
    specimens: pd.DataFrame, readings: pd.DataFrame, study: Study, quantity: str
) -> Comparison:
    """Takes the datasets that the study names, or else all that measured the quantity."""
    unit = methods_of(study, quantity)[0].method.unit
    specimens = specimens[specimens["kind"] == study.member].reset_index(drop=True)
    datasets = study.datasets
    if datasets is None:
        measured = points_of(specimens, readings, study, quantity, unit).measured
        datasets = list(specimens.loc[measured, "dataset"].unique())
    specimens = specimens[specimens["dataset"].isin(datasets)].reset_index(drop=True)
    return Comparison(quantity, specimens, points_of(specimens, readings, study, quantity, unit))


def stack(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Tables of ratios as one, with the fixed columns first and no NaN in a text column."""
    empty = pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in RATIO_COLUMNS.items()})
    table = pd.concat([empty, *(part for part in parts if len(part))], ignore_index=True)
    texts = table.columns[~table.dtypes.map(pd.api.types.is_numeric_dtype).astype(bool)]
    return table.fillna(dict.fromkeys(texts, "")).astype(dict.fromkeys(texts, _TEXT))


def _with(runner: Runner, study: Study, shared: pd.DataFrame, inputs: pd.DataFrame) -> pd.DataFrame:
    # A row that a tag leaves out is still calculated, to be looked at; another study's is not.
    own = inputs[shared["status"] != "filtered_out"]
    result = run_method(own, runner.method, runner.settings(study)).reindex(inputs.index)
    result = result.fillna({"unit": unit_label(runner.method.unit), "warning": "", "assumed": ""})
    status = shared["status"].where(shared["status"] != "", result["status"])
    options = ({} if study.shrinkage == "off" else {"shrinkage": study.shrinkage}) | runner.options
    further = result.drop(columns=[*RESULT_COLUMNS, *RATIO_COLUMNS], errors="ignore")
    return shared.assign(
        method=runner.label,
        options=format_options(options),
        x_calc=result["x_calc"],
        ratio=(result["x_calc"] / shared["x_obs"]).where(status == "ok"),
        status=status,
        unit=result["unit"],
        warning=_joined(shared["warning"], result["warning"]),
        assumed=_joined(shared["assumed"], result["assumed"]),
        **further,
    )


def _joined(first: "pd.Series[str]", second: "pd.Series[str]") -> "pd.Series[str]":
    return (first + "; " + second).where((first != "") & (second != ""), first + second)
