"""A sharded study through Snakemake's cluster-generic executor, with one job killed."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import yaml

import local_cluster
from calcobs.core.paths import BUNDLED
from study_folders import COMMAND, run, small_study, write_config

# Where a file asks for it, it stalls once in the second block of shard 1, and says what to kill.
STALLING_METHOD = """
import os, sys, time
from pathlib import Path

from calcobs import method

@method("mine", quantity="cracking_load", citation="a test", reads=[])
def mine(c):
    if Path("stall").exists() and sys.stderr.name.endswith("samples.loads.1.log"):
        if Path("results/logs/samples.loads.1.log").read_text():
            Path("stall").write_text(str(os.getsid(os.getppid())))
            Path("stall").replace("stalled")
            time.sleep(120)
    return 4 * c.Mcr / c.span
"""


def study(seed):
    return {
        "quantity": "cracking_load",
        "methods": ["ec2_2004", "mine"],
        "datasets": "bosco_1990",
        "uncertainty": {"samples": 40, "shards": 2, "seed": seed, "inputs": {"fct_MPa": 0.1}},
    }


def study_folder(folder):
    small_study(folder, loads=study(seed=1))
    (folder / "methods/mine.py").write_text(STALLING_METHOD, encoding="utf-8")
    return folder


def local_profile(folder):
    """The profile's folder, in which `queue` collects the jobs."""
    queue = folder / "queue"
    queue.mkdir()

    def command(action):
        return shlex.join([sys.executable, "-I", "-S", local_cluster.__file__, action, str(queue)])

    settings = {
        "executor": "cluster-generic",
        "cluster-generic-submit-cmd": command("submit"),
        "cluster-generic-status-cmd": command("status"),
        "jobs": 4,
        "retries": 1,
        "scheduler": "greedy",
        "seconds-between-status-checks": 1,
    }
    (folder / "config.yaml").write_text(yaml.safe_dump(settings), encoding="utf-8")
    return folder


def tables(folder):
    results = folder / "results"
    files = (f for f in results.rglob("*.*") if f.suffix in (".csv", ".md", ".tex", ".parquet"))
    return {f.relative_to(results).as_posix(): f.read_bytes() for f in files}


def submitted(profile):
    """Each job's rule and exit code."""
    return sorted(
        (
            re.findall(r'"rule": "(\w+)"', (job / "script").read_text(encoding="utf-8"))[0],
            int((job / "exit").read_text(encoding="utf-8")),
        )
        for job in (profile / "queue").iterdir()
    )


@pytest.mark.skipif(sys.platform == "win32", reason="the executor needs a POSIX shell")
def test_a_killed_shard_is_retried_and_the_tables_equal_a_local_run(tmp_path_factory):
    here, there = (study_folder(tmp_path_factory.mktemp(name)) for name in ("local", "cluster"))
    profile, second = (local_profile(tmp_path_factory.mktemp("profile")) for _ in range(2))
    (there / "stall").touch()

    command = [*COMMAND, "run", there, "--cluster", profile]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as cluster:
        run(here)
        expected = tables(here)
        while not (there / "stalled").exists():
            assert cluster.poll() is None, cluster.stderr.read()
            time.sleep(0.05)
        # Jobs wait in a queue for hours, and meanwhile the user prepares the next run.
        write_config(there, loads=study(seed=2))
        job = int((there / "stalled").read_text(encoding="utf-8"))
        assert job != os.getsid(0), "the shard was not submitted"
        os.killpg(job, signal.SIGKILL)

        # Meanwhile, Snakemake's own command takes a profile too.
        (here / "results/report.html").unlink()
        plain = [sys.executable, "-m", "snakemake", "--profile", second]
        done = subprocess.run(plain, cwd=here, capture_output=True, encoding="utf-8", check=False)
        errors = cluster.communicate()[1]

    assert cluster.returncode == 0, errors
    once = [(rule, 0) for rule in ("ratios", "samples", "summarise", "report")]
    assert submitted(profile) == sorted([*once, ("samples", -signal.SIGKILL), ("samples", 0)])
    assert set(pd.read_csv(there / "results/loads/uncertainty.csv")["samples"]) == {40}
    assert tables(there) == expected

    assert done.returncode == 0, done.stderr
    assert ("report", 0) in submitted(second)
    assert (here / "results/report.html").is_file()


def test_the_slurm_profile_gives_every_rule_its_memory_and_time():
    def read(path):
        return Path(path).read_text(encoding="utf-8")

    rules = "".join(map(read, (BUNDLED / "workflow/rules").glob("*.smk")))
    given = yaml.safe_load(read(BUNDLED / "workflow/profiles/slurm/config.yaml"))["set-resources"]
    assert set(given) == set(re.findall(r"^rule (\w+):", rules, re.MULTILINE))
    assert all({"mem_mb", "runtime"} <= set(resources) for resources in given.values())
