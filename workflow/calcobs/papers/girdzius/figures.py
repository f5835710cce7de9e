"""Figs 9 and 11 of Girdžius et al. (2011), drawn from our own calculation."""

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.sections import curvatures, derive_laws, proposed_law, sections
from calcobs.report.figures.style import COLOURS, figure, legend_below

_CLASSES = {20: "C20/25", 40: "C40/50", 60: "C60/75"}
RATIOS = (0.6, 1.0, 2.0)
LAW = {"xlabel": "ε / εcr", "ylabel": "σ / fct", "xlim": (0, None), "ylim": (0, 1.02)}
DIAGRAM = LAW | {"xlabel": "Curvature (1/m)", "ylabel": "Moment (kN·m)", "ylim": (0, None)}


def law_against_eurocode(found: Findings) -> None:
    table = sections(RATIOS)
    derived = derive_laws(table)
    A = found.paper.published("A_constant") + found.paper.published("A_slope") * table["w"]
    layered = curvatures(table, derived.M_kNm, "girdzius_law", compression="linear")
    Mcr = table["Mcr_kNm"].to_numpy()
    at_cracking = curvatures(table, Mcr, "ec2_2004")
    fig, (law, diagram) = figure(2, 1, 2, legend_rows=2)
    for i, rho in enumerate(RATIOS):
        colour, label, s = COLOURS[i], label_of("rho_pct", rho), derived.s[i]
        law.plot(*from_origin(s, derived.g[i], 1, 1), color=colour, label=f"{label}, Eurocode 2")
        s = np.geomspace(1, s[-1], 200)
        law.plot(s, proposed_law(s, A[i]), "--", color=colour, label=f"{label}, eq. 6")
        cracking = at_cracking[i], Mcr[i]
        for k, dash in (derived.curvature_per_m[i], "-"), (layered[i], "--"):
            diagram.plot(*from_origin(k, derived.M_kNm[i], *cracking), dash, color=colour)
    law.set(title="(a) Tension laws", **LAW)
    diagram.set(title="(b) Diagrams", **DIAGRAM)
    legend_below(fig, columns=3)
    caption = (
        "After Fig. 9. Eq. 6 with the published constants (dashed) against Eurocode 2 (solid). "
        "The paper does not name the sections; ours are those of Fig. 1a."
    )
    found.figure("fig9", fig, caption)


def refitted_law(found: Findings, w: Floats, A: Floats, refit: Floats) -> None:
    fig, (panel,) = figure(1, legend_rows=3)
    panel.plot(w, A, ".", color="0.6", markersize=2.5, label="each section's own best fit")
    ends = np.array([0, w.max()])
    published = found.paper.published("A_constant"), found.paper.published("A_slope")
    for (a, b), name, dash in (published, "published", "-"), (refit, "refitted", "--"):
        panel.plot(ends, a + b * ends, dash, label=f"{name}: {a:.3f} + {b:.3f} w")
    panel.set(xlabel="w = 100·n·As/(b·h)", ylabel="A", xlim=(0, None), ylim=(0, None))
    legend_below(fig, columns=1)
    found.figure("refit_of_A", fig, f"The coefficient A of eq. 6 in {len(w)} sections.")


def gamma_ratios(found: Findings, cracked: pd.DataFrame) -> None:
    fig, panels = figure(2, 1, 2)
    titles = {"corrected": "(a) Corrected: −0.092 ln", "as_printed": "(b) As printed: +0.092 ln"}
    for panel, (name, title) in zip(panels, titles.items(), strict=True):
        panel.axhline(1, color="0.6", linewidth=0.6)
        panel.plot(cracked["rho_pct"], cracked[f"gamma_ratio_{name}"], "o", fillstyle="none")
        panel.set(title=title, xlabel="ρ (%)", ylabel="γ of eq. 13 / γ of Eurocode 2")
        panel.set(xlim=(0, 2.1), ylim=(0, None))
        panel.set_ylim(top=max(1.5, panel.get_ylim()[1]))  # so that there is a tick above 1
    caption = f"After Fig. 11, for the {len(cracked)} sections that are cracked at 0.6 Mu."
    found.figure("fig11", fig, f"{caption} The two scales differ.")


def label_of(column: str, value: float) -> str:
    if column == "fck_MPa":
        return _CLASSES[int(value)]
    if column == "Es_MPa":
        return f"Es = {value / 1000:g} GPa"
    return f"ρ = {value:g} %" if column == "rho_pct" else f"d = {value:g} mm"


def from_origin(x: Floats, y: Floats, x_cr: float, y_cr: float) -> tuple[Floats, Floats]:
    return np.r_[0, x_cr, x], np.r_[0, y_cr, y]
