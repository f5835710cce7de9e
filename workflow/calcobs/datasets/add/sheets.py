"""The tables in a user's files: a text file holds one, and a workbook one on each sheet."""

from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from pathlib import Path

import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.core.unit_names import unit_named
from calcobs.datasets.add.request import Entry
from calcobs.tables.cells import LOOKS_NUMERIC, as_text, rough_numbers, split
from calcobs.tables.formats.grid import Grid
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.raw import find_header, read_grids, table_in
from calcobs.tables.table import RawTable

_SETTINGS = ("sheet", "encoding", "delimiter", "decimal", "skip_rows", "last_row")


@dataclass
class Sheet:
    path: Path
    layout: Layout
    grid: Grid
    raw: RawTable
    # One of several in its file, so that it may well be something else, such as notes.
    among_others: bool = False
    # One of several that stand one under another, each with its own header.
    is_a_part: bool = False
    # The positions of the columns that --ignore drops.
    ignored: tuple[int, ...] = ()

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

    def headings(self) -> list[tuple[str, str]]:
        """Each column's words in the other rows of a header, and with those that may span it."""
        number, cells = self.raw.header_row, self.raw.cells
        if not number or self.grid.transposed:
            return [("", "")] * len(self.raw.headers)
        # What stands in the first column is the table's title.
        above = [["", *self.grid.row(row)[1:]] for row in (number - 2, number - 1)]
        spread = [pd.Series(row).replace("", None).ffill().fillna("").tolist() for row in above]
        below = [self.grid.row(row) for row in cells.index[:1] if len(cells) > 1]
        below = [row for row in below if not any(map(LOOKS_NUMERIC.fullmatch, row))]
        own, spanning = (
            [" ".join(filter(None, words)) for words in zip(*rows, *below, strict=True)]
            for rows in (above, spread)
        )
        return list(zip(own, spanning, strict=True))

    def settings(self) -> Entry:
        """The keys of dataset.yaml that find this table again."""
        entry = {key: value for key in _SETTINGS if (value := getattr(self.layout, key))}
        if self.raw.header_row is not None and not self.grid.transposed:
            entry["header_row"] = self.raw.header_row
        return entry

    def ignored_headers(self) -> list[str]:
        """As `ignore` lists them in dataset.yaml: by letter where the header does not tell."""
        headers = self.raw.headers
        return [
            headers[at] if headers[at] and headers.count(headers[at]) == 1 else column_letter(at)
            for at in self.ignored
        ]

    def texts(self, position: int) -> "pd.Series[str]":
        return pd.Series(pd.array(as_text(split(self.raw.cells[position])), dtype="str"))

    def numbers(self, position: int) -> "pd.Series[float]":
        """Roughly, for a look at their size; NaN for the rest."""
        return pd.Series(rough_numbers(self.raw.cells[position]))

    def without(self, rows: list[int]) -> "Sheet":
        layout = replace(self.layout, skip_rows=sorted({*self.layout.skip_rows, *rows}))
        return replace(self, layout=layout, raw=table_in(self.grid, layout))

    def refusal(self, cause: str) -> InputError:
        return InputError(Problem(cause, self.label))


def sheets_of(path: Path, layout: Layout) -> list[Sheet]:
    """A table for each sheet of the file that holds something."""
    grids = read_grids(path, layout)
    sheets = []
    for grid in grids:
        named = grid.sheet if layout.sheet or grids[1:] else None
        own = _with_header(grid, replace(layout, sheet=named))
        parts = _parts(grid, own) if layout.header_row is None else []
        for part in parts or [own]:
            sheets.append(
                Sheet(path, part, grid, table_in(grid, part), len(grids) > 1, bool(parts))
            )
    return sheets


def _parts(grid: Grid, layout: Layout) -> list[Layout]:
    """Engauge Digitizer can write curves one under another, each below `x,NAME`."""
    if grid.names is not None or grid.cells.shape[1] < 2:
        return []
    row = find_header(grid)[0] if layout.header_row is None else layout.header_row
    if not (label := grid.row(row)[0]) or LOOKS_NUMERIC.fullmatch(label):
        return []
    starts = [int(n) for n in grid.cells.index[grid.cells[0] == label] if n >= row][:1000]
    # A header of several rows that is merged down repeats its first cell too.
    is_merged = any(later - start < 2 for start, later in pairwise(starts))
    if is_merged or len({tuple(grid.row(start)) for start in starts}) < 2:
        return []
    ends = [start - 1 for start in starts[1:]]
    return [
        replace(layout, header_row=start, last_row=end) for start, end in zip_longest(starts, ends)
    ]


def _with_header(grid: Grid, layout: Layout) -> Layout:
    """Mends the cases in which foreign names mislead the reader's search for the header."""
    if layout.header_row is not None or grid.names is not None or grid.transposed:
        return layout
    row, first = find_header(grid)[0], int(grid.cells.index[0])
    if grid.row(first)[0] == "x" and all(grid.row(first)[:2]):  # its curves may be called 1 and 2
        return replace(layout, header_row=first)
    named = list(filter(None, grid.row(row)))
    # A title over a plot's two bare columns; and a row of units, in which N looks familiar.
    if len(named) == 1 and grid.cells.shape[1] == 2:
        return replace(layout, header_row=0, skip_rows=[*range(1, row + 1), *layout.skip_rows])
    is_units = sum(unit_named(header) is None for header in named) < len(named) / 2
    return replace(layout, header_row=row - 1) if is_units and any(grid.row(row - 1)) else layout
