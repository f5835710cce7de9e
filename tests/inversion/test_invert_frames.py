"""`calcobs.invert` on synthetic diagrams, calculated by a known law."""

import numpy as np
import pandas as pd
import pytest

import calcobs

SECTION = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "As_mm2": 500, "fcm_MPa": 38}


@pytest.fixture(scope="module")
def curve():
    rows = pd.DataFrame({"M_kNm": np.linspace(2, 64, 94), **SECTION})
    found = calcobs.calculate(rows.assign(method="hsu", quantity="curvature"))
    return rows[["M_kNm"]].assign(curvature_per_m=found.x_calc)


def test_the_law_behind_a_diagram_comes_back(curve):
    before = curve.copy()
    law = calcobs.invert(curve, SECTION, smooth=False)
    later = law[law.strain_over_ecr > 3]
    assert len(later) > 40
    assert later.stress_over_fct.tolist() == pytest.approx(later.strain_over_ecr**-0.4, abs=0.01)
    assert law.row.iloc[-1] == len(curve)
    assert any("fct from fcm" in note for note in law.attrs["notes"])
    pd.testing.assert_frame_equal(curve, before)


def test_every_form_of_the_section_gives_the_same_law(curve):
    curve = curve[::4]
    expected = pytest.approx(calcobs.invert(curve, SECTION).stress_MPa.tolist(), abs=1e-6)
    ours, other = {"programme": "P", "specimen": "1"}, {"programme": "Q", "specimen": "1"}
    several = pd.DataFrame([SECTION | other | {"b_mm": 300}, SECTION | ours])
    in_other_units = curve.assign(M_Nm=1000 * curve.M_kNm).drop(columns="M_kNm")
    for arguments in (
        (curve, pd.Series(SECTION)),
        (curve.assign(**SECTION),),
        (in_other_units.set_axis(["same"] * len(curve)), pd.DataFrame([SECTION])),
        (curve.assign(**ours), several),
    ):
        assert calcobs.invert(*arguments).stress_MPa.tolist() == expected
    with pytest.raises(calcobs.InputError, match="more than one programme"):
        calcobs.invert(pd.concat([curve.assign(**ours), curve.assign(**other)]), several)


def test_a_doubt_is_a_warning(curve):
    with pytest.warns(UserWarning, match="times the elastic curvature"):
        calcobs.invert(curve[::4], SECTION | {"Ec_MPa": 45000})
    with pytest.warns(UserWarning, match="rho_pct"):
        calcobs.invert(curve[::4], SECTION | {"rho_pct": 2.0})


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        (lambda c: "curve.csv", {}, "curve must be a pandas DataFrame, not str"),
        (lambda c: c[["M_kNm"]], {}, "curve, column curvature_per_m: the column is missing"),
        (lambda c: c[:0], {}, "too short"),
        (lambda c: c.assign(M_kNm="many"), {}, "curve, row 1, column M_kNm"),
        (lambda c: pd.concat([c, c]), {}, "row 95.*give rising=True"),
        (lambda c: c, {"section": None}, "has no section; give one with section$"),
        (lambda c: c, {"section": SECTION | {"d_mm": 450}}, "section, row 1, column d_mm"),
        (lambda c: c, {"up_to": "40"}, "^up_to must be a number above zero"),
        (lambda c: c, {"compression": "EC3"}, "^compression must be ec2 or linear"),
        (lambda c: c, {"seed": -1}, "^seed must be a whole number"),
    ],
)
def test_refusals_name_the_argument(curve, change, arguments, message):
    with pytest.raises(calcobs.InputError, match=message):
        calcobs.invert(change(curve), **{"section": SECTION} | arguments)


def test_a_derived_law_is_judged_on_all_tests(curve):
    """The diagram came from Hsu's law, so the derived law must predict the tests as that does."""
    law = calcobs.invert(curve, SECTION, smooth=False)

    @calcobs.tension_law("derived", citation="A synthetic diagram", by_default=False)
    def derived(c, e):
        return c.fct * np.interp(e / c.ecr, law["strain_over_ecr"], law["stress_over_fct"])

    steel = {"reinforcement": "steel"}
    result = calcobs.compare("deflection", ["derived", "hsu"], filters=steel, profile="common")
    ok = result.ratios.query("status == 'ok'")
    both = ok.pivot(index=["dataset", "specimen", "level"], columns="method", values="ratio")
    assert both.index.get_level_values("dataset").nunique() > 4
    assert both["derived"].tolist() == pytest.approx(both["hsu"].tolist(), rel=0.03)
