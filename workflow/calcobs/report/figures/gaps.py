"""The ranking as a figure: each rival's gap to the closest method, with its interval."""

import math
from functools import partial

import numpy as np

from calcobs.report.figures.lettering import width_of
from calcobs.report.figures.panel_grid import PanelGrid, row_names
from calcobs.report.figures.ratio_figures import Sheets
from calcobs.report.figures.scales import Scale, linear_scale
from calcobs.report.figures.style import DETAIL, Drawn
from calcobs.report.results import Group
from calcobs.report.text.answer_rivals import Rival, Rivals

_ROW_HEIGHT = 0.17  # inches
_MOST_ROWS = 40  # which fill a page


def gaps(group: Group) -> Sheets:
    """There is no figure unless a closest method is named and has a rival."""
    rivals = Rivals(group)
    if rivals.is_named and rivals.others():
        yield partial(_gaps, rivals)


def _gaps(rivals: Rivals) -> Drawn:
    group = rivals.group
    wanted = [r for r in rivals.others() if any(row["method"] in group.methods for row in r.rows)]
    shown = [rivals.first, *wanted][:_MOST_ROWS]
    names, left, row_height = row_names(" = ".join(rival.names) for rival in shown)
    right = 0.2 + max(width_of(rival.verdict, DETAIL["size"]) for rival in shown)
    height = max(_ROW_HEIGHT, row_height) * (len(shown) + 0.2)
    grid = PanelGrid(1, 1, panel_height=height, left=left, right=right, top=0.06, wide=True)
    x, y = _gap_scale(shown), Scale(len(shown) - 0.4, -0.6, range(len(shown)))
    panel = grid.panel(0, x, y)
    panel.number_x()
    panel.number_y(names)
    panel.guide([0, 0], [y.low, y.high])
    for place, rival in enumerate(shown):
        row, style = rival.row, group.study.style(rival.label)
        panel.guide([x.low, x.high], [place, place], faint=True)
        panel.plot([row["gap_low"], row["gap_high"]], [place, place], color=style.colour)
        panel.plot(row["gap"], place, **style.points, markersize=4, zorder=3)
        up = height * float(y.share(place)[0])
        grid.text(grid.width - right + 0.1, up, rival.verdict, "left", "center", **DETAIL)
    grid.label(x="error less that of the closest method")
    return grid.drawn(_caption(rivals, len(shown)))


def _gap_scale(shown: list[Rival]) -> Scale:
    """The wide interval of one erratic method must not squeeze all the gaps into a point."""
    points = [rival.row["gap"] for rival in shown]
    ends = [rival.row[end] for rival in shown for end in ("gap_low", "gap_high")]
    reach = max(*points, shown[0].row["rms_log"])
    return linear_scale(np.clip([*points, *ends], -1.5 * reach, 3 * reach), ticks=6)


def _caption(rivals: Rivals, n_shown: int) -> str:
    group, first = rivals.group, rivals.first
    caption = (
        f"Gap in error between each rival and {first.name}, the closest method, on the same "
        f"{group.evidence(first.row, ratios=True)}. "
        f"The error is {group.study.direction.error_words} {group.name}. "
    )
    if all(math.isnan(rival.row["gap_low"]) for rival in rivals.others()):
        caption += "Too few programmes are known to give the gaps an interval."
    else:
        caption += (
            "The lines are simultaneous 95 % intervals: these tests separate a method from the "
            "closest only if its whole line lies to the right of zero."
        )
    if n_shown <= len(rivals.others()):
        caption += f" Only {n_shown - 1} of its {len(rivals.others())} rivals are drawn."
    return caption
