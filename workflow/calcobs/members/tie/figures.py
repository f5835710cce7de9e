"""Figures of a tie: load against mean strain, and the state of the bars between two cracks."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from calcobs.calc.evaluate import cases_of
from calcobs.calc.profiles import profiles_of
from calcobs.calc.results import run_method
from calcobs.core.columns import MEASURED_LABEL
from calcobs.datasets.model import KEY, values
from calcobs.members.tie.record import SERVICE_FRACTION
from calcobs.methods.discovery import load_methods
from calcobs.methods.registry import Method, find_for_kind
from calcobs.methods.ties.discrete import PROFILES
from calcobs.methods.ties.loads import reference_loads
from calcobs.report.figures.lettering import legend_columns
from calcobs.report.figures.style import (
    MEASURED,
    WIDTH_INCHES,
    Drawn,
    figure,
    legend_below,
    method_style,
)
from calcobs.report.palette import MethodStyle, in_distinct_colours
from calcobs.report.results import StudyResults
from calcobs.report.text.answer_details import method_notes
from calcobs.report.wording import source_of
from calcobs.studies.points import inputs_of

# A name, the method's entry for mean strain, and its options.
Choice = tuple[str, Method, Mapping[str, object]]
# A file's stem, the tie's key, and what draws it.
TieFigure = tuple[str, tuple[str, ...], Callable[[], Drawn | None]]

STAGES = ("just cracked", f"service load, {SERVICE_FRACTION} Pu")
_LINES_IN_A_PANEL = 4
_LOADS = 60
_ALONG = {"slip_mm": "slip (mm)", "bond_stress_MPa": "bond stress (MPa)"}
_GREY = "#777777"


class DrawnTie(NamedTuple):
    """`row` is the tie as a table of one row. Loads are in kN; Pu is NaN where it is unknown."""

    row: pd.DataFrame
    readings: pd.DataFrame
    Pcr: float
    Pu: float

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(self.row[KEY].iloc[0])

    @property
    def name(self) -> str:
        dataset, programme, mark = self.key
        return f"{mark} of {source_of(dataset) if programme == dataset else programme}"

    def under(self, loads: Sequence[float] | np.ndarray) -> pd.DataFrame:
        return self.row.iloc[[0] * len(loads)].reset_index(drop=True).assign(P_kN=loads)


def figures_of_ties(study: StudyResults) -> list[TieFigure]:
    """The figures of a study's ties, by those of its methods that give a mean strain."""
    load_methods()
    points = study.points[study.points["status"] != "filtered_out"]
    cracking = points.loc[points["quantity"] == "cracking_load"].set_index(KEY)["x_obs"]
    ties = inputs_of(points.drop_duplicates(KEY))
    ties["obs_cracking_load_kN"] = cracking.reindex(pd.MultiIndex.from_frame(ties[KEY])).to_numpy()
    curves = study.curves[study.curves["quantity"] == "mean_strain"]
    curves = curves.rename(columns={"load": "P_kN", "x": "mean_strain"})
    # What was fitted or comes from elsewhere cannot be calculated here, but the study has it.
    stored = [m["label"] for m in study.facts["methods"] if m.get("fitted") or m.get("predictions")]
    others = curves[curves["method"].isin(stored)]
    others = others.assign(method=others["method"].astype("str").map(study.method_name))
    methods = [
        (study.method_name(method["label"]), entry, method["settings"])
        for method in study.facts["methods"]
        for entry in find_for_kind(method["id"], "mean_strain", "tie")
        if method["label"] not in stored
    ]
    readings = curves[curves["method"] == MEASURED_LABEL]
    shown = [m["label"] for m in study.facts["methods"] if "mean_strain" in m["quantities"]]
    caveats = [text for group in study.groups[:1] for text in method_notes(group, shown)]
    return tie_figures(ties, readings, methods, others, caveats)


def tie_figures(
    specimens: pd.DataFrame,
    readings: pd.DataFrame,
    methods: Sequence[Choice],
    others: pd.DataFrame | None = None,
    caveats: Sequence[str] = (),
) -> list[TieFigure]:
    """Ties with a curve come first, and from each programme in turn, since few are written.

    `others` are further curves, each under its `method`.
    """
    laws = [choice for choice in methods if choice[1].id in PROFILES]
    ties = list(ties_in(specimens, readings)) if methods else []
    kinds = pd.DataFrame([(t.readings.empty, t.key[1]) for t in ties], columns=["bare", "series"])
    kinds["turn"] = kinds.groupby(["bare", "series"]).cumcount()
    figures: list[TieFigure] = []
    for i in kinds.sort_values(["bare", "turn"]).index:
        tie = ties[i]
        # The number keeps apart marks that differ only in case or in signs that a file cannot have.
        stem = f"tie_{i + 1}_{re.sub(r'[^A-Za-z0-9]+', '_', tie.key[2])[:40]}".rstrip("_")
        strain = partial(_strain_figure, tie, methods, others, *caveats)
        figures.append((f"{stem}_strain", tie.key, strain))
        if laws:
            figures.append((f"{stem}_profiles", tie.key, partial(_profile_figure, tie, laws)))
    return figures


def _drawn(fig: Figure, *sentences: str, notes: Sequence[str] = ()) -> Drawn | None:
    """Without its empty panels. A tie that no method can read has no figure."""
    for panel in [panel for panel in fig.axes if not panel.lines]:
        panel.remove()
    return Drawn(lambda: fig, " ".join(sentences), notes=notes) if fig.axes else None


def ties_in(specimens: pd.DataFrame, readings: pd.DataFrame) -> Iterator[DrawnTie]:
    """The valid ties, each with its readings of mean strain."""
    ties = specimens[values(specimens, "kind", "tie") == "tie"]
    strains = readings.reindex(columns=[*KEY, "P_kN", "mean_strain"]).dropna()
    by_tie = strains.groupby(KEY).indices
    for position, (Pcr, Pu) in enumerate(zip(*reference_loads(cases_of(ties)), strict=True)):
        row = ties.iloc[[position]]
        if Pcr > 0:
            own = by_tie.get(tuple(row[KEY].iloc[0]), [])
            yield DrawnTie(row, strains.iloc[own], Pcr / 1000, Pu / 1000)


def draw_strains(panel: Axes, tie: DrawnTie, methods: Sequence[Choice]) -> list[str]:
    """Load against mean strain. Returns what a caption must say of the lines."""
    styles = _styles(methods)
    top = tie.Pu if tie.Pu > 0 else float(np.fmax(3 * tie.Pcr, tie.readings["P_kN"].max()))
    remarks = []
    for turn, (label, method, options) in enumerate(methods):
        loads = _loads_around_cracking(tie, method, options, top)
        result = run_method(tie.under(loads), method, options)
        if reasons := sorted(set(result["status"]) - {"ok"}):
            extent = "is cut short" if result["x_calc"].notna().any() else "is not drawn"
            remarks.append(f"{label} {extent}: {', '.join(reasons)}.")
        if (over := result["warning"].str.contains("above fct")).any():
            remarks.append(f"{label} has the concrete above fct from P = {loads[over][0]:.3g} kN.")
        if result["x_calc"].notna().any():
            marks = slice(6 + 3 * turn % 15, None, 15)
            style = styles[turn].line
            panel.plot(1000 * result["x_calc"], loads, label=label, markevery=marks, **style)
    if panel.lines:
        _draw_references(panel, tie, top)
    panel.set(xlabel="mean strain (‰)", ylabel="load (kN)")
    return remarks


def _styles(methods: Sequence[Choice], other_names: Sequence[str] = ()) -> list[MethodStyle]:
    """For one panel. With options or a label of its own, a method has not the plain one's look."""
    labels = [method.id if name == method.name else name for name, method, _ in methods]
    styles = in_distinct_colours([method_style(label) for label in labels])
    return in_distinct_colours([*styles, *map(method_style, other_names)])


def draw_forces(
    panel: Axes, profile: pd.DataFrame, label: str, style: MethodStyle | None = None
) -> None:
    style = style or method_style(label)
    panel.plot(profile["x_mm"], profile["Ns_kN"], label=label, markevery=25, **style.line)
    panel.plot(profile["x_mm"], profile["Nc_kN"], color=style.colour, linestyle="--")
    panel.set(xlabel="distance from a crack (mm)", ylabel="force (kN)")


def force_legend(fig: Figure, columns: int = 4) -> None:
    drawn = [line for panel in fig.axes for line in panel.get_legend_handles_labels()[0]]
    bars = Line2D([], [], color=_GREY, label="force in the bars")
    concrete = Line2D([], [], color=_GREY, linestyle="--", label="force in the concrete")
    legend_below(fig, columns, [*drawn, bars, concrete])


def stage_profiles(tie: DrawnTie, law: Choice) -> list[pd.DataFrame]:
    """The profile at each of STAGES; without Pu there is no service load."""
    loads = [np.nan, SERVICE_FRACTION * tie.Pu][: 2 if tie.Pu > 0 else 1]
    both = profiles_of(tie.under(loads), law[1].id, law[2])
    return [profile for _, profile in both.groupby(level=0)]


def _loads_around_cracking(
    tie: DrawnTie, method: Method, options: Mapping[str, object], top: float
) -> np.ndarray:
    """Loads up to `top`, with one on each side of the method's own jump."""
    Pcr = tie.Pcr
    for entry in find_for_kind(method.id, "cracking_load", "tie"):
        Pcr = np.nan_to_num(run_method(tie.row, entry, options)["x_calc"].iloc[0], nan=Pcr)
    if Pcr >= top:
        return np.linspace(0, top, _LOADS)
    return np.append([0, Pcr * (1 - 1e-6)], np.linspace(Pcr * (1 + 1e-6), top, _LOADS))


def _draw_references(panel: Axes, tie: DrawnTie, top: float) -> None:
    c = cases_of(tie.row)
    bare = 1e6 * top / (c.Es * c.As)[0]
    panel.plot([0, bare], [0, top], color=_GREY, linestyle=":", label="bare bars", zorder=1)
    if len(tie.readings):
        strain, load = 1000 * tie.readings["mean_strain"], tie.readings["P_kN"]
        panel.plot(strain, load, ".-", color=MEASURED, linewidth=0.6, label="measured", zorder=3)
    if (observed := values(tie.row, "obs_cracking_load_kN").iloc[0]) > 0:
        label = "measured cracking load"
        panel.axhline(observed, color=MEASURED, linestyle="--", linewidth=0.7, label=label)
    panel.margins(0.02)


def _strain_figure(
    tie: DrawnTie, methods: Sequence[Choice], others: pd.DataFrame | None, *caveats: str
) -> Drawn | None:
    lines = [] if others is None else list(others.merge(tie.row[KEY]).groupby("method"))
    count = max(1, math.ceil(len(methods) / _LINES_IN_A_PANEL))
    across = min(count, 2)
    columns = legend_columns([name for name, *_ in methods], WIDTH_INCHES[across])
    legend_rows = math.ceil((len(methods) + len(lines) + 3) / columns)
    rows = math.ceil(count / across)
    fig, panels = figure(across, rows, across, panel_height=2.3, legend_rows=legend_rows)
    for spare in panels[count:]:
        spare.remove()
    # The bond laws come first, to stand beside each other.
    methods = sorted(methods, key=lambda choice: choice[1].id not in PROFILES)
    size, remarks = math.ceil(len(methods) / count), []
    for i, panel in enumerate(panels[:count]):
        remarks += draw_strains(panel, tie, methods[i * size : (i + 1) * size])
        panel.set_title(tie.key[2])
    in_last_panel = methods[(count - 1) * size :]
    styles = _styles(in_last_panel, [str(name) for name, _ in lines])[len(in_last_panel) :]
    for (name, line), style in zip(lines, styles, strict=True):
        panels[count - 1].plot(
            1000 * line["mean_strain"], line["P_kN"], label=name, markevery=8, **style.line
        )
    drawn = [panel for panel in panels if panel.lines]
    reach = max((panel.get_xlim() for panel in drawn), key=lambda ends: ends[1], default=None)
    for panel in drawn:
        panel.set_xlim(reach)
    legend_below(fig, columns)
    if tie.readings.empty:
        remarks.insert(0, "The dataset has no measured curve of this tie.")
    return _drawn(fig, f"Load against mean strain of tie {tie.name}.", *remarks, notes=caveats)


def _profile_figure(tie: DrawnTie, laws: Sequence[Choice]) -> Drawn | None:
    stages = 2 if tie.Pu > 0 else 1
    fig, panels = figure(2, stages, 3, panel_height=1.3, legend_rows=(len(laws) + 3) // 2)
    remarks = [] if stages == 2 else ["The bars have no strength, so there is no service load."]
    for law, style in zip(laws, _styles(laws), strict=True):
        label = law[0]
        for stage, profile in enumerate(stage_profiles(tie, law)):
            slip, bond, forces = panels[3 * stage : 3 * stage + 3]
            bond.set_title(f"{tie.key[2]}, {STAGES[stage]}")
            first = profile.iloc[0]
            if first["status"] != "ok" or first["warning"]:
                said = first["warning"] if first["status"] == "ok" else first["status"]
                remarks.append(f"{label} ({STAGES[stage]}): {said}.")
            if first["status"] != "ok":
                continue
            for panel, (column, text) in zip((slip, bond), _ALONG.items(), strict=True):
                panel.plot(profile["x_mm"], profile[column], markevery=25, **style.line)
                panel.set(xlabel="distance from a crack (mm)", ylabel=text)
            draw_forces(forces, profile, label, style)
    force_legend(fig, columns=2)
    caption = f"Calculated slip, bond stress and forces of tie {tie.name}, between two cracks."
    return _drawn(fig, caption, *remarks)
