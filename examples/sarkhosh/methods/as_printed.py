"""Formulas that give the ratios of Sarkhosh (2014), Appendix D. Do not design with them.

Their conventions were fitted to the printed ratios, from a copy of the table; the thesis was not
seen. Everything is in N, mm and MPa, and each function returns the shear capacity.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import find_root

from calcobs import Cases, method

Floats = NDArray[np.float64]

MPA_PER_PSI = 0.00689476
FITTED = "D: fitted to the printed ratios"


@method(
    "aci_in_psi",
    name="ACI 318-08 column",
    quantity="shear_capacity",
    citation="ACI 318-08, the detailed form in psi, with M/V at the load and no limits",
    verification=FITTED,
    reads=[],
)
def aci_in_psi(c: Cases) -> Floats:
    """The built-in aci318_14 has the rounded SI constants, and its ratios are about 1 % lower."""
    rho = c.As / (c.b * c.d)
    psi = 1.9 * np.sqrt(c.fcm / MPA_PER_PSI) + 2500 * rho * c.d / c.shear_span
    return psi * MPA_PER_PSI * c.b * c.d


@method(
    "mc2010_column",
    name="MC2010 column",
    quantity="shear_capacity",
    citation="1.5 times the general method of CSA A23.3, with Es = 180 GPa and 16 mm aggregate",
    verification=FITTED,
    caveat="This is not the built-in mc2010, and its factor of 1.5 is unexplained.",
    reads=[],
)
def mc2010_column(c: Cases) -> Floats:
    """The shear that equals its own resistance, with the strain taken under the load."""
    lever = 0.9 * c.d
    aggregate = 16 * np.clip((70 - c.fcm) / 10, 0, 1)
    crack_spacing = lever * 35 / (15 + aggregate)
    unstrained = 0.4 * 1300 / (1000 + crack_spacing) * np.sqrt(c.fcm) * c.b * lever
    strain_per_newton = (c.shear_span / lever + 1) / (2 * 180_000 * c.As)

    def excess(shear: Floats, unstrained: Floats, strain_per_newton: Floats) -> Floats:
        return shear - unstrained / (1 + 1500 * shear * strain_per_newton)

    return 1.5 * find_root(excess, (0, unstrained), args=(unstrained, strain_per_newton)).x


@method(
    "bazant_yu_column",
    name="Bažant–Yu column",
    quantity="shear_capacity",
    citation="a size-effect law with constants that were fitted to the printed ratios",
    verification=FITTED,
    caveat="This is not the built-in bazant_yu, and does not confirm it.",
    reads=[],
)
def bazant_yu_column(c: Cases) -> Floats:
    """The strength falls with the depth, beyond a transitional size."""
    rho = c.As / (c.b * c.d)
    transitional_size = 37_200 * (rho / c.fcm) ** (2 / 3) * (c.d / c.shear_span) ** (1 / 3)
    return 0.457 * c.b * c.d * np.sqrt(c.fcm / (1 + c.d / transitional_size))
