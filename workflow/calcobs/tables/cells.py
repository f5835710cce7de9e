"""Cells to numbers and to text, a column at a time."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from calcobs.core.arrays import Floats, Mask

NOT_GIVEN = ("", "-", "--", "---", "–", "—", "−", "n/a", "n.a.", "n.a", "#n/a", "\\n")
# These could be a mark or a word, so they stand for a blank only among numbers and choices.
NO_NUMBER = (*NOT_GIVEN, "na", "nan", "null", "none", "nd", "n.d.", "nr", "n.r.", "<na>", ".", "?")
# What a compilation writes, in lower case, where it does not know who made a test.
_NO_PROGRAMME = (
    r"\W*(?:n\W[adr]|na|none|null|nan|various|others?|misc(?:ellaneous)?|unknown|unspecified"
    r"|unnamed|no(?=[ _])|(?:not|un)[ _-]?(?:given|reported|known|stated|specified|available))?"
    r"(?:[ _](?:source|programme|program|author|reference|origin|test)s?)?\W*"
)

_EXPONENT = r"([eE][+-]?\d+)?"
_SPACES = " \u00a0\u202f\u2009'’"
# One mark and three digits: 1,234 is a thousand and more in London, and little over one in Vilnius.
EITHER_WAY = r"^[+\-−]?[1-9]\d{0,2}%s\d{3}$"
LOOKS_NUMERIC = re.compile(rf"[+\-−]?[.,]?\d[\d.,{_SPACES}]*{_EXPONENT}\s*%?")


RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_POWER = re.compile(r"\s*[x×·⋅*]\s*10(?:\^[({]?([-+−]?\d+)[)}]?|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")


class Shown(float):
    """A workbook's number whose format adds to it: a unit, a per cent sign, leading zeros."""

    text: str
    unit: str
    # It is shown a hundred times larger than it is.
    percent: bool

    def __new__(cls, value: float, text: str = "", unit: str = "", percent: bool = False) -> Self:
        self = super().__new__(cls, value)
        self.text, self.unit, self.percent = text, unit, percent
        return self


class ZeroPadded(float):
    """A workbook's number that is shown as 80.0 is. Its last zero only says how exact it is."""

    text: str


class Cells(NamedTuple):
    """A column as the numbers that its file stored as numbers, and the text of the rest."""

    numbers: Floats | None
    text: pa.Array | None


def names_no_programme(labels: "pd.Series[str]") -> "pd.Series[bool]":
    """Whether each label is blank, or says only that the programme is unknown."""
    saying_so = [
        label
        for label in labels.unique()
        if label.lower() in NOT_GIVEN or re.fullmatch(_NO_PROGRAMME, label.lower())
    ]
    return labels.isin(saying_so)


def split(column: "pd.Series[Any]") -> Cells:
    dtype = column.dtype
    if dtype.kind in "iuf":
        return Cells(column.to_numpy(np.float64, na_value=np.nan), None)
    if isinstance(dtype, pd.StringDtype):
        return Cells(None, pc.utf8_trim_whitespace(arrow(column)))
    cells = np.where(column.isna(), np.array(None), column.to_numpy(object))
    kinds = {
        kind: kind is not bool and issubclass(kind, Decimal | Real)
        for kind in set(map(type, cells))
    }
    stored = [kinds[type(c)] for c in cells]
    is_number = np.array(stored, dtype=bool)
    numbers = np.full(len(cells), np.nan)
    numbers[is_number] = cells[is_number]
    text = [None if c is None else cell_text(c) for c in np.where(is_number, np.array(None), cells)]
    return Cells(numbers if is_number.any() else None, pa.array(text, pa.large_string()))


def arrow(column: "pd.Series[Any]") -> pa.Array:
    array = pa.array(column.array)
    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    return array if array.type == pa.large_string() else array.cast(pa.large_string())


def cell_text(cell: object) -> str:
    """One cell as a spreadsheet shows it: 5 and not 5.0."""
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.15g}"
    text = cell.decode("utf-8", "replace") if isinstance(cell, bytes) else cell
    return "" if text is None else str(text).strip()


def shown_cells(column: "pd.Series[Any]") -> dict[int, Shown]:
    """By position."""
    cells = column.tolist() if column.dtype == object else ()
    return {at: cell for at, cell in enumerate(cells) if type(cell) is Shown}


def dates(column: "pd.Series[Any]") -> Mask:
    if column.dtype == object:
        times = datetime.date | datetime.time | datetime.timedelta
        return np.array([isinstance(cell, times) for cell in column], dtype=bool)
    return np.full(len(column), column.dtype.kind in "mM")


def as_text(cells: Cells) -> pa.Array:
    text = cells.text
    if cells.numbers is not None:
        values, where = np.unique(cells.numbers, return_inverse=True)
        shown = pa.array(list(map(cell_text, values.tolist())), pa.large_string()).take(where)
        text = shown if text is None else pc.coalesce(text, shown)
    assert text is not None
    return text.fill_null("") if text.null_count else text


def mask(flags: pa.Array) -> Mask:
    return np.asarray(flags.fill_null(False), dtype=bool)


def blanked(text: pa.Array, blanks: Sequence[str], to: str | None) -> pa.Array:
    """The text with each of `blanks`, in any letter case, replaced."""
    words = {blank.lower() for blank in blanks} - {to}
    is_blank = pc.is_in(pc.utf8_lower(text), pa.array(list(words), pa.large_string()))
    return pc.if_else(is_blank, pa.scalar(to, text.type), text) if is_blank.true_count else text


def _pattern(decimal: str) -> str:
    mark, group = re.escape(decimal), ("." if decimal == "," else ",") + _SPACES
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}]\d{{3}})+)"
    # Digits before an exponent are never grouped: 4,250E+01 is 42.5.
    return rf"^[+\-−]?({whole}({mark}\d*)?|(\d+({mark}\d*)?|{mark}\d+){_EXPONENT})$"


def in_plain_notation(text: str) -> str:
    """1,2×10³, 1.2D+03 and full-width digits as a program would write them."""
    text = _POWER.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1] or power[2]), text)
    text = re.sub(r"(?<=\d)[DdЕе](?=[-+−]\d)", "e", text)
    text = re.sub(r"[−–‐](?=[\d.,])", "-", text)
    return re.sub(r"[\uff01-\uff5e]|\d", _as_ascii, text)


def _as_ascii(sign: re.Match[str]) -> str:
    return str(unicodedata.decimal(sign[0], unicodedata.normalize("NFKC", sign[0])))


def fits(text: pa.Array, decimal: str) -> Mask:
    return mask(pc.match_substring_regex(text, _pattern(decimal)))


def holds(text: pa.Array, character: str) -> bool:
    return bool(pc.match_substring(text, character).true_count)


def decimal_mark(columns: Iterable[pa.Array]) -> str | None:
    """The mark that most cells prove, by being a number with it and none with the other."""
    votes = {".": 0, ",": 0}
    for text in columns:
        point, comma = fits(text, "."), fits(text, ",")
        votes["."] += int((point & ~comma).sum())
        votes[","] += int((comma & ~point).sum())
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def parse(text: pa.Array, decimal: str) -> Floats:
    """NaN where a cell is null or no number."""
    other = "." if decimal == "," else ","
    if not holds(text, other):
        try:
            plain = pc.replace_substring(text, ",", ".") if decimal == "," else text
            return np.asarray(plain.cast(pa.float64()))
        except pa.ArrowInvalid:
            pass
    text = pc.if_else(fits(text, decimal), text, pa.scalar(None, text.type))
    text = pc.replace_substring_regex(text, f"[{other}{_SPACES}]", "")
    text = pc.replace_substring(pc.replace_substring(text, "−", "-"), ",", ".")
    return np.asarray(text.cast(pa.float64()))


def rough_numbers(column: "pd.Series[Any]") -> Floats:
    """For a look at a column before its decimal mark is settled: a comma counts as one."""
    stored, text = split(column)
    numbers = np.full(len(column), np.nan) if stored is None else stored
    if text is None:
        return numbers
    bare = blanked(pc.replace_substring(pc.utf8_rtrim(text, "% "), ",", "."), [""], None)
    return np.where(np.isnan(numbers), parse(bare, "."), numbers)


def scaled(numbers: Floats, factor: float) -> Floats:
    """The product to 13 digits, so that 1.1 m is 1100 mm and not a hair more."""
    if factor == 1:
        return numbers
    with np.errstate(all="ignore"):
        product = numbers * factor
        shift = 12 - np.floor(np.log10(np.abs(product)))
        exact = (shift >= 0) & (shift <= 22)  # the powers of ten that a float holds exactly
        power = 10.0 ** np.where(exact, shift, 0)
        return np.where(exact, np.round(product * power) / power, product) + 0.0
