"""Against a synthetic curve whose true course is known."""

import numpy as np
import pytest

from calcobs.datasets import first_loading
from calcobs.datasets.first_loading import Curve, rising
from synthetic_known_curve import DEFLECTIONS, LOADS, deflection, logged

# Off the corners, and off the two loads at which the beam was unloaded.
LEVELS = np.array([25, 30, 35, 45, 60, 70, 90, 110, 120, 130.0])


def errors(load, x):
    """Of the deflections that a study would read off the curve."""
    kept = rising(load)
    return np.interp(LEVELS, load[kept], x[kept]) / deflection(LEVELS) - 1


def test_noise_would_bias_the_record_as_it_is():
    assert errors(*logged()).mean() < -0.03


@pytest.mark.parametrize(
    ("rows", "noise", "bias", "worst"),
    [(100_000, 0.005, 0.001, 0.01), (100_000, 0.02, 0.004, 0.04), (5000, 0.005, 0.004, 0.05)],
)
def test_first_loading_is_unbiased(rows, noise, bias, worst):
    records = [Curve(*logged(rows, noise, seed)) for seed in range(5)]
    found = np.array([errors(*first_loading.first_loading(record)[0]) for record in records])
    assert abs(found.mean()) < bias
    assert np.abs(found).max() < worst


def test_a_clean_record_is_only_thinned():
    curve, window = first_loading.first_loading(Curve(*logged(noise=0)))
    assert window == 1
    assert len(curve.load) <= 2 * first_loading.DENSE + 2
    assert curve.x == pytest.approx(deflection(curve.load))
    assert curve.load[-1] == pytest.approx(146, abs=0.01)


def test_a_spike_hides_none_of_the_curve():
    load, x = logged()
    load[[0, 3000, 3001, 40_000]], x[[15_000, -1]] = 9999, -9999
    curve, _ = first_loading.first_loading(Curve(load, x))
    assert np.abs(errors(*curve)).max() < 0.01
    assert curve.load[-1] == pytest.approx(146, rel=0.005)


def test_a_long_wait_does_not_round_off_a_quick_test():
    load, x = logged(4000, 0.002)
    wait = np.random.default_rng(1).normal(0, 1, (2, 96_000)) * [[0.3], [0.03]]
    curve, _ = first_loading.first_loading(Curve(np.append(wait[0], load), np.append(wait[1], x)))
    assert np.abs(errors(*curve)).max() < 0.03


def test_flips_are_undone_and_a_true_reversal_is_not():
    load, _ = logged()
    flipped = load.copy()
    flipped[18_000:70_000] *= -1
    assert first_loading.without_flips(flipped) == (pytest.approx(load), 2)
    reversals = 100 * np.sin(np.linspace(0, 30, 3000))
    assert first_loading.without_flips(reversals)[1] == 0


def test_direction_is_from_where_the_gauge_starts():
    _, x = logged(5000)
    assert [first_loading.direction(values) for values in (x, -x, 80 - x, x - 80)] == [1, -1, -1, 1]


def test_points_are_sorted_unless_they_hold_a_loop():
    order = [0, 2, 5, 1, 4, 3]
    assert first_loading.in_plot_order(Curve(LOADS[order], DEFLECTIONS[order])).load.tolist() == [
        *LOADS
    ]
    assert first_loading.in_plot_order(Curve(LOADS, DEFLECTIONS)) is None
    loop = Curve(np.array([0, 40, 100, 60, 5, 140.0]), np.array([0, 2.6, 9, 6.5, 3, 13]))
    assert first_loading.in_plot_order(loop) is None
