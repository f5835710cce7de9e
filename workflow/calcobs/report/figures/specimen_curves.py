"""Each specimen's measured and calculated curves, and how much of them is worth showing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.core.columns import MEASURED_LABEL
from calcobs.core.quantities import LOADS
from calcobs.report.results import KEY


@dataclass(frozen=True)
class SpecimenCurves:
    key: tuple[str, ...]
    quantity: str
    load_column: str
    lines: dict[str, tuple[Floats, Floats]]  # the quantity and the load, by method

    @cached_property
    def reach(self) -> float:
        """Where to stop: a plateau after yield would squeeze the part that the methods are for."""
        ends = {label: float(x.max()) for label, (x, _) in self.lines.items()}
        calculated = [end for label, end in ends.items() if label != MEASURED_LABEL]
        if not calculated or self.load_column not in LOADS:  # time brings no plateau
            return max(ends.values())
        usual = float(np.median(calculated))
        return max(usual, min(ends.get(MEASURED_LABEL, usual), 2 * usual))

    @cached_property
    def top(self) -> float:
        return max(float(load.max()) for _, load in self.lines.values())

    def cut(self, label: str, low: float, high: float) -> tuple[Floats, Floats]:
        """The line from `low` up to where it first passes `high`."""
        x, load = self.lines.get(label, (np.empty(0), np.empty(0)))
        if (x > high).any():
            first = int(np.argmax(x > high))
            if first == 0:
                return x[:0], load[:0]
            last = np.interp(high, x[first - 1 : first + 1], load[first - 1 : first + 1])
            x, load = np.append(x[:first], high), np.append(load[:first], last)
        return x[x >= low], load[x >= low]


def specimen_curves(curves: pd.DataFrame) -> list[SpecimenCurves]:
    if curves.empty:
        return []
    x, load = curves["x"].to_numpy(float), curves["load"].to_numpy(float)
    found: dict[tuple[str, ...], SpecimenCurves] = {}
    groups = curves.groupby([*KEY, "quantity", "load_column", "method"], sort=False).indices
    for name, rows in sorted(groups.items(), key=lambda item: item[1][0]):
        *key, quantity, column, label = map(str, name)  # type: ignore[call-overload]
        known = np.asarray(rows)[np.isfinite(x[rows] + load[rows])]
        if len(known):
            new = SpecimenCurves(tuple(key), quantity, column, {})
            found.setdefault((*key, quantity), new).lines[label] = x[known], load[known]
    return list(found.values())
