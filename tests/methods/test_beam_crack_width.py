"""Crack widths of beams. The reference rows are in test_beams.py."""

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004, ec2_2023

from synthetic_beams import calc

METHODS = ["ec2_2004", "ec2_2023", "mc2010", "frosch"]
BEAM = {"b_mm": 300, "h_mm": 600, "d_mm": 550, "n_bars": 3, "bar_mm": 25, "cover_mm": 37.5}
BEAM |= {"fcm_MPa": 38, "fct_MPa": 2.896, "Ec_MPa": 2e5 / 6, "M_kNm": 150}
AS = 3 * np.pi * 25**2 / 4
X = 6 * AS / 300 * (np.sqrt(1 + 2 * 300 * 550 / (6 * AS)) - 1)
STRESS = 150e6 / (AS * (550 - X / 3))


def width(method, options="", **changes):
    return calc(BEAM, method, "crack_width", options, **changes).iloc[0]


def test_printed_widths():
    """Tests of Sector and of civilstrcalc."""
    assert width("ec2_2004", "duration=long")["x_calc"] == pytest.approx(0.1975, rel=1e-3)
    slab = {"b_mm": 1000, "h_mm": 200, "d_mm": 162, "As_mm2": 1340.4, "Ec_MPa": 25743, "M_kNm": 25}
    slab |= {"bar_mm": 16, "cover_mm": 30, "n_bars": 1 + 924 / 150}  # bars 150 mm apart
    assert width("frosch", **slab)["x_calc"] == pytest.approx(0.1436, abs=1e-4)


@pytest.mark.parametrize(("duration", "kt"), [("short", 0.6), ("long", 0.4)])
def test_2023_agrees_with_structuralcodes(duration, kt):
    rho = AS / (300 * 175)
    expected = ec2_2023.wk_cal(1.3, 600, 300, 175, 37.5, 0.9, 25, rho, X, STRESS, kt, 2.896, 6, 2e5)
    assert width("ec2_2023", f"kw=1.3;duration={duration}")["x_calc"] == pytest.approx(expected[0])


def test_2004_has_its_own_spacing_for_plain_bars_and_for_bars_far_apart():
    rho = AS / (300 * ec2_2004.hc_eff(600, 550, X))
    plain = ec2_2004.sr_max_close(37.5, 25, rho, 1.6, 0.5)
    assert width("ec2_2004", bar_surface="plain")["crack_spacing_mm"] == pytest.approx(plain)
    single = width("ec2_2004", n_bars=1, bar_mm=25 * 3**0.5, cover_mm=np.nan)
    assert single["crack_spacing_mm"] == pytest.approx(ec2_2004.sr_max_far(600, X))


def test_the_model_code_adds_shrinkage_under_a_long_load():
    plain, shrunk = (width("mc2010", f"duration=long;shrinkage={e}") for e in ("off", 1e-4))
    assert shrunk["x_calc"] - plain["x_calc"] == pytest.approx(1e-4 * plain["crack_spacing_mm"])


@pytest.mark.parametrize("method", METHODS)
def test_a_blank_cover_follows_from_the_depth(method):
    assert width(method, cover_mm=np.nan)["x_calc"] == width(method)["x_calc"]
    assert width(method)["warning"] == ""


@pytest.mark.parametrize(
    ("method", "change", "status"),
    [
        ("frosch", {"M_kNm": 50}, "uncracked"),
        ("frosch", {"kind": "tie"}, "not_a_beam"),
        ("frosch", {"As_mm2": AS, "bar_mm": np.nan, "n_bars": np.nan}, "missing_bar_mm"),
        ("frosch", {"cover_mm": 60}, "bars_outside_section"),
        ("ec2_2004", {"As3_mm2": 400, "d3_mm": 500}, "more_than_one_tension_layer"),
        ("ec2_2023", {"bf_mm": 600, "hf_mm": 80}, "rectangles_only"),
        ("ec2_2023", {"bar_surface": "plain"}, "plain_bars_not_modelled"),
        ("mc2010", {"bar_surface": "plain"}, "plain_bars_not_modelled"),
    ],
)
def test_what_is_declined(method, change, status):
    assert width(method, **change)["status"] == status


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"n_bars": 12}, "more than one layer"),
        ({"fy_MPa": 150}, "above its strength"),
        ({"reinforcement": "gfrp", "Es_MPa": 5e4}, "FRP"),
    ],
)
def test_outside_the_range(change, words):
    warning = width("ec2_2004", **change)["warning"]
    assert "outside the stated range" in warning
    assert words in warning
