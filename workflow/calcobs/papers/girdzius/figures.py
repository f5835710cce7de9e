"""Figs 1 to 9 and 11 of Girdžius et al. (2011), drawn from our own calculation."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.sections import curvatures, derive_laws, proposed_law, sections
from calcobs.report.style import COLOURS, figure, legend_below

_CLASSES = {20: "C20/25", 40: "C40/50", 60: "C60/75"}
_RATIOS = (0.6, 1.0, 2.0)
_DASHES = ("-", "--", "-.")
_LAW = {"xlabel": "ε / εcr", "ylabel": "σ / fct", "xlim": (0, None), "ylim": (0, 1.02)}
_DIAGRAM = _LAW | {"xlabel": "Curvature (1/m)", "ylabel": "Moment (kN·m)", "ylim": (0, None)}


class _Group(NamedTuple):
    """A group of Table 1: a curve for each of `values`, and a panel for each of `panels`."""

    words: str
    varied: str
    values: tuple[float, ...]
    panel_by: str = "rho_pct"
    panels: tuple[float, ...] = (1.0, 2.0)


_BY_RATIO = _Group("the reinforcement ratio", "rho_pct", _RATIOS, "fck_MPa", (20, 40))
_OTHERS = (
    _Group("the concrete class", "fck_MPa", (20, 40, 60)),
    _Group("the effective depth", "d_mm", (300, 350, 390)),
    _Group("the bars' modulus", "Es_MPa", (170000, 195000, 210000)),
)
# The caption of Fig. 5 names C60/75 where Table 1 has C40/50.
_FIGURES = (_BY_RATIO, *_OTHERS, _BY_RATIO._replace(panels=(20, 60)), *_OTHERS)


def parameter_studies(found: Findings) -> None:
    drawn = []
    for number, group in enumerate(_FIGURES, 1):
        is_law = number > 4
        fig, panels = figure(2, 1, 2, legend_rows=1)
        for letter, panel, fixed in zip("ab", panels, group.panels, strict=True):
            table = sections(**{group.varied: group.values, group.panel_by: (fixed,)})
            derived = derive_laws(table)
            for i, value in enumerate(group.values):
                label = _label(group.varied, value)
                if is_law:
                    x, y = _from_origin(derived.s[i], derived.g[i], 1, 1)
                else:
                    M, k = derived.M_kNm[i], derived.curvature_per_m[i]
                    x, y = _from_origin(k, M, *_cracking_point(table.iloc[[i]]))
                panel.plot(x, y, _DASHES[i], label=label)
                place = {"figure": number, "panel": letter, "curve": label}
                drawn.append(pd.DataFrame({**place, "x": x, "y": y}))
            title = f"({letter}) {_label(group.panel_by, fixed)}"
            panel.set(title=title, **(_LAW if is_law else _DIAGRAM))
        legend_below(fig)
        what = "Tension laws inverted from the diagrams" if is_law else "Eurocode 2 diagrams"
        caption = (
            f"After Fig. {number}. {what} up to Mu, as {group.words} varies. Unless stated: "
            "C20/25, Es = 210 GPa, d = 370 mm."
        )
        found.figure(f"fig{number}", fig, caption)
    found.table(
        "figs1to8",
        pd.concat(drawn),
        "The curves of Figs 1 to 8. In Figs 1 to 4, x is the curvature in 1/m and y the moment in "
        "kN·m; in Figs 5 to 8 they are ε/εcr and σ/fct.",
    )


def law_against_eurocode(found: Findings) -> None:
    table = sections(_RATIOS)
    derived = derive_laws(table)
    A = found.paper.published("A_constant") + found.paper.published("A_slope") * table["w"]
    layered = curvatures(table, derived.M_kNm, "girdzius_law", compression="linear")
    fig, (law, diagram) = figure(2, 1, 2, legend_rows=2)
    for i, rho in enumerate(_RATIOS):
        colour, label, s = COLOURS[i], _label("rho_pct", rho), derived.s[i]
        law.plot(*_from_origin(s, derived.g[i], 1, 1), color=colour, label=f"{label}, Eurocode 2")
        s = np.geomspace(1, s[-1], 200)
        law.plot(s, proposed_law(s, A[i]), "--", color=colour, label=f"{label}, eq. 6")
        cracking = _cracking_point(table.iloc[[i]])
        for k, dash in (derived.curvature_per_m[i], "-"), (layered[i], "--"):
            diagram.plot(*_from_origin(k, derived.M_kNm[i], *cracking), dash, color=colour)
    law.set(title="(a) Tension laws", **_LAW)
    diagram.set(title="(b) Diagrams", **_DIAGRAM)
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
    caption = f"After Fig. 11, for the {len(cracked)} sections that are cracked at 0.6 Mu."
    found.figure("fig11", fig, f"{caption} The two scales differ.")


def _label(column: str, value: float) -> str:
    if column == "fck_MPa":
        return _CLASSES[int(value)]
    if column == "Es_MPa":
        return f"Es = {value / 1000:g} GPa"
    return f"ρ = {value:g} %" if column == "rho_pct" else f"d = {value:g} mm"


def _cracking_point(section: pd.DataFrame) -> tuple[float, float]:
    Mcr = section["Mcr_kNm"].to_numpy()
    return curvatures(section, Mcr, "ec2_2004").item(), Mcr.item()


def _from_origin(x: Floats, y: Floats, x_cr: float, y_cr: float) -> tuple[Floats, Floats]:
    return np.r_[0, x_cr, x], np.r_[0, y_cr, y]
