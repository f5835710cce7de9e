"""The look of an ods workbook's sheets. Each cell stores the text that it shows."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element

from calcobs.tables import limits
from calcobs.tables.formats.looks import (
    PARTLY_STRUCK,
    STRUCK,
    UNCALCULATED,
    Look,
    as_shown,
    differs,
    is_qualified,
    rich_text,
)
from calcobs.tables.formats.zipped import Archive, attributes


def ods_looks(archive: Archive, file: str) -> dict[str, Look]:
    """Each sheet by name."""
    looks: dict[str, Look] = {}
    fonts: dict[str | None, dict[str, str]] = {}
    look, row, column, area = Look(), 0, 0, 0
    for line in archive.elements("content.xml", "style", "table", "table-column", "table-row"):
        given, tag = attributes(line), line.tag.rpartition("}")[2]
        hidden = given.get("visibility", "visible") != "visible"
        if tag == "style":
            font = line.find("{*}text-properties")
            fonts[given.get("name")] = {} if font is None else attributes(font)
        elif tag == "table":
            area += look.rows * look.columns
            looks[given.get("name", "")], look, row, column = look, Look(), 0, 0
        elif tag == "table-column":
            span = range(column, column := column + int(given.get("number-columns-repeated", 1)))
            look.hidden_columns += [span] if hidden else []
        else:
            rows = range(row, row := row + int(given.get("number-rows-repeated", 1)))
            look.hidden_rows += [rows] if hidden else []
            for cell, columns in _filled_cells(line, rows, look):
                # Every sheet of an ods file is laid out when the file is opened.
                cells = area + look.rows * look.columns
                limits.check_shape(file, 1, look.columns, cells=cells)
                _note(cell, rows, columns, look, fonts)
    limits.check_bytes(file, sum(look.text_bytes for look in looks.values()), unpacked=True)
    return looks


def _filled_cells(line: Element, rows: range, look: Look) -> Iterator[tuple[Element, range]]:
    column = 0
    for cell in line:
        given = attributes(cell)
        if (spanned := int(given.get("number-rows-spanned", 1))) > 1:
            look.merged.append(((rows[0], column), (rows[0] + spanned - 1, column)))
        columns = range(column, column := column + int(given.get("number-columns-repeated", 1)))
        if given.keys() & {"value-type", "value", "formula"}:
            look.text_bytes += len(columns) * len(rows) * sum(map(len, cell.itertext()))
            look.rows, look.columns = rows.stop, max(look.columns, column)
            yield cell, columns


def _note(
    cell: Element, rows: range, columns: range, look: Look, fonts: dict[str | None, dict[str, str]]
) -> None:
    def font(element: Element, key: str) -> str:
        return fonts.get(attributes(element).get("style-name"), {}).get(key, "")

    given, runs = attributes(cell), list[tuple[str, bool]]()
    for paragraph in cell.iterfind("{*}p"):
        runs.append(("\n" * bool(runs) + (paragraph.text or ""), False))
        for span in paragraph:
            raised = not re.match(r"0%|$", font(span, "text-position"))
            runs += [("".join(span.itertext()), raised), (span.tail or "", False)]
    text, kind = "".join(piece for piece, _ in runs).strip(), given.get("value-type")
    shown: str | float | None = None
    struck = [it for it in cell.iter() if font(it, "text-line-through-style") not in ("", "none")]
    remark = STRUCK if cell in struck else PARTLY_STRUCK if struck else ""
    if "value" in given and kind != "error":
        value = float(given["value"])
        if (number := as_shown(value, text, kind == "percentage")) is not value:
            shown = number
        if runs and kind != "percentage" and (is_qualified(text, value) or not _says(text, value)):
            remark = differs(text, value)
    elif len(runs) > 1:
        shown = rich_text(runs)
    failed = kind == "error" or ("formula" in given and not kind and not runs)
    for place in product(rows, columns) if failed or remark or shown is not None else ():
        look.shown |= {} if shown is None else {place: shown}
        look.remarks |= {place: remark} if remark else {}
        if failed:
            look.fail(place, (text or "#ERROR") if kind else UNCALCULATED)


def _says(text: str, value: float) -> bool:
    """Whether the text is the value, but for rounding, with either decimal mark."""
    found = re.search(r"[.,]?\d[\d.,]*", re.sub(r"[\s'’]", "", text))
    if not found or re.search(r"\d[eE][-+\d]|/", text):
        return bool(found) or not value
    for mark, group in ".,", ",.":
        whole, _, decimals = found[0].replace(group, "").partition(mark)
        if mark not in decimals:
            error = abs(float(f"0{whole}.{decimals}0") - abs(value))
            if error <= max(10.0 ** -len(decimals), 1e-12 * abs(value)):
                return True
    return False
