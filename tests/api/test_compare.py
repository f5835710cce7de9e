"""`load_tests` and `compare`, as a notebook uses them."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.methods import registry
from calcobs.methods.discovery import load_methods
from synthetic_beams import SECTION, write_dataset

TESTS = {"filters": {"reinforcement": "steel", "dataset": {"not": "ruesch_rehm_1963"}}}


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    load_methods()
    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))


@pytest.fixture
def folder(tmp_path):
    beams = SECTION | {"specimen": ["A", "B"], "obs_lift_kN": [10, 20], "d_mm": [350, 360]}
    write_dataset(tmp_path / "data/experiments/synthetic", pd.DataFrame(beams))
    return tmp_path


def test_the_bundled_curves_give_the_runs_figures():
    result = calcobs.compare("Deflection", ("EC2_2004",), levels=np.arange(1, 11) / 10, **TESTS)
    pooled = result.summary.query("band == 'all' and level == 'all'").squeeze()
    assert (pooled["method"], pooled["n"], round(pooled["mean"], 3)) == ("ec2_2004", 78, 0.938)
    assert set(result.ratios["profile"]) == {"native"}


def test_a_study_folder_gives_its_datasets_methods_tables_and_settings(folder):
    (folder / "config.yaml").write_text("bands: [0.71]\nstudies: {}\n")
    (folder / "fe.csv").write_text("specimen,lift_kN\nA,11\nB,22\n")
    (folder / "methods").mkdir()
    (folder / "methods/lift.py").write_text(
        "import calcobs\n"
        "calcobs.method('lift', quantity='lift', unit='kN', citation='synthetic')(lambda c: 1e4)\n"
    )
    methods = ["lift", {"id": "fe", "predictions": "fe.csv"}]
    ratios = calcobs.compare("lift", methods, calcobs.load_tests(folder)).ratios
    assert list(ratios["ratio"]) == pytest.approx([1, 0.5, 1.1, 1.1])
    assert list(ratios["band"][:2]) == [">=0.71", "<0.71"]
    assert set(ratios["profile"]) == {"common"}


def test_a_result_keeps_the_formula_that_it_was_made_with():
    def register(stiffness):
        calcobs.method("mine", quantity="deflection", citation="none")(lambda c: c.P / stiffness)

    register(1e4)
    first = calcobs.compare("deflection", "mine")
    register(2e4)
    second = calcobs.compare("deflection", "mine")
    assert first.ratios["ratio"].mean() == pytest.approx(2 * second.ratios["ratio"].mean())


def test_a_failing_method_and_a_name_that_matches_nothing_are_warned_of():
    calcobs.method("broken", quantity="cracking_load", citation="none")(lambda c: 1 / 0)
    with pytest.warns(UserWarning, match="broken raised ZeroDivisionError"):
        calcobs.compare("cracking_load", "broken")
    with pytest.warns(UserWarning, match=r"^group_by: no dataset has lodaing \(did you mean"):
        calcobs.compare("cracking_load", "ec2_2004", group_by="lodaing")


def test_variants_and_monte_carlo_run_in_memory():
    keys = {"uncertainty": {"samples": 3, "inputs": {"fct_MPa": 0.1}}}
    keys |= {"sensitivity": {"common": {"profile": "common"}}}
    result = calcobs.compare("cracking_load", "aci318_14", **keys)
    assert result.table("uncertainty")["cov_inputs"].iloc[0] == pytest.approx(0.1, abs=0.04)
    assert result.table("sensitivity")["mean_change"].abs().max() > 0.01


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"quantity": "deflexion"}, "^key quantity: no method gives deflexion .did you mean"),
        ({"quantity": None}, "^key quantity"),
        ({"methods": ["ec2"]}, r"^key methods\[0\]: unknown method 'ec2'"),
        ({"methods": [len]}, r"^key methods\[0\]: is a function; give the id"),
        ({"filter": {}}, r"^key filter: unknown key \(did you mean filters"),
        ({"filters": {"spam_mm": 1}}, "^key filters.spam_mm: no dataset has this column"),
        ({"group_by": {"loading": [1]}}, "^key group_by: loading holds text"),
        ({"tests": pd.DataFrame()}, "tests should come from calcobs.load_tests"),
        ({"remote": True}, "remote is an argument of calcobs.load_tests"),
        ({"methods": {"id": "fe", "predictions": "nowhere.csv"}}, "^nowhere.csv: "),
    ],
)
def test_a_bad_argument_is_named_with_its_cause(keys, message):
    with pytest.raises(calcobs.InputError, match=message):
        calcobs.compare(**{"quantity": "deflection", "methods": "ec2_2004"} | keys)


def test_only_a_study_folder_is_loaded(folder):
    with pytest.raises(calcobs.InputError, match="no such folder"):
        calcobs.load_tests(folder / "nowhere")
    with pytest.raises(calcobs.InputError, match="is no study folder"):
        calcobs.load_tests(folder / "data/experiments/synthetic")
    with pytest.raises(calcobs.InputError, match="remote should be True or False"):
        calcobs.load_tests(remote="yes")
