"""The one order in which a name is looked up, be it of a column, quantity, method or option.

1. The reserved names, which the first release had.
2. The user's names.
3. Every other built-in name.

A new built-in name is thus last without being marked, and cannot change a stored study.
"""

import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Literal

Category = Literal["column", "quantity", "method", "option", "attribute", "dataset"]

_FILE = tomllib.loads(Path(__file__).with_name("released_names.toml").read_text(encoding="utf-8"))


def _section(title: str) -> dict[str, frozenset[str]]:
    return {key: frozenset(names.split()) for key, names in _FILE[title].items()}


_RESERVED, _SHARED = _section("reserved"), _section("shared")
_OPTIONS_BY_METHOD = _section("reserved_options")
_METHODS = {
    (id, quantity, kind)
    for key, ids in _section("reserved_methods").items()
    for kind in key.partition(":")[0].split()
    for quantity in key.partition(":")[2].split()
    for id in ids
}
_RESERVED["method"] = frozenset(id for id, _, _ in _METHODS)


def is_reserved(category: Category, name: str) -> bool:
    """Whether the built-in meaning of the name comes before the user's."""
    return name in _RESERVED.get(category, ())


def is_reserved_method(id: str, quantity: str, kinds: Iterable[str]) -> bool:
    """An id is reserved only for the quantities and kinds that it had in the first release."""
    return any((id, quantity, kind) in _METHODS for kind in kinds)


def is_reserved_option(name: str, method_id: str) -> bool:
    """A released method that gains an option has no claim to its name, though others have."""
    return name in _OPTIONS_BY_METHOD.get(method_id, _RESERVED["option"])


def was_released(category: Category, name: str) -> bool:
    """Whether a stored study may mean the built-in thing by this name."""
    return is_reserved(category, name) or name in _SHARED.get(category, ())


def is_users(category: Category, name: str, users_names: Collection[str]) -> bool:
    """Whether the user has taken a built-in name that is not reserved for this use.

    Studies may write the user's names in any letter case, so `Zsutty` takes `zsutty` too. Only a
    name that was released keeps its own spelling.
    """
    if name in users_names:
        return True
    folded = {each.casefold() for each in users_names}
    return name.casefold() in folded and not was_released(category, name)
