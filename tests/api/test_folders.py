"""A comparison has the methods of its own folder as they are now, and those of the session."""

import os
import sys

import pandas as pd
import pytest

import calcobs
from calcobs.methods import registry
from calcobs.methods.discovery import forget_folder, load_methods
from synthetic_beams import SECTION, write_dataset

METHOD = """
import calcobs
{start}
@calcobs.method("{id}", quantity="lift", unit="kN", citation="a test")
def lift(c):
    {inside}
    return 1e4 * K
"""


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    load_methods()
    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    yield
    forget_folder()


def write(path, text):
    """The file keeps its date, so that cached bytecode would pass for current."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    os.utime(path, (1e9, 1e9))


def study(folder, start, inside="", id="mine"):
    beams = pd.DataFrame(SECTION | {"specimen": ["A", "B"], "obs_lift_kN": 10, "b_mm": [200, 300]})
    write_dataset(folder / "data/experiments/synthetic", beams)
    write(folder / f"methods/{id}.py", METHOD.format(start=start, inside=inside, id=id))
    return calcobs.load_tests(folder)


def means(tests):
    return calcobs.compare("lift", tests=tests).ratios.groupby("method")["ratio"].mean().to_dict()


def test_two_folders_with_the_same_id_and_helper(tmp_path):
    tests = {}
    for k in 1, 2:
        write(tmp_path / f"{k}/methods/_shared.py", f"K = {k}")
        tests[k] = study(tmp_path / str(k), "from _shared import K")
    assert [means(tests[k]) for k in (1, 2, 1)] == [{"mine": 1}, {"mine": 2}, {"mine": 1}]


@pytest.mark.parametrize(
    ("helper", "start", "inside"),
    [
        ("_shared.py", "from _shared import K", ""),
        ("_shared.py", "", "from _shared import K"),
        ("parts/factors.py", "from parts import factors; K = factors.K", ""),
        ("../k.txt", "K = int(open(__file__[:-7] + '../k.txt').read()[-1])", ""),
    ],
)
def test_an_edited_helper_is_seen(tmp_path, helper, start, inside):
    tests = study(tmp_path, start, inside)
    for k in 1, 2:
        write(tmp_path / "methods" / helper, f"K = {k}")
        assert means(tests) == {"mine": k}


def test_a_folders_methods_go_and_the_sessions_stay(tmp_path):
    first, second = study(tmp_path / "a", "K = 1"), study(tmp_path / "b", "K = 2", id="other")
    assert means(first) == {"mine": 1}
    calcobs.method("here", quantity="lift", unit="kN", citation="a test")(lambda c: 3e4)
    assert means(second) == {"other": 2, "here": 3}
    (tmp_path / "b/methods/other.py").unlink()
    assert means(second) == {"here": 3}
    assert means(first) == {"mine": 1, "here": 3}
    assert means(type(first)(first.specimens, first.readings)) == {"here": 3}
