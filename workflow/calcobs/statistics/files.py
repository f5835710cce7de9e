"""A study's statistics in its folder of results, each table as `<name>.csv`."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from pyarrow import csv

from calcobs.core.direction import RATIO_OF
from calcobs.core.files import write_csv
from calcobs.statistics.compute import LazyTables, Statistics
from calcobs.statistics.sample import input_columns
from calcobs.statistics.tables import TABLES, Description, dtype_of

# The apostrophe that `core.files` puts before text that a spreadsheet would run.
_GUARD = r"^'(\s*[=+\-@]|[\t\r])"


def analyse(folder: Path) -> Statistics:
    """The job: read a study's ratios, variants and samples, and write its tables."""
    description = json.loads((folder / "study.json").read_text(encoding="utf-8"))
    columns = input_columns(description)
    ratios = pd.read_parquet(folder / "ratios.parquet", columns=[*columns, "warning"])
    variants = pd.read_parquet(folder / "variants.parquet", columns=[*columns, "variant"])
    shards = [pd.read_parquet(path) for path in sorted(folder.glob("samples/[0-9]*.parquet"))]
    points = pd.read_parquet(folder / "points.parquet")
    tables = Statistics(
        ratios, description, variants, pd.concat(shards) if shards else None, points
    )
    write_tables(folder, tables)
    return tables


def write_tables(folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table)


def read_tables(folder: Path, description: Description) -> LazyTables:
    """The study's tables by name. Blank text is "", and an empty figure is NaN."""
    return LazyTables(description, lambda name: _read(folder, name))


def _read(folder: Path, name: str) -> pd.DataFrame:
    dtypes = {column: dtype_of(column) for column in [*TABLES[name].columns, RATIO_OF]}
    path = folder / f"{name}.csv"
    # A report reads some 250 of these, which takes pandas' reader twice as long.
    table: pd.DataFrame = csv.read_csv(
        path,
        csv.ReadOptions(use_threads=False),
        csv.ParseOptions(newlines_in_values=True),
        csv.ConvertOptions(column_types=dtypes, null_values=[""]),
    ).to_pandas()
    guarded = re.search(rb"(?m)(^|[,\"])'", path.read_bytes())  # few files are, and it is slow
    if guarded:
        for column in (name for name in table.columns if dtypes.get(name) == "str"):
            table[column] = table[column].str.replace(_GUARD, r"\1", regex=True)
    return table
