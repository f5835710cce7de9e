"""Tables whose columns are set by spaces, as in the text of a PDF."""

import re
from collections import Counter

Span = tuple[int, int]

# A unit in brackets belongs to the name before it.
_CELL = re.compile(r"[^\W\d]\S* [(\[]\S*[)\]]|\S+")


def with_blanks_marked(text: str) -> str:
    """The text with "" for each blank cell, where the other cells' places leave no doubt."""
    if "  " not in text or '"' in text:
        return text
    lines = text.split("\n")
    counts = [
        len(_CELL.findall(line) if "(" in line or "[" in line else line.split()) for line in lines
    ]
    width = Counter(filter(None, counts)).most_common(1)[0][0] if any(counts) else 0
    if not any(0 < count < width for count in counts):
        return text
    full = [number for number, count in enumerate(counts) if count == width]
    columns = _extents([lines[number] for number in full[:50]])
    for number in range(full[0], len(lines)):
        if 0 < counts[number] < width:
            lines[number] = _placed(lines[number], columns)
    return "\n".join(lines)


def _extents(lines: list[str]) -> list[Span]:
    """Where each column's cells usually begin and end. A title with as many words has no say."""
    spans = zip(*([cell.span() for cell in _CELL.finditer(line)] for line in lines), strict=True)
    return [
        (sorted(starts)[(len(lines) - 1) // 2], sorted(ends)[len(lines) // 2])
        for starts, ends in (zip(*column, strict=True) for column in spans)
    ]


def _placed(line: str, columns: list[Span]) -> str:
    cells = ['""'] * len(columns)
    last = -1
    for cell in _CELL.finditer(line):
        gaps = [max(start - cell.end() + 1, cell.start() - end + 1, 0) for start, end in columns]
        nearest, second = sorted(range(len(columns)), key=gaps.__getitem__)[:2]
        if nearest <= last or 2 * gaps[nearest] >= gaps[second]:
            return line
        cells[last := nearest] = cell[0]
    return " ".join(cells)
