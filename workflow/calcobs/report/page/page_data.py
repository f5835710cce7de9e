"""What the page's script needs for the views that it builds: methods, specimens, folded tables."""

import math
from collections.abc import Hashable
from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.methods.loads import statics_of
from calcobs.methods.registry import VERIFICATION
from calcobs.report.page.page_parts import PageParts, as_json, packed
from calcobs.report.palette import COLOURS
from calcobs.report.results import KEY, Group, Row, StudyResults
from calcobs.report.table import Table
from calcobs.report.wording import (
    LOADS,
    VARIABLES,
    assumption_in_words,
    reason_in_words,
    variable_label,
)
from calcobs.studies.bands import BAND_VALUE

_OF_A_ROW = (
    *("method", "level_name", "duration_days", "status", "warning", "assumed"),
    *("x_calc", "x_obs", "ratio"),
)
_WHOLE_MOMENT = "whole_moment"
_MOST_IN_THE_PICTURE = 2000
_OF_A_CURVE = ["method", "load_column", "load", "x"]


class PageData:
    def __init__(self, results: Path, studies: list[StudyResults]) -> None:
        self.parts = PageParts(results)
        self._specimens = _all_specimens(results, studies)
        self._tables: list[Row] = []

    def fold(self, table: Table, title: str = "", group: Group | None = None) -> int:
        """Keep a table for the script, and give its number. A group's also serve its methods."""
        texts: dict[Hashable, int] = {}  # cells repeat a great deal, so each is stored once
        rows = [[texts.setdefault(cell, len(texts)) for cell in row] for row in table.rows]
        content = {key: getattr(table, key) for key in ("caption", "header", "numeric", "notes")}
        content["spans"] = table.spans
        part = self.parts.add(content | {"texts": list(texts), "rows": rows})
        whose = group and [group.study.name, group.quantity, group.bars]
        self._tables.append({"title": title, "group": whose, "part": part})
        return len(self._tables) - 1

    def picture_of(self, group: Group) -> str:
        """Keep the points of the opening picture, the leading method's, and give their name."""
        method = (group.leaders or group.methods)[0]
        rows = group.ok.iloc[group.ok_of[method]]
        drawn = rows.iloc[:: math.ceil(len(rows) / _MOST_IN_THE_PICTURE)]
        points = self._by_specimen(drawn[[*KEY, "level_name", "x_obs", "x_calc", "ratio"]])
        content = {
            "study": group.study.name,
            "method": method,
            "axis": group.axis,
            "total": len(rows),
            "slopes": [group.study.direction.divide(ratio, 1) for ratio in (0.8, 1.2)],
            "points": self.parts.add(packed(points)),
        }
        return self.parts.add(content)

    def as_json(self, studies: list[StudyResults], datasets: list[Row]) -> str:
        """The little that the script needs at once, with the names of the parts for the rest."""
        trends = [name for study in studies for name in study.facts.get("trend_columns", [])]
        variables = {name: variable_label(name) for name in [*VARIABLES, *trends]}
        statuses = [row["status"] for study in studies for row in study.rows("statuses")]
        content = {
            "studies": [self._study(study, list(variables)) for study in studies],
            "specimens": self.parts.add(packed(self._specimens)),
            "warnings": self.parts.add({each["name"]: each["warnings"] for each in datasets}),
            "tables": self._tables,
            "variables": variables,
            "loads": LOADS | {_WHOLE_MOMENT: "moment with dead load (kN·m)"},
            "verification": VERIFICATION,
            "colours": COLOURS,
            "reasons": {status: reason_in_words(status) for status in statuses},
        }
        return as_json(content)

    def _study(self, study: StudyResults, variables: list[str]) -> Row:
        methods = [
            each | study.style(each["label"])._asdict() | {"name": study.method_name(each["label"])}
            for each in study.facts["methods"]
        ]
        about = {key: getattr(study, key) for key in ("name", "title")}
        about["ratio"] = study.direction.words
        groups = list(self._groups(study, variables)) if len(study.tables["statuses"]) else []
        datasets = sorted({*study.facts.get("datasets", ()), *study.datasets})
        return about | {"datasets": datasets, "methods": methods, "groups": groups}

    def _groups(self, study: StudyResults, variables: list[str]) -> list[Row]:
        if study.band_words.column not in variables:
            variables = [BAND_VALUE, *variables]
        columns = [*KEY, "quantity", "bars", *_OF_A_ROW, *LOADS, *variables]
        rows = study.ratios.filter(list(dict.fromkeys(columns)))
        rows[_WHOLE_MOMENT] = _whole_moments(study)
        if "assumed" in rows:
            rows["assumed"] = rows["assumed"].astype("category").map(_assumptions_in_words)
        # Tests that the study's filter removes belong to another study.
        rows = self._by_specimen(rows[rows["status"] != "filtered_out"])
        curves = self._by_specimen(study.curves)
        known = {(group.quantity, group.bars): group for group in study.groups}
        groups = []
        for (quantity, bars), own in rows.groupby(["quantity", "bars"], sort=False):
            group = known.get((str(quantity), str(bars))) or Group(study, str(quantity), str(bars))
            facts = {key: getattr(group, key) for key in ("quantity", "bars", "name", "axis")}
            theirs = (curves["quantity"] == quantity) & curves["specimen"].isin(own["specimen"])
            facts |= {
                "leaders": group.leaders if group in study.groups else [],
                "band_by": BAND_VALUE in own and variable_label(study.band_words.column),
                "time_axis": group.over_time and group.level_words[1],
                "rows": self.parts.add(packed(own.drop(columns=["quantity", "bars"]))),
                "curves": self.parts.add(packed(curves.loc[theirs, ["specimen", *_OF_A_CURVE]])),
            }
            groups.append(facts)
        return groups

    def _by_specimen(self, rows: pd.DataFrame) -> pd.DataFrame:
        """With the specimen's number for its key, and in that order, which deflates best."""
        numbered = self._specimens[KEY].assign(number=np.arange(len(self._specimens)))
        which = rows.groupby(KEY, sort=False).ngroup().to_numpy()
        keys = rows[KEY].iloc[np.unique(which, return_index=True)[1]]
        numbers = keys.merge(numbered, how="left")["number"].to_numpy()[which]
        return (
            rows.drop(columns=KEY).assign(specimen=numbers).sort_values("specimen", kind="stable")
        )


def _assumptions_in_words(assumed: str) -> str:
    return "; ".join(map(assumption_in_words, assumed.split("; ")))


def _all_specimens(results: Path, studies: list[StudyResults]) -> pd.DataFrame:
    """The datasets' specimens, and after them the rows of any study of a plain table."""
    specimens = pd.read_parquet(results / "datasets" / "specimens.parquet")
    keys = [study.ratios[KEY].drop_duplicates().astype("str") for study in studies if study.groups]
    if not keys:
        return specimens
    found = pd.concat(keys).drop_duplicates().merge(specimens[KEY], how="left", indicator=True)
    others = found.loc[found["_merge"] == "left_only", KEY]
    return pd.concat([specimens, others], ignore_index=True) if len(others) else specimens


def _whole_moments(study: StudyResults) -> Floats:
    """For each ratio, the moment in kNm with the dead load's, where M_kNm is the load's alone."""
    rows = study.ratios
    applied = [name for name in study.facts["quantities"] if study.quantity(name).action == "P_kN"]
    if not applied or "M_kNm" not in rows or rows["M_kNm"].isna().all():
        return np.full(len(rows), np.nan)
    dead = statics_of(cases_of(study.points)).dead[rows["point"].to_numpy(int)] / 1e6
    return np.where(rows["quantity"].isin(applied) & (dead > 0).any(), rows["M_kNm"] + dead, np.nan)
