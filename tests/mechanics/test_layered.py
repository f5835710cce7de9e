"""The batched solver against its definition, and the laws that any solution must obey."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calcobs
from calcobs.mechanics import layered, softening
from calcobs.mechanics.laws import ElasticBars, Linear, Sargin, Tension
from calcobs.mechanics.layered import Diagram
from calcobs.mechanics.section import Bars, Section, forces, strips
from calcobs.methods.curvature import layered as layered_methods
from synthetic_beams import SECTION, T_SECTION, calc, random_section
from thin_layers import ThinLayers

LAWS = ["hsu", "mc90_layered", "collins_mitchell", "fields_bischoff", "girdzius_law"]
LAWS += ["vecchio_collins", "kaklauskas_2001"]
seeded = settings(derandomize=True, deadline=None, max_examples=25, database=None)


def assert_smallest(section, method, moments, layers, marched, options=""):
    expected = [1e3 * layers.smallest_curvature(M, marched) for M in moments]
    result = calc(section, method, options=options, M_kNm=np.array(moments) / 1e6)
    np.testing.assert_allclose(result["x_calc"], expected, rtol=2e-3)
    return result


@pytest.mark.parametrize("seed", range(7))
def test_random_sections_get_the_smallest_curvature(seed):
    generator, method = np.random.default_rng(seed), LAWS[seed]
    section = random_section(generator, flanged=seed < 3)
    layers = ThinLayers(section, method)
    k, M = layers.march()
    peaks = M[1:-1][(M[1:-1] > M[:-2]) & (M[1:-1] > M[2:])]
    moments = [*np.outer(peaks, [0.999, 1.01]).ravel(), *0.9999 * M[10::60], 1.02 * M.max()]
    result = assert_smallest(section, method, moments, layers, (k, M))
    assert result["status"].iloc[-1] == "no_solution"


@pytest.mark.parametrize("method", LAWS)
def test_a_hair_either_side_of_the_cracking_peak(method):
    section = SECTION | {"As_mm2": 15.0}
    layers = ThinLayers(section, method)
    k, M = layers.march()
    top = np.argmax(M[:-1] > M[1:])
    # A step of 1 % can pass over the very top of the peak, so march through it finely.
    fine = np.linspace(k[top - 1], k[top + 1], 60)
    k = np.concatenate([k[: top - 1], fine, k[top + 2 :]])
    M = np.concatenate([M[: top - 1], list(map(layers.moment, fine)), M[top + 2 :]])
    peak = M[: top + 60].max()
    result = assert_smallest(section, method, [0.9997 * peak, 1.0003 * peak], layers, (k, M))
    below, above = result["x_calc"]
    assert np.isnan(above) or above > 1.2 * below, "this section was meant to dip"


def test_linear_compression_and_a_law_with_options():
    layers = ThinLayers(T_SECTION, "torres", "linear", a1=0.5, a2=12)
    marched = layers.march(until=200e6)
    options = "a1=0.5;a2=12;compression=linear"
    assert_smallest(T_SECTION, "torres", [10e6, 30e6, 60e6, 190e6], layers, marched, options)


@pytest.mark.parametrize("top_bars", [0.0, 504.0, 1500.0])
def test_shrinkage_is_measured_from_the_unloaded_beam(top_bars):
    from scipy.optimize import brentq

    section = SECTION | {"As2_mm2": top_bars, "d2_mm": 40.0}
    layers = ThinLayers(section, "hsu", shrinkage=2e-4)
    unloaded = brentq(layers.moment, -1e-6, 2.1e-7, xtol=1e-16)
    marched = layers.march(until=60e6)
    moments = np.array([9e6, 14e6, 30e6, 55e6])
    expected = [1e3 * (layers.smallest_curvature(M, marched) - unloaded) for M in moments]
    result = calc(section, "hsu", options="shrinkage=2e-4", M_kNm=moments / 1e6)
    np.testing.assert_allclose(result["x_calc"], expected, rtol=1e-3)


def test_no_moment_gives_no_curvature_and_a_tiny_one_the_elastic_value():
    result = calc(SECTION, "hsu", options="compression=linear", M_kNm=[0, 1e-12, 1e-6, 5])
    elastic = calc(SECTION, "ec2_2004", M_kNm=[0, 1e-12, 1e-6, 5])
    np.testing.assert_allclose(result["x_calc"], elastic["x_calc"], rtol=1e-6)


def test_an_answer_does_not_depend_on_the_other_rows():
    generator = np.random.default_rng(3)
    frame = pd.DataFrame([random_section(generator, flanged=i % 2) for i in range(40)])
    frame = frame.assign(method="fields_bischoff", quantity="curvature")
    frame["M_kNm"] = frame["b_mm"] * frame["h_mm"] ** 2 * generator.uniform(0.2, 2, 40) / 1e6
    together = calcobs.calculate(frame)["x_calc"]
    alone = [calcobs.calculate(frame.iloc[[i]])["x_calc"].item() for i in range(0, 40, 3)]
    np.testing.assert_allclose(together[::3], alone, rtol=1e-9)


def as_batch(s):
    one = {name: np.array([value]) for name, value in s.items()}
    ecr = one["fct_MPa"] / one["Ec_MPa"]
    layers = ThinLayers(s, "hsu")
    section = Section(
        strips([one["hf_mm"], one["h_mm"]], [one["bf_mm"], one["b_mm"]]),
        (Bars(one["As_mm2"], one["d_mm"]), Bars(one["As2_mm2"], one["d2_mm"])),
        ElasticBars(one["Es_MPa"]),
        Sargin(one["fcm_MPa"], np.array([layers.ec1]), np.array([layers.K])),
        Tension(one["fct_MPa"], ecr, softening.power(1.0, 0.4)),
    )
    return section, layers, ecr


@seeded
@given(st.integers(0, 10**6), st.floats(0.05, 3))
def test_the_solution_is_in_equilibrium(seed, multiple):
    s = random_section(np.random.default_rng(seed), flanged=True)
    section, layers, ecr = as_batch(s)
    diagram = Diagram(section, ecr, np.array([layers.crushing]), np.zeros(1))
    M, first = multiple * diagram.cracking_moment, np.zeros(1, int)
    k = diagram.curvature(first, M)
    top = diagram.equilibrium(first, k, -k * s["h_mm"] / 3).e0
    N, moment = layers.forces(top[0], k[0])
    assert abs(N) * s["h_mm"] < 2e-3 * M[0]
    assert moment == pytest.approx(M[0], rel=2e-3)


@seeded
@given(st.integers(0, 10**6), st.floats(-2e-3, -1e-5), st.floats(1e-7, 2e-5))
def test_tangents_are_the_derivatives_of_the_forces(seed, top, k):
    section, _, _ = as_batch(random_section(np.random.default_rng(seed), flanged=True))
    de, dk = 1e-4 * abs(top), 1e-4 * k
    at = forces(section, top + de * np.array([0, 1, -1, 0, 0]), k + dk * np.array([0, 0, 0, 1, -1]))
    scale, h = np.abs(at.A0[0]), section.h[0]
    assert (at.N[1] - at.N[2]) / (2 * de) == pytest.approx(at.A0[0], abs=1e-3 * scale)
    assert (at.N[3] - at.N[4]) / (2 * dk) == pytest.approx(at.A1[0], abs=1e-3 * scale * h)
    assert (at.Q[3] - at.Q[4]) / (2 * dk) == pytest.approx(at.A2[0], abs=1e-3 * scale * h * h)


@seeded
@given(st.integers(0, 10**6), st.sampled_from([*LAWS, "ec2_2004", "str_2005"]), st.floats(0.2, 5))
def test_a_scaled_section_has_the_same_strains(seed, method, factor):
    s = random_section(np.random.default_rng(seed))
    M = s["fct_MPa"] * s["b_mm"] * s["h_mm"] ** 2 / 6e6 * np.array([0.5, 1.5, 2.5])
    power = {"mm": 1, "mm2": 2, "MPa": 0}
    scaled = {name: value * factor ** power[name.split("_")[1]] for name, value in s.items()}
    np.testing.assert_allclose(
        calc(scaled, method, M_kNm=M * factor**3)["x_calc"] * factor,
        calc(s, method, M_kNm=M)["x_calc"],
        rtol=1e-5,
    )


@pytest.mark.parametrize("K", [0.8, 1.0, 1.2, 1.999, 2.0, 2.01, 3.5])
def test_the_compression_curve_is_integrated_exactly(K):
    from scipy.integrate import quad

    law, strains = (
        Sargin(np.array(30.0), np.array(0.002), np.array(K)),
        np.array([1e-7, 1e-4, 1.5e-3]),
    )

    def stress(e):
        return 30 * (K * e / 0.002 - (e / 0.002) ** 2) / (1 + (K - 2) * e / 0.002)

    _, area, moment = law.integrals(strains)
    np.testing.assert_allclose(area, [quad(stress, 0, e)[0] for e in strains], rtol=1e-8)
    expected = [quad(lambda x: x * stress(x), 0, e, epsabs=0)[0] for e in strains]
    np.testing.assert_allclose(moment, expected, rtol=1e-8)


def test_uniform_strain_gives_the_plain_axial_force():
    one = np.ones(1)
    section = Section(strips([400 * one], [200 * one]), (), ElasticBars(one), Linear(3e4 * one))
    assert forces(section, -1e-3 * one, 0 * one).N == pytest.approx(-30 * 200 * 400)


@pytest.mark.parametrize("method", ["hsu", "collins_mitchell", "girdzius_law"])
def test_no_shallow_peak_hides_between_the_nodes(method, monkeypatch):
    """Wherever the nodes happen to fall, as one does at the very bottom of a dip."""
    ratios = np.geomspace(0.0002, 0.003, 700)
    frame = pd.DataFrame(SECTION | {"As_mm2": ratios * 200 * 360, "M_kNm": 1.0})
    built = []
    monkeypatch.setattr(layered_methods, "Diagram", lambda *a: built.append(a) or Diagram(*a))
    calcobs.calculate(frame.assign(method=method, quantity="curvature"))

    monkeypatch.setattr(layered, "_NODES", 200)
    sections_alone = built[0][:5]
    fine = Diagram(*sections_alone)
    M, owner = fine._pieces.M[0, 1:], np.round(fine._reached[:-1] / 4).astype(int)
    tops = 1 + np.flatnonzero((M[1:-1] > M[:-2]) & (M[1:-1] > M[2:]) & (M[2:] > 0))
    sections, moments = owner[tops], 0.9999 * M[tops]
    assert len(tops) > 100
    for nodes in 8, 9, 10, 12:
        monkeypatch.setattr(layered, "_NODES", nodes)
        for asked in None, (sections, moments):
            coarse = Diagram(*sections_alone, asked).curvature(sections, moments)
            np.testing.assert_allclose(coarse, fine.curvature(sections, moments), rtol=1e-3)
