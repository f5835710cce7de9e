"""From the rows to sections of any shape, and from a solver's peak back to the results."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.mechanics import shapes
from calcobs.mechanics.batch import take
from calcobs.mechanics.capacity_loads import AtEccentricity, AtForce, Load, Peak
from calcobs.mechanics.laws import BarLaw, ConcreteLaw
from calcobs.mechanics.section import Bars, Edge, Section, strips
from calcobs.methods.cases import Cases

Layers = dict[int, tuple[Floats, Floats]]


class Model(NamedTuple):
    """A method's materials and solvers. Each solver is told which rows its sections are."""

    concrete: ConcreteLaw
    bars: BarLaw
    bar_strength: Floats
    rupture: Floats  # the bars' strain when they break
    peak: Callable[[Index, Section, Load], Peak]
    squash: Callable[[Index, Section], Floats]


def widths(c: Cases) -> tuple[Floats, Floats]:
    """Of the outline without its flange: at the compressed face, and at the far one."""
    triangle, tapered = c.shape == "triangle", np.isin(c.shape, ("triangle", "trapezoid"))
    b = c.get_needed(c.shape != "circle", "b", np.where(triangle & (c.get("b_top") > 0), 0, np.nan))
    b_top = c.get_needed(tapered, "b_top", np.where(triangle, 0, np.nan))
    c.decline(~tapered & (b_top >= 0) & (b_top != b), "shape_contradicts_b_top_mm")
    c.decline((c.shape == "circle") & (b > 0) & (b != c.get("h")), "shape_contradicts_b_mm")
    return np.where(tapered, b_top, b), b


def _outlines(c: Cases) -> Iterator[tuple[Mask, Callable[..., tuple[Edge, ...]], list[Floats]]]:
    """Each family of shapes: its rows, what builds its edges, and from which dimensions."""
    h, (b_top, b) = c.h, widths(c)
    tee, inverted = c.shape == "T", c.shape == "inverted_T"
    flanged = tee | inverted
    bf, hf = c.get_needed(flanged, "bf"), c.get_needed(flanged, "hf")
    c.decline(~flanged & (bf > 0) & (bf != b) & (hf != 0), "shape_contradicts_bf_mm")
    yield c.shape == "rectangle", lambda h, b: strips([h], [b]), [h, b]
    yield (
        flanged,
        lambda y, h, upper, lower: strips([y, h], [upper, lower]),
        [np.where(tee, hf, h - hf), h, np.where(tee, bf, b), np.where(tee, b, bf)],
    )
    yield np.isin(c.shape, ("triangle", "trapezoid")), shapes.tapered, [b_top, b, h]
    yield c.shape == "circle", shapes.circle, [h]


def _layers(c: Cases) -> Layers:
    """Area and depth of the bars by the number in their columns' names."""
    d = c.d
    c.decline(d <= np.where(c.shape == "circle", c.h / 2, 0), "bars_outside_section")
    d2 = c.get("d2")
    c.decline((c.As2 > 0) & (d2 >= d), "impossible_section")
    layers = {1: (c.As, d), 2: (c.As2, d2)}
    for i in c.get_further_layers():
        area = c.get(f"As{i}", 0.0)
        c.decline((area > 0) & (c.shape == "circle"), "bars_beside_the_ring")
        layers[i] = area, c.get_needed(area > 0, f"d{i}")
    return {i: (area, np.where(area > 0, depth, d)) for i, (area, depth) in layers.items()}


def _ring_count(c: Cases) -> Floats:
    circle = c.shape == "circle"
    n, rows = c.get_given("n_bars").copy(), np.flatnonzero(circle)
    n[rows] = np.where(np.isnan(n[rows]), c.select_rows(rows).n_bars.round(), n[rows])
    c.decline(circle & ((n < 1) | (n != np.round(n))), "n_bars_not_whole")
    return n


def _solve(c: Cases, model: Model, load: Load) -> tuple[Peak, Mask]:
    """The peaks, and the rows whose axial load is above their squash load."""
    outlines, layers, n = list(_outlines(c)), _layers(c), _ring_count(c)
    prestrain = c.fpe / c.Es
    c.decline(c.fpe >= model.bar_strength, "prestress_above_strength")
    if isinstance(load, AtForce):
        pull = model.bar_strength * sum(area for area, _ in layers.values())
        c.decline(-load.N >= pull, "axial_tension_above_bar_strength")

    peaks = np.full((3, len(c)), np.nan)
    crushed, broken = np.zeros((2, len(c)), bool)
    stresses = {i: np.full(len(c), np.nan) for i in layers}
    still_open = c.open_rows()
    for family, build, dimensions in outlines:
        if not len(rows := still_open[family[still_open]]):
            continue
        h, offset = c.h[rows], prestrain[rows]
        bars = {
            i: Bars(area[rows], depth[rows], offset if i == 1 else 0.0)
            for i, (area, depth) in layers.items()
            if area[rows].any()
        }
        reported = bars
        if build is shapes.circle:
            ring = shapes.ring(bars[1].area, n[rows], h, bars[1].depth)
            bars = {i: Bars(*layer, offset) for i, layer in enumerate(ring, 1)}
            reported = {i: bars[i] for i in (1, 2) if i in bars}
        edges = build(*(dimension[rows] for dimension in dimensions))
        section = Section(edges, tuple(bars.values()), *take((model.bars, model.concrete), rows))
        peak = model.peak(rows, section, take(load, rows))
        peaks[:, rows] = peak
        for i, (area, depth, initial) in reported.items():
            strain = np.where(area > 0, peak.strain(depth, h) + initial, np.nan)
            stresses[i][rows] = section.bar_law.stress(strain)[0]
            broken[rows] |= np.abs(strain) > 0.999 * model.rupture[rows]
        if isinstance(load, AtForce) and (load.N[rows] > 0).any():
            crushed[rows] = load.N[rows] > model.squash(rows, section)

    peak = Peak(*peaks)
    c.report("failure_mode", np.where(broken, "rupture", "crushing"))
    c.report("ebu", peak.face)
    c.report("neutral_axis_mm", peak.face / np.where(peak.k == 0, np.nan, np.abs(peak.k)))
    c.report("ultimate_curvature_per_m", peak.k)
    for i, stress in stresses.items():
        c.report(f"bar{i if i > 1 else ''}_stress_MPa", stress)
    return peak, crushed


def _with_any_height(c: Cases) -> Cases:
    """Concrete below the bars is cracked in pure bending, so a blank height may take any value."""
    free = np.isnan(c.get("h")) & np.isin(c.shape, ("rectangle", "T")) & (c.N == 0) & (c.fpe == 0)
    if not free.any():
        return c
    # These must not be worked out from that value.
    depths = [c.get_needed(free, "d"), c.get_needed(free & (c.As2 > 0), "d2"), c.get("hf")]
    c.get_needed(free, "As")
    depths += [c.get(f"d{i}") for i in c.get_further_layers()]
    return c.select_rows(h=np.where(free, 1.1 * np.fmax.reduce(depths), c.get("h")))


def _sway(c: Cases, second_order: bool, loaded: Mask) -> Floats:
    if second_order:
        return np.where(loaded, c.get_needed(loaded, "length") ** 2 / np.pi**2, 0.0)
    radius = c.h * np.where(c.shape == "circle", 0.25, 0.3)  # of gyration, roughly
    slender = loaded & (c.get("length") > 22 * radius)
    c.warn(slender, "slenderness above 22: second-order moments are left out")
    return np.zeros(len(c))


def moment_capacity(c: Cases, model: Model, second_order: bool = False) -> Peak:
    """About mid-depth, at N_kN. With `second_order`, what is left for the first-order moment."""
    c.warn(np.abs(c.get("e")) > 0, "e_mm is not used: the moment is that at N_kN")
    c = _with_any_height(c)
    sway = _sway(c, second_order, c.N != 0)
    peak, crushed = _solve(c, model, AtForce(c.N, sway))
    c.decline(crushed, "axial_load_above_squash_load")
    straight = peak.k * c.h < 1e-3 * peak.face
    c.decline((sway > 0) & straight, "axial_load_above_buckling_load")
    c.decline(peak.load <= 0, "axial_load_leaves_no_moment")
    return peak


def axial_capacity(c: Cases, model: Model, second_order: bool = False) -> Peak:
    c.assume(np.isnan(c.get("e")), "e = 0")
    c.warn(c.N != 0, "N_kN is not used: the load is that at e_mm")
    sway = _sway(c, second_order, np.ones(len(c), bool))
    return _solve(c, model, AtEccentricity(c.get("e", 0.0), sway))[0]


Question = Callable[..., Peak]
QUESTIONS: tuple[Question, ...] = moment_capacity, axial_capacity
