"""The examples of the pages on Python, fitting and predictions work as printed."""

import re
from pathlib import Path

import pytest
import yaml

from calcobs.methods import registry
from calcobs.methods.discovery import load_methods
from calcobs.studies.config import read_config

DOCS = Path(__file__).parents[2] / "docs"


def example(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)[0]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    load_methods()
    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))
    monkeypatch.chdir(tmp_path)


def test_the_python_example(capsys):
    exec(example("python.md", "python"), {"__name__": "notebook"})
    assert "EN 1992-1-1:2004" in capsys.readouterr().out
    assert Path("comparison/figures/means.png").is_file()


def test_the_examples_of_fit_and_predictions():
    Path("fe.csv").write_text(example("predictions.md", "text"), encoding="utf-8")
    fitting, judging = (
        read_config(yaml.safe_load(example(page, "yaml")), [])
        for page in ("fitting.md", "predictions.md")
    )
    assert fitting.study("calibration").is_fitted
    assert judging.study("our_model").prediction_files == ["fe.csv"]
