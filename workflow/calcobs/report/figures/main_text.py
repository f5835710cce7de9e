"""Which few figures stand in the main text of a study's documents."""

from collections.abc import Callable, Iterator
from itertools import islice

from calcobs.report.results import ALL, Group, StudyResults

MOST_IN_MAIN_TEXT = 4
# In order of preference. The other kinds of figure belong in the appendix.
_KINDS = (
    "calculated_observed",
    "lognormal_qq",
    "gaps",
    "ratio_by_level",
    "trends",
    "means",
    "residuals",
)


def main_figures(
    study: StudyResults, exists: Callable[[Group, str], bool]
) -> list[tuple[Group, str]]:
    """Each figure as its group and its kind. `exists` tells whether a group has that kind.

    A study of a few tests gets only its measured curves, if it has any.
    """
    groups = sorted(study.groups, key=lambda group: -group.widest(ALL)["n_specimens"])
    if all(group.has_few_tests for group in groups):
        return [(group, "curves") for group in groups if exists(group, "curves")][:1]
    wanted = _by_preference([group for group in groups if not group.has_few_tests])
    return list(islice((figure for figure in wanted if exists(*figure)), MOST_IN_MAIN_TEXT))


def _by_preference(groups: list[Group]) -> Iterator[tuple[Group, str]]:
    """The largest group has its first two figures before a smaller group has any."""
    first, *others = groups
    order = [(first, kind) for kind in _KINDS[:2]] + [(group, _KINDS[0]) for group in others]
    order += [(group, kind) for kind in _KINDS for group in groups]
    for group, kind in dict.fromkeys(order):
        if kind != "ratio_by_level" or group.has_several_points:
            yield group, kind
