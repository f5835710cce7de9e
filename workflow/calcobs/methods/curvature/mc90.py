"""The two closed forms of the CEB-FIP Model Code 1990. No source at hand numbers them."""

from typing import Annotated

import numpy as np
from annotated_types import Gt

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import Native, method

MC90_MATERIALS: Native = {
    "fct": lambda fcm: 1.40 * ((fcm - 8) / 10) ** (2 / 3),
    "Ec": lambda fcm: 21500 * (fcm / 10) ** (1 / 3),
}


@method(
    "mc90_curvature",
    name="Model Code 1990 (curvature)",
    references="ceb1993",
    order=15,
    quantity="curvature",
    citation="CEB-FIP Model Code 1990, 3.6",
    verification="U; D: the switch at Mcr",
    native=MC90_MATERIALS,
)
def mc90_curvature(c: Cases, beta_b: Fraction | None = None, exponent: Positive = 2.0) -> Floats:
    """beta_b is 0.8 for first loading, halved for plain bars, unless given."""
    bond = np.where(c.bar_surface == "plain", 0.5, 1.0) * 0.8 if beta_b is None else beta_b
    k1, k2 = c.M / (c.Ec * c.I1), c.M / (c.Ec * c.I2)
    return np.where(c.M > c.Mcr, k2 - bond * (c.Mcr / c.M) ** exponent * (k2 - k1), k1)


@method(
    "mc90_bar",
    name="Model Code 1990 (bar)",
    references="ceb1993",
    order=14,
    quantity="curvature",
    citation="CEB-FIP Model Code 1990, 3.2, the mean strain of an embedded bar",
    verification="C: stages and beta_t, Dlubal RF-CONCRETE manual; U: equations; D: to curvature",
    valid="up to yield",
    native=MC90_MATERIALS,
)
def mc90_bar(
    c: Cases, beta_t: Fraction = 0.4, stabilised_at: Annotated[float, Gt(1)] = 1.3
) -> Floats:
    """beta_t is 0.40 for a short-term load, and 0.25 for a sustained or repeated one.

    Cracks go on forming up to stabilised_at*Mcr.
    """
    k1, k2 = c.M / (c.Ec * c.I1), c.M / (c.Ec * c.I2)
    r = c.M / c.Mcr
    de = c.Mcr / c.Ec * ((c.d - c.x2) / c.I2 - (c.d - c.x1) / c.I1)
    t = beta_t + (1 - beta_t) * np.maximum(stabilised_at - r, 0) / (stabilised_at - 1)
    c.warn_outside_range(c.Es * k2 * (c.d - c.x2) > c.get("fy"), "written up to yield")
    esm = k2 * (c.d - c.x2) - t * de
    return np.where(r > 1, (esm + k2 * c.x2) / c.d, k1)
