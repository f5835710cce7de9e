"""What a dataset must have before a study can use it. The audit of its physics comes after."""

from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np
import pandas as pd

from calcobs.core.columns import COLUMNS, LEAVE_OUT_TAGS, standard_column
from calcobs.core.errors import Problem, did_you_mean, errors_in
from calcobs.core.quantities import LOADS, MEASURED, QUANTITIES
from calcobs.core.units import UNITS, split_unit
from calcobs.core.validity import impossibilities
from calcobs.datasets.description import Description
from calcobs.datasets.model import KEY, Dataset, as_cases, blank, given, owners, values

_SUMMARIES = r"(totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|st\.? ?dev|cov)[.:]?"


def check_marks(dataset: Dataset) -> None:
    specimens, readings = dataset.specimens, dataset.readings
    dataset.note(specimens[blank(specimens["specimen"])], "specimen", "is blank")
    # Of a table that ends with its mean, the mean would pass for one more test.
    summary = specimens["specimen"].str.fullmatch(_SUMMARIES, case=False)
    summary &= (specimens["excluded"] == "") & (specimens.index >= max(2, len(specimens) - 6))
    cause = "looks like a summary of the rows above; set `last_row` under `specimens`, or rename it"
    rows = specimens[summary]
    dataset.note(rows[~_with_readings(dataset, rows, *LOADS)], "specimen", cause)
    cause = (
        "is blank; if a mark holds for the rows below it, set `fill_down: [specimen]` under "
        "`measurements` in dataset.yaml"
    )
    dataset.note(readings[blank(readings["specimen"]) & given(readings, *LOADS)], "specimen", cause)
    repeats = specimens.duplicated(KEY) & ~blank(specimens["specimen"])
    first = specimens.groupby(KEY)["_row"].transform("first").astype("str")
    causes = specimens["specimen"] + " is in row " + first + " too; each needs its own mark"
    dataset.note(specimens[repeats], "specimen", causes)


def check_specimens(dataset: Dataset, description: Description) -> None:
    """An excluded specimen may be incomplete or impossible: that is often why it is excluded."""
    used = dataset.specimens[dataset.specimens["excluded"] == ""]
    if used.empty:
        return
    _check_needs(dataset, used)
    standard = [name for name in used.columns if standard_column(name)]
    arrays = {name: used[name].to_numpy() for name in standard}
    for rows, _, column, cause in impossibilities(arrays, len(used)):
        shown = values(used[rows], column).map(" (it is {:g})".format).astype("str")
        dataset.note(used[rows], column, cause + shown.replace(" (it is nan)", ""))
    for name in filter(lambda name: name.startswith("obs_"), standard):
        dataset.note(used[used[name] < 0], name, "cannot be negative")
        cause = "is 0; leave the cell blank if nothing was measured"
        dataset.note(used[used[name] == 0], name, cause, "warning")
    _check_spelling(dataset, used)
    for name in description.assumed:
        if name not in used:
            cause = f"no column {name}{did_you_mean(name, used.columns)}"
            dataset.note_key("assumed", cause, "warning")


def _with_readings(dataset: Dataset, specimens: pd.DataFrame, *names: str) -> "pd.Series[bool]":
    found = owners(specimens, dataset.readings[given(dataset.readings, *names)])
    return pd.Series(np.isin(range(len(specimens)), found), specimens.index)


def _needs(dataset: Dataset, t: pd.DataFrame) -> Iterator[tuple["pd.Series[bool]", str, str]]:
    """Who needs what, and what would do in its place."""
    kind, loading = t["kind"], values(t, "loading", "")
    results = [name for name in t.columns if name.startswith("obs_")]
    # Only a user's own method knows whether it needs the height.
    built_in = given(t, *filter(standard_column, results)) | ~given(t, *results)
    built_in |= _with_readings(dataset, t, *MEASURED)
    yield values(t, "shape", "") != "circle", "b_mm", ""
    yield built_in, "h_mm", ""
    yield kind != "tie", "d_mm", ""
    yield kind != "", "As_mm2", " (or n_bars with bar_mm)"
    yield kind != "", "fcm_MPa", " (or fcube_MPa)"
    yield kind != "", "Es_MPa", " (FRP bars have no default)"
    spanning = [quantity for quantity in QUANTITIES.values() if quantity.needs_span]
    member = given(t, *(quantity.result_column for quantity in spanning))
    member |= _with_readings(dataset, t, "P_kN", *(quantity.reading for quantity in spanning))
    member &= kind == "beam"
    yield member, "span_mm", ""
    yield member, "loading", f" ({', '.join(COLUMNS['loading'].choices)})"
    yield member & (loading == "four_point"), "shear_span_mm", " (for four_point loading)"


def _check_needs(dataset: Dataset, used: pd.DataFrame) -> None:
    """A missing column is an error. A blank in one only costs that specimen its results."""
    file = used["_file"].iloc[0]
    written = dataset.headers.get(file, {})
    faulty = {(problem.row, problem.column) for problem in dataset.problems}
    c = as_cases(used)
    for rows, name, instead in _needs(dataset, used):
        lacking = used[rows & blank(pd.Series(c.get(COLUMNS[name].symbol), used.index))]
        if lacking.empty or (name in written and name not in used):
            continue
        if name not in used and (not instead.startswith(" (or") or len(lacking) == len(used)):
            hint = did_you_mean(name, [own for own in used.columns if not standard_column(own)])
            cause = (
                f"the column is missing{instead}{hint}; add it, or "
                "give it by `columns` or `constants` under `specimens` in dataset.yaml"
            )
            if not ("fcube_MPa" in written and name == "fcm_MPa"):
                dataset.problems.append(Problem(cause, dataset.paths[file], column=name))
            continue
        known = lacking["_row"].isin([row for row, column in faulty if column == written.get(name)])
        cause = f"is blank{instead}, so methods that need it will decline this specimen"
        dataset.note(lacking[~known], name, cause, "warning")


def _check_spelling(dataset: Dataset, used: pd.DataFrame) -> None:
    """A misspelt fct_MPa is carried along, and a default would stand in for it unnoticed."""
    first = used.iloc[:1]
    for name in (name for name in used.columns if not standard_column(name)):
        symbol, unit = split_unit(name)
        alike = {
            column.symbol.lower(): column.name
            for column in COLUMNS.values()
            if column.name not in used and UNITS[column.unit].dimension == UNITS[unit].dimension
        }
        if close := get_close_matches(symbol.lower(), alike, n=1, cutoff=0.8):
            cause = (
                f"is no standard column, and no built-in method reads it; is it {alike[close[0]]}?"
            )
            file = first["_file"].iloc[0]
            header = dataset.headers[file].get(name, name)
            problem = Problem(cause, dataset.paths[file], column=header, severity="warning")
            dataset.problems.append(problem)
    # A slip in one of these tags would let a test in unnoticed.
    tags = used["tags"].str.split(";").explode().drop_duplicates()
    for label, tag in tags[~tags.isin(LEAVE_OUT_TAGS)].iloc[:1000].items():
        if close := get_close_matches(tag, LEAVE_OUT_TAGS, n=1, cutoff=0.88):
            cause = f"{tag} is kept as a tag of your own; did you mean {close[0]}?"
            dataset.note(used.loc[[label]], "tags", cause, "warning")


def check_results(dataset: Dataset) -> None:
    """Something was measured, and loads and readings point the right way."""
    specimens, readings = dataset.specimens, dataset.readings
    results = [name for name in specimens.columns if name.startswith("obs_")]
    if readings.empty and not results:
        cause = (
            "nothing measured: add measurements.csv (specimen, P_kN or M_kNm, and a reading such "
            "as deflection_mm), or give the specimens a result such as obs_cracking_load_kN"
        )
        dataset.problems.append(Problem(cause, str(dataset.folder)))
        return
    used = specimens[specimens["excluded"] == ""]
    idle = ~given(used, *results) & ~_with_readings(dataset, used, *LOADS, *MEASURED)
    unloaded = readings[given(readings, *MEASURED) & ~given(readings, *LOADS)]
    if not errors_in(dataset.problems):
        dataset.note(used[idle], "specimen", "has no reading and no result", "warning")
        cause = f"a reading with no load is not used; there are {len(unloaded)}"
        dataset.note(unloaded.iloc[:1], None, cause, "warning")
    names = [name for name in (*LOADS, *MEASURED) if name in readings]
    groups = readings.groupby(KEY[1:], sort=False)
    least, greatest = groups[names].min(), groups[names].max()
    firsts = groups.head(1)
    counted = owners(used, firsts) >= 0
    for name in names:
        backwards = np.asarray(-least[name] > greatest[name].clip(lower=0)) & counted
        cause = (
            "is mostly negative for this specimen; loads and readings count as positive. Set "
            f"`columns: {{{name}: {{from: ..., scale: -1}}}}` under `measurements` in dataset.yaml"
        )
        dataset.note(firsts[backwards], name, cause)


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
