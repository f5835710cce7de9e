"""Which methods the main text of a study's documents shows, where the study does not say."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from calcobs.statistics.tables import Row
from calcobs.studies.settings import MOST_FEATURED


def own_and_closest(methods: Mapping[str, Row], rankings: Sequence[Sequence[str]]) -> list[str]:
    """The closest method of each ranking, then the user's own, then the next closest in turn.

    `methods` is what study.json says of each label, and `rankings` has one for each quantity and
    kind of bars. The user's own methods thus give way only where they would push out the closest.
    """
    by_place = [label for place in zip_longest(*rankings) for label in place if label]
    closest = [ranking[0] for ranking in rankings if ranking]
    own = [label for label in by_place if is_users_own(methods[label])]
    return list(dict.fromkeys([*closest, *own, *by_place]))[:MOST_FEATURED]


def is_users_own(method: Row) -> bool:
    """Whether the user wrote it, fitted it, or gave it options or a label."""
    is_built_in = method.get("order") is not None
    return not is_built_in or bool(method.get("fitted")) or method["label"] != method["id"]
