"""One stiffness for a member, by the codes of Canada, Brazil, Australia, India and China.

No source at hand numbers their formulas. The native materials take the mean strength for the code's
specified one. Only NBR 6118 differs: its formulas take fck = fcm - 8 MPa.
"""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.beam import loaded_moment
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.effective_inertia import branson, member_curvature
from calcobs.methods.options import Positive
from calcobs.methods.registry import Native, method

_AS_SECTION = "D: a member's stiffness read as a section's"
_AS_CURVATURE = f"{_AS_SECTION}, and mean strengths"


def _cube(fcm: Floats) -> Floats:
    return fcm / 0.8


def _nbr_tensile_strength(fcm: Floats) -> Floats:
    fck = fcm - 8
    return np.where(fck > 50, 2.12 * np.log1p(0.11 * fck), 0.3 * fck ** (2 / 3))


def _nbr_modulus(fcm: Floats) -> Floats:
    fck = fcm - 8
    initial = np.where(fck > 50, 21500 * (fck / 10 + 1.25) ** (1 / 3), 5600 * np.sqrt(fck))
    return np.asarray(np.minimum(1, 0.8 + fck / 400) * initial)


def _as_modulus(fcm: Floats) -> Floats:
    root = np.sqrt(fcm)
    return np.asarray(2400**1.5 * np.where(fcm > 40, 0.024 * root + 0.12, 0.043 * root))


def _csa_modulus(fcm: Floats) -> Floats:
    """The simple form holds up to 40 MPa. The general form is taken at 2300 kg/m³."""
    root = np.sqrt(fcm)
    return np.where(fcm > 40, 3300 * root + 6900, 4500 * root)


def _as_net_tensile_strength(c: Cases) -> Floats:
    """fct less AS 3600's own stress from restrained shrinkage, in MPa."""
    section = c.get_section()
    As, d, _ = section.tension
    p_w, p_cw = As / (section.b * d), section.top.area / (section.b * d)
    sigma_cs = (2.5 * p_w - 0.8 * p_cw) / (1 + 50 * p_w) * c.Es * c.free_shrinkage
    c.decline(sigma_cs >= c.fct, "cracked_by_shrinkage")
    return c.fct - sigma_cs


NBR_MATERIALS: Native = {"fct": _nbr_tensile_strength, "Ec": _nbr_modulus}
GB_MATERIALS: Native = {
    "fct": lambda fcm: 0.395 * _cube(fcm) ** 0.55,
    "Ec": lambda fcm: 100000 / (2.2 + 34.7 / _cube(fcm)),
}


@method(
    "csa_a23_2014",
    name="CSA A23.3-14",
    references="csa_a23_2014",
    order=33,
    quantity="curvature",
    citation="CSA A23.3-14, Branson's effective moment of inertia from half the cracking moment",
    verification=f"U; {_AS_CURVATURE}",
    native={"fct": lambda fcm: 0.6 * np.sqrt(fcm), "Ec": _csa_modulus},
)
def csa_a23_2014(c: Cases, exponent: Positive = 3.0, cracking_factor: Positive = 0.5) -> Floats:
    return branson(c, cracking_factor, exponent)


@method(
    "nbr6118",
    name="NBR 6118",
    references="nbr6118",
    order=35,
    quantity="curvature",
    citation="NBR 6118, Branson's effective moment of inertia",
    verification=f"C: FConcrete; {_AS_SECTION}, and fck as fcm - 8 MPa",
    native=NBR_MATERIALS,
)
def nbr6118(
    c: Cases,
    exponent: Positive = 3.0,
    cracking_factor: Positive = 1.5,
    cracking_factor_T: Positive = 1.2,
) -> Floats:
    return branson(
        c, np.where(c.get_section().hf > 0, cracking_factor_T, cracking_factor), exponent
    )


@method(
    "as3600_2018",
    name="AS 3600:2018",
    references="as3600_2018",
    order=32,
    quantity="curvature",
    citation="AS 3600:2018, the effective second moment of area",
    verification=f"U; {_AS_CURVATURE}; no shrinkage stress unless `shrinkage` is set",
    native={"fct": lambda fcm: 0.6 * np.sqrt(fcm), "Ec": _as_modulus},
)
def as3600_2018(
    c: Cases, exponent: Positive = 2.0, cracking_factor: Positive = 1.0, light_cap: Positive = 0.6
) -> Floats:
    """Below a ratio of 0.5 %, the stiffness is at most light_cap*Ig, cracked or not."""
    section = c.get_section()
    As, d, _ = section.tension
    cap = np.where(As / (section.bf * d) < 0.005, light_cap, 1.0) * section.uncracked(0.0)[1]
    k = member_curvature(
        c,
        cracking_factor,
        lambda u, Ig: c.I2 / (1 - (1 - c.I2 / Ig) * u**exponent),
        fct=_as_net_tensile_strength(c),
    )
    return np.maximum(k, c.M / (c.Ec * cap))


@method(
    "is456",
    name="IS 456",
    references="is456",
    order=34,
    quantity="curvature",
    citation="IS 456, the effective moment of inertia",
    verification=f"C: structural-lib-is456; U: the factor b/bf; {_AS_CURVATURE}",
    native={
        "fct": lambda fcm: 0.7 * np.sqrt(_cube(fcm)),
        "Ec": lambda fcm: 5000 * np.sqrt(_cube(fcm)),
    },
)
def is456(c: Cases, cracking_factor: Positive = 1.0, inertia_constant: Positive = 1.2) -> Floats:
    def inertia(u: Floats, Ig: Floats) -> Floats:
        section = c.get_section()
        xi = c.x2 / section.tension.depth
        divisor = inertia_constant - u * (1 - xi / 3) * (1 - xi) * section.b / section.bf
        return c.I2 / np.clip(divisor, 1e-9, 1)

    return member_curvature(c, cracking_factor, inertia)


@method(
    "gb50010",
    name="GB 50010",
    references="gb50010",
    order=31,
    quantity="curvature",
    citation="GB 50010, the short-term stiffness of a cracked member",
    verification=f"C: calla, for psi; U: the rest; {_AS_CURVATURE}",
    valid="cracked members",
    native=GB_MATERIALS,
)
def gb50010(
    c: Cases,
    psi_constant: float = 1.1,
    psi_factor: float = 0.65,
    bar_factor: Positive = 1.15,
    concrete_constant: float = 0.2,
    concrete_factor: Positive = 6.0,
) -> Floats:
    section = c.get_section()
    b, h, bf, hf, _ = section
    As, d, _ = section.tension
    c.warn_outside_range(loaded_moment(c) < c.Mcr, "written for cracked members")
    c.warn(c.free_shrinkage != 0, "this method ignores shrinkage")
    sigma_s = c.M_max / (0.87 * d * As)
    rho_te = np.maximum(0.01, As / (0.5 * b * h))
    psi = np.clip(psi_constant - psi_factor * c.fct / (rho_te * sigma_s), 0.2, 1)
    gamma_f = (bf - b) * np.minimum(hf, 0.2 * d) / (b * d)
    concrete = concrete_constant + concrete_factor * c.n * As / (b * d) / (1 + 3.5 * gamma_f)
    return np.asarray(c.M * (bar_factor * psi + concrete) / (c.Es * As * d**2))


@method(
    "gb50010",
    quantity="cracking_load",
    citation="GB 50010, the short-term stiffness of a cracked member",
    verification=f"C: calla, for psi; U: the rest; {_AS_CURVATURE}",
    valid="cracked members",
)
def gb50010_cracking_load(c: Cases) -> Floats:
    c.decline(True, "no_cracking_moment")
    return np.full(len(c), np.nan)
