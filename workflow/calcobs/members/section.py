"""What the built-in kinds share: one cross-section with longitudinal bars."""

from collections.abc import Iterator

from calcobs.core.arrays import Mask
from calcobs.members.record import Need, Ratio, Tested

SECTION_COLUMNS = frozenset(
    {
        *("shape", "b_mm", "h_mm", "b_top_mm", "bf_mm", "hf_mm", "d_mm", "d2_mm", "cover_mm"),
        *("As_mm2", "As2_mm2", "bars", "bars2", "rho_gross_pct", "rho2_pct"),
    }
)

ALL_BARS_OVER_GROSS_AREA = Ratio(
    "all bars over the gross area",
    lambda c: c.get_bar_area() / c.get_gross_area(),
    counts_all_bars=True,
)


def section_needs(tested: Tested, *, height: Mask, depth: Mask) -> Iterator[Need]:
    """The section and its materials. `height` and `depth` mark the rows that need h and d."""
    rows = tested.built_in_quantity
    yield Need(rows & (tested.c.get_given("shape") != "circle"), "b_mm")
    yield Need(height, "h_mm")
    yield Need(depth, "d_mm", "or cover_mm with the bars")
    yield Need(rows, "As_mm2", "or bars, n_bars with bar_mm, or rho_pct")
    yield Need(rows, "fcm_MPa", "or fcube_MPa")
    yield Need(rows, "Es_MPa", "FRP bars have no default")
