"""What the straight lines of the ratio against the inputs show, in words."""

from collections.abc import Iterator

from calcobs.report import wording as w
from calcobs.report.results import Group, Row
from calcobs.report.text.answer_rivals import Rivals


def is_shown(trend: Row) -> bool:
    """Whether the tests show this trend, which is a row of trends.csv."""
    return trend["verdict"] in ("rises", "falls")


def change_along(trend: Row) -> float:
    """How far the line moves from the least value of its variable to the greatest."""
    return float(trend["slope"] * (trend["x_max"] - trend["x_min"]))


def trends_of(group: Group, label: str) -> Iterator[str]:
    """A sentence on one method's trends, if the tests show any."""
    trends = [
        f"{row['verdict']} by {w.fixed(abs(change_along(row)))} with "
        + w.from_to(row["variable"], row["x_min"], row["x_max"])
        for row in filter(is_shown, group.rows("trends", method=label))
    ]
    if trends:
        yield f"Along a straight line, the ratio of {group.method_name(label)} {w.listed(trends)}."


def trends_of_featured(group: Group) -> Iterator[str]:
    """The closest method's trends in full and the others' in brief, or why none is told."""
    rivals, labels = Rivals(group), group.featured.methods
    rows = [row for row in group.rows("trends") if row["method"] in labels]
    tested = [row for row in rows if row["verdict"] != "untested"]
    if not tested:
        yield (
            "Trends of the ratio could not be tested, as too few programmes are known to differ "
            "in the inputs. That does not mean that there are none."
        )
        return
    if not any(map(is_shown, tested)):
        names = dict.fromkeys(w.name_and_unit(row["variable"])[0] for row in tested)
        whose = "the ratio" if len(labels) == 1 else "these methods' ratios"
        inputs = w.listed(list(names), "or")
        yield f"At the 5 % level, the tests show no linear trend of {whose} with {inputs}."
        return
    in_full = rivals.first.label if rivals.all and rivals.has_subject else None
    if in_full in labels:
        yield from trends_of(group, in_full)
    by_trend: dict[str, list[str]] = {}
    for row in filter(is_shown, tested):
        if row["method"] != in_full:
            trend = f"{row['verdict']} with {w.name_and_unit(row['variable'])[0]}"
            by_trend.setdefault(trend, []).append(group.method_name(row["method"]))
    for trend, methods in by_trend.items():
        yield f"For {w.listed(methods)}, the ratio {trend}."
