"""An estimator with `fit` and `predict` as a method: its inputs, and its training on arrays."""

import copy
import random
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NoReturn, Protocol

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.core.column_names import conversion, split_name
from calcobs.core.columns import COLUMNS, KNOWN_COLUMNS, Column, known_in_any_unit
from calcobs.core.errors import InputError
from calcobs.core.quantities import MEASURED, Quantity
from calcobs.core.units import UNITS, split_unit
from calcobs.methods.cases import Cases
from calcobs.methods.inputs import DERIVED

# The quantities whose result is a load, and so is the load that stands beside it in a table.
_LOAD_UNITS = ("kN", "kNm")
LOAD_SYMBOLS = {"P_kN": "P", "M_kNm": "M", "N_kN": "N"}


class Estimator(Protocol):
    def fit(self, X: Any, y: Any, /) -> Any: ...
    def predict(self, X: Any, /) -> Any: ...


@dataclass(eq=False)
class Learner:
    """The function of a learned method. It has no results until a study trains it."""

    id: str
    estimator: Estimator
    inputs: tuple[str, ...]
    seed: int
    # The inputs for which the user states that they were not worked out from the result.
    vouched_for: tuple[str, ...] = ()

    def __call__(self, c: Cases) -> NoReturn:
        raise InputError(self.refusal)

    @property
    def refusal(self) -> str:
        return (
            f"{self.id} is a learned model, and here are no tests to train it on; it gives "
            "results only as a method of a study, in `calcobs run` or calcobs.compare"
        )

    @property
    def facts(self) -> dict[str, Any]:
        """What a reader is told of the model."""
        name = type(self.estimator).__name__
        return {
            "estimator": name,
            "inputs": list(self.inputs),
            "seed": self.seed,
            "vouched_for": list(self.vouched_for),
        }

    def features(self, c: Cases) -> Floats:
        """A column for each input. A row that lacks one is declined, and has a NaN."""
        return np.column_stack([read_input(c, name) for name in self.inputs])

    def predicts_untrained(self, features: Floats) -> bool:
        """Whether a new copy gives values before its `fit`, as one trained earlier does."""
        try:
            return bool(np.isfinite(self.predictions(fresh_copy(self.estimator), features)).any())
        except Exception:  # an untrained estimator may fail in any way
            return False

    def trained(self, features: Floats, observed: Floats) -> Estimator:
        """A new, seeded copy of the estimator, fitted to these rows."""
        model: Estimator = fresh_copy(self.estimator)
        if hasattr(model, "get_params") and hasattr(model, "set_params"):
            unseeded = [
                name
                for name, value in model.get_params().items()
                if name.rpartition("__")[2] == "random_state" and value is None
            ]
            model.set_params(**dict.fromkeys(unseeded, self.seed))
        with _seeded(self.seed):
            model.fit(features.copy(), observed.copy())
        return model

    def predictions(self, model: Estimator, features: Floats) -> Floats:
        """The model's value for each row that has all its inputs, and NaN for the others."""
        values, complete = np.full(len(features), np.nan), np.isfinite(features).all(axis=1)
        if count := complete.sum():
            with _seeded(self.seed):
                found = np.asarray(model.predict(features[complete]), float)
            if found.size != count:
                raise ValueError(f"predict gave {found.size} values for {count} rows")
            values[complete] = found.ravel()
        return values


def fresh_copy(estimator: Any) -> Any:
    """scikit-learn's estimators copy themselves without what they have learned."""
    clone = getattr(estimator, "__sklearn_clone__", None)
    return clone() if clone else copy.deepcopy(estimator)


def read_input(c: Cases, name: str) -> Floats:
    """As a formula reads it, with a standard column's blanks filled in whichever unit."""
    known = known_in_any_unit(name)
    if name == "rho_pct":
        values = 100 * c.get_ratio()
    elif known and known.name in COLUMNS and known.unit and split_unit(name)[1]:
        values = getattr(c, known.symbol) / UNITS[split_unit(name)[1]].factor
    else:
        values = getattr(c, name)
    if not isinstance(values, np.ndarray) or values.dtype == object:
        raise InputError(f"the input {name} is not a column of numbers")
    c.decline(~np.isfinite(values), f"missing_{name}")
    return np.asarray(values, float)


def column_meant(name: str) -> Column | None:
    """The known column that an input reads, by its symbol or in any unit."""
    by_symbol = (it for it in KNOWN_COLUMNS.values() if split_name(it.name)[0] == name)
    return known_in_any_unit(name) or next(by_symbol, None)


def is_outcome(name: str, quantity: Quantity) -> bool:
    """Whether the name shows that a column is an outcome of the test, and no input to it."""
    if re.search(r"(?i)(^|_)obs(_|$)", name):
        return True
    column = column_meant("M" if name == "M_max" else name)
    if column is None:
        return name == quantity.id or bool(conversion(name, f"{quantity.id}_{quantity.unit}"))
    outcomes = {*MEASURED}
    if quantity.unit in _LOAD_UNITS and not quantity.action:
        outcomes |= {"P_kN", "M_kNm"}
    if quantity.id == "axial_capacity":
        outcomes.add("N_kN")
    return column.name in outcomes or column.topic == "result"


def needs_vouching(name: str, quantity: Quantity) -> bool:
    """Whether calcobs cannot know that this input, which is no outcome by name, came first.

    A user's own column may hold anything, and a load beside a single result may be that at failure.
    """
    if column := column_meant("M" if name == "M_max" else name):
        return column.name in LOAD_SYMBOLS and not quantity.action
    return name not in DERIVED


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Seed the global generators, on which an estimator may draw, and restore them afterwards."""
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    try:
        yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002
