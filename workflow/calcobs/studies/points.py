"""A study's points. A point is one specimen under one action, with one observed value.

Its row also holds all that a method may read, and the study's profile and options, so
`calcobs.calculate` takes it as it is.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.columns import standard_column
from calcobs.core.errors import InputError, Problem
from calcobs.core.names import was_released
from calcobs.core.quantities import LOADS, Quantity
from calcobs.datasets.assemble import unstacked
from calcobs.datasets.model import KEY, LATER_DATASET, blank, given
from calcobs.methods.options import format_options
from calcobs.methods.registry import shadows_built_in
from calcobs.studies.method_list import is_later_built_in, methods_of
from calcobs.studies.readings import one_result, readings_of
from calcobs.studies.sampling import Sampled, sample
from calcobs.studies.selection import (
    FILTERED_OUT,
    LEFT_OUT,
    cells_of,
    numbers_in,
    reasons_to_leave_out,
    tag_reasons,
    with_properties,
)
from calcobs.studies.settings import Study

# What the study says of a point. `status_if_kept` is its status were no filter or tag against it.
FACTS = (
    *("quantity", "level", "level_name", "level_exact", "load_held"),
    *("x_obs", "status", "status_if_kept", "profile", "options"),
)
# A user's column of such a name is stored as own_<name>. The last two are those of `calculate`.
_RENAMED = {name: f"own_{name}" for name in (*FACTS, "warning", "method", "x_calc")}
_ALWAYS = [*KEY, *LOADS, "kind", "tags", "assumed", "excluded"]


class Placed(NamedTuple):
    """One quantity's points, and the measured curves that they were read from."""

    points: pd.DataFrame
    # As `readings_of` gives them: `_position` is that in `specimens`.
    curves: pd.DataFrame
    specimens: pd.DataFrame


def place_points(
    specimens: pd.DataFrame, readings: pd.DataFrame, study: Study, quantity: Quantity
) -> Placed:
    """Takes the datasets that the study names, or else all that measured the quantity."""
    specimens = _candidates(specimens, readings, study, quantity)
    if quantity.reading and len(specimens):
        found = readings_of(specimens, readings, quantity)
        rows, measured, curves = sample(specimens, found, study, quantity)
        own = specimens.drop(columns=list(LOADS), errors="ignore")
    else:
        (rows, measured, curves), own = _results(specimens, quantity), specimens
    if study.datasets is None:
        taken = specimens["dataset"].isin(specimens["dataset"][measured]).to_numpy()
        rows = rows[taken[rows["_position"]]].reset_index(drop=True)

    own = own[[name for name, cells in own.items() if name in _ALWAYS or not blank(cells).all()]]
    inputs = with_specimens(rows, own).rename(columns=_RENAMED)
    left_out = reasons_to_leave_out(specimens, rows, study, quantity.id)
    facts = rows.reindex(columns=["_level", "_level_name", "_x_obs", "_warning"])
    facts = facts.join(rows.filter(["_level_exact", "_load_held"])).rename(
        columns=lambda name: name[1:]
    )
    if_kept = rows["_status"].replace("", "ok")
    facts = facts.assign(status=np.where(left_out == "", if_kept, left_out), status_if_kept=if_kept)
    texts = dict.fromkeys(("level_name", "warning", "status", "status_if_kept"), "str")
    facts = facts.astype(texts).fillna(dict.fromkeys(texts, ""))
    facts["warning"] = joined(inputs["excluded"], facts["warning"])
    facts = facts.assign(profile=study.profile, options=_shared_options(study, quantity))
    points = [inputs[KEY].assign(quantity=quantity.id), facts, inputs.drop(columns=KEY)]
    shown = curves["_position"].isin(rows["_position"][left_out != FILTERED_OUT])
    return Placed(pd.concat(points, axis=1), curves[shown], own)


def _shared_options(study: Study, quantity: Quantity) -> str:
    """The shrinkage, and those of the study's `options` that all of its formulas take as given."""
    first, *others = [
        chosen.shown_options(study)
        for chosen in methods_of(study, quantity.id)
        if not chosen.predictions
    ] or [{}]
    names = {name.lower() for name in ("shrinkage", *study.options)}
    shared = {n: v for n, v in first.items() if all(own.get(n) == v for own in others)}
    return format_options({n: v for n, v in shared.items() if n.lower() in names})


def inputs_of(points: pd.DataFrame) -> pd.DataFrame:
    """The points as a method takes them: the user's columns under their own names."""
    inputs = points.drop(columns=[*FACTS, "warning"], errors="ignore")
    return inputs.rename(columns={stored: name for name, stored in _RENAMED.items()})


def status_under(points: pd.DataFrame, study: Study, quantity: str) -> "pd.Series[str]":
    """The points' statuses in a variant, which may keep tags that the study leaves out."""
    by_tag = tag_reasons(points, study, quantity)
    anew = points["status_if_kept"].mask(by_tag != "", by_tag)
    return points["status"].mask(points["status"].str.startswith(LEFT_OUT), anew)


def with_groups(points: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Adds the values of each `group_by` as filters see them, under `group_column`."""
    if not study.group_by:
        return points
    known = with_properties(inputs_of(points), study)
    groups = {}
    for column, edges in study.groupings:
        cells = (
            points[column] if column in points and column not in known else cells_of(known, column)
        )
        found = numbers_in(cells, column) if edges else cells
        if found is None:
            cause = f"{column} holds text, so it has no bands; name it without edges"
            raise InputError(Problem(cause, key="group_by"))
        groups[group_column(column)] = found
    return points.assign(**groups)


def group_column(column: str) -> str:
    return f"grouped_by_{column}"


def joined(first: "pd.Series[str]", second: "pd.Series[str]") -> "pd.Series[str]":
    """Two columns of remarks as one."""
    if (first == "").all():
        return second
    # A million rows have only a few remarks between them.
    (left, ones), (right, others) = pd.factorize(first), pd.factorize(second)
    codes, pairs = pd.factorize(left * len(others) + right)
    ones, others = ones[pairs // len(others)], others[pairs % len(others)]
    texts = ["; ".join(filter(None, pair)) for pair in zip(ones, others, strict=True)]
    return pd.Series(pd.array(texts, "str").take(codes), first.index)


def _candidates(
    specimens: pd.DataFrame, readings: pd.DataFrame, study: Study, quantity: Quantity
) -> pd.DataFrame:
    members, datasets = specimens[specimens["kind"] == study.member], study.datasets
    if datasets is None:
        # The results of a later bundled dataset are of the built-in quantity, not of the user's.
        is_released = was_released("quantity", quantity.id) and not shadows_built_in(quantity.id)
        if LATER_DATASET in members and not (is_released or is_later_built_in(study, quantity.id)):
            members = members[members[LATER_DATASET] != 1]
        datasets = [*members["dataset"][~np.isnan(one_result(members, quantity))].unique()]
        datasets += [*readings["dataset"][given(readings, quantity.reading)].unique()]
    return members[members["dataset"].isin(datasets)].reset_index(drop=True)


def _results(specimens: pd.DataFrame, quantity: Quantity) -> Sampled:
    x_obs = one_result(specimens, quantity)
    status = np.select([np.isnan(x_obs), x_obs <= 0], ["not_measured", "observed_not_positive"], "")
    rows = pd.DataFrame({"_position": specimens.index, "_x_obs": x_obs, "_status": status})
    return Sampled(rows, ~np.isnan(x_obs), rows.iloc[:0])


def with_specimens(readings: pd.DataFrame, specimens: pd.DataFrame) -> pd.DataFrame:
    """Each reading with its specimen's columns under its own. A column of blanks is dropped."""
    specimens = specimens.iloc[readings["_position"]].set_axis(readings.index)
    columns = {str(name): cells for name, cells in specimens.items()}
    for name in readings.columns[~readings.columns.str.startswith("_")]:
        cells, below = readings[name], columns.get(name, readings[name])
        if "str" in (cells.dtype, below.dtype):
            cells, below = (each.astype("str").fillna("") for each in (cells, below))
        columns[name] = cells.mask(blank(cells), below)
    columns = {name: pd.Series(np.nan, specimens.index) for name in LOADS} | columns
    kept = [n for n in columns if n in _ALWAYS or not (n[0] == "_" or blank(columns[n]).all())]
    own = [name for name in kept if name not in _ALWAYS and not standard_column(name)]
    return pd.DataFrame({n: unstacked(columns[n]) if n in own else columns[n] for n in kept})
