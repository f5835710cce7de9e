"""What a user may say about a file when the file cannot say it itself."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from calcobs.core.errors import InputError


@dataclass(frozen=True)
class Layout:
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    # Counted from 1; 0 for a file with no header.
    header_row: int | None = None
    skip_rows: Sequence[int] = ()
    last_row: int | None = None
    missing: Sequence[str] = ()
    # The key of dataset.yaml that holds these settings; None where they are a command's flags.
    section: str | None = None
    # The kind of member of the rows that name none, if it is known.
    kind: str = ""
    # The file that holds `section`.
    settings_file: str = "dataset.yaml"

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f'--decimal must be "." or ",", not {self.decimal!r}')

    def how_to_set(self, key: str, value: object) -> str:
        """The words with which a message tells the user to settle a doubt."""
        if self.section is None:
            return f"give --{key.replace('_', '-')} {value}"
        return f"set `{key}: {value}` under `{self.section}` in {self.settings_file}"

    def how_to_skip(self, rows: Sequence[int]) -> str:
        """With the rows that are skipped already, so that following it loses none."""
        listed = list(map(str, sorted({*self.skip_rows, *rows})))
        text = ",".join(listed) if self.section is None else f"[{', '.join(listed)}]"
        return self.how_to_set("skip_rows", text)


def row_numbers(text: str) -> list[int]:
    """The value of --skip-rows: 2,3 or 2-4."""
    spans = [re.fullmatch(r"(\d{1,7})(?:-(\d{1,7}))?", it) for it in re.findall(r"[^\s,]+", text)]
    if not all(spans):
        raise InputError(f"--skip-rows {text}: needs numbers of rows, as in 2,3 or 2-4")
    return [row for it in spans if it for row in range(int(it[1]), int(it[2] or it[1]) + 1)]


def column_letter(position: int) -> str:
    """A spreadsheet's name for a column: 0 is A."""
    higher, digit = divmod(position, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + digit)


@lru_cache
def column_position(letters: str) -> int:
    position = 0
    for letter in letters.upper():
        position = 26 * position + ord(letter) - ord("A") + 1
    return position - 1
