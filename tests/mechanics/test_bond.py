"""The bond solver against closed forms, and against marching along the bar."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import hyp2f1

from calcobs.mechanics.batch import take
from calcobs.mechanics.bond import Bond
from calcobs.mechanics.bond_table import BondLaw
from calcobs.mechanics.tie import Tie


def random_ties(count):
    draw = np.random.default_rng(4).uniform
    Ac, bar = draw(80, 250, count) ** 2, draw(8, 25, count)
    As = Ac * draw(0.007, 0.04, count)
    Ec, Es, fct = draw(2e4, 4e4, count), draw(1e5, 2.1e5, count), draw(1.5, 4.5, count)
    tie = Tie(Ac, As, Ec, Es, fct, np.zeros(count))
    return tie, 4 * As / bar, tie.Pcr * (1 + 10 ** draw(-6, 0.3, count))


def bond_of(tie, u, tau, gap=0, **limits):
    rows = np.arange(len(u))
    return Bond(tie, u, BondLaw(lambda rows, s: tau(s), rows, **limits), rows, gap)


def closed_form(K, e_cr, e, alpha, spacing):
    """ltr, the slip at the crack and the gradient midway, for tau = 10*s^alpha."""
    B = 1 + alpha
    c = 2 * K * 10 / B

    def slip(e, g):
        return ((e * e - g * g) / c) ** (1 / B)

    def length(g):
        return slip(e, g) / g * hyp2f1(0.5, 1 / B, 1 + 1 / B, -c * slip(e, g) ** B / g**2)

    ltr = 2 * slip(e_cr, 0) / ((1 - alpha) * e_cr)
    l, least = spacing * ltr / 2, 1e-6 * e
    g = brentq(lambda g: length(g) - l, least, e * 0.999999, xtol=1e-14) if length(least) > l else 0
    return ltr, slip(e, g), g


@pytest.mark.parametrize("alpha", [0, 0.1, 0.4, 0.7, 0.9])
@pytest.mark.parametrize("spacing", [0.5, 1, 1.5, 2, 3])
@pytest.mark.parametrize("full_table", [False, True])
def test_power_laws_match_the_closed_forms(alpha, spacing, full_table):
    tie, u, P = random_ties(25)
    # A step at a slip that no tie reaches makes the solver tabulate the whole law.
    end = 8 if full_table else np.inf
    block = bond_of(tie, u, lambda s: 10 * s**alpha * (1 + (s > end))).block(P, spacing)
    K, e_cr, e = u * (1 + tie.r) / tie.EsAs, tie.Pcr / tie.EsAs, P / tie.EsAs
    exact = [closed_form(*case, alpha, spacing) for case in zip(K, e_cr, e, strict=True)]
    ltr, s0, g = np.transpose(exact)
    assert block.ltr == pytest.approx(ltr, rel=1e-5)
    assert block.crack_slip == pytest.approx(s0, rel=1e-4)
    assert block.midway_gradient / e == pytest.approx(g / e, abs=3e-4)


LAWS = {
    "plateau": lambda s: 8 * np.minimum(s / 0.05, 1) ** 0.4,
    "softening": lambda s: 8 * np.minimum(s / 0.03, 1) ** 0.3 * np.interp(s, [0.05, 0.3], [1, 0.3]),
    "adhesion": lambda s: 2 + 30 * s,
    "exponential": lambda s: 9 * (-np.expm1(-s / 0.1)) ** 0.5,
    "stepped": lambda s: np.where(s < 0.08, 6.0, 3.0),
    "lost": lambda s: np.interp(s, [0.2, 0.4], [8, 0]),
}


@pytest.mark.parametrize("name", LAWS)
def test_other_laws_match_marching_from_the_middle(name):
    tie, u, P = random_ties(6)
    tau, P = LAWS[name], P + 0.3 * tie.Pcr
    bond = bond_of(tie, u, tau)
    block = bond.block(P, 1.5)
    quarter = bond.point(block, block.half_length / 2)
    for i, K in enumerate(u * (1 + tie.r) / tie.EsAs):
        l, e = block.half_length[i], P[i] / tie.EsAs[i]

        def march(g, K=K, l=l):
            def slopes(x, y):
                return y[1], K * float(tau(max(y[0], 0)))

            return solve_ivp(slopes, (0, l), (0, g), t_eval=(l / 2, l), rtol=1e-7, atol=1e-12).y

        # The bracket keeps to the solver's branch, should a softening law have another.
        near = block.midway_gradient[i]
        g = brentq(lambda g, e=e: march(g)[1, 1] - e, near - 0.01 * e, near + 0.01 * e, xtol=1e-9)
        (inner, s0), (gradient, _) = march(g)
        assert block.crack_slip[i] == pytest.approx(s0, rel=3e-3)
        assert quarter[0, i] == pytest.approx(inner, rel=5e-3)
        assert quarter[1, i] == pytest.approx(gradient, rel=5e-3)


def test_a_linear_law_has_a_transfer_length_only_with_a_gap():
    tie, u, P = random_ties(10)
    assert np.isinf(bond_of(tie, u, lambda s: 80 * s).transfer_length()).all()
    rate = np.sqrt(80 * u * (1 + tie.r) / tie.EsAs)
    block = bond_of(tie, u, lambda s: 80 * s, gap=0.02).block(P, 1.5)
    assert block.ltr == pytest.approx(np.arccosh(50) / rate, rel=1e-4)
    exact = P / tie.EsAs * np.tanh(rate * block.half_length) / rate
    assert block.crack_slip == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("end", ["stated", "negative", "undefined"])
def test_slip_beyond_the_end_of_a_law_has_no_result(end):
    tie, u, P = random_ties(200)
    whole = bond_of(tie, u, lambda s: 5 + 0 * s).block(P, 2).crack_slip
    beyond = {"stated": 5, "negative": -1, "undefined": np.nan}[end]
    limits = {"max_slip": 0.15} if end == "stated" else {}
    cut = bond_of(tie, u, lambda s: np.where(s > 0.15, beyond, 5), **limits).block(P, 2).crack_slip
    inside, outside = whole < 0.148, whole > 0.15
    assert inside.sum() > 20 < outside.sum()
    assert cut[inside] == pytest.approx(whole[inside], rel=1e-4)
    assert np.isnan(cut[outside]).all()


@pytest.mark.parametrize("tau", [lambda s: 10 * s**0.4, LAWS["softening"]])
def test_a_tie_does_not_depend_on_its_batch(tau):
    tie, u, P = random_ties(150)
    together = bond_of(tie, u, tau).block(P, 1.5)
    for row in np.array([[0], [77], [149]]):
        alone = bond_of(take(tie, row), u[row], tau).block(P[row], 1.5)
        np.testing.assert_array_equal(alone, take(together, row))
