"""Another program's results at a study's points: matched by specimen, and read along its curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.quantities import Quantity
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import KEY, values
from calcobs.studies.prediction_tables import Predictions
from calcobs.studies.readings import DURATION, under_sustained_load, with_both_loads
from calcobs.studies.settings import Study

NOT_PREDICTED = "not_predicted"
# A curve reaches a load that lies this little beyond its end, which may have been rounded.
_REACH = 1e-3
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
            raise InputError(Problem(cause, given.file, int(str(row)), "specimen"))
        found = found[found.map(len) == 1]
        rows = given.rows.loc[found.index].assign(_position=found.explode().astype(int))

        self._axis = DURATION if quantity.axis == "time" else quantity.action_of(study.member)
        if quantity.axis == "time":
            rows = under_sustained_load(rows, specimens.reindex(columns=["loading_age_days"]))
        elif quantity.action and len(rows):
            rows = with_both_loads(rows.assign(_warning=""), specimens, quantity)
        self._by_cycle = study.sampling_of(quantity) == "cycles"
        by = [rows["_position"], rows["cycle"].fillna(-1) * self._by_cycle]
        self._curves = {key: self._curve(own) for key, own in rows.groupby(by)}

    def _curve(self, rows: pd.DataFrame) -> tuple[Floats, Floats, str]:
        """The loads or durations, rising; the values there; and a warning."""
        along, x = values(rows, self._axis).to_numpy(float), rows["x_calc"].to_numpy()
        warning = max(values(rows, "_warning", ""))
        if len(rows) > 1 and np.isnan(along).any():
            lacks = f", and this row has no {self._axis}" if self._axis else "; give one value"
            cause = f"{rows['specimen'].iloc[0]} stands in several rows{lacks}"
            row = rows.index[np.isnan(along)][-1]
            raise InputError(Problem(cause, self._given.file, int(row), "specimen"))
        if len(rows) == 1:
            return along, x, warning
        # Rows that make one rising curve may stand in any order; otherwise it is the test's.
        order = np.lexsort((x, along))
        if self._axis == DURATION or (np.diff(x[order]) >= 0).all():
            along, x = along[order], x[order]
        if not (kept := rising(along))[: np.argmax(along)].all():
            warning = (
                warning or "the predicted load does not rise throughout: its first loading counts"
            )
        return along[kept], x[kept], warning

    def results(self, inputs: pd.DataFrame) -> pd.DataFrame:
        """As `run_method`. Nothing is extrapolated, and no origin is added."""
        position = self._keys.get_indexer(pd.MultiIndex.from_frame(inputs[KEY]))
        cycle = values(inputs, "cycle").fillna(-1).to_numpy() * self._by_cycle
        wanted, x_calc = values(inputs, self._axis).to_numpy(float), np.full(len(inputs), np.nan)
        status, warning = (np.full(len(inputs), text, object) for text in (NOT_PREDICTED, ""))
        for key, rows in inputs.groupby([position, cycle]).indices.items():
            if key not in self._curves:
                continue
            along, x, warning[rows] = self._curves[key]
            if not np.isnan(along[0]):
                x_calc[rows] = _read(along, x, wanted[rows], logarithmic=self._axis == DURATION)
                status[rows] = "outside_predicted_curve"
            elif len(rows) == 1:
                x_calc[rows] = x[0]
            else:
                warning[rows] = f"one value cannot stand for a curve; give it with {self._axis}"
        status[~np.isnan(x_calc)] = "ok"
        texts = pd.DataFrame({"status": status, "warning": warning}, inputs.index, dtype="str")
        return texts.assign(x_calc=x_calc, assumed="")


def mismatches(given: Predictions, ratios: pd.DataFrame, specimens: pd.DataFrame) -> Iterator[str]:
    """What the user is told of a table. `ratios` are its own, and `specimens` the whole run's."""
    yield from map(str, given.warnings)
    unknown = given.rows[_matches(given.rows, specimens).map(len) == 0].drop_duplicates(KEY)
    if len(unknown):
        first = unknown.iloc[0]
        column = next((n for n in KEY if first[n] not in ("", *specimens[n].unique())), "specimen")
        hint = did_you_mean(first[column], specimens[column].unique())
        cause = f"no dataset of this run has {_listed(unknown)}{hint}"
        yield str(Problem(cause, given.file, int(unknown.index[0]), column))
    for status, words in (
        (NOT_PREDICTED, "has no prediction for"),
        ("outside_predicted_curve", "does not reach every load or duration of"),
    ):
        if len(lacking := ratios[ratios["status"] == status].drop_duplicates(KEY)):
            yield f"{given.file}: {words} {_listed(lacking)} ({ratios['quantity'].iloc[0]})"
    counted = ratios["ratio"].dropna()
    if len(counted) > 1 and np.allclose(counted, 1, rtol=1e-9):
        yield f"{given.file}: every value equals the observed one; are these the measurements?"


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


def _read(along: Floats, x: Floats, wanted: Floats, *, logarithmic: bool) -> Floats:
    within = np.clip(wanted, along[0], along[-1])
    wanted = np.where(np.abs(within - wanted) <= _REACH * np.abs(wanted), within, np.nan)
    if logarithmic:  # as the measured curves are read
        along, wanted = np.log1p(along.clip(0)), np.log1p(wanted)
    return np.where(np.isnan(wanted), np.nan, np.interp(wanted, along, x))
