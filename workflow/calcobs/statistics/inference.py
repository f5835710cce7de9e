"""The leave-one-programme-out jackknife, Student's t and Holm's adjustment, on arrays."""

from typing import Any

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.conventions import ALPHA, MIN_PROGRAMMES


def can_test(programme: Index) -> bool:
    return bool(np.count_nonzero(np.bincount(programme)) >= MIN_PROGRAMMES)


def sums_by_programme(values: Floats, programme: Index) -> Floats:
    """A row for each programme that is present, in order."""
    present = np.bincount(programme) > 0
    return np.array([np.bincount(programme, column)[present] for column in values.T], float).T


def sum_of_others(sums: Floats) -> Floats:
    """For each row, the sum of all others. The total less a huge row would lose the digits."""
    others = np.zeros_like(sums)
    others[1:] += np.cumsum(sums[:-1], axis=0)
    others[:-1] += np.cumsum(sums[:0:-1], axis=0)[::-1]
    return others


def moments_without_each(values: Floats, programme: Index) -> tuple[Floats, Floats, Floats]:
    """Count, mean and CoV without each programme; NaN where too few values remain."""
    centre = np.median(values)
    shifted = values - centre
    powers = np.array([np.ones(len(values)), shifted, shifted * shifted]).T
    n, first, second = sum_of_others(sums_by_programme(powers, programme)).T
    shift = divide(first, n)
    spread = second - first * shift
    sd = np.sqrt(divide(np.where(spread > 1e-12 * second, spread, 0.0), n - 1))
    return n, centre + shift, divide(sd, centre + shift)


def divide(top: Any, bottom: Any) -> Floats:
    """The quotient where the divisor is positive, and NaN elsewhere."""
    return np.asarray(top / np.where(bottom > 0, bottom, np.nan))


def jackknife_error(replicates: Floats) -> Floats:
    """The standard error, from the estimates without each programme along the first axis."""
    return np.asarray(np.sqrt((len(replicates) - 1) * replicates.var(axis=0)))


def student_factor(df: int, comparisons: int = 1) -> float:
    """An interval's half-width in standard errors, with Bonferroni's allowance for several."""
    from scipy.special import stdtrit

    return float(stdtrit(df, 1 - ALPHA / (2 * comparisons)))


def student_interval(estimate: float, error: float, df: int) -> tuple[float, float]:
    half = student_factor(df) * error
    return estimate - half, estimate + half


def upper_tail(estimate: Any, error: Any, df: int) -> Floats:
    """The one-sided p of Student's t against a true value of zero."""
    from scipy.special import stdtr

    # The floor keeps rounding noise over rounding noise from passing as a finding.
    return np.asarray(stdtr(df, -estimate / np.maximum(error, 1e-12)))


def t_test(estimate: float, replicates: Floats) -> dict[str, float]:
    """The jackknife error and interval of an estimate, and its two-sided p against zero."""
    error, df = float(jackknife_error(replicates)), len(replicates) - 1
    low, high = student_interval(estimate, error, df)
    p = 2 * float(upper_tail(abs(estimate), error, df))
    return {"se": error, "ci_low": low, "ci_high": high, "p_value": p}


def holm(p: Floats) -> Floats:
    """Holm's adjusted p values. A NaN stands for no test: it stays NaN, and is not counted."""
    adjusted, tested = np.array(p, float), ~np.isnan(p)
    # One test needs no adjustment. Each call of statsmodels costs a full garbage collection.
    if np.count_nonzero(tested) > 1:
        from statsmodels.stats.multitest import multipletests

        adjusted[tested] = multipletests(p[tested], method="holm")[1]
    return adjusted
