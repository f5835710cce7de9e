"""A dataset's tests beside a code's estimate, for the picture that shows a wrong unit or sign."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.arrays import Floats
from calcobs.core.column_names import split_name
from calcobs.core.errors import InputError
from calcobs.core.quantities import LOADS, QUANTITIES, Quantity, quantity_read_in
from calcobs.datasets.derived import LONG_TERM
from calcobs.datasets.first_loading import Curve, rising
from calcobs.datasets.model import Dataset, numbers, values
from calcobs.datasets.records import Record, records_of
from calcobs.datasets.written_points import WrittenPoints
from calcobs.members.kinds import member_named
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import find_for_kind
from calcobs.studies.levels import scale_of
from calcobs.studies.points import with_specimens
from calcobs.studies.readings import DURATION, one_result, readings_of, with_both_loads

# A specimen is estimated by the first of these that can calculate it.
_ESTIMATES = ("ec2_2004", "aci318_block", "first_yield", "aci440_15", "aci440_4r_04", "aci318_19")
_LEVELS = np.arange(1, 11) / 10


@dataclass
class CurvePreview:
    """One record. Each `Curve` has the load, or else the days under load, and the reading."""

    title: str
    driver_column: str
    column: str
    written: Curve
    read: Curve
    method: str = ""
    estimate: Curve | None = None
    levels: Floats = field(default_factory=lambda: np.empty(0))


@dataclass
class ResultPreview:
    """One column's single results. An estimate is NaN where no code gives one."""

    column: str
    marks: list[str]
    observed: Floats
    estimated: Floats
    methods: list[str]


def previews_of(dataset: Dataset) -> Iterator[CurvePreview | ResultPreview]:
    """The single results first, then each curve. Excluded specimens are left out."""
    load_built_in()
    specimens = dataset.specimens[dataset.specimens["excluded"] == ""].reset_index(drop=True)
    yield from _stated_results(specimens)
    records = list(records_of(specimens, dataset.readings))
    for column in dict.fromkeys(record.column for record in records):
        single = [it.owner for it in records if it.column == column and len(it.rows) == 1]
        if single:
            quantity = quantity_read_in(column)
            rows = readings_of(specimens, dataset.readings, quantity)
            yield _single_readings(rows[rows["_position"].isin(single)], specimens, quantity)
    written = WrittenPoints(dataset)
    for record in (record for record in records if len(record.rows) > 1):
        specimen = specimens.iloc[[record.owner]].reset_index(drop=True)
        yield _under_rising_load(record, specimen, written.of(record))
    if numbers(dataset.readings, LONG_TERM).notna().any():
        yield from _over_time(specimens, dataset.readings)


def _estimates(cases: pd.DataFrame, quantity: Quantity) -> tuple[Floats, list[str]]:
    """A value for each case in the quantity's unit, and the methods that gave any."""
    found, used = np.full(len(cases), np.nan), []
    for kind in cases["kind"].unique():
        for method in (m for id in _ESTIMATES for m in find_for_kind(id, quantity.id, kind)):
            rows = np.flatnonzero((cases["kind"] == kind) & np.isnan(found))
            if len(rows) and method.built_in:
                found[rows] = run_method(cases.iloc[rows], method, {})["x_calc"]
                used += [method.id] if np.isfinite(found[rows]).any() else []
    return found, list(dict.fromkeys(used))


def _stated_results(specimens: pd.DataFrame) -> Iterator[ResultPreview]:
    known = {split_name(it.result_column)[0]: it for it in QUANTITIES.values() if not it.reading}
    for column in specimens.select_dtypes("number").filter(regex="^obs_").columns:
        observed = specimens[column].to_numpy(float)
        given = ~np.isnan(observed)
        estimated, methods = np.full(len(specimens), np.nan), list[str]()
        if quantity := known.get(split_name(column)[0]):
            with suppress(InputError):  # a unit that the quantity cannot have
                observed, column = one_result(specimens, quantity), quantity.result_column
                estimated[given], methods = _estimates(specimens[given], quantity)
        if given.any():
            marks = specimens["specimen"][given].tolist()
            yield ResultPreview(column, marks, observed[given], estimated[given], methods)


def _single_readings(
    rows: pd.DataFrame, specimens: pd.DataFrame, quantity: Quantity
) -> ResultPreview:
    cases = _cases(rows, specimens)
    marks, observed = cases["specimen"].tolist(), rows["_x_obs"].to_numpy()
    return ResultPreview(quantity.reading, marks, observed, *_estimates(cases, quantity))


def _cases(rows: pd.DataFrame, specimens: pd.DataFrame) -> pd.DataFrame:
    return with_specimens(rows, specimens.drop(columns=list(LOADS), errors="ignore"))


def _title(specimen: "pd.Series[str]") -> str:
    is_named = specimen["programme"] != specimen["dataset"]
    return specimen["specimen"] + (f", {specimen['programme']}" if is_named else "")


def _under_rising_load(record: Record, specimen: pd.DataFrame, written: Curve) -> CurvePreview:
    kept, quantity = rising(record.curve.load), quantity_read_in(record.column)
    read = Curve(record.curve.load[kept], record.curve.x[kept])
    title = _title(specimen.iloc[0])
    preview = CurvePreview(title, record.load_column, record.column, written, read)
    member = member_named(specimen["kind"].item())
    if not member.has_section:
        return preview

    def under(column: str, loads: Floats) -> pd.DataFrame:
        rows = pd.DataFrame({column: loads, "_position": 0, "_warning": ""})
        return with_both_loads(rows, specimen, quantity)

    scale = scale_of(specimen, member, quantity)
    levels = np.array([scale.load_at(level)[0] for level in _LEVELS])
    preview.levels = under(member.action_for(quantity), levels)[record.load_column].to_numpy()
    # Up to the calculated capacity, so that a load in the wrong unit stands out.
    top = preview.levels[-1] if np.isfinite(preview.levels[-1]) else read.load.max()
    loads = np.linspace(0, top, 61)[1:]
    estimated, methods = _estimates(_cases(under(record.load_column, loads), specimen), quantity)
    if methods:
        preview.method, preview.estimate = methods[0], Curve(loads, estimated)
    return preview


def _over_time(
    specimens: pd.DataFrame, readings: pd.DataFrame
) -> Iterator[CurvePreview | ResultPreview]:
    quantity = quantity_read_in(LONG_TERM)
    found = readings_of(specimens, readings, quantity)
    is_single = ~found["_position"].duplicated(keep=False)
    if is_single.any():
        yield _single_readings(found[is_single], specimens, quantity)
    for _, rows in found[~is_single].groupby("_position"):
        read = Curve(values(rows, DURATION).to_numpy(), rows["_x_obs"].to_numpy())
        some = rows.iloc[:: len(rows) // 100 + 1]
        cases = _cases(some, specimens)
        preview = CurvePreview(_title(cases.iloc[0]), DURATION, LONG_TERM, read, read)
        estimated, methods = _estimates(cases, quantity)
        if methods:
            preview.method = methods[0]
            preview.estimate = Curve(values(some, DURATION).to_numpy(), estimated)
        yield preview
