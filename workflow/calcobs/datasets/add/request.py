"""What the user asks of `calcobs add`, and what it has to tell them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calcobs.core.errors import Problem
from calcobs.tables.layout import Layout

# One item under `specimens` or `measurements` in dataset.yaml.
Entry = dict[str, Any]

# Stands in dataset.yaml for a unit that nothing states. The reader refuses it until it is replaced.
OPEN_UNIT = "?"


@dataclass(frozen=True)
class Request:
    name: str
    files: Sequence[Path]
    study: Path = Path()
    kind: str | None = None
    title: str | None = None
    citation: str | None = None
    # Header -> the column that it holds, with the unit of its cells.
    columns: dict[str, str] = field(default_factory=dict)
    # For the columns that state none: one unit a dimension.
    units: Sequence[str] = ()
    constants: dict[str, str] = field(default_factory=dict)
    # A curve's name -> its specimen's mark; the name "" stands for the only curve.
    marks: dict[str, str] = field(default_factory=dict)
    zero: bool = False
    layout: Layout = field(default_factory=Layout)
    # The headers of the columns to drop. Here, in `columns` and in `constants`, FILE: may precede.
    ignore: Sequence[str] = ()


@dataclass
class Account:
    folder: Path
    # Under each table's name, how it was understood.
    read: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    # Doubts about the files that the dataset no longer shows.
    warnings: list[Problem] = field(default_factory=list)

    def tell(self, table: str, line: str) -> None:
        if line not in (lines := self.read.setdefault(table, [])):
            lines.append(line)
