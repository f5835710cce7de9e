"""One specimen's calculated curve from a table: its first loading, and what is doubtful in it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Mask
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import values
from calcobs.studies.readings import DURATION

# A row serves for a load that lies this near to it, since either may have been rounded.
_REACH = 1e-3


class PredictedCurve(NamedTuple):
    # The loads or durations, rising, and the values there.
    along: Floats
    x: Floats
    # Those of the rows that have no result.
    gaps: Floats
    warning: str = ""

    def read(self, wanted: Floats, logarithmic: bool) -> tuple[Floats, Mask]:
        """The values, which are NaN beyond the ends and across a gap; and which lie in a gap."""
        along = self.along
        after = np.searchsorted(along, wanted)
        low, high = along[(after - 1).clip(0)], along[after.clip(0, len(along) - 1)]
        at_a_row = np.minimum(abs(wanted - low), abs(wanted - high)) <= _REACH * abs(wanted)
        in_gap = ((low[:, None] < self.gaps) & (self.gaps < high[:, None])).any(axis=1) & ~at_a_row
        known = at_a_row | ((low < high) & ~in_gap)
        if logarithmic:  # as the measured curves are read
            along, wanted = np.log1p(along.clip(0)), np.log1p(wanted)
        return np.where(known, np.interp(wanted, along, self.x), np.nan), in_gap


def curve_of(rows: pd.DataFrame, axis: str, others: pd.DataFrame) -> PredictedCurve:
    """`others` are the table's further columns, of which one may tell several runs apart."""
    along, x = values(rows, axis).to_numpy(float), rows["x_calc"].to_numpy()
    known, warning = ~np.isnan(x), ""
    along, x, gaps = along[known], x[known], along[~known]
    if len(x) == 1:
        return PredictedCurve(along, x, gaps)
    if _is_several(along, x) and rows["cycle"].nunique() < 2:
        warning = "the rows are not one curve in order; if they hold several runs, keep one"
        if column := _column_of_runs(along, x, others.loc[rows.index[known]]):
            warning = f"the rows hold a run for each `{column}`, and are read as one; keep one"
    # Rows that make one rising curve may stand in any order; otherwise it is the test's.
    order = np.lexsort((x, along))
    if axis == DURATION or (np.diff(x[order]) >= 0).all():
        along, x = along[order], x[order]
    if (np.diff(along[: np.argmax(along)]) < 0).any():
        warning = warning or "the predicted load does not rise throughout: its first loading counts"
    from_zero = axis != DURATION and rows["_zeroed"].any() and not rows["cycle"].min() > 1
    if from_zero and along[0] == 0 and abs(x[0]) > _REACH * x.max():
        warning = warning or "the result at no load is not zero; zero it as the test was zeroed"
    kept = rising(along)
    return PredictedCurve(along[kept], x[kept], gaps, warning)


def _is_several(along: Floats, x: Floats) -> bool:
    """Whether the curve starts again, or runs are sorted together. Softening is neither."""
    fallen = np.maximum.accumulate(along) - along
    to_climb = np.maximum.accumulate(along[::-1])[::-1] - along
    again = (np.minimum(fallen, to_climb) > 0.1 * np.ptp(along)) & (x < np.maximum.accumulate(x))
    is_sorted = not fallen.any() or not to_climb.any()
    zigzags = is_sorted and (np.diff(along) * np.diff(x) < 0).any()
    loading = slice(None if is_sorted else np.argmax(along) + 1)  # unloading repeats the loads
    values_at_a_load = pd.Series(x[loading]).groupby(along[loading]).nunique()
    return bool(again.any() or zigzags or (values_at_a_load > 1).mean() > 0.5)


def _column_of_runs(along: Floats, x: Floats, others: pd.DataFrame) -> str:
    """The column with the fewest values of which each has one curve."""
    counts = others.nunique().sort_values(kind="stable")
    for name in counts.index[counts.between(2, len(x) / 3)]:
        runs = others.groupby(name).indices.values()
        if not any(_is_several(along[run], x[run]) for run in runs):
            return str(name)
    return ""
