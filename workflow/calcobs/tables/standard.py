"""From any table to standard columns in their standard units."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from calcobs.core.columns import KNOWN_COLUMNS, with_unit
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.unit_names import SIZES, unit_named
from calcobs.members.kinds import MEMBER_COLUMNS
from calcobs.tables.cells import LOOKS_NUMERIC, cell_text, rough_numbers
from calcobs.tables.convert import Converter
from calcobs.tables.headers import Header, read_headers, stated_unit, symbol_and_unit
from calcobs.tables.own_kinds import header_for_own_kind, rows_of_own_kinds
from calcobs.tables.spellings import near_misses, why_unsure, words_and_unit
from calcobs.tables.table import Table
from calcobs.tables.written_bars import stands_for_bars, with_written_bars

_FRAME = "the table"
NEAR_MISS = "is no standard column, and no built-in method reads it"


def standardise(frame: pd.DataFrame, kind: str = "") -> Table:
    """A caller's DataFrame in standard columns, row for row, with rows numbered from 1.

    A faulty header raises InputError. A faulty cell becomes a blank and an entry in `problems`.
    Columns that are already right are shared with `frame`, which is left as it was.
    `kind` is that of the rows that name none.
    """
    as_written = read_headers(tuple(map(str, frame.columns.tolist())))
    converter = Converter(pd.RangeIndex(1, len(frame) + 1), _FRAME, None, kind=kind)
    columns = [column for _, column in frame.items()]
    headers, faults = judged(as_written, columns, Problem("", _FRAME), kind=kind)
    if errors := errors_in(faults):
        raise InputError(errors)
    # A caller's own integers, dates and flags come back as they were given.
    work = [
        position
        for position, (header, column) in enumerate(zip(headers, columns, strict=True))
        if header.role != "carried" or column.dtype.kind not in "iufbmM"
    ]
    converted = converter.convert([(headers[position], columns[position]) for position in work])
    result = frame.copy(deep=False)
    result.index = converter.rows
    for position, values in zip(work, converted, strict=True):
        if values is not None:
            result.isetitem(position, values)
    names = [header.name for header in headers]
    if names != frame.columns.tolist():
        result.columns = pd.Index(names)
    written, units = {h.name: h.written for h in headers}, {h.name: h.unit for h in headers}
    return Table(with_written_bars(result), _FRAME, written, faults + converter.problems, units)


def judged(
    headers: Sequence[Header],
    columns: Sequence["pd.Series[Any]"],
    place: Problem,
    section: str = "",
    given: Sequence[str] = (),
    kind: str = "",
) -> tuple[list[Header], list[Problem]]:
    """The headers in the light of their cells, and their faults and near misses, each at `place`.

    `given` are the columns that the table has by a mapping, and `kind` is that of the rows that
    name none.
    """

    def mapping(name: str, header: Header, more: str = "") -> str:
        origin = json.dumps(header.written, ensure_ascii=False)
        return (
            f"set `columns: {{{name}: {{from: {origin}{more}}}}}` under `{section}` in dataset.yaml"
        )

    as_own = [header_for_own_kind(header) for header in headers]
    if as_own != list(headers) and _all_of_own_kinds(headers, columns, kind):
        headers = as_own
    found, problems = [], []
    for header, column in zip(headers, columns, strict=True):
        cause = header.fault
        # `fy_source` looks like fy in an unknown unit, until its cells turn out to be words.
        if header.doubtful and not _has_numbers(column):
            header = Header(header.written, header.written.strip(), "carried")
        elif header.doubtful:
            cause += "; rename it if it is something else"
        elif section and "no unit;" in cause:
            cause += f", or {mapping(header.name, header, ', unit: ...')}"
        found.append(header)
        problems += [replace(place, cause=cause, column=header.written)] if header.fault else []
    names_in_order = [header.name for header in found]
    present = frozenset((*given, *names_in_order))
    # One column alone, such as a constant of dataset.yaml, is no table that could lack another.
    for header, names in near_misses(tuple(found), present).items() if len(present) > 1 else ():
        if stands_for_bars(header.name, columns[found.index(header)], present):
            continue
        if _all_of_own_kinds(found, columns, kind):
            names = [name for name in names if name not in MEMBER_COLUMNS]
        if not names or not (name := _by_size(names, header, columns[found.index(header)])):
            continue
        known = KNOWN_COLUMNS[name]
        has_numbers = _has_numbers(columns[found.index(header)])
        fits = not (has_numbers and known.choices) if known.text else has_numbers
        # Only a dataset's specimens have programmes.
        is_of_use = name != "programme" or section.startswith("specimens")
        # A table that has been calculated holds the methods' further results, which are no inputs.
        is_result = "x_calc" in names_in_order[: found.index(header)]
        if is_of_use and fits and not is_result:
            symbol, unit = symbol_and_unit(name)
            stated = words_and_unit(header.name)[1]
            renamed = with_unit(symbol, stated or ("UNIT" if unit else ""))
            advice = mapping(name, header, ", unit: ..." if unit and not stated else "")
            cause = f"{NEAR_MISS}; is it {name}? If so, "
            cause += advice if section else f"name it {renamed}"
            problems.append(Problem(cause, place.file, column=header.written, severity="warning"))
    if (layers := list(_unread_layers(found, place))) and not _all_of_own_kinds(
        found, columns, kind
    ):
        problems += layers
    return found, problems


def _all_of_own_kinds(
    headers: Sequence[Header], columns: Sequence["pd.Series[Any]"], kind: str
) -> bool:
    rows = rows_of_own_kinds(list(zip(headers, columns, strict=True)), kind)
    return bool(len(rows) and rows.all())


def _unread_layers(headers: Sequence[Header], place: Problem) -> Iterator[Problem]:
    """Only two layers can be written as bars, so `bars3` would be left out unnoticed."""
    names = {header.name for header in headers}
    for header in headers:
        layer = re.fullmatch(r"bars[ _]?([3-9])", header.name, re.IGNORECASE)
        if layer and f"As{layer[1]}_mm2" not in names:
            cause = f"no built-in method reads it; give this layer's area as As{layer[1]}_mm2"
            yield Problem(cause, place.file, column=header.written, severity="warning")


def _by_size(names: list[str], header: Header, column: "pd.Series[Any]") -> str:
    """The likeliest name for which the cells are usual. A vague header needs that, or gives ""."""
    words, written = stated_unit(header.name)
    cells = pd.Series(rough_numbers(column.iloc[:1000].map(cell_text))).dropna()
    size = cells.median() * SIZES[unit_named(written) or ""].factor if len(cells) else 0
    for name in names:
        if (usual := KNOWN_COLUMNS[name].usual) and usual[0] <= size <= usual[1]:
            return name
    return "" if (why_unsure(words) or "").startswith("it may be") else names[0]


def _has_numbers(column: "pd.Series[Any]") -> bool:
    return any(LOOKS_NUMERIC.fullmatch(cell_text(cell)) for cell in column.iloc[:1000])
