"""`calcobs.invert`: the inverse technique on DataFrames."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from calcobs.core.errors import InputError, errors_in
from calcobs.inversion.law import Choices, invert_measured
from calcobs.inversion.measured import paired
from calcobs.tables.standard import standardise
from calcobs.tables.table import Table


def invert(
    curve: pd.DataFrame,
    section: "pd.DataFrame | pd.Series[Any] | Mapping[str, object] | None" = None,
    *,
    specimen: str | None = None,
    compression: Literal["ec2", "linear"] = "ec2",
    smooth: bool = True,
    noise: float | None = None,
    rising: bool = False,
    cracking_moment: float | None = None,
    up_to: float | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Derive the concrete's tension law from a measured moment-curvature diagram.

    It is the law with which a layered rectangle follows the diagram. Hand it to `tension_law`
    to judge it on other tests. Columns may be in any known unit, such as `M_Nm`.

    Args:
        curve: The readings in test order: `curvature_per_m`, and `M_kNm`, the moment on the
            section. `P_kN` serves for the moment if the section gives the span and loading.
        section: `b_mm`, `h_mm`, `d_mm`, `As_mm2` and `fcm_MPa`, and where known `Ec_MPa`,
            `fct_MPa`, `Es_MPa`, `fy_MPa` and top bars: a table, one of its rows, or a dict.
            Leave it out if those columns stand in `curve`.
        specimen: Which one, if the tables have several in their column `specimen`.
        compression: The compressed concrete's law. Take `linear` for a diagram that was
            calculated by a code's formula.
        smooth: Fit a smooth curve to the readings first. The technique amplifies scatter.
        noise: The scatter of a curvature, in %. By default it is estimated from the readings.
        rising: Leave out readings below an earlier load, and sort the rest by curvature.
        cracking_moment: The observed one, in kN·m. By default it follows from fct.
        up_to: The moment at which to stop, in kN·m. With `fy_MPa` it stops at yield anyway.
        seed: Of the random draws behind the band.

    Returns:
        A row for each inverted reading: `row` (its position in `curve`, from 1), `M_kNm`,
        `curvature_per_m`, `M_used_kNm` (after smoothing), the law as `strain` and `stress_MPa`
        and as `strain_over_ecr` and `stress_over_fct`, and the 95 % band for scatter,
        `stress_low_MPa` and `stress_high_MPa`. `attrs["notes"]` lists what was assumed and left
        out. Doubts about the input are also issued as a `UserWarning`.

    Raises:
        InputError: A column is missing or impossible, the curvature does not rise, fewer than six
            readings lie above cracking, or no stress gives a reading. The message names the row.
    """
    if isinstance(section, Mapping | pd.Series):
        section = pd.DataFrame([dict(section)])
    try:
        choices = Choices(compression, smooth, noise, rising, cracking_moment, up_to, seed)
        readings = _table(curve, "curve")
        sections = None if section is None else _table(section, "section")
        measured = paired(readings, sections, None if specimen is None else str(specimen))
        inversion = invert_measured(measured, choices)
    except InputError as error:
        problems = [replace(each, cause=_as_arguments(each.cause)) for each in error.problems]
        raise InputError(problems) from None
    inversion.law.attrs["notes"] = notes = [_as_arguments(note) for note in inversion.notes]
    for note in notes:
        if note.startswith("Warning: "):
            warnings.warn(note.removeprefix("Warning: "), stacklevel=2)
    return inversion.law


def _table(frame: object, name: str) -> Table:
    """In standard columns, with the argument's name in place of a file's."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name} must be a pandas DataFrame, not {type(frame).__name__}")
    try:
        table = standardise(frame)
    except InputError as error:
        raise InputError([replace(each, file=name) for each in error.problems]) from None
    table = replace(table, file=name, problems=[replace(p, file=name) for p in table.problems])
    if errors := errors_in(table.problems):
        raise InputError(errors)
    for doubt in table.problems:
        warnings.warn(str(doubt), stacklevel=3)
    return table


def _as_arguments(text: str) -> str:
    """A message that names the command's flags, reworded for the function."""
    text = text.replace("--section FILE", "section").replace("--rising", "rising=True")
    return re.sub(r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), text)
