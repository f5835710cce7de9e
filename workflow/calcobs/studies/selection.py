"""What a study knows of each specimen before any method runs, and why one is left out."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.core.columns import known_column, standard_column, tag_name
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.units import split_unit
from calcobs.datasets.flags import meaning
from calcobs.datasets.model import given, numbers, values
from calcobs.methods.options import exact_name
from calcobs.studies.bands import BAND_VALUE, RHO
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
    if not study.record.has_section:
        axial_ratio = numbers(specimens, "axial_ratio").to_numpy()
    properties = specimens.assign(
        **{name: c.get(split_unit(name)[0]) for name in (*_IMPLIED, "h_mm", "d_mm")},
        rho_pct=rho.round(3),
        bars=np.where(c.reinforcement == "steel", "steel", "frp"),
        axial_ratio=axial_ratio,
    )
    return _with_bands(properties, study)


def _with_bands(properties: pd.DataFrame, study: Study) -> pd.DataFrame:
    main, axial = study.main_bands, study.bands_of_axial_load
    banded = _numbers_to_band(properties, main.column)
    return properties.assign(
        band=main.of(banded),
        axial_band=axial.of(_numbers_to_band(properties, axial.column)) if axial else "",
        **({} if main.column == RHO else {BAND_VALUE: banded}),
    )


def _numbers_to_band(properties: pd.DataFrame, column: str) -> "pd.Series[float]":
    """Blanks if the table lacks the column, which may be one of the readings."""
    cells = values(properties, column)
    found = numbers_in(cells, column)
    if found is not None:
        return found
    found = numbers(properties, column)
    words = cells[found.isna() & given(properties, column)]
    if len(words):
        cause = (
            f"{column} holds words, such as {words.iloc[0]!r}, so it has no bands; "
            "`group_by` gives a table by its values"
        )
        raise InputError(Problem(cause, key="band_by"))
    return found


def trend_values(inputs: pd.DataFrame, names: list[str]) -> dict[str, Floats]:
    """Those columns as numbers. The top bars' ratio is on b·d, as that of the others is."""
    c = cases_of(inputs)
    with np.errstate(all="ignore"):
        found = {name: c.get_numbers(name) for name in names}
        if "rho2_pct" in found:
            top = 100 * c.As2 / (c.get("b") * c.get("d"))
            found["rho2_pct"] = np.where(np.isnan(top), found["rho2_pct"], top).round(3)
    return found


def programme_unknown(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The tests of a compilation that names no programmes."""
    return values(rows, "programme_unknown").isin([True])


def reasons_to_leave_out(specimens: pd.DataFrame, study: Study, quantity: str) -> NDArray[Any]:
    """For each specimen the first reason that applies, or ""."""
    properties = with_properties(specimens, study) if study.filters else specimens
    fails = np.zeros(len(specimens), bool)
    for column, rule in study.filters.items():
        fails |= ~meets(properties, column, rule).to_numpy(bool)
    by_tag = tag_reasons(specimens, study, quantity)
    return np.select([specimens["excluded"] != "", fails], ["excluded", FILTERED_OUT], by_tag)


def tag_reasons(rows: pd.DataFrame, study: Study, quantity: str) -> NDArray[Any]:
    """For each row `left_out_<tag>`, by the first of its tags that the study leaves out, or ""."""
    left_out = study.left_out_tags(quantity)
    codes, cells = pd.factorize(rows["tags"])
    reasons = [next((LEFT_OUT + t for t in left_out if t in c.split(";")), "") for c in cells]
    return np.array([*reasons, ""], object)[codes]


def tagged(properties: pd.DataFrame, tags: list[str]) -> "pd.Series[bool]":
    return (";" + properties["tags"] + ";").str.contains(
        "|".join(re.escape(f";{tag};") for tag in tags)
    )


def meets(properties: pd.DataFrame, column: str, rule: Filter) -> "pd.Series[bool]":
    standard = known_column(column)
    if column in properties:
        cells = properties[column]
    elif standard:
        cells = pd.Series("" if standard.text else np.nan, properties.index)
    else:
        hint = did_you_mean(column, properties.columns)
        raise _refusal(column, f"no dataset has this column{hint}")
    is_text, as_numbers = not pd.api.types.is_numeric_dtype(cells), numbers_in(cells, column)

    def matches(value: Any) -> "pd.Series[bool]":
        if column == "tags":
            return tagged(properties, [tag_name(str(value))])
        if not is_text:
            return _is_near(cells, _number(column, value))
        found = cells.isin(_spellings(column, value, set(map(str, cells.unique()))))
        return found if as_numbers is None else found | as_numbers.isin([value])

    passes = pd.Series(True, properties.index)
    if rule.is_ is not None:
        passes &= np.any([matches(value) for value in rule.is_], axis=0)
    for value in rule.not_ or ():
        passes &= ~matches(value)
    if rule.min is not None or rule.max is not None:
        if as_numbers is None:
            raise _refusal(column, "the column holds text, so it has no min or max")
        low = -np.inf if rule.min is None else rule.min
        high = np.inf if rule.max is None else rule.max
        passes &= (
            as_numbers.between(low, high) | _is_near(as_numbers, low) | _is_near(as_numbers, high)
        )
    return passes


def numbers_in(cells: "pd.Series[Any]", column: str) -> "pd.Series[float] | None":
    """None for text. A column such as `humidity_pct` has numbers though a dataset gave it words."""
    known = known_column(column)
    is_numeric = pd.api.types.is_numeric_dtype(cells) or (known and not known.text)
    return numbers(cells.to_frame(column), column) if is_numeric else None


def _is_near(cells: "pd.Series[Any]", value: float) -> "pd.Series[bool]":
    """Equal but for the last digits, which a change of units disturbs."""
    return pd.Series(np.isclose(cells.astype(float), value, rtol=1e-14, atol=0), cells.index)


def _number(column: str, value: Any) -> float:
    try:
        return float(value)
    except ValueError:
        if (flag := meaning(value)) is not None:
            return flag
        raise _refusal(column, f"the column holds numbers, not {value!r}") from None


def _spellings(column: str, value: object, found: set[str]) -> list[str]:
    """The cells that a filter's value means: itself, or failing that itself in any letter case."""
    choices = standard.choices if (standard := standard_column(column)) else ()
    text = exact_name(str(value), choices)
    # A user's own kind has its own words for such a column as `loading`.
    if choices and text not in choices and text.casefold() not in map(str.casefold, found):
        raise _refusal(column, f"{value!r} is not one of {', '.join(choices)}")
    if text in found:
        return [text]
    if isinstance(value, bool):  # YAML's true, for a column of yes and no
        return [cell for cell in found if meaning(cell) is value]
    return [cell for cell in found if cell.casefold() == text.casefold()]


def _refusal(column: str, cause: str) -> InputError:
    return InputError(Problem(cause, key=f"filters.{column}"))
