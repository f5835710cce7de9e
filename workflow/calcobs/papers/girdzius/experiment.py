"""Girdžius et al. (2011), sections 3 and 4: the numerical experiment. It reads no data."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.papers.calculation import calculated
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius import figures, fits
from calcobs.papers.girdzius import sections as beams

Rows = list[dict[str, Any]]
_GAMMA = {
    "gamma_constant": "1",
    "gamma_depth": "d/h",
    "gamma_log": "ln(w·h/d)",
    "gamma_power": "(d/h)·w^0.4",
}
# Column of the sections' table -> the method and its options.
_PROPOSALS: dict[str, tuple[str, dict[str, Any]]] = {
    "bilinear": ("girdzius_bilinear", {}),
    "as_printed": ("girdzius_bilinear", {"gamma": "as_printed"}),
    "law": ("girdzius_law", {"compression": "linear"}),
    "law_ec2_compression": ("girdzius_law", {"compression": "ec2"}),
}


def compute(found: Findings, results: Path) -> None:
    found.notes.append(
        "The paper derives a tension-stiffening law (eq. 6) and a bilinear diagram (eq. 12) from "
        "the Eurocode 2 diagrams of 450 sections. It gives their ranges but not their grid. Ours: "
        "200 × 400 mm, ρ = 0.2, 0.4 … 2 %, fck = 20, 40, 60 MPa, Es = 170, 200, 210 GPa, "
        "d = 300, 325, 350, 370, 390 mm. The paper's ρn is read as w = 100·n·As/(b·h)."
    )
    _cracking_moments(found)
    figures.parameter_studies(found)
    figures.law_against_eurocode(found)

    table = beams.experiment()
    table["band"] = beams.bands_of(table)
    table["A"], law_rows = _refit_law(found, table[table["Mu_kNm"] > 1.05 * table["Mcr_kNm"]])
    cracked = table[0.6 * table["Mu_kNm"] > table["Mcr_kNm"]]
    ratios = _against_eurocode(cracked)
    cracked = cracked.join(ratios).assign(depth=cracked["d_mm"] / cracked["h_mm"])
    regressions = pd.DataFrame([*law_rows, *_refit_gamma(found, cracked)])
    found.table(
        "regressions",
        regressions.round(4),
        "Eqs 7 and 13 fitted again, beside the published constants, which the methods keep. "
        "The sections are calculated, not sampled, so the constants have no standard errors.",
    )
    _agreement(found, cracked)
    _readings_of_eq13(found, cracked)
    figures.gamma_ratios(found, cracked)
    found.table(
        "sections",
        table.join(ratios),
        "The 450 sections. A is each one's own best fit of eq. 6, given where Mu > 1.05 Mcr; "
        "γ and the ratios to Eurocode 2 are at 0.6 Mu, where that exceeds Mcr.",
    )


def _cracking_moments(found: Findings) -> None:
    for rho in 1, 2:
        weak, strong = beams.sections(rho, (20, 60))["Mcr_kNm"]
        note = f"Eq. 5 on the sections of Table 1 gives {strong:.1f} and {weak:.1f} kN·m."
        found.value(f"Mcr_drop_rho_{rho}", 100 * (1 - weak / strong), note)


def _refit_law(found: Findings, table: pd.DataFrame) -> tuple["pd.Series[float]", Rows]:
    w, laws = table["w"].to_numpy(), beams.derive_laws(table)
    fit, A = fits.fit_law(w, laws.s, laws.g), fits.fit_each_law(laws.s, laws.g)
    a, b = found.paper.published("A_constant"), found.paper.published("A_slope")
    r2_published = fits.r_squared(laws.g, beams.proposed_law(laws.s, a + b * w[:, None]))
    pooled = f"Least squares on the stresses of {len(table)} sections."
    ours = {
        "A_constant": ("1", fit.constants[0], pooled),
        "A_slope": ("w", fit.constants[1], pooled),
        "A_correlation": ("r", np.corrcoef(w, A)[0, 1], "Between w and each section's own A."),
        "law_r2": ("r²", fit.r2, f"Of our refit; the published constants give {r2_published:.3f}."),
    }
    figures.refitted_law(found, w, A, fit.constants)
    return pd.Series(A, table.index), _answer(found, "A, eq. 7", ours)


def _refit_gamma(found: Findings, cracked: pd.DataFrame) -> Rows:
    w, depth, gamma = cracked[["w", "depth", "gamma_ec2"]].to_numpy().T
    fit = fits.fit_gamma(w, depth, gamma)
    note = f"Least squares on {len(cracked)} sections, with the exponent held at 0.4."
    ours = {
        id: (term, x, note) for (id, term), x in zip(_GAMMA.items(), fit.constants, strict=True)
    }
    ours["gamma_log"] = (*ours["gamma_log"][:2], f"{note} The printed sign is a misprint.")
    exponent = fits.best_exponent(w, depth, gamma)
    ours["gamma_exponent"] = ("exponent", exponent, "With all five free.")
    rows = _answer(found, "γ, eq. 13", ours)
    return [*rows, {"regression": "γ, eq. 13", "term": "r²", "refitted": fit.r2}]


def _answer(found: Findings, regression: str, ours: dict[str, tuple[str, float, str]]) -> Rows:
    rows = []
    for id, (term, value, note) in ours.items():
        found.value(id, value, note)
        both = {"published": found.paper.published(id), "refitted": value}
        rows.append({"regression": regression, "term": term, **both})
    return rows


def _against_eurocode(cracked: pd.DataFrame) -> pd.DataFrame:
    M = 0.6 * cracked["Mu_kNm"].to_numpy()
    gamma = {
        name: calculated(cracked.assign(M_kNm=M), "girdzius_bilinear", "curvature", gamma=name)
        for name in ("ec2", "corrected", "as_printed")
    }
    columns = {"gamma_ec2": gamma.pop("ec2")["gamma"].to_numpy()}
    for name, result in gamma.items():
        columns[f"gamma_ratio_{name}"] = result["gamma"].to_numpy() / columns["gamma_ec2"]
    eurocode = beams.curvatures(cracked, M, "ec2_2004")
    for name, (method, options) in _PROPOSALS.items():
        columns[f"k_ratio_{name}"] = beams.curvatures(cracked, M, method, **options) / eurocode
    return pd.DataFrame(columns, cracked.index)


def _agreement(found: Findings, cracked: pd.DataFrame) -> None:
    rows = []
    for column in cracked.filter(like="_ratio_").columns:
        for band in beams.BANDS:
            x = cracked.loc[cracked["band"] == band, column].dropna()
            spread = {"sd": x.std(ddof=0), "lowest": x.min(), "highest": x.max()}
            rows.append({"ratio": column, "band": band, "n": len(x), "mean": x.mean(), **spread})
    summary = pd.DataFrame(rows)
    found.table(
        "agreement_with_ec2",
        summary.round(3),
        "The proposals over Eurocode 2 at 0.6 Mu, by ρ in %: γ of eq. 13, and the curvature k of "
        "eq. 12 (bilinear, as_printed) and eq. 6 (law). sd is the population deviation.",
    )
    by_name = summary.set_index(["ratio", "band"]).to_dict("index")
    for name in "law", "bilinear", "as_printed":
        for weight, band in ("light", beams.BANDS[0]), ("heavy", beams.BANDS[2]):
            row = by_name[f"k_ratio_{name}", band]
            note = (
                f"The {row['n']} sections range from {row['lowest']:.2f} to {row['highest']:.2f}."
            )
            found.value(f"error_{name}_{weight}", 100 * abs(row["mean"] - 1), note)


def _readings_of_eq13(found: Findings, cracked: pd.DataFrame) -> None:
    """The evidence for the sign, and for the meaning of ρ."""
    w, depth = cracked[["w", "depth"]].to_numpy().T
    printed = np.array([found.paper.published(id) for id in _GAMMA])
    meanings = {
        "As/(b·h) in %": w,
        "As/(b·d) in %": w / depth,
        "As/(b·h) as a fraction": w / 100,
        "As/(b·d) as a fraction": w / depth / 100,
    }
    rows = []
    for sign, factors in ("corrected", printed * [1, 1, -1, 1]), ("as printed", printed):
        for meaning, index in meanings.items():
            ratio = fits.gamma_terms(index, depth) @ factors / cracked["gamma_ec2"].to_numpy()
            rows.append({"sign": sign, "rho": meaning, "mean": ratio.mean(), "sd": ratio.std()})
    found.table(
        "eq13_readings",
        pd.DataFrame(rows).round(3),
        f"γ of eq. 13 over γ of Eurocode 2 in {len(cracked)} sections, for both signs of the "
        "logarithm and four meanings of ρ.",
    )
