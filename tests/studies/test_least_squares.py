"""The search on synthetic errors: its optimum depends on neither the bounds nor the unit."""

import numpy as np
import pytest

from calcobs.studies.least_squares import best_values

X = np.linspace(1, 9, 25)
NOISE = np.exp(np.random.default_rng(0).normal(0, 0.05, len(X)))
# Each formula with its true coefficients, and those that have a unit.
FORMULAS = {
    "factor": (lambda a: a * X, {"a": 1.9}, "a"),
    "added term": (lambda a: 2 + a * X**2, {"a": 0.14}, "a"),
    "negative term": (lambda a: 2 + a * X, {"a": -0.15}, "a"),
    "divisor": (lambda a: 1 / np.sqrt(1 + X / a), {"a": 2.5}, "a"),
    "capped": (lambda a: np.minimum(a * X, 10), {"a": 1.7}, "a"),
    "power law": (lambda a, n: a * (100 * X) ** n, {"a": 3.0, "n": 1.6}, "a"),
    "two terms": (lambda a, b: a + b * X, {"a": 3.0, "b": 0.7}, "ab"),
}


def errors_of(name, units, seen=None):
    formula, true, _ = FORMULAS[name]

    def errors(values):
        with np.errstate(all="ignore"):
            calculated = formula(**{n: np.float64(v) / units.get(n, 1) for n, v in values.items()})
            found = np.log(calculated / (formula(**true) * NOISE))
        found = np.where(np.isfinite(found), found, np.nan)
        if seen is not None:
            seen.append(np.sum(found**2))
        return found

    return errors


@pytest.mark.parametrize("name", FORMULAS)
@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_is_the_same_for_any_bounds_and_size(name, seed):
    _, true, with_units = FORMULAS[name]
    close = {n: sorted([value / 2, value * 2]) for n, value in true.items()}
    expected = best_values(errors_of(name, {}), close, true)
    assert expected == pytest.approx(true, rel=0.25)

    random = np.random.default_rng([seed, *name.encode()])
    units = {n: 10 ** random.uniform(-12, 12) for n in with_units}
    bounds, start = {}, {}
    for n, value in true.items():
        far, other = value * units.get(n, 1) * 10 ** random.uniform(0.5, 12, 2)
        bounds[n] = sorted([far, random.choice([0, -far, -other])])
        start[n] = random.choice([0, 1, np.mean(bounds[n])])
    seen = []
    errors = errors_of(name, units, seen)
    found = best_values(errors, bounds, start)

    assert {n: v / units.get(n, 1) for n, v in found.items()} == pytest.approx(expected, rel=1e-4)
    assert np.nanmin(seen) == np.sum(errors(found) ** 2)


@pytest.mark.parametrize("seed", range(3))
def test_no_point_that_was_seen_is_better_even_on_a_rough_surface(seed):
    phase, seen = np.random.default_rng(seed).uniform(0, 6, len(X)), []

    def errors(values):
        found = values["a"] - 0.3 + np.sin(40 * values["a"] + phase) + np.round(values["b"] * X)
        seen.append(np.sum(found**2))
        return found

    found = best_values(errors, {"a": [-5, 5], "b": [0, 100]}, {"a": 2, "b": 50})
    assert min(seen) == np.sum(errors(found) ** 2)


def test_an_optimum_beside_a_bound_is_not_moved_onto_it():
    found = best_values(lambda v: np.full(3, 1e4 * (v["a"] - 1.0002)), {"a": [1, 9]}, {"a": 5})
    assert found["a"] == pytest.approx(1.0002, abs=1e-7)
