"""Each specimen's record under a rising load: where it ends, and whether it is one curve."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.columns import known_in_any_unit
from calcobs.core.quantities import LOADS
from calcobs.datasets.derived import ELONGATION, LONG_TERM, STANDARD_READINGS
from calcobs.datasets.first_loading import DENSE, Curve, rising
from calcobs.datasets.model import KEY, Dataset, given, numbers, owners
from calcobs.datasets.record_end import (
    LEAST_CODE,
    WHOLE_RECORD,
    doubt_of,
    end_of,
    gauge_direction,
    sensor_codes,
)

KEEP_ALL = f"If the later readings are sound, tag the specimen {WHOLE_RECORD}"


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
        if not is_judged[record.owner]:
            continue
        is_whole = WHOLE_RECORD in specimens["tags"].iloc[record.owner].split(";")
        is_lost = sensor_codes(curve.x) | sensor_codes(curve.load)
        if len(rows) < 3 or is_whole or in_cycles[rows].any():
            _warn_of_codes(dataset, rows, curve.x, record.column)
            _warn_of_codes(dataset, rows, curve.load, record.load_column)
        else:
            _warn_of_groups(dataset, record, labels)
            is_lost = _lost_readings(dataset, record, is_lost)
        if is_lost.any():
            lost.setdefault(record.column, []).append(rows[is_lost])
            lost.setdefault(record.load_column, []).append(rows[sensor_codes(curve.load)])
    if coded := _codes_over_time(dataset, is_judged):
        lost[LONG_TERM] = coded
    for column, parts in lost.items():
        is_lost = np.isin(np.arange(len(readings)), np.concatenate(parts))
        dataset.readings = dataset.readings.assign(**{column: readings[column].mask(is_lost)})


def _warn(dataset: Dataset, position: int, column: str, cause: str) -> None:
    row = dataset.readings.iloc[[position]]
    dataset.note(row, column, f"{row['specimen'].item()}: {cause}", "warning")


def _warn_of_groups(dataset: Dataset, record: Record, labels: list[str]) -> None:
    readings, rows = dataset.readings, record.rows
    for name in labels:
        if groups := groups_in(readings[name].iloc[rows], record.curve.load):
            advice = "If they are not one test, give each its own mark; otherwise "
            advice += dataset.origins[readings["_file"].iloc[rows[0]]].how_to_ignore(name)
            _warn(dataset, rows[0], name, f"{merged_groups(groups)}. {advice}")


def _warn_of_codes(dataset: Dataset, rows: Index, values: Floats, column: str) -> None:
    if (coded := sensor_codes(values)).any():
        _warn(dataset, rows[coded][0], column, unused_codes(values[coded]))


def unused_codes(codes: Floats) -> str:
    which = "That reading is" if len(codes) == 1 else f"{len(codes):,} such readings are"
    return f"holds {codes[0]:g}, which is a sensor's code for out of range. {which} not used"


def _codes_over_time(dataset: Dataset, is_judged: Mask) -> list[Index]:
    """The positions of the sensor's codes in each record over time, which goes on after them."""
    if LONG_TERM not in dataset.readings or dataset.specimens.empty:
        return []
    x = numbers(dataset.readings, LONG_TERM).to_numpy()
    owner, found = owners(dataset.specimens, dataset.readings), []
    for one in np.unique(owner[(np.abs(x) >= LEAST_CODE) & (owner >= 0) & is_judged[owner]]):
        rows = np.flatnonzero(owner == one)
        _warn_of_codes(dataset, rows, x[rows], LONG_TERM)
        found.append(rows[sensor_codes(x[rows])])
    return found


def _lost_readings(dataset: Dataset, record: Record, coded: Mask) -> Mask:
    """The readings that are no measurements, of which it warns, as it does of doubtful ones."""
    rows, curve, is_lost = record.rows, record.curve, coded.copy()
    if is_lost[0]:
        cause = "starts with a sensor's code for out of range, which is not used"
        _warn(dataset, rows[0], record.column, cause)
    if end := end_of(curve, record.column):
        is_lost[end.position :] = True
        cause = ended_record(end.cause, end.position, len(is_lost))
        column = record.load_column if end.of_load else record.column
        _warn(dataset, rows[end.position], column, f"{cause}. {KEEP_ALL}")
    sound = Curve(curve.load[~is_lost], curve.x[~is_lost]) if is_lost.any() else curve
    if doubt := doubt_of(sound, record.column):
        position, cause = doubt
        _warn(dataset, rows[~is_lost][position], record.column, cause)
    return is_lost | np.isin(rows, _check_direction(dataset, record, is_lost))


def ended_record(cause: str, kept: int, count: int) -> str:
    return f"{cause}. The record ends there, after {kept:,} of its {count:,} readings"


def _check_direction(dataset: Dataset, record: Record, is_lost: Mask) -> list[int]:
    """Warns of readings against the load, and returns the rows of those that cannot be true.

    A record that is negative throughout is refused elsewhere.
    """
    if -record.curve.x.min() > record.curve.x.max() and not is_lost.any():
        return []
    rows = record.rows[~is_lost]
    load, x = (values[~is_lost] for values in record.curve)
    at = np.flatnonzero(rising(load))
    if len(at) < 3 or load[at[-1]] <= 0:
        return []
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
        return []
    if not len(backwards) or len(rows) > DENSE:  # a logger's noise is the audit's matter
        return []
    # Between two sound readings under a rising load, a member cannot be back at its start.
    is_dropout = (after[:-1] <= 0) & (before[:-1] > 0) & (after[1:] >= before[:-1])
    dropouts = [] if record.column == "crack_width_mm" else at[1:-1][is_dropout].tolist()
    for position in backwards:
        if position in dropouts or position == backwards[0]:
            then = ", and is not used" if position in dropouts else "; correct or blank the cell"
            cause = f"{x[position]:.4g} is against the load's direction{then}"
            _warn(dataset, rows[position], record.column, cause)
    return [rows[position] for position in backwards if position in dropouts]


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
