"""How large an input may be. Each bound is far above real use, and is checked before the work."""

from calcobs.core.errors import InputError, Problem

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 500_000_000
ROWS = 5_000_000
COLUMNS = 2_000
CELLS = 50_000_000
# A workbook's cells are Python objects while it is read, some ten times the size of a CSV's.
SHEET_CELLS = 20_000_000
# Rows that may stand above a header that is to be found, empty ones aside.
HEAD_ROWS = 100
# Rows with the same fault that are named one by one; the rest are counted.
LISTED_FAULTS = 200


def check_bytes(file: str, size: int, *, unpacked: bool = False) -> None:
    limit = UNPACKED_BYTES if unpacked else FILE_BYTES
    if size > limit:
        what = "unpacks to more than" if unpacked else "larger than"
        raise InputError(Problem(f"{what} the limit of {limit / 1e6:g} MB; split the file", file))


def check_shape(file: str, rows: int, columns: int, *, cells: int = 0, head: bool = False) -> None:
    """`cells` are those of a sheet. With `head`, the rows include those above the data."""
    for excess, limit, what in (
        (rows > ROWS + head * (HEAD_ROWS + 2), ROWS, "rows"),
        (columns > COLUMNS, COLUMNS, "columns"),
        (rows * columns > CELLS, CELLS, "cells"),
        (cells > SHEET_CELLS, SHEET_CELLS, "cells"),
    ):
        if excess:
            advice = "delete stray cells far from the table, or split it" if cells else "split it"
            raise InputError(Problem(f"more than the limit of {limit:,} {what}; {advice}", file))
