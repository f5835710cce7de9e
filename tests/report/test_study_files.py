"""A study's main table."""

import numpy as np
import pandas as pd
import pytest

from calcobs.report.results import StudyResults
from calcobs.report.table import Span, Table, printable
from calcobs.report.tables.main_table import main_tables
from calcobs.statistics.compute import Statistics
from synthetic_ratios import synthetic_rows
from synthetic_report import beams, study_of


def test_curves_get_the_pooled_figures_and_the_range_over_the_levels(results):
    (group,) = StudyResults.read(results / "deflection").groups
    rows = group.ok.query("method == 'hsu' and band == '>1.0'")
    means, sds = (rows.groupby("level")["ratio"].agg(name) for name in ("mean", "std"))
    pooled, table = main_tables(group)
    ratio = rows["ratio"]
    cov = f"{100 * ratio.std() / ratio.mean():.0f}"
    assert pooled.rows[1][7:10] == [f"{ratio.mean():.2f}", f"{ratio.std():.2f}", cov]
    assert table.rows[1][1:3] == ["–", "–"]
    assert table.rows[1][5:7] == [f"{each.min():.2f}–{each.max():.2f}" for each in (means, sds)]
    assert [span.detail for span in table.spans[1::3]] == ["no test", "20 beams of 5 programmes"]

    numbers = pd.read_csv(results / "deflection/table.csv").set_index(["method", "band"])
    assert numbers.loc[("hsu", ">1.0"), "mean_max"] == pytest.approx(means.max())
    assert numbers.loc[("hsu", ">1.0"), "mean"] == pytest.approx(rows["ratio"].mean())
    assert numbers.loc[("hsu", "<0.5"), "n"] == 0


def test_results_in_memory_give_the_same_table(results):
    stored = StudyResults.read(results / "capacity")
    held = StudyResults(stored.facts, stored.ratios, Statistics(stored.ratios, stored.facts))
    assert main_tables(held.groups[0]) == main_tables(stored.groups[0])


def test_one_result_tests_get_mean_deviation_and_cov(results):
    (group,) = StudyResults.read(results / "capacity").groups
    ratio = group.ok.query("method == 'hsu'")["ratio"]
    expected = [
        f"{ratio.mean():.2f}",
        f"{ratio.std():.2f}",
        f"{100 * ratio.std() / ratio.mean():.0f}",
    ]
    assert main_tables(group)[0].rows[1][-3:] == expected


def test_a_method_on_fewer_rows_has_its_own_counts(results):
    (group,) = StudyResults.read(results / "deflection").groups
    table = main_tables(group)[1]
    assert [row[-2].startswith("†") for row in table.rows] == [False, False, True]
    assert "68 ratios from 17 beams of 4 programmes (all)" in table.notes[0]


def test_columns_get_a_table_by_axial_load_too(tmp_path):
    points = beams(levels=0)
    high = points["programme"] == "P0"
    rows = synthetic_rows(points, {"a": 1.0 + high}, axial_band=np.where(high, ">0.2", "<0.2"))
    (group,) = study_of(tmp_path, rows, kind="column", axial_bands=["<0.2", ">0.2"]).groups
    _, table = main_tables(group)
    assert table.spans[2] == ("N/(Ac·fcm) > 0.2", 3, "3 columns of 1 programme")
    assert table.rows[0][1::3] == ["1.00", "2.00", "1.15"]


def test_markdown_keeps_a_label_as_text(results):
    lines = (results / "deflection/table.md").read_text(encoding="utf-8").splitlines()
    grid = [line for line in lines if line.startswith("|")]
    assert {line.replace("\\\\", "").replace("\\|", "").count("|") for line in grid} == {10, 14}
    assert r"=Ąžuolo &lt;b>\$x_1\$&lt;/b> &amp; 5% Щука \[a\]\|" in grid[-1]


def test_steel_and_frp_get_a_table_each(tmp_path):
    points = beams(levels=0)
    rows = [synthetic_rows(points, {"a": r}, bars=bars) for bars, r in (("steel", 1.1), ("frp", 2))]
    tables = [main_tables(group)[0] for group in study_of(tmp_path, pd.concat(rows)).groups]
    assert [table.rows[0][-3] for table in tables] == ["1.10", "2.00"]
    assert "steel bars" in tables[0].caption and "FRP bars" in tables[1].caption


def test_axial_capacities_are_not_grouped_by_their_own_result(tmp_path):
    rows = synthetic_rows(beams(levels=0), {"a": 1.1}, quantity="axial_capacity")
    (group,) = study_of(tmp_path, rows, kind="column", axial_bands=["<0.2", ">0.2"]).groups
    (table,) = main_tables(group)
    assert "not grouped by it" in table.notes[-1]
    assert group.table("summary_axial").empty


def test_a_large_table_is_printed_in_parts_that_lose_no_cell():
    spans = [Span("", 1), *(Span(f"band {i}", 3) for i in range(6))]
    rows = [[f"m{r}", *(f"{r}.{c}" for c in range(18))] for r in range(60)]
    parts = printable(Table("Caption.", ["method", *"abc" * 6], rows, spans, ["A note."]))
    assert [(len(p.rows), len(p.header)) for p in parts] == [(48, 13), (12, 13), (48, 7), (12, 7)]
    assert parts[3].rows[-1] == ["m59", *rows[59][13:]] and parts[3].spans[1:] == spans[5:]
    assert [part.notes for part in parts] == [[], [], [], ["A note."]]
