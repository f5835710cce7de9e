"""`trends` takes any column of numbers: known, derived or the user's own, in any unit."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import calcobs


def moment_capacity(trends):
    return calcobs.compare("moment_capacity", "ec2_block", trends=trends)


def slopes(result):
    return result.table("trends").set_index("variable")["slope"]


def synthetic_table():
    """The ratio rises by 0.1 for each unit of a/d."""
    depth, slenderness = np.arange(200.0, 800, 100), np.array([2, 5, 3, 6, 4, 2.5])
    inputs = {"d_mm": depth, "shear_span_mm": slenderness * depth, "Age (days)": 10 * slenderness}
    return pd.DataFrame({"x_obs": 100, "x_calc": 60 + 10 * slenderness, "mode": "shear", **inputs})


def test_a_study_gives_a_slope_per_unit_of_each_name():
    result = moment_capacity(["d_mm", "d_in", "a_over_d", "fcm_MPa"])
    found, rows = slopes(result), result.ratios.query("status == 'ok'")
    assert found.index.is_unique and "rho_pct" in found
    assert found["d_in"] == approx(25.4 * found["d_mm"])
    assert found["a_over_d"] == approx(np.polyfit(rows["a_over_d"], rows["ratio"], 1)[0])
    assert {"a/d", "d (in)"} <= {
        text.get_text()
        for text in result.figure("trends").findobj(lambda artist: hasattr(artist, "get_text"))
    }


def test_a_table_gives_slopes_against_headers_and_derived_columns():
    found = slopes(
        calcobs.summarise(synthetic_table(), trends=["a_over_d", "Age (days)", "d_m", "d_mm"])
    )
    assert (found["a_over_d"], found["Age (days)"]) == approx((0.1, 0.01))
    assert found["d_m"] == approx(1000 * found["d_mm"])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a_over_dd", "no dataset has.*a_over_d"), ("loading", "holds words"), ("ratio", "results")],
)
def test_a_study_refuses_what_is_no_column_of_numbers(name, cause):
    with pytest.raises(calcobs.InputError, match=f"trends.*{cause}"):
        moment_capacity(name)


@pytest.mark.parametrize(("name", "cause"), [("depht", "no column"), ("mode", "holds words")])
def test_a_table_refuses_what_is_no_column_of_numbers(name, cause):
    with pytest.raises(calcobs.InputError, match=cause):
        calcobs.summarise(synthetic_table(), trends=name)


@pytest.mark.parametrize(
    ("name", "cause"), [("humidity_pct", "blank or zero"), ("x_obs", "the observed result")]
)
def test_a_trend_that_is_missing_or_misleads_gets_a_warning(name, cause):
    with pytest.warns(UserWarning, match=f"trends: {name} is {cause}"):
        moment_capacity(name)
