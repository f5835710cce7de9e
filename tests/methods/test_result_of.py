"""A method that builds on another's result, or gives a long-term curvature."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.methods import registry
from calcobs.methods.discovery import load_methods
from synthetic_beams import MEMBER, SECTION, calc, synthetic_curves, write_dataset

# With no fct or Ec, so that native materials count.
BEAM = {k: v for k, v in SECTION.items() if k not in ("fct_MPa", "Ec_MPa")} | MEMBER
BEAM |= {"fy_MPa": 500.0, "self_weight": "zeroed"}
SUSTAINED = BEAM | {"loading_age_days": 28, "duration_days": 400, "humidity_pct": 60}
UNCERTAINTY = {"samples": 20, "inputs": {"fct_MPa": 0.15, "fcm_MPa": 0.1}}
TOLD = ["status", "warning"]


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    load_methods()
    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))


def register(quantity, function, id="mine", **keys):
    calcobs.method(id, quantity=quantity, citation="a test", **keys)(function)


def assert_same(mine, theirs, rtol=1e-9):
    assert (theirs["status"] == "ok").any()
    assert mine[TOLD].equals(theirs[TOLD])
    np.testing.assert_allclose(mine["x_calc"], theirs["x_calc"], rtol=rtol)


@pytest.mark.parametrize("options", ["profile=common", "profile=native;shrinkage=0.0002"])
@pytest.mark.parametrize("id", ["ec2_2004", "aci318_19"])
@pytest.mark.parametrize(
    ("given", "asked"),
    [
        *(("curvature", asked) for asked in ("curvature", "deflection", "cracking_load")),
        *((same, same) for same in ("deflection", "long_term_deflection")),
    ],
)
def test_a_method_that_hands_a_result_on_is_that_method(id, given, asked, options):
    register(given, lambda c: c.result_of(id, given))
    rows = {"P_kN": [5, 60, 200, 60], "shape": [*["rectangle"] * 3, "circle"]}
    mine, theirs = (calc(SUSTAINED, each, asked, options, **rows) for each in ("mine", id))
    assert_same(mine, theirs, rtol=1e-6)


def test_options_and_native_materials_are_the_other_methods():
    def mine(c, k=1.0):
        return k * c.result_of("EC2_2023", "long_term_deflection", creep_factor=1.2) * c.Ec / 1000

    register("long_term_deflection", mine, native={"Ec": lambda fcm: 0 * fcm + 1000})
    found = calc(SUSTAINED, "mine", "long_term_deflection", "k=2;profile=native", P_kN=60)
    options = "creep_factor=1.2;profile=native"
    code = calc(SUSTAINED, "ec2_2023", "long_term_deflection", options, P_kN=60)
    assert found["x_calc"].item() == pytest.approx(2 * code["x_calc"].item())
    assert "creep_coefficient" not in found


def test_a_declined_row_stays_declined_and_a_selection_touches_no_other():
    def mine(c):
        result, rows = np.ones(len(c)), np.flatnonzero(c.b > 150)
        result[rows] = np.nan_to_num(c.select_rows(rows).result_of("ec2_2004", "deflection"))
        return result

    register("deflection", mine)
    found = calc(BEAM, "mine", "deflection", P_kN=60, loading="two_span", b_mm=[200, 100])
    assert found["status"].tolist() == ["unsupported_loading", "ok"]


def test_a_selection_of_stations_keeps_their_moments():
    register("curvature", lambda c: c.select_rows().result_of("aci318_19", "curvature"))
    assert_same(*(calc(BEAM, id, "deflection", P_kN=60) for id in ("mine", "aci318_19")))


@pytest.mark.parametrize(
    ("own", "other", "factor"),
    [("deflection", "curvature", 1e3), ("curvature", "deflection", 1e-3)],
)
def test_each_quantity_has_its_own_moment_with_or_without_the_dead_load(own, other, factor):
    register(own, lambda c: c.result_of("ec2_2004", other))
    found, code = calc(BEAM, "mine", own, P_kN=60), calc(BEAM, "ec2_2004", other, P_kN=60)
    assert factor * found["x_calc"].item() == pytest.approx(code["x_calc"].item())


@pytest.mark.parametrize("load", ["P", "M"])
@pytest.mark.parametrize("how", ["select_rows", "at_stations"])
def test_another_load_reaches_the_other_method(how, load):
    def mine(c):
        return getattr(c, how)(**{load: c.get(load) / 2}).result_of("ec2_2004", "deflection")

    register("deflection", mine)
    found = calc(BEAM, "mine", "deflection", P_kN=60)
    assert_same(found, calc(BEAM, "ec2_2004", "deflection", P_kN=30))


def test_an_own_kind_is_not_calculated_as_a_beam():
    register("lift", lambda c: c.result_of("ec2_2004", "cracking_load"), unit="kN", kind="slab")
    assert calc(BEAM, "mine", "lift", kind="slab")["status"].item() == "not_a_beam"


@pytest.mark.parametrize(
    ("call", "options", "cause"),
    [
        (("other", "deflection"), {}, "circle: mine (deflection) needs other (deflection) needs"),
        (("ec2_204", "deflection"), {}, "unknown method 'ec2_204'"),
        (("hsu", "creep_coefficient"), {}, "hsu does not give creep_coefficient"),
        (("ec2_2004", "deflection"), {"creep_factor": 2}, "no option creep_factor for deflection"),
    ],
)
def test_a_wrong_call_fails_with_its_cause(call, options, cause):
    register("deflection", lambda c: c.result_of(*call, **options))
    register("deflection", lambda c: c.result_of("mine", "deflection"), id="other")
    found = calc(BEAM, "mine", "deflection", P_kN=60).squeeze()
    assert found["status"] == "method_failed"
    assert cause in found["warning"]


@pytest.mark.parametrize("name", ["creep_coefficient", "shrinkage_strain"])
@pytest.mark.parametrize("id", ["ec2_2004", "ec2_2023", "mc2010"])
def test_a_codes_creep_and_shrinkage(id, name):
    register("long_term_deflection", lambda c: c.result_of(id, name))
    rows = {"P_kN": 30, "strength_age_days": [28, 90], "creep": [np.nan, 1.5]}
    found, code = (calc(SUSTAINED, each, "long_term_deflection", **rows) for each in ("mine", id))
    np.testing.assert_allclose(found["x_calc"], code[name])


@pytest.mark.parametrize("self_weight", ["zeroed", "included", "none"])
def test_the_codes_long_term_curvature_integrates_to_its_deflection(self_weight):
    register("long_term_curvature", lambda c: c.result_of("ec2_2004", "long_term_curvature"))
    rows = {"P_kN": [5, 60], "self_weight": self_weight}
    both = (calc(SUSTAINED, id, "long_term_deflection", **rows) for id in ("mine", "ec2_2004"))
    assert_same(*both, rtol=1e-6)


def test_a_long_term_curvature_against_the_closed_form():
    def long_term(c, k=1.0):
        return (1 + c.result_of("ec2_2004", "creep_coefficient")) * c.M / (k * 1e13)

    register("long_term_curvature", long_term)
    register("curvature", lambda c, k=1.0: c.M / (k * 1e13))
    beam = SUSTAINED | {"loading": "uniform", "M_kNm": 20, "dead_moment_kNm": 4, "creep": 2.0}
    found = calc(beam, "mine", "long_term_deflection", "k=2")["x_calc"].item()
    assert found == pytest.approx(5 / 48 * 4000**2 * (3 * 24e6 - 4e6) / 2e13)


def test_a_users_own_quantity_of_that_name_is_not_integrated():
    register("long_term_curvature", lambda c: 1e-6, unit="per_m")
    assert calc(BEAM, "mine", "long_term_curvature")["x_calc"].item() == pytest.approx(1e-3)


@pytest.mark.filterwarnings("ignore:.*if they are one test")
def test_variants_samples_and_fits(tmp_path):
    specimens, readings = synthetic_curves(list("ABC"), [1.25] * 3)
    specimens = specimens.assign(programme=list("pqr"))
    readings = pd.merge(readings, specimens[["specimen", "programme"]])
    write_dataset(tmp_path / "data/experiments/synthetic", specimens, readings)
    keys = {"tests": calcobs.load_tests(tmp_path), "datasets": "synthetic", "levels": [0.5, 0.8]}
    register("deflection", lambda c, k=1.0: k * c.result_of("ec2_2004", "deflection"))
    fitted = calcobs.compare("deflection", [{"id": "mine", "fit": {"k": [0.5, 2]}}], **keys)
    assert fitted.fits["value"].iloc[0] == pytest.approx(1.25, rel=1e-2)

    bare = keys["tests"].specimens.assign(fct_MPa=np.nan, Ec_MPa=np.nan)
    keys["tests"] = type(keys["tests"])(bare, keys["tests"].readings)
    register("curvature", lambda c: c.result_of("aci318_19", "curvature"), id="as_aci")
    keys |= {"sensitivity": {"common": {"profile": "common"}}, "uncertainty": UNCERTAINTY}
    result = calcobs.compare("deflection", ["as_aci", "aci318_19"], **keys)
    for name in "sensitivity", "uncertainty":
        mine, code = (
            rows.select_dtypes("float") for _, rows in result.table(name).groupby("method")
        )
        np.testing.assert_allclose(mine, code, rtol=1e-5, atol=1e-9)
