"""What a study shows, in words. Every figure and verdict in them comes from its statistics."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row, StudyResults, ratio_in_words, shared_direction
from calcobs.report.table import Cell, Table, link
from calcobs.report.text import answer_details as details
from calcobs.report.text.answer_rivals import HOW_SURE, Rivals, errors, how_sure, lead, some
from calcobs.report.text.paragraph import filter_in_words
from calcobs.report.wording import (
    EMPTY,
    capital,
    counted,
    error,
    fixed,
    listed,
    percent,
    programmes,
    reason_in_words,
    tidy,
)
from calcobs.statistics.conventions import (
    MIN_PROGRAMMES,
    MIN_SPECIMENS,
    NO_VERDICT,
    NO_VERDICTS,
    OUTSIDE,
    TOO_FEW_TESTS,
    WORSE,
)

NO_RANKING = "No method has a positive ratio, so none can be ranked."
_FAR_OFF = 1.0  # an error of this size is a factor of 2.7
# Where one programme has a larger share of the ratios, the jackknife is too sure of itself.
_DOMINANT = 0.25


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
    caveats = details.method_notes(group, [rivals.first.label] if rivals.has_subject else [])
    certainty = " ".join([*cautions(group), *map(tidy, caveats)])
    return Answer(" ".join(_sentences(rivals)), certainty, by_band, group)


def verdict(group: Group, band: str = ALL, *, hangs_on: bool = True) -> list[str]:
    """Two or three short sentences: the closest method, how sure that is, and what it hangs on.

    Give `hangs_on=False` beside `cautions`, which say that in full.
    """
    clauses = details.influence_in_brief(group) if hangs_on and band == ALL else []
    return [*_sentences(Rivals(group, band)), *(f"{capital(clause)}." for clause in clauses)]


def cautions(group: Group) -> list[str]:
    """What a reader must know beside the verdict. The methods' own caveats are not among them."""
    rivals = Rivals(group)
    if not rivals.all:
        return []
    sentences = [
        *details.influence(group),
        *_limits_of_the_tests(rivals),
        *_outside_their_range(rivals),
        *details.left_out_of_ranking(group),
        *_unranked_but_closer(rivals),
        *_own_rows(rivals),
        *_another_leads_on_own_rows(rivals),
    ]
    return list(map(tidy, sentences))


def short_answer(group: Group, band: str = ALL) -> str:
    """The verdict as one paragraph."""
    return " ".join(verdict(group, band))


def answers_table(studies: list[StudyResults]) -> Table:
    rows: list[list[Cell]] = []
    used: set[str] = set()
    groups = [group for study in studies for group in study.groups]
    for group in groups:
        name, rivals = link(group.label, "study", group.study.name), Rivals(group)
        if not rivals.all:
            rows.append([name, *[EMPTY] * 6, "no positive ratio"])
            continue
        best, sureness = rivals.first.row, how_sure(rivals)
        method: Cell = EMPTY
        figures = [EMPTY] * 3
        if rivals.has_subject:
            figures = [error(best["rms_log"]), fixed(best["mean"]), percent(best["cov"])]
        remarks = [sureness, *details.influence_in_brief(group)]
        if rivals.is_named:
            method = group.method_link(rivals.first.label)
        elif rivals.has_subject:
            remarks.append(f"the figures are of {rivals.first.name}")
        counts = [str(best["n_specimens"]), programmes(best)]
        rows.append([name, method, *figures, *counts, "; ".join(remarks)])
        used.add(sureness)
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
    subjects = [rivals for rivals in map(Rivals, groups) if rivals.has_subject]
    notes = (n for each in subjects for n in details.method_notes(each.group, [each.first.label]))
    meanings = {words: text for words, text in HOW_SURE.items() if words in used}
    key = "".join(f" “{words.capitalize()}”: {text}." for words, text in meanings.items())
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
            # Which of the two a study needed does not set it apart from the others.
            words = re.sub(r"a missing (fct|Ec) from", "a missing fct or Ec from", words)
            titles.setdefault(words, []).append(f"“{study.title}”")
    if not titles:
        return ""
    usual, *others = sorted(titles, key=lambda words: -len(titles[words]))
    exceptions = "".join(f"; in {listed(titles[words])}, {words}" for words in others)
    return f"Materials: {usual}{exceptions}."


def why_no_data(study: StudyResults, *, with_ids: bool = True) -> str:
    """For a study with no ratio: it has no tests, or it has and left them all out.

    The ids of the statuses and columns help whoever mends the config, but not a document's reader.
    """
    statuses = study.tables["statuses"].groupby("status")["n"].sum().sort_values(ascending=False)
    conditions = study.facts.get("filters") or []
    filters = listed(conditions if with_ids else [filter_in_words(study, x) for x in conditions])
    if statuses.empty or (list(statuses.index) == ["filtered_out"] and not filters):
        return "No data in this run."
    reasons = (
        f"{reason_in_words(str(status))} ({f'{status}, ' if with_ids else ''}{counted(n, 'row')})"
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


def _sentences(rivals: Rivals) -> list[str]:
    """The verdict, without what it hangs on."""
    if not rivals.all:
        return [NO_RANKING]
    first = rivals.first
    on_tests = f"On {_tests(rivals)}, "
    if rivals.has_subject:
        figures = f"{on_tests}{_name(rivals)} gives {_gives(rivals)}."
    else:
        figures = f"{on_tests}{_range_of_figures(rivals)}."
    if min(rival.row["rms_log"] for rival in rivals.all) > _FAR_OFF:
        sentences = [figures, "No ranked method comes near these tests; check the units."]
    elif not rivals.is_named:
        sentences = [figures, _why_none_is_named(rivals)]
    elif rivals.others():
        closest = f"{_name(rivals)} comes closest{rivals.among} ({errors([first])})"
        sentences = [f"{on_tests}{closest}: it gives {_gives(rivals)}.", lead(rivals)]
    elif rivals.all[1:] or rivals.unranked:
        sentences = [
            figures,
            "It has no rival, as every other method is outside its range or covers too few tests.",
        ]
    else:
        sentences = [figures]
    return list(map(tidy, sentences))


def _tests(rivals: Rivals) -> str:
    """The tests of the ranking. It says so if they are fewer than the main table's."""
    group, row = rivals.group, rivals.first.row
    tests = group.evidence(row)
    if row["n"] < group.widest(rivals.band)["n"]:
        return f"the {group.evidence(row, ratios=True)} that the ranked methods share"
    if row["n_compilations"] == row["n_programmes"] == 1 and row["n_specimens"] >= MIN_SPECIMENS:
        specimens = counted(row["n_specimens"], group.study.member.word)
        return f"a compilation of {specimens} whose programmes are unknown"
    return tests


def _name(rivals: Rivals) -> str:
    name, *twins = rivals.first.names
    return f"{name} (identical here to {some(twins)})" if twins else name


def _gives(rivals: Rivals) -> str:
    """The first method's mean and CoV, for a sentence "... gives ..."."""
    group, row = rivals.group, rivals.first.row
    own, quantity = group.pooled[rivals.first.label, rivals.band], group.record.name
    gives = group.study.direction.gives(fixed(row["mean"]), quantity, is_mean=row["n"] > 1)
    # The summary's interval is of the method's own rows, which may be more than the common ones.
    if own["n"] == row["n"]:
        gives += _interval(own)
    if not math.isnan(row["cov"]):
        gives += f", with a CoV of {percent(row['cov'])} %"
    if row["n_not_positive"]:  # the ranking cannot count a method's worst results
        gives += f", but only without its {counted(row['n_not_positive'], 'ratio')} of zero or less"
    return gives


def _range_of_figures(rivals: Rivals) -> str:
    """The figures of all the ranked methods together, where none of them is singled out."""
    group, rows = rivals.group, [row for rival in rivals.all for row in rival.rows]
    means = [row["mean"] for row in rows]
    methods = "ranked methods" if rivals.unranked else "methods"
    mean = "mean " if rivals.first.row["n"] > 1 else ""
    return (
        f"the {mean}{group.study.direction.words} {group.record.name} of the "
        f"{len(rows)} {methods} runs from {fixed(min(means))} to {fixed(max(means))}"
    )


def _why_none_is_named(rivals: Rivals) -> str:
    if reason := rivals.group.study.facts.get(NO_VERDICTS):
        return f"The study gives no verdicts. {capital(reason).rstrip('.')}."
    if rivals.first.verdict == TOO_FEW_TESTS and rivals.has_subject:
        return "So few tests cannot show how good a method is."
    if rivals.first.verdict == TOO_FEW_TESTS:
        needed = counted(MIN_SPECIMENS, rivals.group.study.member.word)
        return f"These tests are too few to name a closest method, which takes {needed}."
    if rivals.has_subject:
        return "Most of these tests are outside its stated range."
    return "No method is named the closest: for each, most tests are outside its stated range."


def _limits_of_the_tests(rivals: Rivals) -> Iterator[str]:
    row = rivals.first.row
    if row["n_compilations"] and rivals.is_tested:
        yield (
            "Tests of unknown programmes count as one more programme. If they belong to the known "
            "ones, the intervals may be too narrow."
        )
    elif row["n_compilations"]:
        yield "Intervals need the programme of each test, so there are none."
    elif not rivals.is_tested:
        yield (
            f"With fewer than {MIN_PROGRAMMES} programmes there is no interval, "
            "and another laboratory's results may tell otherwise."
        )
    if rivals.is_tested and rivals.others(WORSE) and row["share_largest_programme"] > _DOMINANT:
        yield (
            f"{_largest_group_gives(rivals)} {percent(row['share_largest_programme'])} % of the "
            "ratios, so the intervals may be too narrow."
        )
    if row["n"] > row["n_specimens"] == 1:
        yield "The CoV is only the variation along one curve."


def _largest_group_gives(rivals: Rivals) -> str:
    group = rivals.group
    rows = group.ok.iloc[group.ok_of[rivals.first.label]]
    largest = rows[rows["programme"] == rows["programme"].mode().iloc[0]]
    if largest["programme_unknown"].any():
        return "Tests of unknown programmes give"
    return "One programme gives"


def _outside_their_range(rivals: Rivals) -> Iterator[str]:
    if rivals.is_named and (outside := rivals.others(OUTSIDE)):
        names = some([rival.name for rival in outside])
        role = "is shown but is no rival" if len(outside) == 1 else "are shown but are no rivals"
        yield (
            f"Most of these tests are outside the stated range of {names} ({errors(outside)}), "
            f"which {role}."
        )


def _own_rows(rivals: Rivals) -> Iterator[str]:
    """The main table takes each method's own rows, so its figures can differ from the verdict's."""
    first = rivals.first
    own = rivals.group.pooled[first.label, rivals.band]
    if rivals.has_subject and own["n"] > first.row["n"]:
        yield (
            f"On all its own {own['n']} ratios, as in the table of means, {first.name} has a mean "
            f"of {fixed(own['mean'])}{_interval(own)} and a CoV of {percent(own['cov'])} %."
        )


def _unranked_but_closer(rivals: Rivals) -> Iterator[str]:
    names = [rivals.group.method_name(row["method"]) for row in rivals.unranked if row["gap"] < 0]
    if names:
        who = names[0] if len(names) == 1 else f"each of {listed(names)}"
        yield f"On the tests that it covers, {who} has a smaller error than {rivals.first.name}."


def _another_leads_on_own_rows(rivals: Rivals) -> Iterator[str]:
    """Even the few rows that a rival lacks, and so takes from the ranking, can decide it."""
    first = rivals.first
    as_wide = [rival for rival in rivals.others() if rival.row["n_own"] == first.row["n_own"]]
    if rivals.is_named and as_wide:
        best = min(as_wide, key=lambda rival: rival.row["rms_log_own"])
        of_first, of_best = first.row["rms_log_own"], best.row["rms_log_own"]
        if of_first - of_best > float(rivals.margin):
            yield (
                f"On all its own ratios the error of {first.name} is {error(of_first)}, and "
                f"{best.name} comes closer ({error(of_best)})."
            )


def _band(group: Group, band: str) -> str:
    if not group.widest(band)["n"]:
        return "no test."
    rivals = Rivals(group, band)
    if not rivals.all:
        return "no positive ratio."
    sentences = _sentences(rivals)
    if rivals.first.verdict == NO_VERDICT:  # the reason stands once, in the answer for all bands
        sentences = sentences[:1]
    text = " ".join([*sentences, *_own_rows(rivals)])
    return text[0].lower() + text[1:]
