"""Shear of beams with FRP bars and no stirrups."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive
from calcobs.methods.registry import method
from calcobs.methods.shear import beam


def _aci_depth_ratio(c: Cases) -> Floats:
    """The cracked neutral axis's depth over d, with the American codes' modulus of concrete."""
    return beam.cracked_depth_ratio(c, 4700 * np.sqrt(c.fcm))


@method(
    "aci440_15",
    quantity="shear_capacity",
    citation="ACI 440.1R-15, the concrete's share of shear",
    verification="C: FRP-RC-Shear, which has 4730 for 4700 in Ec",
    valid="FRP bars and no stirrups; a/d from 2.5",
)
def aci440_15(c: Cases, k_factor: Positive = 0.4) -> Floats:
    """The shear capacity in N: k_factor·√f on the compressed zone of the cracked section."""
    beam.require_frp_bars(c)
    beam.require_no_stirrups(c)
    beam.warn_of_short_span(c)
    return np.asarray(c.b * c.d * k_factor * _aci_depth_ratio(c) * np.sqrt(c.fcm))


@method(
    "aci440_22",
    name="ACI 440.11-22",
    references="aci440_11_22",
    order=40,
    quantity="shear_capacity",
    citation="ACI 440.11-22, the concrete's share of shear",
    verification="U",
    valid="glass FRP bars and no stirrups; a/d from 2.5",
)
def aci440_22(c: Cases, k_factor: Positive = 0.42, caps: bool = True) -> Floats:
    """The shear capacity in N: as `aci440_15`, with a lower bound and a size factor."""
    beam.require_frp_bars(c)
    beam.require_no_stirrups(c)
    beam.warn_of_short_span(c)
    c.warn_outside_range(c.reinforcement != "gfrp", "bars other than glass FRP")
    factor = np.maximum(k_factor * _aci_depth_ratio(c), 0.066) * beam.aci_size_factor(c.d)
    return np.asarray(c.b * c.d * factor * beam.cap(np.sqrt(c.fcm), 8.3, caps))


@method(
    "csa_s806_2012",
    name="CSA S806-12",
    references="csa_s806_2012",
    order=41,
    quantity="shear_capacity",
    citation="CSA S806-12, the concrete's share of shear",
    verification="U; D: M/V is the shear span, and the bounds act before the factors for arching "
    "and size",
    valid="FRP bars and no stirrups",
)
def csa_s806_2012(c: Cases, stress_coefficient: Positive = 0.05, caps: bool = True) -> Floats:
    """The shear capacity in N. `stress_coefficient` is for stresses in MPa."""
    beam.require_frp_bars(c)
    beam.require_no_stirrups(c)
    f, d_over_a = beam.cap(c.fcm, 60, caps), c.d / beam.shear_span(c)
    km, kr = np.sqrt(np.minimum(1, d_over_a)), 1 + np.cbrt(c.Es * beam.bar_ratio(c))
    stress = np.clip(stress_coefficient * km * kr * np.cbrt(f), 0.11 * f**0.5, 0.22 * f**0.5)
    ka, ks = np.clip(2.5 * d_over_a, 1, 2.5), np.minimum(1, 750 / (450 + c.d))
    return np.asarray(c.b * beam.shear_depth(c) * stress * ka * ks)


@method(
    "jsce_1997",
    name="JSCE (1997)",
    references="jsce1997",
    order=42,
    quantity="shear_capacity",
    citation="JSCE (1997), the concrete's share of shear with FRP bars",
    verification="C: FRP-RC-Shear, which divides by the member factor 1.3",
    valid="FRP bars and no stirrups; a/d from 2.5",
)
def jsce_1997(c: Cases, fvc_factor: Positive = 0.2, caps: bool = True) -> Floats:
    """The shear capacity in N. The basic stress is fvc_factor times the cube root of f."""
    beam.require_frp_bars(c)
    beam.require_no_stirrups(c)
    beam.warn_of_short_span(c)
    beta_d = np.minimum(1.5, (1000 / c.d) ** 0.25)
    beta_p = np.minimum(1.5, np.cbrt(beam.bar_ratio(c) * c.Es / 2000))
    stress = beam.cap(fvc_factor * np.cbrt(c.fcm), 0.72, caps)
    return np.asarray(c.b * c.d * beta_d * beta_p * stress)
