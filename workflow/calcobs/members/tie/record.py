"""The record of a tie."""

from collections.abc import Iterator

import numpy as np

from calcobs.members.record import LoadLevels, Member, Need, Tested
from calcobs.members.section import ALL_BARS_OVER_GROSS_AREA, SECTION_COLUMNS, section_needs

# Pser over Pu, after Salys et al., section 4.
SERVICE_FRACTION = 0.55


def _required_inputs(tested: Tested) -> Iterator[Need]:
    rows = tested.built_in_quantity
    return section_needs(tested, height=rows, depth=np.zeros_like(rows))


TIE = Member(
    "tie",
    columns=SECTION_COLUMNS | {"length_mm", "gauge_length_mm", "N_kN", "e_mm"},
    required_inputs=_required_inputs,
    ratio=ALL_BARS_OVER_GROSS_AREA,
    bars_at="axis",
    stretches=True,
    load_levels=LoadLevels("P", "calcobs.members.tie.levels:reference_loads", SERVICE_FRACTION),
    audits="calcobs.members.tie.audits:AUDITS",
    figures="calcobs.members.tie.figures:figures_of_ties",
    lists_errors=True,
)
