"""config.yaml: one schema, which refuses unknown keys, and the checks that need the methods."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from calcobs.core.columns import MEASURED_LABEL, standard_column
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.yaml_files import validation_problems
from calcobs.datasets.description import ColumnRule, Source
from calcobs.methods.options import Profile, exact_name
from calcobs.methods.registry import known_quantities, methods_of_quantities, registered
from calcobs.studies.bands import RHO
from calcobs.studies.method_list import (
    check_choice,
    featured_labels,
    methods_of,
    predictions_of,
    shared_option_faults,
)
from calcobs.studies.paper_keys import PAPER_KEYS
from calcobs.studies.settings import (
    INHERITED,
    Edges,
    Levels,
    Margin,
    Settings,
    Study,
    TagRule,
)

FORMAT = 1
FILE = "config.yaml"

_FIRST_LOADING = [
    *("curvature", "deflection", "yield_deflection", "cracking_load"),
    *("mean_strain", "crack_width", "crack_count"),
]
_STRENGTH = ["moment_capacity", "axial_capacity", "yield_load", "yield_deflection"]
DEFAULT_TAG_RULE: TagRule = {
    **{tag: ["all"] for tag in ("duplicate", "shared_curve", "mortar", "doubted_by_compilers")},
    "repeated_load": _FIRST_LOADING,
    **dict.fromkeys(("shear_failure", "bond_failure", "above_bar_strength"), _STRENGTH),
    **{tag: ["yield_deflection"] for tag in ("machine_travel", "span_assumed")},
}

_KEYS_BESIDE_A_TABLE = {
    *("title", "table", "published", "quantity", "kind", "ratio", "band_by", "bands", "group_by"),
    *("trends", "safety", "practical_margin", "featured", "no_verdicts", "notes"),
}

# A study's name is a folder in results/, on every platform.
_STUDY_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
_TAKEN = re.compile(r"datasets|papers|logs|con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


class Config(Settings):
    format: Literal[1] = 1
    remote: bool = False
    papers: bool = True
    profile: Profile = "common"
    levels: Levels = Study.model_fields["levels"].default
    bands: Edges = Study.model_fields["bands"].default
    practical_margin: Margin = Study.model_fields["practical_margin"].default
    leave_out: TagRule = DEFAULT_TAG_RULE
    studies: Annotated[dict[str, Study], Field(min_length=1)]

    def study(self, name: str) -> Study:
        """The study with what it inherits from the top of the file."""
        own = self.studies[name]
        inherited = {key: getattr(self, key) for key in set(INHERITED) - own.model_fields_set}
        inherited["bands_inherited"] = "bands" in inherited and own.band_by != RHO
        return own.model_copy(update={**inherited, "leave_out": self.leave_out | own.leave_out})


def read_config(content: object, datasets: Collection[str]) -> Config:
    """Raises InputError with every fault. The methods must be loaded."""
    if isinstance(content, dict) and isinstance(n := content.get("format"), int) and n > FORMAT:
        cause = f"format {n} needs a newer calcobs; this one reads format {FORMAT}"
        raise InputError(Problem(cause, FILE, key="format"))
    try:
        config = Config.model_validate(content)
    except ValidationError as error:
        raise InputError(_schema_problems(error)) from None

    tables = list(_faults_of_predictions(config))
    if tables:
        raise InputError(tables)
    own_quantities = {q for s in config.studies.values() if s.prediction_files for q in s.quantity}
    quantities = known_quantities() | own_quantities
    faults = list(_tag_rule_faults(config.leave_out, quantities))
    for name, study in config.studies.items():
        alike = sum(other.lower() == name.lower() for other in config.studies)
        if not _STUDY_NAME.fullmatch(name):
            faults.append((f"studies.{name}", "a name is made of letters, digits, _ and -"))
        elif _TAKEN.fullmatch(name) or alike > 1:
            faults.append((f"studies.{name}", "this name is taken; choose another"))
        if study.datasets:
            study.datasets[:] = [exact_name(dataset, datasets) for dataset in study.datasets]
        own = [*_tag_rule_faults(study.leave_out, quantities)]
        if study.table:
            own += _table_faults(study)
        else:
            own += _load_level_faults(study)
            own += _study_faults(config.study(name), datasets)
        if (
            study.published
            and study.published.rows
            and not (study.published.rows.file or study.table)
        ):
            own.append(("published.rows.file", "is required in a study with no `table`"))
        faults += [(f"studies.{name}.{key}", cause) for key, cause in own]
    if faults:
        raise InputError(Problem(cause, FILE, key=key) for key, cause in dict.fromkeys(faults))
    return config


def _schema_problems(error: ValidationError) -> list[Problem]:
    """A misspelt key gets its hint from the keys of `table` and `published` only under those."""
    models: list[type[BaseModel]] = [*Settings.__subclasses__(), Source, ColumnRule]
    keys = {field.alias or name for m in models for name, field in m.model_fields.items()}
    general, of_a_paper = (validation_problems(error, FILE, each) for each in (keys, PAPER_KEYS))
    return [
        own if re.match(r"studies\.[^.]+\.(table|published)\.", own.key or "") else other
        for other, own in zip(general, of_a_paper, strict=True)
    ]


@contextmanager
def keys_of_study(name: str) -> Iterator[None]:
    """Give the faults that name only a key of that study their place in config.yaml."""
    try:
        yield
    except InputError as error:
        raise InputError(placed_in_study(problem, name) for problem in error.problems) from None


def placed_in_study(problem: Problem, name: str) -> Problem:
    if problem.file:
        return problem
    return replace(problem, file=FILE, key=f"studies.{name}.{problem.key}")


def _table_faults(study: Study) -> Iterator[tuple[str, str]]:
    """`study` is as it was written. A key that would have no effect is a fault."""
    for key in sorted(study.model_fields_set - _KEYS_BESIDE_A_TABLE):
        yield key, "does not apply to a study on a `table`, whose values are taken as they are"
    if len(study.quantity) > 1:
        yield "quantity", "a `table` has one quantity, or else a column called quantity"


def _faults_of_predictions(config: Config) -> Iterator[Problem]:
    """They come first, since a table says which quantities its entry gives."""
    for study in config.studies.values():
        for choice in (choice for choice in study.methods if choice.predictions):
            try:
                predictions_of(choice, study)
            except InputError as error:
                yield from error.problems


def _tag_rule_faults(rule: TagRule, known: set[str]) -> Iterator[tuple[str, str]]:
    for tag, quantities in rule.items():
        for name in sorted(set(quantities) - known - {"all"}):
            hint = did_you_mean(name, {"all", *known})
            yield f"leave_out.{tag}", f"unknown quantity {name}{hint}"


def _no_method_for(study: Study, quantity: str) -> str:
    cause = f"none of them gives {quantity} for a {study.member}"
    served = sorted({kind for m in registered() if m.quantity == quantity for kind in m.kinds})
    if study.member in served or not served:
        return cause
    if study.member.removesuffix("s") in served:
        return f"the kind is {study.member.removesuffix('s')}, not {study.member}; correct `kind`"
    return (
        f"{cause}, only for a {' or '.join(served)}; check the study's `kind`, or register a "
        f'method with kind="{study.member}"'
    )


def _load_level_faults(study: Study) -> Iterator[tuple[str, str]]:
    """`study` is as it was written: levels that it only inherits are no fault."""
    if study.record.load_levels is None and "levels" in study.model_fields_set:
        advice = "each reading is compared at its own load"
        yield "levels", f"{study.record.plural} have no load levels; {advice}"


def _study_faults(study: Study, datasets: Collection[str]) -> Iterator[tuple[str, str]]:
    known = known_quantities()
    if unknown := [q for q in study.quantity if q not in known and not methods_of(study, q)]:
        for name in unknown:
            yield "quantity", f"no method gives {name}{did_you_mean(name, known)}"
        return
    if study.band_by == RHO and study.bands[0] <= 0:
        yield "bands", "the edges of a reinforcement ratio must be above 0"
    if len(dict(study.groupings)) < len(study.groupings):
        yield "group_by", "names a column twice"
    if len(set(study.quantity)) < len(study.quantity):
        yield "quantity", "names a quantity twice"
    faults = [("options", cause) for cause in shared_option_faults(study)]
    for position, choice in enumerate(study.methods):
        try:
            check_choice(study, choice)
        except InputError as error:
            faults.append((f"methods[{position}]", str(error)))
    for name, variant in study.sensitivity.items():
        causes = shared_option_faults(study.under(variant)) if variant.options else ()
        faults += [(f"sensitivity.{name}.options", cause) for cause in causes]
    yield from faults
    for quantity in study.quantity:
        if not faults and not methods_of(study, quantity):
            yield "methods", _no_method_for(study, quantity)
        if any(chosen.label == MEASURED_LABEL for chosen in methods_of(study, quantity)):
            yield "methods", f"the label {MEASURED_LABEL} is that of the tests' own curves"

    able = {m.id for m in methods_of_quantities(study.quantity)} if study.without_methods else set()
    for id in study.without_methods:
        if id not in able:
            yield "without_methods", f"{id} is no method of this study{did_you_mean(id, able)}"
    if study.featured and not faults:
        try:
            featured_labels(study)
        except InputError as error:
            yield "featured", str(error)

    for name in study.datasets or ():
        if name not in datasets:
            yield "datasets", f"unknown dataset {name}{did_you_mean(name, datasets)}"
    keepers = {"keep_tags": study.keep_tags}
    keepers |= {
        f"sensitivity.{name}.keep_tags": v.keep_tags for name, v in study.sensitivity.items()
    }
    for key, tags in keepers.items():
        for tag in sorted(set(tags) - study.leave_out.keys()):
            yield key, f"`leave_out` has no tag {tag}{did_you_mean(tag, study.leave_out)}"
    for name in study.uncertainty.inputs if study.uncertainty else ():
        column = standard_column(name)
        if column is None or column.text or name.startswith("obs_") or name == "rho_pct":
            hint = did_you_mean(name, ("fcm_MPa", "fct_MPa", "Ec_MPa", "d_mm", "As_mm2", "fy_MPa"))
            yield f"uncertainty.inputs.{name}", f"not a standard column of numeric input{hint}"
