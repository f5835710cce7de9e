"""Shear by both editions of EN 1992-1-1."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive
from calcobs.methods.registry import method
from calcobs.methods.shear import beam

_USUAL_YIELD_STRENGTH = 500.0


def _stirrups(c: Cases) -> Floats:
    """rho_w·fyw in MPa. Both editions count stirrups that are below their minimum."""
    w = beam.stirrup_strength(c)
    c.warn((w > 0) & (w < 0.08 * np.sqrt(c.fcm)), "the stirrups are below the code's minimum")
    return w


def _truss(w: Floats, strut: Floats) -> Floats:
    """V/(b·z) at the best strut angle, from rho_w·fyw and the struts' strength, all in MPa."""
    cot = np.clip(np.sqrt(np.maximum(0, strut / w - 1)), 1, 2.5)
    return np.where(w > 0, np.minimum(w * cot, strut * cot / (1 + cot**2)), 0.0)


@method(
    "ec2_2004",
    quantity="shear_capacity",
    citation="EN 1992-1-1:2004, 6.2.2 and 6.2.3",
    verification="C: structuralcodes, for a clear shear span from 2d; U: shorter spans; "
    "D: the best of concrete, truss and stirrups near the support",
    valid="steel bars; fcm from 12 to 90 MPa",
)
def ec2_2004(
    c: Cases,
    coefficient: Positive = 0.18,
    nu_factor: Positive = 0.6,
    caps: bool = True,
    near_support: bool = True,
) -> Floats:
    """The shear capacity in N. `coefficient` is C_Rd,c, and `nu_factor` reduces the struts."""
    beam.require_steel_bars(c)
    b, d, f, w = c.b, c.d, c.fcm, _stirrups(c)
    c.decline(f >= 250, "concrete_outside_law")
    beam.warn_of_strength(c, 12, 90)
    k = beam.cap(1 + np.sqrt(200 / d), 2, caps)
    rho = beam.cap(beam.bar_ratio(c), 0.02, caps)
    concrete = np.maximum(coefficient * k * np.cbrt(100 * rho * f), 0.035 * k**1.5 * np.sqrt(f))
    strut = nu_factor * (1 - f / 250) * f

    clear_span = 2 * d
    if near_support:
        plates = beam.plate(c, "load_plate") + beam.plate(c, "support_plate")
        clear_span = np.maximum(0, beam.shear_span(c) - plates / 2)
    beta = np.clip(clear_span / (2 * d), 0.25, 1)
    # Near a support, only the stirrups in the middle three quarters of the clear span count.
    hangers = np.minimum(0.75 * clear_span * w / (beta * d), 0.45 * strut)
    routes = (
        np.minimum(concrete / beta, 0.5 * strut),
        0.9 * _truss(w, strut),
        np.where(clear_span < 2 * d, hangers, 0.0),
    )
    return np.asarray(b * d * np.max(routes, axis=0))


@method(
    "ec2_2023",
    quantity="shear_capacity",
    citation="EN 1992-1-1:2023, 8.2.2 and 8.2.3",
    verification="C: Blueprints, which follows the final draft, and eurocodepy",
    valid="steel bars; a/d from 2.5; fcm from 12 to 100 MPa",
)
def ec2_2023(
    c: Cases, tau_factor: Positive = 0.66, nu: Positive = 0.5, at_load: bool = False
) -> Floats:
    """The shear capacity in N. `tau_factor` scales the concrete's stress, and `nu` the struts'."""
    beam.require_steel_bars(c)
    b, d, f, w = c.b, c.d, c.fcm, _stirrups(c)
    beam.warn_of_short_span(c)
    beam.warn_of_strength(c, 12, 100)
    c.assume(np.isnan(c.get("fy")), f"fy = {_USUAL_YIELD_STRENGTH:g} MPa")
    fy = c.get("fy", _USUAL_YIELD_STRENGTH)
    roughness = np.minimum(40, 16 + beam.aggregate_size(c) * np.minimum(1, 60 / f) ** 2)
    slenderness = np.clip(beam.moment_over_shear(c, d, at_load) / d, 1, 4)
    mechanical_span = d * np.sqrt(slenderness / 4)
    routes = (
        tau_factor * np.cbrt(100 * beam.bar_ratio(c) * f * roughness / mechanical_span),
        11 * np.sqrt(f * roughness / (fy * d)),
        _truss(w, nu * f * np.minimum(1, np.cbrt(40 / f))),
    )
    return np.asarray(b * 0.9 * d * np.max(routes, axis=0))
