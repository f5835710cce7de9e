"""The tables in a user's files: a text file holds one, and a workbook one on each sheet."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.datasets.add.request import Entry
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.limits import FILE_BYTES
from calcobs.tables.raw import RawTable, read_raw
from calcobs.tables.unit_names import unit_named

_SETTINGS = ("sheet", "encoding", "delimiter", "decimal", "skip_rows")


@dataclass
class Sheet:
    path: Path
    layout: Layout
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

    def row_above(self) -> list[str]:
        """Where curves stand side by side, their names are over the header."""
        row = (self.raw.header_row or 0) - 1
        try:
            above = read_raw(self.path, replace(self.layout, header_row=max(row, 0), last_row=row))
        except InputError:  # that row is empty
            return [""] * len(self.raw.headers)
        return above.headers

    def settings(self) -> Entry:
        """The keys of dataset.yaml that find this table again."""
        entry = {key: value for key in _SETTINGS if (value := getattr(self.layout, key))}
        if self.raw.header_row is not None:
            entry["header_row"] = self.raw.header_row
        return entry

    def refusal(self, cause: str) -> InputError:
        return InputError(Problem(cause, self.label))


def sheets_of(path: Path, layout: Layout) -> list[Sheet]:
    try:
        first = _read(path, layout)
    except InputError:
        if layout.sheet or len(names := _sheet_names(path, layout)) < 2:
            raise
    else:
        if first.raw.sheet is None:
            return [replace(first, layout=replace(first.layout, sheet=None))]
        if layout.sheet or len(names := _sheet_names(path, layout)) < 2:
            return [first]
    each = [replace(layout, sheet=name) for name in names]
    return [replace(_read(path, one), among_others=True) for one in each]


def _read(path: Path, layout: Layout) -> Sheet:
    """Mends two cases in which foreign names mislead the reader's search for the header."""
    raw = read_raw(path, layout)
    row, named = raw.header_row or 0, list(filter(None, raw.headers))
    if layout.header_row is not None or not row:
        return Sheet(path, layout, raw)
    # A title over a plot's two bare columns; and a row of units, in which N looks familiar.
    if len(named) == 1 and len(raw.headers) == 2:
        other = replace(layout, header_row=0, skip_rows=list(range(1, row + 1)))
    elif row > 1 and sum(unit_named(header) is None for header in named) < len(named) / 2:
        other = replace(layout, header_row=row - 1)
    else:
        return Sheet(path, layout, raw)
    with suppress(InputError):
        raw, layout = read_raw(path, other), other
    return Sheet(path, layout, raw)


def _sheet_names(path: Path, layout: Layout) -> list[str]:
    from calcobs.tables.formats.workbooks import read_sheets

    try:
        if not path.is_file() or path.stat().st_size > FILE_BYTES:
            return []
        return [str(grid.sheet) for grid in read_sheets(path.read_bytes(), str(path), layout)]
    except (InputError, OSError):  # no workbook; the reader has its own word for the file
        return []
