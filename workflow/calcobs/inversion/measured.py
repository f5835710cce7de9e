"""A user's moment-curvature diagram and its section, from files or from tables."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem, did_you_mean, errors_in
from calcobs.datasets.load import load_dataset
from calcobs.datasets.model import KEY, given, values
from calcobs.tables.reader import read_table
from calcobs.tables.table import Table

CURVATURE = "curvature_per_m"


class Measured(NamedTuple):
    """`section` has one row. The rows of both are numbered as in their files."""

    name: str
    readings: Table
    section: Table


def read_measured(curve: Path, section: Path | None, specimen: str | None, **how: Any) -> Measured:
    """From a dataset's folder, or from tables, which are read as `how` tells `read_table`."""
    if curve.is_dir():
        if section or any(how.values()):
            raise InputError("--section and the flags for reading go with a file, not a dataset")
        return _from_dataset(curve, specimen)
    readings = _read(curve, how)
    return paired(readings, _read_section(section, how) if section else None, specimen)


def paired(readings: Table, section: Table | None, specimen: str | None) -> Measured:
    """One specimen's readings with its section, which may stand beside them."""
    if CURVATURE not in readings.frame:
        raise InputError(Problem("the column is missing", readings.file, column=CURVATURE))
    if section is None and "b_mm" not in readings.frame:
        raise InputError(Problem("has no section; give one with --section FILE", readings.file))
    sections = section or readings
    readings = replace(readings, frame=_with_diagram(readings.frame))
    named = next((t for t in (readings, sections) if given(t.frame, "specimen").any()), None)
    if named:
        specimen = _choose(named.frame["specimen"], specimen, named.file)
    elif specimen:
        raise InputError(Problem("has no specimen column to choose from", readings.file))

    diagram, rows = _of(readings, specimen), _of(sections, specimen)
    for name in "dataset", "programme":  # two laboratories may use one mark
        if name in diagram and diagram[name].nunique() > 1:
            cause = f"has diagrams of that mark in more than one {name}; keep the rows of one"
            raise InputError(Problem(cause, readings.file))
        if name in diagram and name in rows and len(rows) > 1:
            rows = rows[rows[name].isin(diagram[name])]
    if section is None:
        rows = _shared_by_all(rows, sections.file)
    if len(rows) != 1:
        cause = f"has {len(rows)} sections{f' named {specimen}' if specimen else ''}; one is needed"
        raise InputError(Problem(cause, sections.file))
    return Measured(
        specimen or Path(readings.file).stem,
        Table(diagram, readings.file, readings.headers, readings.problems),
        Table(
            rows,
            sections.file,
            sections.headers,
            sections.problems if section else [],
            sections.units,
        ),
    )


def _read_section(path: Path, how: dict[str, Any]) -> Table:
    try:
        return _read(path, how | {"sheet": None, "header_row": None, "skip_rows": ()})
    except InputError as error:
        if not any(flag in str(error) for flag in ("--sheet", "--header-row", "--skip-rows")):
            raise
        cause = "that flag applies to the curve; save the section alone, as a plain table"
        raise InputError([*error.problems, Problem(cause)]) from None


def _read(path: Path, how: dict[str, Any]) -> Table:
    table = read_table(path, **how)
    if errors := errors_in(table.problems):
        raise InputError(errors)
    return table


def _with_diagram(frame: pd.DataFrame) -> pd.DataFrame:
    """Less the specimens of which no curvature was read."""
    if not given(frame, "specimen").any() or frame[CURVATURE].isna().all():
        return frame
    return frame[frame["specimen"].isin(frame.loc[frame[CURVATURE].notna(), "specimen"])]


def _of(table: Table, specimen: str | None) -> pd.DataFrame:
    frame = table.frame
    return frame[frame["specimen"] == specimen] if given(frame, "specimen").any() else frame


def _shared_by_all(rows: pd.DataFrame, file: str) -> pd.DataFrame:
    """The section that stands beside the readings, on their first row or on every one."""
    section = rows.drop(columns=[CURVATURE, "M_kNm", "P_kN"], errors="ignore")
    for name in section.filter(regex=r"^(b|h|d2?|As2?|fcm|fcube|fct|Ec|Es)_").columns:
        stated = section[name].dropna()
        if len(other := stated.index[stated.ne(stated.head(1).sum())]):
            raise InputError(Problem("changes within the diagram", file, int(other[0]), name))
    return section.bfill().head(1)


def _choose(names: "pd.Series[str]", specimen: str | None, file: str) -> str:
    known = list(dict.fromkeys(filter(None, names)))
    if specimen is None and len(known) == 1:
        return known[0]
    if specimen in known:
        return str(specimen)
    listed = ", ".join(known[:20]) + (", ..." if known[20:] else "")
    if specimen is None:
        raise InputError(Problem(f"choose one with --specimen: {listed}", file))
    hint = did_you_mean(specimen, known) or f"; it has {listed}"
    raise InputError(Problem(f"has no diagram of {specimen}{hint}", file))


def _from_dataset(folder: Path, specimen: str | None) -> Measured:
    dataset = load_dataset(folder)
    readings = dataset.readings[values(dataset.readings, CURVATURE).notna()]
    if readings.empty:
        raise InputError(Problem(f"has no readings of {CURVATURE}", str(folder)))
    names = readings["specimen"]
    shared = readings.groupby("specimen")["programme"].transform("nunique") > 1
    names = names.mask(shared, readings["programme"] + "/" + names)
    chosen = _choose(names, specimen, str(folder))
    readings = readings[names == chosen]
    section = dataset.specimens.merge(readings[KEY].head(1))

    def table(rows: pd.DataFrame) -> Table:
        origin = dataset.origins[rows["_file"].iloc[0]]
        frame = rows.set_axis(np.asarray(rows["_row"]))
        return Table(frame, origin.path, origin.headers)

    return Measured(chosen, table(readings), table(section))
