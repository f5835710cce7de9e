"""Each specimen's record under a rising load: where it ends, and whether it is one curve."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.columns import known_in_any_unit
from calcobs.core.quantities import LOADS
from calcobs.datasets.derived import ELONGATION, STANDARD_READINGS
from calcobs.datasets.first_loading import DENSE, Curve, rising
from calcobs.datasets.model import KEY, Dataset, given, numbers, owners
from calcobs.datasets.record_end import WHOLE_RECORD, end_of, gauge_direction, sensor_codes

KEEP_ALL = f"If those readings are sound, tag the specimen {WHOLE_RECORD}"


class Record(NamedTuple):
    """One specimen's readings of one column, by their positions in the dataset's tables."""

    owner: int
    rows: Index
    load_column: str
    column: str
    curve: Curve


def records_of(specimens: pd.DataFrame, readings: pd.DataFrame) -> Iterator[Record]:
    """The records that have a load beside their readings, in test order."""
    columns = [name for name in STANDARD_READINGS if name in readings]
    if not columns or specimens.empty:
        return
    owner = owners(specimens, readings)
    loads = {name: numbers(readings, name).to_numpy() for name in LOADS if name in readings}
    for column in columns if loads else ():
        x = numbers(readings, column).to_numpy()
        read = np.flatnonzero((owner >= 0) & ~np.isnan(x))
        read = read[np.argsort(owner[read], kind="stable")]
        for rows in np.split(read, np.flatnonzero(np.diff(owner[read])) + 1):
            known = {name: rows[~np.isnan(load[rows])] for name, load in loads.items()}
            name = max(known, key=lambda name: len(known[name]))
            if len(rows := known[name]):
                curve = Curve(loads[name][rows], x[rows])
                yield Record(int(owner[rows[0]]), rows, name, column, curve)


def end_records(dataset: Dataset) -> None:
    """Blanks the readings beyond each record's end, and warns of that and of a doubtful course.

    The loads stay, since the test went on. `readings_as_written` keeps what was blanked.
    """
    specimens, readings = dataset.specimens, dataset.readings
    dataset.readings_as_written = readings
    lost: dict[str, list[Index]] = {}
    is_judged = (specimens["excluded"] == "").to_numpy()
    # Each cycle of a repeated load may be measured from its own zero.
    in_cycles = given(readings, "cycle").to_numpy()
    labels = list(filter(_may_label_groups, readings.columns))
    for record in records_of(specimens, readings):
        rows, curve = record.rows, record.curve
        if len(rows) < 3 or not is_judged[record.owner] or in_cycles[rows].any():
            continue
        if WHOLE_RECORD in specimens["tags"].iloc[record.owner].split(";"):
            continue
        for name in labels:
            if groups := groups_in(readings[name].iloc[rows], curve.load):
                advice = "If they are not one test, give each its own mark; otherwise "
                advice += dataset.origins[readings["_file"].iloc[rows[0]]].how_to_ignore(name)
                _warn(dataset, rows[0], name, f"{merged_groups(groups)}. {advice}")
        is_lost = _lost_readings(dataset, record)
        if is_lost.any():
            lost.setdefault(record.column, []).append(rows[is_lost])
            lost.setdefault(record.load_column, []).append(rows[sensor_codes(curve.load)])
        _check_direction(dataset, record, is_lost)
    for column, parts in lost.items():
        is_lost = np.isin(np.arange(len(readings)), np.concatenate(parts))
        dataset.readings = dataset.readings.assign(**{column: readings[column].mask(is_lost)})


def _warn(dataset: Dataset, position: int, column: str, cause: str) -> None:
    row = dataset.readings.iloc[[position]]
    dataset.note(row, column, f"{row['specimen'].item()}: {cause}", "warning")


def _lost_readings(dataset: Dataset, record: Record) -> Mask:
    is_lost = sensor_codes(record.curve.x) | sensor_codes(record.curve.load)
    if is_lost[0]:
        cause = "starts with a sensor's code for out of range, which is not used"
        _warn(dataset, record.rows[0], record.column, f"{cause}. {KEEP_ALL}")
    if end := end_of(record.curve, record.column):
        is_lost[end.position :] = True
        cause = ended_record(end.cause, end.position, len(is_lost))
        _warn(dataset, record.rows[end.position], record.column, f"{cause}. {KEEP_ALL}")
    return is_lost


def ended_record(cause: str, kept: int, count: int) -> str:
    return f"{cause}. The record ends there, after {kept:,} of its {count:,} readings"


def _check_direction(dataset: Dataset, record: Record, is_lost: Mask) -> None:
    """A record that is negative throughout is refused elsewhere; these are the doubtful ones."""
    if -record.curve.x.min() > record.curve.x.max() and not is_lost.any():
        return
    rows = record.rows[~is_lost]
    load, x = (values[~is_lost] for values in record.curve)
    at = np.flatnonzero(rising(load))
    if len(at) < 3 or load[at[-1]] <= 0:
        return
    before, after = x[at[:-1]], x[at[1:]]
    # A crack may close when another opens beside it.
    least = 0 if record.column == "crack_width_mm" else np.clip(0.5 * before, 0, None)
    falls = (after < least) & (before - after > 0.1 * np.abs(before))
    falls &= before - after > 0.2 * np.median(np.abs(after))
    backwards = at[1:][falls & (load[at[1:]] > 0.2 * load[at[-1]])]
    if gauge_direction(Curve(load[at], x[at])) < 0 and x[at[-1]] < x[at[0]]:
        origin = dataset.origins[dataset.readings["_file"].iloc[rows[0]]]
        advice = "if the gauge counts downwards, make the dataset anew by `calcobs add --zero`"
        if x[at[-1]] < 0 and dataset.readings["specimen"].nunique() == 1:
            advice = origin.how_to_turn_sign(record.column)
        elif x[at[-1]] < 0:
            advice = "change the sign of its cells"
        cause = f"falls as the load rises, so it runs against the load's direction; {advice}"
        _warn(dataset, rows[0], record.column, cause)
    elif len(backwards) and len(rows) <= DENSE:  # a logger's noise is the audit's matter
        cause = f"{x[backwards[0]]:.4g} is against the load's direction; correct or blank the cell"
        _warn(dataset, rows[backwards[0]], record.column, cause)


def _may_label_groups(name: str) -> bool:
    return not (name in (*KEY, ELONGATION) or name.startswith("_") or known_in_any_unit(name))


def groups_in(labels: "pd.Series[Any]", load: Floats) -> list[str]:
    """The labels, if they divide the readings into several curves that each rise from low loads."""
    codes, names = pd.factorize(labels.mask(labels == "").ffill())
    if not 2 <= len(names) <= min(len(labels) / 3, 200):
        return []
    loads = [np.abs(load[(codes == code) & ~np.isnan(load)]) for code in range(len(names))]
    peak = np.nanmax(np.abs(load))
    curves = [
        str(name)
        for name, own in zip(names, loads, strict=True)
        if rising(own).sum() >= 3 and own[0] < 0.4 * own.max() and own.max() > 0.3 * peak
    ]
    # The steps of one loading follow each other, and only the first starts low.
    starts = sorted(own[0] for name, own in zip(names, loads, strict=True) if str(name) in curves)
    return curves if len(curves) > 1 and starts[1] - starts[0] < 0.1 * peak else []


def merged_groups(groups: list[str]) -> str:
    listed = ", ".join(groups[:5]) + (", ..." if groups[5:] else "")
    return f"divides the readings into {len(groups)} curves ({listed}), but they are read as one"
