"""Finding the method, band, level or quantity that an entry of `published` names."""

import re
from collections.abc import Iterable

from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.statistics.tables import Description


def loosely(name: str) -> str:
    """One form for names that differ only in letter case, spaces or the kind of dash."""
    return re.sub(r"[–—−]", "-", "".join(name.split()).casefold())


def by_value(name: str) -> str:
    """One form for the names of a band or level, so that `0.5–1` is `0.5-1.0`."""
    plain = loosely(name).replace("≥", ">=").replace(",", ".").removesuffix("%")
    return re.sub(r"\d*\.?\d+", lambda number: str(float(number[0])), plain)


def known_name(name: str, known: Iterable[str], what: str, key: str) -> str:
    """The study's own spelling of a name. Raises InputError if the study has no such `what`."""
    names = list(dict.fromkeys(known))
    for form in str, loosely, by_value:
        if len(found := [each for each in names if form(each) == form(name)]) == 1:
            return found[0]
    has = f"; it has {', '.join(names)}" if names else ""
    cause = f"the study has no {what} {name}{did_you_mean(name, names)}{has}"
    raise InputError(Problem(cause, key=key))


def method_and_quantity(
    method: str, quantity: str | None, study: Description, key: str
) -> tuple[str, str]:
    """A method's label, and the quantity that is meant. `key` is that of their entry."""
    quantities = {each["label"]: each["quantities"] for each in study["methods"]}
    # The id stands for a method with options, if the study has it only once.
    with_that_id = [each["label"] for each in study["methods"] if each["id"] == method]
    if method not in quantities and len(with_that_id) == 1:
        method = with_that_id[0]
    label = known_name(method, quantities, "method", key)
    if quantity:
        return label, known_name(quantity, quantities[label], "quantity", f"{key}.quantity")
    if len(quantities[label]) > 1:
        cause = f"{label} gives {' and '.join(quantities[label])}; say which with `quantity`"
        raise InputError(Problem(cause, key=key))
    return label, quantities[label][0]
