"""What a column's header means: which standard column, if any, and in which unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from calcobs.core.column_names import split_name
from calcobs.core.columns import (
    COLUMNS,
    LATER_COLUMNS,
    Column,
    known_in_any_unit,
    standard_column,
    with_unit,
)
from calcobs.core.unit_names import OLD_UNITS, SIZES, time_unit, unit_named, units_like
from calcobs.core.units import UNITS, split_unit
from calcobs.tables.layout import column_letter

# Not facts about a specimen, but text wherever they stand.
_TEXT = ("method", "quantity", "options", "case", "dataset", "assumed", "excluded")


@dataclass(frozen=True)
class Header:
    """`role` is "carried" for a column that is numbers or text, as its cells decide."""

    written: str
    name: str
    role: Literal["number", "text", "carried"]
    # The unit of the cells, and what turns them into the unit of `name`.
    unit: str = ""
    factor: float = 1.0
    choices: tuple[str, ...] = ()
    # Why the column cannot be read; `name` is then the standard column that it seems to be.
    fault: str = ""
    # The symbol is spelt in the standard's own letter case.
    exact: bool = True
    # The fault may be a false alarm: `span_ratio` is a user's column, not a span in "ratio".
    doubtful: bool = False


def symbol_and_unit(name: str) -> tuple[str, str]:
    """An ending such as weeks or microstrain is a unit only in the name of a known column."""
    symbol, unit = split_name(name)
    return (
        (symbol, unit) if unit in ("pct", "days") or known_in_any_unit(name) else split_unit(name)
    )


_BY_SYMBOL = {symbol_and_unit(name)[0].casefold(): column for name, column in COLUMNS.items()}


def _standard(symbol: str) -> Column | None:
    symbol = symbol.casefold()
    if symbol in _BY_SYMBOL:
        return _BY_SYMBOL[symbol]
    if symbol in _TEXT:
        return Column(symbol, "", text=True)
    if layer := re.fullmatch(r"(as|d)(\d{1,3})", symbol):
        return standard_column(f"As{layer[2]}_mm2" if layer[1] == "as" else f"d{layer[2]}_mm")
    return None


def _as_name(words: str) -> str:
    return re.sub(r"[\s_-]+", "_", words.strip(" _,#"))


def _splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to read a header as a name and a unit, and whether brackets mark the unit."""
    if bracket := re.fullmatch(r"([^(\[]*\S|.*\S)\s*[(\[]([^()\[\]]*)[)\]]", text):
        yield bracket[1], bracket[2].strip(), True
    else:
        for gap in re.finditer(r"(?<=[^\s_,/])[\s_,/]+(?=[^\s_,/])", text):
            yield text[: gap.start()], text[gap.end() :], False


def stated_unit(written: str, below: str = "") -> tuple[str, str]:
    """A foreign header as its words and the unit that it states, as written, or ""."""
    text = " ".join(written.split())
    for words, unit, bracketed in _splits(text) if len(text) <= 200 else ():
        if bracketed:
            return words, unit if unit_named(unit) is not None or not below else below
        # The M of a gauge called IWA_M is not metres.
        if unit_named(unit) and not below and (len(unit) > 1 or unit in (*SIZES, *"%мН")):
            return words, unit
    return text, below


def read_header(written: str, below: str = "") -> Header:
    """`below` is the cell under the header, where the table has a row of units."""
    text = " ".join(written.split())
    if len(text) > 200:
        return Header(written, text, "carried")
    if column := _standard(_as_name(text)):
        return _standard_header(written, column, _as_name(text), below)
    unknown_unit = None
    for words, unit, bracketed in _splits(text):
        symbol = _as_name(words)
        # `b_mm (mm)` says it twice.
        if bracketed and (inner := read_header(words, unit)).role == "number" and inner.unit:
            return agreeing(replace(inner, written=written), below)
        column = _standard(symbol)
        if column is None or (column.text and unit_named(unit) != ""):
            continue
        header = _standard_header(written, column, symbol, unit)
        if unit_named(unit) or bracketed:
            # Letter case tells E_MPa from e_mm.
            if header.fault and not header.exact and unit_named(unit):
                break
            return agreeing(header, below)
        if header.exact and unit.isalpha() and symbol_and_unit(column.name)[1]:
            unknown_unit = replace(header, doubtful=True)
            if (later := LATER_COLUMNS.get(f"{text}_pct")) is not None:
                # The w of rho_w is part of another symbol, and not meant as a unit.
                fault = f"needs a unit: write {later.name} for {later.label}, or {column.name}"
                unknown_unit = replace(unknown_unit, fault=f"{fault} for the main bars' ratio")
    own = _own_header(written, text, below)
    return unknown_unit if unknown_unit and not own.unit else own


def agreeing(header: Header, below: str) -> Header:
    unit = unit_named(below)
    if header.fault or not unit or unit == header.unit:
        return header
    return replace(header, fault=f"the header says {header.unit or 'no unit'}, but also {below}")


def _standard_header(written: str, column: Column, symbol: str, unit: str) -> Header:
    standard_symbol, wanted = symbol_and_unit(column.name)
    exact = symbol == standard_symbol
    if column.text:
        return Header(written, column.name, "text", choices=column.choices, exact=exact)
    return in_unit(Header(written, column.name, "number", wanted, exact=exact), unit)


def in_unit(header: Header, written_unit: str) -> Header:
    """The header for cells that are in that unit."""
    symbol, wanted = symbol_and_unit(header.name)
    unit = (SIZES[wanted].dimension == "time" and time_unit(written_unit)) or unit_named(
        written_unit
    )
    if unit == "" and wanted and (wanted != "pct" or not written_unit):
        return replace(header, fault=f"has no unit; write it as {header.name} or {symbol} [unit]")
    if unit is None or SIZES[unit].dimension != SIZES[wanted].dimension:
        known = ", ".join(units_like(wanted))
        fault = f"{written_unit} is not a unit that {symbol} can have ({known})"
        return replace(header, fault=fault)
    return replace(header, unit=unit, factor=SIZES[unit].factor / SIZES[wanted].factor)


def as_own_symbol(header: Header) -> Header | None:
    """The header as a user's own, if it is a standard letter in the other case, as D is of d."""
    if header.exact or not re.fullmatch(r"[a-z]\d*", symbol_and_unit(header.name)[0].lower()):
        return None
    return _own_header(header.written, " ".join(header.written.split()), header.unit)


def _own_header(written: str, text: str, below: str) -> Header:
    name, unit = text, split_unit(text)[1]
    result = re.match(r"obs[\s_]", text, re.IGNORECASE)
    if not unit:
        words, stated = stated_unit(text, below)
        # A loose last word is no unit: "cast in" is not in inches.
        if stated == below or text.endswith((")", "]")) or "," in text or result:
            unit = "" if unit_named(stated) in OLD_UNITS else unit_named(stated) or ""
            name = with_unit(_as_name(words), unit) if unit else text
            name = words if words in LATER_COLUMNS and words.endswith(f"_{unit}") else name
    if result:
        symbol = name.removesuffix("_" + unit) if unit else name
        name = with_unit(_as_name(symbol).lower(), unit)
    header = Header(
        written, name, "number" if result and unit in UNITS and unit else "carried", unit
    )
    return agreeing(header, below) if unit else header


@lru_cache(maxsize=64)
def read_headers(written: tuple[str, ...], below: Sequence[str] = ()) -> tuple[Header, ...]:
    """A table's headers together, since one of them may settle what another is."""
    headers = [
        read_header(*pair) for pair in zip(written, below or [""] * len(written), strict=True)
    ]
    sound = [header for header in headers if header.role != "carried" and not header.fault]
    given, given_exactly = {h.name for h in sound}, {h.name for h in sound if h.exact}
    first: dict[str, str] = {}
    for position, header in enumerate(headers):
        # Beside d_mm, D_mm is something else; beside span_mm, so is span_ratio.
        if (header.doubtful and header.name in given) or (
            not header.exact and header.role == "number" and header.name in given_exactly
        ):
            header = _own_header(header.written, " ".join(header.written.split()), "")
        if header.name in first and header.role == "carried":
            header = replace(header, name=f"{column_letter(position)}_{header.name}")
        elif header.name in first and not header.fault:
            fault = f"gives {header.name}, as the column {first[header.name]} already does"
            header = replace(header, fault=fault)
        if not header.fault:
            first[header.name] = header.written
        headers[position] = header
    return tuple(headers)
