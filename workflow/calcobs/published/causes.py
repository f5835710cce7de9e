"""The usual causes of a difference from a paper. One is named only if it closes the gap, and
could hardly do so by chance."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.direction import Direction
from calcobs.published.chance import Freedom, is_beyond_chance
from calcobs.published.ratio_set import OF_SCATTER, RatioSet, tolerance_of
from calcobs.published.verdicts import agrees
from calcobs.studies.paper_keys import COUNTS

# Trying more specimens than this would close almost any gap by chance.
_MOST_LEFT_OUT = 3
_POPULATION = "the deviation is that of a population, with n in place of n − 1"
NO_CAUSE = "None of the usual causes closes the gap."
_MAY_BE_CHANCE = "No cause is named: so few figures and digits can be met by chance."

Printed = Mapping[str, Decimal]


class _Cause(NamedTuple):
    words: str
    # The ratios as they would be if this were the cause, and the figures that it bears on.
    ratios: RatioSet
    figures: Collection[str]
    freedom: Freedom = Freedom()


def causes_of_figures(printed: Printed, ours: RatioSet, direction: Direction) -> dict[str, str]:
    """A sentence for each differing figure whose gap one of the usual causes closes.

    A cause must make every figure of the entry that it bears on agree, and is named only if those
    figures are enough to tell it from chance.
    """
    printed = {n: x for n, x in printed.items() if not np.isnan(ours.statistic(n).value)}
    differing = [name for name, number in printed.items() if not ours.gives(name, number)]
    closing = list(_closing_causes(printed, ours, direction)) if differing else []
    credible = [cause for cause in closing if _is_credible(cause, printed, differing)]
    found = {}
    for name in differing:
        if causes := [cause for cause in credible if name in cause.figures]:
            found[name] = _sentence(causes, name)
        elif any(name in cause.figures for cause in closing):
            found[name] = _MAY_BE_CHANCE
    return found


def _is_credible(cause: _Cause, printed: Printed, differing: Collection[str]) -> bool:
    closes_a_count = any(name in COUNTS and name in differing for name in cause.figures)
    figures = {name: printed[name] for name in cause.figures}
    return is_beyond_chance(figures, cause.ratios, cause.freedom, closes_a_count)


def _sentence(causes: list[_Cause], figure: str) -> str:
    """The cause with the fewest free choices, and then any other that fits as well."""
    first = min(causes, key=lambda cause: cause.freedom.choices)
    value = first.ratios.statistic(figure).value
    others = dict.fromkeys(cause.words for cause in causes if cause.words != first.words)
    sentences = [f"Possible cause: {first.words}.", f"Ours is then {value:.4g}."]
    return " ".join([*sentences, *(f"This fits too: {words}." for words in others)])


def _gives_all(ratios: RatioSet, printed: Printed, names: Collection[str]) -> bool:
    return all(ratios.gives(name, printed[name]) for name in names)


def _closing_causes(printed: Printed, ours: RatioSet, direction: Direction) -> Iterator[_Cause]:
    """Those that make all their figures agree, if need be with a population's deviation."""
    figures = [name for name in printed if name not in COUNTS]
    of_scatter = [name for name in figures if name in OF_SCATTER]
    if of_scatter and _gives_all(population := replace(ours, ddof=0), printed, figures):
        yield _Cause(_POPULATION, population, figures)
    for cause in _other_ratios(printed, ours, direction):
        if _gives_all(cause.ratios, printed, cause.figures):
            yield cause
            continue
        population = replace(cause.ratios, ddof=0)
        if 0 < len(of_scatter) < len(figures) and _gives_all(population, printed, cause.figures):
            freedom = cause.freedom._replace(tries=2 * cause.freedom.tries)
            yield _Cause(f"{cause.words}, and {_POPULATION}", population, cause.figures, freedom)


def _other_ratios(printed: Printed, ours: RatioSet, direction: Direction) -> Iterator[_Cause]:
    figures = [name for name in printed if name not in COUNTS]
    if (ours.ratio != 0).all():
        yield _Cause(_inverse_words(direction), replace(ours, ratio=1 / ours.ratio), figures)

    is_printed = ~np.isnan(ours.printed)
    rounded = replace(ours, ratio=ours.printed, rounding=0 * ours.rounding)
    if _are_few(ours.differs):
        words = f"the figure uses the printed values of {_listed(ours.mark[ours.differs])}"
        yield _Cause(words, ours.as_printed(ours.differs & is_printed), figures)
        if is_printed.all():
            yield _Cause(words, rounded, figures)
    if is_printed.all() and not ours.differs.any():
        words = "the figure was calculated from the rounded ratios as they are printed"
        yield _Cause(words, rounded, figures)
    if is_printed.any() and not is_printed.all():
        words = "the figure is of the printed rows alone"
        yield _Cause(words, ours.only(is_printed), printed)

    # Printed rows that agree rule a factor out, and those that bear it out leave it no freedom.
    rows_agree = (is_printed & ~ours.differs).sum() > ours.differs.sum()
    if factor := None if rows_agree else _factor_of_figures(printed, ours):
        freedom = Freedom() if _rows_bear_out(factor, ours) else Freedom(1, has_factor=True)
        scaled = replace(ours, ratio=factor * ours.ratio)
        yield _Cause(_factor_words(factor), scaled, figures, freedom)

    yield from _without_the_farthest(printed, ours)
    yield from _without_any_one(printed, ours)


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


def _without_the_farthest(printed: Printed, ours: RatioSet) -> Iterator[_Cause]:
    """A paper may have left out the specimens farthest from the median. The choice is how many."""
    distance = np.abs(ours.ratio - np.median(ours.ratio))
    farthest_first = list(dict.fromkeys(ours.specimen[np.argsort(-distance)]))
    most = min(_MOST_LEFT_OUT, len(farthest_first) // 4)
    for count in range(1, most + 1):
        rows = np.isin(ours.specimen, farthest_first[:count])
        words = f"the figure leaves out {_listed(ours.mark[rows])}"
        yield _Cause(words, ours.only(~rows), printed, Freedom(choices=1, tries=most))


def _without_any_one(printed: Printed, ours: RatioSet) -> Iterator[_Cause]:
    """If the printed count is one short, any specimen may be missing. The choices are how many,
    and which."""
    specimens = np.unique(ours.specimen)
    is_one_short = len(specimens) - 1 in (printed.get("n"), printed.get("n_specimens"))
    if not is_one_short or len(specimens) > 2000:
        return
    singles = (ours.specimen == specimen for specimen in specimens)
    closing = [rows for rows in singles if _gives_all(ours.only(~rows), printed, printed)]
    if not closing:
        return
    if len(closing) == 1:
        words = f"the figure leaves out {_listed(ours.mark[closing[0]])}"
    else:
        words = f"the figure leaves out one specimen, and any of {len(closing)} would close the gap"
    yield _Cause(words, ours.only(~closing[0]), printed, Freedom(choices=2, tries=len(specimens)))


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
