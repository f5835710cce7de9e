"""Bands of a column of numbers.

With the edges 0.5 and 1.0 they are below 0.5, from 0.5 to 1.0 inclusive, and above 1.0.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

RHO, AXIAL_RATIO = "rho_pct", "axial_ratio"
RHO_EDGES = [0.5, 1.0]
# The column of the ratios that holds what a study is banded by, unless that is ρ.
BAND_VALUE = "band_value"


class Bands(NamedTuple):
    """A column, and the rising edges that divide it. The edges are in the column's unit."""

    column: str
    edges: list[float]

    @property
    def names(self) -> list[str]:
        """As the result files spell them: `<0.5`, `0.5-1.0` and `>1.0`."""
        between = [f"{float(low)}-{float(high)}" for low, high in pairwise(self.edges)]
        above = ">" if between else ">="
        return [f"<{float(self.edges[0])}", *between, f"{above}{float(self.edges[-1])}"]

    @property
    def of_the_result(self) -> str:
        """The warning for bands of the observed values themselves."""
        return f"{self.column} is the observed result, and bands of it turn scatter into a trend"

    def of(self, values: ArrayLike) -> NDArray[Any]:
        """The name of each value's band, or "" for a blank."""
        numbers = np.asarray(values, float)
        if self.column in (RHO, AXIAL_RATIO):
            # These come from rounded sizes, which must not put a nominal 0.5 % below its edge.
            numbers = numbers.round(3)
        for edge in self.edges:  # a change of units disturbs the last digits
            numbers = np.where(np.isclose(numbers, edge, rtol=1e-12, atol=0), edge, numbers)
        position = np.where(numbers == self.edges[0], 1, np.searchsorted(self.edges, numbers))
        return np.where(np.isfinite(numbers), np.array(self.names)[position], "")

    def doubts(self, values: ArrayLike, *, edges_of_rho: bool) -> Iterator[str]:
        """Why a table by these bands could mislead, given the values of the tests that count.

        `edges_of_rho` says that the user gave no edges for this column, so that they are ρ's.
        """
        numbers = np.asarray(values, float)
        numbers = numbers[np.isfinite(numbers)]
        if not len(numbers):
            yield f"no test that counts has a value of {self.column}, so there are no bands"
            return
        extent = f"{self.column} runs from {numbers.min():.3g} to {numbers.max():.3g}"
        edges = ", ".join(f"{edge:g}" for edge in self.edges)
        if edges_of_rho:
            yield (
                f"{self.column} has no edges of its own, so it takes those meant for the "
                f"reinforcement ratio ({edges}); {extent}, so give it its own `bands`"
            )
        elif len(set(self.of(numbers))) == 1:
            yield (
                f"all tests fall into one band: the edges are {edges}, and {extent}; "
                "are the edges in its unit?"
            )
