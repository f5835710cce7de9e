"""The rows that a method is asked to calculate."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core import outline
from calcobs.core.arrays import Floats, Index
from calcobs.core.column_names import (
    as_numbers,
    column_in,
    conversion,
    first_given,
    names_of_symbol,
    names_with_a_scale,
    sources_of,
    split_name,
)
from calcobs.core.columns import (
    COLUMNS,
    LATER_COLUMNS,
    further_layers,
    known_in_any_unit,
    standard_column,
)
from calcobs.core.names import is_reserved, was_released
from calcobs.core.units import UNITS, split_unit
from calcobs.mechanics.batch import take
from calcobs.mechanics.elastic import BeamSection
from calcobs.members.kinds import Kinds
from calcobs.methods.derived import (
    SCATTER_PREFIX,
    Setting,
    find_kinds,
    is_blank,
    kinds_of,
    stated_ratio,
)
from calcobs.methods.input_rules import LATER_RULES, RULES
from calcobs.methods.inputs import DERIVED
from calcobs.methods.near_misses import nearest_column
from calcobs.methods.row_notes import OK, OUTSIDE_RANGE, RowNotes

_STANDARD_NAME = {column.symbol: name for name, column in COLUMNS.items()}
_LATER_NAME = {split_name(name)[0]: name for name in LATER_COLUMNS}
# One column in two units may differ by this share, since months and years are rounded.
_TOLERANCE = 0.1

Class = TypeVar("Class", bound=type)


class _AfterColumns:
    """An attribute of `Cases` that a user's method sees only if no column has its name."""

    def __init__(self, name: str, attribute: Any) -> None:
        self._name, self._attribute = name, attribute

    def __get__(self, c: "Cases | None", owner: type) -> Any:
        if c is not None and not c._comes_first(self._name) and c._has(self._name):
            return c.__getattr__(self._name)
        return self._attribute.__get__(c, owner)


def _columns_before_later_attributes(cases: Class) -> Class:
    """Put every public attribute that is not reserved behind the user's columns."""
    for name, attribute in list(vars(cases).items()):
        if not name.startswith("_") and not is_reserved("attribute", name):
            setattr(cases, name, _AfterColumns(name, attribute))
    return cases


@_columns_before_later_attributes
class Cases:
    """A method's input: one array a symbol, in N, mm and MPa.

    A symbol is a column's name without its unit: `c.b`, `c.fcm`, `c.M`, and likewise for the
    user's own columns. Derived symbols such as `c.n`, `c.rho`, `c.I1` and `c.Mcr` are there too.
    A name with a unit, such as `c.span_m` or `c.fibre_pct`, gives the column in that unit. A time
    or a ratio of the user's own is read only so; `c.age` is in days and `c.humidity` in per cent.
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
        # The loads that were set at stations, which stand before all else.
        self._station_loads: dict[str, NDArray[Any]] = {}
        # "P" or "M" if just that one was set last, so that the other no longer agrees with it.
        self._leading_load = ""
        # The same rows as other methods see them, by those methods' settings.
        self._for_others: dict[object, Cases] = {}

    def __len__(self) -> int:
        return self._size

    def __getattr__(self, symbol: str) -> NDArray[Any]:
        if symbol.startswith("_"):
            raise AttributeError(symbol)
        name = self._column(symbol)
        is_free = not self._comes_first(symbol) and not self._has(symbol)
        is_derived = symbol in DERIVED and (is_free or self._comes_first(symbol))
        values: NDArray[Any]
        if is_free and is_derived:
            values = DERIVED[symbol](self)
        elif is_free and name in LATER_RULES:
            values = self.get_numbers(symbol)
        else:
            values = self._value(symbol)
            has_rule = name in LATER_RULES and not self._comes_first(symbol)
            if has_rule and (lacking := self._rows_lacking(symbol)).any():
                values = np.where(lacking, self.get_numbers(symbol), values)
        if isinstance(values, np.ndarray) and not is_derived:
            self.decline(is_blank(values), f"missing_{name}")
        elif symbol == "rho":  # a user's own kind has only the stated ratio, which `get` may lack
            self.decline(is_blank(values), "missing_rho_pct")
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
        array = np.broadcast_to(_unmasked(values), self._size)
        if self._whole:  # stations along a span: only their own caller can make sense of it
            self._values[column] = array
        else:
            self._notes.report(column, self._in_table(True), array)

    def warn_outside_range(self, rows: ArrayLike, text: str) -> None:
        """As `warn`, for rows outside the range that the method's authors state.

        A method that is outside its range on most of a study's rows is not named best.
        """
        self.warn(rows, OUTSIDE_RANGE + text)

    def result_of(self, id: str, quantity: str, /, **options: Any) -> Floats:
        """Another method's result for these rows, in N, mm and MPa.

        The rows that it declines are declined here too, and are NaN. Its warnings and assumptions
        are carried over. It has the study's profile and shrinkage, and its own native materials.

        Args:
            id: A built-in method, or one of your own. The study need not have it.
            quantity: One that it gives. `ec2_2004`, `ec2_2023` and `mc2010` also give
                `creep_coefficient`, `shrinkage_strain` and `long_term_curvature` here.
            **options: Its options, each one value for all rows. The others have their defaults.

        Raises:
            InputError: The method, quantity or option is unknown, or methods form a circle.
        """
        from calcobs.methods.calling import result_of  # it needs the registry, which needs Cases

        return result_of(self, id, quantity, options)

    def get_given(self, symbol: str) -> NDArray[Any]:
        """The symbol as the table has it, in N, mm and MPa, with no blank filled."""
        return self._by_dataset(self._columns(symbol), lambda name: self._given(symbol, name))

    def _given(self, symbol: str, name: str) -> NDArray[Any]:
        # The reader has brought a standard column to its own unit.
        values = self._table.get(name) if name in COLUMNS else column_in(self._table, name)
        if values is None:
            is_text = name in COLUMNS and COLUMNS[name].text
            return np.broadcast_to(np.array("", object) if is_text else np.nan, self._size)
        values, factor = self._own_rows(values), _size_of(symbol, name)
        return values.view() if values.dtype == object or factor == 1 else values * factor

    def get_numbers(self, symbol: str, default: ArrayLike = np.nan) -> Floats:
        """As `get`, for a column that may hold words, which count as blanks and are warned of.

        `age_days` and `duration_days` follow from each other here, and `a_over_d` from its lengths.
        """
        self._warn_of_doubt(symbol)
        name, values = self._columns_of_numbers(symbol)[0], self._numbers_given(symbol)
        known = known_in_any_unit(name)
        if known and known.name in LATER_RULES and (blank := np.isnan(values)).any():
            is_users = self._setting.users_method and not was_released("column", known.name)
            if is_users:  # the blanks of a user's own column stay blank
                blank &= self._rows_lacking(symbol)
            if blank.any():
                found = {known.name: LATER_RULES[known.name](self, blank)}
                filled = as_numbers(column_in(found, name)) * _size_of(symbol, name)
                values = np.where(blank, filled, values)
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
        return outline.gross_area(*map(self.get, ("shape", "b", "h", "b_top", "bf", "hf")))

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

    def get_column_names(self) -> list[str]:
        """The names of the table's columns, with their units."""
        return list(self._table)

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
        part = self._selection(positions, symbols)
        for symbol, values in self._loads_at_stations().items():
            if symbol not in symbols:
                part._set_load(symbol, take(values, positions))
        return part

    def _selection(self, positions: Index, symbols: dict[str, NDArray[Any]]) -> "Cases":
        """As `select_rows`, but without the loads of stations."""
        part = Cases(self._table, len(positions), self._setting, self._notes)
        part._leading_load = self._leading_after(symbols)
        part._rows = positions if self._rows is None else self._rows[positions]
        part._replaced = {s: values[positions] for s, values in self._replaced.items()} | symbols
        return part

    def at_stations(self, positions: Index | None = None, **loads: Floats) -> "Cases":
        """Rows, repeated at will, under other loads such as `M`. The section is kept as it is."""
        positions = np.arange(self._size) if positions is None else positions
        stations = self._selection(positions, {})
        stations._whole, stations._leading_load = (self, positions), self._leading_after(loads)
        for symbol, values in loads.items():
            stations._set_load(symbol, values)
        return stations

    def _set_load(self, symbol: str, values: NDArray[Any]) -> None:
        self._station_loads[symbol] = values
        self._set(symbol, values)

    def _loads_at_stations(self) -> dict[str, Any]:
        """The loads that were set at these stations, or at those that they were made from."""
        if not self._whole:
            return self._station_loads
        whole, positions = self._whole
        inherited = {s: take(values, positions) for s, values in whole._loads_at_stations().items()}
        return inherited | self._station_loads

    def _leading_after(self, symbols: Mapping[str, Any]) -> str:
        loads = [symbol for symbol in ("P", "M") if symbol in symbols]
        if not loads:
            return self._leading_load
        return loads[0] if len(loads) == 1 else ""

    def _for_another_method(self, setting: Setting) -> "Cases":
        """The same rows and loads, with all else worked out anew under that method's setting.

        It declines and warns in the same notes, but its further results are not kept.
        """
        other = Cases(self._table, self._size, setting, self._notes.without_results())
        other._rows, other._replaced = self._rows, self._replaced
        other._leading_load = self._leading_load
        if self._whole:
            # Integration asks for many stations of one member, whose section is worked out once.
            whole, positions = self._whole
            key = setting.running, setting.member, setting.profile, setting.shrinkage
            if key not in whole._for_others:
                whole._for_others[key] = whole._for_another_method(setting)
            other._whole = whole._for_others[key], positions
        for symbol, values in self._station_loads.items():
            other._set_load(symbol, values)
        return other

    def _has_read(self, symbol: str) -> bool:
        return symbol in self._values or bool(self._whole and self._whole[0]._has_read(symbol))

    def set_aside(self) -> "Cases":
        """The same rows under the common profile, for a check that declines and warns of none."""
        setting = Setting(member=self._setting.member, users_method=self._setting.users_method)
        aside = Cases(self._table, self._size, setting, RowNotes(self._notes.size))
        aside._rows, aside._replaced = self._rows, self._replaced
        return aside

    def _comes_first(self, symbol: str) -> bool:
        """Whether the symbol's built-in meaning comes before a column of the user's."""
        if not self._setting.users_method or symbol.startswith("_"):
            return True
        return symbol in _STANDARD_NAME or is_reserved("attribute", symbol)

    def _has(self, symbol: str) -> bool:
        """Whether the table has the symbol in any unit, or the caller has set it."""
        whole = self._whole[0] if self._whole else None
        if symbol in self._replaced or (whole is not None and whole._has(symbol)):
            return True
        sources = sources_of(self._column(symbol), self._table)
        return bool(sources or names_with_a_scale(symbol, self._table))

    def _rows_lacking(self, symbol: str) -> NDArray[np.bool_]:
        """The rows whose own dataset does not have the symbol, whatever the others have."""
        if not self._has(symbol) or "dataset" not in self._table or symbol in self._replaced:
            return np.full(self._size, not self._has(symbol))
        names = [*self._columns(symbol), *names_with_a_scale(symbol, self._table)]
        return ~np.logical_or.reduce([self._rows_of_datasets_with(name) for name in names])

    def _rows_of_datasets_with(self, name: str) -> NDArray[np.bool_]:
        datasets, cells = self._table["dataset"], column_in(self._table, name)
        having = [] if cells is None else list(set(datasets[~is_blank(cells)]))
        return self._own_rows(np.isin(datasets, having))

    def _column(self, symbol: str) -> str:
        """The name of the column that the symbol means, whether or not the table has it."""
        return self._columns(symbol)[0]

    def _columns(self, symbol: str) -> list[str]:
        """The columns that the symbol may mean. There are several where datasets differ on it."""
        if symbol in _STANDARD_NAME:
            return [_STANDARD_NAME[symbol]]
        for name in (f"{symbol}_mm2", f"{symbol}_mm"):
            if standard_column(name):
                return [name]
        later = _LATER_NAME.get(symbol)
        if later and not self._setting.users_method:
            return [later]
        names = names_of_symbol(symbol, self._table)
        # `c.rho2` would be in per cent beside the fraction `c.rho`, so it needs its unit.
        has_one_scale = later and was_released("column", later) and not symbol.startswith("rho")
        if later and has_one_scale and sources_of(later, self._table):
            names.append(later)
        distinct: list[str] = []
        for name in names:
            if not any(conversion(name, other) for other in distinct):
                distinct.append(name)
        return distinct or [symbol]

    def _by_dataset(self, names: list[str], read: Callable[[str], NDArray[Any]]) -> NDArray[Any]:
        """Each dataset's rows take the first of the columns that this dataset has."""
        values = read(names[0])
        if len(names) == 1 or "dataset" not in self._table:
            return values
        settled = np.zeros(self._size, bool)
        for name in names:
            rows = self._rows_of_datasets_with(name)
            if name != names[0] and (rows & ~settled).any():
                values = np.where(rows & ~settled, read(name), values)
            settled |= rows
        return values

    def _columns_of_numbers(self, symbol: str) -> list[str]:
        """The rules read released columns for every method, and only in the right dimension."""
        later = _LATER_NAME.get(symbol)
        return [later] if later and was_released("column", later) else self._columns(symbol)

    def _is_written_as(self, name: str) -> NDArray[np.bool_]:
        """The rows that have a value under this very name, and not only in another unit."""
        if name not in self._table:
            return np.zeros(self._size, bool)
        return ~is_blank(self._own_rows(self._table[name]))

    def _numbers_given(self, symbol: str) -> Floats:
        names = self._columns_of_numbers(symbol)
        return self._by_dataset(names, lambda name: self._numbers_in(symbol, name))

    def _numbers_in(self, symbol: str, name: str) -> Floats:
        columns = []
        for source, factor in sources_of(name, self._table):
            cells = self._own_rows(self._table[source])
            numbers = as_numbers(cells)
            if cells.dtype == object:
                words = np.isnan(numbers) & ~is_blank(cells)
                self.warn(words, f"{source} is no number, and is ignored")
            columns.append(numbers * factor)
        values = first_given(columns) if columns else np.full(self._size, np.nan)
        return values * _size_of(symbol, name)

    def _warn_of_doubt(self, symbol: str) -> None:
        """Tell where a symbol may not be the column that its reader expects."""
        if symbol in _STANDARD_NAME or symbol.startswith("_"):
            return
        name = self._column(symbol)
        sources = sources_of(name, self._table)
        if len(sources) > 1:
            columns = [self._own_rows(as_numbers(self._table[s.name])) * s.factor for s in sources]
            used = first_given(columns)
            for (source, _), numbers in zip(sources, columns, strict=True):
                differs = np.abs(numbers - used) > _TOLERANCE * np.abs(used)
                self.warn(differs, f"{source} is not used: {name} is given twice, and differs")
        if not self._setting.users_method:
            return
        scaled = names_with_a_scale(symbol, self._table)
        for column in scaled:
            cause = f"c.{symbol} does not read {column}, as it names no unit; write c.{column}"
            self.warn(self._is_written_as(column) & is_blank(self.get_given(symbol)), cause)
        # The built-in rules try known columns that a table may well lack.
        is_known = symbol in _LATER_NAME or known_in_any_unit(name)
        if not (sources or scaled or is_known) and (near := nearest_column(symbol, self._table)):
            cause = f"the method reads {symbol}, and no column has that name; is it {near}?"
            self.warn(~is_blank(self._own_rows(self._table[near])), cause)

    @cached_property
    def _kinds(self) -> Kinds:
        return find_kinds(self)

    def _own_rows(self, values: NDArray[Any]) -> NDArray[Any]:
        return values if self._rows is None else values[self._rows]

    def _value(self, symbol: str) -> Any:
        if symbol not in self._values:
            if self._whole:
                value = take(self._whole[0]._value(symbol), self._whole[1])
            elif symbol in DERIVED and self._comes_first(symbol):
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
        if symbol in self._replaced:
            values = self._replaced[symbol]
        else:
            self._warn_of_doubt(symbol)
            values = self.get_given(symbol)
        has_rule = symbol in RULES and self._comes_first(symbol)
        if not has_rule or not (blank := is_blank(values)).any():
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
    return np.broadcast_to(np.asarray(_unmasked(result), float), size)


def _unmasked(values: Any) -> Any:
    """A masked array of numbers with NaN for its masked ones, which mean nothing."""
    if np.ma.isMaskedArray(values) and values.dtype.kind in "fiu":
        return np.ma.filled(values.astype(float), np.nan)
    return values


def _size_of(symbol: str, column: str) -> float:
    """The factor from the column's unit to N, mm and MPa, unless the symbol names the unit."""
    return 1.0 if column == symbol else UNITS[split_unit(column)[1]].factor
