"""A study over time, with a fitted method and outside predictions. Its tests are synthetic."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import calcobs

DAYS = [1, 7, 28, 90, 365, 800]
DATASET = "format: 1\ntitle: Synthetic\nkind: beam\ncitation: synthetic\n"


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (data := folder / "data/experiments/synthetic").mkdir(parents=True)
    marks = ["梁1", "B2", "B3"]
    beams = pd.DataFrame(
        {"specimen": marks, "programme": list("abc"), "humidity_pct": [50, 60, 80]}
    )
    beams = beams.assign(
        b_mm=200, h_mm=300, d_mm=260, As_mm2=[500, 600, 700], fcm_MPa=30, fy_MPa=500
    )
    beams = beams.assign(span_mm=4000, loading="three_point", loading_age_days=28)
    readings = pd.DataFrame({"specimen": np.repeat(marks, 6), "duration_days": DAYS * 3})
    readings["long_term_deflection_mm"] = 10 + np.log(readings["duration_days"])
    beams.to_csv(data / "specimens.csv", index=False)
    readings.assign(P_kN=30).to_csv(data / "measurements.csv", index=False)
    (data / "dataset.yaml").write_text(DATASET, encoding="utf-8")
    predicted = readings.assign(long_term_deflection_mm=11 + np.log(readings["duration_days"]))
    methods = [
        {"id": "ec2_2004", "fit": {"cracking_factor": [0.5, 2.0]}},
        {"id": "fe", "predictions": predicted, "label": "Our model"},
    ]
    return calcobs.compare("long_term_deflection", methods, calcobs.load_tests(folder))


def words_of(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


@pytest.mark.parametrize("name", ["means", "ratio_by_level", "trends", "curves"])
def test_both_are_in_every_figure_and_the_fitted_one_is_marked(result, name):
    words = words_of(result.figure(name))
    assert "Our model" in words and "(held out)" in words
    assert "duration of loading" in words or name in ("means", "trends")
    assert "humidity" in words or name != "trends"


def test_time_runs_across(result):
    figure = result.figure("curves")
    (measured,) = (line for line in figure.axes[0].lines if line.get_linewidth() == 1.3)
    across, up = measured.get_xydata()[: len(DAYS)].T
    assert np.corrcoef(across, DAYS)[0, 1] == pytest.approx(1)
    assert np.corrcoef(up, np.log(DAYS))[0, 1] == pytest.approx(1)
    assert "Liang1" in words_of(figure)


def test_the_notebook_shows_the_fit(result):
    assert "(held out)" in repr(result) and "final, not held out" in result._repr_html_()
