"""Runs that are killed, meet another run, or cannot write."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import filelock
import pandas as pd
import psutil
import pytest

from calcobs.core import files
from calcobs.core.errors import InputError
from calcobs.core.paths import BUNDLED
from calcobs.pipeline import cluster, ownership, runner
from calcobs.pipeline.fingerprints import files_in
from calcobs.pipeline.messages import run_failure
from study_folders import COMMAND, calcobs, run, small_study, write_config

posix = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals and limits")
SNAKEMAKE = [sys.executable, "-m", "snakemake", "-c", "1", "--workflow-profile", "none"]
SNAKEMAKE += ["--scheduler", "greedy"]  # and a Snakemake of its own for each job
STUDY = {"quantity": "cracking_load", "methods": "mine", "datasets": "bosco_1990"}
# Where a file asks for it, it stalls with a draft open and a program of its own at work.
STALLING_METHOD = """
import os, subprocess, time
from pathlib import Path

from calcobs import method
from calcobs.core.files import whole_file

@method("mine", quantity="cracking_load", citation="a test")
def mine(c, k=1.0):
    if Path("stall").exists():
        with whole_file(Path("results/late.csv")) as draft:
            draft.touch()
            solver = subprocess.Popen(["sleep", "300"])
            Path("stall").write_text(f"{os.getpid()} {solver.pid}")
            Path("stall").replace("stalled")
            time.sleep(300)
    return k * 1000 + 0 * c.span
"""


def wait_for(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def folder(tmp_path):
    small_study(tmp_path, loads=STUDY)
    (tmp_path / "methods/mine.py").write_text(STALLING_METHOD, encoding="utf-8")
    return tmp_path


@pytest.fixture
def stalled(folder):
    """Starts a run, and gives its process and those of its job once that stalls."""
    started = []

    def start(command):
        (folder / "stall").touch()
        with (folder / "stderr.txt").open("wb") as log:
            started.append(process := subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
        wait_for(lambda: (folder / "stalled").exists() or process.poll() is not None)
        return process, [*map(int, (folder / "stalled").read_text(encoding="utf-8").split())]

    yield start
    for process in started:
        process.kill()
        process.wait()


@posix
@pytest.mark.parametrize(
    ("first", "second", "how"),
    [([*COMMAND, "run"], SNAKEMAKE, "SIGKILL"), (SNAKEMAKE, [*COMMAND, "run"], "SIGTERM")],
)
def test_a_run_has_its_folder_alone_and_its_jobs_end_with_it(folder, stalled, first, second, how):
    process, pids = stalled(first)
    other = subprocess.run(second, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    assert other.returncode == 2
    assert "another run is at work here" in other.stderr

    process.send_signal(getattr(signal, how))
    assert process.wait(60)
    wait_for(lambda: all(map(has_ended, pids)))
    assert not list(folder.glob("results/**/*.part*"))

    left = folder / "results/.report.123.part.html"  # as after a power cut
    left.touch()
    write_config(folder, loads=STUDY | {"options": {"k": 2}})
    run(folder)
    assert set(pd.read_csv(folder / "results/loads/ratios.csv")["x_calc"].dropna()) == {2}
    assert not left.exists()


@posix
@pytest.mark.parametrize("how", ["SIGTERM", "SIGINT"])
def test_a_signal_ends_a_run_and_its_job_with_one_line(folder, stalled, how):
    process, pids = stalled([*COMMAND, "run"])
    process.send_signal(getattr(signal, how))
    assert process.wait(60) == 1  # the method would sleep for 300 s
    wait_for(lambda: all(map(has_ended, pids)))
    said = (folder / "stderr.txt").read_text(encoding="utf-8").splitlines()
    assert [line for line in said if not line.startswith("[")] == [
        "The run was stopped. The next one goes on from here."
    ]


OWN_RULE = """
import calcobs

include: calcobs.SNAKEFILE

rule slow:
    default_target: True
    output: "slow.txt"
    shell: "echo $$ > pid.txt; mv pid.txt stalled; exec sleep 300"
"""


@posix
def test_sigterm_ends_a_users_own_rule_too(folder):
    (folder / "Snakefile").write_text(OWN_RULE, encoding="utf-8")
    with subprocess.Popen([*COMMAND, "run", folder], start_new_session=True) as process:
        wait_for(lambda: (folder / "stalled").exists() or process.poll() is not None)
        process.terminate()
        assert process.wait(60) == 1
    assert has_ended(int((folder / "stalled").read_text(encoding="utf-8")))


@posix
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("import ctypes; ctypes.string_at(0)", "SIGSEGV"),
        ("os._exit(7)", "its process ended with the exit code 7"),
    ],
)
def test_a_job_that_dies_names_its_study_its_method_and_the_cause(folder, body, cause):
    source = STALLING_METHOD.replace("    return k", f"    {body}\n    return k")
    (folder / "methods/mine.py").write_text(source, encoding="utf-8")
    done = calcobs("run", folder)
    (line,) = (line for line in done.stderr.splitlines() if not line.startswith("["))
    assert done.returncode == 1
    assert line.startswith(f"The job ratios of the study loads died in the method mine: {cause}")


CHANGING_FOLDER = """
import os
from pathlib import Path

from calcobs import method

os.chdir(Path(__file__).parent)

@method("mine", quantity="cracking_load", citation="a test")
def mine(c):
    k = float(Path("k.txt").read_text())
    os.chdir("../solver")
    return k * 1000 + 0 * c.span
"""


def test_a_method_may_change_its_working_folder(folder):
    write_config(folder, loads=STUDY | {"sensitivity": {"dry": {"shrinkage": 1e-4}}})
    files.write_text(folder / "methods/mine.py", CHANGING_FOLDER)
    files.write_text(folder / "methods/k.txt", "3")
    (folder / "solver").mkdir()
    run(folder)
    for table in "ratios", "variants":
        rows = pd.read_parquet(folder / f"results/loads/{table}.parquet")
        assert set(rows["x_calc"].dropna()) == {3}
    assert not [*folder.glob("solver/*"), *folder.glob("methods/results")]


def test_a_job_writes_nothing_once_its_run_has_lost_the_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files.write_text(ownership.OWNER, "the first")
    monkeypatch.setenv(ownership.RUN, "the first")
    monkeypatch.setattr(files, "before_writing", lambda: ownership.check_owner(tmp_path))
    files.write_text(table := Path("results/table.csv"), "right")
    ownership.OWNER.write_text("the second", encoding="utf-8")
    with pytest.raises(InputError, match="run has ended"):
        files.write_text(table, "stale")
    assert table.read_text(encoding="utf-8") == "right"


def test_a_job_on_another_machine_ends_when_its_run_falls_silent(tmp_path):
    files.write_text(tmp_path / ownership.OWNER, name := "name_1_anotherhost_folder")
    job = "import calcobs.pipeline.ownership as o; o.SILENCE = 1; o.join_run(); o.time.sleep(60)"
    env = os.environ | {ownership.RUN: name}
    command = [sys.executable, "-c", job]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, check=False)
    assert (done.returncode, done.stderr.strip()) == (1, b"This job's run has ended.")


@posix
@pytest.mark.parametrize("room", [0, 100_000])
def test_a_full_disk_gives_one_line(folder, room):
    import resource

    done = subprocess.run(
        [*COMMAND, "run", folder],
        capture_output=True,
        encoding="utf-8",
        check=False,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    (line,) = (line for line in done.stderr.splitlines() if not line.startswith("["))
    assert (done.returncode, "the disk is full" in line) == (2, True)
    assert not list(folder.glob("results/**/*.part*"))


def test_a_result_that_excel_holds_open_is_named(tmp_path, monkeypatch):
    def held(draft, path):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft))

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(PermissionError) as raised:
        files.write_text(tmp_path / "tables.xlsx", "")
    # Snakemake meets it first where it deletes the job's old results.
    of_snakemake = "PermissionError: [WinError 32] The process cannot access it: 'tables.xlsx'"
    for said in files.why_not_written(raised.value), str(run_failure([of_snakemake])):
        assert said.startswith(f"{tmp_path / 'tables.xlsx'}: cannot write. If it is open in")


@pytest.mark.parametrize("fault", [NotImplementedError(), OSError(errno.ENOLCK, "No locks")])
def test_a_network_folder_with_no_locks_is_refused(tmp_path, monkeypatch, fault):
    def acquire(*arguments, **keys):
        raise fault

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(filelock.FileLock, "acquire", acquire)
    with pytest.raises(InputError, match="network folder cannot lock files; copy the study"):
        ownership.take_folder()


@posix
def test_a_dollar_in_the_environments_path_and_a_profile_in_the_environment(folder, tmp_path):
    (tmp_path / "env $HOME").symlink_to(sys.prefix)
    python = tmp_path / "env $HOME" / Path(sys.executable).relative_to(sys.prefix)
    files.write_text(tmp_path / "far/config.yaml", "executor: absent\njobs: 1\n")
    env = os.environ | {"SNAKEMAKE_PROFILE": str(tmp_path / "far")}
    done = subprocess.run([python, *COMMAND[1:], "run", folder], env=env, check=False)
    assert done.returncode == 0


@pytest.mark.parametrize("name", ["far", "far/", "far/profile.v9+.yaml", "study/far"])
def test_a_profile_is_found_as_snakemake_finds_it(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    files.write_text(tmp_path / "study/far/profile.v9+.yaml", "jobs: 1")
    assert Path(cluster.find_profile(name, Path("study"))).is_relative_to(tmp_path / "study/far")


@pytest.mark.skipif(sys.platform != "linux", reason="where Linux keeps a user's settings")
def test_a_profile_among_the_users_settings(tmp_path):
    files.write_text(tmp_path / "snakemake/far/config.yaml", "executor: absent")
    done = calcobs("run", small_study(tmp_path), "--cluster", "far", XDG_CONFIG_HOME=str(tmp_path))
    assert done.returncode == 2
    assert "pip install snakemake-executor-plugin-absent" in done.stderr


def test_what_a_cluster_cannot_run_is_refused_beforehand(monkeypatch):
    monkeypatch.setattr(cluster, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install snakemake-executor-plugin-slurm"):
        cluster.find_profile("slurm", Path())
    monkeypatch.setattr(cluster, "find_spec", lambda name: True)
    with pytest.raises(InputError, match=r"cannot take '\$' in a path"):
        cluster.find_profile("slurm", Path("my $tudy"))
    monkeypatch.setattr(sys, "executable", "/my env/bin/python")
    with pytest.raises(InputError, match="cannot take ' ' in a path"):
        cluster.find_profile("slurm", Path())


def write_method(folder, body):
    """A method that declares k.txt, and runs `body` before it reads its result from there."""
    text = f"""
import os, re
from pathlib import Path
from calcobs import method

@method("mine", quantity="cracking_load", citation="a test", reads=["k.txt"])
def mine(c):
    {body}
    return float(Path("k.txt").read_text()) + 0 * c.span
"""
    (folder / "methods/mine.py").write_text(text, encoding="utf-8")
    (folder / "k.txt").write_text("1000", encoding="utf-8")


def make(folder, *targets):
    command = [sys.executable, "-m", "snakemake", *targets, "-c", "1", "--scheduler", "greedy"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


RATIOS = "results/loads/ratios.csv"


@posix
def test_a_job_in_compiled_code_ends_with_a_killed_run(folder, stalled):
    stall = 'Path("stall").write_text(str(os.getpid())); Path("stall").replace("stalled")'
    write_method(folder, f'{stall}; re.match("(a+)+b", "a" * 36)')  # it keeps the interpreter lock
    process, pids = stalled([*COMMAND, "run"])
    process.kill()
    wait_for(lambda: all(map(has_ended, pids)))


def test_a_file_that_is_edited_and_put_back_during_a_job_is_refused(folder):
    write_method(folder, 'k = Path("k.txt"); k.write_text("9"); k.write_text("1000")')
    done = make(folder, RATIOS)
    assert done.returncode
    assert "k.txt: changed during the run" in done.stderr


def test_a_failed_method_is_tried_again_and_a_file_remade_by_a_rule_is_noticed(folder):
    write_method(folder, 'assert not Path("busy").exists()')
    (folder / "busy").touch()
    make(folder, RATIOS)
    assert "method_failed" in set(pd.read_csv(folder / RATIOS)["status"])
    (folder / "busy").unlink()
    make(folder, RATIOS)
    assert set(pd.read_csv(folder / RATIOS)["x_calc"].dropna()) == {1}

    with (folder / "Snakefile").open("a", encoding="utf-8") as file:
        file.write('\nrule k:\n    output: "k.txt"\n    shell: "echo 2000 > {output}"\n')
    done = make(folder, "k.txt", RATIOS, "--forcerun", "k")
    assert done.returncode == 2
    assert "k.txt: changed during the run" in done.stderr


def test_hidden_files_count_unless_a_tool_keeps_them(tmp_path):
    for name in ".coefficients", ".mine.py.swp", "~$table.xlsx", ".~lock.a.ods#", ".DS_Store":
        (tmp_path / name).touch()
    assert files_in(tmp_path) == [tmp_path / ".coefficients"]


def test_jobs_run_in_threads_unless_the_user_has_rules_that_may_be_unsafe_there(tmp_path):
    (tmp_path / "Snakefile").write_text('include: "mine.smk"\n', encoding="utf-8")
    assert "--force-use-threads" not in runner._arguments(tmp_path, False, 1, None)
    assert "--force-use-threads" in runner._arguments(BUNDLED, False, 1, None)
