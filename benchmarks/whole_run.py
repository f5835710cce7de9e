"""The workflow from end to end, in a new study folder with the default configuration."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import COST_HEADINGS, Cost, command_cost, markdown

_CALCOBS = [sys.executable, "-m", "calcobs"]
_SNAKEMAKE = [sys.executable, "-m", "snakemake"]
_OWN_METHOD = """
from calcobs import method

@method("mine", quantity="curvature", citation="a benchmark")
def mine(c):
    return {} * c.M / (c.Ec * c.I2)
"""


def _least(command: list[str], folder: Path, repeats: int = 3) -> Cost:
    return min(command_cost(command, folder) for _ in range(repeats))


def _after_edit(folder: Path, factor: float) -> Cost:
    (folder / "methods/mine.py").write_text(_OWN_METHOD.format(factor), encoding="utf-8")
    return command_cost([*_CALCOBS, "run"], folder)


def _from_nothing(folder: Path) -> Cost:
    for made in "results", ".snakemake":
        shutil.rmtree(folder / made, ignore_errors=True)
    return command_cost([*_CALCOBS, "run"], folder)


def default_run() -> Iterator[str]:
    """Each figure is the least of three, since the machine's speed drifts."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command_cost([*_CALCOBS, "init", "."], folder)
        unit = _least([*_SNAKEMAKE, "--version"], folder)
        runs = {"`snakemake --version`": unit}
        runs["the default run"] = min(_from_nothing(folder) for _ in range(3))
        runs["with nothing to do"] = _least([*_CALCOBS, "run"], folder)
        _after_edit(folder, 0.8)
        edits = (_after_edit(folder, factor) for factor in (0.85, 0.9, 0.95))
        runs["after an edit of a user's beam method"] = min(edits)
        runs["`calcobs --help`"] = _least([*_CALCOBS, "--help"], folder)
    rows = ([name, *cost.cells(), f"{cost.wall / unit.wall:.1f}"] for name, cost in runs.items())
    yield markdown(["run", *COST_HEADINGS, "wall / the first row's"], rows)


def full_run() -> Iterator[str]:
    """With the remote datasets. A benchmark must not download, so it is told where they are."""
    if not os.environ.get("CALCOBS_CACHE"):
        yield "Skipped: set CALCOBS_CACHE to a folder that `calcobs run --remote` has filled."
        return
    os.environ["CALCOBS_CACHE"] = str(Path(os.environ["CALCOBS_CACHE"]).expanduser().resolve())
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command_cost([*_CALCOBS, "init", "."], folder)
        whole = command_cost([*_CALCOBS, "run", "--remote"], folder)
        page = (folder / "results/report.html").stat().st_size
    row = ["`calcobs run --remote`", *whole.cells(), f"{page / 1e6:.1f} MB"]
    yield markdown(["run", *COST_HEADINGS, "page"], [row])
