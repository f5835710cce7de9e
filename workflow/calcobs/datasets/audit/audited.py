"""One dataset under audit: its specimens as arrays, and the findings so far."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import standard_column
from calcobs.core.errors import Problem
from calcobs.core.validity import impossibilities
from calcobs.datasets.audit.curves import Curves, curves_of
from calcobs.datasets.model import Dataset, Severity
from calcobs.methods.cases import Cases
from calcobs.methods.loads import Statics, statics_of
from calcobs.tables.limits import LISTED_FAULTS


class Audited:
    """Excluded specimens are left out: dataset.yaml has already said what is wrong with them."""

    def __init__(self, dataset: Dataset) -> None:
        self.name = dataset.name
        self.findings: list[Problem] = []
        self.dataset = replace(dataset, problems=self.findings)
        self.rows = dataset.specimens[dataset.specimens["excluded"] == ""]
        standard = filter(standard_column, self.rows.columns)
        self.table: dict[str, NDArray[Any]] = {n: self.rows[n].to_numpy() for n in standard}
        # In N, mm and MPa, with blanks filled as the methods fill them.
        self.c = Cases(self.table, len(self.rows))
        # Rows with no fault so far. One cause gets one finding, not one for each consequence.
        self.sound = np.ones(len(self.rows), bool)
        for broken in impossibilities(self.table, len(self.rows)):
            self.sound &= ~broken.rows

    def column(self, name: str) -> Floats:
        """As given, in the unit of its name."""
        return self.table.get(name, np.full(len(self.rows), np.nan))

    def tagged(self, *tags: str) -> Mask:
        cells = self.table["tags"]
        has = {cell: not set(cell.split(";")).isdisjoint(tags) for cell in set(cells)}
        return np.array([has[cell] for cell in cells], bool)

    @cached_property
    def curves(self) -> list[Curves]:
        return curves_of(self.rows, self.dataset.readings, self.statics)

    @cached_property
    def statics(self) -> Statics:
        """With no lever where the specimen is not a simply supported beam."""
        statics = statics_of(self.c)
        return statics._replace(lever=np.where(statics.two_spans, np.nan, statics.lever))

    def flag(
        self,
        faulty: Mask,
        column: str,
        cause: Callable[[int], str],
        severity: Severity = "warning",
        curves: Curves | None = None,
    ) -> None:
        """A finding for each faulty specimen: at its row, or at the start of its curve."""
        at = np.flatnonzero(faulty)
        if not len(at):
            return
        causes = list(map(cause, at[:LISTED_FAULTS].tolist()))
        rows = self.rows.iloc[at]
        if curves is not None:
            causes = [
                f"{mark}: {text}" for mark, text in zip(rows["specimen"], causes, strict=False)
            ]
            rows = curves.readings.iloc[curves.start[at]]
        texts = pd.Series(causes, rows.index[: len(causes)], dtype="str")
        self.dataset.note(rows, column, texts, severity)
