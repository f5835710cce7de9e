"""Names in any letter case, marks as typed, groups, and what a study says of its rows."""

import json

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.core.yaml_files import read_yaml
from calcobs.studies import calculation, curves
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from studies.in_memory import ratios, run, study_of
from synthetic_beams import MEMBER, SECTION, synthetic_curves

LOADS = {"quantity": "cracking_load"}


@pytest.fixture
def beams(synthetic):
    def data(**columns):
        table = SECTION | MEMBER | {"specimen": ["1.1", "1.10", "C"], "obs_cracking_load_kN": 20}
        return synthetic(pd.DataFrame(table | columns))

    return data


def kept(data, **filters):
    return list(ratios(data, filters=filters, **LOADS)["status"] == "ok")


def test_names_ignore_letter_case():
    keys = {"datasets": "Synthetic", "leave_out": {"cyclic": "DEFLECTION"}}
    study = study_of(quantity="Deflection", methods=["ALL", "Hsu"], **keys)
    assert (study.quantity, study.datasets) == (["deflection"], ["synthetic"])
    assert [choice.id for choice in study.methods] == ["all", "hsu"]
    assert "cyclic" in study.left_out_tags("deflection")


def test_a_filters_value_ignores_letter_case_unless_it_matches_exactly(beams):
    data = beams(series=["ab", "AB", "Cd"], cured=["yes", "no", "Yes"])
    assert kept(data, series="AB", reinforcement="Steel") == [False, True, False]
    assert kept(data, series="Ab") == [True, True, False]
    assert kept(data, series={"not": "cd"}) == [True, True, False]
    assert kept(data, cured=True) == [True, False, True]


def test_a_mark_stays_as_typed_on_its_way_to_a_job(beams, tmp_path):
    (tmp_path / "filters.yaml").write_text("{specimen: 1.10, fct_MPa: 2.60}")
    study = study_of(filters=read_yaml(tmp_path / "filters.yaml"), **LOADS)
    planned = Study.model_validate(json.loads(json.dumps(study.model_dump())))
    assert list(StudyRun("s", planned, *beams()).ratios["status"] == "ok") == [False, True, False]


def test_words_in_a_column_of_numbers_stop_no_filter_or_band(beams):
    data = beams(loading_age_days=["early", "28", "90.0"])
    assert kept(data, loading_age_days={"min": 30}) == [False, False, True]
    assert kept(data, loading_age_days=["early", 90]) == [True, False, True]
    study = run(data, group_by={"loading_age_days": [30]}, **LOADS)
    stored = study.description["group_by"][0]["stored"]
    np.testing.assert_array_equal(study.points[stored], [np.nan, 28, 90])


def test_groups_are_the_values_that_filters_see(beams):
    study = run(beams(bar_surface=["plain", "", ""]), group_by=["bar_surface", "rho_pct"], **LOADS)
    surface, rho = (study.points[entry["stored"]] for entry in study.description["group_by"])
    assert (list(surface), list(rho)) == (["plain", "ribbed", "ribbed"], [0.7] * 3)


def test_a_study_needs_only_what_its_method_reads(synthetic):
    slabs = {"specimen": ["P1", "P2"], "d_mm": [150, 180], "rho_pct": [1.0, 0.4], "fcm_MPa": 32}
    calcobs.method("own", quantity="v", unit="kN", citation="none")(lambda c: 1e5 * c.rho * c.d)
    table = ratios(synthetic(pd.DataFrame(slabs).assign(obs_v_kN=150)), quantity="v", methods="own")
    assert list(table["ratio"]) == pytest.approx([1, 0.48])
    assert (list(table["rho_pct"]), list(table["band"])) == ([1.0, 0.4], ["0.5-1.0", "<0.5"])


def test_rows_outside_a_methods_range_are_marked(beams):
    @calcobs.method("own", quantity="cracking_load", citation="none")
    def own(c):
        c.warn(True, "a remark that comes first")
        c.warn_outside_range(c.fcm > 50, "fcm above 50 MPa")
        return c.fcm

    table = ratios(beams(fcm_MPa=[30, 60, 30]), methods="own", **LOADS)
    assert list(table["outside_range"]) == [False, True, False]


def test_methods_have_distinct_names_in_words(beams):
    calcobs.method("twin", name="Hsu (1993)", quantity="cracking_load", citation="x")(lambda c: 1)
    methods = ["hsu", "twin", {"id": "ec2_2004", "options": {"beta": 0.5}}]
    study = run(beams(), methods=[*methods, {"id": "mc2010", "label": "Ours"}], **LOADS)
    assert [entry["name"] for entry in study.description["methods"]] == [
        *("Hsu (1993) [hsu]", "Hsu (1993) [twin]", "EN 1992-1-1:2004, beta = 0.5", "Ours")
    ]


def test_a_variant_calculates_only_the_methods_that_it_changes(beams, monkeypatch):
    calls, run_method = [], calculation.run_method
    monkeypatch.setattr(
        calculation, "run_method", lambda *given: calls.append(given[1].id) or run_method(*given)
    )
    keys = {"methods": ["ec2_2004", "aci318_14"], "sensitivity": {"v": {"profile": "native"}}}
    study = run(beams(fct_MPa=np.nan), **keys, **LOADS)
    assert list(study.ratios["x_calc"] == study.variants["x_calc"]) == [True] * 3 + [False] * 3
    assert calls == ["ec2_2004", "aci318_14", "aci318_14"]


def test_a_study_knows_whether_it_has_data(beams):
    assert run(beams(tags="mortar"), **LOADS).has_data
    assert not run(beams(), filters={"reinforcement": "gfrp"}, **LOADS).has_data
    assert not run(beams()).has_data


def test_many_curves_are_drawn_through_the_levels(synthetic, monkeypatch):
    monkeypatch.setattr(curves, "_MOST_SMOOTH_CURVES", 1)
    study = run(synthetic(*synthetic_curves("AB", [1.0, 1.1])))
    drawn = study.curves.query("method == 'ec2_2004'")
    np.testing.assert_array_equal(drawn[["load", "x"]], study.ratios[["P_kN", "x_calc"]])


def test_sustained_tests_carry_what_their_trends_need(synthetic):
    own = {"specimen": ["A", "B"], "loading_age_days": 28, "humidity_pct": 60, "As2_mm2": 144}
    readings = {"specimen": list("AAAB"), "P_kN": 40, "age_days": [29, 100, 500, 728]}
    readings["long_term_deflection_mm"] = [5, 7, 9, 10]
    specimens, readings = synthetic(pd.DataFrame(SECTION | MEMBER | own), pd.DataFrame(readings))
    keys = {"quantity": "long_term_deflection", "durations": [72, 365]}
    table = ratios((specimens, readings), **keys)
    assert list(table["duration_days"]) == [72, 365, 700]
    assert table["x_obs"][0] == pytest.approx(7)
    assert table["x_calc"].is_monotonic_increasing
    assert table.loc[0, ["humidity_pct", "loading_age_days", "rho2_pct"]].tolist() == [60, 28, 0.2]
    # As when another dataset has words in these columns.
    worded = specimens.astype(dict.fromkeys(["loading_age_days", "humidity_pct"], "str"))
    again = ratios((worded, readings.astype({"age_days": "str"})), **keys)
    pd.testing.assert_frame_equal(again, table)


def test_a_study_with_no_data_has_all_its_columns(beams):
    study = run(beams(), quantity="long_term_deflection")
    for table in study.ratios, study.variants:
        assert {"duration_days", "rho2_pct", "point", "outside_range"} <= set(table.columns)
