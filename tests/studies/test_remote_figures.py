"""Figures of the shipped studies on the public databases, against independent calculations."""

import os

import pytest

from calcobs.core.paths import BUNDLED
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.assemble import stack_tables
from calcobs.datasets.catalogue import bundled_root
from calcobs.datasets.load import load_dataset
from calcobs.studies.config import read_config
from calcobs.studies.run import StudyRun

pytestmark = pytest.mark.skipif(not os.environ.get("CALCOBS_CACHE"), reason="needs remote files")


def shipped(study, dataset):
    loaded = load_dataset(bundled_root() / dataset, remote=True)
    settings = read_config(read_yaml(BUNDLED / "config.yaml"), []).study(study)
    return StudyRun(
        study, settings, *(stack_tables([t]) for t in (loaded.specimens, loaded.readings))
    )


def test_long_term_deflection():
    study = shipped("deflection_long_term", "immediate_deflections")
    ratio = study.ratios.query("method == 'ec2_2004'")["ratio"].dropna()
    assert (len(ratio), round(ratio.mean(), 3), round(ratio.std() / ratio.mean(), 2)) == (
        *(195, 0.968, 0.26),
    )
    doubted = study.variants.query("variant == 'with_shape_in_doubt' and method == 'ec2_2004'")
    assert doubted["ratio"].count() == 213


def test_second_order_and_reduced_strength_make_most_columns_safe():
    study = shipped("columns", "frp_columns")
    plain = study.ratios.query("method == 'extremal'")["ratio"]
    both = study.variants.query("method == 'extremal' and variant.str.contains('_and_')")["ratio"]
    assert (plain.count(), (plain > 1).sum(), (both > 1).sum()) == (283, 245, 76)
