"""A study's tables for a paper: each method's ratio in each band."""

from collections import defaultdict
from functools import partial

import pandas as pd

from calcobs.report.results import ALL, Group, Row, StudyResults
from calcobs.report.table import Cell, Span, Table
from calcobs.report.tables.detail_tables import paper_tables, ranking_table
from calcobs.report.text.answer_details import method_notes
from calcobs.report.wording import EMPTY, RATIO, band_name, fixed, listed, percent, span

_CELL = ["quantity", "bars", "method", "band"]


def main_numbers(study: StudyResults) -> pd.DataFrame:
    """table.csv: the pooled figures beside their ranges over the levels."""
    summary = study.tables["summary"]
    pooled = summary.loc[summary["level"] == ALL, [*_CELL, "mean", "sd", "cov"]]
    ranges = study.tables["ranges"]
    table = ranges.drop(columns="note").merge(pooled, on=_CELL, how="left")
    return table.assign(note=ranges["note"].to_numpy())


def main_tables(group: Group) -> list[Table]:
    return list(named_main_tables(group).values())


def named_main_tables(group: Group, *, empty_bands: bool = True) -> dict[str, Table]:
    """Pooled by band, then as ranges over the levels and by axial load, where those apply.

    Each stands under the end of its LaTeX label.
    """
    by, table = "reinforcement ratio", partial(_table, group, empty_bands=empty_bands)
    pooled = {(method, band_name(band)): row for (method, band), row in group.pooled.items()}
    tables = {"pooled" * group.has_curves: table(pooled, by)}
    if group.has_curves:
        ranges = {(row["method"], band_name(row["band"])): row for row in group.rows("ranges")}
        tables[""] = table(ranges, by)
    by_load = {
        (row["method"], band_name(row["axial_band"], "N/(Ac·fcm) {}")): row
        for row in group.rows("summary_axial", level=ALL)
    }
    if any(row["n"] for (_, band), row in by_load.items() if band != ALL):
        tables["axial"] = table(by_load, "axial load ratio")
    elif group.quantity == "axial_capacity" and group.study.facts.get("axial_bands"):
        tables[""].notes.append(
            "The axial load is the result of these tests, so they are not grouped by it."
        )
    return tables


def printed_tables(group: Group) -> list[tuple[str, Table]]:
    """All that a paper would print, each with the end of its label."""
    others = [(name, group.explained(table)) for name, table in paper_tables(group)]
    ranking = group.explained(ranking_table(group))
    return [("ranking", ranking), *named_main_tables(group, empty_bands=False).items(), *others]


def _table(group: Group, cells: dict[tuple[str, str], Row], by: str, empty_bands: bool) -> Table:
    bands = list(dict.fromkeys(band for _, band in cells))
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
    if silent := [m for m, band in group.pooled if band == ALL and m not in group.methods]:
        notes.append(
            f"No result on these tests from {listed(list(map(group.method_name, silent)))}."
        )
    if empty:
        notes.append(f"No test has {listed(empty, 'or')}.")
    if any(EMPTY in row for row in rows):
        notes.append("A dash stands where there is no value, or only one and so no deviation.")
    table = Table(
        f"{what} of {RATIO} {group.name}" + f", by {by}" * (len(bands) > 1) + ".",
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
