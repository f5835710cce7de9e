"""A method of your own, with a quantity of your own: shear of FRP beams without stirrups."""

import numpy as np

from calcobs import Cases, method


@method(
    "frp_shear_k",
    quantity="shear_capacity",
    unit="kN",
    citation="V = 0.4 sqrt(fc) b k d, the form of ACI 440.1R",
    valid="rectangles with FRP bars and no stirrups; a/d from 2.5",
)
def frp_shear_k(c: Cases, factor: float = 0.4) -> np.ndarray:
    c.decline(c.shape != "rectangle", "rectangles_only")
    c.warn(c.get("a_over_d") < 2.5, "a/d below 2.5: arch action carries more")
    Ec = 4700 * np.sqrt(c.fcm)
    rho_n = c.rho * c.Es / Ec
    k = np.sqrt(rho_n**2 + 2 * rho_n) - rho_n  # depth of the cracked elastic section, over d
    return factor * np.sqrt(c.fcm) * c.b * k * c.d
