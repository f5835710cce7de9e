"""CSV, TSV and their kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from calcobs.core.errors import InputError, Problem
from calcobs.tables import limits
from calcobs.tables.formats.aligned import with_blanks_marked
from calcobs.tables.formats.code_pages import decode
from calcobs.tables.formats.comments import below_comments, without_comments
from calcobs.tables.formats.grid import Grid
from calcobs.tables.layout import Layout

# A tie goes to the earlier one: commas also stand in numbers and in headers such as "b, mm".
_DELIMITERS = ("\t", ";", "|", ",")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)
_NO_TABLE = re.compile(
    r"""\s*(?:(?P<JSON>\{\s*"[^"\n]*"\s*:|\[\s*[\[{]|\[\s*-?[\d.]+\s*,)|(?P<XML><\?xml)"""
    r"|(?P<HTML><(?:!doctype|html|table)))",
    re.IGNORECASE,
)
_OTHER_FORMATS = "save the table as CSV or xlsx, with a header and a row for each test or reading"
_HAS_COMMENTS = re.compile(r"(\A|[\r\n])[ \t]*(#|//|%|!)")
# Rows are Python objects only a block at a time; small blocks spare the garbage collector.
_BLOCK_ROWS = 500


def read_text(raw: bytes, file: str, layout: Layout) -> Grid:
    if raw.startswith(b"%PDF"):
        raise InputError(Problem(f"PDF is not read; {_OTHER_FORMATS}", file))
    limits.check_shape(file, max(raw.count(b"\n"), raw.count(b"\r")), 1, head=True)
    text, problems = decode(raw, file, layout)
    if "\0" in text:
        cause = "holds a zero byte: it is damaged, or is not CSV, TSV, xlsx, xls, ods or Parquet"
        raise InputError(Problem(cause, file, text.count("\n", 0, text.index("\0")) + 1))
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS programs
    if other := _NO_TABLE.match(text):
        raise InputError(Problem(f"{other.lastgroup} is not read; {_OTHER_FORMATS}", file))
    if "\r" in text and _HAS_COMMENTS.search(text[:200_000]):
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    hint = _EXCEL_HINT.match(text)
    if hint:
        text = text[hint.end() :]
    delimiter = layout.delimiter or (hint[1] if hint else _find_delimiter(below_comments(text)))
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(Problem("the delimiter must be one character, tab or space", file))
    text = without_comments(text, delimiter, layout.header_row)
    if delimiter == " ":
        text = with_blanks_marked(text)
        # A unit in brackets belongs to the name before it.
        text = re.sub(r"(?m)^[^\d\n\"]+$", _with_units_joined, text[:20_000]) + text[20_000:]
    elif '"' in text:
        text = _with_ditto_marks(text, delimiter)
        # The parser skips spaces before a quoted cell, but not after it.
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|\\Z)', '"', text)
    cells, widths = _parse(text, delimiter, file)
    return Grid(cells, file, delimiter=delimiter, widths=widths, problems=problems)


def _with_units_joined(line: re.Match[str]) -> str:
    if line[0].lstrip().startswith(("(", "[")):
        return line[0]
    return re.sub(r"(?<=[^\s)\]]) +(?=[(\[])", "", line[0])


def _with_ditto_marks(text: str, delimiter: str) -> str:
    """A lone " for "the same" would open a quoted cell, and swallow the rows up to the next."""
    edge = re.escape(delimiter)
    lone = re.compile(rf'"(?<![^{edge}\n]")(?=[{edge}\r\n]|\Z)')
    if not lone.search(text):
        return text
    lines = text.split("\n")
    usual = Counter(line.count(delimiter) for line in lines if line).most_common(1)[0][0]
    inside = False
    for number, line in enumerate(lines):
        if not inside and line.count(delimiter) == usual and '"' not in lone.sub("", line):
            lines[number] = lone.sub("〃", line)
        inside ^= lines[number].count('"') % 2 == 1
    return "\n".join(lines)


def _lines(text: str) -> Iterator[str]:
    # StringIO would take four bytes a character.
    return io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "replace")), "utf-8", newline="")


def _find_delimiter(start: str) -> str:
    def even_rows(delimiter: str) -> int:
        """How many rows it splits into the same number of cells."""
        rows = islice(csv.reader(_lines(start), delimiter=delimiter, skipinitialspace=True), 300)
        try:
            widths = Counter(len(row) for row in rows if len(row) > 1)
        except csv.Error:
            return 0
        return max(widths.values(), default=0)

    best = max(_DELIMITERS, key=even_rows)
    if even_rows(best) <= 1 and even_rows(" ") > 1 + even_rows(best):
        return " "
    return best if even_rows(best) else ","


def _parse(text: str, delimiter: str, file: str) -> tuple[pd.DataFrame, "pd.Series[int]"]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    columns: list[list[pa.Array]] = []
    widths: list[int] = []
    block: list[list[str]] = []
    try:
        while True:
            block.clear()
            block.extend(islice(reader, _BLOCK_ROWS))
            if not block:
                break
            sizes = list(map(len, block))
            limits.check_shape(file, len(widths) + len(block), max(len(columns), *sizes), head=True)
            columns += [[_blanks(len(widths))] for _ in range(max(sizes) - len(columns))]
            for chunks, cells in zip_longest(columns, zip_longest(*block, fillvalue="")):
                chunks.append(pa.array(cells, pa.large_string()) if cells else _blanks(len(block)))
            widths += sizes
    except csv.Error as error:
        cause = 'a quote (") opens a cell and does not close it; inside quotes, write it twice'
        if "limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters, or {cause}"
        raise InputError(Problem(cause, file, len(widths) + len(block) + 1)) from None
    rows = pd.RangeIndex(1, len(widths) + 1)
    table = {}
    for position, chunks in enumerate(columns):
        table[position] = pd.array(pc.utf8_trim_whitespace(pa.concat_arrays(chunks)), dtype="str")
        chunks.clear()
    return pd.DataFrame(table, rows, copy=False), pd.Series(widths, rows, dtype="int16")


def _blanks(count: int) -> pa.Array:
    return pa.repeat(pa.scalar("", pa.large_string()), count)
