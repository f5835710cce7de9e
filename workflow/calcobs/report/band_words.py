"""Bands as a reader sees them: `<0.5` of rho_pct is "ρ < 0.5 %"."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from calcobs.report.wording import name_and_unit, variable_label
from calcobs.statistics.tables import ALL
from calcobs.studies.bands import AXIAL_RATIO, RHO

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_BAND = re.compile(rf"([<>]=?)?({_NUMBER})(?:-({_NUMBER}))?")
_IN_FULL = {RHO: "reinforcement ratio", AXIAL_RATIO: "axial load ratio"}


class BandWords(NamedTuple):
    """The words for the bands of a column. `names` are its bands as the result files spell them."""

    column: str = RHO
    names: Sequence[str] = ()

    @property
    def symbol(self) -> str:
        return name_and_unit(self.column)[0]

    @property
    def unit(self) -> str:
        return name_and_unit(self.column)[1]

    @property
    def subject(self) -> str:
        """What a caption says that a table is by."""
        return _IN_FULL.get(self.column) or variable_label(self.column)

    @property
    def header(self) -> str:
        """Of a column whose cells are the `limits`."""
        return f"{self.symbol}, {self.unit}" if self.unit else self.symbol

    def name(self, band: str) -> str:
        """Such as "ρ < 0.5 %", "d 200–400 mm" or "all"."""
        if band == ALL:
            return band
        return f"{self.symbol} {self.limits(band)} {self.unit}".strip()

    def limits(self, band: str, gap: str = " ") -> str:
        """The band without its column and unit: "< 0.5" or "200–400". `gap` follows the sign."""
        parts = _BAND.fullmatch(band)
        if not parts:
            return band
        ends = [re.sub("^-", "−", end) for end in parts.group(2, 3) if end]
        if self.names and not any(re.search(r"\.\d*[1-9]", name) for name in self.names):
            ends = [end.removesuffix(".0") for end in ends]  # every edge is a whole number
        if sign := parts[1]:
            return f"{sign.replace('>=', '≥')}{gap}{ends[0]}"
        return (" to " if ends[0].startswith("−") else "–").join(ends)
