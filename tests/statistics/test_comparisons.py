import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.multitest import multipletests

from synthetic_ratios import analysed, synthetic_points, synthetic_rows, the_row

POINTS = synthetic_points(sizes=(3, 5, 2, 4, 6, 3, 4, 5))
GOOD = np.exp(POINTS["noise"])
COMMON = (POINTS["specimen"] != "S0") | (POINTS["programme"] > "P1")
RATIOS = {
    "good": GOOD,
    "biased": 1.6 * GOOD,
    "copy": GOOD * (1 + 1e-13),
    "rival": np.exp(synthetic_points(sizes=(3, 5, 2, 4, 6, 3, 4, 5), seed=3)["noise"] + 0.05),
    "no_flanges": (0.6 * GOOD).where(COMMON),
    "narrow": (GOOD**0.01).where((POINTS["specimen"] == "S0") & (POINTS["programme"] < "P4")),
    "never": GOOD * np.nan,
}


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return analysed(tmp_path_factory.mktemp("study"), synthetic_rows(POINTS, RATIOS))


def overall(table, index):
    return table[table["band"] == "all"].set_index(index)


def rms(method, rows):
    return np.sqrt(np.mean(np.log(RATIOS[method][rows]) ** 2))


def refitted_test(a, b, rows, **options):
    """SciPy's t test of the difference, on pseudovalues from a refit without each programme."""
    names = POINTS["programme"][rows].unique()
    kept = [rows & (POINTS["programme"] != name) for name in names]
    again = np.array([rms(a, k) - rms(b, k) for k in kept])
    pseudo = rms(a, rows) - rms(b, rows) - (len(names) - 1) * (again - again.mean())
    return stats.ttest_1samp(pseudo, 0, **options)


def test_ranking_names_the_best_the_tied_and_the_identical(tables):
    ranking = overall(tables["ranking"], "method")
    assert ranking["standing"].to_dict() == {
        **{"good": "best", "copy": "best", "rival": "tied"},
        **{"biased": "worse", "no_flanges": "worse"},
        **{"narrow": "not ranked", "never": "not ranked"},
    }
    assert list(ranking["rank"][:5]) == [1, 1, 3, 4, 5]
    assert list(ranking["same_as"][:3]) == ["copy", "good", ""]
    assert ranking.loc["biased", "beaten_by"] == "good; copy; rival"
    assert set(ranking["n_ranked"]) == {5} and set(ranking["n_tied"]) == {1}


def test_ranking_is_on_the_common_rows(tables):
    ranking = overall(tables["ranking"], "method").dropna(subset="rank")
    assert set(ranking["n"]) == {COMMON.sum()}
    assert ranking.loc["good", "n_own"] == len(POINTS)
    assert list(ranking["rms_log"]) == approx([rms(method, COMMON) for method in ranking.index])


def test_ranking_allows_for_the_distinct_rivals(tables):
    p = min(
        refitted_test("biased", rival, COMMON, alternative="greater").pvalue
        for rival in ("good", "rival", "no_flanges")
    )
    assert overall(tables["ranking"], "method").loc["biased", "p_adjusted"] == approx(3 * p)


@pytest.mark.parametrize(
    ("a", "b"), [("good", "rival"), ("biased", "copy"), ("good", "no_flanges"), ("good", "narrow")]
)
def test_a_pair_matches_scipy_on_its_own_common_rows(tables, a, b):
    rows = RATIOS[a].notna() & RATIOS[b].notna()
    row, test = (
        the_row(tables["pairs"], band="all", method_a=a, method_b=b),
        refitted_test(a, b, rows),
    )
    assert (row["n"], row["rms_log_a"]) == approx((rows.sum(), rms(a, rows)))
    assert row["difference"] == approx(rms(a, rows) - rms(b, rows))
    assert (row["ci_low"], row["ci_high"]) == approx(test.confidence_interval())
    assert row["p_value"] == approx(test.pvalue)


def test_pairs_are_adjusted_by_holm_and_a_copy_is_no_further_test(tables):
    pairs = overall(tables["pairs"], ["method_a", "method_b"])
    distinct = pairs[["copy" not in pair for pair in pairs.index]].dropna(subset="p_value")
    assert list(distinct["p_adjusted"]) == approx(
        list(multipletests(distinct["p_value"], method="holm")[1])
    )
    verdicts = {
        ("good", "biased"): "a better",
        ("biased", "copy"): "b better",
        ("good", "copy"): "identical",
        ("good", "rival"): "tie",
        ("no_flanges", "narrow"): "untested",
    }
    assert {pair: pairs.loc[pair, "verdict"] for pair in verdicts} == verdicts


@pytest.mark.parametrize("programme", ["P1", "P4"])
def test_leaving_out_equals_the_study_without_that_programme(tables, tmp_path, programme):
    rows = synthetic_rows(POINTS, RATIOS)
    again = analysed(tmp_path, rows[rows["programme"] != programme])
    found = overall(tables["leave_one_out"].query("programme == @programme"), "method")
    summary = overall(again["summary"].query("level == 'all'"), "method").loc[found.index]
    ranking = overall(again["ranking"], "method").loc[found.index]
    whole = overall(tables["summary"].query("level == 'all'"), "method").loc[found.index]
    assert len(found) == 6
    for column in ("n", "mean", "cov"):
        assert list(found[column]) == approx(list(summary[column]))
    assert list(found["mean"] - found["mean_change"]) == approx(list(whole["mean"]))
    assert found[["rank", "standing"]].equals(ranking[["rank", "standing"]])


def test_a_lead_that_rests_on_one_programme_shows(tmp_path):
    points = synthetic_points((2, 2, 2, 2))
    ratios = {"steady": 1.1, "erratic": np.where(points["programme"] == "P0", 2.0, 1.01)}
    tables = analysed(tmp_path, synthetic_rows(points, ratios))
    ranking = overall(tables["ranking"], "method")
    assert list(ranking["share_first"]) == [0.75, 0.25]
    assert list(ranking["standing"]) == ["best", "tied"]
    row = the_row(tables["leave_one_out"], band="all", method="erratic", programme="P0")
    assert (row["rank"], row["rank_change"]) == (1, -1)


def test_two_programmes_give_an_order_but_no_test(tmp_path):
    tables = analysed(tmp_path, synthetic_rows(synthetic_points((4, 4)), {"a": 2.0, "b": 1.1}))
    ranking = overall(tables["ranking"], "method")
    assert ranking["standing"].to_dict() == {"b": "best", "a": "untested"}
    assert ranking["note"].str.contains("fewer than three programmes").all()
    assert set(tables["pairs"]["verdict"]) == {"untested"}


def test_a_zero_ratio_leaves_a_comparison_with_a_note(tmp_path):
    rows = synthetic_rows(POINTS, {"a": GOOD, "b": (1.1 * GOOD).mask(POINTS.index == 0, 0.0)})
    tables = analysed(tmp_path, rows)
    for name in ("ranking", "pairs"):
        row = tables[name].iloc[-1]
        assert row["n"] == len(POINTS) - 1 and "zero or negative in 1 of" in row["note"]
    assert the_row(tables["summary"], method="b", band="all", level="all")["n"] == len(POINTS)
    assert the_row(tables["outliers"], method="b", ratio=0)["specimen"] == "S0"


def test_a_variant_separates_changed_answers_from_changed_rows(tmp_path):
    base = synthetic_rows(POINTS, {"a": GOOD.where(COMMON), "b": 1.5 * GOOD})
    varied = synthetic_rows(POINTS, {"a": 1.5 * GOOD, "b": GOOD}).iloc[::-1]
    table = analysed(tmp_path, base, {"swapped": varied})["sensitivity"]
    row = the_row(table, variant="swapped", method="a", band="all")
    assert (row["n"], row["n_base"], row["n_paired"]) == (len(GOOD), COMMON.sum(), COMMON.sum())
    assert row["mean_change"] == approx(1.5 * GOOD.mean() - GOOD[COMMON].mean())
    assert row["cov_change"] == approx(
        stats.variation(GOOD, ddof=1) - stats.variation(GOOD[COMMON], ddof=1)
    )
    assert row["paired_change"] == approx(0.5 * GOOD[COMMON].mean())
    assert 0 < row["paired_low"] < row["paired_change"] < row["paired_high"]
    assert list(row[["rank_base", "rank", "standing_base", "standing"]]) == [1, 2, "best", "worse"]
