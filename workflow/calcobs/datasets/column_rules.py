"""One rule of `columns` in dataset.yaml: which cells of the file it means, and in which unit."""

from dataclasses import replace
from typing import Any

import pandas as pd

from calcobs.core.columns import known_in_any_unit, standard_column
from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.datasets.description import Cells, ColumnRule
from calcobs.tables.cells import as_text, split
from calcobs.tables.headers import (
    Header,
    agreeing,
    in_unit,
    read_header,
    stated_unit,
    symbol_and_unit,
)
from calcobs.tables.layout import column_letter, column_position
from calcobs.tables.raw import header_key
from calcobs.tables.table import RawTable


def positions_of(raw: RawTable, rule: Cells) -> list[int]:
    if rule.column is None:
        return [_position(raw, header) for header in rule.headers]
    if column_position(rule.column) >= len(raw.headers):
        raise InputError(f"{raw.file} ends at column {column_letter(len(raw.headers) - 1)}")
    return [column_position(rule.column)]


def positions_to_ignore(raw: RawTable, wanted: str) -> list[int]:
    """Every column with that header. A letter counts only where no header is that letter."""
    words = [stated_unit(header)[0] for header in raw.headers]
    letters = [column_letter(position) for position in range(len(raw.headers))]
    # Letters are for the columns that have no header of their own.
    letters = [
        letter if not header or raw.headers.count(header) > 1 else ""
        for letter, header in zip(letters, raw.headers, strict=True)
    ]
    for names in raw.headers, words, letters:
        if found := [position for position, name in enumerate(names) if name == wanted.strip()]:
            return found
    return [_position(raw, wanted)]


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


def mapped(
    raw: RawTable, position: int, target: str, rule: ColumnRule
) -> tuple[Header, "pd.Series[Any]"]:
    written = raw.headers[position] or column_letter(position)
    header = read_header(target)
    if header.fault:
        raise InputError(f"{target} {header.fault}")
    is_number = header.unit or rule.unit is not None or rule.scale != 1 or rule.mean_of
    # With a scale, the user has converted it already.
    if rule.unit is None and rule.scale == 1 and (unit := _other_unit(header, raw, position)):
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


def _other_unit(header: Header, raw: RawTable, position: int) -> str | None:
    """The unit that the file states for a later column, if that is not the unit of its name."""
    known = known_in_any_unit(header.name)
    if header.role != "carried" or known is None or known.text:
        return None
    stated, wanted = stated_in(raw, position), symbol_and_unit(header.name)[1]
    is_time = SIZES[wanted].dimension == "time"
    unit = time_unit(stated) if is_time else unit_named(stated)
    fits = unit and unit != wanted and SIZES[unit].dimension == SIZES[wanted].dimension
    return unit if fits else None


def _as_number(text: str) -> float | str:
    """A number in dataset.yaml has a decimal point, whatever the table has."""
    try:
        return float(text) if str(float(text)) in (text, text + ".0") else text
    except ValueError:
        return text


def _with_source_unit(header: Header, raw: RawTable, position: int, rule: ColumnRule) -> Header:
    """The rule's unit comes first, then the file's own, then the one in the rule's name."""
    stated = stated_in(raw, position)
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


def stated_in(raw: RawTable, position: int) -> str:
    return stated_unit(raw.headers[position], raw.units[position])[1]


def overridden(raw: RawTable, position: int, rule: ColumnRule) -> str:
    """A file may name the wrong unit, but one of another kind is more likely another column."""
    own, told = unit_named(stated_in(raw, position)), unit_named(rule.unit or "?")
    over = [SIZES[unit_named(it) or ""].dimension for it in stated_in(raw, position).split("/")]
    if (
        over == ["force", "length"]
        and told
        and SIZES[told].dimension == "force"
        and rule.scale == 1
    ):
        return (
            f"{raw.headers[position]} is a load per length, but is read as the total load in "
            f"{rule.unit}; give the span, in that length's unit, as `scale`"
        )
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
