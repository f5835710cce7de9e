"""Headers and digits as other keyboards and habits give them. All figures are made up."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.tables.reader import read_table

CASE = {"method": "ec2_2004", "b_mm": 200, "h_mm": 300, "d_mm": 260, "fcm_MPa": 30, "M_kNm": 40}
LONG_TERM = {"quantity": "long_term_deflection", "As_mm2": 603, "span_mm": 3000}
LONG_TERM |= {"loading": "three_point", "loading_age_days": 28, "humidity_pct": 60}


def result(columns):
    (value,) = calcobs.calculate(pd.DataFrame([CASE | {"quantity": "curvature"} | columns]))[
        "x_calc"
    ]
    assert np.isfinite(value)
    return value


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ({"BARS": "3Ø16"}, {"bars": "3Ø16"}),
        ({"BARS": "3Ø20", "As_mm2": 603}, {"As_mm2": 603}),
        ({"As_mm2": "６０３"}, {"As_mm2": 603}),
        ({"rho_pct": "１．１６％"}, {"rho_pct": 1.16}),
        (LONG_TERM | {"Age Days": "４００"}, LONG_TERM | {"age_days": 400}),
    ],
)
def test_it_gives_the_result_of_the_plain_spelling(written, plain):
    assert result(written) == result(plain)


def test_a_file_with_bars_in_capitals_keeps_that_column_too(tmp_path):
    (tmp_path / "t.csv").write_text("b_mm,h_mm,BARS\n200,300,3Ø16\n", encoding="utf-8")
    table = read_table(tmp_path / "t.csv")
    assert (table.frame[["BARS", "bars"]].values.tolist(), table.problems) == ([["3Ø16"] * 2], [])
