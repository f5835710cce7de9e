"""Reading the values that a paper prints for each specimen."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.statistics.given_columns import has_column, position_of, words_and_unit
from calcobs.statistics.table_study import OpenTable
from calcobs.studies.paper_keys import PublishedRows
from calcobs.tables.convert import Converter
from calcobs.tables.digits import printed_numbers
from calcobs.tables.headers import Header


class PrintedColumn(NamedTuple):
    """One method's printed values. `of` is "ratio" or "calculated", and a blank is None."""

    method: str
    of: str
    header: str
    unit: str
    numbers: list[Decimal | None]


class PrintedRows(NamedTuple):
    """`marks` has the texts `specimen`, `programme` and `level`, by the file's row numbers."""

    file: str
    marks: pd.DataFrame
    columns: list[PrintedColumn]
    warnings: list[Problem]


def read_printed_rows(table: OpenTable, keys: PublishedRows) -> PrintedRows:
    """Raises InputError for a column that is missing, and for a cell that is no number."""
    raw = table.raw
    named = {"specimen": keys.specimen, "programme": keys.programme, "level": keys.level}
    texts = {
        name: position_of(raw, header or name)
        for name, header in named.items()
        if header or has_column(raw, name)
    }
    wanted = [
        (method, of, position_of(raw, header))
        for of, headers in (("ratio", keys.ratio), ("calculated", keys.calculated))
        for method, header in headers.items()
    ]
    headers = [(Header(raw.headers[at], name, "text"), at) for name, at in texts.items()]
    headers += [(Header(raw.headers[at], "value", "number"), at) for _, _, at in wanted]
    converter = Converter(raw.cells.index, raw.file, table.layout, raw.delimiter)
    converted = converter.convert([(header, raw.cells[at]) for header, at in headers])
    values = [
        pd.Series(raw.cells[at] if own is None else own, raw.cells.index)
        for (_, at), own in zip(headers, converted, strict=True)
    ]
    if errors := errors_in(problems := [*raw.problems, *converter.problems]):
        raise InputError(errors)

    marks = pd.DataFrame(dict(zip(texts, values, strict=False)), raw.cells.index)
    columns = []
    for (method, of, at), numbers in zip(wanted, values[len(texts) :], strict=True):
        cells = raw.cells[at].where(np.isfinite(numbers), "")
        unit, printed = words_and_unit(raw, at)[1], printed_numbers(cells, converter.decimal)
        if of == "ratio" and unit != "pct":
            printed = list(map(_as_fraction, printed, cells))
        columns.append(PrintedColumn(method, of, raw.headers[at], unit, printed))
    marks = marks.reindex(columns=list(named)).astype("str").fillna("")
    return PrintedRows(raw.file, marks, columns, problems)


def _as_fraction(number: Decimal | None, cell: object) -> Decimal | None:
    """A ratio that is printed as 75 % is 0.75."""
    is_percentage = isinstance(cell, str) and cell.rstrip().endswith("%")
    return number.scaleb(-2) if number is not None and is_percentage else number
