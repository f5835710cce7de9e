"""Marking the specimens that the audit takes for one test, so that they are held out together."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from calcobs.core.arrays import linked_groups
from calcobs.datasets.audit.duplicates import Key
from calcobs.datasets.model import KEY

# A number that the repeats of one test share. It is blank for a test that stands once.
REPEAT_GROUP = "_repeat_group"


def with_repeat_groups(specimens: pd.DataFrame, pairs: Sequence[tuple[Key, Key]]) -> pd.DataFrame:
    """A specimen that is tagged `twin` is a separate test, and so repeats none."""
    if not pairs:
        return specimens
    keys = specimens[KEY].itertuples(index=False, name=None)
    is_twin = ["twin" in cell.split(";") for cell in specimens["tags"]]
    position = {key: i for i, key in enumerate(keys) if not is_twin[i]}
    links = [(position[a], position[b]) for a, b in pairs if a in position and b in position]
    groups = linked_groups(len(specimens), links)
    is_repeated = np.bincount(groups)[groups] > 1
    return specimens.assign(**{REPEAT_GROUP: np.where(is_repeated, groups, np.nan)})
