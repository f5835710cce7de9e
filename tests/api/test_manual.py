"""The examples of the pages on Python, fitting and predictions work as printed."""

import re
from pathlib import Path

import pytest
import yaml

from calcobs.methods import registry
from calcobs.methods.discovery import load_methods
from calcobs.studies.config import read_config
from synthetic_beams import MEMBER, SECTION, calc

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


def test_the_methods_that_build_on_a_code():
    text = (DOCS / "own-methods.md").read_text(encoding="utf-8")
    for code in re.findall(r"```python\n(@method.*?)```", text, re.DOTALL):
        exec(code, {"__name__": "notebook", "method": registry.method})
    beam = SECTION | MEMBER | {"loading_age_days": 28, "duration_days": 400, "humidity_pct": 60}
    rows = calc(beam, ["scaled", "softened"], "long_term_deflection", P_kN=60)
    assert (rows["x_calc"] > calc(beam, "ec2_2004", "deflection", P_kN=60)["x_calc"].item()).all()


def test_the_examples_of_fit_and_predictions():
    Path("fe.csv").write_text(example("predictions.md", "text"), encoding="utf-8")
    fitting, judging = (
        read_config(yaml.safe_load(example(page, "yaml")), [])
        for page in ("fitting.md", "predictions.md")
    )
    assert fitting.study("calibration").is_fitted
    assert judging.study("our_model").prediction_files == ["fe.csv"]
