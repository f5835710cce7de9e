"""A whole study in memory: the tests go in, and its tables come out. No file is touched."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from calcobs.calc.evaluate import FAILED
from calcobs.core.errors import InputError, Problem
from calcobs.core.quantities import Quantity
from calcobs.datasets.assemble import stack_tables
from calcobs.studies.curves import curves_of
from calcobs.studies.description import describe_study
from calcobs.studies.method_list import quantities_of
from calcobs.studies.points import Placed, place_points
from calcobs.studies.ratios import ratios_of, stack
from calcobs.studies.settings import Study
from calcobs.studies.unmatched_names import unmatched_names


@dataclass
class StudyRun:
    """Each table is calculated when it is first asked for, and is as its file in results/."""

    name: str
    study: Study
    specimens: pd.DataFrame
    readings: pd.DataFrame
    # The user's files of methods that failed to load.
    not_loaded: Sequence[Problem] = ()

    @cached_property
    def _placed(self) -> dict[Quantity, Placed]:
        try:
            return {
                quantity: place_points(self.specimens, self.readings, self.study, quantity)
                for quantity in quantities_of(self.study)
            }
        except InputError as error:  # a filter can only be checked against the data
            raise InputError(map(self._in_config, error.problems)) from None

    @cached_property
    def points(self) -> pd.DataFrame:
        return stack_tables([placed.points for placed in self._placed.values()])

    @cached_property
    def ratios(self) -> pd.DataFrame:
        return ratios_of(self.points, self.study)

    @cached_property
    def variants(self) -> pd.DataFrame:
        parts = [
            ratios_of(self.points, self.study.under(changes)).assign(variant=name)
            for name, changes in self.study.sensitivity.items()
        ]
        return stack(parts, "variant")

    @cached_property
    def curves(self) -> pd.DataFrame:
        return curves_of(self._placed, self.study)

    @cached_property
    def description(self) -> dict[str, Any]:
        # A method may raise under a variant alone.
        failed = stack([rows[rows["status"] == FAILED] for rows in (self.ratios, self.variants)])
        unmatched = unmatched_names(self.specimens, self.study)
        return describe_study(self.name, self.study, self.points) | {
            "failures": [*map(str, self.not_loaded), *failed.drop_duplicates("method")["warning"]],
            "warnings": [str(self._in_config(Problem(cause, key=key))) for key, cause in unmatched],
        }

    def _in_config(self, problem: Problem) -> Problem:
        if problem.file:
            return problem
        return replace(problem, file="config.yaml", key=f"studies.{self.name}.{problem.key}")
