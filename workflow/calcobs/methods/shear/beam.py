"""What the shear methods share: the beams that they take, their inputs, and solving V = R(V).

Everything is in N, mm and MPa. Mean strengths stand for characteristic ones, and every partial
factor is 1.
"""

import re
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from calcobs.core.arrays import Floats, Mask
from calcobs.core.column_names import as_numbers
from calcobs.core.columns import known_in_any_unit
from calcobs.core.stirrup_names import speaks_of_stirrups
from calcobs.methods.cases import Cases
from calcobs.methods.derived import area_of_bars, decline_other_kinds

# Below this a/d, much of the load goes straight to the support by arch action.
SLENDER = 2.5
# A ratio that is stated as 2.5 may come back from a/d a last digit lower.
_ROUNDING = 1e-9
_USUAL_AGGREGATE = 16.0
_AGGREGATE = re.compile(r"(?i)(d_?(g|a|max)|ag|(max\w*[ _])?aggregate[ _]size)([ _]|$)")
# Two statements of one input may differ by this share, since tables round them.
_AGREEMENT = 0.1


def require_steel_bars(c: Cases) -> None:
    _require_beam_under_point_loads(c)
    c.decline(c.reinforcement != "steel", "not_steel")


def require_frp_bars(c: Cases) -> None:
    _require_beam_under_point_loads(c)
    c.decline(c.reinforcement == "steel", "not_frp")


def require_no_stirrups(c: Cases) -> None:
    c.decline(_stirrup_ratio(c) > 0, "stirrups_not_modelled")


def _require_beam_under_point_loads(c: Cases) -> None:
    decline_other_kinds(c, "beam")
    c.decline(c.N != 0, "axial_load_not_modelled")
    c.decline(c.fpe != 0, "prestress_not_modelled")
    loading, shape = c.get("loading", ""), c.shape
    c.decline((loading == "uniform") | (loading == "two_span"), "unsupported_loading")
    c.decline(
        (shape != "rectangle") & (shape != "T") & (shape != "inverted_T"), "unsupported_shape"
    )
    c.assume(shape != "rectangle", "the flange carries no shear")
    if (has_second := c.As2 > 0).any():
        is_low = has_second & (c.get_given("d2") > c.get("d") / 2)
        c.warn(is_low, "only the bars of As_mm2 count as tension bars")
    for layer in c.get_further_layers():
        c.warn(c.get(f"As{layer}") > 0, "only the bars of As_mm2 count as tension bars")


def warn_of_short_span(c: Cases) -> None:
    """Mark the beams with a/d below 2.5. A beam with no shear span cannot be judged."""
    a_over_d = _stated_shear_span(c) / c.d
    c.warn_outside_range(a_over_d < SLENDER - _ROUNDING, f"a/d below {SLENDER}")


def warn_of_strength(c: Cases, lowest: float = 0, highest: float = np.inf) -> None:
    """Mark the beams whose fcm lies outside a code's classes of concrete, in MPa."""
    c.warn_outside_range(c.fcm < lowest, f"fcm below {lowest:g} MPa")
    c.warn_outside_range(c.fcm > highest, f"fcm above {highest:g} MPa")


def cap(values: ArrayLike, limit: float, caps: bool) -> Floats:
    """A code's upper limit on an input, which the option `caps=false` lifts."""
    return np.minimum(values, limit if caps else np.inf)


def bar_ratio(c: Cases) -> Floats:
    """As/(b·d), where b is the web's width."""
    return np.asarray(c.As / (c.b * c.d))


def shear_span(c: Cases) -> Floats:
    """The distance a between the centres of the support and the load, in mm."""
    a = c.get_needed(True, "shear_span", _stated_shear_span(c))
    is_derived = np.isnan(c.get("shear_span")) & ~np.isnan(a)
    c.assume(is_derived, "a from a_over_d, or half a three-point span")
    c.decline(a <= 0, "impossible_member")
    return a


def _stated_shear_span(c: Cases) -> Floats:
    """The shear span in mm, from its own column or else from a/d. It is NaN without either."""
    stated, from_ratio = c.get("shear_span"), c.get_numbers("a_over_d") * c.d
    c.warn(_differ(stated, from_ratio), "a_over_d is not used: it differs from shear_span_mm/d_mm")
    return np.where(np.isnan(stated), from_ratio, stated)


def _differ(one: Floats, other: Floats) -> Mask:
    return np.asarray(np.abs(one - other) > _AGREEMENT * np.maximum(one, other))


def _unread_columns(c: Cases, is_meant: Callable[[str], object]) -> Iterator[tuple[str, Mask]]:
    """The user's own columns with such a name, each with the rows that have more than none."""
    for name in c.get_column_names():
        if is_meant(name) and not known_in_any_unit(name):
            cells = c.get_given(name)
            if cells.dtype == object:
                says = [re.search(r"(?i)[1-9]|^(yes|y|true)$", str(cell)) for cell in cells]
                yield name, np.array([found is not None for found in says], bool)
            else:
                yield name, as_numbers(cells) > 0


def plate(c: Cases, symbol: str) -> Floats:
    """The length of `load_plate` or `support_plate` along the span, in mm. A blank is a point."""
    length = c.get_numbers(symbol, 0.0)
    c.decline(length < 0, "impossible_member")
    c.warn(length > 2 * _stated_shear_span(c), f"{symbol}_mm is more than twice the shear span")
    return length


def moment_over_shear(c: Cases, distance: Floats, at_load: bool) -> Floats:
    """M/V in mm at the control section, which lies `distance` mm from the load plate's edge.

    That section is never nearer to the support than to the load. `at_load` puts it under the load.
    """
    a = shear_span(c)
    return a if at_load else np.maximum(a - plate(c, "load_plate") / 2 - distance, a / 2)


def shear_depth(c: Cases) -> Floats:
    """The Canadian codes' dv in mm: 0.9·d, or 0.72·h where that is known and larger."""
    return np.fmax(0.9 * c.d, 0.72 * c.get("h"))


def aggregate_size(c: Cases) -> Floats:
    """The size dg of the largest aggregate, in mm."""
    size = c.get_numbers("aggregate")
    c.decline(size < 0, "impossible_material")
    for name, rows in _unread_columns(c, _AGGREGATE.match):
        c.warn(rows & np.isnan(size), f"{name} is not read: is it aggregate_mm?")
    c.assume(np.isnan(size), f"aggregate = {_USUAL_AGGREGATE:g} mm")
    return np.where(np.isnan(size), _USUAL_AGGREGATE, size)


def aci_size_factor(d: Floats) -> Floats:
    """The factor lambda_s of ACI 318-19, from the effective depth in mm."""
    return np.minimum(1, np.sqrt(2 / (1 + 0.004 * d)))


def cracked_depth_ratio(c: Cases, Ec: Floats) -> Floats:
    """The depth of the cracked elastic section's neutral axis over d, for a modulus Ec in MPa."""
    stiffness = bar_ratio(c) * c.Es / Ec
    return np.asarray(np.sqrt(stiffness**2 + 2 * stiffness) - stiffness)


def stirrup_strength(c: Cases, highest_yield: float = np.inf, caps: bool = True) -> Floats:
    """w = rho_w·fyw in MPa, which is 0 without stirrups. `highest_yield` is a cap on fyw."""
    ratio, fyw = _stirrup_ratio(c), c.get_numbers("fyw")
    c.decline((ratio > 0) & np.isnan(fyw), "missing_fyw_MPa")
    c.decline((ratio > 0) & (fyw <= 0), "impossible_material")
    return np.where(ratio > 0, ratio * cap(fyw, highest_yield, caps), 0.0)


def _stirrup_ratio(c: Cases) -> Floats:
    """Asw/(b·s) as a fraction. Stirrups that are only half described never count as none."""
    ratio = c.get_numbers("rho_w_pct") / 100
    c.decline((ratio < 0) | (ratio >= 1), "impossible_section")
    unknown = np.isnan(ratio)
    spacing, area = c.get_numbers("stirrup_spacing"), c.get_numbers("Asw")
    c.decline(unknown & (area > 0), "missing_stirrup_spacing_mm")
    c.decline(unknown & (spacing > 0), "missing_Asw_mm2")
    by_area = area / (c.b * np.where(spacing > 0, spacing, np.nan))
    c.warn(_differ(ratio, by_area), "rho_w_pct is used, but differs from Asw/(b·s)")
    of_legs = area_of_bars(c.get_numbers("stirrup_legs"), c.get_numbers("stirrup"))
    c.warn(
        (area > 0) & (of_legs > 0) & _differ(area, of_legs),
        "Asw_mm2 differs from the area of stirrup_legs bars of stirrup_mm, which are not used",
    )
    stated = c.get_numbers("has_stirrups") > 0
    c.decline(unknown & stated, "missing_rho_w_pct")
    hinted = (c.get_numbers("fyw") > 0) | (c.get_numbers("stirrup") > 0)
    for name, rows in _unread_columns(c, speaks_of_stirrups):
        c.warn(unknown & rows, f"{name} is not read")
        hinted |= rows
    c.warn(
        unknown & hinted & ~stated,
        "taken to have no stirrups: give rho_w_pct, or Asw_mm2 and stirrup_spacing_mm",
    )
    return np.where(unknown, 0.0, ratio)


def solve_for_shear(resistance: Callable[..., Floats], highest: Floats, *inputs: Floats) -> Floats:
    """The shear V between 0 and `highest`, in N, at which V = resistance(V, *inputs).

    Each of `inputs` has one value a beam. A beam with no such shear gets NaN.
    """
    from scipy.optimize.elementwise import find_root  # late, since the import is slow

    found = find_root(
        lambda V, *open_inputs: V - resistance(V, *open_inputs),
        (np.zeros_like(highest), highest),
        args=inputs,
        tolerances={"xrtol": 1e-10},
    )
    return np.where(found.success, found.x, np.nan)
