"""What no real specimen can be. A dataset is refused for it; a row of `calc` gets the status.

Signs and materials are judged for every kind. How sizes relate is known only for a kind with a
section: a wall's d may well exceed its h.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import further_layers
from calcobs.core.outline import gross_area
from calcobs.members.kinds import Kinds


class Impossible(NamedTuple):
    rows: Mask
    status: str
    column: str
    cause: str


_Rule = tuple[Mask, str, str, str]

_POSITIVE = {
    "impossible_section": (
        *("b_mm", "h_mm", "As_mm2", "n_bars", "bar_mm", "As_support_mm2", "d_support_mm"),
    ),
    "impossible_material": (
        *("fcm_MPa", "fcube_MPa", "fct_MPa", "Ec_MPa", "Es_MPa", "fy_MPa", "fu_MPa", "E0_MPa"),
        *("fse_MPa", "eyu", "esu"),
    ),
    "impossible_member": ("span_mm", "length_mm"),
}
_NOT_NEGATIVE = {
    "impossible_section": ("As2_mm2", "b_top_mm", "bf_mm", "hf_mm", "cover_mm"),
    "impossible_material": ("fpe_MPa",),
    "impossible_member": ("shear_span_mm", "dead_moment_kNm"),
}


def impossibilities(table: Mapping[str, NDArray[Any]], size: int) -> Iterator[Impossible]:
    """Every rule that some row breaks. `table` has standard columns; a blank breaks no rule."""
    blank = np.full(size, np.nan)

    def number(name: str) -> Floats:
        return table.get(name, blank)

    def is_(name: str, value: str) -> Mask:
        return np.asarray(table[name] == value) if name in table else np.zeros(size, bool)

    has_section = np.ones(size, bool)
    if "kind" in table:
        has_section = Kinds(table["kind"]).where(lambda member: member.has_section)

    def signs() -> Iterator[_Rule]:
        for status, names in _POSITIVE.items():
            for name in filter(table.__contains__, names):
                broken = table[name] <= 0
                if name == "b_mm" and "b_top_mm" in table:  # a triangle may stand on its apex
                    broken &= ~((table[name] == 0) & (table["b_top_mm"] > 0))
                if name in ("As_mm2", "n_bars"):  # a user's own kind may have no bars
                    broken &= has_section | (table[name] < 0)
                yield broken, status, name, "must be above zero"
        yield (
            ~has_section & (number("d_mm") <= 0),
            "impossible_section",
            "d_mm",
            "must be above zero",
        )
        for status, names in _NOT_NEGATIVE.items():
            for name in filter(table.__contains__, names):
                yield table[name] < 0, status, name, "cannot be negative"

    def of_the_section() -> Iterator[_Rule]:
        b, h, d = number("b_mm"), number("h_mm"), number("d_mm")
        outside = "bars_outside_section"
        yield (d <= 0) | (d >= h), outside, "d_mm", "must lie between 0 and h_mm"
        yield number("d_support_mm") >= h, outside, "d_support_mm", "must be below h_mm"
        d2, top_bars = number("d2_mm"), number("As2_mm2") > 0
        yield top_bars & ((d2 < 0) | (d2 >= h)), outside, "d2_mm", "must lie between 0 and h_mm"
        section = "impossible_section"
        yield top_bars & (d2 >= d), section, "d2_mm", "must be below d_mm"
        bars = np.nan_to_num(number("As_mm2")) + np.nan_to_num(number("As2_mm2"))
        for i in further_layers(table):
            area, depth = number(f"As{i}_mm2"), number(f"d{i}_mm")
            bars = bars + np.nan_to_num(area)
            yield area < 0, section, f"As{i}_mm2", "cannot be negative"
            lost = (area > 0) & ((depth <= 0) | (depth >= h))
            yield lost, outside, f"d{i}_mm", "must lie between 0 and h_mm"
        bf, hf = number("bf_mm"), number("hf_mm")
        yield hf > h, section, "hf_mm", "cannot exceed h_mm"
        yield (bf > 0) & (bf < b), section, "bf_mm", "the flange cannot be narrower than the web"
        b_top, circle = number("b_top_mm"), is_("shape", "circle")
        triangle = is_("shape", "triangle")
        yield triangle & (b > 0) & (b_top > 0), section, "b_top_mm", "a triangle has an apex"
        yield circle & top_bars, section, "As2_mm2", "a circle has all its bars in As_mm2"
        yield circle & (d <= h / 2), section, "d_mm", "a ring's farthest bar lies below mid-depth"
        area = gross_area(table.get("shape", ""), b, h, b_top, bf, hf)
        yield bars >= area, section, "As_mm2", "the bars' area exceeds the section's"

    def of_materials() -> Iterator[_Rule]:
        fcm, fu = number("fcm_MPa"), number("fu_MPa")
        material = "impossible_material"
        yield number("fct_MPa") >= fcm, material, "fct_MPa", "must be below fcm_MPa"
        yield number("fy_MPa") > fu, material, "fu_MPa", "cannot be below fy_MPa"
        yield number("fse_MPa") > number("fy_MPa"), material, "fse_MPa", "cannot exceed fy_MPa"
        yield number("eyu") >= number("esu"), material, "eyu", "must be below esu"
        for name in "eyu", "esu":
            yield number(name) >= 1, material, name, "is a plain strain, not a percentage"
        yield number("fpe_MPa") >= fu, "prestress_above_strength", "fpe_MPa", "must be below fu_MPa"

    def of_the_span() -> Iterator[_Rule]:
        if "shear_span_mm" in table:
            a, span, member = table["shear_span_mm"], number("span_mm"), "impossible_member"
            # The slack lets a span converted from inches be halved and rounded.
            misplaced = is_("loading", "four_point") & ((a == 0) | (a > 0.5005 * span))
            yield misplaced, member, "shear_span_mm", "must lie between 0 and half of span_mm"
            misplaced = is_("loading", "two_span") & ((a == 0) | (a >= span))
            yield misplaced, member, "shear_span_mm", "must lie between 0 and span_mm"

    everyone = np.ones(size, bool)
    for rules, judged in (
        (signs, everyone),
        (of_the_section, has_section),
        (of_materials, everyone),
        (of_the_span, has_section),
    ):
        for rows, status, column, cause in rules():
            if rows.any() and (broken := rows & judged).any():
                yield Impossible(broken, status, column, cause)
