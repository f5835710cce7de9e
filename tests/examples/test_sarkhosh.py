"""examples/sarkhosh, which regenerates a thesis's ratios for 393 beams."""

import shutil
from pathlib import Path

import pandas as pd

from calcobs.datasets.catalogue import bundled_root
from study_folders import run

EXAMPLE = Path(__file__).parents[2] / "examples/sarkhosh"


def test_only_the_rows_that_contradict_their_inputs_differ(tmp_path):
    ignored = shutil.ignore_patterns("results", ".snakemake", "__pycache__")
    folder = shutil.copytree(EXAMPLE, tmp_path / "sarkhosh", ignore=ignored)
    run(folder)
    rows = pd.read_csv(folder / "results/sarkhosh/published_rows.csv")
    assert list(rows["specimen"][::4]) == list(range(1, 394))
    assert dict(rows["verdict"].value_counts()) == {"depends_on_assumption": 1563, "differs": 9}
    differing = rows[rows["verdict"] == "differs"]
    assert dict(differing["specimen"].value_counts()) == {29: 4, 30: 4, 1: 1}
    for name in "sarkhosh/report.md", "report.html":
        text = (folder / "results" / name).read_text(encoding="utf-8")
        assert "specimens 29 and 30 differ" in text
        assert "fitted to the printed values" in text and "The last two columns are not" in text


def test_its_printed_ratios_are_those_beside_the_dataset():
    name = "printed_ratios.csv"
    assert (EXAMPLE / name).read_bytes() == (bundled_root() / "sarkhosh_2014" / name).read_bytes()
