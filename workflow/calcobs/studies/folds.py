"""Which of a study's rows are held out together."""

import zlib
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Index, Mask, linked_groups
from calcobs.datasets.model import KEY
from calcobs.datasets.repeats import REPEAT_GROUP
from calcobs.studies.selection import programme_unknown, tagged

# The fold of a row that is never held out.
NO_FOLD = -1
# By a specimen's key, a number that it shares with those that the audit takes for the same test.
Repeats = dict[tuple[str, ...], float]


class Folds(NamedTuple):
    """Each row's programme and fold, and how many of the tests repeat another of them."""

    programme: NDArray[Any]
    number: Index
    n_repeats: int


def repeats_in(specimens: pd.DataFrame) -> Repeats:
    if REPEAT_GROUP not in specimens:
        return {}
    rows = specimens.loc[specimens[REPEAT_GROUP].notna(), [*KEY, REPEAT_GROUP]]
    return {tuple(key): group for *key, group in rows.itertuples(index=False)}


def programmes_of(rows: pd.DataFrame) -> NDArray[Any]:
    """Each row's programme, however it is capitalised or spaced, and in whichever dataset.

    It is "" for a duplicate and where the programme is unknown. Such a test may be one of any
    other programme's, so it can be neither fitted on nor held out.
    """
    names = rows["programme"].str.lower().str.replace(r"\s", "", regex=True)
    unsure = programme_unknown(rows) | tagged(rows, ["duplicate"])
    return ("of " + names).mask(unsure, "").to_numpy(object)


def folds_of(rows: pd.DataFrame, taken: Mask, repeats: Repeats, most: int | None = None) -> Folds:
    """A fold for each programme of the rows that are `taken`, or at most `most` folds.

    Programmes that share a test share a fold: they are often one series under two names.
    """
    programme = programmes_of(rows)
    taken = taken & (programme != "")
    names, codes = np.unique(programme[taken], return_inverse=True)
    keys = rows.loc[taken, KEY].itertuples(index=False, name=None)
    first: dict[float, int] = {}
    links = [
        (code, first.setdefault(repeats[key], code))
        for key, code in dict(zip(keys, codes.tolist(), strict=True)).items()
        if key in repeats
    ]
    groups = linked_groups(len(names), links)
    if most is not None and len(set(groups)) > most:
        groups = _dealt(groups, names, Counter(groups[codes].tolist()), most)
    number = np.full(len(rows), NO_FOLD)
    number[taken] = groups[codes]
    return Folds(programme, number, len(links) - len(first))


def _dealt(groups: Index, names: NDArray[Any], sizes: Counter[int], count: int) -> Index:
    """Deal the groups into folds of about equal size, the largest first.

    Equal sizes are shuffled by a hash of the name, so the order of the rows plays no part.
    """
    shuffled = {group: zlib.crc32(name.encode()) for group, name in zip(groups, names, strict=True)}
    totals, fold_of = np.zeros(count, int), np.zeros(len(sizes), np.intp)
    for group in sorted(sizes, key=lambda group: (-sizes[group], shuffled[group], group)):
        fold_of[group] = totals.argmin()
        totals[fold_of[group]] += sizes[group]
    return fold_of[groups]
