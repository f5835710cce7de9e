"""The loads of a tie: applied, cracking, ultimate and service."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.tie import Tie
from calcobs.methods.cases import Cases
from calcobs.methods.ties.member import tie_of

# A level placed at Pu itself comes back from kN with a rounding error.
_ROUNDING = 1 + 1e-9


def reference_loads(c: Cases) -> tuple[Floats, Floats]:
    """Pcr and Pu in N, which place the load levels of all methods alike.

    Both are NaN for a row that is no valid tie, and Pu where the bars have no strength; `c` then
    has the reason. Pcr is that of the common profile, without shrinkage.
    """
    with np.errstate(all="ignore"):
        Pcr = tie_of(c.set_aside()).Pcr
        tie_of(c)
    valid = np.isin(np.arange(len(c)), c.open_rows())
    Pu = ultimate_load(c)
    c.decline(np.isnan(Pu) & (c.reinforcement == "steel"), "missing_fy_MPa")
    c.decline(np.isnan(Pu), "missing_fu_MPa")
    return np.where(valid, Pcr, np.nan), np.where(valid, Pu, np.nan)


def ultimate_load(c: Cases) -> Floats:
    """Pu: steel yields, and FRP breaks."""
    return np.where(c.reinforcement == "steel", c.get("fy"), c.get("fu")) * c.As  # (7)


def require_elastic_bars(c: Cases, P: Floats) -> None:
    Pu = ultimate_load(c)
    c.decline((P > Pu * _ROUNDING) & (c.reinforcement == "steel"), "beyond_yield")
    c.decline(P > c.get("fu") * c.As * _ROUNDING, "beyond_rupture")
    c.assume(np.isnan(Pu), "the bars stay elastic")


def applied_load(c: Cases) -> Floats:
    c.decline(c.P < 0, "negative_load")
    require_elastic_bars(c, c.P)
    return c.P


def first_crack(c: Cases, tie: Tie) -> Floats:
    """The quantity `cracking_load`."""
    c.warn(tie.Pcr > ultimate_load(c), "the bars cannot carry the cracking load")
    return tie.Pcr
