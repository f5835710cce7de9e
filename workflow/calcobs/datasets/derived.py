"""What a dataset does not state, but follows from what it does.

Observed values are worked out here. Inputs are left to the rules that every method shares.
"""

from itertools import product

import numpy as np
import pandas as pd

from calcobs.core.arrays import Index, Mask
from calcobs.core.column_names import conversion, sources_of, split_name
from calcobs.core.columns import COLUMNS, LATER_COLUMNS, tag_name
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.datasets import history
from calcobs.datasets.model import Dataset, as_cases, given, known_arrays, numbers, owners, values
from calcobs.members.kinds import Kinds
from calcobs.methods.cases import Cases
from calcobs.methods.row_notes import RowNotes
from calcobs.tables.table import Table

LONG_TERM, ELONGATION = "long_term_deflection_mm", "elongation_mm"
# The readings whose names no user can have taken for a column of their own.
STANDARD_READINGS = tuple(name for name in MEASURED if name in COLUMNS)
_CAPACITY = "obs_moment_capacity_kNm"
_INPUTS = ("As_mm2", "As2_mm2", "d_mm")


def add_millimetres(table: Table) -> None:
    """Beside elongation_in, elongation_mm: the reader converts only standard columns."""
    frame = table.frame
    for name, wanted in product(frame.select_dtypes("number").columns, (LONG_TERM, ELONGATION)):
        if wanted not in frame and (factor := conversion(tag_name(name), wanted)):
            frame[wanted] = frame[name] * factor
            table.headers[wanted] = written = table.headers.get(name, name)
            table.units[wanted] = split_name(tag_name(name))[1] or "mm"
            # It is no near miss any more.
            table.problems = [p for p in table.problems if p.column != written or p.row]


def with_conditions_converted(dataset: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    """A sustained load's conditions under their own names too: age_days beside age_months.

    Sampling and the checks then need to know one unit only.
    """
    numeric = rows.select_dtypes("number").columns
    for wanted in (name for name, it in LATER_COLUMNS.items() if it.topic == "sustained"):
        for name, factor in sources_of(wanted, numeric):
            if name != wanted and values(rows, wanted).dtype != "str":
                rows = rows.assign(**{wanted: values(rows, wanted).fillna(rows[name] * factor)})
                for origin in (o for o in dataset.origins.values() if name in o.headers):
                    origin.headers.setdefault(wanted, origin.headers[name])
    return rows


def with_creep_between_readings(specimens: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
    """Creep and shrinkage at every deflection of a record, from the readings that have them.

    A code's model would otherwise step in between two measured values.
    """
    sparse = [name for name in history.GROWING if values(readings, name, "").dtype == float]
    if not sparse or specimens.empty:
        return readings
    owner = pd.Series(owners(specimens, readings), readings.index)
    start = pd.Series(numbers(specimens, "loading_age_days").to_numpy()[owner], readings.index)
    start = numbers(readings, "loading_age_days").fillna(start)
    days = numbers(readings, "duration_days").fillna(numbers(readings, "age_days") - start)
    for name in sparse:
        found = history.between_readings(readings[name], days, owner.where(owner >= 0))
        filled = readings[name].isna() & found.notna() & numbers(readings, LONG_TERM).notna()
        _assume(specimens, np.isin(range(len(specimens)), owner[filled & (days > 0)]), name)
        readings = readings.assign(**{name: readings[name].mask(filled, found)})
    return readings


def observed(table: pd.DataFrame) -> "pd.Series[bool]":
    """The rows that hold a reading. Words in a later column make it the user's own."""
    return given(table, *STANDARD_READINGS) | numbers(table, LONG_TERM).notna()


def with_strains(
    dataset: Dataset, specimens: pd.DataFrame, readings: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A tie's mean strain from its elongation, unless it has any measured strain.

    The two may come from different gauges, which must not be mixed in one curve.
    """
    if specimens.empty or ELONGATION not in (*specimens, *readings):
        return specimens, readings
    own, owner = np.arange(len(specimens)), owners(specimens, readings)
    stretches = Kinds(specimens["kind"]).where(lambda member: member.stretches)
    wanted = ~given(specimens, "mean_strain") & stretches
    wanted &= ~np.isin(own, owner[given(readings, "mean_strain")])
    readings = _strains(dataset, readings, specimens, np.where(wanted.to_numpy()[owner], owner, -1))
    return _strains(dataset, specimens, specimens, np.where(wanted, own, -1)), readings


def _strains(
    dataset: Dataset, rows: pd.DataFrame, specimens: pd.DataFrame, owner: Index
) -> pd.DataFrame:
    """`owner` is each row's position in `specimens`, or -1 for one that stays as it is."""
    c, elongation = as_cases(specimens), numbers(rows, ELONGATION)
    lacking = elongation.notna() & given(rows, *LOADS) & (owner >= 0)
    if not lacking.any():
        return rows
    gauge = as_cases(rows).get_numbers("gauge_length", c.get_numbers("gauge_length")[owner])
    length = np.where(gauge > 0, gauge, np.where(np.isnan(gauge), c.get("length")[owner], np.nan))
    cause = "gives no strain without gauge_length_mm, or else length_mm, above zero"
    unknown = rows[lacking & ~(length > 0)].drop_duplicates("specimen")
    dataset.note(unknown, ELONGATION, cause, "warning")
    lacking &= length > 0
    for file in rows["_file"][lacking].unique():
        origin = dataset.origins[file]
        origin.headers.setdefault("mean_strain", origin.headers.get(ELONGATION, ELONGATION))
    _assume(specimens, np.isin(range(len(specimens)), owner[lacking]), "mean_strain")
    strain = values(rows, "mean_strain").mask(lacking, elongation / length)
    return rows.assign(mean_strain=strain)


def with_sustained_loads(readings: pd.DataFrame, specimens: pd.DataFrame) -> pd.DataFrame:
    """The load of a record over time may stand once, in the specimen's row."""
    unloaded = numbers(readings, LONG_TERM).notna() & ~given(readings, *LOADS)
    if not unloaded.any():
        return readings
    own = specimens.filter(LOADS).reset_index(drop=True).reindex(owners(specimens, readings))
    loads = {n: values(readings, n).mask(unloaded, own[n].to_numpy()) for n in own.columns}
    return readings.assign(**loads)


def with_moments(dataset: Dataset, specimens: pd.DataFrame) -> pd.DataFrame:
    """A column's moment capacity: its largest lateral load times the lever, shear_span_mm."""
    if not sources_of("lateral_load_kN", specimens.columns):
        return specimens
    c = as_cases(specimens)
    load, lever = np.abs(c.get_numbers("lateral_load")), c.get("shear_span")
    is_compressed = Kinds(specimens["kind"]).where(lambda member: member.is_compressed)
    lacking = ~given(specimens, _CAPACITY) & is_compressed & (load > 0)
    cause = "gives no moment without its lever, shear_span_mm"
    dataset.note(specimens[lacking & ~(lever > 0)], "lateral_load_kN", cause, "warning")
    if not (lacking := lacking & (lever > 0)).any():
        return specimens
    for file in specimens["_file"][lacking].unique():
        headers = dataset.origins[file].headers
        headers.setdefault(_CAPACITY, headers.get("lateral_load_kN", "lateral_load_kN"))
    _assume(specimens, lacking.to_numpy(), _CAPACITY)
    return specimens.assign(
        **{_CAPACITY: values(specimens, _CAPACITY).mask(lacking, load * lever / 1e6)}
    )


def _assume(specimens: pd.DataFrame, rows: Mask, name: str) -> None:
    listed = (specimens["assumed"] + ";" + name).str.removeprefix(";")
    specimens["assumed"] = specimens["assumed"].mask(rows, listed)


def derive_inputs(specimens: pd.DataFrame) -> tuple[pd.DataFrame, RowNotes]:
    """The specimens with the bars and depths that methods will derive, listed in `assumed`."""
    notes, specimens = RowNotes(len(specimens)), specimens.copy()
    c = Cases(known_arrays(specimens), len(specimens), notes=notes)
    for name in _INPUTS:
        with np.errstate(all="ignore"):
            found = c.get(COLUMNS[name].symbol)
        if (derived := ~given(specimens, name) & (found > 0)).any():
            specimens[name] = values(specimens, name).mask(derived, found)
            _assume(specimens, derived.to_numpy(), name)
    return specimens, notes


def derivations(specimens: pd.DataFrame) -> dict[str, int]:
    """Each rule that fills a value, in words, and for how many specimens."""
    specimens = specimens[specimens["excluded"] == ""]
    said = pd.Series(derive_inputs(specimens)[1].notes("assumed").by_row(), dtype="str")
    counts = {str(words): n for words, n in said.str.split("; ").explode().value_counts().items()}
    listed = specimens["assumed"].str.split(";").explode()
    counts["mean strain = elongation/length"] = (listed == "mean_strain").sum()
    for name in history.GROWING:
        counts[f"{name} between its readings"] = (listed == name).sum()
    counts["moment = lateral load · shear span"] = (listed == _CAPACITY).sum()
    return {words: int(count) for words, count in counts.items() if words and count}
