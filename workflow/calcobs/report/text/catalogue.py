"""What a run's data are, and which are missing, in words."""

from collections import Counter

from calcobs.report.results import Row, StudyResults
from calcobs.report.wording import counted, listed

AWAITING = "awaiting data"
_NUMBERS = ("none", "one", "two", "three", "four", "five", "six")


def data_used(catalogue: list[Row]) -> str:
    counts = Counter(dataset["status"] for dataset in catalogue)
    kinds = {"bundled": "bundled", "remote": "remote", "own": "of your own"}
    read = [f"{counts[status]} {name}" for status, name in kinds.items() if counts[status]]
    total = sum(counts[status] for status in kinds)
    text = f"This run read {counted(total, 'dataset')} ({listed(read) or 'none has data'})."
    if absent := counts["not downloaded"]:
        text += f" `calcobs run --remote` or `make full` would add {absent} remote."
    return text


def how_to_get_data(study: StudyResults, catalogue: list[Row]) -> str:
    """For a study with no data. It advises --remote only if that would add tests of its kind."""
    advice: str = study.facts.get("how_to_add", "")
    if any(each["status"] == "not downloaded" for each in of_kinds_studied(catalogue, [study])):
        advice += " `calcobs run --remote` adds the public databases."
    return advice


def awaiting(catalogue: list[Row]) -> list[Row]:
    return [dataset for dataset in catalogue if dataset["status"] == AWAITING]


def assuming_datasets(study: StudyResults, catalogue: list[Row]) -> list[Row]:
    """Those that count in the study and have assumed columns, which their notes explain."""
    return [d for d in catalogue if d["name"] in study.datasets and d["description"].get("assumed")]


def of_kinds_studied(catalogue: list[Row], studies: list[StudyResults]) -> list[Row]:
    """The datasets of the kinds of member that the run has a study of."""
    kinds = {study.facts["kind"] for study in studies}
    return [dataset for dataset in catalogue if dataset["description"].get("kind") in kinds]


def notice_of_missing_programmes(catalogue: list[Row], studies: list[StudyResults]) -> str:
    """It is empty unless the run studies what Girdžius et al. did: the deformation of beams."""
    is_relevant = any(
        study.member.spans and {"deflection", "curvature"} & {*study.facts["quantities"]}
        for study in studies
    )
    return missing_programmes(catalogue) if is_relevant else ""


def missing_programmes(catalogue: list[Row]) -> str:
    """Of the programmes that Girdžius et al. compare, those that have no readings yet."""
    theirs = [d for d in catalogue if "Girdžius" in str(d["description"].get("published_ranges"))]
    missing = len(awaiting(theirs))
    if not missing:
        return ""
    some = "The" if missing == len(theirs) else f"{_in_words(missing).capitalize()} of the"
    verb, whose = ("awaits", "its") if missing == 1 else ("await", "their")
    return (
        f"{some} {_in_words(len(theirs))} programmes of Girdžius et al. (2011) {verb} data: "
        f"{whose} readings are not at hand, so that paper's comparison cannot be repeated yet."
    )


def _in_words(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else str(number)
