"""A table of finished text, and its forms in Markdown, LaTeX and plain text."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import quote

from calcobs.report.latex import ascii_name, latex_text
from calcobs.report.wording import EMPTY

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
    """A float that needs only booktabs."""

    def line(cells: list[str]) -> str:
        return " & ".join(cells) + r" \\"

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
    columns = "".join("r" if i in table.numeric else "l" for i in range(len(table.header)))
    header, *rows = (line(list(map(latex_text, row))) for row in [table.header, *table.text])
    lines = [
        r"\begin{table*}",
        rf"\caption{{{latex_text(table.caption)}}}",
        rf"\label{{tab:{ascii_name(label)}}}",
        r"\footnotesize\setlength{\tabcolsep}{3pt}\smallskip",
        rf"\makebox[\linewidth]{{\begin{{tabular}}{{{columns}}}",
        *(r"\toprule", *heads, header, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}}",
        *(rf"\par\smallskip {latex_text(note)}" for note in table.notes),
        r"\end{table*}",
    ]
    return "\n".join(lines) + "\n"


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
