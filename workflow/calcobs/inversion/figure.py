"""The figure of `calcobs invert`."""

from matplotlib.figure import Figure

from calcobs.inversion.law import Inversion
from calcobs.inversion.measured import CURVATURE
from calcobs.report.figures.style import COLOURS, MEASURED, figure, legend_below


def draw(name: str, inversion: Inversion) -> Figure:
    law, readings, fct, ecr, _ = inversion
    fig, (diagram, panel) = figure(2, 1, 2, panel_height=2.3, legend_rows=1)
    diagram.plot(readings[CURVATURE], readings["M_kNm"], ".", color=MEASURED, label="readings")
    diagram.plot(law[CURVATURE], law["M_used_kNm"], color=COLOURS[1], label="diagram inverted")
    diagram.set(title=name, xlabel="Curvature (1/m)", ylabel="Moment (kN·m)")

    s, g = law["strain"] / ecr, law["stress_over_fct"]
    low, high = law["stress_low_MPa"] / fct, law["stress_high_MPa"] / fct
    # The law sets the scale, since its band may be far wider or have no bound at all.
    bottom, top = min(g.min(), 0) - 0.25, max(g.max(), 1) + 0.1
    low, high = low.fillna(bottom), high.fillna(top)
    label = "95 % band for scatter"
    panel.fill_between(s, low, high, color=COLOURS[0], alpha=0.2, linewidth=0, label=label)
    panel.axhline(0, color="0.6", linewidth=0.5)
    panel.plot([0, 1], [0, 1], ":", color="0.4", label="uncracked")
    panel.plot(s, g, ".-", color=COLOURS[0], label="tension law")
    panel.set(title=f"fct = {fct:.3g} MPa, εcr = {ecr:.3g}", xlabel="ε / εcr", ylabel="σ / fct")
    panel.set(xlim=(0, None), ylim=(bottom, top))
    legend_below(fig, columns=5)
    return fig
