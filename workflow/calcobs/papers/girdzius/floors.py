"""Can each of our nine methods be the one that Girdžius et al. (2011) used? This needs no test.

The paper's mean ratios to the same beams bound one method's curvature over that of Eurocode 2. At
no load level can it be much below that method's lowest mean over Eurocode 2's highest. And over
the levels it must reach both the quotient of their lowest means and that of their highest.
"""

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.methods.curvature.girdzius import reference_capacity
from calcobs.papers.calculation import grid
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.accuracy import METHODS
from calcobs.papers.girdzius.sections import curvatures

# By how much our sections may miss a quotient of the paper's means, which are of other beams.
MARGIN = 0.05


class _Sections:
    """Every combination of some heights, ratios and strengths, at the paper's ten load levels."""

    def __init__(self, **ranges: tuple[float, ...]) -> None:
        table = grid(**ranges)
        table = table.assign(b_mm=200.0, d_mm=0.87 * table["h_mm"], Es_MPa=200000.0)  # our cover
        self.table = table.assign(As_mm2=table["rho_pct"] / 100 * table["b_mm"] * table["d_mm"])
        c = cases_of(self.table)
        self.fct = c.fct
        self._moments = np.linspace(c.Mcr, reference_capacity(c), 11, axis=1)[:, 1:] / 1e6  # (14)
        self._eurocode = curvatures(self.table, self._moments, "ec2_2004")

    def over_eurocode(self, method: str, profile: str = "common", **columns: Floats) -> Floats:
        """A method's curvature over that of Eurocode 2: the sections' mean at each level."""
        ours = curvatures(self.table.assign(**columns), self._moments, method, profile=profile)
        return np.asarray(np.nanmean(ours / self._eurocode, axis=0))


def compare_with_floors(found: Findings) -> None:
    # Within the ranges of Table 2, for ρ > 1 % and for ρ < 0.5 %.
    heavy = _Sections(h_mm=(200.0, 350, 500), rho_pct=(1.2, 1.8, 2.4), fcm_MPa=(25.0, 40, 60, 90))
    light = _Sections(h_mm=(250.0, 300, 400), rho_pct=(0.3, 0.38, 0.45), fcm_MPa=(25.0, 35, 45, 55))
    rows = [
        {"method": method, **_heavy_band(found, heavy, method), **_light_band(found, light, method)}
        for method in METHODS[1:]
    ]
    caption = (
        "A method's curvature over that of Eurocode 2, as the mean of "
        f"{len(heavy.table)} sections within Table 2's ranges for each band. The first columns are "
        "for ρ > 1 %, at the load level where it is lowest. The paper's own figures put a rough "
        "floor under it: that method's lowest mean over the highest of Eurocode 2. The columns "
        "named light are for ρ < 0.5 %. There its range over the levels must reach, within "
        f"{MARGIN}, both values that the paper's lowest and highest means need. A method that "
        "fails either check cannot be the paper's. The paper states no materials, and half the "
        "mean tensile strength is only a trial of ours."
    )
    found.table("floors", pd.DataFrame(rows).round(2), caption)
    found.featured["floors"] = "Are our methods the paper's?"


def _heavy_band(found: Findings, sections: _Sections, method: str) -> dict[str, float | str]:
    highest = found.paper.published("mean_ec2_2004_heavy")[1]
    floor = found.paper.published(f"mean_{method}_heavy")[0] / highest
    common, native = (sections.over_eurocode(method, each).min() for each in ("common", "native"))
    earlier, remark = np.nan, "can be" if common >= floor else "can be, with its own materials"
    if native < floor:
        earlier = sections.over_eurocode(method, fct_MPa=sections.fct / 2).min()
        remark = "no, unless it cracked earlier there" if earlier >= floor else "no"
    return {
        "floor": floor,
        "common": common,
        "native": native,
        "earlier_cracking": earlier,
        "remark": remark,
    }


def _light_band(found: Findings, sections: _Sections, method: str) -> dict[str, str]:
    means, eurocode = (found.paper.published(f"mean_{id}_light") for id in (method, "ec2_2004"))
    needed = np.divide(means, eurocode)
    common, native = (sections.over_eurocode(method, each) for each in ("common", "native"))

    def reaches(ours: Floats) -> bool:
        return bool(ours.min() - MARGIN <= needed.min() and needed.max() <= ours.max() + MARGIN)

    if reaches(native):
        remark = "can be"
    else:
        remark = "can be, with common materials" if reaches(common) else "no"
    return {
        "light_needed": _range(needed),
        "light_common": _range(common),
        "light_native": _range(native),
        "light_remark": remark,
    }


def _range(values: Floats) -> str:
    return f"{values.min():.2f} to {values.max():.2f}"
