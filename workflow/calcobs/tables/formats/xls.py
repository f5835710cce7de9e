"""The look of a legacy xls workbook's sheets, from xlrd."""

from io import StringIO
from itertools import pairwise
from typing import Any

import xlrd

from calcobs.tables.formats.looks import PARTLY_STRUCK, STRUCK, Look, number_format, rich_text


def xls_looks(raw: bytes) -> dict[str, Look]:
    """Each sheet by name."""
    book = xlrd.open_workbook(
        file_contents=raw,
        formatting_info=True,
        ragged_rows=True,
        logfile=StringIO(),
        ignore_workbook_corruption=True,
    )
    return {sheet.name: _look(sheet, book) for sheet in book.sheets()}


def _look(sheet: Any, book: Any) -> Look:
    look = Look()
    # Or too thin to show anything: below a point, or a character.
    rows, columns = sheet.rowinfo_map.items(), sheet.colinfo_map.items()
    look.hidden_rows = [range(n, n + 1) for n, it in rows if it.hidden or it.height < 20]
    look.hidden_columns = [range(n, n + 1) for n, it in columns if it.hidden or it.width < 256]
    codes = {key: number_format(code.format_str or "") for key, code in book.format_map.items()}
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            look.rows, look.columns = row + 1, max(look.columns, column + 1)
            style = book.xf_list[sheet.cell_xf_index(row, column)]
            if code := codes.get(style.format_key):
                look.formatted[code].extend((row, column))
            if book.font_list[style.font_index].struck_out:
                look.remarks[row, column] = STRUCK
            if kind == xlrd.XL_CELL_ERROR:
                error = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                look.fail((row, column), error)
    for cell, runs in sheet.rich_text_runlist_map.items():
        text, starts = sheet.cell_value(*cell), [(0, 0), *runs, (None, 0)]
        if any(book.font_list[font].struck_out for _, font in runs):
            look.remarks[cell] = PARTLY_STRUCK
        if rich := rich_text(
            (text[start:end], bool(book.font_list[font].escapement))
            for (start, font), (end, _) in pairwise(starts)
        ):
            look.shown[cell] = rich
    return look
