"""How often the band of `calcobs invert` holds the true law: python benchmarks/inverse_band.py

The diagrams are synthetic: calculated from Mcr to Mu, with normal scatter added to the curvatures.
The true law is that of the same points without scatter.
"""

import numpy as np
import pandas as pd

from calcobs.inversion.law import Choices, invert_measured
from calcobs.inversion.measured import Measured
from calcobs.papers.girdzius.sections import curvatures, sections
from calcobs.tables.table import Table

TRIALS = 100
# The method that makes the diagram, rho in %, points, scatter in %, and whether to smooth.
CASES = (
    ("ec2_2004", 0.7, 20, 1, False),
    ("ec2_2004", 0.7, 20, 1, True),
    ("ec2_2004", 0.7, 8, 1, True),
    ("ec2_2004", 0.7, 60, 2, True),
    ("girdzius_law", 1.6, 20, 1, True),
    ("hsu", 0.4, 20, 1, True),
)


def law(section: pd.DataFrame, M: np.ndarray, k: np.ndarray, smooth: bool) -> pd.DataFrame:
    readings = Table(pd.DataFrame({"M_kNm": M, "curvature_per_m": k}), "synthetic")
    measured = Measured("synthetic", readings, Table(section, "section"))
    inversion = invert_measured(measured, Choices("linear", smooth, rising=True))
    return inversion.law.set_index("row").sort_index().filter(like="_MPa") / inversion.fct


def trial(method: str, rho: float, points: int, scatter: float, smooth: bool) -> str:
    section, random = sections(rho), np.random.default_rng(1)
    M = np.linspace(section["Mcr_kNm"], section["Mu_kNm"], points + 1, axis=1)[:, 1:]
    options = {} if method == "ec2_2004" else {"compression": "linear"}
    k = curvatures(section, M, method, **options)[0]
    exact = law(section, M[0], k, False)["stress_MPa"]
    missed, errors = [], []
    for _ in range(TRIALS):
        ours = law(section, M[0], k * random.normal(1, scatter / 100, points), smooth)
        ours, truth = ours.align(exact, join="inner", axis=0)
        missed.append((truth < ours["stress_low_MPa"]) | (truth > ours["stress_high_MPa"]))
        errors.append(ours["stress_MPa"] - truth)
    squares = pd.concat(errors).pow(2).groupby(level=0).mean().to_numpy()
    rms = np.sqrt(squares[[0, len(squares) // 2, -1]])
    covered = 1 - pd.concat(missed).mean()
    return f"covered {covered:.0%}; rms error/fct first, middle, last {rms.round(3)}"


if __name__ == "__main__":
    for case in CASES:
        print(*case, trial(*case))
