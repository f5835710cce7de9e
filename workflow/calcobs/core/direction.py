"""Which way a study divides: calculated by observed, or observed by calculated.

Whatever forms a ratio, or names one, asks the study's `Direction`. The Snakefile imports this
module, so it uses the standard library only.
"""

import re
from collections.abc import Mapping
from enum import StrEnum
from typing import Any, TypeVar

from calcobs.core.errors import InputError

# The column in which a stored table says which way its ratios are.
RATIO_OF = "ratio_of"
# The status of a row that has no observed/calculated.
CALCULATED_ZERO = "calculated_value_is_zero"

_Frame = TypeVar("_Frame", bound=Any)


class Direction(StrEnum):
    """The values are those of the key `ratio`."""

    CALCULATED_OVER_OBSERVED = "calculated/observed"
    OBSERVED_OVER_CALCULATED = "observed/calculated"

    @classmethod
    def named(cls, name: object) -> "Direction":
        """The direction that a user wrote. Letter case and spaces do not matter."""
        plain = "".join(str(name).lower().split())
        for direction in cls:
            if plain in (direction.value, direction.symbols):
                return direction
        raise InputError(f"ratio should be {' or '.join(cls)}, not {name!r}")

    @classmethod
    def of_study(cls, description: Mapping[str, Any]) -> "Direction":
        """The direction that study.json records."""
        return cls(description.get("ratio", cls.CALCULATED_OVER_OBSERVED))

    @property
    def is_turned(self) -> bool:
        """Whether it is observed/calculated, the inverse of the default."""
        return self is Direction.OBSERVED_OVER_CALCULATED

    @property
    def inverse(self) -> "Direction":
        return next(other for other in Direction if other is not self)

    @property
    def words(self) -> str:
        """For sentences and axes: "calculated / observed"."""
        return self.value.replace("/", " / ")

    @property
    def symbols(self) -> str:
        """In the names of the files' columns: "x_calc/x_obs"."""
        return "x_obs/x_calc" if self.is_turned else "x_calc/x_obs"

    @property
    def error_words(self) -> str:
        """What `rms_log` is. Its value is the same in both directions."""
        return f"the root mean square of ln({self.words})"

    @property
    def facts(self) -> dict[str, str]:
        """What study.json records. The default has no entry, as in every released study."""
        return {"ratio": self.value} if self.is_turned else {}

    def divide(self, calculated: Any, observed: Any) -> Any:
        """The ratio of numbers, arrays or series."""
        return observed / calculated if self.is_turned else calculated / observed

    def overestimates(self, ratio: Any) -> Any:
        """Whether a positive ratio means that the calculated value is above the observed one."""
        return ratio < 1 if self.is_turned else ratio > 1

    def gives(self, ratio: str, quantity: str, *, is_mean: bool) -> str:
        """What a method with that printed ratio gives, for a sentence "EC2 gives ...".

        A mean of observed/calculated does not say how many times the observed value a method
        gives, and neither does its inverse.
        """
        if self.is_turned:
            return f"{'a mean' if is_mean else 'an'} {self.words} {quantity} of {ratio}"
        return f"{'on average ' if is_mean else ''}{ratio} times the observed {quantity}"

    def marked(self, table: _Frame) -> _Frame:
        """A DataFrame as it is stored: that of a turned study says so in a last column."""
        if self.is_turned and RATIO_OF not in table:
            table = table.assign(**{RATIO_OF: self.symbols})
        return table

    def reworded(self, text: str) -> str:
        """A fixed caption that was written for the default direction, as it reads in this one."""
        if not self.is_turned:
            return text
        swapped = {each.words: each.inverse.words for each in Direction}
        swapped |= {each.symbols: each.inverse.symbols for each in Direction}
        return re.sub("|".join(swapped), lambda found: swapped[found[0]], text)
