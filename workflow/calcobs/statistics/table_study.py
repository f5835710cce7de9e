"""A study of config.yaml that rests on a `table`, with the same outputs as one on datasets."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import file_hash
from calcobs.statistics.conventions import NO_VERDICTS
from calcobs.statistics.given_columns import Wanted
from calcobs.statistics.given_study import GivenStudy, given_study
from calcobs.studies.curves import no_curves
from calcobs.studies.fitting import fits_table
from calcobs.studies.method_list import labels_to_feature
from calcobs.studies.paper_keys import FileKeys
from calcobs.studies.settings import Study
from calcobs.tables.layout import Layout
from calcobs.tables.raw import read_raw
from calcobs.tables.table import RawTable


class OpenTable(NamedTuple):
    """A table's cells as they are written. `specimen` is the marks' header, if it is named."""

    raw: RawTable
    layout: Layout | None
    specimen: str | None = None


def open_table(keys: FileKeys, section: str, headers: Collection[str]) -> OpenTable:
    """Read the file that stands under the key `section`, where those headers are expected."""
    assert keys.file
    settings = keys.model_dump(include=set(Layout.__dataclass_fields__))
    layout = Layout(**settings, section=section, settings_file="config.yaml")
    expected = [*headers, *filter(None, (keys.specimen, keys.programme))]
    return OpenTable(
        read_raw(Path(keys.file).expanduser(), layout, expected), layout, keys.specimen
    )


@dataclass
class TableRun:
    """The counterpart of `StudyRun`. Each table is as its file in results/."""

    name: str
    study: Study

    @cached_property
    def table(self) -> OpenTable:
        keys = self.study.table
        assert keys
        headers = [keys.observed or "x_obs", *(keys.calculated.values() or ["x_calc"])]
        return open_table(keys, "table", headers)

    @cached_property
    def given(self) -> GivenStudy:
        study, keys = self.study, self.study.table
        assert keys
        groups = dict(study.groupings)
        wanted = Wanted(
            calculated=list(keys.calculated.values()),
            observed=keys.observed,
            group_by=list(groups),
            band_by=study.band_by,
            trends=study.trends,
            specimen=keys.specimen,
            programme=keys.programme,
            labels=list(keys.calculated),
            quantity=study.quantity[0],
        )
        raw, layout, _ = self.table
        edges, margin = None if study.bands_inherited else study.bands, study.practical_margin
        return given_study(raw, layout, wanted, groups, edges, margin, study.ratio, study.safety)

    @cached_property
    def ratios(self) -> pd.DataFrame:
        return self._with_source(self.given.ratios)

    @cached_property
    def points(self) -> pd.DataFrame:
        return self._with_source(self.given.points)

    @property
    def variants(self) -> pd.DataFrame:
        return self.ratios.assign(variant="").iloc[:0]

    @property
    def curves(self) -> pd.DataFrame:
        return no_curves()

    @property
    def fits(self) -> pd.DataFrame:
        return fits_table([])

    @cached_property
    def description(self) -> dict[str, Any]:
        study, facts, path = self.study, self.given.facts, Path(self.table.raw.file)
        source = f"the values given in {path.name}"
        untold = dict.fromkeys(("verification", "valid", "caveat", "options", "predictions"), "")
        methods = [
            method | untold | {"citation": source, "references": [], "letters": [], "settings": {}}
            for method in facts["methods"]
        ]
        return facts | {
            "name": self.name,
            "title": study.title or self.name,
            "kind": study.member,
            "methods": methods,
            "datasets": [],
            "leave_out_tags": [],
            "table_file": path.name,
            "table_sha256": file_hash(path),
            **({"notes": study.notes} if study.notes else {}),
            **({NO_VERDICTS: study.no_verdicts} if study.no_verdicts else {}),
            **({"featured": self._featured(methods)} if study.featured else {}),
        }

    def _with_source(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The file stands for the dataset, so that two tables' specimens B1 stay apart."""
        return rows.assign(dataset=rows["dataset"].replace("", self.table.raw.file))

    def _featured(self, methods: list[dict[str, Any]]) -> list[str]:
        try:
            return labels_to_feature(self.study.featured, {m["label"]: m["id"] for m in methods})
        except InputError as error:
            key = f"studies.{self.name}.featured"
            raise InputError(Problem(str(error), "config.yaml", key=key)) from None
