"""A whole study in memory: the tests go in, and its tables come out. No file is written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from calcobs.calc.evaluate import FAILED
from calcobs.core.direction import CALCULATED_ZERO
from calcobs.core.errors import Problem
from calcobs.core.quantities import Quantity
from calcobs.datasets.assemble import stack_tables
from calcobs.studies.band_checks import band_doubts, check_band_column
from calcobs.studies.calculation import Calculation, Store
from calcobs.studies.config import keys_of_study, placed_in_study
from calcobs.studies.curves import curves_of
from calcobs.studies.description import describe_study
from calcobs.studies.fitting import fits_table
from calcobs.studies.folds import repeats_in
from calcobs.studies.method_list import all_methods, quantities_of
from calcobs.studies.points import Placed, place_points, with_groups
from calcobs.studies.predictions import mismatches
from calcobs.studies.ratios import ratios_of, shared_columns, stack
from calcobs.studies.selection import FILTERED_OUT
from calcobs.studies.settings import Study
from calcobs.studies.trend_columns import check_trend_names, trend_doubts
from calcobs.studies.unmatched_names import unmatched_groups, unmatched_names


@dataclass
class StudyRun:
    """Each table is calculated when it is first asked for, and is as its file in results/."""

    name: str
    study: Study
    specimens: pd.DataFrame
    readings: pd.DataFrame
    # The user's files of methods that failed to load.
    not_loaded: Sequence[Problem] = ()
    store: Store | None = None

    @cached_property
    def points(self) -> pd.DataFrame:
        with keys_of_study(self.name):
            points = stack_tables([placed.points for placed in self._placed.values()])
            if len(points):
                columns = [*self.specimens.columns, *self.readings.columns]
                check_band_column(points, self.study, columns)
                check_trend_names(self.study, [*columns, *points.columns])
            return with_groups(points, self.study)

    @property
    def has_data(self) -> bool:
        """Whether a point may count, in the study or in a variant. No method runs to tell."""
        taken = ~self.points["status"].isin([FILTERED_OUT, "excluded"])
        return bool((taken & (self.points["status_if_kept"] == "ok")).any())

    @cached_property
    def ratios(self) -> pd.DataFrame:
        return stack(self._ratios_under({self.name: self.study}, named=False), self.study)

    @cached_property
    def variants(self) -> pd.DataFrame:
        variants = {name: self.study.under(each) for name, each in self.study.sensitivity.items()}
        return stack(
            self._ratios_under(variants, named=True) if variants else [], self.study, "variant"
        )

    @cached_property
    def fits(self) -> pd.DataFrame:
        # A formula is fitted once for all its quantities.
        trained = {
            (chosen.label, chosen.learner): chosen
            for chosen in all_methods(self.study)
            if chosen.is_held_out
        }
        return fits_table([self._calculation.fit_of(each, self.study) for each in trained.values()])

    @cached_property
    def curves(self) -> pd.DataFrame:
        return curves_of(self._placed, self.study, self._calculation, lambda: self.ratios)

    @cached_property
    def description(self) -> dict[str, Any]:
        # A method may raise under a variant alone.
        tables = (rows[["method", "status", "warning"]] for rows in (self.ratios, self.variants))
        failed = pd.concat(rows[rows["status"] == FAILED] for rows in tables)
        return describe_study(self.name, self.study, self.points, self.ratios) | {
            "failures": [*map(str, self.not_loaded), *failed.drop_duplicates("method")["warning"]],
            "warnings": list(dict.fromkeys(self._warnings())),
        }

    @cached_property
    def _placed(self) -> dict[Quantity, Placed]:
        with keys_of_study(self.name):  # a filter can only be checked against the data
            return {
                quantity: place_points(self.specimens, self.readings, self.study, quantity)
                for quantity in quantities_of(self.study)
            }

    @cached_property
    def _calculation(self) -> Calculation:
        return Calculation(self.points, self.study, repeats_in(self.specimens), self.store)

    @cached_property
    def _shared(self) -> list[pd.DataFrame]:
        points = self._calculation.points
        with keys_of_study(self.name):
            return [shared_columns(own, self.study) for own in points.values()]

    def _ratios_under(self, studies: dict[str, Study], named: bool) -> list[pd.DataFrame]:
        return [ratios_of(self._calculation, shared, studies, named) for shared in self._shared]

    def _warnings(self) -> Iterator[str]:
        names = [*unmatched_names(self.specimens, self.study, self.points)]
        if self.has_data:
            names += unmatched_groups(self.points, self.specimens, self.study)
            names += [("band_by", cause) for cause in band_doubts(self.ratios, self.study)]
            names += [("trends", cause) for cause in trend_doubts(self.ratios, self.study)]
            names += [("methods", cause) for cause in self._users_methods_without_results()]
            names += [("ratio", cause) for cause in self._zeros_left_out()]
        yield from (
            str(placed_in_study(Problem(cause, key=key), self.name)) for key, cause in names
        )
        for chosen in all_methods(self.study):
            if chosen.learner and self.has_data:
                doubted = self._calculation.fit_of(chosen, self.study).doubts
                yield from (f"{chosen.label}: {doubt}" for doubt in doubted)
            if chosen.predictions:
                own = self.ratios["method"] == chosen.label
                own &= self.ratios["quantity"] == chosen.method.quantity
                ratios = self.ratios[own]
                is_used = ratios["x_calc"].notna().any()
                doubts = self._calculation.predicted(chosen, self.study).doubts() if is_used else ()
                yield from mismatches(chosen.predictions, ratios, self.specimens, doubts)

    def _users_methods_without_results(self) -> Iterator[str]:
        """A built-in method may well suit none of the tests, but a user's was written for them."""
        own = (m for m in all_methods(self.study) if not (m.method.built_in or m.predictions))
        for label in dict.fromkeys(chosen.label for chosen in own):
            status = self.ratios.loc[self.ratios["method"] == label, "status"]
            status = status[~status.isin(self.points["status"].unique()) | (status == "ok")]
            # A method that raised is named among the failures.
            if len(status) and not status.isin(["ok", FAILED]).any():
                yield f"{label} has no result for any test, mostly as {status.mode()[0]}"

    def _zeros_left_out(self) -> Iterator[str]:
        methods = self.ratios.loc[self.ratios["status"] == CALCULATED_ZERO, "method"]
        for method, count in methods.value_counts(sort=False).items():
            yield (
                f"{method} calculates zero in {count} of its rows; they have no "
                f"{self.study.ratio} and are left out, which flatters it"
            )
