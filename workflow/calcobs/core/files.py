"""Writing results: whole or not at all, in UTF-8, with users' text kept as text."""

import csv
import errno
import hashlib
import io
import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

# A spreadsheet runs a cell that starts like this, unless it is a plain number.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)

# The files that this process is writing now, for whoever must end it at once.
drafts: set[Path] = set()
# A job sets this to a check that raises once its run has lost the folder.
before_writing: Callable[[], None] | None = None

_ROWS_AT_A_TIME = 20_000
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A draft path that replaces `path` on success, so a killed job leaves no half of a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    drafts.add(draft := path.with_name(f".{path.stem}.{os.getpid()}.part{path.suffix}"))
    try:
        yield draft
        if before_writing:
            before_writing()
        draft.replace(path)
    except OSError as error:
        if error.errno in _NO_ROOM or str(error.filename) == str(draft):
            error.filename = str(path)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
        drafts.discard(draft)


def remove_drafts(folder: Path) -> None:
    """Those that a process left which had no chance to remove them."""
    for draft in folder.rglob(".*.part*"):
        if re.fullmatch(r"\..+\.\d+\.part(\.\w+)?", draft.name):
            with suppress(OSError):
                draft.unlink()


def why_not_written(error: BaseException | None) -> str | None:
    """One line if the cause, however a library wrapped it, is a full disk or a barred file."""
    while error:
        if isinstance(error, OSError):
            place = Path(error.filename if isinstance(error.filename, str) else "").absolute()
            if error.errno in _NO_ROOM:
                return disk_full(place)
            if isinstance(error, PermissionError) or error.errno == errno.EROFS:
                return barred(place)
        error = error.__cause__ or error.__context__
    return None


def disk_full(place: Path) -> str:
    return f"{place}: cannot write, since the disk is full; free some space and run again"


def barred(place: Path) -> str:
    return (
        f"{place}: cannot write. If it is open in another program, such as Excel or Word, close "
        "it and run again; if not, check that you may write there"
    )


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
    with whole_file(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        _to_csv(file, table, header=True)


def csv_text(table: "pd.DataFrame", header: bool = True) -> str:
    """The text that `write_csv` would write."""
    _to_csv(text := io.StringIO(newline=""), table, header)
    return text.getvalue()


def _to_csv(file: TextIO, table: "pd.DataFrame", header: bool) -> None:
    """Write numbers with ten digits, and text so that a spreadsheet takes it as text."""
    import numpy as np
    import pandas as pd

    names = [_guarded(str(name)) for name in table.columns]
    columns = [_coded(cells) for _, cells in table.items()] if len(table) else []
    # Before Python 3.13, a carriage return alone may be left unquoted, and would start a new row.
    texts = [*names, *("\0".join(distinct) for _, distinct in columns)]
    has_return = any("\r" in text.replace("\r\n", "") for text in texts)
    for start in range(0, max(len(table), 1), _ROWS_AT_A_TIME):
        rows = slice(start, start + _ROWS_AT_A_TIME)
        block = np.array([distinct[codes[rows]] for codes, distinct in columns], object).T
        pd.DataFrame(block if columns else None, columns=names, dtype=object).to_csv(
            file,
            header=header and start == 0,
            index=False,
            lineterminator="\n",
            quoting=csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL,
        )


def _coded(cells: "pd.Series[Any]") -> tuple["NDArray[Any]", "NDArray[Any]"]:
    """A column's distinct cells as text, and for each row the position of its text among them.

    Most columns of a study repeat a few values, and pandas would format each cell anew.
    """
    import numpy as np
    import pandas as pd

    is_number = pd.api.types.is_numeric_dtype(cells.dtype)
    codes, distinct = (cells if is_number else cells.astype("str")).array.factorize()
    if cells.dtype.kind == "f":
        texts = [f"{number:.10g}" for number in distinct.tolist()]
    else:
        texts = [str(value) if is_number else _guarded(value) for value in distinct.tolist()]
    return codes.astype(np.int32), np.array([*texts, ""], object)  # a blank has the code -1


def _guarded(text: str) -> str:
    """The text, with an apostrophe before it if a spreadsheet would run it as a formula."""
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
