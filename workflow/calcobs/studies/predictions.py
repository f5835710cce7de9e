"""Another program's results at a study's points: matched by specimen, and read along its curves."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.quantities import LOADS, Quantity
from calcobs.datasets.model import KEY, values
from calcobs.studies.predicted_curves import PredictedCurve, curve_of
from calcobs.studies.prediction_tables import Predictions, how_to_set
from calcobs.studies.readings import DURATION, under_sustained_load, with_both_loads
from calcobs.studies.settings import Study

NOT_PREDICTED = "not_predicted"
_OUTSIDE, _IN_GAP, _NEGATIVE = "outside_predicted_curve", "in_predicted_gap", "negative_prediction"
_OTHER_LOAD = "predicted_at_another_load"
# A sustained load is the test's within this share, since either may have been rounded.
_SAME_LOAD = 0.02
_LISTED = 5


class Predicted:
    """A table of predictions, matched to the specimens of `inputs`, which are a study's points."""

    def __init__(
        self, given: Predictions, inputs: pd.DataFrame, study: Study, quantity: Quantity
    ) -> None:
        self._given, specimens = given, inputs.drop_duplicates(KEY, ignore_index=True)
        self._keys = pd.MultiIndex.from_frame(specimens[KEY])
        found = _matches(given.rows, specimens)
        for row, several in found[found.map(len) > 1].items():
            places = " and ".join(" / ".join(self._keys[i]) for i in several[:2])
            cause = f"this may be {places}; add a column `dataset` or `programme`"
            raise InputError(given.at(row, cause, "specimen"))
        found = found[found.map(len) == 1]
        rows = given.rows.loc[found.index].assign(_position=found.explode().astype(int))

        self._axis = DURATION if quantity.axis == "time" else study.record.action_for(quantity)
        if quantity.axis == "time":
            rows = under_sustained_load(rows, specimens.reindex(columns=["loading_age_days"]))
        if quantity.action and len(rows):
            rows = with_both_loads(rows.assign(_warning=""), specimens, quantity)
        # By the specimen's position: what to say of its rows under another sustained load.
        self._other_loads: dict[Any, str] = {}
        if quantity.axis == "time" and len(rows):
            rows = self._under_the_tests_load(rows, inputs)
        # Only such a test may have a reading at no load.
        included = values(specimens, "self_weight", "").to_numpy() == "included"
        rows["_zeroed"] = ~included[rows["_position"]]
        self._by_cycle = study.sampling_of(quantity) == "cycles"
        by = [rows["_position"], rows["cycle"].fillna(-1) * self._by_cycle]
        known = rows["x_calc"].notna().groupby(by).transform("any")
        self._curves: dict[Any, PredictedCurve] = {
            key: self._curve(own) for key, own in rows[known].groupby(by)
        }

    def _under_the_tests_load(self, rows: pd.DataFrame, inputs: pd.DataFrame) -> pd.DataFrame:
        """A result over time holds for one load. A row that states none has the test's."""
        owner = self._keys.get_indexer(pd.MultiIndex.from_frame(inputs[KEY]))
        is_other = pd.Series(False, rows.index)
        for name in LOADS:
            held = values(inputs, name).groupby(owner)
            low, high = (rows["_position"].map(end) for end in (held.min(), held.max()))
            load = rows[name]
            differs = (load < (1 - _SAME_LOAD) * low) | (load > (1 + _SAME_LOAD) * high)
            for position, own in rows[differs].groupby("_position"):
                theirs, tests = own[name].iloc[-1], high[own.index[-1]]
                cause = (
                    f"rows with {name} = {theirs:.4g} are not used: the test carried {tests:.4g}"
                )
                self._other_loads.setdefault(position, cause)
            is_other |= differs
        # Beside a curve, the origin at no load is not worth a warning.
        causes = rows["_position"].map(self._other_loads).astype("str").fillna("")
        is_loaded = (is_other & (rows[list(LOADS)] > 0).any(axis=1)).groupby(rows["_position"])
        warning = rows["_warning"].mask(is_loaded.transform("any"), causes)
        return rows.assign(_warning=warning)[~is_other]

    def _curve(self, rows: pd.DataFrame) -> PredictedCurve:
        known = rows[rows["x_calc"].notna()]
        lacking = known.index[values(known, self._axis).isna()]
        if len(known) > 1 and len(lacking):
            cause = f", and this row has no {self._axis}" if self._axis else "; give one value"
            if self._axis and len(lacking) == len(known):
                advice = how_to_set(f"columns: {{{self._axis}: HEADER}}")
                cause = f", but has no {self._axis}; name a column so, or {advice}"
            cause = f"{rows['specimen'].iloc[0]} stands in several rows{cause}"
            raise InputError(self._given.at(lacking[-1], cause, "specimen"))
        curve = curve_of(rows, self._axis, self._given.others)
        return curve._replace(warning=curve.warning or max(values(rows, "_warning", "")))

    def results(self, inputs: pd.DataFrame) -> pd.DataFrame:
        """As `run_method`. Nothing is extrapolated, and no origin is added."""
        position = self._keys.get_indexer(pd.MultiIndex.from_frame(inputs[KEY]))
        cycle = values(inputs, "cycle").fillna(-1).to_numpy() * self._by_cycle
        wanted, x_calc = values(inputs, self._axis).to_numpy(float), np.full(len(inputs), np.nan)
        status, warning = (np.full(len(inputs), text, object) for text in (NOT_PREDICTED, ""))
        for key, rows in inputs.groupby([position, cycle]).indices.items():
            if (curve := self._curves.get(key)) is None:
                if cause := self._other_loads.get(position[rows[0]]):
                    status[rows], warning[rows] = _OTHER_LOAD, cause
                continue
            warning[rows] = curve.warning
            if not np.isnan(curve.along[0]):
                x_calc[rows], in_gap = curve.read(wanted[rows], self._axis == DURATION)
                status[rows] = np.where(in_gap, _IN_GAP, _OUTSIDE)
            elif len(rows) == 1:
                x_calc[rows] = curve.x[0]
            else:
                warning[rows] = f"one value cannot stand for a curve; give it with {self._axis}"
        status[x_calc >= 0], status[x_calc < 0] = "ok", _NEGATIVE
        texts = pd.DataFrame({"status": status, "warning": warning}, inputs.index, dtype="str")
        return texts.assign(x_calc=x_calc, assumed="")

    def doubts(self) -> Iterator[str]:
        """Each warning about a curve once, with the specimens that have it."""
        warnings = pd.Series([curve.warning for curve in self._curves.values()], dtype="str")
        keys = self._keys[[position for position, _ in self._curves]].to_frame(index=False)
        for warning, own in keys[warnings != ""].groupby(warnings, sort=False):
            yield f"{_listed(own.drop_duplicates())}: {warning}"


def mismatches(
    given: Predictions, ratios: pd.DataFrame, specimens: pd.DataFrame, doubts: Iterable[str]
) -> Iterator[str]:
    """What the user is told of a table. `ratios` are its own, and `specimens` the whole run's."""
    yield from map(str, given.warnings)
    unknown = given.rows[_matches(given.rows, specimens).map(len) == 0].drop_duplicates(KEY)
    if len(unknown):
        first = unknown.iloc[0]
        column = next((n for n in KEY if first[n] not in ("", *specimens[n].unique())), "specimen")
        hint = did_you_mean(first[column], specimens[column].unique())
        cause = f"no dataset of this run has {_listed(unknown)}{hint}"
        yield str(given.at(unknown.index[0], cause, column))
    files = given.rows["_file"].unique()
    file = files[0] + f" and {len(files) - 1} more" * (len(files) > 1)
    yield from (f"{file}, {doubt}" for doubt in doubts)
    status, typical = ratios["status"], ratios.groupby(KEY)["ratio"].transform("median")
    for rows, words in (
        (status == NOT_PREDICTED, "has no prediction for {}"),
        (status == _OUTSIDE, "does not reach every load or duration of {}"),
        (status == _OTHER_LOAD, "is for another load than the test carried, for {}"),
        (status == _IN_GAP, "is not interpolated across rows without a result, for {}"),
        (status == _NEGATIVE, "has a negative result, which is not used, for {}"),
        ((typical < 0.2) | (typical > 5), "gives ratios beyond 0.2 to 5 for {}; check the units"),
    ):
        if len(lacking := ratios[rows].drop_duplicates(KEY)):
            named = f"{_listed(lacking)} ({ratios['quantity'].iloc[0]})"
            yield f"{file}: {words.format(named)}"
    counted = ratios["ratio"].dropna()
    if len(counted) > 1 and np.allclose(counted, 1, rtol=1e-9):
        yield f"{file}: every value equals the observed one; are these the measurements?"


def _listed(rows: pd.DataFrame) -> str:
    more = f" and {len(rows) - _LISTED} more" * (len(rows) > _LISTED)
    return f"the specimen{'s' * (len(rows) > 1)} {', '.join(rows['specimen'][:_LISTED])}{more}"


def _matches(rows: pd.DataFrame, specimens: pd.DataFrame) -> "pd.Series[Any]":
    """For each row, the positions of the specimens that it may mean. Exact spelling wins."""
    keys = specimens[KEY].to_numpy().tolist()
    by_mark: dict[str, list[int]] = {}
    for position, key in enumerate(keys):
        by_mark.setdefault(key[-1].casefold(), []).append(position)

    def meant(named: tuple[str, ...]) -> list[int]:
        for spelt in str, str.casefold:
            if found := [
                position
                for position in by_mark.get(named[-1].casefold(), [])
                if all(
                    spelt(a) in ("", spelt(b)) for a, b in zip(named, keys[position], strict=True)
                )
            ]:
                break
        return found

    named = list(map(tuple, rows[KEY].to_numpy().tolist()))
    found = {key: meant(key) for key in set(named)}
    return pd.Series([found[key] for key in named], rows.index, object)
