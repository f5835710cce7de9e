"""A column by any of its names: `age_days` is found in a table that has `age_weeks`.

The look-up goes by names and units alone, so it is the same for a known column and a user's own.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Floats
from calcobs.core.names import was_released
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.core.units import split_unit

_LONGEST_FIRST = sorted(filter(None, SIZES), key=len, reverse=True)
_GAPS = re.compile(r"[\s_,()\[\]-]+")
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]+)[)\]]")


class AnyTable(Protocol):
    """A DataFrame, or a mapping of arrays."""

    def keys(self) -> Iterable[str]: ...
    def __getitem__(self, name: str, /) -> Any: ...


class Source(NamedTuple):
    """A column of a table, and the factor that brings it to the unit that was asked for."""

    name: str
    factor: float


@lru_cache(maxsize=4096)
def split_name(name: str) -> tuple[str, str]:
    """As `split_unit`, but for times, per cents and strains too: `age_weeks` is (age, weeks)."""
    for unit in _LONGEST_FIRST:
        if name.endswith("_" + unit):
            return name[: -len(unit) - 1], unit
    return name, ""


@lru_cache(maxsize=65536)
def conversion(column: str, wanted: str) -> float | None:
    """The factor that turns `column` into `wanted`, or None if it holds something else.

    A column that states no unit is only itself: `humidity` may be a fraction or a percentage.
    For the same reason no other column gives it, unless it is a released one such as `creep`.
    """
    if column == wanted:
        return 1.0
    symbol, unit = split_name(_as_read(wanted))
    if not unit and not was_released("column", wanted):
        return None
    dimension = SIZES[unit].dimension
    if dimension == "time":
        # The reader leaves a header such as "Age (years)" as it is written.
        words, _, written = _GAPS.sub("_", column).strip("_").rpartition("_")
        stated = time_unit(written) if words.casefold() == symbol.casefold() else None
    elif column.startswith((symbol + "_", symbol + " ")):
        stated = _unit_in(column[len(symbol) + 1 :])
    else:
        stated = None
    if not stated or SIZES[stated].dimension != dimension:
        return None
    return SIZES[stated].factor / SIZES[unit].factor


def _as_read(header: str) -> str:
    """The name that the reader gives to a header such as "Fibres (%)": Fibres_pct."""
    match = _BRACKETED.fullmatch(header)
    unit = match and (unit_named(match[2]) or time_unit(match[2]))
    return f"{_GAPS.sub('_', match[1])}_{unit}" if match and unit else header


def _unit_in(ending: str) -> str | None:
    """A single letter must be exact, since `s_M` and `V_n` are symbols and have no unit."""
    return unit_named(ending) if len(ending) > 1 or ending in (*SIZES, "%") else None


def sources_of(name: str, columns: Iterable[str]) -> list[Source]:
    """The columns that give `name`, the one of that very name first."""
    found = ((column, conversion(str(column), name)) for column in columns)
    sources = [Source(column, factor) for column, factor in found if factor is not None]
    return sorted(sources, key=lambda source: source.name != name)


def names_of_symbol(symbol: str, columns: Iterable[str]) -> list[str]:
    """The columns that give a method's symbol in N, mm and MPa: `grip_in` for `grip`."""
    return [column for column in columns if split_unit(column)[0] == symbol]


def names_with_a_scale(symbol: str, columns: Iterable[str]) -> list[str]:
    """The symbol's columns in per cent, per mille, microstrain or a unit of time.

    N, mm and MPa settle no scale for these, so a method must name the unit that it wants.
    """
    return [
        column
        for column in columns
        if column != symbol and split_name(column)[0] == symbol and not split_unit(column)[1]
    ]


def column_in(table: AnyTable, name: str) -> NDArray[Any] | None:
    """The table's column in the unit of `name`, or None if the table has it in no unit.

    Where the table has it in several units, each row takes the first that is not blank. Words
    come back as they are under their own name, and are blanks under any other.
    """
    sources = sources_of(name, table.keys())
    if not sources:
        return None
    if sources == [Source(name, 1.0)]:
        return np.asarray(table[name])
    if sources[0].name == name and np.asarray(table[name]).dtype == object:
        return np.asarray(table[name])
    return first_given(as_numbers(table[each]) * factor for each, factor in sources)


def first_given(columns: Iterable[Floats]) -> Floats:
    """Each row's first value that is not NaN."""
    values, *others = columns
    for other in others:
        values = np.where(np.isnan(values), other, values)
    return values


def as_numbers(cells: Any) -> Floats:
    """A column as numbers, with NaN for its words."""
    values = np.asarray(cells)
    if values.dtype.kind in "fiub":
        return values.astype(float, copy=False)
    numbers = {cell: _number(cell) for cell in set(values)}
    return np.array([numbers.get(cell, np.nan) for cell in values], float)


def _number(cell: Any) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return np.nan
