"""What a method says about its rows besides the result: statuses, notes and further results."""

from copy import copy
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Index, Mask
from calcobs.core.units import UNITS, split_unit

OK = "ok"
# How the warning of a row outside a method's stated range begins.
OUTSIDE_RANGE = "outside the stated range: "
NoteKind = Literal["warning", "assumed"]


class Labels(NamedTuple):
    """A text for every row, as `texts[codes]`: a million rows share a few strings."""

    codes: Index
    texts: list[str]

    def by_row(self) -> NDArray[Any]:
        return np.array(self.texts, object)[self.codes]


class RowNotes:
    def __init__(self, size: int) -> None:
        self.size = size
        self.status = Labels(np.zeros(size, np.intp), [OK])
        self.results: dict[str, NDArray[Any]] = {}
        self._notes: dict[NoteKind, dict[str, Mask]] = {"warning": {}, "assumed": {}}

    @property
    def ok(self) -> Mask:
        return np.asarray(self.status.codes == 0)

    @property
    def reasons(self) -> NDArray[Any]:
        """Why each row was declined, or ""."""
        return np.where(self.ok, "", self.status.by_row())

    def decline(self, rows: Index, reason: str) -> None:
        codes, texts = self.status
        rows = rows[codes[rows] == 0]
        if len(rows):
            if reason not in texts:
                texts.append(reason)
            codes[rows] = texts.index(reason)

    def note(self, kind: NoteKind, rows: Index, text: str) -> None:
        if len(rows):
            self._notes[kind].setdefault(text, np.zeros(self.size, bool))[rows] = True

    def report(self, column: str, rows: Index, values: NDArray[Any]) -> None:
        if values.dtype.kind in "OU":
            self.results.setdefault(column, np.full(self.size, "", object))[rows] = values
        else:
            factor = UNITS[split_unit(column)[1]].factor
            self.results.setdefault(column, np.full(self.size, np.nan))[rows] = values / factor

    def without_results(self) -> "RowNotes":
        """A view that shares the statuses and notes, and keeps its further results to itself."""
        view = copy(self)
        view.results = {}
        return view

    def notes(self, kind: NoteKind) -> Labels:
        """Each row's notes in alphabetical order, so that its text depends on no other row."""
        codes, texts = np.zeros(self.size, np.intp), [""]
        for text, rows in sorted(self._notes[kind].items()):
            before, position = np.unique(codes[rows], return_inverse=True)
            codes[rows] = len(texts) + position
            texts += [f"{texts[code]}; {text}" if code else text for code in before]
        return Labels(codes, texts)
