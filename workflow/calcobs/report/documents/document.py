"""A study as the part of a paper that it would be, and that in Markdown and LaTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from calcobs.report.documents.blocks import (
    APPENDIX_HEADING,
    Block,
    Heading,
    Labelled,
    Numbering,
    Picture,
    Work,
    texts_of,
)
from calcobs.report.documents.paper import Paper
from calcobs.report.documents.sections import APPENDIX, MAIN_TEXT, Section
from calcobs.report.latex import ascii_name, latex_text
from calcobs.report.marks import CITATION, MARK
from calcobs.report.results import Row, StudyResults
from calcobs.report.table import latex, markdown, markdown_text
from calcobs.report.text.citations import works_of

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,hmargin=13mm,vmargin=18mm]{geometry}
\usepackage{booktabs,graphicx}
% Here tables and figures stay in their sections. Copied into a paper, they float as usual.
\makeatletter
\newenvironment{inplace}[1]
  {\par\medskip\noindent\begin{minipage}{\linewidth}\def\@captype{#1}}{\end{minipage}\par\medskip}
\renewenvironment{table*}{\begin{inplace}{table}}{\end{inplace}}
\renewenvironment{figure*}{\begin{inplace}{figure}}{\end{inplace}}
\makeatother
\raggedbottom
\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\setlength{\emergencystretch}{3em}
\begin{document}
"""
_LATEX_APPENDIX = r"""\clearpage
\setcounter{table}{0}\renewcommand{\thetable}{A\arabic{table}}
\setcounter{figure}{0}\renewcommand{\thefigure}{A\arabic{figure}}
"""
_REFERENCES = Heading("References", 2)
# The key to a sign stays with every table or figure that has the sign.
_KEYS = ("†", "A dash", "A black cross", "An asterisk")
_GENERAL_SENTENCE = 60  # letters


def blocks_of(study: StudyResults, figures: list[Row]) -> list[Block]:
    """The whole document: the main text, the works that it cites, and the appendix."""
    paper = Paper(study, figures)
    main: list[Block] = [Heading(study.title, 1)]
    main += [f"Warning: {text}" for text in study.facts.get("warnings", ())]
    main += _sections(paper, MAIN_TEXT, level=2)
    appendix = [] if paper.is_short else list(_sections(paper, APPENDIX, level=3))
    if works := _cited_works(study, [*main, *appendix]):
        main += [_REFERENCES, *works]
    whole = [*main, APPENDIX_HEADING, *appendix] if appendix else main
    return list(_said_once(paper, whole))


def _sections(paper: Paper, sections: list[Section], level: int) -> Iterator[Block]:
    for title, section in sections:
        blocks = [block for block in section(paper) if block]
        if blocks and not paper.is_short:
            yield Heading(title if isinstance(title, str) else title(paper.study), level)
        yield from blocks


def _cited_works(study: StudyResults, blocks: list[Block]) -> list[Work]:
    """In the order in which they are first cited."""
    marks = (mark for block in blocks for text in texts_of(block) for mark in MARK.findall(text))
    cited = dict.fromkeys(key for kind, key in marks if kind == CITATION)
    works = works_of(study)
    return [Work(key, works[key]) for key in cited]


def _said_once(paper: Paper, blocks: list[Block]) -> Iterator[Block]:
    """Leave out the sentences of notes and captions that the document has said already."""
    said = " ".join(block for block in blocks if isinstance(block, str))
    # With several groups, a short sentence such as "No test has ρ < 0.5 %." is of one table alone.
    shortest = _GENERAL_SENTENCE if paper.groups[1:] else 0
    defines_the_error = paper.study.direction.error_words in said

    def is_new(sentence: str) -> bool:
        if defines_the_error and sentence.startswith("The error is the root"):
            return False
        return sentence.startswith(_KEYS) or len(sentence) < shortest or sentence not in said

    for block in blocks:
        match block:
            case Labelled(label, table):
                notes = [
                    note if note.startswith(_KEYS) else " ".join(filter(is_new, _sentences(note)))
                    for note in table.notes
                ]
                yield Labelled(label, replace(table, notes=list(filter(None, notes))))
                said = " ".join([said, *notes])
            case Picture(label, entry):
                title, *explanation = _sentences(entry["caption"])
                caption = " ".join([title, *filter(is_new, explanation)])
                yield Picture(label, entry | {"caption": caption})
                said = f"{said} {caption}"
            case _:
                yield block


def _sentences(text: str) -> list[str]:
    return re.split(r"(?<=\.)(?<!al\.) (?=[A-Z“])", text)


def as_markdown(blocks: list[Block]) -> str:
    numbering = Numbering(blocks)

    def text(block: Block) -> str:
        match block:
            case Heading(words, level):
                return f"{'#' * level} {markdown_text(words)}\n"
            case Labelled(_, table):
                captioned = replace(table, caption=f"{block.name}. {table.caption}")
                return markdown(numbering.table(captioned))
            case Picture(_, entry):
                name, caption = numbering.text(block.name), numbering.text(entry["caption"])
                return f"![{name}]({entry['png']})\n\n{name}. {markdown_text(caption)}\n"
            case Work(key, words):
                return f"{numbering.works[key]}. {markdown_text(words)}\n"
        return markdown_text(numbering.text(block)) + "\n"

    return "\n".join(map(text, blocks))


def as_latex(blocks: list[Block]) -> str:
    """A whole document, which compiles in the study's folder and holds its own references."""
    parts = [_PREAMBLE]
    for are_works, run in groupby(blocks, lambda block: isinstance(block, Work)):
        texts: Iterable[str] = map(_in_latex, run)
        if are_works:
            texts = [
                r"\begin{thebibliography}{99}\small\itemsep0pt",
                *texts,
                "\\end{thebibliography}\n",
            ]
        parts += texts
    return "\n".join([*parts, "\\end{document}\n"])


def _in_latex(block: Block) -> str:
    match block:
        case Heading() if block is _REFERENCES:
            return "% The keys are those of references.bib, which can replace this list."
        case Heading(words, level):
            command = {1: r"\section*", 2: r"\subsection*"}.get(level, r"\subsubsection*")
            before = _LATEX_APPENDIX if block is APPENDIX_HEADING else ""
            return f"{before}{command}{{{latex_text(words)}}}\n"
        case Labelled(label, table):
            return latex(table, label)
        case Picture(label, entry):
            return (
                f"\\begin{{figure*}}\\centering\n\\includegraphics{{{entry['pdf']}}}\n"
                f"\\caption{{{latex_text(entry['caption'])}}}\n"
                f"\\label{{fig:{ascii_name(label)}}}\n\\end{{figure*}}\n"
            )
        case Work(key, words):
            return rf"\bibitem{{{key}}} {latex_text(words)}"
    return latex_text(block) + "\n"
