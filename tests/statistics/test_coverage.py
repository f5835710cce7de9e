"""Seeded simulations: the intervals and tests keep their promise on clustered data."""

import numpy as np
import pytest

from calcobs.statistics.distribution import figures_of
from calcobs.statistics.summary import describe
from synthetic_rankings import Design, rates_of


def simulated(rng, n_programmes, sds=(0.08, 0.08, 0.05), methods=1):
    """Normal errors of programme, specimen and reading; 2 to 8 specimens, each read 5 times."""
    of_specimen = np.repeat(np.arange(n_programmes), rng.integers(2, 9, n_programmes))
    specimen = np.repeat(np.arange(len(of_specimen)), 5)
    groups = of_specimen[specimen], specimen, np.arange(len(specimen))
    parts = [rng.normal(0, sd, (g[-1] + 1, methods))[g] for sd, g in zip(sds, groups, strict=True)]
    return sum(parts), groups[0]


@pytest.mark.parametrize("n_programmes", [6, 20])
@pytest.mark.parametrize(("sd_programme", "least_for_cov"), [(0.03, 0.93), (0.08, 0.90)])
def test_pooled_intervals_cover_the_mean_and_the_cov(n_programmes, sd_programme, least_for_cov):
    rng, sds, hits = np.random.default_rng(1), (sd_programme, 0.08, 0.05), []
    for _ in range(1500):
        noise, programme = simulated(rng, n_programmes, sds)
        row = figures_of(1 + noise[:, 0], programme)
        naive = describe(1 + noise[:, 0], programme, pooled=False)
        # An interval that was withheld is neither a hit nor a miss.
        cov = row["cov_low"] < np.linalg.norm(sds) < row["cov_high"] if "cov_low" in row else np.nan
        hits.append(
            [row["ci_low"] < 1 < row["ci_high"], cov, naive["ci_low"] < 1 < naive["ci_high"]]
        )
    mean, cov, independent = np.nanmean(hits, axis=0)
    print(f"{n_programmes=} {sd_programme=}: {mean=:.3f} {cov=:.3f} {independent=:.3f}")
    assert 0.93 < mean < 0.97
    assert least_for_cov < cov < 0.97
    assert independent < 0.7


def test_equally_good_methods_are_seldom_called_worse_than_the_closest():
    rates = rates_of(Design("equal", programmes=12, scales=np.ones(10)), studies=400)
    assert rates.all_intervals_hold > 0.94 and 0 < rates.a_best_is_called_worse < 0.06


def test_a_method_with_twice_the_error_is_usually_called_worse():
    rates = rates_of(Design("graded", programmes=20, scales=np.linspace(1, 2, 10)), studies=200)
    assert rates.all_intervals_hold > 0.94 and rates.the_worst_is_called_worse > 0.85
