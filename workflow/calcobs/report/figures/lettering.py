"""Text in a figure: which letters its fonts have, and how to fit a name into a given width."""

import os
import unicodedata
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path

import matplotlib
from anyascii import anyascii
from matplotlib.font_manager import FontEntry, findfont, fontManager, get_font

# Both come with Matplotlib. The first matches Times.
_FONTS = ["STIXGeneral", "DejaVu Sans"]
_USUAL = "".join(map(chr, range(32, 127))) + "°±²·×ÄÖÜäéöüßčšžŠŽėłΔβγδεθκλρσφ–−‰†…′‘’“”≤≥"


@cache
def font_families() -> list[str]:
    """The fonts, after a copy of the first that has only the usual letters.

    Every PDF cuts its letters out of the font, which for all 3,294 of them was a third of the time
    of saving a figure. The copy is made once, in Matplotlib's cache.
    """
    version = zlib.crc32((matplotlib.__version__ + _USUAL).encode())
    path = Path(matplotlib.get_cachedir(), f"calcobs-{version}.ttf")
    if not path.exists():
        from fontTools import subset

        options = subset.Options(layout_features=[], drop_tables=["FFTM", "GDEF", "GPOS", "GSUB"])
        font, cutter = (
            subset.load_font(str(findfont(_FONTS[0])), options),
            subset.Subsetter(options),
        )
        cutter.populate(text=_USUAL)
        cutter.subset(font)
        draft = path.with_suffix(f".{os.getpid()}")
        with suppress(OSError):  # another job may be using its own copy by now
            font.save(draft)
            draft.replace(path)
    if not path.exists():
        return _FONTS
    fontManager.ttflist.append(FontEntry(str(path), name=path.stem, weight=400, size="scalable"))
    return [path.stem, *_FONTS]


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
    """Lines of that width. A word that is too long for one line goes on in the next.

    Only if the lines do not suffice is the last one cut, and then in its middle, since names often
    differ only at the end.
    """
    lines: list[str] = []
    for word in drawable(" ".join(text.split())).split():
        longer = " ".join([*lines[-1:], word])
        if lines and (len(lines) == most_lines or width_of(longer, size) <= inches):
            lines[-1] = longer
            continue
        lines.append(word)
        while len(lines) < most_lines and len(lines[-1]) > 1 and width_of(lines[-1], size) > inches:
            lines[-1:] = _broken(lines[-1], inches, size)
    return [_cut(line, inches, size) for line in lines]


def legend_columns(names: Iterable[str], inches: float) -> int:
    """As many as fit, each with room for a sample of its line."""
    return max(1, int(inches / (0.6 + max(1.0, *(width_of(name, 8) for name in names)))))


def _in_latin(letter: str) -> str:
    """Some letters, such as the Arabic alef, have no Latin one."""
    return anyascii(letter) if letter.isalpha() else anyascii(letter) * letter.isprintable() or "?"


def _broken(word: str, inches: float, size: float) -> tuple[str, str]:
    """The start of a word that fits the width, up to a hyphen or the like if any, and the rest."""
    widths = accumulate(width_of(letter, size) for letter in word[:-1])
    fits = max(1, sum(width <= inches for width in widths))
    end = max(word.rfind(sign, fits // 2, fits) for sign in "-_/;,") + 1 or fits
    return word[:end], word[end:]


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
        for family in _FONTS:
            font = get_font(findfont(family))
            if font.get_char_index(ord(letter)):
                font.set_size(100, 72)
                return font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100
    return None
