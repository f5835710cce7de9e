"""Shkurupiy and Lazarev: the parametric study of concentrically loaded sections, Figs 4 to 9."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from calcobs.datasets.model import values
from calcobs.methods.strength.extremal import concrete_law
from calcobs.papers.calculation import calculated, grid
from calcobs.papers.findings import Findings
from calcobs.papers.shkurupiy.figures import draw

B, H, COVER, FY = 250.0, 300.0, 30.0, 390.0
NARROW = B - 2 * H * 0.217
STRENGTHS = np.geomspace(7.5, 120, 13)
# SNiP ends at class B60. Its Rb is 33 MPa by a secondary table, or 60 if read off its name.
SNIP_ENDS = (60.0, 33.0)
# The paper has both curves (eqs 5 and 6), and does not say which its class A-III follows.
STEELS: dict[str, dict[str, object]] = {
    "yield plateau": {},
    "no plateau": {"steel": "no_plateau", "fse_over_fy": 0.8, "esu": 0.14},
}
FU = 590.0
TWO_16 = 100 * 4 * np.pi * 8**2 / (B * H)  # two 16 mm bars on each face, in % of b*h
RATIOS = (0.41, TWO_16, 2.5, 5.03)
ECCENTRICITIES = (0.0, 10.0, 75.0, 300.0)
# Sections of one `shape` are solved together, at little more than the cost of one.
SHAPES: dict[str, dict[str, object]] = {
    "rectangle": {"shape": "trapezoid", "b_mm": B, "b_top_mm": B},
    "triangle": {"shape": "trapezoid", "b_mm": B, "b_top_mm": 1e-9},
    "trapezoid, wide far face": {"shape": "trapezoid", "b_mm": B, "b_top_mm": NARROW},
    "trapezoid, wide top": {"shape": "trapezoid", "b_mm": NARROW, "b_top_mm": B},
    "T": {"shape": "T", "b_mm": 120.0, "bf_mm": B, "hf_mm": 60.0},
}


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        f"The paper gives no cover and no steel curve. Our bars lie {COVER:g} mm from the faces "
        f"and have fy = {FY:g} MPa. They are elastic-plastic, or else have no plateau (eq. 6), "
        f"with a proportional limit of 0.8 fy and {FU:g} MPa at a strain of 0.14. The concrete "
        "follows the paper's eqs 2 to 4. The load acts at mid-depth (eq. 15), so it bends the "
        "unsymmetric shapes. The triangle has its apex at the top."
    )
    shapes = _capacities("extremal", _sections(list(SHAPES), TWO_16, 0.0))
    rectangles = _sections("rectangle", RATIOS, ECCENTRICITIES).assign(shape="rectangle")
    rectangles = rectangles.drop(columns="b_top_mm")
    snip, parts = _capacities("snip_84", rectangles), []
    for steel, options in STEELS.items():
        own = _capacities("extremal", rectangles.assign(fu_MPa=FU), **options)
        own = own.assign(snip_Nu_kN=snip["Nu_kN"], snip_far_bars=snip["far_bars"])
        parts.append(own.assign(snip_ratio=snip["Nu_kN"] / own["Nu_kN"], steel=steel))
    stresses = "The bars' stresses are over fy, with tension positive."
    found.table("shapes", shapes, f"Figs 4, 5 and 8: five shapes with four 16 mm bars. {stresses}")
    caption = "Figs 6, 7 and 9, and eccentric loads. SNiP has no value above Rb = 106 MPa."
    found.table("rectangles", parts[0].drop(columns="steel"), f"{caption} {stresses}")
    caption = "The same rectangles, with bars that have no yield plateau."
    found.table("rectangles_no_plateau", parts[1].drop(columns="steel"), caption)

    compared = pd.concat(parts, ignore_index=True)
    concentric = compared[compared["e_mm"] == 0]
    found.value("K", compared["K"])
    _against_snip(found, compared)
    _ultimate_strain(found, concentric)
    _far_bars(found, concentric)
    _shapes(found, shapes)
    found.conclude("tests", "It cites three sources for them, and lists no test.", "tests_mean")
    draw(found, shapes, compared, TWO_16)


def _sections(form: ArrayLike, ratio_pct: ArrayLike, e_mm: ArrayLike) -> pd.DataFrame:
    table = grid(form=form, ratio_pct=ratio_pct, e_mm=e_mm, fcm_MPa=STRENGTHS)
    table = table.join(pd.DataFrame([SHAPES[name] for name in table["form"]]))
    area = table["ratio_pct"] / 200 * B * H
    return table.assign(h_mm=H, d_mm=H - COVER, As_mm2=area, d2_mm=COVER, As2_mm2=area, fy_MPa=FY)


def _capacities(method: str, sections: pd.DataFrame, **options: object) -> pd.DataFrame:
    result = calculated(sections, method, "axial_capacity", **options)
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


def _against_snip(found: Findings, compared: pd.DataFrame) -> None:
    bent = compared["e_mm"] > 0
    for load, rows in ("concentric", compared[~bent]), ("eccentric", compared[bent]):
        read = {
            (steel, end): rows["snip_ratio"][
                (rows["steel"] == steel) & (rows["Rb_MPa"] <= end + 1e-6)
            ]
            for steel in STEELS
            for end in SNIP_ENDS
        }
        lowest = [ratios.min() for ratios in read.values()]
        found.value(f"snip_{load}", lowest[0], "", lowest)
        (_, plain, _, rounded) = spans = [f"{r.min():.3f} to {r.max():.3f}" for r in read.values()]
        finding = (
            f"Up to Rb = 33 MPa, SNiP gives {plain} times the paper's method if the bars have a "
            f"yield plateau, and {rounded} if they have none."
        )
        if load == "eccentric":
            finding += f" Up to 60 MPa, with a plateau, it gives {spans[0]}."
            found.conclude("snip_eccentric", finding, "snip_eccentric")
        else:
            more = np.array([(ratios > 1.005).mean() for ratios in read.values()])
            finding += (
                f" It is over 0.5 % higher in {100 * more.min():.0f} to {100 * more.max():.0f} % "
                "of the sections, by the steel curve and the strengths that are counted."
            )
            found.conclude("snip_concentric", finding, more > 0.5)


def _ultimate_strain(found: Findings, concentric: pd.DataFrame) -> None:
    ebu = 1000 * concentric.pivot_table("ebu", ["steel", "Rb_MPa"], "ratio_pct")
    gain = (100 * (ebu[RATIOS[-1]] / ebu[RATIOS[0]] - 1)).unstack("steel")[list(STEELS)]
    weak, middle = gain.iloc[0], gain.iloc[len(gain) // 2]
    found.conclude(
        "more_bars",
        f"From {RATIOS[0]} to {RATIOS[-1]} % of bars, εbu of the weakest concrete rises by "
        f"{weak.iloc[0]:.0f} % if the bars have a yield plateau, and by {weak.iloc[1]:.0f} % if "
        f"they have none. At Rb = {middle.name:.0f} MPa it rises by {middle.iloc[0]:.0f} and "
        f"{middle.iloc[1]:.0f} %, because bars that have yielded cannot delay the peak. We take "
        "10 % as considerable; the paper does not say which strengths and which steel it means.",
        gain > 10,
    )
    rows = concentric[concentric["ratio_pct"] == TWO_16]
    ends = rows.groupby("steel", sort=False)[["ebu", "alpha_u"]]
    weakest, strongest = ends.first(), ends.last()
    (e0, a0), (e1, a1) = strongest.iloc[0], weakest.iloc[0]
    found.conclude(
        "weaker_concrete",
        f"From Rb = 120 to 7.5 MPa, the strain over that at the concrete's peak, which the paper "
        f"plots, goes from {a0:.2f} to {a1:.2f}. The strain itself, which its conclusion names, "
        f"goes from {1000 * e0:.2f} to {1000 * e1:.2f} ‰, because its eq. 4 lets weaker concrete "
        "peak sooner.",
        weakest > strongest,
    )


def _far_bars(found: Findings, concentric: pd.DataFrame) -> None:
    rows = concentric[concentric["steel"] == next(iter(STEELS))]
    strong = rows.loc[rows["Rb_MPa"].round() >= 60, "far_bars"]
    found.value("far_bars_yield", rows["far_bars"].max(), "", [strong.max(), strong.abs().min()])


def _shapes(found: Findings, shapes: pd.DataFrame) -> None:
    loads = shapes.pivot_table("Nu_kN", "K", "form")
    lead = (loads.pop("rectangle") / loads.max(axis="columns")).min()
    found.value("rectangle_best", lead)
    finding = f"It carries at least {100 * (lead - 1):.0f} % more, and has the largest area."
    found.conclude("shape", finding, "rectangle_best")
