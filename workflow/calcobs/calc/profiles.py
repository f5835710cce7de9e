"""`calcobs.bond_profiles`: slip, bond stress and forces between two cracks of a tie."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.calc.table import groups_of, with_results
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.methods.discovery import load_methods
from calcobs.methods.options import parse_options
from calcobs.methods.registry import exact_id
from calcobs.methods.ties.discrete import POSITION, PROFILES
from calcobs.tables.standard import standardise

POINTS = 101
_COLUMNS = ["x_mm", "slip_mm", "bond_stress_MPa", "Ns_kN", "Nc_kN", "status", "warning", "assumed"]


def bond_profiles(frame: pd.DataFrame) -> pd.DataFrame:
    """Each row of `frame` 101 times, with the state of its tie from one crack to the next.

    Args:
        frame: Rows as for `calculate`, with a bond law as `method` and no need of a `quantity`.
            Without `P_kN` the tie has just cracked.

    Returns:
        The rows with `x_mm`, `slip_mm`, `bond_stress_MPa`, `Ns_kN` (bars), `Nc_kN` (concrete),
            `status`, `warning` and `assumed`.

    Raises:
        InputError: The table cannot be read, or names an unknown bond law or option.
    """
    load_methods()
    table = standardise(frame)
    problems = errors_in(table.problems)
    if "method" not in table.frame.columns:
        problems.append(Problem("the column is missing", table.file, column="method"))
    if problems:
        raise InputError(problems)

    parts = [pd.DataFrame(columns=_COLUMNS)] if frame.empty else []
    for (id, _, options, profile), rows in groups_of(table.frame):
        ties, id = table.frame.iloc[rows], exact_id(id)
        if id not in PROFILES:
            cause = f"{id!r} is not a bond law; there are {', '.join(sorted(PROFILES))}"
            raise InputError(Problem(cause, table.file, int(ties.index[0]), "method"))
        try:
            given = ({"profile": profile} if profile else {}) | parse_options(options)
            parts.append(profiles_of(ties, id, given))
        except InputError as error:
            problem = Problem(str(error), table.file, int(ties.index[0]), "options")
            raise InputError(problem) from None
    return with_results(_repeated(frame), pd.concat(parts).sort_index(kind="stable"))


def profiles_of(ties: pd.DataFrame, id: str, options: Mapping[str, object]) -> pd.DataFrame:
    """The profile columns for the rows of a standard table, each under its row's index."""
    position = np.tile(np.arange(POINTS) / (POINTS - 1), len(ties))
    results = run_method(_repeated(ties).assign(**{POSITION: position}), PROFILES[id], options)
    return results.rename(columns={"x_calc": "slip_mm"}).reindex(columns=_COLUMNS)


def _repeated(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.iloc[np.repeat(np.arange(len(frame)), POINTS)]
