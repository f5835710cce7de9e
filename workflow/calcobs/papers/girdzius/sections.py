"""The sections of Girdžius et al. (2011), their Eurocode 2 diagrams, and the laws behind those."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.mechanics.inverse import Rectangles, invert
from calcobs.methods.curvature.girdzius import reference_capacity, reinforcement_index
from calcobs.methods.curvature.layered import compression_law
from calcobs.papers.calculation import calculated, grid
from calcobs.studies.bands import RHO, Bands

_EDGES = [0.5, 1.0]
BANDS = Bands(RHO, _EDGES).names
USUAL = {"rho_pct": 1.0, "fck_MPa": 20.0, "Es_MPa": 210000.0, "d_mm": 370.0}


class Derived(NamedTuple):
    """A row a section: its diagram above cracking, and the law as stress/fct against strain/ecr."""

    M_kNm: Floats
    curvature_per_m: Floats
    s: Floats
    g: Floats


def bands_of(table: pd.DataFrame) -> list[str]:
    """The paper's bands, whatever those of a study are."""
    return list(Bands(RHO, _EDGES).of(table["rho_pct"]))


def sections(
    rho_pct: ArrayLike = USUAL["rho_pct"],
    fck_MPa: ArrayLike = USUAL["fck_MPa"],
    Es_MPa: ArrayLike = USUAL["Es_MPa"],
    d_mm: ArrayLike = USUAL["d_mm"],
) -> pd.DataFrame:
    """Every combination, in the paper's 200 × 400 mm section. The defaults are those of Table 1."""
    return completed(grid(rho_pct=rho_pct, fck_MPa=fck_MPa, Es_MPa=Es_MPa, d_mm=d_mm))


def completed(table: pd.DataFrame) -> pd.DataFrame:
    """Sections from the four things that the paper varies."""
    table = table.astype(float)
    table = table.assign(b_mm=200.0, h_mm=400.0, fcm_MPa=table["fck_MPa"] + 8)
    table["As_mm2"] = table["rho_pct"] / 100 * table["b_mm"] * table["d_mm"]
    c = cases_of(table)
    return table.assign(
        fct_MPa=c.fct,
        Ec_MPa=c.Ec,
        w=reinforcement_index(c),
        Mcr_kNm=c.Mcr / 1e6,
        Mu_kNm=reference_capacity(c) / 1e6,
    )


def experiment() -> pd.DataFrame:
    """450 sections. The paper gives the count and the ranges; the steps of ρ and d are ours."""
    rho = np.arange(1, 11) / 5
    return sections(rho, (20, 40, 60), (170000, 200000, 210000), (300, 325, 350, 370, 390))


def curvatures(table: pd.DataFrame, M_kNm: Floats, method: str, **options: object) -> Floats:
    """A method's curvatures in 1/m, at the moments in each section's row of M_kNm."""
    rows = table.iloc[np.repeat(np.arange(len(table)), M_kNm.size // len(table))]
    result = calculated(rows.assign(M_kNm=M_kNm.ravel()), method, "curvature", **options)
    return result["x_calc"].to_numpy().reshape(M_kNm.shape)


def derive_laws(table: pd.DataFrame, steps: int = 100) -> Derived:
    """Inverts each Eurocode 2 diagram at equal steps of moment from Mcr to Mu.

    Eurocode 2 keeps the compressed concrete linear; any other law would leak into the tension law.
    """
    M = np.linspace(table["Mcr_kNm"], table["Mu_kNm"], steps + 1, axis=1)[:, 1:]
    k = curvatures(table, M, "ec2_2004")
    c = cases_of(table)
    batch = Rectangles(c.get_section(), c.Es, c.Ec, *compression_law(c, "linear"))
    ecr = c.fct / c.Ec
    law = invert(batch, ecr, M * 1e6, k / 1e3)
    return Derived(M, k, law.strain / ecr[:, None], law.stress / c.fct[:, None])


def proposed_law(s: Floats, A: Floats | float) -> Floats:
    g: Floats = 1 / (1 + A * np.sqrt(s - 1))  # (6)
    return g
