"""The rules under plain Snakemake: as targets, as inputs of a user's rules, and as a module."""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from calcobs.pipeline.fingerprints import files_in
from study_folders import small_study

METHOD = """
from calcobs import method

@method("mine", quantity="cracking_load", citation="a test", reads=[])
def mine(c, k=1.0):
    return {factor} * k * c.Mcr / c.span
"""
STUDY = {
    "quantity": "cracking_load",
    "methods": ["ec2_2004", {"id": "mine", "fit": {"k": [0.1, 20]}}],
    "uncertainty": {"samples": 4, "shards": 1, "inputs": {"fct_MPa": 0.1}},
}
EMPTY = {
    "quantity": "deflection",
    "sampling": "cycles",
    "methods": "savitsky",
    "uncertainty": STUDY["uncertainty"],
}
OWN_RULE = """
rule mine:
    input: "results/loads/fits.csv"
    output: "paper/fits.csv"
    run: Path(output[0]).write_bytes(Path(input[0]).read_bytes())

rule picture:
    input: "results/loads/figures/means.png"
    output: touch("paper/picture")
"""
MODULE = """
import calcobs

module first:
    snakefile: calcobs.SNAKEFILE
    config: config

module second:
    snakefile: calcobs.SNAKEFILE
    config: {"profile": "native"}
    prefix: "native"

use rule * from first as first_*
use rule * from second as second_*
use rule summarise from second as second_summarise with:
    priority: 5
"""


def snakemake(folder, *arguments, exit_code=0):
    command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "1"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == exit_code, done.stderr
    return done.stdout + done.stderr


def write_method(folder, factor):
    (folder / "methods/mine.py").write_text(METHOD.format(factor=factor), encoding="utf-8")


def state(folder):
    paths = (folder / "results").rglob("*")
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in paths}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = small_study(tmp_path_factory.mktemp("rules"), loads=STUDY, empty=EMPTY)
    write_method(folder, 1)
    with (folder / "Snakefile").open("a", encoding="utf-8") as snakefile:
        snakefile.write(OWN_RULE)
    snakemake(folder, "paper/fits.csv", "all")
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return Path(shutil.copytree(finished, tmp_path / "copy"))


def test_a_users_rule_gets_the_current_value_of_a_result(folder):
    before = pd.read_csv(folder / "paper/fits.csv")["value"].item()
    write_method(folder, 2)
    shutil.rmtree(folder / ".snakemake")
    snakemake(folder, "paper/fits.csv")
    after = pd.read_csv(folder / "paper/fits.csv")["value"].item()
    assert after == pytest.approx(before / 2, rel=1e-4)


def test_a_dry_run_gives_the_true_reasons_and_changes_nothing(folder):
    assert "Nothing to be done" in snakemake(folder, "-n")
    write_method(folder, 2)
    (folder / "results/empty/table.md").write_text("edited", encoding="utf-8")
    before, said = state(folder), snakemake(folder, "-n")
    assert "ratios loads is out of date: methods/mine.py changed\n" in said
    assert "summarise empty is out of date: results/empty/table.md changed\n" in said
    assert "ratios empty is out" not in said
    assert "rule datasets" not in said
    assert state(folder) == before

    write_method(folder, 1)
    assert "rule ratios" not in snakemake(folder, "-n")


def test_every_result_is_declared(folder):
    snakemake(folder, "--delete-all-output")
    left = [path for path in (folder / "results").rglob("*") if path.is_file()]
    assert {path.parent.name for path in left} == {"logs"}


def test_a_single_figure_is_given_only_while_it_is_up_to_date(folder):
    assert "rule picture" in snakemake(folder, "picture", "all", "-n")
    write_method(folder, 2)
    assert "Name its folder, results/loads/figures," in snakemake(folder, "picture", exit_code=1)


def test_a_papers_table_can_be_a_target(folder):
    said = snakemake(folder, "results/papers/salys/table_2.csv", "-n", "--config", "papers=true")
    assert "rule ledger" in said


def test_two_modules_with_new_names_and_a_prefix(folder):
    (folder / "Snakefile").write_text(MODULE, encoding="utf-8")
    snakemake(folder, "first_all", "second_all")
    for results, profile in ("results", "common"), ("native/results", "native"):
        assert set(pd.read_csv(folder / results / "loads/ratios.csv")["profile"]) == {profile}
    names = (
        {path.relative_to(results) for path in files_in(results)}
        for results in (folder / "results", folder / "native/results")
    )
    assert next(names) == next(names)
    assert "Nothing to be done" in snakemake(folder, "first_all", "second_all", "-n")
    (folder / "native/results/loads/table.md").write_text("edited", encoding="utf-8")
    said = snakemake(folder, "first_all", "second_all", "-n")
    assert "rule second_summarise" in said
    assert "rule first_summarise" not in said
