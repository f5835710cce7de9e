"""`add` on made-up tables of shear tests."""

import numpy as np
import pytest

import calcobs
from calcobs.core.column_names import column_in
from calcobs.datasets.load import load_dataset
from calcobs.tables.headers import read_header
from calcobs.tables.spellings import near_misses
from synthetic_adding import OWN, add, refused

SHEAR = "obs_shear_capacity_kN"
BARS = {"As (mm2)": (1600, 1600)}
STRENGTH = {"fyw (MPa)": (500, 500)}
RESULT = {"Vu (kN)": (150, 170)}


def table(*parts):
    """Two beams, with ρ = 2 % if they get BARS."""
    columns = {"Beam": ("A", "B"), "b (mm)": (200, 200), "d (mm)": (400, 400)}
    columns |= {"fc (MPa)": (30, 35), "fy (MPa)": (500, 500), "a/d": (3, 3)}
    for part in parts:
        columns |= part
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    return {"beams.csv": "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)}


def stored(name):
    return list(column_in(load_dataset(OWN).specimens, name))


def warnings(account):
    return "\n".join(problem.cause for problem in account.problems)


def by_mc2010():
    specimens = load_dataset(OWN).specimens.assign(method="mc2010", quantity="shear_capacity")
    return calcobs.calculate(specimens)["x_calc"]


@pytest.mark.parametrize(
    "header",
    ["Vu (kN)", "Vexp (kN)", "V_test [kN]", "Vu,exp (kN)", "Vmax (kN)", "Shear strength (kN)"],
)
def test_the_usual_names_of_the_shear_are_taken_and_the_reading_is_stated(header):
    account = add(
        table(BARS, {header: (110, 120), "Vcr (kN)": (60, 70), "Vcalc (kN)": (1, 2)}),
        citation="none",
    )
    assert stored(SHEAR) == [110, 120]
    assert "stirrups: none were read" in account.told
    assert "taken as the shear force at failure" in account.told
    assert (account.missing, account.problems) == ([], [])


def test_a_bare_v_gets_a_warning_and_yields_to_a_clearer_name():
    assert "if it is the total load" in warnings(add(table(BARS, {"V (kN)": (150, 170)})))
    add(table(BARS, {"V (kN)": (1, 2)}, RESULT), name="other")
    assert list(load_dataset(OWN.with_name("other")).specimens[SHEAR]) == [150, 170]


@pytest.mark.parametrize("header", ["P (kN)", "Pu (kN)"])
@pytest.mark.parametrize(("target", "shear"), [(SHEAR, 150), ("shear_test_load_kN", 75)])
def test_a_load_is_asked_about_and_the_answer_is_followed(header, target, shear):
    files = table(BARS, {header: (150, 150)})
    assert f'--column "{header}={target}"' in refused(files)
    add(files, columns={header: target})
    assert stored(SHEAR) == [shear, shear]


def test_a_total_load_in_kips_is_converted_and_halved():
    add(table(BARS, {"V (kips)": (50, 60)}), columns={"V (kips)": "shear_test_load_kN"})
    assert stored(SHEAR) == pytest.approx([111.2055, 133.4466])


def test_the_load_and_moment_of_a_shear_failure_are_no_moment_capacity():
    others = {"Pu (kN)": (300, 340), "Mu (kNm)": (180, 204), "L (mm)": (3000, 3000)}
    add(table(BARS, RESULT, others), constants={"loading": "four_point"})
    dataset = load_dataset(OWN)
    assert "obs_moment_capacity_kNm" not in dataset.specimens
    assert dataset.readings.empty


@pytest.mark.parametrize(
    "stirrups",
    [
        {"ρv (%)": (0, 0.25)},
        {"rho_v": (0, 0.0025)},
        {"ρw (%)": (0, 0.25)},
        {"rho_w_pct": (0, 0.25)},
        {"Asw (mm2)": (0, 100), "s (mm)": (0, 200)},
        {"Av (cm2)": ("", 1), "s (cm)": ("", 20)},
        {"Stirrup diameter (mm)": ("", 7.97885), "Stirrup spacing (mm)": ("", 200)},
    ],
)
def test_stirrups_as_a_ratio_or_as_area_and_spacing(stirrups):
    assert add(table(BARS, STRENGTH, RESULT, stirrups), citation="none").missing == []
    specimens = load_dataset(OWN).specimens[["b_mm", "d_mm", "As_mm2", "fcm_MPa", "shear_span_mm"]]
    plain = specimens.assign(rho_w_pct=[0, 0.25], fyw_MPa=500)
    expected = calcobs.calculate(plain.assign(method="mc2010", quantity="shear_capacity"))
    np.testing.assert_allclose(by_mc2010(), expected["x_calc"], rtol=1e-5)


@pytest.mark.parametrize(
    ("others", "cells", "meaning"),
    [
        ({}, (2, 2), "rho_pct"),
        (BARS | STRENGTH, (2, 2), "rho_pct"),
        ({"ρv (%)": (0.2, 0.2)} | STRENGTH, (2, 2), "rho_pct"),
        (BARS | STRENGTH, (0.2, 0.3), "rho_w_pct"),
        ({"ρl (%)": (2, 2)} | STRENGTH, (0.2, 0.3), "rho_w_pct"),
        ({"ρl (%)": (2, 2)}, (0.2, 0.3), "rho_w_pct"),
    ],
)
@pytest.mark.parametrize("header", ["ρw (%)", "rho_w (%)"])
def test_the_reading_of_rho_w_is_stated_with_its_reason(header, others, cells, meaning):
    account = add(table(others, RESULT, {header: cells}))
    assert stored(meaning) == pytest.approx(cells)
    assert "is taken as the ratio of the" in warnings(account)


def test_a_rho_w_that_nothing_explains_is_asked_about():
    files = table(BARS, RESULT, {"ρw (%)": (0.2, 0.3)})
    assert "may be the ratio of the stirrups or of the tension bars" in refused(files)
    add(files, columns={"ρw (%)": "rho_w_pct"})
    assert stored("rho_w_pct") == [0.2, 0.3]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *[("Stirrups", "Ø8@150"), ("ρw·fyw (MPa)", 1), ("rfy (psi)", 50), ("ρt (%)", 0.2)],
        *[("Skersinė armatūra", "taip"), ("Vs (kN)", 40)],
    ],
)
def test_stirrups_that_cannot_be_read_do_not_pass_in_silence(header, cell):
    account = add(table(BARS, {"Vu (kN)": (110, 120), header: (0, cell)}))
    assert f"count as having no stirrups, and {header} is only carried along" in warnings(account)


def test_beams_too_strong_to_have_no_stirrups_are_warned_of_until_that_is_stated():
    assert "is 1.6 times the usual shear" in warnings(add(table(BARS, RESULT)))
    files = table(BARS, RESULT, {"av/d": (2.8, 2.8)})
    assert add(files, name="other", constants={"rho_w_pct": "0"}).problems == []


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        (STRENGTH, "has fyw_MPa or stirrup_mm, but counts as having no stirrups"),
        ({"sw (mm)": (150, 150)}, "half described"),
        ({"ρv (%)": (0.2, 0.2), "ρh (%)": (0, 0.3)}, "horizontal_web_bars"),
        ({"ρv (%)": (0.2, 0.2), "α (deg)": (90, 45)}, "count as vertical"),
        ({"Vf (%)": (1, 1)}, "seems to give fibres"),
        ({"Pu (kN)": (150, 170)}, "equals Vu (kN)"),
        ({"fy (MPa)": ("", ""), "Vu (kN)": (700, 700)}, "bending needs fy_MPa"),
        ({"As (mm2)": ("", 1600)}, "has no tension bars"),
    ],
)
def test_what_the_methods_would_miss_is_warned_of(columns, warning):
    assert warning in warnings(add(table(BARS, RESULT, columns)))


def test_the_peak_load_of_beams_that_all_failed_in_shear_is_asked_about():
    columns = {"L (mm)": (3000, 3000), "Pu (kN)": (200, 210), "Failure": ("Shear", "Diagonal")}
    assert "=shear_test_load_kN" in refused(table(BARS, columns))


@pytest.mark.parametrize(
    ("others", "flags"),
    [({"Py (kN)": (400, 410)}, {}), ({}, {"Mu (kNm)": "obs_moment_capacity_kNm"})],
)
def test_the_shear_in_a_table_of_bending_tests_is_no_shear_capacity(others, flags):
    account = add(table(BARS, RESULT, {"Mu (kNm)": (260, 270)}, others), columns=flags)
    assert SHEAR not in load_dataset(OWN).specimens
    assert stored("obs_moment_capacity_kNm") == [260, 270]
    assert "Vu (kN) is not used: these seem to be bending tests" in account.told


def test_a_stirrup_ratio_that_is_a_fraction_under_per_cent_gets_a_warning():
    account = add(table(BARS, STRENGTH, RESULT, {"rho_w_pct": (0, 0.0025)}))
    assert [problem.column for problem in account.problems] == ["rho_w_pct"]


@pytest.mark.parametrize("header", ["Failure mode", "Mode"])
def test_a_bending_failure_is_tagged(header):
    add(table(BARS, RESULT, {header: ("shear", "flexure")}))
    assert stored("tags") == ["shear_failure", "bending_failure"]


def test_a_moment_above_the_bending_capacity_gets_a_warning():
    # The plastic moments are 800 kN · (400 − 67) mm = 267 kNm and 274 kNm, and a is 1.2 m.
    (problem,) = add(table(BARS, {"Vu (kN)": (230, 225), "ρv (%)": (0, 0)})).problems
    assert (problem.row, problem.severity) == (2, "warning")
    assert "V·a = 276 kNm exceeds the bending capacity of 266.7 kNm" in problem.cause


def test_a_missing_shear_span_or_stirrup_strength_gets_a_warning():
    account = add(table(BARS, RESULT, {"a/d": ("", 3), "ρv (%)": (0, 0.2)}))
    (span, strength) = account.problems
    assert (span.row, strength.row) == (2, 3)
    assert "has no shear_span_mm" in span.cause
    assert "have no fyw_MPa" in strength.cause


@pytest.mark.parametrize(
    ("header", "cell", "span", "is_warned"),
    [
        ("av (mm)", 1100, 1200, True),
        ("av (cm)", 121, 1210, False),
        ("a (mm)", 1100, 1100, True),
        ("a (m)", 1.21, 1210, False),
    ],
)
def test_a_shear_span_is_checked_against_a_over_d(header, cell, span, is_warned):
    account = add(table(BARS, RESULT, {header: (cell, cell)}))
    assert stored("shear_span_mm") == pytest.approx([span, span])
    assert ("differs from a/d times d" in warnings(account)) == is_warned
    assert "If that describes stirrups" not in warnings(account)


def test_av_is_the_shear_span_if_the_user_says_so():
    add(table(BARS, RESULT, {"av (mm)": (1100, 1100)}), columns={"av (mm)": "shear_span_mm"})
    assert stored("shear_span_mm") == [1100, 1100]


@pytest.mark.parametrize("modes", [("DT", "SC"), ("S", "S"), ("S-C", ""), ("DT/SC", "shear")])
def test_abbreviated_shear_failures_are_asked_about(modes):
    columns = {"L (mm)": (3000, 3000), "Pmax (kN)": (200, 210), "Failure mode": modes}
    assert "=shear_test_load_kN" in refused(table(BARS, columns))


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        ("Ah (mm2)", "horizontal web bars"),
        ("sh (mm)", "horizontal web bars"),
        ("Fibre content (kg/m3)", "seems to give fibres"),
    ],
)
def test_other_reinforcement_of_the_web_is_warned_of(header, warning):
    columns = {"ρv (%)": (0.2, 0.2), header: (57, 57)}
    assert warning in warnings(add(table(BARS, STRENGTH, RESULT, columns)))


def test_a_stirrup_stress_is_named_in_the_results():
    add(table(BARS, RESULT, {"Avfy/bs (MPa)": (0.4, 0.5)}))
    specimens = load_dataset(OWN).specimens.assign(method="mc2010", quantity="shear_capacity")
    assert calcobs.calculate(specimens)["warning"].str.contains("Avfy.* is not read").all()


@pytest.mark.parametrize("header", ["rho_t (%)", "rfy (psi)"])
def test_stirrups_are_no_near_miss_of_the_tension_bars(header):
    assert near_misses((read_header(header),), frozenset({"As_mm2", "b_mm"})) == {}


def test_a_stirrup_area_that_is_not_that_of_the_legs_gets_a_warning():
    stirrups = {"Asw (mm2)": (50, 201), "s (mm)": (200, 200)}
    add(table(BARS, STRENGTH, RESULT, stirrups, {"stirrup_mm": (8, 8), "stirrup_legs": (4, 4)}))
    specimens = load_dataset(OWN).specimens.assign(method="mc2010", quantity="shear_capacity")
    found = calcobs.calculate(specimens)["warning"]
    assert ["Asw_mm2 differs" in str(warning) for warning in found] == [True, False]
