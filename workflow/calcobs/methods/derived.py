"""The rules that fill a blank input from the others, for `calc`, datasets and every method.

A rule gets the rows and the mask of its blanks, and gives values in N, mm and MPa. What it fills
in, it lists as assumed. A measured value always wins.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics import materials

# A column of this prefix multiplies a symbol where it was filled in; Monte Carlo studies set it.
SCATTER_PREFIX = "_scatter_"


class Setting(NamedTuple):
    """What a study chooses for all methods alike."""

    profile: str = "common"
    # The method's own formula for a material value, from fcm; used under the native profile.
    native: Mapping[str, Callable[[Floats], Floats]] = {}
    # "off", "column", or a strain.
    shrinkage: str | float = "off"


class Inputs(Protocol):
    """What a rule may use of the `Cases` that call it."""

    def __len__(self) -> int: ...
    def __getattr__(self, symbol: str) -> Any: ...
    def get(self, symbol: str, default: ArrayLike = ...) -> NDArray[Any]: ...
    def get_given(self, symbol: str) -> NDArray[Any]: ...


Rule = Callable[[Inputs, Mask], Any]


def texts(size: int, text: str) -> NDArray[Any]:
    """One string, shared by all rows; np.full would make a new one for each."""
    return np.repeat(np.array(text, object), size)


def area_of_bars(count: ArrayLike, diameter: Floats) -> Floats:
    return np.asarray(count) * np.pi * diameter**2 / 4


def _first_of(*ways: tuple[str, Callable[[Inputs], Floats]]) -> Rule:
    """Each blank takes the first way that gives a value, and its words are listed as assumed."""

    def rule(c: Inputs, blank: Mask) -> Floats:
        values = np.full(len(c), np.nan)
        for words, way in ways:
            if (left := blank & np.isnan(values)).any():
                values = np.where(left, way(c), values)
                c.assume(left & ~np.isnan(values), words)
        return values

    return rule


def _convention(value: ArrayLike) -> Rule:
    """A blank that simply means this value, so nothing is assumed."""
    return lambda c, blank: value


def _from_profile(symbol: str, common: Callable[[Floats], Floats]) -> Rule:
    def rule(c: Inputs, blank: Mask) -> Any:
        if (native := c.get_native(symbol)) is not None:
            c.assume(blank, f"{symbol} from fcm (native)")
            return native
        c.assume(blank, f"{symbol} from fcm (common)")
        c.warn(blank & ((c.fck < 12) | (c.fck > 90)), f"{symbol} filled outside fck 12 to 90 MPa")
        return common(c.fcm)

    return rule


def _depth_from_cover(c: Inputs) -> Floats:
    return np.where(c.get("kind") == "tie", np.nan, c.get("h") - c.get("cover") - c.get("bar") / 2)


def _top_bar_depth(c: Inputs, blank: Mask) -> Floats:
    top_bars = c.As2 > 0
    c.assume(blank & top_bars, "d2 = h - d")
    return np.where(top_bars, c.get("h") - c.get("d"), 0.0)


def _shape(c: Inputs, blank: Mask) -> NDArray[Any]:
    shape = texts(len(c), "rectangle")
    shape[c.get("b_top") >= 0] = "trapezoid"
    # Half a flange counts too, so that its other half is asked for and not overlooked.
    bf, hf = c.get("bf"), c.get("hf")
    shape[((bf > 0) | (hf > 0)) & (bf != c.get("b")) & (bf != 0) & (hf != 0)] = "T"
    return shape


RULES: dict[str, Rule] = {
    "fcm": _first_of(("fcm = 0.8 fcube", lambda c: 0.8 * c.get("fcube"))),
    "fct": _from_profile("fct", materials.tensile_strength),
    "Ec": _from_profile("Ec", materials.modulus),
    "Es": _first_of(
        ("Es = 200000 MPa", lambda c: np.where(c.reinforcement == "steel", 200000.0, np.nan))
    ),
    "As": _first_of(
        ("As from n_bars and bar_mm", lambda c: area_of_bars(c.get_given("n_bars"), c.get("bar")))
    ),
    "n_bars": _first_of(
        (
            "n_bars from As_mm2 and bar_mm",
            lambda c: c.get_given("As") / area_of_bars(1, c.get("bar")),
        )
    ),
    "d": _first_of(("d = h - cover - bar/2", _depth_from_cover)),
    "d2": _top_bar_depth,
    "shape": _shape,
    "As2": _convention(0.0),
    "N": _convention(0.0),
    "fpe": _convention(0.0),
    "reinforcement": _convention("steel"),
    "bar_surface": _convention("ribbed"),
    "self_weight": _convention("zeroed"),
}
