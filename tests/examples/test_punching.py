"""examples/punching, a study folder with a kind of member and a quantity of its own."""

import io
import os
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from study_folders import calcobs, run

ROOT = Path(__file__).parents[2]
METHODS = ["ec2_punching", "aci318_punching", "critical_shear_crack"]

needs_cache = pytest.mark.skipif(
    not (Path(os.environ.get("CALCOBS_CACHE", "nowhere")) / "siburg_punching").is_dir(),
    reason="CALCOBS_CACHE does not hold the remote files",
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    ignored = shutil.ignore_patterns("results", ".snakemake", "__pycache__")
    copy = tmp_path_factory.mktemp("example") / "punching"
    return shutil.copytree(ROOT / "examples/punching", copy, ignore=ignored)


@pytest.fixture(scope="module")
def results(folder):
    run(folder)
    return folder / "results/punching"


def test_one_slab_gives_the_values_of_a_separate_calculation(folder):
    slab = {"column_shape": "round", "c1_mm": 250, "d_mm": 200, "support_diameter_m": 2.4}
    slab |= {"rho_pct": 0.8, "fcm_MPa": 89.1, "fy_MPa": 643, "Es_MPa": 195e3, "aggregate_mm": 18}
    cases = pd.DataFrame({"method": METHODS, "quantity": "punching_capacity", **slab})
    cases.to_csv(folder / "slab.csv", index=False)
    done = calcobs("calc", "slab.csv", cwd=folder)
    calculated = pd.read_csv(io.StringIO(done.stdout))["x_calc"]
    assert list(calculated) == approx([984.8, 774.4, 874.1], abs=0.05)


@needs_cache
def test_all_slabs_give_the_figures_of_a_separate_calculation(results):
    ratios = pd.read_csv(results / "ratios.csv")
    observed_over_calculated = (1 / ratios["ratio"]).groupby(ratios["method"])
    figures = observed_over_calculated.agg(["count", "mean", "std"]).loc[METHODS]
    assert list(figures["count"]) == [336] * 3 and ratios["programme"].nunique() == 55
    assert list(figures["mean"]) == approx([1.166, 1.468, 1.086], abs=5e-4)
    assert list(figures["std"] / figures["mean"]) == approx([0.180, 0.254, 0.143], abs=5e-4)


@needs_cache
def test_the_documents_speak_of_slabs_by_their_depth(results):
    for name in "report.md", "report.tex", "figures.json":
        assert not re.search(r"\bbeams?\b|M′|fct", (results / name).read_text(encoding="utf-8"))
    assert "Girdžius" not in (results.parent / "headline.md").read_text(encoding="utf-8")
    assert "d > 200 mm: 31 slabs" in (results / "report.md").read_text(encoding="utf-8")


@needs_cache
def test_the_manual_gives_the_figures_of_the_run(results):
    manual = (ROOT / "docs/own-methods.md").read_text(encoding="utf-8")
    for row in pd.read_csv(results / "ranking.csv").query("band == 'all'").itertuples():
        assert f"| {row.rms_log:.3f} | {row.mean:.2f} | {100 * row.cov:.0f} % |" in manual
