"""The parts that a document is made of, and the numbers of its tables, figures and references."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from calcobs.report.latex import ascii_name
from calcobs.report.marks import CITATION, MARK, refer_to
from calcobs.report.results import Row
from calcobs.report.table import Table


class Heading(NamedTuple):
    text: str
    level: int


# Tables and figures after this heading are numbered A1, A2 and so on.
APPENDIX_HEADING = Heading("Appendix", 2)


class Labelled(NamedTuple):
    label: str
    table: Table

    @property
    def key(self) -> str:
        return f"tab_{ascii_name(self.label)}"

    @property
    def name(self) -> str:
        """What stands for "Table 2" in a sentence."""
        return refer_to(self.key)


class Picture(NamedTuple):
    """`entry` is that of figures.json."""

    label: str
    entry: Row

    @property
    def key(self) -> str:
        return f"fig_{ascii_name(self.label)}"

    @property
    def name(self) -> str:
        """What stands for "Figure 2" in a sentence."""
        return refer_to(self.key)


class Work(NamedTuple):
    """An entry in the list of references. `key` is the same as in references.bib."""

    key: str
    text: str


Block = Heading | str | Labelled | Picture | Work


def texts_of(block: Block) -> list[str]:
    """All that a reader sees of a block, in order."""
    match block:
        case Heading(text, _) | Work(_, text):
            return [text]
        case Labelled(_, table):
            cells = [cell for row in table.text for cell in row]
            return [table.caption, *table.header, *cells, *table.notes]
        case Picture(_, entry):
            return [entry["caption"]]
    return [block]


class Number(NamedTuple):
    """Table A2 has the kind "Table", the series "A" and the count 2."""

    kind: str
    series: str
    count_in_series: int

    def __str__(self) -> str:
        return f"{self.kind} {self.series}{self.count_in_series}"


class Numbering:
    """The numbers of a whole document, for the formats that do not number by themselves."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self.numbers: dict[str, Number] = {}
        self.works: dict[str, int] = {}
        series, counts = "", Counter[tuple[str, str]]()
        for block in blocks:
            if block is APPENDIX_HEADING:
                series = "A"
            elif isinstance(block, Labelled | Picture):
                kind = "Table" if isinstance(block, Labelled) else "Figure"
                counts[kind, series] += 1
                self.numbers[block.key] = Number(kind, series, counts[kind, series])
            elif isinstance(block, Work):
                self.works[block.key] = len(self.works) + 1

    def text(self, text: str) -> str:
        """The text with a number in place of each mark."""
        return MARK.sub(self._in_place_of, text)

    def table(self, table: Table) -> Table:
        return replace(
            table,
            caption=self.text(table.caption),
            rows=[[self.text(cell) for cell in row] for row in table.text],
            notes=list(map(self.text, table.notes)),
        )

    def _in_place_of(self, mark: re.Match[str]) -> str:
        kind, key = mark.groups()
        return f"[{self.works[key]}]" if kind == CITATION else str(self.numbers[key])
