"""A study's table and figures."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.lines import Line2D

from calcobs.core.files import write_json
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import registered
from calcobs.report.figures import figures_of
from calcobs.report.main_table import main_tables
from calcobs.report.panel_grid import PanelGrid, Scale
from calcobs.report.results import StudyResults, read_json
from calcobs.report.specimen_curves import SpecimenCurves
from calcobs.report.study import write_study
from calcobs.report.style import method_style
from calcobs.statistics.compute import Statistics
from synthetic_ratios import synthetic_rows
from synthetic_report import MARKUP, beams, study_of, three_methods


def test_the_table_gives_the_range_over_the_levels(results):
    (group,) = StudyResults.read(results / "deflection").groups
    rows = group.ok.query("method == 'hsu' and band == '>1.0'")
    means, sds = (rows.groupby("level")["ratio"].agg(name) for name in ("mean", "std"))
    table = main_tables(group)[0]
    assert table.rows[1][1:3] == ["–", "–"]
    assert table.rows[1][5:7] == [f"{each.min():.2f}–{each.max():.2f}" for each in (means, sds)]
    assert [span.detail for span in table.spans[1::3]] == ["no test", "20 beams of 5 programmes"]

    numbers = pd.read_csv(results / "deflection/table.csv").set_index(["method", "band"])
    assert numbers.loc[("hsu", ">1.0"), "mean_max"] == pytest.approx(means.max())
    assert numbers.loc[("hsu", ">1.0"), "mean"] == pytest.approx(rows["ratio"].mean())
    assert numbers.loc[("hsu", "<0.5"), "n"] == 0


def test_results_in_memory_give_the_same_table_and_figures(results):
    stored = StudyResults.read(results / "capacity")
    held = StudyResults(stored.facts, stored.ratios, Statistics(stored.ratios, stored.facts))
    assert main_tables(held.groups[0]) == main_tables(stored.groups[0])
    assert [drawn.name for drawn in figures_of(held.groups[0])][:2] == [
        "means",
        "calculated_observed",
    ]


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
    table = main_tables(group)[0]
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
    assert {line.replace("\\\\", "").replace("\\|", "").count("|") for line in grid} == {10}
    assert r"=Ąžuolo &lt;b>\$x_1\$&lt;/b> &amp; 5% Щука \[a\]\|" in grid[-1]


def test_steel_and_frp_get_a_table_each(tmp_path):
    points = beams(levels=0)
    rows = [synthetic_rows(points, {"a": r}, bars=bars) for bars, r in (("steel", 1.1), ("frp", 2))]
    tables = [main_tables(group)[0] for group in study_of(tmp_path, pd.concat(rows)).groups]
    assert [table.rows[0][-3] for table in tables] == ["1.10", "2.00"]
    assert "steel bars" in tables[0].caption and "FRP bars" in tables[1].caption


def test_a_second_run_gives_the_same_bytes_and_clears_old_figures(results, tmp_path):
    folder = shutil.copytree(results / "capacity", tmp_path / "capacity")
    (folder / "figures/old.png").touch()
    (folder / "figures/mine.png").touch()
    manifest = folder / "figures.json"
    write_json(manifest, [*read_json(manifest), {"name": "old"}])
    write_study(folder)
    for file in [*(results / "capacity").glob("table.*"), *results.glob("capacity/figures/*")]:
        assert file.read_bytes() == (tmp_path / file.relative_to(results)).read_bytes(), file
    assert not (folder / "figures/old.png").exists() and (folder / "figures/mine.png").exists()


def test_figures_are_vector_and_a_column_wide(results):
    manifest = json.loads((results / "deflection/figures.json").read_text(encoding="utf-8"))
    names = ["means", "ratio_by_level", "calculated_observed", "residuals", "curves"]
    assert [entry["name"] for entry in manifest] == names
    for entry in manifest:
        pdf = (results / "deflection" / entry["pdf"]).read_bytes()
        assert b"/MediaBox [ 0 0 518.4 " in pdf or b"/MediaBox [ 0 0 252 " in pdf
        assert b"/Subtype /Image" not in pdf and b"/Type3" not in pdf


def test_a_study_with_no_data_needs_no_matplotlib(results, tmp_path):
    folder = shutil.copytree(results / "nothing", tmp_path / "nothing")
    (folder / "figures").rmdir()
    code = (
        "import sys, pathlib; from calcobs.report.study import write_study;"
        "write_study(pathlib.Path(sys.argv[1]));"
        "sys.exit('matplotlib' in sys.modules or 'statsmodels' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, folder], check=True)
    assert (folder / "figures").is_dir()
    assert "No data in this run. Add some" in (folder / "table.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("ratio", [0.0, -1.0, 1e9])
def test_wild_results_can_be_drawn(tmp_path, ratio):
    rows = synthetic_rows(beams(sizes=(3,), levels=2), {"wild": ratio})
    (group,) = study_of(tmp_path, rows).groups
    captions = {drawn.name: drawn.caption for drawn in figures_of(group)}
    assert "black cross" in captions["residuals"]


def test_cycles_stand_in_for_levels(tmp_path):
    rows = three_methods(beams(sizes=(2, 1), levels=2))
    rows = rows.assign(level_name=rows["level_name"].map({"0.1": "cycle 1", "0.2": "cycle 10"}))
    (group,) = study_of(tmp_path, rows, sampling="cycles").groups
    assert "load cycles" in main_tables(group)[0].caption
    assert any("against the load cycle" in drawn.caption for drawn in figures_of(group))


def test_a_point_lands_where_its_scales_say():
    grid = PanelGrid(1, 1, panel_height=2)
    panel = grid.panel(0, 0, Scale(0, 10), Scale(0.25, 4, log=True))
    panel.plot([2.5, 10], [2, 0.25], color="red")
    assert not grid.crossed
    panel.plot(5, 40, color="red")
    assert grid.crossed
    figure = grid.finish()
    (line,) = (each for each in figure.findobj(Line2D) if each.get_color() == "red")
    shares = (line.get_xydata() * figure.get_size_inches() - panel.corner) / grid.size
    np.testing.assert_allclose(shares[[0, 1, 3]], [[0.25, 0.75], [1, 0], [0.5, 1]], atol=1e-12)


def test_a_plateau_is_cut_on_its_own_line():
    lines = {"measured": ([0, 10, 110], [0, 50, 60]), "a": ([0, 10], [0, 60])}
    curves = SpecimenCurves((), "", "", {k: tuple(np.array(v, float)) for k, v in lines.items()})
    assert curves.reach == 20
    np.testing.assert_allclose(curves.cut("measured", 0, 20), [[0, 10, 20], [0, 50, 51]])


def test_each_built_in_method_has_a_look_of_its_own():
    load_built_in()
    ids = {method.id for method in registered() if method.module.startswith("calcobs.")}
    styles = {method_style(id) for id in ids}
    assert len(styles) == len(ids) > 20 and all(style.filled for style in styles)
    assert not method_style(MARKUP).filled
    assert method_style("mine") == ("#44AA99", "D", False)  # whatever the process's hash seed


def test_axial_capacities_are_not_grouped_by_their_own_result(tmp_path):
    rows = synthetic_rows(beams(levels=0), {"a": 1.1}, quantity="axial_capacity")
    (group,) = study_of(tmp_path, rows, kind="column", axial_bands=["<0.2", ">0.2"]).groups
    (table,) = main_tables(group)
    assert "not grouped by it" in table.notes[-1]
    assert group.table("summary_axial").empty
