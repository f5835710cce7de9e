"""The rows that a method is asked to calculate."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.columns import COLUMNS, standard_column
from calcobs.core.units import UNITS, split_unit
from calcobs.mechanics.batch import take
from calcobs.methods import inputs
from calcobs.methods.row_notes import OK, RowNotes

_STANDARD_NAME = {column.symbol: name for name, column in COLUMNS.items()}


class Setting(NamedTuple):
    """What a study chooses for all methods alike."""

    profile: str = "common"
    # The method's own formula for a material value, from fcm; used under the native profile.
    native: Mapping[str, Callable[[Floats], Floats]] = {}
    # "off", "column", or a strain.
    shrinkage: str | float = "off"


class Cases:
    """A method's input: one array a symbol, in N, mm and MPa.

    A symbol is a column's name without its unit: `c.b`, `c.fcm`, `c.M`, and likewise for the
    user's own columns. Derived symbols such as `c.n`, `c.rho`, `c.I1` and `c.Mcr` are there too.
    Reading a symbol fills its blanks from the material profile and records that; a row that
    stays blank is declined as `missing_<column>`. Use `get` for an optional input.
    """

    def __init__(
        self,
        table: Mapping[str, NDArray[Any]],
        size: int,
        setting: Setting | None = None,
        remarks: RowNotes | None = None,
    ) -> None:
        self._table, self._size, self._setting = table, size, setting or Setting()
        self._remarks = remarks or RowNotes(size)
        self._values: dict[str, Any] = {}
        # A part of other cases: its rows in the table, and the cases whose values it inherits.
        self._rows: Index | None = None
        self._whole: tuple[Cases, Index] | None = None

    def __len__(self) -> int:
        return self._size

    def __getattr__(self, symbol: str) -> NDArray[Any]:
        if symbol.startswith("_"):
            raise AttributeError(symbol)
        values: NDArray[Any] = self._value(symbol)
        if isinstance(values, np.ndarray) and symbol not in inputs.DERIVED:
            self.decline(_blank(values), f"missing_{self._column(symbol)}")
        self.__dict__[symbol] = values
        return values

    def get(self, symbol: str, default: ArrayLike = np.nan) -> NDArray[Any]:
        """The symbol with `default` in its blanks, declining no row."""
        values = self._value(symbol)
        if values.dtype == object and not isinstance(default, str):
            return np.asarray(values)
        if isinstance(default, str) and values.dtype != object:
            return np.where(np.isnan(values), default, values.astype(str)).astype(object)
        return np.where(_blank(values), default, values)

    def decline(self, rows: ArrayLike, reason: str) -> None:
        """Give no result for these rows; `reason` becomes their status, unless they have one."""
        if reason.strip() in ("", OK):
            raise ValueError("a declined row needs a reason")
        self._remarks.decline(self._in_table(rows), reason)

    def warn(self, rows: ArrayLike, text: str) -> None:
        """Keep these rows' results, with a warning."""
        self._remarks.note("warning", self._in_table(rows), text)

    def assume(self, rows: ArrayLike, text: str) -> None:
        """Record with these rows' results a value that was not given."""
        self._remarks.note("assumed", self._in_table(rows), text)

    def report(self, column: str, values: ArrayLike) -> None:
        """Add a further result, in N, mm and MPa. It is converted to the unit in its name."""
        array = np.broadcast_to(values, self._size)
        if self._whole:  # stations along a span: only their own caller can make sense of it
            self._values[column] = array
        else:
            self._remarks.report(column, self._in_table(True), array)

    # The rest serves the package's own methods.

    def _part(self, rows: Index) -> "Cases":
        """Some rows as cases of their own: what is read or remarked there touches no other row."""
        part = Cases(self._table, len(rows), self._setting, self._remarks)
        part._rows = rows if self._rows is None else self._rows[rows]
        return part

    def _at(self, rows: Index, **loads: Floats) -> "Cases":
        """Rows, repeated at will, under other loads. Section values are not worked out again."""
        stations = self._part(rows)
        stations._whole = (self, rows)
        for symbol, values in loads.items():
            stations._set(symbol, values)
        return stations

    def _aside(self) -> "Cases":
        """The same rows under the common profile, for a check whose remarks are thrown away."""
        aside = Cases(self._table, self._size, remarks=RowNotes(self._remarks.size))
        aside._rows = self._rows
        return aside

    def _open(self) -> Index:
        """The rows not declined so far."""
        ok = self._remarks.ok
        return np.flatnonzero(ok if self._rows is None else ok[self._rows])

    def _given(self, symbol: str) -> NDArray[Any]:
        """The symbol as the table has it, in N, mm and MPa, with its blanks."""
        name = self._column(symbol)
        if name not in self._table:
            is_text = name in COLUMNS and COLUMNS[name].text
            return inputs.texts(self._size, "") if is_text else np.full(self._size, np.nan)
        values: NDArray[Any] = self._table[name]
        values = values if self._rows is None else values[self._rows]
        if values.dtype == object or name == symbol:
            return values.view()
        return np.asarray(values * UNITS[split_unit(name)[1]].factor)

    def _column(self, symbol: str) -> str:
        if symbol in _STANDARD_NAME:
            return _STANDARD_NAME[symbol]
        for name in (f"{symbol}_mm2", f"{symbol}_mm"):
            if standard_column(name):
                return name
        return next((name for name in self._table if split_unit(name)[0] == symbol), symbol)

    def _value(self, symbol: str) -> Any:
        if symbol not in self._values:
            if self._whole:
                value = take(self._whole[0]._value(symbol), self._whole[1])
            elif symbol in inputs.DERIVED:
                value = inputs.DERIVED[symbol](self)
            else:
                value = self._filled(symbol)
            self._set(symbol, value)
        return self._values[symbol]

    def _set(self, symbol: str, value: Any) -> None:
        if isinstance(value, np.ndarray):
            value = value.view()
            value.flags.writeable = False  # the next method reads the same array
        self._values[symbol] = value

    def _checked(self, result: Any) -> Floats:
        """What a method returned, if it is one number for each row."""
        if result is None or np.shape(result) not in ((), (self._size,)):
            got = "nothing" if result is None else f"the shape {np.shape(result)}"
            raise ValueError(f"it returned {got}, not a number for each row")
        return np.broadcast_to(np.asarray(result, float), self._size)

    def _filled(self, symbol: str) -> NDArray[Any]:
        values = self._given(symbol)
        if symbol not in inputs.FILLS or not (blank := _blank(values)).any():
            return values
        filled = inputs.FILLS[symbol](self, blank)
        if (scatter := inputs.SCATTER_PREFIX + symbol) in self._table:
            filled = filled * self._given(scatter)
        return np.where(blank, np.asarray(filled, values.dtype), values)

    def _in_table(self, rows: ArrayLike) -> Index:
        chosen = np.flatnonzero(np.broadcast_to(rows, self._size))
        return chosen if self._rows is None else self._rows[chosen]


def _blank(values: NDArray[Any]) -> Mask:
    return np.asarray(np.isnan(values) if values.dtype.kind == "f" else values == "")
