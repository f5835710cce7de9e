"""Whatever built-in name is added, a stored study that used that name gives the same rows."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import synthetic_names


def rows(root, study):
    environment = os.environ | {"PYTHONPATH": str(root / "workflow")}
    command = [sys.executable, "-W", "ignore", synthetic_names.__file__]
    done = subprocess.run(command, cwd=study, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return json.loads(done.stdout)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_stored_study_gives_the_same_rows_whatever_is_built_in(tmp_path, seed):
    generator = np.random.default_rng(seed)
    names, root, study = synthetic_names.random_names(generator), tmp_path / "new", tmp_path / "s"
    study.mkdir()
    synthetic_names.write_study(study, names, generator)
    synthetic_names.copy_package(root)
    before = rows(root, study)
    synthetic_names.build_in(root, names, generator)
    after = rows(root, study)

    assert after.pop("known columns") > before.pop("known columns")
    for name, table in before.items():
        assert ",ok," in table, name
        assert after[name].splitlines() == table.splitlines(), name
