"""A study's figures: which there are, what they show, and when they are drawn again."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.artist import getp
from matplotlib.lines import Line2D
from matplotlib.text import Text

from calcobs.core.files import write_json
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import registered
from calcobs.report.figures import plan as figures
from calcobs.report.figures.lettering import drawable, width_of, wrapped
from calcobs.report.figures.panel_grid import PanelGrid
from calcobs.report.figures.plan import planned_figures
from calcobs.report.figures.scales import Scale, ratio_scale
from calcobs.report.figures.specimen_curves import SpecimenCurves
from calcobs.report.figures.style import method_style
from calcobs.report.palette import in_distinct_colours, style_of
from calcobs.report.results import StudyResults, read_json
from calcobs.report.study import write_study
from calcobs.report.tables.main_table import main_tables
from synthetic_ratios import synthetic_rows
from synthetic_report import MARKUP, MATERIALS, beams, study_of, three_methods


def texts_of(figure):
    return [text.get_text() for text in figure.findobj(Text)]


@pytest.fixture
def saved(monkeypatch):
    """The names of the figures that are drawn, whose files get no picture."""
    names = []

    def save(figure, folder, name):
        names.append(name)
        for kind in "pdf", "png":
            (folder / f"{name}.{kind}").write_text(str(len(names)))

    monkeypatch.setattr(figures, "save", save)
    return names


def test_only_what_changed_is_drawn_again(results, tmp_path, saved):
    folder = shutil.copytree(results / "deflection", tmp_path / "deflection")
    study, earlier = StudyResults.read(folder), read_json(folder / "figures.json")
    assert figures.write_figures(folder, study, earlier) == earlier and saved == []

    (folder / "figures/curves.pdf").write_text("edited")
    study = StudyResults.read(folder)
    study.ratios.loc[study.ratios["method"] == "hsu", "x_calc"] *= 1.01
    figures.write_figures(folder, study, earlier)
    assert saved == ["calculated_observed", "curves"]


def test_a_study_has_forty_files_at_most_and_every_group_its_chief_figures(tmp_path, saved):
    rows = synthetic_rows(beams(levels=0), {"a": 1.1})
    quantities = [f"q{i}" for i in range(8)]
    study = study_of(tmp_path, pd.concat([rows.assign(quantity=name) for name in quantities]))
    (tmp_path / "figures").mkdir()
    entries = figures.write_figures(tmp_path, study, [])
    assert len(list(tmp_path.glob("figures/*"))) == 40
    assert {f"{q}_{kind}" for q in quantities for kind in ("means", "calculated_observed")} < {
        *saved
    }
    assert {*saved, *entries[-1]["not_written"]} == set(planned_figures(study))


def test_figures_name_their_methods_in_words_and_leave_the_notes_to_the_text(results):
    study = StudyResults.read(results / "deflection")
    for name, planned in planned_figures(study).items():
        shown = " ".join(" ".join(texts_of(planned.figure())).split())
        assert MATERIALS not in shown and "ec2_2004" not in shown and "…" not in shown, name
        assert "Hsu (1993)" in shown or name == "test_ranges"
    for entry in read_json(results / "deflection/figures.json"):
        assert MATERIALS not in entry["caption"] and "a synthetic caveat" not in entry["caption"]


def lines_of(study, name, **look):
    lines = planned_figures(study)[name].figure().axes[0].lines
    return [line for line in lines if all(getp(line, key) == look[key] for key in look)]


def test_the_curves_of_one_panel_share_no_colour():
    styles = in_distinct_colours([style_of("", order) for order in (0, 9, 18, 1)])
    assert len({style.colour for style in styles}) == 4
    assert styles[0] == style_of("", 0) and styles[3] == style_of("", 1)


@pytest.mark.parametrize("ends", [(0.3, 1.02), (0.99, 1.0), (0.98, 3.7), (-1, 1e9), (2, 2)])
@pytest.mark.parametrize("most", [3, 5])
def test_an_axis_of_ratios_has_a_tick_on_either_side_of_one(ends, most):
    scale = ratio_scale(ends, most)
    assert 1 in scale.ticks and scale.low <= min(scale.ticks) < 1 < max(scale.ticks) <= scale.high


def test_a_linear_trend_is_straight_and_an_empty_band_has_no_panel(tmp_path):
    points = beams(sizes=(5,) * 8, levels=0)
    points["h_mm"] = np.geomspace(50, 2000, 40).reshape(5, 8).T.ravel()
    rows = synthetic_rows(points, {"a": 0.5 + points["h_mm"] / 1000 + points["noise"] / 10})
    study = study_of(tmp_path, rows[rows["rho_pct"] > 0.5])
    (line,) = lines_of(study, "residuals", color="black", linewidth=0.7)
    steps = np.diff(line.get_xydata(), axis=0)
    slopes = np.round(steps[:, 1] / steps[:, 0], 6)
    assert np.unique(slopes[np.isfinite(slopes)], return_counts=True)[1].min() > 20
    titles = texts_of(planned_figures(study)["means"].figure())
    assert "ρ > 1.0 %" in titles and "ρ < 0.5 %" not in titles


def test_levels_are_joined_only_where_they_follow_the_same_specimens(results, tmp_path):
    colour = style_of("hsu", 6).colour
    curves = StudyResults.read(results / "deflection")
    assert not lines_of(curves, "ratio_by_level", color=colour, linestyle="None")
    rows = three_methods(
        beams().sample(frac=1, random_state=1).drop_duplicates(["programme", "specimen"])
    )
    lines = lines_of(study_of(tmp_path, rows), "ratio_by_level", color=colour)
    assert {line.get_linestyle() for line in lines} == {"None"}


def test_letters_that_the_fonts_lack_are_transliterated():
    assert drawable("Щука-Ąž ρ 梁1 보 قA\x1b") == "Щука-Ąž ρ Liang1 Bo qA?"


def test_a_long_name_is_wrapped_and_then_cut_in_its_middle():
    lines = wrapped("Girdžius et al. (2011), bilinear law with a very long option k=2", 1.0, 8, 2)
    assert len(lines) == 2 and max(width_of(line, 8) for line in lines) <= 1.0
    assert lines[0].startswith("Girdžius") and "…" in lines[1] and lines[1].endswith("k=2")


def test_the_residuals_of_two_specimens_are_drawn_only_on_request(tmp_path, saved):
    study = study_of(tmp_path, three_methods(beams(sizes=(2,))))
    (tmp_path / "figures").mkdir()
    entries = figures.write_figures(tmp_path, study, [])
    assert "residuals" not in saved and entries[-1]["not_written"] == ["residuals"]
    assert planned_figures(study)["residuals"].figure()


def test_a_long_word_goes_on_in_the_next_line():
    lines = wrapped("my_long_method_name_with_options", 0.9, 8, 4)
    assert "".join(lines) == "my_long_method_name_with_options" and lines[0].endswith("_")


def test_a_crowd_of_dots_is_thinned_but_a_lone_one_stays():
    grid = PanelGrid(1, 1, panel_height=1)
    x, y = np.random.default_rng(1).normal(0.3, 0.03, (2, 50_000))
    panel = grid.panel(0, Scale(0, 1), Scale(0, 1))
    panel.plot([*x, 0.9], [*y, 0.9], color="red", linestyle="none")
    drawn = grid.drawn("")
    (line,) = (each for each in drawn.make().findobj(Line2D) if each.get_color() == "red")
    assert len(line.get_xdata()) < 1500 and "not all are drawn" in drawn.caption
    np.testing.assert_allclose(
        np.nanmax(line.get_xydata(), 0), panel.corner + np.multiply(0.9, grid.size)
    )


def test_forty_methods_fit_a_page(tmp_path):
    points = beams(levels=0)
    study = study_of(tmp_path, synthetic_rows(points, {f"m{i}": 1 + i / 99 for i in range(40)}))
    planned = planned_figures(study)
    assert "m39" in texts_of(planned["residuals_2"].figure())
    assert max(each.figure().get_figheight() for each in planned.values()) < 9.5


def test_a_second_run_gives_the_same_bytes_and_clears_old_figures(results, tmp_path):
    folder = shutil.copytree(results / "capacity", tmp_path / "capacity")
    shutil.copytree(results / "datasets", tmp_path / "datasets")  # the documents cite them
    (folder / "figures/old.png").touch()
    (folder / "figures/mine.png").touch()
    manifest = folder / "figures.json"
    write_json(manifest, [{"name": "old"}])
    write_study(folder)
    for file in results.glob("capacity/**/*.*"):
        assert file.read_bytes() == (tmp_path / file.relative_to(results)).read_bytes(), file
    assert not (folder / "figures/old.png").exists() and (folder / "figures/mine.png").exists()


def test_figures_are_vector_and_a_column_wide(results):
    manifest = json.loads((results / "deflection/figures.json").read_text(encoding="utf-8"))
    names = ["means", "ratio_by_level", "calculated_observed", "residuals", "curves", "test_ranges"]
    assert set(names) <= {entry["name"] for entry in manifest}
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
    planned = planned_figures(study_of(tmp_path, rows))
    captions = {name: each.draw().caption for name, each in planned.items()}
    is_on_the_axis = ratio == 0
    assert ("black cross" in captions["residuals"]) != is_on_the_axis


def test_cycles_stand_in_for_levels(tmp_path):
    rows = three_methods(beams(sizes=(2, 1), levels=2))
    rows = rows.assign(level_name=rows["level_name"].map({"0.1": "cycle 1", "0.2": "cycle 10"}))
    (group,) = study_of(tmp_path, rows, sampling="cycles").groups
    assert "load cycles" in main_tables(group)[1].caption
    assert "against the load cycle" in planned_figures(group.study)["ratio_by_level"].draw().caption


def test_a_point_lands_where_its_scales_say():
    grid = PanelGrid(1, 1, panel_height=2)
    panel = grid.panel(0, Scale(0, 10), Scale(0.25, 4, log=True))
    panel.plot([2.5, 10], [2, 0.25], color="red")
    assert not grid.crossed
    panel.plot(5, 40, color="red")
    assert grid.crossed
    figure = grid.drawn("").make()
    (line,) = (each for each in figure.findobj(Line2D) if each.get_color() == "red")
    shares = (line.get_xydata() - panel.corner) / grid.size
    np.testing.assert_allclose(shares[[0, 1, 3]], [[0.25, 0.75], [1, 0], [0.5, 1]], atol=1e-12)


def test_a_plateau_is_cut_on_its_own_line():
    lines = {"measured": ([0, 10, 110], [0, 50, 60]), "a": ([0, 10], [0, 60])}
    curves = SpecimenCurves(
        (), "", "P_kN", {k: tuple(np.array(v, float)) for k, v in lines.items()}
    )
    assert curves.reach == 20
    np.testing.assert_allclose(curves.cut("measured", 0, 20), [[0, 10, 20], [0, 50, 51]])


def test_each_built_in_method_has_a_look_of_its_own():
    load_built_in()
    ids = {method.id for method in registered() if method.module.startswith("calcobs.")}
    styles = {method_style(id) for id in ids}
    assert len(styles) == len(ids) > 20 and all(style.filled for style in styles)
    assert not method_style(MARKUP).filled
    assert method_style("mine") == ("#44AA99", "D", False)  # whatever the process's hash seed
