"""Which methods a study runs for a quantity, and with which options."""

from collections.abc import Iterator
from typing import NamedTuple

from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.quantities import Quantity, quantity_of
from calcobs.methods.discovery import require
from calcobs.methods.options import SHARED
from calcobs.methods.registry import Method, registered
from calcobs.studies.settings import MethodChoice, Study, Value


class StudyMethod(NamedTuple):
    """A method as a study runs it."""

    label: str
    method: Method
    # The study's options that this method has, under its own; without profile and shrinkage.
    options: dict[str, Value]

    def settings(self, study: Study) -> dict[str, object]:
        return {"profile": study.profile, "shrinkage": study.shrinkage, **self.options}


def methods_of(study: Study, quantity: str) -> list[StudyMethod]:
    """`all` gives the built-in methods in their usual order, and then the user's own."""
    able = {m.id: m for m in registered() if m.quantity == quantity and study.member in m.kinds}
    ordered = sorted(able.values(), key=lambda m: (m.order is None, m.order, m.id))
    everyone = [MethodChoice(id=method.id) for method in ordered if method.by_default]
    chosen: dict[str, StudyMethod] = {}
    for entry in study.methods:
        for choice in everyone if entry.id == "all" else [entry]:
            if (method := able.get(choice.id)) and (entry.id != "all" or choice.name not in chosen):
                shared = {k: v for k, v in study.options.items() if k in method.options}
                chosen[choice.name] = StudyMethod(choice.name, method, shared | choice.options)
    return list(chosen.values())


def quantities_of(study: Study) -> list[Quantity]:
    """A user's own quantity has the unit that its methods give."""
    return [quantity_of(id, methods_of(study, id)[0].method.unit) for id in study.quantity]


def check_choice(study: Study, choice: MethodChoice) -> None:
    """Raises InputError unless the study can run that entry of its `methods`."""
    if choice.id == "all":
        if choice.options or choice.label:
            raise InputError("`all` takes no options or label; the study's own `options` reach all")
        return
    if "profile" in choice.options:
        raise InputError("a study has one profile; compare profiles under `sensitivity`")
    if sum(other.name == choice.name for other in study.methods) > 1:
        raise InputError(f"{choice.name} stands twice; give one of them another `label`")
    own = [m for q in study.quantity for m in methods_of(study, q) if m.label == choice.name]
    if not own:
        kinds = {kind for method in require(choice.id, study.quantity[0]) for kind in method.kinds}
        raise InputError(f"{choice.id} is for a {' or '.join(sorted(kinds))}, not a {study.member}")
    for chosen in own:
        chosen.method.read_options(chosen.options)


def shared_option_faults(study: Study) -> Iterator[str]:
    methods = [chosen for quantity in study.quantity for chosen in methods_of(study, quantity)]
    known = {name for chosen in methods for name in chosen.method.options}
    for name, value in study.options.items():
        if name in SHARED:
            yield f"{name} is a key of its own, beside `options`"
        elif name not in known:
            yield f"no method here has the option {name}{did_you_mean(name, known)}"
        try:
            for method in (chosen.method for chosen in methods if name in chosen.method.options):
                method.options[name].read(name, value)
        except InputError as error:
            yield str(error)
