"""Datasets, filters and groups take a column by any of its names, and a reading's too."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.api.compare import Tests
from calcobs.datasets.load import load_dataset
from studies.in_memory import run, tables
from synthetic_beams import write_dataset
from synthetic_datasets import write_dataset as write_described

BEAM = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "As_mm2": 504, "fcm_MPa": 33, "span_mm": 4000}
BEAM |= {"loading": "uniform", "P_kN": 50, "loading_age_days": 28, "humidity_pct": 60}
RECORD = {
    "duration_days": [0, 1, 7, 30, 100, 400, 800],
    "long_term_deflection_mm": [3.5, 3.99, 4.96, 5.9, 6.73, 7.7, 8.18],
}
BLANK = np.nan


def records(tmp_path, readings=RECORD, **columns):
    specimens = pd.DataFrame(BEAM | {"specimen": ["A", "B"]} | columns)
    rows = pd.concat(pd.DataFrame(readings).assign(specimen=mark) for mark in "AB")
    return write_dataset(tmp_path / "synthetic", specimens, rows)


def study(folder, **keys):
    return run(tables(folder), quantity="long_term_deflection", **keys)


def counted(folder, **keys):
    rows = study(folder, **keys).ratios.query("status == 'ok'")
    return list(zip(rows["specimen"], rows["duration_days"], strict=True))


@pytest.mark.parametrize(
    "filters",
    [{"duration_days": {"min": 365}}, {"duration_months": {"min": 11}}, {"age_years": {"min": 1}}],
)
def test_a_filter_on_a_time_chooses_readings(tmp_path, filters):
    found = counted(records(tmp_path), filters=filters)
    assert found == [("A", 365), ("A", 730), ("B", 365), ("B", 730)]


def test_a_filter_takes_the_users_own_column_of_the_readings(tmp_path):
    folder = records(tmp_path, RECORD | {"gauge": ["old"] * 5 + ["new"] * 2})
    found = study(folder, filters={"gauge": "new"})
    assert set(found.ratios.query("status == 'ok'")["duration_days"]) == {365, 730}
    assert found.description["warnings"] == []


@pytest.mark.parametrize(
    "filters",
    [
        {"span_m": {"max": 3.5}},
        {"stirrup_mm": 12.7},
        {"grip_cm": {"max": 3}},
        {"a_over_d": {"max": 3}},
    ],
)
def test_a_filter_takes_any_unit(tmp_path, filters):
    lengths = {"span_mm": [3000, 4000], "shear_span_mm": [1000, 1400], "loading": "four_point"}
    folder = records(tmp_path, **lengths, stirrup_in=[0.5, 0.25], grip_in=[1, 2])
    assert {mark for mark, _ in counted(folder, filters=filters)} == {"A"}


def test_groups_and_bands_take_any_unit(tmp_path):
    keys = {"group_by": {"duration_years": [0.5]}, "band_by": "span_m", "bands": [3.5]}
    found = study(records(tmp_path, span_mm=[3000, 4000]), durations=[365.25], **keys)
    assert list(found.points["grouped_by_duration_years"]) == pytest.approx([1, 1])
    assert list(found.ratios["band"]) == ["<3.5", ">=3.5"]


def test_a_study_that_its_filter_empties_names_the_filter(tmp_path):
    records(tmp_path / "data" / "experiments", excluded=["cracked in transport", ""])
    keys = {"datasets": "synthetic", "filters": {"duration_days": {"min": 5000}}}
    specimens, readings = tables(tmp_path / "data" / "experiments" / "synthetic")
    tests = Tests(specimens, readings)
    text = str(calcobs.compare("long_term_deflection", "ec2_2004", tests, **keys))
    assert "filtered_out, 5 rows" in text
    assert "duration_days" in text


@pytest.mark.parametrize(
    ("name", "size"), [("creep", 1), ("shrinkage_under_load_microstrain", 300)]
)
def test_what_was_measured_now_and_then_is_interpolated_over_its_own_readings(tmp_path, name, size):
    measured = size * np.array([0, BLANK, BLANK, 0.52, BLANK, 0.9, 1.0])
    rows = study(records(tmp_path, RECORD | {name: measured})).ratios
    rows = rows.query("specimen == 'A' and status == 'ok'")
    expected = np.interp(
        np.log1p([28, 90, 365, 730]), np.log1p([0, 30, 400, 800]), [0, 0.52, 0.9, 1]
    )
    used = rows["creep_coefficient"] if name == "creep" else rows["shrinkage_strain"] / 300e-6
    assert list(used) == pytest.approx(expected)
    assert rows["x_calc"].is_monotonic_increasing


def test_a_reading_after_the_last_measured_creep_says_so(tmp_path):
    folder = records(tmp_path, RECORD | {"creep": [BLANK, BLANK, BLANK, 0.52, BLANK, 0.9, BLANK]})
    rows = study(folder).ratios.query("specimen == 'A' and status == 'ok'")
    assert ["not measured this late" in text for text in rows["warning"]] == [False] * 3 + [True]
    assert any("after the last value of creep" in p.cause for p in load_dataset(folder).problems)


def test_a_time_in_months_agrees_with_the_days_between_readings(tmp_path):
    months = {"duration_months": [0, 1, 24], "long_term_deflection_mm": [3.5, 5.9, 8.1]}
    found = study(records(tmp_path, months), durations=[365.25])
    assert list(found.points["duration_months"]) == pytest.approx([12, 12])
    assert set(found.ratios["warning"]) == {""}


def test_a_mapping_and_a_condition_convert_a_later_column(tmp_path):
    rules = (
        "specimens:\n  columns: {shrinkage_under_load: esh (με), strength_age_weeks: t (days)}\n"
        "exclude:\n- {where: {span_m: {above: 3.5}}, reason: long}\n"
    )
    table = "specimen,span_mm,esh (με),t (days),obs_own_kN\nA,3000,100,14,1\nB,4000,200,28,1\n"
    specimens = load_dataset(write_described(tmp_path, rules, table, None)).specimens
    assert list(specimens["shrinkage_under_load"]) == pytest.approx([1e-4, 2e-4])
    assert list(specimens["strength_age_weeks"]) == pytest.approx([2, 4])
    assert list(specimens["excluded"]) == ["", "long"]
