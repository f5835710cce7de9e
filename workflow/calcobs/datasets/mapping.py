"""Reading a table as one entry of dataset.yaml describes it."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.columns import known_column, standard_column
from calcobs.core.errors import InputError, Problem, did_you_mean, errors_in
from calcobs.datasets.description import Cells, ColumnRule, Source
from calcobs.datasets.loaders import run_loader
from calcobs.datasets.model import blank
from calcobs.datasets.products import Factor, Product, work_out
from calcobs.tables.cells import as_text, split
from calcobs.tables.headers import (
    Header,
    agreeing,
    in_unit,
    read_header,
    stated_unit,
    symbol_and_unit,
)
from calcobs.tables.layout import Layout, column_letter, column_position
from calcobs.tables.raw import RawTable, header_key, read_raw
from calcobs.tables.reader import Columns, columns_by_header, convert
from calcobs.tables.standard import standardise
from calcobs.tables.table import Table
from calcobs.tables.unit_names import SIZES, unit_named

# How the names of the columns begin that are read only to be multiplied.
_FACTOR = "_factor "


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
        given = [read_header(target).name for target in source.columns]
        named = {*given, *(read_header(constant).name for constant in source.constants)}
        products = []
        for target, rule in source.columns.items():
            place = f"{key}.columns.{target}"
            try:
                if rule.multiply_by or rule.divide_by:
                    products.append(_product(raw, target, rule, named, columns, taken))
                    continue
                positions = _positions(raw, rule)
                taken.update(positions)
                columns += [_mapped(raw, position, target, rule) for position in positions]
                if cause := _overridden(raw, positions[0], rule):
                    problems.append(fault(cause, key=place, severity="warning"))
            except InputError as error:
                problems.append(fault(str(error), key=place))
                columns.append((replace(read_header(target), fault=str(error)), pd.Series()))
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
        for step in (_fill_down, _set_constants, partial(_multiply, products=products), _finish):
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


def _positions(raw: RawTable, rule: Cells) -> list[int]:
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
    if target.endswith("_days") and known_column(target) and rule.unit is None and rule.scale == 1:
        unit = unit_named(_stated(raw, position))
        if unit and SIZES[unit].dimension == "time" and unit != "days":
            is_number, rule = True, rule.model_copy(update={"unit": unit})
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
    stated = _stated(raw, position)
    if rule.unit is not None:
        stated = rule.unit
    elif not _tells_a_unit(stated, header, scaled=abs(rule.scale) != 1):
        return header
    header = in_unit(header, stated)
    if rule.unit is None:
        header = agreeing(header, raw.units[position])
    if header.fault:
        advice = (
            "" if rule.unit is not None else "; if the file's unit is wrong, `unit` overrides it"
        )
        if header.name == "mean_strain" and SIZES[unit_named(stated) or ""].dimension == "length":
            advice = "; name it elongation_mm, which is divided by the tie's length"
        raise InputError(header.fault + advice)
    return header


def _stated(raw: RawTable, position: int) -> str:
    return stated_unit(raw.headers[position], raw.units[position])[1]


def _overridden(raw: RawTable, position: int, rule: ColumnRule) -> str:
    """A file may name the wrong unit, but one of another kind is more likely another column."""
    own, told = unit_named(_stated(raw, position)), unit_named(rule.unit or "?")
    if (
        own
        and told is not None
        and SIZES[own].dimension != SIZES[told].dimension
        and rule.scale == 1
    ):
        kind = SIZES[own].dimension
        return f"{raw.headers[position]} is a {kind} by its header, but is read in {rule.unit}"
    return ""


def _tells_a_unit(stated: str, header: Header, *, scaled: bool) -> bool:
    """Brackets may hold anything: beside a count, (perp.) is no unit; beside a ratio, (-) is."""
    unit = unit_named(stated)
    if not header.unit:
        # A scale may well turn millimetres into a strain.
        is_strict = standard_column(header.name) is not None and not scaled
        return bool(unit) and (SIZES[str(unit)].dimension == "number" or is_strict)
    return bool(stated) and (unit != "" or header.unit == "pct")


def _product(
    raw: RawTable, target: str, rule: ColumnRule, named: set[str], columns: Columns, taken: set[int]
) -> Product:
    """Each factor is one of the `named` columns, or else the file's, which joins `columns`."""
    header = read_header(target)
    if header.fault or header.role == "text":
        raise InputError(f"{target} {header.fault or 'is text, so it cannot be worked out'}")
    if rule.values:
        raise InputError("takes no `values` beside multiply_by or divide_by")
    factors = []
    parts = [(rule, 1), *((c, 1) for c in rule.multiply_by), *((c, -1) for c in rule.divide_by)]
    for cells, power in parts:
        name = cells.header or ""
        if name in named - {header.name} and cells.unit is None:
            factors.append(Factor(name, name, symbol_and_unit(name)[1], power))
            continue
        positions = _positions(raw, cells)
        written = raw.headers[positions[0]] or column_letter(positions[0])
        own = read_header(written, raw.units[positions[0]])
        if own.role == "number" and not own.fault and cells.unit is None:
            unit: str | None = own.unit
        else:
            unit = unit_named(_stated(raw, positions[0]) if cells.unit is None else cells.unit)
        if unit is None and cells.unit is not None:
            raise InputError(f"{cells.unit} is not a known unit")
        # A standard column, such as rho_pct, is read in its own right as well.
        if own.fault or own.name == header.name or (cells is rule and own.role == "carried"):
            taken.update(positions)
        factors.append(Factor(written, f"{_FACTOR}{len(columns)}", unit or "", power))
        columns += [
            (Header(written, factors[-1].column, "number"), raw.cells[p]) for p in positions
        ]
    return Product(header.name, f"columns.{target}", rule.scale, factors)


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
        table.units.setdefault(name, one.units[name])
    return faults


def _multiply(table: Table, source: Source, products: list[Product]) -> Faults:
    faults = []
    for product in products if not any(p.key for p in errors_in(table.problems)) else ():
        try:
            work_out(table, product)
        except InputError as error:
            faults.append((product.key, str(error)))
        table.headers[product.name] = product.name
        table.units.pop(product.name, None)
    for name in [name for name in table.frame.columns if name.startswith(_FACTOR)]:
        del table.frame[name], table.headers[name], table.units[name]
    return faults


def _finish(table: Table, source: Source) -> Faults:
    if source.name_by_row:
        if "specimen" in table.headers:
            return [("name_by_row", "the table has a specimen column already")]
        table.frame["specimen"] = "row " + table.frame.index.astype("str")
    if source.loader and not any(problem.key for problem in errors_in(table.problems)):
        try:
            table.frame = run_loader(source.loader, table.frame)
        except InputError as error:
            return [("loader", str(error))]
    return []
