"""The stored points: what reaches a method, and that `calculate` gives the study's values."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.core.files import write_csv, write_parquet
from calcobs.core.quantities import QUANTITIES, Quantity
from calcobs.datasets.assemble import stack_tables
from calcobs.studies.run import StudyRun
from studies.in_memory import ratios, run, study_of, tables
from synthetic_beams import MEMBER, SECTION, calc, synthetic_curves

FAULTS = Path(__file__).parent / "synthetic_faults"


def own_method(quantity, formula, **keys):
    calcobs.method("own", quantity=quantity, citation="synthetic", **keys)(formula)
    return {"quantity": quantity, "methods": "own"}


def test_a_load_per_point_beside_the_right_moment_is_told_and_the_moment_counts():
    table = ratios(tables(FAULTS / "load_and_moment")).query("status == 'ok'")
    assert table["ratio"].mean() == pytest.approx(1, abs=0.03)
    assert table["warning"].str.contains("P_kN disagrees with it by a factor of 2").all()
    np.testing.assert_allclose(table["M_kNm"], 0.7 * table["P_kN"])


def test_every_column_of_a_reading_reaches_the_method():
    data, keys = tables(FAULTS / "reading_columns"), own_method("deflection", lambda c: c.t_days)
    table = ratios(data, sampling="readings", **keys)
    assert list(table["x_calc"]) == [0, 7, 28, 90, 365]
    assert set(table["status"]) == {"ok"}


def test_readings_under_a_held_load_count_for_a_method_that_tells_them_apart():
    own_method("deflection", lambda c: c.t_days)
    table = ratios(tables(FAULTS / "reading_columns"), methods=["own", "ec2_2004"])
    assert list(table["x_calc"][:5]) == [0, 7, 28, 90, 365]
    assert list(table["status"]) == ["ok"] * 5 + ["load_never_rises"] * 5


def test_at_a_level_a_readings_numbers_are_interpolated_and_its_text_is_the_next(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.0])
    stage = np.where(readings["P_kN"] > 50, "late", "early")
    data = synthetic(specimens, readings.assign(minutes=3 * readings["P_kN"], stage=stage))
    table = ratios(data, **own_method("deflection", lambda c: c.minutes * (c.stage == "late")))
    np.testing.assert_allclose(table["x_calc"], 3 * table["P_kN"] * (table["P_kN"] > 50))


def test_a_beams_crack_width_is_calculated_at_the_whole_moment():
    keys = own_method("crack_width", lambda c: c.M / 400e6) | {"kind": "beam"}
    table = ratios(tables(FAULTS / "crack_width_by_moment"), **keys).query("status == 'ok'")
    assert len(table) > 5
    widths = np.interp(table["M_kNm"], [30, 50, 70, 90, 110], [0.05, 0.1, 0.16, 0.22, 0.28])
    np.testing.assert_allclose(table["ratio"], table["M_kNm"] / 400 / widths)
    np.testing.assert_allclose(table["M_kNm"], 0.7 * table["P_kN"] + 5.4)


def test_an_own_column_is_one_column_in_any_unit():
    keys = own_method("cracking_load", lambda c: 1e3 * c.grip)
    table = ratios(tables(FAULTS / "gripa", FAULTS / "gripb"), **keys)
    assert list(table["x_calc"]) == pytest.approx([254, 254])


@pytest.mark.parametrize("rule", [254, {"min": 254}, {"max": 254}])
def test_a_filter_sees_past_the_last_digit_of_a_converted_value(rule):
    specimens, readings = tables(FAULTS / "gripa", FAULTS / "gripb")
    data = specimens.assign(grip_mm=np.nextafter(254, [0, 300])), readings
    table = ratios(data, quantity="cracking_load", filters={"grip_mm": rule})
    assert list(table["status"]) == ["ok", "ok"]


def test_words_in_another_datasets_column_leave_these_numbers_numbers():
    specimens, readings = tables(FAULTS / "gripa")
    own = specimens.assign(code=2.5, serial="007")
    other = specimens.assign(dataset="other", kind="tie", code="high", serial="x")
    keys = own_method("cracking_load", lambda c: 1e3 * c.code * (c.serial == "007"))
    assert list(ratios((stack_tables([own, other]), readings), **keys)["x_calc"]) == [2.5]


def test_a_record_may_give_some_readings_as_loads_and_others_as_moments(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.25])
    plain, odd = ratios(synthetic(specimens, readings)), readings.index % 2 == 1
    load = readings["P_kN"]
    mixed = readings.assign(P_kN=load.mask(odd), M_kNm=0.7 * load.where(odd))
    np.testing.assert_allclose(ratios(synthetic(specimens, mixed))["ratio"], plain["ratio"])


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"As_mm2": 80}, "Mu_below_Mcr"), ({"N_kN": 100}, "axial_load_not_modelled")],
)
def test_a_single_reading_of_unknown_level_is_still_compared(synthetic, changes, reason):
    beam = SECTION | MEMBER | changes | {"specimen": "A", "P_kN": 10, "deflection_mm": 4}
    keys = own_method("deflection", lambda c: c.P / 5e3)
    row = ratios(synthetic(pd.DataFrame([beam])), sampling="single", **keys).squeeze()
    assert (row["status"], row["ratio"], row["level_name"]) == ("ok", 0.5, "")
    assert row["warning"] == f"the level is unknown: {reason}"


@pytest.mark.parametrize(
    "keys",
    [
        {"methods": ["ec2_2004", {"id": "hsu", "options": {"Ect": 2e4}}], "profile": "native"},
        {"methods": ["aci318_19", "hsu"], "profile": "native", "shrinkage": 1e-4},
        {"methods": "ec2_2004", "options": {"cracked_factor": 1.2}},
        {"quantity": "yield_deflection", "shrinkage": 1e-4},
        {"quantity": ["cracking_load", "crack_count"], "methods": "all"},
        {"quantity": "moment_capacity", "kind": "column", "methods": "extremal"},
    ],
)
def test_calculate_on_the_stored_points_gives_the_studys_values(bundled, tmp_path, keys):
    study = run(bundled, **keys)
    write_parquet(tmp_path / "points.parquet", study.points)
    write_csv(tmp_path / "points.csv", study.points)
    ids = {entry["label"]: entry["id"] for entry in study.description["methods"]}
    assert study.ratios["x_calc"].notna().any()
    for read, name in (pd.read_parquet, "points.parquet"), (pd.read_csv, "points.csv"):
        points = read(tmp_path / name)
        for (label, quantity), rows in study.ratios.groupby(["method", "quantity"]):
            told = {"method": ids[label]}
            if label != ids[label]:  # it has options of its own
                told["options"] = rows["options"].iloc[0]
            again = calcobs.calculate(points[points["quantity"] == quantity].assign(**told))
            np.testing.assert_allclose(again["x_calc"], rows["x_calc"], rtol=1e-7)


def test_an_own_column_named_like_one_of_the_studys_still_reaches_the_method(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.0])
    data = synthetic(specimens.assign(level=7, method="cast", profile="I"), readings)
    study = run(data, levels=[0.5], **own_method("deflection", lambda c: c.level))
    assert study.ratios[["level", "x_calc"]].squeeze().tolist() == [0.5, 7]
    assert study.points[["own_level", "own_method"]].squeeze().tolist() == [7, "cast"]
    assert study.points[["own_profile", "profile"]].squeeze().tolist() == ["I", "common"]


def test_a_variant_has_the_studys_points_and_may_keep_a_tag(synthetic):
    specimens, readings = synthetic_curves("AB", [1.0, 1.25])
    data = synthetic(specimens.assign(tags=["", "mortar"]), readings[readings["P_kN"] < 80])
    study = run(data, levels=[0.5, 1.0], sensitivity={"kept": {"keep_tags": "mortar"}})
    assert list(study.ratios["status"]) == ["ok", "not_measured", *["left_out_mortar"] * 2]
    assert list(study.variants["status"]) == ["ok", "not_measured"] * 2
    assert list(study.variants["ratio"].dropna()) == pytest.approx([1, 0.8], rel=1e-3)


def new_quantity(monkeypatch, synthetic, axis, formula, readings):
    """A study of a quantity that is nothing but a record and a method."""
    record = Quantity("sag", "sag", "mm", reading="sag_mm", action="P_kN", axis=axis)
    monkeypatch.setitem(QUANTITIES, "sag", record)
    beam = SECTION | MEMBER | {"loading_age_days": 20, "obs_cracking_load_kN": 20}
    specimens, _ = synthetic(pd.DataFrame(beam | {"specimen": ["A", "B"]}))
    readings = pd.DataFrame(readings).assign(dataset="synthetic", programme="synthetic")
    study = study_of(durations=[10, 100, 1000], **own_method("sag", formula))
    return StudyRun("s", study, specimens, readings)


def test_a_quantity_over_time_is_a_record_and_a_method(monkeypatch, synthetic):
    days = np.array([0, 3, 30, 300, 0, 80])
    readings = {"specimen": list("AAAABB"), "P_kN": 40, "age_days": 20 + days}
    readings["sag_mm"] = 5 + np.log1p(days)

    def sag(c):
        return c.P / 40e3 * (10 + 2 * np.log1p(c.age_days - c.loading_age_days))

    study = new_quantity(monkeypatch, synthetic, "time", sag, readings)
    assert list(study.ratios["level_name"]) == ["10 days", "100 days", "1000 days", "100 days"]
    assert list(study.points["duration_days"]) == [10, 100, 1000, 80]
    np.testing.assert_allclose(study.ratios["ratio"], [2, 2, np.nan, 2])
    assert study.description["levels"] == ["10 days", "100 days", "1000 days"]
    ends = study.curves.groupby("method").last()
    assert list(ends["load"]) == [300, 300]
    assert ends["x"]["own"] == pytest.approx(2 * ends["x"]["measured"])


def test_a_quantity_over_cycles_is_a_record_and_a_method(monkeypatch, synthetic):
    readings = {"specimen": "A", "cycle": [1, 1, 50], "P_kN": [5, 40, 40], "sag_mm": [1, 2, 100]}
    table = new_quantity(monkeypatch, synthetic, "cycle", lambda c: c.cycle, readings).ratios
    assert list(table["level_name"]) == ["cycle 1", "cycle 50", ""]
    np.testing.assert_allclose(table["ratio"], [0.5, 0.5, np.nan])


def test_curvature_by_load_is_read_at_the_whole_moment(synthetic):
    loads = np.linspace(0, 110, 400)
    curvatures = calc(SECTION, "ec2_2004", M_kNm=0.7 * loads + 4)["x_calc"]
    readings = pd.DataFrame({"specimen": "A", "P_kN": loads, "curvature_per_m": 2 * curvatures})
    data = synthetic(pd.DataFrame([SECTION | MEMBER | {"specimen": "A"}]), readings)
    np.testing.assert_allclose(ratios(data, quantity="curvature")["ratio"], 0.5, rtol=1e-3)
