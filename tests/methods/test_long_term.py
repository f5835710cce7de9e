"""Long-term deflection. The reference rows are in test_beams.py."""

from itertools import product

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004 as en
from structuralcodes.codes import mc2010 as mc

from calcobs.mechanics import creep
from synthetic_beams import MEMBER, SECTION, calc

CURVATURE_CODES = ["ec2_2004", "ec2_2023", "mc2010"]
CODES = [*CURVATURE_CODES, "aci318_14", "aci318_19", "nbr6118", "gb50010", "sp52_101"]
AGES = {"loading_age_days": 28, "age_days": 828, "humidity_pct": 60}
BEAM = SECTION | MEMBER | AGES | {"P_kN": 30}
NAN = np.nan
# fcm, cement, RH, h0, t0 and the duration.
GRID = list(product([24, 43, 75], "SNR", [45, 85], [80, 250, 700], [2, 60], [10, 9000]))


def long_term(method, options="", **changes):
    return calc(BEAM, method, "long_term_deflection", options, **changes)


def concrete_of(fcm, cement, RH, h0, t0, ts=5):
    return creep.Concrete(fcm, creep.Cement(*creep.CEMENTS[cement]), RH, h0, ts, t0)


def test_creep_and_shrinkage_of_2004_agree_with_structuralcodes():
    for fcm, cement, RH, h0, t0, T in GRID:
        ours, t = concrete_of(fcm, cement, RH, h0, t0), t0 + T
        phi_RH = en.phi_RH(h0, fcm, RH, en.alpha_1(fcm), en.alpha_2(fcm))
        phi_0 = en.phi_0(
            phi_RH, en.beta_fcm(fcm), en.beta_t0(en.t0_adj(t0, en.alpha_cement(cement)))
        )
        phi = en.phi(phi_0, en.beta_c(t0, t, en.beta_H(h0, fcm, RH, en.alpha_3(fcm))))
        assert creep.creep_2004(ours, t) == pytest.approx(phi)
        e_cd0 = en.eps_cd_0(en.alpha_ds1(cement), en.alpha_ds2(cement), fcm, en.beta_RH(RH))
        drying = en.eps_cd(en.beta_ds(t, 5, h0), en.k_h(h0), e_cd0)
        autogenous = en.eps_ca(en.beta_as(t), en.eps_ca_inf(fcm - 8))
        assert creep.shrinkage_2004(ours, t) == pytest.approx(en.eps_cs(drying, autogenous))


def test_creep_and_shrinkage_of_the_model_code_agree_with_structuralcodes():
    for fcm, cement, RH, h0, t0, T in GRID:
        ours, t = concrete_of(fcm, cement, RH, h0, t0), t0 + T
        kind = {"S": "32.5 N", "N": "42.5 N", "R": "52.5 R"}[cement]
        ta = mc.t0_adj(t0, kind)
        basic = mc.phi_bc(mc.beta_bc_fcm(fcm), mc.beta_bc_t(t, t0, ta))
        in_time = mc.beta_dc_t(t, t0, mc.beta_h(h0, mc.alpha_fcm(fcm)), mc.gamma_t0(ta))
        drying = mc.phi_dc(mc.beta_dc_fcm(fcm), mc.beta_dc_RH(RH, h0), mc.beta_dc_t0(ta), in_time)
        assert creep.creep_model_code(ours, t) == pytest.approx(basic + drying)
        basic = mc.eps_cbs(mc.eps_cbs0(fcm, kind), mc.beta_bs(t))
        drying = mc.eps_cds(
            mc.eps_cds0(fcm, kind), mc.beta_ds(t, 5, h0), mc.beta_RH(RH, mc.beta_s1(fcm))
        )
        assert creep.shrinkage_model_code(ours, t) == pytest.approx(-basic - drying)


def test_printed_creep_and_shrinkage():
    """The JRC's "Bridge design to Eurocodes" as XC quotes it, and a test of XC."""
    deck = concrete_of(43, "N", 80, 672.4, np.array([1, 22, 50, 88]), ts=1)
    assert creep.creep_2004(deck, 1e6) == pytest.approx([2.68, 1.51, 1.29, 1.15], abs=0.006)
    assert creep.shrinkage_2023(deck, 77) == pytest.approx(8.3718e-5, rel=1e-4)


def test_the_printed_curvature_of_sp_63():
    """A test of OpenCS. Loads 2 mm from the supports bend the whole span alike."""
    slab = {"b_mm": 1000, "h_mm": 200, "d_mm": 173, "As_mm2": 769, "fcm_MPa": 11, "fct_MPa": 1.1}
    slab |= {"Ec_MPa": 24000, "shear_span_mm": 2, "self_weight": "none", "P_kN": 25500}
    deflection = long_term("sp52_101", "gamma_pl=1.3", **slab)["x_calc"].item()
    assert 1e3 * deflection * 8 / 4000**2 == pytest.approx(0.01019, rel=2e-3)


@pytest.mark.parametrize("method", CODES)
def test_zeroed_gauges_miss_the_short_term_deflection_of_the_dead_load_alone(method):
    heavy = {"dead_moment_kNm": 25}
    whole, zeroed = long_term(method, self_weight=["included", "zeroed"], **heavy)["x_calc"]
    dead = calc(BEAM | heavy, method, "deflection", self_weight="included", P_kN=0)["x_calc"].item()
    assert whole - zeroed == pytest.approx(dead, rel=1e-3)


@pytest.mark.parametrize("method", CODES)
def test_blank_materials_are_the_methods_own_at_28_days_and_at_loading(method):
    blank = {"fct_MPa": NAN, "Ec_MPa": NAN}
    young = {"loading_age_days": 7, "strength_age_days": 7, "cement_class": "r"}
    g = np.exp(0.2 * (1 - 2))
    filled = long_term(method, **blank, **young)["x_calc"].item()
    f = 33 / g
    stated = {"fct_MPa": g * 0.3 * (f - 8) ** (2 / 3), "Ec_MPa": 22000 * (f / 10) ** 0.3}
    assert filled == pytest.approx(long_term(method, **stated, **young)["x_calc"].item())


@pytest.mark.parametrize("method", CODES)
def test_the_native_materials_are_those_of_the_short_term_method(method):
    blank = {"fct_MPa": NAN, "Ec_MPa": NAN, "self_weight": "included", "P_kN": 0}
    blank |= {"dead_moment_kNm": 30}
    whole = long_term(method, "profile=native", **blank)["x_calc"].item()
    zeroed = long_term(method, "profile=native", **blank | {"self_weight": "zeroed"})[
        "x_calc"
    ].item()
    first = calc(BEAM | blank, method, "deflection", "profile=native")["x_calc"].item()
    assert whole - zeroed == pytest.approx(first, rel=1e-3)


def test_measured_creep_and_shrinkage_win_and_need_no_humidity():
    measured = {"creep": 2.0, "shrinkage_under_load": 4e-4, "humidity_pct": NAN}
    uncracked = {"P_kN": 0, "dead_moment_kNm": 4, "self_weight": "included"}
    E = 31000 / 3
    nAs = 2e5 / E * 504
    x = (8e4 * 200 + nAs * 360) / (8e4 + nAs)
    I = 8e4 * (400**2 / 12 + (x - 200) ** 2) + nAs * (360 - x) ** 2
    expected = 4000**2 * (5 / 48 * 4e6 / (E * I) + 4e-4 * nAs * (360 - x) / I / 8)
    for method in CURVATURE_CODES:
        result = long_term(method, "modulus_factor=1", **measured, **uncracked)
        assert result["x_calc"].item() == pytest.approx(expected), method


@pytest.mark.parametrize(
    ("method", "months", "factor"),
    [("aci318_14", 4.5, 2.1), ("aci318_19", 24, 2.6), ("aci318_14", 600, 3), ("gb50010", 600, 2)],
)
def test_the_multipliers_over_time(method, months, factor):
    result = long_term(method, age_days=NAN, duration_days=30.4 * months)
    assert result["long_term_factor"].item() == pytest.approx(factor)


def test_nbr6118_ends_at_two_after_70_months():
    result = long_term("nbr6118", loading_age_days=30.4, age_days=30.4 * 71)
    assert result["long_term_factor"].item() == pytest.approx(3 - 0.68 * 0.996)


def test_sp52_has_three_climates():
    result = long_term("sp52_101", fcm_MPa=30 / 0.975, humidity_pct=[39, 40, 75, 76])
    assert list(result["creep_coefficient"]) == pytest.approx([3.2, 2.3, 2.3, 1.6])
    dry, *_, wet = result["x_calc"]
    assert dry > result["x_calc"][1] > wet


def test_the_shrinkage_option_lowers_the_cracking_moment():
    for method in "ec2_2004", "aci318_14", "sp52_101":
        plain, shrunk = (long_term(method, options).iloc[0] for options in ("", "shrinkage=2e-4"))
        assert shrunk["x_calc"] > 1.02 * plain["x_calc"]
        assert "ignores" not in shrunk["warning"]


@pytest.mark.parametrize(
    ("method", "change", "status"),
    [
        ("aci318_14", {"loading_age_days": NAN}, "missing_loading_age_days"),
        ("aci318_14", {"age_days": "late"}, "missing_age_days"),
        ("aci318_14", {"age_days": 28}, "age_not_after_loading"),
        ("aci318_14", {"loading_age_days": 0}, "impossible_age"),
        ("aci318_14", {"strength_age_days": -7}, "impossible_age"),
        ("aci318_14", {"humidity_pct": NAN}, "ok"),
        ("ec2_2004", {"drying_age_days": -1}, "impossible_age"),
        ("ec2_2004", {"humidity_pct": NAN, "creep": 2}, "missing_humidity_pct"),
        ("sp52_101", {"humidity_pct": 160}, "impossible_humidity"),
        ("ec2_2004", {"shrinkage_under_load": 400}, "impossible_material"),
        ("ec2_2004", {"creep": -1}, "impossible_material"),
        ("ec2_2004", {"drying_perimeter_mm": 0}, "impossible_section"),
        ("ec2_2004", {"humidity_pct": 100}, "ok"),
        ("mc2010", {"humidity_pct": 99}, "swelling_not_modelled"),
        ("ec2_2023", {"humidity_pct": 95, "fcm_MPa": 70}, "swelling_not_modelled"),
    ],
)
def test_what_is_declined(method, change, status):
    assert long_term(method, **change)["status"].item() == status


@pytest.mark.parametrize(
    ("method", "change", "words"),
    [
        ("mc2010", {"humidity_pct": 35}, "stated range: humidity below 40"),
        ("sp52_101", {"humidity_pct": 0.6}, "fraction"),
        ("ec2_2004", {"P_kN": 70}, "creep is kept linear"),
        ("gb50010", {"age_days": 300}, "stated range: a final value"),
        ("sp52_101", {"age_days": 300}, "stated range: a final value"),
        ("nbr6118", {"cement_class": "CEM I"}, "cement_class is not S, N or R"),
        ("nbr6118", {"duration_days": 30}, "duration_days disagrees"),
        ("ec2_2004", {"creep": 180}, "creep is above 10"),
        ("ec2_2004", {"shrinkage_under_load": 0.004}, "above 0.002"),
        ("ec2_2004", {"drying_perimeter_mm": 1.0}, "is it in mm?"),
        ("mc2010", {"drying_perimeter_mm": 80000}, "is it in mm?"),
    ],
)
def test_what_is_warned_of(method, change, words):
    assert long_term(method)["warning"].item() == ""
    result = long_term(method, **change)
    assert result["status"].item() == "ok"
    assert words in result["warning"].item()


@pytest.mark.parametrize("method", CODES)
def test_shear_is_ignored_aloud(method):
    result = long_term(method, "shear=true")
    assert result["x_calc"].item() == long_term(method)["x_calc"].item()
    assert "this method ignores shear" in result["warning"].item()


@pytest.mark.parametrize(("fcm", "s"), [(55, 0.38), (65, 0.20)])
def test_the_model_code_lets_strong_concrete_of_any_cement_harden_rapidly(fcm, s):
    early = long_term("mc2010", cement_class="S", fcm_MPa=fcm, strength_age_days=14)
    at_28_days = long_term("mc2010", cement_class="S", fcm_MPa=fcm / np.exp(s * (1 - np.sqrt(2))))
    assert early["x_calc"].item() == pytest.approx(at_28_days["x_calc"].item())


@pytest.mark.parametrize("method", ["aci318_14", "aci318_19"])
def test_less_than_three_months_is_outside_the_range_of_aci(method):
    early, late = long_term(method, age_days=[28 + 60, 28 + 100])["warning"]
    assert "range" in early
    assert "three months" not in late
