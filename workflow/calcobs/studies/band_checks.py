"""Checks of a study's `band_by` against its tests."""

from collections.abc import Iterator

import pandas as pd

from calcobs.core.column_names import sources_of
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.studies.bands import BAND_VALUE, RHO
from calcobs.studies.method_list import quantities_of
from calcobs.studies.points import inputs_of
from calcobs.studies.selection import is_column, with_properties
from calcobs.studies.settings import Study


def check_band_column(points: pd.DataFrame, study: Study, columns: list[str]) -> None:
    """Refuse a name that means nothing. `columns` are those of all the datasets of the run."""
    column = study.band_by
    if column == RHO or is_column(column, columns):
        return
    if with_properties(inputs_of(points), study)[BAND_VALUE].isna().all():
        cause = f"no dataset has the column {column}{did_you_mean(column, columns)}"
        raise InputError(Problem(cause, key="band_by"))


def band_doubts(ratios: pd.DataFrame, study: Study) -> Iterator[str]:
    """Why the bands that a study asked for could mislead."""
    counted = ratios["status"] == "ok"
    if not counted.any():
        return
    if study.band_by == RHO:
        # ρ is also the default, which a user's own kind may well lack.
        if "band_by" in study.model_fields_set and (ratios.loc[counted, "band"] == "").all():
            yield from study.main_bands.doubts([], edges_of_rho=False)
        return
    values = ratios.loc[counted, BAND_VALUE]
    yield from study.main_bands.doubts(values, edges_of_rho=study.bands_inherited)
    observed = [name for q in quantities_of(study) for name in (q.result_column, q.reading) if name]
    if sources_of(study.band_by, observed):
        yield study.main_bands.of_the_result
