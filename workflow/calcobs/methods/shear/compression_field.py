"""The two codes that rest on the modified compression field theory.

Their resistance falls with the strain at mid-depth, which grows with the shear. So they are
solved for the shear that equals its own resistance; the test's shear never enters.
"""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import NotNegative, Positive
from calcobs.methods.registry import method
from calcobs.methods.shear import beam

_LARGEST_STRAIN = 0.003


def _strain_per_newton(c: Cases, moment_over_shear: Floats, lever: Floats) -> Floats:
    """The strain ex at mid-depth under a shear of 1 N, from M/V and the lever arm in mm."""
    return np.asarray((moment_over_shear / lever + 1) / (2 * c.Es * c.As))


@method(
    "mc2010",
    quantity="shear_capacity",
    citation="fib Model Code 2010, 7.3.3: level II without stirrups, and level III with them",
    verification="C: structuralcodes and TNO's shear_calibration; U: the minimum of stirrups; "
    "D: the struts are no steeper than 45°",
    valid="steel bars; a/d from 2.5; fcm up to 120 MPa",
)
def mc2010(
    c: Cases,
    kv_factor: Positive = 0.4,
    strain_weight: NotNegative = 1500.0,
    caps: bool = True,
    at_load: bool = False,
) -> Floats:
    """The shear capacity in N, with kv = kv_factor/(1 + strain_weight·ex) times its other terms."""
    beam.require_steel_bars(c)
    b, d, f, w = c.b, c.d, c.fcm, beam.stirrup_strength(c)
    beam.warn_of_short_span(c)
    beam.warn_of_strength(c, highest=120)
    too_few = w < 0.08 * np.sqrt(f)
    c.warn(too_few & (w > 0), "the stirrups are below the code's minimum, and are ignored")
    z = 0.9 * d
    dg = np.where(f > 70, 0.0, beam.aggregate_size(c))
    size_factor = np.where(too_few, 1300 / (1000 + z * np.maximum(0.75, 32 / (16 + dg))), 1.0)

    def resistance(
        V: Floats, strain_rate: Floats, web: Floats, unstrained: Floats, w: Floats, strut: Floats
    ) -> Floats:
        ex = np.minimum(_LARGEST_STRAIN, V * strain_rate)
        stress = unstrained / (1 + strain_weight * ex)
        held = w > 0
        stress[held] = _level_three(stress[held], ex[held], w[held], strut[held])
        return web * stress

    return beam.solve_for_shear(
        resistance,
        f * b * d,
        _strain_per_newton(c, beam.moment_over_shear(c, d, at_load), z),
        b * z,
        kv_factor * beam.cap(np.sqrt(f), 8, caps) * size_factor,
        np.where(too_few, 0.0, w),
        f * np.minimum(1, np.cbrt(30 / f)),
    )


def _level_three(concrete: Floats, ex: Floats, w: Floats, strut: Floats) -> Floats:
    """V/(b·z) of a web with stirrups, in MPa.

    Args:
        concrete: The concrete's share before the factor 1 - V/Vmax, in MPa.
        ex: The strain at mid-depth.
        w: rho_w·fyw, in MPa.
        strut: The struts' strength before the strain softens them, in MPa.
    """
    # The softening factor is 1/(p + q·cot²θ), and at most 0.65.
    p, q = 1.2 + 55 * ex, 55 * (ex + 0.002)

    def crushing(cot: Floats) -> Floats:
        return np.asarray(np.minimum(0.65, 1 / (p + q * cot**2)) * strut * cot / (1 + cot**2))

    flattest = 1 / np.tan(np.radians(np.minimum(45, 20 + 10000 * ex)))
    stirrups, struts = w * flattest, crushing(flattest)
    with_concrete = (concrete + stirrups) / (1 + concrete / struts)

    # Where the flattest struts crush first, they steepen until they carry what the stirrups do.
    # That condition, w·cot θ = crushing(cot θ), is a quadratic in cot²θ.
    softened = (np.sqrt((p - q) ** 2 + 4 * q * strut / w) - p - q) / (2 * q)
    cot = np.sqrt(np.maximum(1, np.minimum(softened, 0.65 * strut / w - 1)))
    return np.where(stirrups < struts, with_concrete, np.minimum(w * cot, crushing(cot)))


@method(
    "csa_a23_2014",
    quantity="shear_capacity",
    citation="CSA A23.3-14, 11.3: the general method",
    verification="C: 11.3.3 to 11.3.6.4 of the 2004 edition; U: that the 2014 edition keeps them, "
    "dv, the crack spacing and the limits",
    valid="steel bars; a/d from 2.5; fcm from 20 to 80 MPa",
)
def csa_a23_2014(
    c: Cases,
    beta_factor: Positive = 0.4,
    strain_weight: NotNegative = 1500.0,
    caps: bool = True,
    at_load: bool = False,
) -> Floats:
    """The shear capacity in N, with β = beta_factor/(1 + strain_weight·ex) times the size term."""
    beam.require_steel_bars(c)
    b, f, dv, w = c.b, c.fcm, beam.shear_depth(c), beam.stirrup_strength(c, 500, caps)
    beam.warn_of_short_span(c)
    beam.warn_of_strength(c, 20, 80)
    # In strong concrete the crack runs through the aggregate.
    dg = beam.aggregate_size(c) * np.clip((70 - f) / 10, 0, 1)
    crack_spacing = np.where(w >= 0.06 * np.sqrt(f), 300, dv * np.maximum(0.85, 35 / (15 + dg)))

    def resistance(
        V: Floats, strain_rate: Floats, web: Floats, size_factor: Floats, w: Floats, f: Floats
    ) -> Floats:
        ex = np.minimum(_LARGEST_STRAIN, V * strain_rate)
        beta = np.maximum(0.05, beta_factor / (1 + strain_weight * ex) * size_factor)
        stress = beta * beam.cap(np.sqrt(f), 8, caps) + w / np.tan(np.radians(29 + 7000 * ex))
        return np.asarray(web * np.minimum(0.25 * f, stress))

    moment_over_shear = np.maximum(beam.moment_over_shear(c, dv, at_load), dv)
    strain_rate = _strain_per_newton(c, moment_over_shear, dv)
    size_factor = 1300 / (1000 + crack_spacing)
    return beam.solve_for_shear(resistance, f * b * c.d, strain_rate, b * dv, size_factor, w, f)
