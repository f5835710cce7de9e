"""All statistics of a study, in memory: its ratios in, DataFrames out."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property, partial
from pkgutil import resolve_name
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.direction import Direction
from calcobs.statistics.conventions import FEW_KNOWN_PROGRAMMES, FEW_PROGRAMMES
from calcobs.statistics.sample import Sample, finite_ratios, samples_of
from calcobs.statistics.tables import TABLES, Description, Row, dtype_of, tables_of

_BLANKS = {"str": "", "int64": 0, "float64": np.nan}


class LazyTables(Mapping[str, pd.DataFrame]):
    """A study's tables by name, each made when it is first asked for."""

    def __init__(self, description: Description, make: Callable[[str], pd.DataFrame]) -> None:
        self._tables = {name: cache(partial(make, name)) for name in tables_of(description)}

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self._tables[name]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


class Statistics(LazyTables):
    """A study's tables, from its ratios.

    `variants` are the ratios under each variant, `samples` those of the Monte Carlo, and `points`
    the table whose rows the ratios' column `point` numbers.
    """

    def __init__(
        self,
        ratios: pd.DataFrame,
        description: Description,
        variants: pd.DataFrame | None = None,
        samples: pd.DataFrame | None = None,
        points: pd.DataFrame | None = None,
    ) -> None:
        super().__init__(description, self._table)
        self.ratios, self.description = finite_ratios(ratios), description
        self.variants, self.monte_carlo = variants, samples
        self.points = pd.DataFrame() if points is None else points

    @cached_property
    def samples(self) -> list[Sample]:
        return samples_of(self.ratios, self.description)

    def _table(self, name: str) -> pd.DataFrame:
        table = _frame(self._rows(name), TABLES[name].columns)
        return Direction.of_study(self.description).marked(table)

    def _rows(self, name: str) -> list[Row]:
        table = TABLES[name]
        if self.ratios.empty or not table.applies(self.description):
            return []
        function = resolve_name(f"{__package__}.{table.function}")
        parts = [self] if table.whole_study else self.samples
        rows = [row for part in parts for row in function(part)]
        for row in rows:
            if row.get("n_compilations") and "note" in row:  # it may hold any number of them
                row["note"] = row["note"].replace(FEW_PROGRAMMES, FEW_KNOWN_PROGRAMMES)
        return rows


def rows_of(table: pd.DataFrame) -> list[Row]:
    """Much quicker than `to_dict("records")`."""
    names, columns = list(map(str, table.columns)), [cells.tolist() for _, cells in table.items()]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _frame(rows: list[Row], columns: list[str]) -> pd.DataFrame:
    def cells(column: str, dtype: str) -> Any:
        values = [row.get(column, _BLANKS[dtype]) for row in rows]
        return pd.array(values, "str") if dtype == "str" else np.array(values, dtype)

    return pd.DataFrame({column: cells(column, dtype_of(column)) for column in columns})
