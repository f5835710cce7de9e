"""Reading a table of another program's results."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.columns import with_unit
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.quantities import LOADS, QUANTITIES
from calcobs.core.units import UNITS, split_unit, unit_label
from calcobs.datasets.model import KEY, blank, given, numbers, values
from calcobs.methods.registry import registered
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.reader import read_table
from calcobs.tables.standard import standardise
from calcobs.tables.table import Table
from calcobs.tables.unit_names import unit_named

# What says where on a specimen's curve a value lies.
AXES = (*LOADS, "duration_days", "age_days", "cycle")
_UNIT_OF_LABEL = {unit_label(unit): unit for unit in UNITS} | {unit: unit for unit in UNITS}


class Predictions(NamedTuple):
    """One quantity's values. `rows` has KEY, AXES and `x_calc`; its index is the file's row."""

    file: str
    unit: str
    rows: pd.DataFrame
    warnings: list[Problem]


def read_predictions(
    source: str | pd.DataFrame, id: str, quantities: list[str]
) -> dict[str, Predictions]:
    """Those of the quantities that the table has. Raises InputError if it has none, or a fault."""
    table = read_table(Path(source)) if isinstance(source, str) else standardise(source)
    if errors := errors_in(table.problems):
        raise InputError(errors)
    if "specimen" not in table.frame:
        raise _fault(table, "the column is missing; it names each row's test", "specimen")
    rows = table.frame
    has_several = "method" in rows and rows["method"].nunique() > 1
    if has_several and (rows := _rows_with(rows, "method", id)).empty:
        raise _fault(table, f"has several methods, and none is {id}", "method")
    found = {q: own for q in quantities if (own := _of_quantity(table, rows, q, len(quantities)))}
    if not found:
        unit = _known_unit(quantities[0])
        example = with_unit(quantities[0], "<unit>" if unit is None else unit)
        cause = f"has no values of {' or '.join(quantities)}; give them in a column {example}"
        raise _fault(table, f"{cause} (it has {', '.join(rows.columns[:12])})")
    return found


def _of_quantity(table: Table, rows: pd.DataFrame, quantity: str, count: int) -> Predictions | None:
    if "quantity" in rows:
        rows = _rows_with(rows, "quantity", quantity)
    if not (name := _column_of(table, quantity)) or (rows := rows[~blank(rows[name])]).empty:
        return None
    symbol, stated = _symbol_and_unit(name)
    is_general, unit = symbol == "x_calc", _known_unit(quantity)
    if is_general and count > 1 and "quantity" not in rows:
        raise _fault(table, "the study has several quantities; add a column `quantity`", name)

    # x_calc alone is in the unit of the study's own x_calc.
    units = pd.Series(stated or (is_general and unit) or "", rows.index)
    if "unit" in rows and not stated:
        units = units.mask(~blank(rows["unit"]), rows["unit"].astype("str").str.removesuffix(".0"))
    unit = _UNIT_OF_LABEL.get(units.iloc[0], "") if unit is None else unit
    factors = {}
    for written in units.unique():
        size = UNITS.get(_UNIT_OF_LABEL.get(written, written))
        if size is None or size.dimension != UNITS[unit].dimension:
            cause = f"{written} is no unit of {quantity}" if written else "has no unit"
            raise _fault(table, f"{cause}; write it as {with_unit(symbol, unit)}", name)
        factors[written] = size.factor / UNITS[unit].factor

    read = {axis: _numbers(table, rows, axis) for axis in AXES}
    read["x_calc"] = _numbers(table, rows, name) * units.map(factors)
    for column, cells in read.items():
        if cells.min() < 0 and -cells.min() > cells.max():
            cause = "counts downwards; give loads and results as positive numbers"
            raise _fault(table, cause, name if column == "x_calc" else column)
    keys = rows.reindex(columns=KEY).astype("str").fillna("")
    for row in keys.index[keys["specimen"] == ""][:1]:
        raise _fault(table, "is blank; every row needs its specimen", "specimen", row)
    return Predictions(table.file, unit, keys.assign(**read), table.problems)


def _column_of(table: Table, quantity: str) -> str:
    """A name that says "calculated" wins: the plain one may be the measurement beside it."""
    q = quantity.lower()
    for symbols in (f"calc_{q}", f"{q}_calc", f"predicted_{q}"), ("x_calc",), (q,):
        names = [name for name in table.frame.columns if _symbol_and_unit(name)[0] in symbols]
        if len(names) > 1:
            raise _fault(table, f"{' and '.join(names)} both give {quantity}; keep one")
        if names:
            return names[0]
    return ""


def _symbol_and_unit(name: str) -> tuple[str, str]:
    """The symbol in lower case. The reader leaves the unit of a column like MOMENT_KNM as it is."""
    symbol, unit = split_unit(name)
    start, _, end = name.rpartition("_")
    if not unit and (named := unit_named(end)) and named in UNITS:
        symbol, unit = start, named
    return symbol.lower(), unit


def _known_unit(quantity: str) -> str | None:
    of_methods = (method.unit for method in registered() if method.quantity == quantity)
    return next(of_methods, QUANTITIES[quantity].unit if quantity in QUANTITIES else None)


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
