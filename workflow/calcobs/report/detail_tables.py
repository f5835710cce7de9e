"""The statistics' tables as the page shows them: the columns that a reader needs, rounded."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from calcobs.methods.registry import VERIFICATION
from calcobs.report import wording as w
from calcobs.report.results import ALL, KEY, Group, Row, StudyResults
from calcobs.report.table import Cell, Table, link
from calcobs.statistics.tables import TABLES, StatisticsTable, dtype_of

# Any other column's header is its name without n_, and it shows a count or two decimals.
_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "band": ("ρ, %", lambda band: band.replace("-", "–")),
    "axial_band": ("N/(Ac·fcm)", lambda band: band.replace("-", "–")),
    "variable": ("against", lambda name: w.VARIABLES[name]),
    "ratio_of": ("ratio", str),
    "n_left_out": ("rows left out", w.whole),
    "n_methods": ("methods that flag it", w.whole),
    "n_warnings": ("with a warning", w.whole),
    "samples": ("samples", w.whole),
    "rank": ("rank", w.whole),
    "rank_base": ("study's rank", w.whole),
    "rank_change": ("places lost", w.whole),
    "rms_log": ("error", lambda value: w.fixed(value, 3)),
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


def ranking_table(group: Group) -> Table:
    """All bands together, on common rows."""
    letters = {each["label"]: each.get("letters", ()) for each in group.study.facts["methods"]}
    rows = [row for row in group.rows("ranking", band=ALL) if row["n_own"]]
    rows = [row | {"verification": ", ".join(letters.get(row["method"], ()))} for row in rows]
    key = "; ".join(f"{letter}, {meaning}" for letter, meaning in VERIFICATION.items())
    shown = replace(
        TABLES["ranking"],
        shown="rank method standing rms_log mean cov n n_specimens n_programmes verification",
        note=f"{TABLES['ranking'].note} Verification of a method's formulas: {key}.",
    )
    return _table(group, shown, rows)


def detail_tables(group: Group) -> Iterator[tuple[str, Table]]:
    for detail in TABLES.values():
        rows = group.rows(detail.name)
        if detail.name != "statuses":  # which is where a method with no result is explained
            rows = [row for row in rows if row.get("method", group.methods[0]) in group.methods]
        if rows and detail.shown:
            title = detail.title if group.levels else detail.title.replace(" and load level", "")
            yield title, _table(group, detail, rows)


def assumptions_table(study: StudyResults) -> Table:
    ok = study.ratios[study.ratios["status"] == "ok"].drop_duplicates([*KEY, "assumed"])
    each = ok[KEY].assign(assumed=ok["assumed"].str.split("; ")).explode("assumed")
    counts = each[each["assumed"] != ""].drop_duplicates()["assumed"].value_counts(sort=False)
    counts = counts.sort_values(ascending=False, kind="stable")
    total = f"{study.facts['kind']}s, of {len(ok.drop_duplicates(KEY))}"
    return Table(
        "What was assumed, by a dataset or by at least one method, because the source is silent.",
        ["assumption", total],
        [[str(text), str(n)] for text, n in counts.items()],
    )


def _table(group: Group, detail: StatisticsTable, rows: list[Row]) -> Table:
    columns = [_column(group, name, detail, rows) for name in detail.shown.split()]
    columns = [(header, cells) for header, cells in columns if any(cells)]
    if not group.levels:
        columns = [column for column in columns if column[0] != "level"]
    return Table(
        detail.caption + ".",
        [header for header, _ in columns],
        [list(row) for row in zip(*(cells for _, cells in columns), strict=True)],
        notes=[detail.note] if detail.note else [],
    )


def _column(
    group: Group, name: str, detail: StatisticsTable, rows: list[Row]
) -> tuple[str, list[Cell]]:
    name, _, other_end = name.partition("..")
    header, shown = _header_and_format(name)
    if name == "n_specimens":
        header = group.study.facts["kind"] + "s"
    if name == "specimen":
        return header, [link(row[name], "specimen", *(row[key] for key in KEY)) for row in rows]
    if name.startswith("method"):
        labels = {row[name] for row in rows}
        links = {label: link(label, "method", group.study.name, label) for label in labels}
        return header, [links[row[name]] for row in rows]
    if name.endswith("_low"):  # an interval has the digits of the figure before it
        names = detail.shown.split()
        before = names[names.index(f"{name}..{other_end}") - 1]
        header, shown = "95 % interval", _header_and_format(before)[1]
    if other_end:
        ends = [(shown(row[name]), shown(row[other_end])) for row in rows]
        return header, [w.EMPTY if low == w.EMPTY else f"{low} to {high}" for low, high in ends]
    return header, [shown(row[name]) for row in rows]


def _header_and_format(name: str) -> tuple[str, Callable[[Any], str]]:
    plain = w.fixed if dtype_of(name) == "float64" else str
    return _COLUMNS.get(name, (name.removeprefix("n_").replace("_", " "), plain))
