"""The common work: the 450 rectangles of Girdžius et al. (2011), each at ten moments."""

import numpy as np
import pandas as pd

import calcobs
from benchmarks.measure import Cost, best_of
from benchmarks.peers import Rectangle
from calcobs.mechanics import materials
from calcobs.papers.girdzius.sections import experiment

LEVELS = 10
_INPUTS = ["b_mm", "h_mm", "d_mm", "As_mm2", "Es_MPa", "fcm_MPa"]


def _moments(table: pd.DataFrame) -> np.ndarray:
    """In kN·m, rising, at the levels of a study: 0.1 to 1.0 of the way from Mcr to Mu."""
    return np.sort(np.linspace(table["Mcr_kNm"], table["Mu_kNm"], LEVELS + 1, axis=1)[:, 1:])


def curvature_cases() -> pd.DataFrame:
    """The work as a user hands it to calcobs, which has to fill in fct and Ec itself."""
    table = experiment()
    rows = table.loc[table.index.repeat(LEVELS), _INPUTS].reset_index(drop=True)
    return rows.assign(M_kNm=_moments(table).ravel(), method="hsu", quantity="curvature")


def rectangles() -> list[Rectangle]:
    """The same work for the peers, with every material value ready."""
    table = experiment()
    fcm = table["fcm_MPa"].to_numpy()
    strains = materials.peak_strain(fcm), materials.ultimate_strain(fcm)
    numbers = np.column_stack([table[[*_INPUTS, "fct_MPa", "Ec_MPa"]], *strains]).tolist()
    return [
        Rectangle.of(row, moments)
        for row, moments in zip(numbers, (1e6 * _moments(table)).tolist(), strict=True)
    ]


def timed_calculation(cases: pd.DataFrame, seconds: float = 2.0) -> tuple[np.ndarray, Cost]:
    """`x_calc`, which is NaN for a failure, and the cost of `calcobs.calculate`."""
    calcobs.calculate(cases.head(LEVELS))  # imports
    results, cost = best_of(lambda: calcobs.calculate(cases), seconds)
    return results["x_calc"].to_numpy(), cost
