"""Each rule between P, M and the dead load, against values worked out here."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.calc.evaluate import cases_of
from calcobs.core.quantities import QUANTITIES
from calcobs.methods.loads import statics_of

BEAM = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "As_mm2": 900, "fcm_MPa": 35, "span_mm": 4000}
BEAM |= {"shear_span_mm": 1500, "loading": "four_point"}
DEAD = 25 * 0.2 * 0.4 * 4**2 / 8  # kNm


def loads(quantity, P=np.nan, M=np.nan, **changes):
    statics = statics_of(cases_of(pd.DataFrame([BEAM | changes])))
    return statics.loads(np.array([P * 1e3]), np.array([M * 1e6]), QUANTITIES[quantity])


def in_kilonewtons(found):
    return found.P.item() / 1e3, found.applied.item() / 1e6, found.whole.item() / 1e6


def calculated(quantity, **changes):
    row = {"method": "ec2_2004", "quantity": quantity} | BEAM | changes
    return calcobs.calculate(pd.DataFrame([row])).iloc[0]


@pytest.mark.parametrize(
    ("loading", "lever"), [("three_point", 1.0), ("four_point", 0.75), ("uniform", 0.5)]
)
def test_each_load_follows_from_either_other(loading, lever):
    expected = pytest.approx((60, 60 * lever, 60 * lever + DEAD))
    for quantity, M in ("deflection", 60 * lever), ("curvature", 60 * lever + DEAD):
        assert in_kilonewtons(loads(quantity, P=60, loading=loading)) == expected
        assert in_kilonewtons(loads(quantity, M=M, loading=loading)) == expected
        assert not list(loads(quantity, P=60, M=M, loading=loading).disagreements())


@pytest.mark.parametrize(
    ("changes", "dead"),
    [
        ({"self_weight": "included"}, DEAD),
        ({"self_weight": "none", "dead_moment_kNm": 9}, 0),
        ({"dead_moment_kNm": 9}, 9),
        ({"bf_mm": 600, "hf_mm": 100}, 1.5 * DEAD),
    ],
)
def test_the_dead_load(changes, dead):
    assert loads("deflection", P=60, **changes).whole.item() == pytest.approx((45 + dead) * 1e6)


def test_the_moment_counts_where_the_load_is_that_of_one_point():
    found = loads("deflection", P=30, M=45)
    assert in_kilonewtons(found) == pytest.approx((60, 45, 45 + DEAD))
    ((rows, text),) = found.disagreements()
    assert rows.all() and "M_kNm is used" in text and "factor of 2 " in text


def test_of_two_spans_the_load_counts():
    found = loads("deflection", P=60, M=99, loading="two_span", shear_span_mm=2000)
    assert in_kilonewtons(found) == pytest.approx((60, 40, 40))  # P*l/6 with equal moments
    assert "P_kN is used" in next(found.disagreements())[1]


@pytest.mark.parametrize(
    ("P", "M", "disagree"),
    [(60, 45.4, False), (60, 45.6, True), (1, 0.79, False), (1, 0.9, True), (0, 45, True)],
)
def test_rounding_is_no_disagreement(P, M, disagree):
    assert bool(list(loads("deflection", P=P, M=M).disagreements())) == disagree


@pytest.mark.parametrize("changes", [{"loading": ""}, {"kind": "tie"}, {"span_mm": np.nan}])
def test_without_a_beam_nothing_is_converted(changes):
    found = loads("deflection", P=60, **changes)
    assert found.P.item() == 60e3 and np.isnan(found.applied.item())


@pytest.mark.parametrize(("quantity", "M"), [("deflection", 45), ("curvature", 45 + DEAD)])
def test_calculate_takes_the_same_rule_and_says_so(quantity, M):
    right, halved = calculated(quantity, P_kN=60), calculated(quantity, P_kN=30, M_kNm=M)
    assert halved["x_calc"] == pytest.approx(right["x_calc"])
    assert right["warning"] == "" and "P_kN disagrees" in halved["warning"]


def test_a_users_method_reads_either_load(monkeypatch):
    from calcobs.methods import registry

    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))
    calcobs.method("by_moment", quantity="crack_width", citation="test")(lambda c: c.M / 1e6)
    calcobs.method("by_load", quantity="deflection", citation="test")(lambda c: c.P / 1e3)
    assert calculated("crack_width", method="by_moment", P_kN=60)["x_calc"] == 45 + DEAD
    assert calculated("deflection", method="by_load", M_kNm=45)["x_calc"] == 60
    assert calculated("deflection", method="by_load", M_kNm=45, P_kN=30)["x_calc"] == 60
