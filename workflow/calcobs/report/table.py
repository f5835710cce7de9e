"""A table of finished text, and its forms in Markdown, LaTeX and plain text."""

import math
import re
import textwrap
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple
from urllib.parse import quote

from calcobs.report.latex import ascii_name, latex_text
from calcobs.report.marks import MARK
from calcobs.report.wording import EMPTY

_MOST_COLUMNS = 12
# In LaTeX: the letters above which a column wraps, those of a whole line, and a letter's width.
_LONG_TEXT, _LINE, _LETTER_CM = 36, 112, 0.15
_NARROWEST = 28  # letters of a column that wraps
_LINES_ON_A_PAGE = 48
_NUMBER = re.compile(r"[<>≤≥±†+−-]*\s?\d[\d.,e+−–/ -]*( to [+−\d.e]+)?")


class Link(NamedTuple):
    text: str
    href: str

    def __str__(self) -> str:
        return self.text


class Span(NamedTuple):
    """A heading over several columns, with a second line under it."""

    title: str
    columns: int
    detail: str = ""


Cell = str | Link


def route(*parts: str) -> str:
    """The address of a view within the page, without its #."""
    return "/".join(quote(part, safe="") for part in parts)


def link(text: str, *parts: str) -> Link:
    return Link(text, "#" + route(*parts))


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]
    rows: list[list[Cell]]
    spans: list[Span] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def text(self) -> list[list[str]]:
        """The rows without their links."""
        return [list(map(str, row)) for row in self.rows]

    @cached_property
    def numeric(self) -> list[int]:
        """The columns of numbers, which stand to the right and sort by value."""
        filled = enumerate(set(column) - {"", EMPTY} for column in zip(*self.rows, strict=True))
        return [i for i, c in filled if all(isinstance(x, str) and _NUMBER.fullmatch(x) for x in c)]


def printable(table: Table, most_rows: int = 48) -> list[Table]:
    """The table in parts that each fit a page. Every part repeats the first column."""
    parts: list[list[int]] = [[]]
    for i, each in enumerate(table.spans[1:], 1):
        if sum(table.spans[j].columns for j in parts[-1]) + each.columns > _MOST_COLUMNS:
            parts.append([])
        parts[-1].append(i)
    ends = list(accumulate(each.columns for each in table.spans))
    tables = []
    for part in parts:
        kept = [0, *range(ends[part[0] - 1], ends[part[-1]])] if part else range(len(table.header))
        header, *rows = ([row[i] for i in kept] for row in [table.header, *table.text])
        spans = [table.spans[i] for i in [0, *part]] if part else []
        for start in range(0, len(rows), most_rows or 1):
            cells: list[list[Cell]] = [list(row) for row in rows[start : start + most_rows]]
            tables.append(Table(table.caption, header, cells, spans))
    return [*tables[:-1], *(replace(last, notes=table.notes) for last in tables[-1:])]


def markdown_text(text: str) -> str:
    """Text that cannot become markup. An underscore inside a word already cannot."""
    text = re.sub(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"<(?! )", "&lt;", text.replace("&", "&amp;"))


def markdown(table: Table) -> str:
    header = list(table.header)
    first = 0
    for each in table.spans:  # Markdown has no heading over several columns
        if each.title:
            header[first] = f"{each.title}: {header[first]}"
        first += each.columns
    rule = ["---:" if i in table.numeric else "---" for i in range(len(header))]
    text = [list(map(markdown_text, row)) for row in [header, *table.text]]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in [text[0], rule, *text[1:]])
    details = "; ".join(f"{each.title}: {each.detail}" for each in table.spans if each.detail)
    notes = [markdown_text(note) for note in [details and details + ".", *table.notes] if note]
    return "\n\n".join([markdown_text(table.caption), grid, *notes]) + "\n"


def latex(table: Table, label: str) -> str:
    """A float, or several for a large table, that needs only booktabs."""
    parts = enumerate(printable(table, _rows_on_a_page(table)))
    return "".join(_float(part, "" if i else f"tab:{ascii_name(label)}") for i, part in parts)


def _length(cell: str) -> int:
    return len(MARK.sub("[00]", cell))


def _wrapped_widths(table: Table) -> dict[int, int]:
    """The width in letters of each column that wraps. They share what the others leave."""
    longest = [max(map(_length, cells)) for cells in zip(*table.text, strict=True)]
    wraps = {i: n for i, n in enumerate(longest) if n > _LONG_TEXT and i not in table.numeric}
    others = sum(max(n, 6) + 2 for i, n in enumerate(longest) if i not in wraps)
    share = min(1, (_LINE - others) / max(sum(wraps.values()), 1))
    return {i: max(_NARROWEST, round(n * share)) for i, n in wraps.items()}


def _rows_on_a_page(table: Table) -> int:
    widths = _wrapped_widths(table)
    lines = sum(
        max((math.ceil(_length(row[i]) / width) or 1 for i, width in widths.items()), default=1)
        for row in table.text
    )
    return max(1, _LINES_ON_A_PAGE * len(table.rows) // max(lines, 1))


def _float(table: Table, label: str) -> str:
    """Without a label it continues the one before."""

    def line(cells: list[str]) -> str:
        # After \raggedright in the last cell, \\ would not end the row.
        return " & ".join(cells) + (r" \tabularnewline" if "ragged" in cells[-1] else r" \\")

    def spanning(texts: list[str]) -> str:
        pairs = zip(table.spans, texts, strict=True)
        return line([rf"\multicolumn{{{s.columns}}}{{c}}{{{latex_text(t)}}}" for s, t in pairs])

    heads = []
    if table.spans:
        rules, first = "", 1
        for each in table.spans:
            rules += rf"\cmidrule(lr){{{first}-{first + each.columns - 1}}}" * bool(each.title)
            first += each.columns
        # The counts take two lines, or they would set the table's width.
        details = [[*each.detail.split(" of ", 1), ""] for each in table.spans]
        heads = [spanning([each.title for each in table.spans])]
        heads += [*(spanning([detail[i] for detail in details]) for i in (0, 1)), rules]
    columns = ["r" if i in table.numeric else "l" for i in range(len(table.header))]
    for i, width in _wrapped_widths(table).items():
        columns[i] = f"p{{{width * _LETTER_CM:.1f}cm}}"
    header = line(list(map(_stacked, table.header)))
    ragged = [r"\raggedright " * (column[0] == "p") for column in columns]
    rows = [
        line([before + latex_text(cell) for before, cell in zip(ragged, row, strict=True)])
        for row in table.text
    ]
    caption = [rf"\caption{{{latex_text(table.caption)}}}", rf"\label{{{label}}}"]
    lines = [
        r"\begin{table*}",
        *(caption if label else [r"\addtocounter{table}{-1}\caption[]{Continued.}"]),
        r"\footnotesize\setlength{\tabcolsep}{3pt}\smallskip",
        rf"\makebox[\linewidth]{{\begin{{tabular}}{{{''.join(columns)}}}",
        *(r"\toprule", *heads, header, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}}",
        *(rf"\par\smallskip {latex_text(note)}" for note in table.notes),
        r"\end{table*}",
    ]
    return "\n".join(lines) + "\n"


def _stacked(heading: str) -> str:
    """A long heading in several lines, or it would set its column's width."""
    lines = [latex_text(line) for line in textwrap.wrap(heading, 11, break_long_words=False)]
    return r"\shortstack{" + r"\\".join(lines) + "}" if len(lines) > 1 else "".join(lines)


def plain(table: Table) -> list[str]:
    """The header and the rows, in columns of fixed width."""
    grid = [table.header, *table.text]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lines = [
        "  ".join(
            cell.rjust(width) if i in table.numeric else cell.ljust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in grid
    ]
    return [lines[0], "-" * max(map(len, lines)), *lines[1:]]
