"""The column that a user's method probably meant, when the table lacks the one that it reads."""

from collections.abc import Iterable
from difflib import get_close_matches

from calcobs.core.column_names import split_name
from calcobs.core.columns import KNOWN_COLUMNS

# `humidty` is this close to `humidity`, but `fyw` is not to `fy`, nor `rho_w` to `rho`.
_LIKENESS = 0.88


def nearest_column(symbol: str, columns: Iterable[str]) -> str | None:
    """The column of that name in another letter case, by a usual spelling, or but for a slip."""
    wanted = _plain(split_name(symbol)[0])
    if len(wanted) < 2:  # D and d are different symbols
        return None
    stems = {_plain(split_name(name)[0]): name for name in columns if not name.startswith("_")}
    if wanted in stems:
        return stems[wanted]
    for name in stems.values():
        if name in KNOWN_COLUMNS and wanted in map(_plain, KNOWN_COLUMNS[name].spellings):
            return name
    close = get_close_matches(wanted, stems, n=1, cutoff=_LIKENESS)
    return stems[close[0]] if close else None


def _plain(words: str) -> str:
    return "".join(words.casefold().replace("_", " ").split())
