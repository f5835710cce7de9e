"""The safety table against printed values, and against a separate prototype on made-up tests."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import calcobs
from calcobs.statistics.resistance import CHARACTERISTIC, DESIGN, demerits, log_model_factor
from calcobs.statistics.safety import model_factor
from calcobs.studies.settings import Safety

TESTS = pd.read_csv(Path(__file__).parents[1] / "reference" / "synthetic_safety.csv")
FACTORS = "v_delta characteristic design gamma_m gamma_rd gamma_rd_low gamma_rd_high demerit_points"


def safety_row(frame, safety=True, **keys):
    return calcobs.summarise(frame, safety=safety, **keys).table("safety").iloc[-1]


def with_theta(theta):
    marks = [f"S{i}" for i in range(len(theta))]
    return pd.DataFrame({"specimen": marks, "x_calc": 100.0, "x_obs": 100 * np.asarray(theta)})


def test_fractile_factors_match_tables_d1_and_d2():
    table_d1 = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}
    table_d2 = {4: 11.40, 5: 7.85, 6: 6.36, 8: 5.07, 10: 4.51, 20: 3.64, 30: 3.44}
    assert {n: CHARACTERISTIC.k(n) for n in table_d1} == approx(table_d1, abs=0.015)
    assert {n: DESIGN.k(n) for n in table_d2} == approx(table_d2, abs=0.03)
    assert DESIGN.k(99) == approx(3.19, abs=0.005)
    assert (CHARACTERISTIC.k(100), DESIGN.k(100)) == (1.64, 3.04)


@pytest.mark.parametrize(
    ("mean", "cov", "beta", "printed"),
    [(1.000691, 0.160046, 3.8, 1.8520), (0.995600, 0.140435, 3.0, 1.5425)],
)
def test_model_factor_matches_simwandas_workbook(mean, cov, beta, printed):
    assert np.exp(log_model_factor(mean, cov, 1, beta)) == approx(printed, abs=1e-4)


@pytest.mark.parametrize(
    ("counts", "printed_sum"), [((20, 115, 41, 39, 15), 844), ((4, 46, 81, 57, 42), 411)]
)
def test_five_classes_match_the_printed_sums(counts, printed_sum):
    points, shares = demerits(np.repeat([0.4, 0.7, 1.0, 1.5, 2.5], counts), "five_class")
    assert points == approx(100 * printed_sum / 230)
    assert list(shares.values()) == approx(np.divide(counts, 230))


def test_a_ratio_on_an_edge_is_in_the_class_above_it():
    theta = np.array([0.49, 0.5, 0.65, 0.85, 1.3, 2])
    for each in theta, np.nextafter(theta, 0):
        assert demerits(each, "collins")[0] == approx(2000 / 6)


@pytest.mark.parametrize("ratio", ["calculated/observed", "observed/calculated"])
def test_default_figures_match_the_prototype_in_either_direction(ratio):
    expected = {"theta_mean": 1.113, "theta_cov": 0.1751, "theta_min": 0.79, "theta_max": 1.417}
    expected |= {"theta_05": 0.8206, "share_unsafe": 0.3333, "b": 1.081, "lognormal_p": 0.2319}
    row = safety_row(TESTS, ratio=ratio)
    assert dict(row[list(expected)]) == approx(expected, rel=1e-3)
    assert "not checked" in row["note"] and "no basis for design" in row["note"]


@pytest.mark.filterwarnings("ignore:.*repeats an earlier row")
@pytest.mark.parametrize(
    ("options", "times", "expected"),
    [
        (True, 1, [0.1816, 0.7763, 0.5606, 1.385, 1.547, 1.221, 1.968, 45.83]),
        (
            {"v_rt": 0.08, "alpha_r": 0.32, "demerit_scale": "five_class"},
            1,
            [0.1816, 0.7540, 0.5350, 1.409, 1.127, 0.9492, 1.337, 104.2],
        ),
        (True, 5, [0.1785, 0.7962, 0.6213, 1.281, 1.532, 1.216, 1.958, 45.83]),
    ],
)
def test_factors_match_the_prototype(options, times, expected):
    row = safety_row(pd.concat([TESTS] * times), options)
    assert list(row[FACTORS.split()]) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "fewest"),
    [("gamma_rd", 2), ("characteristic", 3), ("design", 4), ("lognormal_p", 8), ("theta_05", 20)],
)
def test_a_figure_is_empty_below_its_fewest_tests(name, fewest):
    assert np.isnan(safety_row(TESTS[: fewest - 1])[name])
    assert safety_row(TESTS[:fewest])[name] > 0


def test_equal_ratios_have_no_margin_and_no_test_of_lognormality():
    row = safety_row(with_theta([1.25] * 9))
    assert list(row[["characteristic", "design", "gamma_rd"]]) == approx([1.25, 1.25, 0.8])
    assert np.isnan(row["lognormal_p"]) and "three known programmes" in row["note"]


@pytest.mark.filterwarnings("ignore:.*opposite sign")
def test_a_negative_ratio_empties_the_figures_of_theta():
    row = safety_row(with_theta([1.1, 0.9, 1.2, -1.0, 1.3]))
    assert row["theta_mean":"lognormal_p"].isna().all() and "zero or negative" in row["note"]
    assert row["n_unsafe"] == 1


def test_only_a_capacity_has_the_table_unasked():
    assert len(calcobs.summarise(TESTS.assign(quantity="bond_capacity")).table("safety")) == 1
    with pytest.raises(calcobs.InputError, match="no table 'safety'"):
        calcobs.summarise(TESTS).table("safety")


@pytest.mark.parametrize(
    "options",
    [{"v_rt": -0.1}, {"alpha_r": 0}, {"alpha_r": 1.1}, {"beta": 0}, {"demerit_scale": "x"}],
)
def test_a_wrong_option_is_refused_by_name(options):
    with pytest.raises(calcobs.InputError, match=f"safety.{next(iter(options))}"):
        calcobs.summarise(TESTS, safety=options)
    with pytest.raises(calcobs.InputError, match=f"safety.{next(iter(options))}"):
        calcobs.compare("moment_capacity", safety=options)


def test_the_model_factors_interval_is_only_a_little_too_narrow():
    """Six programmes of 2 to 8 tests; ln θ has a deviation of 0.10 within and between them."""
    generator, options = np.random.default_rng(0), Safety()
    truth = np.exp(options.alpha_r * options.beta * np.hypot(0.1, 0.1))
    held = []
    for _ in range(2000):
        programme = np.repeat(np.arange(6), generator.integers(2, 9, 6))
        logs = generator.normal(0, 0.1, 6)[programme] + generator.normal(0, 0.1, len(programme))
        row = model_factor(np.exp(logs), programme, options)
        held.append(row["gamma_rd_low"] <= truth <= row["gamma_rd_high"])
    print(f"The interval held the truth in {np.mean(held):.1%} of the studies.")
    assert 0.88 < np.mean(held) < 0.95
