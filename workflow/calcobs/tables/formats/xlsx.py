"""The look of an xlsx workbook's sheets.

openpyxl knows these things, but needs 0.8 s of CPU for 60,000 cells even in its read-only mode, and
0.12 s to import; the whole dataset otherwise loads in half that. So the standard library's parser
streams the XML once, less its plain cells.
"""

import re
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from calcobs.tables.formats.looks import (
    PARTLY_STRUCK,
    STRUCK,
    UNCALCULATED,
    Cell,
    Look,
    NumberFormat,
    number_format,
    rich_text,
)
from calcobs.tables.formats.zipped import Archive, attributes
from calcobs.tables.layout import column_position

_BUILT_IN_FORMATS = {"2": "0.00", "9": "0%", "10": "0.00%"}
_YES = ("1", "true")
_Styles = dict[str | None, tuple[NumberFormat | None, bool]]
_PLACEHOLDER = (
    "holds a formula whose stored result, 0, may never have been calculated; recalculate the "
    "workbook in a spreadsheet and save it, or type the value"
)
_BY_HAND = "holds a formula, and the workbook is set not to recalculate; recalculate and save it"


class _Book(NamedTuple):
    # Text is stored once, however many cells hold it.
    lengths: list[int]
    rich: dict[str, str]
    partly_struck: set[str]
    # Of the styles that matter: the format, and whether the font is struck through.
    styles: _Styles
    calculation: dict[str, str]


def xlsx_looks(archive: Archive) -> dict[str, Look]:
    """Each sheet by name."""
    book = _Book([], {}, set(), _styles(archive), {})
    for number, text in enumerate(archive.elements("xl/sharedStrings.xml", "si", needed=False)):
        book.lengths.append(sum(map(len, text.itertext())))
        if len(text) > 1 and (rich := _rich(text)):
            book.rich[str(number)] = rich
        if _has_struck(text):
            book.partly_struck.add(str(number))
    for settings in archive.elements("xl/workbook.xml", "calcPr"):
        book.calculation.update(settings.attrib)
    paths = {
        link.get("Id"): "xl/" + link.attrib["Target"].lstrip("/").removeprefix("xl/")
        for link in archive.elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        sheet["name"]: _look(archive, paths[sheet["id"]], book)
        for sheet in map(attributes, archive.elements("xl/workbook.xml", "sheet"))
    }


def _styles(archive: Archive) -> _Styles:
    codes, struck, styles = dict(_BUILT_IN_FORMATS), [], _Styles()
    for group in archive.elements("xl/styles.xml", "numFmts", "fonts", "cellXfs", needed=False):
        if group.tag.endswith("numFmts"):
            codes |= {code.get("numFmtId", ""): code.get("formatCode", "") for code in group}
        elif group.tag.endswith("fonts"):
            struck = [str(n) for n, font in enumerate(group) if _setting(font, "strike") in _YES]
        else:
            for number, style in enumerate(group):
                code = number_format(codes.get(style.get("numFmtId", ""), "General"))
                if code or style.get("fontId") in struck:
                    styles[str(number)] = code, style.get("fontId") in struck
    return styles


def _setting(element: Element, name: str) -> str | None:
    found = element.find(".//{*}" + name)
    return None if found is None else found.get("val", "1")


def _has_struck(text: Element) -> bool:
    return any(_setting(run, "strike") in _YES for run in text if run.tag.endswith("}r"))


def _rich(text: Element) -> str | None:
    return rich_text(
        (run.findtext("{*}t", ""), _setting(run, "vertAlign") not in (None, "baseline"))
        for run in text.iterfind("{*}r")
    )


def _without_plain_cells(xml: bytes, look: Look, book: _Book) -> bytes:
    """Most cells only add to the sheet's size. Taking them out first halves the time of reading."""
    if re.search(rb'<c(?! r=")[ >/]', xml):  # then a cell's place follows from those before it
        return xml
    odd = "|".join(map(str, book.styles)) or "none"
    style = rf'(?: s="(?!(?:{odd})")\d+")?'
    kind = '(?: t="(n)")?' if book.rich or book.partly_struck else '(?: t="([ns])")?'
    parts = re.split(rf'<c r="([A-Z]+)(\d+)"{style}{kind}><v>([^<]+)</v></c>'.encode(), xml)
    if columns := {column_position(letters.decode()) + 1 for letters in set(parts[1::5])}:
        look.rows = max(look.rows, *map(int, set(parts[2::5])))
        look.columns = max(look.columns, *columns)
        texts = (int(n) for of, n in zip(parts[3::5], parts[4::5], strict=True) if of == b"s")
        look.text_bytes += sum(map(book.lengths.__getitem__, texts))
    return b"".join(parts[::5])


def _look(archive: Archive, part: str, book: _Book) -> Look:
    look, row, formulas = Look(), -1, dict[Cell, bool]()
    sieve = partial(_without_plain_cells, look=look, book=book)
    for line in archive.elements(part, "row", "col", sieve=sieve):
        # Or too thin to show anything: below a point, or a character.
        hidden = line.get("hidden") in _YES or float(line.get("ht") or line.get("width") or 1) < 1
        if line.tag.endswith("col"):
            span = range(int(line.get("min", 1)) - 1, int(line.get("max", 0)))
            look.hidden_columns += [span] if hidden else []
            continue
        row, column, space = int(line.get("r", row + 2)) - 1, -1, line.tag.removesuffix("row")
        look.hidden_rows += [range(row, row + 1)] if hidden else []
        for cell in line:
            column += 1
            if place := cell.get("r"):
                letters = place.rstrip("0123456789")
                row, column = int(place[len(letters) :]) - 1, column_position(letters)
            if not len(cell):
                continue
            look.rows, look.columns = max(look.rows, row + 1), max(look.columns, column + 1)
            kind, value = cell.get("t"), cell.findtext(space + "v")
            if style := book.styles.get(cell.get("s")):
                if style[0]:
                    look.formatted[style[0]].extend((row, column))
                if style[1]:
                    look.remarks[row, column] = STRUCK
            if (kind == "s" and value in book.partly_struck) or (
                kind == "inlineStr" and _has_struck(cell[-1])
            ):
                look.remarks[row, column] = PARTLY_STRUCK
            if kind == "s" and value:
                look.text_bytes += book.lengths[int(value)]
                if value in book.rich:
                    look.shown[row, column] = book.rich[value]
            elif kind == "inlineStr" and len(cell[-1]) > 1 and (rich := _rich(cell[-1])):
                look.shown[row, column] = rich
            elif kind == "e" and value:
                look.fail((row, column), value)
            elif cell[0].tag == space + "f":
                formulas[row, column] = value == "0"
                # A formula that gives "" is typed as text, and is a true blank.
                if not value and kind != "str":
                    look.fail((row, column), UNCALCULATED)
    # Programs that write a formula without calculating it store 0, and ask the next to calculate.
    if book.calculation.get("fullCalcOnLoad") in _YES or all(formulas.values()):
        look.remarks |= {cell: _PLACEHOLDER for cell, is_zero in formulas.items() if is_zero}
    elif book.calculation.get("calcMode") == "manual" and book.calculation.get("calcOnSave") == "0":
        look.remarks = dict.fromkeys(formulas, _BY_HAND) | look.remarks
    return look
