"""A user's table, in any format, as standard columns."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, cast

import pandas as pd

from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.tables.convert import Converter
from calcobs.tables.faults import in_file_order
from calcobs.tables.headers import Header, read_header, read_headers
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.raw import read_raw
from calcobs.tables.standard import judged
from calcobs.tables.table import RawTable, Table
from calcobs.tables.written_bars import with_written_bars

Columns = list[tuple[Header, "pd.Series[Any]"]]


def read_table(path: Path, **settings: Any) -> Table:
    """A CSV, TSV, xlsx, xls, ods or Parquet file in standard columns.

    Raises InputError for a fault of the file or of a header. A faulty cell becomes a blank and an
    entry in `problems`. `settings` are those of Layout; messages name them as flags.
    """
    layout = Layout(**settings)
    raw = read_raw(path, layout)
    columns, problems = columns_by_header(raw, layout)
    table = convert(raw, columns, layout)
    table.problems = in_file_order([*raw.problems, *problems, *table.problems])
    errors = errors_in(table.problems)
    if any(problem.row in (None, raw.header_row) for problem in errors):
        raise InputError(errors)
    return table


def columns_by_header(
    raw: RawTable, layout: Layout, taken: Collection[int] = (), given: Sequence[str] = ()
) -> tuple[Columns, list[Problem]]:
    """The columns that their own headers explain, less those `taken` to give the names `given`."""
    if not any(raw.headers) and not taken:
        cause = f"no header was found; add one, or {layout.how_to_set('header_row', 'N')}"
        return [], [Problem(cause, raw.file)]
    problems, named = [], []
    is_even = all(problem.severity == "warning" for problem in raw.problems)
    for position, header in enumerate(raw.headers):
        if position in taken:
            continue
        if header:
            named.append(position)
        elif is_even and any(raw.headers) and (raw.cells[position] != "").any():
            cause, letter = "has no header, and is not read", column_letter(position)
            problems.append(Problem(cause, raw.file, column=letter, severity="warning"))
    written = (*given, *(raw.headers[position] for position in named))
    if "specimen" in given:  # a rule has chosen other marks, and the table's own are carried along
        own_marks = {at for at in named if read_header(raw.headers[at]).name == "specimen"}
        others = ("source_specimen" if at in own_marks else raw.headers[at] for at in named)
        written = (*given, *others)
    below = (*[""] * len(given), *(raw.units[position] for position in named))
    cells = [raw.cells[position] for position in named]
    own, place = read_headers(written, below)[len(given) :], Problem("", raw.file, raw.header_row)
    headers, faults = judged(own, cells, place, layout.section or "", given, layout.kind)
    return list(zip(headers, cells, strict=True)), problems + faults


def convert(raw: RawTable, columns: Columns, layout: Layout) -> Table:
    """Columns of one name are gauges side by side, and give their mean."""
    converter = Converter(raw.cells.index, raw.file, layout, raw.delimiter)
    sound = [(header, column) for header, column in columns if not header.fault]
    gauges: dict[str, list[Any]] = {}
    for (header, column), values in zip(sound, converter.convert(sound), strict=True):
        gauges.setdefault(header.name, []).append(column.array if values is None else values)
    frame = pd.DataFrame(
        {name: sum(all_) / len(all_) if all_[1:] else all_[0] for name, all_ in gauges.items()},
        raw.cells.index,
        copy=False,
    )
    # A faulty header is listed too, so that its column is not also reported as missing.
    headers = {header.name: header.written for header, _ in reversed(columns)}
    units = {header.name: header.unit for header, _ in sound}
    # A cell that is refused needs no warning beside that.
    refused = {(problem.row, problem.column) for problem in errors_in(converter.problems)}
    remarks = [
        remark for _, cells in sound for remark in raw.remarks.get(cast(int, cells.name), [])
    ]
    problems = converter.problems + [r for r in remarks if (r.row, r.column) not in refused]
    return Table(with_written_bars(frame), raw.file, headers, problems, units)
