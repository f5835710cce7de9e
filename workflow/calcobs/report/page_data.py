"""What the page's script needs for the views that it builds: methods, specimens, folded tables."""

import json
import math
from collections.abc import Hashable, Iterable
from pathlib import Path

import pandas as pd

from calcobs.methods.registry import VERIFICATION
from calcobs.report.results import KEY, Group, Row, StudyResults
from calcobs.report.specimen_curves import specimen_curves
from calcobs.report.table import Table
from calcobs.report.wording import LOADS, VARIABLES
from calcobs.statistics.compute import rows_of

_TEXT_OF_A_ROW = ("method", "level_name", "status", "warning", "assumed")
_NUMBERS_OF_A_ROW = ("x_calc", "x_obs", "ratio", *LOADS, *VARIABLES)


class PageData:
    """Texts and cells repeat a great deal, so each is stored once and named by its number."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, int] = {}
        self._specimens: dict[tuple[str, ...], int] = {}
        self._tables: list[Row] = []

    def fold(self, table: Table, title: str = "", group: Group | None = None) -> int:
        """Keep a table for the script, and give its number. A group's also serve its methods."""
        self._tables.append(
            {
                "title": title,
                "group": group and [group.study.name, group.quantity, group.bars],
                **{key: getattr(table, key) for key in ("caption", "header", "numeric", "notes")},
                "rows": [self._numbered(row) for row in table.rows],
            }
        )
        return len(self._tables) - 1

    def as_json(self, results: Path, studies: list[StudyResults]) -> str:
        content: Row = {"studies": [self._study(study) for study in studies]}
        content |= {"specimens": self._specimen_facts(results), "tables": self._tables}
        content |= {"texts": list(self._texts), "variables": VARIABLES, "loads": LOADS}
        content["verification"] = VERIFICATION
        text = json.dumps(content, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        return text.replace("<", "\\u003c")  # or a label could end the script element

    def _numbered(self, cells: Iterable[Hashable]) -> list[int]:
        return [self._texts.setdefault(cell, len(self._texts)) for cell in cells]

    def _specimen(self, key: tuple[str, ...]) -> int:
        return self._specimens.setdefault(key, len(self._specimens))

    def _study(self, study: StudyResults) -> Row:
        methods = [each | study.style(each["label"])._asdict() for each in study.facts["methods"]]
        # Tests that the study's filter removes belong to another study.
        rows = study.ratios[study.ratios["status"] != "filtered_out"]
        known = {(group.quantity, group.bars): group for group in study.groups}
        groups = []
        for (quantity, bars), own in rows.groupby(["quantity", "bars"], sort=False):
            group = known.get((str(quantity), str(bars))) or Group(study, str(quantity), str(bars))
            facts = {key: getattr(group, key) for key in ("quantity", "bars", "name", "axis")}
            leaders = group.leaders if group in study.groups else []
            groups.append(facts | {"leaders": leaders, "columns": self._columns(own)})
        curves = [
            {
                "specimen": self._specimen(each.key),
                **{key: getattr(each, key) for key in ("quantity", "load_column", "reach")},
                "lines": [[label, *map(_rounded, line)] for label, line in each.lines.items()],
            }
            for each in specimen_curves(study.curves)
        ]
        names = {"name": study.name, "title": study.title}
        return names | {"methods": methods, "groups": groups, "curves": curves}

    def _columns(self, rows: pd.DataFrame) -> Row:
        keys = zip(*(rows[name].tolist() for name in KEY), strict=True)
        given = [name for name in _NUMBERS_OF_A_ROW if name in rows and rows[name].notna().any()]
        return {
            "specimen": [self._specimen(key) for key in keys],
            "texts": {name: self._numbered(rows[name].tolist()) for name in _TEXT_OF_A_ROW},
            "numbers": {name: _rounded(rows[name].tolist()) for name in given},
        }

    def _specimen_facts(self, results: Path) -> list[Row]:
        table = pd.read_parquet(results / "datasets" / "specimens.parquet")
        facts: list[Row] = [{"key": key, "values": []} for key in self._specimens]
        for row in rows_of(table):
            number = self._specimens.get(tuple(row.pop(name) for name in KEY))
            if number is not None:
                # NaN is the one value that differs from itself.
                given = [(k, v) for k, v in row.items() if v is not pd.NA and v == v and v != ""]
                pairs = [(k, f"{v:.6g}" if isinstance(v, float) else str(v)) for k, v in given]
                facts[number]["values"] = self._numbered(pairs)
        return facts


def _rounded(values: Iterable[float]) -> list[float | None]:
    return [float(f"{value:.5g}") if math.isfinite(value) else None for value in values]
