"""The picture of `calcobs check --plot`: a dataset as it was read, beside a code's estimate."""

import math
from collections.abc import Iterable, Sequence
from itertools import count, islice
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from calcobs.core.column_names import split_name
from calcobs.core.files import whole_file
from calcobs.core.units import unit_label
from calcobs.datasets.record_end import sensor_codes
from calcobs.report.figures.lettering import drawable
from calcobs.report.figures.style import COLOURS, DETAIL, MEASURED, figure, legend_below, styled
from calcobs.studies.preview import CurvePreview, ResultPreview

Preview = CurvePreview | ResultPreview

ON_A_SHEET = 12
_MOST_POINTS = 3000
_GREY = "#a8a8a8"


def write_pictures(previews: Iterable[Preview], path: Path) -> list[Path]:
    """Writes `path`, and then NAME_2 and so on, with ON_A_SHEET panels each. Returns the files."""
    remaining, written = iter(previews), []
    for number in count(1):
        if not (sheet := list(islice(remaining, ON_A_SHEET))):
            break
        written.append(path if number == 1 else path.with_stem(f"{path.stem}_{number}"))
        with styled():
            _write_sheet(sheet, written[-1])
    return written


def _write_sheet(previews: Sequence[Preview], path: Path) -> None:
    columns = min(len(previews), 2 if len(previews) == 4 else 3)
    rows, height = math.ceil(len(previews) / columns), 3.2 if columns == 1 else 2.0
    fig, panels = figure(
        2, rows, columns, panel_height=height, left=0.7, gap=(0.7, 0.7), legend_rows=2
    )
    for panel, preview in zip(panels, previews, strict=False):
        if isinstance(preview, CurvePreview):
            _draw_curve(panel, preview)
        else:
            _draw_results(panel, preview)
    for panel in panels[len(previews) :]:
        panel.set_visible(False)
    legend_below(fig, columns=3)
    with whole_file(path) as draft:
        fig.savefig(draft, dpi=130)


def _label(column: str) -> str:
    symbol, unit = split_name(column.removeprefix("obs_"))
    return drawable(symbol.replace("_", " ") + (f" ({unit_label(unit)})" if unit else ""))


def _draw_curve(panel: Axes, preview: CurvePreview) -> None:
    # Time runs across, and a load stands upright.
    across = slice(None) if preview.driver_column.endswith("_days") else slice(None, None, -1)
    points = np.array(preview.written)
    points = points[:, ~(sensor_codes(points[0]) | sensor_codes(points[1]))]
    points = points[:, :: points.shape[1] // _MOST_POINTS + 1]
    size = 4 if points.shape[1] < 100 else 2
    panel.plot(*points[across], "o", color=_GREY, markersize=size, label="points in the file")
    panel.plot(*preview.read[across], color=MEASURED, label="as read", zorder=3)
    if preview.estimate is not None:
        panel.plot(
            *preview.estimate[across], "--", color=COLOURS[0], label=preview.method, zorder=4
        )
    for level in preview.levels[np.isfinite(preview.levels)]:
        panel.axhline(
            level, color=COLOURS[1], linewidth=0.4, label="load levels 0.1 to 1", zorder=1
        )
    panel.update_datalim([(0, 0)])
    panel.autoscale_view()
    x_label, y_label = map(_label, (preview.driver_column, preview.column)[across])
    panel.set(title=drawable(preview.title[:34]), xlabel=x_label, ylabel=y_label)


def _draw_results(panel: Axes, preview: ResultPreview) -> None:
    has_estimate = np.isfinite(preview.estimated)
    along = preview.estimated if has_estimate.any() else np.arange(1.0, len(preview.marks) + 1)
    panel.plot(along, preview.observed, "o", color=MEASURED, fillstyle="none", label="specimens")
    panel.set(title=_label(preview.column), ylabel="observed")
    panel.update_datalim([(0, 0)])
    if not has_estimate.any():
        panel.set_xlabel("specimen's number (no estimate)")
        panel.locator_params(axis="x", integer=True)
        panel.autoscale_view()
        return
    top = float(np.nanmax(preview.estimated))
    panel.plot([0, top], [0, top], ":", color=COLOURS[0], label="observed = estimated")
    panel.set_xlabel(f"estimated by {', '.join(preview.methods)}")
    if lacking := int((~has_estimate).sum()):
        note = f"{lacking} with no estimate"
        panel.annotate(note, (0.98, 0.03), xycoords="axes fraction", ha="right", **DETAIL)
    with np.errstate(all="ignore"):
        apart = np.nan_to_num(np.abs(np.log(np.abs(preview.observed / along))))
    # The marks of the few that lie furthest from the line, if by more than twofold.
    for at in (at for at in np.argsort(-apart)[:4] if apart[at] > np.log(2)):
        place = along[at], preview.observed[at]
        mark = drawable(preview.marks[at][:16])
        panel.annotate(mark, place, (3, 3), textcoords="offset points", **DETAIL)
