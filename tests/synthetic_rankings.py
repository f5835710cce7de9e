"""How often the ranking's verdicts and intervals are wrong, in seeded synthetic studies.

For the table in docs/statistics.md, run: python tests/synthetic_rankings.py
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.statistics.common_rows import Errors, squared_logs
from calcobs.statistics.conventions import WORSE
from calcobs.statistics.inference import sums_by_programme
from calcobs.statistics.verdicts import against_closest

STUDIES = 2000
# The deviations of ln(ratio) between programmes, specimens and readings. The error is 0.124.
DEVIATIONS = (0.08, 0.08, 0.05)


class Design(NamedTuple):
    """A kind of study. Every programme has 2 to 8 specimens, and each is read five times."""

    name: str
    programmes: int
    scales: Floats  # of each method's error
    shared: float = 0.0  # the share of the variance that is the same for all methods
    heavy_tails: bool = False  # Student's t with five degrees of freedom, in place of normal errors
    dominant: int = 0  # the number of specimens of the first programme, if it is not 2 to 8


class Rates(NamedTuple):
    """Shares of the simulated studies."""

    all_intervals_hold: float
    a_best_is_called_worse: float
    the_worst_is_called_worse: float  # NaN if all the methods are equally good


def simulated_errors(rng: np.random.Generator, design: Design) -> Errors:
    sizes = rng.integers(2, 9, design.programmes)
    sizes[0] = design.dominant or sizes[0]
    specimen = np.repeat(np.arange(sizes.sum()), 5)
    programme = np.repeat(np.arange(design.programmes), sizes)[specimen]
    n_methods = len(design.scales)
    logs = np.zeros((len(specimen), n_methods))
    for deviation, unit in zip(
        DEVIATIONS, (programme, specimen, np.arange(len(specimen))), strict=True
    ):
        shape = unit[-1] + 1, n_methods + 1
        draws = (
            rng.standard_t(5, shape) * 0.6**0.5 if design.heavy_tails else rng.normal(size=shape)
        )
        mixed = design.shared**0.5 * draws[:, :1] + (1 - design.shared) ** 0.5 * draws[:, 1:]
        logs += deviation * mixed[unit]
    sums = sums_by_programme(squared_logs(np.exp(logs * design.scales)), programme)
    return Errors(sums, sizes, np.arange(n_methods), np.ones(n_methods, bool))


def rates_of(design: Design, studies: int = STUDIES) -> Rates:
    """The margin is zero, so that every significant gap counts as "worse"."""
    rng, outcomes = np.random.default_rng(1), []
    truth = design.scales * np.linalg.norm(DEVIATIONS)
    is_best = truth == truth.min()
    for _ in range(studies):
        errors = simulated_errors(rng, design)
        closest = int(errors.values.argmin())
        gaps, verdicts = against_closest(closest, errors, margin=0)
        true_gap, is_worse = truth - truth[closest], np.array(verdicts) == WORSE
        missed = (true_gap < gaps.low) | (true_gap > gaps.high)
        found = np.nan if is_best.all() else is_worse[truth.argmax()]
        outcomes.append([not missed.any(), is_worse[is_best].any(), found])
    return Rates(*np.mean(outcomes, axis=0))


def designs() -> Iterator[Design]:
    equal, graded = np.ones(10), np.linspace(1, 2, 10)
    for programmes in 3, 6, 20:
        yield Design("2 equal", programmes, np.ones(2))
    for programmes in 3, 6, 20, 100:
        yield Design("10 equal", programmes, equal)
    yield Design("20 equal, alike", 12, np.ones(20), shared=0.8)
    yield Design("10 equal, heavy tails", 20, equal, heavy_tails=True)
    for share, specimens in ("a third", 48), ("half", 95):
        yield Design(f"10 equal, {share} in one programme", 20, equal, dominant=specimens)
    for programmes in 6, 20:
        yield Design("2 graded", programmes, np.array([1.0, 2.0]))
    for programmes in 6, 20, 100:
        yield Design("10 graded", programmes, graded)
    yield Design("10 graded, alike", 12, graded, shared=0.8)
    yield Design("10 graded, alike, heavy tails", 12, graded, shared=0.8, heavy_tails=True)


def table() -> str:
    lines = [
        "| methods | programmes | all intervals hold | a best method is called worse "
        "| twice the error is called worse |",
        "|---|---|---|---|---|",
    ]
    for design in designs():
        cells = ["–" if np.isnan(rate) else f"{100 * rate:.1f} %" for rate in rates_of(design)]
        lines.append(f"| {design.name} | {design.programmes} | {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())
