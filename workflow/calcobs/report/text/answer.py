"""What a study shows, in words. Every figure and verdict in them comes from its statistics."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row, StudyResults, ratio_in_words, shared_direction
from calcobs.report.table import Cell, Table, link
from calcobs.report.text import answer_details as details
from calcobs.report.text.answer_rivals import (
    HOW_SURE,
    Rivals,
    comparison,
    errors,
    how_sure,
    how_sure_in_brief,
    some,
)
from calcobs.report.wording import (
    EMPTY,
    counted,
    error,
    fixed,
    listed,
    percent,
    programmes,
    reason_in_words,
    tidy,
)
from calcobs.statistics.conventions import MIN_PROGRAMMES, WORSE

NO_RANKING = "No method has a positive ratio, so none can be ranked."
_FAR_OFF = 1.0  # an error of this size is a factor of 2.7


class Answer(NamedTuple):
    verdict: str
    certainty: str
    by_band: list[tuple[str, str]]
    group: Group

    @property
    def further(self) -> list[str]:
        """Further findings. They need the trends, which a notebook's short display can spare."""
        rivals = Rivals(self.group)
        if not rivals.all:
            return list(details.fits(self.group))
        return list(map(tidy, details.further(rivals)))


def answer(group: Group) -> Answer:
    by_band = [(group.band_name(band), _band(group, band)) for band in group.bands]
    rivals = Rivals(group)
    if not rivals.all:
        return Answer(NO_RANKING, "", by_band, group)
    certainty = [
        *_evidence(rivals),
        *details.left_out_of_ranking(group),
        *comparison(rivals),
        *_own_rows(rivals),
        *details.influence(group),
        *details.method_notes(group, [rivals.first.label]),
    ]
    return Answer(_verdict(rivals), " ".join(map(tidy, certainty)), by_band, group)


def short_answer(group: Group, band: str = ALL) -> str:
    """One sentence."""
    rivals = Rivals(group, band)
    if not rivals.all:
        return NO_RANKING
    first, tests = rivals.first, group.evidence(rivals.first.row)
    gives = f"gives {first.figures}"
    if rivals.is_named and rivals.others():
        gives = f"comes closest{rivals.among} ({errors([first])}, {first.figures})"
    return tidy(f"On {tests}, {first.name} {gives}{_but(first.row)}; {how_sure(rivals)}.")


def answers_table(studies: list[StudyResults]) -> Table:
    rows: list[list[Cell]] = []
    groups = [group for study in studies for group in study.groups]
    for group in groups:
        name, rivals = link(group.label, "study", group.study.name), Rivals(group)
        if not rivals.all:
            rows.append([name, *[EMPTY] * 6, "no positive ratio"])
            continue
        best, sure = rivals.first.row, how_sure_in_brief(group)
        method: Cell = group.method_link(rivals.first.label)
        if not rivals.is_named:
            method, sure = EMPTY, f"the figures are of {rivals.first.name}, {sure}"
        figures = [error(best["rms_log"]), fixed(best["mean"]), percent(best["cov"])]
        counts = [str(best["n_specimens"]), programmes(best)]
        remarks = "; ".join([sure, *details.influence_in_brief(group)])
        rows.append([name, method, *figures, *counts, remarks])
    header = [
        "study",
        "closest method",
        "error",
        "mean",
        "CoV %",
        "tests",
        "programmes",
        "how sure",
    ]
    firsts = ((group, rivals.first.label) for group in groups if (rivals := Rivals(group)).all)
    notes = (note for group, label in firsts for note in details.method_notes(group, [label]))
    key = "".join(f" “{words.capitalize()}”: {text}." for words, text in HOW_SURE.items())
    ratio = f"The ratio is {ratio_in_words(studies)}"
    meaning = f"{ratio}, and the error is the root mean square of its logarithm."
    if direction := shared_direction(studies):
        meaning = f"The error is {direction.error_words}."
    notes_once = [meaning + key, *dict.fromkeys(notes), materials_of(studies)]
    return Table("", header, rows, notes=list(filter(None, notes_once)))


def materials_of(studies: list[StudyResults]) -> str:
    """The commonest materials, then the studies that have others."""
    titles: dict[str, list[str]] = {}
    for study in studies:
        if study.groups and (words := study.facts.get("materials")):
            titles.setdefault(words, []).append(f"“{study.title}”")
    if not titles:
        return ""
    usual, *others = sorted(titles, key=lambda words: -len(titles[words]))
    exceptions = "".join(f"; in {listed(titles[words])}, {words}" for words in others)
    return f"Materials: {usual}{exceptions}."


def why_no_data(study: StudyResults) -> str:
    """For a study with no ratio: it has no tests, or it has and left them all out."""
    statuses = study.tables["statuses"].groupby("status")["n"].sum().sort_values(ascending=False)
    filters = listed(study.facts.get("filters") or [])
    if statuses.empty or (list(statuses.index) == ["filtered_out"] and not filters):
        return "No data in this run."
    reasons = (
        f"{reason_in_words(str(status))} ({status}, {counted(n, 'row')})"
        for status, n in statuses.items()
    )
    asked = f" The filters are: {filters}." if filters and "filtered_out" in statuses else ""
    return f"No usable data in this run. Every row is left out: {'; '.join(reasons)}.{asked}"


def no_data(studies: list[StudyResults]) -> str:
    """One sentence for all the studies that have no ratio."""
    titles = [study.title for study in studies if not study.groups]
    return f"No data for {counted(len(titles), 'study')}: {'; '.join(titles)}." if titles else ""


def quantities_without_data(study: StudyResults) -> str:
    found = {group.quantity for group in study.groups}
    absent = [study.quantity(name).name for name in study.facts["quantities"] if name not in found]
    return f"This run has no usable measurement of {listed(absent, 'or')}." if absent else ""


def _interval(row: Row) -> str:
    ends = f"{fixed(row['ci_low'])} to {fixed(row['ci_high'])}"
    return "" if math.isnan(row["ci_low"]) else f" (95 % interval {ends})"


def _but(row: Row) -> str:
    """The ranking cannot count a method's worst results if they have no logarithm."""
    count = row["n_not_positive"]
    return f", but only without its {counted(count, 'ratio')} of zero or less" * bool(count)


def _verdict(rivals: Rivals) -> str:
    group, first = rivals.group, rivals.first
    best, own = first.row, group.pooled[first.label, ALL]
    quantity = group.record.name
    gives = group.study.direction.gives(fixed(best["mean"]), quantity, is_mean=best["n"] > 1)
    # The summary's interval is of the method's own rows, which may be more than the common ones.
    if own["n"] == best["n"]:
        gives += _interval(own)
    if not math.isnan(best["cov"]):
        gives += f", with a CoV of {percent(best['cov'])} %"
    gives += _but(best)
    name = first.name + f" (identical here to {some(first.names[1:])})" * (len(first.names) > 1)

    if not rivals.is_named:
        if len(rivals.all) == 1:
            return f"{name} gives {gives}, but most of these tests are outside its stated range."
        return (
            "No method is named best: for each, most of these tests are outside its stated range. "
            f"The least error is that of {name}, which gives {gives}."
        )
    closest = f"{name} comes closest{rivals.among}: it gives {gives}."
    if rivals.all[0].row["rms_log"] > _FAR_OFF:
        return f"{name} gives {gives}. No ranked method comes near these tests; check the units."
    if not rivals.others():
        return f"{name} gives {gives}."
    if not rivals.is_tested:
        return f"On thin evidence, {closest}"
    if rivals.others() == rivals.others(WORSE):
        return f"On these tests, {closest}"
    return f"No method has a clear lead. {closest}"


def _evidence(rivals: Rivals) -> Iterator[str]:
    group, best = rivals.group, rivals.first.row
    common = best["n"] < group.widest(ALL)["n"]
    shared = ", which all the ranked methods share" if common else ""
    yield f"That rests on {group.evidence(best, ratios=True)}{shared}."
    if not rivals.is_tested and best["n_compilations"]:
        yield (
            "Too few programmes are known, so there is no interval and no difference can be tested."
        )
    elif best["n_compilations"]:
        yield (
            "Tests of unknown programmes count as one more programme. If they belong to the known "
            "ones, the intervals and tests may be too sure."
        )
    elif not rivals.is_tested:
        yield (
            f"With fewer than {MIN_PROGRAMMES} programmes nothing can be tested, "
            "and another laboratory's results may tell otherwise."
        )
    if best["n"] > best["n_specimens"] == 1:
        yield "The CoV is only the variation along one curve."


def _own_rows(rivals: Rivals) -> Iterator[str]:
    first = rivals.first
    if (own := rivals.group.pooled[first.label, ALL])["n"] > first.row["n"]:
        mean = fixed(own["mean"]) + _interval(own)
        yield f"On all its own {own['n']} ratios, {first.name} has a mean of {mean}."


def _band(group: Group, band: str) -> str:
    if group.widest(band)["n"]:
        sentence = short_answer(group, band)
        return sentence[0].lower() + sentence[1:]
    return "no test."
