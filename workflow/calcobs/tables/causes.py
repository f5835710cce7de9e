"""What to say of a cell, or of a whole column, that will not turn into its standard form."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass

import pyarrow as pa

from calcobs.core.bars import read_bars
from calcobs.tables import cells as cell
from calcobs.tables.formats.looks import UNCALCULATED
from calcobs.tables.headers import Header
from calcobs.tables.layout import Layout

_BARS = {"As_mm2": "bars", "As2_mm2": "bars2"}


@dataclass
class Causes:
    """For one table. `layout` is None for a DataFrame, which has no settings to advise."""

    layout: Layout | None
    decimal: str | None

    def set_decimal(self, decimal: str) -> str:
        if self.layout is None:
            return "give the column as numbers"
        return self.layout.how_to_set("decimal", f'"{decimal}"')

    def two_readings(self, text: str) -> str:
        small, large = text.replace(",", "."), re.sub("[.,]", "", text)
        other = ' for decimal commas, or "." for points' if self.layout else ""
        return f"{text} could be {small} or {large}; {self.set_decimal(',')}{other}"

    def no_numbers(self, header: Header, faulty: pa.Array) -> str:
        """What to say of a column with many cells that are no numbers."""
        first, *others = faulty.unique()[:3].to_pylist()
        cause = f"in {len(faulty):,} cells: {self.no_number(first)}"
        if not cause.endswith("is not a number"):  # it has its own remedy
            return cause
        cause += "".join(f", nor {other[:40]!r}" for other in others)
        with suppress(ValueError):
            if header.name in _BARS and read_bars(first):
                return f"{cause}; bars in this notation go into a column named {_BARS[header.name]}"
        return cause + self.set_values(header, [first, *others], "; `missing` lists blanks")

    def set_values(self, header: Header, words: list[str], more: str = "") -> str:
        if not (self.layout and self.layout.section):
            return ""
        pairs = ", ".join(f"{json.dumps(word[:40], ensure_ascii=False)}: ..." for word in words)
        return (
            f"; say what each means by `values: {{{pairs}}}` in the rule `{self.layout.section}."
            f"columns.{header.name}` of dataset.yaml{more}"
        )

    def no_number(self, text: str) -> str:
        if text == UNCALCULATED:
            return "a formula with no stored result; open the workbook in a spreadsheet and save it"
        other = "." if self.decimal == "," else ","
        cause = f"{text[:40]!r} is not a number"
        if re.fullmatch(r"\d{4}-\d\d-\d\d( .*)?|\d\d:\d\d:\d\d", text):
            return f"{cause}: the spreadsheet made a date of it; format it as a number, and retype"
        if other in text and cell.LOOKS_NUMERIC.fullmatch(text):
            cause += f' where the decimal mark is "{self.decimal or "."}"'
            return f"{cause}; correct the cell, or {self.set_decimal(other)}"
        return cause
