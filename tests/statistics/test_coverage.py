"""Seeded simulations: the intervals and tests keep their promise on clustered data."""

import numpy as np
import pytest

from calcobs.statistics.common_rows import CommonRows, squared_logs
from calcobs.statistics.distribution import figures_of
from calcobs.statistics.inference import sums_by_programme
from calcobs.statistics.summary import describe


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


@pytest.mark.parametrize("n_programmes", [6, 20])
def test_one_of_ten_equally_good_methods_is_seldom_called_worse(n_programmes):
    rng, worse = np.random.default_rng(2), []
    for _ in range(500):
        noise, programme = simulated(rng, n_programmes, methods=10)
        ranks = CommonRows(
            columns=list(range(10)),
            points=np.ones(len(noise), bool),
            programmes=list(range(n_programmes)),
            sums=sums_by_programme(squared_logs(np.exp(noise)), programme),
            original=np.arange(10),
            share_outside=np.zeros(10),
            margin=0.02,
        ).ranks()
        worse += [ranks.standing[i] == "worse" for i in range(10)]
    print(f"{n_programmes} programmes: called worse {np.mean(worse):.3f}")
    assert 0 < np.mean(worse) < 0.05
