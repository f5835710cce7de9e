"""Which methods a study runs for a quantity, and with which options."""

from typing import NamedTuple

from calcobs.core.errors import InputError, did_you_mean
from calcobs.methods.discovery import require
from calcobs.methods.options import SHARED
from calcobs.methods.registry import Method, registered
from calcobs.studies.settings import MethodChoice, Study, Value

# Tables list these first: the nine of Girdžius et al. in that paper's order, and their like.
_FIRST = (
    *("ec2_2004", "sp52_101", "str_2005", "mc90_layered", "collins_mitchell", "fields_bischoff"),
    *("hsu", "girdzius_law", "girdzius_bilinear", "extremal"),
)


class Runner(NamedTuple):
    label: str
    method: Method
    # The study's options that this method has, under its own; without profile and shrinkage.
    options: dict[str, Value]

    def settings(self, study: Study) -> dict[str, object]:
        return {"profile": study.profile, "shrinkage": study.shrinkage, **self.options}


def methods_of(study: Study, quantity: str) -> list[Runner]:
    able = {m.id: m for m in registered() if m.quantity == quantity and study.member in m.kinds}
    order = [id for id in _FIRST if id in able] + sorted(able.keys() - set(_FIRST))
    runners: dict[str, Runner] = {}
    for entry in study.methods:
        everyone = [MethodChoice(id=id) for id in order if able[id].by_default]
        for choice in everyone if entry.id == "all" else [entry]:
            if method := able.get(choice.id):
                shared = {k: v for k, v in study.options.items() if k in method.options}
                if entry.id != "all" or choice.name not in runners:
                    runners[choice.name] = Runner(choice.name, method, shared | choice.options)
    return list(runners.values())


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
    own = [r for q in study.quantity for r in methods_of(study, q) if r.label == choice.name]
    if not own:
        kinds = {kind for method in require(choice.id, study.quantity[0]) for kind in method.kinds}
        raise InputError(f"{choice.id} is for a {' or '.join(sorted(kinds))}, not a {study.member}")
    for runner in own:
        runner.method.read_options(runner.options)


def check_shared_options(study: Study) -> None:
    runners = [runner for quantity in study.quantity for runner in methods_of(study, quantity)]
    for name, value in study.options.items():
        if name in SHARED:
            raise InputError(f"{name} is a key of its own, beside `options`")
        having = [runner.method for runner in runners if name in runner.method.options]
        if not having:
            known = {option for runner in runners for option in runner.method.options}
            raise InputError(f"no method here has the option {name}{did_you_mean(name, known)}")
        for method in having:
            method.options[name].read(name, value)
