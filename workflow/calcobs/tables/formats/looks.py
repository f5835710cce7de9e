"""What a sheet shows beyond the values that it stores: formats, hidden rows, failed formulas."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from calcobs.core.unit_names import time_unit, unit_named
from calcobs.tables.cells import RAISED, Shown, ZeroPadded

Cell = tuple[int, int]
UNCALCULATED = "#UNCALCULATED"
STRUCK = "is struck through, but is read"
PARTLY_STRUCK = "is struck through in part, but all of it is read"


class NumberFormat(NamedTuple):
    """The parts of a format code such as `"B"000` or `0.0%` that change what a number says."""

    before: str = ""
    after: str = ""
    digits: int = 1
    decimals: int | None = None
    percent: bool = False
    # Each comma after the digits shows thousands.
    divisor: int = 1
    # What it shows in place of the number.
    instead: str | None = None

    def text(self, value: float) -> str:
        amount = value * (100 if self.percent else 1) / self.divisor
        number = f"{amount:.15g}" if self.decimals is None else f"{amount:.{self.decimals}f}"
        whole, point, rest = number.partition(".")
        return f"{self.before}{whole.zfill(self.digits)}{point}{rest}{self.after}".strip()


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """None for a format that shows the number as it is, and for dates, which calamine knows."""
    tokens = re.findall(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', code[:255], re.IGNORECASE)
    if any(re.match(r"\[[<>=]", token) for token in tokens):
        return NumberFormat(instead="what a condition of its format says")
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    tokens = [token for token in tokens if token[0] not in "[_*"]
    places = [at for at, token in enumerate(tokens) if token.lower() in (*"0#?.,", "general")]
    if {token.lower() for token in tokens} & set("ymdhs/@"):
        return None

    def literal(part: list[str]) -> str:
        return "".join(token.strip('"').removeprefix("\\") for token in part)

    if not places:
        is_text = ";" in code or '"' in code
        return NumberFormat(instead=literal(tokens).strip()) if is_text else None
    number = "".join(tokens[places[0] : places[-1] + 1])
    if re.search(r'["\\][.,\d]', number):
        return NumberFormat(instead="another number")
    whole, _, decimals = number.rstrip(",").partition(".")
    is_fixed = not number.strip("0.,")
    found = NumberFormat(
        literal(tokens[: places[0]]),
        literal(tokens[places[-1] + 1 :]),
        whole.count("0") if is_fixed else 1,
        len(decimals) if is_fixed else None,
        "%" in tokens,
        1000 ** min(len(number) - len(number.rstrip(",")), 5),
    )
    return None if found in (NumberFormat(), NumberFormat(decimals=0)) else found


def as_shown(value: float, text: str, percent: bool) -> float:
    """The value, with its look if that holds a unit or could be a mark, as 007 and 1.10 could."""
    unit = "pct" if percent else unit_named(re.sub(r"^[-−+\d\s.,']*", "", text)) or ""
    is_mark = text[:1].isalpha() or re.fullmatch(r"0\d+", text)
    if re.fullmatch(r"\d+\.\d*[1-9]0+", text) and float(text) == value:
        is_mark = True
    if unit or is_mark:
        return Shown(value, text, unit, percent)
    if re.fullmatch(r"\d+[.,]\d*0", text):
        value = ZeroPadded(value)
        value.text = text
    return value


def is_qualified(text: str, value: float) -> bool:
    """Whether the shown text adds a sign, a bound or an unknown unit to the number."""
    sign, after = text[:1], re.sub(r"^\D*[\d\s.,'’]*([eE][-+]?\d+|\d*/\d+)?", "", text)
    is_known = unit_named(after) is not None or time_unit(after) == "days"
    is_signed = sign in (*"<>≤≥",) or (sign in ("-", "−") and value > 0)
    return is_signed or (not is_known and any(map(str.isalnum, after)))


def differs(text: str, value: float) -> str:
    return f"shows {text or 'nothing'} but stores {value:.15g}, and the stored value is read"


def rich_text(runs: Iterable[tuple[str, bool]]) -> str | None:
    """Pieces of text, each raised or lowered or not. None unless joining them would fuse digits.

    A raised 3 after 10, or a footnote's 1 after 35, would give 103 and 351.
    """
    pieces = list(runs)
    text = "".join(piece.translate(RAISED) if raised else piece for piece, raised in pieces)
    raised = "".join(map(chr, RAISED.values()))
    return text if re.search(rf"[0-9][{raised}]|[{raised}][0-9]", text) else None


@dataclass
class Look:
    """Of one sheet. Rows and columns count from 0."""

    rows: int = 0
    columns: int = 0
    text_bytes: int = 0
    # What stands for the value that calamine gives.
    shown: dict[Cell, str | float] = field(default_factory=dict)
    # The rows and columns, in turn, of the cells that have each format.
    formatted: dict[NumberFormat, "array[int]"] = field(
        default_factory=lambda: defaultdict(lambda: array("l"))
    )
    remarks: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def fail(self, cell: Cell, error: str) -> None:
        """A failed formula is no number. #N/A counts as a blank, but not in silence."""
        self.shown[cell] = error
        self.remarks[cell] = "holds a formula that gives no value"
