"""A record with a deflection and a curvature in each row, and one moment for both."""

import numpy as np
import pytest

from calcobs.datasets.load import load_dataset
from studies.in_memory import ratios
from synthetic_beams import MEMBER, SECTION, calc, synthetic_curves, write_dataset

DEAD = 25 * 0.2 * 0.4 * 4**2 / 8  # kNm


def record(dead):
    specimens, readings = synthetic_curves(["A"], [1.0])
    load = readings["P_kN"].to_numpy()
    curvature = calc(SECTION | MEMBER, "ec2_2004", P_kN=load)["x_calc"].to_numpy()
    return specimens, readings.assign(curvature_per_m=curvature, M_kNm=0.7 * load + dead)


@pytest.mark.parametrize("dead", [0, DEAD])
def test_the_load_settles_which_moment_it_is(synthetic, dead):
    data = synthetic(*record(dead))
    for quantity in "deflection", "curvature":
        rows = ratios(data, quantity=quantity)
        np.testing.assert_allclose(rows["ratio"], 1, atol=0.005)
        assert not rows["warning"].str.contains("disagrees").any()


def test_without_the_load_the_user_is_told(tmp_path):
    specimens, readings = record(0)
    folder = write_dataset(tmp_path / "synthetic", specimens, readings.drop(columns="P_kN"))
    (problem,) = load_dataset(folder).problems
    assert "wrong for one of them; give P_kN" in problem.cause
