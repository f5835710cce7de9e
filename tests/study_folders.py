"""Running the commands as a user does, in a small study folder."""

import os
import re
import subprocess
import sys

import pandas as pd
import yaml

COMMAND = [sys.executable, "-m", "calcobs"]


def calcobs(*arguments, cwd=None, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def small_study(folder, **studies):
    """A study folder with these studies, or with two methods on the deflection curves."""
    assert calcobs("init", folder).returncode == 0
    default = {"deflection": {"quantity": "deflection", "methods": ["ec2_2004", "hsu"]}}
    write_config(folder, **studies or default)
    return folder


def write_config(folder, **studies):
    text = yaml.safe_dump({"papers": False, "studies": studies}, allow_unicode=True)
    (folder / "config.yaml").write_text(text, encoding="utf-8")


def run(folder, *flags, **environment):
    done = calcobs("run", folder, *flags, **environment)
    assert done.returncode == 0, done.stderr
    return done


def jobs(done):
    return set(re.findall(r"s\] \d+/\d+ (.*)", done.stderr))


def pooled(folder, study, method):
    summary = pd.read_csv(folder / "results" / study / "summary.csv", dtype={"level": str})
    rows = summary.query("method == @method and band == 'all' and level == 'all'")
    return rows.squeeze()
