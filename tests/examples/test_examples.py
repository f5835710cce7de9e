"""The notebooks run from top to bottom, and the example of a fit gives the manual's figures."""

import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import calcobs
from calcobs.api.compare import Tests
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.catalogue import bundled_root
from calcobs.datasets.load import load_dataset

EXAMPLES = Path(__file__).parents[2] / "examples"


def run_notebook(name, folder):
    notebook = nbformat.read(EXAMPLES / f"{name}.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code), "store it cleared"
    NotebookClient(notebook, timeout=300).execute(cwd=str(folder))
    outputs = [output for cell in code for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    return outputs


def outputs_of(name, folder):
    outputs = run_notebook(name, folder)
    shown = [output.data for output in outputs if "data" in output]
    assert sum("image/png" in data for data in shown) == 1
    assert any("My formula" in data.get("text/html", "") for data in shown)
    return outputs


def test_judging_a_formula(tmp_path):
    assert "mine(share=0.8)" in outputs_of("judge_a_formula", tmp_path)[-1].data["text/plain"]


def test_fitting_a_formula(tmp_path):
    printed = "".join(output.get("text", "") for output in outputs_of("fit_a_formula", tmp_path))
    before, fitted, held_out = map(float, re.findall(r"\d\.\d+", printed))
    assert fitted < min(before, held_out)


@pytest.mark.skipif(not os.environ.get("CALCOBS_CACHE"), reason="needs the remote files")
def test_the_fit_of_eurocode_2_gains_little_when_held_out():
    folder = EXAMPLES / "fit_ec2"
    dataset = load_dataset(bundled_root() / "immediate_deflections", remote=True)
    tests = Tests(dataset.specimens, dataset.readings, folder=folder)
    expected = {"short_term": (0.275, 0.302), "long_term": (0.223, 0.240)}
    for name, study in read_yaml(folder / "config.yaml")["studies"].items():
        fit = calcobs.compare(tests=tests, **study).fits.iloc[0]
        assert (fit.rms_log_fitted, fit.rms_log_held_out) == pytest.approx(expected[name], abs=1e-3)


def test_a_learned_model_is_judged_both_ways(tmp_path):
    pytest.importorskip("sklearn")
    outputs = run_notebook("learned_model", tmp_path)
    printed = "".join(output.get("text", "") for output in outputs)
    assert "random folds: 10 folds" in printed
    assert "programmes held out: 10 folds" in printed
    moment = [output.data["text/plain"] for output in outputs if "data" in output][1]
    for method in "trees", "ec2_block":
        assert re.search(rf"{method} +0\.\d+ +\d+ +0\.\d+ +\d+", moment)
