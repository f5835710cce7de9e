"""The files of a result that was saved into a folder before, as against the user's own there."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from calcobs.published.comparison import COLUMNS as PUBLISHED
from calcobs.statistics.tables import TABLES
from calcobs.studies.fitting import fits_table

# A CSV file is taken for a result only if it has a result's name and begins with as many columns.
_COLUMNS_COMPARED = 4


def earlier_tables(folder: Path) -> Iterator[Path]:
    """The tables in the folder that one result has and another may lack.

    The figures and documents are not among them, since `write_study` removes those.
    """
    if not _holds_a_result(folder):
        return
    columns = {name: list(table.columns) for name, table in TABLES.items()}
    columns |= {name: list(own) for name, own in PUBLISHED.items()}
    columns["fits"] = list(fits_table([]).columns)
    for name, own in columns.items():
        if _has_header(path := folder / f"{name}.csv", own):
            yield path
    for name in "points", "variants", "curves":
        if (path := folder / f"{name}.parquet").is_file():
            yield path
    yield from folder.glob("samples/[0-9]*.parquet")


def _holds_a_result(folder: Path) -> bool:
    try:
        facts = json.loads((folder / "study.json").read_bytes())
    except (OSError, ValueError):
        return False
    return isinstance(facts, dict) and {"quantities", "methods"} <= facts.keys()


def _has_header(path: Path, columns: Sequence[str]) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8", errors="replace") as file:
        header = file.readline().strip().split(",")
    return header[:_COLUMNS_COMPARED] == list(columns[:_COLUMNS_COMPARED])
