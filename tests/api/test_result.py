"""What `compare` returns, on the bundled tests."""

import json
import sys

import matplotlib
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import calcobs


@pytest.fixture(scope="module")
def result():
    return calcobs.compare("moment_capacity", methods=["ec2_block", "aci318_block"])


def test_a_table_is_the_users_to_change(result):
    summary = result.summary
    summary["mean"] = summary.loc[:, "sd"] = 0.0
    pooled = result.table("Summary").query("band == 'all' and method == 'ec2_block'")
    ratio = result.ratios.query("method == 'ec2_block'")["ratio"]
    assert [*pooled["mean"], *pooled["sd"]] == pytest.approx([ratio.mean(), ratio.std()])
    assert result.fits.empty and len(result.ratios) == 2 * len(result.points)


@pytest.mark.parametrize(
    ("kind", "name", "words"),
    [
        ("table", "trend", "did you mean trends"),
        ("table", None, "has points, ratios"),
        ("figure", "curves", "has means, gaps"),
        ("figure", ["means"], "did you mean means"),
        ("save", 3, "path of a folder"),
        ("save", __file__, "cannot save into"),
    ],
)
def test_a_wrong_argument_is_refused_with_what_there_is(result, kind, name, words):
    with pytest.raises(calcobs.InputError, match=words):
        getattr(result, kind)(name)


def test_a_figure_shows_in_jupyter_and_leaves_the_users_settings(result, tmp_path):
    with matplotlib.rc_context({"font.size": 33, "pdf.fonttype": 3}):
        figure = result.figure("means")
        figure.savefig(tmp_path / "means.pdf")
        assert isinstance(figure, Figure) and figure._repr_png_().startswith(b"\x89PNG")
        assert matplotlib.rcParams["font.size"] == 33
    assert max(text.get_size() for text in figure.findobj(Text) if text.get_text()) < 10
    assert b"/Type3" not in (tmp_path / "means.pdf").read_bytes()


def test_it_shows_its_ranking(result):
    best = result.ranking.query("band == 'all'").iloc[0]
    for shown in repr(result), result._repr_html_():
        assert f"{best['rms_log']:.3f}" in shown and "ACI 318" in shown
    assert "<script" not in result._repr_html_() and "href" not in result._repr_html_()


def test_save_writes_a_studys_files_and_spares_others(result, tmp_path):
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures/mine.png").touch()
    assert result.save(str(tmp_path)) == tmp_path
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "ratios.parquet"), result.ratios)
    figures = json.loads((tmp_path / "figures.json").read_text(encoding="utf-8"))
    names = ["points.csv", "ranking.csv", "table.tex", "report.docx", "figures/mine.png"]
    assert all((tmp_path / name).exists() for name in [*names, *(f["pdf"] for f in figures)])


def test_showing_a_result_does_not_wait_for_statsmodels(monkeypatch):
    for module in "stats.multitest", "regression.linear_model", "robust.scale":
        monkeypatch.setitem(sys.modules, f"statsmodels.{module}", None)  # its import now fails
    fresh = calcobs.compare("moment_capacity", methods=["ec2_block", "aci318_block"])
    assert len(fresh.summary) and len(fresh.ranking)
    assert "programmes" in repr(fresh) and "programmes" in fresh._repr_html_()
    with pytest.raises(ModuleNotFoundError):
        fresh.table("trends")
