"""Tests under a sustained load. All figures are synthetic."""

import pandas as pd
import pytest

from synthetic_known_curve import BEAM

CONDITIONS = {"P_kN": 60, "loading_age_days": 28, "humidity_pct": 60}
RECORD = {"age_days": [28, 56, 118, 393], "long_term_deflection_mm": [4.8, 6.5, 7.5, 8.7]}


@pytest.fixture
def sustained(checked):
    def check(record=RECORD, yaml="", **changes):
        readings = record and pd.DataFrame({"specimen": "S1", **record}).to_csv(index=False)
        return checked(
            pd.DataFrame([BEAM | CONDITIONS | changes]).to_csv(index=False), readings, yaml
        )

    return check


def test_a_record_takes_its_load_from_the_specimen_and_is_no_loading_curve(sustained):
    days = range(28, 400)
    dataset = sustained({"age_days": days, "long_term_deflection_mm": [2 + t**0.3 for t in days]})
    assert dataset.problems == []
    assert dataset.readings["P_kN"].tolist() == [60] * len(days)


def test_one_result_a_beam(sustained):
    dataset = sustained(None, age_days=400, LONG_TERM_DEFLECTION_IN=0.4)
    assert dataset.problems == []
    found = dataset.readings[["P_kN", "long_term_deflection_mm"]].to_numpy().tolist()
    assert found == [pytest.approx([60, 10.16])]


@pytest.mark.parametrize(
    ("header", "rule", "days"),
    [
        ("age_months", "", 60.8),
        ("Age (years)", "", 730),
        ("t (months)", "t", 60.8),
        ("t", "{from: t, unit: years}", 730),
        ("t (months)", "{from: t, scale: 30}", 60),
    ],
)
def test_ages_in_months_or_years(sustained, header, rule, days):
    yaml = rule and f"measurements: {{columns: {{age_days: {rule}}}}}"
    dataset = sustained({header: [2], "long_term_deflection_mm": [7]}, yaml)
    assert dataset.problems == []
    assert dataset.readings["age_days"].item() == pytest.approx(days, 2e-3)


@pytest.mark.parametrize(
    ("changes", "column", "severity", "words"),
    [
        ({"humidity_pct": 160}, "humidity_pct", "error", "160 % is impossible"),
        ({"humidity_pct": "dry"}, "humidity_pct", "error", "'dry' is not a number"),
        ({"humidity_pct": 0.6}, "humidity_pct", "warning", "a fraction"),
        ({"loading_age_days": -3}, "loading_age_days", "error", "negative"),
        ({"loading_age_days": 0}, "loading_age_days", "error", "from casting"),
        ({"loading_age_days": 90}, "age_days", "error", "name it duration_days"),
        ({"strength_age_days": 1e6}, "strength_age_days", "error", "200 years"),
        ({"loading_age_days": None}, "loading_age_days", "warning", "will decline"),
        ({"humidity_pct": None}, "humidity_pct", "warning", "will decline"),
        ({"creep": 1.8}, "creep", "warning", "at every age"),
    ],
)
def test_impossible_conditions(sustained, changes, column, severity, words):
    (found,) = sustained(**changes).problems
    assert (found.column, found.severity) == (column, severity)
    assert words in found.cause


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"age_days": [None, 56, 118, 393]}, "is blank"),
        ({"long_term_deflection_mm": [0, 1.7, 2.7, 3.9]}, "not the increase"),
        ({"P_kN": [60, 60, 30, 30]}, "7.5 mm was read under another load than the sustained"),
        ({"P_kN": [60, 60, 56, 56]}, "take the load as constant"),
        ({"shrinkage_under_load": [0, 100, 200, 400]}, "microstrain"),
        ({"humidity_pct": [60, 80, 80, 80]}, "the specimen's humidity, which is used"),
        ({"long_term_deflection_mm": [4.8, 6.5, 7.5, 3]}, "unloaded"),
        ({"duration_days": [28, 56, 118, 393]}, "age_days less loading_age_days"),
        ({"long_term_deflection_mm": [0.19, 0.26, 0.3, 0.34]}, "inches"),
    ],
)
def test_a_doubtful_record(sustained, changes, words):
    (found,) = sustained(RECORD | changes).problems
    assert words in found.cause


def test_loading_steps_are_no_fault_and_the_unloading_is_pointed_at(sustained):
    record = {"duration_days": [0, 0, 0, 365, 366, 800], "P_kN": [0, 30, 60, 60, 0, 0]}
    (found,) = sustained(record | {"long_term_deflection_mm": [0, 2, 4.8, 8.7, 5, 4]}).problems
    assert (found.row, found.cause[-14:]) == (6, "all later ones")


def test_a_word_among_the_readings(sustained):
    found = sustained(RECORD | {"long_term_deflection_mm": [4.8, "6.5 mm", 7.5, 8.7]}).problems
    assert [(p.row, p.cause) for p in found if p.severity == "error"] == [
        (3, "'6.5 mm' is not a number")
    ]


def test_a_record_over_time_under_the_name_of_the_first_deflection(sustained):
    record = {"P_kN": 60, "age_days": RECORD["age_days"], "deflection_mm": [4.8, 6.5, 7.5, 8.7]}
    (found,) = sustained(record).problems
    assert "name it long_term_deflection_mm" in found.cause


@pytest.mark.parametrize("own", [None, "not read"])
def test_without_a_long_term_deflection_the_columns_are_the_users_own(sustained, own):
    changes = {"age_days": -3, "humidity_pct": 250, "creep": "yes", "long_term_deflection_mm": own}
    dataset = sustained(None, deflection_mm=4.8, **changes)
    assert dataset.problems == []
    assert dataset.specimens[["age_days", "humidity_pct"]].to_numpy().tolist() == [[-3, 250]]
