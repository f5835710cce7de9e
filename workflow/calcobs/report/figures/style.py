"""The look of every figure, and saving one. Importing this imports Matplotlib, so do it late.

    fig, (left, right) = figure(width=2, columns=2, legend_rows=1)
    left.plot(x, y, label=name, **method_style(name).line)
    legend_below(fig)
    save(fig, folder, "stem")

Text is never parsed as mathtext, so write symbols in Unicode: "ρ (%)". Margins are fixed in
inches, because a layout engine draws each figure twice more.
"""

import io
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import pypdfium2
from cycler import cycler
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from calcobs.core.files import whole_file
from calcobs.methods.registry import order_of
from calcobs.report.figures.lettering import drawable, font_families
from calcobs.report.palette import COLOURS, MEASURED, MethodStyle, style_of

__all__ = ["COLOURS", "MEASURED", "Drawn", "figure", "legend_below", "method_style", "save"]

WIDTH_INCHES = {1: 3.5, 2: 7.2}  # a journal's single and double column
DETAIL: dict[str, Any] = {"size": 7.5, "color": "#555555"}
LINE = 0.125  # inches from one line of small text to the next
LEGEND_ROW = 0.17
_DPI = 200
_ONE_THREAD = threading.Lock()  # PDFium is not safe in several
_TICKS = {"labelsize": 8, "major.size": 2.5, "major.pad": 2, "major.width": 0.6}
_SETTINGS: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlepad": 3,
    "axes.titley": 1.0,  # a fixed place spares measuring the axes
    "axes.labelpad": 2.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.formatter.useoffset": False,
    **{f"{axis}tick.{key}": size for axis in "xy" for key, size in _TICKS.items()},
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "lines.markeredgewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "savefig.dpi": 300,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}


def _use_style() -> None:
    matplotlib.rcdefaults()  # a user's matplotlibrc must not change the results
    matplotlib.rcParams.update(_SETTINGS | {"font.family": font_families()})


@contextmanager
def styled() -> Iterator[None]:
    """Our settings for a while, so that a notebook keeps its own for its other figures."""
    with matplotlib.rc_context():
        _use_style()
        yield


class PaperFigure(Figure):
    """A figure that shows in Jupyter without pyplot, and always embeds TrueType fonts."""

    def savefig(self, *args: Any, **keywords: Any) -> None:
        with styled():
            super().savefig(*args, **keywords)

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=120)
        return picture.getvalue()


class Drawn(NamedTuple):
    """A figure that `make` finishes. Two with the same `content`, if any, look the same.

    `notes` are caveats that the page shows after the caption. A document states them only once.
    """

    make: Callable[[], Figure]
    caption: str
    content: str = ""
    notes: Sequence[str] = ()


def method_style(label: str) -> MethodStyle:
    """The look of a registered method, or of any other label."""
    return style_of(label, order_of(label))


def figure(
    width: int = 1,
    rows: int = 1,
    columns: int = 1,
    *,
    panel_height: float = 1.9,
    left: float = 0.55,
    gap: tuple[float, float] = (0.55, 0.6),
    legend_rows: int = 0,
) -> tuple[Figure, list[Axes]]:
    """A figure one or two columns wide, and its panels row by row. Lengths are in inches.

    `gap` is the room between panels, across and down. `legend_rows` keeps room for `legend_below`.
    Matplotlib's settings are ours from here on.
    """
    _use_style()
    right, top = 0.12, 0.22
    bottom = 0.4 + LEGEND_ROW * legend_rows + 0.06 * bool(legend_rows)
    wide, high = WIDTH_INCHES[width], top + bottom + rows * panel_height + (rows - 1) * gap[1]
    panel_width = (wide - left - right - (columns - 1) * gap[0]) / columns
    fig = PaperFigure(figsize=(wide, high))
    spaces = gap[0] / panel_width, gap[1] / panel_height
    fig.subplots_adjust(left / wide, bottom / high, 1 - right / wide, 1 - top / high, *spaces)
    for panel in fig.subplots(rows, columns, squeeze=False).flat:
        panel.locator_params(nbins=5, steps=[1, 2, 5, 10])
    return fig, fig.axes


def legend_below(fig: Figure, columns: int = 4, handles: Sequence[Artist] | None = None) -> None:
    """One legend for all the panels, each label once."""
    if handles is None:
        handles = [each for panel in fig.axes for each in panel.get_legend_handles_labels()[0]]
    by_label = {str(handle.get_label()): handle for handle in handles}
    if by_label:
        fig.legend(by_label.values(), by_label, loc="lower center", ncols=columns, borderpad=0)


def with_drawable_text(figure: Figure) -> Figure:
    for text in figure.findobj(Text):
        text.set_text(drawable(text.get_text()))
    return figure


def save(figure: Figure, folder: Path, stem: str) -> None:
    """Write `stem.pdf` and `stem.png`, each whole or not at all, and the same on every run."""
    pdf = io.BytesIO()
    undated = {"CreationDate": None, "Producer": None}
    with_drawable_text(figure).savefig(pdf, format="pdf", metadata=undated)
    with whole_file(folder / f"{stem}.pdf") as draft:
        draft.write_bytes(pdf.getvalue())
    # The PNG is a picture of the PDF, which takes a fifth of the time of a second drawing.
    with _ONE_THREAD, closing(pypdfium2.PdfDocument(pdf.getvalue())) as document:
        picture = document[0].render(scale=_DPI / 72).to_pil().convert("RGB")
    # With a palette the file is a quarter of the size. This way of finding one is the quickest,
    # but it averages white with the palest greys, so white is put back.
    picture = picture.quantize(256, Image.Quantize.FASTOCTREE)
    picture.putpalette([255 if shade > 250 else shade for shade in picture.getpalette() or ()])
    with whole_file(folder / f"{stem}.png") as draft:
        picture.save(draft, dpi=(_DPI, _DPI))
