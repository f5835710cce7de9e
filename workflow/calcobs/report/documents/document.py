"""A study as the part of a paper that it would be, and that in Markdown and LaTeX."""

from collections.abc import Iterator
from typing import NamedTuple

from calcobs.report.latex import ascii_name, latex_text
from calcobs.report.results import Row, StudyResults
from calcobs.report.table import Table, latex, markdown, markdown_text
from calcobs.report.tables.main_table import printed_tables
from calcobs.report.text.answer import answer
from calcobs.report.text.paragraph import paragraph
from calcobs.report.wording import capital

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,hmargin=13mm,vmargin=18mm]{geometry}
\usepackage{booktabs,graphicx}
\extrafloats{100}
\renewcommand{\topfraction}{1}\renewcommand{\textfraction}{0}
\begin{document}
"""


class Heading(NamedTuple):
    text: str
    level: int


class Labelled(NamedTuple):
    label: str
    table: Table


class Picture(NamedTuple):
    """`entry` is that of figures.json."""

    label: str
    entry: Row


Block = Heading | str | Labelled | Picture


def blocks_of(study: StudyResults, figures: list[Row]) -> Iterator[Block]:
    """For each group its paragraph, answer, tables and figures."""
    pictures = [Picture(f"{study.name}_{e['name']}", e) for e in figures if e["in_page"]]
    yield Heading(study.title, 1)
    yield from (f"Warning: {text}" for text in study.facts.get("warnings", ()))
    for group in study.groups:
        if len(study.groups) > 1:
            yield Heading(capital(group.name), 2)
        said, method = answer(group), paragraph(group)
        yield from (method, f"{said.verdict} {said.certainty}")
        if further := [text for text in said.further if text not in method]:
            yield " ".join(further)
        for name, table in printed_tables(group):
            yield Labelled(f"{study.name}_{group.prefix}{name}", table)
        whose = group.quantity, group.bars
        yield from (p for p in pictures if (p.entry.get("quantity"), p.entry.get("bars")) == whose)
    yield from (picture for picture in pictures if "specimen" in picture.entry)


def as_markdown(blocks: list[Block]) -> str:
    def text(block: Block) -> str:
        match block:
            case Heading(words, level):
                return f"{'#' * level} {markdown_text(words)}\n"
            case Labelled(_, table):
                return markdown(table)
            case Picture(_, entry):
                return f"![]({entry['png']})\n\n{markdown_text(entry['caption'])}\n"
        return markdown_text(block) + "\n"

    return "\n".join(map(text, blocks))


def as_latex(blocks: list[Block]) -> str:
    """A whole document, which compiles in the study's folder."""

    def text(block: Block) -> str:
        match block:
            case Heading(words, level):
                new_page = r"\clearpage" * (level > 1 and block != blocks[1])
                return rf"{new_page}\{'sub' * (level - 1)}section*{{{latex_text(words)}}}" + "\n"
            case Labelled(label, table):
                return latex(table, label)
            case Picture(label, entry):
                return (
                    f"\\begin{{figure*}}\\centering\n\\includegraphics{{{entry['pdf']}}}\n"
                    f"\\caption{{{latex_text(entry['caption'])}}}\n"
                    f"\\label{{fig:{ascii_name(label)}}}\n\\end{{figure*}}\n"
                )
        return latex_text(block) + "\n"

    return "\n".join([_PREAMBLE, *map(text, blocks), "\\end{document}\n"])
