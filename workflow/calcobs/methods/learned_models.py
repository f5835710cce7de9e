"""`calcobs.learned`: registering an estimator as a method."""

import inspect
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, Unpack

from calcobs.core.errors import InputError
from calcobs.members.kinds import DEFAULT_KIND
from calcobs.methods.learner import (
    Estimator,
    Learner,
    column_meant,
    fresh_copy,
    is_outcome,
    needs_vouching,
)
from calcobs.methods.registry import Credentials, exact_quantity, method, quantity_named


def learned(
    id: str,
    estimator: Estimator,
    *,
    quantity: str,
    inputs: Sequence[str],
    citation: str,
    kind: str | Sequence[str] = DEFAULT_KIND,
    unit: str | None = None,
    seed: int = 0,
    vouched_for: Sequence[str] = (),
    **credentials: Unpack[Credentials],
) -> None:
    """Register a model that each study trains on its own rows, and judges on rows held out.

    Args:
        id: Letters, digits and underscores; the method's label in config.yaml and data files.
        estimator: Any object with scikit-learn's `fit(X, y)` and `predict(X)`. It must be
            untrained, and only copies of it are trained. X is an array with a column for each
            input, and y is the observed value in the quantity's unit.
        quantity: A built-in quantity, or a new one with its `unit`.
        inputs: Known columns of numbers in the unit of their names, such as "d_mm", or symbols
            that a formula reads, such as "rho". None may be an outcome of the test.
        citation: The model's source in words.
        kind: The kind of member, as for `method`.
        unit: The unit of a new quantity, as for `method`.
        seed: The seed of every `random_state` that the estimator leaves at None.
        vouched_for: Those of the inputs that are a dataset's own columns, or a load beside a single
            result. By naming one, you state that it is no outcome of the test and was not worked
            out from one. The documents say so.
        **credentials: `name`, `references`, `caveat`, `order`, `by_default` and `reads`, as for
            `method`.

    Raises:
        InputError: An argument is wrong, an input is named as an outcome of the test, or one
            that calcobs does not know is not vouched for.
    """
    if not isinstance(seed, Integral) or not 0 <= seed < 2**32:
        raise InputError(f"{id}: seed should be a whole number from 0 to {2**32 - 1}, not {seed!r}")
    names = _names(id, inputs)
    vouched = _names(id, vouched_for, "vouched_for") if vouched_for else ()
    if strangers := [name for name in vouched if name not in names]:
        raise InputError(f"{id}: vouched_for names {strangers[0]}, which is not among the inputs")
    record = quantity_named(exact_quantity(quantity), unit)
    for name in names:
        if is_outcome(name, record):
            raise InputError(f"{id}: the input {name} is an outcome of the test; leave it out")
        if (column := column_meant(name)) and column.text:
            raise InputError(f"{id}: the input {name} holds words; give it as a column of numbers")
    if unsure := [name for name in names if needs_vouching(name, record) and name not in vouched]:
        raise InputError(
            f"{id}: calcobs cannot know that the input {unsure[0]} was not worked out from the "
            f"observed value; leave it out, or if it was known before the test, add "
            f"vouched_for={[*vouched, *unsure]}"
        )
    learner = Learner(id, _own_copy(id, estimator), names, int(seed), vouched)
    # A method belongs to the file that registers it.
    frame = inspect.currentframe()
    caller = frame.f_back.f_globals if frame and frame.f_back else {}
    learner.__module__ = caller.get("__name__", "__main__")
    register = method(
        id,
        quantity=quantity,
        citation=citation,
        verification="",
        kind=kind,
        unit=unit,
        **credentials,
    )
    register(learner)


def _names(id: str, inputs: Any, argument: str = "inputs") -> tuple[str, ...]:
    given: list[Any] = (
        [inputs] if isinstance(inputs, str) or not isinstance(inputs, Iterable) else [*inputs]
    )
    if not given or not all(isinstance(name, str) and name[:1] not in "_" for name in given):
        raise InputError(f"{id}: {argument} should be a list of column names, not {inputs!r}")
    if twice := [name for name in given if given.count(name) > 1]:
        raise InputError(f"{id}: the input {twice[0]} stands twice")
    return tuple(sorted(given) if isinstance(inputs, set | frozenset) else given)


def _own_copy(id: str, estimator: Any) -> Any:
    """A copy, so that what the user does with the estimator later changes no result."""
    if isinstance(estimator, type):
        raise InputError(f"{id}: give an estimator and not its class: {estimator.__name__}()")
    # The class counts too, since a stack of estimators hides `predict` until it is trained.
    holders = estimator, type(estimator)
    if not all(any(hasattr(each, name) for each in holders) for name in ("fit", "predict")):
        raise InputError(f"{id}: the estimator needs the methods fit(X, y) and predict(X)")
    own = fresh_copy(estimator)
    parts = own.get_params().values() if hasattr(own, "get_params") else ()
    if own is estimator or any(map(_is_frozen, parts)):
        raise InputError(f"{id}: a frozen estimator cannot be trained anew, and so not held out")
    return own


def _is_frozen(part: Any) -> bool:
    """Whether a step of a pipeline, or another part of an estimator, keeps its training."""
    return hasattr(part, "fit") and not isinstance(part, type) and fresh_copy(part) is part
