"""A notebook's turn: one closed-form method on the full data, once the tests are loaded."""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any

import calcobs
from benchmarks.measure import best_of, duration, markdown

_FIT = {"id": "ec2_2004", "fit": {"beta": [0, 1], "cracked_factor": [0.5, 2]}}
_CASES: dict[str, dict[str, Any]] = {
    "deflection curves": {"quantity": "deflection"},
    "single deflections": {"quantity": "deflection", "sampling": "single"},
    "long-term deflections": {"quantity": "long_term_deflection"},
    "capacities of beams": {"quantity": "moment_capacity", "methods": "ec2_block"},
    "single deflections, two options fitted": {
        "quantity": "deflection",
        "sampling": "single",
        "methods": _FIT,
    },
}


def _turn(tests: Any, keys: dict[str, Any]) -> int:
    result = calcobs.compare(**{"methods": "ec2_2004", "tests": tests} | keys)
    _ = result.summary, result.ranking
    return int(result.ratios["ratio"].count())


def comparisons() -> Iterator[str]:
    if not os.environ.get("CALCOBS_CACHE"):  # a benchmark must not download
        yield "Skipped: set CALCOBS_CACHE to a folder that `calcobs run --remote` has filled."
        return
    tests, loading = best_of(partial(calcobs.load_tests, remote=True), seconds=0)
    rows = []
    for name, keys in _CASES.items():
        count, cost = best_of(partial(_turn, tests, keys))
        rows.append([name, count, duration(cost.cpu)])
    yield (
        f"Loading the {len(tests.specimens):,} specimens takes {duration(loading.cpu)} of CPU. "
        "Then `calcobs.compare` of EN 1992-1-1:2004, with its summary and ranking, takes:"
    )
    yield markdown(["study", "ratios", "CPU"], rows)
