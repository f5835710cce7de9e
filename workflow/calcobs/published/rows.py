"""A paper's value for each specimen beside ours: the rows of published_rows.csv."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.direction import Direction
from calcobs.core.errors import InputError, Problem
from calcobs.core.unit_names import SIZES, unit_named
from calcobs.core.units import unit_label
from calcobs.published.causes import cause_of_rows
from calcobs.published.names import by_value, loosely, method_and_quantity
from calcobs.published.printed_rows import PrintedColumn, PrintedRows
from calcobs.published.verdicts import DIFFERS, NEEDS_DATA, verdict
from calcobs.statistics.compute import rows_of
from calcobs.statistics.tables import Description, Row
from calcobs.studies.paper_keys import Published
from calcobs.tables.digits import half_of_last_digit

_KEY = "published.rows"
_NOT_FOUND = "the study has no such specimen"
_SEVERAL = "several of the study's rows match; give `programme` or `level` under `rows`"


@dataclass
class RowComparison:
    """What the printed rows gave.

    Attributes:
        columns: For each printed column its method, header, unit and possible cause.
        rows: For each printed value its specimen, both numbers, the tolerance and the verdict.
            `column` is its place in `columns`, and `row` its row in the file.
        printed_ratios: By the index of our ratios, the printed one, whether it differs, and half
            of its last digit as a share of it.
    """

    columns: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    printed_ratios: dict[int, tuple[float, bool, float]] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)


def compare_rows(
    printed: PrintedRows,
    published: Published,
    ratios: pd.DataFrame,
    rounding: pd.DataFrame,
    study: Description,
    by_row_number: bool,
) -> RowComparison:
    """The rows come in the paper's order. `by_row_number` says that they are the study's own."""
    assert published.rows
    if not by_row_number and (printed.marks["specimen"] == "").all():
        cause = f"{printed.file} has no column specimen; name it with `specimen: HEADER`"
        raise InputError(Problem(cause, key=_KEY))
    found, direction = RowComparison(warnings=[*printed.warnings]), Direction.of_study(study)
    marks = rows_of(printed.marks.reset_index(names="row"))
    for position, column in enumerate(printed.columns):
        method, quantity = method_and_quantity(column.method, published.rows.quantity, study, _KEY)
        own = ratios[(ratios["method"] == method) & (ratios["quantity"] == quantity)]
        ours = _Ours(own, rounding, column, _unit_factor(column, study, quantity), direction)
        rows: list[Row] = []
        for mark, number in zip(marks, column.numbers, strict=True):
            # In a table with a column of methods, a row may be another method's.
            if number is not None and (not by_row_number or ours.has_row(mark["row"])):
                row: Row = {**mark, "method": method, "column": position}
                row["compared"] = column.of
                row["published"] = f"{number:f}"
                row["digit"] = float(half_of_last_digit(number))
                rows.append(row | ours.beside(row, by_row_number, published))
        judged = [row for row in rows if row["verdict"] != NEEDS_DATA]
        for row in judged:
            value = float(row["published"])
            as_ratio = ours.as_ratio(row["index"], value)
            share = row["digit"] / abs(value) if value else 0.0
            differs = row["verdict"] == DIFFERS
            found.printed_ratios.setdefault(row["index"], (as_ratio, differs, share))
        cause = _cause(judged, direction if column.of == "ratio" else None)
        found.columns.append(
            {"method": method, "of": column.of, "header": column.header, "cause": cause}
        )
        found.rows += rows
    found.rows.sort(key=lambda row: row["row"])
    found.warnings += _unmatched(found.rows, printed.file)
    return found


def _cause(rows: list[Row], direction: Direction | None) -> str:
    printed, digit, computed, rounding = (
        np.array([row[name] for row in rows], float)
        for name in ("published", "digit", "computed", "rounding")
    )
    return cause_of_rows(printed, digit, computed, rounding, direction)


class _Ours:
    """One method's rows of the study, as the values that a printed column holds."""

    def __init__(
        self,
        ratios: pd.DataFrame,
        rounding: pd.DataFrame,
        column: PrintedColumn,
        factor: float,
        direction: Direction,
    ) -> None:
        self._is_ratio, self._factor, self._direction = column.of == "ratio", factor, direction
        shares = rounding.loc[ratios.index]
        if self._is_ratio:
            # A row that the statistics leave out can still be checked.
            values = direction.divide(ratios["x_calc"], ratios["x_obs"])
        else:
            values, shares = ratios["x_calc"], shares.drop(columns="x_obs", errors="ignore")
        table = ratios.filter(["specimen", "programme", "level_name", "status", "x_obs", "row"])
        table = table.assign(value=factor * values, rounding=shares.sum(axis="columns"))
        self._rows = {row["index"]: row for row in rows_of(table.reset_index(names="index"))}
        self._by_mark, self._by_row = defaultdict(list), defaultdict(list)
        for row in self._rows.values():
            self._by_mark[loosely(row["specimen"])].append(row)
            self._by_row[row.get("row")].append(row)

    def has_row(self, number: int) -> bool:
        """Whether that row of the study's own table gave one of these."""
        return number in self._by_row

    def beside(self, printed: Row, by_row_number: bool, published: Published) -> Row:
        """Our value for a printed row, with the verdict."""
        matches = self._by_row[printed["row"]] if by_row_number else self._matches(printed)
        if reason := _why_no_value(matches):
            return {"computed": None, "tolerance": None, "verdict": NEEDS_DATA, "note": reason}
        (ours,) = matches
        value = ours["value"]
        tolerance = printed["digit"] + ours["rounding"] * abs(value)
        number, is_fitted = float(printed["published"]), bool(published.fitted)
        found = verdict(number, tolerance, *published.plausible(value), is_fitted=is_fitted)
        namesakes = self._by_mark[loosely(ours["specimen"])]
        is_shared = any(row["programme"] != ours["programme"] for row in namesakes)
        return {
            "specimen": printed["specimen"] or ours["specimen"],
            "programme": ours["programme"] if is_shared else "",
            "index": ours["index"],
            "rounding": ours["rounding"] + published.fitted_within_pct / 100,
            "computed": value,
            "tolerance": tolerance,
            "verdict": found,
            "note": "",
        }

    def as_ratio(self, index: int, printed: float) -> float:
        """The ratio that a printed value stands for."""
        if self._is_ratio:
            return printed / self._factor
        with np.errstate(all="ignore"):
            calculated = np.float64(printed / self._factor)
            ratio = self._direction.divide(calculated, self._rows[index]["x_obs"])
        return float(ratio) if np.isfinite(ratio) else np.nan

    def _matches(self, printed: Row) -> list[Row]:
        rows: list[Row] = self._by_mark[loosely(printed["specimen"])]
        tests: list[tuple[str, str, Any]] = [
            ("programme", "programme", loosely),
            ("level", "level_name", by_value),
        ]
        for theirs, ours, form in tests:
            if printed[theirs]:
                rows = [row for row in rows if form(row[ours]) == form(printed[theirs])]
        rows = [row for row in rows if row["specimen"] == printed["specimen"]] or rows
        # A copy of the test in another dataset is left out, and is not the one that is meant.
        return [row for row in rows if row["status"] == "ok"] or rows


def _why_no_value(matches: list[Row]) -> str:
    if len(matches) != 1:
        return _SEVERAL if matches else _NOT_FOUND
    if not np.isfinite(matches[0]["value"]):
        return f"the study has no value ({matches[0]['status'].replace('_', ' ')})"
    return ""


def _unit_factor(column: PrintedColumn, study: Description, quantity: str) -> float:
    """What turns our values into the unit of a printed column."""
    if column.of == "ratio":
        return 100.0 if column.unit == "pct" else 1.0
    label = study["quantities"][quantity]
    if not column.unit or not (unit := unit_named(label)):
        return 1.0
    if SIZES[unit].dimension != SIZES[column.unit].dimension:
        cause = (
            f"{column.header} is in {unit_label(column.unit)}, and the study's values in {label}"
        )
        raise InputError(Problem(cause, key=f"{_KEY}.calculated.{column.method}"))
    return float(SIZES[unit].factor / SIZES[column.unit].factor)


def _unmatched(rows: list[Row], file: str) -> Iterator[Problem]:
    for reason in _NOT_FOUND, _SEVERAL:
        if marks := {row["row"]: row["specimen"] for row in rows if row["note"] == reason}:
            first, more = min(marks), f" ({len(marks)} rows in all)" if len(marks) > 1 else ""
            cause = f"{marks[first] or 'a row with no mark'} is not compared: {reason}{more}"
            yield Problem(cause, file, first, severity="warning")
