"""Figures of the ratios. Each method has its own panel or row, so no lines need telling apart."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from calcobs.report.figures.lettering import width_of
from calcobs.report.figures.panel_grid import Look, Panel, PanelGrid, room_for_titles, row_names
from calcobs.report.figures.scales import Scale, linear_scale, ratio_scale, spread_scale
from calcobs.report.figures.style import Drawn
from calcobs.report.palette import MARKERS
from calcobs.report.results import ALL, KEY, Group, Row
from calcobs.report.text.answer_details import without_a_band
from calcobs.report.wording import listed, name_and_unit, variable_label
from calcobs.studies.bands import BAND_VALUE

Sheets = Iterator[Callable[[], Drawn]]

_ACROSS = 6
_ROWS_ON_A_SHEET = 20
_MANY_RATIOS = 300
_SHEET_HEIGHT = 8.4  # inches, which leaves room on a page for the caption
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (4, 1, 1, 1)), (0, (8, 2)), (0, (1, 2.5)))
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
    above = room_for_titles([(group.method_name(method), "") for method in group.methods], columns)
    height = float(np.clip(_SHEET_HEIGHT / rows - above, 0.6, height))
    grid = PanelGrid(rows, columns, panel_height=height, top=above, gap=(0.12, above + 0.04))
    panels = {}
    for i, method in enumerate(group.methods):
        panel = panels[method] = grid.panel(i, x, y)
        panel.title(group.method_name(method))
        if i % columns == 0:
            panel.number_y()
        if i + columns >= count:
            panel.number_x()
    return grid, panels


def _means(group: Group) -> Drawn:
    methods, bands = group.ranked_methods, _bands_to_draw(group)
    cells = [group.pooled[method, band] for method in methods for band in bands]
    # One wide interval of a thin band must not squeeze all the others.
    ends = [row[end] for row in cells if row["band"] == ALL for end in ("ci_low", "ci_high")]
    near = [row["mean"] + margin for row in cells for margin in (-0.12, 0.12)]
    x = ratio_scale([*near, *ends], most_ticks=5 if len(bands) < 5 else 3)
    y = Scale(len(methods) - 0.4, -0.6, range(len(methods)))
    names, left, row_height = row_names(map(group.method_name, methods))
    titles = [(group.band_name(band), group.tests_in(band)) for band in bands]
    top = room_for_titles(titles, len(bands), left + 0.1)
    height = max(0.5, row_height * len(methods))
    grid = PanelGrid(1, len(bands), panel_height=height, left=left, top=top, gap=(0.16, 0))
    for column, band in enumerate(bands):
        panel = grid.panel(column, x, y)
        panel.title(*titles[column])
        panel.number_x()
        if column == 0:
            panel.number_y(names)
        panel.guide([1, 1], [y.low, y.high])
        for place, method in enumerate(methods):
            row, style = group.pooled[method, band], group.study.style(method)
            panel.guide([x.low, x.high], [place, place], faint=True)
            panel.plot([row["ci_low"], row["ci_high"]], [place, place], color=style.colour)
            panel.plot(row["mean"], place, **style.points, markersize=4, zorder=3)
    label = f"mean of {group.study.direction.words}"
    grid.label(x=f"{label} {group.name}" if grid.width > 4 else label)
    caption = (
        f"Mean of {group.study.direction.words} {group.name} over each method's own rows, with its "
        "95 % interval by the jackknife over programmes where the tests give one. The methods "
        "stand in order of rank, and the counts are of the method that covers most."
    )
    return grid.drawn(" ".join([caption, *without_a_band(group)]))


def _bands_to_draw(group: Group) -> list[str]:
    """All the tests, and each band that has some of them. A band with every test would repeat."""
    total = group.widest(ALL)["n"]
    return [ALL, *(band for band in group.bands if 0 < group.widest(band)["n"] < total)]


def _follows_specimens(group: Group) -> bool:
    """Whether most specimens have a ratio at several levels, so that a line may join the levels."""
    levels = group.ok.groupby(KEY, observed=True)["level_name"].nunique()
    return bool((levels > 1).mean() > 0.5)


def _ratio_by_level(group: Group, summary: pd.DataFrame) -> Drawn:
    is_joined = _follows_specimens(group)
    if group.over_time and "duration_days" in group.ok:
        summary = _at_true_durations(group, summary)
    x = (spread_scale if group.over_time else linear_scale)(summary["at"], ticks=3)
    filled = [band for band in group.bands if group.widest(band)["n"]]
    looks = _looks_of_bands(filled or [ALL], is_joined=is_joined)
    summary = summary[summary["method"].isin(group.methods) & summary["band"].isin(list(looks))]
    grid, panels = _method_panels(group, x, ratio_scale(summary["mean"]))
    for panel in panels.values():
        panel.level_at_one()
    at, mean = summary["at"].to_numpy(), summary["mean"].to_numpy()
    lines: Any = summary.groupby(["method", "band"], sort=False).indices
    for (method, band), rows in lines.items():
        colour = group.study.style(method).colour
        panels[method].plot(at[rows], mean[rows], color=colour, **looks[band])
    if filled:
        grid.legend(
            [(group.band_name(b), look | {"color": "#444444"}) for b, look in looks.items()]
        )
    level, axis = group.level_words
    ratio = group.study.direction.words
    grid.label(axis, f"mean of {ratio}")
    counts = "; ".join(f"{group.band_name(band)}: {group.tests_in(band)}" for band in looks)
    sentences = [f"Mean of {ratio} {group.name} against the {axis}, by band ({counts})."]
    if is_joined:
        sentences.append(f"Not every specimen has a ratio at every {level}.")
    else:
        sentences.append(
            f"The specimens are grouped by the nearest standard {level}. Each point is of other "
            "specimens, and may be of one alone, so the points are not joined."
        )
    if group.over_time:
        sentences.append("A point stands at the median duration of its readings.")
    return grid.drawn(" ".join([*sentences, *without_a_band(group)]))


def _at_true_durations(group: Group, summary: pd.DataFrame) -> pd.DataFrame:
    """With `at` as the readings' median duration. Their level is only the nearest standard one."""
    rows = group.ok[["method", "band", "level_name", "duration_days"]]
    rows = pd.concat([rows, rows.assign(band=ALL)])
    days = rows.groupby(["method", "band", "level_name"], observed=True)["duration_days"].median()
    cells = pd.MultiIndex.from_frame(summary[["method", "band", "level"]])
    return summary.assign(at=days.reindex(cells).to_numpy()).dropna(subset="at")


def _looks_of_bands(bands: list[str], *, is_joined: bool) -> dict[str, Look]:
    """A kind of dash for each band if its points are joined, or else a marker."""
    if is_joined:
        dashes = zip(reversed(bands), cycle(_DASHES))
        looks = {b: {"linestyle": dash, "marker": "o", "markersize": 1.6} for b, dash in dashes}
        return {band: looks[band] for band in bands}
    hollow = {"linestyle": "none", "markersize": 3.6, "markerfacecolor": "none"}
    return {band: hollow | {"marker": marker} for band, marker in zip(bands, cycle(MARKERS))}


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
    if width_of(upright, 9) > grid.panels_height + 0.15:
        upright = "calculated" + group.axis.removeprefix(group.record.name)
    grid.label(f"observed {group.axis}", upright)
    caption = f"Calculated against observed {group.name}. The lines mark agreement and ±20 %."
    if group.study.direction.is_turned:
        caption = f"{caption.removesuffix('.')} of {group.study.direction.words}."
    return grid.drawn(caption)


def _sheets_against(group: Group, names: Sequence[str]) -> Sheets:
    ok, methods = group.ok, group.methods
    if varied := [name for name in names if name in ok and ok[name].max() > ok[name].min()]:
        size = math.ceil(len(methods) / math.ceil(len(methods) / _ROWS_ON_A_SHEET))
        for start in range(0, len(methods), size):
            yield partial(_against, group, varied, methods[start : start + size])


def _against(group: Group, names: list[str], methods: list[str]) -> Drawn:
    ratio, inputs = group.ok["ratio"].to_numpy(), [group.ok[name].to_numpy() for name in names]
    variables = [group.study.band_words.column if name == BAND_VALUE else name for name in names]
    lines = {
        (method, name): _trend(group, method, name) for method in methods for name in variables
    }
    # A linear trend would be curved on a logarithmic axis.
    scales = [
        (linear_scale if any(lines[method, name] for method in methods) else spread_scale)(
            values, ticks=4 if len(names) < 5 else 3
        )
        for name, values in zip(variables, inputs, strict=True)
    ]
    height = min(_SHEET_HEIGHT / len(methods) - 0.1, 1.1)
    # The few highest ratios are marked on the frame, and do not set the scale.
    shown = np.concatenate([ratio[group.ok_of[method]] for method in methods])
    ends = np.quantile(shown, [0, 0.997]) if len(shown) > _MANY_RATIOS else shown
    y = ratio_scale(ends, most_ticks=max(3, min(5, int(height / 0.13))))
    grid = PanelGrid(
        len(methods), len(names), panel_height=height, right=1.35, top=0.08, gap=(0.16, 0.1)
    )
    for row, method in enumerate(methods):
        own = group.ok_of[method]
        for column, (name, x) in enumerate(zip(variables, scales, strict=True)):
            panel = grid.panel(row * len(names) + column, x, y)
            panel.level_at_one()
            panel.plot(inputs[column][own], ratio[own], **_dots(group, method))
            if trend := lines[method, name]:
                _draw_trend(panel, trend)
            if column == 0:
                panel.number_y()
            if row == len(methods) - 1:
                panel.number_x(group.level_words[1] if name == "level" else variable_label(name))
        panel.name_row(group.method_name(method))
    words = group.study.direction.words
    grid.label(y=words)
    against = listed([name_and_unit(name)[0] for name in variables])
    caption = f"The ratio {words} against {against}, for the {group.name}."
    if any(lines.values()):
        caption += (
            " A black line is a linear trend that the tests show at the 5 % level; it names no "
            "cause, since the inputs are correlated."
        )
    return grid.drawn(caption)


def _trend(group: Group, method: str, variable: str) -> Row | None:
    """The row of the table of trends, if the tests show one."""
    rows = group.rows("trends", method=method, variable=variable)
    return next((row for row in rows if row["verdict"] in ("rises", "falls")), None)


def _draw_trend(panel: Panel, trend: Row) -> None:
    x = np.linspace(trend["x_min"], trend["x_max"], 30)
    y = trend["intercept"] + trend["slope"] * x
    within = (panel.y.low < y) & (y < panel.y.high)
    panel.plot(x[within], y[within], color="black", linewidth=0.7, zorder=3)
