"""A paper's printed statistics beside ours: the rows of published.csv."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calcobs.core.direction import Direction
from calcobs.published.causes import NO_CAUSE, causes_of_figures
from calcobs.published.names import known_name, method_and_quantity
from calcobs.published.ratio_set import RatioSet, tolerance_of
from calcobs.published.verdicts import DEPENDS, DIFFERS, NEEDS_DATA, fitted_note, verdict
from calcobs.statistics.sample import SPECIMEN
from calcobs.statistics.tables import ALL, Description, Row
from calcobs.studies.paper_keys import COUNTS, Published, PublishedFigures


def compare_figures(
    published: Published, ratios: pd.DataFrame, rounding: pd.DataFrame, study: Description
) -> Iterator[Row]:
    """A row for each printed figure, in the order of the entries.

    `ratios` has the columns `printed`, `differs` and `printed_rounding` from the rows.
    """
    counted = ratios[(ratios["status"] == "ok") & np.isfinite(ratios["ratio"])]
    for position, entry in enumerate(published.figures):
        place, rows = _rows_of(entry, counted, study, f"published.figures[{position}]")
        ours = _ratio_set(rows, rounding)
        causes = causes_of_figures(entry.printed, ours, Direction.of_study(study))
        for name, printed in entry.printed.items():
            computed = ours.statistic(name)
            tolerance, value = tolerance_of(name, printed, computed), computed.value
            if name in COUNTS and printed == 0 and rows.empty:
                value = 0  # the paper has no test there either
            if np.isnan(value):
                found = NEEDS_DATA
                note = "Too few ratios give this figure." if len(rows) else "No test gives a ratio."
            else:
                is_fitted = bool(published.fitted) and name not in COUNTS
                low, high = published.plausible(value) if is_fitted else (value, value)
                found = verdict(float(printed), tolerance, low, high, is_fitted=is_fitted)
                notes = {
                    DIFFERS: causes.get(name, NO_CAUSE),
                    DEPENDS: fitted_note(published.fitted),
                }
                note = notes.get(found, "")
            yield place | {
                "entry": position,
                "statistic": name,
                "published": f"{printed:f}",
                "computed": None if np.isnan(value) else value,
                "tolerance": tolerance,
                "verdict": found,
                "note": note,
            }


def _rows_of(
    entry: PublishedFigures, counted: pd.DataFrame, study: Description, key: str
) -> tuple[Row, pd.DataFrame]:
    """What an entry is of, in the study's own words, and the ratios that belong to that."""
    method, quantity = method_and_quantity(entry.method, entry.quantity, study, key)
    band = known_name(entry.band, [*study["bands"], ALL], "band", f"{key}.band")
    level = known_name(entry.level, [*study["levels"], ALL], "level", f"{key}.level")
    rows = counted[(counted["method"] == method) & (counted["quantity"] == quantity)]
    # Steel and FRP bars are never pooled.
    if bars := entry.bars or ("steel" if rows["bars"].nunique() > 1 else ""):
        rows = rows[rows["bars"] == bars]
    for column, wanted in ("band", band), ("level_name", level):
        if wanted != ALL:
            rows = rows[rows[column] == wanted]
    # Only what the method's name leaves open.
    of = [quantity if len(study["quantities"]) > 1 else "", bars and f"{bars} bars"]
    place = {"method": method, "band": band, "level": level, "of": ", ".join(filter(None, of))}
    return place, rows


def _ratio_set(rows: pd.DataFrame, rounding: pd.DataFrame) -> RatioSet:
    is_shared = rows.groupby("specimen")["programme"].transform("nunique") > 1
    marks = rows["specimen"].mask(is_shared, rows["specimen"] + " of " + rows["programme"])
    return RatioSet(
        ratio=rows["ratio"].to_numpy(float),
        rounding=rounding.loc[rows.index].to_numpy(float),
        specimen=rows.groupby(SPECIMEN).ngroup().to_numpy(),
        programme=pd.factorize(rows["programme"])[0],
        mark=marks.to_numpy(object),
        level=rows["level_name"].to_numpy(object),
        printed=rows["printed"].to_numpy(float),
        differs=rows["differs"].to_numpy(bool),
        printed_rounding=rows["printed_rounding"].to_numpy(float),
    )
