"""Shapes g(s) of concrete's stress after cracking, each with its integrals in closed form.

s is the strain over that at cracking, and g the stress over fct. A number in a shape may be an
array with an entry for each row.
"""

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import distinct_rows
from calcobs.mechanics.laws import Integrals, Softening

Number = Floats | float

# A table's values of s. They crowd just after cracking, where laws fall most steeply, and reach
# beyond any strain at which a section holds.
_STEPS, _LN_END = 300, 12.0
TABLE_NODES = np.exp(_LN_END * np.linspace(0, 1, _STEPS + 1) ** 2)


def power(factor: float, exponent: float) -> Softening:
    """g = factor*s^-exponent, for an exponent below 1."""

    def shape(s: Floats) -> Integrals:
        g = factor * s**-exponent
        gs = g * s
        return g, (gs - factor) / (1 - exponent), (gs * s - factor) / (2 - exponent)

    return Softening(shape)


def root(a: Number, b: Number, start: float = 0.0) -> Softening:
    """g = a/(1 + sqrt(b*(s - start)))."""

    def from_start(s: Number, a: Number, b: Number) -> Integrals:
        square = b * (s - start)
        u = np.sqrt(square)
        first, scale = u - np.log1p(u), 2 * a / b
        return (
            a / (1 + u),
            scale * first,
            scale * ((first + square * (u / 3 - 0.5)) / b + start * first),
        )

    def shape(s: Floats, a: Number, b: Number, G0_at_1: Number, G1_at_1: Number) -> Integrals:
        g, G0, G1 = from_start(s, a, b)
        return g, G0 - G0_at_1, G1 - G1_at_1

    return Softening(shape, (a, b, *from_start(1.0, a, b)[1:]))


def exponential(b: Floats) -> Softening:
    """g = exp(-b*(s - 1))."""

    def shape(s: Floats, b: Floats) -> Integrals:
        g = np.exp(np.maximum(b * (1 - s), -50))  # numbers that underflow are slow
        G0 = (1 - g) / b
        return g, G0, (1 - g * s + G0) / b

    return Softening(shape, (b,))


def hyperbola(p: Number, q: Number, r: Number = 0.0) -> Softening:
    """g = p - q*s + r/s, and zero from where that is."""

    def shape(s: Floats, p: Number, q: Number, r: Number, end: Number) -> Integrals:
        s = np.minimum(s, end)
        span, half_square = s - 1, (s * s - 1) / 2
        G0 = p * span - q * half_square + r * np.log(s)
        G1 = p * half_square - q * (s * s * s - 1) / 3 + r * span
        return np.maximum(p - q * s + r / s, 0), G0, G1

    return Softening(shape, (p, q, r, np.maximum((p + np.sqrt(p * p + 4 * q * r)) / (2 * q), 1)))


def tabulated(g: Floats) -> Softening:
    """Straight lines through g, which has a line for each of TABLE_NODES and a column a row."""
    first, law = distinct_rows(g)
    g, left, width = g[:, first].T, TABLE_NODES[:-1], np.diff(TABLE_NODES)
    slope = np.diff(g) / width
    g = g[:, :-1]

    def piece(g: Floats, slope: Floats, left: Floats, x: Floats) -> tuple[Floats, Floats]:
        area = x * (g + slope * x / 2)
        return area, area * left + x * x * (g / 2 + slope * x / 3)

    G0, G1 = (np.cumsum(part, axis=1) - part for part in piece(g, slope, left, width))
    tables = np.reshape([g, slope, G0, G1], (4, -1))

    def shape(s: Floats, law: Index) -> Integrals:
        node = np.fmin(np.sqrt(np.log(s) / _LN_END) * _STEPS, _STEPS - 1).astype(np.intp)
        g, slope, G0, G1 = tables.take(law * _STEPS + node, axis=1)
        x = s - left[node]
        area, moment = piece(g, slope, left[node], x)
        return g + slope * x, G0 + area, G1 + moment

    return Softening(shape, (law,))
