"""report.docx: a study's text, tables and figures, with captions that Word numbers."""

import io
import re
import zipfile
from datetime import datetime
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from calcobs.core.files import whole_file
from calcobs.report.documents.blocks import (
    APPENDIX_HEADING,
    Block,
    Heading,
    Labelled,
    Number,
    Numbering,
    Picture,
    Work,
)
from calcobs.report.marks import MARK, REFERENCE
from calcobs.report.table import Table, printable

_FONT = "Times New Roman"
_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(13)  # which leaves room for a figure of two columns
_WIDTH = Mm(184).twips
# Each style's size and the space before and after it, in points.
_STYLES = {
    "Normal": (10.5, 8, 0),
    "Heading 1": (15, 0, 4),
    "Heading 2": (12, 14, 0),
    "Heading 3": (10.5, 12, 0),
    "Caption": (9, 10, 4),
    "Table Text": (8, 0.5, 0.5),
    "Table Note": (8, 2, 0),
    "Reference": (9, 2, 0),
}
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_RULE = '<w:{} w:val="single" w:sz="{}" w:color="000000"/>'


def write_word(path: Path, blocks: list[Block]) -> None:
    """The pictures' files are relative to the folder of `path`."""
    document, numbering = _new_document(), Numbering(blocks)

    def add(xml: str) -> None:
        document.element.body.sectPr.addprevious(parse_xml(f"<w:b {nsdecls('w')}>{xml}</w:b>")[0])

    for block in blocks:
        match block:
            case Heading(text, level):
                new_page = block is APPENDIX_HEADING
                add(_paragraph(_run(text), f"Heading{level}", keep=True, new_page=new_page))
            case Labelled():
                table = numbering.table(block.table)
                add(_caption(numbering, block.key, table.caption))
                for i, part in enumerate(printable(table, most_rows=len(table.rows))):
                    if i:
                        again = _with_fields(numbering, f"{block.name}, continued.")
                        add(_paragraph(again, "Caption", keep=True))
                    add(_table(part))
                for note in table.notes:
                    add(_paragraph(_run(note), "TableNote"))
            case Picture(_, entry):
                holder = document.add_paragraph()
                holder.add_run().add_picture(str(path.parent / entry["png"]))
                form = holder.paragraph_format
                form.keep_with_next, form.space_before, form.space_after = True, Pt(12), Pt(0)
                add(_caption(numbering, block.key, entry["caption"]))
            case Work(key, text):
                add(_paragraph(_run(f"[{numbering.works[key]}] {text}"), "Reference"))
            case str():
                add(_paragraph(_with_fields(numbering, block), "Normal"))
    _save(document, path)


def _caption(numbering: Numbering, key: str, text: str) -> str:
    """Word counts each series of captions itself, and a bookmark lets the text refer to one."""
    kind, series, count = numbering.numbers[key]
    counter = f"{kind}_{series}" if series else kind
    name = _run(f"{kind} {series}") + _field(f"SEQ {counter} \\* ARABIC", str(count))
    place = list(numbering.numbers).index(key)
    start = f'<w:bookmarkStart w:id="{place}" w:name="{_bookmark(numbering.numbers[key])}"/>'
    runs = f'{start}{name}<w:bookmarkEnd w:id="{place}"/>{_with_fields(numbering, ". " + text)}'
    return _paragraph(runs, "Caption", keep=kind == "Table")


def _bookmark(number: Number) -> str:
    return str(number).replace(" ", "_")


def _with_fields(numbering: Numbering, text: str) -> str:
    """A paragraph's runs. Its references follow the captions when Word updates its fields."""
    runs, start = "", 0
    for mark in MARK.finditer(text):
        if mark[1] == REFERENCE:
            number = numbering.numbers[mark[2]]
            runs += _run(numbering.text(text[start : mark.start()]))
            runs += _field(f"REF {_bookmark(number)} \\h", str(number))
            start = mark.end()
    return runs + _run(numbering.text(text[start:]))


def _field(instruction: str, result: str) -> str:
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{part}"/></w:r>' for part in ("begin", "separate", "end")
    )
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return f"{begin}{code}{separate}{_run(result)}{end}"


def _new_document() -> Any:
    document: Any = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = _PAGE
    page.left_margin = page.right_margin = _MARGIN
    page.top_margin = page.bottom_margin = Mm(16)
    for name, (size, before, after) in _STYLES.items():
        is_known = name in document.styles
        style = document.styles[name] if is_known else document.styles.add_style(name, 1)
        style.element._remove_rPr()  # or the theme's font would win
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        style.font.bold = name.startswith("Heading")
        form = style.paragraph_format
        form.space_before, form.space_after, form.line_spacing = Pt(before), Pt(after), 1
    about = document.core_properties
    about.author, about.comments, about.created = "calcobs", "", datetime(2000, 1, 1)
    return document


def _run(text: str) -> str:
    text = escape(_NOT_XML.sub(" ", text).replace(" %", "\N{NO-BREAK SPACE}%"))
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def _paragraph(
    runs: str, style: str, keep: bool = False, align: str = "left", new_page: bool = False
) -> str:
    breaks = ("<w:keepNext/>" if keep else "") + ("<w:pageBreakBefore/>" if new_page else "")
    form = f'<w:pStyle w:val="{style}"/>{breaks}<w:jc w:val="{align}"/>'
    return f"<w:p><w:pPr>{form}</w:pPr>{runs}</w:p>"


def _table(table: Table) -> str:
    """With a journal's three rules. As XML: by python-docx's cells a study took 1 s, not 0.01."""
    widths = _widths(table)
    sides = ["right" if i in table.numeric else "left" for i in range(len(widths))]

    def cell(lines: list[str], first: int, span: int = 1, rule: bool = False, **form: Any) -> str:
        size = f'<w:tcW w:w="{sum(widths[first : first + span])}" w:type="dxa"/>'
        size += f'<w:gridSpan w:val="{span}"/>' * (span > 1)
        edge = f'<w:tcBorders>{_RULE.format("bottom", 4)}</w:tcBorders><w:vAlign w:val="bottom"/>'
        text = "".join(_paragraph(_run(line), "TableText", **form) for line in lines)
        return f"<w:tc><w:tcPr>{size}{edge * rule}</w:tcPr>{text}</w:tc>"

    def row(cells: list[str], head: bool = False) -> str:
        return (
            f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * head}</w:trPr>{''.join(cells)}</w:tr>"
        )

    spanning, first = [], 0
    for title, columns, detail in table.spans:
        lines = [title, detail] if detail else [title]
        spanning.append(cell(lines, first, columns, bool(title), keep=True, align="center"))
        first += columns
    rows = [row(spanning, head=True)] if spanning else []
    for number, texts in enumerate([table.header, *table.text]):
        keep = number < min(len(table.rows), 30)  # a table of usual length stays on one page
        cells = [
            cell([text], i, rule=not number, keep=keep, align=sides[i])
            for i, text in enumerate(texts)
        ]
        rows.append(row(cells, head=not number))
    margins = "".join(f'<w:{side} w:w="50" w:type="dxa"/>' for side in ("left", "right"))
    form = (
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders>{_RULE.format('top', 8)}{_RULE.format('bottom', 8)}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblPr>{form}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def _widths(table: Table) -> list[int]:
    """In twentieths of a point. Numbers never wrap; text does, where the page is too narrow."""
    wanted = [
        200 + 84 * max(5, *map(len, header.split() or [""]), *(min(len(c), 80) for c in cells))
        for header, cells in zip(table.header, zip(*table.text, strict=True), strict=True)
    ]
    wraps = [width > 1300 and i not in table.numeric for i, width in enumerate(wanted)]
    soft = sum(width for width, wrap in zip(wanted, wraps, strict=True) if wrap)
    share = min(1, max(0.3, 1 - (sum(wanted) - _WIDTH) / max(soft, 1)))
    return [round(w * share) if wrap else w for w, wrap in zip(wanted, wraps, strict=True)]


def _save(document: Any, path: Path) -> None:
    """Zipped again without the time of day, so that two runs give the same bytes."""
    document.save(dated := io.BytesIO())
    with (
        whole_file(path) as draft,
        zipfile.ZipFile(dated) as source,
        zipfile.ZipFile(draft, "w") as target,
    ):
        for name in source.namelist():
            how = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            target.writestr(zipfile.ZipInfo(name), source.read(name), how)
