"""Names in a study that match nothing: a slip in one changes the figures, and shows nowhere else.

They are warnings, because one config.yaml serves runs with and without the remote datasets.
"""

from collections.abc import Iterator

import pandas as pd

from calcobs.core.column_names import names_with_a_scale, split_name
from calcobs.core.columns import LEAVE_OUT_TAGS, standard_column
from calcobs.core.errors import did_you_mean
from calcobs.core.unit_names import SCALED_UNITS
from calcobs.core.units import split_unit
from calcobs.datasets.catalogue import bundled_root, dataset_folders
from calcobs.datasets.model import blank, given
from calcobs.members.kinds import is_own
from calcobs.methods.registry import quantity_named, registered, shadows_built_in
from calcobs.studies.method_list import is_left_to_predictions
from calcobs.studies.points import group_column
from calcobs.studies.selection import cells_of, is_column, meets, with_properties
from calcobs.studies.settings import Filter, Study


def unmatched_names(
    specimens: pd.DataFrame, study: Study, points: pd.DataFrame | None = None
) -> Iterator[tuple[str, str]]:
    """Each with its key in the study. `specimens` are those of the whole run.

    `points` are the study's, in which a filter may find the columns of readings.
    """
    yield from _shadowed_quantities(study)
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
        yield from _unmatched_values(with_properties(members, study), points, study, tags)
    yield from _columns_of_unknown_scale(members, study)
    for quantity in study.quantity:
        for name in members.select_dtypes("number").dropna(axis=1, how="all").columns:
            unit = name.removeprefix(f"obs_{quantity.lower()}_")
            is_scaled = quantity_named(quantity).unit in SCALED_UNITS
            if unit in SCALED_UNITS and unit != name:
                if not is_scaled:
                    yield "quantity", f'the column {name} is not used: it needs unit="{unit}"'
            elif is_scaled and name == f"obs_{quantity.lower()}":
                yield "quantity", f"the column {name} is not used: its name states no unit"
            elif unit != name and "_" not in unit and not split_unit(name)[1]:
                yield "quantity", f"the column {name} is not used: {unit} is no known unit"


def unmatched_groups(
    points: pd.DataFrame, specimens: pd.DataFrame, study: Study
) -> Iterator[tuple[str, str]]:
    for column, _ in study.groupings:
        is_known = is_column(column, specimens.columns)
        if not is_known and not given(points, group_column(column)).any():
            yield "group_by", f"no dataset has {column}{did_you_mean(column, specimens.columns)}"


def _columns_of_unknown_scale(members: pd.DataFrame, study: Study) -> Iterator[tuple[str, str]]:
    """`rho_h` may be a fraction or a percentage, so neither it nor `rho_h_pct` gives the other."""
    uses = [(f"filters.{column}", column) for column in study.filters]
    uses += [("band_by", study.band_by), *(("group_by", name) for name, _ in study.groupings)]
    for key, column in uses:
        symbol = split_name(column)[0]
        others = [symbol] if symbol != column else names_with_a_scale(symbol, members.columns)
        for other in others:
            if other not in members or standard_column(other):
                continue
            if count := (given(members, other) & blank(cells_of(members, column))).sum():
                cause = f"{column} is blank in {count} of the tests, which have {other} instead"
                yield key, f"{cause}; a column converts only if both names state a unit"


def _shadowed_quantities(study: Study) -> Iterator[tuple[str, str]]:
    """`all` leaves out the built-in methods of a quantity that the user has made their own."""
    runs_all = any(choice.id == "all" for choice in study.methods)
    for quantity in filter(shadows_built_in, study.quantity if runs_all else ()):
        if any(method.built_in and method.quantity == quantity for method in registered()):
            cause = (
                f"{quantity} is your own quantity, since a method of yours states its unit, so the "
                "built-in methods run only where you name them; without `unit=` they all run"
            )
            yield "methods", cause
    for quantity in study.quantity if runs_all else ():
        if is_left_to_predictions(study, quantity):
            cause = (
                f"beside predictions of {quantity}, `all` leaves out the built-in methods; name "
                "one of them beside `all`, and they all run"
            )
            yield "methods", cause


def _is_no_slip(column: str, value: object) -> bool:
    """Whether the value is surely meant, though it may occur only with other datasets."""
    if column == "dataset":
        return value in dataset_folders([bundled_root()])
    return column == "has_stirrups" and isinstance(value, bool)


def _unmatched_values(
    properties: pd.DataFrame, points: pd.DataFrame | None, study: Study, tags: set[str]
) -> Iterator[tuple[str, str]]:
    for column, rule in study.filters.items():
        if (standard := standard_column(column)) and standard.choices:
            continue  # a wrong choice is refused
        tables = [properties] if points is None else [properties, points]
        found = [cells_of(table, column) for table in tables]
        found = [cells for cells in found if not blank(cells).all()] or found[:1]
        # Stacked with another dataset's words, a column is text, though its points have numbers.
        found = found[:1] if found[0].dtype != float else found
        for value in [*(rule.is_ or ()), *(rule.not_ or ())]:
            if _is_no_slip(column, value):
                continue
            wanted = Filter.model_validate({"is": value})
            if not any(meets(cells, column, wanted).any() for cells in found):
                known = tags if column == "tags" else map(str, set(found[0]))
                hint = did_you_mean(str(value), known)
                yield f"filters.{column}", f"no {study.member} has the value {value}{hint}"
