"""SP 52-101-2003, and STR 2.05.05:2005 taken as SNiP 2.03.01-84.

The codes' Rb,ser, Rbt,ser and Eb are taken as fcm, fct and Ec. Numbers such as (8.146) are those
of SP 63.13330, as OpenCS quotes them. No source at hand numbers the single formulas of SNiP.
"""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics import materials
from calcobs.methods.cases import Cases
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import Native, method

# Stands in for the codes' characteristic tensile strength.
SNIP_MATERIALS: Native = {"fct": lambda fcm: 0.7 * materials.tensile_strength(fcm)}


def concrete_class(c: Cases) -> Floats:
    """B, roughly: the characteristic cube strength."""
    return 0.975 * c.fcm


def warn_of_class(c: Cases, lowest: float) -> None:
    B = concrete_class(c)
    c.warn_outside_range((B < lowest) | (B > 60), f"class outside B{lowest} to B60")


@method(
    "sp52_101",
    name="SP 52-101-2003",
    references="sp52_101",
    order=1,
    quantity="curvature",
    citation="SP 52-101-2003, 7.2 and 7.3",
    verification="C: OpenCS, for its successor SP 63.13330; U: that the 2003 edition is the same",
    valid="classes B10 to B60",
    native=SNIP_MATERIALS,
)
def sp52_101(
    c: Cases,
    gamma_pl: Positive = 1.0,
    psi_factor: Fraction = 0.8,
    eb1_red: Positive = 0.0015,
    phi_b1: Positive = 0.85,
) -> Floats:
    """gamma_pl = 1.3 gives the cracking moment of SP 63.13330 for a rectangle."""
    warn_of_class(c, 10)
    Eb1, Ebred = phi_b1 * c.Ec, c.fcm / eb1_red  # (8.146), (6.9)
    c.warn_outside_range(Ebred > c.Ec, "Ebred exceeds Ec: the concrete is too strong for this code")
    return sp52_curvature(c, gamma_pl * c.Mcr, Eb1, Ebred, psi_factor)


def sp52_curvature(c: Cases, Mcrc: Floats, Eb1: Floats, Ebred: Floats, psi_factor: float) -> Floats:
    """With the concrete's modulus Eb1 before cracking, and Ebred after it."""
    section = c.get_section()
    D0 = Eb1 * section.uncracked(c.Es / Eb1).I  # (8.142) to (8.145)
    psi_s = 1 - psi_factor * Mcrc / np.maximum(c.M, Mcrc)  # (8.138)
    ac, at = c.Es / Ebred, c.Es / (psi_s * Ebred)  # (8.157) to (8.159)
    Ired = section.cracked(at, ac).I  # (8.148), (8.151)
    c.report("Mcr_kNm", Mcrc)
    return c.M / np.where(c.M > Mcrc, np.minimum(Ebred * Ired, D0), D0)


@method(
    "str_2005",
    name="STR 2.05.05:2005",
    references=("str2005", "snip1984"),
    order=2,
    quantity="curvature",
    citation="STR 2.05.05:2005, taken as SNiP 2.03.01-84, formulas 155 to 168",
    verification="C: a Lithuanian program for SNiP beams; U: Wpl, top bars, that STR equals SNiP",
    valid="rectangles; classes above B7.5 up to B60",
    caveat=(
        "Stiffer just after cracking than the method of this name in Girdžius et al. (2011), "
        "who probably used a lower cracking moment."
    ),
    native=SNIP_MATERIALS,
)
def str_2005(
    c: Cases,
    phi_ls: Positive | None = None,
    psi_constant: Positive = 1.25,
    psi_b: Positive = 0.9,
    nu: Positive = 0.45,
    phi_b1: Positive = 0.85,
) -> Floats:
    """phi_ls is 1.1 for ribbed bars and 1.0 for plain ones, by `bar_surface` unless given."""
    section = c.get_section()
    b, h, (As, d, _), (As2, d2, _) = section.b, section.h, section.tension, section.top
    c.decline(c.shape != "rectangle", "rectangles_only")
    warn_of_class(c, 7.5)
    M, n, x1 = c.M, c.n, c.x1
    bond = np.where(c.bar_surface == "plain", 1.0, 1.1) if phi_ls is None else phi_ls

    compressed = b * x1**2 * x1 / 3 + n * section.bar_moment(x1, 2)
    Wpl = 2 * compressed / (h - x1) + b * (h - x1) ** 2 / 2
    Mcrc = c.fct_net * Wpl
    psi_s = np.minimum(1, psi_constant - bond * Mcrc / M)
    delta = M / (b * d**2 * c.fcm)

    def compressed_zone(top_bars: Floats) -> tuple[Floats, Floats, Floats]:
        hf = np.where(top_bars > 0, 2 * d2, 0.0)
        phi_f = n * top_bars / (2 * nu * b * d)
        lam = phi_f * (1 - hf / (2 * d))
        return hf, phi_f, 1 / (1.8 + (1 + 5 * (delta + lam)) / (10 * n * As / (b * d)))

    # Top bars below the neutral axis do not count.
    hf, phi_f, xi = compressed_zone(np.where(compressed_zone(As2)[2] < d2 / d, 0.0, As2))
    z = d * (1 - (phi_f * hf / d + xi**2) / (2 * (phi_f + xi)))
    k = M / (d * z) * (psi_s / (c.Es * As) + psi_b / ((phi_f + xi) * b * d * c.Ec * nu))
    c.report("Mcr_kNm", Mcrc)
    uncracked: Floats = M / (phi_b1 * c.Ec * c.I1)
    return np.where(M > Mcrc, k, uncracked)
