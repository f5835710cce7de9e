"""The tables in a user's files: a text file holds one, and a workbook one on each sheet."""

from dataclasses import dataclass, replace
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.datasets.add.request import Entry
from calcobs.tables.formats.grid import Grid
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.raw import RawTable, find_header, read_grids, table_in
from calcobs.tables.unit_names import unit_named

_SETTINGS = ("sheet", "encoding", "delimiter", "decimal", "skip_rows")


@dataclass
class Sheet:
    path: Path
    layout: Layout
    grid: Grid
    raw: RawTable
    # One of several in its file, so that it may well be something else, such as notes.
    among_others: bool = False

    @property
    def label(self) -> str:
        return f"{self.path}, sheet {self.raw.sheet}" if self.among_others else str(self.path)

    @property
    def headers(self) -> list[str]:
        """With no header, two columns are a plot's X and Y, and more go by their letters."""
        if any(self.raw.headers):
            return self.raw.headers
        filled = [at for at, cells in self.raw.cells.items() if (cells != "").any()]
        axes = dict(zip(filled, "XY", strict=True)) if len(filled) == 2 else None
        positions = range(len(self.raw.headers))
        return [axes.get(at, "") if axes else column_letter(at) for at in positions]

    def settings(self) -> Entry:
        """The keys of dataset.yaml that find this table again."""
        entry = {key: value for key in _SETTINGS if (value := getattr(self.layout, key))}
        if self.raw.header_row is not None:
            entry["header_row"] = self.raw.header_row
        return entry

    def refusal(self, cause: str) -> InputError:
        return InputError(Problem(cause, self.label))


def sheets_of(path: Path, layout: Layout) -> list[Sheet]:
    """A table for each sheet of the file that holds something."""
    grids = read_grids(path, layout)
    sheets = []
    for grid in grids:
        named = grid.sheet if layout.sheet or grids[1:] else None
        own = _with_header(grid, replace(layout, sheet=named))
        sheets.append(Sheet(path, own, grid, table_in(grid, own), len(grids) > 1))
    return sheets


def _with_header(grid: Grid, layout: Layout) -> Layout:
    """Mends two cases in which foreign names mislead the reader's search for the header."""
    row = find_header(grid)[0] if layout.header_row is None and grid.names is None else 0
    named = list(filter(None, grid.row(row)))
    # A title over a plot's two bare columns; and a row of units, in which N looks familiar.
    if len(named) == 1 and grid.cells.shape[1] == 2:
        return replace(layout, header_row=0, skip_rows=list(range(1, row + 1)))
    is_units = sum(unit_named(header) is None for header in named) < len(named) / 2
    return replace(layout, header_row=row - 1) if is_units and any(grid.row(row - 1)) else layout
