"""The beam methods: reference values, material profiles, and what they decline or warn of."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from structuralcodes.codes import ec2_2004, ec2_2023, mc2010

import calcobs
from calcobs.mechanics import materials
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import registered
from synthetic_beams import MEMBER, SECTION, T_SECTION, calc

load_built_in()
CURVATURES = [m.id for m in registered() if m.quantity == "curvature" and m.order is not None]
REFERENCE = Path(__file__).parents[1] / "reference"
BARE = {name: SECTION[name] for name in ("b_mm", "h_mm", "d_mm", "As_mm2", "fcm_MPa")}


def test_values_from_textbooks_and_other_programs_match():
    result = calcobs.calculate(pd.read_csv(REFERENCE / "outside.csv"))
    for _, row in result.iterrows():
        expected = pytest.approx(row["expected"], rel=row["tolerance"])
        assert row[row["expected_of"]] == expected, row["case"]


@pytest.mark.parametrize("name", ["curvature", "deflection", "service"])
def test_every_reference_row_matches(name):
    result = calcobs.calculate(pd.read_csv(REFERENCE / f"{name}.csv"))
    assert set(result["status"]) == {"ok"}
    np.testing.assert_allclose(result["x_calc"], result["expected"], rtol=1e-4)


@pytest.mark.parametrize("fck", [12.0, 30.0, 50.0, 55.0, 90.0])
def test_the_common_profile_agrees_with_structuralcodes(fck):
    fcm = np.array([fck + 8])
    assert materials.tensile_strength(fcm)[0] == pytest.approx(ec2_2004.fctm(fck))
    assert materials.modulus(fcm)[0] == pytest.approx(ec2_2004.Ecm(fck + 8))
    assert materials.peak_strain(fcm)[0] == pytest.approx(ec2_2004.eps_c1(fck + 8))
    assert materials.ultimate_strain(fcm)[0] == pytest.approx(ec2_2004.eps_cu1(fck))


@pytest.mark.parametrize("fcm", [33.0, 78.0])
def test_each_native_profile_is_its_methods_own_materials(fcm):
    fck, root = fcm - 8, np.sqrt(fcm)
    fct, Ec = ec2_2004.fctm(fck), ec2_2004.Ecm(fcm)
    mc90 = (1.4 * (fck / 10) ** (2 / 3), 21500 * (fcm / 10) ** (1 / 3))
    native = {
        **dict.fromkeys(["ec2_2004", "girdzius_law", "fields_bischoff"], (fct, Ec)),
        **dict.fromkeys(["sp52_101", "str_2005"], (0.7 * fct, Ec)),
        **dict.fromkeys(["collins_mitchell", "vecchio_collins"], (0.33 * root, Ec)),
        **dict.fromkeys(["aci318_14", "aci318_19", "aci440_15"], (0.62 * root, 4700 * root)),
        **dict.fromkeys(["mc90_bar", "mc90_curvature", "mc90_layered"], mc90),
        "hsu": (0.31 * root, Ec),
        "mc2010": (fct, min(1, 0.8 + 0.2 * fcm / 88) * mc2010.Eci(fcm)),
        "ec2_2023": (ec2_2023.fctm(fck), ec2_2023.Ecm(fcm)),
        # Worked out apart from the package, for fcm = 33 and 78 MPa.
        "csa_a23_2014": (0.6 * root, {33: 25850.53, 78: 36044.81}[fcm]),
        "nbr6118": {33: (2.564964, 24150.0), 78: (4.586245, 42357.18)}[fcm],
        "as3600_2018": (0.6 * root, {33: 29043.04, 78: 39030.62}[fcm]),
        "is456": {33: (4.495831, 32113.08), 78: (6.911946, 49371.04)}[fcm],
        "gb50010": {33: (3.055495, 32881.63), 78: (4.903986, 39125.20)}[fcm],
    }
    section = BARE | {"fcm_MPa": fcm, "M_kNm": 45}
    for method, (own_fct, own_Ec) in native.items():
        options = f"Ect={3875 * root}" if method == "hsu" else ""
        stated = calc(section, method, options=options, fct_MPa=own_fct, Ec_MPa=own_Ec)
        filled = calc(section, method, options="profile=native")
        assert filled["x_calc"].item() == pytest.approx(stated["x_calc"].item(), 1e-5), method


def test_measured_values_win_and_each_filled_one_is_recorded():
    measured = calc(SECTION, "aci318_14", options="profile=native", M_kNm=40)
    assert measured["x_calc"].item() == calc(SECTION, "aci318_14", M_kNm=40)["x_calc"].item()
    assert measured["assumed"].item() == ""
    bare = calc(BARE, "aci318_14", M_kNm=40, fcm_MPa=np.nan, fcube_MPa=40, As2_mm2=100)
    assert bare["assumed"].item().split("; ") == [
        *("Ec from fcm (common)", "Es = 200000 MPa", "d2 = h - d"),
        *("fcm = 0.8 fcube", "fct from fcm (common)"),
    ]
    stated = calc(BARE, "aci318_14", M_kNm=40, fcm_MPa=32, As2_mm2=100, d2_mm=40)
    assert bare["x_calc"].item() == pytest.approx(stated["x_calc"].item())


@pytest.mark.parametrize(
    ("method", "option"),
    [("str_2005", "phi_ls=1"), ("collins_mitchell", "a=0.7"), ("mc90_curvature", "beta_b=0.4")],
)
def test_plain_bars_take_their_own_bond_factor(method, option):
    plain, ribbed = calc(SECTION, method, M_kNm=40, bar_surface=["plain", ""])["x_calc"]
    assert plain > ribbed
    assert plain == pytest.approx(calc(SECTION, method, options=option, M_kNm=40)["x_calc"].item())


def test_the_bilinear_slope_of_ec2_meets_ec2_at_six_tenths_of_mu():
    M6 = 0.6 * 504 * 400 * (360 - 504 * 400 / (2 * 200 * 33)) / 1e6
    bilinear = calc(SECTION, "girdzius_bilinear", options="gamma=ec2", M_kNm=M6)["x_calc"].item()
    assert bilinear == pytest.approx(calc(SECTION, "ec2_2004", M_kNm=M6)["x_calc"].item())


def test_each_method_cracks_at_its_own_moment():
    member = SECTION | MEMBER
    dead, Mg = 25e-6 * 200 * 400 * 4000**2 / 8e6, 2.6 * 200 * 400**2 / 6e6

    def moment(method, options=""):
        return calc(member, method, "cracking_load", options)["x_calc"].item() * 0.7 + dead

    Mcr = moment("ec2_2004")
    assert Mcr == pytest.approx(2.6 * 1146.7 / (400 - 206.25), rel=1e-4)  # fct*I1/(h - x1)
    assert moment("aci318_14") == pytest.approx(Mg)
    assert moment("aci318_19") == pytest.approx(2 * Mg / 3)
    assert moment("sp52_101", "gamma_pl=1.3") == pytest.approx(1.3 * Mcr)
    assert moment("hsu", "compression=linear") == pytest.approx(Mcr)
    assert 1.7 * Mcr < moment("str_2005") < 1.85 * Mcr
    # The closed form and the layered solver come to restrained shrinkage by separate routes.
    restrained = moment("ec2_2004", "shrinkage=2e-4")
    assert restrained < 0.75 * Mcr
    assert moment("hsu", "compression=linear;shrinkage=2e-4") == pytest.approx(restrained)


def test_a_second_layer_of_tension_bars_counts_in_whichever_column_it_stands():
    beam = {"b_mm": 200, "h_mm": 300, "d_mm": 265, "As_mm2": 402, "fcm_MPa": 35, "P_kN": 80}
    beam |= {"span_mm": 3000, "shear_span_mm": 1000, "loading": "four_point"}
    layers = {"As2_mm2": [0, 201, 0], "d2_mm": 225, "As3_mm2": [201, 0, 0], "d3_mm": 225}
    result = calc(beam, "ec2_2004", "deflection", **layers)
    assert list(result["x_calc"][:2]) == pytest.approx([7.966, 7.966], abs=5e-4)
    for method in set(CURVATURES) - {"bentz", "torres"}:
        third, second, alone = calc(beam, method, "deflection", **layers)["x_calc"]
        assert third == pytest.approx(second, rel=1e-9), method
        assert third < 0.9 * alone, method


@pytest.mark.parametrize("method", CURVATURES)
def test_a_beams_other_quantities_follow_from_its_curvature(method):
    # Loads 2 mm from the supports bend the whole span alike.
    beam = SECTION | MEMBER | {"shear_span_mm": 2, "self_weight": "none", "m_mm": 150}
    options = "a1=0.5;a2=12" if method == "torres" else ""
    section = calc(beam, method, "curvature", options, M_kNm=40).iloc[0]
    arc = section["x_calc"] / 1000 * 4000**2 / 8
    for quantity, load in ("deflection", "P_kN"), ("yield_deflection", "obs_yield_load_kN"):
        result = calc(beam, method, quantity, options, **{load: 40000})
        assert result["x_calc"].item() == pytest.approx(arc, rel=1e-3)
    cracks_at = section.get("Mcr_kNm", 2.6 * 1146.7 / (400 - 206.25))  # fct*I1/(h - x1)
    result = calc(beam, method, "cracking_load", options)
    if method == "gb50010":
        assert result["status"].item() == "no_cracking_moment"
    else:
        assert result["x_calc"].item() == pytest.approx(1000 * cracks_at, rel=1e-4)


@pytest.mark.parametrize("method", ["ec2_2023", "mc2010"])
def test_the_later_codes_keep_the_rule_of_2004(method):
    later, earlier = (calc(SECTION, id, M_kNm=[10, 40])["x_calc"] for id in (method, "ec2_2004"))
    assert list(later) == list(earlier)


@pytest.mark.parametrize(
    ("method", "change", "status"),
    [
        *[(m, T_SECTION, "rectangles_only") for m in ("str_2005", "girdzius_law")],
        *[(m, T_SECTION, "rectangles_only") for m in ("girdzius_bilinear", "kaklauskas_2001")],
        ("ec2_2004", {"bf_mm": 600}, "missing_hf_mm"),
        ("ec2_2004", {"hf_mm": 60}, "missing_bf_mm"),
        ("ec2_2004", {"shape": "circle"}, "unsupported_shape"),
        ("hsu", {"As3_mm2": 100, "d3_mm": np.nan}, "missing_d3_mm"),
        ("hsu", {"N_kN": 50}, "axial_load_not_modelled"),
        ("hsu", {"fpe_MPa": 500}, "prestress_not_modelled"),
        ("hsu", {"M_kNm": 900}, "no_solution"),
        ("hsu", {"M_kNm": -1}, "negative_load"),
        ("hsu", {"reinforcement": "gfrp", "Es_MPa": np.nan}, "missing_Es_MPa"),
        ("bentz", {}, "missing_m"),
        ("girdzius_bilinear", {"As_mm2": 3000, "Es_MPa": 2500, "d_mm": 300}, "gamma_not_positive"),
    ],
)
def test_what_a_method_cannot_model_is_declined(method, change, status):
    result = calc(SECTION | {"M_kNm": 40} | change, method)
    assert result["status"].item() == status
    assert np.isnan(result["x_calc"].item())


@pytest.mark.parametrize(
    ("method", "change", "words"),
    [
        ("ec2_2004", {"fy_MPa": 200}, "above fy"),
        ("sp52_101", {"fcm_MPa": 60}, "stated range: Ebred"),
        ("sp52_101", {"fcm_MPa": 9.5}, "stated range: class outside B10"),
        ("str_2005", {"fcm_MPa": 65}, "stated range: class outside B7.5"),
        ("mc90_bar", {"fy_MPa": 200}, "stated range: written up to yield"),
        ("gb50010", {"fct_MPa": 8}, "stated range: written for cracked members"),
        ("girdzius_law", {"As_mm2": 1800}, "fitted for ρ"),
        ("girdzius_bilinear", {"As_mm2": 250}, "w below 2.5"),
        ("hsu", {"fcm_MPa": 110, "Ec_MPa": 45000}, "ecu1"),
    ],
)
def test_outside_its_range_a_method_answers_with_a_warning(method, change, words):
    assert calc(SECTION, method, M_kNm=40)["warning"].item() == ""
    result = calc(SECTION | change, method, M_kNm=40)
    assert result["status"].item() == "ok"
    assert words in result["warning"].item()


def test_shrinkage_that_cracks_the_beam_is_named():
    for method in "ec2_2004", "hsu":
        result = calc(SECTION, method, options="shrinkage=column", M_kNm=40, shrinkage=[1e-4, 9e-4])
        assert list(result["status"]) == ["ok", "cracked_by_shrinkage"]


def test_gb50010_is_judged_cracked_by_the_whole_load_and_not_by_the_dead_load():
    result = calc(SECTION | MEMBER, "gb50010", "deflection", P_kN=[5, 50])
    assert [bool(text) for text in result["warning"]] == [True, False]


def test_as3600_caps_a_lightly_reinforced_beam_before_it_cracks():
    light, normal = calc(SECTION, "as3600_2018", M_kNm=5, As_mm2=[350, 370])["x_calc"]
    assert normal == pytest.approx(1e3 * 5e6 / (31000 * 200 * 400**3 / 12))
    assert light == pytest.approx(normal / 0.6)


def test_as3600_lowers_the_tensile_strength_by_its_own_shrinkage_stress():
    section = {"b_mm": 200, "h_mm": 450, "d_mm": 400, "As_mm2": 800, "As2_mm2": 400, "d2_mm": 40}
    section |= {"fcm_MPa": 30, "fct_MPa": 3.3, "M_kNm": 60}
    result = calc(section, "as3600_2018", options="shrinkage=0.0005")
    stress = 1.4  # (2.5*0.01 - 0.8*0.005)/(1 + 50*0.01) * 200000 * 0.0005
    assert result["Mcr_kNm"].item() == pytest.approx((3.3 - stress) * 200 * 450**2 / 6e6)


@pytest.mark.parametrize("method", ["girdzius_law", "girdzius_bilinear"])
def test_top_bars_are_a_plain_warning_for_the_methods_of_girdzius(method):
    warning = calc(BARE, method, M_kNm=45, As2_mm2=100, d2_mm=30)["warning"].item()
    assert "top bars" in warning
    assert "range" not in warning
