"""Writing results: whole or not at all, in UTF-8, with users' text kept as text."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

# A spreadsheet runs a cell that starts like this, unless it is a plain number.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NUMBER = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"

# Every file that this process has written, for a job's record.
written: set[Path] = set()


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A draft path that replaces `path` on success, so a killed job leaves no half of a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.stem}.{os.getpid()}.part{path.suffix}")
    try:
        yield draft
        written.add(draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)


def file_hash(path: Path) -> str | None:
    """The SHA-256 of a file, or None if it cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def write_text(path: Path, text: str) -> None:
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: Path, content: object) -> None:
    write_text(path, json.dumps(content, ensure_ascii=False, indent=1) + "\n")


def write_parquet(path: Path, table: "pd.DataFrame") -> None:
    with whole_file(path) as draft:
        table.to_parquet(draft, index=False)


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    write_text(path, csv_text(table))


def csv_text(table: "pd.DataFrame", header: bool = True) -> str:
    """The table as CSV. Text that a spreadsheet would run as a formula gets a leading '."""
    import pandas as pd

    def as_text(cells: "pd.Series[str]") -> "pd.Series[str]":
        text = cells.astype("str")
        runs = text.str.match(_FORMULA) & ~text.str.fullmatch(_NUMBER)
        return text.mask(runs, "'" + text)

    safe = table.copy(deep=False)
    for position, dtype in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, as_text(table.iloc[:, position]).array)
    names = list(as_text(pd.Series(list(map(str, table.columns)), dtype="str")))
    return safe.to_csv(
        index=False, header=header and names, float_format="%.10g", lineterminator="\n"
    )
