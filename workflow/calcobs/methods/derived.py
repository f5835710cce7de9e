"""What the rules of input_rules.py are made of: a blank input is derived from the others.

A rule gets the rows and the mask of its blanks, and gives values in N, mm and MPa. What it fills
in, it lists as assumed. A given value always wins.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.members.kinds import DEFAULT_KIND, Kinds, member_named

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
    member: str = DEFAULT_KIND
    # Whether the method is a user's, for which the user's columns come before later built-in names.
    users_method: bool = False
    # The `action` of the method's quantity. With M_kNm, `c.M` includes the dead load's moment.
    action: str = ""
    # The id and quantity of each method at work: the last one, and those that build on it.
    running: tuple[tuple[str, str], ...] = ()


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


def kinds_of(c: Inputs) -> Kinds:
    """The kind of each row. Many rules ask, so the cases remember the answer."""
    kinds: Kinds = c._kinds
    return kinds


def find_kinds(c: Inputs) -> Kinds:
    """A row that names no kind takes it from the method that is running."""
    stated, member = c.get("kind"), member_named(c._setting.member)
    if not (unnamed := stated == "").any():
        return Kinds(stated)
    implied = member.kind_of_unnamed(c) if member.kind_of_unnamed else member.name
    if unnamed.all():  # as in most tables, and quicker than choosing row by row
        return Kinds(np.broadcast_to(implied, len(c)))
    return Kinds(np.where(unnamed, implied, stated))


def decline_other_kinds(c: Inputs, kind: str, unnamed: ArrayLike = False) -> None:
    """Decline the rows that name another kind, and of those that name none, the `unnamed` ones."""
    stated = c.get("kind", "")
    c.decline(np.where(stated == "", unnamed, stated != kind), f"not_a_{kind}")


def stated_ratio(c: Inputs) -> Floats:
    """ρ as the table states it, where that is on the area that counts for the member."""
    on_gross = kinds_of(c).where(lambda member: member.ratio_counts_all_bars)
    otherwise = np.where(on_gross, c.get_numbers("rho_gross_pct"), np.nan)
    return np.asarray(c.get("rho_pct", otherwise) / 100)
