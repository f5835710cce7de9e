"""The ranked methods of a band, with identical ones as one, and how they compare in words."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row
from calcobs.report.wording import ERROR, error, fixed, listed, percent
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


def comparison(rivals: Rivals) -> Iterator[str]:
    first = rivals.first
    if len(rivals.all) > 1:
        yield f"The error of {first.name}, {ERROR}, is {error(first.row['rms_log'])}."
    if same := rivals.others(SAME, CLOSEST):
        verb = "is" if len(same) == 1 else "are"
        within = f"within {rivals.margin} of that" if float(rivals.margin) else "equal to that"
        yield f"{named(same)} {verb} practically the same, {within} ({errors(same)})."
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
            f"{named(far)} {'has' if len(far) == 1 else 'have'} at least twice the error of "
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
    if same := rivals.others(SAME, CLOSEST):
        verb = "is" if len(same) == 1 else "are"
        parts.append(f"{named(same, 1, 'others')} {verb} practically the same")
    if unsure := rivals.others(NOT_SEPARATED):
        others = f"{named(unsure, 1, 'more' if same else 'others')} ({errors(unsure)})"
        own = error(first.row["rms_log"])
        which = first.name if same else "it"
        parts.append(f"these tests cannot separate {which} (error {own}) from {others}")
    if not rivals.others():
        parts += ["no other is within its range"] * bool(rivals.all[1:])
    elif not rivals.is_tested:
        known = " known" * bool(first.row["n_compilations"])
        parts.append(f"there are too few{known} programmes for a test")
    elif not same and not unsure:
        second = rivals.others()[0]
        scores = " against ".join(error(each.row["rms_log"]) for each in (first, second))
        ahead = (
            "significantly ahead"
            if second.row["finding"] == WORSE
            else "ahead, though not significantly,"
        )
        parts.append(f"it is {ahead} of {second.name} (error {scores})")
    return ", and ".join(parts) or "it has no rival"


def how_sure_in_brief(group: Group) -> str:
    """For a narrow column."""
    rivals = Rivals(group)
    if not rivals.is_named:
        return "outside its range"
    if not rivals.others():
        return "all identical" if rivals.first.names[1:] and not rivals.all[1:] else "no rival"
    if not rivals.is_tested:
        return "untested"
    return "clearly best" if rivals.others() == rivals.others(WORSE) else "not clearly best"
