"""What a study knows of each specimen before any method runs, and why one is left out."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import cases_of
from calcobs.core.columns import standard_column, tag_name
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.units import split_unit
from calcobs.studies.bands import band_of
from calcobs.studies.settings import Filter, Study

FILTERED_OUT, LEFT_OUT = "filtered_out", "left_out_"

# A blank in these stands for a known value, and a filter must see that value.
_IMPLIED = ("reinforcement", "bar_surface", "shape", "self_weight", "fcm_MPa", "As_mm2", "As2_mm2")


def with_properties(specimens: pd.DataFrame, study: Study) -> pd.DataFrame:
    """The specimens as filters and tables see them. Methods get the table without these."""
    c = cases_of(specimens)
    with np.errstate(all="ignore"):
        area, rho = c.get_gross_area(), 100 * c.get_ratio()
        # The load of an axial capacity test is its result, and must not sort the tests.
        load = np.where((c.N == 0) & (c.get("obs_axial_capacity") > 0), np.nan, c.N)
        axial_ratio = np.where(load == 0, 0.0, load / (area * c.fcm))
    return specimens.assign(
        **{name: c.get(split_unit(name)[0]) for name in (*_IMPLIED, "h_mm")},
        rho_pct=rho.round(3),
        band=band_of(rho, study.bands),
        bars=np.where(c.reinforcement == "steel", "steel", "frp"),
        axial_ratio=axial_ratio,
        axial_band=band_of(axial_ratio, study.axial_bands) if study.axial_bands else "",
    )


def reasons_to_leave_out(specimens: pd.DataFrame, study: Study, quantity: str) -> NDArray[Any]:
    """For each specimen the first reason that applies, or ""."""
    properties, fails = with_properties(specimens, study), np.zeros(len(specimens), bool)
    for column, rule in study.filters.items():
        fails |= ~meets(properties, column, rule).to_numpy(bool)
    by_tag = tag_reasons(specimens, study, quantity)
    return np.select([specimens["excluded"] != "", fails], ["excluded", FILTERED_OUT], by_tag)


def tag_reasons(rows: pd.DataFrame, study: Study, quantity: str) -> NDArray[Any]:
    """For each row `left_out_<tag>`, by the first of its tags that the study leaves out, or ""."""
    reasons = np.full(len(rows), "", object)
    for tag in reversed(study.left_out_tags(quantity)):
        reasons[_tagged(rows, [tag]).to_numpy(bool)] = LEFT_OUT + tag
    return reasons


def _tagged(properties: pd.DataFrame, tags: list[str]) -> "pd.Series[bool]":
    return (";" + properties["tags"] + ";").str.contains(
        "|".join(re.escape(f";{tag};") for tag in tags)
    )


def meets(properties: pd.DataFrame, column: str, rule: Filter) -> "pd.Series[bool]":
    standard = standard_column(column)
    if column in properties:
        cells = properties[column]
    elif standard:
        cells = pd.Series("" if standard.text else np.nan, properties.index)
    else:
        raise _refusal(
            column, f"no dataset has this column{did_you_mean(column, properties.columns)}"
        )
    is_text = not pd.api.types.is_numeric_dtype(cells)

    def matches(wanted: list[Any]) -> "pd.Series[bool]":
        for value in wanted:
            if standard and standard.choices and value not in standard.choices:
                raise _refusal(column, f"{value!r} is not one of {', '.join(standard.choices)}")
            if not is_text and isinstance(value, str):
                raise _refusal(column, f"the column holds numbers, not {value!r}")
        if column == "tags":
            return _tagged(properties, [tag_name(str(tag)) for tag in wanted])
        return cells.isin([str(value) for value in wanted] if is_text else wanted)

    passes = pd.Series(True, properties.index)
    if rule.is_ is not None:
        passes &= matches(rule.is_)
    if rule.not_ is not None:
        passes &= ~matches(rule.not_)
    if rule.min is not None or rule.max is not None:
        if is_text:
            raise _refusal(column, "the column holds text, so it has no min or max")
        low, high = (-np.inf if rule.min is None else rule.min), rule.max
        passes &= cells.between(low, np.inf if high is None else high)
    return passes


def _refusal(column: str, cause: str) -> InputError:
    return InputError(Problem(cause, key=f"filters.{column}"))
