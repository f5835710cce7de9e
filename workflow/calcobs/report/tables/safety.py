"""The safety of each method as a paper prints it, with its definitions and caveats."""

import math
from collections.abc import Callable, Sequence

from calcobs.report import wording as w
from calcobs.report.results import ALL, Group, Row
from calcobs.report.table import Cell, Table
from calcobs.report.text.safety import NO_BASIS, THETA, reliability, taken_as_a_resistance
from calcobs.statistics.conventions import MIN_PROGRAMMES
from calcobs.statistics.distribution import MIN_FOR_FRACTILES
from calcobs.statistics.resistance import CHARACTERISTIC, DEMERIT_SCALES, DESIGN
from calcobs.statistics.safety import options_of

# A column's header, and how a row of safety.csv gives its cell.
Columns = dict[str, Callable[[Row], str]]

_SOURCES = {
    "collins": "The scale is commonly credited to Collins (2001), and was not checked against it.",
    "five_class": "The scale is a published adaptation of that of Collins (2001).",
}
_SPREAD: Columns = {
    "n": lambda row: str(row["n"]),
    "mean": lambda row: w.fixed(row["theta_mean"]),
    "CoV %": lambda row: w.percent(row["theta_cov"]),
    "min": lambda row: w.fixed(row["theta_min"]),
    "5 % fractile": lambda row: w.fixed(row["theta_05"]),
    "max": lambda row: w.fixed(row["theta_max"]),
    "unsafe %": lambda row: w.percent(row["share_unsafe"]),
    "demerit points": lambda row: w.whole(row["demerit_points"]),
}
_FACTORS: Columns = {
    "b": lambda row: w.fixed(row["b"]),
    "Vδ %": lambda row: w.percent(row["v_delta"]),
    "characteristic": lambda row: w.fixed(row["characteristic"]),
    "design": lambda row: w.fixed(row["design"]),
    "γM": lambda row: w.fixed(row["gamma_m"]),
    "γRd": lambda row: w.fixed(row["gamma_rd"]),
    "95 % interval": lambda row: w.span(row["gamma_rd_low"], row["gamma_rd_high"]),
}


def safety_tables(group: Group, methods: Sequence[str] | None = None) -> dict[str, Table]:
    """The tables of those methods, or of all, each under the end of its LaTeX label.

    There are none unless the quantity is a capacity or the study has `safety`.
    """
    found = {row["method"]: row for row in group.rows("safety", band=ALL) if row["n"]}
    rows = [found[label] for label in methods or group.ranked_methods if label in found]
    if not rows:
        return {}
    tables = {"safety": _spread_table(group, rows)}
    if any(not math.isnan(row["characteristic"]) for row in rows):
        tables["factors"] = _factors_table(group, rows)
    return tables


def _spread_table(group: Group, rows: list[Row]) -> Table:
    scale = options_of(group.study.facts).demerit_scale
    first, *others = DEMERIT_SCALES[scale]
    classes = [f"{first.points} below {others[0].lowest:.2f}"]
    classes += [f"{each.points} from {each.lowest:.2f}" for each in others]
    notes = [
        "Unsafe means θ below 1.",
        *taken_as_a_resistance(group),
        f"Demerit points are summed per 100 tests; by its θ a test scores {w.listed(classes)}.",
        _SOURCES[scale],
    ]
    if any(math.isnan(row["theta_05"]) for row in rows):
        notes.append(f"A fractile needs {MIN_FOR_FRACTILES} tests.")
    if any(math.isnan(row["theta_mean"]) for row in rows):
        notes.append(
            "A method with a calculated value of zero, or a negative ratio, has no figures of θ."
        )
    inverse = "" if group.study.direction.is_turned else ", the inverse of the other tables' ratio"
    caption = f"Safety: {THETA} {group.name}{inverse}, on each method's own tests."
    return _table(group, caption, _SPREAD, rows, [" ".join(notes)])


def _factors_table(group: Group, rows: list[Row]) -> Table:
    v_rt = options_of(group.study.facts).v_rt
    inputs = f"a CoV of {100 * v_rt:g} % from the inputs" if v_rt else "no scatter of the inputs"
    notes = [
        "The characteristic and design values are multiples of the value calculated at mean "
        f"inputs, with {inputs}, and γM is their quotient. The mean correction b leans on the "
        "strongest specimens, and both values take the tests as independent, though those of one "
        "programme are not. γRd is 1 over the design value of a lognormal θ, with no allowance for "
        "few tests."
    ]
    if any(not math.isnan(row["gamma_rd_low"]) for row in rows):
        notes.append("Its interval is the jackknife over programmes, and is a little too narrow.")
    if any(math.isnan(row["design"]) for row in rows):
        notes.append(
            f"The characteristic value needs {CHARACTERISTIC.fewest_tests} tests, and the design "
            f"value {DESIGN.fewest_tests}."
        )
    if any(math.isnan(row["gamma_rd_low"]) for row in rows):
        notes.append(f"An interval of γRd needs {MIN_PROGRAMMES} known programmes.")
    caption = (
        f"Factors on the calculated {group.name}: characteristic and design values after EN 1990, "
        f"Annex D, and the model factor γRd for {reliability(group)}."
    )
    return _table(group, caption, _FACTORS, rows, [" ".join(notes), NO_BASIS])


def _table(
    group: Group, caption: str, columns: Columns, rows: list[Row], notes: list[str]
) -> Table:
    """Without the columns that no method has a figure in."""
    filled = {
        header: cell for header, cell in columns.items() if any(cell(r) != w.EMPTY for r in rows)
    }
    body: list[list[Cell]] = [
        [group.method_link(row["method"]), *(cell(row) for cell in filled.values())] for row in rows
    ]
    return Table(caption, ["method", *filled], body, notes=notes)
