"""Calling a method's function: its setting, and one method's call of another by `c.result_of`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.quantities import QUANTITIES, Quantity
from calcobs.members.kinds import Kinds, is_own, member_named
from calcobs.methods.cases import Cases, one_per_row
from calcobs.methods.derived import Setting
from calcobs.methods.discovery import require
from calcobs.methods.loads import with_loads_for
from calcobs.methods.long_term.member import LONG_TERM_CURVATURE
from calcobs.methods.options import SHARED
from calcobs.methods.registry import Method, find, find_intermediate, quantity_named

_recordings: list[set[str]] = []


def setting_of(method: Method, profile: str, shrinkage: str | float) -> Setting:
    """What the method's cases must know of it and of the study."""
    quantity = quantity_of_method(method)
    member = next(kind for kind in (*quantity.members, *method.kinds) if kind in method.kinds)
    running = ((method.id, method.quantity),)
    is_users = not method.built_in
    return Setting(profile, method.native, shrinkage, member, is_users, quantity.action, running)


def quantity_of_method(method: Method) -> Quantity:
    """The record of what the method gives, which says under which load it is calculated."""
    if not method.is_intermediate:
        return quantity_named(method.quantity, method.unit)
    is_of_section = method.quantity == LONG_TERM_CURVATURE
    return QUANTITIES["curvature" if is_of_section else "long_term_deflection"]


def foreign_rows(kinds: NDArray[Any], method: Method) -> Mask:
    """The rows that a method must not take, where the row's kind or its own is a user's.

    Among the built-in kinds each method decides for itself, as a beam's may suit a column.
    """
    if all(map(is_own, method.kinds)):
        unfamiliar = kinds != ""
    else:
        unfamiliar = Kinds(kinds).where(lambda member: is_own(member.name))
    if unfamiliar.any():
        unfamiliar &= ~np.isin(kinds, method.kinds)
    return np.asarray(unfamiliar)


def takes_beam_loads(method: Method) -> bool:
    """Whether the method is for a member that spans, so that P and M follow from each other."""
    return any(member_named(kind).spans for kind in method.kinds)


@contextmanager
def recording_calls() -> Iterator[set[str]]:
    """Collect the ids of the user's methods that other methods build on meanwhile."""
    _recordings.append(ids := set[str]())
    try:
        yield ids
    finally:
        _recordings.pop()


def result_of(c: Cases, id: str, quantity: str, options: Mapping[str, Any]) -> Floats:
    """See `Cases.result_of`."""
    methods = find(id, quantity) or find_intermediate(id, quantity) or require(id, quantity)
    result = np.full(len(c), np.nan)
    for method, rows in _by_kind(c, methods):
        if rows.all():
            result[:] = _call(c, method, options)
        elif rows.any():
            result[rows] = _call(c.select_rows(np.flatnonzero(rows)), method, options)
    c.decline(~np.isfinite(result), "no_solution")
    is_declined = np.ones(len(c), bool)
    is_declined[c.open_rows()] = False
    return np.where(is_declined, np.nan, result)


def _by_kind(c: Cases, methods: list[Method]) -> Iterator[tuple[Method, Mask]]:
    """One id may have a function for beams and another for ties. Each comes with its rows."""
    default, *others = sorted(methods, key=lambda method: c._setting.member not in method.kinds)
    left = np.ones(len(c), bool)
    for method in others:
        rows = np.isin(c.get("kind", ""), method.kinds)
        yield method, rows & left
        left &= ~rows
    yield default, left


def _call(c: Cases, method: Method, given: Mapping[str, Any]) -> Floats:
    caller, options = c._setting, _read_options(method, given)
    profile = options.pop("profile", caller.profile)
    setting = setting_of(method, profile, options.pop("shrinkage", caller.shrinkage))
    setting = setting._replace(running=(*caller.running, *setting.running))
    _refuse_a_circle(setting.running)
    if not method.built_in:
        for ids in _recordings:
            ids.add(method.id)

    c.decline(foreign_rows(c.get("kind", ""), method), f"not_a_{setting.member}")
    loaded = with_loads_for(c, quantity_of_method(method)) if takes_beam_loads(method) else c
    cases = loaded._for_another_method(setting)
    result = one_per_row(method.function(cases, **options), len(c))

    if setting.shrinkage == caller.shrinkage and cases._has_read("free_shrinkage"):
        c.get("free_shrinkage")  # so that the option is known to count
    # A curvature's cracking load follows from its cracking moment, which is then the other's.
    used = cases.get_used()
    if c._whole and (Mcr := used.get("Mcr_kNm", used.get("Mcr"))) is not None:
        c.report("Mcr_kNm", c.get_used().get("Mcr_kNm", Mcr))
    return result


def _read_options(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    """Unlike a study, a call names one quantity, so an option of another is a mistake."""
    known = {*method.options, *SHARED}
    for name in sorted(method.exact_options(given).keys() - known):
        hint = did_you_mean(name, known) or f" (it has {', '.join(sorted(known))})"
        raise InputError(f"{method.id} has no option {name} for {method.quantity}{hint}")
    return method.read_options(given)


def _refuse_a_circle(running: tuple[tuple[str, str], ...]) -> None:
    *earlier, last = running
    if last in earlier:
        circle = [f"{id} ({quantity})" for id, quantity in running[earlier.index(last) :]]
        raise InputError(f"methods build on each other in a circle: {' needs '.join(circle)}")
