"""A dataset once it is read: tidy tables in standard columns, and what is known about them."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calcobs.core.arrays import Index
from calcobs.core.columns import known_in_any_unit
from calcobs.core.errors import Problem
from calcobs.datasets.catalogue import description_file
from calcobs.datasets.sources import Status
from calcobs.methods.cases import Cases
from calcobs.tables.cells import arrow
from calcobs.tables.limits import LISTED_FAULTS

KEY = ["dataset", "programme", "specimen"]
# 1 for the specimens of a bundled dataset that no stored study can have used.
LATER_DATASET = "_later_dataset"
Severity = Literal["error", "warning"]


@dataclass
class Origin:
    """A file of a dataset, and how it was read."""

    path: str
    # The key of dataset.yaml that describes it, and the rules of its `columns` as written there.
    key: str
    rules: dict[str, tuple[str, dict[str, Any]]] = field(default_factory=dict)
    # By standard name: the header as written, and the cells' unit unless they were worked out.
    headers: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    # The headers under its `ignore`.
    ignored: list[str] = field(default_factory=list)

    def how_to_ignore(self, column: str) -> str:
        """The words that tell the user to read the file without that column."""
        name, rule = self.rules.get(column, (column, {"from": self.headers.get(column, column)}))
        if not rule:
            return f"remove {name} from `constants` under `{self.key}` in dataset.yaml"
        headers = rule.get("mean_of") or [rule.get("from") or rule["column"]]
        listed = json.dumps([*self.ignored, *headers], ensure_ascii=False)
        return f"set `ignore: {listed}` under `{self.key}` in dataset.yaml"

    def how_to_turn_sign(self, column: str) -> str:
        """A mean strain that was worked out from an elongation has its sign from that."""
        if column == "mean_strain" and column not in self.rules:
            column = "elongation_mm"
        return self.how_to_set(column, scale=-self.rules.get(column, ("", {}))[1].get("scale", 1))

    def how_to_set(self, column: str, **settings: Any) -> str:
        """The words that tell the user to read a column with these further settings."""
        if column not in self.rules:
            how = ", ".join(f"`{key}: {value}`" for key, value in settings.items())
            return f"set {how} in each of its rules under `{self.key}` in dataset.yaml"
        name, rule = self.rules[column]
        if not rule:
            return f"correct `constants` under `{self.key}` in dataset.yaml"
        entry = ", ".join(
            f"{key}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in (rule | settings).items()
        )
        return f"set `columns: {{{name}: {{{entry}}}}}` under `{self.key}` in dataset.yaml"


@dataclass
class Dataset:
    """`specimens` has a row a specimen and `readings` a row a reading, in test order.

    Both start with KEY and end with `_file` and `_row`, the place that each row came from.
    `specimens` always has `kind`, `tags`, `programme_unknown`, `assumed` (column names, split by ;)
    and `excluded` (the reason, or ""): an excluded specimen keeps its row. Both are empty while
    the dataset awaits data or is not downloaded.
    """

    name: str
    folder: Path
    status: Status
    # dataset.yaml, validated, as plain JSON values.
    description: dict[str, Any]
    specimens: pd.DataFrame
    readings: pd.DataFrame
    problems: list[Problem] = field(default_factory=list)
    # By `_file`.
    origins: dict[str, Origin] = field(default_factory=dict)
    # Columns whose faults are only warnings: their names were once free for users' own columns.
    lenient: set[str] = field(default_factory=set)
    # `readings` with the values beyond each record's end, which are blank there.
    readings_as_written: pd.DataFrame = field(default_factory=pd.DataFrame)

    def note(
        self,
        rows: pd.DataFrame,
        column: str | None,
        cause: "str | pd.Series[str]",
        severity: Severity = "error",
        *,
        of_all: str | None = "",
    ) -> None:
        """Adds a problem at each of `rows`, a part of `specimens` or of `readings`.

        A fault of every specimen in a file is one problem, which ends with the remedy `of_all`.
        None keeps each row's own.
        """
        whole = of_all is not None and len(rows) > 2 and self._are_all(rows)
        listed = rows.iloc[: 1 if whole else LISTED_FAULTS]
        severity = "warning" if column in self.lenient else severity
        for label, file, row in zip(listed.index, listed["_file"], listed["_row"], strict=True):
            origin = self.origins[file]
            written = origin.headers.get(column or "", column)
            text = cause if isinstance(cause, str) else cause[label]
            text += f" (the same fault in all {len(rows):,} rows){of_all}" * whole
            self.problems.append(Problem(text, origin.path, int(row), written, severity=severity))
        if len(rows) > len(listed) and not whole:
            more = f"and {len(rows) - len(listed):,} more rows like it"
            self.problems.append(Problem(more, origin.path, int(row), written, severity=severity))

    def _are_all(self, rows: pd.DataFrame) -> bool:
        file = rows["_file"].iloc[0]
        if (rows["_file"] != file).any():
            return False
        in_use = self.specimens[self.specimens["excluded"] == ""]
        there = [t.loc[t["_file"] == file, KEY[1:]] for t in (in_use, self.readings)]
        count = len(there[0]) or len(there[1].drop_duplicates())
        return 0 < count <= len(rows.drop_duplicates(KEY[1:]))

    def note_key(self, key: str, cause: str, severity: Severity = "error") -> None:
        """Adds a problem at a key of dataset.yaml."""
        file = str(description_file(self.folder))
        self.problems.append(Problem(cause, file, key=key, severity=severity))


def blank(column: "pd.Series[Any]") -> "pd.Series[bool]":
    return column == "" if column.dtype in ("str", object) else column.isna()


def given(table: pd.DataFrame, *names: str) -> "pd.Series[bool]":
    """The rows that have a value in any of those columns."""
    found = np.zeros(len(table), bool)
    for name in filter(table.__contains__, names):
        found |= ~blank(table[name]).to_numpy(bool)
    return pd.Series(found, table.index, dtype=bool, copy=False)


def known_arrays(table: pd.DataFrame) -> dict[str, NDArray[Any]]:
    """The columns that built-in rules and methods read."""
    return {name: table[name].to_numpy() for name in table.columns if known_in_any_unit(name)}


def as_cases(table: pd.DataFrame) -> Cases:
    """The standard columns in N, mm and MPa, with blanks filled as the methods fill them."""
    return Cases(known_arrays(table), len(table))


def owners(specimens: pd.DataFrame, readings: pd.DataFrame) -> Index:
    """For each reading the position of its specimen, or -1."""
    gap = pa.scalar("\0", pa.large_string())
    known, sought = (
        pc.binary_join_element_wise(arrow(t["programme"]), arrow(t["specimen"]), gap)
        for t in (specimens, readings)
    )
    return np.asarray(pc.index_in(sought, known).fill_null(-1), np.intp)


def values(table: pd.DataFrame, name: str, default: Any = float("nan")) -> "pd.Series[Any]":
    """A column that the table may lack."""
    if name in table:
        return table[name]
    return pd.Series(default, table.index, dtype="str" if isinstance(default, str) else float)


def numbers(table: pd.DataFrame, name: str) -> "pd.Series[float]":
    """A column that the table may lack, or that may hold words, which count as blanks."""
    cells = values(table, name)
    return cells if cells.dtype == float else pd.to_numeric(cells, errors="coerce").astype(float)
