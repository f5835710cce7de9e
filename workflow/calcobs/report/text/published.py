"""What the comparison with a paper's printed numbers found, in sentences."""

from collections import Counter
from collections.abc import Iterator

from calcobs.published.verdicts import DEPENDS, DIFFERS, NEEDS_DATA, REPRODUCED
from calcobs.report.results import Row, StudyResults
from calcobs.report.wording import counted, listed

# For one number, and for several.
_VERDICTS = {
    REPRODUCED: ("is reproduced", "are reproduced"),
    DEPENDS: ("agrees under a fitted assumption", "agree under a fitted assumption"),
    DIFFERS: ("differs", "differ"),
    NEEDS_DATA: ("cannot be checked", "cannot be checked"),
}
_MOST_NAMED = 8


def published_findings(study: StudyResults) -> list[str]:
    """How many printed numbers agree with ours, and which rows do not. It may be empty."""
    if not (published := study.facts.get("published")):
        return []
    source = published["citation"].rstrip(".") or "the paper"
    sentences = [f"Our results are set beside those printed in {source}."]
    if figures := published["figures"]:
        sentences.append(f"Of {counted(len(figures), 'printed statistic')}, {_tally(figures)}.")
    if rows := published["rows"]:
        values = counted(len(rows), "printed value")
        sentences.append(f"Of {values} for single specimens, {_tally(rows)}.")
        sentences += _differing_columns(study)
    return sentences


def published_in_brief(study: StudyResults) -> str:
    """The findings in a few words for the terminal, or "" if the study has no `published`."""
    published = study.facts.get("published")
    if not published or not (numbers := [*published["figures"], *published["rows"]]):
        return ""
    source = published["citation"].rstrip(".") or study.title
    sentence = f"{source}: of {counted(len(numbers), 'printed number')}, {_tally(numbers)}"
    differing = (row for row in published["rows"] if row["verdict"] == DIFFERS)
    marks = list(dict.fromkeys(map(specimen_name, differing)))
    if 0 < len(marks) <= _MOST_NAMED:
        sentence += f"; see {'specimens' if len(marks) > 1 else 'specimen'} {listed(marks)}"
    causes = dict.fromkeys(column["cause"] for column in published["columns"] if column["cause"])
    return " ".join([f"{sentence}.", *causes])


def published_conditions(study: StudyResults) -> list[str]:
    """What the agreement rests on: the fit, the rounding of the inputs, and the user's own note."""
    if not (published := study.facts.get("published")):
        return []
    sentences = []
    if published["fitted"]:
        sentences.append(f"The agreement rests on a fit: {published['fitted'].rstrip('.')}.")
    if within := published["fitted_within_pct"]:
        sentences.append(f"That fit is taken to hold within {within:g} %, beyond each tolerance.")
    if steps := [f"{name} to {step:g}" for name, step in published["rounded"].items()]:
        sentences.append(f"The printed inputs are taken as rounded: {listed(steps)}.")
    return [*sentences, *filter(None, [published["note"].strip()])]


def column_name(study: StudyResults, column: Row) -> str:
    """A printed column by its method. Calculated values have their header too, for its unit."""
    name = study.method_name(column["method"])
    return name if column["of"] == "ratio" else f"{name}, {column['header']}"


def specimen_name(row: Row) -> str:
    """A printed row's mark, with its programme and level if the paper gives them."""
    more = ", ".join(filter(None, [row["programme"], row["level"] and f"level {row['level']}"]))
    mark = row["specimen"] or f"row {row['row']}"
    return f"{mark} ({more})" if more else mark


def _tally(rows: list[Row]) -> str:
    found = Counter(row["verdict"] for row in rows)
    return listed([f"{n} {words[n > 1]}" for v, words in _VERDICTS.items() if (n := found[v])])


def _differing_columns(study: StudyResults) -> Iterator[str]:
    published = study.facts["published"]
    for position, column in enumerate(published["columns"]):
        own = [row for row in published["rows"] if row["column"] == position]
        if not (marks := [specimen_name(row) for row in own if row["verdict"] == DIFFERS]):
            continue
        if len(marks) > _MOST_NAMED:
            finding = f"{len(marks)} of {len(own)} rows differ"
        elif len(marks) > 1:
            finding = f"specimens {listed(marks)} differ"
        else:
            finding = f"specimen {marks[0]} differs"
        yield f"For {column_name(study, column)}, {finding}. {column['cause']}".strip()
