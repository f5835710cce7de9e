"""ACI's effective moment of inertia: one Ie for a member, taken at its largest moment.

Equation numbers are as other programs quote them; none was found for ACI 440.1R-15.
"""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.effective_inertia import branson, member_curvature
from calcobs.methods.options import Positive
from calcobs.methods.registry import Native, method

ACI_MATERIALS: Native = {
    "fct": lambda fcm: 0.62 * np.sqrt(fcm),
    "Ec": lambda fcm: 4700 * np.sqrt(fcm),
}


@method(
    "aci318_14",
    name="ACI 318-14",
    references="aci318_14",
    order=11,
    quantity="curvature",
    citation="ACI 318-14, Branson's effective moment of inertia",
    verification="C: concretedesignpy, McCormac and Brown; D: Ie read as a section's curvature",
    native=ACI_MATERIALS,
)
def aci318_14(c: Cases, exponent: Positive = 3.0, cracking_factor: Positive = 1.0) -> Floats:
    return branson(c, cracking_factor, exponent)  # (24.2.3.5a)


@method(
    "aci318_19",
    name="ACI 318-19",
    references="aci318_19",
    order=12,
    quantity="curvature",
    citation="ACI 318-19, Bischoff's effective moment of inertia",
    verification="C: bmcs_cross_section; D: Ie read as a section's curvature",
    native=ACI_MATERIALS,
)
def aci318_19(c: Cases, exponent: Positive = 2.0, cracking_factor: Positive = 2 / 3) -> Floats:
    def inertia(u: Floats, Ig: Floats) -> Floats:
        return c.I2 / (1 - u**exponent * (1 - c.I2 / Ig))  # (24.2.3.5b)

    return member_curvature(c, cracking_factor, inertia)


@method(
    "aci440_15",
    name="ACI 440.1R-15",
    references="aci440_1r_15",
    order=13,
    quantity="curvature",
    citation="ACI 440.1R-15, the effective moment of inertia for FRP bars",
    verification="C: bmcs_cross_section; D: Ie read as a section's curvature",
    valid="FRP bars",
    native=ACI_MATERIALS,
)
def aci440_15(
    c: Cases, exponent: Positive = 2.0, cracking_factor: Positive = 1.0, gamma_slope: float = 0.72
) -> Floats:
    def inertia(u: Floats, Ig: Floats) -> Floats:
        gamma = 1 + gamma_slope * (1 - u)  # 1.72 - 0.72*u
        return c.I2 / np.maximum(1 - gamma * u**exponent * (1 - c.I2 / Ig), c.I2 / Ig)

    c.warn_outside_range(c.reinforcement == "steel", "written for FRP bars")
    return member_curvature(c, cracking_factor, inertia)
