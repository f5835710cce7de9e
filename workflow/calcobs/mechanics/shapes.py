"""Tapered and round sections as stacks of strips, each with the true area of its slice."""

from collections.abc import Callable

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.section import Bars, Edge, Section, strips

STRIPS = 32
# A ring of more bars is as good as a continuous one, and is taken as this many.
_RING_BARS = 48


def _stack(h: Floats, area_above: Callable[[float], Floats], count: int) -> tuple[Edge, ...]:
    # Strips are thinnest at the faces, where a shallow compressed zone lies.
    shares = (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    areas = np.diff([area_above(share) for share in shares], axis=0)
    widths = areas / (np.diff(shares)[:, None] * h)
    return strips([share * h for share in shares[1:]], list(widths))


def tapered(b_top: Floats, b: Floats, h: Floats, count: int = STRIPS) -> tuple[Edge, ...]:
    """A trapezoid, or a triangle where one width is zero."""
    return _stack(h, lambda s: h * s * (b_top + (b - b_top) * s / 2), count)


def circle(h: Floats, count: int = STRIPS) -> tuple[Edge, ...]:
    def segment(share: float) -> Floats:
        angle = 2 * float(np.arccos(1 - 2 * share))
        return h**2 * (angle - np.sin(angle)) / 8

    return _stack(h, segment, count)


def ring(As: Floats, n: Floats, h: Floats, d: Floats) -> list[tuple[Floats, Floats]]:
    """Area and depth of the layers of n equal bars: the farthest, at d, then the nearest."""
    n = np.minimum(n, _RING_BARS)
    last = n // 2
    layers: list[tuple[Floats, Floats]] = []
    for i in range(int(last.max()) + 1):
        step = np.minimum(last if i == 1 else max(i - 1, 0), last)
        bars = np.where((step == 0) | (2 * step == n), 1, 2) * (i <= last)
        layers.append((As * bars / n, h / 2 + (d - h / 2) * np.cos(2 * np.pi * step / n)))
    return layers


def upside_down(section: Section) -> Section:
    h = section.h
    return section._replace(
        edges=tuple(Edge(h - y, -narrowing) for y, narrowing in reversed(section.edges)),
        bars=tuple(Bars(area, h - depth, offset) for area, depth, offset in section.bars),
    )
