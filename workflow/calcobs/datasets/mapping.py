"""Reading a table as one entry of dataset.yaml describes it."""

import json
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem, did_you_mean, errors_in
from calcobs.datasets.column_rules import mapped, overridden, positions_of, positions_to_ignore
from calcobs.datasets.description import Source
from calcobs.datasets.loaders import run_loader
from calcobs.datasets.model import KEY, blank
from calcobs.datasets.products import FACTOR, Product, read_product, work_out
from calcobs.members.kinds import read_kind
from calcobs.tables.headers import (
    read_header,
)
from calcobs.tables.layout import Layout
from calcobs.tables.raw import header_key, read_raw
from calcobs.tables.reader import Columns, columns_by_header, convert
from calcobs.tables.standard import standardise
from calcobs.tables.table import RawTable, Table


class SourceReader:
    """Reads the tables of one dataset. A file that several entries share is parsed once."""

    def __init__(self, description_path: Path, kind: str = "") -> None:
        self.description, self.kind = str(description_path), kind
        self._last: tuple[object, RawTable] | None = None

    def read(self, path: Path, source: Source, key: str) -> Table:
        """Raises InputError only if nothing can be read; other faults are in `problems`."""
        kind = _kind_of(source, self.kind)
        settings = source.model_dump(include=set(Layout.__dataclass_fields__))
        layout = Layout(**settings, section=key, kind=kind)
        raw = self._raw(path, source, layout)
        fault = partial(Problem, file=self.description)
        columns: Columns = []
        problems = list(raw.problems)
        ignored: set[int] = set()
        for header in source.ignore:
            try:
                ignored.update(positions_to_ignore(raw, header))
            except InputError as error:
                problems.append(fault(str(error), key=f"{key}.ignore"))
        source = _without_rules_for(ignored, source, raw)
        taken = set(ignored)
        given = [read_header(target).name for target in source.columns]
        named = {*given, *(read_header(constant).name for constant in source.constants)}
        products = []
        for target, rule in source.columns.items():
            place = f"{key}.columns.{target}"
            try:
                if rule.multiply_by or rule.divide_by:
                    products.append(read_product(raw, target, rule, named, columns, taken))
                    continue
                positions = positions_of(raw, rule)
                taken.update(positions)
                columns += [mapped(raw, position, target, rule) for position in positions]
                if cause := overridden(raw, positions[0], rule):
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
        set_constants = partial(_set_constants, kind=kind)
        for step in (_fill_down, set_constants, partial(_multiply, products=products), _finish):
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


def _without_rules_for(ignored: set[int], source: Source, raw: RawTable) -> Source:
    """`ignore` comes before `columns`, so that one line drops a column. A mean loses that gauge."""
    if not ignored:
        return source
    rules = dict(source.columns)
    for target, rule in source.columns.items():
        with suppress(InputError):  # reported when the rule is applied
            is_kept = [position not in ignored for position in positions_of(raw, rule)]
            if not any(is_kept):
                del rules[target]
            elif not all(is_kept):
                gauges = list(compress(rule.mean_of, is_kept))
                rules[target] = rule.model_copy(update={"mean_of": gauges})
    return source.model_copy(update={"columns": rules})


def _kind_of(source: Source, of_dataset: str) -> str:
    """The kind of the table's rows that name none: its constant, or else the dataset's."""
    for key, text in source.constants.items():
        if read_header(key).name == "kind":
            with suppress(ValueError):  # reported with the other constants
                return read_kind(str(text))
    return of_dataset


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


def _set_constants(table: Table, source: Source, kind: str) -> Faults:
    """A constant is the value of every row that has none of its own."""
    faults = []
    for key, text in source.constants.items():
        try:
            one = standardise(pd.DataFrame({key: [text]}), kind)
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
    for name in [name for name in table.frame.columns if name.startswith(FACTOR)]:
        del table.frame[name], table.headers[name], table.units[name]
    return faults


def _numbered(frame: pd.DataFrame) -> "pd.Series[str]":
    """The marks, with T1 (2) for the second T1 of a programme."""
    marks = frame["specimen"]
    number = frame.groupby([name for name in KEY[1:] if name in frame]).cumcount() + 1
    return marks.mask((number > 1) & (marks != ""), marks + " (" + number.astype("str") + ")")


def _finish(table: Table, source: Source) -> Faults:
    if source.name_by_row:
        if "specimen" in table.headers:
            listed = json.dumps([*source.ignore, table.headers["specimen"]], ensure_ascii=False)
            cause = f"the table has a specimen column already; to drop it, set `ignore: {listed}`"
            return [("name_by_row", cause)]
        table.frame["specimen"] = "row " + table.frame.index.astype("str")
    if source.number_repeats and "specimen" in table.frame:
        table.frame["specimen"] = _numbered(table.frame)
    if source.loader and not any(problem.key for problem in errors_in(table.problems)):
        try:
            table.frame = run_loader(source.loader, table.frame)
        except InputError as error:
            return [("loader", str(error))]
    return []
