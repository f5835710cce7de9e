"""The shear methods against reference cases, another program, and their own rules."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.datasets.catalogue import bundled_root
from calcobs.methods.discovery import load_methods
from calcobs.methods.registry import methods_of_quantities
from synthetic_beams import calc

BEAM = {"b_mm": 200, "d_mm": 400, "As_mm2": 1257, "fcm_MPa": 35, "shear_span_mm": 1200}
GFRP = BEAM | {"reinforcement": "gfrp", "Es_MPa": 50000}
WITH_STIRRUPS = [
    *("ec2_2004", "ec2_2023", "mc2010", "aci318_14", "aci318_19", "csa_a23_2014", "gb50010")
]
STEEL = [*WITH_STIRRUPS, "zsutty", "bazant_yu", "csct"]
FRP = ["aci440_15", "aci440_22", "csa_s806_2012", "jsce_1997"]


def shear(method, base=BEAM, options="", **columns):
    return calc(base, method, "shear_capacity", options, **columns)


def every_method(**columns):
    rows = shear(STEEL, **columns), shear(FRP, GFRP, **columns)
    return pd.concat(rows).set_index("method")


def test_the_reference_cases_of_all_fourteen_methods():
    load_methods()
    cases = pd.read_csv(Path(__file__).parents[1] / "reference" / "shear.csv")
    built_in = {m.id for m in methods_of_quantities(["shear_capacity"]) if m.built_in}
    assert set(cases["method"]) == {*STEEL, *FRP} >= built_in
    np.testing.assert_allclose(calcobs.calculate(cases)["x_calc"], cases["expected"], rtol=2e-5)


def random_beams(count=250):
    generator = np.random.default_rng(21)
    b, d = generator.uniform(100, 500, count), generator.uniform(120, 1500, count)
    return {
        "b_mm": b,
        "d_mm": d,
        "As_mm2": generator.uniform(0.004, 0.05, count) * b * d,
        "fcm_MPa": generator.uniform(15, 90, count),
        "shear_span_mm": generator.uniform(2.5, 6, count) * d,
        "aggregate_mm": generator.uniform(8, 32, count),
        "rho_w_pct": generator.choice([0, 0.2, 0.6, 2, 4, 6], count),
        "fyw_MPa": np.full(count, 500.0),
    }


def test_ec2_2004_equals_structuralcodes():
    code = pytest.importorskip("structuralcodes.codes.ec2_2004")
    cot = np.linspace(1.0001, 2.4999, 200)
    for row in shear("ec2_2004", random_beams(40)).itertuples():
        b, d, f = row.b_mm, row.d_mm, row.fcm_MPa
        best = code.VRdc(f, d, row.As_mm2, b, 0, b * d, f, gamma_c=1)
        for theta in np.degrees(np.arctan(1 / cot)):
            stirrups = code.VRds(row.rho_w_pct / 100 * b, 1, 0.9 * d, theta, 500, gamma_s=1)
            best = max(best, min(stirrups, code.VRdmax(b, 0.9 * d, f, theta, 0, b * d, f)))
        assert row.x_calc * 1e3 == pytest.approx(best, rel=3e-3)


def test_the_shear_of_mc2010_is_its_own_resistance_by_structuralcodes():
    code = pytest.importorskip("structuralcodes.codes.mc2010")
    compared = []
    for row in shear("mc2010", random_beams()).itertuples():
        V, b, z, f = row.x_calc * 1e3, row.b_mm, 0.9 * row.d_mm, row.fcm_MPa
        loads = code.create_load_dict(V * (row.shear_span_mm - row.d_mm), V, 0, 0)
        strain = code.epsilon_x(200000, row.As_mm2, z, loads)
        if strain > 0.0025:  # structuralcodes bounds neither the strain nor the angle
            continue
        if row.rho_w_pct == 0:
            found = code.v_rdc_approx2(f, z, b, row.aggregate_mm, 200000, row.As_mm2, loads, 1)
        else:
            web = {"fck": f, "bw": b, "z": z, "E_s": 2e5, "As": row.As_mm2, "loads": loads}
            flattest = 20 + 10000 * strain

            def truss(theta, web=web, area=row.rho_w_pct / 100 * b, z=z):
                stirrups = area * z * 500 / np.tan(np.radians(theta))
                return stirrups, code.v_rd_max_approx2(theta=theta, gamma_c=1, **web)

            stirrups, struts = truss(flattest)
            if stirrups < struts:
                found = stirrups + code.v_rdc_approx3(approx_lvl=3, gamma_c=1, **web)
            else:
                found = max(min(truss(theta)) for theta in np.linspace(flattest, 45, 400))
        assert found == pytest.approx(V, rel=2e-3)
        compared.append("none" if row.rho_w_pct == 0 else stirrups < struts)
    assert min(compared.count(branch) for branch in ("none", True, False)) >= 10


@pytest.mark.parametrize(
    ("columns", "status"),
    [
        ({"N_kN": 100}, "axial_load_not_modelled"),
        ({"fpe_MPa": 800}, "prestress_not_modelled"),
        ({"loading": "uniform"}, "unsupported_loading"),
        ({"shape": "trapezoid", "b_top_mm": 300}, "unsupported_shape"),
        ({"kind": "column"}, "not_a_beam"),
        ({"rho_w_pct": -0.2}, "impossible_section"),
        ({"has_stirrups": 1}, "missing_rho_w_pct"),
        ({"Asw_mm2": 100}, "missing_stirrup_spacing_mm"),
        ({"stirrup_spacing_mm": 100}, "missing_Asw_mm2"),
        ({"shape": "inverted_T", "bf_mm": 500, "hf_mm": 80}, "ok"),
    ],
)
def test_what_every_method_declines(columns, status):
    assert set(every_method(**columns)["status"]) == {status}


def test_each_method_takes_only_its_bars_and_stirrups():
    assert set(shear(STEEL, GFRP)["status"]) == {"not_steel"}
    assert set(shear(FRP)["status"]) == {"not_frp"}
    status = every_method(rho_w_pct=0.3, fyw_MPa=500)["status"]
    assert list(status.index[status == "ok"]) == WITH_STIRRUPS
    assert set(status.drop(WITH_STIRRUPS)) == {"stirrups_not_modelled"}
    assert set(shear(WITH_STIRRUPS, rho_w_pct=0.3)["status"]) == {"missing_fyw_MPa"}


def test_a_short_span_is_outside_the_range_of_all_but_three():
    assert set(every_method(shear_span_mm=1000)["warning"]) == {""}
    warning = every_method(shear_span_mm=990)["warning"]
    assert list(warning.index[warning == ""]) == ["ec2_2004", "zsutty", "csa_s806_2012"]
    assert set(warning[warning != ""]) == {"outside the stated range: a/d below 2.5"}


@pytest.mark.parametrize(
    "stirrups",
    [
        {"Asw_mm2": 100.531, "stirrup_spacing_mm": 200},
        {"Asw_cm2": 1.00531, "stirrup_spacing_cm": 20},
        {"stirrup_mm": 8, "stirrup_spacing_mm": 200},
        {"stirrup_mm": 8, "stirrup_legs": 4, "stirrup_spacing_mm": 400},
    ],
)
def test_stirrups_by_area_and_spacing_equal_those_by_ratio(stirrups):
    by_ratio = shear(WITH_STIRRUPS, rho_w_pct=0.2513275, fyw_MPa=500)
    found = shear(WITH_STIRRUPS, fyw_MPa=500, **stirrups)
    np.testing.assert_allclose(found["x_calc"], by_ratio["x_calc"], rtol=1e-5)
    assert found["assumed"].str.contains("rho_w = Asw").all()


def test_stirrups_that_are_only_hinted_at_get_a_warning():
    assert "taken to have no stirrups" in shear("mc2010", fyw_MPa=500)["warning"][0]
    in_words = shear("mc2010", stirrups=["Ø8@150", "none"])["warning"]
    assert ["taken to have no stirrups" in text for text in in_words] == [True, False]
    none = shear("mc2010", fyw_MPa=500, Asw_mm2=0, stirrup_spacing_mm=0)
    assert (none["warning"][0], none["x_calc"][0]) == ("", shear("mc2010")["x_calc"][0])


@pytest.mark.parametrize("span", [{"a_over_d": 3}, {"span_mm": 2400, "loading": "three_point"}])
def test_the_shear_span_may_follow_from_other_columns(span):
    found = every_method(shear_span_mm=np.nan, **span)
    np.testing.assert_allclose(found["x_calc"], every_method()["x_calc"])


def test_only_the_methods_that_read_the_shear_span_need_it():
    status = every_method(shear_span_mm=np.nan)["status"]
    assert list(status.index[status == "ok"]) == [
        *("aci318_14", "aci318_19", "aci440_15", "aci440_22", "jsce_1997")
    ]
    assert (
        shear("ec2_2004", options="near_support=false", shear_span_mm=np.nan)["status"][0] == "ok"
    )


@pytest.mark.parametrize(
    ("printed", "method", "options", "columns", "factor", "within"),
    [
        ("ec2", "ec2_2004", "coefficient=0.163;caps=false", {}, 1, 0.002),
        ("aci318_08", "aci318_14", "detailed=true;at_load=true;caps=false", {}, 1, 0.015),
        ("mc2010_ii", "csa_a23_2014", "at_load=true;caps=false", {"Es_MPa": 180000}, 1.5, 0.004),
    ],
)
def test_the_options_reproduce_the_ratios_that_sarkhosh_printed(
    printed, method, options, columns, factor, within
):
    folder = bundled_root() / "sarkhosh_2014"
    beams = pd.read_csv(folder / "specimens.csv")
    found = shear(method, dict(beams), options, **columns)
    ratio = found["obs_shear_capacity_kN"] / (factor * found["x_calc"])
    differs = (ratio / pd.read_csv(folder / "printed_ratios.csv")[printed] - 1).abs() > within
    assert set(beams["specimen"][differs]) <= {29, 30}  # their ratios contradict their inputs


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        *(
            ({name: 1.0}, "taken to have no stirrups")
            for name in ("rfy (psi)", "ρw·fyw (MPa)", "rho_v_pct", "Av_mm2", "Asw/s", "Links")
        ),
        ({"rho_w_pct": 0, "Asw_mm2": 100, "stirrup_spacing_mm": 100}, "differs from Asw/(b·s)"),
        ({"a_over_d": 2}, "a_over_d is not used"),
        ({"dg_mm": 8}, "is it aggregate_mm?"),
        ({"load_plate_mm": 3000}, "more than twice the shear span"),
        ({"As2_mm2": 600, "d2_mm": 350}, "only the bars of As_mm2"),
    ],
)
def test_an_input_that_is_not_used_is_named_in_the_row(columns, warning):
    found = shear("mc2010", **columns)["warning"].iloc[0]
    assert warning in found


def test_a_clear_shear_span_is_not_taken_for_stirrups():
    assert shear("mc2010", **{"av/d": 2.8, "av_mm": 1100})["warning"].iloc[0] == ""


def test_a_bare_rho_w_is_refused_with_the_names_that_it_may_mean():
    with pytest.raises(calcobs.InputError, match="needs a unit: write rho_w_pct"):
        shear("mc2010", rho_w=0.002)
