"""How far the rounding of a paper's printed inputs can move each ratio of a study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.studies.held_out import HeldOut
from calcobs.studies.method_list import all_methods
from calcobs.studies.points import inputs_of
from calcobs.studies.settings import Study

# The two values of a ratio. A `table` has no other inputs.
VALUES = ("x_obs", "x_calc")


def rounding_of_values(ratios: pd.DataFrame, steps: Mapping[str, float]) -> pd.DataFrame:
    """For those of `VALUES` that have a step, half of it as a fraction of each row's value."""
    given = [name for name in VALUES if name in steps]
    shares = pd.DataFrame({n: steps[n] / 2 / ratios[n].abs() for n in given}, ratios.index)
    return shares.where(np.isfinite(shares), 0.0)


def rounding_of_inputs(points: pd.DataFrame, ratios: pd.DataFrame, study: Study) -> pd.DataFrame:
    """A column for each input in `published.rounded`, and a row for each of the ratios.

    A cell is the relative change of the ratio when that input moves by half a step.
    """
    steps = study.published.rounded if study.published else {}
    shares = rounding_of_values(ratios, steps)
    if ratios.empty or not (names := [name for name in steps if name not in VALUES]):
        return shares
    inputs = inputs_of(points)
    numeric = list(inputs.select_dtypes("number").dropna(axis="columns", how="all"))
    for name in names:
        if name not in numeric:
            hint = did_you_mean(name, map(str, [*numeric, *VALUES]))
            cause = f"the tests have no such input{hint}; the observed value is called x_obs"
            raise InputError(Problem(cause, key=f"published.rounded.{name}"))
        shares[name] = 0.0
    for chosen in all_methods(study):
        is_own = (ratios["method"] == chosen.label) & (ratios["quantity"] == chosen.method.quantity)
        own = ratios[is_own & np.isfinite(ratios["x_calc"]) & (ratios["x_calc"] != 0)]
        if chosen.predictions or chosen.learner or own.empty:
            continue
        rows = inputs.loc[own["point"]].reset_index(drop=True)
        for name in names:
            changes = []
            for sign in -1, 1:
                moved = rows.assign(**{name: rows[name] + sign * steps[name] / 2})
                if chosen.fit:
                    result = HeldOut.from_ratios(own, chosen).results(moved, chosen, study)
                else:
                    result = run_method(moved, chosen.method, chosen.settings(study))
                changes.append(np.abs(result["x_calc"].to_numpy() / own["x_calc"].to_numpy() - 1))
            shares.loc[own.index, name] = np.nan_to_num(np.fmax(*changes))
    return shares
