"""The American and Chinese codes, which add the stirrups' share to the concrete's."""

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.national_codes import GB_MATERIALS
from calcobs.methods.options import Positive
from calcobs.methods.registry import method
from calcobs.methods.shear import beam

_ACI_RANGE = "steel bars; a/d from 2.5; fcm from 17 MPa"
_SIMPLE_VC = 0.17


def _aci_terms(c: Cases, caps: bool) -> tuple[Floats, Floats, Mask]:
    """√f and the stirrups' share, both in MPa, and whether the stirrups reach the minimum."""
    beam.require_steel_bars(c)
    beam.warn_of_short_span(c)
    beam.warn_of_strength(c, lowest=17)
    root, w = np.sqrt(c.fcm), beam.stirrup_strength(c, 420, caps)
    enough = w >= np.maximum(0.062 * root, 0.35)
    return np.where(enough, root, beam.cap(root, 8.3, caps)), np.minimum(w, 0.66 * root), enough


@method(
    "aci318_14",
    quantity="shear_capacity",
    citation="ACI 318-14, 22.5, in SI units",
    verification="C: mento, and concretedesignpy for the detailed form; "
    "U: that the limits are those of 2019",
    valid=_ACI_RANGE,
)
def aci318_14(
    c: Cases,
    vc_factor: Positive = _SIMPLE_VC,
    detailed: bool = False,
    caps: bool = True,
    at_load: bool = False,
) -> Floats:
    """The shear capacity in N. `vc_factor` is of the simple form, and `at_load` of the detailed."""
    root, stirrups, _ = _aci_terms(c, caps)
    if detailed:
        c.warn(vc_factor != _SIMPLE_VC, "vc_factor is not used with detailed=true")
        arching = np.minimum(1, c.d / beam.moment_over_shear(c, c.d, at_load))
        concrete = np.minimum(0.16 * root + 17 * beam.bar_ratio(c) * arching, 0.29 * root)
    else:
        concrete = vc_factor * root
    return np.asarray(c.b * c.d * (concrete + stirrups))


@method(
    "aci318_19",
    quantity="shear_capacity",
    citation="ACI 318-19, 22.5, in SI units",
    verification="C: mento",
    valid=_ACI_RANGE,
)
def aci318_19(c: Cases, rho_factor: Positive = 0.66, caps: bool = True) -> Floats:
    """The shear capacity in N. `rho_factor` multiplies the cube root of the bars' ratio."""
    root, stirrups, enough = _aci_terms(c, caps)
    of_bars = rho_factor * np.cbrt(beam.bar_ratio(c))
    factor = np.where(enough, np.maximum(0.17, of_bars), beam.aci_size_factor(c.d) * of_bars)
    return np.asarray(c.b * c.d * (root * np.minimum(0.42, factor) + stirrups))


@method(
    "gb50010",
    quantity="shear_capacity",
    citation="GB 50010, 6.3, for a beam under point loads",
    verification="C: calla; U: ft, the factor for strong concrete and the bounds on a/d; "
    "D: fcm as the prism strength, the slabs' depth factor without stirrups, and no cap on fyw",
    valid="steel bars; a/d from 2.5; a cube strength from 15 to 80 MPa",
)
def gb50010(c: Cases, ft_factor: Positive = 1.75) -> Floats:
    """The shear capacity in N. The concrete's share is ft_factor·ft/(1 + a/d)."""
    beam.require_steel_bars(c)
    b, d, f, w = c.b, c.d, c.fcm, beam.stirrup_strength(c)
    beam.warn_of_short_span(c)
    cube_strength = f / 0.8
    beam.warn_of_strength(c, 0.8 * 15, 0.8 * 80)
    beta_h = np.where(w == 0, (800 / np.clip(d, 800, 2000)) ** 0.25, 1.0)
    beta_c = 1 - (np.clip(cube_strength, 50, 80) - 50) / 150
    slenderness = np.clip(beam.shear_span(c) / d, 1.5, 3)
    concrete = ft_factor * beta_h * GB_MATERIALS["fct"](f) / (1 + slenderness)
    crushing = (0.35 - 0.025 * np.clip(d / b, 4, 6)) * beta_c * f
    return np.asarray(b * d * np.minimum(concrete + w, crushing))
