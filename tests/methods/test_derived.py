"""An input that follows from others gives the result of the input itself, and is listed."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.calc.evaluate import cases_of
from calcobs.methods.row_notes import RowNotes

BEAM = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "As_mm2": 3 * np.pi * 64, "fcm_MPa": 32}
BEAM |= {"fy_MPa": 450, "M_kNm": 40}
METHODS = [("ec2_2004", "curvature"), ("hsu", "curvature"), ("aci318_block", "moment_capacity")]


def calculated(method, quantity, **changes):
    row = {"method": method, "quantity": quantity} | BEAM | changes
    return calcobs.calculate(pd.DataFrame([{k: v for k, v in row.items() if v is not None}])).iloc[
        0
    ]


@pytest.mark.parametrize(("method", "quantity"), METHODS)
@pytest.mark.parametrize(
    ("instead", "words"),
    [
        ({"As_mm2": None, "n_bars": 3, "bar_mm": 16}, "As from n_bars"),
        ({"d_mm": None, "cover_mm": 32, "bar_mm": 16}, "d = h - cover - bar/2"),
        ({"fcm_MPa": None, "fcube_MPa": 40}, "fcm = 0.8 fcube"),
    ],
)
def test_every_method_takes_a_derived_input(method, quantity, instead, words):
    stated, derived = calculated(method, quantity), calculated(method, quantity, **instead)
    assert derived["x_calc"] == pytest.approx(stated["x_calc"])
    assert words in derived["assumed"] and words not in stated["assumed"]


@pytest.mark.parametrize(("method", "quantity"), METHODS)
def test_a_stated_value_wins(method, quantity):
    others = {"n_bars": 3, "bar_mm": 16.2, "cover_mm": 30, "fcube_MPa": 44}
    assert (
        calculated(method, quantity, **others)["x_calc"] == calculated(method, quantity)["x_calc"]
    )


def seen(symbol, kind="beam", **row):
    """What a method reads as that symbol, or the status if it declines, and the row's notes."""
    rows = pd.DataFrame([{"b_mm": 200, "h_mm": 400, "kind": kind} | row]).dropna(axis=1)
    notes = RowNotes(1)
    c = cases_of(rows, notes=notes)
    value = c.get_numbers(symbol)[0] if symbol.endswith("days") else getattr(c, symbol)[0]
    said = [notes.notes(kind).by_row()[0] for kind in ("assumed", "warning")]
    return notes.reasons[0] or value, *said


@pytest.mark.parametrize(
    ("symbol", "kind", "row", "value"),
    [
        ("As", "beam", {"rho_pct": 1.2, "d_mm": 350}, 840),
        ("As", "beam", {"rho_gross_pct": 1.2, "d_mm": 350}, 960),
        ("As", "beam", {"rho_pct": 1.0, "cover_mm": 32, "bar_mm": 16}, 720),
        ("As", "beam", {"bars": "2T12+1T10", "rho_pct": 9}, np.pi * 97),
        ("As2", "beam", {"rho2_pct": 0.5, "d_mm": 350}, 350),
        ("As2", "beam", {"bars2": "2Ø10"}, np.pi * 50),
        ("As", "tie", {"rho_pct": 1.0}, 800),
        ("As", "column", {"rho_pct": 2.0}, 800),
        ("As2", "column", {"rho_pct": 2.0, "n_bars": 8}, 800),
        ("As", "column", {"rho_pct": 2.0, "As2_mm2": 500, "As3_mm2": 300}, 800),
        ("As", "column", {"rho_pct": 2.0, "shape": "circle", "b_mm": None}, np.pi * 800),
        ("As", None, {"rho_pct": 2.0, "N_kN": 500, "d_mm": 350}, 800),
        ("d", "beam", {"cover_mm": 32, "bars": "2Ø16"}, 360),
        ("d", "beam", {"stirrup_cover_mm": 24, "stirrup_mm": 8, "bar_mm": 16}, 360),
        ("d", "beam", {"cover_mm": 32, "As_mm2": np.pi * 128, "n_bars": 2}, 360),
        ("n_bars", "beam", {"bars": "2T12+1T10"}, 3),
    ],
)
def test_each_rule_gives_its_value_and_is_listed(symbol, kind, row, value):
    found, assumed, warning = seen(symbol, kind, **row)
    assert found == pytest.approx(value)
    assert assumed and not warning


@pytest.mark.parametrize(
    ("symbol", "kind", "row", "result", "words"),
    [
        ("As", "beam", {"bars": "some"}, "missing_As_mm2", "bars is not used"),
        ("As", "beam", {"rho_pct": 0, "d_mm": 350}, "impossible_section", "leaves no bars"),
        ("d", "beam", {"cover_mm": 400, "bar_mm": 16}, "impossible_section", "no depth"),
        ("d", "beam", {"cover_mm": 30, "bars": "8Ø20"}, 360, "one layer"),
        ("As2", "column", {"bars": "8Ø20"}, 0, "one face"),
        ("As2", "column", {"As_mm2": 1600}, 0, "one face"),
        ("As2", None, {"As_mm2": 1600, "rho_pct": 2.0, "N_kN": 500}, 0, "one face"),
        ("d", "beam", {"cover_mm": 32, "stirrup_mm": 8, "bar_mm": 16}, 360, "stirrup_cover_mm"),
        ("d", "beam", {"stirrup_cover_mm": 24, "stirrup_MPa": 8, "bar_mm": 16}, "missing_d_mm", ""),
    ],
)
def test_a_doubtful_derivation_is_never_silent(symbol, kind, row, result, words):
    found, _, warning = seen(symbol, kind, **row)
    assert found == result and words in warning


def test_a_slab_keeps_its_stated_ratio():
    assert seen("rho", b_mm=None, d_mm=150, rho_pct=0.8)[0] == pytest.approx(0.008)
    assert seen("rho", d_mm=150)[0] == "missing_As_mm2"


def test_age_and_duration_follow_from_each_other_and_words_are_blanks():
    assert seen("age_days", loading_age_days=28, duration_days=700)[0] == 728
    assert seen("duration_days", loading_age_days="28", age_days=728)[0] == 700
    found, _, warning = seen("age_days", age_days="old")
    assert np.isnan(found) and warning == "age_days is no number, and is ignored"
