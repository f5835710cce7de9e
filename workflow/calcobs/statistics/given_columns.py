"""Finding and reading the columns of a table of calculated and observed values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.core.column_names import conversion
from calcobs.core.columns import known_in_any_unit, with_unit
from calcobs.core.errors import InputError, Problem, did_you_mean, errors_in
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.core.units import split_unit, unit_label
from calcobs.studies.bands import BAND_VALUE, RHO
from calcobs.tables.cells import LOOKS_NUMERIC, NOT_GIVEN
from calcobs.tables.convert import Converter
from calcobs.tables.headers import Header, read_headers, stated_unit
from calcobs.tables.layout import Layout
from calcobs.tables.raw import header_key
from calcobs.tables.result_columns import result_column
from calcobs.tables.spellings import usual_meanings
from calcobs.tables.table import RawTable

_USUAL = {
    "calculated": ("xcalc", "calc", "calculated", "predicted", "pred"),
    "observed": ("xobs", "obs", "observed", "measured", "exp", "experimental"),
}
# The names of a result, and the inputs that give ρ and the trends.
_MEMBER = ("fcm_MPa", "b_mm", "h_mm", "d_mm", "As_mm2", "shape", "kind")
_STANDARD = (
    *("dataset", "programme", "specimen", "method", "quantity", "options", "reinforcement"),
    *("rho_pct", *_MEMBER),
)
# Without a column of that name, these are found by the headers that `calcobs add` knows.
_GUESSED = {"programme": "programme", "specimen": "specimen", "reinforcement": "bars"}

# The column of `Given.frame` with the words under reinforcement that are none of its choices.
UNREAD_MATERIAL = "unread_material"


class Wanted(NamedTuple):
    """The headers that the user named."""

    calculated: Sequence[str] = ()
    observed: str | None = None
    group_by: Sequence[str] = ()
    band_by: str = RHO
    trends: Sequence[str] = ()
    specimen: str | None = None
    programme: str | None = None
    # Not headers: the methods' names, one for each of `calculated`, and what the values are of.
    labels: Sequence[str] = ()
    quantity: str = ""


@dataclass
class Given:
    """`frame` has x_obs, x_calc_0, x_calc_1…, group_0…, and the other columns that were found."""

    frame: pd.DataFrame
    file: str
    calculated: list[str]  # their headers, without the unit
    unit: str
    warnings: list[Problem]
    # What the bands are of. Unless it is ρ, `frame` has its numbers under BAND_VALUE.
    band_by: str = RHO
    # The numbers that trends are wanted against, each under its name with its unit.
    trends: dict[str, Floats] = field(default_factory=dict)
    # Whether `calculated` has names that the user gave, in place of headers.
    is_labelled: bool = False
    # The cells of x_obs and of each x_calc as they are written, and their decimal mark.
    written: list["pd.Series[Any]"] = field(default_factory=list)
    decimal: str | None = None
    # The cells of the columns that keep no rows apart, by header: those of words, and of numbers.
    unused_words: dict[str, "pd.Series[str]"] = field(default_factory=dict)
    unused_numbers: dict[str, "pd.Series[str]"] = field(default_factory=dict)


def read_given(raw: RawTable, wanted: Wanted, layout: Layout | None) -> Given:
    """Any other column is not read, so it may be anything. A DataFrame has no `layout`."""
    (at_observed,) = _positions(
        raw, [wanted.observed] if wanted.observed else [], "observed", layout
    )
    at_calculated = _positions(raw, wanted.calculated, "calculated", layout)
    if at_observed in at_calculated:
        cause = "cannot hold both the calculated and the observed values"
        raise InputError(Problem(cause, raw.file, column=raw.headers[at_observed]))
    unit = words_and_unit(raw, at_observed)[1]
    columns = [(Header(raw.headers[at_observed], "x_obs", "number"), at_observed)]
    columns += [(_in_unit(raw, at, f"x_calc_{i}", unit), at) for i, at in enumerate(at_calculated)]
    values = {header.written for header, _ in columns}
    for name, written in ("specimen", wanted.specimen), ("programme", wanted.programme):
        if written:
            at = position_of(raw, written)
            columns.append((Header(raw.headers[at], name, "text"), at))
    columns += _other_columns(raw, columns)
    guessed, warnings = _guessed_columns(raw, columns, layout)
    columns += guessed
    for i, name in enumerate(wanted.group_by):
        at = position_of(raw, name)
        columns.append((Header(raw.headers[at], f"group_{i}", "carried"), at))

    converter = Converter(raw.cells.index, raw.file, layout, raw.delimiter)
    frame = _converted([(header, raw.cells[at]) for header, at in columns], converter)
    # A faulty cell of an input only costs its row a band or a trend.
    problems = [*raw.problems] + [
        problem if problem.column in values else replace(problem, severity="warning")
        for problem in converter.problems
    ]
    if errors := errors_in(problems):
        raise InputError(errors)
    problems = _one_a_column(problems)
    names = [words_and_unit(raw, at)[0] for at in at_calculated]
    if len(set(names)) < len(names):
        names = [raw.headers[at] for at in at_calculated]
    if wanted.labels and len(wanted.labels) > len(names):
        raise InputError(Problem("two methods under `calculated` have the same column", raw.file))
    if wanted.quantity and "quantity" not in frame:
        frame["quantity"] = wanted.quantity
    for header, at in columns:
        if header.name == "reinforcement":
            is_unread = frame[header.name].astype("str").fillna("") == ""
            words = raw.cells[at].astype("str").fillna("").str.strip()
            frame[UNREAD_MATERIAL] = words.where(is_unread & ~words.str.lower().isin(NOT_GIVEN), "")
    given = Given(frame, raw.file, list(wanted.labels or names), unit, problems + warnings)
    given.is_labelled, given.decimal = bool(wanted.labels), converter.decimal
    given.written = [raw.cells[at] for at in (at_observed, *at_calculated)]
    _note_unused(given, raw, {at for header, at in columns if header.name not in _MEMBER})
    converter.problems.clear()  # they are reported; its decimal mark holds for further columns
    if wanted.band_by != RHO:
        given.band_by, frame[BAND_VALUE] = _numbers(raw, wanted.band_by, converter, "bands")
    given.trends = dict(_numbers(raw, name, converter, "trend") for name in wanted.trends)
    faults = [replace(problem, severity="warning") for problem in dict.fromkeys(converter.problems)]
    given.warnings = list(dict.fromkeys([*given.warnings, *_one_a_column(faults)]))
    return given


def _numbers(raw: RawTable, name: str, converter: Converter, use: str) -> tuple[str, Floats]:
    """The column with that header, in its own unit, or else the known one of that name.

    It comes with its name. `use` is what a column of words cannot give: "bands" or "trend".
    """
    values: Any = None if _matches(raw, name) else _known_column(raw, name, converter)
    if values is None:
        name, values = _column_as_written(raw, position_of(raw, name), converter, use)
    return name, np.asarray(values, float)


def _column_as_written(raw: RawTable, at: int, converter: Converter, use: str) -> tuple[str, Any]:
    """A column's name with its unit, and its numbers."""
    written, (words, unit) = raw.headers[at].strip(), words_and_unit(raw, at)
    header = Header(raw.headers[at], with_unit("value", unit), "number", unit=unit)
    earlier = len(converter.problems)
    values = _converted([(header, raw.cells[at])], converter)[header.name]
    if converter.problems[earlier:] and values.isna().all():
        cause = f"holds words, so it has no {use}; group by it to get a table by its values"
        raise InputError(Problem(cause, raw.file, column=raw.headers[at]))
    is_plain_name = not unit or written == with_unit(words, unit)
    return written if is_plain_name else f"{words} ({_unit_in_words(unit)})", values


def _unit_in_words(unit: str) -> str:
    return "%" if unit == "pct" else unit_label(unit)


def _known_column(raw: RawTable, name: str, converter: Converter) -> Floats | None:
    """A column that the table has in another unit, or that follows from its known columns."""
    headers = read_headers(tuple(raw.headers), tuple(raw.units))
    cells = [
        (header, raw.cells[at])
        for at, header in enumerate(headers)
        if not header.fault and (known_in_any_unit(header.name) or conversion(header.name, name))
    ]
    with np.errstate(all="ignore"):
        values = cases_of(_converted(cells, converter)).get_numbers(name)
    return None if np.isnan(values).all() else values


def _converted(cells: list[tuple[Header, "pd.Series[Any]"]], converter: Converter) -> pd.DataFrame:
    columns = {
        header.name: column if converted is None else converted
        for (header, column), converted in zip(cells, converter.convert(cells), strict=True)
    }
    return pd.DataFrame(columns, converter.rows)


def _one_a_column(warnings: list[Problem]) -> list[Problem]:
    """The first warning about each column, with the count of its others."""
    by_column: dict[object, list[Problem]] = {}
    for number, warning in enumerate(warnings):
        by_column.setdefault(warning.column or number, []).append(warning)
    return [
        replace(first, cause=first.cause + f" ({len(more)} more in this column)" * bool(more))
        for first, *more in by_column.values()
    ]


def words_and_unit(raw: RawTable, at: int) -> tuple[str, str]:
    """Brackets that hold no known unit, as in "Hsu (1993)", are part of the words."""
    words, unit = split_unit(raw.headers[at].strip())
    if not unit:
        words, unit = stated_unit(raw.headers[at], raw.units[at])
    known = unit_named(unit)
    known = time_unit(unit) if known is None else known
    return (raw.headers[at].strip(), "") if known is None else (words, known)


def _positions(raw: RawTable, names: Sequence[str], what: str, layout: Layout | None) -> list[int]:
    if names:
        return list(dict.fromkeys(position_of(raw, name) for name in names))
    words = (words_and_unit(raw, at)[0] for at in range(len(raw.headers)))
    keys = [re.sub(r"[(\[].*|[\W_]", "", each).casefold() for each in words]
    found = [at for at, key in enumerate(keys) if key == _USUAL[what][0]]
    found = found or [at for at, key in enumerate(keys) if key in _USUAL[what]]
    if len(found) == 1:
        return found
    how = layout.how_to_set(what, "COLUMN") if layout else f"pass {what}=..."
    cause = f"no column of {what} values was found; call it x_{_USUAL[what][1]}, or {how}"
    if found:
        cause = f"several columns may hold the {what} values; rename one, or {how}"
    raise InputError(Problem(f"{cause}. {_listing(raw)}", raw.file, raw.header_row))


def _matches(raw: RawTable, name: str) -> list[int]:
    """The header as it is written wins over one in other letter case, or with a unit."""
    words = [words_and_unit(raw, at)[0] for at in range(len(raw.headers))]
    for headers, key in (raw.headers, str), (raw.headers, header_key), (words, header_key):
        if found := [at for at, header in enumerate(headers) if key(header) == key(name)]:
            return found
    return []


def has_column(raw: RawTable, name: str) -> bool:
    return bool(_matches(raw, name))


def position_of(raw: RawTable, name: str) -> int:
    """Where the column with that header stands. Raises InputError unless there is just one."""
    found = _matches(raw, name)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(Problem(f"{len(found)} columns are called {name}; rename one", raw.file))
    cause = f"there is no column {name}{did_you_mean(name, raw.headers)}. {_listing(raw)}"
    raise InputError(Problem(cause, raw.file, raw.header_row))


def _listing(raw: RawTable) -> str:
    headers = list(filter(None, raw.headers))
    more = ", ..." * (len(headers) > 30)
    return f"The columns are {', '.join(headers[:30])}{more}" if headers else "It has no header"


def _in_unit(raw: RawTable, at: int, name: str, observed: str) -> Header:
    """A column of calculated values, to be read in the unit of the observed ones."""
    header, unit = Header(raw.headers[at], name, "number"), words_and_unit(raw, at)[1]
    if not unit or not observed:
        return header
    own, wanted = SIZES[unit], SIZES[observed]
    if own.dimension != wanted.dimension:
        cause = f"is in {unit}, and the observed values in {observed}; they cannot be compared"
        raise InputError(Problem(cause, raw.file, raw.header_row, header.written))
    return replace(header, factor=own.factor / wanted.factor)


def _other_columns(raw: RawTable, named: list[tuple[Header, int]]) -> list[tuple[Header, int]]:
    """The columns that are known by their headers, beside those that the user `named`."""
    taken, given = {at for _, at in named}, {header.name for header, _ in named}
    columns = []
    for at, header in enumerate(read_headers(tuple(raw.headers), tuple(raw.units))):
        if at in taken or header.name in given:
            continue
        if name := result_column(header.written):
            columns.append((Header(header.written, name, "text"), at))
        elif header.name in _STANDARD and not header.fault:
            columns.append((header, at))
        elif header.name in ("programme", "specimen", "method") and header.fault:
            raise InputError(Problem(header.fault, raw.file, raw.header_row, header.written))
    return columns


def _guessed_columns(
    raw: RawTable, found: list[tuple[Header, int]], layout: Layout | None
) -> tuple[list[tuple[Header, int]], list[Problem]]:
    """Columns under another usual header, such as Study, with a warning that tells each guess."""
    taken, given = {at for _, at in found}, {header.name for header, _ in found}
    meanings = {
        at: usual_meanings(stated_unit(header)[0])
        for at, header in enumerate(raw.headers)
        if at not in taken and len(header) <= 200
    }
    columns, warnings = [], []
    for name in *_GUESSED, "rho_pct":
        ranks = {at: usual[name] for at, usual in meanings.items() if name in usual}
        if not ranks or given & {name, _GUESSED.get(name)}:
            continue
        at = min(ranks, key=ranks.__getitem__)
        if name == "rho_pct":  # it may be a fraction
            cause = "is not used; if it is the rho in %, call it rho_pct"
        else:
            columns.append((Header(raw.headers[at], _GUESSED[name], "text"), at))
            del meanings[at]
            cause = f"is taken as the {name}; if it is not, rename it"
            if name in Wanted._fields:
                cause += (
                    f", or {layout.how_to_set(name, 'COLUMN') if layout else f'pass {name}=...'}"
                )
        warnings.append(
            Problem(cause, raw.file, raw.header_row, raw.headers[at], severity="warning")
        )
    return columns, warnings


def _note_unused(given: Given, raw: RawTable, used: set[int]) -> None:
    """Keep the other columns' cells, to find out later whether they tell pooled rows apart."""
    for at, header in enumerate(raw.headers):
        if at not in used:
            cells = raw.cells[at].astype("str").fillna("")
            sample = cells[cells != ""].head(100)
            has_words = sum(not LOOKS_NUMERIC.fullmatch(cell) for cell in sample) > len(sample) / 2
            (given.unused_words if has_words else given.unused_numbers)[header] = cells
