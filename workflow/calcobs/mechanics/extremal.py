"""The extremal criterion: capacity is the peak of load against face strain.

For a face strain, equilibrium gives the curvature. The load is found at a row of face strains,
and every local peak among them is closed in by golden sections. These need no slope, so they
also find a peak at a corner, where bars yield, and at an end, where they break.
"""

from collections.abc import Callable

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.mechanics.batch import blocks, newton, take
from calcobs.mechanics.capacity_loads import (
    AtEccentricity,
    Load,
    Peak,
    about_mid_depth,
    bent_either_way,
    unbent,
)
from calcobs.mechanics.section import Section, forces, uniform_forces

# Face strains, as shares of the last one. Light FRP breaks at the first few.
_FACES = np.array([1e-5, 0.001, 0.005, 0.015, 0.04, 0.08, *np.linspace(0.15, 1, 15)])[:, None]
# h over the neutral axis's depth. Below the first, the strain is too even for `forces`, and the
# state is interpolated from the uniform one.
_TILTS = np.array([2e-3, 0.05, 0.25, 0.6, 1, 1.5, 2.5, 5, 12, 40, 1e5])[:, None]
_GOLDEN_STEPS = 28
_GOLDEN = (3 - 5**0.5) / 2
# States solved at once, which bounds the memory.
_BLOCK = 2000


def squash(section: Section, last: Floats) -> tuple[Floats, Floats]:
    """The largest load under a uniform strain up to `last`, and that strain."""

    def carried(rows: Index, face: Floats) -> Floats:
        return -uniform_forces(take(section, rows), face)[0]

    return _largest(carried, _FACES * last)


def extremal_peak(
    section: Section, load: Load, last: Floats, limit: Floats, rupture: Floats
) -> Peak:
    """The peak over face strains up to `last`, with no bar stretched beyond `rupture`.

    A load that still rises there, as under a triangle's crushed apex, is followed up to `limit`.
    """
    peak = np.array(_peak_up_to(section, load, last, rupture))
    if len(rows := np.flatnonzero((peak[1] > 0.9999 * last) & (last < limit))):
        last = np.minimum(3 * last, limit)
        further = np.array(extremal_peak(*take((section, load, last, limit, rupture), rows)))
        peak[:, rows] = np.where(further[0] > peak[0, rows], further, peak[:, rows])
    return Peak(*peak)


def _peak_up_to(section: Section, load: Load, last: Floats, rupture: Floats) -> Peak:
    # Close to the squash load, only the strains around its own are in equilibrium.
    faces = np.sort(np.vstack([_FACES * last, squash(section, last)[1]]), axis=0)

    def solve(chosen: Index, side: Section, side_load: Load) -> Peak:
        batch = side, side_load, rupture[chosen]

        def carried(rows: Index, face: Floats) -> Floats:
            parts = blocks(len(rows), _BLOCK)
            return np.concatenate([_state(*take(batch, rows[b]), face[b])[0] for b in parts])

        def reached(rows: Index, face: Floats) -> Mask:
            return _reached(*take(batch, rows), face)

        most, face = _largest(carried, faces[:, chosen], reached)
        return Peak(most, face, _state(*batch, face)[1])

    return bent_either_way(solve, section, load, faces)


def _reached(section: Section, load: Load, rupture: Floats, face: Floats) -> Mask:
    """Whether the section is still axially stiff just before this peak.

    Crushing the wrong face also moves the resultant toward the load, and may balance more than
    the section can carry. No growing load gets there, since the stiffness is negative.
    """
    before = 0.999 * face
    k = _state(section, load, rupture, before)[1]
    if (first := np.isnan(k)).any():
        before = np.where(first, face, before)
        k = _state(section, load, rupture, before)[1]
    N, _, A0, *_ = forces(section, -before, k)
    # A concentric section may start to bend just as it peaks, and is then level to within rounding.
    return A0 * before > -0.02 * np.abs(N)


def _largest(
    carried: Callable[[Index, Floats], Floats],
    nodes: Floats,
    counts: Callable[[Index, Floats], Mask] | None = None,
) -> tuple[Floats, Floats]:
    """Each row's highest peak that `counts`, and its place. No equilibrium carries -inf."""
    count, size = nodes.shape
    values = carried(np.tile(np.arange(size), count), nodes.ravel()).reshape(nodes.shape)
    around = np.pad(values, ((1, 1), (0, 0)), constant_values=-np.inf)
    node, rows = np.nonzero((values > -np.inf) & (values >= around[:-2]) & (values >= around[2:]))
    most, place = np.full((2, size), np.nan)
    if not len(rows):
        return most, place

    x, best = nodes[node, rows], values[node, rows]
    low, high = nodes[np.maximum(node - 1, 0), rows], nodes[np.minimum(node + 1, count - 1), rows]
    for _ in range(_GOLDEN_STEPS):
        trial = x + _GOLDEN * (np.where(high - x > x - low, high, low) - x)
        value = carried(rows, trial)
        better = value > best
        x, dropped = np.where(better, trial, x), np.where(better, x, trial)
        best = np.where(better, value, best)
        low, high = np.where(dropped < x, dropped, low), np.where(dropped > x, dropped, high)
    order = np.lexsort((x, -best, rows))
    if counts:
        order = order[counts(rows, x)[order]]
    winners = order[np.unique(rows[order], return_index=True)[1]]
    most[rows[winners]], place[rows[winners]] = best[winners], x[winners]
    return most, place


def _balance(
    section: Section, load: Load, face: Floats, k: Floats
) -> tuple[Floats, Floats, Floats]:
    """The excess, its slope against k, and the load carried."""
    N, Q, _, A1, A2 = forces(section, -face, k)
    P, M = about_mid_depth(section, N, Q)
    slope = load.slope(P, *about_mid_depth(section, A1, A2), k)
    return load.excess(P, M, k), slope, load.carried(P, M, k)


def _state(section: Section, load: Load, rupture: Floats, face: Floats) -> tuple[Floats, Floats]:
    """The load carried at this face strain, and the curvature.

    Past the concrete's peak there can be two curvatures. The larger lies on the loading path.
    """
    k = _TILTS * face / section.h
    for area, depth, offset in section.bars:
        k = np.minimum(k, np.where(area > 0, (rupture - offset + face) / depth, np.inf))
    excess, slope, loads = _balance(section, load, face, k)
    # Two close curvatures show only as a dip between nodes, so its left node moves into it.
    dips = (slope[:-1] < 0) & (slope[1:] > 0) & (excess[:-1] > 0) & (excess[1:] > 0)
    node, rows = np.nonzero(dips[1:])
    if len(rows):
        left, right = (node + 1, rows), (node + 2, rows)
        k[left] += (k[right] - k[left]) * slope[left] / (slope[left] - slope[right])
        excess[left] = _balance(*take((section, load, face), rows), k[left])[0]
    excess_0, carried_0 = unbent(section, load, face)
    excess, k = np.vstack([excess_0, excess]), np.vstack([np.zeros_like(face), k])

    rises = (excess[:-1] <= 0) & (excess[1:] > 0)
    found = rises.any(axis=0)
    if isinstance(load, AtEccentricity):
        # Above its buckling load a column also balances bent against the load, but unstably.
        found &= (load.sway == 0) | (excess_0 <= 0)
    step, every = len(rises) - 1 - rises[::-1].argmax(axis=0), np.arange(len(face))
    low, high = k[step, every], k[step + 1, every]
    below, above = excess[step, every], excess[step + 1, every]
    share = -below / np.where(found, above - below, 1.0)
    curvature = np.where(found, low + share * (high - low), np.nan)
    carried = carried_0 + share * (loads[0] - carried_0)

    rows = np.flatnonzero(found & (step > 0))
    batch = take((section, load, face), rows)

    def evaluate(open_rows: Index, k: Floats) -> tuple[Floats, Floats]:
        part = batch if len(open_rows) == len(rows) else take(batch, open_rows)
        excess, slope, carried[rows[open_rows]] = _balance(*part, k)
        return excess, slope

    low, high = low[rows], high[rows]
    scale = low + face[rows] / section.h[rows]
    guess = np.minimum(curvature[rows], 3 * scale)  # the last bracket is too wide to interpolate
    # Under an almost even strain the excess is rounding noise, which no halving would remove.
    curvature[rows] = newton(evaluate, guess, low, high, 1e-9 * scale, narrowest=100)
    carried = np.where(np.isnan(curvature), -np.inf, carried)
    # Under an exactly concentric load, a section that could bend may as well stay straight.
    straight = (excess_0 == 0) & (load.sway == 0) & (carried_0 > carried)
    return np.where(straight, carried_0, carried), np.where(straight, 0.0, curvature)
