"""xlsx, xls and ods."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from calcobs.core.errors import InputError, Problem
from calcobs.core.yaml_files import plain_text
from calcobs.tables import limits
from calcobs.tables.formats import zipped
from calcobs.tables.formats.grid import Grid
from calcobs.tables.layout import Layout


def read_sheets(raw: bytes, file: str, layout: Layout) -> Iterator[Grid]:
    """The sheet that `layout` names, or else every visible one."""
    inside = zipped.inspect(raw, file) if raw.startswith(b"PK") else {}
    try:
        with CalamineWorkbook.from_filelike(BytesIO(raw)) as book:
            for name in _sheet_names(book, file, layout):
                seen = inside.get(name, zipped.Sheet())
                limits.check_shape(file, seen.rows, seen.columns, sheet=True)
                limits.check_bytes(file, seen.text_bytes, unpacked=True)
                sheet = book.get_sheet_by_name(name)
                rows = sheet.to_python(skip_empty_area=False)
                cells = _cells(rows, seen, sheet.merged_cell_ranges or seen.merged)
                yield Grid(cells, file, sheet=name)
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException with no importable class.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        cause = f"cannot be opened as a workbook; it is damaged or has a password ({error})"
        raise InputError(Problem(cause, file)) from None


def _sheet_names(book: CalamineWorkbook, file: str, layout: Layout) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if layout.sheet is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    alike = [name for name in names if name.strip().casefold() == layout.sheet.strip().casefold()]
    if not alike:
        raise InputError(Problem(f"no sheet {layout.sheet}; it has {', '.join(names)}", file))
    return [layout.sheet if layout.sheet in names else alike[0]]


def _cells(
    rows: list[list[Any]], seen: zipped.Sheet, merged: list[tuple[zipped.Cell, zipped.Cell]]
) -> pd.DataFrame:
    shape = max(len(rows), seen.rows), max(len(rows[0]) if rows else 0, seen.columns)
    cells = np.full(shape, "", dtype=object)
    for number, row in enumerate(rows):
        cells[number, : len(row)] = [
            plain_text(cell).strip() if isinstance(cell, str) else cell for cell in row
        ]
    for (top, left), shown in seen.failed.items():
        cells[top : top + 1, left : left + 1] = shown
    # A cell merged down belongs to each of its rows.
    for (top, left), (bottom, _) in merged:
        if top < shape[0] and left < shape[1]:
            cells[top : bottom + 1, left] = cells[top, left]
    return pd.DataFrame(cells, pd.RangeIndex(1, len(cells) + 1), dtype=object, copy=False)
