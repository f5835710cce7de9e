"""What the codes share that give a member one stiffness Ec*Ie, taken at its largest moment."""

from collections.abc import Callable

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases


def gross(c: Cases, fct: Floats | None = None) -> tuple[Floats, Floats]:
    """The gross section's inertia Ig (mm⁴) and cracking moment Mg (N·mm).

    The section cracks at `fct` (MPa), by default what elastic restraint of shrinkage leaves.
    """
    x, Ig = c.get_section().uncracked(0.0)
    return Ig, (c.fct_net if fct is None else fct) * Ig / (c.h - x)


def member_curvature(
    c: Cases,
    cracking_factor: Floats | float,
    inertia: Callable[[Floats, Floats], Floats],
    fct: Floats | None = None,
) -> Floats:
    """The member cracks at cracking_factor*Mg, and then has `inertia(u, Ig)`, at most Ig.

    Mg and Ig are the gross section's, and u is the cracking moment over the largest one.
    `fct` is passed on to `gross`.
    """
    Ig, Mg = gross(c, fct)
    cracks_at = cracking_factor * Mg
    c.report("Mcr_kNm", cracks_at)
    Ie = np.minimum(inertia(cracks_at / c.M_max, Ig), Ig)
    return c.M / (c.Ec * np.where(c.M_max > cracks_at, Ie, Ig))


def branson(c: Cases, cracking_factor: Floats | float, exponent: float) -> Floats:
    """The curvature by Branson's Ie, which is (24.2.3.5a) of ACI 318-14."""
    return member_curvature(c, cracking_factor, lambda u, Ig: c.I2 + u**exponent * (Ig - c.I2))
