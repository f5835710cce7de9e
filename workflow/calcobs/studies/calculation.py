"""A method's results in a study: from its formula, held out after training, or from a table."""

from typing import Protocol

import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.quantities import LOADS
from calcobs.datasets.model import KEY, given
from calcobs.methods.registry import Method
from calcobs.studies.fitting import Fit, Rows, fit
from calcobs.studies.folds import Repeats
from calcobs.studies.learning import learn
from calcobs.studies.method_list import StudyMethod, all_methods, quantities_of
from calcobs.studies.points import inputs_of, status_under
from calcobs.studies.predictions import Predicted
from calcobs.studies.sampling import LOAD_NEVER_RISES
from calcobs.studies.selection import FILTERED_OUT
from calcobs.studies.settings import Study


class Store(Protocol):
    """Results that outlast a run. It must forget them when the tests, study or method change."""

    def get(self, method: Method, key: str) -> pd.DataFrame | None: ...
    def put(self, method: Method, key: str, frame: pd.DataFrame) -> None: ...


class Calculation:
    """The results at a study's points. A variant calculates only the methods that it changes."""

    def __init__(
        self, points: pd.DataFrame, study: Study, repeats: Repeats, store: Store | None = None
    ) -> None:
        # Both by quantity. A row that a tag leaves out is still calculated, to be looked at.
        self.points = {str(q): own for q, own in points.groupby("quantity", sort=False)}
        loaded = {quantity.id for quantity in quantities_of(study) if quantity.action}
        self.inputs = {
            q: inputs_of(_to_calculate(own, q in loaded)) for q, own in self.points.items()
        }
        self._repeats, self._store = repeats, store
        self._results: dict[tuple[str, str], pd.DataFrame] = {}
        self._fits: dict[str, Fit] = {}
        self._predicted: dict[tuple[str, str], Predicted] = {}

    def at_points(self, chosen: StudyMethod, study: Study) -> pd.DataFrame:
        quantity = chosen.method.quantity
        result = self.at(self.inputs[quantity], "points", chosen, study)
        return _unless_load_is_held(result, self.points[quantity])

    def at(self, inputs: pd.DataFrame, use: str, chosen: StudyMethod, study: Study) -> pd.DataFrame:
        """The result columns for rows of the study's specimens. One `use` has the same rows."""
        method = chosen.method
        if chosen.predictions:
            return self.predicted(chosen, study).results(inputs)
        if chosen.is_held_out:
            return self.fit_of(chosen, study).held_out.results(inputs, chosen, study)
        key = f"{use} {method.quantity} {_effective_settings(chosen, study)}"
        if (method.id, key) not in self._results:
            result = self._store.get(method, key) if self._store else None
            if result is None:
                result = run_method(inputs, method, chosen.settings(study)).drop(columns="unit")
                if self._store:
                    self._store.put(method, key, result)
            self._results[method.id, key] = result.set_axis(inputs.index)
        return self._results[method.id, key]

    def predicted(self, chosen: StudyMethod, study: Study) -> Predicted:
        assert chosen.predictions
        if (place := (chosen.label, chosen.method.quantity)) not in self._predicted:
            points, quantity = self.inputs[chosen.method.quantity], chosen.quantity
            self._predicted[place] = Predicted(chosen.predictions, points, study, quantity)
        return self._predicted[place]

    def fit_of(self, chosen: StudyMethod, study: Study) -> Fit:
        """A variant is fitted anew, on its own rows and under its own assumptions."""
        # A formula has one set of values for all its quantities, and a model is of one quantity.
        alike = [other for other in all_methods(study) if other.label == chosen.label and other.fit]
        parts = [self._rows_to_fit(each, study) for each in (alike if chosen.fit else [chosen])]
        rows = [(_effective_settings(part.chosen, study), [*part.inputs.index]) for part in parts]
        key = repr([chosen.label, parts[0].chosen.method.quantity, rows])
        if key not in self._fits:
            learner, repeats = chosen.learner, self._repeats
            self._fits[key] = (
                learn(parts[0], learner, study, repeats) if learner else fit(parts, study, repeats)
            )
        return self._fits[key]

    def _rows_to_fit(self, chosen: StudyMethod, study: Study) -> Rows:
        if (quantity := chosen.method.quantity) not in self.points:
            none = pd.DataFrame(columns=[*KEY, "tags"], dtype="str")
            return Rows(chosen, none, pd.Series(dtype=float).to_numpy())
        points = self.points[quantity]
        points = points[status_under(points, study, quantity) == "ok"]
        if "load_held" in points and chosen.fit:
            plain = self.at_points(chosen._replace(fit={}), study)
            points = points[plain["status"][points.index] != LOAD_NEVER_RISES]
        return Rows(chosen, inputs_of(points), points["x_obs"].to_numpy())


def _to_calculate(points: pd.DataFrame, needs_load: bool) -> pd.DataFrame:
    """Not another study's points, nor those for which the sampling found no load."""
    unplaced = (points["status_if_kept"] != "ok") & ~given(points, *LOADS) & needs_load
    return points[(points["status"] != FILTERED_OUT) & ~unplaced]


def _effective_settings(chosen: StudyMethod, study: Study) -> dict[str, object]:
    """A built-in method with no materials of its own is the same under both profiles.

    A user's method may build on one that has such materials.
    """
    may_differ = chosen.method.native or not chosen.method.built_in
    return chosen.settings(study) | ({} if may_differ else {"profile": "common"})


def _unless_load_is_held(result: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    """Readings under a held load count only for a method that tells them apart.

    Any other would be blamed for creep or fatigue, which it does not claim to predict.
    """
    if "load_held" not in points:
        return result
    held = points.loc[result.index].query("load_held == 1")
    same = result["x_calc"][held.index].groupby([held[n] for n in KEY]).transform("nunique") < 2
    blind = same.reindex(result.index, fill_value=False) & (result["status"] == "ok")
    advice = "the load is held, and this method reads nothing that changes under it"
    return result.assign(
        status=result["status"].mask(blind, LOAD_NEVER_RISES),
        warning=result["warning"].mask(blind, advice),
    )
