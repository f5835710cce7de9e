"""Reading a table as one entry of dataset.yaml describes it."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.datasets.description import ColumnRule, Source
from calcobs.datasets.loaders import run_loader
from calcobs.datasets.model import blank
from calcobs.tables.cells import as_text, split
from calcobs.tables.headers import Header, agreeing, in_unit, read_header, stated_unit
from calcobs.tables.layout import Layout, column_letter, column_position
from calcobs.tables.raw import RawTable, header_key, read_raw
from calcobs.tables.reader import Columns, columns_by_header, convert
from calcobs.tables.standard import standardise
from calcobs.tables.table import Table
from calcobs.tables.unit_names import SIZES, unit_named


class SourceReader:
    """Reads the tables of one dataset. A file that several entries share is parsed once."""

    def __init__(self, description_path: Path) -> None:
        self.description = str(description_path)
        self._last: tuple[object, RawTable] | None = None

    def read(self, path: Path, source: Source, key: str) -> Table:
        """Raises InputError only if nothing can be read; other faults are in `problems`."""
        settings = source.model_dump(include=set(Layout.__dataclass_fields__))
        layout = Layout(**settings, section=key)
        raw = self._raw(path, source, layout)
        fault = partial(Problem, file=self.description)
        columns: Columns = []
        taken: set[int] = set()
        problems = list(raw.problems)
        for target, rule in source.columns.items():
            try:
                positions = _positions(raw, rule)
                taken.update(positions)
                columns += [_mapped(raw, position, target, rule) for position in positions]
            except InputError as error:
                problems.append(fault(str(error), key=f"{key}.columns.{target}"))
                columns.append((replace(read_header(target), fault=str(error)), pd.Series()))
        given = [read_header(target).name for target in source.columns]
        if repeated := {name for name in given if given.count(name) > 1}:
            cause = f"gives {', '.join(sorted(repeated))} twice"
            raise InputError(fault(cause, key=f"{key}.columns"))
        if source.other_columns == "keep":
            others, found = columns_by_header(raw, layout, taken, given)
            columns += others
            problems += found
        table = convert(raw, columns, layout)
        table.problems = problems + table.problems
        table.frame = _filled_rows(table)
        for step in (_fill_down, _set_constants, _finish):
            table.problems += [fault(cause, key=f"{key}.{at}") for at, cause in step(table, source)]
        return table

    def _raw(self, path: Path, source: Source, layout: Layout) -> RawTable:
        expected = [name for rule in source.columns.values() for name in rule.headers]
        same = (path, replace(layout, section=None))
        if self._last and self._last[0] == same:
            headers = set(map(header_key, self._last[1].headers))
            if headers.issuperset(map(header_key, expected)):
                return self._last[1]
        self._last = same, read_raw(path, layout, expected)
        return self._last[1]


def _positions(raw: RawTable, rule: ColumnRule) -> list[int]:
    if rule.column is None:
        return [_position(raw, header) for header in rule.headers]
    if column_position(rule.column) >= len(raw.headers):
        raise InputError(f"{raw.file} ends at column {column_letter(len(raw.headers) - 1)}")
    return [column_position(rule.column)]


def _position(raw: RawTable, wanted: str) -> int:
    """The exact header first, since a source may have both d and D."""
    for form in (str.strip, header_key, lambda header: header_key(stated_unit(header)[0])):
        sought = wanted.strip() if form is str.strip else header_key(wanted)
        found = [position for position, header in enumerate(raw.headers) if form(header) == sought]
        if len(found) == 1:
            return found[0]
        if found:
            letters = list(map(column_letter, found))
            raise InputError(
                f"{raw.file} has {wanted} in columns {' and '.join(letters)}; choose one, as in "
                f"`column: {letters[0]}`"
            )
    where = f" in row {raw.header_row}" if raw.header_row else ""
    raise InputError(f"{raw.file} has no header {wanted}{where}{did_you_mean(wanted, raw.headers)}")


def _mapped(
    raw: RawTable, position: int, target: str, rule: ColumnRule
) -> tuple[Header, "pd.Series[Any]"]:
    written = raw.headers[position] or column_letter(position)
    header = read_header(target)
    if header.fault:
        raise InputError(f"{target} {header.fault}")
    is_number = header.unit or rule.unit is not None or rule.scale != 1 or rule.mean_of
    if header.role == "text" and is_number:
        raise InputError(f"{header.name} is text, so it takes no unit, scale or mean_of")
    if header.role == "number" or is_number:
        header = _with_source_unit(replace(header, role="number"), raw, position, rule)
    cells = raw.cells[position]
    if rule.values:
        meanings = {header_key(old): new or "" for old, new in rule.values.items()}
        text = pd.Series(pd.array(as_text(split(cells)), dtype="str"), cells.index)
        new = text.map({cell: meanings.get(header_key(cell)) for cell in text.unique()})
        cells = cells.astype(object).mask(new.notna(), new.map(_as_number, na_action="ignore"))
    return replace(header, written=written, factor=header.factor * rule.scale), cells


def _as_number(text: str) -> float | str:
    """A number in dataset.yaml has a decimal point, whatever the table has."""
    try:
        return float(text) if str(float(text)) in (text, text + ".0") else text
    except ValueError:
        return text


def _with_source_unit(header: Header, raw: RawTable, position: int, rule: ColumnRule) -> Header:
    """The rule's unit comes first, then the file's own, then the one in the rule's name."""
    stated = stated_unit(raw.headers[position], raw.units[position])[1]
    if rule.unit is not None:
        stated = rule.unit
    elif not _tells_a_unit(stated, header):
        return header
    header = in_unit(header, stated)
    if rule.unit is None:
        header = agreeing(header, raw.units[position])
    if header.fault:
        advice = "" if rule.unit is not None else "; `unit` states the right one"
        raise InputError(header.fault + advice)
    return header


def _tells_a_unit(stated: str, header: Header) -> bool:
    """Brackets may hold anything: beside a count, (perp.) is no unit; beside a ratio, (-) is."""
    unit = unit_named(stated)
    if not header.unit:
        return bool(unit) and SIZES[str(unit)].dimension == "number"
    return bool(stated) and (unit != "" or header.unit == "pct")


def _filled_rows(table: Table) -> pd.DataFrame:
    """Beside a longer curve, or a side table, the columns that are read run out early."""
    frame = table.frame
    filled = frame.index.isin([problem.row for problem in table.problems if problem.column])
    for _, column in frame.items():
        filled |= ~blank(column).to_numpy()
    return frame if filled.all() or frame.columns.empty else frame[filled]


Faults = list[tuple[str, str]]


def _fill_down(table: Table, source: Source) -> Faults:
    faults = []
    by_header = {header_key(written): name for name, written in table.headers.items()}
    for wanted in source.fill_down:
        name = wanted if wanted in table.headers else by_header.get(header_key(wanted))
        if name is None:
            faults.append(("fill_down", f"no column {wanted}{did_you_mean(wanted, table.headers)}"))
        elif name in table.frame:
            column = table.frame[name]
            table.frame[name] = column.mask(blank(column)).ffill().fillna(column)
    return faults


def _set_constants(table: Table, source: Source) -> Faults:
    """A constant is the value of every row that has none of its own."""
    faults = []
    for key, text in source.constants.items():
        try:
            one = standardise(pd.DataFrame({key: [text]}))
        except InputError as error:
            faults += [(f"constants.{key}", problem.cause) for problem in error.problems]
            continue
        faults += [(f"constants.{key}", problem.cause) for problem in one.problems]
        name, frame = one.frame.columns[0], table.frame
        constant = one.frame[name].take(np.zeros(len(frame), int)).set_axis(frame.index)
        if name in frame and not blank(frame[name]).all():
            if frame[name].dtype != constant.dtype:
                faults.append((f"constants.{key}", "mixes text and numbers in one column"))
                continue
            constant = frame[name].mask(blank(frame[name]), constant)
        frame[name] = constant
        table.headers.setdefault(name, name)
    return faults


def _finish(table: Table, source: Source) -> Faults:
    if source.name_by_row:
        if "specimen" in table.headers:
            return [("name_by_row", "the table has a specimen column already")]
        table.frame["specimen"] = "row " + table.frame.index.astype("str")
    if source.loader and not any(problem.key for problem in table.problems):
        try:
            table.frame = run_loader(source.loader, table.frame)
        except InputError as error:
            return [("loader", str(error))]
    return []
