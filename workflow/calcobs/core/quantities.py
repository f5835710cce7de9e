"""The quantities that methods calculate and tests measure: one record each."""

from dataclasses import dataclass
from typing import Literal

from calcobs.core.units import split_unit

LOADS = ("P_kN", "M_kNm")


@dataclass(frozen=True)
class Quantity:
    id: str
    name: str
    unit: str
    # The members that have it. A study that names no `kind` takes the first.
    members: tuple[str, ...] = ("beam",)
    # The column of its readings. Without one, a specimen has one result: `result_column`.
    reading: str = ""
    # The load under which a beam's reading is calculated: P_kN for the member as a whole, M_kNm
    # for a section of it, whose moment includes the dead load's. A tie's is always P_kN.
    action: Literal["", "P_kN", "M_kNm"] = ""
    # What changes from one reading to the next.
    axis: Literal["", "load", "cycle", "time"] = ""
    # The side of the observed value on which a calculated one is unsafe.
    unsafe: Literal["", "above"] = ""
    # Whether a beam's value depends on its span and loading.
    needs_span: bool = False

    @property
    def result_column(self) -> str:
        """The reader puts a result's name into lower case."""
        return f"obs_{self.id.lower()}_{self.unit}".removesuffix("_")

    @property
    def whole_moment(self) -> bool:
        """Whether M_kNm beside it is the whole moment, and not only the applied load's."""
        return self.action == "M_kNm"


def _read_under_load(
    column: str,
    members: tuple[str, ...],
    action: Literal["P_kN", "M_kNm"],
    needs_span: bool = False,
) -> Quantity:
    id, unit = split_unit(column)
    return Quantity(id, id.replace("_", " "), unit, members, column, action, "load", "", needs_span)


_BUILT_IN = (
    _read_under_load("deflection_mm", ("beam",), "P_kN", needs_span=True),
    _read_under_load("curvature_per_m", ("beam",), "M_kNm"),
    _read_under_load("mean_strain", ("tie",), "P_kN"),
    _read_under_load("crack_width_mm", ("tie", "beam"), "M_kNm"),
    Quantity(
        "long_term_deflection",
        "long-term deflection",
        "mm",
        reading="long_term_deflection_mm",
        action="P_kN",
        axis="time",
        needs_span=True,
    ),
    Quantity("cracking_load", "cracking load", "kN", ("beam", "tie"), needs_span=True),
    Quantity("yield_load", "yield load", "kN", unsafe="above", needs_span=True),
    Quantity("yield_deflection", "yield deflection", "mm", needs_span=True),
    Quantity("moment_capacity", "moment capacity", "kNm", ("beam", "column"), unsafe="above"),
    Quantity("axial_capacity", "axial capacity", "kN", ("column", "beam"), unsafe="above"),
    Quantity("shear_capacity", "shear capacity", "kN", unsafe="above"),
    Quantity("transfer_length", "transfer length", "mm", ("tie",)),
    Quantity("crack_count", "crack count", "", ("tie",)),
)
QUANTITIES = {quantity.id: quantity for quantity in _BUILT_IN}
# The columns of readings.
MEASURED = tuple(quantity.reading for quantity in _BUILT_IN if quantity.reading)


def quantity_of(id: str, unit: str | None = None) -> Quantity:
    """The built-in record, or that of a user's own quantity if the name or the unit is another."""
    if id in QUANTITIES and unit in (None, QUANTITIES[id].unit):
        return QUANTITIES[id]
    return own_quantity(id, unit or "")


def own_quantity(id: str, unit: str) -> Quantity:
    """The record of a user's own quantity, which has one result a specimen."""
    unsafe: Literal["", "above"] = "above" if id.endswith("capacity") else ""
    return Quantity(id, id.replace("_", " "), unit, unsafe=unsafe)


def quantity_read_in(column: str) -> Quantity:
    """The quantity of one of the columns in MEASURED."""
    return next(quantity for quantity in QUANTITIES.values() if quantity.reading == column)
