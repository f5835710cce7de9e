"""Interpolation between the uncracked and the cracked section: EN 1992-1-1 and Model Code 2010."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import Native, method

MC2010_MATERIALS: Native = {
    "Ec": lambda fcm: np.minimum(1, 0.8 + 0.2 * fcm / 88) * 21500 * (fcm / 10) ** (1 / 3),
}
EC2_2023_MATERIALS: Native = {
    "fct": lambda fcm: np.where(fcm <= 58, 0.3 * (fcm - 8) ** (2 / 3), 1.1 * (fcm - 8) ** (1 / 3)),
    "Ec": lambda fcm: 9500 * fcm ** (1 / 3),
}


@method(
    "mc2010",
    name="fib Model Code 2010",
    references="fib2010",
    order=10,
    quantity="curvature",
    citation="fib Model Code for Concrete Structures 2010, the rule of EN 1992-1-1:2004, 7.4.3",
    verification="U; native fct and Eci C: structuralcodes",
    native=MC2010_MATERIALS,
)
@method(
    "ec2_2023",
    name="EN 1992-1-1:2023",
    references="en1992_2023",
    order=9,
    quantity="curvature",
    citation="EN 1992-1-1:2023, the rule of EN 1992-1-1:2004, 7.4.3",
    verification="U; native materials C: structuralcodes",
    native=EC2_2023_MATERIALS,
)
@method(
    "ec2_2004",
    name="EN 1992-1-1:2004",
    references="en1992_2004",
    order=0,
    quantity="curvature",
    citation="EN 1992-1-1:2004, 7.4.3, eqs 7.18 and 7.19",
    verification="P: Girdžius et al. 2011; C: Blueprints",
)
def interpolated(
    c: Cases,
    beta: Fraction = 1.0,
    exponent: Positive = 2.0,
    cracking_factor: Positive = 1.0,
    uncracked_factor: Positive = 1.0,
    cracked_factor: Positive = 1.0,
) -> Floats:
    """beta is 1.0 for one short-term load, and 0.5 for a sustained or repeated one.

    The three factors are not in the code. They multiply Mcr, k1 and k2, for a fit.
    """
    k1, k2 = c.M / (c.Ec * c.I1), c.M / (c.Ec * c.I2)  # Girdžius et al., (3) and (4)
    Mcr = cracking_factor * c.Mcr
    if cracking_factor != 1:
        c.report("Mcr_kNm", Mcr)
    zeta = cracked_share(c.M, Mcr, beta, exponent)
    return (1 - zeta) * uncracked_factor * k1 + zeta * cracked_factor * k2  # (7.18)


def cracked_share(load: Floats, cracks_at: Floats, beta: float, exponent: float) -> Floats:
    """zeta, for a moment or a force."""
    return np.where(load > cracks_at, 1 - beta * (cracks_at / load) ** exponent, 0.0)  # (7.19)
