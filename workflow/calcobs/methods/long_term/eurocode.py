"""Creep by an effective modulus, and warping by shrinkage: EN 1992-1-1 and Model Code 2010."""

from collections.abc import Callable
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import QUANTITIES
from calcobs.mechanics import creep
from calcobs.mechanics.member import Curvature
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.eurocode import EC2_2023_MATERIALS, MC2010_MATERIALS, cracked_share
from calcobs.methods.loads import with_loads_for
from calcobs.methods.long_term.member import Sustained, humidity, impossible, sustained
from calcobs.methods.options import Fraction, NotNegative, Positive
from calcobs.methods.registry import add_intermediates, method

Model = Callable[[creep.Concrete, Floats], Floats]

_DEFLECTION = QUANTITIES["long_term_deflection"]
_DECIDED = "D: Mcr is the short-term one, and warping before loading is left out"


def _creep_and_shrinkage(
    member: Sustained, phi_model: Model, shrinkage_model: Model
) -> tuple[Floats, Floats]:
    """Since loading. A measured value wins over its model."""
    c, t0, t = member.c, member.t0, member.t
    phi, esh = c.get_numbers("creep"), c.get_numbers("shrinkage_under_load")
    impossible(c, phi < 0, "impossible_material", "creep cannot be negative")
    cause = "shrinkage_under_load is a plain strain, such as 0.0004"
    impossible(c, np.abs(esh) > 0.005, "impossible_material", cause)
    c.warn(phi > 10, "creep is above 10; it is a coefficient, such as 2.5")
    c.warn(esh > 0.002, "shrinkage_under_load is above 0.002")
    c.warn(esh < 0, "negative shrinkage is taken as swelling")

    modelled, section = np.isnan(phi + esh), c.get_section()
    RH = humidity(c, modelled)
    c.warn_outside_range(modelled & (RH < 40), "humidity below 40 %")
    outline = 2 * (section.h + section.bf)
    perimeter = c.get_numbers("drying_perimeter", outline)
    is_odd = (perimeter > 0) & (perimeter < 0.11 * outline) | (perimeter > 1.05 * outline)
    c.warn(modelled & is_odd, "drying_perimeter_mm does not fit the section; is it in mm?")
    c.assume(modelled & np.isnan(c.get_numbers("drying_perimeter")), "all faces dry")
    impossible(c, perimeter <= 0, "impossible_section", "drying_perimeter_mm must be above zero")
    ts = c.get_numbers("drying_age_days", np.minimum(7, t0))
    unknown = np.isnan(esh) & np.isnan(c.get_numbers("drying_age_days"))
    c.assume(unknown, "drying from 7 days, or from loading if earlier")
    impossible(c, ts < 0, "impossible_age", "drying_age_days cannot be negative")

    concrete = creep.Concrete(c.fcm, member.cement, RH, 2 * section.area / perimeter, ts, t0)
    if phi_model is creep.creep_model_code:
        c.decline(modelled & (RH >= concrete.swells_from), "swelling_not_modelled")
    shrunk = shrinkage_model(concrete, t) - shrinkage_model(concrete, t0)
    return np.where(np.isnan(phi), phi_model(concrete, t), phi), np.where(
        np.isnan(esh), shrunk, esh
    )


def _warn_of_high_stress(member: Sustained) -> None:
    c, M = member.c, member.whole
    stress = M * np.where(M > c.Mcr, c.x2 / c.I2, c.x1 / c.I1)
    fck = member.cement.maturity(member.t0) * c.fcm - 8
    c.warn(stress > 0.45 * fck, "concrete stress above 0.45 fck at loading: creep is kept linear")


def _curvature(
    c: Cases, E: Floats, esh: Floats | float, Mcr: Floats, beta: float, exponent: float
) -> Curvature:
    section, n = c.get_section(), c.Es / E
    # For each state, the curvature of a unit moment and that of shrinkage, which is (7.21).
    (f1, warp1), (f2, warp2) = (
        (1 / (E * I), esh * n * section.bar_moment(x, 1) / I)
        for x, I in (section.uncracked(n), section.cracked(n, n))
    )

    def curvature(rows: Index, M: Floats, M_max: Floats) -> Floats:
        k1, k2 = M * f1[rows] + warp1[rows], M * f2[rows] + warp2[rows]
        return k1 + cracked_share(M, Mcr[rows], beta, exponent) * (k2 - k1)  # (7.18)

    return curvature


def _register(
    id: str,
    phi_model: Model,
    shrinkage_model: Model,
    modulus: float,
    rapid_above: float = np.inf,
    **about: Any,
) -> None:
    def under_creep(
        member: Sustained,
        reported_to: Cases,
        beta: float,
        exponent: float,
        cracking_factor: float,
        creep_factor: float,
        shrinkage_factor: float,
        modulus_factor: float,
    ) -> Curvature:
        c = member.c
        phi, esh = _creep_and_shrinkage(member, phi_model, shrinkage_model)
        phi, esh = creep_factor * phi, shrinkage_factor * esh
        reported_to.report("creep_coefficient", phi)
        reported_to.report("shrinkage_strain", esh)
        _warn_of_high_stress(member)
        Ec_eff = modulus_factor * c.Ec / (1 + phi)  # (7.20)
        return _curvature(c, Ec_eff, esh, cracking_factor * c.Mcr, beta, exponent)

    @method(id, quantity="long_term_deflection", valid="humidity from 40 %", **about)
    def deflection(
        c: Cases,
        beta: Fraction = 0.5,
        exponent: Positive = 2.0,
        cracking_factor: Positive = 1.0,
        creep_factor: NotNegative = 1.0,
        shrinkage_factor: NotNegative = 1.0,
        modulus_factor: Positive = modulus,
        shear: bool = False,
    ) -> Floats:
        """The factors multiply Mcr, the creep coefficient, the shrinkage strain and Ec."""
        member = sustained(c, shear, rapid_above)
        factors = cracking_factor, creep_factor, shrinkage_factor, modulus_factor
        long_term = under_creep(member, c, beta, exponent, *factors)
        c, Mcr = member.c, cracking_factor * member.c.Mcr
        return member.deflection(long_term, _curvature(c, c.Ec, 0.0, Mcr, 1.0, exponent))

    def long_term_curvature(
        c: Cases,
        beta: Fraction = 0.5,
        exponent: Positive = 2.0,
        cracking_factor: Positive = 1.0,
        creep_factor: NotNegative = 1.0,
        shrinkage_factor: NotNegative = 1.0,
        modulus_factor: Positive = modulus,
    ) -> Floats:
        """The curvature (1/mm) under the whole moment `c.M`, with that of shrinkage."""
        member = sustained(with_loads_for(c, _DEFLECTION), False, rapid_above)
        factors = cracking_factor, creep_factor, shrinkage_factor, modulus_factor
        return under_creep(member, c, beta, exponent, *factors)(np.arange(len(c)), c.M, c.M_max)

    def creep_coefficient(c: Cases, creep_factor: NotNegative = 1.0) -> Floats:
        """The creep coefficient since loading."""
        member = sustained(c, False, rapid_above)
        return creep_factor * _creep_and_shrinkage(member, phi_model, shrinkage_model)[0]

    def shrinkage_strain(c: Cases, shrinkage_factor: NotNegative = 1.0) -> Floats:
        """The free shrinkage since loading, as a positive plain strain."""
        member = sustained(c, False, rapid_above)
        return shrinkage_factor * _creep_and_shrinkage(member, phi_model, shrinkage_model)[1]

    add_intermediates(
        id,
        _DEFLECTION.id,
        long_term_curvature=long_term_curvature,
        creep_coefficient=creep_coefficient,
        shrinkage_strain=shrinkage_strain,
    )


_register(
    "ec2_2004",
    creep.creep_2004,
    creep.shrinkage_2004,
    modulus=1.0,
    citation="EN 1992-1-1:2004, 7.4.3, eqs 7.18 to 7.21; creep by Annex B, shrinkage by 3.1.4",
    verification=f"C: Blueprints; creep and shrinkage, structuralcodes; {_DECIDED}",
)
_register(
    "ec2_2023",
    creep.creep_model_code,
    creep.shrinkage_2023,
    modulus=1.05,
    citation="EN 1992-1-1:2023, with the curvature of EN 1992-1-1:2004, 7.4.3",
    verification=f"C: creep and shrinkage, eurocodepy and XC; U: curvature and 1.05 Ec; {_DECIDED}",
    native=EC2_2023_MATERIALS,
)
_register(
    "mc2010",
    creep.creep_model_code,
    creep.shrinkage_model_code,
    modulus=1.0,
    rapid_above=60,  # MPa: the Model Code has s = 0.20 there for every cement
    citation="fib Model Code 2010, 5.1.9.4, with the curvature of EN 1992-1-1:2004, 7.4.3",
    verification=f"C: creep and shrinkage, structuralcodes; U: curvature; {_DECIDED}",
    native=MC2010_MATERIALS,
)
