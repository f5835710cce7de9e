"""A study's figures. Each method has its own panel or row, so no lines need telling apart."""

import math
from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.quantities import quantity_of
from calcobs.report.palette import MEASURED, MethodStyle
from calcobs.report.panel_grid import (
    Panel,
    PanelGrid,
    Scale,
    linear_scale,
    ratio_scale,
    shortened,
    spread_scale,
)
from calcobs.report.results import ALL, KEY, Group, StudyResults
from calcobs.report.specimen_curves import specimen_curves
from calcobs.report.style import Drawn
from calcobs.report.wording import LOADS, RATIO, VARIABLES, band_name, listed

_ACROSS = 6
_CURVES_ON_A_SHEET = (7, 5)
_DASHES = ((0, (1, 1)), (0, (4, 1.5)), "-", (0, (4, 1, 1, 1)), (0, (8, 2)), (0, (1, 2.5)))


def figures_of_study(study: StudyResults) -> Iterator[Drawn]:
    for group in study.groups:
        about = {"quantity": group.quantity, "bars": group.bars}
        yield from (d._replace(name=group.prefix + d.name, about=about) for d in figures_of(group))
    if study.facts["kind"] == "tie" and len(study.points):
        from calcobs.report.ties import figures_of_ties  # which imports the methods

        yield from figures_of_ties(study)


def figures_of(group: Group) -> Iterator[Drawn]:
    yield _means(group)
    if group.levels:
        yield from _ratio_by_level(group)
    yield _calculated_against_observed(group)
    yield from _residuals(group)
    yield from _curves(group)


def _drawn(name: str, grid: PanelGrid, caption: str) -> Drawn:
    if grid.crossed:
        caption += " A black cross on a frame marks a value beyond it."
    return Drawn(name, grid.finish(), caption)


def _dots(style: MethodStyle, count: int) -> dict[str, Any]:
    size, alpha = (2.8, 0.9) if count < 40 else (2.0, 0.65) if count < 250 else (1.6, 0.5)
    edge = 0.0 if style.filled else 0.4
    return style.points | {"markersize": size + 0.4, "alpha": alpha, "markeredgewidth": edge}


def _method_panels(
    group: Group, x: Scale, y: Scale, *, legend_rows: int = 0
) -> tuple[PanelGrid, dict[str, Panel]]:
    count = len(group.methods)
    rows = math.ceil(count / _ACROSS)
    columns = math.ceil(count / rows)
    height = {1: 2.2, 2: 1.4, 3: 1.9, 4: 1.5, 5: 1.2}.get(columns, 1.0)
    grid = PanelGrid(rows, columns, panel_height=height, legend_rows=legend_rows)
    panels = {}
    for i, method in enumerate(group.methods):
        panel = panels[method] = grid.panel(*divmod(i, columns), x, y)
        panel.title(method)
        if i % columns == 0:
            panel.number_y()
        if i + columns >= count:
            panel.number_x()
    return grid, panels


def _means(group: Group) -> Drawn:
    methods, bands = group.ranked_methods, [ALL, *group.bands]
    cells = [group.pooled[method, band] for method in methods for band in bands]
    # One wide interval of a thin band must not squeeze all the others.
    ends = [row[end] for row in cells if row["band"] == ALL for end in ("ci_low", "ci_high")]
    near = [row["mean"] + margin for row in cells for margin in (-0.12, 0.12)]
    x = linear_scale(np.clip([1, *near, *ends], 0, 4), ticks=6)
    y = Scale(len(methods) - 0.4, -0.6, range(len(methods)))
    height = max(0.5, 0.15 * len(methods))
    grid = PanelGrid(1, len(bands), panel_height=height, left=1.4, top=0.36, gap=(0.2, 0))
    for column, band in enumerate(bands):
        panel = grid.panel(0, column, x, y)
        panel.title(band_name(band), group.tests_in(band).replace(" of ", ", "))
        panel.number_x()
        if column == 0:
            panel.number_y([shortened(method, 1.35) for method in methods])
        if not group.widest(band)["n"]:
            continue
        panel.guide([1, 1], [y.low, y.high])
        for place, method in enumerate(methods):
            row, style = group.pooled[method, band], group.study.style(method)
            panel.guide([x.low, x.high], [place, place], faint=True)
            panel.plot([row["ci_low"], row["ci_high"]], [place, place], color=style.colour)
            panel.plot(row["mean"], place, **style.points, markersize=4, zorder=3)
    grid.label(x=f"mean of {RATIO} {group.name}")
    caption = (
        f"Mean of {RATIO} {group.name} over each method's own rows, with its 95 % interval by the "
        "jackknife over programmes; below three programmes there is none. The methods stand in "
        "order of rank, and the counts are of the method that covers most."
    )
    return _drawn("means", grid, caption)


def _ratio_by_level(group: Group) -> Iterator[Drawn]:
    cycles = group.study.facts["sampling"] == "cycles"
    summary = group.table("summary")
    at = pd.to_numeric(summary["level"].str.removeprefix("cycle "), errors="coerce")
    summary = summary.assign(at=at)[at.notna()].sort_values("at", kind="stable")
    if summary["mean"].isna().all():
        return
    x = linear_scale(summary["at"], ticks=3)
    filled = [band for band in group.bands if group.widest(band)["n"]]
    dashes: dict[Any, Any] = dict(zip(group.bands, cycle(_DASHES))) if filled else {ALL: "-"}
    rows = math.ceil(len(dashes) / 3)
    grid, panels = _method_panels(group, x, ratio_scale(summary["mean"]), legend_rows=rows)
    for panel in panels.values():
        panel.level_at_one()
    for (method, band), line in summary.groupby(["method", "band"], sort=False):
        if method in panels and band in dashes:
            style = group.study.style(str(method)).line | {"linestyle": dashes[band]}
            panels[str(method)].plot(line["at"], line["mean"], markersize=2, **style)
    shown = {band: dash for band, dash in dashes.items() if group.widest(band)["n"]}
    grid.legend({band_name(b): {"color": "#444444", "linestyle": d} for b, d in shown.items()}, 3)
    level = "load cycle" if cycles else f"load level {group.level_symbol}"
    grid.label(level, f"mean of {RATIO}")
    counts = "; ".join(f"{band_name(band)}: {group.tests_in(band)}" for band in dashes)
    caution = "Not every specimen has a ratio at every level."
    if not group.has_curves:
        caution = (
            "A specimen has one reading, put at the nearest level, so each point is of other "
            "specimens, and may be of one alone."
        )
    caption = f"Mean of {RATIO} {group.name} against the {level}, by band ({counts}). {caution}"
    yield _drawn("ratio_by_level", grid, caption)


def _calculated_against_observed(group: Group) -> Drawn:
    observed, calculated = group.ok["x_obs"], group.ok["x_calc"]
    near = calculated.clip(observed / 4, observed * 4)  # a wild result must not set the scale
    scale = spread_scale(np.concatenate([observed, near]), from_zero=True)
    grid, panels = _method_panels(group, scale, scale)
    for method, rows in group.ok.groupby("method", sort=False):
        panel, dots = panels[str(method)], _dots(group.study.style(str(method)), len(rows))
        for factor in 0.8, 1, 1.2:
            ends = np.array([scale.low / min(factor, 1), scale.high / max(factor, 1)])
            panel.guide(ends, factor * ends, faint=factor != 1)
        panel.plot(rows["x_obs"], rows["x_calc"], **dots)
    upright = f"calculated {group.axis}"
    if shortened(upright, grid.height - 0.4) != upright:
        upright = "calculated" + group.axis.removeprefix(quantity_of(group.quantity).name)
    grid.label(f"observed {group.axis}", upright)
    caption = f"Calculated against observed {group.name}. The lines mark agreement and ±20 %."
    return _drawn("calculated_observed", grid, caption)


def _residuals(group: Group) -> Iterator[Drawn]:
    ok = group.ok
    # Two specimens differ in everything at once, so only the level can show a drift.
    names = VARIABLES if group.widest(ALL)["n_specimens"] > 2 else ["level"]
    varied = {name: ok[name] for name in names if ok[name].nunique() > 1}
    if not varied:
        return
    scales = {name: spread_scale(values) for name, values in varied.items()}
    count = len(group.methods)
    height = float(np.clip(7.6 / count - 0.07, 0.36, 1.1))
    y = ratio_scale(ok["ratio"], most_ticks=4 if height < 0.7 else 5)
    grid = PanelGrid(count, len(varied), panel_height=height, right=1.35, gap=(0.14, 0.08))
    for row, method in enumerate(group.methods):
        own = ok[ok["method"] == method]
        for column, (name, x) in enumerate(scales.items()):
            panel = grid.panel(row, column, x, y)
            panel.level_at_one()
            panel.plot(own[name], own["ratio"], **_dots(group.study.style(method), len(own)))
            if column == 0:
                panel.number_y()
            if row == count - 1:
                suffix = f" {group.level_symbol}" if name == "level" else ""
                panel.number_x(VARIABLES[name] + suffix)
        panel.name_row(method, 1.3)
    grid.label(y=RATIO)
    caption = f"Each row's {RATIO} {group.name} against the inputs that vary among the tests."
    yield _drawn("residuals", grid, caption)


def _curves(group: Group) -> Iterator[Drawn]:
    used = set(group.ok[KEY].itertuples(index=False, name=None))
    every = specimen_curves(group.study.curves)
    curves = [each for each in every if each.quantity == group.quantity and each.key in used]
    most_rows, across = _CURVES_ON_A_SHEET
    styles: dict[str, dict[str, Any]] = {
        "measured": {"color": MEASURED, "linewidth": 1.3, "zorder": 3},
        **{
            method: group.study.style(method).line | {"linewidth": 0.9, "markersize": 2.6}
            for method in group.leaders
        },
    }
    for number, start in enumerate(range(0, len(curves), most_rows * across), 1):
        batch = curves[start : start + most_rows * across]
        rows, columns = math.ceil(len(batch) / across), min(across, len(batch))
        height, legend_rows = (0.85 if columns > 3 else 1.5), (1 if columns > 2 else 2)
        grid = PanelGrid(
            rows, columns, panel_height=height, gap=(0.34, 0.48), top=0.32, legend_rows=legend_rows
        )
        for i, each in enumerate(batch):
            x = linear_scale([each.reach], from_zero=True)
            y = linear_scale([each.top], from_zero=True)
            panel = grid.panel(*divmod(i, columns), x, y)
            panel.title(each.key[2], each.key[1])
            panel.number_x()
            panel.number_y()
            for turn, (label, style) in enumerate(styles.items()):
                along, load = each.cut(label, x.low, x.high)
                panel.plot(along, np.maximum(load, 0), **style | {"marker": "none"})
                if "marker" in style:
                    marks = slice(3 * turn, None, 10)
                    panel.plot(along[marks], load[marks], **style | {"linestyle": "none"})
        grid.label(group.axis, LOADS[batch[0].load_column])
        grid.legend(styles, 4 if columns > 2 else 2)
        caption = (
            f"Measured {group.name} of each specimen, with the methods that rank highest: "
            f"{listed(group.leaders)}. A curve that runs on after yield is cut."
        )
        yield Drawn(
            "curves" + f"_{number}" * (number > 1), grid.finish(), caption, in_page=number == 1
        )
