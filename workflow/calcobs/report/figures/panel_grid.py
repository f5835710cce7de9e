"""Small multiples: many panels on one figure, with a panel's title and ticks only where needed.

The panels are not Matplotlib `Axes`: 18 by 4 of those, with shared ticks, took 2.2 s of CPU to make
and save, against 0.35 s here, and a study has some two hundred panels. So they are all drawn on one
`Axes`, in inches, with one artist a style.
"""

import hashlib
import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from numpy.typing import ArrayLike

from calcobs.core.arrays import Floats, Index
from calcobs.report.figures import lettering, style
from calcobs.report.figures.lettering import legend_columns, wrapped
from calcobs.report.figures.scales import Scale
from calcobs.report.figures.style import DETAIL, LEGEND_ROW, LINE, WIDTH_INCHES, Drawn, PaperFigure
from calcobs.report.palette import COLOURS

Look = dict[str, Any]  # keywords of `Axes.plot`
NAME_SIZE = 8
_FRAME = {"color": "#444444", "linewidth": 0.5}
_GUIDE = {"color": "#999999", "linewidth": 0.5, "zorder": 1}
_FAINT = {"color": "#e2e2e2", "linewidth": 0.4, "zorder": 0}
_BEYOND = {"color": "black", "marker": "x", "markersize": 2.8, "linestyle": "none", "zorder": 4}
_TICK = 0.03
_GAP = np.array([[np.nan, np.nan]])
_MOST_DOTS = 1200  # in a panel
_DOT = 0.03  # inches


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
    ) -> None:
        self.width, self.columns = width_for(columns, left + right), columns
        self.left, self.right, self.gap = left, right, gap
        self.size = ((self.width - left - right - (columns - 1) * gap[0]) / columns, panel_height)
        # Heights count from the foot of the lowest panels.
        self.panels_height = rows * (panel_height + gap[1]) - gap[1]
        self.top, self.bottom = self.panels_height + top, -0.38
        self.crossed = False  # whether a point lies off its panel, and is marked on the frame
        self.thinned = False  # whether dots that others hide were left out
        self.bars: list[Floats] = []
        self._strokes: dict[tuple[tuple[str, Any], ...], list[Floats]] = defaultdict(list)
        self._texts: list[tuple[float, float, str, Look]] = []
        self._legend: tuple[Sequence[tuple[str, Look]], int, float] = ((), 1, 0)

    def panel(self, number: int, x: Scale, y: Scale) -> "Panel":
        """Panels are numbered row by row, from 0."""
        row, column = divmod(number, self.columns)
        across = self.left + column * (self.size[0] + self.gap[0])
        up = self.panels_height - self.size[1] - row * (self.size[1] + self.gap[1])
        return Panel(self, np.array([across, up]), x, y)

    def stroke(self, inches: ArrayLike, look: Look) -> None:
        self._strokes[tuple(look.items())] += [np.asarray(inches, dtype=float), _GAP]

    def text(self, x: float, y: float, text: str, ha: str, va: str, **look: Any) -> None:
        self._texts.append((x, y, text, {"ha": ha, "va": va, "linespacing": 1.0, **look}))

    def label(self, x: str = "", y: str = "") -> None:
        """The axes' names, once for all the panels."""
        self.text((self.left + self.width - self.right) / 2, -0.2, x, "center", "top")
        self.text(0.03, self.panels_height / 2, y, "left", "center", rotation=90)

    def legend(self, entries: Sequence[tuple[str, Look]]) -> None:
        """Below the panels, in as many columns as the longest name allows."""
        entries = [("".join(wrapped(name, self.width - 0.6, 8)), look) for name, look in entries]
        columns = legend_columns([name for name, _ in entries], self.width)
        self._legend = entries, columns, self.bottom - 0.02
        self.bottom -= LEGEND_ROW * math.ceil(len(entries) / columns)

    def drawn(self, caption: str, note: str) -> Drawn:
        """The finished grid, with the note in small letters at its foot."""
        for line in wrapped(note, self.width - 0.1, DETAIL["size"], 4):
            self.bottom -= LINE
            self.text(0.05, self.bottom + 0.035, line, "left", "baseline", **DETAIL)
        caption += " A black cross on a frame marks a value beyond it." * self.crossed
        caption += " Where dots crowd, not all are drawn; every lone one is." * self.thinned
        return Drawn(self._figure, caption, self._content())

    def _content(self) -> str:
        """A hash of all that the figure is made from, this code too."""
        layout = self.width, self.top, self.bottom, self._texts, self._legend, list(self._strokes)
        content = hashlib.sha256(repr((layout, COLOURS, matplotlib.__version__)).encode())
        for part in [*map(np.concatenate, self._strokes.values()), *self.bars]:
            content.update(part.tobytes() + b"|")
        for module in __file__, style.__file__, lettering.__file__:
            content.update(Path(module).read_bytes())
        return content.hexdigest()

    def _figure(self) -> Figure:
        figure = PaperFigure(figsize=(self.width, self.top - self.bottom))
        sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(self.bottom, self.top))
        sheet.set(xticks=[], yticks=[])
        sheet.set_axis_off()
        if self.bars:
            sheet.add_artist(PolyCollection(self.bars, facecolor=COLOURS[6], edgecolor="white"))
        for keywords, parts in self._strokes.items():
            sheet.add_artist(Line2D(*np.concatenate(parts).T, **dict(keywords)))
        for x, y, text, look in self._texts:
            sheet.add_artist(Text(x, y, text, **look))
        entries, columns, y = self._legend
        if entries:
            sheet.legend(
                [Line2D([], [], **look) for _, look in entries],
                [name for name, _ in entries],
                loc="upper center",
                bbox_to_anchor=(self.width / 2, y),
                bbox_transform=sheet.transData,
                ncols=columns,
                borderpad=0,
                borderaxespad=0,
            )
        return figure


def width_for(columns: int, margins: float = 0.6) -> float:
    """One column of a journal if that leaves an inch for each panel, or else two."""
    return WIDTH_INCHES[1 if WIDTH_INCHES[1] - margins >= columns else 2]


class Panel:
    def __init__(self, grid: PanelGrid, corner: Floats, x: Scale, y: Scale) -> None:
        self.grid, self.corner, self.x, self.y = grid, corner, x, y
        grid.stroke(self._at([[0, 1], [0, 0], [1, 0]]), _FRAME)
        for share in x.share(x.ticks):
            grid.stroke(self._at([share, 0]) - [[0, 0], [0, _TICK]], _FRAME)
        for share in y.share(y.ticks):
            grid.stroke(self._at([0, share]) - [[0, 0], [_TICK, 0]], _FRAME)

    def plot(self, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
        """As `Axes.plot`. What lies off the panel is drawn on its frame, and crossed."""
        shares = self._shares(x, y)
        if look.get("linestyle") == "none" and len(shares) > _MOST_DOTS:
            shares = shares[np.isfinite(shares).all(axis=1)]
            shares, self.grid.thinned = shares[_visible(self._at(shares.clip(0, 1)))], True
        off = ((shares < 0) | (shares > 1)).any(axis=1) & np.isfinite(shares).all(axis=1)
        inches = self._at(shares.clip(0, 1))
        self.grid.stroke(inches, look)
        if off.any():
            self.grid.stroke(inches[off], _BEYOND)
            self.grid.crossed = True

    def bar(self, low: float, high: float, height: float) -> None:
        corners = self._shares([low, low, high, high], [0, height, height, 0])
        self.grid.bars.append(self._at(corners))

    def guide(self, x: ArrayLike, y: ArrayLike, *, faint: bool = False) -> None:
        self.grid.stroke(self._at(self._shares(x, y).clip(0, 1)), _FAINT if faint else _GUIDE)

    def level_at_one(self) -> None:
        for tick in self.y.ticks:
            self.guide([self.x.low, self.x.high], [tick, tick], faint=tick != 1)

    def title(self, text: str, detail: str = "", lines: int = 1) -> None:
        x, y = self._at([0.5, 1])
        room = self.grid.size[0] + self.grid.gap[0] - 0.05
        below = wrapped(detail, room, DETAIL["size"], lines)
        for i, line in enumerate(reversed([*wrapped(text, room, NAME_SIZE, lines), *below])):
            look = DETAIL if i < len(below) else {"size": NAME_SIZE}
            self.grid.text(x, y + 0.05 + i * LINE, line, "center", "baseline", **look)

    def number_x(self, name: str = "") -> None:
        for tick, share in zip(self.x.ticks, self.x.share(self.x.ticks), strict=True):
            x, y = self._at([share, 0])
            self.grid.text(x, y - 0.05, _number(tick), "center", "top", size=8)
        x, y = self._at([0.5, 0])
        for i, line in enumerate(wrapped(name, self.grid.size[0] + self.grid.gap[0], 8.5, 2)):
            self.grid.text(x, y - 0.29 - i * LINE, line, "center", "baseline", size=8.5)
            self.grid.bottom = min(self.grid.bottom, y - 0.38 - i * LINE)

    def number_y(self, names: Sequence[str] | None = None) -> None:
        names = names or list(map(_number, self.y.ticks))
        for name, share in zip(names, self.y.share(self.y.ticks), strict=True):
            x, y = self._at([0, share])
            self.grid.text(x - 0.05, y, name, "right", "center_baseline", size=NAME_SIZE)

    def name_row(self, text: str) -> None:
        x, y = self._at([1, 0.5])
        lines = wrapped(text, self.grid.right - 0.1, NAME_SIZE, 3)
        self.grid.text(x + 0.06, y, "\n".join(lines), "left", "center", size=NAME_SIZE)

    def _shares(self, x: ArrayLike, y: ArrayLike) -> Floats:
        return np.column_stack([self.x.share(x), self.y.share(y)])

    def _at(self, shares: ArrayLike) -> Floats:
        return np.asarray(self.corner + np.multiply(shares, self.grid.size))


def _number(tick: float) -> str:
    return f"{tick:g}".replace("-", "−")


def _visible(inches: Floats) -> Index:
    """Of a crowd of dots: one in each spot of a dot's size, and an even sample for the shading."""
    spots = (inches // _DOT).astype(int) @ (10_000, 1)
    sample = np.random.default_rng(0).integers(len(spots), size=min(len(spots), _MOST_DOTS // 2))
    return np.union1d(np.unique(spots, return_index=True)[1], sample)
