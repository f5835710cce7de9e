"""The works that a study's document can cite: one for each method and each dataset."""

from calcobs.datasets.description import NO_CITATION
from calcobs.report.latex import ascii_name
from calcobs.report.marks import cite
from calcobs.report.results import StudyResults

_METHOD, _DATASET = "method", "dataset"


def new_key(name: str, taken: set[str]) -> str:
    """A BibTeX key for that name, which is then added to those that are taken."""
    key = ascii_name(name) or "dataset"
    while key.lower() in taken:
        key += "_"
    taken.add(key.lower())
    return key


def works_of(study: StudyResults) -> dict[str, str]:
    """The text of each work, by its key."""
    return dict(_works(study).values())


def cite_method(study: StudyResults, label: str) -> str:
    """The mark of the method's source. It is empty if the method names none."""
    return _mark(study, _METHOD, study.method(label).get("id", label))


def cite_dataset(study: StudyResults, name: str) -> str:
    """The mark of the dataset's source. It is empty if the dataset names none."""
    return _mark(study, _DATASET, name)


def _mark(study: StudyResults, kind: str, name: str) -> str:
    work = _works(study).get((kind, name))
    return cite(work[0]) if work else ""


def _works(study: StudyResults) -> dict[tuple[str, str], tuple[str, str]]:
    """The key and the text of each method's and each dataset's work."""
    texts = {}
    for method in map(study.method, study.methods_used):
        is_given = method.get("predictions") or study.facts.get("from_a_table")
        if method.get("citation") and not is_given:
            texts[_METHOD, method["id"]] = method["citation"]
    for name, about in study.sources.items():
        if about.get("citation", NO_CITATION) != NO_CITATION:
            doi = f", doi:{about['doi']}" if about.get("doi") else ""
            texts[_DATASET, name] = about["citation"].removesuffix(".") + doi
    taken: set[str] = set()
    return {
        (kind, name): (new_key(name, taken), text.removesuffix(".") + ".")
        for (kind, name), text in texts.items()
    }
