"""Atutis: three capacity methods and five tendons for prestressed beams, Figs 7, 8 and 10 to 22."""

from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.methods.strength.frp import TENDONS, balanced_ratio
from calcobs.papers.atutis.figures import draw
from calcobs.papers.calculation import calculated, grid
from calcobs.papers.findings import Findings

B, H, D = 200.0, 450.0, 400.0
STRENGTHS = (20.0, 40.0, 60.0)
FITTED_PRESTRESS = 0.5
PRESTRESSES = (0.0, 0.3, 0.4, FITTED_PRESTRESS, 0.6)
ACI_4R, ACI_1R, QUASI = METHODS = ("aci440_4r_04", "aci440_1r_03", "quasi_balanced")
# Shares of rho_b, each range just inside the limits at which the formulas change.
SHARES = np.r_[np.linspace(0.05, 0.49999, 10), np.linspace(0.50001, 0.99999, 11)]
OVER = np.linspace(1.00001, 2, 11)


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        f"The paper states neither its section nor its prestress. Moments are for b = {B:g} and "
        f"d = {D:g} mm, which no ratio depends on. The materials follow the paper's formulas. The "
        f"prestress of {FITTED_PRESTRESS:g} fu was chosen to meet the paper's ratios: it is a "
        "fitted assumption. The tables show others."
    )
    found.notes.append(
        "No prestressed test is bundled, so prestress is checked by calculation only."
    )
    methods, tendons = _by_method(), _by_tendon()
    ratios = _ratios(methods, tendons)
    caption = "The paper's ratios over each of its ranges, for five levels of prestress."
    found.table("ratios", ratios, caption)
    found.table("methods", methods, "Figs 10 to 18: CFRP1 up to the balanced ratio.")
    found.table("tendons", tendons, "Figs 19 to 22: the five tendons above the balanced ratio.")
    # The paper's beams are prestressed, so no prestress is not a plausible reading.
    _compare_methods(found, ratios[ratios["fpe_over_fu"] > 0])
    _compare_tendons(found, tendons[tendons["fpe_over_fu"] > 0])
    draw(found, _fitted(methods), _fitted(tendons), f"The prestress is {FITTED_PRESTRESS:g} fu.")


def _fitted(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["fpe_over_fu"] == FITTED_PRESTRESS]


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
    cases = grid(fpe_over_fu=PRESTRESSES, fcm_MPa=STRENGTHS, range="over", ratio_pct=OVER)
    cases["ratio_pct"] *= np.max([_rho_b_pct(tendon, cases) for tendon in TENDONS], axis=0)
    return pd.concat([_run(ACI_4R, tendon, cases) for tendon in TENDONS], ignore_index=True)


def _equally_stressed(stress: float) -> float:
    """CFRP2 over steel at one prestress in MPa, over a range in which both are over-reinforced."""
    cases = grid(fcm_MPa=STRENGTHS, ratio_pct=OVER)
    own = {name: cases.assign(fpe_over_fu=stress / TENDONS[name].fu) for name in ("CFRP2", "Y1860")}
    rho = cases["ratio_pct"] * np.max([_rho_b_pct(*each) for each in own.items()], axis=0)
    carbon, steel = (_run(ACI_4R, name, rows.assign(ratio_pct=rho)) for name, rows in own.items())
    return float((carbon["MR_kNm"] / steel["MR_kNm"]).mean())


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


def _compare_methods(found: Findings, ratios: pd.DataFrame) -> None:
    def of(ratio: str, name: str) -> pd.DataFrame:
        return ratios[(ratios["ratio"] == ratio) & (ratios["range"] == name)]

    def answer(claim: str, rows: pd.DataFrame) -> None:
        read = rows.groupby("fpe_over_fu")[["at_end", "mean"]].mean()
        note = f"The mean over the range is {read['mean'][FITTED_PRESTRESS]:.3f}."
        found.value(claim, read["at_end"][FITTED_PRESTRESS], note, read)

    light, quasi = of("4R/1R", "light"), of("4R/quasi", "normal")
    answer("aci_light", light)
    answer("aci_normal", of("4R/1R", "normal"))
    for fcm in STRENGTHS:
        answer(f"quasi_{fcm:g}", quasi[quasi["fcm_MPa"] == fcm])
    for conclusion, claim, rows in (
        ("codes", "aci_light_most", light),
        ("quasi", "quasi_most", quasi),
    ):
        gaps = 100 * (rows[["lowest", "highest"]] - 1).abs().max(axis=1)
        most = gaps.groupby(rows["fpe_over_fu"]).max()
        at_end = 100 * (rows["at_end"] - 1).abs().groupby(rows["fpe_over_fu"]).max()
        found.value(claim, most[FITTED_PRESTRESS], "", [most, at_end])
        finding = (
            f"We find {found.plausible(claim, 1)} %, by the prestress and the reinforcement ratio "
            "at which the two are compared. The paper gives neither."
        )
        found.conclude(conclusion, finding, claim)


def _compare_tendons(found: Findings, tendons: pd.DataFrame) -> None:
    T = _moments(tendons, "tendon")
    shares = (T["CFRP2"] / T["Y1860"]).groupby("fpe_over_fu").mean()
    carbon = _fitted(tendons[tendons["tendon"] == "CFRP2"])
    stress = FITTED_PRESTRESS * TENDONS["CFRP2"].fu
    equal = _equally_stressed(stress)
    found.value("cfrp2_over_steel", shares[FITTED_PRESTRESS], "", [*shares, equal])
    finding = (
        f"It carries {100 * (equal - 1):.1f} % more if both are stressed to {stress:g} MPa, and "
        f"{100 * (shares[FITTED_PRESTRESS] - 1):.0f} % more if each is at half its own strength. "
        "The paper does not give its prestress."
    )
    found.conclude("steel", finding, "cfrp2_over_steel")

    lead = T[["CFRP1", "CFRP2"]].min(axis=1) / T[["AFRP", "GFRP"]].max(axis=1)
    least = lead.groupby("fpe_over_fu").min()
    found.value("carbon_best", least[FITTED_PRESTRESS], "", least)
    finding = (
        f"Over-reinforced beams carry at least {100 * (least.min() - 1):.0f} % more with carbon."
    )
    found.conclude("carbon", finding, "carbon_best")

    used = tendons[tendons["tendon"] == "CFRP2"].groupby(["fpe_over_fu", "fcm_MPa"])
    share = carbon["bar_stress_MPa"] / TENDONS["CFRP2"].fu
    finding = (
        f"When the concrete crushes, CFRP2 is at {100 * share.max():.0f} % of its strength in the "
        f"lightest of these beams, and at {100 * share.min():.0f} % in the heaviest."
    )
    found.conclude("unused_strength", finding, used["bar_stress_MPa"].is_monotonic_decreasing)
