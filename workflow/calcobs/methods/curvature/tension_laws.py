"""Tension-stiffening laws: stress = fct*g(e) over the whole cracked depth, with s = e/ecr.

Their papers were not at hand, so the lines have no equation numbers.
"""

from typing import Annotated

import numpy as np
from annotated_types import Gt, Le

from calcobs.core.arrays import Floats
from calcobs.mechanics.laws import Integrals, Softening
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.mc90 import MC90_MATERIALS
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import Native
from calcobs.methods.tension_law import tension_law

_COLLINS_MATERIALS: Native = {"fct": lambda fcm: 0.33 * np.sqrt(fcm)}


def _root_law(e: Floats, ecr: Floats, a: Floats, slope: Floats) -> Floats:
    return a / (1 + np.sqrt(slope * e))


@tension_law(
    "mc90_layered",
    name="Model Code 1990, layered",
    references="ceb1993",
    order=3,
    citation="CEB-FIP Model Code 1990, 3.2, read as a constant residual stress beta_t*fct",
    verification="D: an interpretation; beta_t = 0.5 comes closest to Girdžius et al. 2011",
    native=MC90_MATERIALS,
)
def mc90_layered(c: Cases, ecr: Floats, beta_t: Fraction = 0.4) -> Softening:
    def exact(s: Floats) -> Integrals:
        return np.full_like(s, beta_t), beta_t * (s - 1), beta_t * (s * s - 1) / 2

    return Softening(lambda e, ecr: np.full_like(e, beta_t), exact=exact)


@tension_law(
    "collins_mitchell",
    name="Collins and Mitchell (1991)",
    references="collins1991",
    order=4,
    citation="Collins and Mitchell (1991), Prestressed Concrete Structures",
    verification="C: Mello's Material library; U: the factor a",
    native=_COLLINS_MATERIALS,
)
def collins_mitchell(c: Cases, ecr: Floats, a: Fraction | None = None) -> Softening:
    """g = a/(1 + sqrt(500*e)). Unless given, a is 1 for ribbed bars and 0.7 for plain ones."""
    bond = np.where(c.bar_surface == "plain", 0.7, 1.0) if a is None else a
    return Softening(_root_law, (bond, 500.0))


@tension_law(
    "fields_bischoff",
    name="Fields and Bischoff (2004)",
    references="fields2004",
    order=5,
    citation="Fields and Bischoff (2004)",
    verification="U",
)
def fields_bischoff(c: Cases, ecr: Floats) -> Softening:
    # Ended where g is exp(-16), so that the quadrature's points lie where the stress is.
    return Softening(lambda e, ecr: np.exp(-800 * (e - ecr)), end=1 + 16 / (800 * ecr))


@tension_law(
    "hsu",
    name="Hsu (1993)",
    references=("hsu1993", "belarbi1994"),
    order=6,
    citation="Hsu (1993); Belarbi and Hsu (1994)",
    verification="C: OpenSees ConcreteZ01",
    native={"fct": lambda fcm: 0.31 * np.sqrt(fcm), "Ect": lambda fcm: 3875 * np.sqrt(fcm)},
)
def hsu(c: Cases, ecr: Floats) -> Softening:
    def exact(s: Floats) -> Integrals:
        g = s**-0.4
        return g, (g * s - 1) / 0.6, (g * s * s - 1) / 1.6

    return Softening(lambda e, ecr: (e / ecr) ** -0.4, exact=exact)


@tension_law(
    "vecchio_collins",
    name="Vecchio and Collins (1986)",
    references="vecchio1986",
    order=16,
    citation="Vecchio and Collins (1986)",
    verification="C: the form, in a public implementation; U: the attribution",
    native=_COLLINS_MATERIALS,
)
def vecchio_collins(c: Cases, ecr: Floats) -> Softening:
    """g = 1/(1 + sqrt(200*e))."""
    return Softening(_root_law, (1.0, 200.0))


@tension_law(
    "bentz",
    name="Bentz (2005)",
    references="bentz2005",
    order=17,
    citation="Bentz (2005)",
    verification="C: a public implementation",
    by_default=False,
)
def bentz(c: Cases, ecr: Floats, m: Positive | None = None) -> Softening:
    """g = 1/(1 + sqrt(3.6*m*e)).

    m, in mm, is the concrete area in tension around the bars over the sum of their perimeters:
    the option, or else the column m_mm.
    """
    return Softening(_root_law, (1.0, 3.6 * (c.m if m is None else m)))


@tension_law(
    "kaklauskas_2001",
    name="Kaklauskas (2001)",
    references="kaklauskas2001",
    order=18,
    citation="Kaklauskas (2001)",
    verification="U",
    valid="rectangles",
    needs_beam=True,
)
def kaklauskas_2001(c: Cases, ecr: Floats) -> Softening:
    def g(e: Floats, ecr: Floats, B: Floats) -> Floats:
        s = e / ecr
        return np.maximum(0, 0.625 * (1 - s / B + (1 + 0.6 * B) / (B * s)))

    c.decline(c.shape != "rectangle", "rectangles_only")
    As, d, _ = c.get_section().tension
    p = 100 * (As / (c.b * d))
    B = np.where(p < 2, 32.8 - 27.6 * p + 7.12 * p**2, 5.0)
    return Softening(g, (B,), end=(B + np.sqrt(B**2 + 4 * (1 + 0.6 * B))) / 2)


@tension_law(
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
    """The paper's regressions for a1 and a2 were not at hand, so neither has a default."""
    return Softening(lambda e, ecr: np.maximum(0, a1 * (a2 - e / ecr) / (a2 - 1)), end=a2)
