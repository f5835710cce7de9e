"""The record of a method, its one registration, and finding it again."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypedDict, TypeVar

from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.quantities import KINDS, QUANTITIES
from calcobs.core.units import UNITS
from calcobs.mechanics.member import Curvature
from calcobs.methods.beam import BeamFamily, Formula
from calcobs.methods.cases import Cases
from calcobs.methods.options import REQUIRED, SHARED, Option, options_of

Decorated = TypeVar("Decorated", bound=Formula)
Native = Mapping[str, Callable[[Floats], Floats]]

VERIFICATION = {
    "P": "read in the paper named",
    "C": "confirmed in the independent implementation or manual named",
    "U": "as commonly quoted; no source was at hand to check it",
    "D": "a decision of this project",
}


class Credentials(TypedDict, total=False):
    """The arguments of `method` that other decorators pass on to it."""

    name: str
    references: str | Sequence[str]
    caveat: str
    order: int
    by_default: bool


@dataclass(frozen=True)
class WithLaw:
    """A general model, `solve(law, c, ...)`, with one `law(c, x, ...)`. It has both's options.

    `along_span` takes the same arguments, and gives many curvatures of the same sections faster.
    """

    solve: Formula
    law: Formula
    along_span: Callable[..., Curvature] | None = None

    def __call__(self, c: Cases, **options: Any) -> Any:
        return self.solve(self.law, c, **options)


@dataclass(frozen=True)
class Method:
    """One way to one quantity. `function(cases, **options)` gives it in N, mm and MPa.

    `module` is where it was written; `method` explains the other fields.
    """

    id: str
    quantity: str
    kinds: tuple[str, ...]
    function: Formula
    unit: str
    options: Mapping[str, Option]
    module: str
    name: str
    citation: str
    references: tuple[str, ...]
    verification: str
    valid: str
    caveat: str
    native: Native
    order: int | None
    by_default: bool

    @property
    def letters(self) -> tuple[str, ...]:
        """The keys of VERIFICATION in its status: C and U for "U; native fct C: a program"."""
        found = re.findall(r"\b([PCUD])(?=:|;|$)", self.verification)
        return tuple(letter for letter in VERIFICATION if letter in found)

    def read_options(self, given: Mapping[str, object]) -> dict[str, Any]:
        """The options that apply here, in their types. Those of its other quantities pass by."""
        siblings = [other for other in _METHODS.values() if other.id == self.id]
        known = {name for other in siblings for name in other.options} | set(SHARED)
        for name in given.keys() - known:
            hint = did_you_mean(name, known) or f" (it has {', '.join(sorted(known))})"
            raise InputError(f"{self.id} has no option {name}{hint}")
        for name, option in self.options.items():
            if option.default is REQUIRED and name not in given:
                raise InputError(f"{self.id} needs the option {name}, which has no default")
        own = {**SHARED, **self.options}
        return {name: own[name].read(name, value) for name, value in given.items() if name in own}


_METHODS: dict[tuple[str, str, tuple[str, ...]], Method] = {}


def method(
    id: str,
    *,
    quantity: str,
    citation: str,
    verification: str = "U",
    kind: str | Sequence[str] = "beam",
    unit: str | None = None,
    valid: str = "",
    native: Native | None = None,
    name: str = "",
    references: str | Sequence[str] = (),
    caveat: str = "",
    order: int | None = None,
    by_default: bool = True,
) -> Callable[[Decorated], Decorated]:
    """Register `function(c, option=default, ...)`, which gives `quantity` in N, mm and MPa.

    `c` is a `Cases`. A beam's `curvature` also gives its `deflection`, `yield_deflection` and
    `cracking_load`. One id may be registered for several quantities and kinds; its `name`,
    `references` and `order` need be given only once.

    Args:
        id: Letters, digits and underscores; the method's label in config.yaml and data files.
        quantity: A built-in quantity, or a new one, which is compared with the column
            `obs_<quantity>_<unit>`.
        citation: The source in words, with its clause or equation numbers.
        verification: What the formula rests on, as "P: that paper; D: the cap on psi". P is a
            paper, C another implementation, U unchecked and D a decision.
        kind: `beam`, `tie` or `column`, or several of them.
        unit: The unit in which a new quantity is reported, such as "kN", or "" for none.
        valid: The range of validity, in words.
        native: The method's own formulas for `fct` and `Ec`, each from fcm, all in MPa.
        name: The name in tables and figures, such as "Hsu (1993)". The default is the id.
        references: Keys of entries in the bibliography that calcobs ships.
        caveat: A warning to readers, shown wherever the method is.
        order: The place in tables, which also sets the colour. Methods without one come last.
        by_default: Whether a study that names no methods runs it. It never does while an option
            has no default.

    Returns:
        A decorator that registers the function and returns it unchanged.
    """

    def decorate(function: Decorated) -> Decorated:
        if isinstance(function, WithLaw):
            options = options_of(function.law, skip=2) | options_of(function.solve, skip=2)
            module = function.law.__module__
            along_span = function.along_span and WithLaw(function.along_span, function.law)
        else:
            options, module, along_span = options_of(function), function.__module__, None
        entry = Method(
            id=id,
            quantity=quantity,
            kinds=_several(kind),
            function=function,
            unit=_unit_of(id, quantity, unit),
            options=options,
            module=module,
            name=" ".join(name.split()) or id,
            citation=citation,
            references=_several(references),
            verification=verification,
            valid=valid,
            caveat=caveat,
            native=native or {},
            order=order,
            by_default=by_default and all(o.default is not REQUIRED for o in options.values()),
        )
        _check(entry)
        _add(_beam_family(entry, along_span) if quantity == "curvature" else [entry])
        return function

    return decorate


def _several(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _beam_family(entry: Method, along_span: WithLaw | None) -> list[Method]:
    family = BeamFamily(entry.function, along_span)
    functions = family.curvature, family.deflection, family.yield_deflection, family.cracking_load
    return [
        replace(
            entry,
            quantity=function.__name__,
            function=function,
            unit=_unit_of(entry.id, function.__name__, None),
            options={**entry.options, **options_of(function)},
        )
        for function in functions
    ]


def _add(entries: list[Method]) -> None:
    id = entries[0].id
    for each in entries:
        # The same file may register again, as a notebook's cell does when it is run twice.
        taken = [m for m in find(id, each.quantity) if set(m.kinds) & set(each.kinds)]
        if any(other.module != each.module for other in taken):
            raise InputError(f"the method id {id} is taken for {each.quantity}")
    _METHODS.update({(id, each.quantity, each.kinds): each for each in entries})
    alike = {key: entry for key, entry in _METHODS.items() if entry.id == id}
    name = next((m.name for m in alike.values() if m.name != id), id)
    references = next((m.references for m in alike.values() if m.references), ())
    order = next((m.order for m in alike.values() if m.order is not None), None)
    for key, entry in alike.items():
        _METHODS[key] = replace(entry, name=name, references=references, order=order)


def facts(entries: Iterable[Method]) -> dict[str, Any]:
    """What a reader is told of a method, from its entries for one or several quantities."""
    first, *others = entries
    keys = ("id", "name", "citation", "verification", "valid", "caveat", "order")
    told = {key: getattr(first, key) for key in keys}
    for entry in others:  # one id may follow two clauses of its code
        for key in "citation", "verification", "valid", "caveat":
            if (text := getattr(entry, key)) not in told[key]:
                told[key] = f"{told[key]}; for {entry.quantity}: {text}".removeprefix("; ")
    letters = [x for x in VERIFICATION if any(x in entry.letters for entry in (first, *others))]
    return told | {"references": list(first.references), "letters": letters}


def order_of(id: str) -> int | None:
    return next((entry.order for entry in _METHODS.values() if entry.id == id), None)


def registered() -> list[Method]:
    return list(_METHODS.values())


def find(id: str, quantity: str) -> list[Method]:
    """The method's entries for that quantity: one, or one for beams and another for ties."""
    return [entry for entry in _METHODS.values() if (entry.id, entry.quantity) == (id, quantity)]


def _unit_of(id: str, quantity: str, unit: str | None) -> str:
    others = (m.unit for m in registered() if m.quantity == quantity and m.id != id)
    known = QUANTITIES[quantity].unit if quantity in QUANTITIES else next(others, None)
    if known is not None and unit not in (None, known):
        raise InputError(f"{id}: {quantity} is reported in {known or 'no unit'}, not in {unit}")
    chosen = known if unit is None else unit
    if chosen not in UNITS:
        hint, units = did_you_mean(quantity, QUANTITIES), ", ".join(filter(None, UNITS))
        raise InputError(f'{id}: the new quantity {quantity}{hint} needs a unit: "", {units}')
    return chosen


def _check(entry: Method) -> None:
    for name in entry.id, entry.quantity:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise InputError(f"{name!r} must be made of letters, digits and underscores")
    if not entry.citation.strip():
        raise InputError(f"{entry.id} needs a citation")
    if not entry.kinds or set(entry.kinds) - set(KINDS):
        raise InputError(f"{entry.id}: kind must be one or more of {', '.join(KINDS)}")
    for name in entry.options.keys() & SHARED.keys():
        raise InputError(f"{entry.id}: every method has the option {name}; choose another name")
