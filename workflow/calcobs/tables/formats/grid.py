"""A file's cells, before anything is known about their meaning."""

from dataclasses import dataclass, field

import pandas as pd

from calcobs.core.errors import Problem
from calcobs.tables.cells import Shown, cell_text


@dataclass
class Grid:
    """Columns are numbered from 0, and the index is each row's number in the file.

    Text is trimmed, a blank cell is "", and wholly blank rows are left out.
    """

    cells: pd.DataFrame
    file: str
    sheet: str | None = None
    delimiter: str | None = None
    # Text files: how many cells each row has.
    widths: "pd.Series[int] | None" = None
    problems: list[Problem] = field(default_factory=list)
    # Parquet: the headers, which are no row of the file.
    names: list[str] | None = None
    # Workbooks: what the user does not see, and doubts about single cells, by row and column.
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    remarks: dict[tuple[int, int], str] = field(default_factory=dict)
    transposed: bool = False

    def __post_init__(self) -> None:
        if self.names is None and not (filled := (self.cells != "").any(axis="columns")).all():
            self.cells = self.cells[filled]

    def row(self, number: int) -> list[str]:
        """That row's cells as text, or blanks if it is empty."""
        if number not in self.cells.index:
            return [""] * self.cells.shape[1]
        cells = self.cells.loc[number]
        return [c.text if isinstance(c, Shown) and not c.unit else cell_text(c) for c in cells]
