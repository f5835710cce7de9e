"""The datasets of a study folder as one table, and the loads of their readings. All synthetic."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.core.errors import InputError
from calcobs.datasets.collection import load_tests
from synthetic_known_curve import curve, write_beams


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr("calcobs.datasets.catalogue.BUNDLED", tmp_path / "nothing bundled")

    def load(**datasets):
        for name, parts in datasets.items():
            write_beams(tmp_path / "data" / "experiments" / name, *parts)
        return load_tests(tmp_path)

    return load


def test_an_own_column_is_one_column_in_any_unit(load):
    first = {"grip_mm": 254, "obs_cracking_load_kN": 20}
    second = {"b_mm": 240, "grip_in": 10, "grip_kN": 3, "obs_cracking_load_kN": 23}
    t = load(a=[[first]], b=[[second]]).specimens
    assert t["grip_mm"].tolist() == [254, 254]
    assert t["grip_in"].tolist() == [10, 10]
    assert t["grip_kN"].isna().tolist() == [True, False]
    assert calcobs.Cases({n: t[n].to_numpy() for n in t}, 2).grip.tolist() == [254, 254]


def test_readings_under_a_constant_load_keep_their_columns_and_are_no_fault(load):
    held = {"P_kN": 80, "t_days": [0, 7, 28, 90, 3650], "deflection_mm": [6.9, 8, 9, 11, 18]}
    tests = load(a=[None, pd.DataFrame({"specimen": "S1", **held, "gauge": "dial"})])
    assert tests.readings["t_days"].tolist() == held["t_days"]
    assert set(tests.readings["gauge"]) == {"dial"}
    assert tests.catalogue[0]["warnings"] == []


def test_errors_of_the_audit_are_raised(load):
    with pytest.raises(InputError, match="probably in psi"):
        load(a=[[{"fcm_MPa": 5076}], curve()])


def test_a_load_and_a_moment_that_disagree(load):
    readings = curve().assign(M_kNm=lambda t: t["P_kN"] / 2)
    assert load(a=[None, readings]).catalogue[0]["warnings"] == []
    (warning,) = load(a=[None, readings.eval("P_kN = P_kN / 2")]).catalogue[0]["warnings"]
    assert "measurements.csv, row 7, column P_kN: S1: " in warning
    assert "factor of 2" in warning


@pytest.mark.parametrize("in_moments", [[1, 3, 5], [3, 4, 5], [0, 1, 2]])
def test_a_record_may_give_some_readings_as_loads_and_others_as_moments(load, in_moments):
    def mixed(readings):
        chosen = np.isin(readings.index, in_moments)
        moments = (readings["P_kN"] / 2).where(chosen)
        return readings.assign(M_kNm=moments, P_kN=readings["P_kN"].mask(chosen))

    tests = load(a=[None, mixed(curve()), "peak_as_capacity: [S1]"])
    assert tests.catalogue[0]["warnings"] == []
    assert tests.specimens["obs_moment_capacity_kNm"].item() == pytest.approx(73 + 1.6875)
    (warning,) = load(a=[None, mixed(curve(x=0.2))]).catalogue[0]["warnings"]
    assert "as stiff as the uncracked" in warning
