"""Transformed elastic sections: rectangles and T sections with any number of bar layers."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.section import Bars, Edge, strips


class Axis(NamedTuple):
    """Depth of the neutral axis, and the second moment of area about it."""

    x: Floats
    I: Floats


class BeamSection(NamedTuple):
    """A rectangle has bf = b and hf = 0. Displaced concrete is not deducted: n, not n - 1.

    The first layer of `bars` is in tension. A row that lacks a layer has the area 0 there.
    """

    b: Floats
    h: Floats
    bf: Floats
    hf: Floats
    bars: tuple[Bars, ...]

    @property
    def edges(self) -> tuple[Edge, ...]:
        """For the integrator. A batch of rectangles saves the middle edge."""
        b, h, bf, hf, _ = self
        return strips([hf, h], [bf, b]) if (bf != b).any() else strips([h], [b])

    @property
    def area(self) -> Floats:
        return self.b * self.h + (self.bf - self.b) * self.hf

    @property
    def tension(self) -> Bars:
        """The first layer and all others below mid-depth, as one at their centroid."""
        return _as_one([self.bars[0], *self._others(below=True)])

    @property
    def top(self) -> Bars:
        """The remaining layers as one."""
        return _as_one(self._others(below=False))

    def _others(self, below: bool) -> list[Bars]:
        return [Bars(A * ((y > self.h / 2) == below), y) for A, y, _ in self.bars[1:]]

    def bar_moment(self, x: Floats | float, power: int) -> Floats:
        """The sum of area*(depth - x)^power over the bars."""
        first, *others = (A * (y - x) ** power if power else A for A, y, _ in self.bars)
        return np.asarray(sum(others, first))

    def uncracked(self, n: Floats | float) -> Axis:
        """With the modular ratio n; n = 0 gives the gross section."""
        b, h, bf, hf, _ = self
        web, flange = b * h, (bf - b) * hf
        first_moment = web * h / 2 + flange * hf / 2 + n * self.bar_moment(0, 1)
        x = first_moment / (web + flange + n * self.bar_moment(0, 0))
        I = web * (h**2 / 12 + (x - h / 2) ** 2) + flange * (hf**2 / 12 + (x - hf / 2) ** 2)
        return Axis(x, I + n * self.bar_moment(x, 2))

    def cracked(self, at: Floats, ac: Floats) -> Axis:
        """With the modular ratio `at` for the tension bars and `ac` for the top bars."""
        b, h, bf, hf, (first, *others) = self
        bars = [Bars(np.where(y > h / 2, at, ac) * A, y) for A, y, _ in others]
        transformed = self._replace(bars=(Bars(at * first.area, first.depth), *bars))
        B, C = transformed.bar_moment(0, 0), transformed.bar_moment(0, 1)
        flange = (bf - b) * hf
        in_flange = _axis_depth(bf, B, C)
        x = np.where(in_flange <= hf, in_flange, _axis_depth(b, B + flange, C + flange * hf / 2))
        below = np.maximum(x - hf, 0)
        I = (bf * x**2 * x - (bf - b) * below**2 * below) / 3  # NumPy's cube is slow
        return Axis(x, I + transformed.bar_moment(x, 2))

    def shrinkage_restraint(self, Ec: Floats, Es: Floats, strain: Floats) -> tuple[Floats, Floats]:
        """The curvature, and the tension at the bottom face, when the bars restrain shrinkage."""
        n, bars = Es / Ec, self.bar_moment(0, 0)
        x, I = self.uncracked(n)
        force, moment = strain * Es * bars, strain * Es * self.bar_moment(x, 1)
        return moment / (Ec * I), force / (self.area + n * bars) + moment * (self.h - x) / I


def _as_one(layers: list[Bars]) -> Bars:
    area, first = np.asarray(sum(layer.area for layer in layers)), layers[0].depth
    shift = sum(A * (y - first) for A, y, _ in layers)
    return Bars(area, first + shift / np.where(area > 0, area, 1))


def _axis_depth(width: Floats, B: Floats, C: Floats) -> Floats:
    """The root of width*x^2/2 + B*x = C, in the form that does not cancel."""
    return 2 * C / (B + np.sqrt(B**2 + 2 * width * C))
