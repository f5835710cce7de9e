"""What a study knows of each specimen before any method runs, and why one is left out."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Index, Mask
from calcobs.core.column_names import column_in, sources_of
from calcobs.core.columns import known_column, known_in_any_unit, standard_column, tag_name
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.units import split_unit
from calcobs.datasets.flags import meaning
from calcobs.datasets.model import blank, numbers, values
from calcobs.methods.input_rules import LATER_RULES
from calcobs.methods.options import exact_name
from calcobs.studies.bands import BAND_VALUE, RHO
from calcobs.studies.method_list import is_later_built_in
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
    # A stored study may rely on the blanks of these columns to keep tests out; see `cells_of`.
    if all(is_later_built_in(study, quantity) for quantity in study.quantity):
        worked_out = [name for name in LATER_RULES if name in specimens]
        properties = properties.assign(**{name: _derived(specimens, name) for name in worked_out})
    return _with_bands(properties, study)


def _with_bands(properties: pd.DataFrame, study: Study) -> pd.DataFrame:
    main, axial = study.main_bands, study.bands_of_axial_load
    banded = numbers_of(properties, main.column)
    return properties.assign(
        band=main.of(banded),
        axial_band=axial.of(numbers_of(properties, axial.column)) if axial else "",
        **({} if main.column == RHO else {BAND_VALUE: banded}),
    )


def numbers_of(properties: pd.DataFrame, column: str, key: str = "band_by") -> "pd.Series[float]":
    """The column that a study's `key` names. It is blank if the table lacks it."""
    cells = cells_of(properties, column)
    found = numbers_in(cells, column)
    if found is not None:
        return found.fillna(_derived(properties, column)) if found.hasnans else found
    found = numbers(cells.to_frame(column), column)
    words = cells[found.isna() & ~blank(cells)]
    if len(words):
        lacking = "bands" if key == "band_by" else "trend"
        cause = (
            f"{column} holds words, such as {words.iloc[0]!r}, so it has no {lacking}; "
            "`group_by` gives a table by its values"
        )
        raise InputError(Problem(cause, key=key))
    return found


def cells_of(table: pd.DataFrame, column: str) -> "pd.Series[Any]":
    """A column by any of its names, as filters and groups see it; blanks if there is none.

    A known column such as a_over_d is derived for the rows of each dataset that lacks it. Where a
    dataset has it, it may be the user's own, whose blanks keep tests out of a stored study.
    """
    cells = _given_cells(table, column)
    is_blank = blank(cells)
    if cells.dtype == float and is_blank.all():
        return _derived(table, column)
    known = known_in_any_unit(column)
    if not (known and known.name in LATER_RULES and "dataset" in table and is_blank.any()):
        return cells
    lacking = ~table["dataset"].isin(table["dataset"][~is_blank].unique())
    derived = _derived(table, column)
    # Another dataset's words make the whole column text.
    return cells.mask(lacking & derived.notna(), derived.astype(cells.dtype))


def _given_cells(table: pd.DataFrame, column: str) -> "pd.Series[Any]":
    if column in table and table[column].dtype != float:
        return table[column]
    if (found := column_in(table, column)) is not None:
        return pd.Series(found, table.index)
    known = known_column(column)
    return values(table, column, "" if known and known.text else np.nan)


def _derived(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    """A known column with what its rule gives for the blanks; of any other, blanks."""
    with np.errstate(all="ignore"):
        found = cases_of(table).get_numbers(column) if known_in_any_unit(column) else np.nan
    return pd.Series(found, table.index, dtype=float)


def is_column(name: str, columns: Iterable[str]) -> bool:
    """Whether the name is that of a known column or of one of these, in any unit."""
    return bool(known_in_any_unit(name) or sources_of(name, columns))


def programme_unknown(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The tests of a compilation that names no programmes."""
    return values(rows, "programme_unknown").isin([True])


def reasons_to_leave_out(
    specimens: pd.DataFrame, points: pd.DataFrame, study: Study, quantity: str
) -> NDArray[Any]:
    """For each point the first reason that applies, or "".

    `points` have their readings' columns, and their specimen's `_position` in `specimens`.
    """
    owner = points["_position"].to_numpy()
    properties = with_properties(specimens, study) if study.filters else specimens
    fails = np.zeros(len(points), bool)
    for column, rule in study.filters.items():
        fails |= ~_passes(properties, points, owner, column, rule)
    excluded = (specimens["excluded"] != "").to_numpy()[owner]
    by_tag = tag_reasons(specimens, study, quantity)[owner]
    return np.select([excluded, fails], ["excluded", FILTERED_OUT], by_tag)


def _passes(
    specimens: pd.DataFrame, points: pd.DataFrame, owner: Index, column: str, rule: Filter
) -> Mask:
    """A filter judges the specimen's value, and where that is blank, the reading's."""
    if not is_column(column, columns := [*specimens.columns, *points.columns]):
        raise _refusal(column, f"no dataset has this column{did_you_mean(column, columns)}")
    of_specimens, of_points = _given_cells(specimens, column), _given_cells(points, column)
    is_stated = ~blank(of_specimens).to_numpy()[owner]
    if not (~is_stated & of_points.notna() & ~blank(of_points)).any():
        return meets(cells_of(specimens, column), column, rule)[owner]
    passes = meets(of_points, column, rule)
    if not is_stated.any():
        return passes
    return np.where(is_stated, meets(of_specimens, column, rule)[owner], passes)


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


def meets(cells: "pd.Series[Any]", column: str, rule: Filter) -> Mask:
    """Which cells of the column pass the filter."""
    is_text, as_numbers = not pd.api.types.is_numeric_dtype(cells), numbers_in(cells, column)

    def matches(value: Any) -> "pd.Series[bool]":
        if column == "tags":
            return tagged(cells.to_frame("tags"), [tag_name(str(value))])
        if not is_text:
            return _is_near(cells, _number(column, value))
        found = cells.isin(_spellings(column, value, set(map(str, cells.unique()))))
        return found if as_numbers is None else found | as_numbers.isin([value])

    passes = pd.Series(True, cells.index)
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
    return passes.to_numpy(bool)


def numbers_in(cells: "pd.Series[Any]", column: str) -> "pd.Series[float] | None":
    """None for text. A column such as `humidity_pct` has numbers though a dataset gave it words."""
    known = known_in_any_unit(column)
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
