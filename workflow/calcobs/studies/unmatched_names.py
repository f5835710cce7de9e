"""Names in a study that match nothing: a slip in one changes the figures, and shows nowhere else.

They are warnings, because one config.yaml serves runs with and without the remote datasets.
"""

from collections.abc import Iterator

import pandas as pd

from calcobs.core.columns import LEAVE_OUT_TAGS, known_column, standard_column
from calcobs.core.errors import did_you_mean
from calcobs.core.units import split_unit
from calcobs.datasets.model import given
from calcobs.members.kinds import is_own
from calcobs.studies.points import group_column
from calcobs.studies.selection import meets, with_properties
from calcobs.studies.settings import Filter, Study


def unmatched_names(specimens: pd.DataFrame, study: Study) -> Iterator[tuple[str, str]]:
    """Each with its key in the study. `specimens` are those of the whole run."""
    members = specimens[specimens["kind"] == study.member].reset_index(drop=True)
    for name in study.datasets or ():
        if not (members["dataset"] == name).any():
            advice = "`calcobs datasets` shows its kind, and whether it is remote or awaits data"
            yield "datasets", f"{name} has no {study.member} in this run; {advice}"
    if members.empty:
        if is_own(study.member):
            hint = did_you_mean(study.member, set(specimens["kind"]))
            yield "kind", f"no dataset in this run has {study.record.plural}{hint}"
        return
    tags = set(specimens["tags"].str.split(";").explode()) - {""}
    for tag in sorted(study.leave_out.keys() - tags - set(LEAVE_OUT_TAGS)):
        hint = did_you_mean(tag, {*tags, *LEAVE_OUT_TAGS})
        yield "leave_out", f"no specimen has the tag {tag}{hint}"
    if study.filters:
        yield from _unmatched_values(with_properties(members, study), study, tags)
    for quantity in study.quantity:
        for name in members.select_dtypes("number").dropna(axis=1, how="all").columns:
            unit = name.removeprefix(f"obs_{quantity.lower()}_")
            if unit != name and "_" not in unit and not split_unit(name)[1]:
                yield "quantity", f"the column {name} is not used: {unit} is no known unit"


def unmatched_groups(
    points: pd.DataFrame, specimens: pd.DataFrame, study: Study
) -> Iterator[tuple[str, str]]:
    for column, _ in study.groupings:
        is_known = column in specimens or known_column(column)
        if not is_known and not given(points, group_column(column)).any():
            yield "group_by", f"no dataset has {column}{did_you_mean(column, specimens.columns)}"


def _unmatched_values(
    properties: pd.DataFrame, study: Study, tags: set[str]
) -> Iterator[tuple[str, str]]:
    for column, rule in study.filters.items():
        if (standard := standard_column(column)) and standard.choices:
            continue  # a wrong choice is refused
        for value in [*(rule.is_ or ()), *(rule.not_ or ())]:
            if not meets(properties, column, Filter.model_validate({"is": value})).any():
                known = tags if column == "tags" else map(str, set(properties.get(column, ())))
                hint = did_you_mean(str(value), known)
                yield f"filters.{column}", f"no {study.member} has the value {value}{hint}"
