"""Each specimen's readings, boiled down to the few figures that the audit judges."""

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import MEASURED, Quantity, quantity_read_in
from calcobs.core.units import UNITS
from calcobs.datasets.first_loading import DENSE, Curve, first_loading, rising
from calcobs.datasets.history import DRIFT
from calcobs.datasets.model import numbers, owners, values
from calcobs.datasets.reading_loads import loads_of
from calcobs.methods.loads import Statics

# Shares of the peak load. Below them a plot cannot be read well, and above them the bars yield.
SHARES = np.linspace(0.2, 0.8, 7)


class Curves:
    """One load column against one measured column, in N and mm. Every array has a row a specimen.

    A specimen with no such readings has NaN; a single reading stands for all of `SHARES`.
    """

    def __init__(self, load_column: str, quantity: Quantity, readings: pd.DataFrame, size: int):
        self.load_column, self.quantity, self.readings = load_column, quantity, readings
        # Its first reading, the number of them, and of those with a load above every earlier one.
        self.start, self.count, self.rising = np.zeros((3, size), np.intp)
        self.peak, self.greatest = np.full((2, size), np.nan)
        # The first loading, at SHARES of the peak.
        self.load, self.x = np.full((2, size, len(SHARES)), np.nan)
        # The first reading, where it is at no load or negative.
        self.at_rest = np.full(size, np.nan)
        # What the noise of a dense record does to `x`, as a share of it.
        self.bias = np.full(size, np.nan)
        # Equal for two specimens whose readings are the same.
        self.digest = np.zeros(size, np.intp)


def curves_of(specimens: pd.DataFrame, readings: pd.DataFrame, statics: Statics) -> list[Curves]:
    """A record that gives any moment is taken at its moments, and any other at its loads."""
    if readings.empty or specimens.empty:
        return []
    owner, found = owners(specimens, readings), []
    for column in filter(readings.__contains__, MEASURED):
        quantity, x = quantity_read_in(column), numbers(readings, column).to_numpy()
        loads, read = loads_of(readings, statics, owner, quantity), (owner >= 0) & ~np.isnan(x)
        by_M = np.isin(owner, owner[read & values(readings, "M_kNm").notna().to_numpy()])
        for name, load, chosen in ("M_kNm", loads.moment(quantity), by_M), ("P_kN", loads.P, ~by_M):
            if len(rows := np.flatnonzero(read & chosen & ~np.isnan(load))):
                found.append(Curves(name, quantity, readings, len(specimens)))
                rows = rows[np.argsort(owner[rows], kind="stable")]
                _fill(found[-1], rows, owner, load, x * UNITS[quantity.unit].factor)
    return found


def _fill(curves: Curves, rows: Index, owner: Index, loads: Floats, xs: Floats) -> None:
    for part in np.split(rows, np.flatnonzero(np.diff(owner[rows])) + 1):
        i, load, x = owner[part[0]], loads[part], xs[part]
        # The loader has already refused a curve that points the wrong way.
        if -load.min() > load.max() or -x.min() > x.max():
            continue
        # A record over time is no curve of loading: its last reading under load stands for it.
        if curves.quantity.axis == "time":
            last = np.flatnonzero(load >= (1 - DRIFT) * load.max())[-1:]
            part, load, x = part[last], load[last], x[last]
        kept, peak = rising(load), load.max()
        # Under a sustained load the later readings are creep, and no part of the curve.
        if kept.sum() < 3 and np.mean(load[load.argmax() :] > 0.98 * peak) >= 0.8:
            end = load.argmax() + 1
            part, load, x, kept = part[:end], load[:end], x[:end], kept[:end]
        curves.start[i], curves.count[i], curves.rising[i] = part[0], len(part), kept.sum()
        curves.peak[i], curves.greatest[i] = peak, x.max()
        curves.load[i] = np.maximum(SHARES * peak, load[0])
        curves.x[i] = np.interp(curves.load[i], load[kept], x[kept])
        curves.digest[i] = hash((load.tobytes(), x.tobytes()))
        if len(part) > DENSE:
            averaged = np.interp(curves.load[i], *first_loading(Curve(load, x))[0])
            curves.bias[i] = np.mean(curves.x[i] / averaged) - 1
        if len(part) > 1 and (abs(load[0]) < 0.01 * peak or x[0] < 0):
            curves.at_rest[i] = x[0]
