"""Flaws of an xlsx workbook that spreadsheets pass over, but that stop calamine."""

import re
import zipfile
from io import BytesIO

from calcobs.tables.formats.zipped import Archive

_FLAWS = (
    # A sheet's stated size, which some programs write as 1:3. Its cells tell the size anyway.
    (re.compile(r"xl/worksheets/[^/]+\.xml"), re.compile(rb"<(\w+:)?dimension\b[^>]*/>")),
    # A macro's module that is listed as a sheet, and has no part in the file.
    (re.compile(r"xl/workbook\.xml"), re.compile(rb'<(\w+:)?sheet\b[^>]*\b\w+:id=""[^>]*/>')),
)


def repaired(raw: bytes, file: str) -> bytes | None:
    """A copy without those flaws, or None if the workbook has none or is no sound archive."""
    copy, changes = BytesIO(), 0
    try:
        archive = Archive(raw, file)
        with zipfile.ZipFile(copy, "w") as target:
            for part, name in archive.parts.items():
                content = archive.zip.read(name)
                for flaw in (flaw for parts, flaw in _FLAWS if parts.fullmatch(part)):
                    content, count = flaw.subn(b"", content)
                    changes += count
                target.writestr(name, content)
    except Exception:  # a damaged file can make a parser raise anything
        return None
    return copy.getvalue() if changes else None
