"""A look inside a zipped workbook (xlsx, ods) before calamine opens it.

Calamine lays a sheet out as a full rectangle, so one stray cell in the far corner would ask for
more memory than any machine has. It also shows a failed formula as a blank, and no merged ods cell.

openpyxl knows these things of xlsx, but needs 0.8 s of CPU for 60,000 cells even in its read-only
mode, and 0.12 s to import; the whole dataset otherwise loads in half that. So the standard
library's parser streams the XML once.
"""

import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from typing import IO
from xml.etree.ElementTree import Element, ParseError, iterparse

from calcobs.core.errors import InputError, Problem
from calcobs.tables import limits
from calcobs.tables.layout import column_position

Cell = tuple[int, int]
UNCALCULATED = "#UNCALCULATED"
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, RuntimeError, OSError)


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    rows: int = 0
    columns: int = 0
    text_bytes: int = 0
    failed: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


def inspect(raw: bytes, file: str) -> dict[str, Sheet]:
    """Each sheet by name. Refuses a workbook that unpacks to more than the limit."""
    try:
        with zipfile.ZipFile(BytesIO(raw)) as archive:
            limits.check_bytes(file, sum(m.file_size for m in archive.infolist()), unpacked=True)
            # A part that is larger than it claims fails its checksum.
            if archive.testzip():
                raise zipfile.BadZipFile
            if "content.xml" in archive.namelist():
                return _ods_sheets(archive.open("content.xml"), file)
            return _xlsx_sheets(archive)
    except InputError:
        raise
    except (*_DAMAGE, LookupError, ValueError):
        raise InputError(Problem("damaged, or not an xlsx or ods workbook", file)) from None


def _elements(xml: IO[bytes], *names: str) -> Iterator[Element]:
    """Each element of those names once it is whole. It is then emptied, to spare memory."""
    endings = tuple(f"}}{name}" for name in names)
    for _, element in iterparse(xml):
        if element.tag.endswith(endings):
            yield element
            element.clear()


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, Sheet]:
    def part(path: str, name: str) -> Iterator[Element]:
        return _elements(archive.open("xl/" + path.lstrip("/").removeprefix("xl/")), name)

    paths = {
        e.get("Id"): e.attrib["Target"] for e in part("_rels/workbook.xml.rels", "Relationship")
    }
    # Text is stored once, however many cells hold it.
    shared = part("sharedStrings.xml", "si") if "xl/sharedStrings.xml" in archive.namelist() else ()
    lengths = [sum(map(len, text.itertext())) for text in shared]
    sheets = map(_attributes, part("workbook.xml", "sheet"))
    return {
        sheet["name"]: _xlsx_sheet(part(paths[sheet["id"]], "row"), lengths) for sheet in sheets
    }


def _xlsx_sheet(rows: Iterator[Element], lengths: list[int]) -> Sheet:
    sheet, row = Sheet(), -1
    for line in rows:
        row, column, space = int(line.get("r", row + 2)) - 1, -1, line.tag.removesuffix("row")
        for cell in line:
            column += 1
            if place := cell.get("r"):
                letters = place.rstrip("0123456789")
                row, column = int(place[len(letters) :]) - 1, column_position(letters)
            if not len(cell):
                continue
            sheet.rows, sheet.columns = max(sheet.rows, row + 1), max(sheet.columns, column + 1)
            kind, value = cell.get("t"), cell.findtext(space + "v")
            if kind == "s" and value:
                sheet.text_bytes += lengths[int(value)]
            elif kind == "e" and value:
                sheet.failed[row, column] = value
            # A formula that gives "" is typed as text, and is a true blank.
            elif not value and kind != "str" and cell.find(space + "f") is not None:
                sheet.failed[row, column] = UNCALCULATED
    return sheet


def _ods_sheets(xml: IO[bytes], file: str) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    sheet, row = Sheet(), 0
    for line in _elements(xml, "table", "table-row"):
        if line.tag.endswith("table"):
            sheets[_attributes(line).get("name", "")], sheet, row = sheet, Sheet(), 0
            continue
        column, down = 0, int(_attributes(line).get("number-rows-repeated", 1))
        for cell in line:
            given = _attributes(cell)
            if (spanned := int(given.get("number-rows-spanned", 1))) > 1:
                sheet.merged.append(((row, column), (row + spanned - 1, column)))
            if given.get("value-type") == "error":
                sheet.failed[row, column] = "#ERROR"
            column += (across := int(given.get("number-columns-repeated", 1)))
            if given.keys() & {"value-type", "value", "formula"}:
                sheet.text_bytes += across * down * sum(map(len, cell.itertext()))
                sheet.rows, sheet.columns = row + down, max(sheet.columns, column)
        row += down
    # Every sheet of an ods file is laid out when the file is opened.
    cells = sum(sheet.rows * sheet.columns for sheet in sheets.values())
    limits.check_shape(file, -(-cells // limits.COLUMNS), limits.COLUMNS, sheet=True)
    limits.check_bytes(file, sum(sheet.text_bytes for sheet in sheets.values()), unpacked=True)
    return sheets
