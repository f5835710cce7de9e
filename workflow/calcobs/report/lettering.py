"""Text in a figure: which letters its fonts have, and how to fit a name into a given width."""

import unicodedata
from collections.abc import Iterable
from functools import cache

from anyascii import anyascii
from matplotlib.font_manager import findfont, get_font

# Both come with Matplotlib. The first matches Times, and embeds three times as fast.
FONTS = ["STIXGeneral", "DejaVu Sans"]


def drawable(text: str) -> str:
    """The text with each letter that the fonts lack transliterated: 梁1 becomes Liang1."""
    return "".join(
        letter if letter == "\n" or _advance(letter) is not None else _in_latin(letter)
        for letter in unicodedata.normalize("NFC", text)
    )


def width_of(text: str, size: float) -> float:
    """In inches, at a size in points."""
    return sum(_advance(letter) or 0 for letter in drawable(text)) * size / 72


def wrapped(text: str, inches: float, size: float, most_lines: int = 1) -> list[str]:
    """Lines of that width. The last is cut in its middle: names often differ only at the end."""
    lines: list[str] = []
    for word in drawable(" ".join(text.split())).split():
        longer = " ".join([*lines[-1:], word])
        if lines and (len(lines) == most_lines or width_of(longer, size) <= inches):
            lines[-1] = longer
        else:
            lines.append(word)
    return [_cut(line, inches, size) for line in lines]


def legend_columns(names: Iterable[str], inches: float) -> int:
    """As many as fit, each with room for a sample of its line."""
    return max(1, int(inches / (0.6 + max(1.0, *(width_of(name, 8) for name in names)))))


def _in_latin(letter: str) -> str:
    return (anyascii(letter) if letter.isprintable() else "") or "?"


def _cut(line: str, inches: float, size: float) -> str:
    short, kept = line, min(len(line), 200)
    while kept > 3 and width_of(short, size) > inches:
        kept -= 1
        short = f"{line[: kept // 2]}…{line[kept // 2 - kept :]}"
    return short


@cache
def _advance(letter: str) -> float | None:
    """A letter's width as a share of the font's size, or None if it cannot be drawn."""
    # Matplotlib before 3.11 writes Arabic and Hebrew backwards.
    if letter.isprintable() and unicodedata.bidirectional(letter) not in ("R", "AL"):
        for family in FONTS:
            font = get_font(findfont(family))
            if font.get_char_index(ord(letter)):
                font.set_size(100, 72)
                return font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100
    return None
