"""The ranked methods of a band, with identical ones as one, and their verdicts in words."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row
from calcobs.report.wording import counted, error, fixed, listed, percent
from calcobs.statistics.conventions import (
    CLOSEST,
    FAR_BEHIND,
    MIN_COVERAGE,
    MIN_PROGRAMMES,
    MIN_SPECIMENS,
    NO_RIVAL,
    NO_VERDICT,
    NOT_RANKED,
    NOT_SEPARATED,
    NOT_TESTED,
    OUTSIDE,
    PRACTICAL_MARGIN,
    SAME,
    TOO_FEW_TESTS,
    WORSE,
)

AHEAD, NO_CLEAR_LEAD = "ahead here", "no clear lead"
FEW_PROGRAMMES, UNKNOWN_PROGRAMMES = "few programmes", "unknown programmes"
# What the column "how sure" can say of a whole group.
HOW_SURE = {
    AHEAD: "on these tests, every rival is worse",
    NO_CLEAR_LEAD: "another method may be as good",
    FEW_PROGRAMMES: f"with fewer than {MIN_PROGRAMMES} programmes, the lead cannot be tested",
    UNKNOWN_PROGRAMMES: "a compilation does not name its programmes, so the lead cannot be tested",
    TOO_FEW_TESTS: f"no method is named the closest on fewer than {MIN_SPECIMENS} specimens",
    NO_VERDICT: "the study gives figures only, and states why",
    NO_RIVAL: "no other method can be compared with it",
    OUTSIDE: "most tests lie outside the stated range of every ranked method",
}
# What is said of one method with a verdict, and of several.
_PREDICATES = {
    SAME: ("has practically the same error", "have practically the same error"),
    NOT_SEPARATED: ("is not separated from it", "are not separated from it"),
    FAR_BEHIND: ("is far behind", "are far behind"),
    WORSE: ("is worse", "are worse"),
}


class Rival(NamedTuple):
    """Rows of the ranking that hold the same results, and their methods' names."""

    rows: list[Row]
    names: list[str]

    @property
    def row(self) -> Row:
        return self.rows[0]

    @property
    def label(self) -> str:
        return str(self.row["method"])

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def verdict(self) -> str:
        return str(self.row["verdict"])

    @property
    def figures(self) -> str:
        return figures(self.row)


class Rivals:
    """The ranked methods in order of their errors; those outside their range come last."""

    def __init__(self, group: Group, band: str = ALL) -> None:
        self.group, self.band, self.margin = group, band, margin_of(group)
        ranked = [row for row in group.rows("ranking", band=band) if row["n"]]
        alike: list[list[Row]] = []
        for row in sorted(ranked, key=lambda row: (row["verdict"] == OUTSIDE, row["rank"])):
            twins = (
                rows for rows in alike if f"; {rows[0]['method']}; " in f"; {row['same_as']}; "
            )
            if rows := next(twins, None):
                rows.append(row)
            else:
                alike.append([row])
        self.all = [Rival(rows, [group.method_name(r["method"]) for r in rows]) for rows in alike]

    @property
    def first(self) -> Rival:
        """The closest method if one is named, and otherwise only the first in the order."""
        return self.all[0]

    @property
    def is_named(self) -> bool:
        """Whether the first method may be called the closest."""
        return bool(self.all) and self.first.verdict in (CLOSEST, NO_RIVAL)

    @property
    def has_subject(self) -> bool:
        """Whether a sentence may single out the first method: it is named, or it is alone."""
        return self.is_named or len(self.all) == 1

    @property
    def is_tested(self) -> bool:
        return bool(self.first.row["n_programmes"] >= MIN_PROGRAMMES)

    @property
    def unranked(self) -> list[Row]:
        """The rows of the methods that have ratios, but not on all the common rows."""
        rows = self.group.rows("ranking", band=self.band)
        return [row for row in rows if row["n_own"] and not row["n"]]

    @property
    def with_unranked(self) -> list[Rival]:
        """The ranked methods, then those that have only some of the common rows."""
        rows = [row for row in self.unranked if row["n_compared"]]
        return [*self.all, *(Rival([r], [self.group.method_name(r["method"])]) for r in rows)]

    @property
    def among(self) -> str:
        """What "closest" must add where a method that is no rival has a smaller error."""
        if any(rival.row["gap"] < 0 for rival in self.all):
            return " of the methods within their stated range"
        may_lead = any(not row["gap"] >= 0 for row in self.unranked)
        return " of the ranked methods" if may_lead else ""

    def others(self, *verdicts: str) -> list[Rival]:
        """Beside the first: those with one of the verdicts, or else all within their range."""
        if verdicts:
            return [rival for rival in self.all[1:] if rival.verdict in verdicts]
        return [rival for rival in self.all[1:] if rival.verdict != OUTSIDE]


def margin_of(group: Group) -> str:
    return f"{group.study.facts.get('practical_margin', PRACTICAL_MARGIN):g}"


def some(names: Sequence[str], most: int = 3, many: str = "other methods") -> str:
    """By name while they are few."""
    return listed(names) if len(names) <= most else f"{len(names)} {many}"


def errors(rivals: Sequence[Rival]) -> str:
    """Their range: "errors 0.259 to 0.320"."""
    values = [rival.row["rms_log_compared"] for rival in rivals]
    least, greatest = error(min(values)), error(max(values))
    return f"error {least}" if least == greatest else f"errors {least} to {greatest}"


def figures(row: Row) -> str:
    if row["n"] == 1:
        return f"ratio {fixed(row['mean'])}"
    cov = "" if math.isnan(row["cov"]) else f", CoV {percent(row['cov'])} %"
    return f"mean {fixed(row['mean'])}{cov}"


def gap_interval(row: Row) -> str:
    """The simultaneous interval of a method's gap, or "" if it has none."""
    if math.isnan(row["gap_low"]):
        return ""
    return f"{error(row['gap_low'])} to {error(row['gap_high'])}"


def how_sure(rivals: Rivals) -> str:
    """One of the keys of `HOW_SURE`."""
    first = rivals.first
    if first.verdict != CLOSEST:
        return first.verdict
    if not rivals.is_tested:
        return UNKNOWN_PROGRAMMES if first.row["n_compilations"] else FEW_PROGRAMMES
    leads = rivals.others() == rivals.others(WORSE) and not first.row["n_not_positive"]
    return AHEAD if leads else NO_CLEAR_LEAD


def lead(rivals: Rivals) -> str:
    """The sentence that says how the rivals compare with the closest method."""
    sureness, second = how_sure(rivals), rivals.others()[0]
    runner_up = f"{second.name} ({errors([second])})"
    same = rivals.others(SAME, CLOSEST)
    if same and not rivals.is_tested:
        names = some([rival.name for rival in same], many="rivals")
        return f"It has no clear lead: {names} {_PREDICATES[SAME][len(same) > 1]} ({errors(same)})."
    if sureness == UNKNOWN_PROGRAMMES:
        return f"Its lead over {runner_up} cannot be tested, as too few programmes are named."
    if sureness == FEW_PROGRAMMES:
        return (
            f"Its lead over {runner_up} cannot be tested on fewer than {MIN_PROGRAMMES} programmes."
        )
    if sureness == AHEAD:
        gap = f"by {error(second.row['gap'])} (interval {gap_interval(second.row)})"
        if len(rivals.others()) == 1:
            return f"{second.name} is worse, {gap}."
        count = len(rivals.others())
        every = "Both its rivals" if count == 2 else f"All {count} of its rivals"
        return f"{every} are worse; the nearest, {second.name}, {gap}."
    if rivals.others() == rivals.others(WORSE):
        return "It has no clear lead, as the ranking cannot count its worst ratios."
    clauses = []
    for verdict, (singular, plural) in _PREDICATES.items():
        found = rivals.others(SAME, CLOSEST) if verdict == SAME else rivals.others(verdict)
        if len(found) == 1:
            clauses.append(f"{found[0].name} {singular}")
        elif found:
            clauses.append(f"{counted(len(found), 'rival')} {plural}")
    return f"It has no clear lead: {listed(clauses)}."


def verdict_key(group: Group, rows: Iterable[Row]) -> str:
    """What the error is, and what those verdicts mean that the rows hold."""
    meanings = {
        SAME: f"its error is within {margin_of(group)} of the closest method's, whatever the means",
        NOT_SEPARATED: "the interval of its gap to the closest method includes zero",
        FAR_BEHIND: "at least twice the closest method's error, though the interval includes zero",
        WORSE: "worse than the closest method, as the interval of its gap lies above zero",
        NOT_TESTED: "too few known programmes for an interval",
        OUTSIDE: "most tests lie outside the method's stated range, so it is no rival",
        NOT_RANKED: "it has a ratio on too few of the tests, so it is no rival",
        **{verdict: HOW_SURE[verdict] for verdict in (TOO_FEW_TESTS, NO_VERDICT, NO_RIVAL)},
    }
    used = {row["verdict"] for row in rows}
    key = (f" “{word.capitalize()}”: {text}." for word, text in meanings.items() if word in used)
    return f"The error is {group.study.direction.error_words}; 0.10 is about 10 %." + "".join(key)


def how_ranked(group: Group) -> list[str]:
    """The sentences of a methods section on the ranking and its intervals."""
    rivals = Rivals(group)
    if len(rivals.all) + len(rivals.unranked) < 2 or not rivals.all:
        return []
    sentences = [
        f"A method's error is {group.study.direction.error_words}, on the points that the ranked "
        "methods share; an error of 0.10 is about 10 %."
    ]
    if rivals.first.verdict != CLOSEST:
        return sentences
    if rivals.unranked or rivals.others(OUTSIDE):
        sentences.append(
            "Only methods that were within their stated range and covered at least "
            f"{percent(MIN_COVERAGE)} % of the points counted as rivals."
        )
    sentences.append(
        "Each method was compared with the closest one, and errors less than "
        f"{rivals.margin} apart were taken as practically the same."
    )
    if rivals.is_tested:
        sentences.append(
            "The gaps have simultaneous 95 % intervals, from the jackknife over programmes with "
            "Bonferroni's allowance for every pair of rivals."
        )
    return sentences
