"""Bars in notation under a header in another letter case, such as BARS."""

from collections.abc import Collection
from contextlib import suppress

import pandas as pd

from calcobs.core.bars import read_bars

# Each column of notation, and the others that give the same bars.
_RIVALS = {
    "bars": {"bars", "As_mm2", "n_bars", "rho_pct", "rho_gross_pct"},
    "bars2": {"bars2", "As2_mm2", "rho2_pct"},
}


def stands_for_bars(name: str, cells: "pd.Series[str]", present: Collection[str]) -> bool:
    """Only where nothing else gives those bars, since the column may be a user's own."""
    if name.lower() not in _RIVALS or not _RIVALS[name.lower()].isdisjoint(present):
        return False
    for text in cells.iloc[:100]:
        with suppress(ValueError):
            if isinstance(text, str) and read_bars(text).area > 0:
                return True
    return False


def with_written_bars(frame: pd.DataFrame) -> pd.DataFrame:
    """Such a column under its standard name too. A user's method still finds it under its own."""
    for name in [name for name in frame.columns if name.lower() in _RIVALS]:
        if stands_for_bars(name, frame[name], frame.columns):
            frame = frame.assign(**{name.lower(): frame[name]})
    return frame
