"""From any table to standard columns in their standard units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.tables.cells import LOOKS_NUMERIC, cell_text
from calcobs.tables.convert import Converter
from calcobs.tables.headers import Header, read_headers
from calcobs.tables.table import Table

_FRAME = "the table"


def standardise(frame: pd.DataFrame) -> Table:
    """A caller's DataFrame in standard columns, row for row, with rows numbered from 1.

    A faulty header raises InputError. A faulty cell becomes a blank and an entry in `problems`.
    Columns that are already right are shared with `frame`, which is left as it was.
    """
    headers = read_headers(tuple(map(str, frame.columns.tolist())))
    converter = Converter(pd.RangeIndex(1, len(frame) + 1), _FRAME, None)
    columns = [column for _, column in frame.items()]
    headers = settled(headers, columns)
    if faults := header_faults(headers, _FRAME, None):
        raise InputError(faults)
    # A caller's own integers, dates and flags come back as they were given.
    work = [
        position
        for position, (header, column) in enumerate(zip(headers, columns, strict=True))
        if header.role != "carried" or column.dtype.kind not in "iufbmM"
    ]
    converted = converter.convert([(headers[position], columns[position]) for position in work])
    result = frame.copy(deep=False)
    result.index = converter.rows
    for position, values in zip(work, converted, strict=True):
        if values is not None:
            result.isetitem(position, values)
    names = [header.name for header in headers]
    if names != frame.columns.tolist():
        result.columns = pd.Index(names)
    written, units = {h.name: h.written for h in headers}, {h.name: h.unit for h in headers}
    return Table(result, _FRAME, written, converter.problems, units)


def settled(headers: Sequence[Header], columns: Sequence["pd.Series[Any]"]) -> tuple[Header, ...]:
    """`fy_source` looks like fy in an unknown unit, until its cells turn out to be words."""

    def has_numbers(column: "pd.Series[Any]") -> bool:
        return any(LOOKS_NUMERIC.fullmatch(cell_text(cell)) for cell in column.iloc[:1000])

    return tuple(
        Header(header.written, header.written.strip(), "carried")
        if header.doubtful and not has_numbers(column)
        else header
        for header, column in zip(headers, columns, strict=True)
    )


def header_faults(
    headers: Sequence[Header], file: str, row: int | None, section: str | None = None
) -> list[Problem]:
    problems = []
    for header in headers:
        if not header.fault:
            continue
        problem = Problem(header.fault, file, row, header.written)
        if header.doubtful:
            problem = replace(problem, cause=f"{problem.cause}; rename it if it is something else")
        elif section and "no unit;" in header.fault:
            entry = f"columns: {{{header.name}: {{from: {header.written}, unit: ...}}}}"
            advice = f", or set `{entry}` under `{section}` in dataset.yaml"
            problem = replace(problem, cause=problem.cause + advice)
        problems.append(problem)
    return problems
