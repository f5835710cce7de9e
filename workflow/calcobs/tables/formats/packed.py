"""A look inside a zipped workbook (xlsx, ods) before calamine opens it.

Calamine lays a sheet out as a full rectangle, so one stray cell in the far corner would ask for
more memory than any machine has. It also shows a failed formula as a blank, and no merged ods cell.
"""

import re
import zipfile
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from html import unescape
from io import BytesIO

from calcobs.core.errors import InputError, Problem
from calcobs.tables import limits
from calcobs.tables.layout import column_position

Cell = tuple[int, int]


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    rows: int = 0
    columns: int = 0
    text_bytes: int = 0
    failed: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


UNCALCULATED = "#UNCALCULATED"

_P = rb"(?:\w+:)?"
_FILLED_CELL = re.compile(rb"<" + _P + rb"""c\s(?:[^<>]*\s)?r=["']([A-Z]+)(\d+)["'][^<>/]*>""")
_FORMULA = rb"<" + _P + rb"f\b[^<>]*(?:/>|>[^<]*</" + _P + rb"f>)"
_ERROR_CELL = re.compile(
    rb"<" + _P + rb'c\s([^<>]*\bt="e"[^<>]*)>(?:' + _FORMULA + rb")?<" + _P + rb"v>([^<]*)"
)
_NO_RESULT = re.compile(
    rb"<" + _P + rb"c\s([^<>]*)>" + _FORMULA + rb"(?:<v ?/>|<v></v>)?</" + _P + rb"c>"
)
_SHARED_TEXT = re.compile(rb'\bt="s"[^<>]*><' + _P + rb"v>(\d+)")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*|/)?>")
_ATTRIBUTE = re.compile(rb"""(?<![\w-])([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def inspect(raw: bytes, file: str) -> dict[str, Sheet]:
    """Each sheet by name. Refuses a workbook that unpacks to more than the limit."""
    try:
        with zipfile.ZipFile(BytesIO(raw)) as archive:
            limits.check_bytes(file, sum(m.file_size for m in archive.infolist()), unpacked=True)
            # A part that is larger than it claims fails its checksum.
            if archive.testzip():
                raise zipfile.BadZipFile
            if "content.xml" in archive.namelist():
                return _ods_sheets(archive.read("content.xml"), file)
            lengths = _shared_text_lengths(archive)
            parts = _xlsx_parts(archive)
            return {name: _xlsx_sheet(archive.read(part), lengths) for name, part in parts}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError, OSError):
        raise InputError(Problem("damaged, or not an xlsx or ods workbook", file)) from None


def _attributes(tag: bytes) -> dict[str, str]:
    """By name, without the namespace."""
    found = _ATTRIBUTE.findall(tag)
    return {name.decode(): unescape((double or single).decode()) for name, double, single in found}


def _xlsx_parts(archive: zipfile.ZipFile) -> list[tuple[str, str]]:
    def tags(part: str, name: bytes) -> list[dict[str, str]]:
        found = re.findall(
            rb"<" + _P + name + rb"""\s((?:"[^"<]*"|[^"<>])*)>""", archive.read(part)
        )
        return list(map(_attributes, found))

    links = tags("xl/_rels/workbook.xml.rels", b"Relationship")
    parts = {link["Id"]: "xl/" + link["Target"].lstrip("/").removeprefix("xl/") for link in links}
    return [(sheet["name"], parts[sheet["id"]]) for sheet in tags("xl/workbook.xml", b"sheet")]


def _shared_text_lengths(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """Text is stored once however many cells hold it. The long ones, by their number."""
    if "xl/sharedStrings.xml" not in archive.namelist():
        return {}
    texts = re.split(rb"<" + _P + rb"si\b", archive.read("xl/sharedStrings.xml"))[1:]
    return {b"%d" % number: len(text) for number, text in enumerate(texts) if len(text) > 100}


def _xlsx_sheet(xml: bytes, lengths: dict[bytes, int]) -> Sheet:
    sheet, letters = Sheet(), set()
    if lengths:
        sheet.text_bytes = sum(lengths.get(cell[1], 0) for cell in _SHARED_TEXT.finditer(xml))
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        sheet.rows = max(sheet.rows, int(cell[2]))
    sheet.columns = max((column_position(found.decode()) + 1 for found in letters), default=0)
    failed = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"f>" in xml:
        # A formula that gives "" is typed as text, and is a true blank.
        tags = (tag for tag in _NO_RESULT.findall(xml) if b't="str"' not in tag)
        failed += [(tag, UNCALCULATED.encode()) for tag in tags]
    for tag, shown in failed:
        if place := re.fullmatch(r"([A-Z]+)(\d+)", _attributes(tag).get("r", "")):
            sheet.failed[int(place[2]) - 1, column_position(place[1])] = shown.decode()
    return sheet


def _ods_sheets(xml: bytes, file: str) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = defaultdict(Sheet)
    sheet, row, next_row, column = Sheet(), 0, 0, 0
    end = copies = text_bytes = 0
    for tag in _ODS_TAG.finditer(xml):
        # What stands between two tags is the content of the last cell, and repeats with it.
        text_bytes += (tag.start() - end) * copies
        end, copies = tag.end(), 0
        text = tag[2] or b""
        plain = tag[1] != b"table" and b"number-" not in text and b"error" not in text
        given = {} if plain else _attributes(text)
        if tag[1] == b"table":
            sheet, next_row = sheets[given.get("name", "")], 0
        elif tag[1] == b"table-row":
            row, next_row, column = (
                next_row,
                next_row + int(given.get("number-rows-repeated", 1)),
                0,
            )
        else:
            if (spanned := int(given.get("number-rows-spanned", 1))) > 1:
                sheet.merged.append(((row, column), (row + spanned - 1, column)))
            if given.get("value-type") == "error":
                sheet.failed[row, column] = "#ERROR"
            across = int(given.get("number-columns-repeated", 1))
            column += across
            if b"value" in text or b"formula" in text:
                copies = across * (next_row - row)
                sheet.rows, sheet.columns = next_row, max(sheet.columns, column)
    # Every sheet of an ods file is laid out when the file is opened.
    cells = sum(sheet.rows * sheet.columns for sheet in sheets.values())
    limits.check_shape(file, -(-cells // limits.COLUMNS), limits.COLUMNS, sheet=True)
    limits.check_bytes(file, text_bytes, unpacked=True)
    return sheets
