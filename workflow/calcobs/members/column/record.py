"""The record of a column."""

from collections.abc import Iterator

from calcobs.members.record import LoadLevels, Member, Need, Tested
from calcobs.members.section import ALL_BARS_OVER_GROSS_AREA, SECTION_COLUMNS, section_needs

_LOADING_COLUMNS = {"length_mm", "N_kN", "e_mm", "shear_span_mm", "lateral_load_kN"}


def _required_inputs(tested: Tested) -> Iterator[Need]:
    rows = tested.built_in_quantity
    return section_needs(tested, height=rows, depth=rows)


COLUMN = Member(
    "column",
    columns=SECTION_COLUMNS | _LOADING_COLUMNS,
    required_inputs=_required_inputs,
    ratio=ALL_BARS_OVER_GROSS_AREA,
    bars_at="two_faces",
    is_compressed=True,
    # Without an axial load its section bends as a beam's does. With one, it has no levels.
    load_levels=LoadLevels("M", "calcobs.members.beam.levels:reference_loads"),
    audits="calcobs.members.column.audits:AUDITS",
)
