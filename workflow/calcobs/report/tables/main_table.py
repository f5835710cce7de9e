"""A study's tables for a paper: each method's ratio in each band."""

from collections import defaultdict

import pandas as pd

from calcobs.core.direction import RATIO_OF
from calcobs.report.results import ALL, Group, Row, StudyResults
from calcobs.report.table import Cell, Span, Table
from calcobs.report.tables.detail_tables import paper_tables
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.tables.safety import safety_tables
from calcobs.report.text.answer_details import method_notes, without_a_band
from calcobs.report.wording import EMPTY, fixed, listed, percent, span

_CELL = ["quantity", "bars", "method", "band"]


def main_numbers(study: StudyResults) -> pd.DataFrame:
    """table.csv: the pooled figures beside their ranges over the levels."""
    summary = study.tables["summary"]
    pooled = summary.loc[summary["level"] == ALL, [*_CELL, "mean", "sd", "cov"]]
    ranges = study.tables["ranges"].drop(columns=RATIO_OF, errors="ignore")
    table = ranges.drop(columns="note").merge(pooled, on=_CELL, how="left")
    return study.direction.marked(table.assign(note=ranges["note"].to_numpy()))


def main_tables(group: Group) -> list[Table]:
    return list(named_main_tables(group).values())


def named_main_tables(group: Group, *, empty_bands: bool = True) -> dict[str, Table]:
    """Pooled by band, then as ranges over the levels and by axial load, where those apply.

    Each stands under the end of its LaTeX label.
    """
    pooled = group.rows("summary", level=ALL)
    tables = {"pooled" if group.has_curves else "": _table(group, pooled, empty_bands)}
    if group.has_curves:
        tables[""] = _table(group, group.rows("ranges"), empty_bands)
    by_load = group.rows("summary_axial", level=ALL)
    if any(row["n"] for row in by_load if row["axial_band"] != ALL):
        tables["axial"] = _table(group, by_load, empty_bands)
    elif group.quantity == "axial_capacity" and group.study.facts.get("axial_bands"):
        tables[""].notes.append(
            "The axial load is the result of these tests, so they are not grouped by it."
        )
    return tables


def small_table(groups: list[Group]) -> Table:
    """For a few tests, which are not worth dividing into bands."""
    cells = [(group, group.pooled[label, ALL]) for group in groups for label in group.methods]
    is_single = all(row["n"] == 1 for _, row in cells)
    rows: list[list[Cell]] = [
        [
            *([group.name] if groups[1:] else []),
            group.method_link(row["method"]),
            *([fixed(row["mean"])] if is_single else [str(row["n"]), *_pooled(row)]),
        ]
        for group, row in cells
    ]
    header = ["quantity", "method"] if groups[1:] else ["method"]
    ratio = groups[0].study.direction.words + ("" if groups[1:] else f" {groups[0].name}")
    if is_single:
        return Table(f"The ratio {ratio}.", [*header, "ratio"], rows)
    caption = f"Number, mean, standard deviation and coefficient of variation of the ratio {ratio}."
    return Table(caption, [*header, "n", "mean", "sd", "CoV %"], rows)


def printed_tables(group: Group) -> list[tuple[str, Table]]:
    """All that a paper would print, each with the end of its label."""
    further = [*safety_tables(group).items(), *paper_tables(group)]
    others = [(name, group.explained(table)) for name, table in further]
    ranking = group.explained(ranking_table(group, verification=True))
    return [("ranking", ranking), *named_main_tables(group, empty_bands=False).items(), *others]


def _table(group: Group, figures: list[Row], empty_bands: bool) -> Table:
    """From the rows of a table of statistics, which is by `band` or by `axial_band`."""
    axial = "axial_band" in figures[0]
    words = group.study.axial_band_words if axial else group.study.band_words
    cells = {
        (row["method"], words.name(row["axial_band" if axial else "band"])): row for row in figures
    }
    bands = list(dict.fromkeys(band for _, band in cells)) if axial or group.bands else [ALL]
    widest = {
        band: max((cells[method, band] for method in group.methods), key=lambda row: row["n"])
        for band in bands
    }
    empty = [band for band in bands if not (widest[band]["n"] or empty_bands)]
    bands = [band for band in bands if band not in empty]
    what = "Mean, standard deviation and coefficient of variation"
    names, figures_of = ["mean", "sd", "CoV %"], _pooled
    if "mean_min" in widest[ALL]:
        what = f"Range over the {group.level_words[0]}s of the mean and the standard deviation"
        names, figures_of = ["mean", "sd"], _ranges

    rows: list[list[Cell]] = []
    on_fewer_rows = defaultdict(list)
    for method in group.methods:
        rows.append([group.method_link(method)])
        fewer = [band for band in bands if 0 < cells[method, band]["n"] < widest[band]["n"]]
        for band in bands:
            first, *others = figures_of(cells[method, band])
            rows[-1] += ["†" * (band in fewer) + first, *others]
        if fewer:
            counts = (f"{group.evidence(cells[method, b], ratios=True)} ({b})" for b in fewer)
            on_fewer_rows["; ".join(counts)].append(group.method_name(method))
    notes = [f"† On fewer rows, {listed(who)}: {counts}." for counts, who in on_fewer_rows.items()]
    silent = [m for (m, band), row in group.pooled.items() if band == ALL and not row["n"]]
    if silent and group.shown is None:
        notes.append(
            f"No result on these tests from {listed(list(map(group.method_name, silent)))}."
        )
    if empty:
        notes.append(f"No test has {listed(empty, 'or')}.")
    notes += without_a_band(group, axial=axial)
    if any(EMPTY in row for row in rows):
        notes.append("A dash stands where there is no value, or only one and so no deviation.")
    by = f", by {words.subject}" if len(bands) > 1 else ""
    table = Table(
        f"{what} of {group.study.direction.words} {group.name}{by}.",
        ["method", *names * len(bands)],
        rows,
        [Span("", 1), *(Span(band, len(names), group.evidence(widest[band])) for band in bands)],
        [*notes, *method_notes(group, group.methods)],
    )
    return group.explained(table)


def _ranges(row: Row) -> list[str]:
    return [span(row["mean_min"], row["mean_max"]), span(row["sd_min"], row["sd_max"])]


def _pooled(row: Row) -> list[str]:
    return [fixed(row["mean"]), fixed(row["sd"]), percent(row["cov"])]
