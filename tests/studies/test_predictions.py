"""Another program's results, as synthetic tables beside synthetic tests."""

import numpy as np
import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.studies.uncertainty import all_samples, explained_scatter
from studies.in_memory import run
from synthetic_beams import MEMBER, SECTION, synthetic_curves

KIP_FT = 1.3558179483


@pytest.fixture
def judged(tmp_path):
    def study(data, table, **keys):
        if isinstance(table, str):
            (tmp_path / "fe.csv").write_text(table, encoding="utf-8")
            table = str(tmp_path / "fe.csv")
        return run(data, methods=[{"id": "fe", "predictions": table}], **keys)

    return study


@pytest.fixture
def capacities(synthetic, judged):
    own = {"specimen": ["1.10", "B", "B", "C"], "programme": list("PPQQ")}
    data = synthetic(pd.DataFrame(SECTION | own | {"obs_moment_capacity_kNm": 100, "obs_v_kN": 50}))
    return lambda table, quantity="moment_capacity", **keys: judged(
        data, table, quantity=quantity, **keys
    )


@pytest.mark.parametrize(
    "table",
    [
        "specimen,moment_capacity_kNm\n1.10,90\nC,120\n",
        "SPECIMEN,MOMENT_CAPACITY_KNM\n1.10,90\nC,120\n",
        "Specimen;Moment capacity (Nm)\r\n1.10;90000,0\r\nc;120000,0\r\n",
        f"specimen,x_calc_kip_ft\n1.10,{90 / KIP_FT}\nC,{120 / KIP_FT}\n",
        "specimen,x_calc,unit\n1.10,90,kN·m\nC,120000,Nm\n",
        "specimen,moment_capacity_kNm,calc_moment_capacity_kNm\n1.10,100,90\nC,100,120\n",
        "specimen,method,x_calc\n1.10,fe,90\nC,FE,120\nC,other,5\n",
        pd.DataFrame({"specimen": ["C", "1.10"], "x_calc": [120, 90]}),
    ],
)
def test_one_value_a_specimen_in_any_form(capacities, table):
    ratios = capacities(table).ratios
    np.testing.assert_allclose(ratios["ratio"], [0.9, np.nan, np.nan, 1.2])
    assert list(ratios["status"]) == ["ok", "not_predicted", "not_predicted", "ok"]


def test_missing_and_unknown_specimens_are_told(capacities):
    study = capacities("programme,specimen,x_calc\nQ,B,80\n,1.1,90\nQ,C,\n")
    np.testing.assert_allclose(study.ratios["ratio"], [np.nan, np.nan, 0.8, np.nan])
    unknown, missing = study.description["warnings"]
    assert "row 3, column specimen: no dataset of this run has the specimen 1.1 (did you" in unknown
    assert "has no prediction for the specimens 1.10, B, C" in missing


def test_a_quantity_that_no_method_gives_takes_the_tables_unit(capacities):
    ratios = capacities("specimen,v_N\nC,40000\n", quantity="v").ratios
    assert (ratios["ratio"].iloc[-1], ratios["unit"].iloc[-1]) == (0.8, "N")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("specimen,x_calc\nB,80\n", "row 2, column specimen: this may be synthetic / P / B and"),
        ("specimen,x_calc\nC,80\nC,90\n", "row 3, column specimen: C stands in several rows"),
        ("specimen,x_calc\n1.10,80\nC,diverged\n", "row 3, column x_calc: 'diverged' is not a"),
        ("specimen,x_calc\n,80\n", "row 2, column specimen: is blank"),
        ("specimen,moment_capacity\nC,80\n", "has no unit; write it as moment_capacity_kNm"),
        ("specimen,x_calc_kN\nC,80\n", "kN is no unit of moment_capacity"),
        ("specimen,x_calc\nC,-80\n", "counts downwards"),
        ("specimen,Mu_kNm\nC,80\n", "give them in a column moment_capacity_kNm"),
        ("beam,x_calc\nC,80\n", "column specimen: the column is missing"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(capacities, table, message):
    with pytest.raises(InputError, match=message):
        capacities(table).ratios  # noqa: B018


def test_predictions_cannot_pass_for_a_method(synthetic):
    table = pd.DataFrame({"specimen": ["A"], "x_calc": 1})
    with pytest.raises(InputError, match="hsu is the id of a method"):
        run((), methods={"id": "hsu", "predictions": table})


@pytest.mark.parametrize("form", ["loads", "moments", "shuffled", "softening"])
def test_a_calculated_curve_is_read_at_the_levels(synthetic, judged, form):
    specimens, readings = synthetic_curves("AB", [1.0, 1.0])
    curves = readings.assign(deflection_in=readings["deflection_mm"] * 1.5 / 25.4)
    curves = curves.drop(columns="deflection_mm").query("specimen == 'A' or P_kN <= 50")
    if form == "moments":
        curves = curves.assign(M_kNm=0.7 * curves["P_kN"]).drop(columns="P_kN")
    elif form == "shuffled":
        curves = curves.sample(frac=1, random_state=0)
    elif form == "softening":
        curves = pd.concat([curves, curves.iloc[[150, 100, 50]].assign(deflection_in=9.0)])
    study = judged(synthetic(specimens, readings), curves)
    reached = (study.ratios["specimen"] == "A") | (study.ratios["P_kN"] <= 50)
    np.testing.assert_allclose(study.ratios["ratio"], np.where(reached, 1.5, np.nan))
    assert set(study.ratios["status"][~reached]) == {"outside_predicted_curve"}
    assert "does not reach every load or duration of the specimen B" in str(study.description)
    ends = study.curves.query("specimen == 'A'").groupby("method")["x"].last()
    assert ends["fe"] == pytest.approx(1.5 * ends["measured"])


def test_one_value_serves_a_single_reading_at_its_load_and_no_curve(synthetic, judged):
    table = "specimen,P_kN,deflection_mm\nA,,3\nB,40.01,3\nC,20,3\n"
    beams = pd.DataFrame(SECTION | MEMBER | {"specimen": list("ABC"), "P_kN": 40})
    single = judged(synthetic(beams.assign(deflection_mm=4)), table, sampling="single").ratios
    assert list(single["status"]) == ["ok", "ok", "outside_predicted_curve"]
    curve = judged(synthetic(*synthetic_curves("A", [1.0])), table).ratios
    assert set(curve["status"]) == {"not_predicted"}
    assert curve["warning"].str.contains("give it with P_kN").all()


def test_a_curve_over_time_is_read_at_the_durations(synthetic, judged):
    beam = SECTION | MEMBER | {"specimen": ["A"], "loading_age_days": 20}
    days = np.array([1, 50, 400])
    readings = pd.DataFrame({"specimen": "A", "P_kN": 40, "duration_days": days})
    data = synthetic(pd.DataFrame(beam), readings.assign(long_term_deflection_mm=np.log1p(days)))
    table = pd.DataFrame({"specimen": "A", "age_days": [20, 1020], "x_calc": [0, 2 * np.log(1001)]})
    ratios = judged(data, table, quantity="long_term_deflection").ratios
    np.testing.assert_allclose(ratios["ratio"], [2, 2, 2, np.nan, np.nan])


def test_predictions_stand_in_variants_and_take_no_samples(capacities):
    keys = {"sensitivity": {"v": {"shrinkage": 1e-4}}, "uncertainty": {"inputs": {"d_mm": 0.1}}}
    keys["uncertainty"]["samples"] = 2
    study = capacities("specimen,x_calc\n1.10,90\nC,120\n", **keys)
    pd.testing.assert_series_equal(study.variants["ratio"], study.ratios["ratio"])
    table = explained_scatter(study.ratios, all_samples(study.points, study.ratios, study.study))
    assert table["note"].str.contains("no input can be varied").all()
