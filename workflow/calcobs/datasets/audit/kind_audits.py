"""What each kind of member adds to the audit. It is written in members/<kind>/audits.py."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import NamedTuple

from calcobs.core.arrays import Floats, Mask
from calcobs.datasets.audit.audited import Audited, Rows
from calcobs.datasets.audit.curves import Curves
from calcobs.members.record import Member


class Strength(NamedTuple):
    """A load or a moment, in N and mm: what is expected, and what cannot be exceeded."""

    expected: Floats
    bound: Floats


class Bounds(NamedTuple):
    """The deformations of the uncracked and of the fully cracked member, with a row a load."""

    uncracked: Floats
    cracked: Floats


@dataclass(frozen=True)
class KindAudits:
    """The defaults check nothing. A function's mask marks the rows of that kind."""

    # Before and after the checks that every kind gets of the values in one row.
    check_proportions: Callable[[Rows, Mask], None] = lambda subject, rows: None
    check_agreement: Callable[[Rows, Mask], None] = lambda subject, rows: None
    # After the checks of strength that every kind gets: results that only this kind has.
    check_results: Callable[[Audited, Mask], None] = lambda subject, rows: None
    # After the curves: deformations that stand in the specimen's own row.
    check_deformations: Callable[[Audited, Mask], None] = lambda subject, rows: None
    # The strength and the cracking load under the load P, in N.
    strength: Callable[[Audited], Strength] | None = None
    cracking_load: Callable[[Audited], Floats] | None = None
    # What a curve must lie between, or None for a quantity that is not judged.
    bounds: Callable[[Audited, Curves], Bounds | None] = lambda subject, curves: None
    # Advice on the specimen at a position, whose load is somewhat too high or too low.
    if_too_strong: Callable[[Audited, int], str] = lambda subject, position: ""
    if_too_weak: Callable[[Audited, int], str] = lambda subject, position: ""


def audits_of(member: Member) -> KindAudits:
    audits: KindAudits = resolve_name(member.audits) if member.audits else KindAudits()
    return audits


def audits_by_kind(subject: Rows) -> Iterator[tuple[KindAudits, Mask]]:
    """The audits of each kind that the table has, with its rows."""
    return ((audits_of(member), rows) for member, rows in subject.kinds)
