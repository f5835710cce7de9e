"""Can each of our nine methods be the one that Girdžius et al. (2011) used? This needs no test.

The paper's mean ratios to the same beams bound one method's curvature over another's: at no level
can it be much below that method's lowest mean over the highest mean of Eurocode 2.
"""

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.methods.curvature.girdzius import reference_capacity
from calcobs.papers.calculation import grid
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.accuracy import METHODS
from calcobs.papers.girdzius.sections import curvatures


def compare_with_floors(found: Findings) -> None:
    # Within the ranges of Table 2 for ρ > 1 %. The cover is ours.
    table = grid(h_mm=(200.0, 350, 500), rho_pct=(1.2, 1.8, 2.4), fcm_MPa=(25.0, 40, 60, 90))
    table = table.assign(b_mm=200.0, d_mm=0.87 * table["h_mm"], Es_MPa=200000.0)
    table["As_mm2"] = table["rho_pct"] / 100 * table["b_mm"] * table["d_mm"]
    c = cases_of(table)
    M = np.linspace(c.Mcr, reference_capacity(c), 11, axis=1)[:, 1:] / 1e6  # (14)
    eurocode, highest = (
        curvatures(table, M, "ec2_2004"),
        found.paper.published("mean_ec2_2004_heavy")[1],
    )

    def lowest(method: str, sections: pd.DataFrame, profile: str = "common") -> float:
        ratio = curvatures(sections, M, method, profile=profile) / eurocode
        return float(np.nanmean(ratio, axis=0).min())

    rows = []
    for method in METHODS[1:]:
        floor = found.paper.published(f"mean_{method}_heavy")[0] / highest
        common, native = lowest(method, table), lowest(method, table, "native")
        earlier, remark = np.nan, "can be" if common >= floor else "can be, with its own materials"
        if native < floor:
            earlier = lowest(method, table.assign(fct_MPa=c.fct / 2))
            remark = "no" + ", unless it cracked earlier there" * (earlier >= floor)
        rows.append((method, floor, common, native, earlier, remark))
    columns = ["method", "floor", "common", "native", "earlier_cracking", "remark"]
    caption = (
        "A method's curvature over that of Eurocode 2, at the load level where it is lowest, as "
        f"the mean of {len(table)} sections within Table 2's ranges for ρ > 1 %. The paper's own "
        f"figures put a rough floor under it: that method's lowest mean over {highest}. A method "
        "below its floor cannot be the paper's. The paper states no materials, and half the mean "
        "tensile strength is only a trial of ours."
    )
    found.table("floors", pd.DataFrame(rows, columns=columns).round(2), caption)
    found.featured["floors"] = "Are our methods the paper's?"
