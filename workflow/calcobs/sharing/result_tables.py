"""A run's tables in an archive: which rows may be passed on, and whether two runs agree."""

import math
import re
from collections.abc import Collection, Iterator
from pathlib import Path

import pandas as pd

from calcobs.core.errors import InputError, Problem

# Another processor or version of a library moves a solver's last digits, by up to 1.2e-5.
TOLERANCE = 5e-5
_NOISE = 1e-12  # what arithmetic leaves of a zero
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)")
# These name a few tests and say what happens without them, which gives their ratios away.
_TABLES_OF_FEW_TESTS = ("influence", "leave_one_out")
# These are copied and not calculated, so 1.10 is not 1.1, and 007 is not 7.
_COLUMNS_OF_TEXT = ("dataset", "programme", "specimen", "method", "published")
_COLUMNS_SHOWN = 5


def read_table(path: Path) -> pd.DataFrame:
    """A result table, with every cell as the text that the file has."""
    try:
        return pd.read_csv(path, dtype=str, na_filter=False, encoding="utf-8-sig")
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    except ValueError as error:
        raise InputError(Problem(f"is no table ({str(error).strip()})", path.name)) from None


def without_single_tests(name: str, table: pd.DataFrame, datasets: Collection[str]) -> pd.DataFrame:
    """The rows that tell nothing of a single test of these datasets, which the study has used."""
    if not datasets:
        return table
    if "specimen" in table and "dataset" in table:
        return table[~table["dataset"].isin(list(datasets))]
    if "specimen" in table or name in _TABLES_OF_FEW_TESTS:
        return table.iloc[:0]
    return table[table["n_specimens"] != "1"] if "n_specimens" in table else table


def differences(packed: pd.DataFrame, new: pd.DataFrame) -> Iterator[str]:
    """In words, how a new table differs from the packed one. It may have further columns."""
    if len(packed) != len(new):
        yield f"the archive has {len(packed):,} rows, and this run {len(new):,}"
        return
    found = [text for column in packed if (text := _difference(str(column), packed, new))]
    yield from found[:_COLUMNS_SHOWN]
    if more := found[_COLUMNS_SHOWN:]:
        yield f"{len(more)} more of its columns differ"


def _difference(column: str, packed: pd.DataFrame, new: pd.DataFrame) -> str:
    then = packed[column].tolist()
    if column not in new:
        # A column of a dataset that was not packed is blank throughout.
        return f"this run has no column {column}" if any(then) else ""
    now = new[column].tolist()
    rows = [i for i, (a, b) in enumerate(zip(then, now, strict=True)) if a != b]
    if column not in _COLUMNS_OF_TEXT:
        rows = [i for i in rows if not agree(then[i], now[i])]
    if not rows:
        return ""
    first = packed.iloc[rows[0]]
    keys = [f"{key} {first[key]}" for key in ("method", "specimen", "band") if first.get(key)]
    place = f"row {rows[0] + 2}" + (f" ({', '.join(keys)})" if keys else "")
    more = f"; {len(rows) - 1:,} more rows differ in this column" if rows[1:] else ""
    values = f"{then[rows[0]] or 'blank'} in the archive, and {now[rows[0]] or 'blank'} now"
    return f"{place}: {column} is {values}{more}"


def agree(one: str, other: str) -> bool:
    """Whether two cells are the same within rounding. Words and whole numbers must be equal."""
    parts, others = _NUMBER.split(one), _NUMBER.split(other)
    if len(parts) != len(others) or parts[::2] != others[::2]:
        return False
    for a, b in zip(parts[1::2], others[1::2], strict=True):
        are_whole = a.lstrip("-").isdigit() and b.lstrip("-").isdigit()
        tolerance = 0 if are_whole else TOLERANCE
        if not math.isclose(float(a), float(b), rel_tol=tolerance, abs_tol=_NOISE):
            return False
    return True
