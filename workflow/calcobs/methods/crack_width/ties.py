"""A tie's crack width by two codes: EN 1992-1-1:2004, and the fib Model Code 2010."""

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics.tie import Tie
from calcobs.methods.cases import Cases
from calcobs.methods.crack_width import codes
from calcobs.methods.crack_width.codes import STIFFENING, Duration
from calcobs.methods.curvature.eurocode import MC2010_MATERIALS
from calcobs.methods.options import NotNegative, Positive
from calcobs.methods.registry import method
from calcobs.methods.ties.loads import applied_load
from calcobs.methods.ties.member import bar_count, tie_of


@method(
    "ec2_2004",
    quantity="crack_width",
    kind="tie",
    citation="EN 1992-1-1:2004, 7.3.4, eqs 7.8 to 7.11",
    verification="C: structuralcodes; D: the effective area",
    valid="steel bars no further apart than 5(c + φ/2), up to yield",
)
def ec2_2004(
    c: Cases,
    duration: Duration = "short",
    cover_factor: NotNegative = 3.4,
    bar_factor: Positive = 0.425,
) -> Floats:
    """The factors are the code's k3 and k4."""
    tie, P = tie_of(c), applied_load(c)
    cover = _cover(c)
    rho_eff = _effective_ratio(c, tie, cover)
    far = "the bars may be over 5(c + φ/2) apart: eq. 7.14 is not applied"
    c.warn_outside_range(_far_apart(c, cover), far)
    strain = codes.ec2_strain(c, P / c.As, rho_eff, STIFFENING[duration], least=0.6)
    sr_max = codes.ec2_spacing(c, cover, rho_eff, 1.0, cover_factor, bar_factor)
    return _width(c, tie, sr_max, strain)  # (7.8)


@method(
    "mc2010",
    quantity="crack_width",
    kind="tie",
    citation="fib Model Code for Concrete Structures 2010, 7.6.4.4, eqs 7.6-3 to 7.6-6",
    verification="C: strain and bond length, structuralcodes; the rest, second-hand, GPCChecker",
    valid="ribbed steel bars with a cover up to 75 mm, up to yield",
    native=MC2010_MATERIALS,
)
def mc2010(
    c: Cases,
    duration: Duration = "short",
    cover_factor: NotNegative = 1.0,
    bond_factor: Positive = 1.8,
) -> Floats:
    """Stabilised cracking, as a load above Pcr gives."""
    tie, P = tie_of(c), applied_load(c)
    codes.require_ribbed_steel(c)
    cover = _cover(c)
    rho_eff = _effective_ratio(c, tie, cover)
    spacing = codes.model_code_spacing(c, cover, rho_eff, cover_factor, bond_factor)
    return _width(
        c, tie, spacing, codes.model_code_strain(c, P / c.As, rho_eff, duration)
    )  # (7.6-3)


def _width(c: Cases, tie: Tie, spacing: Floats, strain: Floats) -> Floats:
    cracked = c.P > tie.Pcr
    c.report("crack_spacing_mm", np.where(cracked, spacing, np.nan))
    c.warn(cracked & (spacing > c.get("length")), "the tie is shorter than the crack spacing")
    return np.where(cracked, spacing * strain, 0.0)


def _sides(c: Cases) -> tuple[Floats, Floats]:
    """The thickness and the width of the section."""
    b = np.where(c.shape == "circle", c.h, c.get("b"))
    return np.minimum(b, c.h), np.maximum(b, c.h)


def _cover(c: Cases) -> Floats:
    central = (_sides(c)[0] - c.bar) / 2
    lone = np.isnan(c.get("cover")) & (np.round(bar_count(c)) == 1)
    c.assume(lone, "cover of one central bar")
    cover = c.get_needed(True, "cover", np.where(lone, central, np.nan))
    # A cover is tabulated to the millimetre.
    c.decline((central < 0) | (cover > central + 1), "bars_outside_section")
    return cover


def _effective_ratio(c: Cases, tie: Tie, cover: Floats) -> Floats:
    """A depth of 2.5(c + φ/2) is effective at each of the two wider faces."""
    share = np.minimum(5 * (cover + c.bar / 2) / _sides(c)[0], 1)
    c.decline((share < 1) & (c.shape == "circle"), "unsupported_shape")
    c.assume(share < 1, "the bars lie at the two wider faces")
    return tie.As / (share * tie.Ac)


def _far_apart(c: Cases, cover: Floats) -> Mask:
    """Whether half of the bars, spread along a wider face, are further apart than eq. 7.11 asks."""
    a, count = cover + c.bar / 2, np.round(bar_count(c))
    return (count > 1) & ((_sides(c)[1] - 2 * a) / np.maximum(count // 2 - 1, 1) > 5 * a)
