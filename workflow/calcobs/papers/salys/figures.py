"""Figs 3, 6 and 7 of Salys et al., drawn from our own calculation."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.members.tie import figures as drawing
from calcobs.methods.cases import Cases
from calcobs.methods.registry import find
from calcobs.papers.calculation import method_names
from calcobs.papers.findings import Findings
from calcobs.report.figures.style import figure, legend_below, method_style

Laws = Mapping[str, Callable[[Cases, Floats], Floats]]


def draw(found: Findings, ties: list[drawing.DrawnTie], bond: Laws) -> pd.DataFrame:
    """Returns the concrete's largest force at each stage of Fig. 7."""
    ids = [f"discrete_crack_{law}" for law in bond]
    laws: list[drawing.Choice] = [(id, find(id, "mean_strain")[0], {}) for id in ids]

    fig, (panel,) = figure(1, legend_rows=2)
    slip = 0.6 * np.linspace(0, 1, 60) ** 2
    for id, law in zip(ids, bond.values(), strict=True):
        stress = law(cases_of(ties[0].row), slip) + 0 * slip
        panel.plot(slip, stress, label=method_names()[id], markevery=10, **method_style(id).line)
    panel.set(xlabel="slip (mm)", ylabel="bond stress (MPa)", xlim=(0, None), ylim=(0, None))
    legend_below(fig, columns=1)
    found.figure("fig_3", fig, "Fig. 3: the two bond laws, for the concrete of the two ties.")

    fig, panels = figure(2, 1, 2, legend_rows=2)
    caption = ["Fig. 6: calculated load against mean strain, with cracks 1.5 ltr apart."]
    for panel, tie in zip(panels, ties, strict=True):
        remarks = drawing.draw_strains(panel, tie, laws)
        remarks += ["No measured curve is at hand."] * tie.readings.empty
        caption += [f"{tie.key[2]}: {' '.join(remarks)}"] * bool(remarks)
        panel.set_title(tie.key[2])
    legend_below(_named(fig), columns=3)
    text = " ".join(caption)
    for id in ids:
        text = text.replace(id, method_names()[id])
    found.figure("fig_6", fig, text)

    fig, panels = figure(2, 2, 2, panel_height=1.3, legend_rows=1)
    peaks = []
    for column, tie in enumerate(ties):
        c = cases_of(tie.row)
        cracking = (c.fct * c.get_gross_area()).item() / 1000
        for choice in laws:
            for stage, profile in enumerate(drawing.stage_profiles(tie, choice)):
                panel = panels[2 * stage + column]
                drawing.draw_forces(panel, profile, choice[0])
                panel.set_title(f"{tie.key[2]}, {drawing.STAGES[stage]}")
                force = profile["Nc_kN"].max()
                peaks.append(
                    (tie.key[2], choice[0], drawing.STAGES[stage], force, force / cracking)
                )
    drawing.force_legend(_named(fig))
    found.figure("fig_7", fig, "Fig. 7: forces in the bar and the concrete between two cracks.")
    columns = ["specimen", "method", "stage", "Nc_kN", "stress_over_fct"]
    forces = pd.DataFrame(peaks, columns=columns)
    about = "The concrete's force midway between cracks. Above fct a real tie would crack again."
    found.table("concrete_force", forces, about)
    return forces


def _named(fig: Figure) -> Figure:
    """With each method's name in place of its id."""
    names = method_names()
    for line in (line for panel in fig.axes for line in panel.lines):
        line.set_label(names.get(str(line.get_label()), line.get_label()))
    return fig
