"""study.json: what the statistics and the report need to know about a study."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from calcobs.core.quantities import Quantity
from calcobs.core.units import unit_label
from calcobs.methods.options import format_options
from calcobs.methods.registry import facts, shadows_built_in
from calcobs.studies.method_list import (
    StudyMethod,
    all_methods,
    featured_labels,
    quantities_of,
    trend_columns,
)
from calcobs.studies.points import group_column
from calcobs.studies.sampling import level_names
from calcobs.studies.settings import Filter, Study, Uncertainty, Variant

_PROFILES = {
    "common": "EN 1992-1-1:2004 for every method (common profile)",
    "native": "each method's own formulas (native profile)",
}


def describe_study(
    name: str, study: Study, points: pd.DataFrame, ratios: pd.DataFrame
) -> dict[str, Any]:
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
        "sampling": study.sampling
        if study.record.load_levels
        else study.sampling_of(quantities[0]),
        "profile": study.profile,
        "materials": _materials_text(study, ratios),
        "practical_margin": study.practical_margin,
        **({"no_verdicts": study.no_verdicts} if study.no_verdicts else {}),
        "group_by": [
            {"column": column, "edges": edges, "stored": group_column(column)}
            for column, edges in study.groupings
        ],
        "trend_columns": trend_columns(study),
        "shrinkage": study.shrinkage,
        "levels": list(dict.fromkeys(levels)),
        "band_by": study.band_by,
        "bands": study.main_bands.names,
        "axial_bands": axial.names if (axial := study.bands_of_axial_load) else [],
        "methods": _method_facts(study),
        "leave_out_tags": list(dict.fromkeys(tags)),
        "filters": [_filter_text(column, rule) for column, rule in study.filters.items()],
        "datasets": list(points["dataset"].unique()),
        "variants": [
            {"name": variant, "description": _variant_text(changes)}
            for variant, changes in study.sensitivity.items()
        ],
        "unsafe": [quantity.id for quantity in quantities if quantity.unsafe or study.safety],
        "uncertainty": study.uncertainty and _uncertainty_facts(study.uncertainty),
        "how_to_add": _how_to_add(study, quantities),
        **study.ratio.facts,
        **({"featured": featured_labels(study)} if study.featured else {}),
        **({"notes": study.notes} if study.notes else {}),
        **({"own_quantities": own} if (own := [*filter(shadows_built_in, study.quantity)]) else {}),
        **({"safety": study.safety.model_dump()} if study.safety else {}),
    }


def _method_facts(study: Study) -> list[dict[str, Any]]:
    by_label: dict[str, list[StudyMethod]] = {}
    for chosen in all_methods(study):
        by_label.setdefault(chosen.label, []).append(chosen)
    names = _distinct_names([entries[0] for entries in by_label.values()])
    return [
        {
            "label": label,
            **facts(chosen.method for chosen in entries),
            "name": name,
            "options": format_options(_unfitted(entries[0], entries[0].options)),
            "settings": {k: v for c in entries for k, v in _unfitted(c, c.settings(study)).items()},
            "quantities": [chosen.method.quantity for chosen in entries],
            "fitted": {
                k: ends for chosen in entries for k, ends in _what_is_fitted(chosen).items()
            },
            **({"learned": models} if (models := _models(entries)) else {}),
            "predictions": entries[0].choice.files,
        }
        for name, (label, entries) in zip(names, by_label.items(), strict=True)
    ]


def _what_is_fitted(chosen: StudyMethod) -> dict[str, list[float]]:
    """The options with their bounds, or a learned model's estimator, which has none."""
    return {chosen.learner.facts["estimator"]: []} if chosen.learner else chosen.fit


def _models(entries: list[StudyMethod]) -> dict[str, dict[str, Any]]:
    return {chosen.method.quantity: chosen.learner.facts for chosen in entries if chosen.learner}


def _unfitted(chosen: StudyMethod, options: Mapping[str, object]) -> dict[str, object]:
    """A fitted option has no one value: the ratios give it row by row."""
    return {name: value for name, value in options.items() if name not in chosen.fit}


def _distinct_names(methods: list[StudyMethod]) -> list[str]:
    """The user's label, or the name in words with the entry's own options."""
    names = []
    for chosen in methods:
        own = ", ".join(f"{k} = {v}" for k, v in _unfitted(chosen, chosen.choice.options).items())
        names.append(chosen.choice.label or chosen.method.name + f", {own}" * bool(own))
    names = [
        name + ", fitted" * (names.count(name) > 1 and bool(chosen.choice.fit))
        for name, chosen in zip(names, methods, strict=True)
    ]
    return [
        name + f" [{chosen.label}]" * (names.count(name) > 1)
        for name, chosen in zip(names, methods, strict=True)
    ]


def _materials_text(study: Study, ratios: pd.DataFrame) -> str:
    """Names only what some method did take from fcm. It is empty if there is nothing to say."""
    notes = " ".join(ratios.loc[ratios["status"] == "ok", "assumed"].unique())
    sources = "|".join(_PROFILES)
    filled = [x for x in ("fct", "Ec") if re.search(rf"\b{x}t? from fcm \(({sources})\)", notes)]
    parts = []
    if filled:
        parts.append(f"a missing {' or '.join(filled)} from {_PROFILES[study.profile]}")
    if study.shrinkage != "off":
        parts.append(_shrinkage_text(study.shrinkage))
    return f"as measured, with {', and with '.join(parts)}" if parts else ""


def _shrinkage_text(shrinkage: str | float) -> str:
    words = {"off": "no shrinkage", "column": "each specimen's own restrained shrinkage"}
    return words.get(str(shrinkage), f"an assumed restrained shrinkage of {shrinkage}")


def _filter_text(column: str, rule: Filter) -> str:
    words = {"is": "is", "not": "is not", "min": "is at least", "max": "is at most"}
    parts = [
        f"{words[key]} {' or '.join(map(str, value)) if isinstance(value, list) else value}"
        for key, value in rule.model_dump(exclude_none=True).items()
    ]
    return f"{column} {' and '.join(parts)}"


def _variant_text(variant: Variant) -> str:
    parts = [
        f"a missing fct or Ec from {_PROFILES[variant.profile]}" if variant.profile else "",
        "" if variant.shrinkage is None else _shrinkage_text(variant.shrinkage),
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
        f"It needs {study.record.plural} with {' or '.join(needs)}. Add your own with "
        "`calcobs add NAME FILE...`."
    )
