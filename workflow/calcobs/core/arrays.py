"""Names for the array types in signatures, and the grouping of linked positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]


def linked_groups(size: int, links: Sequence[tuple[int, int]]) -> Index:
    """A group's number, from 0, for each of `size` positions. Linked positions share a group."""
    if not links:
        return np.arange(size)
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(links)), tuple(np.array(links).T)), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], np.intp)
