"""A tie's load levels run from its cracking load to the strength of its bars."""

import pandas as pd

from calcobs.core.quantities import Quantity
from calcobs.members.record import ReferenceLoads
from calcobs.methods.cases import Cases
from calcobs.methods.ties import loads


def reference_loads(c: Cases, specimens: pd.DataFrame, quantity: Quantity) -> ReferenceLoads:
    """Loads in kN. A specimen that has no levels is declined in `c`."""
    Pcr, Pu = loads.reference_loads(c)
    c.decline(Pu <= Pcr, "Pu_below_Pcr")
    return ReferenceLoads(Pcr / 1e3, Pu / 1e3, Pu / 1e3)
