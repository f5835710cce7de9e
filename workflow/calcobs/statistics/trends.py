"""Straight lines of the ratio against one input at a time, with errors clustered by programme."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.core.quantities import quantity_of
from calcobs.statistics.conventions import ALPHA, FEW_PROGRAMMES, NO_ROWS
from calcobs.statistics.inference import (
    can_test,
    divide,
    holm,
    sum_of_others,
    sums_by_programme,
    t_test,
)
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row


def trends(sample: Sample) -> Iterator[Row]:
    # A variable that is blank or zero throughout, as a beam's axial load, is not the study's.
    variables = {name: x for name, x in sample.variables.items() if np.nan_to_num(x).any()}
    if "duration_days" in variables and quantity_of(sample.quantity).axis == "time":
        variables.pop("level", None)  # there, a level is a duration
    for j, method in enumerate(sample.methods):
        rows = []
        for name, x in variables.items():
            points = sample.ok[:, j] & np.isfinite(x)
            line = _line(x[points], sample.ratio[points, j], sample.programme[points])
            rows.append(sample.row(method=method, variable=name, **sample.counts(points), **line))
        adjusted = holm(np.array([row.get("p_value", np.nan) for row in rows]))
        for row, p in zip(rows, adjusted, strict=True):
            verdict = "untested" if np.isnan(p) else "none shown"
            if p < ALPHA:
                verdict = "rises" if row["slope"] > 0 else "falls"
            yield row | {"p_adjusted": p, "verdict": verdict}


def _line(x: Floats, y: Floats, programme: Index) -> Row:
    if len(x) == 0:
        return {"note": NO_ROWS}
    row: Row = {"x_min": x.min(), "x_max": x.max()}
    if np.ptp(x) <= 1e-6 * np.abs(x).max():
        return row | {"note": "the variable has one value: no line"}
    if len(x) < 3:
        return row | {"note": "two values: no line"}
    # On the unit interval, one threshold tells a variable that no longer varies in any unit.
    u, v = (x - np.median(x)) / np.ptp(x), y - np.median(y)
    slope = _slope(u, v) / float(np.ptp(x))
    row |= {"slope": slope, "intercept": y.mean() - slope * x.mean()}
    if not can_test(programme):
        return row | {"note": f"{FEW_PROGRAMMES}: no error or test"}
    replicates = _slopes_without_each(u, v, programme) / np.ptp(x)
    if np.isnan(replicates).any():
        return row | {"note": "the variable varies through one programme alone: no error or test"}
    return row | t_test(slope, replicates)


def _slope(u: Floats, v: Floats) -> float:
    """The slope of the least-squares line of v against u."""
    from statsmodels.regression.linear_model import OLS

    design = np.column_stack([np.ones(len(u)), u])
    return float(OLS(v, design, hasconst=True).fit().params[1])


def _slopes_without_each(u: Floats, v: Floats, programme: Index) -> Floats:
    """The slope without each programme in turn; NaN where u then has one value.

    The slopes follow from each programme's sums, since a study may have hundreds of programmes
    and a new fit for each of them would take minutes.
    """
    terms = np.column_stack([np.ones(len(u)), u, v, u * u, u * v])
    n, sum_u, sum_v, sum_uu, sum_uv = sum_of_others(sums_by_programme(terms, programme)).T
    spread = sum_uu - sum_u * sum_u / n
    return divide(sum_uv - sum_u * sum_v / n, np.where(spread > 1e-12 * n, spread, 0.0))
