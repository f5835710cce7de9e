"""A dataset once it is read: tidy tables in standard columns, and what is known about them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from calcobs.core.arrays import Index
from calcobs.core.columns import standard_column
from calcobs.core.errors import Problem
from calcobs.datasets.catalogue import description_file
from calcobs.datasets.sources import Status
from calcobs.methods.cases import Cases
from calcobs.tables.limits import LISTED_FAULTS

KEY = ["dataset", "programme", "specimen"]
Severity = Literal["error", "warning"]


@dataclass
class Dataset:
    """`specimens` has a row a specimen and `readings` a row a reading, in test order.

    Both start with KEY and end with `_file` and `_row`, the place that each row came from.
    `specimens` always has `kind`, `tags`, `assumed` (column names, split by ;) and `excluded`
    (the reason from dataset.yaml, or ""): an excluded specimen keeps its row. Both are empty
    while the dataset awaits data or is not downloaded.
    """

    name: str
    folder: Path
    status: Status
    # dataset.yaml, validated, as plain JSON values.
    description: dict[str, Any]
    specimens: pd.DataFrame
    readings: pd.DataFrame
    problems: list[Problem] = field(default_factory=list)
    # By `_file`: where the file lies, and its headers as written.
    paths: dict[str, str] = field(default_factory=dict)
    headers: dict[str, dict[str, str]] = field(default_factory=dict)

    def note(
        self,
        rows: pd.DataFrame,
        column: str | None,
        cause: "str | pd.Series[str]",
        severity: Severity = "error",
    ) -> None:
        """Adds a problem at each of `rows`, a part of `specimens` or of `readings`."""
        listed = rows.iloc[:LISTED_FAULTS]
        for label, file, row in zip(listed.index, listed["_file"], listed["_row"], strict=True):
            written = self.headers.get(file, {}).get(column or "", column)
            text = cause if isinstance(cause, str) else cause[label]
            path = self.paths.get(file, file)
            self.problems.append(Problem(text, path, int(row), written, severity=severity))
        if len(rows) > len(listed):
            more = f"and {len(rows) - len(listed):,} more rows like it"
            self.problems.append(Problem(more, path, int(row), written, severity=severity))

    def note_key(self, key: str, cause: str, severity: Severity = "error") -> None:
        """Adds a problem at a key of dataset.yaml."""
        file = str(description_file(self.folder))
        self.problems.append(Problem(cause, file, key=key, severity=severity))


def blank(column: "pd.Series[Any]") -> "pd.Series[bool]":
    return column == "" if column.dtype in ("str", object) else column.isna()


def given(table: pd.DataFrame, *names: str) -> "pd.Series[bool]":
    """The rows that have a value in any of those columns."""
    found = pd.Series(False, table.index)
    for name in filter(table.__contains__, names):
        found |= ~blank(table[name])
    return found


def as_cases(table: pd.DataFrame) -> Cases:
    """The standard columns in N, mm and MPa, with blanks filled as the methods fill them."""
    return Cases({n: table[n].to_numpy() for n in table.columns if standard_column(n)}, len(table))


def owners(specimens: pd.DataFrame, readings: pd.DataFrame) -> Index:
    """For each reading the position of its specimen, or -1."""
    numbered = specimens[KEY[1:]].assign(owner=range(len(specimens))).drop_duplicates(KEY[1:])
    return readings[KEY[1:]].merge(numbered, how="left")["owner"].fillna(-1).to_numpy(np.intp)


def values(table: pd.DataFrame, name: str, default: Any = float("nan")) -> "pd.Series[Any]":
    """A column that the table may lack."""
    if name in table:
        return table[name]
    return pd.Series(default, table.index, dtype="str" if isinstance(default, str) else float)
