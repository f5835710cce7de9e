"""The rectangular stress blocks of three codes, with mean strengths and no safety factors."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.bar_laws import ElasticPlastic
from calcobs.mechanics.batch import take
from calcobs.mechanics.stress_blocks import ACI_STRAIN, BlockRule, aci_beta1
from calcobs.methods.cases import Cases
from calcobs.methods.registry import WithLaw, method
from calcobs.methods.strength.sections import QUESTIONS, Model, Question, axial_capacity, widths

# A code's rule, and its limit on the stress of compressed bars.
Code = Callable[[Cases, Question], tuple[BlockRule, Floats]]


def _capacity(question: Question, code: Code, c: Cases) -> Floats:
    c.decline(c.reinforcement != "steel", "not_steel")
    c.decline(c.fpe != 0, "prestress_not_modelled")
    rule, fyc = code(c, question)
    model = Model(
        rule.law(rule.ecu),
        ElasticPlastic(c.Es, c.fy, fyc),
        c.fy,
        np.full(len(c), np.inf),
        lambda rows, section, load: take(rule, rows).peak(section, load),
        lambda rows, section: take(rule, rows).squash(section),
    )
    return question(c, model).load


def _block_method(id: str, **about: Any) -> Callable[[Code], Code]:
    def decorate(code: Code) -> Code:
        for question in QUESTIONS:
            register = method(id, quantity=question.__name__, kind=("beam", "column"), **about)
            register(WithLaw(partial(_capacity, question), code))
        return code

    return decorate


@_block_method(
    "snip_84",
    name="SNiP 2.03.01-84",
    references="snip1984",
    order=24,
    citation="SNiP 2.03.01-84, the general case of a normal section",
    verification="U",
    valid="steel with a yield plateau; normal-weight concrete up to class B60",
)
def snip_84(c: Cases, question: Question) -> tuple[BlockRule, Floats]:
    """Within their limits, bars at the depth di carry 400/(1 - omega/1.1)*(omega*di/x - 1).

    x is the block's depth. That is a plane section with its neutral axis at x/omega, and the far
    bars leave fy at x/d = xiR = omega/(1 + fy/400*(1 - omega/1.1)).
    """
    Rb = c.fcm
    omega = 0.85 - 0.008 * Rb
    c.decline(omega <= 0, "concrete_outside_law")
    c.warn_outside_range(Rb > 60, "fcm above 60 MPa")
    ecu = 400 / (1 - omega / 1.1) / c.Es
    return BlockRule(Rb, omega, ecu, ecu), np.minimum(c.fy, 400)


@_block_method(
    "aci318_block",
    name="ACI 318-19 block",
    references="aci318_19",
    order=25,
    citation="ACI 318-19, 22.2: nominal strength",
    verification="C: McCormac and Brown; beta1 P: Atutis, eq. 29 corrected",
    valid="steel bars; fcm from 17 MPa",
)
def aci318_block(c: Cases, question: Question) -> tuple[BlockRule, Floats]:
    c.warn_outside_range(c.fcm < 17, "fcm below 17 MPa")
    ecu = np.full(len(c), ACI_STRAIN)
    return BlockRule(0.85 * c.fcm, aci_beta1(c.fcm), ecu, ecu), c.fy


@_block_method(
    "ec2_block",
    name="EN 1992-1-1:2004 block",
    references="en1992_2004",
    order=26,
    citation="EN 1992-1-1:2004, 3.1.7(3), 6.1 and Table 3.1",
    verification="C: structuralcodes, for the strains and the strength; Blueprints, for the block",
    valid="steel bars; fck 12 to 90 MPa",
)
def ec2_block(c: Cases, question: Question) -> tuple[BlockRule, Floats]:
    c.warn_outside_range((c.fck < 12) | (c.fck > 90), "fck outside 12 to 90 MPa")
    above_50 = np.clip(c.fck, 50, 90) - 50
    lam = 0.8 - above_50 / 400  # eqs 3.19 and 3.20
    eta = 1 - above_50 / 200  # eqs 3.21 and 3.22
    ecu3 = np.where(above_50 > 0, 2.6 + 35 * ((40 - above_50) / 100) ** 4, 3.5) / 1000
    ec3 = (1.75 + 0.55 * above_50 / 40) / 1000

    b_top, b = widths(c)
    far_face = (c.get("e") < 0) & (question is axial_capacity)
    narrows = (c.shape == "circle") | np.where(far_face, b < b_top, b_top < b)
    c.assume(narrows, "0.9 eta, as the section narrows toward the compressed face")
    return BlockRule(np.where(narrows, 0.9, 1) * eta * c.fcm, lam, ecu3, ec3), c.fy
