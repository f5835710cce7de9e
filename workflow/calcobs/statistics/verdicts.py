"""Each method against the closest: the gap, its simultaneous interval, and the verdict."""

from math import comb
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.statistics import conventions as word
from calcobs.statistics.common_rows import Errors
from calcobs.statistics.conventions import MIN_SPECIMENS, NO_VERDICTS, ROUNDING
from calcobs.statistics.inference import jackknife_error, student_factor
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row


class Gaps(NamedTuple):
    """Each method's error less the closest method's, with its interval. NaN where there is none."""

    gap: Floats
    low: Floats
    high: Floats

    def cells(self, i: int) -> Row:
        return {"gap": self.gap[i], "gap_low": self.low[i], "gap_high": self.high[i]}


def gaps_to(closest: int, errors: Errors, n_rivals: int) -> Gaps:
    """The gaps to one method, with intervals that hold together for `n_rivals` rivals.

    The same tests chose the closest method, and any rival might have been chosen. So Bonferroni's
    allowance is for every pair of rivals, and not only for the pairs that are shown.
    """
    gap = errors.values - errors.values[closest]
    half_width = np.full(len(gap), np.nan)
    if errors.can_be_tested:
        again = errors.without_each - errors.without_each[:, [closest]]
        factor = student_factor(len(again) - 1, max(comb(n_rivals, 2), 1))
        half_width = factor * jackknife_error(again)
        half_width[errors.original == errors.original[closest]] = np.nan
    return Gaps(gap, gap - half_width, gap + half_width)


def why_withheld(sample: Sample, errors: Errors) -> str:
    """The verdict of every rival if no method may be named the closest, and otherwise ""."""
    if sample.study.get(NO_VERDICTS):
        return word.NO_VERDICT
    return word.TOO_FEW_TESTS if errors.n_specimens.sum() < MIN_SPECIMENS else ""


def verdicts(sample: Sample, errors: Errors) -> list[Row]:
    """Each method's `verdict`, with its gap if a closest method is named."""
    withheld, closest = why_withheld(sample, errors), errors.closest
    if withheld or closest is None:
        return [{"verdict": withheld if is_rival else word.OUTSIDE} for is_rival in errors.is_rival]
    gaps, words = against_closest(closest, errors, sample.margin)
    return [{"verdict": verdict, **gaps.cells(i)} for i, verdict in enumerate(words)]


def against_closest(closest: int, errors: Errors, margin: float) -> tuple[Gaps, list[str]]:
    """Each method's gap and verdict. A gap below `margin` does not matter in practice."""
    gaps = gaps_to(closest, errors, errors.n_rivals)
    first_that_applies = {
        word.OUTSIDE: ~errors.is_rival,
        word.NO_RIVAL: np.full(len(gaps.gap), errors.n_rivals == 1),
        word.CLOSEST: gaps.gap <= ROUNDING,
        word.SAME: gaps.gap < margin,
        word.NOT_TESTED: np.isnan(gaps.low),
        word.WORSE: gaps.low > 0,
        # An erratic method has a wide interval, however wrong it is.
        word.FAR_BEHIND: gaps.gap >= errors.values[closest],
    }
    words = np.select(
        list(first_that_applies.values()), list(first_that_applies), word.NOT_SEPARATED
    )
    return gaps, words.tolist()
