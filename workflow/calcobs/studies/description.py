"""study.json: what the statistics and the report need to know about a study."""

from typing import Any

import pandas as pd

from calcobs.core.columns import with_unit
from calcobs.core.units import unit_label
from calcobs.methods.options import format_options
from calcobs.studies.bands import band_names
from calcobs.studies.levels import SERVICE_LEVEL
from calcobs.studies.method_list import methods_of
from calcobs.studies.points import reading_column
from calcobs.studies.settings import Filter, Study, Uncertainty, Variant


def describe_study(
    name: str, study: Study, ratios: pd.DataFrame, failures: list[str], warnings: list[str]
) -> dict[str, Any]:
    methods: dict[str, dict[str, Any]] = {}
    units = {}
    for quantity in study.quantity:
        for label, method, options in methods_of(study, quantity):
            units[quantity] = method.unit
            facts = {"label": label, "id": method.id, "options": format_options(options)}
            facts |= {key: getattr(method, key) for key in ("citation", "verification", "valid")}
            entry = methods.setdefault(label, {**facts, "quantities": []})
            entry["quantities"].append(quantity)
            for key in "citation", "verification":  # one id may follow two clauses of its code
                if facts[key] not in entry[key]:
                    entry[key] += f"; for {quantity}: {facts[key]}"
    tags = [tag for quantity in study.quantity for tag in study.left_out_tags(quantity)]
    return {
        "name": name,
        "title": study.title or name,
        "kind": study.member,
        "quantities": {quantity: unit_label(unit) for quantity, unit in units.items()},
        "sampling": study.sampling,
        "profile": study.profile,
        "shrinkage": study.shrinkage,
        "levels": _level_names(study, ratios),
        "bands": band_names(study.bands),
        "axial_bands": band_names(study.axial_bands) if study.axial_bands else [],
        "methods": list(methods.values()),
        "leave_out_tags": list(dict.fromkeys(tags)),
        "filters": [_filter_text(column, rule) for column, rule in study.filters.items()],
        "datasets": list(ratios["dataset"].unique()),
        "variants": [
            {"name": variant, "description": _variant_text(changes)}
            for variant, changes in study.sensitivity.items()
        ],
        "unsafe": [q for q in study.quantity if q.endswith("capacity") or q == "yield_load"],
        "uncertainty": study.uncertainty and _uncertainty_facts(study.uncertainty),
        "failures": failures,
        "warnings": warnings,
        "how_to_add": _how_to_add(study, units),
    }


def _level_names(study: Study, ratios: pd.DataFrame) -> list[str]:
    if not any(map(reading_column, study.quantity)):
        return []
    if study.sampling == "cycles":
        return sorted(set(ratios["level_name"]) - {""}, key=lambda name: float(name.split()[1]))
    at_service = study.member == "tie" and study.sampling == "levels"
    return [str(float(level)) for level in study.levels] + [SERVICE_LEVEL] * at_service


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


def _how_to_add(study: Study, units: dict[str, str]) -> str:
    amount = {"levels": "a curve", "single": "one reading", "cycles": "a reading for each `cycle`"}
    needs = [
        f"{amount[study.sampling]} of {column} in measurements.csv"
        if (column := reading_column(quantity))
        else f"obs_{with_unit(quantity, unit)} in specimens.csv"
        for quantity, unit in units.items()
    ]
    return (
        f"It needs {study.member}s with {' or '.join(needs)}. Add your own with "
        "`calcobs add NAME FILE...`; `calcobs run --remote` adds the public databases."
    )
