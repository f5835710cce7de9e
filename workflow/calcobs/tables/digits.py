"""The digits with which numbers were printed, which say how far they were rounded."""

import re
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.tables.cells import cell_text, in_plain_notation

# A number with more significant digits than this was calculated in the sheet, and not typed.
_MOST_TYPED_DIGITS = 8


def half_of_last_digit(number: Decimal) -> Decimal:
    """How far a number may have been rounded: 0.005 for 1.10, and 0.05 for 1.1."""
    return Decimal(5).scaleb(_last_place(number) - 1)


def printed_numbers(column: "pd.Series[Any]", decimal: str | None) -> list[Decimal | None]:
    """Each cell with its printed digits, or None if it holds no number.

    A spreadsheet drops the zero of 1.70 unless the cell's format keeps it. So in a column that
    shows no such zero, a short number gets the digits of the others.
    """
    numbers = [_as_printed(cell, decimal or ".") for cell in column]
    found = [number for number in numbers if number is not None]
    typed = [number for number in found if _significant(number) <= _MOST_TYPED_DIGITS]
    if not typed or any(_ends_in_a_decimal_zero(number) for number in found):
        return numbers
    # The column has either fixed decimals or fixed significant digits; the coarser one is safe.
    finest, most_digits = min(map(_last_place, typed)), max(map(_significant, typed))

    def padded(number: Decimal) -> Decimal:
        place = max(finest, number.adjusted() + 1 - most_digits)
        return number.quantize(Decimal(1).scaleb(place)) if place < _last_place(number) else number

    return [None if number is None else padded(number) for number in numbers]


def relative_rounding(column: "pd.Series[Any]", decimal: str | None) -> Floats:
    """Half of each cell's last digit, as a fraction of its value. A zero or a blank gives 0."""
    numbers = printed_numbers(column, decimal)
    return np.array([float(half_of_last_digit(x) / abs(x)) if x else 0.0 for x in numbers])


def _as_printed(cell: object, decimal: str) -> Decimal | None:
    if isinstance(cell, str):
        grouping = "," if decimal == "." else "."
        text = re.sub(rf"[{grouping}\s'’]", "", in_plain_notation(cell)).replace(",", ".")
    else:
        text, shown = cell_text(cell), getattr(cell, "text", "").replace(",", ".")
        if "." in shown and shown.rstrip("0").rstrip(".") == text:
            text = shown  # the zeros that a workbook's format adds
    found = re.match(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2}(?!\d))?", text)
    return Decimal(found[0]) if found else None


def _last_place(number: Decimal) -> int:
    """The power of ten of the last digit."""
    return int(number.as_tuple().exponent)


def _significant(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def _ends_in_a_decimal_zero(number: Decimal) -> bool:
    return _last_place(number) < 0 and number.as_tuple().digits[-1] == 0
