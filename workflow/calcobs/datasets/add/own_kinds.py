"""What `add` makes of a table of a user's own kind, of whose shape and loading it knows nothing."""

from collections.abc import Iterable

from calcobs.core.quantities import LOADS
from calcobs.datasets.add import names
from calcobs.datasets.other_members import noun_of
from calcobs.members.kinds import BUILT_IN, MEMBER_COLUMNS
from calcobs.members.record import Member
from calcobs.tables.spellings import plain


def meanings_for(member: Member, words: str) -> dict[str, int]:
    """As `names.usual_meanings`, less those that only a built-in kind gives to the words.

    A slab's "thickness" or "L" stays a column of the user's own, under that name.
    """
    noun = noun_of(words)
    if noun in (plain(member.word), plain(member.word.split()[-1])):  # "Pile" of a bored pile
        return {"specimen": 0}
    if noun in (*BUILT_IN, "col"):  # "Column" describes the column under a slab
        return {}
    foreign = {*MEMBER_COLUMNS, names.PEAK_LOAD, "tags"}
    return {name: rank for name, rank in names.usual_meanings(words).items() if name not in foreign}


def holds_no_record(meanings: Iterable[str]) -> bool:
    """Whether a table with columns of these meanings has neither loads nor readings."""
    return set(meanings).isdisjoint((*LOADS, *names.READINGS))
