"""One method on the rows of a table."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc import hooks
from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.unit_names import RESULT_UNITS
from calcobs.members.validity import impossibilities
from calcobs.methods.calling import foreign_rows, quantity_of_method, setting_of, takes_beam_loads
from calcobs.methods.cases import Cases, one_per_row
from calcobs.methods.derived import Setting
from calcobs.methods.discovery import describe_failure
from calcobs.methods.loads import with_settled_loads
from calcobs.methods.registry import Method
from calcobs.methods.row_notes import Labels, RowNotes

FAILED = "method_failed"

# Bounds the solvers' memory whatever the size of the table, and keeps their arrays in the cache.
CHUNK = 5000


class Columns(Mapping[str, NDArray[Any]]):
    """Rows of a standard table as arrays. A column is converted when it is first read."""

    def __init__(self, frame: pd.DataFrame, rows: Index | None = None) -> None:
        self._frame, self._rows = frame, rows
        self._names = dict.fromkeys(frame.columns)
        self._arrays: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._names:  # pandas is slow to say so
            raise KeyError(name)
        if name not in self._arrays:
            column = self._frame[name]
            if pd.api.types.is_numeric_dtype(column.dtype):
                values = column.to_numpy(float, na_value=np.nan)
                self._arrays[name] = values if self._rows is None else values[self._rows]
            else:
                part = column if self._rows is None else column.take(self._rows)
                self._arrays[name] = part.to_numpy(object, na_value="")
        return self._arrays[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Outcome(NamedTuple):
    """`x_calc` is in the method's unit, and NaN wherever the status is not ok."""

    x_calc: Floats
    status: Labels
    warning: Labels
    assumed: Labels
    further: dict[str, NDArray[Any]]


def cases_of(frame: pd.DataFrame, profile: str = "common", notes: RowNotes | None = None) -> Cases:
    """A standard table as a method's input. `notes` collects what is declined and assumed."""
    return Cases(Columns(frame), len(frame), Setting(profile), notes)


def evaluate(
    table: Columns,
    size: int,
    method: Method,
    options: Mapping[str, Any],
    warnings: Iterable[tuple[Mask, str]] = (),
) -> Outcome:
    """`options` have been through `method.read_options`. No exception of the method gets out.

    `warnings` are those of the inputs. An impossible row gets only what makes it so.
    """
    own = dict(options)
    setting = setting_of(method, own.pop("profile", "common"), own.pop("shrinkage", "off"))
    notes = RowNotes(size)
    if "kind" in table:
        foreign = np.flatnonzero(foreign_rows(table["kind"], method))
        notes.decline(foreign, f"not_a_{setting.member}")
    for broken in impossibilities(table, size):
        rows = np.flatnonzero(broken.rows & notes.ok)
        notes.decline(rows, broken.status)
        notes.note("warning", rows, f"{broken.column} {broken.cause}")
    for marked, text in warnings:
        notes.note("warning", np.flatnonzero(marked & notes.ok), text)

    cases, possible = Cases(table, size, setting, notes), np.flatnonzero(notes.ok)
    if len(possible) < size:
        cases = cases.select_rows(possible)
    x_calc = np.full(size, np.nan)
    if len(possible):
        try:
            # A formula is worked out on both sides of a branch, and for rows that it declined.
            with np.errstate(all="ignore"), hooks.around_method(method):
                if takes_beam_loads(method):
                    cases = with_settled_loads(cases, quantity_of_method(method))
                x_calc[possible] = one_per_row(method.function(cases, **own), len(cases))
        except (Exception, SystemExit) as error:
            notes.decline(possible, FAILED)
            notes.note("warning", possible, f"{method.id} raised {describe_failure(error)}")
    notes.decline(np.flatnonzero(~np.isfinite(x_calc)), "no_solution")
    if setting.shrinkage != "off" and "free_shrinkage" not in cases.get_used():
        notes.note("warning", np.flatnonzero(notes.ok), "this method ignores shrinkage")

    declined = ~notes.ok
    x_calc[declined] = np.nan
    for values in notes.results.values():
        values[declined] = "" if values.dtype == object else np.nan
    said = notes.notes("warning"), notes.notes("assumed")
    return Outcome(x_calc / RESULT_UNITS[method.unit].factor, notes.status, *said, notes.results)
