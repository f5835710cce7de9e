"""The ratio's distribution beyond its mean, and the error of ties."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.conventions import NOT_POSITIVE, notes
from calcobs.statistics.inference import can_test, moments_without_each, t_test
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import describe
from calcobs.statistics.tables import Row

# With fewer values, a 5 % fractile says only which one was the smallest.
MIN_FOR_FRACTILES = 20
WIDEST_COV_INTERVAL = 100


def distribution(sample: Sample) -> Iterator[Row]:
    for row, j, points in sample.cells():
        ratio, programme = sample.ratio[points, j], sample.programme[points]
        yield row | {"ratio_of": sample.direction.symbols} | figures_of(ratio, programme)
        if (ratio > 0).all():
            inverse = figures_of(1 / ratio, programme)
        else:
            inverse = {"note": f"{NOT_POSITIVE}: no inverse"}
        yield row | {"ratio_of": sample.direction.inverse.symbols} | inverse


def figures_of(values: Floats, programme: Index) -> Row:
    row = describe(values, programme)
    if len(values) == 0:
        return row
    reasons = [row["note"]]

    if can_test(programme) and "cov" in row:
        row |= _cov_interval(row["cov"], moments_without_each(values, programme)[2])
        reasons.append(row["note"])

    low, row["median"], high = np.quantile(values, [0.05, 0.5, 0.95])
    if len(values) >= MIN_FOR_FRACTILES:
        row |= {"fractile_05": low, "fractile_95": high}
    else:
        reasons.append(f"fewer than {MIN_FOR_FRACTILES} values: no fractiles")

    if (values > 0).all():
        logs = np.log(values)
        row |= {"log_mean": logs.mean(), "rms_log": np.sqrt(np.mean(logs**2))}
        row["log_sd"] = logs.std(ddof=1) if len(logs) > 1 else np.nan
    else:
        reasons.append(f"{NOT_POSITIVE}: no log statistics")
    return row | {"note": notes(*reasons)}


def _cov_interval(cov: float, without_each: Floats) -> Row:
    """Jackknifed as a logarithm, and stretched by the bias: few programmes understate scatter."""
    if cov == 0 or not (without_each > 0).all():
        return {"note": "no scatter is left without one programme: no interval of the CoV"}
    ends = stretched_interval(np.log(cov), np.log(without_each))
    if ends[1] - ends[0] > np.log(WIDEST_COV_INTERVAL):
        return {"note": "the CoV is too uncertain: its interval would span a hundredfold"}
    return dict(zip(("cov_low", "cov_high"), np.exp(ends), strict=True))


def stretched_interval(estimate: float, without_each: Floats) -> Floats:
    """The ends of the jackknife's interval, with one of them moved out by the estimated bias."""
    test = t_test(estimate, without_each)
    bias = (len(without_each) - 1) * (without_each.mean() - estimate)
    return np.array([test["ci_low"] - max(bias, 0), test["ci_high"] - min(bias, 0)])


def tie_errors(sample: Sample) -> Iterator[Row]:
    for j, point in np.argwhere(sample.ok.T):
        row = sample.reading(point, j)
        error = 1 - row["x_calc"] / row["x_obs"]  # Salys et al., eq. (22)
        yield row | {"error_pct": 100 * error}
