"""Turning the columns of one table into standard ones, and noting every cell that will not turn."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import COLUMNS
from calcobs.core.errors import Problem
from calcobs.core.unit_names import SIZES, unit_named
from calcobs.members.kinds import BUILT_IN, MEMBER_COLUMNS, read_kind
from calcobs.tables import cells as cell
from calcobs.tables.causes import Causes
from calcobs.tables.cells import Cells
from calcobs.tables.faults import CellFault, row_list
from calcobs.tables.headers import Header, symbol_and_unit
from calcobs.tables.layout import Layout
from calcobs.tables.limits import LISTED_FAULTS
from calcobs.tables.own_kinds import rows_of_own_kinds

_TEXT = pd.api.types.pandas_dtype("str")
# A standard column with no unit, and a format that does not make its numbers fractions.
_BARE = ("number", False)

Converted = Floats | pd.api.extensions.ExtensionArray


class Converter:
    """One table's cells. `layout` is None for a DataFrame, which has no settings to advise."""

    def __init__(
        self,
        rows: "pd.Index[int]",
        file: str,
        layout: Layout | None,
        delimiter: str | None = None,
        kind: str = "",
    ) -> None:
        self.rows, self.file, self.layout, self.delimiter = rows, file, layout, delimiter
        self.missing = tuple(layout.missing) if layout else ()
        self.decimal = layout.decimal if layout else None
        self.kind = layout.kind if layout else kind
        self.problems: list[Problem] = []
        # By row: how many of its cells hold words in place of numbers.
        self._words = Counter[int]()

    @property
    def say(self) -> Causes:
        return Causes(self.layout, self.decimal)

    def convert(self, columns: Sequence[tuple[Header, "pd.Series[Any]"]]) -> list[Converted | None]:
        """Each column's values, or None where the column is already what it should be."""
        found = [self._prepare(header, column) for header, column in columns]
        if self.decimal is None:
            self._find_decimal([header for header, _ in columns], found)
        converted: list[Converted | None] = []
        results: list[Floats] = []
        for (header, column), cells in zip(columns, found, strict=True):
            numbers = None if cells is None else self._numbers(header, cells, column)
            if numbers is None:
                converted.append(self._text(header, column, columns))
            else:
                same = cells and numbers is cells.numbers and column.dtype == np.float64
                converted.append(None if same else numbers)
                results.append(numbers)
        if self.layout and self.problems and results:
            self._note_rows_of_words(self.layout, results)
        return converted

    def _prepare(self, header: Header, column: "pd.Series[Any]") -> Cells | None:
        """The cells of a column of numbers, with blanks as nulls; None for a column of text."""
        if header.role == "text":
            return None
        if header.role == "carried" and not header.unit and _starts_with_a_word(column):
            return None
        numbers, text = cell.split(column)
        if text is None:
            return Cells(numbers, None)
        written = cell.blanked(text, (*cell.NOT_GIVEN, *self.missing), None)
        text = cell.blanked(written, cell.NO_NUMBER, None)
        only_words = numbers is None and text.null_count == len(text) > written.null_count
        if header.role == "carried" and not header.unit and only_words:
            return None  # "none" is a word where no number stands beside it
        if header.unit == "pct":
            text = pc.utf8_rtrim(text, "%％ \u00a0")
            text = _in_plain_notation(text, "pct") if header.role == "number" else text
        elif header.role == "number":
            text = _in_plain_notation(text, header.unit)
        if header.role == "carried" and not self._all_numbers(header, Cells(numbers, text)):
            return None
        return Cells(numbers, text if text.null_count < len(text) or numbers is None else None)

    def _all_numbers(self, header: Header, cells: Cells) -> bool:
        text = cells.text
        assert text is not None
        numeric = cell.fits(text, ".") | cell.fits(text, ",")
        words = cell.mask(text.is_valid()) & ~numeric
        if header.unit and words.any() and (numeric.any() or cells.numbers is not None):
            first = int(words.argmax())
            cause = f"{text[first].as_py()[:40]!r} is not a number, so the column is kept as text"
            self._note(header, first, cause, "warning")
        is_a_mark = pc.match_substring_regex(text, r"^(0\d|\d{16,}$)")  # 007, or a serial number
        return not words.any() and not is_a_mark.true_count

    def _find_decimal(self, headers: list[Header], found: list[Cells | None]) -> None:
        texts = [
            (header.role, cells.text)
            for header, cells in zip(headers, found, strict=True)
            if cells and cells.text is not None
        ]
        if self.delimiter not in (";", "\t") and not any(cell.holds(t, ",") for _, t in texts):
            self.decimal = "."
        for voters in ("number", "carried"):
            self.decimal = self.decimal or cell.decimal_mark(t for r, t in texts if r == voters)

    def _numbers(self, header: Header, cells: Cells, column: "pd.Series[Any]") -> Floats | None:
        numbers, text = cells
        if numbers is not None and (shown := cell.shown_cells(column)):
            numbers = self._as_shown(header, numbers, shown)
        if text is not None:
            parsed = cell.parse(text, self.decimal or ".")
            faulty = cell.mask(text.is_valid()) & ~np.isfinite(parsed)
            if faulty.any() and header.role == "carried":
                return None
            if faulty.any():
                self._words.update(self.rows[np.flatnonzero(faulty)[:LISTED_FAULTS]].tolist())
                flood = faulty.sum() > min(9, (len(text) - text.null_count * (numbers is None)) / 2)
                whole = self.say.no_numbers(header, text.filter(faulty)) if flood else ""
                self._report(header, faulty, lambda at: self.say.no_number(text[at].as_py()), whole)
            faulty |= self._in_doubt(header, text)
            parsed = np.where(faulty, np.nan, parsed)
            numbers = parsed if numbers is None else np.where(np.isnan(numbers), parsed, numbers)
        assert numbers is not None
        if self.missing:
            codes = pd.to_numeric(pd.Series(self.missing), errors="coerce")
            numbers = np.where(np.isin(numbers, codes), np.nan, numbers)
        if header.role == "carried":
            return numbers
        numbers = cell.scaled(numbers, header.factor)
        if (infinite := np.isinf(numbers)).any():
            self._report(header, infinite, lambda _: "is infinite")
            numbers = np.where(infinite, np.nan, numbers)
        return numbers

    def _as_shown(self, header: Header, numbers: Floats, shown: dict[int, cell.Shown]) -> Floats:
        """1.2% is 1.2 in a column of per cent, and 0.012 in one of plain numbers."""
        wanted = symbol_and_unit(header.name)[1]
        unit = header.unit or (wanted if header.role == "carried" else "")
        # `scale: 100` in dataset.yaml has already turned the stored fraction into per cent.
        is_scaled = abs(header.factor * SIZES[wanted].factor - 1) < 1e-9 and wanted in ("pct", "")
        if unit == "pct" and not (is_scaled and header.role == "number"):
            percents = [at for at, number in shown.items() if number.percent]
            numbers = numbers.copy()
            numbers[percents] = cell.scaled(numbers[percents], 100)
        for at, number in shown.items():
            if number.unit not in ("", unit) and (unit or (header.role, number.percent) == _BARE):
                cause = f"shows {number.text}, but is read as {numbers[at]:g} {unit}".rstrip()
                self._note(header, at, f"{cause}; correct the header or the format", "warning")
                break
        return numbers

    def _note_rows_of_words(self, layout: Layout, results: list[Floats]) -> None:
        """Rows of words in place of numbers, as of descriptions under the header, are one fault."""
        no_number = self.rows[np.flatnonzero(np.isnan(results).all(axis=0))].tolist()
        rows = {row for row in no_number if self._words[row] >= max(2, len(results) / 2)}
        if not rows or len(no_number) > min(LISTED_FAULTS, len(self.rows) - 1):
            return
        # A line such as BEGIN beside them is of their kind.
        for row in (*no_number, *reversed(no_number)):
            rows |= {row} if rows & {row - 1, row + 1} else set()
        listed = sorted(rows)
        cause = f"words stand in place of numbers in {row_list(listed)}; "
        cause += f"if they are no tests, {layout.how_to_skip(listed)}"
        self.problems += [CellFault(cause, self.file, row, of_row=cause) for row in listed]

    def _in_doubt(self, header: Header, text: pa.Array) -> Mask:
        """The cells like 1,234 that nothing settles; a warning if other cells had to settle it."""
        unsettled = np.zeros(len(text), bool)
        if self.layout and self.layout.decimal:
            return unsettled
        marks = {".": ",", ",": ".", None: ",." if self.delimiter in (";", "\t") else ","}
        for mark in marks[self.decimal]:
            if not cell.holds(text, mark):
                continue
            doubtful = cell.mask(pc.match_substring_regex(text, cell.EITHER_WAY % re.escape(mark)))
            if self.decimal is None and (mark, self.delimiter) != (".", "\t"):
                causes = [self.say.two_readings(it) for it in text.filter(doubtful)[:1].to_pylist()]
                self._report(
                    header, doubtful, lambda at: self.say.two_readings(text[at].as_py()), *causes
                )
                unsettled |= doubtful
            elif doubtful.any():
                first, decimal = int(doubtful.argmax()), self.decimal or "."
                value = cell.parse(text[first : first + 1], decimal)[0]
                cause = f"{text[first]} is read as {value:g}; to confirm, "
                cause += self.say.set_decimal(decimal)
                self._note(header, first, cause, "warning")
        return unsettled

    def _text(
        self,
        header: Header,
        column: "pd.Series[Any]",
        table: Sequence[tuple[Header, "pd.Series[Any]"]],
    ) -> Converted | None:
        given = cell.arrow(column) if column.dtype == _TEXT else None
        if given is not None and self._is_clean(header, given):
            return None
        if header.name == "specimen" and cell.shown_cells(column):  # 007, 1.10
            column = column.map(lambda mark: getattr(mark, "text", mark)).astype(object)
        text = cell.as_text(cell.split(column))
        if header.name == "specimen":
            cause = (
                "the spreadsheet made a date of this mark; format the column as text, and retype"
            )
            self._report(header, cell.dates(column), lambda _: cause, cause)
            # ="007" is how some programs stop a spreadsheet from reading a mark as a number.
            text = pc.replace_substring_regex(text, '^="(.*)"$', r"\1")
        elif header.name == "kind":
            text = self._kinds(header, text)
        elif header.choices and header.name in MEMBER_COLUMNS:
            # A user's own kind has its own words for its shape and its loading.
            own = pa.array(rows_of_own_kinds(table, self.kind))
            as_written = cell.blanked(text, (*cell.NOT_GIVEN, *self.missing), "")
            others = pc.if_else(own, pa.scalar("", text.type), text)
            text = pc.if_else(own, as_written, self._chosen(header, others))
        elif header.choices:
            text = self._chosen(header, text)
        else:
            text = cell.blanked(text, (*cell.NOT_GIVEN, *self.missing), "")
        return None if given is not None and text.equals(given) else pd.array(text, dtype="str")

    def _is_clean(self, header: Header, text: pa.Array) -> bool:
        """A quick yes for the usual column: a few words, many times over."""
        if text.null_count or self.missing or header.name == "specimen":
            return False
        distinct = text.unique()
        if len(distinct) > 200:
            return False
        words = set(distinct.to_pylist()) - {""}
        if header.name == "kind":
            return words.issubset(BUILT_IN)
        if header.choices:
            return words.issubset(header.choices)
        return all(word == word.strip() and word.lower() not in cell.NOT_GIVEN for word in words)

    def _kinds(self, header: Header, text: pa.Array) -> pa.Array:
        """Each kind of member in its one spelling. A near miss of a built-in one is a fault."""
        coded = cell.blanked(text, (*cell.NO_NUMBER, *self.missing), "").dictionary_encode()
        kinds: list[str | None] = []
        causes: dict[int, str] = {}
        for code, word in enumerate(coded.dictionary.to_pylist()):
            try:
                kinds.append(read_kind(word) if word else "")
            except ValueError as error:
                kinds.append(None)
                causes[code] = str(error)
        read = pa.array(kinds, text.type).take(coded.indices)
        if causes:
            odd = coded.dictionary.take(list(causes)[:8]).to_pylist()
            whole = causes[min(causes)] + self.say.set_values(header, odd)
            faulty = cell.mask(read.is_null())
            self._report(header, faulty, lambda at: causes[coded.indices[at].as_py()], whole)
        return read.fill_null("")

    def _chosen(self, header: Header, text: pa.Array) -> pa.Array:
        def key(word: str) -> str:
            return re.sub(r"[\s_-]", "", word.casefold())

        meanings = dict.fromkeys(map(key, (*cell.NO_NUMBER, *self.missing)), "")
        meanings |= COLUMNS[header.name].choice_spellings
        meanings |= {key(choice): choice for choice in header.choices}
        coded = text.dictionary_encode()
        words = [meanings.get(key(word)) for word in coded.dictionary.to_pylist()]
        chosen = pa.array(words, text.type).take(coded.indices)
        cause = "is not one of " + ", ".join(header.choices)
        unknown = cell.mask(chosen.is_null())
        if unknown.any():
            odd = text.filter(unknown).unique()[:8].to_pylist()
            whole = f"holds {', '.join(repr(word[:40]) for word in odd)}, each of which {cause}"
            whole += self.say.set_values(header, odd)
            self._report(header, unknown, lambda at: f"{text[at].as_py()[:40]!r} {cause}", whole)
        return chosen.fill_null("")

    def _report(
        self, header: Header, faulty: Mask, cause: Callable[[int], str], whole: str = ""
    ) -> None:
        """`whole` is what to say in place of many such faults."""
        places = np.flatnonzero(faulty)
        # A calculation needs every faulty row; a person who reads about a dataset does not.
        listed = LISTED_FAULTS if self.layout and self.layout.section else len(places)
        for at in places[:listed].tolist():
            row = int(self.rows[at])
            self.problems.append(
                CellFault(cause(at), self.file, row, header.written, of_column=whole)
            )
        if len(places) > listed:
            more = f"and {len(places) - listed:,} more faulty cells"
            self.problems.append(CellFault(more, self.file, column=header.written, of_column=whole))

    def _note(
        self, header: Header, at: int, cause: str, severity: Literal["error", "warning"] = "error"
    ) -> None:
        row = int(self.rows[at])
        self.problems.append(Problem(cause, self.file, row, header.written, severity=severity))


def _in_plain_notation(text: pa.Array, unit: str) -> pa.Array:
    """A cell may repeat its column's unit, and a plain ratio may be 0.03%."""

    def plain(written: str) -> str:
        found = re.fullmatch(r"([-+−\d\s.,]*\d)\s*([^\d\s.,].*)", written[:100])
        if found and unit and unit_named(found[2]) == unit:
            written = found[1]
        written = cell.in_plain_notation(written)
        return written if unit else re.sub(r"^([-+\d.,]+)\s*%$", r"\1e-2", written)

    # Only the few cells that need it are looked at one by one.
    odd = pc.match_substring_regex(text, r"[^-+.,\deE]").fill_null(False)
    if not odd.true_count:
        return text
    cells = pa.array(map(plain, text.filter(odd).to_pylist()), text.type)
    return pc.replace_with_mask(text, odd, cells)


def _starts_with_a_word(column: "pd.Series[Any]") -> bool:
    """A quick way to tell most columns of text."""
    first = column.array[0] if len(column) else None
    if not isinstance(first, str) or first.strip().lower() in cell.NO_NUMBER:
        return False
    return first[:1].isalpha()
