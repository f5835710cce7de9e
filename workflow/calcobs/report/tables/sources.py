"""Where a study's datasets and methods come from, and how far they were checked."""

from calcobs.report.results import StudyResults
from calcobs.report.table import Cell, Table
from calcobs.report.text.citations import cite_dataset, cite_method
from calcobs.report.text.sources import is_model_transcribed, provenance_of
from calcobs.report.wording import EMPTY, verification_in_words

_CHECKED = {True: "yes", False: "no", None: EMPTY}


def datasets_table(study: StudyResults) -> Table:
    rows: list[list[Cell]] = []
    for name, about in study.sources.items():
        provenance = provenance_of(about)
        rows.append(
            [
                f"{study.dataset_name(name)} {cite_dataset(study, name)}".strip(),
                str(study.specimens_by_dataset[name]),
                provenance.get("read_from") or EMPTY,
                (provenance.get("grade") or EMPTY).replace("_", " "),
                "yes" if is_model_transcribed(about) else EMPTY,
                _CHECKED[provenance.get("checked_against_original")],
            ]
        )
    header = [
        "dataset",
        study.member.plural,
        "read from",
        "values",
        "transcribed by a model",
        "checked",
    ]
    caption = (
        "The datasets, the copy from which each was read, and whether it was checked against the "
        "original publication."
    )
    notes = ["A dash means that the dataset does not say so."]
    return Table(caption, header, rows, notes=notes if any(EMPTY in row for row in rows) else [])


def methods_table(study: StudyResults) -> Table:
    """It has no rows if no method says how it was verified."""
    letters = {label: study.method(label).get("letters", ()) for label in study.methods_used}
    rows: list[list[Cell]] = [
        [
            f"{study.plain_name(label)} {cite_method(study, label)}".strip(),
            verification_in_words(own) or "not stated",
        ]
        for label, own in letters.items()
    ]
    caption = "The methods, and how the formulas in calcobs were checked."
    return Table(caption, ["method", "formulas"], rows if any(letters.values()) else [])
