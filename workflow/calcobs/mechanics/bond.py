"""Slip between a crack and the middle of the block beside it, for any bond law.

Equilibrium and compatibility give s'' = K*tau(s), with K = u*(1 + r)/(Es*As) for the bars'
perimeter u. Once integrated, s'^2 = g^2 + 2*K*T(s): T is the law's work, and g the slip gradient
midway, where s = 0. At the crack s' is e, the strain of the bare bars plus the free shrinkage.
A distance along the bar is thus one integral of ds/s', and nothing is marched.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.batch import newton
from calcobs.mechanics.bond_table import BondLaw, BondTable, bond_tables
from calcobs.mechanics.quadrature import gauss
from calcobs.mechanics.tie import Tie

# Gauss points in the square root of ln(s0/s), which crowds them where the slip is large. They
# span 12 units of ln s. The last point stands for the rest, which is integrated as a power.
_x, _w = gauss(20)
_LN_FRACTIONS = -12 * np.append(_x**2, 1)
_WEIGHTS = np.append(24 * _w * _x, 1) * np.exp(_LN_FRACTIONS)

# The transfer length grows as 1/(1 - power), and is infinite for a law that starts linearly.
_LINEAR = 0.99


class Block(NamedTuple):
    """`ltr` is infinite if the strains never meet. NaN marks a slip beyond the law's end."""

    ltr: Floats
    half_length: Floats
    crack_slip: Floats
    midway_gradient: Floats


class Bond:
    """The ties `rows` of a batch with their bond law; the results of other rows are NaN.

    The strains are taken to meet where they differ by `gap` times their difference at the crack.
    """

    def __init__(self, tie: Tie, u: Floats, law: BondLaw, rows: Index, gap: float = 0) -> None:
        self._tie, self._law, self._rows, self._gap = tie, law, rows, gap
        self._K = u * (1 + tie.r) / tie.EsAs

    def transfer_length(self) -> Floats:
        ltr, e = np.full(len(self._K), np.nan), self._crack_gradient(self._tie.Pcr)
        for rows, table in bond_tables(self._law, self._rows):
            ltr[rows] = _Bars(table, self._K[rows]).transfer_length(e[rows], self._gap)
        return ltr

    def block(self, P: Floats, spacing: float) -> Block:
        """The block of length spacing*ltr under P, or under Pcr where P is less."""
        found = np.full((4, len(P)), np.nan)
        e_cr = self._crack_gradient(self._tie.Pcr)
        e = np.maximum(self._crack_gradient(P), e_cr)
        for rows, table in bond_tables(self._law, self._rows):
            bars = _Bars(table, self._K[rows])
            ltr = bars.transfer_length(e_cr[rows], self._gap)
            l = spacing * ltr / 2
            guess = l * (e[rows] - 0.3 * min(spacing, 2) * e_cr[rows])
            found[:, rows] = ltr, l, *bars.close_block(e[rows], l, guess)
        return Block(*found)

    def point(self, block: Block, x: Floats) -> Floats:
        """The slip and its gradient at x from the crack, up to the middle of the block."""
        found = np.full((2, len(x)), np.nan)
        for rows, table in bond_tables(self._law, self._rows):
            s0, g = block.crack_slip[rows], block.midway_gradient[rows]
            found[:, rows] = _Bars(table, self._K[rows]).point(s0, g, x[rows])
        return found

    def concrete_force(self, P: Floats, gradient: Floats) -> Floats:
        """Where the slip has that gradient. An uncracked tie has none."""
        return (self._crack_gradient(P) - gradient) * self._tie.EsAs / (1 + self._tie.r)

    def mean_strain(self, P: Floats, block: Block) -> Floats:
        """Of the bars of a cracked tie. The mean gradient is the slip over the half length."""
        return self._tie.uncracked_strain(P) + (
            block.crack_slip / block.half_length / (1 + self._tie.r)
        )

    def _crack_gradient(self, P: Floats) -> Floats:
        return (P + self._tie.restraint) / self._tie.EsAs


class _Bars:
    """The integrals along the bars of ties that share a table."""

    def __init__(self, table: BondTable, K: Floats) -> None:
        self._table, self._K, self._all = table, K, np.arange(len(K))
        # With g = 0, ds/s' integrates from zero to s/(s'*rest).
        self._rest = np.where(table.first_power < _LINEAR, (1 - table.first_power) / 2, 0)

    def transfer_length(self, e: Floats, gap: float) -> Floats:
        g2 = (gap * e) ** 2
        s0 = self._table.slip((e * e - g2) / (2 * self._K))
        return self._distance(self._all, np.where(np.isinf(s0), np.nan, s0), g2)[0]

    def close_block(self, e: Floats, l: Floats, guess: Floats) -> tuple[Floats, Floats]:
        """The slip at the crack, and the gradient midway, that leave no slip at l."""
        free = self._table.slip(e * e / (2 * self._K))  # the slip of a block without end
        most = np.minimum(free, self._table.max_slip)
        least_g2 = np.where(np.isinf(free), e * e - self._gain(self._all, most)[0], 0)
        longest = self._distance(self._all, most, least_g2)[0]
        s0 = np.where(np.isinf(free) | ~np.isfinite(l), np.nan, free)
        g2 = 0 * s0
        shorter = np.flatnonzero(l < longest)

        # Near the free slip, the length varies with g rather than g^2: so does y.
        def excess(open_rows: Index, y: Floats) -> tuple[Floats, Floats]:
            rows = shorter[open_rows]
            s = most[rows] * (1 - y * y)
            gain, growth = self._gain(rows, s)
            distance, stretch = self._distance(rows, s, np.maximum(e[rows] ** 2 - gain, 0))
            return l[rows] - distance, 2 * y * most[rows] * (1 / e[rows] + growth * stretch)

        zero = np.zeros(len(shorter))
        start = np.sqrt(np.clip(1 - guess / most, 0.01, 0.99))[shorter]
        y = newton(excess, start, zero, zero + 1, zero + 1e-5)
        s0[shorter] = most[shorter] * (1 - y * y)
        g2[shorter] = e[shorter] ** 2 - self._gain(shorter, s0[shorter])[0]
        return s0, np.sqrt(np.maximum(g2, 0))

    def point(self, s0: Floats, g: Floats, x: Floats) -> tuple[Floats, Floats]:
        length = self._distance(self._all, s0, g * g)[0]
        slipping = np.flatnonzero(x < length)

        def excess(open_rows: Index, ln_s: Floats) -> tuple[Floats, Floats]:
            rows, s = slipping[open_rows], np.exp(ln_s)
            distance = self._distance(rows, s, g[rows] ** 2)[0]
            gradient = np.sqrt(g[rows] ** 2 + self._gain(rows, s)[0])
            return distance - (length - x)[rows], s / gradient

        top = np.log(s0[slipping])
        s, g2 = 0 * s0, g * g
        s[slipping] = np.exp(newton(excess, top, top - 60, top, np.full(len(top), 1e-8)))
        g2[slipping] += self._gain(slipping, s[slipping])[0]
        return s, np.sqrt(g2)

    def _gain(self, rows: Index, s: Floats) -> tuple[Floats, Floats]:
        """2*K*T(s), which is s'^2 - g^2, and its slope."""
        T, power = self._table.work(rows, np.log(s)[:, None])
        gain = 2 * self._K[rows] * T[:, 0]
        return gain, gain * power[:, 0] / s

    def _distance(self, rows: Index, s: Floats, g2: Floats) -> tuple[Floats, Floats]:
        """The distance over which the slip grows from zero to s, and its slope along -g^2."""
        square = self._table.work(rows, np.log(s)[:, None] + _LN_FRACTIONS)[0]
        square *= 2 * self._K[rows, None]
        square[:, -1] *= self._rest[rows] ** 2
        square += g2[:, None]
        with np.errstate(divide="ignore"):
            parts = _WEIGHTS / np.sqrt(square)
            return s * parts.sum(axis=1), s * (parts / square).sum(axis=1) / 2
