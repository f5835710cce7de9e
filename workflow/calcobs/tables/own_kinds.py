"""The rows of a user's own kind of member, to which a beam's vocabulary does not apply."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.arrays import Mask
from calcobs.members.kinds import MEMBER_COLUMNS, is_own, read_kind
from calcobs.tables.cells import NO_NUMBER, NOT_GIVEN, cell_text
from calcobs.tables.headers import Header, as_own_symbol


def rows_of_own_kinds(columns: Sequence[tuple[Header, "pd.Series[Any]"]], default: str) -> Mask:
    """By the table's column `kind` as it is written, and by `default` where that is blank."""
    cells = next((cells for header, cells in columns if header.name == "kind"), None)
    if cells is None:
        return np.full(len(columns[0][1]) if columns else 0, is_own(default))
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    return np.array([_is_own(cell_text(cell), default) for cell in distinct], bool)[codes]


def header_for_own_kind(header: Header) -> Header:
    """Letter case counts in the sizes of a user's own kind: a pile's D is no effective depth."""
    return (as_own_symbol(header) if header.name in MEMBER_COLUMNS else None) or header


def _is_own(written: str, default: str) -> bool:
    if written.strip().lower() in ("", *NOT_GIVEN, *NO_NUMBER):
        return is_own(default)
    try:
        return is_own(read_kind(written))
    except ValueError:  # the converter reports that cell
        return False
