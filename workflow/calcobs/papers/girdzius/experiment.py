"""Girdžius et al. (2011), sections 3 and 4: the numerical experiment. It reads no data."""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.papers.calculation import calculated
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius import figures, fits
from calcobs.papers.girdzius import sections as beams
from calcobs.papers.girdzius.parameters import parameter_study

_TERMS = {
    **{"A_constant": "1", "A_slope": "w", "A_correlation": "r", "law_r2": "r²"},
    **{"gamma_constant": "1", "gamma_depth": "d/h", "gamma_log": "ln(w·h/d)"},
    **{"gamma_power": "(d/h)·w^0.4", "gamma_exponent": "exponent"},
}
_WEIGHTS = {"light": beams.BANDS[0], "heavy": beams.BANDS[2]}
# Below this many Mcr, a small shift of the cracking point changes a curvature many times over.
_WELL_CRACKED = 1.2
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
        "d = 300, 325, 350, 370, 390 mm. The paper's ρn is read as w = 100·n·As/(b·h). The "
        "materials are those of EN 1992-1-1, as in the paper."
    )
    _cracking_moments(found)
    parameter_study(found)
    figures.law_against_eurocode(found)

    table = beams.experiment()
    table["band"] = beams.bands_of(table)
    table["A"] = _refit_law(found, table[table["Mu_kNm"] > 1.05 * table["Mcr_kNm"]])
    cracked = table[0.6 * table["Mu_kNm"] > table["Mcr_kNm"]]
    ratios = _against_eurocode(cracked)
    cracked = cracked.join(ratios)
    gamma = _refit_gamma(found, cracked)
    rows = [
        ("γ, eq. 13" if "gamma" in id else "A, eq. 7", term, found.paper.published(id), value)
        for id, term in _TERMS.items()
        for value in [found.values[id]["computed"]]
    ]
    rows.append(("γ, eq. 13", "r²", np.nan, gamma.r2))
    regressions = pd.DataFrame(rows, columns=["regression", "term", "published", "refitted"])
    found.table(
        "regressions",
        regressions.round(4),
        "Eqs 7 and 13 fitted again, beside the published constants, which the methods keep. "
        "The sections are calculated, not sampled, so the constants have no standard errors.",
    )
    _agreement(found, cracked)
    _judge_agreement(found, cracked, gamma)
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
    falls = [found.values[f"Mcr_drop_rho_{rho}"]["computed"] for rho in (1, 2)]
    finding = (
        "The paper's eq. 5 gives {:.0f} and {:.0f} % on its own sections: the cracking moment "
        "follows the tensile strength, whatever the bars."
    )
    found.conclude("cracking_moment", finding.format(*falls), "Mcr_drop_rho_1", "Mcr_drop_rho_2")


def _refit_law(found: Findings, table: pd.DataFrame) -> "pd.Series[float]":
    """Returns each section's own A. Our own choice of points comes first."""
    w, rows, own = table["w"].to_numpy(), [], []
    for steps in 100, 20:
        laws = beams.derive_laws(table, steps)
        if steps == 20:  # here the cracking point counts too; it adds to the variance alone
            laws = laws._replace(s=np.c_[np.ones(len(w)), laws.s], g=np.c_[np.ones(len(w)), laws.g])
        for last in np.inf, 10:
            kept = laws.s <= np.maximum(last, laws.s[:, 1:2])
            fit = fits.fit_law(table, laws, kept)
            own.append(A := fits.fit_each_law(laws.s, laws.g, kept))
            scores = {"A_correlation": np.corrcoef(w, A)[0, 1], "law_r2": fit.r2}
            points = f"{steps} steps up to {'Mu' if last > 10 else '10 εcr'}"
            points += ", with the cracking point" * (steps == 20)
            rows.append(
                {"points": points, **fit.values, **scores, "r2_published": fit.r2_published}
            )
    read, first = pd.DataFrame(rows), rows[0]
    pooled = f"Least squares on the stresses of {len(table)} sections."
    for id, note in {
        "A_constant": pooled,
        "A_slope": f"{pooled} No one reading gives both constants.",
        "A_correlation": "Between w and each section's own A.",
        "law_r2": f"Of our refit; the published constants give {first['r2_published']:.3f}.",
    }.items():
        found.value(id, first[id], note, read[id])
    found.table("law_readings", read.round(4), "Eq. 7 fitted again to four choices of points.")
    figures.refitted_law(found, w, own[0], np.array([first["A_constant"], first["A_slope"]]))
    return pd.Series(own[0], table.index)


def _refit_gamma(found: Findings, cracked: pd.DataFrame) -> fits.Fit:
    held, free = [], []
    for rows, on_d in product((cracked, cracked[cracked["rho_pct"].isin((0.6, 1, 2))]), (0, 1)):
        gamma = fits.gamma_of(rows, (rows["h_mm"] / rows["d_mm"]) ** on_d)
        eurocode = rows["gamma_ec2"].to_numpy()
        held += [fits.fit_gamma(gamma, eurocode, exponent) for exponent in (0.4, 0.35, 0.45)]
        free.append(fits.fit_gamma(gamma, eurocode, None).values["exponent"])
    note = f"Least squares on {len(cracked)} sections, with the exponent held at 0.4."
    for id in fits.FACTORS:
        found.value(id, held[0].values[id], note, [fit.values[id] for fit in held])
    found.value("gamma_exponent", free[0], "With all five free.", free)
    return held[0]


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


def _judge_agreement(found: Findings, cracked: pd.DataFrame, gamma: fits.Fit) -> None:
    Mu = cracked["Mu_kNm"].to_numpy()
    law = beams.curvatures(cracked, Mu, "girdzius_law", compression="linear")
    cracked = cracked.assign(at_Mu=law / beams.curvatures(cracked, Mu, "ec2_2004"))
    well = 0.6 * cracked["Mu_kNm"] > _WELL_CRACKED * cracked["Mcr_kNm"]
    said = {}
    for name, (weight, band) in product(("law", "bilinear", "as_printed"), _WEIGHTS.items()):
        inside, ratio = cracked["band"] == band, cracked[f"k_ratio_{name}"]
        ratios = [ratio, cracked["at_Mu"]] if name == "law" else [ratio]
        samples = [x[inside & rows] for x in ratios for rows in (inside, well)]
        errors = [100 * (x.dropna() - 1) for x in samples]
        mean, most = [abs(e.mean()) for e in errors], [e.abs().max() for e in errors]
        note = f"The {len(errors[0])} sections range from {samples[0].min():.2f} to "
        found.value(
            f"error_{name}_{weight}", mean[0], f"{note}{samples[0].max():.2f}.", [mean, most]
        )
        said[name, weight] = mean, most[0], [len(e) for e in errors]

    (light, _, counts), (heavy, worst, _) = said["law", "light"], said["law", "heavy"]
    found.conclude(
        "law_agrees",
        f"For ρ > 1 % its mean error at 0.6 Mu is {heavy[0]:.1f} %, and the largest {worst:.1f} %. "
        f"For ρ < 0.5 % the mean error is {light[0]:.0f} % on our {counts[0]} sections, but "
        f"{light[1]:.0f} % without the {counts[0] - counts[1]} that have barely cracked, and "
        f"{light[2]:.1f} % at Mu. The paper does not define its error.",
        *("error_law_light", "error_law_heavy"),
    )
    (light, far, _), (heavy, worst, _) = said["bilinear", "light"], said["bilinear", "heavy"]
    found.conclude(
        "bilinear_agrees",
        f"With a minus sign restored in eq. 13, the mean error is {light[0]:.1f} % in the light "
        f"sections and {heavy[0]:.1f} % in the heavy ones. But errors cancel: single sections are "
        f"off by up to {far:.0f} and {worst:.0f} %. The published formula fits γ about as well as "
        f"our refit (r² of {gamma.r2_published:.3f} and {gamma.r2:.3f}).",
        *("error_bilinear_light", "error_bilinear_heavy"),
    )


def _readings_of_eq13(found: Findings, cracked: pd.DataFrame) -> None:
    """The evidence for the sign, and for the meaning of ρ."""
    on_d = cracked["h_mm"] / cracked["d_mm"]
    meanings: dict[str, Any] = {
        "As/(b·h) in %": 1.0,
        "As/(b·d) in %": on_d,
        "As/(b·h) as a fraction": 0.01,
        "As/(b·d) as a fraction": on_d / 100,
    }
    rows = []
    for sign, (meaning, times) in product(("corrected", "as printed"), meanings.items()):
        gamma = fits.gamma_of(cracked, times)(gamma=sign.replace(" ", "_"))
        ratio = gamma / cracked["gamma_ec2"].to_numpy()
        rows.append({"sign": sign, "rho": meaning, "mean": ratio.mean(), "sd": ratio.std()})
    found.table(
        "eq13_readings",
        pd.DataFrame(rows).round(3),
        f"γ of eq. 13 over γ of Eurocode 2 in {len(cracked)} sections, for both signs of the "
        "logarithm and four meanings of ρ.",
    )
