"""Deflection against a fine integration of each method's own curvatures, and against handbooks."""

import numpy as np
import pytest

from calcobs.mechanics.elastic import BeamSection
from calcobs.mechanics.section import Bars
from synthetic_beams import MEMBER, SECTION, T_SECTION, calc

L, A = MEMBER["span_mm"], MEMBER["shear_span_mm"]
X = (np.arange(4000) + 0.5) / 4000 * L / 2
MOMENT_OF_UNIT_LOAD = {
    "three_point": X / 2,
    "four_point": np.minimum(X, A) / 2,
    "uniform": X * (L - X) / (2 * L),
}


def integrated(section, method, moments, options=""):
    curvatures = calc(section, method, options=options, M_kNm=moments / 1e6)["x_calc"] / 1e3
    return (curvatures * X).mean() * L / 2


@pytest.mark.parametrize("loading", MOMENT_OF_UNIT_LOAD)
@pytest.mark.parametrize(
    ("section", "method", "P"),
    [
        (SECTION, "hsu", 70e3),
        (SECTION | {"As_mm2": 110.0}, "fields_bischoff", 45e3),
        (SECTION | {"As_mm2": 110.0}, "girdzius_law", 40e3),
        (SECTION | {"As_mm2": 110.0}, "kaklauskas_2001", 40e3),
        (SECTION | {"As_mm2": 150.0}, "str_2005", 50e3),
        (T_SECTION, "mc90_layered", 150e3),
        (T_SECTION, "sp52_101", 150e3),
    ],
)
def test_deflection_is_the_integral_of_curvature(section, method, P, loading):
    area = 200 * 400 + (section.get("bf_mm", 200) - 200) * section.get("hf_mm", 0)
    dead, applied = 25e-6 * area * X * (L - X) / 2, P * MOMENT_OF_UNIT_LOAD[loading]
    both, before = integrated(section, method, dead + applied), integrated(section, method, dead)
    member = section | MEMBER | {"loading": loading, "P_kN": P / 1e3}
    result = calc(member, method, "deflection", self_weight=["included", "zeroed", "", "none"])
    expected = [both, both - before, both - before, integrated(section, method, applied)]
    np.testing.assert_allclose(result["x_calc"], expected, rtol=1e-3)


def test_shrinkage_reaches_a_layered_deflection():
    member = SECTION | MEMBER | {"P_kN": 50, "self_weight": "none"}
    moments = 50e3 * MOMENT_OF_UNIT_LOAD["four_point"]
    result = calc(member, "hsu", "deflection", "shrinkage=2e-4")["x_calc"].item()
    assert result == pytest.approx(integrated(SECTION, "hsu", moments, "shrinkage=2e-4"), rel=1e-3)
    assert result > 1.05 * calc(member, "hsu", "deflection")["x_calc"].item()


def test_an_uncracked_beam_follows_the_handbook_with_and_without_shear():
    EI = 5e6 / (calc(SECTION, "ec2_2004", M_kNm=5)["x_calc"].item() / 1e3)
    member = SECTION | {"span_mm": L, "loading": "three_point", "self_weight": "none", "P_kN": 5}
    bending = 5e3 * L**3 / (48 * EI)
    shear = 11.25 * 2.5e3 / (31000 * 200 * 360) * L / 2
    assert calc(member, "ec2_2004", "deflection")["x_calc"].item() == pytest.approx(bending)
    with_shear = calc(member, "ec2_2004", "deflection", "shear=true")["x_calc"].item()
    assert with_shear == pytest.approx(bending + shear)


def test_aci_keeps_one_stiffness_along_the_span():
    member = SECTION | {"span_mm": L, "loading": "uniform", "self_weight": "none", "M_kNm": 40}
    k = calc(SECTION, "aci318_14", M_kNm=40)["x_calc"].item() / 1e3
    assert calc(member, "aci318_14", "deflection")["x_calc"].item() == pytest.approx(
        5 / 48 * k * L**2
    )


def test_a_stated_dead_moment_replaces_self_weight():
    member = SECTION | {"span_mm": L, "loading": "uniform"}
    dead = calc(member, "hsu", "deflection", M_kNm=0, dead_moment_kNm=30, self_weight="included")
    live = calc(member, "hsu", "deflection", M_kNm=30, self_weight="none")
    assert dead["x_calc"].item() == pytest.approx(live["x_calc"].item())


@pytest.mark.parametrize("hf", [30.0, 200.0])
def test_a_t_section_has_the_axes_of_its_thin_layers(hf):
    layers = np.array([[1400.0, 360], [300, 20], [500, 310]])
    outline = np.array([[200.0, 400, 600, hf]]).T
    section = BeamSection(*outline, tuple(Bars(*layer[:, None]) for layer in layers))
    y = (np.arange(40000) + 0.5) / 100
    area, bars, depths = np.where(y < hf, 600, 200) / 100, 7 * layers[:, 0], layers[:, 1]
    n = np.array([7.0])
    for (x, I), cracked in (section.uncracked(n), False), (section.cracked(n, n), True):
        weights = np.concatenate([area * ((y < x) | (not cracked)), bars])
        arms = np.concatenate([y, depths]) - x
        assert abs(weights @ arms) < 1e-3 * weights.sum()
        assert I[0] == pytest.approx(weights @ arms**2, rel=1e-6)
