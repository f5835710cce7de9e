"""R², MAPE, groups, and the tables about the tests themselves."""

import numpy as np
import pandas as pd
from pytest import approx

from calcobs.statistics.tables import ALWAYS_WRITTEN, tables_of
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows, the_row

POINTS = synthetic_points()
GOOD = np.exp(POINTS["noise"])


def test_accuracy_by_hand():
    points = synthetic_points((4,), levels=0).assign(x_obs=[10.0, 20, 30, 40])
    rows = synthetic_rows(points, {"a": [1.2, 0.8, 1.0, 1.25], "double": 2.0})
    table = in_memory(rows).tables["accuracy"]
    figures = ["r2", "r2_correlation", "mape_pct", "share_within_20"]
    # Calculated 12, 16, 30 and 50: Σ error² = 120, Σ(obs − 25)² = 500, Σ(calc − 27)² = 884.
    expected = [1 - 120 / 500, 640**2 / (500 * 884), 16.25, 0.75]
    assert list(the_row(table, method="a", band="all")[figures]) == approx(expected)
    assert list(the_row(table, method="double", band="all")[figures]) == approx([-5, 1, 100, 0])


def groups_of(values, edges=None):
    rules = [{"column": "own", "stored": "own", "edges": edges}]
    rows = synthetic_rows(POINTS.assign(own=values), {"a": GOOD})
    return in_memory(rows, group_by=rules).tables["groups"].set_index("group")


def test_groups_by_words_keep_the_blanks():
    words = pd.Series(np.resize(["shear", "flexure", ""], len(POINTS)))
    table = groups_of(words)
    assert list(table.index) == ["flexure", "shear", "not given"]
    assert table.loc["shear", "mean"] == approx(GOOD[words == "shear"].mean())
    assert table["n"].sum() == len(POINTS)


def test_groups_by_numbers_take_edges_values_or_quartiles():
    numbers = pd.Series(np.arange(80.0)).mask(POINTS.index == 79)
    counts = {"<20.0": 20, "20.0-40.0": 21, ">40.0": 38, "not given": 1}
    assert groups_of(numbers, [20, 40])["n"].to_dict() == counts
    assert list(groups_of(numbers // 8 + 1).index) == [*map(str, range(1, 11)), "not given"]
    assert list(groups_of(numbers)["n"]) == [20, 20, 19, 20, 1]


def test_ranges_count_each_specimen_once_and_only_those_used():
    points = POINTS.assign(b_mm=POINTS["h_mm"] / 2)
    used = (points["programme"] != "P0") & (
        (points["programme"] != "P1") | (points["level"] < 0.15)
    )
    tables = in_memory(synthetic_rows(points, {"a": GOOD.where(used)})).tables
    widths = points[used].drop_duplicates(["programme", "specimen"])["b_mm"]
    row = the_row(tables["test_ranges"], variable="b_mm")
    names = ["min", "median", "mean", "max"]
    assert list(row[["n_specimens", *names]]) == approx([17, *widths.agg(names)])
    bins = tables["test_histograms"].query("variable == 'b_mm'")
    assert list(bins["n_specimens"]) == list(np.histogram(widths, len(bins))[0])
    row = the_row(tables["exclusions"], reason="rectangles_only")
    assert (row["n_specimens"], row["n_further_points"]) == (3, 15)


def test_only_released_tables_are_written_where_they_cannot_apply():
    study = {
        "kind": "beam",
        "unsafe": [],
        "axial_bands": [],
        "variants": [],
        "datasets": [],
        "group_by": [{}],
    }
    assert tables_of(study) == ALWAYS_WRITTEN and len(ALWAYS_WRITTEN) == 14
    assert "groups" in tables_of(study | {"datasets": ["a"]})
    assert "groups" not in tables_of(study | {"datasets": ["a"], "group_by": []})
