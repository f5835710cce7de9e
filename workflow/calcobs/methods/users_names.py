"""The order of core/names.py, applied to the registered methods, their quantities and options."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from calcobs.core.names import is_reserved, is_users, was_released
from calcobs.core.quantities import QUANTITIES
from calcobs.core.unit_names import RESULT_UNITS

if TYPE_CHECKING:
    from calcobs.methods.registry import Method


def declares_quantity(quantity: str, unit: str | None) -> bool:
    """Whether a user's method makes its quantity the user's own, which it does by stating a unit.

    A released quantity in its own unit stays the built-in one.
    """
    if unit is None:
        return False
    return not (was_released("quantity", quantity) and unit == QUANTITIES[quantity].unit)


def own_quantities(entries: Iterable["Method"]) -> dict[str, str]:
    """The user's own quantities, each with its unit."""
    return {entry.quantity: entry.unit for entry in entries if entry.declares_quantity}


def visible(entries: Collection["Method"]) -> list["Method"]:
    """The methods that a name can mean: the user's, and the built-in ones that they do not hide."""
    users = [entry for entry in entries if not entry.built_in]
    if not users:
        return list(entries)
    contested = {entry.quantity.casefold() for entry in users}
    found = []
    for entry in entries:
        if not entry.built_in or entry.quantity.casefold() not in contested:
            found.append(entry)
        elif remaining := _beside(entry, users):
            found.append(remaining)
    return found


def _beside(built_in: "Method", users: list["Method"]) -> "Method | None":
    """What the user's methods leave of a built-in one.

    It still serves a quantity of the user's that has the same name and the same sort of result,
    but in the user's unit, and only in a study that names it.
    """
    rivals = [
        entry.id
        for entry in users
        if entry.quantity == built_in.quantity and not set(entry.kinds).isdisjoint(built_in.kinds)
    ]
    if is_users("method", built_in.id, rivals):
        return None
    own = own_quantities(users)
    if not is_users("quantity", built_in.quantity, own):
        return built_in
    unit = own.get(built_in.quantity)
    if unit is None or QUANTITIES[built_in.quantity].reading:
        return None
    if RESULT_UNITS[unit].dimension != RESULT_UNITS[built_in.unit].dimension:
        return None
    return replace(built_in, unit=unit, by_default=False)


def users_options(entries: Iterable["Method"]) -> set[str]:
    return {name for entry in entries if not entry.built_in for name in entry.options}


def option_names_for_users(entries: Collection["Method"]) -> set[str]:
    """The options of these methods, less the built-in spellings of those that the user has."""
    theirs = users_options(entries)
    built_in = {name for entry in entries if entry.built_in for name in entry.options}
    return theirs | {
        name
        for name in built_in
        if is_reserved("option", name) or not is_users("option", name, theirs)
    }
