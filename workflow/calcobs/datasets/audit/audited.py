"""What is under audit: rows as arrays, and the findings so far."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.column_names import as_numbers, column_in, sources_of
from calcobs.core.columns import standard_column
from calcobs.core.errors import Problem
from calcobs.datasets.audit.curves import Curves, curves_of
from calcobs.datasets.model import Dataset, Severity, known_arrays
from calcobs.members.kinds import Kinds
from calcobs.members.validity import impossibilities
from calcobs.methods.cases import Cases
from calcobs.methods.derived import kinds_of
from calcobs.methods.loads import Statics, statics_of
from calcobs.tables.headers import symbol_and_unit
from calcobs.tables.limits import LISTED_FAULTS

# What is wrong with the row at that position.
Cause = Callable[[int], str]


class Rows:
    """The rows of any standard table. A finding is its rows and one text for them all."""

    def __init__(
        self, table: Mapping[str, NDArray[Any]], size: int, units: Mapping[str, str]
    ) -> None:
        self.table, self.size, self._units = table, size, units
        # In N, mm and MPa, with blanks filled as the methods fill them.
        self.c = Cases(table, size)
        # Rows with no fault so far. One cause gets one finding, not one for each consequence.
        self.sound = np.ones(size, bool)
        self.warnings: list[tuple[Mask, str]] = []

    @cached_property
    def kinds(self) -> Kinds:
        return kinds_of(self.c)

    @cached_property
    def stated_kinds(self) -> Kinds:
        """As `kinds`, but a blank is the default kind, whatever the row's other cells imply."""
        return Kinds(self.c.get("kind"))

    @cached_property
    def has_section(self) -> Mask:
        """The rows of which a cross-section is known, as it is not of a user's own kind."""
        return self.kinds.where(lambda member: member.has_section)

    def column(self, name: str) -> Floats:
        """As given, in the unit of its name. Words, which a later column may hold, are blanks."""
        cells = self.table.get(name) if standard_column(name) else column_in(self.table, name)
        return np.full(self.size, np.nan) if cells is None else as_numbers(cells)

    def has(self, name: str) -> bool:
        """Whether the table has that column, in any unit."""
        return bool(sources_of(name, self.table))

    def tagged(self, *tags: str) -> Mask:
        if "tags" not in self.table:
            return np.zeros(self.size, bool)
        cells = self.table["tags"]
        has = {cell: not set(str(cell).split(";")).isdisjoint(tags) for cell in set(cells)}
        return np.array([has[cell] for cell in cells], bool)

    def unit_of(self, column: str, position: int) -> str | None:
        """The unit in which that row's cell was written; None if it was worked out."""
        return self._units.get(column, symbol_and_unit(column)[1])

    def flag_rows(
        self, faulty: Mask, column: str, brief: str, cause: Cause, severity: Severity = "warning"
    ) -> None:
        """`brief` is `cause` without a row's own figures, which a million rows cannot have."""
        if faulty.any():
            self.warnings.append((faulty, f"{column}: {brief}"))


class Audited(Rows):
    """A dataset, less the excluded specimens: dataset.yaml has said what is wrong with them."""

    def __init__(self, dataset: Dataset) -> None:
        self.name = dataset.name
        self.findings: list[Problem] = []
        self.dataset = replace(dataset, problems=self.findings)
        self.rows = dataset.specimens[dataset.specimens["excluded"] == ""]
        super().__init__(known_arrays(self.rows), len(self.rows), {})
        self._files = self.rows["_file"].to_numpy()
        for broken in impossibilities(self.table, self.size):
            self.sound &= ~broken.rows

    @cached_property
    def curves(self) -> list[Curves]:
        return curves_of(self.rows, self.dataset.readings, self.statics)

    @cached_property
    def statics(self) -> Statics:
        """With no lever where the specimen is not a simply supported beam."""
        statics = statics_of(self.c)
        return statics._replace(lever=np.where(statics.two_spans, np.nan, statics.lever))

    def file_of(self, position: int, curves: Curves | None = None) -> str:
        if curves is None:
            return str(self._files[position])
        return str(curves.readings["_file"].iloc[curves.start[position]])

    def files(self, curves: Curves | None = None) -> Iterator[Mask]:
        """The specimens of each file, or those with curves in it."""
        files, present = self._files, np.ones(self.size, bool)
        if curves is not None:
            files, present = (
                curves.readings["_file"].take(curves.start).to_numpy(),
                curves.count > 0,
            )
        return (present & (files == file) for file in dict.fromkeys(files[present]))

    def unit_of(self, column: str, position: int, curves: Curves | None = None) -> str | None:
        return self.dataset.origins[self.file_of(position, curves)].units.get(column)

    def flag_rows(
        self, faulty: Mask, column: str, brief: str, cause: Cause, severity: Severity = "warning"
    ) -> None:
        self.flag(faulty, column, cause, severity)

    def flag(
        self,
        faulty: Mask,
        column: str,
        cause: Cause,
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
        # Each repeat of a test names its own twin.
        self.dataset.note(
            rows, column, texts, severity, of_all=None if column == "specimen" else ""
        )
