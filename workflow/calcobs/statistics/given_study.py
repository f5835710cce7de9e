"""A table of calculated and observed values as a study.

`calcobs stats`, `calcobs.summarise` and a study's `table` all read their table through here.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.direction import RATIO_OF, Direction
from calcobs.core.errors import InputError, Problem
from calcobs.statistics.given_columns import Given, Wanted, read_given
from calcobs.statistics.given_ratios import describe, doubts_about, ratios_of
from calcobs.studies.bands import BAND_VALUE, RHO_EDGES, Bands
from calcobs.studies.rounding import VALUES, rounding_of_values
from calcobs.studies.settings import Safety
from calcobs.tables.digits import relative_rounding
from calcobs.tables.layout import Layout
from calcobs.tables.table import RawTable

_OF_A_RESULT = ["method", "options", "x_calc", "ratio", "status", "warning", "outside_range"]


@dataclass
class GivenStudy:
    """`facts` is what study.json holds, and `doubts` are the warnings about the table."""

    facts: dict[str, Any]
    ratios: pd.DataFrame
    points: pd.DataFrame
    doubts: list[Problem]
    given: Given

    def rounding(self, steps: Mapping[str, float]) -> pd.DataFrame:
        """For each ratio, how far x_obs and x_calc may have been rounded, as fractions of them.

        That follows from their digits, unless `steps` has the step of their last digit.
        """
        for name in steps.keys() - set(VALUES):
            cause = f"the only inputs of a table's ratios are {' and '.join(VALUES)}"
            raise InputError(Problem(cause, key=f"published.rounded.{name}"))
        observed, *calculated = (
            relative_rounding(cells, self.given.decimal) for cells in self.given.written
        )
        # The ratios have all rows of the table for each calculated column in turn.
        of_digits = {"x_obs": np.tile(observed, len(calculated)), "x_calc": np.hstack(calculated)}
        stated = rounding_of_values(self.ratios, steps)
        return pd.DataFrame(of_digits, self.ratios.index).assign(**stated)


def given_study(
    raw: RawTable,
    layout: Layout | None,
    wanted: Wanted,
    groups: Mapping[str, list[float] | None],
    edges: list[float] | None,
    margin: float,
    direction: Direction,
    safety: Safety | None,
) -> GivenStudy:
    """The ratios, points and description of a table. Raises InputError for a fault in it.

    Args:
        layout: How the file was read, or None for a DataFrame.
        groups: The columns to group by, each with the edges of its bands or with None.
        edges: Those of the main bands, or None if the user gave none.
        margin: The practical margin.
    """
    given = read_given(raw, wanted, layout)
    for i, (name, own) in enumerate(groups.items()):
        if own and not pd.api.types.is_numeric_dtype(given.frame[f"group_{i}"]):
            cause = "holds text, so it has no bands; group by it without edges"
            raise InputError(Problem(cause, raw.file, column=name))
    bands = Bands(given.band_by, edges or RHO_EDGES)
    ratios = ratios_of(given, bands, direction)
    doubts = [*given.warnings, *doubts_about(ratios, given)]
    if BAND_VALUE in ratios:
        counted = ratios[ratios["status"] == "ok"]
        causes = [*bands.doubts(counted[BAND_VALUE], edges_of_rho=edges is None)]
        if counted[BAND_VALUE].equals(counted["x_obs"]):
            causes.append(bands.of_the_result)
        doubts += [Problem(cause, raw.file, severity="warning") for cause in causes]
    facts = describe(ratios, bands, groups) | {
        "title": PurePath(raw.file).name if layout else "Given values",
        "practical_margin": margin,
        "warnings": list(map(str, doubts)),
        **direction.facts,
    }
    if given.trends:
        facts["trend_columns"] = list(given.trends)
    if safety:
        facts |= {"unsafe": list(ratios["quantity"].unique()), "safety": safety.model_dump()}
    points = ratios.drop_duplicates("point").set_index("point").sort_index()
    points = points.drop(columns=[*_OF_A_RESULT, RATIO_OF], errors="ignore").reset_index(drop=True)
    ratios = ratios.drop(columns=[f"group_{i}" for i in range(len(groups))])
    return GivenStudy(facts, ratios, points, doubts, given)
