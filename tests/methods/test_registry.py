"""A method's record."""

from pathlib import Path

import pytest

import calcobs
from calcobs.core.names import is_reserved
from calcobs.core.quantities import QUANTITIES
from calcobs.methods.registry import exact_id, facts, find, order_of, registered
from synthetic_beams import SECTION, calc
from synthetic_ties import forget_new_methods


@pytest.fixture(autouse=True)
def _forget(monkeypatch):
    forget_new_methods(monkeypatch)


def register(id="own", quantity="curvature", **about):
    calcobs.method(id, quantity=quantity, citation="synthetic", **about)(lambda c: c.b)
    return find(id, quantity)[0]


def test_a_name_is_the_id_unless_given_and_then_holds_for_every_quantity():
    assert register().name == "own"
    register(quantity="yield_load", name="Own (2020)")
    assert find("own", "deflection")[0].name == "Own (2020)"
    assert find("ec2_2004", "mean_strain")[0].name == "EN 1992-1-1:2004"


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("U", "U"),
        ("U; native fct and Eci C: structuralcodes", "CU"),
        ("D: Annex C of a code; P: a paper by D. Salys", "PD"),
        ("checked by nobody", ""),
    ],
)
def test_the_verification_letters_are_those_that_open_a_statement(text, letters):
    assert register(verification=text).letters == tuple(letters)


def test_the_facts_of_a_method_hold_each_of_its_clauses():
    told = facts([*find("ec2_2004", "mean_strain"), *find("ec2_2004", "crack_width")])
    assert "7.4.3" in told["citation"]
    assert "for crack width: EN 1992-1-1:2004, 7.3.4" in told["citation"]
    assert told["letters"] == ["P", "C", "D"]


def test_letter_case_is_ignored_in_ids_quantities_options_and_choices():
    options = "compression=linear;Ect=25000;profile=native;shrinkage=off"
    plain = calc(SECTION, "hsu", options=options, M_kNm=30)
    loud = calc(SECTION, "HSU", "Curvature", options=options.upper(), M_kNm=30)
    assert loud["x_calc"][0] == plain["x_calc"][0] != calc(SECTION, "hsu", M_kNm=30)["x_calc"][0]
    with pytest.raises(calcobs.InputError, match="beta is given twice"):
        calc(SECTION, "ec2_2004", options="beta=1;Beta=0.5", M_kNm=30)


def test_an_exact_match_wins():
    calcobs.method("HSU", quantity="curvature", citation="synthetic")(lambda c, k=1, K=1: k + 2 * K)
    assert [exact_id(text) for text in ("hsu", "HSU", "Hsu")] == ["hsu", "HSU", "Hsu"]
    assert calc(SECTION, "HSU", options="K=2", M_kNm=1)["x_calc"][0] == pytest.approx(5e3)


def test_what_the_release_had_stays_taken_and_nothing_else_is():
    text = (Path(__file__).parents[1] / "promises" / "released.txt").read_text("utf-8")
    first = text.splitlines()[:75]  # later releases add their lines below
    lines = [line.replace(":", "").split() for line in first if line[:7] == "method "]
    released = {(id, kind, word) for _, id, kind, *words in lines for word in words}
    for m in [m for m in registered() if m.built_in and m.quantity != "curvature"]:
        about = {"quantity": m.quantity, "kind": m.kinds[0]}
        if (m.id, m.kinds[0], m.quantity) in released:
            with pytest.raises(calcobs.InputError, match="is taken"):
                register(m.id, **about)
        else:
            register(m.id, **about)
    options = {name for m in registered() for name in m.options if is_reserved("option", name)}
    assert {word for *_, word in released} - set(QUANTITIES) == options


def test_a_users_option_does_not_reach_a_later_built_in_option_of_that_name():
    given, (ec2,) = {"exponent": 3, "Beta": 0.5}, find("ec2_2004", "curvature")
    assert ec2.share_of(given) == {"exponent": 3, "beta": 0.5}
    calcobs.method("own", quantity="curvature", citation="x")(lambda c, exponent=1, beta=1: c.b)
    assert ec2.share_of(given) == {"beta": 0.5}
    assert find("own", "curvature")[0].share_of(given) == {"exponent": 3, "beta": 0.5}


def test_a_users_method_with_a_later_id_is_theirs_and_borrows_no_credentials():
    own = register("gb50010")
    assert calc(SECTION, "gb50010", M_kNm=30)["x_calc"][0] == 200e3
    assert (own.name, own.references, order_of("gb50010")) == ("gb50010", (), None)
    assert find("gb50010", "long_term_deflection")[0].name == "GB 50010"
    with pytest.raises(calcobs.InputError, match="is taken"):
        calcobs.method("gb50010", quantity="curvature", citation="another file")(calc)


@pytest.mark.parametrize(("unit", "built_in"), [(None, 8), ("mm", 8), ("in", 0), ("", 0)])
def test_a_later_quantity_may_stay_the_users_in_another_unit(unit, built_in):
    first = register("own", "long_term_deflection", unit=unit)
    assert first.unit == register("next", "long_term_deflection").unit == (unit, "mm")[unit is None]
    assert sum(m.built_in for m in registered() if m.quantity == first.quantity) == built_in
    with pytest.raises(calcobs.InputError, match="is reported in"):
        register("last", "long_term_deflection", unit="cm")
