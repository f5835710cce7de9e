from types import SimpleNamespace

import numpy as np
import pytest

from calcobs.members.tie import figures as ties
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import find
from calcobs.report.figures.style import figure
from calcobs.report.results import StudyResults, read_json
from calcobs.report.study import write_study
from calcobs.statistics.compute import Statistics
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from synthetic_ties import ALVAREZ, AS, MC90, PCR_KN, tidy_tables


def choices(*ids, **options):
    load_built_in()
    return [(id, find(id, "mean_strain")[0], options) for id in ids]


def test_each_tie_gets_its_files_whatever_its_mark(tmp_path):
    specimens, readings = tidy_tables("synthetic", ["../$T_1$", "beam"], curves=["../$T_1$"])
    specimens = specimens.assign(kind=["tie", "beam"], excluded="", tags="", assumed="")
    load_built_in()
    study = Study(kind="tie", quantity=["mean_strain", "crack_width"], methods=[MC90, "mc2010"])
    run = StudyRun("ties", study, specimens, readings)
    tables = Statistics(run.ratios, run.description)
    write_study(tmp_path, StudyResults(run.description, run.ratios, tables, run.curves, run.points))
    *_, strain, profiles = (SimpleNamespace(**e) for e in read_json(tmp_path / "figures.json"))
    names = {f"{each.name}.{kind}" for each in (strain, profiles) for kind in ("pdf", "png")}
    assert {path.name for path in tmp_path.glob("figures/tie*")} == names
    assert strain.specimen == ["synthetic", "synthetic", "../$T_1$"]
    assert "no measured curve" not in strain.caption
    assert "above fct" in strain.caption and "above fct" in profiles.caption


def test_the_lines_are_the_results_and_the_readings():
    (tie,) = ties.ties_in(*tidy_tables("synthetic", ["T"], curves=["T"]))
    _, (panel,) = figure()
    assert ties.draw_strains(panel, tie, choices("mc90_layered", shrinkage=1e-4)) == []
    lines = {line.get_label(): line.get_xydata() for line in panel.lines}
    assert lines["measured"] == pytest.approx(np.array([[0, 0], [0.6, 20], [1.5, 50]]))
    assert lines["measured cracking load"][0, 1] == 20
    assert lines["bare bars"][-1] == pytest.approx([2.5, AS / 2])
    before, after = lines["mc90_layered"][1:3]
    assert [before[1], after[1]] == pytest.approx([PCR_KN - 1e-4 * 200 * AS] * 2, rel=1e-5)
    assert after[0] > 5 * before[0]


def test_what_cannot_be_drawn_is_said():
    specimens, readings = tidy_tables("synthetic", ["T"])
    specimens = specimens.drop(columns=["bar_mm", "n_bars", "fy_MPa"]).assign(As_mm2=AS)
    methods = choices(ALVAREZ, "hsu")
    strain, profiles = (
        draw() for *_, draw in ties.tie_figures(specimens, readings[["dataset"]], methods)
    )
    assert profiles is None
    assert f"{ALVAREZ} is not drawn: missing_bar_mm" in strain.caption
    assert "no measured curve" in strain.caption
    assert ties.tie_figures(specimens.iloc[:0], readings, methods) == []


def test_ties_with_a_curve_come_first_and_then_each_programme_in_turn():
    specimens, readings = tidy_tables("synthetic", [f"T{i}" for i in range(1, 51)], curves=["T30"])
    specimens.loc[40:, "programme"] = "another"
    drawn = ties.tie_figures(specimens, readings, choices("hsu"))
    assert [name for name, *_ in drawn[:4]] == [f"tie_{i}_T{i}_strain" for i in (30, 1, 41, 2)]


def test_many_methods_are_spread_over_panels_of_one_scale():
    (tie,) = ties.ties_in(*tidy_tables("synthetic", ["T"]))
    ids = ["hsu", "ec2_2004", "mc90_layered", "collins_mitchell", MC90, ALVAREZ]
    fig = ties._strain_figure(tie, choices(*ids), None).make()
    labels = [[x.get_label() for x in panel.lines if x.get_label() in ids] for panel in fig.axes]
    assert labels == [[MC90, ALVAREZ, "hsu"], ids[1:4]]
    assert len({panel.get_xlim() for panel in fig.axes}) == 1
