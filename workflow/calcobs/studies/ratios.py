"""Ratios: each method's value at each point, over the observed one."""

import numpy as np
import pandas as pd

from calcobs.calc.results import RESULT_COLUMNS
from calcobs.core.quantities import LOADS
from calcobs.core.units import unit_label
from calcobs.datasets.model import KEY
from calcobs.methods.options import format_options
from calcobs.methods.row_notes import OUTSIDE_RANGE
from calcobs.studies.calculation import Calculation
from calcobs.studies.method_list import methods_of, trend_columns
from calcobs.studies.points import inputs_of, joined, repeated, status_under
from calcobs.studies.selection import programme_unknown, trend_values, with_properties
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
# They come last, so that the columns before them keep their places. `point` is a row of the points.
LAST_COLUMNS = {"point": "int64", "outside_range": "bool", "programme_unknown": "bool"}


def shared_columns(points: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Of one quantity's points, the columns that are the same for every method and variant."""
    inputs = inputs_of(points)
    shared = with_properties(inputs, study).filter(list(RATIO_COLUMNS))
    facts = ["quantity", "level", "level_name", "level_exact", "x_obs", "warning"]
    stated = shared["assumed"].str.replace(r"\s*;\s*", " (dataset); ", regex=True)
    return shared.assign(
        **points.filter(facts),
        **trend_values(inputs, trend_columns(study)),
        assumed=stated.where(stated == "", stated + " (dataset)"),
        point=points.index,
        programme_unknown=programme_unknown(inputs),
    )


def ratios_of(calculation: Calculation, shared: pd.DataFrame, study: Study) -> pd.DataFrame:
    """A row for each method at each of one quantity's points. `study` may be a variant."""
    quantity, size = shared["quantity"].iloc[0], len(shared)
    methods = methods_of(study, quantity)
    status = status_under(calculation.points[quantity], study, quantity)
    rows = pd.concat([shared.assign(status=status)] * len(methods), ignore_index=True)

    # The points of another study, which the filters took out, have no result.
    calculated = shared.index.get_indexer(calculation.inputs[quantity].index)
    parts = [calculation.at_points(chosen, study) for chosen in methods if len(calculated)]
    result = pd.concat(parts or [pd.DataFrame()], ignore_index=True)
    if len(calculated) < size:
        starts = size * np.arange(len(methods))
        result = result.set_axis(np.add.outer(starts, calculated).ravel()).reindex(rows.index)
    kinds = {"x_calc": _NUMBER} | dict.fromkeys(["status", "warning", "assumed", "options"], _TEXT)
    own = result.reindex(columns=list(kinds)).astype(kinds)
    warning, assumed = own["warning"].fillna(""), own["assumed"].fillna("")

    status = rows["status"].where(rows["status"] != "ok", own["status"])
    options = [format_options(chosen.shown_options(study)) for chosen in methods]
    taken = [*RESULT_COLUMNS, *RATIO_COLUMNS, *LAST_COLUMNS, *trend_columns(study)]
    return rows.assign(
        method=repeated([chosen.label for chosen in methods], size),
        profile=repeated([study.profile], len(rows)),
        options=own["options"].fillna(repeated(options, size)),
        x_calc=own["x_calc"],
        ratio=(own["x_calc"] / rows["x_obs"]).where(status == "ok"),
        status=status,
        unit=repeated([unit_label(chosen.method.unit) for chosen in methods], size),
        warning=joined(rows["warning"], warning),
        assumed=joined(rows["assumed"], assumed),
        outside_range=warning.str.contains(OUTSIDE_RANGE, regex=False),
        **result.drop(columns=taken, errors="ignore"),
    )


def stack(parts: list[pd.DataFrame], *texts: str) -> pd.DataFrame:
    """Tables of ratios as one, with the fixed columns and `texts` first, and no NaN in text."""
    kinds = RATIO_COLUMNS | dict.fromkeys(texts, _TEXT)
    empty = pd.DataFrame({n: pd.Series(dtype=kind) for n, kind in (kinds | LAST_COLUMNS).items()})
    parts = [part for part in parts if len(part)] or [empty]
    table = pd.concat(parts, ignore_index=True) if parts[1:] else parts[0].reset_index(drop=True)
    further = [name for name in table.columns if name not in empty]
    table = table[[*kinds, *further, *LAST_COLUMNS]].astype(kinds)
    for name, cells in table.items():
        if not pd.api.types.is_numeric_dtype(cells) and (cells.dtype != _TEXT or cells.hasnans):
            table[name] = cells.fillna("").astype("str")
    return table
