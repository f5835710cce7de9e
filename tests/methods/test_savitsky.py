"""The two-span method against check values, statics and an integration in thin slices."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.calc.evaluate import cases_of
from calcobs.mechanics.two_span import (
    TwoSpans,
    Zone,
    deflection_under_load,
    elastic_support_moment,
)
from calcobs.methods.loads import statics_of

BEAM = {
    **{"method": "savitsky", "quantity": "deflection", "loading": "two_span", "P_kN": 25.0},
    **{"b_mm": 100.0, "h_mm": 160.0, "d_mm": 140.0, "As_mm2": 157.0, "fct_MPa": 2.4},
    **{"Ec_MPa": 30000.0, "span_mm": 1500.0, "shear_span_mm": 855.0},
}


def result(**changes):
    return calcobs.calculate(pd.DataFrame([BEAM | changes])).iloc[0]


def test_check_values_without_cyclic_effect():
    row = result()
    assert row.psi_s == pytest.approx(0.8959, abs=5e-5)
    assert row.x_mm == pytest.approx(47.77, abs=5e-3)
    assert [row.f_m_mm, row.f_q_mm] == pytest.approx([1.526, 0.395], abs=5e-4)
    assert row.x_calc == pytest.approx(row.f_m_mm + row.f_q_mm)
    assert "no cyclic effect is modelled" in row.warning
    assert result(options="shear=false").x_calc == pytest.approx(row.f_m_mm)


@pytest.mark.parametrize(
    "given",
    [
        {"lambda": 0.5, "eta": 0.6, "cycle": 4},
        {"options": "lambda=0.5;eta=0.6"},
        {"lambda": 0.5, "options": "lambda=0.9;eta=0.6"},
        {"E0_MPa": 21000},
        {"options": "E0_MPa=21000"},
    ],
)
def test_check_values_with_a_cyclic_modulus(given):
    row = result(**given)
    assert row.x_mm == pytest.approx(54.86, abs=5e-3)
    assert [row.f_m_mm, row.f_q_mm] == pytest.approx([1.623, 0.412], abs=5e-4)
    assert row.warning == ""


def test_elastic_beam_of_constant_stiffness():
    one, alpha = np.ones(1), np.array([0.57])
    beam, zone = TwoSpans(one, alpha, elastic_support_moment(alpha)), Zone(one, one, one)
    bending, shear = deflection_under_load(beam, zone, zone)
    assert bending == pytest.approx(0.007685, abs=5e-7)
    assert shear == pytest.approx(0.57 * 0.43)  # the support moment's shear does no work


@pytest.mark.parametrize("P_kN", [5, 12, 30])  # neither zone cracked, one, and both
def test_each_zone_has_its_own_bars(P_kN):
    P, span, alpha, n = P_kN * 1e3, 1500, 0.4, 200 / 30
    peak = P * span * alpha * (1 - alpha) / (1 + alpha)
    X = (np.arange(300_000) + 0.5) * span / 300_000
    M = peak * X / (alpha * span) - P * np.maximum(X - alpha * span, 0)
    B, factor = np.empty_like(X), np.empty_like(X)
    for zone, As, d in (M >= 0, 157, 140), (M < 0, 700, 130):
        x1 = (16000 * 80 + n * As * d) / (16000 + n * As)
        I1 = 100 * 160**3 / 12 + 16000 * (x1 - 80) ** 2 + n * As * (d - x1) ** 2
        B0 = Bcrc = 30000 * I1
        if peak > (Mcrc := 1.75 * 1.7 * I1 / (160 - x1)):
            psi = min(1, 1.25 - Mcrc / peak)
            q = n * As / (100 * d) * 0.9 / (psi * 0.85)
            x = d * q * (np.sqrt(1 + 2 / q) - 1)
            Bcrc = (d - x / 3) * As * 200000 * (d - x) / psi
        B[zone], factor[zone] = B0 - (B0 - Bcrc) * np.abs(M[zone]) / peak, 11.25 * I1 / (100 * d)
    unit = np.minimum((1 - alpha) * X, alpha * (span - X))
    work = unit * M + np.gradient(unit, X) * np.gradient(M, X) * factor

    row = result(P_kN=P_kN, shear_span_mm=600, fct_MPa=1.7, As_support_mm2=700, d_support_mm=130)
    assert row.x_calc == pytest.approx((work / B).mean() * span, rel=1e-4)
    assert "equal moments are assumed" in row.warning


def test_a_span_moment_stands_for_its_load():
    lever = statics_of(cases_of(pd.DataFrame([BEAM]))).lever.item()
    assert lever == pytest.approx(0.1561 * 1500, rel=1e-3)
    assert result(P_kN=np.nan, M_kNm=25 * lever / 1000).x_calc == pytest.approx(result().x_calc)
    assert result(P_kN=0).x_calc == 0


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"loading": "four_point", "shear_span_mm": 500}, "unsupported_loading"),
        ({"bf_mm": 300, "hf_mm": 40}, "rectangles_only"),
        ({"shear_span_mm": np.nan}, "missing_shear_span_mm"),
        ({"P_kN": -1}, "negative_load"),
        ({"N_kN": 10}, "axial_load_not_modelled"),
        ({"dead_moment_kNm": 1}, "dead_load_not_modelled"),
        ({"lambda": 0.5}, "missing_eta"),
        ({"lambda": 0.5, "eta": 60}, "eta_outside_0_to_1"),
        ({"lambda": -0.5, "eta": 0.6}, "lambda_outside_0_to_1"),
        ({"lambda": 1, "eta": 1}, "cyclic_modulus_not_positive"),
    ],
)
def test_declines(changes, status):
    assert result(**changes).status == status


def test_a_simple_beam_in_the_batch_gets_no_remarks_and_changes_nothing():
    rows = calcobs.calculate(pd.DataFrame([BEAM | {"loading": "uniform"}, BEAM]))
    assert rows.warning[0] == rows.assumed[0] == ""
    assert (rows.x_calc[1], rows.f_q_mm[1]) == (result().x_calc, result().f_q_mm)
