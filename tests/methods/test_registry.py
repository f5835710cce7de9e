"""A method's record."""

import pytest

import calcobs
from calcobs.methods.registry import facts, find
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
    assert "for crack_width: EN 1992-1-1:2004, 7.3.4" in told["citation"]
    assert told["letters"] == ["P", "C", "D"]
