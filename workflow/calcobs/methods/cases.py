"""The rows that a method is asked to calculate."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core import outline
from calcobs.core.arrays import Floats, Index
from calcobs.core.columns import COLUMNS, LATER_COLUMNS, further_layers, standard_column
from calcobs.core.units import UNITS, split_unit
from calcobs.mechanics.batch import take
from calcobs.mechanics.elastic import BeamSection
from calcobs.methods.derived import (
    SCATTER_PREFIX,
    Setting,
    is_blank,
    kinds_of,
    stated_ratio,
)
from calcobs.methods.input_rules import LATER_RULES, RULES
from calcobs.methods.inputs import DERIVED
from calcobs.methods.row_notes import OK, OUTSIDE_RANGE, RowNotes

_STANDARD_NAME = {column.symbol: name for name, column in COLUMNS.items()}
_LATER_UNIT = {column.symbol: column.unit for column in LATER_COLUMNS.values()}


class Cases:
    """A method's input: one array a symbol, in N, mm and MPa.

    A symbol is a column's name without its unit: `c.b`, `c.fcm`, `c.M`, and likewise for the
    user's own columns. Derived symbols such as `c.n`, `c.rho`, `c.I1` and `c.Mcr` are there too.
    Reading a symbol fills its blanks from the material profile and records that; a row that
    stays blank is declined as `missing_<column>`. Use `get` for an optional input.

    Wherever `rows` marks rows, it is a boolean array, or one boolean for them all.
    """

    def __init__(
        self,
        table: Mapping[str, NDArray[Any]],
        size: int,
        setting: Setting | None = None,
        notes: RowNotes | None = None,
    ) -> None:
        self._table, self._size, self._setting = table, size, setting or Setting()
        self._notes = notes or RowNotes(size)
        self._values: dict[str, Any] = {}
        # Of a selection: its rows in the table, and the symbols that stand in for the table's.
        self._rows: Index | None = None
        self._replaced: dict[str, NDArray[Any]] = {}
        # Of stations: the cases whose values they inherit, and at which rows.
        self._whole: tuple[Cases, Index] | None = None

    def __len__(self) -> int:
        return self._size

    def __getattr__(self, symbol: str) -> NDArray[Any]:
        if symbol.startswith("_"):
            raise AttributeError(symbol)
        values: NDArray[Any] = self._value(symbol)
        if isinstance(values, np.ndarray) and symbol not in DERIVED:
            self.decline(is_blank(values), f"missing_{self._column(symbol)}")
        self.__dict__[symbol] = values
        return values

    def get(self, symbol: str, default: ArrayLike = np.nan) -> NDArray[Any]:
        """The symbol with `default` in its blanks, declining no row."""
        values = self._value(symbol)
        if values.dtype == object and not isinstance(default, str):
            return np.asarray(values)
        if isinstance(default, str) and values.dtype != object:
            return np.where(np.isnan(values), default, values.astype(str)).astype(object)
        return np.where(is_blank(values), default, values)

    def decline(self, rows: ArrayLike, reason: str) -> None:
        """Give no result for these rows; `reason` becomes their status, unless they have one."""
        if reason.strip() in ("", OK):
            raise ValueError("a declined row needs a reason")
        self._notes.decline(self._in_table(rows), reason)

    def warn(self, rows: ArrayLike, text: str) -> None:
        """Keep these rows' results, with a warning."""
        self._notes.note("warning", self._in_table(rows), text)

    def assume(self, rows: ArrayLike, text: str) -> None:
        """Record with these rows' results a value that was not given."""
        self._notes.note("assumed", self._in_table(rows), text)

    def report(self, column: str, values: ArrayLike) -> None:
        """Add a further result, in N, mm and MPa. It is converted to the unit in its name."""
        array = np.broadcast_to(values, self._size)
        if self._whole:  # stations along a span: only their own caller can make sense of it
            self._values[column] = array
        else:
            self._notes.report(column, self._in_table(True), array)

    def warn_outside_range(self, rows: ArrayLike, text: str) -> None:
        """As `warn`, for rows outside the range that the method's authors state.

        A method that is outside its range on most of a study's rows is not named best.
        """
        self.warn(rows, OUTSIDE_RANGE + text)

    # The names below are unlikely ones for a user's column, which they would hide.

    def get_given(self, symbol: str) -> NDArray[Any]:
        """The symbol as the table has it, in N, mm and MPa, with no blank filled."""
        name = self._column(symbol)
        if name not in self._table:
            is_text = name in COLUMNS and COLUMNS[name].text
            return np.broadcast_to(np.array("", object) if is_text else np.nan, self._size)
        values: NDArray[Any] = self._table[name]
        values = values if self._rows is None else values[self._rows]
        factor = 1 if name == symbol else UNITS[split_unit(name)[1]].factor
        return values.view() if values.dtype == object or factor == 1 else values * factor

    def get_numbers(self, symbol: str, default: ArrayLike = np.nan) -> Floats:
        """As `get`, for a column that may hold words, which count as blanks and are warned of.

        `age_days` and `duration_days` follow from each other here.
        """
        values = self._numbers_given(symbol)
        if symbol in LATER_RULES and (blank := np.isnan(values)).any():
            values = np.where(blank, LATER_RULES[symbol](self, blank), values)
        return np.where(np.isnan(values), default, values)

    def get_needed(self, rows: ArrayLike, symbol: str, default: ArrayLike = np.nan) -> Floats:
        """As `get`, but those of `rows` that stay blank are declined as `missing_<column>`."""
        values = self.get(symbol, default)
        self.decline(np.asarray(rows) & is_blank(values), f"missing_{self._column(symbol)}")
        return values

    def get_native(self, symbol: str) -> Floats | None:
        """The method's own value of a material property under the native profile, or None."""
        profile, native = self._setting.profile, self._setting.native
        return native[symbol](self.fcm) if profile == "native" and symbol in native else None

    def get_section(self) -> BeamSection:
        """The elastic rectangle or T. Other shapes, axial load and prestress are declined."""
        section: BeamSection = self._value("_section")
        return section

    def get_further_layers(self) -> list[int]:
        """The numbers i from 3 on for which the table has bars `As<i>` at the depth `d<i>`."""
        return further_layers(self._table)

    def get_gross_area(self) -> Floats:
        """The area of the section's outline, in mm²."""
        return outline.gross_area(self.shape, *map(self.get, ("b", "h", "b_top", "bf", "hf")))

    def get_bar_area(self) -> Floats:
        """The area of all longitudinal bars, in mm²."""
        further = (self.get(f"As{i}", 0.0) for i in self.get_further_layers())
        return np.asarray(self.get("As") + self.As2 + sum(further))

    def get_ratio(self) -> Floats:
        """The reinforcement ratio: a beam's As/(b·d), or a tie's or column's over the gross area.

        Without those, and for a kind of the user's own, it is the stated one, or else NaN.
        """
        rho = np.full(self._size, np.nan)
        for member, rows in kinds_of(self):
            if member.ratio:
                rho = np.where(rows, member.ratio.of(self), rho)
        return np.where(np.isnan(rho), stated_ratio(self), rho)

    def get_used(self) -> Mapping[str, Any]:
        """The symbols that were read so far; of stations, also what was reported there."""
        return self._values

    def open_rows(self) -> Index:
        """The positions of the rows that were not declined so far."""
        ok = self._notes.ok
        return np.flatnonzero(ok if self._rows is None else ok[self._rows])

    def select_rows(self, positions: Index | None = None, **symbols: NDArray[Any]) -> "Cases":
        """Some rows, or all, as cases of their own: what is read or declined touches no other row.

        `symbols` replace the table's values, and whatever follows from them is worked out anew.
        """
        positions = np.arange(self._size) if positions is None else positions
        part = Cases(self._table, len(positions), self._setting, self._notes)
        part._rows = positions if self._rows is None else self._rows[positions]
        part._replaced = {s: values[positions] for s, values in self._replaced.items()} | symbols
        return part

    def at_stations(self, positions: Index | None = None, **loads: Floats) -> "Cases":
        """Rows, repeated at will, under other loads such as `M`. The section is kept as it is."""
        positions = np.arange(self._size) if positions is None else positions
        stations = self.select_rows(positions)
        stations._whole = (self, positions)
        for symbol, values in loads.items():
            stations._set(symbol, values)
        return stations

    def set_aside(self) -> "Cases":
        """The same rows under the common profile, for a check that declines and warns of none."""
        setting = Setting(member=self._setting.member)
        aside = Cases(self._table, self._size, setting, RowNotes(self._notes.size))
        aside._rows, aside._replaced = self._rows, self._replaced
        return aside

    def _column(self, symbol: str) -> str:
        if symbol in _STANDARD_NAME:
            return _STANDARD_NAME[symbol]
        for name in (f"{symbol}_mm2", f"{symbol}_mm"):
            if standard_column(name):
                return name
        return next((name for name in self._table if split_unit(name)[0] == symbol), symbol)

    def _numbers_given(self, symbol: str) -> Floats:
        name, values = self._column(symbol), self.get_given(symbol)
        unit = UNITS[split_unit(name)[1]]
        if symbol in _LATER_UNIT and unit.dimension != UNITS[_LATER_UNIT[symbol]].dimension:
            return np.full(self._size, np.nan)  # the user's own column, of something else
        if values.dtype != object:
            return values
        numbers = np.array([_number(cell) for cell in values], float)
        self.warn(np.isnan(numbers) & ~is_blank(values), f"{name} is no number, and is ignored")
        return numbers * unit.factor

    def _value(self, symbol: str) -> Any:
        if symbol not in self._values:
            if self._whole:
                value = take(self._whole[0]._value(symbol), self._whole[1])
            elif symbol in DERIVED:
                value = DERIVED[symbol](self)
            else:
                value = self._filled(symbol)
            self._set(symbol, value)
        return self._values[symbol]

    def _set(self, symbol: str, value: Any) -> None:
        if isinstance(value, np.ndarray):
            value = value.view()
            value.flags.writeable = False  # the next method reads the same array
        self._values[symbol] = value

    def _filled(self, symbol: str) -> NDArray[Any]:
        values = self._replaced[symbol] if symbol in self._replaced else self.get_given(symbol)
        if symbol not in RULES or not (blank := is_blank(values)).any():
            return values
        filled = RULES[symbol](self, blank)
        if (scatter := SCATTER_PREFIX + symbol) in self._table:
            filled = filled * self.get_given(scatter)
        filled = np.asarray(filled, values.dtype)
        return (
            np.broadcast_to(filled, self._size) if blank.all() else np.where(blank, filled, values)
        )

    def _in_table(self, rows: ArrayLike) -> Index:
        marked = np.asarray(rows)
        if marked.shape != (self._size,):
            marked = np.broadcast_to(marked, self._size)
        chosen = marked.nonzero()[0]
        return chosen if self._rows is None else self._rows[chosen]


def one_per_row(result: Any, size: int) -> Floats:
    """What a method returned, if it is one number for each row."""
    if result is None or np.shape(result) not in ((), (size,)):
        got = "nothing" if result is None else f"the shape {np.shape(result)}"
        raise ValueError(f"it returned {got}, not a number for each row")
    return np.broadcast_to(np.asarray(result, float), size)


def _number(cell: Any) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return np.nan
