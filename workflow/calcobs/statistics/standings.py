"""The columns `standing` and `finding`, which test every method against every other.

Released programs read them, so they stay in the files. Readers are shown `verdict` alone.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.statistics import conventions as word
from calcobs.statistics.common_rows import Errors
from calcobs.statistics.conventions import ALPHA, NO_VERDICTS, ROUNDING
from calcobs.statistics.inference import jackknife_error, upper_tail
from calcobs.statistics.sample import Sample


class Standings(NamedTuple):
    """Each field has one entry for each method."""

    p_beaten: Floats  # [i, j] is the adjusted p of j being better than i; NaN where untested
    standing: list[str]  # by significance alone, whatever the methods' stated ranges
    behind: Floats  # the error less that of the closest rival; NaN if there is no rival
    finding: list[str]  # by significance and size, among the rivals


def standings(sample: Sample, errors: Errors) -> Standings:
    least = np.nan if errors.closest is None else errors.values[errors.closest]
    behind, p = errors.values - least, _p_of_being_beaten(errors)
    if sample.study.get(NO_VERDICTS):
        finding = np.where(errors.is_rival, word.NOT_TESTED, word.OUTSIDE).tolist()
        return Standings(np.full_like(p, np.nan), [word.NOT_TESTED] * len(p), behind, finding)

    untested = np.isnan(p).all(axis=1)
    p_among_all = np.minimum((len(set(errors.original)) - 1) * p, 1.0)
    cases = [errors.ranks == 1, untested, (p_among_all < ALPHA).any(axis=1)]
    standing = np.select(cases, ["best", "untested", "worse"], "tied")

    by_the_margin = errors.values[:, None] - errors.values[None, :] >= sample.margin
    beaten_by_rival = ((errors.n_rivals - 1) * p < ALPHA) & by_the_margin & errors.is_rival
    first_that_applies = {
        word.OUTSIDE: ~errors.is_rival,
        word.CLOSEST: behind <= ROUNDING,
        word.SAME: behind < sample.margin,
        word.NOT_TESTED: untested,
        word.WORSE: beaten_by_rival.any(axis=1),
        word.FAR_BEHIND: behind >= least,
    }
    findings = np.select(
        list(first_that_applies.values()), list(first_that_applies), word.NOT_SEPARATED
    )
    return Standings(p_among_all, standing.tolist(), behind, findings.tolist())


def _p_of_being_beaten(errors: Errors) -> Floats:
    """[i, j] is the one-sided p of j being better than i, not adjusted; NaN where untested."""
    difference = errors.values[:, None] - errors.values[None, :]
    if not errors.can_be_tested:
        return np.full_like(difference, np.nan)
    again = errors.without_each
    p = upper_tail(difference, jackknife_error(again[:, :, None] - again[:, None]), len(again) - 1)
    p[errors.original[:, None] == errors.original[None, :]] = np.nan
    return p
