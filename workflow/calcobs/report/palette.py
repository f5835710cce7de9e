"""Each method's colour and marker, for the figures and the page alike. No Matplotlib here."""

import zlib
from typing import Any, NamedTuple

# Paul Tol's muted scheme, which colour-blind readers can tell apart, with its cyan and sand
# darkened so that small dots print. Black is for what is measured.
COLOURS = (
    *("#332288", "#CC6677", "#117733", "#5AA9D6", "#882255"),
    *("#CFA93B", "#44AA99", "#AA4499", "#999933"),
)
_PALE = ("#5AA9D6", "#CFA93B")  # too faint for an open marker
MARKERS = ("o", "s", "^", "D", "v", "P", "<", "X")
MEASURED = "#000000"


class MethodStyle(NamedTuple):
    colour: str
    marker: str
    filled: bool

    @property
    def line(self) -> dict[str, Any]:
        """Keywords of `Axes.plot` for a line with markers; add `markevery` on a dense one."""
        face = self.colour if self.filled else "white"
        return {"color": self.colour, "marker": self.marker, "markerfacecolor": face}

    @property
    def points(self) -> dict[str, Any]:
        """Keywords of `Axes.plot` for markers alone."""
        return {**self.line, "linestyle": "none"}


def style_of(label: str, order: int | None) -> MethodStyle:
    """A built-in method's look follows from its `order`, which gives 72 pairs in turn.

    Any other follows from its label, and has open markers, so that it looks like no built-in.
    """
    turn = zlib.crc32(label.encode("utf-8", "replace")) if order is None else order
    colours = [colour for colour in COLOURS if order is not None or colour not in _PALE]
    return MethodStyle(
        colours[turn % len(colours)], MARKERS[turn % len(MARKERS)], order is not None
    )


def styles_of(orders: dict[str, int | None]) -> dict[str, MethodStyle]:
    """As `style_of` for a study's methods, but a user's method takes a colour that is least used.

    It avoids the colours of the user's other methods first, and then those of the built-in ones.
    """
    styles = {label: style_of(label, order) for label, order in orders.items()}
    built_in = {styles[label].colour for label, order in orders.items() if order is not None}
    own: set[str] = set()
    for label in (label for label, order in orders.items() if order is None):
        choices = [styles[label].colour, *(colour for colour in COLOURS if colour not in _PALE)]
        colour = min(choices, key=lambda colour: (colour in own, colour in built_in))
        styles[label] = styles[label]._replace(colour=colour)
        own.add(colour)
    return styles


def in_distinct_colours(styles: list[MethodStyle]) -> list[MethodStyle]:
    """For the lines of one panel: a method whose colour is taken gets one that is free."""
    free = [colour for colour in COLOURS if all(style.colour != colour for style in styles)]
    distinct: list[MethodStyle] = []
    for style in styles:
        is_taken = any(other.colour == style.colour for other in distinct)
        distinct.append(style._replace(colour=free.pop(0)) if is_taken and free else style)
    return distinct
