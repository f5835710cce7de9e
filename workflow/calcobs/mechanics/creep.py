"""Creep and shrinkage of concrete, by EN 1992-1-1:2004 and by the fib Model Code 2010.

Ages are in days, and shortening is positive. Equation numbers are as structuralcodes quotes them.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats


class Cement(NamedTuple):
    """The coefficients of a class of cement, named as in the codes."""

    alpha: Floats  # of the age at loading
    s: Floats  # of the growth of strength
    ds1: Floats  # of drying shrinkage
    ds2_2004: Floats
    ds2_model_code: Floats
    bs: Floats  # of basic shrinkage

    def maturity(self, t: Floats) -> Floats:
        """The strength at the age t over that at 28 days."""
        return np.exp(self.s * (1 - np.sqrt(28 / t)))  # Model Code (5.1-51)


# Slow, normal and rapid hardening.
CEMENTS = {
    "S": (-1, 0.38, 3, 0.013, 0.013, 800),
    "N": (0, 0.25, 4, 0.012, 0.012, 700),
    "R": (1, 0.20, 6, 0.011, 0.012, 600),
}


class Concrete(NamedTuple):
    """Concrete that dries from the age ts, and is loaded at t0. h0 is 2*Ac over the perimeter."""

    fcm: Floats  # at 28 days
    cement: Cement
    RH: Floats  # in %
    h0: Floats
    ts: Floats
    t0: Floats

    @property
    def adjusted_age(self) -> Floats:
        """t0 as it counts for this cement: (B.9), and (5.1-73) of the Model Code."""
        return np.maximum(0.5, self.t0 * (1 + 9 / (2 + self.t0**1.2)) ** self.cement.alpha)

    @property
    def swells_from(self) -> Floats:
        """The humidity in % from which the Model Code's concrete swells."""
        return 99 * np.minimum(1, (35 / self.fcm) ** 0.1)  # (5.1-83)


def creep_2004(concrete: Concrete, t: Floats) -> Floats:
    fcm, _, RH, h0, _, t0 = concrete
    q = np.minimum(1, 35 / fcm)  # (B.8c)
    phi_RH = q**0.2 * (1 + q**0.7 * (1 - RH / 100) / (0.1 * np.cbrt(h0)))  # (B.3)
    phi_0 = phi_RH * 16.8 / np.sqrt(fcm) / (0.1 + concrete.adjusted_age**0.2)  # (B.2), (B.4), (B.5)
    beta_H = np.minimum(1.5 * h0 * (1 + (0.012 * RH) ** 18) + 250 * q**0.5, 1500 * q**0.5)  # (B.8)
    return np.asarray(phi_0 * ((t - t0) / (beta_H + t - t0)) ** 0.3)  # (B.1), (B.7)


def shrinkage_2004(concrete: Concrete, t: Floats) -> Floats:
    fcm, cement, RH, h0, ts, _ = concrete
    dried = np.maximum(0, t - ts)
    beta_RH = 1.55 * (1 - (RH / 100) ** 3)  # (B.12)
    e_cd0 = 0.85 * (220 + 110 * cement.ds1) * np.exp(-cement.ds2_2004 * fcm) * beta_RH  # (B.11)
    kh = np.interp(h0, [100, 200, 300, 500], [1, 0.85, 0.75, 0.70])
    drying = kh * e_cd0 * dried / (dried + 0.04 * h0**1.5)  # (3.9), (3.10)
    autogenous = 2.5 * np.maximum(0, fcm - 18) * (1 - np.exp(-0.2 * np.sqrt(t)))  # (3.11) to (3.13)
    return np.asarray(1e-6 * (drying + autogenous))  # (3.8)


def creep_model_code(concrete: Concrete, t: Floats) -> Floats:
    """Also that of EN 1992-1-1:2023."""
    fcm, _, RH, h0, _, t0 = concrete
    T, ta, r = t - t0, concrete.adjusted_age, np.sqrt(35 / fcm)
    basic = 1.8 / fcm**0.7 * np.log1p(T * (30 / ta + 0.035) ** 2)  # (5.1-64) to (5.1-66)
    beta_h = np.minimum(1.5 * h0 + 250 * r, 1500 * r)  # (5.1-71c)
    gamma = 1 / (2.3 + 3.5 / np.sqrt(ta))  # (5.1-71b)
    final = 412 / fcm**1.4 * (1 - RH / 100) / np.cbrt(h0 / 1000) / (0.1 + ta**0.2)  # (5.1-68 to 70)
    return np.asarray(basic + final * (T / (beta_h + T)) ** gamma)  # (5.1-63), (5.1-67), (5.1-71a)


def shrinkage_model_code(concrete: Concrete, t: Floats) -> Floats:
    return _shrinkage(concrete, t, concrete.cement.ds2_model_code, 100)


def shrinkage_2023(concrete: Concrete, t: Floats) -> Floats:
    return _shrinkage(concrete, t, 0.012, concrete.swells_from)


def _shrinkage(concrete: Concrete, t: Floats, ds2: Floats | float, RH0: Floats | float) -> Floats:
    fcm, cement, RH, h0, ts, _ = concrete
    dried = np.maximum(0, t - ts)
    basic = cement.bs * (fcm / (60 + fcm)) ** 2.5 * (1 - np.exp(-0.2 * np.sqrt(t)))  # (5.1-78, 79)
    final = (220 + 110 * cement.ds1) * np.exp(-ds2 * fcm) * 1.55 * (1 - (RH / RH0) ** 3)  # (5.1-80)
    return np.asarray(1e-6 * (basic + final * np.sqrt(dried / (dried + 0.035 * h0**2))))  # (5.1-82)
