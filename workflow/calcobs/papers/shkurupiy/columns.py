"""Shkurupiy and Lazarev: the parametric study of concentrically loaded sections, Figs 4 to 9."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from calcobs.datasets.model import values
from calcobs.methods.strength.extremal import concrete_law
from calcobs.papers.calculation import calculated, grid
from calcobs.papers.findings import Findings
from calcobs.report.style import figure, legend_below

B, H, COVER, FY = 250.0, 300.0, 30.0, 390.0
NARROW = B - 2 * H * 0.217
STRENGTHS = np.geomspace(7.5, 120, 25)
SNIP_STRENGTH = 60
TWO_16 = 100 * 4 * np.pi * 8**2 / (B * H)  # two 16 mm bars on each face, in % of b*h
RATIOS = (0.41, TWO_16, 2.5, 5.03)
ECCENTRICITIES = (0.0, 10.0, 75.0, 300.0)
# Several curves coincide, so each has its own dashes.
DASHES = "-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1))
SHAPES: dict[str, dict[str, object]] = {
    "rectangle": {"shape": "rectangle", "b_mm": B},
    "triangle": {"shape": "triangle", "b_mm": B},
    "trapezoid, wide far face": {"shape": "trapezoid", "b_mm": B, "b_top_mm": NARROW},
    "trapezoid, wide top": {"shape": "trapezoid", "b_mm": NARROW, "b_top_mm": B},
    "T": {"shape": "T", "b_mm": 120.0, "bf_mm": B, "hf_mm": 60.0},
}


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        f"The paper gives no cover and no steel curve: the bars lie {COVER:g} mm from the faces, "
        f"and class A-III is elastic-plastic with fy = {FY:g} MPa. The load acts at mid-depth "
        "(eq. 15), so it bends the unsymmetric shapes. The triangle has its apex at the top."
    )
    shapes = _capacities("extremal", _sections(list(SHAPES), TWO_16, 0.0))
    rectangles = _sections("rectangle", RATIOS, ECCENTRICITIES)
    extremal, snip = _capacities("extremal", rectangles), _capacities("snip_84", rectangles)
    compared = extremal.assign(
        snip_Nu_kN=snip["Nu_kN"],
        snip_far_bars=snip["far_bars"],
        snip_ratio=snip["Nu_kN"] / extremal["Nu_kN"],
    )
    stresses = "far_bars and top_bars are stresses over fy, with tension positive."
    found.table("shapes", shapes, f"Figs 4, 5 and 8: five shapes with four 16 mm bars. {stresses}")
    caption = "Figs 6, 7 and 9, and eccentric loads. SNiP has no value above Rb = 106 MPa."
    found.table("rectangles", compared, f"{caption} {stresses}")
    _claims(found, shapes, compared)
    _figures(found, shapes, compared[compared["e_mm"] == 0])


def _sections(form: ArrayLike, ratio_pct: ArrayLike, e_mm: ArrayLike) -> pd.DataFrame:
    table = grid(form=form, ratio_pct=ratio_pct, e_mm=e_mm, fcm_MPa=STRENGTHS)
    table = table.join(pd.DataFrame([SHAPES[name] for name in table["form"]]))
    area = table["ratio_pct"] / 200 * B * H
    return table.assign(h_mm=H, d_mm=H - COVER, As_mm2=area, d2_mm=COVER, As2_mm2=area, fy_MPa=FY)


def _capacities(method: str, sections: pd.DataFrame) -> pd.DataFrame:
    result = calculated(sections, method, "axial_capacity")
    _, eR, K = concrete_law(values(sections, "fcm_MPa").to_numpy())
    return sections[["form", "ratio_pct", "e_mm"]].assign(
        Rb_MPa=sections["fcm_MPa"],
        K=K,
        Nu_kN=result["x_calc"],
        ebu=result["ebu"],
        alpha_u=result["ebu"] / eR,
        far_bars=result["bar_stress_MPa"] / FY,
        top_bars=result["bar2_stress_MPa"] / FY,
    )


def _claims(found: Findings, shapes: pd.DataFrame, compared: pd.DataFrame) -> None:
    found.value("K", compared["K"])
    covered = compared[compared["Rb_MPa"] <= SNIP_STRENGTH]
    for claim, rows in ("concentric", covered["e_mm"] == 0), ("eccentric", covered["e_mm"] > 0):
        ratios = covered.loc[rows, "snip_ratio"]
        note = (
            f"SNiP gives over 0.5 % more in {(ratios > 1.005).sum()} of the {len(ratios)} "
            f"sections. The highest ratio is {ratios.max():.3f}."
        )
        found.value(f"snip_{claim}", ratios.min(), note)

    concentric = compared[compared["e_mm"] == 0]
    found.value("far_bars_yield", concentric["far_bars"].max())
    loads = shapes.pivot_table("Nu_kN", "K", "form")
    found.value("rectangle_best", (loads.pop("rectangle") / loads.max(axis="columns")).min())


def _figures(found: Findings, shapes: pd.DataFrame, concentric: pd.DataFrame) -> None:
    fig, panels = figure(2, 2, 2, panel_height=1.6, left=0.62, legend_rows=1)
    drawn = (
        ("alpha_u", "Fig. 4: ultimate strain", "αu"),
        ("Nu_kN", "Fig. 8: capacity", "Nu (kN)"),
        ("far_bars", "Fig. 5a: far bars", "σs / fy"),
        ("top_bars", "Fig. 5b: top bars", "σ′s / fy"),
    )
    for panel, (column, title, label) in zip(panels, drawn, strict=True):
        for (form, rows), dash in zip(shapes.groupby("form", sort=False), DASHES, strict=True):
            panel.plot(rows["K"], rows[column], label=str(form), linestyle=dash)
        panel.set(title=title, xlabel="K", ylabel=label)
    legend_below(fig, columns=5)
    caption = (
        "Figs 4, 5 and 8: five shapes, each with four 16 mm bars, loaded at mid-depth. "
        "Tension is positive. The strain is that of the more compressed face."
    )
    found.figure("figs_4_5_8", fig, caption)

    fig, (load, stress, strain) = figure(2, 1, 3, left=0.62, legend_rows=1)
    rows = concentric[concentric["ratio_pct"] == TWO_16]
    for panel, column in (load, "Nu_kN"), (stress, "far_bars"):
        panel.plot(rows["K"], rows[column], color="C1", linestyle=DASHES[1])
        panel.plot(rows["K"], rows[f"snip_{column}"], "k:", label=f"SNiP, {TWO_16:.2f} %")
    for (ratio, rows), dash in zip(concentric.groupby("ratio_pct"), DASHES, strict=False):
        strain.plot(rows["K"], rows["alpha_u"], label=f"extremal, {ratio:.2f} %", linestyle=dash)
    stress.set_ylim(-1.1, 1.1)
    load.set(title="Fig. 6: capacity", xlabel="K", ylabel="Nu (kN)")
    stress.set(title="Fig. 7: far bars", xlabel="K", ylabel="σs / fy")
    strain.set(title="Fig. 9: ultimate strain", xlabel="K", ylabel="αu")
    legend_below(fig, columns=5)
    caption = (
        "Figs 6, 7 and 9: the rectangle under a concentric load, by total reinforcement ratio. "
        "Its strain is uniform at the peak, so the far bars are compressed. Several curves lie "
        "on one another."
    )
    found.figure("figs_6_7_9", fig, caption)
