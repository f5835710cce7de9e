"""From the word in `kind` to its record, for one name or for a column of them."""

import re
from collections.abc import Callable, Collection, Iterator
from difflib import SequenceMatcher
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Mask
from calcobs.members.beam.record import BEAM
from calcobs.members.column.record import COLUMN
from calcobs.members.record import Member
from calcobs.members.tie.record import TIE

# A study that names no kind takes the first of these that one of its quantities implies.
BUILT_IN = {member.name: member for member in (TIE, COLUMN, BEAM)}
# The kind of a new dataset, of a method and of a row, where none is named.
DEFAULT_KIND = BEAM.name
# The columns that have their built-in meaning only for some kinds.
MEMBER_COLUMNS = frozenset().union(*(member.columns for member in BUILT_IN.values()))

_LONGEST_NAME = 40
# Real words that lie one letter from a built-in kind.
_NO_MISSPELLINGS = {"tile", "tiles", "tee", "toe", "tip", "tier", "die", "seam"}


def member_named(kind: str) -> Member:
    """The record of a built-in kind, or one that assumes nothing for a user's own."""
    return BUILT_IN.get(kind) or Member(kind)


def is_own(kind: str) -> bool:
    """Whether that kind is a user's own. A blank is not."""
    return bool(kind) and kind not in BUILT_IN


def read_kind(written: str) -> str:
    """The one spelling of a kind: "Deep beam" is deep_beam.

    Raises:
        ValueError: It is no word, or it looks like a misspelling of a built-in kind.
    """
    name = re.sub(r"[\s_-]+", "_", written.lower()).strip("_")
    if (joined := name.replace("_", "")) in BUILT_IN:
        return joined
    shown = repr(written[:_LONGEST_NAME])
    if len(name) > _LONGEST_NAME or not re.fullmatch(r"[^\W\d_]\w*", name):
        raise ValueError(
            f"{shown} cannot name a kind of member; give {', '.join(sorted(BUILT_IN))}, or a "
            "word of your own such as slab or deep_beam"
        )
    for known in BUILT_IN:
        if _is_near_miss(name, known):
            raise ValueError(
                f"{shown} is too like the built-in kind {known} (did you mean {known}?); a kind "
                "of your own needs a more distinct name"
            )
    return name


def _is_near_miss(name: str, known: str) -> bool:
    """Whether the two differ by about one letter. A compound such as t_beam is deliberate."""
    if "_" in name or name in _NO_MISSPELLINGS or abs(len(name) - len(known)) > 2:
        return False
    all_but_one_letter = (len(known) - 1) / len(known)
    spellings = name, name.removesuffix("s")
    return any(SequenceMatcher(None, it, known).ratio() >= all_but_one_letter for it in spellings)


def guess_kind(*, is_bent: ArrayLike) -> NDArray[Any]:
    """The kind of rows that name none, where one method's id serves both beams and ties."""
    return np.where(is_bent, BEAM.name, TIE.name)


def default_kind(implied: Collection[str]) -> str:
    """The kind of a study that names none, from those that its quantities imply."""
    return next((name for name in BUILT_IN if name in implied), min(implied))


class Kinds:
    """The kinds of a table's rows, to be asked about all at once. A blank is the default kind."""

    def __init__(self, names: ArrayLike) -> None:
        names = np.asarray(names)
        self._size = len(names)
        present = set(names.tolist())

        def rows_named(name: str) -> Mask:
            # Comparing texts row by row is slow, and most tables have one kind.
            if name in present and len(present) > 1:
                return np.asarray(names == name)
            return np.full(self._size, name in present)

        rows = {name: rows_named(name) for name in BUILT_IN}
        rows[DEFAULT_KIND] = rows[DEFAULT_KIND] | rows_named("")
        self._groups = [(BUILT_IN[name], marked) for name, marked in rows.items()]
        # Users' own kinds differ only in their names, so one record answers for them all.
        self._groups.append((Member("member"), ~np.logical_or.reduce(list(rows.values()))))

    def __iter__(self) -> Iterator[tuple[Member, Mask]]:
        """Each record that the table has, with its rows."""
        return ((member, rows) for member, rows in self._groups if rows.any())

    def where(self, holds: Callable[[Member], object]) -> Mask:
        """The rows of whose record that is true."""
        found = np.zeros(self._size, bool)
        for member, rows in self._groups:
            if holds(member):
                found |= rows
        return found

    def at(self, position: int) -> Member:
        """The record of one row."""
        return next(member for member, rows in self._groups if rows[position])
