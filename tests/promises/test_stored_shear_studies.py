"""Studies of a user's own `shear_capacity` give the rows that they gave before it was built in.

Each released_<study>.csv is that study's ratios.csv, as the release bb07f54 wrote it.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest


@pytest.mark.parametrize(
    "stored", ["synthetic_shear_format_1", "synthetic_shear_predictions_format_1"]
)
def test_a_stored_study_of_shear_gives_the_released_rows(stored, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name(stored), tmp_path / "study")
    released = {
        f"results/{file.stem.removeprefix('released_')}/ratios.csv": pd.read_csv(file)
        for file in folder.glob("released_*.csv")
    }
    assert released
    command = [sys.executable, "-m", "snakemake", *released, "-c1", "--scheduler", "greedy"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for target, rows in released.items():
        pd.testing.assert_frame_equal(pd.read_csv(folder / target)[rows.columns], rows)
