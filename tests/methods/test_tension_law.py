"""A user's own tension law."""

import numpy as np
import pytest

import calcobs
from synthetic_beams import MEMBER, SECTION, calc
from synthetic_ties import PCR_KN, TIE, forget_new_methods, one_tie

MOMENTS = np.array([8.0, 20, 30, 60])


@pytest.fixture(autouse=True)
def _forget(monkeypatch):
    forget_new_methods(monkeypatch)


def own(law, **about):
    return calcobs.tension_law("own", citation="synthetic", **about)(law)


def plain_kaklauskas(c, e):
    s, p = e / c.ecr, 100 * c.rho
    B = 32.8 - 27.6 * p + 7.12 * p**2
    return 0.625 * c.fct * (1 - s / B + (1 + 0.6 * B) / (B * s))


@pytest.mark.parametrize(
    ("id", "options", "law"),
    [
        ("hsu", "exponent=0.6", lambda c, e, exponent=0.4: c.fct * (c.ecr / e) ** exponent),
        ("collins_mitchell", "Ect=20000", lambda c, e: c.fct / (1 + np.sqrt(500 * e))),
        ("fields_bischoff", "decay=600", lambda c, e, decay=1: c.fct * np.exp(decay * (c.ecr - e))),
        ("mc90_layered", "", lambda c, e: 0.4 * c.fct),
        ("kaklauskas_2001", "", plain_kaklauskas),
    ],
)
def test_a_law_written_out_gives_what_the_built_in_one_does(id, options, law):
    own(law)
    areas = np.array([400.0, 400, 900, 900])
    for quantity in "curvature", "deflection":
        rows = {"options": options, "M_kNm": MOMENTS, "As_mm2": areas}
        ours, theirs = (calc(SECTION | MEMBER, m, quantity, **rows) for m in (id, "own"))
        assert set(theirs["status"]) == {"ok"}
        np.testing.assert_allclose(theirs["x_calc"], ours["x_calc"], rtol=5e-4)


def test_a_tie_takes_the_smallest_strain_under_a_law_with_a_hump():
    s, g = [1, 2, 3, 4, 5], [1, 0.6, 1.3, 1.3, 0]
    own(lambda c, e: c.fct * np.interp(e / c.ecr, s, g))
    P = 1.3 * PCR_KN
    e = np.linspace(1, 30, 30000)
    carried = (2e5 * np.pi * 36 * 8e-5 * e + 1e4 * TIE["fct_MPa"] * np.interp(e, s, g)) / 1e3
    expected = 8e-5 * e[np.argmax(carried >= P)]
    assert one_tie("own", "mean_strain", P_kN=P)["x_calc"] == pytest.approx(expected, rel=2e-3)


def test_what_is_no_stress_is_told():
    own(lambda c, e: c.fct * np.sqrt(1 - e * (c.b > 200) / 0.002) - 1000 * e)
    result = calc(SECTION, "own", M_kNm=30, b_mm=np.array([200.0, 300]))
    assert list(result["status"]) == ["ok", "tension_law_not_finite"]
    assert "negative stresses count as zero" in result["assumed"][0]


def test_an_option_of_every_law_cannot_be_taken():
    with pytest.raises(calcobs.InputError, match="every tension law has the option compression"):
        own(lambda c, e, compression=1.0: c.fct)
