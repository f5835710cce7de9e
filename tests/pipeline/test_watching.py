"""What a method's code reads is noticed, by whatever means it reads."""

import json
import os
import py_compile
import subprocess
import sys

import pandas as pd
import pytest

from calcobs.pipeline.fingerprints import changed
from calcobs.pipeline.ownership import OWNER

WATCHED = """
import importlib.util, json, multiprocessing, os, sys, tempfile
from pathlib import Path
import numpy as np, pandas as pd
from calcobs.core.bytecode import distrust_dates
from calcobs.pipeline.watching import Watch

distrust_dates()
found = {}
for code in sys.argv[1:]:
    with (watch := Watch()).on():
        exec(code)
    found[code] = watch.all_inputs()
print(json.dumps(found))
"""
BY_PATH = """
spec = importlib.util.spec_from_file_location("by_path", "by_path.py")
spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
assert module.K == 2, "old bytecode"
"""
POOL = "with multiprocessing.get_context('spawn').Pool(1) as pool: pool.apply(abs, [1])"
# Each piece of code, and the file whose change must make its result stale.
READS = {
    "open('k.txt', 'r+').close()": "k.txt",
    "pd.read_parquet('k.parquet')": "k.parquet",
    "try: np.loadtxt('optional.txt')\nexcept OSError: pass": "optional.txt",
    "Path('flag').is_file()": "flag",
    "sys.path += ['first', 'second']; import hidden": "first/hidden.py",
    BY_PATH: "by_path.py",
    "with open('count.txt', 'r+') as file: file.write('2')": OWNER.as_posix(),
    POOL: OWNER.as_posix(),
}
OWN_OUTPUT = """
Path("out").exists() or Path("out").mkdir()
open("out/log", "a+").close()
tempfile.TemporaryFile(dir="second").close()
"""


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("watched")
    for name in "k.txt", "count.txt", "second/hidden.py", "by_path.py", OWNER:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("K = 1", encoding="utf-8")
    (folder / "first").mkdir()
    pd.DataFrame({"k": [1]}).to_parquet(folder / "k.parquet")
    stat = (module := folder / "by_path.py").stat()
    py_compile.compile(module, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    module.write_text("K = 2", encoding="utf-8")
    os.utime(module, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    command = [sys.executable, "-P", "-c", WATCHED, *READS, OWN_OUTPUT]
    return folder, json.loads(subprocess.check_output(command, cwd=folder))


@pytest.mark.parametrize(("code", "name"), READS.items())
def test_a_change_of_what_was_read_is_seen(watched, code, name, monkeypatch):
    folder, found = watched
    monkeypatch.chdir(folder)
    assert name in found[code]
    assert (OWNER.as_posix() in found[code]) == (name == OWNER.as_posix())
    with (folder / name).open("ab") as file:
        file.write(b" ")
    assert name in changed(found[code])


def test_a_methods_own_output_is_no_input(watched):
    assert watched[1][OWN_OUTPUT] == {}
