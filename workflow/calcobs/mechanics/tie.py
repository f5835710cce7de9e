"""A concentrically loaded tie, uncracked or with its cracks smeared by a tension law.

Free shrinkage stresses the concrete as a load of Es*As*shrinkage would. So a shrunk tie under P is
an unshrunk one under `P + restraint`, with its strain counted from where `restraint` left it.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import newton, take
from calcobs.mechanics.laws import Softening

_SCAN = np.linspace(0, 1, 13)[:, None]


class Tie(NamedTuple):
    """Ac is the gross area, and As that of all bars."""

    Ac: Floats
    As: Floats
    Ec: Floats
    Es: Floats
    fct: Floats
    shrinkage: Floats

    @property
    def EsAs(self) -> Floats:
        return self.Es * self.As

    @property
    def r(self) -> Floats:
        return self.EsAs / (self.Ec * self.Ac)

    @property
    def restraint(self) -> Floats:
        return self.EsAs * self.shrinkage

    @property
    def Pcr(self) -> Floats:
        return self.fct * self.Ac * (1 + self.r) - self.restraint

    def uncracked_strain(self, P: Floats) -> Floats:
        return P / (self.EsAs + self.Ec * self.Ac)


def smeared_strain(tie: Tie, softening: Softening, P: Floats) -> Floats:
    """The smallest strain e at which Es*As*e + Ac*fct*g carries P."""
    strain = tie.uncracked_strain(P)
    cracked = np.flatnonzero(P > tie.Pcr)
    tie, softening, P = take((tie, softening, P), cracked)
    ecr, bare = tie.fct / tie.Ec, (P + tie.restraint) / tie.EsAs
    stiffening = tie.Ac * tie.fct / tie.EsAs

    def excess(rows: Index, e: Floats) -> tuple[Floats, Floats]:
        g, further = (take(softening, rows).at(at / ecr[rows])[0] for at in (e, e * (1 + 1e-6)))
        slope = (further - g) / (1e-6 * e)
        return e + stiffening[rows] * g - bare[rows], 1 + stiffening[rows] * slope

    # A law with a hump may carry P at several strains, so a scan brackets the first.
    trials = ecr * (bare / ecr) ** _SCAN
    carries = trials[1:-1] + stiffening * softening.at(trials[1:-1] / ecr)[0] >= bare
    step, every = np.vstack([carries, np.ones(len(P), bool)]).argmax(axis=0), np.arange(len(P))
    low, high = trials[step, every], trials[step + 1, every]
    e = newton(excess, high, low, high * (1 + 1e-9), 1e-9 * bare)
    strain[cracked] = e - tie.uncracked_strain(tie.restraint)
    return strain
