"""`calculate` says of a row what `check` would say of the same specimen."""

import pandas as pd
import pytest

import calcobs

BEAM = {"method": "ec2_2004", "quantity": "curvature", "b_mm": 200, "h_mm": 400, "d_mm": 360}
BEAM |= {"As_mm2": 900, "fcm_MPa": 35, "M_kNm": 40}


def calculated(*changes):
    return calcobs.calculate(pd.DataFrame([BEAM | change for change in changes]))


def test_a_modulus_in_the_wrong_unit_is_that_rows_warning():
    sound = {"Ec_MPa": 30000, "Es_MPa": 200000}
    rows = calculated(sound, sound | {"Ec_MPa": 30}, sound | {"Es_MPa": 200, "method": "hsu"})
    clean, concrete, bars = rows["warning"]
    assert clean == ""
    assert "Ec" in concrete and "GPa" in concrete
    assert "Es" in bars and "GPa" in bars


def test_a_near_miss_header_is_every_rows_warning():
    rows = calculated({"Ecm_MPa": 20000}, {"Ecm_MPa": 21000, "method": "hsu"})
    assert all("Ecm_MPa" in text and "Ec_MPa" in text for text in rows["warning"])


def test_ids_quantities_and_options_ignore_letter_case():
    exact = calculated({}, {"method": "hsu", "options": "profile=native"})
    loose = {"method": "HSU", "quantity": "Curvature", "options": "Profile=Native"}
    assert list(calculated({"method": "EC2_2004"}, loose)["x_calc"]) == list(exact["x_calc"])


def test_a_column_may_be_absent_only_if_another_can_give_it():
    without = pd.DataFrame([BEAM]).drop(columns="As_mm2")
    assert calcobs.calculate(without.assign(rho_pct=None))["status"][0] == "missing_As_mm2"
    with pytest.raises(calcobs.InputError, match="As_mm2"):
        calcobs.calculate(without)
