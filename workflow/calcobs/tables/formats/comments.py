"""Lines of a text file that are no rows: comments, of which the last may be the header."""

import re

from calcobs.core.unit_names import unit_named
from calcobs.tables.cells import LOOKS_NUMERIC

_ABOVE = re.compile(r"\A(?:[ \t]*(?:(?:#|//|%|!)[^\n]*)?\n)+")
_FURTHER_DOWN = re.compile(r"\n((?:#(?: [^\n]*)?\n+)+)")
_SIGN = re.compile(r"^[ \t]*(#+|//+|%+|!+)[ \t]*")


def below_comments(text: str) -> str:
    """The start of the text less its comments, to tell the delimiter by."""
    start = text[:200_000]
    return _FURTHER_DOWN.sub("\n", _ABOVE.sub("", start)) or start


def without_comments(text: str, delimiter: str, header_row: int | None) -> str:
    """The text with its comments as empty lines, and a commented header less its sign."""

    def cleared(match: re.Match[str]) -> str:
        if text.count('"', 0, match.start()) % 2:  # a line of a quoted cell
            return match[0]
        below = text[match.end() : match.end() + 10_000].partition("\n")[0]
        lines = match[0].split("\n")
        kept = _cleared(lines, _cells(below, delimiter), delimiter)
        if not match.start() and header_row and header_row <= len(lines):
            kept[header_row - 1] = kept[header_row - 1] or lines[header_row - 1]
        return "\n".join(kept)

    text = _ABOVE.sub(cleared, text)
    return _FURTHER_DOWN.sub(cleared, text) if "\n#" in text else text


def _cells(line: str, delimiter: str) -> list[str]:
    line = re.sub(r'"[^"]*"', lambda cell: cell[0][1:-1].replace(delimiter, ""), line)
    return re.sub(r" +(?=[(\[])", "", line).split() if delimiter == " " else line.split(delimiter)


def _cleared(lines: list[str], below: list[str], delimiter: str) -> list[str]:
    def numbers(cells: list[str]) -> bool:
        return any(cells) and all(LOOKS_NUMERIC.fullmatch(c.strip()) for c in cells if c.strip())

    kept = [""] * len(lines)
    wants_header = numbers(below) or numbers(below[1:])
    for at, line in reversed(list(enumerate(lines))):
        bare = _SIGN.sub("", line)
        cells = _cells(bare, delimiter)
        is_even = len(cells) == len(below)
        is_words = cells[:1] == ["x"] or not any(numbers([cell]) for cell in cells)
        if is_even and wants_header and is_words:
            is_a_name = bare.startswith(delimiter) or (line[:1] == "%" and delimiter != " ")
            kept[at] = line if is_a_name else bare
            wants_header = all(unit_named(cell) is not None for cell in cells)
        # `#,Beam,b` is a header as it stands, and `#1,200,300` a row.
        elif delimiter != " " and cells[1:] and (is_even or not re.match(r"\s*\W+ ", line)):
            kept[at] = line
    return kept
