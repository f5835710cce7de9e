"""Figs 4 to 9 of Shkurupiy and Lazarev, drawn from our own calculation."""

import pandas as pd

from calcobs.papers.findings import Findings
from calcobs.report.figures.style import figure, legend_below

# Several curves coincide, so each has its own dashes.
_DASHES = "-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1))


def draw(found: Findings, shapes: pd.DataFrame, compared: pd.DataFrame, usual: float) -> None:
    """`usual` is the reinforcement ratio in % of the paper's Figs 4 to 8."""
    _shapes(found, shapes)
    _concentric(found, compared[compared["e_mm"] == 0], usual)

    fig, panels = figure(2, 1, 2, legend_rows=1)
    bent = compared[compared["e_mm"] > 0].dropna(subset="snip_ratio")
    for panel, (steel, rows) in zip(panels, bent.groupby("steel", sort=False), strict=True):
        panel.axhline(1, color="0.4", linewidth=0.6)
        panel.axvline(33, color="0.4", linewidth=0.6, linestyle=":", label="Rb of class B60")
        for (e, own), mark in zip(rows.groupby("e_mm"), "os^", strict=True):
            label = f"eccentricity {e:g} mm"
            panel.plot(own["Rb_MPa"], own["snip_ratio"], mark, fillstyle="none", label=label)
        panel.set(title=f"Bars with {steel}", xlabel="Rb (MPa)", ylabel="SNiP / extremal criterion")
        panel.set_ylim(bent["snip_ratio"].min() - 0.02, bent["snip_ratio"].max() + 0.02)
    legend_below(fig)
    caption = "SNiP 2.03.01-84 over the paper's method under eccentric load, for four bar ratios."
    found.figure("eccentric", fig, caption)


def _shapes(found: Findings, shapes: pd.DataFrame) -> None:
    fig, panels = figure(2, 2, 2, panel_height=1.6, left=0.62, legend_rows=1)
    drawn = (
        ("alpha_u", "Fig. 4: ultimate strain", "αu"),
        ("Nu_kN", "Fig. 8: capacity", "Nu (kN)"),
        ("far_bars", "Fig. 5a: far bars", "σs / fy"),
        ("top_bars", "Fig. 5b: top bars", "σ′s / fy"),
    )
    for panel, (column, title, label) in zip(panels, drawn, strict=True):
        for (form, rows), dash in zip(shapes.groupby("form", sort=False), _DASHES, strict=True):
            panel.plot(rows["K"], rows[column], label=str(form), linestyle=dash)
        panel.set(title=title, xlabel="K", ylabel=label)
    legend_below(fig, columns=5)
    caption = (
        "Figs 4, 5 and 8: five shapes, each with four 16 mm bars, loaded at mid-depth. "
        "Tension is positive. The strain is that of the more compressed face."
    )
    found.figure("figs_4_5_8", fig, caption)


def _concentric(found: Findings, concentric: pd.DataFrame, usual: float) -> None:
    fig, panels = figure(2, 2, 3, panel_height=1.6, left=0.62, legend_rows=1)
    for i, (steel, own) in enumerate(concentric.groupby("steel", sort=False)):
        load, stress, strain = panels[3 * i : 3 * i + 3]
        rows = own[own["ratio_pct"] == usual]
        for panel, column in (load, "Nu_kN"), (stress, "far_bars"):
            panel.plot(rows["K"], rows[column], color="C1", linestyle=_DASHES[1])
            panel.plot(rows["K"], rows[f"snip_{column}"], "k:", label=f"SNiP, {usual:.2f} %")
        for (ratio, rows), dash in zip(own.groupby("ratio_pct"), _DASHES, strict=False):
            strain.plot(rows["K"], rows["alpha_u"], label=f"{ratio:.2f} % of bars", linestyle=dash)
        load.set(title=f"Fig. 6, {steel}", xlabel="K", ylabel="Nu (kN)")
        stress.set(title=f"Fig. 7, {steel}", xlabel="K", ylabel="σs / fy", ylim=(-1.05, -0.7))
        strain.set(title=f"Fig. 9, {steel}", xlabel="K", ylabel="αu", ylim=(0.95, 1.9))
    legend_below(fig, columns=5)
    caption = (
        "Figs 6, 7 and 9: capacity, stress of the far bars and ultimate strain of the rectangle "
        "under concentric load. K rises as the concrete weakens. With a yield plateau several "
        "curves lie on one another; without one they part."
    )
    found.figure("figs_6_7_9", fig, caption)
