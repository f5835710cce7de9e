"""Small multiples: many panels on one figure, with a panel's title and ticks only where needed.

The panels are not Matplotlib `Axes`: 18 by 4 of those, with shared ticks, took 2.2 s of CPU to make
and save, against 0.35 s here, and a study has some two hundred panels. So they are all drawn on one
`Axes`, in inches, with one artist a style.
"""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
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
from calcobs.report.figures.lettering import legend_columns, width_of, wrapped
from calcobs.report.figures.scales import Scale
from calcobs.report.figures.style import DETAIL, LEGEND_ROW, LINE, WIDTH_INCHES, Drawn, PaperFigure
from calcobs.report.palette import COLOURS

Look = dict[str, Any]  # keywords of `Axes.plot`
NAME_SIZE = 8
MOST_LINES = 5  # of a name or a title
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
        wide: bool = False,
    ) -> None:
        """A `wide` grid takes two columns of a journal even if its panels would fit into one."""
        self.width = WIDTH_INCHES[2] if wide else width_for(columns, left + right)
        self.columns = columns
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
        entries = [
            ("\n".join(wrapped(name, self.width - 0.6, 8, MOST_LINES)), look)
            for name, look in entries
        ]
        lines = [line for name, _ in entries for line in name.split("\n")]
        columns = legend_columns(lines, self.width)
        self._legend = entries, columns, self.bottom - 0.02
        self.bottom -= LEGEND_ROW * math.ceil(len(entries) / columns)
        self.bottom -= LINE * (len(lines) - len(entries))

    def drawn(self, caption: str) -> Drawn:
        """The finished grid. Its caption gains a sentence on any point that is not in its place."""
        if self.crossed:
            caption += " A black cross on a frame marks a value beyond it."
        if self.thinned:
            caption += " Where dots crowd, not all are drawn; every lone one is."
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


def room_for_titles(titles: Iterable[tuple[str, str]], columns: int, margins: float = 0.6) -> float:
    """The inches above each panel that the longest title and its detail need to stand whole."""
    width = _title_width((width_for(columns, margins) - margins) / columns)
    return 0.1 + LINE * max(len(_title_lines(*title, width)) for title in titles)


def row_names(names: Iterable[str]) -> tuple[list[str], float, float]:
    """Names to stand left of a panel's rows, with the width and the row height that they need."""
    lines = [wrapped(name, 2.6, NAME_SIZE, MOST_LINES) for name in names]
    width = 0.12 + max(0.5, *(width_of(line, NAME_SIZE) for name in lines for line in name))
    return ["\n".join(name) for name in lines], width, 0.03 + LINE * max(map(len, lines))


def _title_width(pitch: float) -> float:
    """Of a title, where `pitch` is the distance from one panel to the next."""
    return pitch - 0.05


def _title_lines(text: str, detail: str, width: float) -> list[tuple[str, Look]]:
    above = [(line, {"size": NAME_SIZE}) for line in wrapped(text, width, NAME_SIZE, MOST_LINES)]
    below = [(line, DETAIL) for line in wrapped(detail, width, DETAIL["size"], MOST_LINES)]
    return [*above, *below]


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

    def title(self, text: str, detail: str = "") -> None:
        """`room_for_titles` gives the height to keep free for it."""
        x, y = self._at([0.5, 1])
        grid = self.grid
        centred = 2 * min(x, grid.width - x)  # or it would run over the figure's edge
        width = _title_width(min(grid.size[0] + grid.gap[0], centred))
        for i, (line, look) in enumerate(reversed(_title_lines(text, detail, width))):
            grid.text(x, y + 0.05 + i * LINE, line, "center", "baseline", **look)

    def number_x(self, name: str = "") -> None:
        for tick, share in zip(self.x.ticks, self.x.share(self.x.ticks), strict=True):
            x, y = self._at([share, 0])
            self.grid.text(x, y - 0.05, _number(tick), "center", "top", size=8)
        x, y = self._at([0.5, 0])
        for i, line in enumerate(wrapped(name, self.grid.size[0] + self.grid.gap[0], 8.5, 4)):
            self.grid.text(x, y - 0.29 - i * LINE, line, "center", "baseline", size=8.5)
            self.grid.bottom = min(self.grid.bottom, y - 0.38 - i * LINE)

    def number_y(self, names: Sequence[str] | None = None) -> None:
        names = names or list(map(_number, self.y.ticks))
        for name, share in zip(names, self.y.share(self.y.ticks), strict=True):
            x, y = self._at([0, share])
            upright = "center" if "\n" in name else "center_baseline"
            self.grid.text(x - 0.05, y, name, "right", upright, size=NAME_SIZE)

    def name_row(self, text: str) -> None:
        x, y = self._at([1, 0.5])
        lines = wrapped(
            text, self.grid.right - 0.1, NAME_SIZE, max(3, int(self.grid.size[1] / 0.11))
        )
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
