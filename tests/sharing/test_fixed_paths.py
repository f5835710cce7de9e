"""`pack` refuses a study that finds a file by a path which only its author's machine has."""

from pathlib import Path

import pytest

from calcobs import InputError
from calcobs.pipeline.plan import make_plan
from calcobs.sharing.portability import refuse_fixed_paths
from study_folders import write_config

METHOD = """
from pathlib import Path
from calcobs import method

@method("mine", quantity="cracking_load", citation="a test", reads=[{}])
def mine(c):
    return c.Mcr / c.span
"""


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("methods").mkdir()
    Path("t.csv").write_text("x_obs,x_calc\n1,2\n", encoding="utf-8")

    def check(table="t.csv", reads=""):
        Path("methods/mine.py").write_text(METHOD.format(reads), encoding="utf-8")
        loads = {"quantity": "cracking_load", "methods": ["mine"]}
        write_config(tmp_path, loads=loads, given={"table": table})
        files = map(Path, ["config.yaml", "t.csv", "methods/mine.py"])
        refuse_fixed_paths(make_plan({}), {path: path for path in files})

    return check


def test_a_path_in_the_config_is_refused_and_one_from_the_methods_own_file_is_not(check, tmp_path):
    with pytest.raises(InputError, match=r"t\.csv: is named in config\.yaml") as refusal:
        check(table=str(tmp_path / "t.csv"), reads='Path(__file__).with_name("mine.py")')
    assert len(refusal.value.problems) == 1


def test_a_path_in_a_methods_code_is_refused(check, tmp_path):
    with pytest.raises(InputError, match=r"mine\.py: line 5 has the absolute path"):
        check(reads=repr(str(tmp_path / "t.csv")))
