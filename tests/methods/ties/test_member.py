"""What every tie method does with a row: its bars, its loads, and what it declines."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.calc.evaluate import cases_of
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import registered
from calcobs.methods.ties.loads import reference_loads
from synthetic_ties import ALVAREZ, AS, MC90, PCR_KN, one_tie, tie_rows

load_built_in()
METHODS = [(m.id, m.quantity) for m in registered() if m.kinds == ("tie",) and m.by_default]
LOADED = [pair for pair in METHODS if pair[1] in ("mean_strain", "crack_width")]
NAN = np.nan


def statuses(method, quantity, changes):
    rows = [tie_rows(method, quantity, **{"kind": "tie", **change}) for change in changes]
    return calcobs.calculate(pd.concat(rows))["status"].tolist()


@pytest.mark.parametrize(("method", "quantity"), METHODS)
def test_nothing_in_a_row_is_overlooked(method, quantity):
    cases = [
        ("ok", {}),
        ("unsupported_shape", {"bf_mm": 200, "hf_mm": 30}),
        ("bar_layers_not_modelled", {"As2_mm2": 50}),
        ("bar_layers_not_modelled", {"As3_mm2": 50, "d3_mm": 40}),
        ("axial_load_not_modelled", {"N_kN": -5}),
        ("bending_not_modelled", {"e_mm": 10}),
        ("bending_not_modelled", {"M_kNm": 1}),
        ("prestress_not_modelled", {"fpe_MPa": 100}),
        ("impossible_section", {"bar_mm": 120}),
        ("missing_bar_mm", {"bar_mm": NAN}),
        ("missing_b_mm", {"b_mm": NAN}),
    ]
    expected, changes = zip(*cases, strict=True)
    assert statuses(method, quantity, changes) == list(expected)


@pytest.mark.parametrize(("method", "quantity"), LOADED)
def test_loads_beyond_the_bars_strength(method, quantity):
    frp = {"reinforcement": "gfrp", "fy_MPa": NAN, "fu_MPa": 400}
    changes = [{"P_kN": AS / 2}, {"P_kN": 56.6}, {"P_kN": 50, **frp}, {"P_kN": -1}, {"P_kN": NAN}]
    expected = ["ok", "beyond_yield", "beyond_rupture", "negative_load", "missing_P_kN"]
    assert statuses(method, quantity, changes) == expected
    assert "stay elastic" in one_tie(method, quantity, fy_MPa=NAN, P_kN=60)["assumed"]


@pytest.mark.parametrize("method", [id for id, quantity in METHODS if quantity == "cracking_load"])
def test_shrinkage_lowers_the_cracking_load_only_when_asked(method):
    assert one_tie(method, "cracking_load", shrinkage=2e-4)["x_calc"] == pytest.approx(PCR_KN)
    shrunk = one_tie(method, "cracking_load", "shrinkage=column", shrinkage=2e-4)
    assert shrunk["x_calc"] == pytest.approx(PCR_KN - 2e-4 * 200 * AS)
    assert shrunk["warning"] == ""
    assert one_tie(method, "cracking_load", "shrinkage=0.002")["status"] == "cracked_by_shrinkage"


@pytest.mark.parametrize("method", [MC90, "ec2_2004", "mc2010"])
def test_a_width_needs_a_bar_diameter_and_a_tie(method):
    changes = [
        {"As_mm2": AS, "bar_mm": NAN, "n_bars": NAN},
        {"kind": "beam"},
        {"kind": "", "d_mm": 80},
    ]
    expected = ["missing_bar_mm", "not_a_tie", "not_a_tie"]
    count = 3 if method == MC90 else 1  # the codes have a width for beams too
    assert statuses(method, "crack_width", changes[:count]) == expected[:count]


def test_the_bars_may_be_given_in_three_ways():
    given = one_tie(MC90, "crack_width", n_bars=2)
    derived = one_tie(MC90, "crack_width", n_bars=NAN, As_mm2=2 * AS)
    assert derived["x_calc"] == pytest.approx(given["x_calc"])
    assert "n_bars from As_mm2" in derived["assumed"]
    assert "disagree" in one_tie(ALVAREZ, "mean_strain", As_mm2=2 * AS)["warning"]
    assert one_tie(ALVAREZ, "mean_strain", As_mm2=110)["warning"] == ""


def test_a_cylinder_is_a_prism_of_its_area():
    cylinder = one_tie(MC90, "mean_strain", shape="circle", b_mm=NAN)
    prism = one_tie(MC90, "mean_strain", b_mm=25 * np.pi)
    assert cylinder["x_calc"] == pytest.approx(prism["x_calc"])


@pytest.mark.parametrize(("method", "options"), [("bentz", "m=100"), ("torres", "a1=0.5;a2=9")])
def test_a_law_with_required_options_cracks_like_the_others(method, options):
    assert one_tie(method, "cracking_load", options)["x_calc"] == pytest.approx(PCR_KN)


def test_the_cracks_lie_one_and_a_half_transfer_lengths_apart():
    ltr, count = (one_tie(MC90, q)["x_calc"] for q in ("transfer_length", "crack_count"))
    assert count == pytest.approx(1000 / (1.5 * ltr))


def test_bars_that_yield_at_the_first_crack():
    assert "cannot carry" in one_tie(MC90, "cracking_load", bar_mm=6)["warning"]
    assert one_tie(MC90, "crack_count", bar_mm=6)["status"] == "beyond_yield"


def test_reference_loads():
    bars = {"reinforcement": ["steel", "steel", "gfrp", "steel"], "fy_MPa": [500, NAN, NAN, 500]}
    c = cases_of(tie_rows("", "", fu_MPa=600.0, N_kN=[0, 0, 0, 5], shrinkage=2e-4, **bars))
    Pcr, Pu = reference_loads(c)
    assert Pcr == pytest.approx([1000 * PCR_KN] * 3 + [NAN], nan_ok=True)
    assert Pu == pytest.approx([500 * AS, NAN, 600 * AS, NAN], nan_ok=True)
    codes, texts = c._notes.status
    assert [texts[i] for i in codes] == ["ok", "missing_fy_MPa", "ok", "axial_load_not_modelled"]
