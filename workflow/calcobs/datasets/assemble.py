"""Joining a dataset's tables into its specimens and its readings."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.columns import tag_name
from calcobs.core.errors import did_you_mean
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.core.units import UNITS, split_unit
from calcobs.datasets import derived, flags
from calcobs.datasets.description import Description
from calcobs.datasets.model import KEY, Dataset, blank, given, numbers, owners, values
from calcobs.tables.cells import as_text, names_no_programme, split
from calcobs.tables.limits import LISTED_FAULTS

_PLACE = ["_file", "_row"]


def stack(tables: list[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """Tables, each with its file's name, one under another."""
    if not tables:
        tables = [("", pd.DataFrame({"specimen": pd.array([], dtype="str")}))]
    return stack_tables(
        [t.drop(columns=_PLACE, errors="ignore").assign(_file=f, _row=t.index) for f, t in tables]
    )


def stack_tables(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Tables, one under another. A column is text if it is text in any of them.

    A column that they give in several units, as grip_mm and grip_in, is filled under each name.
    """
    tables = [table for table in tables if len(table)] or tables[:1]
    dtypes = [(str(header), dtype) for table in tables for header, dtype in table.dtypes.items()]
    texts = {header for header, dtype in dtypes if dtype == "str"}
    names: dict[tuple[str, str], dict[str, float]] = {}
    for name in dict(dtypes):
        symbol, unit = split_unit(name)
        names.setdefault((symbol, UNITS[unit].dimension), {})[name] = UNITS[unit].factor

    def alike(table: pd.DataFrame) -> pd.DataFrame:
        for sizes in (sizes for sizes in names.values() if len(sizes) > 1):
            if own := next((n for n in sizes if n in table and table[n].dtype != "str"), None):
                others = (name for name in sizes if name not in table)
                table = table.assign(**{n: table[own] * sizes[own] / sizes[n] for n in others})
        numbers = [name for name in texts if name in table and table[name].dtype != "str"]
        return table.assign(**{name: text_of(table[name]) for name in numbers})

    if len(tables) == 1:
        return (
            tables[0].reset_index(drop=True).fillna({n: "" for n in texts if tables[0][n].hasnans})
        )
    return pd.concat(map(alike, tables), ignore_index=True).fillna(dict.fromkeys(texts, ""))


def text_of(column: "pd.Series[float]") -> "pd.Series[str]":
    return pd.Series(pd.array(as_text(split(column)), dtype="str"), column.index)


def unstacked(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """Part of a stacked column, as numbers again if only another dataset's words made it text."""
    if cells.dtype != "str":
        return cells
    written = pd.Series(cells[cells != ""].unique())
    found = pd.to_numeric(written, errors="coerce").astype(float)
    if found.hasnans or (text_of(found) != written).any():  # 007 is a word
        return cells
    return cells.map(dict(zip(written, found, strict=True))).astype(float)


def _in_order(table: pd.DataFrame, name: str) -> pd.DataFrame:
    if "dataset" in table and (table["dataset"] != name).any():
        table = table.assign(source_dataset=table["dataset"])
    table = table.assign(dataset=pd.Series(name, table.index, dtype="str"))
    return table[[*KEY, *table.columns.drop(KEY + _PLACE), *_PLACE]].reset_index(drop=True)


def word_lists(cells: "pd.Series[str]", *, tags: bool) -> "pd.Series[str]":
    def tidy(cell: str) -> str:
        words = (word.strip() for word in re.split("[;,]", cell))
        words = (tag_name(word) if tags else word for word in words)
        return ";".join(dict.fromkeys(filter(None, words)))

    return cells.map({cell: tidy(cell) for cell in cells.unique()}).astype("str")


def _unless_no(cells: "pd.Series[str]") -> "pd.Series[str]":
    noes = [cell for cell in cells.unique() if flags.meaning(cell) is False or flags.keeps(cell)]
    return cells.mask(cells.isin(noes), "")


def set_tables(
    dataset: Dataset, description: Description, specimens: pd.DataFrame, readings: pd.DataFrame
) -> None:
    """Fills in the defaults, and gives each reading the key of its specimen."""
    unnamed = blank(values(specimens, "programme", ""))
    if unnamed.any() and not unnamed.all():
        cause = (
            f"is blank in {unnamed.sum()} rows, which count as the programme {dataset.name}. If a "
            "name holds for the rows below it, set `fill_down: [programme]` under `specimens` in "
            "dataset.yaml"
        )
        dataset.note(specimens[unnamed].iloc[:1], "programme", cause, "warning")
    unknown = unnamed & (description.compilation or not unnamed.all())
    unknown |= ~unnamed & names_no_programme(values(specimens, "programme", ""))
    if "programme_unknown" in specimens:
        unknown |= text_of(specimens["programme_unknown"]).map(flags.meaning).eq(True)
    assumed = _unless_no(values(specimens, "assumed", ""))
    for name in description.assumed:
        assumed = assumed.mask(given(specimens, name), assumed + ";" + name)
    specimens = specimens.assign(
        programme=values(specimens, "programme", "").replace("", dataset.name),
        kind=values(specimens, "kind", "").replace("", description.kind),
        programme_unknown=unknown,
        tags=word_lists(values(specimens, "tags", ""), tags=True),
        assumed=word_lists(assumed, tags=False),
        excluded=_unless_no(values(specimens, "excluded", "")),
    )
    readings = _with_programmes(dataset, specimens, readings)
    specimens = _with_tags_of_records(specimens, readings)
    stated = given(specimens, *specimens.filter(regex="^obs_").columns).any()
    if stated or any(given(t, *derived.STANDARD_READINGS).any() for t in (specimens, readings)):
        worked_out = ("mean_strain", "obs_moment_capacity_kNm")
        dataset.lenient = {n for n in worked_out if n not in specimens and n not in readings}
        dataset.lenient.update(set(MEASURED) - set(derived.STANDARD_READINGS))
    if any(numbers(table, derived.LONG_TERM).notna().any() for table in (specimens, readings)):
        specimens, readings = (
            derived.with_conditions_converted(dataset, t) for t in (specimens, readings)
        )
        readings = derived.with_creep_between_readings(specimens, readings)
        readings = derived.with_sustained_loads(readings, specimens)
    specimens, readings = derived.with_strains(dataset, specimens, readings)
    readings = readings[given(readings, *LOADS) | derived.observed(readings)]
    specimens, readings = _with_single_readings(derived.with_moments(dataset, specimens), readings)
    dataset.specimens = _in_order(specimens, dataset.name)
    dataset.readings = _in_order(readings, dataset.name)


def _with_tags_of_records(specimens: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
    """Tags that stand beside all of a specimen's readings in a file are the specimen's."""
    if not given(readings, "tags").any():
        return specimens
    records = readings[[*KEY[1:], "_file", "tags"]].drop_duplicates()
    records = records.drop_duplicates([*KEY[1:], "_file"], keep=False)
    added = (";" + records["tags"]).groupby(owners(specimens, records)).sum()
    tags = specimens["tags"] + added.reindex(range(len(specimens)), fill_value="").to_numpy()
    return specimens.assign(tags=word_lists(tags.astype("str"), tags=True))


def _with_single_readings(
    specimens: pd.DataFrame, readings: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row that holds a load and what was measured under it is a test with a single reading."""
    single = specimens[derived.observed(specimens)]
    if single.empty or not given(specimens, *LOADS).any():
        return specimens, readings
    moved = [name for name in (*LOADS, *derived.STANDARD_READINGS) if name in specimens]
    single = single[[*KEY[1:], *moved, *_PLACE]]
    # It stays with the specimen too, since a user's method may read it there as its own.
    if (long_term := numbers(specimens, derived.LONG_TERM)).notna().any():
        single = single.assign(**{derived.LONG_TERM: long_term})
    # Another row's load may belong to its obs_ result, and stays with it.
    specimens.loc[given(specimens, *derived.STANDARD_READINGS), moved] = np.nan
    specimens = specimens.drop(columns=[n for n in moved if specimens[n].isna().all()])
    return specimens, stack_tables([single, readings])


def _with_programmes(
    dataset: Dataset, specimens: pd.DataFrame, readings: pd.DataFrame
) -> pd.DataFrame:
    """A reading need name its programme only if two programmes use the same mark."""
    readings = readings.assign(programme=values(readings, "programme", ""))
    if specimens.empty or readings.empty:
        return readings
    programmes: dict[str, list[str]] = {}
    for programme, mark in specimens[KEY[1:]].drop_duplicates().itertuples(index=False):
        programmes.setdefault(mark, []).append(programme)
    codes = readings.groupby(KEY[1:], sort=False).ngroup().to_numpy()
    firsts = readings.iloc[np.unique(codes, return_index=True)[1]]
    found = []
    faults: dict[int, str] = {}
    for label, programme, mark in firsts[KEY[1:]].itertuples():
        owners = [owner for owner in programmes.get(mark, []) if programme in ("", owner)]
        found.append(owners[0] if len(owners) == 1 else programme)
        if mark and len(owners) != 1:
            hints = programmes if len(faults) < LISTED_FAULTS // 10 else {}
            faults[label] = _why_unmatched(programme, mark, owners, hints)
    dataset.specimens, dataset.readings = specimens, readings
    renamed = "; `values` in a rule for specimen under `measurements.columns` can rename the marks"
    dataset.note(
        firsts.loc[list(faults)], "specimen", pd.Series(faults, dtype="str"), of_all=renamed
    )
    return readings.assign(programme=pd.array(found, dtype="str").take(codes))


def _why_unmatched(
    programme: str, mark: str, owners: list[str], known: Mapping[str, list[str]]
) -> str:
    if owners:
        return f"{mark} is a specimen of {' and of '.join(owners)}; add a programme column"
    if mark in known:
        return f"{mark} is a specimen of {known[mark][0]}, not of {programme}"
    return f"{mark} is not among the specimens{did_you_mean(mark, known)}"
