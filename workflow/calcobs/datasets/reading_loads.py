"""The loads of a dataset's readings: whether P and M agree, and each beam's peak as a capacity."""

import numpy as np
import pandas as pd

from calcobs.core.arrays import Index
from calcobs.core.quantities import QUANTITIES, Quantity
from calcobs.datasets.derived import LONG_TERM, STANDARD_READINGS
from calcobs.datasets.model import Dataset, as_cases, given, numbers, owners, values
from calcobs.mechanics.batch import take
from calcobs.members.kinds import Kinds
from calcobs.methods.loads import Loads, Statics, statics_of

_CAPACITY = "obs_moment_capacity_kNm"


def loads_of(readings: pd.DataFrame, statics: Statics, owner: Index, quantity: Quantity) -> Loads:
    """Each reading's loads, in N and mm. `owner` is the position of its specimen in `statics`."""
    P, M = (values(readings, name).to_numpy() for name in ("P_kN", "M_kNm"))
    return take(statics, owner).loads(1e3 * P, 1e6 * M, quantity)


def settle_loads(dataset: Dataset, peak_marks: list[str]) -> None:
    """Warns once for each specimen whose P and M disagree, and applies `peak_as_capacity`."""
    specimens, readings = dataset.specimens, dataset.readings
    if not peak_marks and not given(readings, "M_kNm").any():
        return
    statics, owner = statics_of(as_cases(specimens)), owners(specimens, readings)
    of_section = given(readings, *(q.reading for q in QUANTITIES.values() if q.whole_moment))
    of_member = given(readings, "deflection_mm")
    if (shared := of_section & of_member & given(readings, "M_kNm") & (owner >= 0)).any():
        _settle_shared_moment(dataset, readings[shared], statics, owner[shared])
        readings = dataset.readings
    is_whole = (of_section & ~of_member).to_numpy()
    peak = pd.Series(np.nan, range(len(specimens)))
    # A curve of the member runs to failure more surely than one of a section, so it comes first.
    for rows, quantity in (~is_whole, "deflection"), (is_whole, "curvature"):
        part, at = readings[rows & (owner >= 0)], owner[rows & (owner >= 0)]
        loads = loads_of(part, statics, at, QUANTITIES[quantity])
        # A sustained load is no peak.
        sustained = numbers(part, LONG_TERM).notna() & ~given(part, *STANDARD_READINGS)
        peak = peak.fillna(
            pd.Series(loads.whole / 1e6).mask(sustained.to_numpy()).groupby(at).max()
        )
        words = pd.Series("", part.index)
        for disagreeing, text in loads.disagreements():
            words[disagreeing] = text
        told = part[(words != "") & (specimens["excluded"].to_numpy()[at] == "")]
        # At the greatest moment, where rounding matters least.
        told = told.iloc[np.argsort(-values(told, "M_kNm").to_numpy(), kind="stable")]
        told = told.drop_duplicates(["programme", "specimen"])
        dataset.note(told, "P_kN", told["specimen"] + ": " + words[told.index], "warning")
    if peak_marks:
        _add_capacities(dataset, peak_marks, peak.mask(statics.two_spans))


def _settle_shared_moment(
    dataset: Dataset, rows: pd.DataFrame, statics: Statics, owner: Index
) -> None:
    """One M cannot be a deflection's applied moment and a curvature's whole one.

    Where a record's P agrees with it in either sense, P alone is kept.
    """
    has_load, fits = given(rows, "P_kN"), []
    for quantity in "deflection", "curvature":
        agrees = np.isnan(loads_of(rows, statics, owner, QUANTITIES[quantity]).factor)
        fits.append((has_load & agrees).groupby(owner).transform("all"))
    matters = (statics.dead[owner] > 0) & ~np.isnan(statics.lever[owner])
    by_load = rows.index[matters & (fits[0] | fits[1])]
    moments = dataset.readings["M_kNm"]
    dataset.readings = dataset.readings.assign(M_kNm=moments.mask(moments.index.isin(by_load)))
    told = rows[matters & ~(fits[0] | fits[1])].drop_duplicates(["programme", "specimen"])
    cause = (
        ": M_kNm leaves the dead load out beside the deflection, and includes it beside the "
        "section's reading, so it is wrong for one of them; give P_kN in its place"
    )
    dataset.note(told, "M_kNm", told["specimen"] + cause, "warning")


def _add_capacities(dataset: Dataset, marks: list[str], peak: "pd.Series[float]") -> None:
    """Gives those beams their greatest whole moment as the observed capacity, if they have none."""
    specimens = dataset.specimens
    spans = Kinds(specimens["kind"]).where(lambda member: member.spans)
    chosen = specimens["specimen"].isin(marks) & spans & peak.notna()
    done = set(specimens["specimen"][chosen])
    if rest := [mark for mark in marks if mark not in done]:
        cause = (
            f"{', '.join(rest[:5])}{', ...' * (len(rest) > 5)}: a peak load gives a moment only of "
            "a simply supported beam with readings, and needs b_mm, h_mm, loading, span_mm and, "
            "under two loads, shear_span_mm"
        )
        dataset.note_key("peak_as_capacity", cause)
    if _CAPACITY not in specimens:
        specimens.insert(specimens.shape[1] - 2, _CAPACITY, np.nan)
    specimens[_CAPACITY] = specimens[_CAPACITY].fillna(peak.where(chosen))
