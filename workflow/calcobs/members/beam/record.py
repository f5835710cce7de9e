"""The record of a beam."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcobs.core.columns import FRP, known_column
from calcobs.members.record import LoadLevels, Member, Need, Ratio, Rows, Tested
from calcobs.members.section import SECTION_COLUMNS, section_needs

_SPAN_COLUMNS = {
    *("span_mm", "shear_span_mm", "length_mm", "loading", "self_weight", "dead_moment_kNm"),
    *("As_support_mm2", "d_support_mm", "N_kN", "e_mm"),
}
_SHEAR_COLUMNS = {
    *("rho_w_pct", "fyw_MPa", "Asw_mm2", "stirrup_spacing_mm", "stirrup_legs", "has_stirrups"),
    *("load_plate_mm", "support_plate_mm"),
}


def _required_inputs(tested: Tested) -> Iterator[Need]:
    c, rows = tested.c, tested.built_in_quantity
    # The codes' bending strength with FRP bars does without the height.
    without_height = tested.only_moment_capacity & np.isin(c.get("reinforcement"), FRP)
    yield from section_needs(tested, height=rows & ~without_height, depth=rows)
    loading = known_column("loading")
    assert loading
    yield Need(tested.whole_member, "span_mm")
    yield Need(tested.whole_member, "loading", ", ".join(loading.choices))
    two_loads = tested.whole_member & (c.get_given("loading") == "four_point")
    yield Need(two_loads, "shear_span_mm", "for four_point loading")


def _kind_of_unnamed(c: Rows) -> NDArray[Any]:
    """A section under an axial load, or a circular one, is a column's."""
    is_column = (c.N != 0) | (c.get_given("shape") == "circle")
    # As objects, all rows share these two strings.
    return np.where(is_column, np.array("column", object), np.array("beam", object))


BEAM = Member(
    "beam",
    columns=SECTION_COLUMNS | _SPAN_COLUMNS | _SHEAR_COLUMNS,
    required_inputs=_required_inputs,
    ratio=Ratio(
        "As/(b·d)", lambda c: c.get("As") / (c.get("b") * c.get("d")), counts_all_bars=False
    ),
    bars_at="tension_face",
    spans=True,
    kind_of_unnamed=_kind_of_unnamed,
    load_levels=LoadLevels("M", "calcobs.members.beam.levels:reference_loads"),
    audits="calcobs.members.beam.audits:AUDITS",
)
