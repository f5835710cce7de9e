"""`calcobs calc` and `calcobs.calculate`: each row names its own method, quantity and options."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import Columns
from calcobs.calc.results import RESULT_COLUMNS, Results, Scrutiny
from calcobs.core.arrays import Index, Mask
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.units import split_unit
from calcobs.datasets.audit.rows import row_warnings
from calcobs.datasets.model import values
from calcobs.members.kinds import guess_kind, is_own
from calcobs.methods.discovery import load_methods, require
from calcobs.methods.input_rules import RULES
from calcobs.methods.learner import Learner
from calcobs.methods.options import parse_options
from calcobs.methods.registry import Method
from calcobs.tables.standard import standardise
from calcobs.tables.table import Table

# Without one of these the file is at fault, not a row: it cannot have been meant to lack it.
_BASIC_COLUMNS = (
    "b_mm",
    "h_mm",
    "d_mm",
    "As_mm2",
    "fcm_MPa",
    "M_kNm",
    "P_kN",
    "span_mm",
    "loading",
)


def calculate(frame: pd.DataFrame) -> pd.DataFrame:
    """Calculate every row of `frame`, and return it with the results in new columns.

    A row names its `method` and `quantity`, optionally its `options` as `k=v;k=v`, and its inputs
    in columns that carry their unit, such as `b_mm` or `fcm_psi`.

    Args:
        frame: One case a row. It is left as it is.

    Returns:
        The rows with `x_calc` and its `unit`, `status`, `warning` and `assumed`, then any further
            results of the methods. A row that cannot be calculated has its reason as `status`. A
            doubtful input, such as a modulus in the wrong unit, is in `warning`.

    Raises:
        InputError: The table cannot be read, or names an unknown method or option.
    """
    load_methods()
    return with_results(frame, calculate_table(standardise(frame)))


def with_results(frame: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """Results of an earlier run are replaced; a further result never replaces a user's column."""
    earlier = [name for name in RESULT_COLUMNS if name in frame.columns]
    if "x_calc" in earlier:
        frame = frame.drop(columns=earlier)
    elif earlier:
        frame = frame.rename(columns={name: f"{name}_input" for name in earlier})
    clashes = {name: f"calc_{name}" for name in results.columns if name in frame.columns}
    if clashes:
        frame = frame.drop(columns=list(clashes.values()), errors="ignore")
        results = results.rename(columns=clashes)
    return pd.concat([frame, results.set_axis(frame.index)], axis=1)


def calculate_table(table: Table) -> pd.DataFrame:
    """The result columns for a table that the reader has put into standard columns."""
    frame = table.frame
    problems = errors_in(table.problems)
    for name in "method", "quantity":
        if name not in frame.columns:
            problems.append(Problem("the column is missing", table.file, column=name))
    if problems:
        raise InputError(problems)

    jobs = []
    for (id, quantity, options, profile), rows in groups_of(frame):
        column = "method"
        try:
            entries = require(id, quantity)
            for entry in entries:
                if isinstance(entry.function, Learner):
                    raise InputError(entry.function.refusal)
            column = "options"
            given = ({"profile": profile} if profile else {}) | parse_options(options)
            jobs += [(r, m, m.read_options(given)) for m, r in _by_kind(frame, rows, entries)]
        except InputError as error:
            problems.append(Problem(str(error), table.file, _row_number(frame, rows[0]), column))
    if problems:
        raise InputError(problems)

    results = Results(_with_own_kinds(frame, jobs), _scrutiny(table))
    for job in jobs:
        results.run(*job)
    outcome = results.table()
    _refuse_missing_columns(table, outcome["status"])
    return outcome


def _with_own_kinds(
    frame: pd.DataFrame, jobs: list[tuple[Index, Method, dict[str, Any]]]
) -> pd.DataFrame:
    """Under a method for a user's own kind, a row that names no kind is of that one.

    The checks of the inputs would otherwise take it for a beam.
    """
    own = [(rows, method.kinds[0]) for rows, method, _ in jobs if all(map(is_own, method.kinds))]
    if not own:
        return frame
    kinds = values(frame, "kind", "").to_numpy(object, copy=True, na_value="")
    for rows, kind in own:
        kinds[rows[kinds[rows] == ""]] = kind
    return frame.assign(kind=pd.array(kinds, dtype="str"))


def _scrutiny(table: Table) -> Scrutiny:
    """What `check` would say of the table: the warnings of the reader, and of the audit."""
    of_columns: list[str] = []
    of_cells: dict[str, list[int]] = defaultdict(list)
    for problem in (problem for problem in table.problems if problem.column):
        text = str(replace(problem, file=None, row=None))
        if problem.row is not None and problem.row in table.frame.index:
            of_cells[text].append(problem.row)
        else:
            of_columns.append(text)

    def warnings(columns: Columns, rows: Index) -> Iterator[tuple[Mask, str]]:
        yield from ((np.ones(len(rows), bool), text) for text in of_columns)
        for text, found in of_cells.items():
            yield table.frame.index[rows].isin(found), text
        yield from row_warnings(columns, len(rows), table.units)

    return warnings


def groups_of(frame: pd.DataFrame) -> Iterator[tuple[list[str], Index]]:
    """The rows of each distinct method, quantity, options and profile."""
    names = ("method", "quantity", "options", "profile")
    group = np.zeros(len(frame), np.intp)
    for name in filter(frame.columns.__contains__, names):
        codes, distinct = frame[name].array.factorize(use_na_sentinel=False)
        if len(distinct) > 1:
            group = pd.factorize(group * len(distinct) + codes)[0]
    order = np.argsort(group, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(group[order])) + 1) if len(frame) else []:
        cells = (frame[name].iloc[rows[0]] if name in frame.columns else "" for name in names)
        yield ["" if pd.isna(cell) else str(cell).strip() for cell in cells], rows


def _by_kind(
    frame: pd.DataFrame, rows: Index, entries: list[Method]
) -> Iterator[tuple[Method, Index]]:
    """Where both share an id, a tie is a row of that `kind`, or one with no bending."""
    if len(entries) == 1:
        yield entries[0], rows
        return
    part = frame.iloc[rows].reindex(columns=["kind", "span_mm", "d_mm", "M_kNm"])
    bent = part["span_mm"].notna() | part["d_mm"].notna() | (part["M_kNm"] > 0)
    guessed = guess_kind(is_bent=bent)
    kind = np.where(part["kind"].isna() | (part["kind"] == ""), guessed, part["kind"])
    owner = np.zeros(len(rows), int)
    for position, entry in enumerate(entries):
        owner[np.isin(kind, entry.kinds)] = position
    yield from ((entry, rows[owner == position]) for position, entry in enumerate(entries))


def _refuse_missing_columns(table: Table, status: "pd.Series[str]") -> None:
    present = {split_unit(name)[0] for name in table.frame.columns}
    statuses = set(status.unique())
    problems = [
        Problem(
            "the column is missing, and this row's method needs it",
            table.file,
            _row_number(table.frame, int(np.argmax(status == f"missing_{name}"))),
            name,
        )
        for name in _BASIC_COLUMNS
        if f"missing_{name}" in statuses and not present & _symbols_that_give(name)
    ]
    if problems:
        raise InputError(problems)


def _symbols_that_give(name: str) -> set[str]:
    symbol = split_unit(name)[0]
    ways = getattr(RULES.get(symbol), "ways", ())
    others = {"P": ["M"], "As": ["bar"]}.get(symbol, [])
    return {symbol, *others, *(way.source for way in ways)}


def _row_number(frame: pd.DataFrame, position: int) -> int:
    label = frame.index[position]
    return int(label) if isinstance(label, int | np.integer) else position + 1
