"""Figs 7, 8 and 10 to 22 of Atutis, drawn from our own calculation."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from calcobs.mechanics.stress_blocks import ACI_STRAIN, collins_beta1, collins_modulus
from calcobs.papers.calculation import method_names
from calcobs.papers.findings import Findings
from calcobs.report.figures.style import figure, legend_below, method_style


def draw(found: Findings, methods: pd.DataFrame, tendons: pd.DataFrame, prestress: str) -> None:
    light, below = figure(2, 2, 3, panel_height=1.5, legend_rows=1)
    heavier, above = figure(2, 2, 3, panel_height=1.5, legend_rows=2)
    for i, (fcm, own) in enumerate(methods.groupby("fcm_MPa")):
        codes = own[(own["range"] == "light") & (own["method"] != "quasi_balanced")]
        _lines(below[i], codes, 10 + 2 * i, "method")
        _lines(below[3 + i], codes, 11 + 2 * i, "method", "ebu")
        _lines(above[i], own[own["range"] == "normal"], 16 + i, "method")
        _lines(above[3 + i], tendons[tendons["fcm_MPa"] == fcm], 19 + i, "tendon")
    legend_below(light)
    legend_below(heavier)
    caption = "Figs 10 to 15: capacity and the strain of the compressed face below 0.5 ρb, CFRP1."
    found.figure("figs_10_to_15", light, f"{caption} {prestress}")
    caption = "Figs 16 to 18: CFRP1 from 0.5 ρb to ρb. Figs 19 to 21: five tendons above ρb."
    found.figure("figs_16_to_21", heavier, f"{caption} {prestress}")

    fig, (curve, depth, height, stress) = figure(2, 2, 2, panel_height=1.5, legend_rows=1)
    blocks = []
    for fcm, rows in tendons[tendons["tendon"] == "CFRP2"].groupby("fcm_MPa"):
        blocks.append(block := _collins_block(float(str(fcm))))
        for panel, column in (curve, "stress_over_fcm"), (depth, "beta_1E"), (height, "alpha_1E"):
            panel.plot(1000 * block["strain"], block[column])
            panel.set(xlabel="concrete strain (‰)")
        stress.plot(rows["ratio_pct"], rows["bar_stress_MPa"], label=f"fcm = {fcm:g} MPa")
    curve.set(title="Fig. 7: Collins's curve", ylabel="σ / fcm")
    depth.set(title="Fig. 8: depth of the equivalent block", ylabel="β1E")
    height.set(title="Eq. 14: stress of the equivalent block", ylabel="α1E")
    stress.set(title="Fig. 22: CFRP2 above ρb", xlabel="ρ (%)", ylabel="tendon stress (MPa)")
    legend_below(fig)
    caption = "Figs 7 and 8: Collins's curve and its block. Fig. 22: tendon stress at crushing."
    found.figure("figs_8_22", fig, f"{caption} {prestress}")
    caption = "Eqs 12 to 16: Collins's curve and its equivalent block, by the strain of the face."
    found.table("collins_block", pd.concat(blocks).iloc[4::5], caption)


def _collins_block(fcm: float) -> pd.DataFrame:
    edges = np.linspace(0, ACI_STRAIN, 61)
    strain, n = edges[1:], 0.8 + fcm / 17  # (18)
    s = edges * collins_modulus(np.array(fcm)) / fcm * (n - 1) / n  # (19)
    k = np.where(s > 1, max(1, 0.67 + fcm / 62), 1)  # (17)
    stress = s * n / (n - 1 + s ** (n * k))  # (16)
    alpha = np.cumsum((stress[1:] + stress[:-1]) / 2) / np.arange(1, len(edges))  # (12)
    beta = collins_beta1(np.full_like(strain, fcm), strain)  # (15)
    block = {"stress_over_fcm": stress[1:], "alpha": alpha, "alpha_1E": alpha / beta}  # (14)
    return pd.DataFrame({"fcm_MPa": fcm, "strain": strain, **block, "beta_1E": beta})


def _lines(panel: Axes, rows: pd.DataFrame, number: int, by: str, column: str = "MR_kNm") -> None:
    for name, line in rows.groupby(by, sort=False):
        y = line[column] * (1000 if column == "ebu" else 1)
        if by == "method":
            style = method_style(str(name)).line
            panel.plot(line["ratio_pct"], y, label=method_names()[str(name)], **style)
        else:
            panel.plot(line["ratio_pct"], y, "--", label=str(name))
    label = "concrete strain (‰)" if column == "ebu" else "MR (kN·m)"
    title = f"Fig. {number}: fcm = {rows['fcm_MPa'].iloc[0]:g} MPa"
    panel.set(title=title, xlabel="ρ (%)", ylabel=label)
