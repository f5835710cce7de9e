"""Savitsky, Babych and Drobyshynets: the diagrams of Fig. 1, and the method on an example."""

from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.mechanics.two_span import (
    TwoSpans,
    deflection_under_load,
    elastic_support_moment,
    stiffness,
)
from calcobs.methods.loads import two_spans
from calcobs.methods.savitsky import peak
from calcobs.papers.calculation import calculated
from calcobs.papers.findings import Findings
from calcobs.report.figures.style import COLOURS, figure, legend_below

# The paper has no worked example and no cyclic values. These are ours, and none was measured.
EXAMPLE = {
    **{"b_mm": 100.0, "h_mm": 160.0, "d_mm": 140.0, "As_mm2": 157.0, "fct_MPa": 2.4},
    **{"Ec_MPa": 30000.0, "Es_MPa": 200000.0, "span_mm": 1500.0, "P_kN": 25.0},
    "loading": "two_span",
}
_BEAM = (
    "Our example: 100 × 160 mm, 157 mm² of bars at d = 140 mm in span and support, fct = 2.4 MPa, "
    "Ec = 30 GPa, spans of 1.5 m, P = 25 kN."
)
_CYCLES = (
    "Illustration only: λ rises by 0.1 a cycle from 0 to 0.5, with η = 0.6 and E0 = Ec. "
    "These inputs are arbitrary, not measured."
)


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        "The paper gives a method, with no tests, no worked example and no values of its cyclic "
        "parameters E0, λ and η. Its only numbers are the ordinates of Fig. 1. With no cyclic "
        "parameters given, no cyclic effect is modelled; residual deflection never is."
    )
    beam = pd.DataFrame([EXAMPLE])
    beam["shear_span_mm"] = found.paper.data["alpha"] * beam["span_mm"]
    _diagrams(found, beam)
    _cycles(found, beam)


def _diagrams(found: Findings, beam: pd.DataFrame) -> None:
    c = cases_of(beam)
    equal = two_spans(c)
    elastic = TwoSpans(equal.span, equal.alpha, elastic_support_moment(equal.alpha))
    found.value("elastic_support_moment", elastic.ms, "", elastic_support_moment(1 - equal.alpha))
    found.value("elastic_span_moment", elastic.span_moment / c.span)
    found.value("equal_moment", equal.ms)
    found.value("end_shear", equal.end_shear)
    found.value("support_shear", equal.shear(c.span))

    zone = peak(c, c.get_section(), c.P * equal.span_moment, c.Ec).zone
    least = zone._replace(B0=zone.B_peak)
    varying, constant = (
        (c.P * deflection_under_load(equal, z, z)[0]).item() for z in (zone, least)
    )
    found.conclude(
        "usable",
        "The paper has no test and no worked example, and the text that we read lacks the charts. "
        f"Our example beam deflects {varying:.2f} mm in bending if the stiffness varies along the "
        f"span, as the text says, and {constant:.2f} mm if eq. 15 means the least stiffness "
        "throughout.",
    )
    X = np.union1d(np.arange(101) * c.span / 100, [c.shear_span, equal.contraflexure])
    table = pd.DataFrame(
        {
            "X_over_l": X / c.span,
            "M_elastic_over_Pl": elastic.moment(X) / c.span,
            "M_redistributed_over_Pl": equal.moment(X) / c.span,
            "Q_over_P": equal.shear(X),
            "B_kNm2": stiffness(equal, zone, zone, X) / 1e9,
        }
    )
    caption = f"Moments, shear and stiffness from the end support to the middle one. {_BEAM}"
    found.table("along_span", table, caption)

    fig, (moment, shear, rigidity) = figure(2, 1, 3, legend_rows=1)
    x = table["X_over_l"]
    moment.plot(x, table["M_elastic_over_Pl"], "--", color=COLOURS[1], label="elastic")
    moment.plot(x, table["M_redistributed_over_Pl"], color=COLOURS[0], label="redistributed")
    moment.set(ylabel="M / (P·l), sagging positive")
    shear.plot(x, table["Q_over_P"], drawstyle="steps-pre")
    shear.set(ylabel="Q / P")
    rigidity.plot(x, table["B_kNm2"])
    rigidity.set(ylabel="Stiffness B (kN·m²)")
    for panel in fig.axes:
        panel.axhline(0, color="0.6", linewidth=0.5)
        panel.set(xlabel="X / l, from the end support")
    legend_below(fig)
    found.figure("fig1", fig, f"After Fig. 1: one of the two spans, loaded at 0.57 l. {_BEAM}")


def _cycles(found: Findings, beam: pd.DataFrame) -> None:
    inputs = pd.DataFrame({"cycle": np.arange(1, 7), "lambda": np.arange(6) / 10, "eta": 0.6})
    rows = inputs.join(beam, how="cross")
    out = calculated(rows, "savitsky", "deflection")
    table = inputs.join(out[["Ecyc_MPa", "psi_s", "x_mm", "f_m_mm", "f_q_mm"]])
    table = table.assign(deflection_mm=out["x_calc"], warning=out["warning"])
    found.table("cycles", table, f"Deflection under the load, cycle by cycle. {_BEAM} {_CYCLES}")
    E, f = table["Ecyc_MPa"].to_numpy(), table["deflection_mm"].to_numpy()
    found.conclude(
        "repeated_load",
        f"On our example beam, a cyclic modulus {100 * (1 - E[-1] / E[0]):.0f} % lower adds "
        f"{100 * (f[-1] / f[0] - 1):.0f} % to the deflection. The paper gives no values for that "
        "modulus, so ours are arbitrary.",
        (np.diff(f) > 0).all(),
    )

    fig, (modulus, deflection) = figure(2, 1, 2, legend_rows=1)
    modulus.plot(table["cycle"], table["Ecyc_MPa"] / 1000, "o-", color="0.3")
    modulus.set(xlabel="Cycle (arbitrary inputs)", ylabel="Cyclic modulus (GPa)", ylim=(0, None))
    for column, label in ("deflection_mm", "total"), ("f_m_mm", "bending"), ("f_q_mm", "shear"):
        deflection.plot(table["cycle"], table[column], "o-", label=label)
    deflection.set(xlabel="Cycle (arbitrary inputs)", ylabel="Deflection (mm)", ylim=(0, None))
    legend_below(fig)
    found.figure("cycles", fig, f"Eqs 14, 15 and 17 on the example beam. {_CYCLES}")
