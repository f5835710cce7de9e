"""A study's results as the report sees them: from DataFrames in memory, or from their folder."""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from anyascii import anyascii
from numpy.typing import NDArray

from calcobs.core.direction import Direction
from calcobs.core.quantities import Quantity, own_quantity, quantity_of
from calcobs.core.unit_names import unit_named
from calcobs.members.kinds import member_named
from calcobs.members.record import Member
from calcobs.report.band_words import BandWords
from calcobs.report.featured import own_and_closest
from calcobs.report.palette import MethodStyle, styles_of
from calcobs.report.table import Link, Table, link
from calcobs.report.wording import evidence, listed, source_of, tidy
from calcobs.statistics.compute import rows_of
from calcobs.statistics.conventions import MIN_SPECIMENS, OUTSIDE
from calcobs.statistics.files import read_tables
from calcobs.statistics.tables import ALL as ALL
from calcobs.statistics.tables import Row as Row
from calcobs.studies.bands import AXIAL_RATIO, BAND_VALUE, RHO

KEY = ["dataset", "programme", "specimen"]
records = rows_of
# A table, or the function that makes it when it is first needed.
Frame = pd.DataFrame | Callable[[], pd.DataFrame] | None


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def read_csv(path: Path, text: tuple[str, ...] = ()) -> pd.DataFrame:
    """A table that `core.files` wrote. Columns in `text` stay text, whatever they look like."""
    try:
        table = pd.read_csv(
            path,
            encoding="utf-8",
            dtype=dict.fromkeys(text, "str"),
            keep_default_na=False,
            na_values=[""],
        )
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    for name in list(map(str, table.select_dtypes("str").columns)):
        table[name] = table[name].fillna("").str.replace(r"^'(?=\s*[=+\-@])", "", regex=True)
    return table


def _compact(path: Path) -> pd.DataFrame:
    """With text as categories: the page of a million ratios then takes 0.8 GB, not 1.4."""
    texts = [field.name for field in pq.read_schema(path) if "string" in str(field.type)]
    return pd.read_parquet(path, read_dictionary=texts, use_threads=False)


def frame_of(table: Frame) -> pd.DataFrame:
    return pd.DataFrame() if table is None else table() if callable(table) else table


class StudyResults:
    """`facts` is what study.json holds, and `tables` are the statistics by name.

    `catalogue` describes the datasets, as catalogue.json does.
    """

    def __init__(
        self,
        facts: Row,
        ratios: Frame,
        tables: Mapping[str, pd.DataFrame],
        curves: Frame = None,
        points: Frame = None,
        fits: Frame = None,
        variants: Frame = None,
        catalogue: Sequence[Row] = (),
    ) -> None:
        self._descriptions = {each["name"]: each["description"] for each in catalogue}
        self.facts, self.tables = facts, tables
        self.name: str = facts["name"]
        self.title: str = facts["title"]
        self._ratios, self._curves, self._points = ratios, curves, points
        self._fits, self._variants = fits, variants
        self._rows: dict[str, list[Row]] = {}
        self._methods: dict[str, Row] = {method["label"]: method for method in facts["methods"]}

    @classmethod
    def read(cls, folder: Path, tables: Mapping[str, pd.DataFrame] | None = None) -> "StudyResults":
        """The results in a study's folder. Give `tables` to spare reading them."""
        facts = read_json(folder / "study.json")
        ratios, curves = (partial(_compact, folder / f"{n}.parquet") for n in ("ratios", "curves"))
        points = partial(pd.read_parquet, folder / "points.parquet")
        fitted = any(method.get("fitted") for method in facts["methods"])
        fits = partial(read_csv, folder / "fits.csv", ("method", "note")) if fitted else None
        datasets = folder.parent / "datasets" / "catalogue.json"
        catalogue = read_json(datasets) if datasets.is_file() else []
        tables = tables or read_tables(folder, facts)
        return cls(facts, ratios, tables, curves, points, fits, catalogue=catalogue)

    @cached_property
    def ratios(self) -> pd.DataFrame:
        return frame_of(self._ratios)

    @cached_property
    def curves(self) -> pd.DataFrame:
        return frame_of(self._curves)

    @cached_property
    def points(self) -> pd.DataFrame:
        return frame_of(self._points)

    @cached_property
    def fits(self) -> pd.DataFrame:
        return frame_of(self._fits)

    @cached_property
    def variants(self) -> pd.DataFrame:
        return frame_of(self._variants)

    @property
    def materials(self) -> str:
        """The sentence for a table that stands alone. It is empty if nothing was filled in."""
        return f"Materials: {words}." if (words := self.facts.get("materials")) else ""

    @property
    def direction(self) -> Direction:
        """Which way its ratios are. Every sentence, caption and axis that names them asks this."""
        return Direction.of_study(self.facts)

    @property
    def member(self) -> Member:
        """The record of the kind that was tested."""
        return member_named(self.facts["kind"])

    @cached_property
    def band_words(self) -> BandWords:
        return BandWords(self.facts.get("band_by", RHO), self.facts["bands"])

    @cached_property
    def axial_band_words(self) -> BandWords:
        return BandWords(AXIAL_RATIO, self.facts["axial_bands"])

    @cached_property
    def datasets(self) -> set[str]:
        """Those that gave a ratio."""
        return {name for group in self.groups for name in group.ok["dataset"].unique()}

    @cached_property
    def specimens_by_dataset(self) -> dict[str, int]:
        """How many specimens of each dataset gave a ratio."""
        used = pd.concat(group.ok[KEY].drop_duplicates().astype(str) for group in self.groups)
        return dict(Counter(sorted(used.drop_duplicates()["dataset"])))

    @cached_property
    def sources(self) -> dict[str, Row]:
        """The description of each dataset that gave a ratio. A plain table has none."""
        names = sorted(self.datasets & self._descriptions.keys())
        return {name: self._descriptions[name] for name in names}

    def dataset_name(self, name: str) -> str:
        """Its title, cut after "Author (year)" if it begins so."""
        title = self._descriptions.get(name, {}).get("title") or source_of(name)
        source = re.match(r"[^\d()]{1,45} \(\d{4}(, \d{4})?\)", title)
        return source[0] if source else str(title)

    @cached_property
    def methods_used(self) -> list[str]:
        """Those that gave a ratio, in the study's order."""
        return [label for label in self._methods if any(label in g.methods for g in self.groups)]

    @cached_property
    def featured(self) -> list[str]:
        """The methods of the documents' main text: the study's choice, or else a default."""
        chosen = [label for label in self.facts.get("featured", ()) if label in self.methods_used]
        return chosen or own_and_closest(self._methods, [g.rivals_first for g in self.groups])

    def rows(self, name: str) -> list[Row]:
        """A table's rows, which are far quicker to pick from than a DataFrame's."""
        if name not in self._rows:
            self._rows[name] = rows_of(self.tables[name]) if name in self.tables else []
        return self._rows[name]

    def quantity(self, id: str) -> Quantity:
        """The record of one of its quantities. A user's own may have a built-in one's name."""
        if id in self.facts.get("own_quantities", ()):
            return own_quantity(id, unit_named(self.facts["quantities"][id]) or "")
        return quantity_of(id)

    def method(self, label: str) -> Row:
        """What study.json says of a method."""
        return self._methods[label]

    def method_name(self, label: str) -> str:
        """Its name in words. A fitted method's says that its ratios are held out."""
        return self._names[label] + " (held out)" * bool(self.method(label).get("fitted"))

    def plain_name(self, label: str) -> str:
        """Its name in words, where no ratio of it is meant."""
        return self._names[label]

    @cached_property
    def _names(self) -> dict[str, str]:
        """Numbered where a figure or LaTeX would transliterate two of them alike."""
        names = {label: str(method.get("name") or label) for label, method in self._methods.items()}
        latin = list(map(anyascii, names.values()))
        return {
            label: name + f" [{i + 1}]" * (latin.count(latin[i]) > 1)
            for i, (label, name) in enumerate(names.items())
        }

    def in_words(self, programmes: str) -> str:
        """The text, with the source in place of a programme that is called after its dataset."""
        own = self.facts.get("datasets", ())
        return re.sub(
            r"\w+", lambda it: self.dataset_name(it[0]) if it[0] in own else it[0], programmes
        )

    def style(self, label: str) -> MethodStyle:
        return self._styles[label]

    @cached_property
    def _styles(self) -> dict[str, MethodStyle]:
        methods = self._methods.items()
        return styles_of({k: it.get("order") if it["id"] == k else None for k, it in methods})

    @cached_property
    def groups(self) -> list["Group"]:
        """Those that have a ratio. A study with no data has none."""
        summary = self.tables["summary"]
        found = summary.loc[summary["n"] > 0, ["quantity", "bars"]].drop_duplicates()
        return [Group(self, row["quantity"], row["bars"]) for row in rows_of(found)]


def shared_direction(studies: list[StudyResults]) -> Direction | None:
    """The direction of all the studies that have data, or None if they differ."""
    directions = {study.direction for study in studies if study.groups}
    if len(directions) > 1:
        return None
    return directions.pop() if directions else Direction.CALCULATED_OVER_OBSERVED


def ratio_in_words(studies: list[StudyResults]) -> str:
    """The ratio of a text or table about several studies, which may divide in different ways."""
    if direction := shared_direction(studies):
        return direction.words
    turned = [study for study in studies if study.groups and study.direction.is_turned]
    direction, titles = turned[0].direction, listed([f"“{study.title}”" for study in turned])
    return f"{direction.words} in {titles}, and {direction.inverse.words} elsewhere"


def failures_of(studies: list[StudyResults]) -> list[str]:
    """Users' methods that raised or did not load, each once."""
    return list(dict.fromkeys(text for study in studies for text in study.facts["failures"]))


@dataclass(frozen=True)
class Group:
    """One quantity and one kind of bars in a study. Nothing is pooled beyond that."""

    study: StudyResults
    quantity: str
    bars: str
    # The only methods that its tables and figures show, or None for all. The statistics, and so
    # the verdicts, are always those of all.
    shown: tuple[str, ...] | None = None
    # Whether each table and figure states the materials and its methods' caveats.
    annotated: bool = True

    @cached_property
    def featured(self) -> "Group":
        """The same group with only the study's featured methods, or its closest if it has none."""
        is_chosen = bool(self.study.facts.get("featured"))
        in_order = self.study.featured if is_chosen else self.rivals_first
        shown = [x for x in in_order if x in self.methods and x in self.study.featured]
        return replace(self, shown=tuple(shown or self.rivals_first[:1]))

    @property
    def has_others(self) -> bool:
        """Whether some of its methods are not featured."""
        return len(self.featured.methods) < len(self.methods)

    @cached_property
    def has_few_tests(self) -> bool:
        """Too few to name a closest method. The documents then give it only a few lines."""
        return len(self.ok[KEY].drop_duplicates()) < MIN_SPECIMENS

    @property
    def record(self) -> Quantity:
        return self.study.quantity(self.quantity)

    @cached_property
    def name(self) -> str:
        """The quantity, and the bars unless the whole study is of steel."""
        plain = not self.bars or all(group.bars == "steel" for group in self.study.groups)
        bars = "" if plain else f", {'FRP' if self.bars == 'frp' else self.bars} bars"
        return self.record.name + bars

    @property
    def label(self) -> str:
        """Its name among the groups of all studies."""
        groups = self.study.groups
        one_quantity = all(group.quantity == self.quantity for group in groups)
        own = self.name.rpartition(", ")[2] if one_quantity else self.name
        return self.study.title + f": {own}" * (len(groups) > 1)

    @property
    def prefix(self) -> str:
        """Of its files' names, which stay the same when more data brings another group."""
        several = len(self.study.facts["quantities"]) > 1
        return f"{self.quantity}_" * several + f"{self.bars}_" * (self.bars not in ("steel", ""))

    @property
    def axis(self) -> str:
        unit = self.study.facts["quantities"].get(self.quantity, "")
        return self.record.name + ("" if unit in ("", "1") else f" ({unit})")

    @property
    def level_symbol(self) -> str:
        levels = self.study.member.load_levels
        return levels.symbol if levels else "level"

    @property
    def over_time(self) -> bool:
        return self.record.axis == "time"

    @property
    def level_words(self) -> tuple[str, str]:
        """What its levels are, and the label of an axis of them."""
        if self.over_time:
            return "duration", "duration of loading (days)"
        if self.study.facts["sampling"] == "cycles":
            return "load cycle", "load cycle"
        return "load level", f"load level {self.level_symbol}"

    @cached_property
    def has_curves(self) -> bool:
        """Whether a specimen gives a ratio at each of several levels."""
        return self.study.facts["sampling"] != "single" and bool(self.levels)

    @cached_property
    def has_several_points(self) -> bool:
        """Whether some specimen did give several points. Its levels are else of other specimens."""
        return self.ok["point"].nunique() > len(self.ok[KEY].drop_duplicates())

    @cached_property
    def levels(self) -> list[str]:
        return [level for level in self.table("summary")["level"].unique() if level != ALL]

    @cached_property
    def bands(self) -> list[str]:
        """There are none if no test has a value of the column that they are of."""
        summary = self.table("summary").query("band != @ALL")
        return list(summary["band"].unique()) if summary["n"].any() else []

    def band_name(self, band: str) -> str:
        return self.study.band_words.name(band)

    @cached_property
    def pooled(self) -> dict[tuple[str, str], Row]:
        """The summary over all levels, by method and band."""
        return {(row["method"], row["band"]): row for row in self.rows("summary", level=ALL)}

    @cached_property
    def methods(self) -> list[str]:
        """Those that gave a ratio, in the study's order, unless only some are `shown`."""
        if self.shown is not None:
            return list(self.shown)
        return [method for (method, band), row in self.pooled.items() if band == ALL and row["n"]]

    @cached_property
    def ranked_methods(self) -> list[str]:
        return [r["method"] for r in self.rows("ranking", band=ALL) if r["method"] in self.methods]

    @cached_property
    def rivals_first(self) -> list[str]:
        """Its methods by rank, but those outside their stated range after all the others."""
        outside = {row["method"] for row in self.rows("ranking", band=ALL, verdict=OUTSIDE)}
        return sorted(self.ranked_methods, key=lambda label: label in outside)

    @cached_property
    def leaders(self) -> list[str]:
        """The three that rank highest within their stated range, with one of any identical."""
        ranking = self.table("ranking").query("band == @ALL and method in @self.methods")
        ranking = ranking[ranking["verdict"] != OUTSIDE]
        repeats = ranking["rank"].duplicated() & ranking["rank"].notna()
        return list(ranking["method"][~repeats][:3])

    @cached_property
    def ok(self) -> pd.DataFrame:
        rows = self.study.ratios
        return rows[self._is_own(rows) & (rows["status"] == "ok") & (rows["ratio"].abs() < np.inf)]

    @cached_property
    def ok_of(self) -> dict[Any, Any]:
        """Where each method's rows stand in `ok`."""
        return self.ok.groupby("method", sort=False).indices

    def values_of(self, variable: str, rows: pd.DataFrame) -> "NDArray[np.float64] | None":
        """A variable of the tests at some rows of `ok`, or None if the study does not hold it."""
        is_banded = variable == self.study.band_words.column and BAND_VALUE in rows
        if is_banded or variable in rows:
            return rows[BAND_VALUE if is_banded else variable].to_numpy(float, na_value=np.nan)
        if variable in self.study.points:
            values = self.study.points[variable].iloc[rows["point"].to_numpy(int)]
            return values.to_numpy(float, na_value=np.nan)
        return None

    def owns(self, figure: Row) -> bool:
        """Whether an entry of figures.json is of this group."""
        return (figure.get("quantity"), figure.get("bars")) == (self.quantity, self.bars)

    def method_name(self, label: str) -> str:
        """Its name in words. With FRP bars it may be somebody else's extension of the method."""
        name, method = self.study.method_name(label), self.study.method(label)
        if self.bars == "frp" and "frp_name" in method:
            return name.replace(method["steel_name"], method["frp_name"])
        return name

    def method_link(self, label: str) -> Link:
        """A table's cell: the method's name, which leads to its page."""
        return link(self.method_name(label), "method", self.study.name, label)

    def explained(self, table: Table) -> Table:
        """The table with the study's materials in its caption."""
        materials = self.study.materials if self.annotated else ""
        caption = f"{table.caption} {materials}".strip()
        return replace(table, caption=caption, notes=list(map(tidy, table.notes)))

    def table(self, name: str) -> pd.DataFrame:
        table = self.study.tables.get(name)
        return pd.DataFrame() if table is None else table[self._is_own(table)]

    def rows(self, name: str, **cells: object) -> list[Row]:
        rows = self.study.rows(name)
        for key, cell in {**cells, "quantity": self.quantity, "bars": self.bars}.items():
            rows = [row for row in rows if row[key] == cell]
        return rows

    def widest(self, band: str) -> Row:
        """The summary of the method that covers most of the band."""
        return max((self.pooled[method, band] for method in self.methods), key=lambda row: row["n"])

    def tests_in(self, band: str) -> str:
        return self.evidence(self.widest(band))

    def evidence(self, row: Row, *, ratios: bool = False) -> str:
        """A row's counts in words: "10 beams of 6 programmes"."""
        return evidence(row, self.study.member.word, ratios=ratios)

    def _is_own(self, table: pd.DataFrame) -> "pd.Series[bool]":
        return (table["quantity"] == self.quantity) & (table["bars"] == self.bars)
