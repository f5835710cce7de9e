"""Load levels: 0 at cracking and 1 at a reference capacity, the same for every method."""

from pkgutil import resolve_name
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import Quantity
from calcobs.members.record import Member
from calcobs.methods.row_notes import RowNotes

SERVICE_LEVEL = "Pser"


class Scale(NamedTuple):
    """Each specimen's loads, in kN or kNm as the quantity's action is, and NaN where unknown.

    `status` says why a specimen has no levels, or is "".
    """

    cracking: Floats
    capacity: Floats
    yielding: Floats
    status: NDArray[Any]

    def load_at(self, level: float) -> Floats:
        return self.capacity - (1 - level) * (self.capacity - self.cracking)

    def level_of(self, specimens: Index, load: Floats) -> Floats:
        cracking = self.cracking[specimens]
        return (load - cracking) / (self.capacity[specimens] - cracking)


def scale_of(specimens: pd.DataFrame, member: Member, quantity: Quantity) -> Scale:
    """Always from the common profile without shrinkage, so that variants share their loads."""
    notes = RowNotes(len(specimens))
    if member.load_levels is None:
        unknown = np.full(len(specimens), np.nan)
        return Scale(unknown, unknown, unknown, notes.reasons)
    reference_loads = resolve_name(member.load_levels.reference_loads)
    with np.errstate(all="ignore"):
        loads = reference_loads(cases_of(specimens, notes=notes), specimens, quantity)
    cracking = np.where(notes.ok, loads.cracking, np.nan)
    capacity = np.where(notes.ok, loads.capacity, np.nan)
    return Scale(cracking, capacity, loads.yielding, notes.reasons)
