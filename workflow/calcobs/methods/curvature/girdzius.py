"""The two proposals of Girdžius, Kaklauskas, Zamblauskaitė and Jakubovskis (2011)."""

from typing import Literal

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics import softening
from calcobs.mechanics.laws import Softening
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.eurocode import interpolated
from calcobs.methods.registry import method
from calcobs.methods.tension_law import softening_law

_PAPER = "Girdžius, Kaklauskas, Zamblauskaitė and Jakubovskis (2011)"
_FITTED = "rectangles; ρ 0.2 to 2 %, fck 20 to 60 MPa, Es 170 to 210 GPa, d/h 0.75 to 0.975"


def reinforcement_index(c: Cases) -> Floats:
    """w. The paper leaves its ratio undefined; a percentage of the gross area fits its results."""
    return 100 * c.n * c.get_section().tension.area / (c.b * c.h)


def reference_capacity(c: Cases) -> Floats:
    """Mu, which only places load levels: fy = 400 whatever the steel, and no top bars."""
    section = c.get_section()
    As, d, _ = section.tension
    return As * 400 * (d - As * 400 / (2 * section.bf * c.fcm))


def _check_range(c: Cases) -> None:
    c.decline(c.shape != "rectangle", "rectangles_only")
    section = c.get_section()
    As, d, _ = section.tension
    # A stated range is only what the authors state, and they say nothing of top bars.
    c.warn(section.top.area > 0, "the paper does not mention top bars")
    for name, values, low, high in (
        ("ρ in %", 100 * As / (c.b * d), 0.2, 2),
        ("fck in MPa", c.fck, 20, 60),
        ("Es in GPa", c.Es / 1000, 170, 210),
        ("d/h", d / c.h, 0.75, 0.975),
    ):
        outside = (values.round(3) < low) | (values.round(3) > high)
        c.warn_outside_range(outside, f"fitted for {name} from {low} to {high}")


@softening_law(
    "girdzius_law",
    name="Girdžius et al. (2011) law",
    references="girdzius2011",
    order=7,
    citation=f"{_PAPER}, eqs 6 and 7",
    verification="P: that paper; D: the definition of w",
    valid=_FITTED,
    needs_beam=True,
)
def girdzius_law(
    c: Cases, ecr: Floats, A_constant: float = 0.76, A_slope: float = 0.165
) -> Softening:
    """g = 1/(1 + A*sqrt(s - 1))."""
    _check_range(c)
    A = A_constant + A_slope * reinforcement_index(c)  # (7)
    c.decline(A <= 0, "A_not_positive")
    return softening.root(1.0, A**2, start=1.0)  # (6)


@method(
    "girdzius_bilinear",
    name="Girdžius et al. bilinear",
    references="girdzius2011",
    order=8,
    quantity="curvature",
    citation=f"{_PAPER}, eqs 12 and 13",
    verification="P: that paper; D: the sign in eq. 13 and the definition of w",
    valid=_FITTED,
)
def girdzius_bilinear(
    c: Cases,
    gamma: Literal["corrected", "as_printed", "ec2"] = "corrected",
    gamma_constant: float = -0.033,
    gamma_depth: float = -0.354,
    gamma_log: float = -0.092,
    gamma_power: float = 0.436,
    exponent: float = 0.4,
) -> Floats:
    """`as_printed` keeps the misprint of eq. 13; `ec2` is the slope that eq. 13 approximates."""
    _check_range(c)
    cracked, stiffness = c.M > c.Mcr, c.Ec * c.I1
    if gamma == "ec2":
        M6 = 0.6 * reference_capacity(c)
        c.decline(cracked & (M6 <= c.Mcr), "uncracked_at_0.6_Mu")
        slope = (M6 - c.Mcr) / (stiffness * interpolated(c.at_stations(M=M6)) - c.Mcr)
    else:
        w, depth = reinforcement_index(c), c.get_section().tension.depth / c.h
        sign = -1 if gamma == "as_printed" else 1
        c.warn(w < 2.5, "w below 2.5: eq. 13 errs by up to 40 %")
        c.warn(gamma == "as_printed", "eq. 13 with its misprint")
        slope = gamma_constant + gamma_depth * depth + sign * gamma_log * np.log(w / depth)
        slope += gamma_power * depth * w**exponent  # (13)
    c.decline(cracked & (slope <= 0), "gamma_not_positive")
    c.report("gamma", slope)
    return np.where(cracked, c.Mcr + (c.M - c.Mcr) / slope, c.M) / stiffness  # (12)
