"""What `add` makes of a table of a user's own kind, of whose shape and loading it knows nothing."""

import re
from collections.abc import Iterable

from calcobs.core.quantities import LOADS
from calcobs.datasets.add import names
from calcobs.members.kinds import BUILT_IN, MEMBER_COLUMNS
from calcobs.members.record import Member
from calcobs.tables.spellings import plain

# Members that are often tested, and that a table's first header may name.
_OFTEN_TESTED = ("slab", "wall", "pile", "joint", "corbel", "footing", "anchor", "panel", "frame")
_OF_A_MARK = re.compile(r"(id|no|name|mark|number|#)$")


def meanings_for(member: Member, words: str) -> dict[str, int]:
    """As `names.usual_meanings`, less those that only a built-in kind gives to the words.

    A slab's "thickness" or "L" stays a column of the user's own, under that name.
    """
    noun = _noun(words)
    if noun == plain(member.word):
        return {"specimen": 0}
    if noun in (*BUILT_IN, "col"):  # "Column" describes the column under a slab
        return {}
    foreign = {*MEMBER_COLUMNS, names.PEAK_LOAD, "tags"}
    return {name: rank for name, rank in names.usual_meanings(words).items() if name not in foreign}


def holds_no_record(meanings: Iterable[str]) -> bool:
    """Whether a table with columns of these meanings has neither loads nor readings."""
    return set(meanings).isdisjoint((*LOADS, *names.READINGS))


def kind_named_by(words: str) -> str | None:
    """The kind of the user's own that a header such as "Slab no." suggests."""
    return noun if (noun := _noun(words)) in _OFTEN_TESTED else None


def _noun(words: str) -> str:
    return _OF_A_MARK.sub("", plain(words))
