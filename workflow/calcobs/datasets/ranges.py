"""Checking a dataset against the ranges that a publication gives for it."""

import numpy as np
import pandas as pd

from calcobs.datasets.description import Description
from calcobs.datasets.model import Dataset, as_cases, values


def check_ranges(dataset: Dataset, description: Description) -> None:
    """Published ranges are rounded and often nominal, so a value may lie a little outside."""
    ranges, specimens = description.published_ranges, dataset.specimens
    if ranges is None:
        return
    source = f" in {ranges.source}" if ranges.source else ""
    if ranges.specimens not in (None, len(specimens)):
        cause = f"{ranges.specimens} specimens are reported{source}, and {len(specimens)} are here"
        dataset.note_key("published_ranges.specimens", cause, "warning")
    for name, (least, greatest) in (ranges.model_extra or {}).items():
        found, column = values(specimens, name), name
        if name == "rho_pct":
            with np.errstate(all="ignore"):
                found, column = pd.Series(100 * as_cases(specimens).get_ratio()), "As_mm2"
        low, high = least - _slack(least), greatest + _slack(greatest)
        outside = (found < low) | (found > high)
        tail = f", outside published_ranges ({least:g} to {greatest:g}{source})"
        causes = f"{name} is " + found[outside].map("{:.4g}".format).astype("str") + tail
        dataset.note(specimens[outside], column, causes, "warning")


def _slack(bound: float) -> float:
    """5 %, or half of the last digit that was printed."""
    decimals = len(f"{bound:g}".partition(".")[2])
    return max(0.05 * abs(bound), 0.5 * 10.0**-decimals if decimals else 0)
