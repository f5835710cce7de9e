"""The rules that fill a blank input from the others, for `calc`, datasets and every method."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics import materials
from calcobs.members.kinds import Kinds
from calcobs.methods import written_bars
from calcobs.methods.derived import (
    FirstOf,
    Inputs,
    Rule,
    Way,
    area_of_bars,
    is_blank,
    kinds_of,
    stated_ratio,
    texts,
)


def _convention(value: ArrayLike) -> Rule:
    """A blank that simply means this value, so nothing is assumed."""
    return lambda c, blank: value


def _from_profile(symbol: str, common: Callable[[Floats], Floats]) -> Rule:
    def rule(c: Inputs, blank: Mask) -> Any:
        if (native := c.get_native(symbol)) is not None:
            c.assume(blank, f"{symbol} from fcm (native)")
            return native
        c.assume(blank, f"{symbol} from fcm (common)")
        c.warn(blank & ((c.fck < 12) | (c.fck > 90)), f"{symbol} filled outside fck 12 to 90 MPa")
        return common(c.fcm)

    return rule


def _above_zero(c: Inputs, values: Floats, cause: str) -> Floats:
    c.decline(values <= 0, "impossible_section")
    c.warn(values <= 0, cause)
    return values


_COUNT_AS_WRITTEN = FirstOf(written_bars.count("bars"))
_AREA_AS_WRITTEN = FirstOf(
    Way(
        "As from n_bars and bar_mm",
        "n_bars",
        lambda c: area_of_bars(c.get_given("n_bars"), c.get_given("bar")),
    ),
    written_bars.area("bars"),
)


def _beam_bars(c: Inputs, symbol: str, area: Callable[[Inputs], Floats]) -> Floats:
    """A beam's ratio counts one layer of bars."""
    values = np.full(len(c), np.nan)
    beams = np.flatnonzero(kinds_of(c).where(lambda member: member.ratio_counts_tension_bars))
    if len(beams):
        c = c.select_rows(beams)
        values[beams] = c.get_numbers(symbol) / 100 * area(c)
    return values


def _web_area(c: Inputs) -> Floats:
    return np.asarray(c.get("b") * c.get("d"))


def _bars_of_the_faces(c: Inputs) -> Floats:
    """As + As2 of a tie or a column, whose ratio counts all its bars."""
    further = sum(c.get(f"As{i}", 0.0) for i in c.get_further_layers())
    on_gross = kinds_of(c).where(lambda member: member.ratio_counts_all_bars)
    return np.where(on_gross, stated_ratio(c) * c.get_gross_area() - further, np.nan)


def _has_two_faces(c: Inputs) -> Mask:
    two_faces = kinds_of(c).where(lambda member: member.bars_at == "two_faces")
    if not two_faces.any():  # comparing every row's text is slow
        return two_faces
    return np.asarray(two_faces & (c.get_given("shape") != "circle"))


def _half_at_each_face(c: Inputs) -> Floats:
    """Of a column that gives its ratio and not its bars."""
    unplaced = np.isnan(c.get_given("As")) & _has_two_faces(c)
    unplaced &= np.isnan(_AREA_AS_WRITTEN(c.set_aside(), unplaced))
    return np.where(unplaced, _bars_of_the_faces(c) / 2, np.nan)


def _top_bars_by_ratio(c: Inputs) -> Floats:
    """Datasets were stored with `rho2_permille` as the user's own column, and keep their bars."""
    is_own = ~is_blank(c.get_given("dataset")) & ~c._is_written_as("rho2_pct")
    c.warn(is_own, "a dataset's top bars follow only from rho2_pct; map your rho2 to it if meant")
    return np.where(is_own, np.nan, _beam_bars(c, "rho2_pct", _web_area))


_TOP_BARS = FirstOf(
    written_bars.area("bars2"),
    Way("As2 = rho2_pct of b·d", "rho2_pct", _top_bars_by_ratio),
    Way("half of the bars at each face", "rho_pct", _half_at_each_face),
    Way("half of the bars at each face", "rho_gross_pct", _half_at_each_face),
)


def _top_bars(c: Inputs, blank: Mask) -> Floats:
    """With nothing to tell of them there are none."""
    area = _TOP_BARS(c, blank)
    if (lone := blank & np.isnan(area)).any() and (lone := lone & _has_two_faces(c)).any():
        stated = ~np.isnan(c.get_given("As"))
        counted = ~stated & ~np.isnan(_AREA_AS_WRITTEN(c.set_aside(), lone & ~stated))
        # A section under N may well have one layer, but hardly one that is called a column.
        named = Kinds(c.get_given("kind")).where(lambda member: member.bars_at == "two_faces")
        stated &= named | (stated_ratio(c) > 0)
        for layer in c.get_further_layers():
            lone &= ~(c.get_given(f"As{layer}") > 0)
        cause = "all bars are taken to lie at one face; if not, give As_mm2 and As2_mm2"
        c.warn(lone & (counted | stated), cause)
    return np.nan_to_num(area)


def _by_ratio(symbol: str, area: Callable[[Inputs], Floats], words: str) -> tuple[Way, Way]:
    cause = f"{symbol} leaves no bars for As_mm2"
    return (
        Way(
            f"As = {symbol} of {words}",
            symbol,
            lambda c: _above_zero(c, _beam_bars(c, symbol, area), cause),
        ),
        Way(
            f"all bars = {symbol} of the gross area",
            symbol,
            lambda c: _above_zero(c, _bars_of_the_faces(c) - c.As2, cause),
        ),
    )


def _depth_from_cover(c: Inputs) -> Floats:
    kinds, cover, bar = kinds_of(c), c.get("cover"), c.get("bar")
    at_a_face = kinds.where(lambda member: member.bars_at in ("tension_face", "two_faces"))
    d = np.where(at_a_face, c.get("h") - cover - bar / 2, np.nan)
    count = np.fmax(c.get_given("n_bars"), c.get_given("As") / area_of_bars(1, bar))
    count = np.where(np.isnan(count), _COUNT_AS_WRITTEN(c.set_aside(), np.isnan(count)), count)
    one_layer = kinds.where(lambda member: member.bars_at == "tension_face")
    crowded = one_layer & (count * bar > c.get("b") - 2 * cover)
    c.warn(
        crowded & (d > 0), "the bars do not fit into one layer, so d from the cover is too large"
    )
    c.warn(
        (d > 0) & (c.get_numbers("stirrup") > 0) & np.isnan(c.get_numbers("stirrup_cover")),
        "d takes cover_mm as the main bars' cover, and stirrup_mm is not used: if it is the "
        "stirrups' cover, name it stirrup_cover_mm",
    )
    return _above_zero(c, d, "the cover leaves no depth d")


def _age(c: Inputs, symbol: str, sign: int) -> Floats:
    return np.asarray(c._numbers_given(symbol) + sign * c.get_numbers("loading_age_days"))


def _top_bar_depth(c: Inputs, blank: Mask) -> Floats:
    top_bars = c.As2 > 0
    if not top_bars.any():
        return np.zeros(len(c))
    has_section = kinds_of(c).where(lambda member: member.has_section)
    c.assume(blank & top_bars & has_section, "d2 = h - d")
    mirrored = np.where(has_section, c.get("h") - c.get("d"), np.nan)
    return np.where(top_bars, mirrored, 0.0)


def _shape(c: Inputs, blank: Mask) -> NDArray[Any]:
    shape = texts(len(c), "rectangle")
    shape[c.get("b_top") >= 0] = "trapezoid"
    # Half a flange counts too, so that its other half is asked for and not overlooked.
    bf, hf = c.get("bf"), c.get("hf")
    shape[((bf > 0) | (hf > 0)) & (bf != c.get("b")) & (bf != 0) & (hf != 0)] = "T"
    shape[kinds_of(c).where(lambda member: not member.has_section)] = ""
    return shape


def _steel_modulus(c: Inputs, blank: Mask) -> Floats:
    c.assume(blank & (c.reinforcement == "steel"), "Es = 200000 MPa")
    return np.where(c.reinforcement == "steel", 200000.0, np.nan)


def _span_over_depth(c: Inputs, blank: Mask) -> Floats:
    """A central load lies half the span from each support."""
    central = blank & np.isnan(c.get("shear_span")) & (c.get("loading", "") == "three_point")
    return np.asarray(
        c.get("shear_span", np.where(central, c.get("span") / 2, np.nan)) / c.get("d")
    )


def _stirrup_area(c: Inputs, blank: Mask) -> Floats:
    """A diameter with no spacing may be given only for the cover's sake, and yields no area."""
    diameter, legs = c.get_numbers("stirrup"), c.get_numbers("stirrup_legs")
    spaced = blank & (c.get_numbers("stirrup_spacing") > 0)
    c.assume(spaced & (diameter > 0) & np.isnan(legs), "stirrups with 2 legs")
    return np.where(spaced, area_of_bars(np.where(np.isnan(legs), 2, legs), diameter), np.nan)


def _stirrup_ratio_pct(c: Inputs, blank: Mask) -> Floats:
    """Tables write an area or a spacing of 0 for a beam without stirrups."""
    ratio, rows = np.full(len(c), np.nan), np.flatnonzero(blank)
    c = c.select_rows(rows)
    area, spacing = c.get_numbers("Asw"), c.get_numbers("stirrup_spacing")
    none = (area == 0) | (spacing == 0)
    ratio[rows] = np.where(none, 0.0, 100 * area / (c.get("b") * np.where(none, np.nan, spacing)))
    c.assume(ratio[rows] > 0, "rho_w = Asw/(b·s)")
    return ratio


def _has_stirrups(c: Inputs, blank: Mask) -> Floats:
    ratio = c.get_numbers("rho_w_pct")
    half_described = (c.get_numbers("Asw") > 0) | (c.get_numbers("stirrup_spacing") > 0)
    return np.where(np.isnan(ratio), half_described, ratio > 0).astype(float)


# By symbol, for the standard columns.
RULES: dict[str, Rule] = {
    "fcm": FirstOf(Way("fcm = 0.8 fcube", "fcube", lambda c: 0.8 * c.get("fcube"))),
    "fct": _from_profile("fct", materials.tensile_strength),
    "Ec": _from_profile("Ec", materials.modulus),
    "Es": _steel_modulus,
    "As": FirstOf(
        *_AREA_AS_WRITTEN.ways,
        *_by_ratio("rho_pct", _web_area, "b·d"),
        *_by_ratio("rho_gross_pct", lambda c: c.get_gross_area(), "the gross area"),
    ),
    "As2": _top_bars,
    "n_bars": FirstOf(
        written_bars.count("bars"),
        Way(
            "n_bars from As_mm2 and bar_mm",
            "bar",
            lambda c: c.get("As") / area_of_bars(1, c.get_given("bar")),
        ),
    ),
    "bar": FirstOf(
        written_bars.diameter("bars"),
        Way(
            "bar_mm from As_mm2 and n_bars",
            "n_bars",
            lambda c: np.sqrt(c.get_given("As") / area_of_bars(c.get_given("n_bars"), 1.0)),
        ),
    ),
    "cover": FirstOf(
        Way(
            "cover = stirrup_cover + stirrup",
            "stirrup_cover",
            lambda c: c.get_numbers("stirrup_cover") + c.get_numbers("stirrup"),
        )
    ),
    "d": FirstOf(
        Way("d = h - cover - bar/2", "cover", _depth_from_cover),
        Way("d = h - cover - bar/2", "stirrup_cover", _depth_from_cover),
    ),
    "d2": _top_bar_depth,
    "shape": _shape,
    "N": _convention(0.0),
    "fpe": _convention(0.0),
    "reinforcement": written_bars.material,
    "bar_surface": written_bars.surface,
    "self_weight": _convention("zeroed"),
}

# By name, for the later columns. A user's method may read one as its own and give it a default,
# so `get` leaves them blank and `get_numbers` fills them.
LATER_RULES: dict[str, Rule] = {
    "age_days": lambda c, blank: _age(c, "duration_days", 1),
    "duration_days": lambda c, blank: _age(c, "age_days", -1),
    "a_over_d": _span_over_depth,
    "Asw_mm2": _stirrup_area,
    "rho_w_pct": _stirrup_ratio_pct,
    "has_stirrups": _has_stirrups,
}
