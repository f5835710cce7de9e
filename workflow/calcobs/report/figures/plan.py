"""Which figures a study has, and writing them. Importing this imports Matplotlib, so do it late."""

from collections.abc import Callable
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from matplotlib.figure import Figure

from calcobs.core.files import file_hash
from calcobs.report.figures import gaps, lognormal, ratio_figures, specimen_figures
from calcobs.report.figures.main_text import main_figures
from calcobs.report.figures.style import Drawn, save, styled, with_drawable_text
from calcobs.report.results import ALL, Group, Row, StudyResults

MOST_FIGURES = 20  # each is a PDF and a PNG
_SPECIMEN_FIGURES_FIRST = 4


class FigureKind(NamedTuple):
    """`sheets` gives what draws each sheet of the figure, so none if the figure does not apply.

    `claim` says how much it deserves to be written: 1 is the strongest.
    """

    title: str
    sheets: Callable[[Group], ratio_figures.Sheets]
    claim: int


# By the names of their files, in the order in which they are shown.
_KINDS = {
    "means": FigureKind("Mean ratios", ratio_figures.means, 1),
    "gaps": FigureKind("Gaps to the closest method", gaps.gaps, 1),
    "ratio_by_level": FigureKind("Mean ratio by level", ratio_figures.ratio_by_level, 2),
    "calculated_observed": FigureKind(
        "Calculated against observed", ratio_figures.calculated_observed, 1
    ),
    "residuals": FigureKind("Ratios against the main inputs", ratio_figures.residuals, 4),
    "trends": FigureKind("Ratios against further inputs", ratio_figures.trends, 2),
    "lognormal_qq": FigureKind("Lognormal Q-Q plot", lognormal.lognormal_qq, 2),
    "curves": FigureKind("Measured and calculated curves", specimen_figures.curves, 2),
    "test_ranges": FigureKind("Ranges of the tests", specimen_figures.histograms, 4),
}


class Planned(NamedTuple):
    """A figure that is not yet drawn. `about` says which group or specimen it is of."""

    draw: Callable[[], Drawn | None]
    about: Row
    claim: int
    is_needed: bool = True  # or else only Python draws it, on request

    def figure(self) -> Figure | None:
        with styled():
            drawn = self.draw()
            return with_drawable_text(drawn.make()) if drawn else None


def planned_figures(study: StudyResults) -> dict[str, Planned]:
    """By the stems of their files."""
    planned = {}
    for group in study.groups:
        for kind_name, kind in _KINDS.items():
            for number, draw in enumerate(kind.sheets(group), 1):
                name, title = group.prefix + kind_name, kind.title
                if number > 1:
                    name, title = f"{name}_{number}", f"{title}, sheet {number}"
                shown = number == 1 or kind_name != "curves"
                about = {"in_page": shown, "quantity": group.quantity, "bars": group.bars}
                claim = kind.claim if shown else 5
                is_needed = _is_needed(group, kind_name)
                planned[name] = Planned(draw, about | {"title": title}, claim, is_needed)
    if study.member.figures and len(study.points):
        of_specimens = resolve_name(study.member.figures)(study)
        for i, (name, key, draw_specimen) in enumerate(of_specimens):
            about = {"in_page": True, "specimen": key}
            planned[name] = Planned(draw_specimen, about, 3 if i < _SPECIMEN_FIGURES_FIRST else 6)
    return planned | _for_the_main_text(study, planned)


def _for_the_main_text(study: StudyResults, planned: dict[str, Planned]) -> dict[str, Planned]:
    """The documents' main figures. One that would show other methods is drawn again without."""
    chosen = {}
    for group, kind in main_figures(study, lambda group, kind: group.prefix + kind in planned):
        name = group.prefix + kind
        draw, about = planned[name].draw, planned[name].about
        is_narrower = group.featured.leaders != group.leaders or kind != "curves"
        if group.has_others and is_narrower:
            name, about = f"{group.prefix}featured_{kind}", about | {"in_page": False}
            draw = next(_KINDS[kind].sheets(group.featured), lambda: None)
        chosen[name] = Planned(draw, about | {"main_text": True}, 0)
    return chosen


def _is_needed(group: Group, kind_name: str) -> bool:
    """The residuals of one or two specimens would only repeat their ratios by level."""
    return kind_name != "residuals" or group.widest(ALL)["n_specimens"] > 2


def write_figures(folder: Path, study: StudyResults, earlier: list[Row]) -> list[Row]:
    """Write the figures that differ from those of `earlier`, and give the entries of figures.json.

    The last entry names those that were not written, being too many or not needed.
    """
    planned = planned_figures(study)
    entries: dict[str, Row] = {}
    left_out = []
    with styled():
        for name in sorted(planned, key=lambda name: planned[name].claim):
            if len(entries) == MOST_FIGURES or not planned[name].is_needed:
                left_out.append(name)
            elif drawn := planned[name].draw():
                known = next((old.get("hashes") for old in earlier if old["name"] == name), None)
                entries[name] = {
                    "name": name,
                    "caption": drawn.caption,
                    "notes": list(drawn.notes),
                    **{kind: f"figures/{name}.{kind}" for kind in ("png", "pdf")},
                    **planned[name].about,
                    "hashes": _saved(drawn, folder / "figures", name, known),
                }
    found = [entries[name] for name in planned if name in entries]
    if left_out:
        found[-1]["not_written"] = left_out
    return found


def _saved(drawn: Drawn, folder: Path, name: str, known: object) -> list[str | None]:
    """The hashes of the figure's content and files. Files that have the known ones are kept."""
    files = [folder / f"{name}.{kind}" for kind in ("png", "pdf")]
    if not drawn.content or known != [drawn.content, *map(file_hash, files)]:
        save(drawn.make(), folder, name)
    return [drawn.content, *map(file_hash, files)]
