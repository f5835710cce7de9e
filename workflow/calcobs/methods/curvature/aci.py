"""ACI's effective moment of inertia: one Ie for a member, taken at its largest moment.

Equation numbers are as other programs quote them; none was found for ACI 440.1R-15.
"""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.registry import Native, method

_MATERIALS: Native = {
    "fct": lambda fcm: 0.62 * np.sqrt(fcm),
    "Ec": lambda fcm: 4700 * np.sqrt(fcm),
}


def _gross(c: Cases) -> tuple[Floats, Floats]:
    """Ig and Mg."""
    x, Ig = c.get_section().uncracked(0.0)
    return Ig, c.fct_net * Ig / (c.h - x)


def _curvature(c: Cases, Ie: Floats, Ig: Floats, cracks_at: Floats) -> Floats:
    c.report("Mcr_kNm", cracks_at)
    return c.M / (c.Ec * np.where(c.M_max > cracks_at, np.minimum(Ie, Ig), Ig))


@method(
    "aci318_14",
    name="ACI 318-14",
    references="aci318_14",
    order=11,
    quantity="curvature",
    citation="ACI 318-14, Branson's effective moment of inertia",
    verification="C: concretedesignpy, McCormac and Brown; D: Ie read as a section's curvature",
    valid="too stiff where Ig/I2 is large: low ratios and FRP",
    native=_MATERIALS,
)
def aci318_14(c: Cases) -> Floats:
    Ig, Mg = _gross(c)
    u = Mg / c.M_max
    Ie = u**3 * Ig + (1 - u**3) * c.I2  # (24.2.3.5a)
    return _curvature(c, Ie, Ig, cracks_at=Mg)


@method(
    "aci318_19",
    name="ACI 318-19",
    references="aci318_19",
    order=12,
    quantity="curvature",
    citation="ACI 318-19, Bischoff's effective moment of inertia",
    verification="C: bmcs_cross_section; D: Ie read as a section's curvature",
    native=_MATERIALS,
)
def aci318_19(c: Cases) -> Floats:
    Ig, Mg = _gross(c)
    u = Mg / c.M_max
    Ie = c.I2 / (1 - (2 * u / 3) ** 2 * (1 - c.I2 / Ig))  # (24.2.3.5b)
    return _curvature(c, Ie, Ig, cracks_at=2 * Mg / 3)


@method(
    "aci440_15",
    name="ACI 440.1R-15",
    references="aci440_1r_15",
    order=13,
    quantity="curvature",
    citation="ACI 440.1R-15, the effective moment of inertia for FRP bars",
    verification="C: bmcs_cross_section; D: Ie read as a section's curvature",
    valid="FRP bars",
    native=_MATERIALS,
)
def aci440_15(c: Cases) -> Floats:
    c.warn_outside_range(c.reinforcement == "steel", "written for FRP bars")
    Ig, Mg = _gross(c)
    u = Mg / c.M_max
    return _curvature(c, c.I2 / (1 - (1.72 - 0.72 * u) * u**2 * (1 - c.I2 / Ig)), Ig, cracks_at=Mg)
