"""Names that users chose before calcobs took them keep the meaning that users gave them."""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture(scope="module")
def ratios(tmp_path_factory):
    stored = Path(__file__).parent / "synthetic_own_names_format_1"
    folder = shutil.copytree(stored, tmp_path_factory.mktemp("own") / "study")
    targets = {name: f"results/{name}/ratios.csv" for name in ("own_columns", "own_quantity")}
    command = [sys.executable, "-m", "snakemake", *targets.values(), "-c1", "--scheduler", "greedy"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {name: pd.read_csv(folder / file).to_dict("list") for name, file in targets.items()}


def test_a_method_reads_its_columns_by_the_same_name_and_in_the_same_unit(ratios):
    rows = ratios["own_columns"]
    assert rows["status"] == ["ok", "ok"]
    assert rows["x_calc"] == pytest.approx([2.54, 5.08])
    assert rows["seen_loading_age_days"] == ["early", "late"]
    assert rows["seen_creep"] == ["yes", "no"]
    assert rows["seen_cement_class"] == ["CEM I 42.5", "42"]
    assert (rows["seen_bars"], rows["seen_stirrup"]) == (["3", "two"], ["Ø8@100", "none"])
    assert rows["seen_duration"] == [99, 5]
    assert rows["seen_sum"] == pytest.approx([12001.6, 14256])


def test_a_quantity_and_a_method_of_the_user_stay_the_users(ratios):
    rows = ratios["own_quantity"]
    assert rows["unit"] == ["in", "in"]
    assert rows["ratio"] == pytest.approx([2.0, 1.5])
