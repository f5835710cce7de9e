"""How often a cause is named for random figures, and for true causes. All ratios are synthetic.

`pytest -s` prints the rates that the manual gives.
"""

from decimal import Decimal

import numpy as np
import pytest

from calcobs.core.direction import Direction
from calcobs.published.causes import causes_of_figures
from calcobs.published.ratio_set import RatioSet

DIRECTION = next(iter(Direction))
ENTRIES, N = 300, 24


def share_named(figures_of):
    random, named = np.random.default_rng(1), 0
    marks, none = np.arange(N), np.full(N, np.nan)
    for _ in range(ENTRIES):
        ratio = random.lognormal(0.13, 0.15, N)
        labels = (marks, marks, marks, np.full(N, ""))
        ours = RatioSet(ratio, np.full((N, 2), 2e-4), *labels, none, np.zeros(N, bool), none)
        printed = {name: Decimal(text) for name, text in figures_of(ratio, random).items()}
        notes = causes_of_figures(printed, ours, DIRECTION).values()
        named += any(note.startswith("Possible cause") for note in notes)
    return named / ENTRIES


@pytest.mark.parametrize("digits", [2, 3])
@pytest.mark.parametrize("names", ["mean", "mean sd", "mean cov", "mean median", "n mean sd"])
def test_random_figures_seldom_get_a_cause(names, digits):
    def unrelated(_, random):
        mean, cov = random.uniform(1.0, 1.3), random.uniform(0.1, 0.2)
        values = {"mean": mean, "cov": cov, "sd": mean * cov}
        values["median"] = mean * random.uniform(0.96, 1.02)
        figures = {name: f"{value:.{digits}f}" for name, value in values.items()} | {"n": N - 1}
        return {name: figures[name] for name in names.split()}

    share = share_named(unrelated)
    print(f"{names}, {digits} decimals: {share:.1%}")
    assert share <= 0.05


@pytest.mark.parametrize(
    "cause",
    [lambda r: 1 / r, lambda r: r / 0.8, lambda r: np.delete(r, np.argmax(abs(r - np.median(r))))],
    ids=["inverse", "factor", "outlier"],
)
def test_a_true_cause_is_still_named(cause):
    def figures(ratio, _):
        theirs = cause(ratio)
        return {"mean": f"{theirs.mean():.2f}", "cov": f"{theirs.std(ddof=1) / theirs.mean():.3f}"}

    share = share_named(figures)
    print(f"{share:.1%}")
    assert share >= 0.95
