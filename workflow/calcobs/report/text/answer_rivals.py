"""The ranked methods of a band, with identical ones as one, and how they compare in words."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row
from calcobs.report.wording import error, fixed, listed, percent
from calcobs.statistics.conventions import (
    CLOSEST,
    FAR_BEHIND,
    MIN_PROGRAMMES,
    NOT_RANKED,
    NOT_SEPARATED,
    NOT_TESTED,
    OUTSIDE,
    PRACTICAL_MARGIN,
    SAME,
    WORSE,
)

HOW_SURE = {
    "ahead here": "on these tests, every rival's error is significantly larger",
    "no clear lead": "another method may be as good",
    "thin evidence": "too few known programmes for a test",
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
    def figures(self) -> str:
        return figures(self.row)


class Rivals:
    """In order of their errors."""

    def __init__(self, group: Group, band: str = ALL) -> None:
        self.group, self.margin = group, margin_of(group)
        ranked = [row for row in group.rows("ranking", band=band) if row["finding"] != NOT_RANKED]
        alike: list[list[Row]] = []
        for row in sorted(ranked, key=lambda row: (row["rank"], row["finding"] == OUTSIDE)):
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
        """The closest, or the one of least error if all are outside their range."""
        return next((rival for rival in self.all if rival.row["finding"] == CLOSEST), self.all[0])

    @property
    def is_named(self) -> bool:
        return bool(self.first.row["finding"] == CLOSEST)

    @property
    def is_tested(self) -> bool:
        return bool(self.first.row["n_programmes"] >= MIN_PROGRAMMES)

    @property
    def among(self) -> str:
        """What "closest" must add where some method had no part in the contest."""
        if self.first is not self.all[0]:
            return " of the methods within their stated range"
        apart = self.group.rows("ranking", band=self.first.row["band"], finding=NOT_RANKED)
        return " of the ranked methods" * any(row["n_own"] for row in apart)

    def others(self, *findings: str) -> list[Rival]:
        """Beside the first: those with one of the findings, or else all within their range."""
        others = [rival for rival in self.all if rival is not self.first]
        if findings:
            return [rival for rival in others if rival.row["finding"] in findings]
        return [rival for rival in others if rival.row["finding"] != OUTSIDE]


def margin_of(group: Group) -> str:
    return f"{group.study.facts.get('practical_margin', PRACTICAL_MARGIN):g}"


def some(names: Sequence[str], most: int = 3, many: str = "other methods") -> str:
    """By name while they are few."""
    return listed(names) if len(names) <= most else f"{len(names)} {many}"


def named(rivals: Sequence[Rival], most: int = 3, many: str = "other methods") -> str:
    return some([rival.name for rival in rivals], most, many)


def errors(rivals: Sequence[Rival]) -> str:
    """Their range: "errors 0.259 to 0.320"."""
    ends = dict.fromkeys(error(rival.row["rms_log"]) for rival in (rivals[0], rivals[-1]))
    return f"error{'s' * (len(ends) > 1)} {' to '.join(ends)}"


def figures(row: Row) -> str:
    if row["n"] == 1:
        return f"ratio {fixed(row['mean'])}"
    cov = "" if math.isnan(row["cov"]) else f", CoV {percent(row['cov'])} %"
    return f"mean {fixed(row['mean'])}{cov}"


def _have(rivals: Sequence[Rival]) -> str:
    return "has" if len(rivals) == 1 else "have"


def comparison(rivals: Rivals) -> Iterator[str]:
    first = rivals.first
    if len(rivals.all) > 1:
        meaning = rivals.group.study.direction.error_words
        yield f"The error of {first.name}, {meaning}, is {error(first.row['rms_log'])}."
    if same := rivals.others(SAME, CLOSEST):
        within = f"within {rivals.margin} of that" if float(rivals.margin) else "equal to that"
        yield f"{named(same)} {_have(same)} practically the same error, {within} ({errors(same)})."
    if unsure := rivals.others(NOT_SEPARATED):
        yield f"These tests cannot separate {first.name} from {named(unsure)} ({errors(unsure)})."
    if untested := rivals.others(NOT_TESTED):
        yield f"Further off on these tests: {named(untested)} ({errors(untested)})."
    if worse := rivals.others(WORSE):
        # The method that beats one need not be the closest: a steadier rival may do it.
        by_first = all(f"; {first.label}; " in f"; {each.row['beaten_by']}; " for each in worse)
        than = "" if by_first else " than at least one other method"
        verb = "does" if len(worse) == 1 else "do"
        yield f"{named(worse)} ({errors(worse)}) {verb} significantly worse{than}."
    if far := rivals.others(FAR_BEHIND):
        yield (
            f"{named(far)} {_have(far)} at least twice the error of "
            f"{first.name} ({errors(far)}), though the gap varies too much between programmes to "
            "be significant."
        )
    if rivals.is_named and (outside := rivals.others(OUTSIDE)):
        yield (
            f"Most of these tests are outside the stated range of {named(outside)} "
            f"({errors(outside)}), which {'is' if len(outside) == 1 else 'are'} therefore shown "
            "but never named best."
        )


def how_sure(rivals: Rivals) -> str:
    first, parts = rivals.first, []
    if not rivals.is_named:
        return "no method is named best, since most tests are outside the stated range"
    if first.names[1:]:
        parts.append(f"it is identical to {some(first.names[1:], 1, 'others')}")
    if unsure := rivals.others(NOT_SEPARATED):
        others = f"{named(unsure, 1, 'others')} ({errors(unsure)})"
        parts.append(f"these tests cannot separate it from {others}")
    if same := rivals.others(SAME, CLOSEST):
        parts.append(f"{named(same, 1, 'others')} {_have(same)} practically the same error")
    if not rivals.others():
        parts += ["no other is within its range"] * bool(rivals.all[1:])
    elif not rivals.is_tested:
        known = " known" * bool(first.row["n_compilations"])
        parts.append(f"there are too few{known} programmes for a test")
    elif not same and not unsure:
        second = rivals.others()[0]
        gap = "significantly" if second.row["finding"] == WORSE else "not significantly"
        parts.append(f"the next, {second.name} ({errors([second])}), is {gap} worse")
    return ", and ".join(parts) or "it has no rival"


def how_sure_in_brief(group: Group) -> str:
    """For a table's column; `HOW_SURE` explains it."""
    rivals = Rivals(group)
    if not rivals.is_named:
        return "outside its range"
    if not rivals.others():
        return "no rival"
    if not rivals.is_tested:
        return "thin evidence"
    leads = rivals.others() == rivals.others(WORSE) and not rivals.first.row["n_not_positive"]
    return "ahead here" if leads else "no clear lead"
