"""The inverse technique and the smoothing, on calculated diagrams."""

import numpy as np
import pytest

from calcobs.calc.evaluate import cases_of
from calcobs.mechanics.batch import take
from calcobs.mechanics.inverse import Rectangles, invert
from calcobs.mechanics.smoothing import smooth
from calcobs.methods.curvature.layered import compression_law
from calcobs.papers.girdzius.sections import curvatures, derive_laws, proposed_law, sections


def batch_of(table, compression):
    c = cases_of(table)
    return Rectangles(c.get_section(), c.Es, c.Ec, *compression_law(c, compression)), c.fct / c.Ec


def test_the_law_behind_eurocode_2():
    law = derive_laws(sections(0.7))
    stresses = np.interp([2, 5, 10, 20], law.s[0], law.g[0])
    assert stresses == pytest.approx([0.375, 0.235, 0.135, 0.068], abs=0.001)


@pytest.mark.parametrize("compression", ["linear", "ec2"])
@pytest.mark.parametrize("As2", [0.0, 400.0])
def test_round_trip_through_the_layered_solver(compression, As2):
    table = sections((0.7, 1.2)).assign(As2_mm2=As2)
    batch, ecr = batch_of(table, compression)
    M = np.linspace(cases_of(table).Mcr / 1e6, 0.9 * table.Mu_kNm, 101, axis=1)[:, 1:]
    k = curvatures(table, M, "girdzius_law", compression=compression)
    law = invert(batch, ecr, M * 1e6, k / 1e3)
    s, A = law.strain / ecr[:, None], 0.76 + 0.165 * table.w.to_numpy()[:, None]
    error = law.stress / table.fct_MPa[0] - proposed_law(s, A)
    # The heavier section's steps are longer, and the stress is constant over each.
    assert (np.abs(error * (s > 1.5)).max(axis=1) < [0.001, 0.002]).all()


def test_a_point_without_a_root_ends_only_its_own_section():
    table = sections((0.7, 1.2))
    whole = derive_laws(table)
    M = whole.M_kNm.copy()
    M[0, 40] *= 3
    law = invert(*batch_of(table, "linear"), M * 1e6, whole.curvature_per_m / 1e3)
    assert np.flatnonzero(np.isnan(law.stress[0])).tolist() == list(range(40, 100))
    assert law.stress[1] / table.fct_MPa[1] == pytest.approx(whole.g[1])


def test_smoothing_finds_the_scatter_and_its_band_covers_the_true_law():
    table = sections(0.7)
    batch, ecr = batch_of(table, "linear")
    M = np.linspace(table.Mcr_kNm[0], table.Mu_kNm[0], 21)[1:]
    exact = curvatures(table, M[None], "ec2_2004")[0]

    def stresses(moments, k):
        copies = take((batch, ecr), np.zeros(len(moments), int))
        return invert(*copies, moments * 1e6, np.broadcast_to(k / 1e3, moments.shape)).stress

    truth, random = stresses(M[None], exact)[0], np.random.default_rng(1)
    covered, noises, smoothed, raw = [], [], [], []
    for _ in range(40):
        k = exact * (1 + 0.01 * random.standard_normal(20))
        order = np.argsort(k)
        fit = smooth(k[order], M[order], 200, random)
        laws = stresses(np.vstack([M[order], fit.M, fit.draws]), k[order])
        low, high = np.quantile(laws[2:], [0.025, 0.975], axis=0)
        covered.append((low <= truth) & (truth <= high))
        noises.append(fit.noise)
        raw.append(laws[0] - truth)
        smoothed.append(laws[1] - truth)
    assert 0.9 < np.mean(covered) < 0.995
    assert np.mean(noises) == pytest.approx(0.01, rel=0.15)
    assert np.std(smoothed) < np.nanstd(raw) / 5
