from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import calcobs
from fibre_sections import COLUMN, SHAPES, Fibres, calculate, random_sections

REFERENCE = Path(__file__).parents[2] / "reference"
AXIAL = "axial_capacity"
BEAM = {**COLUMN, "As2_mm2": 0}
CIRCLE = {"shape": "circle", "h_mm": 400, "d_mm": 350, "As_mm2": 1608, "n_bars": 8}
CIRCLE |= {"fcm_MPa": 40, "fy_MPa": 390}


@pytest.mark.parametrize("name", ["columns", "frp"])
def test_reference_rows(name):
    result = calcobs.calculate(pd.read_csv(REFERENCE / f"{name}.csv"))
    assert list(result["x_calc"]) == pytest.approx(list(result["expected"]), rel=1e-5)


@pytest.fixture(scope="module")
def solved():
    """Sections of every shape, each under an axial load and at an eccentricity."""
    sections, random = random_sections(24, seed=5), np.random.default_rng(5)
    squash = np.array([Fibres(row).squash() for _, row in sections.iterrows()])
    N = squash / 1000 * random.choice([0, 0.1, 0.3, 0.5], len(sections))
    e = sections["h_mm"] * random.choice([0, 0.02, -0.05, 0.1, 0.4, -0.5, 1], len(sections))
    asked = [
        sections.assign(quantity="moment_capacity", N_kN=N),
        sections.assign(quantity=AXIAL, e_mm=e),
    ]
    cases = pd.concat(asked, ignore_index=True).assign(method="extremal")
    result = calcobs.calculate(cases)
    assert set(result["status"]) == {"ok"}
    assert (result["ultimate_curvature_per_m"] < 0).any()
    return cases, result


def test_equilibrium_holds_at_the_peak(solved):
    for _, row in solved[1].iterrows():
        fibres = Fibres(row)
        P, M = fibres.forces(row.ebu, row.ultimate_curvature_per_m / 1000)
        if row.quantity == AXIAL:
            P_ours, M_ours = 1000 * row.x_calc, 1000 * row.x_calc * row.e_mm
        else:
            P_ours, M_ours = 1000 * row.N_kN, 1e6 * row.x_calc
        allowed = (2e-5 if row["shape"] in SHAPES[:3] else 6e-4) * fibres.squash()
        assert P == pytest.approx(P_ours, abs=allowed)
        assert M == pytest.approx(M_ours, abs=allowed * fibres.h / 2)


def test_no_scanned_state_carries_more(solved):
    for _, row in solved[1].iterrows():
        if row.quantity == AXIAL:
            scanned = Fibres(row, 300).scan(e=row.e_mm) / 1e3
        else:
            scanned = Fibres(row, 300).scan(N=1000 * row.N_kN) / 1e6
        assert 0.9 * row.x_calc < scanned < 1.002 * row.x_calc


def test_a_row_does_not_depend_on_its_batch(solved):
    cases, result = solved
    rows = [0, 1, 5, 11, 24, 26]
    alone = [calcobs.calculate(cases.iloc[[i]])["x_calc"].item() for i in rows]
    assert alone == list(result["x_calc"][rows])


def test_concentric_capacity_is_the_hand_formula():
    random = np.random.default_rng(1)
    fcm, As, fy = (random.uniform(*span, 40) for span in ((30, 120), (100, 2500), (240, 400)))
    result = calculate("extremal", AXIAL, fcm_MPa=fcm, As_mm2=As, As2_mm2=As, fy_MPa=fy, e_mm=0)
    assert list(result["x_calc"]) == pytest.approx((fcm * 75000 + 2 * As * fy) / 1000, rel=1e-9)
    assert list(result["alpha_u"]) == pytest.approx(np.ones(40), rel=1e-4)
    assert list(result["bar_stress_MPa"]) == list(-fy)
    circle = calculate("extremal", AXIAL, CIRCLE, options="strength_factor=0.85")
    assert circle.x_calc == pytest.approx((34 * np.pi * 200**2 + 1608 * 390) / 1000, rel=1e-9)
    assert "e = 0" in circle.assumed


def test_a_ring_that_starts_to_bend_as_it_peaks_has_a_capacity():
    """At 0.85 h the bars and the concrete have almost the same radius of gyration."""
    fcm, ring = np.linspace(25, 50, 60), {**CIRCLE, "d_mm": 340, "fy_MPa": np.nan}
    frp = {"reinforcement": "gfrp", "Es_MPa": 55000, "fu_MPa": 1100, "As_mm2": 2700}
    result = calculate("extremal", AXIAL, ring, fcm_MPa=fcm, e_mm=0, **frp)
    squash = [Fibres(row).squash() / 1000 for _, row in result.iterrows()]
    assert list(result["x_calc"]) == pytest.approx(squash, rel=1e-4)


def test_a_concentric_section_with_inner_bars_stays_straight():
    row = {**COLUMN, "d_mm": 200, "d2_mm": 100, "As_mm2": 3000, "As2_mm2": 3000, "fy_MPa": 650}
    exact, nearly = calculate("extremal", AXIAL, row, e_mm=[0, 0.01])["x_calc"]
    assert exact == pytest.approx(Fibres(row).squash() / 1000, rel=5e-4)
    assert nearly < 0.99 * exact


def test_capacity_is_continuous_and_even_about_zero_eccentricity():
    # At 29 MPa K is just above 2, where the integrals of an almost uniform strain lose digits.
    e = np.array([0, 1e-6, 1e-3, 0.01, 0.1, 1])
    ahead, behind = (
        calculate("extremal", AXIAL, fcm_MPa=29, e_mm=sign * e)["x_calc"] for sign in (1, -1)
    )
    assert list(ahead) == pytest.approx(list(behind), rel=1e-6)
    assert list(ahead) == pytest.approx(list(ahead[0] * (1 - 0.01 * e)), rel=2e-3)
    assert ahead.is_monotonic_decreasing


def test_the_two_questions_give_one_interaction_curve():
    e = np.array([0.5, 10, 100, 1000])
    N = calculate("extremal", AXIAL, e_mm=e)["x_calc"]
    assert list(calculate("extremal", N_kN=N)["x_calc"]) == pytest.approx(N * e / 1000, rel=1e-4)


def test_a_stable_branch_that_ends_between_the_nodes_is_found():
    row = random_sections(335, seed=1).iloc[-1]
    result = calculate("extremal", AXIAL, row.dropna().to_dict(), e_mm=0)
    assert result.x_calc == pytest.approx(Fibres(row).scan(e=0, faces=80) / 1000, rel=4e-3)


def test_a_state_with_the_wrong_face_crushed_is_no_capacity():
    tee = {**COLUMN, "shape": "T", "b_mm": 120, "bf_mm": 250, "hf_mm": 60, "fcm_MPa": 90}
    result = calculate("extremal", AXIAL, tee, e_mm=0)
    assert result.ultimate_curvature_per_m < 0
    assert result.x_calc == pytest.approx(Fibres(tee, 300).scan(e=0, faces=150) / 1000, rel=3e-3)


def test_a_triangle_peaks_after_its_apex_has_crushed():
    row = random_sections(77, seed=1).iloc[-1].dropna().to_dict()
    result, fibres = calculate("extremal", AXIAL, row, e_mm=42), Fibres(row, 300)
    fibres.last *= 9
    assert result["shape"] == "triangle"
    assert result.alpha_u > fibres.K
    assert "lost all its stress" in result.warning
    assert result.x_calc > fibres.scan(e=42, faces=100) / 1e3
    fibres.last = 0.9995 * result.ebu  # the peak is a corner, which a grid would miss
    assert result.x_calc == pytest.approx(fibres.scan(e=42, faces=1) / 1e3, rel=1e-3)


def test_second_order_meets_euler_and_the_first_order():
    options = "second_order=true"
    result = calculate("extremal", AXIAL, e_mm=0, length_mm=[300, 200_000], options=options)
    EI = 11000 * 30**0.3 * 250 * 300**3 / 12 + 200000 * 804 * 120**2
    euler = np.pi**2 * EI / 200_000**2 / 1000
    assert list(result["x_calc"]) == pytest.approx([2563.56, euler], rel=3e-3)

    slender = {"length_mm": 6000, "options": options}
    N = calculate("extremal", AXIAL, e_mm=50, **slender).x_calc
    assert N < 0.85 * calculate("extremal", AXIAL, e_mm=50).x_calc
    assert calculate("extremal", N_kN=N, **slender).x_calc == pytest.approx(N * 0.05, rel=1e-4)
    assert calculate("extremal", N_kN=2450, **slender).status == "axial_load_above_buckling_load"
    assert "second-order" in calculate("extremal", AXIAL, e_mm=50, length_mm=6000).warning


def test_hardening_raises_a_light_beam_and_rupture_ends_it():
    light = {**BEAM, "As_mm2": 60, "fu_MPa": 590}
    plain = calculate("extremal", base=light)
    hard = calculate("extremal", base=light, options="steel=plateau;eyu=0.015;esu=0.14")
    assert 1.3 * plain.x_calc < hard.x_calc < 590 / 390 * plain.x_calc
    assert hard.assumed == "esu = 0.14; eyu = 0.015"
    short = calculate("extremal", base=light, esu=0.02, fse_MPa=300, options="steel=no_plateau")
    assert (short.failure_mode, short.bar_stress_MPa) == ("rupture", pytest.approx(590))


@pytest.mark.parametrize("law", ["elastic_plastic", "plateau", "no_plateau"])
def test_frp_is_linear_whatever_the_steel_law_and_agrees_with_aci(law):
    frp = {**BEAM, "reinforcement": "cfrp", "Es_MPa": 147000, "fu_MPa": 2550, "fy_MPa": np.nan}
    cases = {"As_mm2": [20, 20, 400, 400], "fpe_MPa": [0, 1275, 0, 1275]}
    ours = calculate("extremal", base=frp, options=f"steel={law}", **cases)
    aci = calculate("aci440_4r_04", base=frp, **cases)
    assert list(ours["failure_mode"]) == list(aci["failure_mode"])
    assert list(ours["x_calc"][:2]) == pytest.approx(list(aci["x_calc"][:2]), rel=0.01)
    assert list(ours["bar_stress_MPa"][:2]) == pytest.approx([2550, 2550], rel=1e-5)
    strain = ours["ultimate_curvature_per_m"] * 0.27 - ours["ebu"]
    assert list(ours["bar_stress_MPa"]) == pytest.approx(147000 * strain + cases["fpe_MPa"])


def test_a_ring_is_placed_from_its_cover():
    bare = {**CIRCLE, "d_mm": np.nan, "n_bars": np.nan, "cover_mm": 42, "bar_mm": 16}
    result = calculate("extremal", base=bare)
    assert result.x_calc == calculate("extremal", base=CIRCLE).x_calc
    assert "d = h - cover - bar/2" in result.assumed
    assert "n_bars from" in result.assumed


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"N_kN": 2563}, "ok"),
        ({"N_kN": 2564}, "axial_load_above_squash_load"),
        ({"N_kN": -300}, "ok"),
        ({"N_kN": -314}, "axial_tension_above_bar_strength"),
        ({"N_kN": 2390, "As2_mm2": 0}, "axial_load_leaves_no_moment"),
        ({"d_mm": 300}, "bars_outside_section"),
        ({"As3_mm2": 100, "d3_mm": 310}, "bars_outside_section"),
        ({"As3_mm2": 100}, "missing_d3_mm"),
        ({"fpe_MPa": 400}, "prestress_above_strength"),
        ({"fcm_MPa": 200}, "concrete_outside_law"),
        ({"fy_MPa": np.nan}, "missing_fy_MPa"),
        ({"reinforcement": "gfrp"}, "missing_fu_MPa"),
        ({"shape": "trapezoid"}, "missing_b_top_mm"),
        ({"shape": "inverted_T", "bf_mm": 500}, "missing_hf_mm"),
        ({"shape": "rectangle", "bf_mm": 500, "hf_mm": 50}, "shape_contradicts_bf_mm"),
        ({"shape": "rectangle", "b_top_mm": 100}, "shape_contradicts_b_top_mm"),
        ({"shape": "triangle", "b_top_mm": 100}, "impossible_section"),
        ({"shape": "triangle", "As_mm2": 40000}, "impossible_section"),
        ({"shape": "circle", "b_mm": np.nan}, "impossible_section"),
        ({"shape": "circle", "b_mm": np.nan, "As2_mm2": 0}, "missing_n_bars"),
        ({"shape": "circle", "b_mm": np.nan, "As2_mm2": 0, "n_bars": 4.5}, "n_bars_not_whole"),
        ({"options": "second_order=true", "N_kN": 10}, "missing_length_mm"),
        ({"options": "steel=plateau", "fu_MPa": 590, "esu": 0.1}, "missing_eyu"),
        ({"options": "steel=plateau;eyu=0.001;esu=0.1", "fu_MPa": 590}, "eyu_outside_yield_to_esu"),
        ({"esu": 14}, "impossible_material"),
    ],
)
def test_statuses(change, status):
    assert calculate("extremal", **change).status == status


def _capacity(row, method="extremal"):
    frame = pd.DataFrame([row]).assign(method=method, quantity="moment_capacity")
    return calcobs.calculate(frame).iloc[0]


@pytest.mark.parametrize("method", ["extremal", "ec2_block", "aci440_4r_04", "aci440_1r_03"])
def test_pure_bending_needs_no_height(method):
    beam = {"b_mm": 200, "h_mm": np.nan, "d_mm": 260, "As_mm2": 400, "fcm_MPa": 40}
    frp = {"reinforcement": "gfrp", "Es_MPa": 45000, "fu_MPa": 700}
    beam |= {"fy_MPa": 500} if method == "ec2_block" else frp
    known = _capacity(beam | {"h_mm": 400}, method)["x_calc"]
    assert _capacity(beam, method)["x_calc"] == pytest.approx(known, rel=1e-6)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"N_kN": 100}, "missing_h_mm"),
        ({"As2_mm2": 100}, "missing_d2_mm"),
        ({"As_mm2": np.nan, "rho_gross_pct": 1.0}, "missing_As_mm2"),
    ],
)
def test_nothing_is_worked_out_from_a_height_that_is_not_given(change, status):
    beam = {"b_mm": 200, "h_mm": np.nan, "d_mm": 260, "As_mm2": 400, "fcm_MPa": 40, "fy_MPa": 500}
    assert _capacity(beam | change)["status"] == status


def test_a_ring_may_be_given_in_bar_notation():
    written = CIRCLE | {"As_mm2": np.nan, "n_bars": np.nan, "bars": "8Ø16"}
    assert _capacity(written)["x_calc"] == pytest.approx(_capacity(CIRCLE)["x_calc"], rel=1e-3)
