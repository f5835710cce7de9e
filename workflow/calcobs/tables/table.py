"""A file once it is read: as written, and in standard columns."""

from dataclasses import dataclass, field

import pandas as pd

from calcobs.core.errors import Problem


@dataclass
class Table:
    """One file in standard columns. The index of `frame` is each row's number in the file."""

    frame: pd.DataFrame
    file: str
    # Standard name -> the header as the user wrote it, for messages.
    headers: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    # Standard name -> the unit in which its cells were read.
    units: dict[str, str] = field(default_factory=dict)


@dataclass
class RawTable:
    """The rows under the header, as written. Columns are numbered from 0, rows as in the file."""

    cells: pd.DataFrame
    headers: list[str]
    # The cell under each header if that row holds units, else "".
    units: list[str]
    file: str
    header_row: int | None = None
    sheet: str | None = None
    delimiter: str | None = None
    problems: list[Problem] = field(default_factory=list)
    # Warnings about a column, by its position. They count only if the column is read.
    remarks: dict[int, list[Problem]] = field(default_factory=dict)
    # Rows that are proved to hold means or totals.
    summaries: list[int] = field(default_factory=list)
