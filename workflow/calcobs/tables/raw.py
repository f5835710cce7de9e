"""Finding the table in a file: its sheet, its header, its row of units and its rows."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.core.yaml_files import read_bytes
from calcobs.tables import limits
from calcobs.tables.cells import LOOKS_NUMERIC, NOT_GIVEN, cell_text
from calcobs.tables.formats.grid import Grid
from calcobs.tables.formats.text import read_text
from calcobs.tables.headers import read_header
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.unit_names import unit_named

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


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


def header_key(header: str) -> str:
    """Headers that differ only in letter case and spaces are the same."""
    return "".join(header.split()).casefold()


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
    return grids


def _head(cells: pd.DataFrame, count: int = limits.HEAD_ROWS) -> dict[int, list[str]]:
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
    number = find_header(grid, expected)[0] if layout.header_row is None else layout.header_row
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
        cells = cells.iloc[1:]
    if number:
        cells = _without_repeats(cells, headers, first if any(units) else None)
        notes = _footnotes(cells)
        cause = "is taken as a note under the table, and is not read"
        problems += [Problem(cause, grid.file, row, severity="warning") for row in notes]
        cells = cells.iloc[: len(cells) - len(notes)]
        problems += _uneven_rows(grid, cells, number, headers)
    return RawTable(cells, headers, units, grid.file, number, grid.sheet, grid.delimiter, problems)


def _chosen_rows(cells: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    if layout.last_row is not None:
        cells = cells.loc[: layout.last_row]
    return cells[~cells.index.isin(layout.skip_rows)] if layout.skip_rows else cells


def _unit_text(text: str, header: str) -> str:
    # A header that is merged down stands in the row of units too.
    return "" if text == header or text.lower() in NOT_GIVEN[2:] else text


def _is_units(row: list[str], headers: list[str]) -> bool:
    # Under a column of text, "N" is a specimen's mark.
    texts = [
        text
        for text, header in zip(row, headers, strict=True)
        if _unit_text(text, header) not in ("", "1") and read_header(header).role != "text"
    ]
    units = [unit_named(text) for text in texts]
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


def _uneven_rows(grid: Grid, cells: pd.DataFrame, number: int, headers: list[str]) -> list[Problem]:
    """In a text file, a lost or added delimiter moves values under the wrong headers."""
    if grid.widths is None:
        return []
    width, widths = int(grid.widths[number]), grid.widths[cells.index]
    named = max(position for position, text in enumerate(headers) if text) + 1
    # The extra cell may be a blank one: 30,5 has pushed a blank last column over the edge.
    usual = max(width, int(widths.min())) if len(widths) else width
    shifted = (widths > usual) & (widths.le(usual).mean() > 0.5)
    long = (cells.iloc[:, width:] != "").any(axis="columns") | shifted
    cause = (
        f"has {{}} cells, but the header ends at column {column_letter(width - 1)}; a cell that "
        f"holds {grid.delimiter!r} needs quotes around it"
    )
    places = widths[long].iloc[: limits.LISTED_FAULTS]
    problems = [Problem(cause.format(n), grid.file, int(str(row))) for row, n in places.items()]
    if len(places) < long.sum():
        problems.append(Problem(f"and {long.sum() - len(places):,} more such rows", grid.file))
    if len(short := widths[widths < named]):
        cause = f"has {short.iloc[0]} cells for {named} headers, so the last are taken as blank" + (
            f"; {len(short) - 1} more rows are short" if len(short) > 1 else ""
        )
        problems.append(Problem(cause, grid.file, int(short.index[0]), severity="warning"))
    return problems
