"""The ranked methods of a band as a reader counts them: those with identical results are one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row
from calcobs.report.wording import error, fixed, listed, percent
from calcobs.statistics.conventions import (
    CLOSEST,
    MIN_PROGRAMMES,
    NOT_RANKED,
    OUTSIDE,
    PRACTICAL_MARGIN,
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
