"""A row as a tie. What a tie's methods would overlook is declined."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.tie import Tie
from calcobs.methods.cases import Cases
from calcobs.methods.derived import area_of_bars, decline_other_kinds

# Nominal bar areas differ from pi*bar^2/4 by up to this much.
_AREA_TOLERANCE = 0.03


def tie_of(c: Cases, Ect: Floats | None = None) -> Tie:
    """`Ect` replaces Ec for a law that has a tensile modulus of its own."""
    like_a_beam = ~(np.isnan(c.get_given("d")) & np.isnan(c.get("span")))
    decline_other_kinds(c, "tie", unnamed=like_a_beam)
    for i in 2, *c.get_further_layers():
        c.decline(c.get(f"As{i}") > 0, "bar_layers_not_modelled")
    c.decline(c.N != 0, "axial_load_not_modelled")
    c.decline((c.get("M", 0) != 0) | (c.get("e", 0) != 0), "bending_not_modelled")
    c.decline(c.fpe != 0, "prestress_not_modelled")

    c.decline(~np.isin(c.shape, ("rectangle", "circle")), "unsupported_shape")
    c.get_needed(c.shape != "circle", "b")
    c.get_needed(True, "h")
    Ac, count, bar = c.get_gross_area(), c.get_given("n_bars"), c.get("bar")
    c.decline(np.isnan(c.get("As")) & (count > 0), "missing_bar_mm")
    c.decline(c.As >= Ac, "impossible_section")
    disagree = np.abs(area_of_bars(count, bar) / c.As - 1) > _AREA_TOLERANCE
    c.warn(disagree, "n_bars and bar_mm disagree with As_mm2, which is used as the area")

    tie = Tie(Ac, c.As, c.Ec if Ect is None else Ect, c.Es, c.fct, c.free_shrinkage)
    c.decline(tie.Pcr <= 0, "cracked_by_shrinkage")
    return tie


def bar_count(c: Cases) -> Floats:
    c.get_needed(True, "bar")
    derived = np.isnan(c.get_given("n_bars"))
    c.warn(derived & (c.n_bars < 1 - _AREA_TOLERANCE), "As_mm2 is less than one bar of bar_mm")
    return c.n_bars
