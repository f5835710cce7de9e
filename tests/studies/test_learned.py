"""Learned models on synthetic shear tests: held out, repeatable, and blind to the result."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.api.compare import Tests
from calcobs.core.errors import InputError
from calcobs.methods.registry import find
from calcobs.report.text.held_out import fits_heading, how_held_out
from studies.in_memory import run
from synthetic_beams import synthetic_curves

INPUTS = ["b_mm", "d_mm", "fcm_MPa"]


def synthetic_shear(programmes=6, size=48):
    random = np.random.default_rng(0)
    b, d = random.uniform(150, 400, size).round(), random.uniform(200, 900, size).round()
    fcm, fibre = random.uniform(20, 80, size).round(1), random.uniform(0.5, 1.5, size).round(2)
    shear = 0.17e-3 * b * d * fcm**0.5 * fibre**0.3 * np.exp(random.normal(0, 0.12, size))
    table = {"specimen": [f"S{i}" for i in range(size)], "b_mm": b, "d_mm": d, "h_mm": d + 50}
    table |= {"programme": [f"P{i % programmes}" for i in range(size)], "fcm_MPa": fcm}
    table |= {"As_mm2": (0.02 * b * d).round(), "fibre_pct": fibre}
    return pd.DataFrame(table | {"obs_shear_capacity_kN": shear.round(3)})


class Nearest:
    """It remembers its rows, so a row that it was trained on has a ratio of exactly 1."""

    def fit(self, X, y):
        self.X, self.y = np.log(X), y

    def predict(self, X):
        return self.y[((np.log(X)[:, None] - self.X) ** 2).sum(axis=2).argmin(axis=1)]


@pytest.fixture(autouse=True)
def _forget_methods(own_registry):
    pass


def register(estimator=None, inputs=INPUTS, quantity="shear_capacity", **keys):
    estimator = Nearest() if estimator is None else estimator
    calcobs.learned("model", estimator, quantity=quantity, inputs=inputs, citation="x", **keys)


@pytest.fixture
def compared(synthetic):
    def result(table=None, estimator=None, inputs=INPUTS, **keys):
        register(estimator, inputs, **keys)
        tests = Tests(*synthetic(synthetic_shear() if table is None else table))
        return calcobs.compare("shear_capacity", ["model"], tests)

    return result


def test_each_programme_is_predicted_from_the_others(compared):
    table, result = synthetic_shear(), compared()
    for _, own in table.groupby("programme"):
        model, others = Nearest(), table.drop(own.index)
        model.fit(others[INPUTS].to_numpy(), others["obs_shear_capacity_kN"].to_numpy())
        expected = model.predict(own[INPUTS].to_numpy())
        np.testing.assert_allclose(result.ratios["x_calc"][own.index], expected)
    fit = result.fits.squeeze()
    assert (fit.n, fit.n_programmes, fit.n_folds, fit.n_repeats) == (48, 6, 6, 0)
    assert fit.rms_log_fitted == pytest.approx(0, abs=1e-12)
    assert fit.rms_log_held_out == pytest.approx(
        np.sqrt(np.mean(np.log(result.ratios["ratio"]) ** 2))
    )


def test_many_programmes_are_held_out_in_ten_groups_whatever_their_order(compared):
    table = synthetic_shear(programmes=24)
    result, turned = compared(table), compared(table[::-1].reset_index(drop=True))
    assert (result.fits["n_programmes"].item(), result.fits["n_folds"].item()) == (24, 10)
    assert list(result.ratios["x_calc"]) == list(turned.ratios["x_calc"][::-1])
    for _, own in result.ratios.groupby("programme"):
        assert not np.isclose(own["x_calc"].to_numpy()[:, None], own["x_obs"]).any()


def test_a_model_has_a_heading_of_its_own(compared):
    assert fits_heading(compared()._study) == "Learned models"


def test_one_programme_gives_no_ratios(compared):
    with pytest.warns(UserWarning, match="too_few_programmes"):
        assert compared(synthetic_shear(programmes=1)).ratios["x_calc"].isna().all()


def test_an_input_is_read_in_its_unit_and_a_blank_declines_the_row(compared):
    class Depth(Nearest):
        def predict(self, X):
            assert len(self.y)
            return X[:, 0] * X[:, 1]

    table = synthetic_shear()
    table.loc[0, "fibre_pct"] = np.nan
    ratios = compared(
        table, Depth(), ["d_in", "rho_pct", "fibre_pct"], vouched_for=["fibre_pct"]
    ).ratios
    assert ratios["status"][0] == "missing_fibre_pct"
    np.testing.assert_allclose(ratios["x_calc"][1:], 2 * table["d_mm"][1:] / 25.4, rtol=1e-3)


def test_seeded_runs_repeat(compared):
    ensemble = pytest.importorskip("sklearn.ensemble")
    pipeline = pytest.importorskip("sklearn.pipeline")
    model = pipeline.make_pipeline(ensemble.ExtraTreesRegressor(3))
    first, second, other = (compared(None, model, seed=s).ratios["x_calc"] for s in (1, 1, 2))
    assert list(first) == list(second) != list(other)
    assert model[0].random_state is None
    assert not hasattr(model[0], "estimators_")


def test_an_estimator_that_draws_on_the_global_generator_repeats_too(compared):
    class Noisy(Nearest):
        def fit(self, X, y):
            super().fit(X, y * np.random.uniform(0.9, 1.1))  # noqa: NPY002

    first, second = (compared(None, Noisy()).ratios["x_calc"] for _ in range(2))
    assert list(first) == list(second)


def test_an_estimator_that_raises_is_a_failed_method(compared):
    class Broken(Nearest):
        def fit(self, X, y):
            raise ValueError("singular")

    with pytest.warns(UserWarning, match="model raised ValueError: singular"):
        assert set(compared(None, Broken()).ratios["status"]) == {"method_failed"}


@pytest.mark.parametrize(
    ("quantity", "name"),
    [
        *(("shear_capacity", n) for n in ("obs_shear_capacity_kip", "obs_shear_capacity", "x_obs")),
        *(("shear_capacity", n) for n in ("P_kN", "M", "M_max", "obs_cracking_load_kN")),
        *(("deflection", n) for n in ("deflection_in", "deflection", "curvature_per_km")),
        ("moment_capacity", "lateral_load_kip"),
        ("axial_capacity", "N_MN"),
    ],
)
def test_an_input_that_is_named_as_an_outcome_is_refused(quantity, name):
    with pytest.raises(InputError, match=f"{name} is an outcome of the test"):
        register(inputs=["b_mm", name], quantity=quantity)


def with_derived_columns(size):
    table = synthetic_shear(size=size)
    shear, area = table["obs_shear_capacity_kN"], table["b_mm"] * table["d_mm"]
    code = (area * table["fcm_MPa"] ** 0.5 * np.where(table.index % 3, 1e-4, 2e-4)).round(1)
    return table.assign(
        peak_kip=(shear / 4.448).round(1),
        strength=np.log10(shear).round(3),
        stress_MPa=(1e3 * shear / area).round(2),
        normalised=(1e3 * shear / area / table["fcm_MPa"] ** 0.5).round(3),
        code_kN=code,
        margin=(shear / code).round(2),
    )


@pytest.mark.parametrize("size", [18, 120])
@pytest.mark.parametrize(
    "name", ["peak_kip", "peak_kN", "peak", "strength", "stress_psi", "normalised", "margin"]
)
def test_a_column_that_was_worked_out_from_the_result_is_refused(compared, name, size):
    with pytest.raises(InputError, match=rf"model: the input {name} .* may not read the observed"):
        compared(with_derived_columns(size), inputs=["fcm_MPa", name], vouched_for=[name])


@pytest.mark.filterwarnings(
    "ignore:model. the rows are too few", "ignore:model.*worked out from it"
)
@pytest.mark.parametrize("size", [12, 18, 120])
def test_true_inputs_beside_such_columns_are_taken(compared, size):
    own = ["fibre_pct", "code_kN"]
    result = compared(with_derived_columns(size), inputs=[*INPUTS, *own], vouched_for=own)
    assert set(result.ratios["status"]) == {"ok"}
    note = result.fits["note"].item()
    assert "removes most" not in note
    assert ("too few to check" in note) == (size < 20)
    assert "author vouches that fibre" in " ".join(how_held_out(result._study))


@pytest.mark.parametrize("name", ["fibre_pct", "stress_MPa", "Mcr_kNm", "N_kN"])
def test_an_input_that_calcobs_does_not_know_must_be_vouched_for(name):
    with pytest.raises(InputError, match=rf"add vouched_for=\['{name}'\]"):
        register(inputs=["d_in", "rho", "a_over_d", name])


def test_an_outcome_cannot_be_vouched_for():
    with pytest.raises(InputError, match="is an outcome"):
        register(inputs=["P_kN"], vouched_for=["P_kN"])


def with_disguised_results():
    table = with_derived_columns(48)
    shear = table["obs_shear_capacity_kN"]
    stress = 1e3 * shear / table["b_mm"] / table["d_mm"]
    return table.assign(
        residual_kN=(shear - table["code_kN"]).round(1),
        z_score=(stress - stress.mean()) / stress.std(),
        coarse=(stress * 5).round() / 5,
        misprinted=stress.mask(table.index == 5, 10 * stress),
        with_gaps=stress.mask(table.index % 12 == 0, -999),
    )


@pytest.mark.parametrize("own", [["code_kN", "residual_kN"], ["z_score"]])
def test_a_residual_or_a_scaled_stress_is_refused(compared, own):
    with pytest.raises(InputError, match="may not read the observed"):
        compared(with_disguised_results(), inputs=own, vouched_for=own)


@pytest.mark.parametrize("name", ["coarse", "misprinted", "with_gaps"])
def test_a_blurred_stress_is_doubted(compared, name):
    class Mean:
        def fit(self, X, y):
            self.mean = y.mean()

        def predict(self, X):
            return np.full(len(X), self.mean)

    with pytest.warns(UserWarning, match=f"model: {name} removes most of the scatter"):
        result = compared(with_disguised_results(), Mean(), [name], vouched_for=[name])
    assert f"{name} removes most of the scatter" in result.fits["note"].item()


def test_an_estimator_that_was_trained_before_is_refused(compared):
    table, model = synthetic_shear(), Nearest()
    model.fit(table[INPUTS].to_numpy(), table["obs_shear_capacity_kN"].to_numpy())
    with pytest.raises(InputError, match="predicts before it is trained"):
        compared(table, model)


def test_an_estimator_whose_copies_share_what_they_learn_is_refused(compared):
    memory = []

    class Hoarder(Nearest):
        def fit(self, X, y):
            memory.append((X, y))
            super().fit(*map(np.concatenate, zip(*memory, strict=True)))

    class OnTheClass(Nearest):
        def fit(self, X, y):
            OnTheClass.X, OnTheClass.y = np.log(X), y

    for model in Hoarder(), OnTheClass():
        with pytest.raises(InputError, match="training rows alone"):
            compared(None, model)


def test_a_frozen_step_is_refused():
    frozen = pytest.importorskip("sklearn.frozen")
    pipeline = pytest.importorskip("sklearn.pipeline")
    with pytest.raises(InputError, match="frozen estimator"):
        register(pipeline.make_pipeline(frozen.FrozenEstimator(Nearest()), Nearest()))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"estimator": Nearest}, "not its class"),
        ({"estimator": len}, "needs the methods fit"),
        ({"inputs": []}, "list of column names"),
        ({"inputs": ["b_mm", "b_mm"]}, "stands twice"),
        ({"inputs": ["reinforcement"]}, "holds words"),
        ({"vouched_for": ["h_mm"]}, "not among the inputs"),
        ({"seed": -1}, "whole number"),
    ],
)
def test_wrong_arguments_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        register(**keys)


def test_a_calculation_has_nothing_to_train_on():
    register()
    rows = synthetic_shear().assign(method="model", quantity="shear_capacity")
    with pytest.raises(InputError, match="no tests to train it on"):
        calcobs.calculate(rows)


def test_a_model_of_curvature_gives_no_deflection():
    register(inputs=["M_kNm"], quantity="curvature")
    with pytest.raises(InputError, match="does not give deflection"):
        calcobs.compare("deflection", ["model"])


def test_repeats_in_two_datasets_are_held_out_together(tmp_path):
    first = synthetic_shear()
    second = first[:2].assign(programme="Another name", specimen=["X", "Y"])
    second["obs_shear_capacity_kN"] *= 1.002
    for name, table in ("synthetic_first", first), ("synthetic_second", second):
        (folder := tmp_path / "data" / "experiments" / name).mkdir(parents=True)
        table.to_csv(folder / "specimens.csv", index=False)
        (folder / "dataset.yaml").write_text(
            "format: 1\ntitle: Synthetic\nkind: beam\ncitation: synthetic\n"
        )
    with pytest.warns(UserWarning, match="tag this one duplicate"):
        tests = calcobs.load_tests(tmp_path)
    register()

    @calcobs.method("formula", quantity="shear_capacity", citation="synthetic")
    def formula(c, k=0.2):
        return k * c.b * c.d * c.fcm**0.5

    methods = ["model", {"id": "formula", "fit": {"k": [0, 1]}}]
    datasets = ["synthetic_first", "synthetic_second"]
    result = calcobs.compare("shear_capacity", methods, tests, datasets=datasets)
    counts = result.fits[["n_programmes", "n_folds", "n_repeats"]]
    assert counts.to_numpy().tolist() == [[7, 5, 2]] * 2
    for _, own in result.ratios.groupby("method"):
        x_calc = own.set_index("specimen")["x_calc"]
        assert list(x_calc[["X", "Y"]]) == list(x_calc[["S0", "S1"]])
        assert (abs(own["ratio"] - 1) > 1e-9).all()
    said = " ".join(how_held_out(result._study))
    assert said.count("The audit found 2 repeats") == 2


def test_curves_come_from_the_models_that_are_held_out(synthetic):
    class Line:
        def fit(self, X, y):
            self.slope = np.exp(np.log(y / X[:, 0]).mean())

        def predict(self, X):
            return self.slope * X[:, 0]

    specimens, readings = synthetic_curves("ABC", [1.0, 2.0, 4.0])
    data = synthetic(specimens.assign(programme=list("ABC")), readings)
    register(Line(), ["P_kN"], "deflection")
    study = run(data, methods=["model"], levels=[0.5])
    np.testing.assert_allclose(study.ratios["ratio"], [8**0.5, 1, 8**-0.5], rtol=1e-5)
    ends = study.curves.query("method == 'model'").groupby("specimen").last()
    np.testing.assert_allclose(ends["x"] / ends["load"], study.ratios.eval("x_calc / P_kN"))


def test_a_wrapper_of_a_trained_model_gets_a_note(compared):
    table = synthetic_shear()
    trained = Nearest()
    trained.fit(table[INPUTS].to_numpy(), table["obs_shear_capacity_kN"].to_numpy())

    class Wrapper:
        def fit(self, X, y):
            self.model = trained

        def predict(self, X):
            return self.model.predict(X)

    with pytest.warns(UserWarning, match="not held out"):
        assert "shuffled" in compared(table, Wrapper()).fits["note"].item()


def test_a_stack_of_estimators_is_accepted():
    ensemble, linear = (pytest.importorskip(f"sklearn.{x}") for x in ("ensemble", "linear_model"))
    register(ensemble.StackingRegressor([("ridge", linear.Ridge())]))
    assert find("model", "shear_capacity")
