"""The shipped studies of shear, against figures from a separate implementation."""

import os
from functools import cache

import pandas as pd
import pytest

from calcobs.core.paths import BUNDLED
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.assemble import stack_tables
from calcobs.datasets.catalogue import bundled_root
from calcobs.datasets.load import load_dataset
from calcobs.datasets.sources import describe
from calcobs.methods.discovery import load_methods
from calcobs.studies.config import read_config
from calcobs.studies.run import StudyRun
from calcobs.studies.unmatched_names import unmatched_names

CODES = ["ec2_2004", "ec2_2023", "mc2010", "aci318_14", "aci318_19", "csa_a23_2014", "gb50010"]
STEEL = [*CODES, "zsutty", "bazant_yu", "csct"]
FRP = ["aci440_15", "aci440_22", "csa_s806_2012", "jsce_1997"]
# The methods, the number of tests, the means of observed/calculated, and their CoVs in per cent.
FIGURES = {
    "shear_slender": (
        STEEL,
        393,
        [1.090, 1.111, 1.216, 1.382, 1.421, 1.256, 0.982, 1.097, 1.065, 1.076],
        [16.6, 12.7, 14.3, 24.2, 16.5, 14.1, 24.2, 17.7, 13.1, 13.0],
    ),
    "shear_short": (
        STEEL,
        301,
        [1.876, 3.959, 3.778, 4.788, 5.699, 4.151, 2.232, 1.282, 2.883, 3.018],
        [24.1, 44.6, 43.9, 47.9, 40.6, 48.0, 43.4, 29.8, 30.7, 38.4],
    ),
    "shear_short_stirrups": (
        CODES,
        243,
        [1.379, 1.605, 1.621, 2.019, 1.931, 1.765, 1.358],
        [40.8, 59.4, 46.9, 46.5, 45.3, 46.0, 38.2],
    ),
    "shear_frp": (FRP, 400, [1.972, 1.748, 1.139, 1.408], [41.1, 33.0, 31.5, 36.4]),
    "shear_frp_short": (FRP, 154, [6.640, 6.402, 1.803, 4.837], [47.2, 53.7, 51.5, 51.4]),
}


@cache
def loaded(name):
    folder = bundled_root() / name
    if name != "sarkhosh_2014" and not (
        os.environ.get("CALCOBS_CACHE") and describe(folder).status == "remote"
    ):
        pytest.skip(f"CALCOBS_CACHE does not name a cache that holds {name}")
    return load_dataset(folder, remote=True)


def settings(study):
    load_methods()
    return read_config(read_yaml(BUNDLED / "config.yaml"), []).study(study)


def ratios(study, *specimens):
    readings = stack_tables([loaded("sarkhosh_2014").readings])
    rows = StudyRun(study, settings(study), stack_tables(list(specimens)), readings).ratios
    return rows[rows["status"] == "ok"]


def check_figures(study, *datasets):
    methods, count, means, covs = FIGURES[study]
    rows = ratios(study, *(loaded(name).specimens for name in datasets))
    found = (1 / rows["ratio"]).groupby(rows["method"])  # the study gives calculated/observed
    assert dict(found.count()) == dict.fromkeys(methods, count)
    assert list(found.mean()[methods]) == pytest.approx(means, abs=6e-4)
    assert list(100 * (found.std() / found.mean())[methods]) == pytest.approx(covs, abs=0.06)


def test_the_slender_beams_of_the_default_run():
    check_figures("shear_slender", "sarkhosh_2014")


@pytest.mark.parametrize("study", FIGURES)
def test_each_study_with_the_remote_data(study):
    check_figures(study, "sarkhosh_2014", "deep_beams", "frp_shear")


def test_each_beam_of_a_user_finds_its_study_however_its_span_and_stirrups_are_given():
    sarkhosh = loaded("sarkhosh_2014").specimens
    synthetic = sarkhosh.head(4).assign(dataset="synthetic", d_mm=200.0, fyw_MPa=500.0)
    by_ratios = synthetic.head(2).assign(shear_span_mm=float("nan"), a_over_d=[3.0, 1.5])
    by_ratios["rho_w_pct"] = [0.0, 0.3]
    by_lengths = synthetic.tail(2).assign(shear_span_mm=[600.0, 300.0])
    by_lengths[["Asw_mm2", "stirrup_spacing_mm"]] = pd.DataFrame(
        [[57.0, 150.0]], by_lengths.index[:1]
    )
    for study, mark in {
        "shear_slender": "1",
        "shear_short_stirrups": "2",
        "shear_slender_stirrups": "3",
        "shear_short": "4",
    }.items():
        assert set(ratios(study, by_ratios, by_lengths)["specimen"]) == {mark}


@pytest.mark.parametrize("study", [*FIGURES, "shear_slender_stirrups"])
def test_the_filters_raise_no_warning_without_the_remote_data(study):
    specimens = stack_tables([loaded("sarkhosh_2014").specimens])
    assert list(unmatched_names(specimens, settings(study))) == []
