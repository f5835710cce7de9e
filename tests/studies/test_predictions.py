"""Another program's results, as synthetic tables beside synthetic tests."""

import numpy as np
import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.studies.prediction_tables import read_predictions
from calcobs.studies.settings import Study
from calcobs.studies.uncertainty import all_samples, explained_scatter
from studies.in_memory import run, study_of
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


def test_a_header_that_is_read_as_the_result_is_not_called_unread():
    table = pd.DataFrame({"Specimen": ["L1"], "Long-term deflection (in)": [1.0]})
    (read,) = read_predictions(table, "fe", {"long_term_deflection": "mm"}).values()
    assert read.rows["x_calc"].item() == pytest.approx(25.4)
    assert not read.warnings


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


@pytest.fixture
def beam(synthetic, judged):
    """A function from a table to its ratios and warnings, and a curve 1.1 times the test's."""
    specimens, readings = synthetic_curves("A", [1.0])
    readings = readings[["specimen", "P_kN", "deflection_mm"]][::8].reset_index(drop=True)
    data = synthetic(specimens, readings)

    def judge(table):
        study = judged(data, table, levels=[0.2, 0.5, 0.8])
        return study.ratios, " ".join(study.description["warnings"])

    return judge, readings.assign(deflection_mm=1.1 * readings["deflection_mm"])


@pytest.mark.parametrize("factor", [1.01, 1.3])
@pytest.mark.parametrize("order", [[], ["P_kN"], ["deflection_mm"]])
def test_two_runs_in_one_table_are_told_with_the_column_that_parts_them(beam, factor, order):
    judge, curve = beam
    fine = curve.assign(deflection_mm=factor * curve["deflection_mm"], mesh="fine")
    both = pd.concat([curve.assign(mesh="coarse"), fine]).sort_values(order, kind="stable")
    assert "specimen A: the rows hold a run for each `mesh`" in judge(both.assign(solver="x"))[1]
    assert "several runs" in judge(both.drop(columns="mesh"))[1]


def test_a_run_that_starts_again_is_told_but_softening_is_not(beam):
    judge, curve = beam
    assert "several runs" in judge(pd.concat([curve[:9], curve]))[1]
    softened = pd.concat([curve, curve[:4:-1].assign(deflection_mm=99)])
    assert judge(curve)[1] == judge(curve[::-1])[1] == judge(softened)[1] == ""


def test_no_result_is_made_up_for_a_blank_or_a_step_that_failed(beam):
    judge, curve = beam
    lost = (curve["P_kN"] - judge(curve)[0]["P_kN"][1]).abs() < 8
    blanks = curve.assign(deflection_mm=curve["deflection_mm"].mask(lost))
    failed = blanks.fillna(99).assign(status=np.where(lost, "not converged", "Converged"))
    for table, words in (blanks, "not interpolated across"), (failed, "say not converged are not"):
        ratios, said = judge(table)
        np.testing.assert_allclose(ratios["ratio"], [1.1, np.nan, 1.1])
        assert ratios["status"][1] == "in_predicted_gap"
        assert words in said


def test_a_wrong_unit_and_a_curve_that_is_not_zeroed_are_told(beam):
    judge, curve = beam
    assert "check the units" in judge(curve.assign(P_kN=1000 * curve["P_kN"]))[1]
    assert "check the units" in judge(curve.assign(deflection_mm=curve["deflection_mm"] * 25.4))[1]
    assert "zero it as the test" in judge(curve.assign(deflection_mm=curve["deflection_mm"] + 1))[1]


def test_a_negative_result_gives_no_ratio(capacities):
    study = capacities("specimen,x_calc\n1.10,-90\nC,120\n")
    np.testing.assert_allclose(study.ratios["ratio"], [np.nan, np.nan, np.nan, 1.2])
    assert "negative result, which is not used, for the specimen 1.10" in str(study.description)


def test_the_status_of_a_studys_points_does_not_disown_a_result(synthetic, judged):
    specimens, readings = synthetic_curves("A", [1.0])
    data = synthetic(specimens.assign(tags="mortar"), readings)
    points = run(data).points
    study = judged(data, points.assign(x_calc=2 * points["x_obs"]), keep_tags="mortar")
    np.testing.assert_allclose(study.ratios["ratio"], 2)


def test_tables_are_described_as_in_a_dataset(synthetic, judged, tmp_path):
    specimens, readings = synthetic_curves("AB", [1.0, 1.0])
    data, file = synthetic(specimens, readings), str(tmp_path / "fe.xlsx")
    with pd.ExcelWriter(file) as book:
        for (mark, own), factor in zip(readings.groupby("specimen"), (-1.1, -1.2), strict=True):
            table = pd.DataFrame({"RF2": 1e3 * own["P_kN"], "U2": factor * own["deflection_mm"]})
            table.to_excel(book, sheet_name=mark, index=False)
    columns = {"P_N": "RF2", "deflection_mm": {"from": "U2", "scale": -1}}
    sources = [
        {"file": file, "sheet": mark, "columns": columns, "constants": {"specimen": mark}}
        for mark in "AB"
    ]
    study = judged(data, sources, levels=[0.5])
    np.testing.assert_allclose(study.ratios["ratio"], [1.1, 1.2])
    # A run hands the study to its jobs as plain values.
    assert Study.model_validate(study.study.model_dump()).model_dump() == study.study.model_dump()
    assert study.study.prediction_files == [file, file]

    for keys, advice in (
        ({"predictions": file}, 'set `sheet: "A"` beside `file` under `predictions` in the method'),
        ({"predictions": file, "sheet": "A"}, "sheet belongs to a table"),
        ({"predictions": {"file": file, "shet": "A"}}, "did you mean sheet"),
        ({"predictions": sources[0] | {"columns": {"P_N": "RF"}}}, r"\(sheet A\).*no header RF"),
    ):
        with pytest.raises(InputError, match=advice):
            study_of(methods={"id": "fe", **keys})


@pytest.mark.parametrize(
    "table",
    [
        "specimen,x_calc,Unit,Status\n1.10,90000,NM,Converged\nC,1,kNm,diverged\n",
        "specimen,x_calc,UNITS,STATUS\n1.10,90,kN m,\nC,1,kNm,failed\n",
    ],
)
def test_status_and_unit_in_any_spelling(capacities, table):
    assert capacities(table).ratios["ratio"].dropna().tolist() == [pytest.approx(0.9)]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"duration_weeks": 52}, "ok"),
        ({"Age (weeks)": 56}, "ok"),
        ({"duration_years": 50}, "outside_predicted_curve"),
        ({"P_kip": 11.24}, "ok"),
        ({"P_kN": 25}, "predicted_at_another_load"),
        ({"duration_days": 364, "M_kNm": 10}, "predicted_at_another_load"),
        ({"duration_days": 364, "P_kN": [25, 50], "x_calc": [4, 11]}, "ok"),
    ],
)
def test_a_long_term_result_holds_for_its_time_and_load(sustained, columns, expected):
    row = sustained(columns).ratios.squeeze()
    assert row["status"] == expected
    assert expected != "ok" or row["ratio"] == pytest.approx(1.1)


@pytest.mark.parametrize("header", ["Load (kN)", "Time (years)"])
def test_a_load_or_time_that_is_not_read_is_told(sustained, header):
    assert f"column {header}: is not used" in str(sustained({header: 25}).description["warnings"])


@pytest.fixture
def sustained(synthetic, judged):
    test = {"specimen": ["L"], "P_kN": 50, "loading_age_days": 28, "duration_days": 364}
    data = synthetic(pd.DataFrame(SECTION | MEMBER | test | {"long_term_deflection_mm": 10}))

    def study(columns):
        table = pd.DataFrame({"specimen": "L", "x_calc": 11} | columns, index=[0, 1])
        text = table.drop_duplicates().to_csv(index=False)
        return judged(data, text, quantity="long_term_deflection")

    return study
