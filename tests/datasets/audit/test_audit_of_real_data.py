"""The audit on published tests: it finds their known faults, and little else."""

import os
import shutil
from collections import Counter

import pytest

from calcobs.datasets.audit import audit
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.catalogue import bundled_root, dataset_folders
from calcobs.datasets.load import load_dataset
from calcobs.datasets.sources import describe


def cached(name):
    folder = bundled_root() / name
    if not os.environ.get("CALCOBS_CACHE") or describe(folder).status != "remote":
        pytest.skip(f"{name} is not in $CALCOBS_CACHE")
    return load_dataset(folder, remote=True)


def test_the_bundled_datasets_have_no_finding():
    datasets = [load_dataset(folder) for folder in dataset_folders([bundled_root()]).values()]
    assert audit(datasets) == {dataset.name: [] for dataset in datasets}


def test_it_finds_the_rows_that_are_tagged_above_bar_strength():
    dataset = load_dataset(bundled_root() / "matthews_2023")
    tagged = dataset.specimens["_row"][dataset.specimens["tags"].str.contains("above_bar")]
    dataset.specimens["tags"] = ""
    found = {p.row for p in audit([dataset])[dataset.name] if "above_bar_strength" in p.cause}
    assert found >= set(tagged) != set()


def test_a_bundled_dataset_under_another_name_is_a_duplicate(tmp_path):
    folder = shutil.copytree(bundled_root() / "musial_2021", tmp_path / "mine")
    assert ["(musial_2021, " in p.cause for p in check_folder(folder).problems] == [True, True]
    assert check_folder(folder.rename(tmp_path / "musial_2021")).problems == []


def test_lost_decimal_points_and_wrong_ratios_in_immediate_deflections():
    dataset = cached("immediate_deflections")
    dataset.specimens["excluded"] = ""
    number = dataset.specimens.set_index("_row")["source_number"]
    found = audit([dataset])[dataset.name]
    assert [number[p.row] for p in found if "decimal point" in p.cause] == [18, 181]
    assert [number[p.row] for p in found if "As/(b·d)" in p.cause] == [1, 2, 3, 4, 5, 6]
    assert len(found) <= 12


def test_repeated_rows_of_frp_shear():
    dataset = cached("frp_shear")
    figures = ["b_mm", "d_mm", "a_over_d", "fcm_MPa", "rho_pct", "Es_MPa", "obs_shear_capacity_kN"]
    tagged = dataset.specimens["_row"][dataset.specimens.duplicated([*figures, "fu_MPa"])]
    dataset.specimens["tags"] = ""
    found = audit([dataset])[dataset.name]
    assert {problem.row for problem in found} >= set(tagged) != set()
    assert Counter(problem.column for problem in found).keys() == {"specimen"}
