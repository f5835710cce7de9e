"""The datasets that come with calcobs. The remote ones are tested if CALCOBS_CACHE holds them."""

import os
from collections import Counter
from functools import cache

import numpy as np
import pytest
from pybtex.database import parse_string

from calcobs.datasets.catalogue import bundled_root, dataset_folders
from calcobs.datasets.derived import derive_inputs
from calcobs.datasets.description import read_description
from calcobs.datasets.load import load_dataset
from calcobs.datasets.sources import describe

FOLDERS = dataset_folders([bundled_root()])


@cache
def remote(name):
    if not os.environ.get("CALCOBS_CACHE") or describe(FOLDERS[name]).status != "remote":
        pytest.skip(f"CALCOBS_CACHE does not name a cache that holds {name}")
    dataset = load_dataset(FOLDERS[name], remote=True)
    assert dataset.problems == []
    return dataset


def test_the_catalogue_loads_without_a_warning_and_is_documented():
    datasets = [load_dataset(folder) for folder in FOLDERS.values()]
    statuses = Counter(dataset.status for dataset in datasets)
    assert statuses == {"bundled": 13, "not downloaded": 14, "awaiting data": 6}
    assert [problem for dataset in datasets for problem in dataset.problems] == []
    page = (bundled_root().parents[1] / "docs" / "datasets.md").read_text(encoding="utf-8")
    assert [name for name in FOLDERS if f"`{name}`" not in page] == []


@pytest.mark.parametrize("name", FOLDERS)
def test_each_has_a_bibtex_entry_under_its_name(name):
    assert list(parse_string(read_description(FOLDERS[name]).bibtex, "bibtex").entries) == [name]


def test_immediate_deflections():
    dataset = remote("immediate_deflections")
    t = dataset.specimens.set_index("source_number")
    assert (len(t), len(dataset.readings), t["programme"].nunique()) == (217, 217, 29)
    assert Counter(t["shape"]) == {"rectangle": 181, "T": 34, "inverted_T": 2}
    assert (t["tags"] == "shape_in_doubt").sum() == 19
    assert list(t.index[t["excluded"] != ""]) == [18, 181]
    # The source's own ratio checks which of its widths is the web.
    off = (100 * t["As_mm2"] / (t["b_mm"] * t["d_mm"]) / t["rho_pct"] - 1).abs() > 0.05
    assert list(t.index[off]) == [1, 2, 3, 4, 5, 6]
    assert (t["d2_mm"] / t["h_mm"]).dropna().between(0.05, 0.25).all()
    two_loads = t[t["loading"] == "four_point"]
    assert (two_loads["shear_span_mm"] / two_loads["span_mm"]).median() == pytest.approx(
        1 / 3, 0.02
    )
    moments = t["dead_moment_kNm"].to_numpy() + dataset.readings["M_kNm"].to_numpy()
    stress = moments * 1e6 / (0.87 * t["d_mm"] * t["As_mm2"])
    assert stress.between(20, 600).all()
    grown = dataset.readings.eval("long_term_deflection_mm / deflection_mm").set_axis(t.index)
    assert grown[t["excluded"] == ""].between(1.1, 7.1).all()
    assert (t["age_days"] > t["loading_age_days"]).all()
    assert t["humidity_pct"].between(34, 82).all()


def test_frp_flexure():
    t = remote("frp_flexure").specimens
    used = t[t["tags"] != "duplicate"]
    assert (len(t), len(used), used["programme"].nunique()) == (138, 123, 18)
    assert (t["moment_over_bar_limit"] > 1).sum() == 13
    assert set(t["failure_mode"]) == {"crushing", "rupture", "both"}
    assert "h_mm" not in t


def test_aci369_circular():
    t = derive_inputs(remote("aci369_circular").specimens)[0]
    used = t[(t["excluded"] == "") & ~t["tags"].str.contains("shear_failure")]
    assert (len(t), t["excluded"].str.contains("stated ratio").sum(), len(used)) == (172, 9, 74)
    assert (used["d_mm"] / used["h_mm"]).between(0.8, 0.97).all()
    assert used["obs_moment_capacity_kNm"].notna().all()


def test_aiello_2002_is_per_metre():
    assert 0.1 < remote("aiello_2002").readings["curvature_per_m"].max() < 0.2


@pytest.mark.parametrize(
    ("name", "beams", "with_frp"),
    [
        ("almusallam_1997", 3, 2),
        ("hong_2011", 4, 0),
        ("qu_2009", 1, 0),
        ("hussain_2013", 1, 0),
        ("el_ghadioui_2020", 5, 4),
        ("rwth_2022", 11, 9),
    ],
)
def test_curves(name, beams, with_frp):
    dataset = remote(name)
    t = dataset.specimens.set_index("specimen")
    peaks = dataset.readings.groupby("specimen")[["P_kN", "deflection_mm"]].max()
    assert len(peaks) == len(t) == beams
    assert (t["span_mm"] / peaks["deflection_mm"]).between(10, 200).all()
    steel = t["reinforcement"] == "steel"
    yielding = t["As_mm2"] * t["fy_MPa"] * 0.9 * t["d_mm"] / 1e3
    assert (peaks["P_kN"] * t["shear_span_mm"] / 2 / yielding)[steel].between(0.8, 1.3).all()
    capacities = t.reindex(columns=["obs_moment_capacity_kNm"]).dropna()
    assert list(capacities.index) == list(t.index[~steel])
    assert len(capacities) == with_frp


def test_curvature_is_per_metre():
    readings = remote("almusallam_1997").readings.dropna(subset="curvature_per_m")
    assert readings.groupby("specimen")["curvature_per_m"].max().between(0.03, 0.1).sum() == 3


def bar_ratio_pct(t):
    area = np.where(t.get("shape") == "circle", np.pi * t["h_mm"] ** 2 / 4, t["b_mm"] * t["h_mm"])
    return 100 * t.filter(regex=r"^As\d*_mm2").sum(axis="columns") / area


def test_frp_columns():
    t = remote("frp_columns").specimens
    assert t["programme_unknown"].all()
    concentric = t["e_mm"] == 0
    assert (len(t), concentric.sum(), (t["shape"] == "circle").sum()) == (283, 117, 169)
    assert (concentric & (t["slenderness"] <= 22)).sum() == 94
    np.testing.assert_allclose(bar_ratio_pct(t), t["rho_pct"], rtol=1e-3)
    assert t["Es_MPa"].between(20_000, 200_000).all()


def test_aci369_columns():
    t = remote("aci369_columns").specimens
    used = t[(t["excluded"] == "") & ~t["tags"].str.contains("shear_failure")]
    assert (len(t), len(used)) == (326, 168)
    np.testing.assert_allclose(bar_ratio_pct(used), used["rho_pct"], rtol=0.05)
    assert t["fcm_MPa"].between(10, 120).all()
    assert (t["programme"].str.len() > 7).all()


def test_deep_beams():
    t = remote("deep_beams").specimens
    assert Counter(t["tags"]) == {"": 544, "horizontal_web_bars": 275, "duplicate": 21}
    assert t["fyw_MPa"][t["rho_w_pct"] > 0].notna().all()


def test_frp_shear_gives_the_known_figures_for_a_simple_formula():
    t = remote("frp_shear").specimens
    assert (len(t), (t["tags"] == "duplicate").sum()) == (728, 160)
    assert not t["programme"].str.contains("文献").any()
    t = t[(t["excluded"] == "") & (t["a_over_d"] >= 2.5)]
    b, d, root = t["b_mm"], t["d_mm"], np.sqrt(t["fcm_MPa"])
    rho_n = t["As_mm2"] / (b * d) * t["Es_MPa"] / (4700 * root)
    k = np.sqrt(rho_n**2 + 2 * rho_n) - rho_n
    ratio = 0.4 * root * b * k * d / 1e3 / t["obs_shear_capacity_kN"]
    found = len(ratio), ratio.mean(), ratio.std() / ratio.mean()
    assert found == pytest.approx((523, 0.556, 0.327), abs=1e-3)
