"""The parts of the codes' crack widths that are the same for a beam and for a tie.

sigma_s is the bars' stress at a crack, and rho_eff their area over that of the concrete around.
"""

from typing import Literal

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.written_bars import bond_diameter

Duration = Literal["short", "long"]

# kt of EN 1992-1-1, and beta in Table 7.6-2 of the Model Code.
STIFFENING = {"short": 0.6, "long": 0.4}


def require_ribbed_steel(c: Cases) -> None:
    """For a formula whose bond stress is that of ribbed steel bars."""
    c.decline(c.bar_surface == "plain", "plain_bars_not_modelled")
    warn_of_frp(c)


def warn_of_frp(c: Cases) -> None:
    c.warn_outside_range(c.reinforcement != "steel", "the bond of steel bars is applied to FRP")


def stress_at_cracking(c: Cases, rho_eff: Floats) -> Floats:
    return np.asarray(c.fct / rho_eff * (1 + c.n * rho_eff))  # Model Code (7.6-6)


def ec2_strain(c: Cases, sigma_s: Floats, rho_eff: Floats, kt: float, least: float) -> Floats:
    """The bars' mean strain less the concrete's: (7.9) of 2004, and (9.11) of 2023."""
    stress = np.maximum(sigma_s - kt * stress_at_cracking(c, rho_eff), least * sigma_s)
    return np.asarray(stress / c.Es)


def ec2_spacing(
    c: Cases, cover: Floats, rho_eff: Floats, k2: float, k3: float, k4: float
) -> Floats:
    """sr,max of 2004. k2 is 0.5 in bending and 1.0 in tension."""
    warn_of_frp(c)
    k1 = np.where(c.bar_surface == "plain", 1.6, 0.8)
    return np.asarray(k3 * cover + k1 * k2 * k4 * bond_diameter(c) / rho_eff)  # (7.11)


def model_code_spacing(
    c: Cases, cover: Floats, rho_eff: Floats, cover_factor: float, bond_factor: float
) -> Floats:
    """Twice the length of slip. The mean bond stress is bond_factor*fct."""
    c.warn_outside_range(cover > 75, "cover above 75 mm")
    bar = bond_diameter(c)
    return np.asarray(2 * (cover_factor * cover + bar / (4 * bond_factor * rho_eff)))  # (7.6-4)


def model_code_strain(c: Cases, sigma_s: Floats, rho_eff: Floats, duration: Duration) -> Floats:
    """In stabilised cracking."""
    # A member can crack below that stress, which is then the stress at cracking.
    sigma_sr = np.minimum(stress_at_cracking(c, rho_eff), sigma_s)
    shrinkage = c.free_shrinkage if duration == "long" else 0.0
    return np.asarray((sigma_s - STIFFENING[duration] * sigma_sr) / c.Es + shrinkage)  # (7.6-5)
