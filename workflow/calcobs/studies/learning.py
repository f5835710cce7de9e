"""Training a learned model on a study's rows, and judging it on programmes that it has not seen."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calcobs.calc.results import run_method
from calcobs.core.arrays import Floats, Mask
from calcobs.core.errors import InputError
from calcobs.core.unit_names import RESULT_UNITS
from calcobs.methods.cases import Cases
from calcobs.methods.learner import Learner
from calcobs.studies.fitting import Fit, Rows
from calcobs.studies.folds import Repeats, folds_of
from calcobs.studies.held_out import Trained, log_errors, validate
from calcobs.studies.leaks import check_inputs
from calcobs.studies.settings import Study

# Training is slow, so many programmes are held out in this many groups.
MOST_FOLDS = 10


def learn(part: Rows, learner: Learner, study: Study, repeats: Repeats) -> Fit:
    """Train the model of one quantity.

    Raises:
        InputError: An input gives the result away, or the estimator cannot be held out.
    """
    chosen, inputs, x_obs = part
    features = _features(part, learner, study)
    complete = np.asarray(np.isfinite(features).all(axis=1))
    doubts = []
    if complete.any():
        rows = features[complete], inputs.loc[complete], x_obs[complete]
        doubts = check_inputs(learner, *rows, chosen.quantity)
        _check_starts_afresh(learner, features[complete], x_obs[complete])
        doubts += _doubts_of_training(learner, features[complete], x_obs[complete])

    def train(rows: Mask) -> Trained:
        taken = rows & complete
        factor = RESULT_UNITS[chosen.method.unit].factor
        return Trained({}, _trained_function(learner, features[taken], x_obs[taken], factor))

    def errors_of(trained: Trained) -> Floats:
        assert trained.function
        method = replace(chosen.method, function=trained.function)
        x_calc = run_method(inputs, method, chosen.settings(study))["x_calc"].to_numpy()
        return log_errors(x_calc, x_obs)

    validation = validate(
        folds_of(inputs, complete, repeats, MOST_FOLDS), complete, train, errors_of
    )
    row = {"method": chosen.label, "option": "", "quantity": chosen.method.quantity}
    row["note"] = "; ".join([*validation.remarks(inputs), *doubts])
    return Fit(validation.held_out, [row | validation.figures(study)], doubts)


def _check_starts_afresh(learner: Learner, features: Floats, x_obs: Floats) -> None:
    """Raise InputError unless a copy of the estimator knows only the rows that it is trained on."""
    if learner.predicts_untrained(features):
        raise InputError(
            f"{learner.id}: the estimator predicts before it is trained, so it may have seen these "
            "tests and cannot be held out; pass an untrained one, and build a network inside `fit`"
        )
    # The trials get false results, so that an estimator with a memory never sees the true ones.
    most = slice(int(0.9 * len(x_obs)))
    try:
        first = learner.trained(features[most], 2 * x_obs[most])
        before = learner.predictions(first, features)
        learner.trained(features, 3 * x_obs)
        after = learner.predictions(first, features)
        again = learner.predictions(learner.trained(features[most], 2 * x_obs[most]), features)
    except Exception:  # the training proper reports it, as any method's failure
        return
    is_same = np.allclose([after, again], before, rtol=1e-4, atol=0, equal_nan=True)
    if not is_same or learner.predicts_untrained(features):
        raise InputError(
            f"{learner.id}: the estimator's results do not follow from its training rows alone, so "
            "it cannot be held out; keep what it learns on `self`, start anew in every `fit`, and "
            "seed any random generator of its own there"
        )


def _doubts_of_training(learner: Learner, features: Floats, x_obs: Floats) -> list[str]:
    """A note if the results do not depend on which test had which value.

    That is how a wrapper of a trained model behaves. It is no error, since a formula that is only
    scaled to the tests' mean behaves so too.
    """
    try:
        straight, mixed = (
            learner.predictions(learner.trained(features, 2 * values), features)
            for values in (x_obs, np.roll(x_obs, 1))
        )
    except Exception:  # the training proper reports it
        return []
    if np.ptp(x_obs) > 0 and np.ptp(straight) > 0 and np.allclose(straight, mixed, 1e-6, 0):
        return [
            "its results stay the same when the observed values are shuffled; if a part of it was "
            "trained beforehand, they are not held out"
        ]
    return []


def _features(part: Rows, learner: Learner, study: Study) -> Floats:
    """The inputs as any method of the study would read them, with NaN in a row that is declined."""
    names = [f"input{i}" for i in range(len(learner.inputs))]

    def report_inputs(c: Cases) -> float:
        for name, column in zip(names, learner.features(c).T, strict=True):
            c.report(name, column)
        return 1.0

    method = replace(part.chosen.method, function=report_inputs)
    table = run_method(part.inputs, method, part.chosen.settings(study))
    return table.reindex(columns=names).to_numpy(float)


def _trained_function(
    learner: Learner, features: Floats, x_obs: Floats, factor: float
) -> Callable[[Cases], Floats]:
    """A method's function, in N, mm and MPa. If the training fails, it fails as any method does."""
    model, failure = None, None
    try:
        model = learner.trained(features, x_obs) if len(x_obs) else None
    except Exception as error:
        failure = error

    def function(c: Cases) -> Floats:
        own = learner.features(c)
        if failure:
            raise failure
        if model is None:
            c.decline(True, "nothing_to_train_on")
            return np.full(len(c), np.nan)
        return factor * learner.predictions(model, own)

    return function
