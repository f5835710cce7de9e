"""Where a study's data come from, and how far they were checked, as their datasets state it."""

from collections.abc import Iterator

from calcobs.report.results import Row, StudyResults
from calcobs.report.text.citations import cite_dataset
from calcobs.report.wording import counted, listed

MOST_NAMED = 3  # more datasets than these are listed in a table
_FROM_PLOTS = ("digitised", "read_by_eye")


def provenance_of(about: Row) -> Row:
    """The `provenance` of a dataset's description, which is optional."""
    return about.get("provenance") or {}


def is_model_transcribed(about: Row) -> bool:
    return "model-transcribed" in (provenance_of(about).get("transcription") or "").lower()


def is_unchecked(about: Row) -> bool:
    """Only if the dataset says so. One that is silent, as a user's own tests are, is not."""
    return provenance_of(about).get("checked_against_original") is False


def _is_from_plots(about: Row) -> bool:
    return provenance_of(about).get("grade") in _FROM_PLOTS


def provenance(study: StudyResults, listed_in: str = "") -> Iterator[str]:
    """`listed_in` is the name of the table of datasets. Without one, the text names them."""
    if study.facts.get("from_a_table"):
        name = f" {study.facts['table_file']}" if study.facts.get("table_file") else ""
        yield f"The observed and the calculated values were taken as they stand in the table{name}."
    if not study.sources:
        return
    if listed_in:
        datasets = counted(len(study.sources), "dataset")
        yield f"The data come from {datasets}; {listed_in} says where each was read."
    else:
        datasets = "the datasets" if len(study.sources) > 1 else "the dataset"
        named = listed([_named(study, name) for name in study.sources])
        yield f"The data come from {datasets} {named}."
    statements = {
        _is_from_plots: "readings were taken from plots",
        is_model_transcribed: "the data are wholly or partly model-transcribed (copied by a "
        "language model)",
        is_unchecked: "the values were not checked against the original publication",
    }
    by_datasets: dict[tuple[str, ...], list[str]] = {}
    for holds, statement in statements.items():
        if names := tuple(name for name, about in study.sources.items() if holds(about)):
            by_datasets.setdefault(names, []).append(statement)
    for names, clauses in by_datasets.items():
        joined = ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
        yield f"In {_which(study, names)}, {joined}."
    yield from dict.fromkeys(
        filter(None, (about.get("caveat") for about in study.sources.values()))
    )


def _named(study: StudyResults, name: str) -> str:
    about = study.sources[name]
    words = f"“{about['title']}” {cite_dataset(study, name)}".strip()
    read_from = provenance_of(about).get("read_from")
    return f"{words} (read from {read_from})" if read_from else words


def _which(study: StudyResults, names: tuple[str, ...]) -> str:
    """Some of the study's datasets, in words."""
    if len(names) == len(study.sources):
        return "each dataset" if names[1:] else "that dataset"
    counts = study.specimens_by_dataset
    share = f"{sum(counts[name] for name in names)} of the {sum(counts.values())}"
    which = f"{len(names)} of the datasets"
    if len(names) <= MOST_NAMED:
        which = listed([f"“{study.dataset_name(name)}”" for name in names])
    return f"{which} ({share} {study.member.plural})"
