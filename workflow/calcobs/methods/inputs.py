"""The symbols of a beam's elastic section, which are worked out and never given."""

from collections.abc import Callable
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.elastic import BeamSection
from calcobs.mechanics.section import Bars
from calcobs.methods.derived import Inputs, kinds_of, stated_ratio

# The dead load's moment, where `c.M` is that of the applied load alone.
DEAD_BESIDE_M = "_dead_beside_M"


def _beam_section(c: Inputs) -> BeamSection:
    """The section as the curvature methods know it. What they would overlook is declined."""
    is_own = kinds_of(c).where(lambda member: not member.has_section)
    c.decline(is_own, "no_beam_section")
    c.warn(is_own, "c.x1, c.I1, c.x2, c.I2 and c.Mcr are a beam's; work out those of your own kind")
    flanged = c.shape == "T"
    c.decline(~flanged & (c.shape != "rectangle"), "unsupported_shape")
    c.decline(c.N != 0, "axial_load_not_modelled")
    c.decline(c.fpe != 0, "prestress_not_modelled")
    b, h, bf, hf = c.b, c.h, c.get_needed(flanged, "bf"), c.get_needed(flanged, "hf")
    bf, hf = np.where(flanged, bf, b), np.where(flanged, hf, 0.0)
    d = c.d
    c.decline((c.As2 > 0) & (c.d2 >= d), "impossible_section")
    bars = [Bars(c.As, d)]
    for i in 2, *c.get_further_layers():
        area = c.get(f"As{i}", 0.0)
        bars.append(Bars(area, np.where(area > 0, c.get_needed(area > 0, f"d{i}"), 0.0)))
    return BeamSection(b, h, bf, hf, tuple(bars))


def _beam_ratio(c: Inputs) -> Floats:
    """As/(b·d), or the stated ratio without those. A user's own kind has only the stated one."""
    kinds = kinds_of(c)
    only_stated = kinds.where(lambda member: member.ratio is None)
    on_gross = kinds.where(lambda member: member.ratio_counts_all_bars)
    stated = np.where(on_gross, np.nan, stated_ratio(c))
    from_bars = np.isnan(stated) & ~only_stated
    As, b, d = (c.get_needed(from_bars, symbol) for symbol in ("As", "b", "d"))
    rho = As / (b * d)
    return np.where(only_stated | np.isnan(rho), stated, rho)


def _free_shrinkage(c: Inputs) -> Floats:
    """The shrinkage strain to be modelled: zero unless the option asks for one."""
    shrinkage = c._setting.shrinkage
    if shrinkage == "off":
        return np.zeros(len(c))
    if shrinkage == "column":
        c.warn(c.shrinkage < 0, "negative shrinkage is taken as swelling")
        return c.shrinkage
    c.assume(True, f"shrinkage = {shrinkage:g}")
    return np.full(len(c), shrinkage)


def _net_tensile_strength(c: Inputs) -> Floats:
    """What restrained shrinkage leaves of fct at the bottom face."""
    if not c.free_shrinkage.any():
        return c.fct
    left: Floats = c.fct - c.get_section().shrinkage_restraint(c.Ec, c.Es, c.free_shrinkage)[1]
    c.decline(left <= 0, "cracked_by_shrinkage")
    return left


def _largest_moment(c: Inputs) -> Floats:
    """The largest moment in the member, with the dead load's. A lone section knows only its own."""
    dead = c._replaced.get(DEAD_BESIDE_M, 0.0)
    c.warn(np.isnan(dead), "M_max lacks the dead load, which needs span_mm, b_mm and h_mm")
    return np.asarray(c.M + np.nan_to_num(dead))


DERIVED: dict[str, Callable[[Inputs], Any]] = {
    "_section": _beam_section,
    "_uncracked": lambda c: c.get_section().uncracked(c.n),
    "_cracked": lambda c: c.get_section().cracked(c.n, c.n),
    "fck": lambda c: c.fcm - 8,
    "n": lambda c: c.Es / c.Ec,
    "rho": _beam_ratio,
    "x1": lambda c: c._value("_uncracked").x,
    "I1": lambda c: c._value("_uncracked").I,
    "x2": lambda c: c._value("_cracked").x,
    "I2": lambda c: c._value("_cracked").I,
    "free_shrinkage": _free_shrinkage,
    "fct_net": _net_tensile_strength,
    "Mcr": lambda c: c.I1 * c.fct_net / (c.h - c.x1),
    "M_max": _largest_moment,
}
