"""`finding` weighs size and stated range; the released `standing` and `verdict` do not."""

import numpy as np
from pytest import approx

from synthetic_ratios import in_memory, synthetic_points, synthetic_rows, the_row

POINTS = synthetic_points(levels=0)
GOOD = 0.9 * np.exp(POINTS["noise"] / 3)
WILD = np.where(POINTS["programme"] == "P0", 35.0, 1.0)
ROWS = synthetic_rows(POINTS, {"a": GOOD, "hair": 0.997 * GOOD, "poor": GOOD / 2, "wild": WILD})


def column(rows, name, **settings):
    ranking = in_memory(rows, **settings).tables["ranking"]
    return ranking[ranking["band"] == "all"].set_index("method")[name].to_dict()


def test_size_changes_the_finding_and_not_the_standing():
    assert column(ROWS, "standing") == {
        "a": "best",
        "hair": "worse",
        "poor": "worse",
        "wild": "tied",
    }
    assert column(ROWS, "finding") == {
        **{"a": "closest", "hair": "practically the same"},
        **{"poor": "worse", "wild": "far behind"},
    }
    assert column(ROWS, "finding", practical_margin=0.001)["hair"] == "worse"
    row = the_row(in_memory(ROWS).tables["pairs"], band="all", method_a="a", method_b="hair")
    assert list(row[["verdict", "finding"]]) == ["a better", "practically the same"]


def test_a_method_is_outside_its_range_on_more_than_half_of_the_rows():
    for count, finding in (10, "closest"), (11, "outside its range"):
        rows = ROWS.assign(outside_range=(ROWS["method"] == "a") & (ROWS["point"] < count))
        assert column(rows, "finding")["a"] == finding
    errors = column(rows, "rms_log")
    assert column(rows, "finding")["hair"] == "closest" and column(rows, "rank")["a"] == 1
    assert column(rows, "behind")["a"] == approx(errors["a"] - errors["hair"])
    assert column(rows, "share_outside_range")["a"] == 0.55


def test_no_method_is_worse_by_a_rival_that_is_outside_its_range():
    erratic = np.where(POINTS["programme"] == "P0", 1.5, 1.0)
    rows = synthetic_rows(POINTS, {"stray": 1.01, "erratic": erratic, "steady": 1.25})
    rows["outside_range"] = rows["method"] == "stray"
    assert column(rows, "standing")["steady"] == "worse"
    assert column(rows, "finding")["steady"] == "not separated"


def test_no_interval_of_a_mean_ratio_reaches_below_zero():
    rows = synthetic_rows(POINTS, {"wild": WILD, "signed": WILD - 2, "negative": -WILD})
    tables = in_memory(rows, {"again": rows}).tables
    for name in "summary", "distribution", "sensitivity":
        wild = tables[name].query("method == 'wild' and band == 'all'")
        assert not (wild["ci_low"] < 0).any() and wild["note"].str.contains("below zero").any()
    assert "below zero" in the_row(tables["summary"], method="signed", band="all")["note"]
    assert the_row(tables["summary"], method="negative", band="all")["ci_low"] < 0


def test_a_reading_that_one_method_declines_does_not_shift_the_others():
    points = synthetic_points().assign(level_name="0.1")
    ratio = np.exp(points["noise"])
    rows = synthetic_rows(points, {"a": ratio, "b": ratio.where(points["level"] > 0.15)})
    assert set(in_memory(rows).tables["pairs"]["verdict"]) == {"identical"}


def test_a_study_over_time_has_trends_against_its_own_variables():
    points = synthetic_points((3, 5, 2, 4, 6, 3, 4, 5), sd=(0.01, 0.01, 0.01))
    points = points.assign(duration_days=1000 * points["level"], humidity_pct=points["fcm_MPa"])
    rows = synthetic_rows(points, {"a": np.exp(points["noise"]) + points["duration_days"] / 500})
    rows["quantity"] = "long_term_deflection"
    trends = in_memory(rows, trend_columns=["duration_days", "humidity_pct"]).tables["trends"]
    trends = trends.set_index("variable")
    assert "level" not in trends.index and trends.loc["humidity_pct", "verdict"] == "none shown"
    assert trends.loc["duration_days", "verdict"] == "rises"
    assert trends.loc["duration_days", "slope"] == approx(1 / 500, rel=0.02)
