"""The statistics' tables as the page shows them: the columns that a reader needs, rounded."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from calcobs.report import wording as w
from calcobs.report.results import ALL, KEY, Group, Row, StudyResults
from calcobs.report.table import Cell, Span, Table, link
from calcobs.report.tables.fits import coefficients_table, held_out_table
from calcobs.report.text.answer_details import method_notes
from calcobs.report.text.answer_rivals import verdict_key
from calcobs.statistics.tables import TABLES, StatisticsTable, dtype_of

_GROUPS_ACROSS, _MOST_GROUPS = 4, 12

# Any other column's header is its name without n_, and it shows a count or two decimals.
_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "variable": ("against", w.variable_label),
    "ratio_of": ("ratio", str),
    "n_left_out": ("rows left out", w.whole),
    "n_methods": ("methods that flag it", w.whole),
    "n_warnings": ("with a warning", w.whole),
    "samples": ("samples", w.whole),
    "rank": ("rank", w.whole),
    "rank_base": ("study's rank", w.whole),
    "rank_change": ("places lost", w.whole),
    "rms_log": ("error", w.error),
    "gap": ("gap to the closest", lambda value: w.fixed(value, 3, "+")),
    "group_by": ("by", w.variable_label),
    "group": ("group", w.group_name),
    "variant": ("variant", lambda name: name.replace("_", " ")),
    "r2": ("R²", lambda value: w.fixed(value, 3)),
    "r2_correlation": ("r²", lambda value: w.fixed(value, 3)),
    "mape_pct": ("MAPE %", lambda value: w.fixed(value, 1)),
    "share_within_20": ("% within ±20 %", w.percent),
    "mean_base": ("study's mean", w.fixed),
    "mean_change": ("change", w.change),
    "paired_change": ("paired change", w.change),
    "cov": ("CoV %", w.percent),
    "cov_base": ("study's CoV %", w.percent),
    "cov_observed": ("observed CoV %", w.percent),
    "cov_inputs": ("CoV from inputs %", w.percent),
    "share": ("share of variance %", w.percent),
    "share_unsafe": ("unsafe %", w.percent),
    "share_programme": ("programmes' share of variance %", w.percent),
    "v_delta": ("Vδ %", w.percent),
    "theta_min": ("least θ", w.fixed),
    "theta_05": ("5 % fractile of θ", w.fixed),
    "demerit_points": ("demerit points", w.whole),
    "gamma_rd": ("γRd", w.fixed),
    "alpha_r": ("αR", w.significant),
    "beta": ("β", w.significant),
    "difference": ("difference", lambda value: w.fixed(value, 3, "+")),
    "p_adjusted": ("adjusted p", w.p_value),
    "slope": ("slope", lambda value: w.significant(value, 2)),
    "x_min": ("range", w.significant),
    "fractile_05": ("5 % to 95 % fractile", w.fixed),
    "log_mean": ("mean of ln", w.fixed),
    "log_sd": ("sd of ln", w.fixed),
    "x_calc": ("calculated", w.significant),
    "x_obs": ("observed", w.significant),
    "score": ("robust deviations", lambda value: w.fixed(value, 1, "+")),
    "error_pct": ("error %", lambda value: w.fixed(value, 1, "+")),
}


def detail_tables(group: Group) -> Iterator[tuple[str, Table]]:
    for detail in TABLES.values():
        rows = group.rows(detail.name)
        if detail.name != "statuses":  # which is where a method with no result is explained
            rows = [row for row in rows if row.get("method", group.methods[0]) in group.methods]
        if not group.bands:
            rows = [row for row in rows if row.get("band", ALL) in (ALL, "")]
        if rows and detail.shown:
            title = detail.title if group.levels else detail.title.replace(" and load level", "")
            yield group.study.direction.reworded(title), _table(group, detail, rows)


def paper_tables(group: Group) -> Iterator[tuple[str, Table]]:
    """The further tables that fit a printed page, each with the stem of its label."""
    if (ranges := ranges_table(group)).rows:
        yield "ranges", ranges
    yield from accuracy_and_groups(group)
    if any(
        group.quantity in m["quantities"] for m in group.study.facts["methods"] if m.get("fitted")
    ):
        fits = {"fits": coefficients_table(group.study), "held_out": held_out_table(group.study)}
        yield from ((name, table) for name, table in fits.items() if table.rows)


def accuracy_and_groups(group: Group) -> Iterator[tuple[str, Table]]:
    """R² and its like, then the statistics of each grouping that the study asks for."""
    figures = "r2 r2_correlation mape_pct share_within_20"
    if rows := [row for row in group.rows("accuracy", band=ALL) if row["n"]]:
        caption = f"Accuracy of the {group.name}: {TABLES['accuracy'].caption}"
        shown = replace(TABLES["accuracy"], caption=caption, shown=f"method n {figures}")
        yield "accuracy", _table(group, shown, rows)
    for number, rule in enumerate(group.study.facts.get("group_by", ()), 1):
        rows = group.rows("groups", group_by=rule["column"])
        names = list(dict.fromkeys(row["group"] for row in rows))
        for part, start in enumerate(range(0, min(len(names), _MOST_GROUPS), _GROUPS_ACROSS)):
            table = _groups_table(group, rows, names[start : start + _GROUPS_ACROSS])
            if start + _GROUPS_ACROSS >= _MOST_GROUPS < len(names):
                table.notes.append(f"groups.csv has all {len(names)} groups.")
            yield f"groups_{number}" + f"_{part + 1}" * bool(part), table


def _groups_table(group: Group, rows: list[Row], names: list[str]) -> Table:
    cells = {(row["method"], row["group"]): row for row in rows}

    def figures(row: Row) -> list[str]:
        return [str(row["n"]), w.fixed(row["mean"]), w.fixed(row["sd"]), w.percent(row["cov"])]

    def span(name: str) -> Span:
        widest = max((cells[method, name] for method in group.methods), key=lambda row: row["n"])
        return Span(w.group_name(name), 4, group.evidence(widest))

    body: list[list[Cell]] = [
        [group.method_link(method), *(x for name in names for x in figures(cells[method, name]))]
        for method in group.methods
    ]
    return Table(
        "Number, mean, standard deviation and coefficient of variation of "
        f"{group.study.direction.words} {group.name}, by {w.variable_label(rows[0]['group_by'])}.",
        ["method", *["n", "mean", "sd", "CoV %"] * len(names)],
        body,
        [Span("", 1), *map(span, names)],
        method_notes(group, group.methods),
    )


def ranges_table(group: Group) -> Table:
    rows: list[list[Cell]] = [
        [
            f"observed {group.axis}"
            if row["variable"] == "x_obs"
            else w.variable_label(row["variable"]),
            str(row["n_specimens"]),
            *(w.significant(row[name]) for name in ("min", "median", "mean", "max")),
        ]
        for row in group.rows("test_ranges")
    ]
    members = group.study.member.plural
    header = ["property", members, "least", "median", "mean", "greatest"]
    return Table(f"Ranges of the {members} in the comparison of {group.name}.", header, rows)


def assumptions_table(study: StudyResults) -> Table:
    ok = study.ratios[study.ratios["status"] == "ok"].drop_duplicates([*KEY, "assumed"])
    each = ok[KEY].assign(assumed=ok["assumed"].str.split("; ")).explode("assumed")
    counts = each[each["assumed"] != ""].drop_duplicates()["assumed"].value_counts(sort=False)
    counts = counts.sort_values(ascending=False, kind="stable")
    total = f"{study.member.plural}, of {len(ok.drop_duplicates(KEY))}"
    return Table(
        "What was assumed, by a dataset or by at least one method, because the source is silent.",
        ["assumption", total],
        [[w.assumption_in_words(str(text)), str(n)] for text, n in counts.items()],
    )


def _table(group: Group, detail: StatisticsTable, rows: list[Row]) -> Table:
    columns = [_column(group, name, detail, rows) for name in detail.shown.split()]
    columns = [(header, cells) for header, cells in columns if any(cells)]
    if not any(row.get("share_unsafe", 0) >= 0 for row in rows):  # only capacities have it
        columns = [column for column in columns if column[0] != "unsafe %"]
    if not group.levels:
        columns = [column for column in columns if column[0] != "level"]
    if not group.bands:
        columns = [column for column in columns if column[0] != group.study.band_words.header]
    shown = detail.shown.split()
    direction = group.study.direction
    caption = detail.caption.replace("x_obs/x_calc", "its inverse")
    caption = caption.replace("x_calc/x_obs", direction.words)
    notes = [direction.reworded(detail.note)]
    if "verdict" in shown and "rank" in detail.columns:  # a trend has other verdicts
        notes.append(verdict_key(group, rows))
    if "n_programmes" in shown and any(row["n_compilations"] for row in rows):
        notes.append("A compilation does not name its programmes; + marks one beside known ones.")
    labels = (row[name] for name in shown if name.startswith("method") for row in rows)
    return Table(
        f"{caption}.",
        [header for header, _ in columns],
        [list(row) for row in zip(*(cells for _, cells in columns), strict=True)],
        notes=[*filter(None, notes), *method_notes(group, labels)],
    )


def _column(
    group: Group, name: str, detail: StatisticsTable, rows: list[Row]
) -> tuple[str, list[Cell]]:
    name, _, other_end = name.partition("..")
    header, shown = _header_and_format(name)
    if name == "n_specimens":
        header = group.study.member.plural
    if name in ("band", "axial_band"):
        words = group.study.band_words if name == "band" else group.study.axial_band_words
        # With no space in it, a band is one word for the page's filter.
        return words.header, [words.limits(row[name], gap="") for row in rows]
    if name == "level" and group.over_time:
        return _durations(group, rows)
    if name == "n_programmes":
        return header, [w.programmes(row) for row in rows]
    if name == "specimen":
        return header, [link(row[name], "specimen", *(row[key] for key in KEY)) for row in rows]
    if name.startswith("method"):
        labels = {row[name] for row in rows}
        links = {label: group.method_link(label) for label in labels}
        return header, [links[row[name]] for row in rows]
    if name.endswith("_low"):  # an interval has the digits of the figure before it
        names = detail.shown.split()
        before = names[names.index(f"{name}..{other_end}") - 1]
        header = "simultaneous 95 % interval" if before == "gap" else "95 % interval"
        shown = _header_and_format(before)[1]
    if other_end:
        return header, [w.interval(shown(row[name]), shown(row[other_end])) for row in rows]
    return header, [shown(row[name]) for row in rows]


def _durations(group: Group, rows: list[Row]) -> tuple[str, list[Cell]]:
    """The column of a long-term table's levels, which are only the nearest standard durations."""
    if not rows or "specimen" not in rows[0] or "duration_days" not in group.ok:
        return "nearest duration", [row["level"] for row in rows]
    days = group.ok.groupby([*KEY, "level_name"], observed=True)["duration_days"].first().to_dict()
    own = (days.get((*(row[key] for key in KEY), row["level"]), math.nan) for row in rows)
    return "days under load", [w.whole(each) for each in own]


def _header_and_format(name: str) -> tuple[str, Callable[[Any], str]]:
    plain = w.fixed if dtype_of(name) == "float64" else str
    return _COLUMNS.get(name, (name.removeprefix("n_").replace("_", " "), plain))
