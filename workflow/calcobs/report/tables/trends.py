"""The trends of the ratio as a paper prints them: a row for each method."""

import math

from calcobs.report import wording as w
from calcobs.report.results import Group, Row
from calcobs.report.table import Cell, Table
from calcobs.report.text.trends import change_along, is_shown


def trends_table(group: Group) -> Table:
    """It has no rows if no input varies among the tests."""
    lines = {
        (row["method"], row["variable"]): row
        for row in group.rows("trends")
        if not math.isnan(row["slope"])
    }
    variables = list(dict.fromkeys(variable for _, variable in lines))
    rows: list[list[Cell]] = [
        [group.method_link(label), *(_cell(lines.get((label, name))) for name in variables)]
        for label in group.methods
        if any((label, name) in lines for name in variables)
    ]
    notes = []
    if any(map(is_shown, lines.values())):
        notes.append(
            "An asterisk marks a trend that the tests show at the 5 % level, by the jackknife over "
            "programmes and with Holm's allowance for the number of variables."
        )
    if any(row["verdict"] == "untested" for row in lines.values()):
        notes.append("A figure in parentheses could not be tested.")
    caption = (
        f"Trends of {group.study.direction.words} {group.name}: the change of the ratio along a "
        "least-squares line, from the least value of each variable to the greatest."
    )
    header = ["method", *(w.name_and_unit(name)[0] for name in variables)]
    return Table(caption, header, rows, notes=notes)


def _cell(trend: Row | None) -> str:
    if trend is None:
        return w.EMPTY
    change = w.change(change_along(trend))
    if trend["verdict"] == "untested":
        return f"({change})"
    return f"{change}*" if is_shown(trend) else change
