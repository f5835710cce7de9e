"""The audit of a tie: the tension that it carries, and its mean strain."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.audit.curves import Curves
from calcobs.datasets.audit.kind_audits import Bounds, KindAudits, Strength
from calcobs.datasets.audit.strength import bar_strength


def _cracking_load(subject: Audited) -> Floats:
    c = subject.c
    return np.asarray(c.fct * (c.get_gross_area() + c.n * c.get_bar_area()))


def _strength(subject: Audited) -> Strength:
    bars = subject.c.get_bar_area()
    # With very few bars, the peak is the cracking load.
    bound = np.fmax(bars * bar_strength(subject), 2 * _cracking_load(subject))
    return Strength(bars * subject.c.get("fy"), bound)


def _bounds(subject: Audited, curves: Curves) -> Bounds | None:
    if curves.quantity.id != "mean_strain" or curves.load_column != "P_kN":
        return None
    c, load = subject.c, curves.load.T
    bars = c.Es * c.get_bar_area()
    return Bounds(load / (bars + c.Ec * c.get_gross_area()), load / bars)


AUDITS = KindAudits(strength=_strength, cracking_load=_cracking_load, bounds=_bounds)
