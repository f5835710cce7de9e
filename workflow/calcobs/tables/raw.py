"""Finding the table in a file: its sheet, its header, its row of units and its rows."""

import unicodedata
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.core.unit_names import time_unit, unit_named
from calcobs.core.yaml_files import read_bytes
from calcobs.tables import limits
from calcobs.tables.cells import LOOKS_NUMERIC, NOT_GIVEN, cell_text
from calcobs.tables.formats.grid import Grid
from calcobs.tables.formats.text import read_text
from calcobs.tables.headers import read_header
from calcobs.tables.layout import Layout
from calcobs.tables.orientation import upright
from calcobs.tables.rows import (
    UNITS_LABELS,
    note_summaries,
    note_what_is_unseen,
    uneven_rows,
    unplaced_units,
    without_dittos,
)
from calcobs.tables.table import RawTable

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def header_key(header: str) -> str:
    """One form for headers that differ only in case, spaces, raised digits or a leading #."""
    key = "".join(unicodedata.normalize("NFKC", header).split()).casefold().replace("−", "-")
    return key.lstrip("#") or key


def read_raw(path: Path, layout: Layout, expected: Collection[str] = ()) -> RawTable:
    """The file's one table. `expected` are headers to look for, beside the standard ones."""
    keys = set(map(header_key, expected))
    return table_in(_choose_sheet(read_grids(path, layout), layout, keys), layout, keys)


def read_grids(path: Path, layout: Layout) -> list[Grid]:
    """The cells of each sheet. The content tells the format: many a file named .xls is text."""
    file, raw = str(path), read_bytes(path, limits.FILE_BYTES, "; split the file")
    if raw.startswith(b"PAR1"):
        from calcobs.tables.formats.parquet import read_parquet

        return [read_parquet(raw, file)]
    if raw.startswith(_WORKBOOK_STARTS):
        from calcobs.tables.formats.workbooks import read_sheets

        grids = list(read_sheets(raw, file, layout))
    else:
        grids = [read_text(raw, file, layout)]
    if not (grids := [grid for grid in grids if not grid.cells.empty]):
        raise InputError(Problem("is empty", file))
    return list(map(upright, grids)) if layout.header_row is None else grids


def _head(cells: pd.DataFrame, count: int = limits.HEAD_ROWS + 1) -> dict[int, list[str]]:
    top = cells.iloc[:count]
    rows = top.to_numpy(object).tolist()
    return {int(n): list(map(cell_text, row)) for n, row in zip(top.index, rows, strict=True)}


def _numbers_in(row: Sequence[str]) -> int:
    return sum(bool(LOOKS_NUMERIC.fullmatch(text)) for text in row)


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _known_headers(row: Sequence[str], expected: Collection[str]) -> int:
    words = {text for text in row if text and not LOOKS_NUMERIC.fullmatch(text)}
    return sum(header_key(w) in expected or read_header(w).role != "carried" for w in words)


def find_header(grid: Grid, expected: Collection[str] = ()) -> tuple[int, int]:
    """The header's row, or 0 if the data start without one, and how many of its names are known."""
    head = _head(grid.cells)
    widest = max(map(_filled, head.values()))
    best, best_score = 0, (0, 0)
    for number, row in head.items():
        known, numbers, filled = _known_headers(row, expected), _numbers_in(row), _filled(row)
        is_data = known < 2 and 2 * numbers >= filled > widest / 2
        if is_data and (best_score[0] > 1 or numbers > 1):
            break
        if best and best == number - 1 and known < 2 and _is_units(row, head[best]):
            continue  # a row of units, in which N is no axial load
        # A line such as "Specimen, B1" above a logger's header is not the header.
        score = (known if known > 1 or filled > widest / 2 else 0, filled - numbers)
        if score > best_score and not is_data:
            best, best_score = number, score
    return best, best_score[0]


def _choose_sheet(grids: list[Grid], layout: Layout, expected: Collection[str]) -> Grid:
    if len(grids) == 1:
        return grids[0]
    tables = [grid for grid in grids if find_header(grid, expected)[1] > 1]
    if len(tables) == 1:
        return tables[0]
    names = [str(grid.sheet) for grid in tables or grids]
    advice = layout.how_to_set("sheet", f'"{names[0]}"')
    cause = f"the table could be on any of the sheets {', '.join(names)}; {advice}, or another"
    raise InputError(Problem(cause, grids[0].file))


def table_in(grid: Grid, layout: Layout, expected: Collection[str] = ()) -> RawTable:
    """The grid's header, units and rows. `expected` are in the form of `header_key`."""
    cells, problems = grid.cells, list(grid.problems)
    if grid.names is not None:
        return RawTable(_chosen_rows(cells, layout), grid.names, [""] * len(grid.names), grid.file)
    number = _header_row(grid, layout, expected) if layout.header_row is None else layout.header_row
    if number and number not in cells.index:
        raise InputError(Problem("the header row is empty", grid.file, number))
    headers = units = [""] * cells.shape[1]
    if number:
        headers = grid.row(number)
        cells = cells.loc[number + 1 :]
    cells = _chosen_rows(cells, layout)
    first = next(iter(_head(cells, 1).values()), None)
    if number and first and _is_units(first, headers):
        units = [_unit_text(text, header) for text, header in zip(first, headers, strict=True)]
        problems += unplaced_units(grid, int(cells.index[0]), headers)
        cells = cells.iloc[1:]
    if number:
        cells = _without_repeats(cells, headers, first if any(units) else None)
        notes = _footnotes(cells)
        cause = "is taken as a note under the table, and is not read"
        problems += [Problem(cause, grid.file, row, severity="warning") for row in notes]
        cells = cells.iloc[: len(cells) - len(notes)]
        problems += uneven_rows(grid, cells, number, headers)
    limits.check_shape(grid.file, *cells.shape)
    raw = RawTable(without_dittos(cells, headers), headers, units, grid.file, number, grid.sheet)
    raw.delimiter, raw.problems = grid.delimiter, problems
    note_summaries(raw, layout)
    note_what_is_unseen(raw, grid, layout)
    return raw


def _header_row(grid: Grid, layout: Layout, expected: Collection[str]) -> int:
    number, known = find_header(grid, expected)
    if grid.transposed:
        return int(grid.cells.index[0])
    if known < 2 and len(grid.cells) > limits.HEAD_ROWS + 1:
        # The table lies further down if the file ends in figures, and its head holds none.
        head, end = _head(grid.cells), _head(grid.cells.iloc[-5:])
        if max(map(_numbers_in, end.values())) > 1 >= max(map(_numbers_in, head.values())):
            cause = f"no header was found within the limit of {limits.HEAD_ROWS} rows above it; "
            raise InputError(Problem(cause + layout.how_to_set("header_row", "N"), grid.file))
    return number


def _chosen_rows(cells: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    if layout.last_row is not None:
        cells = cells.loc[: layout.last_row]
    return cells[~cells.index.isin(layout.skip_rows)] if layout.skip_rows else cells


def _unit_text(text: str, header: str) -> str:
    # A header that is merged down stands in the row of units too.
    return "" if text == header or text.lower() in (*NOT_GIVEN[2:], *UNITS_LABELS) else text


def _is_units(row: list[str], headers: list[str]) -> bool:
    # Under a column of text, "N" is a specimen's mark.
    texts = [
        text
        for text, header in zip(row, headers, strict=True)
        if _unit_text(text, header) not in ("", "1") and read_header(header).role != "text"
    ]
    units = [time_unit(text) if len(text) > 1 else None for text in texts]
    units = [unit or unit_named(text) for unit, text in zip(units, texts, strict=True)]
    known = sum(unit is not None for unit in units)
    return any(units) and not _numbers_in(texts) and 2 * known >= len(units)


def _without_repeats(
    cells: pd.DataFrame, headers: list[str], units: list[str] | None
) -> pd.DataFrame:
    """Tables that were pasted together repeat their header."""
    for row in filter(None, (headers, units)):
        first = next(position for position, text in enumerate(row) if text)
        alike = cells[cells[first] == row[first]]
        repeats = alike.index[(alike.to_numpy(object) == np.array(row, object)).all(axis=1)]
        cells = cells.drop(repeats) if len(repeats) else cells
    return cells


def _footnotes(cells: pd.DataFrame) -> list[int]:
    """The last rows, if each holds one sentence and no more."""
    notes: list[int] = []
    for number, row in reversed(_head(cells.iloc[-20:]).items()):
        text = "".join(row)
        is_sentence = text.count(" ") > 1 or ": " in text or text.startswith(("*", "#", "`"))
        if len(row) < 3 or _filled(row) > 1 or not is_sentence:
            break
        notes.insert(0, number)
    return notes
