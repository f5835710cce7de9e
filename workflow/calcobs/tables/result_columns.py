"""The columns that stand beside calculated values, in predictions and in tables for `stats`."""

from typing import Any

import pandas as pd

from calcobs.tables.spellings import plain

_NAMES = {
    **{plain(name): name for name in ("unit", "status", "warning", "bars", "programme_unknown")},
    "units": "unit",
}
_SOUND = ("ok", "converged")


def result_column(header: str) -> str | None:
    """The name of a column such as `unit` or `status`, if the header is one in any spelling."""
    return _NAMES.get(plain(header))


def is_sound(status: "pd.Series[Any]") -> "pd.Series[bool]":
    """The rows whose status says that their result counts. A blank says nothing."""
    return status.str.strip().str.lower().isin(_SOUND)
