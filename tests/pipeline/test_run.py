"""The workflow, end to end."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

from study_folders import COMMAND, calcobs, jobs, pooled, run, small_study, write_config
from synthetic_beams import synthetic_curves, write_dataset

OWN_METHOD = """
from calcobs import method

@method("mine", quantity="curvature", citation="a test", reads=[])
def mine(c):
    {body}
"""
CURVES = {"quantity": "deflection", "methods": ["ec2_2004", "mine"], "title": "Įlinkis <b>"}
LOADS = {"quantity": "cracking_load", "methods": "ec2_2004", "datasets": "bosco_1990"}


def write_method(folder, body="return 1 * c.M / (c.Ec * c.I2)"):
    (folder / "methods/mine.py").write_text(OWN_METHOD.format(body=body), encoding="utf-8")


def tables(folder):
    files = (folder / "results").rglob("*.*")
    kept = (f for f in files if f.suffix in (".csv", ".md", ".tex", ".html", ".bib", ".pdf"))
    return {str(f.relative_to(folder)): f.read_bytes() for f in kept}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = small_study(
        tmp_path_factory.mktemp("run") / "a study {1} ž", curves=CURVES, loads=LOADS
    )
    write_method(folder)
    # The locale that a minimal container or an old Windows has.
    done = run(
        folder, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONIOENCODING="ascii"
    )
    return folder, done


@pytest.fixture
def folder(finished, tmp_path):
    return Path(shutil.copytree(finished[0], tmp_path / "copy"))


def test_a_run_writes_its_results_and_ends_with_the_headline(finished):
    folder, done = finished
    row = pooled(folder, "curves", "ec2_2004")
    assert (row["n"], row["n_specimens"], round(row["mean"], 3)) == (83, 11, 0.958)
    assert pooled(folder, "curves", "mine")["mean"] > row["mean"]
    assert "EN 1992-1-1:2004" in done.stdout
    assert done.stdout.rstrip().endswith("report.html")
    assert "Įlinkis &lt;b&gt;" in (folder / "results/report.html").read_text(encoding="utf-8")
    provenance = json.loads((folder / "results/provenance.json").read_text(encoding="utf-8"))
    assert {"methods/mine.py", "bosco_1990/specimens.csv"} <= provenance["inputs"].keys()


def test_an_idle_run_does_nothing_and_a_fresh_one_gives_the_same_bytes(finished, folder):
    assert jobs(run(folder)) == set()
    shutil.rmtree(folder / "results")
    run(folder, "--cores", "1")
    assert tables(folder) == tables(finished[0])


def test_a_changed_key_reruns_its_own_study_alone(folder):
    shutil.rmtree(folder / ".snakemake")
    write_config(folder, curves=CURVES | {"levels": [0.5]}, loads=LOADS)
    assert jobs(run(folder)) == {"ratios curves", "summarise curves", "report"}
    assert pooled(folder, "curves", "ec2_2004")["n"] <= 11


def test_a_deleted_figure_is_drawn_again(folder):
    figure = folder / "results/loads/figures/means.png"
    figure.unlink()
    assert jobs(run(folder)) == {"summarise loads", "report"}
    assert figure.exists()


def test_an_edited_method_is_rerun_even_with_its_old_date(folder):
    before, stat = pooled(folder, "curves", "mine")["mean"], (folder / "methods/mine.py").stat()
    write_method(folder, "return 2 * c.M / (c.Ec * c.I2)")
    os.utime(folder / "methods/mine.py", ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert "datasets" not in jobs(run(folder))
    assert pooled(folder, "curves", "mine")["mean"] == pytest.approx(2 * before)


def test_a_method_that_raises_is_named_and_the_others_survive(folder):
    write_method(folder, "return 1 / 0")
    (folder / "methods/typo.py").write_text("def (", encoding="utf-8")
    said = " ".join(run(folder).stdout.split())
    assert "mine raised ZeroDivisionError" in said
    assert "methods/typo.py: not loaded" in said
    assert pooled(folder, "curves", "ec2_2004")["n"] == 83
    assert pooled(folder, "curves", "mine")["n"] == 0


def test_a_run_ends_with_what_its_figures_may_hide(folder):
    specimens, readings = synthetic_curves(["synthetic 1"], [1.0])
    write_dataset(folder / "data/experiments/mine", specimens.assign(h_mm=None), readings)
    (folder / "data/experiments/loose.xlsx").touch()
    (folder / "results/papers").mkdir()
    write_method(folder, "return c.M / (c.Ec * c.I2) if not c.free_shrinkage.any() else 1 / 0")
    slips = {"filters": {"dataset": {"not": "bosco"}}, "sensitivity": {"dry": {"shrinkage": 1e-4}}}
    write_config(folder, curves=CURVES | slips)
    said = run(folder).stdout
    for text in (
        "mine has 1 warning; see `calcobs check data/experiments/mine`",
        "data/experiments/loose.xlsx is not read",
        "key studies.curves.filters.dataset: no beam has the value bosco",
        "results/loads is of an earlier run",
        "results/papers is of an earlier run",
        "mine raised ZeroDivisionError",
    ):
        assert text in said


def test_an_awaiting_dataset_joins_once_its_files_are_there(folder):
    awaiting = folder / "data/experiments/ashour_2000"
    write_dataset(awaiting, *synthetic_curves(["synthetic 1"], [1.0]), described=False)
    run(folder)
    assert pooled(folder, "curves", "ec2_2004")["n"] == 93
    catalogue = json.loads((folder / "results/datasets/catalogue.json").read_text(encoding="utf-8"))
    (entry,) = (entry for entry in catalogue if entry["name"] == "ashour_2000")
    assert entry["status"] == "own"
    assert any("h_mm" in text and "published" in text for text in entry["warnings"])

    specimens = pd.read_csv(awaiting / "specimens.csv")
    specimens.assign(d_mm=500).to_csv(awaiting / "specimens.csv", index=False)
    refused = calcobs("run", folder)
    assert refused.returncode == 2
    assert "specimens.csv, row 2, column d_mm: must lie between 0 and h_mm" in refused.stderr
    assert "Traceback" not in refused.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="kills a process group")
def test_a_killed_run_leaves_nothing_that_the_next_one_trusts(finished, folder):
    (folder / "results/curves/summary.csv").unlink()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([*COMMAND, "run", folder], start_new_session=True, **quiet) as process:
        while not (folder / "results/curves/summary.csv").exists():
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (folder / "results/curves/figures.json").exists(), "killed within a job"
    assert "summarise curves" in jobs(run(folder))
    assert tables(folder) == tables(finished[0])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"metods": "all"}, "config.yaml, key studies.loads.metods: unknown key"),
        ({"filters": {"hight": 1}}, "config.yaml, key studies.loads.filters.hight: no dataset has"),
    ],
)
def test_a_bad_config_exits_with_2(folder, change, message):
    write_config(folder, curves=CURVES, loads=LOADS | change)
    done = calcobs("run", folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_plain_snakemake_runs_a_study_folder_and_makes_its_own_report(folder):
    def snakemake(*arguments):
        command = [sys.executable, "-m", "snakemake", *arguments]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert "report.html" in snakemake("-c", "all", "--config", "profile=native")
    assert set(pd.read_csv(folder / "results/curves/ratios.csv")["profile"]) == {"native"}
    snakemake("--report", "own.html", "--config", "profile=native")
    assert "by method, band and load level" in (folder / "own.html").read_text(encoding="utf-8")


OWN_RULES = """
import calcobs

name = PARTS = "mine"
include: calcobs.SNAKEFILE

rule study:
    input: rules.all.input, expand("{study}.txt", study=plan.studies), "count.txt"
    default_target: True

rule copied:
    input: "results/{study}/table.md", rules.summarise.output
    output: "{study}.txt"
    run: Path(output[0]).write_bytes(Path(input[0]).read_bytes())

rule counted:
    input: rules.report.input
    output: "count.txt"
    shell: "echo {name} {PARTS} > {output}"
"""


def test_a_snakefile_with_rules_and_names_of_its_own(folder):
    (folder / "Snakefile").write_text(OWN_RULES, encoding="utf-8")
    empty = {"quantity": "deflection", "sampling": "cycles", "methods": "savitsky"}
    write_config(folder, loads=LOADS | {"methods": "hsu"}, empty=empty)
    run(folder)
    for name in "loads", "empty":
        table = folder / "results" / name / "table.md"
        assert (folder / f"{name}.txt").read_bytes() == table.read_bytes()
    assert (folder / "count.txt").read_text(encoding="utf-8").split() == ["mine", "mine"]


def test_a_configfile_keeps_marks_as_they_are_typed(folder):
    write_dataset(folder / "data/experiments/mine", *synthetic_curves(["1.1", "1.10"], [1, 1]))
    more = "studies: {curves: {datasets: mine, filters: {specimen: 1.10}}}"
    (folder / "more.yaml").write_text(more, encoding="utf-8")
    command = [sys.executable, "-m", "snakemake", "results/curves/ratios.csv", "-c", "1"]
    subprocess.run([*command, "--configfile", "more.yaml"], cwd=folder, check=True)
    rows = pd.read_csv(folder / "results/curves/ratios.csv", dtype={"specimen": str})
    assert set(rows.query("status == 'ok'")["specimen"]) == {"1.10"}


needs_cache = pytest.mark.skipif(
    not (Path(os.environ.get("CALCOBS_CACHE", "nowhere")) / "frp_shear").is_dir(),
    reason="CALCOBS_CACHE does not hold the remote files",
)


@needs_cache
def test_the_remote_data_count_only_when_asked_for(tmp_path):
    study = {"quantity": "deflection", "methods": "ec2_2004", "sampling": "single"}
    folder = small_study(tmp_path, single=study)
    run(folder, "--remote")
    summary = pd.read_csv(folder / "results/single/summary.csv").query("level == 'all'")
    beams = summary.set_index("band")["n_specimens"]
    assert beams["all"] > 200
    assert beams[["<0.5", "0.5-1.0", ">1.0"]].min() > 15
    run(folder)
    assert pd.read_csv(folder / "results/single/ratios.csv").empty
