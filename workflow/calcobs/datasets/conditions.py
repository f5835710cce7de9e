"""`exclude` and `tag` in dataset.yaml: which specimens meet a rule's conditions."""

import pandas as pd

from calcobs.core.column_names import column_in
from calcobs.core.columns import tag_name
from calcobs.core.errors import did_you_mean
from calcobs.datasets import flags
from calcobs.datasets.assemble import text_of, word_lists
from calcobs.datasets.description import Condition, Description
from calcobs.datasets.model import Dataset
from calcobs.tables.cells import cell_text
from calcobs.tables.raw import header_key


def apply_conditions(dataset: Dataset, description: Description) -> None:
    """Writes each rule's tags, and each exclusion's reason, beside the specimens that it names."""
    specimens = dataset.specimens
    for number, tagging in enumerate(description.tag):
        chosen = _chosen(dataset, f"tag[{number}]", tagging.where)
        tags = specimens["tags"].mask(chosen, specimens["tags"] + ";" + ";".join(tagging.tags))
        specimens["tags"] = word_lists(tags, tags=True)
    for number, rule in enumerate(description.exclude):
        chosen = _chosen(dataset, f"exclude[{number}]", rule.where)
        reasons = (specimens["excluded"] + "; " + rule.reason.strip()).str.removeprefix("; ")
        specimens["excluded"] = specimens["excluded"].mask(chosen, reasons)


def _chosen(dataset: Dataset, key: str, where: dict[str, Condition]) -> "pd.Series[bool]":
    """None, if the rule has a fault."""
    specimens = dataset.specimens
    chosen = pd.Series(True, specimens.index)
    faults: list[str] = []
    columns = {tag_name(name): name for name in specimens.columns}
    for written, condition in where.items():
        name = written if written in specimens else columns.get(tag_name(written), written)
        if name in specimens:
            chosen &= _meets(specimens[name], condition, faults)
        elif (converted := column_in(specimens, name)) is not None:
            # Rounding removes the last digits, which a change of units disturbs.
            cells = pd.Series(converted, specimens.index, name=name).round(9)
            chosen &= _meets(cells, condition, faults)
        else:
            faults.append(f"no column {name}{did_you_mean(name, specimens.columns)}")
    if not faults and not chosen.any():
        faults.append("no specimen meets it")
    for cause in faults:
        dataset.note_key(key, cause)
    return chosen & (not faults)


def _meets(
    column: "pd.Series[float]", condition: Condition, faults: list[str]
) -> "pd.Series[bool]":
    is_text = column.dtype == "str"
    met = pd.Series(True, column.index)
    if condition.one_of:
        text = text_of(column)
        present, found = list(text.unique()), []
        for value in condition.one_of:
            cells = _cells_meant(value if is_text else _number_text(value), present, column.name)
            faults += [f"no {column.name} is {value}"] * (not cells)
            found += cells
        met &= text.isin(found)
    for bound, beyond in ((condition.above, column.gt), (condition.below, column.lt)):
        if bound is not None and is_text:
            faults.append(f"{column.name} is text, so it is neither above nor below a number")
        elif bound is not None:
            met &= beyond(bound)
    return met


def _cells_meant(value: str, present: list[str], name: object) -> list[str]:
    """In a flag, every way to say the same. Elsewhere the exact text, or else any letter case."""
    is_mark = name in ("specimen", "programme")
    if not is_mark and (said := flags.meaning(value)) is not None and flags.is_flag(present):
        return [cell for cell in present if flags.meaning(cell) == said]
    if value in present:
        return [value]
    return [cell for cell in present if header_key(cell) == header_key(value)]


def _number_text(value: str) -> str:
    try:
        return cell_text(float(value))
    except ValueError:
        return value
