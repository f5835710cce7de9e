"""Figures of the ratios. Each method has its own panel or row, so no lines need telling apart."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from calcobs.report.figures.lettering import width_of, wrapped
from calcobs.report.figures.panel_grid import NAME_SIZE, Look, Panel, PanelGrid, width_for
from calcobs.report.figures.scales import Scale, linear_scale, ratio_scale, spread_scale
from calcobs.report.figures.style import LINE, Drawn
from calcobs.report.results import ALL, Group
from calcobs.report.text.answer_details import method_notes, without_a_band
from calcobs.report.wording import variable_label
from calcobs.studies.bands import BAND_VALUE

Sheets = Iterator[Callable[[], Drawn]]

_ACROSS = 6
_ROWS_ON_A_SHEET = 20
_SHEET_HEIGHT = 8.4  # inches, which leaves room on a page for the caption
_DASHES = ((0, (1, 1)), (0, (4, 1.5)), "-", (0, (4, 1, 1, 1)), (0, (8, 2)), (0, (1, 2.5)))
_INPUTS = ("rho_pct", "fcm_MPa", "h_mm", "level", "axial_ratio")


def means(group: Group) -> Sheets:
    yield partial(_means, group)


def ratio_by_level(group: Group) -> Sheets:
    summary = group.table("summary")
    at = summary["level"].str.extract(r"^(?:cycle )?(-?[\d.e+]+)(?: days?)?$", expand=False)
    summary = summary.assign(at=pd.to_numeric(at, errors="coerce")).dropna(subset="at")
    if summary["mean"].notna().any():
        yield partial(_ratio_by_level, group, summary.sort_values("at", kind="stable"))


def calculated_observed(group: Group) -> Sheets:
    yield partial(_calculated_observed, group)


def residuals(group: Group) -> Sheets:
    # Two specimens differ in everything at once, so only the level can show a drift.
    if group.widest(ALL)["n_specimens"] <= 2:
        return _sheets_against(group, ["level"])
    names = _INPUTS if group.study.band_words.column in _INPUTS else (BAND_VALUE, *_INPUTS)
    return _sheets_against(group, names)


def trends(group: Group) -> Sheets:
    """Against the study's `trends`, and what a sustained load adds, such as its duration."""
    return _sheets_against(group, group.study.facts.get("trend_columns", []))


def finished(group: Group, grid: PanelGrid, caption: str, methods: Sequence[str]) -> Drawn:
    """With the materials on the figure, and the caveats of its methods in the caption."""
    drawn = grid.drawn(caption, group.study.materials)
    sentences = [drawn.caption, group.study.materials, *method_notes(group, methods)]
    return drawn._replace(caption=" ".join(filter(None, sentences)))


def _dots(group: Group, method: str) -> Look:
    """Round for every method, since a larger marker would look like more scatter."""
    style, count = group.study.style(method), len(group.ok_of[method])
    size, alpha = (3.2, 0.9) if count < 40 else (2.4, 0.65) if count < 250 else (2.0, 0.5)
    look = {"color": style.colour, "linestyle": "none", "marker": "o", "markeredgewidth": 0}
    return look | {"markersize": size, "alpha": alpha}


def _method_panels(group: Group, x: Scale, y: Scale) -> tuple[PanelGrid, dict[str, Panel]]:
    count = len(group.methods)
    rows = math.ceil(count / _ACROSS)
    columns = math.ceil(count / rows)
    height = {1: 2.2, 2: 1.4, 3: 1.9, 4: 1.5, 5: 1.2}.get(columns, 1.0)
    room = (width_for(columns) - 0.48) / columns - 0.05
    lines = max(len(wrapped(group.method_name(m), room, NAME_SIZE, 3)) for m in group.methods)
    above = 0.1 + LINE * lines
    height = float(np.clip(_SHEET_HEIGHT / rows - above, 0.6, height))
    grid = PanelGrid(rows, columns, panel_height=height, top=above, gap=(0.12, above + 0.04))
    panels = {}
    for i, method in enumerate(group.methods):
        panel = panels[method] = grid.panel(i, x, y)
        panel.title(group.method_name(method), lines=3)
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
    x = linear_scale(np.clip([1, *near, *ends], 0, 4), ticks=5 if len(bands) < 5 else 3)
    y = Scale(len(methods) - 0.4, -0.6, range(len(methods)))
    names = ["".join(wrapped(group.method_name(method), 2.6, NAME_SIZE)) for method in methods]
    left = 0.12 + max(0.5, *(width_of(name, NAME_SIZE) for name in names))
    height = max(0.5, 0.15 * len(methods))
    grid = PanelGrid(1, len(bands), panel_height=height, left=left, top=0.46, gap=(0.16, 0))
    for column, band in enumerate(bands):
        panel = grid.panel(column, x, y)
        panel.title(group.band_name(band), group.tests_in(band), lines=2)
        panel.number_x()
        if column == 0:
            panel.number_y(names)
        if not group.widest(band)["n"]:
            continue
        panel.guide([1, 1], [y.low, y.high])
        for place, method in enumerate(methods):
            row, style = group.pooled[method, band], group.study.style(method)
            panel.guide([x.low, x.high], [place, place], faint=True)
            panel.plot([row["ci_low"], row["ci_high"]], [place, place], color=style.colour)
            panel.plot(row["mean"], place, **style.points, markersize=4, zorder=3)
    grid.label(x=f"mean of {group.study.direction.words}" + f" {group.name}" * (grid.width > 4))
    caption = (
        f"Mean of {group.study.direction.words} {group.name} over each method's own rows, with its "
        "95 % interval by the jackknife over programmes where the tests give one. The methods "
        "stand in order of rank, and the counts are of the method that covers most."
    )
    caption = " ".join([caption, *without_a_band(group)])
    return finished(group, grid, caption, methods)


def _ratio_by_level(group: Group, summary: pd.DataFrame) -> Drawn:
    x = (spread_scale if group.over_time else linear_scale)(summary["at"], ticks=3)
    filled = [band for band in group.bands if group.widest(band)["n"]]
    dashes: dict[Any, Any] = dict(zip(group.bands, cycle(_DASHES))) if filled else {ALL: "-"}
    grid, panels = _method_panels(group, x, ratio_scale(summary["mean"]))
    for panel in panels.values():
        panel.level_at_one()
    at, mean = summary["at"].to_numpy(), summary["mean"].to_numpy()
    lines: Any = summary.groupby(["method", "band"], sort=False).indices
    for (method, band), rows in lines.items():
        if method in panels and band in dashes:
            look = group.study.style(method).line | {"linestyle": dashes[band]}
            panels[method].plot(at[rows], mean[rows], markersize=2, **look)
    if filled:
        looks = {band: {"color": "#444444", "linestyle": dashes[band]} for band in filled}
        grid.legend([(group.band_name(band), look) for band, look in looks.items()])
    level, axis = group.level_words
    grid.label(axis, f"mean of {group.study.direction.words}")
    counts = "; ".join(f"{group.band_name(band)}: {group.tests_in(band)}" for band in dashes)
    caution = f"Not every specimen has a ratio at every {level}."
    if not group.has_curves:
        caution = (
            f"A specimen has one reading, put at the nearest {level}, so each point is of other "
            "specimens, and may be of one alone."
        )
    ratio = group.study.direction.words
    caption = f"Mean of {ratio} {group.name} against the {axis}, by band ({counts}). {caution}"
    caption = " ".join([caption, *without_a_band(group)])
    return finished(group, grid, caption, group.methods)


def _calculated_observed(group: Group) -> Drawn:
    observed, calculated = group.ok["x_obs"].to_numpy(), group.ok["x_calc"].to_numpy()
    near = calculated.clip(observed / 4, observed * 4)  # a wild result must not set the scale
    scale = spread_scale(np.concatenate([observed, near]), from_zero=True)
    grid, panels = _method_panels(group, scale, scale)
    for method, panel in panels.items():
        for ratio in 0.8, 1, 1.2:
            factor = group.study.direction.divide(ratio, 1)  # the slope of the line of that ratio
            ends = np.array([scale.low / min(factor, 1), scale.high / max(factor, 1)])
            panel.guide(ends, factor * ends, faint=factor != 1)
        own = group.ok_of[method]
        panel.plot(observed[own], calculated[own], **_dots(group, method))
    upright = f"calculated {group.axis}"
    if width_of(upright, 9) > grid.panels_height + 0.3:
        upright = "calculated" + group.axis.removeprefix(group.record.name)
    grid.label(f"observed {group.axis}", upright)
    caption = f"Calculated against observed {group.name}. The lines mark agreement and ±20 %."
    if group.study.direction.is_turned:
        caption = f"{caption.removesuffix('.')} of {group.study.direction.words}."
    return finished(group, grid, caption, group.methods)


def _sheets_against(group: Group, names: Sequence[str]) -> Sheets:
    ok, methods = group.ok, group.methods
    if varied := [name for name in names if name in ok and ok[name].max() > ok[name].min()]:
        size = math.ceil(len(methods) / math.ceil(len(methods) / _ROWS_ON_A_SHEET))
        for start in range(0, len(methods), size):
            yield partial(_against, group, varied, methods[start : start + size])


def _against(group: Group, names: list[str], methods: list[str]) -> Drawn:
    ratio, inputs = group.ok["ratio"].to_numpy(), [group.ok[name].to_numpy() for name in names]
    scales = [spread_scale(values, ticks=4 if len(names) < 5 else 3) for values in inputs]
    height = min(_SHEET_HEIGHT / len(methods) - 0.06, 1.1)
    y = ratio_scale(ratio, most_ticks=min(5, int(height / 0.11)))
    grid = PanelGrid(
        len(methods), len(names), panel_height=height, right=1.35, top=0.08, gap=(0.16, 0.06)
    )
    variables = [group.study.band_words.column if name == BAND_VALUE else name for name in names]
    lined = False
    for row, method in enumerate(methods):
        own = group.ok_of[method]
        for column, (name, x) in enumerate(zip(variables, scales, strict=True)):
            panel = grid.panel(row * len(names) + column, x, y)
            panel.level_at_one()
            panel.plot(inputs[column][own], ratio[own], **_dots(group, method))
            lined |= _trend_line(panel, group, method, name)
            if column == 0:
                panel.number_y()
            if row == len(methods) - 1:
                panel.number_x(group.level_words[1] if name == "level" else variable_label(name))
        panel.name_row(group.method_name(method))
    grid.label(y=group.study.direction.words)
    words = group.study.direction.words
    caption = f"Each row's {words} {group.name} against the inputs that vary among the tests."
    caption += (
        " A black line is a linear trend that the tests show at the 5 % level; it names no "
        "cause, since the inputs are correlated."
    ) * lined
    return finished(group, grid, caption, methods)


def _trend_line(panel: Panel, group: Group, method: str, variable: str) -> bool:
    for row in group.rows("trends", method=method, variable=variable):
        if row["verdict"] in ("rises", "falls"):
            x = (np.geomspace if panel.x.log else np.linspace)(row["x_min"], row["x_max"], 30)
            y = row["intercept"] + row["slope"] * x
            within = (panel.y.low < y) & (y < panel.y.high)
            panel.plot(x[within], y[within], color="black", linewidth=0.7, zorder=3)
            return True
    return False
