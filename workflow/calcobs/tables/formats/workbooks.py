"""xlsx, xls and ods: the values from calamine, and how each sheet shows them."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from calcobs.core.errors import InputError, Problem
from calcobs.core.yaml_files import plain_text
from calcobs.tables import limits
from calcobs.tables.formats.grid import Grid
from calcobs.tables.formats.looks import Look, as_shown, differs, is_qualified
from calcobs.tables.formats.ods import ods_looks
from calcobs.tables.formats.xlsx import xlsx_looks
from calcobs.tables.formats.xlsx_repair import repaired
from calcobs.tables.formats.zipped import Archive
from calcobs.tables.layout import Layout


class _Unreadable(InputError):
    """A parser has failed on the workbook."""


def read_sheets(raw: bytes, file: str, layout: Layout) -> Iterator[Grid]:
    """The sheet that `layout` names, or else every visible one."""
    try:
        yield from list(_sheets(raw, file, layout))
    except _Unreadable:
        if not (mended := repaired(raw, file)):
            raise
        yield from _sheets(mended, file, layout)


def _sheets(raw: bytes, file: str, layout: Layout) -> Iterator[Grid]:
    looks, problems = _looks(raw, file)
    try:
        with CalamineWorkbook.from_filelike(BytesIO(raw)) as book:
            for name in _sheet_names(book, file, layout):
                look = looks.get(name, Look())
                limits.check_shape(file, 1, look.columns, cells=look.rows * look.columns)
                limits.check_bytes(file, look.text_bytes, unpacked=True)
                sheet = book.get_sheet_by_name(name)
                look.merged = sheet.merged_cell_ranges or look.merged
                cells = _cells(sheet.to_python(skip_empty_area=False), look)
                yield _grid(cells, look, file, name, problems)
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException with no importable class.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        cause = f"cannot be opened as a workbook; it is damaged or has a password ({error})"
        raise _Unreadable(Problem(cause, file)) from None


def _looks(raw: bytes, file: str) -> tuple[dict[str, Look], list[Problem]]:
    try:
        if not raw.startswith(b"PK"):
            from calcobs.tables.formats.xls import xls_looks

            return xls_looks(raw), []
        archive = Archive(raw, file)
        is_ods = "content.xml" in archive.parts
        return ods_looks(archive, file) if is_ods else xlsx_looks(archive), []
    except InputError:
        raise
    except Exception:  # a damaged file can make a parser raise anything
        if raw.startswith(b"PK"):
            raise _Unreadable(Problem("damaged, or not an xlsx or ods workbook", file)) from None
        cause = "its formats cannot be read, so stored values are taken; save it as xlsx"
        return {}, [Problem(cause, file, severity="warning")]


def _sheet_names(book: CalamineWorkbook, file: str, layout: Layout) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if layout.sheet is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    alike = [name for name in names if name.strip().casefold() == layout.sheet.strip().casefold()]
    if not alike:
        raise InputError(Problem(f"no sheet {layout.sheet}; it has {', '.join(names)}", file))
    return [layout.sheet if layout.sheet in names else alike[0]]


def _cells(rows: list[list[Any]], look: Look) -> NDArray[Any]:
    shape = max(len(rows), look.rows), max(len(rows[0]) if rows else 0, look.columns)
    cells = np.full(shape, "", dtype=object)
    for number, row in enumerate(rows):
        cells[number, : len(row)] = [
            plain_text(cell).strip() if isinstance(cell, str) else cell for cell in row
        ]
    for code, places in look.formatted.items():
        for place in zip(places[::2], places[1::2], strict=True):
            if type(value := cells[place]) not in (int, float):
                continue
            if code.instead is not None:
                look.remarks[place] = differs(code.instead, value)
                continue
            cells[place] = as_shown(value, text := code.text(value), code.percent)
            has_words = code.before or code.after
            if (code.divisor > 1 and value) or (has_words and is_qualified(text, value)):
                look.remarks[place] = differs(text, value)
    for place, shown in look.shown.items():
        cells[place] = plain_text(shown).strip() if isinstance(shown, str) else shown
    # A cell merged down belongs to each of its rows.
    for (top, left), (bottom, _) in look.merged:
        if top < shape[0] and left < shape[1]:
            cells[top : bottom + 1, left] = cells[top, left]
    return cells


def _grid(cells: NDArray[Any], look: Look, file: str, name: str, problems: list[Problem]) -> Grid:
    height, width = cells.shape
    frame = pd.DataFrame(cells, pd.RangeIndex(1, height + 1), dtype=object, copy=False)
    grid = Grid(frame, file, sheet=name, problems=problems)
    grid.hidden_rows = [
        n + 1 for rows in look.hidden_rows for n in rows[: max(height - rows[0], 0)]
    ]
    grid.hidden_columns = [n for n in range(width) if any(n in it for it in look.hidden_columns)]
    grid.remarks = {(row + 1, column): cause for (row, column), cause in look.remarks.items()}
    return grid
