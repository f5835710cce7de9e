"""Tension-stiffening laws: stress = fct*g over the whole cracked depth, at the strain e = s*ecr.

Their papers were not at hand, so the lines have no equation numbers.
"""

from typing import Annotated

import numpy as np
from annotated_types import Ge, Gt, Le, Lt

from calcobs.core.arrays import Floats
from calcobs.mechanics import softening
from calcobs.mechanics.laws import Softening
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.mc90 import MC90_MATERIALS
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import Native
from calcobs.methods.tension_law import softening_law

_COLLINS_MATERIALS: Native = {"fct": lambda fcm: 0.33 * np.sqrt(fcm)}


@softening_law(
    "mc90_layered",
    name="Model Code 1990 (layered)",
    references="ceb1993",
    order=3,
    citation="CEB-FIP Model Code 1990, 3.2, read as a constant residual stress βt·fct",
    verification="D: an interpretation; beta_t = 0.5 comes closest to Girdžius et al. 2011",
    beam_caveat=(
        "Our reading of the code; Girdžius et al. (2011) do not say which of its models they ran."
    ),
    native=MC90_MATERIALS,
)
def mc90_layered(c: Cases, ecr: Floats, beta_t: Fraction = 0.4) -> Softening:
    """g = beta_t."""
    return softening.power(beta_t, 0.0)


@softening_law(
    "collins_mitchell",
    name="Collins and Mitchell (1991)",
    references="collins1991",
    order=4,
    citation="Collins and Mitchell (1991), Prestressed Concrete Structures",
    verification="C: Mello's Material library; U: the factor a",
    beam_caveat=(
        "In lightly reinforced beams it is stiffer than the method of this name in Girdžius et "
        "al. (2011)."
    ),
    native=_COLLINS_MATERIALS,
)
def collins_mitchell(
    c: Cases, ecr: Floats, a: Fraction | None = None, decay: Positive = 500.0
) -> Softening:
    """g = a/(1 + sqrt(decay*e)). Unless given, a is 1 for ribbed bars and 0.7 for plain ones."""
    bond = np.where(c.bar_surface == "plain", 0.7, 1.0) if a is None else a
    return softening.root(bond, decay * ecr)


@softening_law(
    "fields_bischoff",
    name="Fields and Bischoff (2004)",
    references="fields2004",
    order=5,
    citation="Fields and Bischoff (2004)",
    verification="U",
    beam_caveat=(
        "Much stiffer just after cracking than the method of this name in Girdžius et al. (2011), "
        "who probably used a lower cracking stress."
    ),
)
def fields_bischoff(c: Cases, ecr: Floats, decay: Positive = 800.0) -> Softening:
    """g = exp(-decay*(e - ecr))."""
    return softening.exponential(decay * ecr)


@softening_law(
    "hsu",
    name="Hsu (1993)",
    references=("hsu1993", "belarbi1994"),
    order=6,
    citation="Hsu (1993); Belarbi and Hsu (1994)",
    verification="C: OpenSees ConcreteZ01",
    beam_caveat=(
        "In lightly reinforced beams it does not follow the method of this name in Girdžius et "
        "al. (2011), with either choice of materials."
    ),
    native={"fct": lambda fcm: 0.31 * np.sqrt(fcm), "Ect": lambda fcm: 3875 * np.sqrt(fcm)},
)
def hsu(c: Cases, ecr: Floats, exponent: Annotated[float, Ge(0), Lt(1)] = 0.4) -> Softening:
    """g = s^-exponent."""
    return softening.power(1.0, exponent)


@softening_law(
    "vecchio_collins",
    name="Vecchio and Collins (1986)",
    references="vecchio1986",
    order=16,
    citation="Vecchio and Collins (1986)",
    verification="C: the form, in a public implementation; U: the attribution",
    native=_COLLINS_MATERIALS,
)
def vecchio_collins(c: Cases, ecr: Floats, decay: Positive = 200.0) -> Softening:
    """g = 1/(1 + sqrt(decay*e))."""
    return softening.root(1.0, decay * ecr)


@softening_law(
    "bentz",
    name="Bentz (2005)",
    references="bentz2005",
    order=17,
    citation="Bentz (2005)",
    verification="C: a public implementation",
    by_default=False,
)
def bentz(c: Cases, ecr: Floats, m: Positive | None = None, decay: Positive = 3.6) -> Softening:
    """g = 1/(1 + sqrt(decay*m*e)).

    m, in mm, is the concrete area in tension around the bars over the sum of their perimeters:
    the option, or else the column m_mm.
    """
    return softening.root(1.0, decay * (c.m if m is None else m) * ecr)


@softening_law(
    "kaklauskas_2001",
    name="Kaklauskas (2001)",
    references="kaklauskas2001",
    order=18,
    citation="Kaklauskas (2001)",
    verification="U",
    valid="rectangles",
    needs_beam=True,
)
def kaklauskas_2001(
    c: Cases,
    ecr: Floats,
    stress_factor: Positive = 0.625,
    B_constant: float = 32.8,
    B_linear: float = -27.6,
    B_square: float = 7.12,
) -> Softening:
    """g = stress_factor*(1 - s/B + (1 + 0.6*B)/(B*s))."""
    c.decline(c.shape != "rectangle", "rectangles_only")
    As, d, _ = c.get_section().tension
    p = 100 * (As / (c.b * d))
    B = np.where(p < 2, B_constant + B_linear * p + B_square * p**2, 5.0)
    c.decline(B <= 0, "B_not_positive")
    return softening.hyperbola(stress_factor, stress_factor / B, stress_factor * (1 / B + 0.6))


@softening_law(
    "torres",
    name="Torres et al. (2004)",
    references="torres2004",
    order=21,
    citation="Torres, López-Almansa and Bozzo (2004)",
    verification="U",
)
def torres(
    c: Cases, ecr: Floats, a1: Annotated[float, Gt(0), Le(1)], a2: Annotated[float, Gt(1)]
) -> Softening:
    """g = a1*(a2 - s)/(a2 - 1). The paper's regressions for a1 and a2 were not at hand."""
    return softening.hyperbola(a1 * a2 / (a2 - 1), a1 / (a2 - 1))
