"""The checks of tests under a sustained load.

Users may own columns such as age_days, so these count only beside a long-term deflection.
"""

import pandas as pd

from calcobs.datasets import history
from calcobs.datasets.checks import note_missing
from calcobs.datasets.derived import LONG_TERM
from calcobs.datasets.model import KEY, Dataset, Severity, given, numbers, owners, values

# No reinforced concrete is older, in days.
OLDEST = 200 * 365
_AGES = ("loading_age_days", "age_days", "duration_days", "strength_age_days", "drying_age_days")
_NUMBERS = (*_AGES, "humidity_pct", "creep", "shrinkage_under_load")


class _Records:
    """The long-term readings, each with its specimen's value where it has none of its own."""

    def __init__(self, dataset: Dataset, impossible: Severity) -> None:
        self._impossible = impossible
        used = dataset.specimens[dataset.specimens["excluded"] == ""]
        rows = dataset.readings[numbers(dataset.readings, LONG_TERM).notna()]
        owner = owners(used, rows)
        self.dataset, self.rows = dataset, rows[owner >= 0]
        self.specimens = used.iloc[owner[owner >= 0]].set_axis(self.rows.index)

    def __getitem__(self, name: str) -> "pd.Series[float]":
        return numbers(self.rows, name).fillna(numbers(self.specimens, name))

    def note(
        self, faulty: "pd.Series[bool]", name: str, cause: str, severity: Severity | None = None
    ) -> None:
        """Once a specimen, at the cell that gave the value."""
        own = given(self.rows, name)
        for table, rows in (self.rows, faulty & own), (self.specimens, faulty & ~own):
            if len(first := table[rows].drop_duplicates(KEY[1:])):
                cells = first[name].map(lambda v: repr(v) if isinstance(v, str) else f"{v:g}")
                self.dataset.note(
                    first, name, cells.astype("str") + " " + cause, severity or self._impossible
                )


def check_sustained(dataset: Dataset, impossible: Severity) -> None:
    """`impossible` is the severity of a value that no test can have."""
    _check_time_in_deflections(dataset)
    if LONG_TERM in dataset.readings and len((records := _Records(dataset, impossible)).rows):
        _check_conditions(records)
        _check_course(records)


def _check_conditions(t: _Records) -> None:
    stated = {name: given(t.rows, name) | given(t.specimens, name) for name in _NUMBERS}
    for name in _NUMBERS:
        t.note(stated[name] & t[name].isna(), name, "is not a number")
    for name in _AGES:
        t.note(t[name] < 0, name, "cannot be negative")
        t.note(t[name] > OLDEST, name, "days is over 200 years; is it in hours, or a date?")
    for name in "loading_age_days", "strength_age_days":
        t.note(t[name] == 0, name, "is impossible: it is the concrete's age, counted from casting")
    start, age, duration = (t[name] for name in _AGES[:3])
    cause = "days is before the loading; if it is the time under load, name it duration_days"
    t.note((age >= 0) & (age < start), "age_days", cause)
    cause = "days is not age_days less loading_age_days"
    t.note((age - start - duration).abs() > 1 + 0.02 * age, "duration_days", cause, "warning")
    humidity = t["humidity_pct"]
    cause = "% is impossible: a relative humidity lies above 0 and up to 100 %"
    t.note((humidity <= 0) | (humidity > 100), "humidity_pct", cause)
    cause = "% looks like a fraction; give it in %, or set `scale: 100` in its rule of `columns`"
    t.note((humidity > 0) & (humidity <= 1), "humidity_pct", cause, "warning")
    t.note((t["creep"] < 0) | (t["creep"] > 10), "creep", "is outside 0 to 10", "warning")
    cause = "is not a plain strain up to 0.002; is it in microstrain?"
    t.note(t["shrinkage_under_load"].abs() > 0.002, "shrinkage_under_load", cause, "warning")

    for name, instead, known in (
        ("loading_age_days", "", stated["loading_age_days"]),
        ("age_days", " (or duration_days)", stated["age_days"] | stated["duration_days"]),
        ("humidity_pct", "", stated["humidity_pct"] | stated["creep"]),
    ):
        lacking = t.specimens[~known].drop_duplicates(KEY[1:])
        note_missing(t.dataset, lacking, name, instead, absent=not known.any())


def _check_course(t: _Records) -> None:
    def warn(faulty: "pd.Series[bool]", name: str, cause: str) -> None:
        t.note(faulty, name, cause, "warning")

    days = t["duration_days"].fillna(t["age_days"] - t["loading_age_days"])
    load = values(t.rows, "P_kN").fillna(values(t.rows, "M_kNm"))
    owner = t.rows.groupby(KEY[1:]).ngroup().astype(float)
    stage = history.stage(load, days, owner)
    cause = "mm was read under another load than the sustained one, so studies leave out"
    warn(stage > 0, LONG_TERM, f"{cause} this reading and all later ones")
    warn((stage < 0) & (days >= 1), LONG_TERM, f"{cause} this reading")

    w, load = t[LONG_TERM].where(stage == 0), load.where(stage == 0)
    cause = "mm is below the first deflection; it must be the whole one, not the increase"
    first = values(t.rows, "deflection_mm").where(stage == 0).groupby(owner).transform("first")
    from_nothing = (w == 0) & history.starts_at_zero(w, days, owner)
    warn((w > 0) & (w < 0.95 * first) | from_nothing, LONG_TERM, cause)
    cause = "mm was read under another load than the rest; the methods take the load as constant"
    warn((w > 0) & (load < 0.95 * load.groupby(owner).transform("max")), LONG_TERM, cause)
    so_far = w[days.dropna().sort_values(kind="stable").index].groupby(owner).cummax()
    cause = "mm is well below an earlier reading; if the beam was unloaded, give the loads too"
    warn((w > 0) & (w < 0.8 * so_far.reindex(w.index)), LONG_TERM, cause)

    stated, logged = (numbers(table, "humidity_pct") for table in (t.specimens, t.rows))
    mean = history.mean_so_far(logged.where(stage == 0), days, owner)
    at_end = days == days.where(stage == 0).groupby(owner).transform("max")
    cause = "% ends a log whose mean is over 5 points from the specimen's humidity, which is used"
    warn(at_end & logged.notna() & ((mean - stated).abs() > 5), "humidity_pct", cause)
    is_record = days.where(days > 0).groupby(owner).transform("nunique") > 1
    cause = "is used at every age of the record, though it grows; give it beside each reading"
    for name in history.GROWING:
        warn(is_record & given(t.specimens, name) & ~given(t.rows, name), name, cause)
        measured = given(t.rows, name)
        ended = t[name].isna() & measured.groupby(owner).transform("any") & (days > 0)
        late = f"mm was read after the last value of {name}, so a code's model takes its place"
        warn(ended, LONG_TERM, late)


def _check_time_in_deflections(dataset: Dataset) -> None:
    """Of readings under one load, a short-term study would use the first and no other."""
    readings = dataset.readings
    time = numbers(readings, "age_days").fillna(numbers(readings, "duration_days"))
    rows = readings[time.notna() & given(readings, "deflection_mm") & ~given(readings, LONG_TERM)]
    if rows.empty:
        return
    load = values(rows, "P_kN").fillna(values(rows, "M_kNm"))
    ages = (
        time[rows.index].groupby([rows["programme"], rows["specimen"], load]).transform("nunique")
    )
    cause = (
        "grows with time under one load, but this column is for the first loading; name it "
        f"{LONG_TERM} to compare it over time"
    )
    dataset.note(rows[ages > 2].drop_duplicates(KEY[1:]), "deflection_mm", cause, "warning")
