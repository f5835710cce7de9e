"""Atutis: three capacity methods and five tendons for prestressed beams, Figs 8 and 10 to 22."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from calcobs.core.arrays import Floats
from calcobs.mechanics.stress_blocks import ACI_STRAIN, collins_beta1
from calcobs.methods.strength.frp import TENDONS, balanced_ratio
from calcobs.papers.calculation import calculated, grid
from calcobs.papers.findings import Findings
from calcobs.report.style import figure, legend_below, method_style

B, H, D = 200.0, 450.0, 400.0
STRENGTHS = (20.0, 40.0, 60.0)
FITTED_PRESTRESS = 0.5
PRESTRESSES = (0.0, 0.3, FITTED_PRESTRESS, 0.6)
ACI_4R, ACI_1R, QUASI = METHODS = ("aci440_4r_04", "aci440_1r_03", "quasi_balanced")
# Shares of rho_b, each range just inside the limits at which the formulas change.
SHARES = np.r_[np.linspace(0.05, 0.49999, 10), np.linspace(0.50001, 0.99999, 11)]


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        f"The paper states neither its section nor its prestress. Moments are for b = {B:g} and "
        f"d = {D:g} mm, which no ratio depends on. The prestress of {FITTED_PRESTRESS:g} fu was "
        "chosen to meet the paper's ratios: it is a fitted assumption. The tables show others."
    )
    found.notes.append(
        "No prestressed test is bundled, so prestress is checked by calculation only."
    )
    methods, tendons = _by_method(), _by_tendon()
    ratios = _ratios(methods, tendons)
    caption = "The paper's ratios over each of its ranges, for four levels of prestress."
    found.table("ratios", ratios, caption)
    found.table("methods", methods, "Figs 10 to 18: CFRP1 up to the balanced ratio.")
    found.table("tendons", tendons, "Figs 19 to 22: the five tendons above the balanced ratio.")
    methods, tendons, ratios = (
        table[table["fpe_over_fu"] == FITTED_PRESTRESS] for table in (methods, tendons, ratios)
    )
    _claims(found, ratios, tendons)
    _figures(found, methods, tendons)


def _rho_b_pct(tendon: str, cases: pd.DataFrame) -> Floats:
    _, Es, fu = TENDONS[tendon]
    fcm, prestress = cases[["fcm_MPa", "fpe_over_fu"]].to_numpy().T
    return 100 * balanced_ratio(fcm, np.array(Es), np.array(fu), prestress * fu)


def _run(method: str, tendon: str, cases: pd.DataFrame) -> pd.DataFrame:
    beams = cases.assign(
        b_mm=B,
        h_mm=H,
        d_mm=D,
        As_mm2=cases["ratio_pct"] / 100 * B * D,
        fpe_MPa=cases["fpe_over_fu"] * TENDONS[tendon].fu,
    )
    result = calculated(beams, method, "moment_capacity", tendon=tendon)
    further = result[["x_calc", "ebu", "bar_stress_MPa", "failure_mode", "status"]]
    return cases.assign(method=method, tendon=tendon).join(
        further.rename(columns={"x_calc": "MR_kNm"})
    )


def _by_method() -> pd.DataFrame:
    cases = grid(fpe_over_fu=PRESTRESSES, fcm_MPa=STRENGTHS, range="", ratio_pct=SHARES)
    cases["range"] = np.where(cases["ratio_pct"] < 0.5, "light", "normal")
    cases["ratio_pct"] *= _rho_b_pct("CFRP1", cases)
    return pd.concat([_run(method, "CFRP1", cases) for method in METHODS], ignore_index=True)


def _by_tendon() -> pd.DataFrame:
    """From the ratio at which all five tendons are over-reinforced, to twice that."""
    shares = np.linspace(1.00001, 2, 11)
    cases = grid(fpe_over_fu=PRESTRESSES, fcm_MPa=STRENGTHS, range="over", ratio_pct=shares)
    cases["ratio_pct"] *= np.max([_rho_b_pct(tendon, cases) for tendon in TENDONS], axis=0)
    return pd.concat([_run(ACI_4R, tendon, cases) for tendon in TENDONS], ignore_index=True)


def _moments(table: pd.DataFrame, by: str) -> pd.DataFrame:
    return table.pivot_table("MR_kNm", ["fpe_over_fu", "fcm_MPa", "range", "ratio_pct"], by)


def _ratios(methods: pd.DataFrame, tendons: pd.DataFrame) -> pd.DataFrame:
    M, T = _moments(methods, "method"), _moments(tendons, "tendon")
    ratios = {
        "4R/1R": M[ACI_4R] / M[ACI_1R],
        "4R/quasi": M[ACI_4R] / M[QUASI],
        "CFRP2/Y1860": T["CFRP2"] / T["Y1860"],
    }
    groups = pd.concat(ratios, names=["ratio"]).groupby(["ratio", "range", *M.index.names[:2]])
    table: pd.DataFrame = groups.agg(lowest="min", mean="mean", highest="max", at_end="last")
    return table.reset_index()


def _claims(found: Findings, ratios: pd.DataFrame, tendons: pd.DataFrame) -> None:
    def of(ratio: str, name: str) -> pd.DataFrame:
        return ratios[(ratios["ratio"] == ratio) & (ratios["range"] == name)]

    def spread(rows: pd.DataFrame) -> str:
        return f"Over the range: {rows['lowest'].min():.3f} to {rows['highest'].max():.3f}."

    for name in "light", "normal":
        rows = of("4R/1R", name)
        found.value(f"aci_{name}", rows["at_end"].mean(), spread(rows))
    found.value("aci_light_most", 100 * (of("4R/1R", "light")["highest"].max() - 1))
    quasi = of("4R/quasi", "normal")
    for fcm in STRENGTHS:
        rows = quasi[quasi["fcm_MPa"] == fcm]
        found.value(f"quasi_{fcm:g}", rows["at_end"], spread(rows))
    found.value("quasi_most", 100 * (quasi[["lowest", "highest"]] - 1).abs().to_numpy().max())
    rows = of("CFRP2/Y1860", "over")
    T = _moments(tendons, "tendon")
    other = f"CFRP1 gives {(T['CFRP1'] / T['Y1860']).mean():.3f}."
    found.value("cfrp2_over_steel", rows["mean"].mean(), f"{spread(rows)} {other}")
    carbon, others = T[["CFRP1", "CFRP2"]].min(axis=1), T[["AFRP", "GFRP"]].max(axis=1)
    found.value("carbon_best", (carbon / others).min())


def _draw(panel: Axes, rows: pd.DataFrame, number: int, by: str, column: str = "MR_kNm") -> None:
    for name, line in rows.groupby(by, sort=False):
        y = line[column] * (1000 if column == "ebu" else 1)
        style = method_style(str(name)).line if by == "method" else {"linestyle": "--"}
        panel.plot(line["ratio_pct"], y, label=str(name), **style)
    label = "concrete strain (‰)" if column == "ebu" else "MR (kN·m)"
    title = f"Fig. {number}: fcm = {rows['fcm_MPa'].iloc[0]:g} MPa"
    panel.set(title=title, xlabel="ρ (%)", ylabel=label)


def _figures(found: Findings, methods: pd.DataFrame, tendons: pd.DataFrame) -> None:
    light, below = figure(2, 2, 3, panel_height=1.5, legend_rows=1)
    heavier, above = figure(2, 2, 3, panel_height=1.5, legend_rows=2)
    for i, fcm in enumerate(STRENGTHS):
        own = methods[methods["fcm_MPa"] == fcm]
        codes = own[(own["range"] == "light") & (own["method"] != QUASI)]
        _draw(below[i], codes, 10 + 2 * i, "method")
        _draw(below[3 + i], codes, 11 + 2 * i, "method", "ebu")
        _draw(above[i], own[own["range"] == "normal"], 16 + i, "method")
        _draw(above[3 + i], tendons[tendons["fcm_MPa"] == fcm], 19 + i, "tendon")
    legend_below(light)
    legend_below(heavier)
    prestress = f"The prestress is {FITTED_PRESTRESS:g} fu."
    caption = "Figs 10 to 15: capacity and the strain of the compressed face below 0.5 ρb, CFRP1."
    found.figure("figs_10_to_15", light, f"{caption} {prestress}")
    caption = "Figs 16 to 18: CFRP1 from 0.5 ρb to ρb. Figs 19 to 21: five tendons above ρb."
    found.figure("figs_16_to_21", heavier, f"{caption} {prestress}")

    fig, (block, stress) = figure(2, 1, 2, legend_rows=1)
    strain: Floats = np.linspace(0.01, 1, 60) * ACI_STRAIN
    for fcm in STRENGTHS:
        rows = tendons[(tendons["tendon"] == "CFRP2") & (tendons["fcm_MPa"] == fcm)]
        block.plot(1000 * strain, collins_beta1(np.full_like(strain, fcm), strain))
        stress.plot(rows["ratio_pct"], rows["bar_stress_MPa"], label=f"fcm = {fcm:g} MPa")
    block.set(title="Fig. 8: Collins's curve", xlabel="concrete strain (‰)", ylabel="β1E")
    stress.set(title="Fig. 22: CFRP2 above ρb", xlabel="ρ (%)", ylabel="tendon stress (MPa)")
    legend_below(fig)
    caption = "Fig. 8: depth of the equivalent block. Fig. 22: tendon stress at crushing."
    found.figure("figs_8_22", fig, f"{caption} {prestress}")
