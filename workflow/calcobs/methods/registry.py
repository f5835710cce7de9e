"""The record of a method, its one registration, and finding it again."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypedDict, TypeVar

from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.names import is_reserved, is_reserved_method, is_reserved_option, is_users
from calcobs.core.quantities import QUANTITIES, Quantity, own_quantity, quantity_of
from calcobs.core.unit_names import RESULT_UNITS
from calcobs.mechanics.member import Curvature
from calcobs.members.kinds import DEFAULT_KIND, is_own, read_kind
from calcobs.methods import users_names
from calcobs.methods.beam import BeamFamily, Formula
from calcobs.methods.cases import Cases
from calcobs.methods.learner import Learner
from calcobs.methods.long_term.member import LONG_TERM_CURVATURE, integrated_deflection
from calcobs.methods.options import (
    REQUIRED,
    SHARED,
    Option,
    Value,
    exact_name,
    options_of,
    with_exact_names,
)

Decorated = TypeVar("Decorated", bound=Formula)
Native = Mapping[str, Callable[[Floats], Floats]]
Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_PACKAGE = "calcobs."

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
    reads: Paths | None


@dataclass(frozen=True)
class WithLaw:
    """A general model, `solve(law, c, ...)`, with one `law(c, x, ...)`. It has both's options.

    `along_span` takes the same arguments, and gives many curvatures of the same sections faster.
    """

    solve: Formula
    law: Formula
    along_span: Callable[..., Curvature] | None = None
    law_arguments: int = 2  # those before its options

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
    reads: tuple[str, ...] | None = None
    frp_name: str = ""
    # Whether it stated a unit, and so made its quantity the user's own.
    declares_quantity: bool = False
    # What it works out on the way, by name. Only `c.result_of` gives these.
    intermediates: tuple[tuple[str, Formula], ...] = ()
    # Whether this record is of such a result, whose name is then its `quantity`.
    is_intermediate: bool = False

    @property
    def letters(self) -> tuple[str, ...]:
        """The keys of VERIFICATION in its status: C and U for "U; native fct C: a program"."""
        found = re.findall(r"\b([PCUD])(?=:|;|$)", self.verification)
        return tuple(letter for letter in VERIFICATION if letter in found)

    @cached_property  # every look-up of a name asks it of every method
    def built_in(self) -> bool:
        return self.module.startswith(_PACKAGE)

    def exact_options(self, given: Mapping[str, Value]) -> dict[str, Value]:
        """The options under the method's own spelling of their names."""
        return with_exact_names(given, self._option_names())

    def share_of(self, given: Mapping[str, Value]) -> dict[str, Value]:
        """Of the options that a study gives to all its methods, those that reach this one.

        A name that a user's method has is the user's, unless it is reserved.
        """
        entries = registered()
        options = with_exact_names(given, self._names_among(entries))
        theirs = users_names.users_options(entries) if self.built_in else set()
        return {
            name: value
            for name, value in options.items()
            if name in self.options
            and (is_reserved_option(name, self.id) or not is_users("option", name, theirs))
        }

    def _option_names(self) -> set[str]:
        return self._names_among([other for other in registered() if other.id == self.id])

    def _names_among(self, entries: list["Method"]) -> set[str]:
        """The options of those methods, as the names to match for this one."""
        if self.built_in:
            return {*SHARED, *(name for entry in entries for name in entry.options)}
        return {*SHARED, *users_names.option_names_for_users(entries)}

    def read_options(self, given: Mapping[str, object]) -> dict[str, Any]:
        """The options that apply here, in their types. Those of its other quantities pass by."""
        known = self._option_names()
        given = with_exact_names(given, known)
        for name in given.keys() - known:
            hint = did_you_mean(name, known) or f" (it has {', '.join(sorted(known))})"
            raise InputError(f"{self.id} has no option {name}{hint}")
        for name, option in self.options.items():
            if option.default is REQUIRED and name not in given:
                raise InputError(f"{self.id} needs the option {name}, which has no default")
        own = {**SHARED, **self.options}
        return {name: own[name].read(name, value) for name, value in given.items() if name in own}


# Every registration, by id, quantity, kinds and whether it is built in. A user's may hide another.
Registrations = dict[tuple[str, str, tuple[str, ...], bool], Method]
_METHODS: Registrations = {}


def method(
    id: str,
    *,
    quantity: str,
    citation: str,
    verification: str = "",
    kind: str | Sequence[str] = DEFAULT_KIND,
    unit: str | None = None,
    valid: str = "",
    native: Native | None = None,
    name: str = "",
    references: str | Sequence[str] = (),
    caveat: str = "",
    order: int | None = None,
    by_default: bool = True,
    reads: Paths | None = None,
    frp_name: str = "",
) -> Callable[[Decorated], Decorated]:
    """Register `function(c, option=default, ...)`, which gives `quantity` in N, mm and MPa.

    `c` is a `Cases`. A beam's `curvature` also gives its `deflection`, `yield_deflection` and
    `cracking_load`, and a `long_term_curvature` gives the `long_term_deflection`. One id may be
    registered for several quantities and kinds; its `name`, `references` and `order` need be
    given only once.

    Args:
        id: Letters, digits and underscores; the method's label in config.yaml and data files.
        quantity: A built-in quantity, or a new one, which is compared with the column
            `obs_<quantity>_<unit>`.
        citation: The source in words, with its clause or equation numbers.
        verification: What the formula rests on, as "P: that paper; D: the cap on psi". P is a
            paper, C another implementation, U unchecked and D a decision. Without it, the
            documents say nothing of how the formula was checked.
        kind: `beam`, `tie`, `column` or a word of your own such as `slab`, or several of them.
        unit: The unit in which a new quantity is reported, such as "kN", or "" for none. It
            makes the quantity your own; leave it out to join a built-in one.
        valid: The range of validity, in words.
        native: The method's own formulas for `fct` and `Ec`, each from fcm, all in MPa.
        name: The name in tables and figures, such as "Hsu (1993)". The default is the id.
        references: Keys of entries in the bibliography that calcobs ships.
        caveat: A warning to readers, shown wherever the method is.
        order: The place in tables, which also sets the colour. Methods without one come last.
        by_default: Whether a study that names no methods runs it. It never does while an option
            has no default.
        reads: All files and folders outside methods/ that its results depend on, relative to the
            study folder; `[]` if there are none. A run then reuses the results until one of these
            changes. Without `reads`, a user's method is calculated anew in each run.
        frp_name: The name in the results for FRP bars, if those rest on an extension that the
            method's authors did not make.

    Returns:
        A decorator that registers the function and returns it unchanged.
    """
    if unit is None:  # with a unit, it may be a new quantity
        quantity = exact_quantity(quantity)
    is_integrated = (
        unit is None and quantity not in known_quantities() and quantity == LONG_TERM_CURVATURE
    )
    if is_integrated:
        quantity = "long_term_deflection"

    def decorate(function: Decorated) -> Decorated:
        if isinstance(function, WithLaw):
            options = options_of(function.law, function.law_arguments)
            options |= options_of(function.solve, skip=2)
            module = function.law.__module__
            along_span = function.along_span and WithLaw(function.along_span, function.law)
        else:
            options, module, along_span = options_of(function), function.__module__, None
        module = module or "__main__"  # code that `exec` runs may have none
        kinds, is_built_in = _kinds(id, kind), module.startswith(_PACKAGE)
        entry = Method(
            id=id,
            quantity=quantity,
            kinds=kinds,
            function=function,
            unit=_unit_of(id, quantity, kinds, unit, is_built_in),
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
            frp_name=frp_name,
            reads=None if reads is None else _paths(id, reads),
            declares_quantity=not is_built_in and users_names.declares_quantity(quantity, unit),
        )
        _check(entry)
        if is_integrated:
            entry = _integrated(entry)
        # A learned model gives only the quantity that it is trained on.
        has_family = quantity == "curvature" and not isinstance(function, Learner)
        _add(_curvature_entries(entry, along_span) if has_family else [entry])
        return function

    return decorate


def _several(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _paths(id: str, given: Paths) -> tuple[str, ...]:
    try:
        paths = [given] if isinstance(given, str | os.PathLike) else list(given)
        return tuple(os.fsdecode(path) for path in paths)
    except TypeError:
        raise InputError(f"{id}: reads must be a list of file names, not {given!r}") from None


def _kinds(id: str, given: str | Sequence[str]) -> tuple[str, ...]:
    try:
        return tuple(read_kind(str(kind)) for kind in _several(given))
    except ValueError as error:
        raise InputError(f"{id}: kind {error}") from None


def _curvature_entries(entry: Method, along_span: WithLaw | None) -> list[Method]:
    """A curvature also gives a beam's deflections, but not those of a user's own kind."""
    own = tuple(filter(is_own, entry.kinds))
    built_in = tuple(kind for kind in entry.kinds if kind not in own)
    entries = _beam_family(replace(entry, kinds=built_in), along_span) if built_in else []
    return [*entries, replace(entry, kinds=own)] if own else entries


def _beam_family(entry: Method, along_span: WithLaw | None) -> list[Method]:
    family = BeamFamily(entry.function, along_span)
    functions = family.curvature, family.deflection, family.yield_deflection, family.cracking_load
    return [
        replace(
            entry,
            quantity=function.__name__,
            function=function,
            unit=QUANTITIES[function.__name__].unit,
            options={**entry.options, **options_of(function)},
        )
        for function in functions
    ]


def _integrated(entry: Method) -> Method:
    """The long-term deflection of a method whose function gives the long-term curvature."""
    deflection = partial(integrated_deflection, entry.function, partial(_short_term, entry.id))
    return replace(
        entry,
        function=deflection,
        options={**options_of(deflection), **entry.options},
        intermediates=((LONG_TERM_CURVATURE, entry.function),),
    )


def _short_term(id: str, c: Cases, /, **options: Any) -> Floats:
    """The method's own short-term curvature, with the options that it has, or else Eurocode's."""
    for own in find_for_kind(id, "curvature", DEFAULT_KIND):
        shared = {name: value for name, value in options.items() if name in own.options}
        return c.result_of(id, "curvature", **shared)
    c.assume(True, "the deflection when the gauges were zeroed is by ec2_2004")
    return c.result_of("ec2_2004", "curvature")


def add_intermediates(id: str, quantity: str, **functions: Formula) -> None:
    """Let other methods read what a built-in one works out on the way to that quantity."""
    for key, entry in _METHODS.items():
        if (entry.id, entry.quantity) == (id, quantity) and entry.built_in:
            _METHODS[key] = replace(entry, intermediates=tuple(functions.items()))


def find_intermediate(id: str, name: str) -> list[Method]:
    """As `find`, for an intermediate result. That is in N, mm and MPa."""
    id = exact_id(id)
    return [
        replace(
            entry,
            quantity=known,
            function=function,
            unit="",
            options=options_of(function),
            is_intermediate=True,
        )
        for entry in registered()
        for known, function in entry.intermediates
        if entry.id == id and known == name.casefold()
    ]


def snapshot() -> Registrations:
    """All that is registered now."""
    return dict(_METHODS)


def undo(before: Registrations, after: Registrations) -> None:
    """Take back what was registered between two snapshots, and keep what came later."""
    for key, entry in after.items():
        is_current = key in _METHODS and _METHODS[key].function is entry.function
        if is_current and key not in before:
            del _METHODS[key]
        elif is_current and before[key] is not entry:
            _METHODS[key] = before[key]


@contextmanager
def as_registered(then: Registrations) -> Iterator[None]:
    """Work for a while with the methods of a snapshot."""
    now = snapshot()
    _METHODS.clear()
    _METHODS.update(then)
    try:
        yield
    finally:
        _METHODS.clear()
        _METHODS.update(now)


def _add(entries: list[Method]) -> None:
    id, built_in = entries[0].id, entries[0].built_in
    for new in entries:
        if any(_is_taken_by(old, new) for old in _METHODS.values()):
            raise InputError(f"the method id {id} is taken for {new.quantity}")
    _METHODS.update({(id, each.quantity, each.kinds, built_in): each for each in entries})
    # A user's method that has a later built-in id is not that code, so it takes nothing from it.
    alike = {
        key: entry
        for key, entry in _METHODS.items()
        if entry.id == id and (entry.built_in == built_in or is_reserved("method", id))
    }
    name = next((m.name for m in alike.values() if m.name != id), id)
    references = next((m.references for m in alike.values() if m.references), ())
    order = next((m.order for m in alike.values() if m.order is not None), None)
    for key, entry in alike.items():
        _METHODS[key] = replace(entry, name=name, references=references, order=order)


def _is_taken_by(old: Method, new: Method) -> bool:
    if (old.id, old.quantity) != (new.id, new.quantity) or set(old.kinds).isdisjoint(new.kinds):
        return False
    if old.module == new.module:
        return False  # the same file may register again, as a notebook's cell does when run twice
    return old.built_in == new.built_in or is_reserved_method(new.id, new.quantity, new.kinds)


def facts(entries: Iterable[Method]) -> dict[str, Any]:
    """What a reader is told of a method, from its entries for one or several quantities."""
    first, *others = entries
    keys = ("id", "name", "citation", "verification", "valid", "caveat", "order")
    told = {key: getattr(first, key) for key in keys}
    for entry in others:  # one id may follow two clauses of its code
        for key in "citation", "verification", "valid", "caveat":
            if (text := getattr(entry, key)) not in told[key]:
                quantity = entry.quantity.replace("_", " ")
                told[key] = f"{told[key]}; for {quantity}: {text}".removeprefix("; ")
    letters = [x for x in VERIFICATION if any(x in entry.letters for entry in (first, *others))]
    if first.frp_name:
        told |= {"frp_name": first.frp_name, "steel_name": first.name}
    return told | {"references": list(first.references), "letters": letters}


def order_of(id: str) -> int | None:
    entries = sorted((m for m in registered() if m.id == id), key=lambda m: m.built_in)
    return entries[0].order if entries else None


def registered() -> list[Method]:
    """The methods that a name can mean, which leaves out built-in ones that a user's hide."""
    return users_names.visible(_METHODS.values())


def find(id: str, quantity: str) -> list[Method]:
    """The method's entries for that quantity: one, or one for beams and another for ties."""
    key = exact_id(id), exact_quantity(quantity)
    return [entry for entry in registered() if (entry.id, entry.quantity) == key]


def find_for_kind(id: str, quantity: str, kind: str) -> list[Method]:
    """As `find`, for one kind of member: there is one such entry, or none."""
    return [entry for entry in find(id, quantity) if kind in entry.kinds]


def exact_id(text: str) -> str:
    """A method's id as it is registered, from any letter case. An unknown one comes back."""
    return exact_name(text, known_ids())


def known_ids() -> set[str]:
    """The ids of the user's methods, and of the built-in ones that those do not hide."""
    entries = registered()
    theirs = {entry.id for entry in entries if not entry.built_in}
    return theirs | {id for id in {m.id for m in entries} if not is_users("method", id, theirs)}


def exact_quantity(text: str) -> str:
    """As `exact_id`, for a quantity."""
    return exact_name(text, known_quantities())


def known_quantities() -> set[str]:
    """The ids of the user's own quantities, and of the built-in ones that those do not hide."""
    own = users_names.own_quantities(_METHODS.values())
    return {*own, *(id for id in QUANTITIES if not is_users("quantity", id, own))}


def shadows_built_in(id: str) -> bool:
    """Whether the quantity is the user's own, though a built-in one has its name."""
    own = users_names.own_quantities(_METHODS.values())
    return id in own and any(is_users("quantity", built_in, [id]) for built_in in QUANTITIES)


def methods_of_quantities(ids: Sequence[str]) -> list[Method]:
    """The methods that belong to those quantities. A user's own has only the user's methods."""
    own = users_names.own_quantities(_METHODS.values())
    return [m for m in registered() if m.quantity in ids and not (m.built_in and m.quantity in own)]


def quantity_named(id: str, unit: str | None = None) -> Quantity:
    """The quantity that a study means by the id: the user's own, before a later built-in one."""
    own = users_names.own_quantities(_METHODS.values())
    if id in own:
        return own_quantity(id, own[id] if unit is None else unit)
    return quantity_of(id, unit)


def _unit_of(
    id: str, quantity: str, kinds: tuple[str, ...], unit: str | None, is_built_in: bool
) -> str:
    """The unit of a new method. All of the user's methods for one quantity must agree on it."""
    others = (
        entry
        for entry in _METHODS.values()
        if entry.quantity == quantity and not entry.built_in and not is_built_in
        if entry.id != id or (unit is None and entry.kinds != kinds)
    )
    known = next((entry.unit for entry in others), None)
    is_free = not is_built_in and not is_reserved("quantity", quantity)
    if quantity in QUANTITIES and not (is_free and (known, unit) != (None, None)):
        known = QUANTITIES[quantity].unit
    if known is not None and unit not in (None, known):
        raise InputError(f"{id}: {quantity} is reported in {known or 'no unit'}, not in {unit}")
    chosen = known if unit is None else unit
    if chosen not in RESULT_UNITS:
        hint, units = did_you_mean(quantity, QUANTITIES), ", ".join(filter(None, RESULT_UNITS))
        raise InputError(f'{id}: the new quantity {quantity}{hint} needs a unit: "", {units}')
    return chosen


def _check(entry: Method) -> None:
    for name in entry.id, entry.quantity:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise InputError(f"{name!r} must be made of letters, digits and underscores")
    if not entry.citation.strip():
        raise InputError(f"{entry.id} needs a citation")
    if not entry.kinds:
        raise InputError(f"{entry.id}: kind must name at least one kind of member")
    for name in entry.options.keys() & SHARED.keys():
        raise InputError(f"{entry.id}: every method has the option {name}; choose another name")
