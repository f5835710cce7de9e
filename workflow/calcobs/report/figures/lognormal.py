"""The Q-Q plot that shows whether θ = observed/calculated is lognormal, as the factors assume."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.report.figures.panel_grid import Panel, PanelGrid, room_for_titles
from calcobs.report.figures.scales import linear_scale
from calcobs.report.figures.style import Drawn
from calcobs.report.palette import COLOURS
from calcobs.report.results import ALL, Group
from calcobs.report.text.safety import THETA
from calcobs.report.wording import p_value

_FEWEST_TESTS = 5
_ACROSS, _ON_A_SHEET = 4, 16
_OTHERS, _GREY = "other programmes", "#b0b0b0"
# Blom's plotting positions, (i - 0.375)/(n + 0.25).
_BLOM = 0.375


def lognormal_qq(group: Group) -> Iterator[Callable[[], Drawn]]:
    """What draws each sheet. There is none unless the quantity has a safety table."""
    rows = group.rows("safety", band=ALL)
    drawable = {row["method"] for row in rows if row["n"] >= _FEWEST_TESTS and row["theta_cov"] > 0}
    in_order = group.shown or group.ranked_methods
    methods = [method for method in in_order if method in drawable]
    for start in range(0, len(methods), _ON_A_SHEET):
        yield partial(_sheet, group, methods[start : start + _ON_A_SHEET])


def normal_quantiles(ordered: Floats) -> Floats:
    """The standard normal value that each of the sorted values is set against."""
    from statsmodels.graphics.gofplots import ProbPlot

    return np.asarray(ProbPlot(ordered, a=_BLOM).theoretical_quantiles)


def _sheet(group: Group, methods: list[str]) -> Drawn:
    colours = _colours(group.ok)
    tests = {method: _ordered_tests(group, method, colours) for method in methods}
    every = pd.concat(tests.values())
    x, y = linear_scale(every["z"], ticks=5), linear_scale(every["log_theta"], ticks=5)
    rows = math.ceil(len(methods) / _ACROSS)
    columns = math.ceil(len(methods) / rows)
    height = 2.2 if len(methods) == 1 else 1.4
    above = room_for_titles([(group.method_name(m), "n = 1000") for m in methods], columns, 0.65)
    gap = (0.14, above + 0.06)
    grid = PanelGrid(rows, columns, panel_height=height, left=0.55, top=above, gap=gap)
    for i, (method, own) in enumerate(tests.items()):
        panel = grid.panel(i, x, y)
        (row,) = group.rows("safety", method=method, band=ALL)
        p = "" if math.isnan(row["lognormal_p"]) else f", p {_equals(p_value(row['lognormal_p']))}"
        panel.title(group.method_name(method), f"n = {row['n']}{p}")
        _plot(panel, own, colours)
        if i % columns == 0:
            panel.number_y()
        if i + columns >= len(methods):
            panel.number_x()
    grid.label("standard normal quantile", "ln θ")
    if len(colours) > 1:
        grid.legend([(group.study.in_words(name), _dot(c, 4)) for name, c in colours.items()])
    coloured = ", coloured by programme" if len(colours) > 1 else ""
    caption = (
        f"Lognormal Q-Q plot of {THETA} {group.name}{coloured}. A lognormal θ follows "
        "the line; dots below it on the left are less safe than the factors assume. Shapiro and "
        "Wilk's p takes the tests as independent, so it is too small where programmes differ, and "
        "decides nothing."
    )
    return grid.drawn(caption)


def _colours(rows: pd.DataFrame) -> dict[str, str]:
    """A colour for each of the largest programmes, and grey for any others."""
    sizes = rows["programme"].astype("str").value_counts().sort_index()
    names = list(sizes.sort_values(ascending=False, kind="stable").index)
    if len(names) <= len(COLOURS):
        return dict(zip(names, COLOURS, strict=False))
    return dict(zip(names, COLOURS[:-1], strict=False)) | {_OTHERS: _GREY}


def _ordered_tests(group: Group, method: str, colours: dict[str, str]) -> pd.DataFrame:
    rows = group.ok.iloc[group.ok_of[method]]
    programme = rows["programme"].astype("str")
    tests = pd.DataFrame(
        {
            "log_theta": np.log(rows["x_obs"] / rows["x_calc"]),
            "programme": programme.where(programme.isin(list(colours)), _OTHERS),
        }
    ).sort_values("log_theta", kind="stable")
    return tests.assign(z=normal_quantiles(tests["log_theta"].to_numpy()))


def _plot(panel: Panel, tests: pd.DataFrame, colours: dict[str, str]) -> None:
    mean, deviation = tests["log_theta"].mean(), tests["log_theta"].std()
    panel.guide([panel.x.low, panel.x.high], [0, 0], faint=True)
    # The line stops where it leaves the panel.
    limits = (np.array([panel.y.low, panel.y.high]) - mean) / deviation
    z = limits.clip(panel.x.low, panel.x.high)
    panel.guide(z, mean + deviation * z)
    size = 3.2 if len(tests) < 40 else 2.4
    for name, colour in reversed(colours.items()):  # grey lies lowest
        own = tests[tests["programme"] == name]
        panel.plot(own["z"], own["log_theta"], **_dot(colour, size))


def _dot(colour: str, size: float) -> dict[str, object]:
    look = {"color": colour, "linestyle": "none", "marker": "o", "markeredgewidth": 0}
    return look | {"markersize": size}


def _equals(value: str) -> str:
    return f"< {value[1:]}" if value.startswith("<") else f"= {value}"
