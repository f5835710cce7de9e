"""Three researchers' formulas for beams with steel bars and no stirrups."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive
from calcobs.methods.registry import method
from calcobs.methods.shear import beam


@method(
    "zsutty",
    name="Zsutty (1971)",
    references="zsutty1971",
    order=37,
    quantity="shear_capacity",
    citation="Zsutty (1971)",
    verification="C: rc-strength-envelope-uq; U: below a/d = 2.5",
    valid="steel bars and no stirrups",
)
def zsutty(c: Cases, stress_coefficient: Positive = 2.17) -> Floats:
    """The shear capacity in N. `stress_coefficient` is for stresses in MPa."""
    beam.require_steel_bars(c)
    beam.require_no_stirrups(c)
    d_over_a = c.d / beam.shear_span(c)
    slender = stress_coefficient * np.cbrt(c.fcm * beam.bar_ratio(c) * d_over_a)
    return np.asarray(c.b * c.d * slender * np.maximum(1, 2.5 * d_over_a))


@method(
    "bazant_yu",
    name="Bažant and Yu (2005)",
    references="bazant2005",
    order=38,
    quantity="shear_capacity",
    citation="Bažant and Yu (2005), the mean fit",
    verification="U",
    valid="steel bars and no stirrups; a/d from 2.5",
)
def bazant_yu(c: Cases, mu: Positive = 13.3) -> Floats:
    """The shear capacity in N. `mu` is the authors' factor for psi: 10 is their design value."""
    beam.require_steel_bars(c)
    beam.require_no_stirrups(c)
    beam.warn_of_short_span(c)
    d, f, dg = c.d, c.fcm, beam.aggregate_size(c)
    c.decline(dg == 0, "impossible_material")
    transitional_depth = 693.8 * np.sqrt(dg) * f ** (-2 / 3)
    shape_factor = beam.bar_ratio(c) ** 0.375 * (1 + d / beam.shear_span(c))
    stress = 0.08303 * mu * shape_factor * np.sqrt(f / (1 + d / transitional_depth))
    return np.asarray(c.b * d * stress)


@method(
    "csct",
    name="Critical shear crack theory",
    references="muttoni2008",
    order=39,
    quantity="shear_capacity",
    citation="Muttoni and Fernández Ruiz (2008), the critical shear crack theory",
    verification="C: rc-strength-envelope-uq, for the criterion; U: the strain, and the limit of "
    "60 MPa on the aggregate's effect",
    valid="steel bars and no stirrups; a/d from 2.5",
)
def csct(
    c: Cases, root_divisor: Positive = 3.0, opening_weight: Positive = 120.0, at_load: bool = False
) -> Floats:
    """The shear capacity in N, by v = √f/root_divisor/(1 + opening_weight·ε·d/(16 + dg))."""
    beam.require_steel_bars(c)
    beam.require_no_stirrups(c)
    beam.warn_of_short_span(c)
    d, f = c.d, c.fcm
    dg = np.where(f > 60, 0.0, beam.aggregate_size(c))
    k = beam.cracked_depth_ratio(c, 10000 * np.cbrt(f))
    # The strain ε at 0.6·d is proportional to v, so the criterion is a quadratic in v.
    lever = beam.moment_over_shear(c, d / 2, at_load)
    bar_strain_per_stress = lever / (d * beam.bar_ratio(c) * c.Es * (1 - k / 3))
    strain_per_stress = bar_strain_per_stress * np.maximum(0, 0.6 - k) / (1 - k)
    softening = opening_weight * strain_per_stress * d / (16 + dg)
    uncracked = np.sqrt(f) / root_divisor
    return np.asarray(c.b * d * 2 * uncracked / (1 + np.sqrt(1 + 4 * uncracked * softening)))
