"""The usual causes of a difference from a paper. One is named only if it closes the gap."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.direction import Direction
from calcobs.published.ratio_set import OF_SCATTER, RatioSet, tolerance_of
from calcobs.published.verdicts import agrees
from calcobs.studies.paper_keys import COUNTS

# Trying more specimens than this would close almost any gap by chance.
_MOST_LEFT_OUT = 3
_POPULATION = "the deviation is that of a population, with n in place of n − 1"

Printed = Mapping[str, Decimal]


class _Cause(NamedTuple):
    words: str
    # The ratios as they would be if this were the cause, and the figures that it bears on.
    ratios: RatioSet
    figures: Collection[str]


def causes_of_figures(printed: Printed, ours: RatioSet, direction: Direction) -> dict[str, str]:
    """A sentence for each differing figure that one of the usual causes explains.

    A cause must make every figure of the entry that it bears on agree, so that one figure which
    agrees by chance names nothing.
    """
    printed = {n: x for n, x in printed.items() if not np.isnan(ours.statistic(n).value)}
    differing = {name for name, number in printed.items() if not ours.gives(name, number)}
    found: dict[str, str] = {}
    for cause in _usual_causes(printed, ours, direction) if differing else ():
        unexplained = (differing - found.keys()) & set(cause.figures)
        if unexplained and _gives_all(cause.ratios, printed, cause.figures):
            for name in unexplained:
                value = cause.ratios.statistic(name).value
                found[name] = f"Possible cause: {cause.words}. Ours is then {value:.4g}."
        if differing <= found.keys():
            break
    return found


def _gives_all(ratios: RatioSet, printed: Printed, names: Collection[str]) -> bool:
    return all(ratios.gives(name, printed[name]) for name in names)


def _usual_causes(printed: Printed, ours: RatioSet, direction: Direction) -> Iterator[_Cause]:
    """In the order in which they are tried: those with the least freedom come first."""
    figures = [name for name in printed if name not in COUNTS]
    of_scatter = [name for name in figures if name in OF_SCATTER]
    # Ratios that are not the paper's could give its deviation only by chance.
    if _gives_all(ours, printed, set(figures) - set(of_scatter)):
        yield _Cause(_POPULATION, replace(ours, ddof=0), of_scatter)
    for cause in _other_ratios(printed, ours, direction):
        yield cause
        if of_scatter and len(figures) > len(of_scatter):
            words = f"{cause.words}, and {_POPULATION}"
            yield _Cause(words, replace(cause.ratios, ddof=0), cause.figures)


def _other_ratios(printed: Printed, ours: RatioSet, direction: Direction) -> Iterator[_Cause]:
    figures = [name for name in printed if name not in COUNTS]
    if (ours.ratio != 0).all():
        yield _Cause(_inverse_words(direction), replace(ours, ratio=1 / ours.ratio), figures)

    is_printed = ~np.isnan(ours.printed)
    if _are_few(ours.differs):
        words = f"the figure uses the printed values of {_listed(ours.mark[ours.differs])}"
        taken = np.where(ours.differs, ours.printed, ours.ratio)
        yield _Cause(words, replace(ours, ratio=taken), figures)
    if is_printed.all() and not ours.differs.any():
        words = "the figure was calculated from the rounded ratios as they are printed"
        yield _Cause(words, replace(ours, ratio=ours.printed, rounding=0 * ours.rounding), figures)
    if is_printed.any() and not is_printed.all():
        words = "the figure is of the printed rows alone"
        yield _Cause(words, ours.only(is_printed), printed)

    # Any one figure can be met by some factor, and printed rows that agree rule a factor out.
    rows_agree = (is_printed & ~ours.differs).sum() > ours.differs.sum()
    factor = None if rows_agree else _factor_of_figures(printed, ours)
    if factor and (len(figures) > 1 or _rows_bear_out(factor, ours)):
        yield _Cause(_factor_words(factor), replace(ours, ratio=factor * ours.ratio), figures)

    for left_out in _few_specimens(printed, ours) if figures else ():
        words = f"the figure leaves out {_listed(ours.mark[left_out])}"
        yield _Cause(words, ours.only(~left_out), printed)


def _factor_of_figures(printed: Printed, ours: RatioSet) -> float | None:
    names = [name for name in printed if name not in (*COUNTS, "cov", "cov_pct")]
    found = [ours.statistic(name) for name in names]
    numbers = np.array([float(printed[name]) for name in names])
    allowed = np.array([tolerance_of(n, printed[n], x) for n, x in zip(names, found, strict=True)])
    return _common_factor(numbers, allowed, np.array([each.value for each in found]))


def _rows_bear_out(factor: float, ours: RatioSet) -> bool:
    """Whether most ratios are printed, and within 1 % of that factor times ours."""
    return bool(np.isclose(ours.printed, factor * ours.ratio, rtol=0.01).mean() > 0.5)


def _common_factor(printed: Floats, tolerance: Floats, computed: Floats) -> float | None:
    """The roundest factor that brings all our numbers within their tolerances, if any does."""
    if not len(computed) or (computed <= 0).any():
        return None
    low, high = ((printed - tolerance) / computed).max(), ((printed + tolerance) / computed).min()
    rounded = (float(f"{(low + high) / 2:.{digits}g}") for digits in range(2, 9))
    return next((factor for factor in rounded if factor > 0 and low <= factor <= high), None)


def _few_specimens(printed: Printed, ours: RatioSet) -> Iterator[Mask]:
    """The rows of specimens that a paper may have left out."""
    specimens = np.unique(ours.specimen)
    distance = np.abs(ours.ratio - np.median(ours.ratio))
    farthest_first = list(dict.fromkeys(ours.specimen[np.argsort(-distance)]))
    for count in range(1, min(_MOST_LEFT_OUT, len(specimens) // 4) + 1):
        yield np.isin(ours.specimen, farthest_first[:count])
    # If the printed count is one short, it may be any specimen, but only if no other does as well.
    is_one_short = len(specimens) - 1 in (printed.get("n"), printed.get("n_specimens"))
    if is_one_short and len(specimens) <= 2000:
        singles = (ours.specimen == specimen for specimen in specimens)
        closing = [rows for rows in singles if _gives_all(ours.only(~rows), printed, printed)]
        if len(closing) == 1:
            yield closing[0]


def cause_of_rows(
    printed: Floats, digit: Floats, computed: Floats, rounding: Floats, direction: Direction | None
) -> str:
    """A sentence on why many printed values of one column differ from ours, or "".

    `digit` is half of each printed value's last digit, and `rounding` the relative change of ours
    that the rounded inputs allow. `direction` is None if the values are not ratios.
    """

    def differing(values: Floats) -> Mask:
        tolerances = digit + rounding * np.abs(values)
        return ~np.array(list(map(agrees, printed, tolerances, values)), bool)

    if len(printed) < 3 or (computed == 0).any() or differing(computed).mean() <= 0.5:
        return ""
    trials = {_inverse_words(direction): 1 / computed} if direction else {}
    typical = float(np.median(printed / computed))
    near = ~differing(typical * computed)
    allowed = digit + rounding * np.abs(printed)
    for rows in np.ones(len(printed), bool), near:
        if factor := _common_factor(printed[rows], allowed[rows], computed[rows]):
            trials[_factor_words(factor)] = np.multiply(factor, computed)
    for words, values in trials.items():
        left = differing(values)
        if not left.any():
            return f"Possible cause: {words}. All rows then agree."
        if _are_few(left):
            return f"Possible cause: {words}. All rows but {left.sum()} then agree."
    return ""


def _are_few(rows: Mask) -> bool:
    """Whether there are some, but no more than three or 5 %, and well under half of all."""
    count = int(rows.sum())
    return 0 < count <= max(_MOST_LEFT_OUT, len(rows) / 20) and 3 * count <= len(rows)


def _inverse_words(direction: Direction) -> str:
    return f"the printed ratio is the inverse, {direction.inverse.words}"


def _factor_words(factor: float) -> str:
    return f"one constant factor, by which the printed values are {factor:g} times ours"


def _listed(marks: Sequence[str] | np.ndarray) -> str:
    *first, last = dict.fromkeys(map(str, marks))
    return f"specimens {', '.join(first)} and {last}" if first else f"specimen {last}"
