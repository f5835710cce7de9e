"""study.json: what the statistics and the report need to know about a study."""

from typing import Any

import pandas as pd

from calcobs.core.quantities import Quantity
from calcobs.core.units import unit_label
from calcobs.methods.options import format_options
from calcobs.methods.registry import facts
from calcobs.studies.bands import band_names
from calcobs.studies.method_list import StudyMethod, methods_of, quantities_of
from calcobs.studies.sampling import level_names
from calcobs.studies.settings import Filter, Study, Uncertainty, Variant


def describe_study(name: str, study: Study, points: pd.DataFrame) -> dict[str, Any]:
    quantities = quantities_of(study)
    tags = [tag for quantity in study.quantity for tag in study.left_out_tags(quantity)]
    levels = [level for quantity in quantities for level in level_names(study, quantity)]
    cycles = [level for level in points["level_name"].unique() if level.startswith("cycle")]
    levels += sorted(cycles, key=lambda name: float(name.split()[1]))
    return {
        "name": name,
        "title": study.title or name,
        "kind": study.member,
        "quantities": {quantity.id: unit_label(quantity.unit) for quantity in quantities},
        "sampling": study.sampling,
        "profile": study.profile,
        "shrinkage": study.shrinkage,
        "levels": list(dict.fromkeys(levels)),
        "bands": band_names(study.bands),
        "axial_bands": band_names(study.axial_bands) if study.axial_bands else [],
        "methods": _method_facts(study),
        "leave_out_tags": list(dict.fromkeys(tags)),
        "filters": [_filter_text(column, rule) for column, rule in study.filters.items()],
        "datasets": list(points["dataset"].unique()),
        "variants": [
            {"name": variant, "description": _variant_text(changes)}
            for variant, changes in study.sensitivity.items()
        ],
        "unsafe": [quantity.id for quantity in quantities if quantity.unsafe],
        "uncertainty": study.uncertainty and _uncertainty_facts(study.uncertainty),
        "how_to_add": _how_to_add(study, quantities),
    }


def _method_facts(study: Study) -> list[dict[str, Any]]:
    by_label: dict[str, list[StudyMethod]] = {}
    for quantity in study.quantity:
        for chosen in methods_of(study, quantity):
            by_label.setdefault(chosen.label, []).append(chosen)
    return [
        {
            "label": label,
            **facts(chosen.method for chosen in entries),
            "options": format_options(entries[0].options),
            "settings": {k: v for chosen in entries for k, v in chosen.settings(study).items()},
            "quantities": [chosen.method.quantity for chosen in entries],
        }
        for label, entries in by_label.items()
    ]


def _filter_text(column: str, rule: Filter) -> str:
    words = {"is": "is", "not": "is not", "min": "is at least", "max": "is at most"}
    parts = [
        f"{words[key]} {' or '.join(map(str, value)) if isinstance(value, list) else value}"
        for key, value in rule.model_dump(exclude_none=True).items()
    ]
    return f"{column} {' and '.join(parts)}"


def _variant_text(variant: Variant) -> str:
    shrinkage = {"off": "no shrinkage", "column": "each specimen's own restrained shrinkage"}.get(
        str(variant.shrinkage), f"an assumed restrained shrinkage of {variant.shrinkage}"
    )
    parts = [
        f"the {variant.profile} material profile" if variant.profile else "",
        "" if variant.shrinkage is None else shrinkage,
        format_options(variant.options),
        f"with the tests tagged {', '.join(variant.keep_tags)}" if variant.keep_tags else "",
    ]
    return "; ".join(filter(None, parts)) or "no change"


def _uncertainty_facts(uncertainty: Uncertainty) -> dict[str, Any]:
    inputs = [
        f"{column}: CoV {scatter.cov:g}"
        + ("" if scatter.cov_if_filled is None else f", {scatter.cov_if_filled:g} where filled in")
        for column, scatter in uncertainty.inputs.items()
    ]
    return {"samples": uncertainty.samples, "seed": uncertainty.seed, "inputs": inputs}


def _how_to_add(study: Study, quantities: list[Quantity]) -> str:
    amount = {"levels": "a curve", "single": "one reading", "cycles": "a reading for each `cycle`"}
    needs = [
        f"{amount.get(study.sampling_of(each), 'readings')} of {each.reading} in measurements.csv"
        if each.reading
        else f"{each.result_column} in specimens.csv"
        for each in quantities
    ]
    return (
        f"It needs {study.member}s with {' or '.join(needs)}. Add your own with "
        "`calcobs add NAME FILE...`; `calcobs run --remote` adds the public databases."
    )
