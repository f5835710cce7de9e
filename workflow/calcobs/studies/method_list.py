"""Which methods a study runs for a quantity, and with which options."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.names import was_released
from calcobs.core.quantities import QUANTITIES, Quantity
from calcobs.methods.discovery import require
from calcobs.methods.learner import Learner
from calcobs.methods.options import SHARED, Option, exact_name, with_exact_names
from calcobs.methods.registry import Method, quantity_named, registered, shadows_built_in
from calcobs.studies.settings import MOST_FEATURED, MethodChoice, Study, Value

if TYPE_CHECKING:
    from calcobs.studies.prediction_tables import Predictions

TRENDS_OVER_TIME = ("duration_days", "humidity_pct", "loading_age_days", "rho2_pct")


class StudyMethod(NamedTuple):
    """A method as a study runs it."""

    label: str
    method: Method
    # The study's options that this method has, under its own; without profile and shrinkage.
    # One that is fitted has the value from which the search starts.
    options: dict[str, Value]
    choice: MethodChoice
    # The options that are fitted, with their bounds.
    fit: dict[str, list[float]]
    predictions: "Predictions | None" = None

    @property
    def quantity(self) -> Quantity:
        """A user's own quantity has the unit that its methods give."""
        return quantity_named(self.method.quantity, self.method.unit)

    @property
    def learner(self) -> Learner | None:
        function = self.method.function
        return function if isinstance(function, Learner) else None

    @property
    def is_held_out(self) -> bool:
        """Whether it is fitted or trained on the study's rows."""
        return bool(self.fit or self.learner)

    def settings(self, study: Study) -> dict[str, object]:
        return {"profile": study.profile, "shrinkage": study.shrinkage, **self.options}

    def shown_options(self, study: Study) -> dict[str, Value]:
        """The `options` of its ratios."""
        plain = study.shrinkage == "off" or self.predictions
        return ({} if plain else {"shrinkage": study.shrinkage}) | self.options


def methods_of(study: Study, quantity: str) -> list[StudyMethod]:
    """`all` gives the built-in methods in their usual order, and then the user's own."""
    able = {m.id: m for m in registered() if m.quantity == quantity and study.member in m.kinds}
    ordered = sorted(able.values(), key=lambda m: (m.order is None, m.order, m.id))
    ordered = [m for m in ordered if m.id not in study.without_methods]
    if is_left_to_predictions(study, quantity):
        ordered = [m for m in ordered if not m.built_in]
    everyone = [MethodChoice.model_construct(id=m.id) for m in ordered if m.by_default]
    chosen: dict[str, StudyMethod] = {}
    for entry in study.methods:
        if entry.predictions and (given := predictions_of(entry, study).get(quantity)):
            outside = _outside_method(entry, quantity, study.member, given.unit)
            chosen[entry.name] = StudyMethod(entry.name, outside, {}, entry, {}, given)
        for choice in everyone if entry.id == "all" else [] if entry.predictions else [entry]:
            label = label_of(choice, study)
            if (method := able.get(choice.id)) and (entry.id != "all" or label not in chosen):
                options = method.share_of(study.options) if study.options else {}
                options |= method.exact_options(choice.options) if choice.options else {}
                fit = with_exact_names(choice.fit, method.options)
                fit = {k: bounds for k, bounds in fit.items() if k in method.options}
                options |= {k: _start(method.options[k], options.get(k), *fit[k]) for k in fit}
                chosen[label] = StudyMethod(label, method, options, choice, fit)
    return list(chosen.values())


def all_methods(study: Study) -> list[StudyMethod]:
    """Those of every quantity."""
    return [chosen for quantity in study.quantity for chosen in methods_of(study, quantity)]


def quantities_of(study: Study) -> list[Quantity]:
    return [methods_of(study, id)[0].quantity for id in study.quantity]


def is_later_built_in(study: Study, quantity: str) -> bool:
    """Whether the study means a built-in quantity that no release had, and so is no stored one.

    A stored study with that name has a method of its own that states a unit, or has predictions.
    """
    is_users = shadows_built_in(quantity) or is_left_to_predictions(study, quantity)
    return _is_later(quantity) and not is_users


def is_left_to_predictions(study: Study, quantity: str) -> bool:
    """Whether a study has this later quantity from predictions, and asks for no formula of it.

    Such a study may be a stored one, in which `all` found no method.
    """
    if not _is_later(quantity) or _asks_for_formulas(study, quantity):
        return False
    return any(quantity in predictions_of(c, study) for c in study.methods if c.predictions)


def _is_later(quantity: str) -> bool:
    return quantity in QUANTITIES and not was_released("quantity", quantity)


def _asks_for_formulas(study: Study, quantity: str) -> bool:
    """Whether the study names a method, or its `all` finds one of the user's for the quantity."""
    ids = {choice.id for choice in study.methods if not choice.predictions}
    has_own = any(m.quantity == quantity and not m.built_in for m in registered())
    return bool(ids - {"all"}) or ("all" in ids and has_own)


def trend_columns(study: Study) -> list[str]:
    """What a study gives trends against, beside the inputs that every study does."""
    over_time = any(quantity.axis == "time" for quantity in quantities_of(study))
    return list(dict.fromkeys([*study.trends, *(TRENDS_OVER_TIME if over_time else ())]))


def label_of(choice: MethodChoice, study: Study) -> str:
    """A fitted method beside its plain self is `id(fitted)`."""
    if not choice.fit or choice.label:
        return choice.name
    plain = {other.name for other in study.methods if not other.fit}
    if "all" in plain:
        plain |= {method.id for method in registered() if method.by_default}
    return choice.name + "(fitted)" * (choice.name in plain)


def featured_labels(study: Study) -> list[str]:
    """The labels of the methods that the study's `featured` names."""
    ids = {chosen.label: chosen.method.id for chosen in all_methods(study)}
    return labels_to_feature(study.featured, ids)


def labels_to_feature(names: Iterable[str], ids: Mapping[str, str]) -> list[str]:
    """The labels that those names mean. `ids` has each label's id, which means all its entries.

    Raises:
        InputError: A name is no method of the study, or there are too many.
    """
    labels: list[str] = []
    for text in names:
        name = exact_name(text, {*ids, *ids.values()})
        found = [name] if name in ids else [label for label, id in ids.items() if id == name]
        if not found:
            hint = did_you_mean(name, ids) or f" (it has {', '.join(ids)})"
            raise InputError(f"{text} is no method of this study{hint}")
        labels += [label for label in found if label not in labels]
    if len(labels) > MOST_FEATURED:
        raise InputError(f"names {len(labels)} methods, and the main text takes {MOST_FEATURED}")
    return labels


def predictions_of(choice: MethodChoice, study: Study) -> dict[str, "Predictions"]:
    """The entry's table by quantity. It is read once."""
    from calcobs.studies.prediction_tables import read_predictions  # a check is spared pandas

    if choice._read is None:
        source = choice.predictions if choice._frame is None else choice._frame
        units = {quantity: _unit_in(study, quantity) for quantity in study.quantity}
        choice._read = read_predictions(source, choice.id, units)
    return dict(choice._read)


def _unit_in(study: Study, quantity: str) -> str | None:
    """The unit of a quantity's results, or None where the study's predictions settle it.

    Predictions alone make a quantity the user's own, as a method that states a unit does.
    """
    has_formulas = _asks_for_formulas(study, quantity)
    for method in registered():
        is_binding = has_formulas or not method.built_in or was_released("quantity", quantity)
        if method.quantity == quantity and is_binding:
            return method.unit
    return None


def _outside_method(choice: MethodChoice, quantity: str, member: str, unit: str) -> Method:
    """The record that tables and figures need of a method, for results that come ready."""
    return Method(
        id=choice.id,
        quantity=quantity,
        kinds=(member,),
        function=lambda c: c.x_calc,
        unit=unit,
        options={},
        module=__name__,
        name=choice.id,
        citation=f"Results of another program, read from {choice.files}",
        references=(),
        verification="",
        valid="",
        caveat="Calculated elsewhere: the study's materials and variants do not change its values.",
        native={},
        order=None,
        by_default=False,
    )


def _start(option: Option, given: object, low: float, high: float) -> float:
    """The given value or else the default, within the bounds. Without either, their middle."""
    try:
        return min(max(float(option.default if given is None else given), low), high)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return (low + high) / 2


def check_choice(study: Study, choice: MethodChoice) -> None:
    """Raises InputError unless the study can run that entry of its `methods`."""
    label = label_of(choice, study)
    if choice.id == "all":
        if choice.options or choice.label:
            raise InputError("`all` takes no options or label; the study's own `options` reach all")
        if choice.fit or choice.predictions:
            raise InputError("`fit` and `predictions` belong to one method, not to `all`")
        return
    if "profile" in choice.options:
        raise InputError("a study has one profile; compare profiles under `sensitivity`")
    if sum(label_of(other, study) == label for other in study.methods) > 1:
        raise InputError(f"{label} stands twice; give one of them another `label`")
    if choice.predictions:
        if choice.options or choice.fit:
            raise InputError("`predictions` come ready, so they take no `options` or `fit`")
        taken = {m.id for m in registered() if not m.built_in or was_released("method", m.id)}
        if {choice.id, label} & taken:
            raise InputError(f"{label} is the id of a method; give the predictions another")
        return
    own = [chosen for chosen in all_methods(study) if chosen.label == label]
    if not own:
        kinds = {kind for method in require(choice.id, study.quantity[0]) for kind in method.kinds}
        raise InputError(f"{choice.id} is for a {' or '.join(sorted(kinds))}, not a {study.member}")
    _check_fit(choice, {k: v for chosen in own for k, v in chosen.method.options.items()})
    for chosen in own:
        chosen.method.read_options(chosen.options | chosen.method.exact_options(choice.options))


def _check_fit(choice: MethodChoice, options: dict[str, Option]) -> None:
    for name, (low, high) in with_exact_names(choice.fit, options).items():
        if name not in options:
            hint = did_you_mean(name, options) or f" (it has {', '.join(options) or 'none'})"
            raise InputError(f"{choice.id} has no option {name} to fit{hint}")
        try:
            ends = [options[name].read(name, end) for end in (low, high)]
        except InputError as error:
            raise InputError(f"{name} cannot be fitted within these bounds: {error}") from None
        if not all(isinstance(end, float) for end in ends):
            raise InputError(f"{name} cannot be fitted: it is not an option of the type float")


def shared_option_faults(study: Study) -> Iterator[str]:
    methods = [chosen.method for chosen in all_methods(study)]
    known = {name for method in methods for name in method.options}
    for text, value in study.options.items():
        name = exact_name(text, {*known, *SHARED})
        shares = [(method, method.share_of({text: value})) for method in methods]
        if name in SHARED:
            yield f"{name} is a key of its own, beside `options`"
        elif name not in known and not any(share for _, share in shares):
            yield f"no method here has the option {name}{did_you_mean(name, known)}"
        try:
            for method, share in shares:
                for own_name in share:
                    method.options[own_name].read(own_name, value)
        except InputError as error:
            yield str(error)
