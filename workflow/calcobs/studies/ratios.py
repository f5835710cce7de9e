"""Ratios: each method's value at each point, over the observed one."""

import numpy as np
import pandas as pd

from calcobs.calc.results import RESULT_COLUMNS, run_method
from calcobs.core.quantities import LOADS
from calcobs.core.units import unit_label
from calcobs.datasets.model import KEY
from calcobs.methods.options import format_options
from calcobs.studies.method_list import StudyMethod, methods_of
from calcobs.studies.points import FACTS, inputs_of, joined
from calcobs.studies.selection import FILTERED_OUT, LEFT_OUT, tag_reasons, with_properties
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


def ratios_of(points: pd.DataFrame, study: Study) -> pd.DataFrame:
    """A row for every point and method. `study` may be a variant of the one that placed them."""
    parts: list[pd.DataFrame] = []
    for quantity, own in points.groupby("quantity", sort=False):
        inputs = inputs_of(own)
        shared = _shared_columns(own, inputs, study, str(quantity))
        parts += [_rows_of(m, study, shared, inputs) for m in methods_of(study, str(quantity))]
    return stack(parts)


def stack(parts: list[pd.DataFrame], *texts: str) -> pd.DataFrame:
    """Tables of ratios as one, with the fixed columns and `texts` first, and no NaN in text."""
    kinds = RATIO_COLUMNS | dict.fromkeys(texts, _TEXT)
    empty = pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in kinds.items()})
    table = pd.concat([empty, *(part for part in parts if len(part))], ignore_index=True)
    for name, cells in table.items():
        if not pd.api.types.is_numeric_dtype(cells) and (cells.dtype != _TEXT or cells.hasnans):
            table[name] = cells.fillna("").astype("str")
    return table


def _shared_columns(
    points: pd.DataFrame, inputs: pd.DataFrame, study: Study, quantity: str
) -> pd.DataFrame:
    """The columns that are the same for every method."""
    shared = with_properties(inputs, study).filter(list(RATIO_COLUMNS))
    shared = shared.assign(**points.filter([*FACTS, "warning"]), profile=study.profile)
    by_tag, if_kept = tag_reasons(points, study, quantity), shared.pop("status_if_kept")
    anew = np.where(by_tag == "", if_kept, by_tag)
    shared["status"] = points["status"].mask(points["status"].str.startswith(LEFT_OUT), anew)
    stated = shared["assumed"].str.replace(r"\s*;\s*", " (dataset); ", regex=True)
    return shared.assign(assumed=stated.where(stated == "", stated + " (dataset)"))


def _rows_of(
    chosen: StudyMethod, study: Study, shared: pd.DataFrame, inputs: pd.DataFrame
) -> pd.DataFrame:
    # A row that a tag leaves out is still calculated, to be looked at; another study's is not.
    own = inputs[shared["status"] != FILTERED_OUT]
    result = run_method(own, chosen.method, chosen.settings(study)).reindex(inputs.index)
    result = result.fillna({"warning": "", "assumed": ""})
    status = shared["status"].where(shared["status"] != "ok", result["status"])
    options = ({} if study.shrinkage == "off" else {"shrinkage": study.shrinkage}) | chosen.options
    return shared.assign(
        method=chosen.label,
        options=format_options(options),
        x_calc=result["x_calc"],
        ratio=(result["x_calc"] / shared["x_obs"]).where(status == "ok"),
        status=status,
        unit=unit_label(chosen.method.unit),
        warning=joined(shared["warning"], result["warning"]),
        assumed=joined(shared["assumed"], result["assumed"]),
        **result.drop(columns=[*RESULT_COLUMNS, *RATIO_COLUMNS], errors="ignore"),
    )
