"""A packed study runs again from its archive alone, and any change of a table is named."""

import hashlib
import io
import json
import shutil
import tomllib
from zipfile import ZipFile

import pandas as pd
import pytest
import yaml
from typer.testing import CliRunner

from calcobs.cli import app
from calcobs.core.paths import BUNDLED
from calcobs.sharing.result_tables import agree, differences
from calcobs.sharing.software import WHEEL, WORKFLOW_FILES
from study_folders import calcobs, run, write_config

METHOD = """
from pathlib import Path

import hypothesis
from calcobs import method

@method("mine", quantity="cracking_load", citation="a test", reads=["k.txt"])
def mine(c):
    return float(Path("k.txt").read_text()) * c.Mcr / c.span
"""
HEADER = "specimen,b_mm,h_mm,d_mm,As_mm2,fcm_MPa,span_mm,loading,obs_cracking_load_kN\n"


def invoke(*arguments, **environment):
    """Run a command in this process, which saves starting Python and importing the libraries."""
    return CliRunner().invoke(app, list(map(str, arguments)), env=environment)


def synthetic_tests(mark):
    rows = (f"{mark}{i},200,{300 + 9 * i},260,600,30,3000,three_point,{12 + i}\n" for i in range(4))
    return HEADER + "".join(rows)


def write_dataset(study, name, **keys):
    folder = study / "data/experiments" / name
    folder.mkdir(parents=True)
    description = {"format": 1, "title": name, "kind": "beam", "citation": "synthetic", **keys}
    (folder / "dataset.yaml").write_text(yaml.safe_dump(description), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    """A study on a bundled, an own and a remote dataset, beside one that it does not use."""
    root = tmp_path_factory.mktemp("packed")
    loads = {"quantity": "cracking_load", "methods": ["mine", "ec2_2004"]}
    loads["datasets"] = ["bosco_1990", "synthetic_own", "synthetic_remote"]
    study = root / "study"
    (study / "methods").mkdir(parents=True)
    write_config(study, loads=loads)
    (study / "methods/mine.py").write_text(METHOD, encoding="utf-8")
    (study / "k.txt").write_text("4", encoding="utf-8")
    for name, mark in ("synthetic_own", "OWN"), ("synthetic_unused", "SECRET"):
        (write_dataset(study, name) / "specimens.csv").write_bytes(synthetic_tests(mark).encode())
    (cached := root / "cache/synthetic_remote/tests.csv").parent.mkdir(parents=True)
    cached.write_bytes(content := synthetic_tests("FAR").encode())
    pin = {"file": "tests.csv", "url": "http://127.0.0.1:9/tests.csv"}
    pin["sha256"] = hashlib.sha256(content).hexdigest()
    write_dataset(study, "synthetic_remote", remote=[pin], specimens="tests.csv")
    for other in (BUNDLED / "data/experiments").glob("*/dataset.yaml"):
        if "\nremote:" in other.read_text(encoding="utf-8"):
            write_dataset(study, other.parent.name)  # so that no public database is downloaded
    cache = {"CALCOBS_CACHE": str(root / "cache")}
    run(study, "--remote", **cache)
    done = invoke("pack", study, "--out", root / "study.zip", **cache)
    assert done.exit_code == 0, done.stderr
    return root, cache


def contents(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_an_archive_has_what_was_used_and_no_single_remote_test(packed):
    files = contents(packed[0] / "study.zip")
    assert json.loads(files["calcobs-archive.json"])["format"] == 1
    assert {name for name in files if name.startswith("study/")} == {
        *("study/config.yaml", "study/methods/mine.py", "study/k.txt"),
        "study/data/experiments/synthetic_own/dataset.yaml",
        "study/data/experiments/synthetic_own/specimens.csv",
        "study/data/experiments/synthetic_remote/dataset.yaml",
    }
    wheel = contents(io.BytesIO(files.pop(WHEEL)))
    assert {name.split("/")[4] for name in wheel if "/data/experiments/" in name} == {"bosco_1990"}
    assert b"OWN1" in files["tables/loads/ratios.csv"]
    assert not [name for name, data in files.items() if b"FAR1" in data or b"SECRET" in data]
    assert b"hypothesis" in files["requirements.txt"]
    assert f"pandas=={pd.__version__}".encode() in files["constraints.txt"]


def test_an_archive_with_pins_verifies(packed):
    done = invoke("verify", packed[0] / "study.zip", **packed[1])
    assert done.exit_code == 0, done.stdout + done.stderr
    assert "runs the archive's code" in done.stdout


def test_a_changed_coefficient_is_named_in_an_archive_with_copies(packed, tmp_path):
    out = tmp_path / "whole.zip"
    done = invoke("pack", packed[0] / "study", "--out", out, "--with-remote-files", **packed[1])
    assert "Its licence: none stated" in done.stderr
    files = contents(out)
    assert b"FAR1" in files["tables/loads/ratios.csv"]
    with ZipFile(out, "w") as archive:
        for name, data in (files | {"study/k.txt": b"4.01"}).items():
            archive.writestr(name, data)
    done = invoke("verify", out, CALCOBS_CACHE=str(tmp_path / "empty"))
    assert done.exit_code == 1
    assert "differs: study/k.txt: was changed" in done.stdout
    assert "method mine" in done.stdout
    assert "method ec2_2004, specimen" not in done.stdout


def test_stale_results_are_refused(packed, tmp_path):
    study = shutil.copytree(packed[0] / "study", tmp_path / "study")
    (study / "k.txt").write_text("5", encoding="utf-8")
    done = calcobs("pack", study, "--out", tmp_path / "study.zip", **packed[1])
    assert done.returncode == 2
    assert "k.txt changed" in done.stderr
    assert not (tmp_path / "study.zip").exists()


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("0.9381234", "0.9381235", True),
        ("0.938", "0.9381", False),
        ("100000", "100001", False),
        ("k=0.8312345", "k=0.8312346", True),
        ("1e-17", "0.0", True),
        ("", "0", False),
        ("ok", "worse", False),
    ],
)
def test_cells_agree_within_rounding(one, other, same):
    assert agree(one, other) is same


def test_a_mark_is_compared_as_text():
    packed, new = (
        pd.DataFrame({"specimen": ["1.10", "007"]}),
        pd.DataFrame({"specimen": ["1.1", "7"]}),
    )
    assert "1.10 in the archive, and 1.1 now; 1 more" in next(differences(packed, new))


def test_a_table_may_gain_a_column_but_lose_no_column_or_row():
    table = pd.DataFrame({"mean": ["1.0", "1.1"], "blank": ["", ""]})
    assert not list(differences(table, table[["mean"]].assign(later="1")))
    assert list(differences(table, table[["blank"]])) == ["this run has no column mean"]
    assert "2 rows" in next(differences(table, table.head(1)))


def test_the_wheel_of_an_archive_carries_what_an_installed_calcobs_does():
    project = tomllib.loads((BUNDLED / "pyproject.toml").read_text(encoding="utf-8"))
    carried = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert set(carried) == {*WORKFLOW_FILES, "data/experiments"}
