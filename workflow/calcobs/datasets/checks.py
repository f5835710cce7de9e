"""What a dataset must have before a study can use it. The audit of its physics comes after."""

import numpy as np
import pandas as pd

from calcobs.core.columns import COLUMNS, standard_column
from calcobs.core.errors import Problem, did_you_mean, errors_in
from calcobs.core.quantities import LOADS, MEASURED, QUANTITIES
from calcobs.datasets import derived
from calcobs.datasets.description import Description
from calcobs.datasets.model import KEY, Dataset, as_cases, blank, given, numbers, owners, values
from calcobs.members.kinds import Kinds, is_own
from calcobs.members.record import Tested
from calcobs.members.validity import impossibilities
from calcobs.methods.derived import is_blank

_RULE = "; if another column or unit is meant, say so by `columns` in dataset.yaml"
MISSING = "the column is missing"
_SUMMARIES = r"(totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|st\.? ?dev|cov)[.:]?"


def check_marks(dataset: Dataset) -> None:
    specimens, readings = dataset.specimens, dataset.readings
    by_row = "; delete it, and set `name_by_row: true` under `specimens` in dataset.yaml"
    dataset.note(specimens[blank(specimens["specimen"])], "specimen", "is blank", of_all=by_row)
    # Of a table that ends with its mean, the mean would pass for one more test.
    summary = specimens["specimen"].str.fullmatch(_SUMMARIES, case=False)
    summary &= (specimens["excluded"] == "") & (specimens.index >= max(2, len(specimens) - 6))
    cause = "looks like a summary of the rows above; set `last_row` under `specimens`, or rename it"
    if summary.any():
        summary &= ~_with_readings(dataset, specimens, given(readings, *LOADS))
        dataset.note(specimens[summary], "specimen", cause)
    cause = (
        "is blank; if a mark holds for the rows below it, set `fill_down: [specimen]` under "
        "`measurements` in dataset.yaml"
    )
    dataset.note(readings[blank(readings["specimen"]) & given(readings, *LOADS)], "specimen", cause)
    repeats = specimens.duplicated(KEY) & ~blank(specimens["specimen"])
    if not repeats.any():
        return
    first = specimens.groupby(KEY)["_row"].transform("first").astype("str")
    causes = specimens["specimen"] + " is in row " + first + " too; each needs its own mark"
    remedies = {file: _remedy_for_repeats(dataset, file) for file in specimens["_file"].unique()}
    dataset.note(specimens[repeats], "specimen", causes + specimens["_file"].map(remedies))


def _remedy_for_repeats(dataset: Dataset, file: str) -> str:
    # Numbering would part those readings from their specimens, or make a test of each reading.
    if (dataset.readings["_file"] == file).any():
        return (
            ". Correct the marks in your file, and add it anew; the readings of a curve belong in "
            "a table of their own"
        )
    return (
        f". If they are separate tests, set `number_repeats: true` under "
        f"`{dataset.origins[file].key}` in dataset.yaml"
    )


def check_specimens(dataset: Dataset, description: Description) -> None:
    """An excluded specimen may be incomplete or impossible: that is often why it is excluded."""
    used = dataset.specimens[dataset.specimens["excluded"] == ""]
    if used.empty:
        return
    _check_kinds(dataset, used, description.kind)
    _check_needs(dataset, used)
    standard = [name for name in used.columns if standard_column(name)]
    arrays = {name: used[name].to_numpy() for name in standard}
    for rows, _, column, cause in impossibilities(arrays, len(used)):
        shown = values(used[rows], column).map(" (it is {:g})".format).astype("str")
        dataset.note(used[rows], column, cause + shown.replace(" (it is nan)", ""), of_all=_RULE)
    for name in filter(lambda name: name.startswith("obs_"), standard):
        dataset.note(used[used[name] < 0], name, "cannot be negative", of_all=_RULE)
        cause = "is 0; leave the cell blank if nothing was measured"
        dataset.note(used[used[name] == 0], name, cause, "warning")
    for name in description.assumed:
        if name not in used:
            cause = f"no column {name}{did_you_mean(name, used.columns)}"
            dataset.note_key("assumed", cause, "warning")


def _check_kinds(dataset: Dataset, used: pd.DataFrame, kind: str) -> None:
    """A column headed `kind` may hold anything, and its rows would drop out of studies unseen."""
    for other in filter(is_own, used["kind"].unique()):
        if other != kind:
            rows = used[used["kind"] == other]
            cause = (
                f"{other} is taken as a kind of your own ({len(rows)} of the specimens), which a "
                f"study of the kind {kind} leaves out; rename the column if it holds something else"
            )
            dataset.note(rows.iloc[:1], "kind", cause, "warning")


def _with_readings(
    dataset: Dataset, specimens: pd.DataFrame, rows: "pd.Series[bool]"
) -> "pd.Series[bool]":
    """The specimens that own any of those rows of the readings."""
    found = owners(specimens, dataset.readings)[rows]
    return pd.Series(np.isin(range(len(specimens)), found), specimens.index)


def _tested(dataset: Dataset, used: pd.DataFrame) -> Tested:
    results = [name for name in used.columns if name.startswith("obs_") and standard_column(name)]
    read = _with_readings(dataset, used, derived.observed(dataset.readings))
    others = read | given(used, *set(results) - {"obs_moment_capacity_kNm"})
    spanning = [quantity for quantity in QUANTITIES.values() if quantity.needs_span]
    of_member = given(dataset.readings, "P_kN")
    for quantity in (quantity for quantity in spanning if quantity.reading):
        of_member |= numbers(dataset.readings, quantity.reading).notna()
    whole_member = given(used, *(q.result_column for q in spanning if q.result_column in results))
    whole_member |= _with_readings(dataset, used, of_member)
    return Tested(
        as_cases(used),
        built_in_quantity=(read | given(used, *results)).to_numpy(),
        only_moment_capacity=(~others).to_numpy(),
        whole_member=whole_member.to_numpy(),
    )


def _check_needs(dataset: Dataset, used: pd.DataFrame) -> None:
    tested = _tested(dataset, used)
    for member, of_kind in Kinds(used["kind"]):
        for need in member.required_inputs(tested):
            rows, name = need.rows & of_kind, need.column
            blanks = is_blank(tested.c.get(COLUMNS[name].symbol))
            if (lacking := rows & blanks).any():
                absent = name not in used and lacking[rows].all()
                instead = f" ({need.remark})" if need.remark else ""
                note_missing(dataset, used[lacking], name, instead, absent=bool(absent))
    # What the rules have to say against the bars and depths that they derive.
    said = pd.Series(derived.derive_inputs(used)[1].notes("warning").by_row(), used.index, "str")
    dataset.note(used[said != ""], None, said, "warning")


def note_missing(
    dataset: Dataset, specimens: pd.DataFrame, name: str, instead: str, *, absent: bool
) -> None:
    """It is no error: the methods of a study may well do without that column."""
    for file, rows in specimens.groupby("_file", sort=False):
        origin = dataset.origins[str(file)]
        # The reader has told already why it could not read a header or a cell.
        headers = [origin.headers.get(n) for n in (name, "fcube_MPa" * (name == "fcm_MPa"))]
        errors = [p for p in errors_in(dataset.problems) if p.file == origin.path and p.column]
        told = {p.row for p in errors if p.column in headers}
        rows = rows[~rows["_row"].isin([p.row for p in errors])]
        if not absent:
            cause = f"is blank{instead}, so methods that need it will decline this specimen"
            dataset.note(rows, name, cause, "warning")
        elif len(rows) and not told:
            own = [column for column in origin.headers if not standard_column(column)]
            cause = (
                f"{MISSING}{instead}{did_you_mean(name, own)}, so methods that need it will "
                f"decline these specimens; add it, or give it by `columns` or `constants` under "
                f"`{origin.key}` in dataset.yaml"
            )
            dataset.problems.append(Problem(cause, origin.path, column=name, severity="warning"))


def check_results(dataset: Dataset) -> None:
    """Something was measured, and loads and readings point the right way."""
    specimens, readings = dataset.specimens, dataset.readings
    results = [name for name in specimens.columns if name.startswith("obs_")]
    if readings.empty and not results:
        cause = (
            "nothing measured: add measurements.csv (specimen, P_kN or M_kNm, and a reading such "
            "as deflection_mm), or give the specimens a result such as obs_cracking_load_kN"
        )
        if is_own(dataset.description["kind"]):
            cause = (
                "nothing measured: give the specimens a result named obs_<quantity>_<unit>, such "
                "as obs_punching_capacity_kN, or add measurements.csv"
            )
        if read := [name for name in MEASURED if numbers(specimens, name).notna().any()]:
            cause = (
                f"{read[0]} has no load beside it: add a column with the total load, P_kN (a load "
                "per length times the span), or with M_kNm"
            )
        dataset.problems.append(Problem(cause, str(dataset.folder)))
        return
    used = specimens[specimens["excluded"] == ""]
    idle = ~given(used, *results) & ~_with_readings(dataset, used, pd.Series(True, readings.index))
    # A sensor's code in place of a load has had its own warning.
    unloaded = readings[~given(dataset.readings_as_written, *LOADS)]
    if not errors_in(dataset.problems):
        dataset.note(used[idle], "specimen", "has no reading and no result", "warning")
        cause = f"a reading with no load is not used; there are {len(unloaded)}"
        dataset.note(unloaded.iloc[:1], None, cause, "warning")
    names = [name for name in (*LOADS, *MEASURED) if values(readings, name, "").dtype != "str"]
    if not any((readings[name] < 0).any() for name in names):
        return
    firsts = readings.groupby(KEY[1:], sort=False).head(1)
    # Where only the true part of a record is negative, `end_records` has warned of it.
    negative = _mostly_negative(readings, names)
    negative &= _mostly_negative(dataset.readings_as_written, names)
    counted = owners(used, firsts) >= 0
    for name in names:
        backwards = negative[name].to_numpy() & counted
        for file, rows in firsts[backwards].groupby("_file", sort=False):
            cause = "is mostly negative for this specimen, but loads and readings count as positive"
            if len(rows) == (firsts["_file"] == file).sum():
                cause += f"; {dataset.origins[str(file)].how_to_turn_sign(name)}"
            else:
                cause += "; change the sign of its cells"
            dataset.note(rows, name, cause)


def _mostly_negative(readings: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Whether each of those columns is, with a row for each specimen."""
    groups = readings.groupby(KEY[1:], sort=False)[names]
    return -groups.min() > groups.max().clip(lower=0)


def check_ranges(dataset: Dataset, description: Description) -> None:
    """Published ranges are rounded and often nominal, so a value may lie a little outside."""
    ranges, specimens = description.published_ranges, dataset.specimens
    if ranges is None:
        return
    source = f" in {ranges.source}" if ranges.source else ""
    if ranges.specimens not in (None, len(specimens)):
        cause = f"{ranges.specimens} specimens are reported{source}, and {len(specimens)} are here"
        dataset.note_key("published_ranges.specimens", cause, "warning")
    for name, (least, greatest) in (ranges.model_extra or {}).items():
        found, column = values(specimens, name), name
        if name == "rho_pct":
            with np.errstate(all="ignore"):
                found, column = pd.Series(100 * as_cases(specimens).get_ratio()), "As_mm2"
        low, high = least - _slack(least), greatest + _slack(greatest)
        outside = (found < low) | (found > high)
        tail = f", outside published_ranges ({least:g} to {greatest:g}{source})"
        causes = f"{name} is " + found[outside].map("{:.4g}".format).astype("str") + tail
        dataset.note(specimens[outside], column, causes, "warning")


def _slack(bound: float) -> float:
    """5 %, or half of the last digit that was printed."""
    decimals = len(f"{bound:g}".partition(".")[2])
    return max(0.05 * abs(bound), 0.5 * 10.0**-decimals if decimals else 0)
