"""The works that methods cite, from references.bib."""

from collections.abc import Iterable
from pathlib import Path

from pybtex.database import Entry, parse_file


def entries(keys: Iterable[str]) -> dict[str, Entry]:
    """The entries of those keys, in UTF-8. A key that the file lacks is passed over."""
    known = parse_file(Path(__file__).with_suffix(".bib"), "bibtex", encoding="utf-8").entries
    return {key: known[key] for key in keys if key in known}
