"""What follows from bars that a table writes as 3Ø16 GFRP, in the columns `bars` and `bars2`."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.bars import Bars, Notation, read_notation
from calcobs.methods.derived import Inputs, Way, texts


def area(symbol: str) -> Way:
    """The area of the bars in that column, in mm²."""
    return _way("area", symbol, lambda bars: bars.area)


def count(symbol: str) -> Way:
    return _way("number", symbol, lambda bars: bars.count)


def diameter(symbol: str) -> Way:
    """The largest diameter, in mm."""
    return _way("diameter", symbol, lambda bars: bars.diameter)


def _way(word: str, symbol: str, part: Callable[[Bars], float]) -> Way:
    def value(c: Inputs) -> Floats:
        values = np.full(len(c), np.nan)
        for rows, _, written in _texts_in(c, symbol):
            if isinstance(written, ValueError):
                c.warn(rows, f"{symbol} is not used: {written}")
                continue
            values[rows] = part(written.bars)
            if written.have_steel_grade:
                cause = f"the grade in {symbol} is not taken as a measured strength; give fy_MPa"
                c.warn(rows & np.isnan(c.get("fy")), cause)
        return values

    return Way(f"{word} of bars from {symbol}", symbol, value)


def _texts_in(c: Inputs, symbol: str) -> Iterator[tuple[Mask, str, Notation | ValueError]]:
    """For each text in the column: its rows, the text, and its bars or why it is not read."""
    cells = c.get_given(symbol)
    if cells.dtype != object and np.isnan(cells).all():
        return
    distinct, position = np.unique(cells.astype(str), return_inverse=True)
    for i, text in enumerate(map(str, distinct)):
        try:
            yield position == i, text, read_notation(text)
        except ValueError as error:
            yield position == i, text, error


def material(c: Inputs, blank: Mask) -> NDArray[Any]:
    """The rule for `reinforcement`: what the tension bars name, or else steel."""
    found = texts(len(c), "steel")
    for rows, text, written in _texts_in(c, "bars"):
        if isinstance(written, ValueError):
            if "frp" in text.casefold():
                cause = "bars names FRP but cannot be read, so steel is used; give reinforcement"
                c.warn(rows & blank, cause)
        elif not written.material:
            found[rows] = ""
            c.warn(rows & blank, "bars seem to be of several materials, which no method models")
        elif written.material != "steel":
            found[rows] = written.material
            c.assume(rows & blank, "reinforcement from bars")
    return found


def surface(c: Inputs, blank: Mask) -> NDArray[Any]:
    """The rule for `bar_surface`: plain for a grade such as HPB300, or else ribbed."""
    found = texts(len(c), "ribbed")
    for rows, _, written in _texts_in(c, "bars"):
        if isinstance(written, Notation) and written.are_plain:
            found[rows] = "plain"
            c.assume(rows & blank, "plain bars, by their grade")
        elif isinstance(written, Notation) and written.may_be_plain:
            cause = "bars may be plain, or some of them, but are taken as ribbed; give bar_surface"
            c.warn(rows & blank, cause)
    return found


def bond_diameter(c: Inputs) -> Floats:
    """The diameter that governs bond, in mm. Of mixed sizes it is Σnφ²/Σnφ, EN 1992-1-1 (7.12)."""
    return _of_mixed_sizes(c, lambda written: written.equivalent_diameter, "equivalent")


def mean_diameter(c: Inputs) -> Floats:
    """The diameter that gives the bars' perimeter from their number, in mm."""
    return _of_mixed_sizes(c, lambda written: written.mean_diameter, "mean")


def _of_mixed_sizes(c: Inputs, part: Callable[[Notation], float], word: str) -> Floats:
    """`c.bar`, but another diameter where it is only the largest of several written sizes."""
    found = np.array(c.bar)
    for rows, _, written in _texts_in(c, "bars"):
        if isinstance(written, Notation) and len({group.diameter for group in written.groups}) > 1:
            mixed = rows & np.isnan(c.get_given("bar"))
            found[mixed] = part(written)
            c.assume(mixed, f"{word} diameter of mixed bars")
    return found


def contradictions(c: Inputs) -> Iterator[tuple[Mask, str, str]]:
    """The rows whose written bars name another material or surface: the column, and why."""
    used = c.get("reinforcement")
    for symbol in "bars", "bars2":
        for rows, _, written in _texts_in(c, symbol):
            if isinstance(written, Notation) and any(written.grades):
                named = written.material or "several materials"
                cause = f"names {named}, but all bars are calculated as `reinforcement` says"
                yield rows & (used != written.material) & (used != ""), symbol, cause
    is_ribbed = c.get_given("bar_surface") == "ribbed"
    for rows, _, written in _texts_in(c, "bars"):
        if isinstance(written, Notation) and written.are_plain:
            cause = "names a grade of plain bars, but they are calculated as `bar_surface` says"
            yield rows & is_ribbed, "bars", cause
