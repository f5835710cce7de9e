"""Reading a table of another program's results."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.column_names import Source, first_given, sources_of
from calcobs.core.columns import with_unit
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.quantities import LOADS, quantity_of
from calcobs.core.unit_names import RESULT_UNITS, SCALED_UNITS, SIZES, unit_named
from calcobs.core.units import UNITS, split_unit, unit_label
from calcobs.datasets.mapping import SourceReader
from calcobs.datasets.model import KEY, blank, given, numbers, values
from calcobs.studies.selection import FILTERED_OUT, LEFT_OUT
from calcobs.studies.settings import PredictionSource
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.result_columns import is_sound, result_column
from calcobs.tables.spellings import dimension, usual_meanings, words_and_unit
from calcobs.tables.standard import NEAR_MISS, standardise
from calcobs.tables.table import Table

# What says where on a specimen's curve a value lies.
_TIMES, _ANY_TIME = ("duration_days", "age_days"), ("t", "time")
AXES = (*LOADS, *_TIMES, "cycle")
_ENTRY = "the method's entry"
_UNIT_OF_LABEL = {unit_label(unit): unit for unit in RESULT_UNITS} | {
    unit: unit for unit in RESULT_UNITS
}


class Predictions(NamedTuple):
    """One quantity's values.

    `rows` has KEY, AXES, `x_calc` (NaN for no result), `_file` and `_row`. `others` has the tables'
    further columns for the same rows.
    """

    unit: str
    rows: pd.DataFrame
    others: pd.DataFrame
    warnings: list[Problem]

    def at(self, row: Hashable, cause: str, column: str | None = None) -> Problem:
        place = self.rows.loc[[row]].iloc[0]
        return Problem(cause, place["_file"], int(place["_row"]), column)


def how_to_set(setting: str) -> str:
    return f"set `{setting}` beside `file` under `predictions` in {_ENTRY}"


def read_predictions(
    sources: list[PredictionSource] | pd.DataFrame, id: str, quantities: Mapping[str, str | None]
) -> dict[str, Predictions]:
    """Those of the quantities that the tables have. Raises InputError for a fault in any.

    Each quantity comes with its unit, or with None to take that of the table.
    """
    tables = [standardise(sources)] if isinstance(sources, pd.DataFrame) else map(_read, sources)
    parts: dict[str, list[Predictions]] = {}
    for table in tables:
        for quantity, own in _in_table(table, id, quantities).items():
            parts.setdefault(quantity, []).append(own)
    return {quantity: _stacked(own) for quantity, own in parts.items()}


def _read(source: PredictionSource) -> Table:
    """By the reader of datasets, whose advice is turned to where the keys stand here."""
    place = source.file + f" (sheet {source.sheet})" * bool(source.sheet)

    def reworded(problem: Problem) -> Problem:
        cause = problem.cause.replace("under `predictions`", "beside `file` under `predictions`")
        return replace(problem, cause=cause.replace("dataset.yaml", _ENTRY), file=place)

    try:
        table = SourceReader(Path(source.file)).read(Path(source.file), source, "predictions")
    except InputError as error:
        raise InputError(map(reworded, error.problems)) from None
    return replace(table, file=place, problems=[*map(reworded, table.problems)])


def _stacked(parts: list[Predictions]) -> Predictions:
    size = RESULT_UNITS[unit := parts[0].unit].factor
    rows = [
        p.rows.assign(x_calc=p.rows["x_calc"] * (RESULT_UNITS[p.unit].factor / size)) for p in parts
    ]
    others = pd.concat([part.others for part in parts], ignore_index=True)
    warnings = [problem for part in parts for problem in part.warnings]
    return Predictions(unit, pd.concat(rows, ignore_index=True), others, warnings)


def _in_table(
    table: Table, id: str, quantities: Mapping[str, str | None]
) -> dict[str, Predictions]:
    if errors := errors_in(table.problems):
        raise InputError(errors)
    table = _with_result_columns(table)
    if "specimen" not in table.frame:
        advice = how_to_set("columns: {specimen: HEADER}` or `constants: {specimen: MARK}")
        raise _fault(table, f"the column is missing; add it, or {advice}", "specimen")
    rows = table.frame
    has_several = "method" in rows and rows["method"].nunique() > 1
    if has_several and (rows := _rows_with(rows, "method", id)).empty:
        raise _fault(table, f"has several methods, and none is {id}", "method")
    found = {q: own for q in quantities if (own := _of_quantity(table, rows, q, quantities))}
    if not found:
        first, unit = next(iter(quantities.items()))
        example = with_unit(first, "<unit>" if unit is None else unit)
        cause = f"has no values of {' or '.join(quantities)}; give them in a column {example}"
        advice = how_to_set(f"columns: {{{example}: HEADER}}")
        raise _fault(table, f"{cause}, or {advice} (it has {', '.join(rows.columns[:12])})")
    return found


def _with_result_columns(table: Table) -> Table:
    """`Status` and `Units` under the names status and unit. An exact name wins."""
    names: dict[str, str] = {}
    for written in table.frame.columns:
        if (name := result_column(written)) and name not in (*table.frame.columns, *names.values()):
            names[written] = name
    headers = {name: table.headers.get(written, written) for written, name in names.items()}
    return replace(table, frame=table.frame.rename(columns=names), headers=table.headers | headers)


def _of_quantity(
    table: Table, rows: pd.DataFrame, quantity: str, quantities: Mapping[str, str | None]
) -> Predictions | None:
    if "quantity" in rows:
        rows = _rows_with(rows, "quantity", quantity)
    is_scaled = quantities[quantity] in SCALED_UNITS
    if not (name := _column_of(table, quantity, is_scaled)) or blank(rows[name]).all():
        return None
    of_axes = [source.name for axis in AXES for source in sources_of(axis, rows.columns)]
    rows = rows[given(rows, name) | given(rows, "specimen") & given(rows, *of_axes)]
    symbol, stated = _symbol_and_unit(name, is_scaled)
    is_general, unit = symbol == "x_calc", quantities[quantity]
    if is_general and len(quantities) > 1 and "quantity" not in rows:
        raise _fault(table, "the study has several quantities; add a column `quantity`", name)

    # x_calc alone is in the unit of the study's own x_calc.
    units = pd.Series(stated or (is_general and unit) or "", rows.index)
    if "unit" in rows and not stated:
        units = units.mask(~blank(rows["unit"]), rows["unit"].astype("str").str.removesuffix(".0"))
    units = units[given(rows, name)]
    unit = _unit_of(units.iloc[0]) or "" if unit is None else unit
    factors = {}
    for written in units.unique():
        size = None if (known := _unit_of(written)) is None else RESULT_UNITS[known]
        if (
            size is None
            or size.dimension != RESULT_UNITS[unit].dimension
            or (is_scaled and not written)
        ):
            cause = f"{written} is no unit of {quantity}" if written else "has no unit"
            raise _fault(table, f"{cause}; write it as {with_unit(symbol, unit)}", name)
        factors[written] = size.factor / RESULT_UNITS[unit].factor

    failed, warnings = _failed(table, rows)
    if "unit" in rows and not stated and len(factors) > 1:
        for row in units.index[blank(rows["unit"])[units.index] & ~failed[units.index]][:1]:
            cause = f"is blank, so {unit or 'no unit'} is taken, though other rows have another"
            warnings.append(Problem(cause, table.file, row, "unit", severity="warning"))
    read = {axis: _in_any_unit(table, rows, axis) for axis in AXES}
    warnings += _unread_axes(table, quantity, {name, *of_axes}, read)
    read["x_calc"] = _numbers(table, rows[~failed], name) * units.map(factors)
    for column, cells in read.items():
        if cells.min() < 0 and -cells.min() > cells.max():
            source = name if column == "x_calc" else column
            rule = f'{source}: {{from: "{table.headers.get(source, source)}", scale: -1}}'
            advice = how_to_set(f"columns: {{{rule}}}")
            raise _fault(table, f"counts downwards; give positive numbers, or {advice}", source)
    keys = rows.reindex(columns=KEY).astype("str").fillna("")
    for row in keys.index[keys["specimen"] == ""][:1]:
        cause = f"is blank; give every row its specimen, or {how_to_set('fill_down: specimen')}"
        raise _fault(table, cause, "specimen", row)
    own = keys.assign(**read, _file=table.file, _row=rows.index)
    others = rows.drop(columns=[*own.columns, name, *of_axes], errors="ignore")
    return Predictions(unit, own, others, [*_problems_of(table, quantities), *warnings])


def _problems_of(table: Table, quantities: Mapping[str, str | None]) -> list[Problem]:
    """The reader's warnings, but not that it does not know a column which gives a result here."""
    results = [
        table.headers.get(name, name)
        for name in table.frame.columns
        if _symbol_and_unit(name)[0] in map(str.lower, quantities)
    ]
    return [
        problem
        for problem in table.problems
        if not (problem.column in results and problem.cause.startswith(NEAR_MISS))
    ]


def _unit_of(written: str) -> str | None:
    """The unit of a result that a cell names, in any spelling that a header may have."""
    unit = _UNIT_OF_LABEL.get(written, unit_named(written))
    return unit if unit in RESULT_UNITS else None


def _in_any_unit(table: Table, rows: pd.DataFrame, name: str) -> "pd.Series[float]":
    """The column in the unit of its name, as datasets have it: years give days."""
    sources = sources_of(name, rows.columns) or [Source(name, 1.0)]
    columns = (_numbers(table, rows, source).to_numpy() * factor for source, factor in sources)
    return pd.Series(first_given(columns), rows.index)


def _unread_axes(
    table: Table, quantity: str, used: set[str], read: Mapping[str, "pd.Series[float]"]
) -> Iterator[Problem]:
    """Warn of a column that seems to be the load or the time, where the table gives none."""
    if not quantity_of(quantity).action:
        return
    for alike in LOADS, _TIMES:
        if any(read[axis].notna().any() for axis in alike):
            continue
        for name in table.frame.columns.difference(list(used), sort=False):
            words, unit = words_and_unit(name)
            for axis in alike:
                has_its_unit = bool(unit) and SIZES[unit or ""].dimension == dimension(axis)
                if axis in usual_meanings(words) or (has_its_unit and words.lower() in _ANY_TIME):
                    written = table.headers.get(name, name)
                    advice = how_to_set(f'columns: {{{axis}: "{written}"}}')
                    cause = f"is not used; if it is {axis}, call it so, or {advice}"
                    yield Problem(cause, table.file, column=written, severity="warning")
                    break


def _failed(table: Table, rows: pd.DataFrame) -> tuple["pd.Series[bool]", list[Problem]]:
    """The rows whose `status` disowns their result. That of a study's points is of the test."""
    status = values(rows, "status", "").astype("str").fillna("")
    of_the_test = status.str.startswith((LEFT_OUT, FILTERED_OUT, "excluded"))
    of_the_test |= status == values(rows, "status_if_kept", "")
    failed = ~is_sound(status) & (status != "") & ~of_the_test
    cause = (
        f"rows that say {', '.join(status[failed].unique()[:5])} are not used ({failed.sum()}); "
        "only ok, converged and a blank count, so rename the column if it means something else"
    )
    return failed, [Problem(cause, table.file, row, "status") for row in rows.index[failed][:1]]


def _column_of(table: Table, quantity: str, is_scaled: bool) -> str:
    """A name that says "calculated" wins: the plain one may be the measurement beside it."""
    q = quantity.lower()
    for symbols in (f"calc_{q}", f"{q}_calc", f"predicted_{q}"), ("x_calc",), (q,):
        names = [
            name for name in table.frame.columns if _symbol_and_unit(name, is_scaled)[0] in symbols
        ]
        if len(names) > 1:
            raise _fault(table, f"{' and '.join(names)} both give {quantity}; keep one")
        if names:
            return names[0]
    return ""


def _symbol_and_unit(name: str, is_scaled: bool = False) -> tuple[str, str]:
    """The symbol in lower case. The reader leaves the unit of a column like MOMENT_KNM as it is.

    An ending such as pct is a unit only if the quantity `is_scaled`, and else part of its name.
    """
    symbol, unit = split_unit(name)
    start, _, end = name.rpartition("_")
    if not unit and (named := unit_named(end)) and named in (RESULT_UNITS if is_scaled else UNITS):
        symbol, unit = start, named
    return symbol.lower(), unit


def _rows_with(rows: pd.DataFrame, column: str, word: str) -> pd.DataFrame:
    return rows[rows[column].astype("str").str.lower() == word.lower()]


def _numbers(table: Table, rows: pd.DataFrame, name: str) -> "pd.Series[float]":
    found = numbers(rows, name)
    faulty = values(rows, name)[given(rows, name) & ~np.isfinite(found)].astype("str")
    # One word keeps the whole column as text, and its 1,5 is then not to blame.
    for row, cell in sorted(faulty.items(), key=lambda it: bool(LOOKS_NUMERIC.fullmatch(it[1]))):
        raise _fault(table, f"{cell[:40]!r} is not a number; leave the cell blank", name, row)
    return found


def _fault(table: Table, cause: str, column: str | None = None, row: object = None) -> InputError:
    written = column and table.headers.get(column, column)
    return InputError(Problem(cause, table.file, None if row is None else int(str(row)), written))
