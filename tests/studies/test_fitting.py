"""Fits to synthetic tests, whose true values are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import calcobs
from calcobs.core.errors import InputError
from calcobs.studies.uncertainty import all_samples
from studies.in_memory import run, study_of
from synthetic_beams import SECTION, synthetic_curves

PROGRAMMES = np.repeat(list("ABCDE"), [3, 4, 5, 6, 6])
FCM = np.random.default_rng(0).uniform(20, 80, len(PROGRAMMES)).round(1)
NOISE = np.exp(np.random.default_rng(1).normal(0, 0.1, len(FCM)) + 0.1 * (PROGRAMMES == "B"))


@pytest.fixture(autouse=True)
def power_law(own_registry):
    @calcobs.method("mine", quantity="shear", unit="kN", citation="synthetic")
    def mine(c, k=1.0, n=0.5, twin=1.0, idle=1.0, of_A=1.0, steps: int = 2):
        c.decline(k * c.fcm > c.get("limit", np.inf), "over_the_limit")
        return 1e3 * k * twin * c.fcm**n * np.where(c.programme == "A", of_A, 1.0)


@pytest.fixture
def fitted(synthetic):
    def study(observed, bounds, columns=None, **keys):
        table = SECTION | {"specimen": [f"S{i}" for i in range(len(FCM))], "fcm_MPa": FCM}
        table |= {"programme": PROGRAMMES, "obs_shear_kN": observed}
        specimens, readings = synthetic(pd.DataFrame(table))
        data = specimens.assign(**columns or {}), readings
        return run(data, quantity="shear", methods={"id": "mine", "fit": bounds}, **keys)

    return study


def test_known_values_come_back(fitted):
    study = fitted(1.7 * FCM**0.35, {"k": [0.1, 10], "n": [0, 1]})
    assert list(study.fits["value"]) == pytest.approx([1.7, 0.35], rel=1e-5)
    assert list(study.fits["note"]) == ["", ""]
    np.testing.assert_allclose(study.ratios["ratio"], 1, rtol=1e-5)


def test_a_fit_says_that_it_pools_steel_and_frp(fitted):
    study = (FCM**0.5, {"k": [0.1, 10]}, {"reinforcement": np.where(FCM > 50, "gfrp", "steel")})
    assert "steel and FRP bars are pooled" in fitted(*study).fits["note"].item()
    assert fitted(*study, filters={"reinforcement": "steel"}).fits["note"].item() == ""


def test_a_plain_factor_has_its_closed_form(fitted):
    study, logs = fitted(1.3 * FCM**0.5 * NOISE, {"k": [0.1, 10]}), np.log(1.3 * NOISE)
    without = {name: np.exp(logs[name != PROGRAMMES].mean()) for name in "ABCDE"}
    ratio = np.array([without[name] for name in PROGRAMMES]) / (1.3 * NOISE)
    np.testing.assert_allclose(study.ratios["ratio"], ratio, rtol=1e-6)
    k, row = np.exp(logs.mean()), study.fits.squeeze()
    half = stats.t.ppf(0.975, 4) * np.sqrt(4 * np.var(list(without.values())))
    expected = [k, k - half, k + half, logs.std(), np.sqrt(np.mean(np.log(ratio) ** 2))]
    assert list(row["value":"rms_log_held_out"]) == pytest.approx(expected, rel=1e-5)
    assert (row["method"], row["n"], row["n_programmes"]) == ("mine", 24, 5)


def test_a_programmes_results_never_reach_its_own_predictions(fitted):
    bounds, own = {"k": [0.1, 10], "n": [0, 1], "of_A": [0.1, 10]}, PROGRAMMES == "A"
    first = fitted(FCM**0.5 * NOISE, bounds)
    second = fitted(FCM**0.5 * NOISE * np.where(own, 3, 1), bounds)
    assert list(first.ratios["x_calc"][own]) == list(second.ratios["x_calc"][own])
    assert second.fits["value"][2] == pytest.approx(3 * first.fits["value"][2], rel=1e-3)
    assert "results of only one" in second.fits["note"][2]


def test_each_rows_options_give_its_result_again(fitted):
    study = fitted(FCM**0.4 * NOISE, {"k": [0.1, 10], "n": [0, 1]})
    again = calcobs.calculate(study.points.assign(method="mine", options=study.ratios["options"]))
    assert list(again["x_calc"]) == list(study.ratios["x_calc"])


def test_a_programme_is_one_however_it_is_spelt(fitted):
    spelt = np.where(np.arange(24) % 2, np.char.lower(PROGRAMMES), PROGRAMMES)
    study = fitted(FCM**0.5 * NOISE, {"k": [0.1, 10]}, {"programme": pd.array(spelt, "str")})
    assert study.ratios["options"].nunique() == study.fits["n_programmes"].item() == 5


@pytest.mark.parametrize(
    ("columns", "keys"),
    [
        ({"programme_unknown": PROGRAMMES == "E"}, {}),
        ({"tags": np.where(PROGRAMMES == "E", "duplicate", "")}, {"keep_tags": "duplicate"}),
    ],
)
def test_a_test_that_may_be_another_programmes_is_kept_out(fitted, columns, keys):
    study = fitted(FCM**0.5 * np.where(PROGRAMMES == "E", 9, 2), {"k": [0.1, 10]}, columns, **keys)
    assert list(study.ratios["status"]) == ["ok"] * 18 + ["cannot_be_held_out"] * 6
    np.testing.assert_allclose(study.ratios["ratio"], [1] * 18 + [np.nan] * 6, rtol=1e-6)
    assert "are not used (6)" in study.fits["note"].item()


@pytest.mark.parametrize(
    ("bounds", "value", "note"),
    [
        ({"k": [0.5, 1.5]}, 1.5, "on its upper bound"),
        ({"k": [3, 5]}, 3, "on its lower bound"),
        ({"n": [0, 1], "twin": [50, 60]}, 0, "on its lower bound"),
        ({"idle": [0, 5], "k": [1, 5]}, 1, "cannot be identified: it does not change"),
        ({"k": [0.1, 5], "twin": [0.1, 5], "n": [0, 1]}, None, "a change of twin can make up"),
    ],
)
def test_a_value_that_the_tests_do_not_settle_is_noted(fitted, bounds, value, note):
    row = fitted(2 * FCM**0.5 * NOISE, bounds).fits.iloc[0]
    assert note in row["note"]
    assert value is None or row["value"] == pytest.approx(value)
    assert row[["ci_low", "ci_high"]].isna().all()


def test_too_few_programmes(fitted):
    one, two = (
        fitted(2 * FCM**0.5, {"k": [1, 5]}, filters={"programme": list(names)})
        for names in ("A", "AB")
    )
    assert set(one.ratios["status"]) == {"too_few_programmes", "filtered_out"}
    assert one.ratios[["x_calc", "ratio"]].isna().all(axis=None)
    assert one.fits["value"].item() == pytest.approx(2)
    assert np.isnan(one.fits["rms_log_held_out"].item())
    assert two.ratios["ratio"].count() == 7
    assert two.fits["note"].item().startswith("too few programmes for an interval")


def test_a_study_with_no_rows_has_no_value(fitted):
    row = fitted(FCM, {"k": [1, 5]}, filters={"fcm_MPa": {"min": 500}}).fits.squeeze()
    assert (np.isnan(row["value"]), row["note"]) == (True, "no row has a result to fit")


def test_a_fit_gains_nothing_by_losing_rows(fitted):
    row = fitted(3 * FCM**0.5, {"k": [0.1, 10]}, {"limit": 2 * FCM.max()}).fits.squeeze()
    assert (row["n"], row["value"]) == (24, pytest.approx(2, rel=1e-3))
    assert "avoided values" in row["note"]


def test_a_variant_is_fitted_and_held_out_anew(fitted):
    study = fitted(FCM**0.5 * NOISE, {"k": [0.1, 10]}, sensitivity={"v": {"options": {"twin": 2}}})
    np.testing.assert_allclose(study.variants["ratio"], study.ratios["ratio"], rtol=1e-5)
    assert set(study.variants["options"]).isdisjoint(study.ratios["options"])


def test_curves_and_samples_use_the_held_out_values(synthetic):
    specimens, readings = synthetic_curves("ABC", [1.0, 2.0, 4.0])
    data = synthetic(specimens.assign(programme=list("ABC")), readings)
    calcobs.method("line", quantity="deflection", citation="synthetic")(
        lambda c, k=1: k * c.P / 1e4
    )
    keys = {"uncertainty": {"samples": 2, "inputs": {"d_mm": 0.01}}, "levels": [0.5]}
    study = run(data, methods={"id": "line", "fit": {"k": [0.01, 100]}}, **keys)
    np.testing.assert_allclose(study.ratios["ratio"], [8**0.5, 1, 8**-0.5], rtol=1e-5)
    ends = study.curves.query("method == 'line'").groupby("specimen").last()
    np.testing.assert_allclose(ends["x"] / ends["load"], study.ratios.eval("x_calc / P_kN"))
    assert all_samples(study.points, study.ratios, study.study)["cov"].max() < 1e-12


def test_a_built_in_method_is_fitted_beside_its_plain_self(synthetic):
    specimens, readings = synthetic_curves("ABC", [1.2] * 3)
    data = synthetic(specimens.assign(programme=list("ABC")), readings)
    bounds = {"uncracked_factor": [0.5, 2], "cracked_factor": [0.5, 2]}
    study = run(data, methods=["ec2_2004", {"id": "ec2_2004", "fit": bounds}])
    assert list(study.fits["value"]) == pytest.approx([1.2, 1.2], rel=0.01)
    names = {entry["label"]: entry["name"] for entry in study.description["methods"]}
    assert names == {"ec2_2004": "EN 1992-1-1:2004", "ec2_2004(fitted)": "EN 1992-1-1:2004, fitted"}


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"id": "mine", "fit": {"k": 1}}, r"fit.k: should be the lower and the upper bound"),
        ({"id": "mine", "fit": {"k": [2, 1]}}, "must rise"),
        ({"id": "mine", "fit": {"twni": [1, 2]}}, r"no option twni to fit \(did you mean twin"),
        ({"id": "mine", "fit": {"steps": [1, 5]}}, "not an option of the type float"),
        ({"id": "ec2_2004", "fit": {"beta": [0, 2]}}, "within these bounds: option beta=2"),
        ({"id": "all", "fit": {"k": [1, 2]}}, "belong to one method"),
    ],
)
def test_a_faulty_fit_is_refused(entry, message):
    with pytest.raises(InputError, match=message):
        study_of(quantity="shear" if entry["id"] == "mine" else "deflection", methods=[entry])
