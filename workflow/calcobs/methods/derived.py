"""What the rules of input_rules.py are made of: a blank input is derived from the others.

A rule gets the rows and the mask of its blanks, and gives values in N, mm and MPa. What it fills
in, it lists as assumed. A given value always wins.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Floats, Mask

# A column of this prefix multiplies a symbol where it was filled in; Monte Carlo studies set it.
SCATTER_PREFIX = "_scatter_"


class Setting(NamedTuple):
    """What a study chooses for all methods alike."""

    profile: str = "common"
    # The method's own formula for a material value, from fcm; used under the native profile.
    native: Mapping[str, Callable[[Floats], Floats]] = {}
    # "off", "column", or a strain.
    shrinkage: str | float = "off"
    # What a row with no `kind` is.
    member: str = "beam"


class Inputs(Protocol):
    """What a rule may use of the `Cases` that call it."""

    def __len__(self) -> int: ...
    def __getattr__(self, symbol: str) -> Any: ...
    def get(self, symbol: str, default: ArrayLike = ...) -> NDArray[Any]: ...
    def get_given(self, symbol: str) -> NDArray[Any]: ...


Rule = Callable[[Inputs, Mask], Any]


def texts(size: int, text: str) -> NDArray[Any]:
    """One string, shared by all rows; np.full would make a new one for each."""
    return np.repeat(np.array(text, object), size)


def area_of_bars(count: ArrayLike, diameter: ArrayLike) -> Floats:
    return np.asarray(count) * np.pi * np.square(diameter) / 4


def is_blank(values: NDArray[Any]) -> Mask:
    return np.asarray(np.isnan(values) if values.dtype.kind == "f" else values == "")


class Way(NamedTuple):
    """One way to a value, for the rows that give the symbol `source`."""

    words: str
    source: str
    value: Callable[[Inputs], Floats]


class FirstOf:
    """Each blank takes the first way that gives a value, and its words are listed as assumed."""

    def __init__(self, *ways: Way) -> None:
        self.ways = ways

    def __call__(self, c: Inputs, blank: Mask) -> Floats:
        values = np.full(len(c), np.nan)
        for words, source, way in self.ways:
            left = np.flatnonzero(blank & np.isnan(values) & ~is_blank(c.get_given(source)))
            if len(left):
                rows = c.select_rows(left)
                values[left] = found = way(rows)
                rows.assume(~np.isnan(found), words)
        return values


def member_of(c: Inputs) -> NDArray[Any]:
    """The row's `kind`. Without one it is the method's, but a beam under axial load is a column."""
    kind, member = c.get("kind"), c._setting.member
    if member == "beam":
        is_column = (c.N != 0) | (c.get_given("shape") == "circle")
        return np.where(kind == "", np.where(is_column, "column", "beam"), kind)
    return np.where(kind == "", member, kind)


def stated_ratio(c: Inputs) -> Floats:
    """ρ as the table states it, where that is on the area that counts for the member."""
    on_gross = np.where(member_of(c) == "beam", np.nan, c.get_numbers("rho_gross_pct"))
    return np.asarray(c.get("rho_pct", on_gross) / 100)
