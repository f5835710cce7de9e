"""Small multiples: many panels on one figure, with a panel's title and ticks only where needed.

The panels are not Matplotlib `Axes`: 18 by 4 of those, with shared ticks, took 2.2 s of CPU to make
and save, against 0.35 s here, and a study has some two hundred panels. So they are drawn straight
on the figure, in inches, with one artist a style. Matplotlib's locators place the ticks.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator
from numpy.typing import ArrayLike

from calcobs.core.arrays import Floats
from calcobs.report.style import WIDTH_INCHES

_FRAME = {"color": "#444444", "linewidth": 0.5}
_GUIDE = {"color": "#999999", "linewidth": 0.5, "zorder": 1}
_FAINT = {"color": "#e2e2e2", "linewidth": 0.4, "zorder": 0}
_BEYOND = {"color": "black", "marker": "x", "markersize": 2.8, "linestyle": "none", "zorder": 4}
_DETAIL = {"size": 7.5, "color": "#555555"}
_TICK = 0.03
_RATIO_LIMIT = 4.0
_RATIO_TICKS = (1, 0.5, 2, 0.25, 4, 1.5, 0.8, 1.2, 0.6, 3, 0.7, 0.3, 0.4, 0.9, 1.1)  # by preference
_GAP = np.array([[np.nan, np.nan]])


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: Sequence[float] = ()
    log: bool = False

    def share(self, values: ArrayLike) -> Floats:
        """How far along the axis each value lies, from 0 to 1 if it is on it."""
        x, low, high = np.atleast_1d(np.asarray(values, dtype=float)), self.low, self.high
        if self.log:
            x, low, high = np.log(np.maximum(x, 1e-300)), np.log(low), np.log(high)
        return np.asarray((x - low) / (high - low))


def linear_scale(values: ArrayLike, *, from_zero: bool = False, ticks: int = 4) -> Scale:
    x = _finite(values)
    low, high = (min(0.0, x.min()) if from_zero else x.min()), x.max()
    pad = 0.06 * ((high - low) or abs(high) or 1.0)
    low, high = (low if from_zero and low == 0 else low - pad), high + pad
    marks = MaxNLocator(ticks, steps=[1, 2, 5, 10]).tick_values(low, high)
    return Scale(low, high, [mark for mark in marks if low <= mark <= high])


def spread_scale(values: ArrayLike, *, from_zero: bool = False) -> Scale:
    """Logarithmic if the values are positive and span more than a factor of 20."""
    x = _finite(values)
    if x.min() <= 0 or x.max() < 20 * x.min():
        return linear_scale(x, from_zero=from_zero)
    low, high = x.min() / 1.25, x.max() * 1.25
    marks = LogLocator(subs=(1,) if high > 100 * low else (1, 3), numticks=7).tick_values(low, high)
    return Scale(low, high, [mark for mark in marks if low <= mark <= high], log=True)


def ratio_scale(values: ArrayLike, most_ticks: int = 5) -> Scale:
    """Logarithmic, so that half and double lie equally far from 1; at most from 1/4 to 4."""
    x = np.clip(_finite(values), 1 / _RATIO_LIMIT, _RATIO_LIMIT)
    low, high = min(x.min(), 0.9) / 1.06, max(x.max(), 1.1) * 1.06
    apart = np.log(high / low) / (most_ticks + 0.5)
    marks: list[float] = []
    for mark in _RATIO_TICKS:
        if low <= mark <= high and all(abs(np.log(mark / other)) > apart for other in marks):
            marks.append(mark)
    return Scale(low, high, sorted(marks), log=True)


def _finite(values: ArrayLike) -> Floats:
    x = np.asarray(values, dtype=float).ravel()
    return x[np.isfinite(x)] if np.isfinite(x).any() else np.ones(1)


class PanelGrid:
    """A grid of panels, at most two columns of a journal wide. Lengths are in inches."""

    def __init__(
        self,
        rows: int,
        columns: int,
        *,
        panel_height: float,
        left: float = 0.5,
        right: float = 0.1,
        top: float = 0.22,
        gap: tuple[float, float] = (0.12, 0.24),
        legend_rows: int = 0,
    ) -> None:
        narrow = (WIDTH_INCHES[1] - left - right) / columns >= 1.0
        self.width = WIDTH_INCHES[1 if narrow else 2]
        self.left, self.right, self.top, self.gap, self.rows = left, right, top, gap, rows
        self.bottom = 0.38 + 0.2 * legend_rows
        self.size = ((self.width - left - right - (columns - 1) * gap[0]) / columns, panel_height)
        self.height = self.bottom + rows * (panel_height + gap[1]) - gap[1] + top
        self.crossed = False  # whether a point lies off its panel, and is marked on the frame
        self._figure = Figure(figsize=(self.width, self.height))
        self._strokes: dict[tuple[tuple[str, Any], ...], list[Floats]] = defaultdict(list)

    def panel(self, row: int, column: int, x: Scale, y: Scale) -> "Panel":
        across = self.left + column * (self.size[0] + self.gap[0])
        up = self.bottom + (self.rows - 1 - row) * (self.size[1] + self.gap[1])
        return Panel(self, np.array([across, up]), x, y)

    def stroke(self, inches: ArrayLike, style: dict[str, Any]) -> None:
        self._strokes[tuple(style.items())] += [np.asarray(inches, dtype=float), _GAP]

    def text(self, x: float, y: float, text: str, ha: str, va: str, **style: Any) -> None:
        self._figure.text(x / self.width, y / self.height, text, ha=ha, va=va, **style)

    def label(self, x: str = "", y: str = "") -> None:
        """The axes' names, once for all the panels."""
        if x:
            middle = (self.left + self.width - self.right) / 2
            self.text(middle, self.bottom - 0.2, x, "center", "top")
        if y:
            middle = (self.bottom + self.height - self.top) / 2
            self.text(0.03, middle, y, "left", "center", rotation=90)

    def legend(self, entries: dict[str, dict[str, Any]], columns: int = 6) -> None:
        handles = [Line2D([], [], **style) for style in entries.values()]
        self._figure.legend(handles, entries, loc="lower center", ncols=columns, borderpad=0)

    def finish(self) -> Figure:
        for style, parts in self._strokes.items():
            x, y = (np.concatenate(parts) / (self.width, self.height)).T
            self._figure.add_artist(Line2D(x, y, **dict(style)))
        return self._figure


class Panel:
    def __init__(self, grid: PanelGrid, corner: Floats, x: Scale, y: Scale) -> None:
        self.grid, self.corner, self.x, self.y = grid, corner, x, y
        grid.stroke(self._at([[0, 1], [0, 0], [1, 0]]), _FRAME)
        for share in x.share(x.ticks):
            grid.stroke(self._at([share, 0]) - [[0, 0], [0, _TICK]], _FRAME)
        for share in y.share(y.ticks):
            grid.stroke(self._at([0, share]) - [[0, 0], [_TICK, 0]], _FRAME)

    def plot(self, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
        """As `Axes.plot`. What lies off the panel is drawn on its frame, and crossed."""
        shares = np.column_stack([self.x.share(x), self.y.share(y)])
        off = ((shares < 0) | (shares > 1)).any(axis=1) & np.isfinite(shares).all(axis=1)
        inches = self._at(np.clip(shares, 0, 1))
        self.grid.stroke(inches, style)
        if off.any():
            self.grid.stroke(inches[off], _BEYOND)
            self.grid.crossed = True

    def guide(self, x: ArrayLike, y: ArrayLike, *, faint: bool = False) -> None:
        shares = np.column_stack([self.x.share(x), self.y.share(y)]).clip(0, 1)
        self.grid.stroke(self._at(shares), _FAINT if faint else _GUIDE)

    def level_at_one(self) -> None:
        for tick in self.y.ticks:
            self.guide([self.x.low, self.x.high], [tick, tick], faint=tick != 1)

    def title(self, text: str, detail: str = "") -> None:
        x, y = self._at([0.5, 1])
        y += 0.05
        room = self.grid.size[0] + self.grid.gap[0]
        if detail:
            self.grid.text(x, y, shortened(detail, room * 1.15), "center", "baseline", **_DETAIL)
            y += 0.12
        self.grid.text(x, y, shortened(text, room), "center", "baseline", size=8.5)

    def number_x(self, name: str = "") -> None:
        for tick, share in zip(self.x.ticks, self.x.share(self.x.ticks), strict=True):
            x, y = self._at([share, 0])
            self.grid.text(x, y - 0.05, f"{tick:g}", "center", "top", size=8)
        if name:
            x, y = self._at([0.5, 0])
            self.grid.text(x, y - 0.2, name, "center", "top")

    def number_y(self, names: Sequence[str] | None = None) -> None:
        names = names or [f"{tick:g}" for tick in self.y.ticks]
        for name, share in zip(names, self.y.share(self.y.ticks), strict=True):
            x, y = self._at([0, share])
            self.grid.text(x - 0.05, y, name, "right", "center_baseline", size=8)

    def name_row(self, text: str, room: float) -> None:
        x, y = self._at([1, 0.5])
        self.grid.text(x + 0.06, y, shortened(text, room), "left", "center", size=8.5)

    def _at(self, shares: ArrayLike) -> Floats:
        return np.asarray(self.corner + np.multiply(shares, self.grid.size))


def shortened(text: str, inches: float) -> str:
    """On one line, and cut in the middle if too long: labels often differ only at the end."""
    text, letters = " ".join(text.split()), int(inches / 0.058)
    head = letters // 2
    return text if len(text) <= letters else f"{text[:head]}…{text[head + 1 - letters :]}"
