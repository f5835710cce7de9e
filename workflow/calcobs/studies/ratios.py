"""Ratios: each method's value at each point against the observed one, in the study's direction."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from calcobs.calc.results import RESULT_COLUMNS
from calcobs.core.direction import CALCULATED_ZERO
from calcobs.core.quantities import LOADS
from calcobs.core.units import unit_label
from calcobs.datasets.model import KEY
from calcobs.methods.options import format_options
from calcobs.methods.row_notes import OUTSIDE_RANGE
from calcobs.studies.bands import BAND_VALUE, RHO
from calcobs.studies.calculation import Calculation
from calcobs.studies.method_list import methods_of, trend_columns
from calcobs.studies.points import inputs_of, joined, status_under
from calcobs.studies.selection import programme_unknown, with_properties
from calcobs.studies.settings import Study
from calcobs.studies.trend_columns import trend_values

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
_NO_RESULTS = pd.DataFrame(columns=list(RESULT_COLUMNS), dtype=_TEXT).astype({"x_calc": _NUMBER})


def _last_columns(study: Study) -> dict[str, str]:
    return LAST_COLUMNS if study.band_by == RHO else LAST_COLUMNS | {BAND_VALUE: _NUMBER}


def shared_columns(points: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Of one quantity's points, the columns that are the same for every method and variant."""
    inputs = inputs_of(points)
    properties = with_properties(inputs, study)
    shared = properties.filter([*RATIO_COLUMNS, *_last_columns(study)])
    trends = [name for name in trend_columns(study) if name not in RATIO_COLUMNS]
    facts = ["quantity", "level", "level_name", "level_exact", "x_obs", "warning"]
    stated = shared["assumed"].str.replace(r"\s*;\s*", " (dataset); ", regex=True)
    return shared.assign(
        **points.filter(facts),
        **trend_values(properties, trends),
        assumed=stated.where(stated == "", stated + " (dataset)"),
        point=points.index,
        programme_unknown=programme_unknown(inputs),
    )


def ratios_of(
    calculation: Calculation, shared: pd.DataFrame, studies: Mapping[str, Study], named: bool
) -> pd.DataFrame:
    """A row for each method at each of one quantity's points, for each of the `studies`.

    They are the study itself, or its variants, which are `named` in the column `variant`.
    """
    quantity, size = shared["quantity"].iloc[0], len(shared)
    runs = [(n, s, chosen) for n, s in studies.items() for chosen in methods_of(s, quantity)]
    rows = pd.concat([shared] * len(runs), ignore_index=True)
    calculated = shared.index.get_indexer(calculation.inputs[quantity].index)
    parts = [calculation.at_points(m, study) for _, study, m in runs if len(calculated)]
    result = pd.concat(parts or [_NO_RESULTS], ignore_index=True)
    if len(calculated) < size:  # the other points get blanks
        result.index = pd.Index(np.add.outer(size * np.arange(len(runs)), calculated).ravel())
        result = result.reindex(rows.index).fillna({"warning": "", "assumed": ""})
    statuses = {
        n: status_under(calculation.points[quantity], s, quantity) for n, s in studies.items()
    }
    status = pd.concat([statuses[name] for name, _, _ in runs], ignore_index=True)
    status = status.where(status != "ok", result["status"])

    options = _repeated([format_options(m.shown_options(s)) for _, s, m in runs], size)
    held_out = any(chosen.is_held_out for _, _, chosen in runs) and "options" in result
    first = runs[0][1]
    if first.ratio.is_turned:
        status = status.mask((status == "ok") & (result["x_calc"] == 0), CALCULATED_ZERO)
    taken = [*RESULT_COLUMNS, *RATIO_COLUMNS, *_last_columns(first), *trend_columns(first)]
    rows = rows.assign(
        method=_repeated([chosen.label for _, _, chosen in runs], size),
        profile=_repeated([study.profile for _, study, _ in runs], size),
        options=result["options"].fillna(options) if held_out else options,
        x_calc=result["x_calc"],
        ratio=first.ratio.divide(result["x_calc"], rows["x_obs"]).where(status == "ok"),
        status=status,
        unit=_repeated([unit_label(chosen.method.unit) for _, _, chosen in runs], size),
        warning=joined(rows["warning"], result["warning"]),
        assumed=joined(rows["assumed"], result["assumed"]),
        outside_range=result["warning"].str.contains(OUTSIDE_RANGE, regex=False),
        **result.drop(columns=taken, errors="ignore"),
    )
    return rows.assign(variant=_repeated([n for n, _, _ in runs], size)) if named else rows


def _repeated(texts: list[str], times: int) -> "pd.Series[str]":
    """Each text so many times. Equal texts share their memory."""
    same = np.zeros(times, np.intp)
    blocks = {text: pd.Series(pd.array([text], "str").take(same)) for text in set(texts)}
    return pd.concat([blocks[text] for text in texts], ignore_index=True)


def stack(parts: list[pd.DataFrame], study: Study, *texts: str) -> pd.DataFrame:
    """Tables of ratios as one, with the fixed columns and `texts` first, and no NaN in text."""
    kinds = RATIO_COLUMNS | dict.fromkeys(texts, _TEXT)
    kinds |= dict.fromkeys(trend_columns(study), _NUMBER)
    last = _last_columns(study)
    fixed = kinds | last
    if not parts:
        empty = {name: pd.Series(dtype=kind) for name, kind in fixed.items()}
        return study.ratio.marked(pd.DataFrame(empty))
    table = pd.concat(parts, ignore_index=True) if parts[1:] else parts[0]
    table = table.reindex(columns=[*kinds, *(n for n in table.columns if n not in fixed), *last])
    for name, cells in table.items():
        if not pd.api.types.is_numeric_dtype(cells) and (cells.dtype != _TEXT or cells.hasnans):
            table[name] = cells.fillna("").astype("str")
    return study.ratio.marked(table)
