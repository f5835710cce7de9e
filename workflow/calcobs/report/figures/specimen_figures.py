"""Figures of the tests themselves: each specimen's curve, and histograms of their ranges."""

import math
from functools import partial

import numpy as np

from calcobs.core.columns import MEASURED_LABEL
from calcobs.report.figures.panel_grid import Look, PanelGrid, room_for_titles
from calcobs.report.figures.ratio_figures import Sheets
from calcobs.report.figures.scales import linear_scale
from calcobs.report.figures.specimen_curves import SpecimenCurves, specimen_curves
from calcobs.report.figures.style import Drawn
from calcobs.report.palette import MEASURED, in_distinct_colours
from calcobs.report.results import ALL, KEY, Group
from calcobs.report.text.answer_rivals import Rivals
from calcobs.report.wording import listed, variable_label

_SHEET_HEIGHT = 8.1  # inches, which leaves room on a page for the legend and the caption
_ACROSS, _ON_A_SHEET, _MOST_SHEETS = 5, 30, 3


def curves(group: Group) -> Sheets:
    table = group.study.curves
    if table.empty:
        return
    table = table[
        (table["quantity"] == group.quantity)
        & table["method"].isin([MEASURED_LABEL, *group.leaders])
    ]
    keys = table[KEY].drop_duplicates().merge(group.ok[KEY].drop_duplicates())
    first = specimen_curves(table.merge(keys.head(_MOST_SHEETS * _ON_A_SHEET)))
    for start in range(0, len(first), _ON_A_SHEET):
        yield partial(_curves, group, first[start : start + _ON_A_SHEET], len(keys))


def histograms(group: Group) -> Sheets:
    if group.widest(ALL)["n_specimens"] > 2 and group.rows("test_histograms"):
        yield partial(_histograms, group)


def _curves(group: Group, batch: list[SpecimenCurves], total: int) -> Drawn:
    styles = in_distinct_colours([group.study.style(method) for method in group.leaders])
    looks: dict[str, Look] = {
        MEASURED_LABEL: {"color": MEASURED, "linewidth": 1.3, "zorder": 3},
        **{
            method: style.line | {"linewidth": 0.9, "markersize": 2.6}
            for method, style in zip(group.leaders, styles, strict=True)
        },
    }
    rows = math.ceil(len(batch) / _ACROSS)
    columns = math.ceil(len(batch) / rows)
    height = 0.85 if columns > 3 else 1.5
    titles = [(each.key[2], group.study.in_words(each.key[1])) for each in batch]
    above = room_for_titles(titles, columns)
    height = float(np.clip(_SHEET_HEIGHT / rows - above - 0.14, 0.6, height))
    grid = PanelGrid(rows, columns, panel_height=height, gap=(0.34, above + 0.14), top=above)
    turn = -1 if group.over_time else 1  # time runs across, and a load stands upright
    for i, each in enumerate(batch):
        x = linear_scale([each.reach], from_zero=True, ticks=3)
        y = linear_scale([each.top], from_zero=True, ticks=3)
        panel = grid.panel(i, *(x, y)[::turn])
        panel.title(*titles[i])
        panel.number_x()
        panel.number_y()
        for number, (label, look) in enumerate(looks.items()):
            along, load = each.cut(label, x.low, x.high)
            line = np.array([along, np.maximum(load, 0)])[::turn]
            panel.plot(*line, **look | {"marker": "none"})
            if "marker" in look:
                step = math.ceil(len(along) / 5) or 1
                panel.plot(*line[:, number * step // 3 :: step], **look | {"linestyle": "none"})
    load_axis = group.level_words[1] if group.over_time else variable_label(batch[0].load_column)
    grid.label(*(group.axis, load_axis)[::turn])
    names = [group.method_name(method) for method in group.leaders]
    grid.legend(list(zip(["measured", *names], looks.values(), strict=True)))
    whose = "each specimen" if total == len(batch) else f"{len(batch)} of {total} specimens"
    caption = f"Measured {group.name} of {whose}" + (" over time" if group.over_time else "")
    which = "the methods that rank highest: " if Rivals(group).is_named else ""
    caption += f", with {which}{listed(names)}." if names else "."
    if not group.over_time:
        caption += " A curve that runs on after yield is cut."
    return grid.drawn(caption)


def _histograms(group: Group) -> Drawn:
    bins = dict(list(group.table("test_histograms").groupby("variable", sort=False)))
    rows = math.ceil(len(bins) / 4)
    columns = math.ceil(len(bins) / rows)
    grid = PanelGrid(rows, columns, panel_height=1.0, top=0.1, right=0.2, gap=(0.34, 0.56))
    for i, (name, own) in enumerate(bins.items()):
        y = linear_scale(own["n_specimens"], from_zero=True, ticks=3, whole=True)
        panel = grid.panel(i, linear_scale(own[["low", "high"]], ticks=3), y)
        for low, high, count in own[["low", "high", "n_specimens"]].to_numpy():
            panel.bar(low, high, count)
        panel.number_x(f"observed {group.axis}" if name == "x_obs" else variable_label(str(name)))
        panel.number_y()
    grid.label(y=f"number of {group.study.member.plural}")
    caption = f"The tests of {group.name}: how many specimens lie in each range."
    if group.has_several_points:
        caption += " A specimen counts in every range in which it has an observed value."
    return grid.drawn(caption)
