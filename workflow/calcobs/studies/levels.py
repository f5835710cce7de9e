"""Load levels: 0 at cracking and 1 at a reference capacity, the same for every method."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import cases_of
from calcobs.calc.results import run_method
from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import Quantity
from calcobs.methods.beam import bar_stress
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.girdzius import reference_capacity
from calcobs.methods.discovery import require
from calcobs.methods.loads import simple_beam, statics_of
from calcobs.methods.row_notes import RowNotes
from calcobs.methods.ties.loads import reference_loads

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


def scale_of(specimens: pd.DataFrame, kind: str, quantity: Quantity) -> Scale:
    """Always from the common profile without shrinkage, so that variants share their loads."""
    notes = RowNotes(len(specimens))
    c = cases_of(specimens, notes=notes)
    with np.errstate(all="ignore"):
        loads = _tie_loads(c) if kind == "tie" else _beam_loads(c, specimens, quantity)
    cracking, capacity = (np.where(notes.ok, load, np.nan) for load in loads[:2])
    return Scale(cracking, capacity, loads[2], notes.reasons)


def _tie_loads(c: Cases) -> list[Floats]:
    Pcr, Pu = reference_loads(c)
    c.decline(Pu <= Pcr, "Pu_below_Pcr")
    return [Pcr / 1e3, Pu / 1e3, Pu / 1e3]


def _beam_loads(c: Cases, specimens: pd.DataFrame, quantity: Quantity) -> list[Floats]:
    Mcr, Mu = c.Mcr, reference_capacity(c)
    My, elastic = np.full(len(c), np.nan), c.open_rows()
    My[elastic] = (c.get("fy") / bar_stress(c, np.ones(len(c))))[elastic]
    if len(frp := np.flatnonzero(c.reinforcement != "steel")):
        (method,) = require("aci440_4r_04", "moment_capacity")
        capacity = run_method(specimens.iloc[frp], method, {})
        Mu[frp] = 1e6 * capacity["x_calc"]
        for status in set(capacity["status"]) - {"ok"}:
            c.select_rows(frp).decline(capacity["status"] == status, status)
    c.decline(Mu <= Mcr, "Mu_below_Mcr")
    if quantity.whole_moment:
        return [M / 1e6 for M in (Mcr, Mu, My)]

    # A member whose load cannot be worked out is declined for what it lacks.
    statics = statics_of(c)
    simple_beam(c.select_rows(np.flatnonzero(~statics.two_spans)))
    for symbol in "shear_span", "span":
        c.get_needed(statics.two_spans, symbol)
    return [statics.load_at(M) / 1e3 for M in (Mcr, Mu, My)]
