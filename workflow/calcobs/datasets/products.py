"""`multiply_by` and `divide_by` in a mapping: a column as the product of others, units and all."""

from typing import NamedTuple

import numpy as np

from calcobs.core.errors import InputError, Problem
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.datasets.column_rules import positions_of, stated_in
from calcobs.datasets.description import ColumnRule
from calcobs.tables.headers import (
    Header,
    read_header,
    symbol_and_unit,
)
from calcobs.tables.layout import column_letter
from calcobs.tables.reader import Columns
from calcobs.tables.table import RawTable, Table

# How the names of the columns begin that are read only to be multiplied.
FACTOR = "_factor "
# The powers of force, length and time in each kind of unit.
_POWERS = {
    "number": (0, 0, 0),
    "length": (0, 1, 0),
    "area": (0, 2, 0),
    "curvature": (0, -1, 0),
    "force": (1, 0, 0),
    "stress": (1, -2, 0),
    "moment": (1, 1, 0),
    "time": (0, 0, 1),
}


class Factor(NamedTuple):
    # As dataset.yaml names it, and the column of the table that holds it.
    written: str
    column: str
    unit: str
    # 1 to multiply by it, -1 to divide.
    power: int


class Product(NamedTuple):
    name: str
    key: str
    scale: float
    factors: list[Factor]


def read_product(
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
        positions = positions_of(raw, cells)
        written = raw.headers[positions[0]] or column_letter(positions[0])
        own = read_header(written, raw.units[positions[0]])
        if own.role == "number" and not own.fault and cells.unit is None:
            unit: str | None = own.unit
        else:
            stated = stated_in(raw, positions[0]) if cells.unit is None else cells.unit
            unit = unit_named(stated) or (time_unit(stated) if stated[1:] else unit_named(stated))
        if unit is None and cells.unit is not None:
            raise InputError(f"{cells.unit} is not a known unit")
        # A standard column, such as rho_pct, is read in its own right as well.
        if own.fault or own.name == header.name or (cells is rule and own.role == "carried"):
            taken.update(positions)
        factors.append(Factor(written, f"{FACTOR}{len(columns)}", unit or "", power))
        columns += [
            (Header(written, factors[-1].column, "number"), raw.cells[p]) for p in positions
        ]
    return Product(header.name, f"columns.{target}", rule.scale, factors)


def work_out(table: Table, product: Product) -> None:
    """Adds the column. Raises InputError if the units do not give its kind of unit."""
    frame, wanted = table.frame, symbol_and_unit(product.name)[1]
    result, powers = np.full(len(frame), product.scale / SIZES[wanted].factor), np.zeros(3)
    for written, column, unit, power in product.factors:
        if column not in frame or frame[column].dtype == "str":
            raise InputError(f"{written} is not a column of numbers")
        cells = frame[column].to_numpy(float) * SIZES[unit].factor
        if (zero := (cells == 0) & (power < 0)).any():
            cause = f"is 0, and {product.name} is divided by it"
            header = table.headers.get(column, written)
            table.problems += [Problem(cause, table.file, row, header) for row in frame.index[zero]]
        with np.errstate(over="ignore"):
            result *= np.where(zero, np.nan, cells) ** power
        powers += power * np.array(_POWERS[SIZES[unit].dimension])
    if (powers != _POWERS[SIZES[wanted].dimension]).any():
        terms = "".join(
            f" {'·' if f.power > 0 else '/'} {f.written} [{f.unit or 'no unit'}]"
            for f in product.factors
        )
        kind = SIZES[wanted].dimension
        raise InputError(f"{terms[3:]} is no {kind}; check each column, and state its `unit`")
    # To 13 digits, so that 1.2 % of 70000 is 840 and not a hair less.
    result = np.array([float(f"{value:.13g}") for value in result.tolist()])
    constant = frame.get(product.name, np.nan)
    frame[product.name] = np.where(np.isfinite(result), result, constant)
