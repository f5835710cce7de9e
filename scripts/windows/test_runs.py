"""`calcobs run` and plain Snakemake, on Windows."""

import os
import time

import psutil
import pytest
from comparing import assert_same_results
from synthetic_files import ADD, write_synthetic_tests
from terminals import Console, in_console, piped, wait_for_file

STUDY = "mano tyrimas"
RUN = f'calcobs run "{STUDY}" --cores 2'
WITH_SAMPLES = """\
format: 1
papers: false
studies:
  deflection:
    title: Įlinkiai, ρ ≥ 0.5 %
    quantity: deflection
    methods: [ec2_2004, mine]
    uncertainty: {samples: 20, shards: 2, inputs: {fct_MPa: 0.1}}
"""
NOISY_METHOD = """\
import warnings

import calcobs


@calcobs.method("mine", name="Eglės formulė", quantity="curvature", citation="Made up")
def mine(c):
    print("Skaičiuoju: ρ, 梁")
    warnings.warn("Įspėjimas: ρ")
    return 0.9 * c.M / (c.Ec * c.I2)
"""
ONE_METHOD = """\
format: 1
papers: false
studies:
  deflection: {quantity: deflection, methods: [mine]}
"""
WAITING_METHOD = """\
import time
from pathlib import Path

import calcobs

STUDY = Path(__file__).parents[1]


@calcobs.method("mine", quantity="curvature", citation="Made up")
def mine(c):
    (STUDY / "has begun").touch()
    while (STUDY / "wait").exists():
        time.sleep(0.1)
    return 0.9 * c.M / (c.Ec * c.I2)
"""


def make_study(run, folder, config, method):
    """A study whose files are saved as Notepad saves them: with a byte order mark and CR LF."""
    run(f'calcobs init "{STUDY}"', folder).expect(0)
    for name, text in ("config.yaml", config), ("methods/formulė.py", method):
        (folder / STUDY / name).write_text(text, encoding="utf-8-sig", newline="\r\n")
    return folder / STUDY


def make_study_with_warnings(run, folder):
    study = make_study(run, folder, WITH_SAMPLES, NOISY_METHOD)
    (study / "methods/broken.py").write_text("raise ValueError('klaida ė')", encoding="utf-8")
    write_synthetic_tests(folder)
    run(f'{ADD} --study "{STUDY}"', folder).expect(0, "warning:")
    return study


@pytest.fixture(scope="module")
def linux_results(tmp_path_factory, linux):
    folder = tmp_path_factory.mktemp("linux")
    study = make_study_with_warnings(linux, folder)
    linux(RUN, folder).expect(0)
    return study / "results"


def test_a_run_with_warnings_and_samples(windows, folder, linux_results):
    results = make_study_with_warnings(windows, folder) / "results"
    windows(RUN, folder).expect(0, "klaida ė", "report.html")
    assert (results / "deflection/uncertainty.csv").is_file()
    assert_same_results(results, linux_results)
    logs = "".join(log.read_text(encoding="utf-8") for log in results.glob("logs/**/*.log"))
    assert "Skaičiuoju: ρ, 梁" in logs


def test_plain_snakemake_and_a_result_that_is_open_elsewhere(folder):
    config = ONE_METHOD.replace("mine", "ec2_2004")
    study = make_study(piped, folder, config, "")
    # Snakemake writes its own log in the code page, which cannot spell this folder.
    in_console("python -m snakemake --cores 2", study, PYTHONUTF8="1").expect(0)
    table = study / "results/deflection/summary.csv"
    written = table.stat().st_mtime_ns
    piped(RUN, folder).expect(0)
    assert table.stat().st_mtime_ns == written, "a result that was up to date was made again"

    (study / "config.yaml").write_text(config.replace("ec2_2004", "hsu"), encoding="utf-8")
    (study / "while_open.py").write_text(
        "import subprocess, sys\n"
        "with open('results/deflection/summary.csv'):\n"
        "    sys.exit(subprocess.call('calcobs run'))\n",
        encoding="utf-8",
    )
    piped("python while_open.py", study).expect(2, "summary.csv", "close it")
    piped(RUN, folder).expect(0)
    assert "hsu" in table.read_text(encoding="utf-8")


def test_a_path_that_snakemake_cannot_read_is_refused_in_words(tmp_path):
    piped('calcobs init "study [1]"', tmp_path).expect(0)
    piped('calcobs run "study [1]"', tmp_path).expect(2, "study [1]", "Rename")


def programs_at_work():
    """The Python processes of this Wine, each with its command line in `info`."""
    return [
        process
        for process in psutil.process_iter(["name", "cmdline", "environ"])
        if process.info["name"] == "python.exe"
        and (process.info["environ"] or {}).get("WINEPREFIX") == os.environ["WINEPREFIX"]
    ]


def assert_all_programs_end():
    deadline = time.monotonic() + 30
    while left := programs_at_work():
        assert time.monotonic() < deadline, [process.info["cmdline"] for process in left]
        time.sleep(0.5)


@pytest.fixture
def waiting_run(folder):
    """A run in a console, whose method has begun and waits until the file `wait` is gone."""
    study = make_study(piped, folder, ONE_METHOD, WAITING_METHOD)
    (study / "wait").touch()
    console = Console(RUN, folder)
    wait_for_file(study / "has begun", console)
    yield console
    (study / "wait").unlink(missing_ok=True)


def assert_the_next_run_finishes(folder):
    (folder / STUDY / "wait").unlink()
    piped(RUN, folder).expect(0, "report.html")


def test_a_second_run_is_refused_and_ctrl_c_ends_the_first(folder, waiting_run):
    piped(RUN, folder).expect(2, "another run")
    waiting_run.press_ctrl_c()
    stopped = waiting_run.outcome(patience=30)
    assert stopped.code != 0
    stopped.expect(stopped.code, "stopped")
    assert_all_programs_end()
    assert_the_next_run_finishes(folder)


def test_no_job_outlives_a_killed_run(folder, waiting_run):
    """As the Task Manager's End task does it, with no chance to clean up."""
    runs = [each for each in programs_at_work() if "calcobs.exe" in " ".join(each.info["cmdline"])]
    max(runs, key=psutil.Process.create_time).kill()  # the older is the environment's launcher
    assert_all_programs_end()
    assert_the_next_run_finishes(folder)


def test_a_job_that_dies_is_named(folder):
    dying = WAITING_METHOD.replace('(STUDY / "has begun").touch()', "__import__('os')._exit(3)")
    make_study(piped, folder, ONE_METHOD, dying)
    in_console(RUN, folder).expect(1, "deflection", "mine")


def test_the_default_run_of_the_readme(windows, folder, readme_lines, linux_default_results):
    for line in readme_lines[1:]:
        outcome = windows(line, folder).expect(0)
    assert outcome.shows("report.html")
    assert_same_results(folder / "study/results", linux_default_results)


@pytest.fixture(scope="module")
def linux_default_results(tmp_path_factory, linux, readme_lines):
    folder = tmp_path_factory.mktemp("linux")
    for line in readme_lines[1:]:
        linux(line, folder).expect(0)
    return folder / "study/results"
