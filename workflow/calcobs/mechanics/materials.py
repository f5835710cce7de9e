"""Mean properties of concrete from its cylinder strength: EN 1992-1-1:2004, Table 3.1."""

import numpy as np

from calcobs.core.arrays import Floats


def tensile_strength(fcm: Floats) -> Floats:
    fck = np.where(fcm > 8, fcm - 8, np.nan)
    return np.where(fck > 50, 2.12 * np.log1p(fcm / 10), 0.30 * fck ** (2 / 3))


def modulus(fcm: Floats) -> Floats:
    return 22000 * (fcm / 10) ** 0.3


def peak_strain(fcm: Floats) -> Floats:
    """ec1."""
    return np.minimum(0.7 * fcm**0.31, 2.8) / 1000


def ultimate_strain(fcm: Floats) -> Floats:
    """ecu1, held at its last tabulated value above fcm = 98."""
    high_strength = (2.8 + 27 * (np.maximum(98 - fcm, 0) / 100) ** 4) / 1000
    return np.where(fcm < 58, 0.0035, high_strength)
