"""The names in a table of given values: which are one, and which must stay apart."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.errors import Problem
from calcobs.statistics.given_columns import UNREAD_MATERIAL, Given

_SIGNS = {"+": "_plus_", "-": "_minus_", "'": "_prime_", "*": "_star_"}
_KEEP_APART = "call it method or quantity, or group by it, to keep them apart"
_FRP_WORDS = r"frp|glass|basalt|aramid|carbon(?!.*steel)"


def one_spelling(names: "pd.Series[str]") -> "pd.Series[str]":
    """Letter case and spaces would split a programme, and so narrow every interval."""
    return names.groupby(names.str.replace(r"\s", "", regex=True).str.lower()).transform("first")


def quantity_ids(names: "pd.Series[str]") -> "pd.Series[str]":
    """An id of letters and digits for each quantity. M+ and M- get m_plus and m_minus."""
    spellings = {name: _spelling(name) for name in names.unique()}
    plain = {spelling: _as_id(spelling) for spelling in spellings.values()}
    ids: dict[str, str] = {}
    for number, (name, spelling) in enumerate(spellings.items(), start=1):
        if spelling in ids:
            continue
        id = plain[spelling]
        if not name:
            id = "value"
        elif not id or not name.isascii():  # a name in another script has no id of its own
            id = f"value_{number}"
        elif list(plain.values()).count(id) > 1:
            id = _as_id(spelling.translate(str.maketrans(_SIGNS)))
        while id in ids.values():
            id = f"{id}_{number}"
        ids[spelling] = id
    return names.map({name: ids[spelling] for name, spelling in spellings.items()}).astype("str")


def _spelling(name: str) -> str:
    """Letter case, and the gap or hyphen between two words, make no other quantity."""
    return re.sub(r"[\s_]+|(?<=[a-z]{2})-(?=[a-z]{2})", "_", name.strip().lower())


def _as_id(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", name).strip("_")


def kinds_of_bars(frame: pd.DataFrame) -> "pd.Series[str]":
    """Each row's "steel" or "frp", by the rule of datasets, or "" if the table names no material.

    The column `bars` may also hold just the material, as it does in calcobs's own results.
    A `reinforcement` that names neither is kept apart from both, and never passes for steel.
    """
    text = (
        frame.reindex(columns=["bars", "reinforcement", UNREAD_MATERIAL]).astype("str").fillna("")
    )
    unread = text.pop(UNREAD_MATERIAL).str.lower()
    words = unread.where(unread != "", text["bars"].str.strip().str.lower())
    material = pd.Series(cases_of(text).get("reinforcement"), text.index)
    is_frp = material.str.endswith("frp") | (
        (text["reinforcement"] == "") & words.str.contains(_FRP_WORDS)
    )
    says_steel = words.str.contains("steel")
    is_named = is_frp.any() or says_steel.any() or (text["reinforcement"] != "").any()
    is_steel = ((unread == "") | says_steel) & bool(is_named)
    return pd.Series(np.select([is_frp, is_steel], ["frp", "steel"], ""), text.index, dtype="str")


def pooled_names(rows: pd.DataFrame, given: Given) -> Iterator[Problem]:
    """Warn of whatever the table tells apart and the statistics pool. `rows` are its ratios."""
    frame = given.frame

    def warning(cause: str, column: str) -> Problem:
        return Problem(cause, given.file, column=column, severity="warning")

    own = rows.drop_duplicates("row").set_index("row").reindex(frame.index)
    for name in filter(frame.__contains__, ("quantity", "method")):
        written = frame[name].astype("str").fillna("")
        for spellings in written[written != ""].groupby(own[name]).unique():
            if len(spellings) > 1:
                listed = " and ".join(spellings[:3])
                yield warning(f"{listed} are taken as one {name}; if they differ, rename one", name)
                break

    if UNREAD_MATERIAL in frame:
        unread = frame[UNREAD_MATERIAL]
        outcomes = {"frp": "taken as FRP", "steel": "taken as steel"}
        for bars, written in unread[unread != ""].groupby(own["bars"]):
            outcome = outcomes.get(str(bars), "kept apart from steel and FRP")
            yield warning(f"the rows that say {_listed(written)} are {outcome}", "reinforcement")

    is_ok = own["status"] == "ok"
    for _, units in own["unit"][is_ok].groupby(own["quantity"]):
        if units.nunique() > 1:
            cause = (
                f"rows in {_listed(units.replace('', 'no unit'))} are pooled as one quantity, "
                "which spoils R²; give them one unit, or add a column quantity to keep them apart"
            )
            yield warning(cause, "unit")

    # The rows of one specimen, or of one observed value where there are no marks.
    mark = frame["specimen"].fillna("") if "specimen" in frame else frame["x_obs"]
    test = [own["quantity"], own["method"], own["dataset"], own["programme"], mark]
    for header, written_cells in given.unused_words.items():
        words = written_cells.str.strip()
        cells = words.where(is_ok & (words != ""))
        if cells.nunique() < 2:
            continue
        is_frp = cells.dropna().str.contains(_FRP_WORDS, case=False)
        splits_a_test = cells.groupby(test).nunique() > 1
        if is_frp.groupby(own["bars"]).nunique().max() > 1:
            advice = "call it bars if it names the bars' material"
        elif splits_a_test.mean() > 0.5 or ("specimen" in frame and splits_a_test.any()):
            advice = _KEEP_APART
        else:
            continue
        yield warning(f"tells rows apart ({_listed(cells)}) that are pooled; {advice}", header)

    numbers = {
        header: cells.where(is_ok & (cells != "")) for header, cells in given.unused_numbers.items()
    }
    if splitting := _splitting_numbers(numbers, test, frame):
        listed = _listed(numbers[splitting])
        yield warning(f"tells rows apart ({listed}) that are pooled; {_KEEP_APART}", splitting)


def _splitting_numbers(
    numbers: Mapping[str, "pd.Series[str]"], test: list["pd.Series[Any]"], frame: pd.DataFrame
) -> str | None:
    """The column, such as a mesh size, that tells apart several results for one observed value.

    A load differs between a specimen's readings too, but then so does the observed value.
    """
    observation = [*test, frame["x_obs"]]
    if not pd.concat(observation, axis=1).duplicated().any():
        return None
    # Equal values may be chance among unmarked rows, or along a curve.
    is_single = (frame["x_obs"].groupby(test).transform("nunique") == 1) & ("specimen" in frame)
    splitting = []
    for header, cells in numbers.items():
        is_split = cells.groupby(observation).transform("nunique") > 1
        if is_split.mean() > 0.5 or (is_split & is_single).any():
            splitting.append(header)
    # A ratio or a row number differs as well; the setting is the column with the fewest values.
    return min(splitting, key=lambda header: numbers[header].nunique(), default=None)


def _listed(cells: "pd.Series[str]") -> str:
    names = cells.dropna().unique()
    return ", ".join(name[:30] for name in names[:3]) + (", ..." if len(names) > 3 else "")
