"""Punching of a slab at an interior column, with no shear reinforcement and no moment.

A slab is a kind of member of this study's own, and punching_capacity a quantity of its own.
Everything is in N, mm and MPa. The measured mean strength stands for the characteristic one, and
all partial and reduction factors are 1.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import find_root

from calcobs import Cases, method

Floats = NDArray[np.float64]


@method(
    "ec2_punching",
    name="EN 1992-1-1:2004",
    kind="slab",
    quantity="punching_capacity",
    unit="kN",
    citation="EN 1992-1-1:2004, 6.4.4",
    verification="U; D: no check at the column's face",
    reads=[],
)
def ec2_punching(c: Cases, coefficient: float = 0.18) -> Floats:
    """The shear strength on a perimeter with rounded corners, 2d from the column."""
    size_factor = np.minimum(1 + np.sqrt(200 / c.d), 2)
    rho = np.minimum(c.rho_pct / 100, 0.02)
    strength = coefficient * size_factor * (100 * rho * c.fcm) ** (1 / 3)
    least_strength = 0.035 * size_factor**1.5 * np.sqrt(c.fcm)
    perimeter = column_perimeter(c) + 4 * np.pi * c.d
    return np.maximum(strength, least_strength) * perimeter * c.d


@method(
    "aci318_punching",
    name="ACI 318-19",
    kind="slab",
    quantity="punching_capacity",
    unit="kN",
    citation="ACI 318-19, two-way shear",
    reads=[],
)
def aci318_punching(c: Cases) -> Floats:
    """The shear strength on a perimeter of the column's own shape, d/2 from the column."""
    perimeter = column_perimeter(c) + np.where(c.column_shape == "round", np.pi, 4) * c.d
    shorter, longer = column_sides(c)
    for_long_columns = 0.17 * (1 + 2 * shorter / longer)
    for_large_columns = 0.083 * (2 + 40 * c.d / perimeter)
    factor = np.minimum(0.33, np.minimum(for_long_columns, for_large_columns))
    size_factor = np.minimum(np.sqrt(2 / (1 + 0.004 * c.d)), 1)
    return factor * size_factor * np.minimum(np.sqrt(c.fcm), 8.3) * perimeter * c.d


@method(
    "critical_shear_crack",
    name="Critical shear crack theory",
    kind="slab",
    quantity="punching_capacity",
    unit="kN",
    citation="Muttoni (2008)",
    verification="U; D: every slab counts as round",
    reads=[],
)
def critical_shear_crack(c: Cases) -> Floats:
    """The load at which the slab's rotation has lowered its shear strength to that load.

    A slab that reaches its flexural capacity before that fails at the flexural capacity.
    """
    c.assume(np.isnan(c.get("aggregate")), "largest aggregate 16 mm")
    aggregate = c.get("aggregate", 16)
    rho, column, slab_radius = c.rho_pct / 100, column_perimeter(c), c.support_diameter / 2
    column_radius = column / (2 * np.pi)
    c.decline(slab_radius <= column_radius, "supports_within_column")

    moment_per_width = rho * c.fy * c.d**2 * (1 - rho * c.fy / (2 * c.fcm))
    flexural_capacity = 2 * np.pi * moment_per_width * slab_radius / (slab_radius - column_radius)
    rotation_at_yield = 1.5 * (slab_radius / c.d) * (c.fy / c.Es)
    strength_without_rotation = 0.75 * (column + np.pi * c.d) * c.d * np.sqrt(c.fcm)

    # The unknown is the load as a share of the flexural capacity.
    terms = (
        strength_without_rotation / flexural_capacity,
        15 * rotation_at_yield * c.d / (16 + aggregate),
    )
    share = find_root(strength_less_load, (0.0, 1.0), args=terms).x
    return np.where(strength_less_load(1.0, *terms) >= 0, 1.0, share) * flexural_capacity


def strength_less_load(load: Floats | float, strength: Floats, weakening: Floats) -> Floats:
    """The failure criterion less the load, with both as shares of the flexural capacity."""
    return strength / (1 + weakening * load**1.5) - load


def column_sides(c: Cases) -> tuple[Floats, Floats]:
    """The shorter and the longer side, in mm. Both are the diameter of a round column."""
    shape = c.column_shape
    c.decline(~np.isin(shape, ["round", "square", "rectangular"]), "unknown_column_shape")
    other_side = np.where(shape == "rectangular", c.get_needed(shape == "rectangular", "c2"), c.c1)
    return np.minimum(c.c1, other_side), np.maximum(c.c1, other_side)


def column_perimeter(c: Cases) -> Floats:
    """In mm."""
    shorter, longer = column_sides(c)
    return np.where(c.column_shape == "round", np.pi * shorter, 2 * (shorter + longer))
