"""The largest or characteristic crack width of a beam with one layer of tension bars."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.beam import bar_stress
from calcobs.methods.cases import Cases
from calcobs.methods.crack_width import codes
from calcobs.methods.crack_width.codes import STIFFENING, Duration
from calcobs.methods.curvature.eurocode import EC2_2023_MATERIALS, MC2010_MATERIALS
from calcobs.methods.derived import decline_other_kinds
from calcobs.methods.loads import section_moment
from calcobs.methods.options import NotNegative, Positive
from calcobs.methods.registry import method
from calcobs.methods.ties.member import bar_count
from calcobs.methods.written_bars import bond_diameter

_DECIDED = "D: no width up to Mcr"


class _Cracked(NamedTuple):
    sigma_s: Floats
    a: Floats  # from the tension face to the bars' centres
    cover: Floats
    bar_spacing: Floats
    depth: Floats  # of the crack
    at_face: Floats  # the strain at the face over that at the bars


def _cracked(c: Cases) -> _Cracked:
    decline_other_kinds(c, "beam")
    section, M = c.get_section(), section_moment(c)
    c.decline(section.tension.area > c.As, "more_than_one_tension_layer")
    count, a = bar_count(c), c.h - c.d
    c.decline(M <= c.Mcr, "uncracked")
    cover = c.get("cover", a - c.bar / 2)
    c.assume(np.isnan(c.get("cover")), "cover = h - d - bar/2")
    c.decline((cover < 0) | (cover > a), "bars_outside_section")
    spacing = np.where(count < 1.5, c.b, (c.b - 2 * cover - c.bar) / (count - 1))
    layered = (spacing < c.bar) | (a - cover > 1.5 * c.bar)
    c.warn_outside_range(layered, "the bars seem to lie in more than one layer")
    sigma_s = bar_stress(c, M)
    strength = c.get("fy", c.get("fu"))
    c.warn_outside_range(
        sigma_s > strength, "bar stress above its strength: the bars are kept elastic"
    )
    c.report("bar_stress_MPa", sigma_s)
    return _Cracked(sigma_s, a, cover, spacing, c.h - c.x2, (c.h - c.x2) / (c.d - c.x2))


def _effective_ratio_2004(c: Cases, beam: _Cracked) -> Floats:
    return np.asarray(c.As / (c.b * np.min([2.5 * beam.a, beam.depth / 3, c.h / 2], axis=0)))


def _width(c: Cases, spacing: Floats, strain: Floats) -> Floats:
    c.report("crack_spacing_mm", spacing)
    return spacing * strain


@method(
    "ec2_2004",
    quantity="crack_width",
    citation="EN 1992-1-1:2004, 7.3.4, eqs 7.8 to 7.11 and 7.14",
    verification=f"C: structuralcodes; {_DECIDED}",
    valid="one layer of steel bars, up to yield",
)
def ec2_2004(
    c: Cases,
    duration: Duration = "short",
    cover_factor: NotNegative = 3.4,
    bar_factor: Positive = 0.425,
) -> Floats:
    """The factors are the code's k3 and k4."""
    beam = _cracked(c)
    rho_eff = _effective_ratio_2004(c, beam)
    close = codes.ec2_spacing(c, beam.cover, rho_eff, 0.5, cover_factor, bar_factor)
    far_apart = beam.bar_spacing > 5 * (beam.cover + c.bar / 2)
    sr_max = np.where(far_apart, 1.3 * beam.depth, close)  # (7.14)
    strain = codes.ec2_strain(c, beam.sigma_s, rho_eff, STIFFENING[duration], least=0.6)
    return _width(c, sr_max, strain)  # (7.8)


@method(
    "ec2_2023",
    quantity="crack_width",
    citation="EN 1992-1-1:2023, eqs 9.8 to 9.17: the width at the face",
    verification=f"C: structuralcodes and Sector; {_DECIDED}",
    valid="rectangles with one layer of ribbed steel bars, up to yield",
    native=EC2_2023_MATERIALS,
)
def ec2_2023(
    c: Cases, duration: Duration = "short", kw: Positive = 1.7, cover_factor: NotNegative = 1.5
) -> Floats:
    """kw turns a mean width into the calculated one. structuralcodes suggests 1.3."""
    c.decline(c.shape != "rectangle", "rectangles_only")
    beam, kt = _cracked(c), STIFFENING[duration]
    codes.require_ribbed_steel(c)
    hc_eff = np.min([beam.a + 5 * c.bar, 10 * c.bar, 3.5 * beam.a, beam.depth, c.h / 2], axis=0)
    rho_eff, kfl = c.As / (c.b * hc_eff), 1 - hc_eff / c.h
    srm = cover_factor * beam.cover + kfl * 0.9 * bond_diameter(c) / (7.2 * rho_eff)
    srm = np.minimum(srm, 1.3 * beam.depth / kw)  # (9.15)
    strain = codes.ec2_strain(c, beam.sigma_s, rho_eff, kt, least=1 - kt)
    return kw * beam.at_face * _width(c, srm, strain)  # (9.8), (9.9)


@method(
    "mc2010",
    quantity="crack_width",
    citation="fib Model Code for Concrete Structures 2010, 7.6.4.4: the width at the bars",
    verification=f"C: second-hand, GPCChecker; {_DECIDED}",
    valid="one layer of ribbed steel bars with a cover up to 75 mm, up to yield",
    native=MC2010_MATERIALS,
)
def mc2010(
    c: Cases,
    duration: Duration = "short",
    cover_factor: NotNegative = 1.0,
    bond_factor: Positive = 1.8,
) -> Floats:
    beam = _cracked(c)
    codes.require_ribbed_steel(c)
    rho_eff = _effective_ratio_2004(c, beam)
    spacing = codes.model_code_spacing(c, beam.cover, rho_eff, cover_factor, bond_factor)
    return _width(
        c, spacing, codes.model_code_strain(c, beam.sigma_s, rho_eff, duration)
    )  # (7.6-3)


@method(
    "frosch",
    name="Frosch",
    references="frosch",
    order=36,
    quantity="crack_width",
    citation="Frosch's model of cover and bar spacing: the width at the face",
    verification=f"C: civilstrcalc; {_DECIDED}",
    valid="one layer of bars, up to yield",
)
def frosch(c: Cases, spacing_factor: Positive = 2.0) -> Floats:
    """Cracks are spacing_factor times as far apart as the face is from a bar, at the most."""
    beam = _cracked(c)
    spacing = spacing_factor * np.hypot(beam.a, beam.bar_spacing / 2)
    return _width(c, spacing, beam.at_face * beam.sigma_s / c.Es)
