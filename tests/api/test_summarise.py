"""`calcobs.summarise` on synthetic values."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import calcobs
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows, the_row

pytestmark = pytest.mark.filterwarnings("error")

POINTS = synthetic_points()
GOOD = np.exp(POINTS["noise"])
ROWS = synthetic_rows(POINTS, {"a": GOOD, "b": 0.7 * GOOD})
TABLE = ROWS[["programme", "specimen", "method", "rho_pct", "x_calc", "x_obs"]]
PLAIN = pd.DataFrame({"x_calc": [11.0, 18.0, 33.0], "x_obs": [10.0, 20.0, 30.0]})


def pooled(result, **cells):
    return the_row(result.summary, band="all", level="all", **cells)


def test_a_table_in_any_order_gives_the_figures_of_a_study():
    result = calcobs.summarise(TABLE.sample(frac=1, random_state=0))
    index, figures = ["band", "method"], ["rms_log", "mean", "cov", "p_adjusted", "n_specimens"]
    own, study = (
        table.set_index(index).sort_index()
        for table in (result.ranking, in_memory(ROWS).tables["ranking"])
    )
    pd.testing.assert_frame_equal(own[[*figures, "finding"]], study[[*figures, "finding"]])
    assert len(result.points) == len(POINTS)


def test_two_columns_are_enough_and_give_no_interval():
    result = calcobs.summarise(PLAIN)
    row = pooled(result)
    assert (row["n_specimens"], row["mean"]) == (3, approx(3.1 / 3))
    assert np.isnan(row["ci_low"]) and "3 specimens of unknown programmes" in repr(result)
    assert result.figure("calculated_observed").axes


def test_unmarked_rows_of_two_methods_are_matched_by_the_observed_value():
    table = pd.concat([PLAIN.assign(method="a"), PLAIN[:0:-1].assign(method="b")])
    assert the_row(calcobs.summarise(table).table("pairs"), band="all")["verdict"] == "identical"


def test_a_column_for_each_method_is_brought_to_the_observed_unit():
    table = pd.DataFrame({"P_exp (kN)": [10, 20], "P_FE [N]": [11e3, 22e3], "Hsu (1993)": [5, 10]})
    result = calcobs.summarise(
        table.assign(b=200), observed="p_exp", calculated=["P_FE", "Hsu (1993)"]
    )
    assert [pooled(result, method=m)["mean"] for m in ("P_FE", "Hsu (1993)")] == approx([1.1, 0.5])


def test_what_calculate_returns_goes_in_with_its_ratio_of_bars():
    beam = {"b_mm": 200, "h_mm": 400, "d_mm": 350, "As_mm2": 840, "fcm_MPa": 35, "M_kNm": 60}
    cases = pd.DataFrame([beam | {"method": "ec2_2004", "quantity": "curvature"}])
    result = calcobs.summarise(calcobs.calculate(cases).assign(x_obs=0.005))
    assert list(result.ratios[["rho_pct", "band", "quantity"]].iloc[0]) == [
        1.2,
        ">1.0",
        "curvature",
    ]
    assert "EN 1992-1-1:2004" in repr(result)


def test_spellings_of_one_programme_are_one_and_groups_work():
    table = PLAIN.assign(Programme=["Lab A", "lab a", "LabA "], slenderness=[10, 30, 35])
    result = calcobs.summarise(table, group_by={"slenderness": [20, 40]})
    assert pooled(result)["n_programmes"] == 1
    assert the_row(result.table("groups"), group="20.0-40.0")["mean"] == approx(1.0)


def test_quantities_and_bars_are_never_pooled():
    table = PLAIN.assign(quantity=["../Shear force", "挠度", "裂缝"])
    assert list(calcobs.summarise(table).ranking["quantity"]) == [
        "shear_force",
        "value_2",
        "value_3",
    ]
    table = PLAIN.assign(reinforcement=["steel", "GFRP", ""])
    assert pooled(calcobs.summarise(table), bars="steel")["n"] == 2


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"x_obs": [10, 0, 0]}, r"row 2: has no ratio .*, and is left out \(2 rows"),
        ({"x_calc": [11, -18, 33]}, "row 2: has values of opposite sign"),
        ({"x_calc": [11e3, 18e3, 33e3]}, "are both values in one unit"),
        ({"rho_pct": [0.008, 0.012, 0.02]}, "is it a fraction"),
        ({"Reference": list("ABC")}, "column Reference: is taken as the programme"),
        ({"programme": ["A", "", "B"]}, "row 2: has no programme"),
        ({"specimen": "B1", "method": list("abc")}, "row 2: has another observed value"),
        ({"specimen": "B1", "x_obs": 10, "x_calc": 11}, "row 2: repeats an earlier row"),
        ({"specimen": "B1", "rho_pct": [1, 1, 2]}, "row 3: has another ρ"),
        ({"specimen": ["B1", "B2", "Mean"]}, "row 3: looks like the means"),
        ({"method": ["a", "", "a"]}, "row 2: names no method"),
        ({"options": ["k=1", "k=2", "k=1"]}, "row 2: has other options"),
        ({"status": ["OK", "diverged", "ok"]}, r"row 2: has no ratio \(diverged\)"),
        ({"Status": ["converged", "diverged", ""]}, r"row 2: has no ratio \(diverged\)"),
        ({"status": ["good", "bad", "good"]}, "column status: is not used"),
        ({"method": ["EC2", "ec2", "EC2"]}, "EC2 and ec2 are taken as one method"),
        ({"specimen": "B1", "Model": list("abc")}, r"column Model: tells rows apart \(a, b, c\)"),
        ({"Material": ["steel", "GFRP", "steel"]}, "column Material: tells rows apart"),
        ({"specimen": "B1", "x_obs": 10, "Mesh": [25, 50, 50]}, r"Mesh: tells rows apart \(25, 50"),
        ({"x_obs": 10, "Edition": [2004, 2023, 2023]}, "Edition: tells rows apart"),
        ({"specimen": "B1", "x_obs": 10, "fcm_MPa": [30, 40, 50]}, "fcm_MPa: tells rows apart"),
        ({"Unit": ["kN", "mm", "kN"]}, "rows in kN, mm are pooled as one quantity"),
        ({"programme": ["A", "?", "Unknown"]}, r"row 2: has no programme.*\(2 rows"),
        ({"shape": ["wood", "silk", "wood"]}, r"row 1.*\(2 more in this column"),
    ],
)
def test_what_would_mislead_is_warned_of(columns, words):
    with pytest.warns(UserWarning, match=words):
        calcobs.summarise(PLAIN.assign(**columns))


def test_the_loads_of_a_curve_tell_no_results_apart(recwarn):
    calcobs.summarise(PLAIN.assign(specimen="B1", load=[1, 2, 3]))
    assert not [each for each in recwarn if "tells rows apart" in str(each.message)]


def test_a_material_in_other_words_never_passes_for_steel():
    words = ["Steel", "Carbon steel", "", "Glass FRP", "Basalt", "CFRP", "bamboo"]
    table = pd.DataFrame({"Reinforcement": words, "x_obs": range(10, 17), "x_calc": 12})
    with pytest.warns(UserWarning, match="(?i)column Reinforcement") as caught:
        result = calcobs.summarise(table)
    assert list(result.ratios["bars"]) == [*["steel"] * 3, *["frp"] * 3, ""]
    said = " ".join(str(each.message) for each in caught)
    assert "Glass FRP, Basalt are taken as FRP" in said
    assert "bamboo are kept apart" in said
    assert sorted(result.ranking["n"]) == [1, 3, 3]


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        ("file.csv", {}, "takes a DataFrame, not str"),
        (PLAIN[["x_calc"]], {}, "no column of observed values .* The columns are x_calc"),
        (PLAIN[:0], {}, "no row has both"),
        (PLAIN.assign(x_obs=["10", "lost", "30"]), {}, "row 2, column x_obs"),
        (PLAIN, {"calculated": "x_cal"}, "did you mean x_calc"),
        (PLAIN, {"calculated": "x_obs"}, "cannot hold both"),
        (PLAIN.set_axis(["x_calc_kN", "x_obs_mm"], axis=1), {}, "cannot be compared"),
        (PLAIN, {"bands": [1, 0.5]}, "rising numbers"),
        (PLAIN, {"practical_margin": 2}, "practical margin"),
        (PLAIN.assign(mode="shear"), {"group_by": {"mode": [1]}}, "holds text"),
    ],
)
def test_a_bad_table_or_argument_is_refused_with_its_cause(table, keys, words):
    with pytest.raises(calcobs.InputError, match=words):
        calcobs.summarise(table, **keys)
