"""A beam's load levels run from its cracking moment to a reference bending capacity."""

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.quantities import Quantity
from calcobs.members.record import ReferenceLoads
from calcobs.methods.beam import bar_stress
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.girdzius import reference_capacity
from calcobs.methods.discovery import require
from calcobs.methods.loads import simple_beam, statics_of


def reference_loads(c: Cases, specimens: pd.DataFrame, quantity: Quantity) -> ReferenceLoads:
    """Moments in kNm for a quantity of the section, and loads in kN for one of the member.

    `c` holds the rows of `specimens`. A specimen that has no levels is declined in it.
    """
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
        return ReferenceLoads(*(M / 1e6 for M in (Mcr, Mu, My)))

    # A member whose load cannot be worked out is declined for what it lacks.
    statics = statics_of(c)
    simple_beam(c.select_rows(np.flatnonzero(~statics.two_spans)))
    for symbol in "shear_span", "span":
        c.get_needed(statics.two_spans, symbol)
    return ReferenceLoads(*(statics.load_at(M) / 1e3 for M in (Mcr, Mu, My)))
