import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats

from synthetic_ratios import analysed, synthetic_points, synthetic_rows, the_row

PARTS = ["sd_programme", "sd_specimen", "sd_reading"]


def tables_of(folder, points):
    return analysed(folder, synthetic_rows(points, {"a": np.exp(points["noise"])}))


def scatter_of(folder, points):
    return the_row(tables_of(folder, points)["scatter"], method="a")


@pytest.mark.parametrize("sd_reading", [0.05, 0.002, 0.00002])
def test_balanced_scatter_equals_the_nested_anova(tmp_path, sd_reading):
    points = synthetic_points((4,) * 8, levels=5, sd=(0.1, 0.08, sd_reading))
    specimens = points.groupby(["programme", "specimen"])["noise"]
    programmes = specimens.mean().groupby("programme")
    reading, between = specimens.var().mean(), programmes.var().mean()
    variances = np.array([programmes.mean().var() - between / 4, between - reading / 5, reading])
    row = scatter_of(tmp_path, points)
    assert list(row[PARTS]) == approx(list(np.sqrt(variances)), abs=1e-4)
    assert row["share_specimen"] == approx(variances[1] / variances.sum(), abs=1e-3)
    assert row["sd_total"] == approx(np.sqrt(variances.sum()), abs=1e-4)


@pytest.mark.filterwarnings("ignore:The MLE may be on the boundary")
def test_unbalanced_scatter_equals_the_formula_interface(tmp_path):
    points = synthetic_points((3, 5, 2, 4, 6, 1, 2), seed=4).sample(frac=0.8, random_state=0)
    nested = {"specimen": "0 + C(specimen)"}
    fit = smf.mixedlm("noise ~ 1", points, "1", nested, groups="programme").fit()
    row = scatter_of(tmp_path, points)
    expected = np.sqrt([fit.cov_re.iloc[0, 0], fit.vcomp[0], fit.scale])
    assert list(row[PARTS]) == approx(list(expected), abs=2e-4)
    assert row["log_mean"] == approx(fit.fe_params.iloc[0], abs=2e-4)


def test_one_result_a_specimen_has_two_parts(tmp_path):
    points = synthetic_points((5,) * 6, levels=0)
    programmes = points.groupby("programme")["noise"]
    within = programmes.var().mean()
    row = scatter_of(tmp_path, points)
    expected = np.sqrt([programmes.mean().var() - within / 5, within, np.nan])
    assert list(row[PARTS]) == approx(list(expected), abs=1e-4, nan_ok=True)
    assert "one reading a specimen" in row["note"]


def test_one_specimen_a_programme_has_two_parts(tmp_path):
    row = scatter_of(tmp_path, synthetic_points((1,) * 6))
    assert list(row[PARTS].isna()) == [False, True, False]
    assert "one specimen a programme" in row["note"]


def test_a_singular_part_is_empty_with_its_reason(tmp_path):
    points = synthetic_points((4,) * 5)
    points["noise"] -= points.groupby("programme")["noise"].transform("mean")
    row = scatter_of(tmp_path, points)
    assert list(row[PARTS].isna()) == [True, False, False]
    assert "singular" in row["note"]
    specimens = points.groupby(["programme", "specimen"])["noise"]
    alone = specimens.mean().var() - specimens.var().mean() / 4
    assert row["sd_specimen"] == approx(np.sqrt(alone), abs=1e-4)


def test_trends_equal_ols_refitted_without_each_programme(tmp_path):
    points = synthetic_points((3, 5, 2, 4, 6, 3, 4, 5))
    points["noise"] -= 2 * points["level"]
    trends = tables_of(tmp_path, points)["trends"].set_index("variable")
    assert trends["verdict"].to_dict() == {
        **dict.fromkeys(["rho_pct", "fcm_MPa", "h_mm"], "none shown"),
        "level": "falls",
    }
    for variable, row in trends.iterrows():
        formula = f"np.exp(noise) ~ {variable}"
        line = smf.ols(formula, points).fit().params
        rests = [points[points["programme"] != f"P{g}"] for g in range(8)]
        slopes = [stats.linregress(rest[variable], np.exp(rest["noise"])).slope for rest in rests]
        se = 7 * stats.sem(slopes)
        assert list(row[["intercept", "slope", "se"]]) == approx([*line, se])
        assert row["p_value"] == approx(2 * stats.t.sf(abs(line[variable]) / se, 7))


def test_a_trend_that_one_programme_makes_is_not_tested(tmp_path):
    points = synthetic_points()
    points["h_mm"] = np.where(points["programme"] == "P0", 600.0, 304.8)
    row = the_row(tables_of(tmp_path, points)["trends"], variable="h_mm")
    assert row["verdict"] == "untested" and np.isnan(row["se"])
    assert "one programme alone" in row["note"]


def test_an_outlier_is_listed_once_with_its_key_and_stays_in(tmp_path):
    points = synthetic_points()
    points.loc[[17, 18], "noise"] = [-1.5, -2.0]
    tables = tables_of(tmp_path, points)
    row = the_row(tables["outliers"], method="a")
    key = ["dataset", "programme", "specimen", "level", "n_flagged", "n_methods"]
    assert list(row[key]) == ["synthetic", "P1", "S1", "0.3", 2, 1]
    spread = stats.median_abs_deviation(points["noise"], scale="normal")
    assert row["score"] == approx((-2 - points["noise"].median()) / spread, rel=1e-5)
    assert the_row(tables["summary"], band="all", level="all")["n"] == len(points)
