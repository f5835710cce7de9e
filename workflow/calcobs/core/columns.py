"""The standard columns: every table inside the package uses these names and their units.

Each is a row of columns.csv. `holds` there is number, text, or the choices, split by |, each with
another spelling after =.

Those of later_columns.csv came after the first release, so users may own such a name, with any
values. The reader carries them like a user's own, and `Cases.get_numbers` makes sense of them.
"""

import csv
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from calcobs.core.quantities import QUANTITIES
from calcobs.core.units import split_unit, unit_label

FRP = ("gfrp", "cfrp", "afrp", "bfrp")
# In a table of curves, what stands for a test in the place of a method.
MEASURED_LABEL = "measured"
# The tags that the default studies act on.
LEAVE_OUT_TAGS = (
    *("duplicate", "shared_curve", "mortar", "doubted_by_compilers", "repeated_load"),
    *("shear_failure", "bond_failure", "machine_travel", "span_assumed", "above_bar_strength"),
    "shape_in_doubt",
)

Span = tuple[float, float]
# Units that stay a part of the symbol, and are never converted.
_ENDINGS = {"pct": "%", "days": "days"}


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
        stem, _, ending = self.name.rpartition("_")
        if stem and ending in _ENDINGS:
            return f"{self.words or stem} ({_ENDINGS[ending]})"
        words = self.words or self.symbol
        return f"{words} ({unit_label(self.unit)})" if self.unit else words


def _column(row: dict[str, str]) -> Column:
    def span(key: str) -> Span | None:
        low, _, high = row[key].partition(" ")
        return (float(low), float(high)) if high else None

    choices = [choice.partition("=") for choice in row["holds"].split("|")] * ("|" in row["holds"])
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
    )


def _records(file: str) -> dict[str, Column]:
    rows = Path(__file__).with_name(file).read_text(encoding="utf-8").splitlines()
    return {row["name"]: _column(row) for row in csv.DictReader(rows)}


COLUMNS, LATER_COLUMNS = _records("columns.csv"), _records("later_columns.csv")
for _quantity in QUANTITIES.values():
    (LATER_COLUMNS if _quantity.reading in LATER_COLUMNS else COLUMNS).setdefault(
        _quantity.result_column, Column(_quantity.result_column, "the observed result")
    )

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


def column_label(name: str) -> str:
    """The label of any column, a user's own too."""
    return (known_column(name) or Column(name, "")).label


def further_layers(names: Iterable[str]) -> list[int]:
    """The numbers i >= 3 for which `names` holds As<i>_mm2 or d<i>_mm."""
    found = (_FURTHER_LAYER.fullmatch(str(name)) for name in names)
    return sorted({int(match[2] or match[4]) for match in found if match})
