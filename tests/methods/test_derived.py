"""An input that follows from others gives the result of the input itself, and is listed."""

import numpy as np
import pandas as pd
import pytest

import calcobs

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
