"""Whether the figures that a cause meets are enough to tell it from chance."""

from collections.abc import Mapping
from decimal import Decimal
from math import prod
from typing import NamedTuple

from calcobs.published.ratio_set import OF_SCATTER, RatioSet, tolerance_of
from calcobs.studies.paper_keys import COUNTS

# The figure of an unrelated sample is taken to lie anywhere within these shares of the printed one.
_SPREAD_OF_A_VALUE, _SPREAD_OF_SCATTER = 0.15, 0.3
_SPREAD_OF_A_MEDIAN_BESIDE_ITS_MEAN = 0.03
_GREATEST_CHANCE = 0.05


class Freedom(NamedTuple):
    """How far a cause can be bent to meet the figures.

    Attributes:
        choices: How many things are chosen with the figures in view.
        tries: How many sets of ratios were tried for them.
        has_factor: Whether one choice is a factor, which can meet any one figure exactly.
    """

    choices: int = 0
    tries: int = 1
    has_factor: bool = False


def is_beyond_chance(
    printed: Mapping[str, Decimal], ratios: RatioSet, freedom: Freedom, closes_a_count: bool
) -> bool:
    """Whether a cause whose `ratios` give these figures has more of them than it has choices, and
    whether they have digits enough that unrelated figures would seldom do as well."""
    chances = sorted(_chances_of_independent_figures(printed, ratios))
    if len(chances) + closes_a_count <= freedom.choices:
        return False
    unfitted = chances[1:] if freedom.has_factor else chances
    return freedom.tries * prod(unfitted) <= _GREATEST_CHANCE


def _chances_of_independent_figures(
    printed: Mapping[str, Decimal], ratios: RatioSet
) -> list[float]:
    """For each figure, the chance that an unrelated one falls within its tolerance."""
    chances: dict[str, float] = {}
    for name, number in printed.items():
        if name not in COUNTS:
            share = _SPREAD_OF_SCATTER if name in OF_SCATTER else _SPREAD_OF_A_VALUE
            if name == "median" and "mean" in printed:
                share = _SPREAD_OF_A_MEDIAN_BESIDE_ITS_MEAN
            spread = share * abs(float(number))
            tolerance = tolerance_of(name, number, ratios.statistic(name))
            chances[name.removesuffix("_pct")] = tolerance / max(spread, tolerance)
    if {"mean", "sd", "cov"} <= chances.keys():  # any two give the third
        del chances[max("sd", "cov", key=lambda name: chances[name])]
    return list(chances.values())
