"""A released example, with a quantity of its own on a remote dataset, still gives its figures."""

import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from study_folders import pooled, run


@pytest.mark.skipif(
    not (Path(os.environ.get("CALCOBS_CACHE", "nowhere")) / "frp_shear").is_dir(),
    reason="CALCOBS_CACHE does not hold the remote files",
)
def test_a_study_of_an_own_quantity_on_remote_data_opens_whole(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("frp_shear_format_1"), tmp_path / "study")
    run(folder)
    variants = pd.read_parquet(folder / "results/shear/variants.parquet")["ratio"].dropna()
    assert (len(variants), round(variants.mean(), 3)) == (523, 0.556)
    assert pooled(folder, "shear", "frp_shear_k")["n"] < 523
