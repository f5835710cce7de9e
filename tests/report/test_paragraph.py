import numpy as np

from calcobs.report.tables.detail_tables import paper_tables
from calcobs.report.text.paragraph import what_was_compared
from calcobs.report.wording import group_name
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows

POINTS = synthetic_points()
GOOD = np.exp(POINTS["noise"])


def paragraph(group):
    return " ".join(what_was_compared(group))


def test_the_paragraph_states_data_exclusions_materials_methods_and_statistics():
    rows = synthetic_rows(POINTS, {"a": GOOD, "b": (1.2 * GOOD).where(POINTS["programme"] != "P4")})
    rows.loc[rows["programme"] == "P2", "status"] = "left_out_shear_failure"
    rows.loc[rows["point"].isin([3, 7, 11]), "status"] = "beyond_yield"
    about = {"a": {"name": "Alpha (2001)"}, "b": {"name": "Beta (2002)"}}
    (group,) = in_memory(rows, about=about, materials="as tested").groups
    depths = POINTS.loc[POINTS["programme"] != "P2", "h_mm"]
    for words in (
        "18 beams with steel bars from 4 programmes (P0; P1; P3; P4)",
        f"h from {depths.min():.0f} to {depths.max():.0f} mm",
        "at 69 points in all",
        "of 0.1, 0.2, 0.3 and 0.4, as far as they reach",
        "Two further beams were left out (shear failure).",
        "3 further points were left out (beyond the yield of the bars).",
        "The methods were Alpha (2001) and Beta (2002).",
        "(45 for Beta (2002))",
        "The materials were taken as tested.",
        "jackknife",
    ):
        assert words in paragraph(group)


def test_it_claims_no_test_that_was_not_made():
    points = synthetic_points((5, 5), levels=0)
    text = paragraph(in_memory(synthetic_rows(points, {"a": 1.1, "b": 1.3})).groups[0])
    assert "points in all" not in text and "No test was left out." in text
    assert "jackknife" not in text


def test_each_grouping_is_a_table_for_a_paper():
    points = POINTS.assign(mode=np.where(POINTS["programme"] == "P0", "rupture", "crushing"))
    rules = [{"column": "failure_mode", "stored": "mode", "edges": None}]
    (group,) = in_memory(synthetic_rows(points, {"a": GOOD}), group_by=rules).groups
    table = dict(paper_tables(group))["groups_1"]
    assert table.caption.endswith("by failure mode.")
    assert table.spans[2] == ("rupture", 4, "3 beams of 1 programme")
    assert table.text[0][5:8] == ["12", f"{GOOD[:12].mean():.2f}", f"{GOOD[:12].std():.2f}"]
    bands = ["<20.0", "20.0-40.5", ">=1.0", "-2.0--1.0", "1-2"]
    assert list(map(group_name, bands)) == ["< 20", "20–40.5", "≥ 1", "-2 to -1", "1-2"]
