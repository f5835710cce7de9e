"""The known columns, each a row of columns.csv.

`holds` there is number, text, or the choices, split by |, each with another spelling after =.

A standard column has a reserved name (see names.py): the reader converts it to its unit, and
refuses what it cannot hold. Any other known column comes after a user's of that name, so the reader
leaves it as it is written, and `column_names` finds and converts it where it is used.
"""

import csv
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from calcobs.core.column_names import conversion, split_name
from calcobs.core.names import is_reserved
from calcobs.core.quantities import QUANTITIES
from calcobs.core.units import split_unit, unit_label

FRP = ("gfrp", "cfrp", "afrp", "bfrp")
# In a table of curves, what stands for a test in the place of a method.
MEASURED_LABEL = "measured"
# The tags that the default studies act on.
LEAVE_OUT_TAGS = (
    *("duplicate", "shared_curve", "mortar", "doubted_by_compilers", "repeated_load"),
    *("shear_failure", "bond_failure", "machine_travel", "span_assumed", "above_bar_strength"),
    *("shape_in_doubt", "bending_failure", "horizontal_web_bars"),
)

Span = tuple[float, float]


@dataclass(frozen=True)
class Column:
    name: str
    meaning: str
    text: bool = False
    choices: tuple[str, ...] = ()
    # Other spellings of the choices.
    choice_spellings: Mapping[str, str] = field(default_factory=dict, compare=False)
    # Outside `usual` a value is doubtful, and outside `possible` it is wrong.
    usual: Span | None = None
    possible: Span | None = None
    # What else this field calls it, the surest first: for proposals and hints, never to rename.
    spellings: tuple[str, ...] = ()
    # Its name in a figure or a sentence, where that is not its symbol.
    words: str = ""
    # "result" for an outcome of the test, or the sort of test that alone has use for the column.
    topic: str = ""

    @property
    def symbol(self) -> str:
        """The name without its unit, as a method reads it: `c.b` for `b_mm`."""
        return split_unit(self.name)[0]

    @property
    def unit(self) -> str:
        return split_unit(self.name)[1]

    @property
    def label(self) -> str:
        """For an axis or a table's header: `fcm (MPa)`."""
        stem, unit = split_name(self.name)
        if unit != self.unit:  # a time, a per cent or a strain
            return f"{self.words or stem} ({'%' if unit == 'pct' else unit})"
        words = self.words or self.symbol
        return f"{words} ({unit_label(self.unit)})" if self.unit else words


def _column(row: dict[str, str]) -> Column:
    def span(key: str) -> Span | None:
        low, _, high = row[key].partition(" ")
        return (float(low), float(high)) if high else None

    listed = row["holds"].split("|") if "|" in row["holds"] else []
    choices = [choice.partition("=") for choice in listed]
    return Column(
        row["name"],
        row["meaning"],
        text=row["holds"] != "number",
        choices=tuple(choice for choice, _, _ in choices),
        choice_spellings={other: choice for choice, _, other in choices if other},
        usual=span("usual"),
        possible=span("possible"),
        spellings=tuple(filter(None, row["spellings"].split("|"))),
        words=row["label"],
        topic=row["topic"],
    )


def _known_columns() -> dict[str, Column]:
    """Those of columns.csv, and the observed result of each quantity."""
    rows = Path(__file__).with_name("columns.csv").read_text(encoding="utf-8").splitlines()
    columns = {row["name"]: _column(row) for row in csv.DictReader(rows)}
    for quantity in QUANTITIES.values():
        name = quantity.result_column
        columns.setdefault(name, Column(name, "the observed result"))
    return columns


KNOWN_COLUMNS = _known_columns()
# The standard columns, and the rest.
COLUMNS = {name: it for name, it in KNOWN_COLUMNS.items() if is_reserved("column", name)}
LATER_COLUMNS = {name: it for name, it in KNOWN_COLUMNS.items() if name not in COLUMNS}

_FURTHER_LAYER = re.compile(r"(As([3-9]|[1-9]\d+)_mm2)|(d([3-9]|[1-9]\d+)_mm)")


def with_unit(symbol: str, unit: str) -> str:
    return f"{symbol}_{unit}" if unit else symbol


def tag_name(words: str) -> str:
    """One spelling for a tag, in a dataset and in config.yaml: `Shear failure` is shear_failure."""
    return re.sub(r"[\s-]+", "_", words.strip().lower())


def standard_column(name: str) -> Column | None:
    """The column of that exact name, further bar layers included."""
    if _FURTHER_LAYER.fullmatch(name):
        return Column(name, "a further layer of bars")
    return COLUMNS.get(name)


def known_column(name: str) -> Column | None:
    """A standard column, or a later one."""
    return standard_column(name) or LATER_COLUMNS.get(name)


@lru_cache(maxsize=4096)
def known_in_any_unit(name: str) -> Column | None:
    """The known column that this one gives: `age_days` for `age_weeks`, and for itself."""
    alike = (it for it in KNOWN_COLUMNS.values() if not it.text and conversion(name, it.name))
    return known_column(name) or next(alike, None)


def column_label(name: str) -> str:
    """The label of any column: a known one in any unit, or a user's own."""
    return replace(known_in_any_unit(name) or Column(name, ""), name=name).label


def further_layers(names: Iterable[str]) -> list[int]:
    """The numbers i >= 3 for which `names` holds As<i>_mm2 or d<i>_mm."""
    found = (_FURTHER_LAYER.fullmatch(str(name)) for name in names)
    return sorted({int(match[2] or match[4]) for match in found if match})
