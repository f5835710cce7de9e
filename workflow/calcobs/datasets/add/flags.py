"""Which table, and which of its columns, a --column, --ignore or --set is meant for."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.quantities import LOADS
from calcobs.datasets.add.names import READINGS, TIMES
from calcobs.datasets.add.sheets import Sheet
from calcobs.tables.headers import stated_unit
from calcobs.tables.layout import column_letter
from calcobs.tables.raw import header_key

# What --ignore makes of a column, beside the names that --column gives.
IGNORED = ""
# The first words of a curve's columns, which stay the same in any unit.
_OF_A_CURVE = {name.partition("_")[0] for name in (*LOADS, *READINGS, *TIMES, "cycle")}


def names_of(sheet: Sheet) -> list[str]:
    """What may stand before the colon of FILE:HEADER, the longest first."""
    found = {str(sheet.path), sheet.path.as_posix(), sheet.path.name, sheet.path.stem}
    return sorted(found | {sheet.raw.sheet or sheet.path.name}, key=len, reverse=True)


def tied_to(sheet: Sheet, key: str) -> str | None:
    """The rest of FILE:REST, if FILE names this table."""
    name = next((name for name in names_of(sheet) if key.startswith(f"{name}:")), None)
    return None if name is None else key[len(name) + 1 :].strip()


def constants_for(sheet: Sheet, constants: Mapping[str, str]) -> dict[str, str]:
    """Those of --set that hold for the table. One that is tied to it comes before a general one."""
    general = {key: text for key, text in constants.items() if ":" not in key}
    return general | {own: text for key, text in constants.items() if (own := tied_to(sheet, key))}


class ColumnFlags:
    """The flags about columns, settled in view of all the tables.

    `flags` has each header, or letter, with the name that it is given, or IGNORED.
    """

    def __init__(self, flags: Mapping[str, str], sheets: Sequence[Sheet]) -> None:
        self.flags, self.sheets = flags, sheets
        self.unused = set(flags)

    def of(self, sheet: Sheet) -> dict[int, str]:
        """By a column's position, the key of the flag that is meant for it."""
        general: dict[int, str] = {}
        tied: dict[int, str] = {}
        for key in reversed(list(self.flags)):
            if not _headed(sheet, key) and (own := tied_to(sheet, key)):
                found = _headed(sheet, own) or _lettered(sheet, own) or _alike(sheet, own)
                tied |= dict.fromkeys(found, key)
            else:
                general |= dict.fromkeys(found := self._positions(sheet, key), key)
            if found:
                self.unused.discard(key)
        return general | tied

    def of_axis(self, sheet: Sheet, axis: str) -> str | None:
        """The key of the flag for a plot's X or Y, which its header need not name."""
        keys = [key for key in self.flags if (tied_to(sheet, key) or "").upper() == axis]
        keys += [key for key in self.flags if key.upper() == axis]
        keys = [key for key in keys if self.flags[key] != IGNORED]
        self.unused.difference_update(keys)
        return next(iter(keys), None)

    def _positions(self, sheet: Sheet, key: str) -> list[int]:
        if not re.fullmatch("[A-Z]{1,2}", key):
            return _headed(sheet, key) or _alike(sheet, key)
        headed = [other for other in self.sheets if _headed(other, key)]
        lettered = [other for other in self.sheets if _lettered(other, key)]
        bare = [other for other in lettered if not any(other.raw.headers)]
        if headed and bare and self.flags[key] == IGNORED:
            raise InputError(
                f"--ignore {key} may be a header or a column's letter; name the file, as in "
                f'--ignore "{bare[0].path.name}:{key}" or --ignore "{headed[0].path.name}:{key}"'
            )
        # A file with no header holds a curve, so a flag for something else is not meant for it.
        is_of_a_curve = self.flags[key].partition("_")[0] in _OF_A_CURVE
        if lettered and (not headed or (bare and is_of_a_curve)):
            is_same_plot = key in ("X", "Y") and len(sheet.headers) == 2
            found = _lettered(sheet, key) if not (headed and any(sheet.raw.headers)) else []
            return found or (_alike(sheet, key) if is_same_plot else [])
        # B is not b, once any table has a B; but a curve's P and p are the same load.
        is_curve = is_of_a_curve and len(sheet.headers) <= 4
        return _headed(sheet, key) or (_alike(sheet, key) if is_curve or not headed else [])

    def refuse_unused(self, but: Sequence[str] = ()) -> None:
        seen = list(dict.fromkeys(h for sheet in self.sheets for h in sheet.headers if h))
        for key in sorted(key for key in self.unused if key.rpartition(":")[2].upper() not in but):
            flag = f"--ignore {key}" if self.flags[key] == IGNORED else f"--column {key}=..."
            hint = did_you_mean(key, seen) or f"; they have {', '.join(seen[:40])}"
            if ":" in key and not any(tied_to(sheet, key) for sheet in self.sheets):
                files = ", ".join(dict.fromkeys(sheet.path.name for sheet in self.sheets))
                hint += f". Before a colon stands a sheet's name, or one of the files: {files}"
            raise InputError(f"{flag}: no table has that header{hint}")


def _forms(sheet: Sheet, position: int) -> tuple[str, str]:
    header = sheet.raw.headers[position]
    return header, stated_unit(header, sheet.raw.units[position])[0]


def _headed(sheet: Sheet, key: str) -> list[int]:
    """The columns with exactly that header, with or without its unit."""
    forms = [_forms(sheet, position) for position in range(len(sheet.raw.headers))]
    return [at for at, own in enumerate(forms) if own[0] and key in own]


def _alike(sheet: Sheet, key: str) -> list[int]:
    """The columns with that header, whatever its letter case and spaces."""
    sought = header_key(key)
    return [
        at
        for at, header in enumerate(sheet.headers)
        if header and sought in map(header_key, (header, *filter(None, _forms(sheet, at))))
    ]


def _lettered(sheet: Sheet, key: str) -> list[int]:
    """The column of that letter, if it has no header of its own to go by."""
    is_bare, counts = not any(sheet.raw.headers), Counter(sheet.headers)
    return [
        at
        for at, header in enumerate(sheet.headers)
        if header
        and (key in (header, column_letter(at)) if is_bare else key == column_letter(at))
        and (is_bare or counts[header] > 1)
    ]
