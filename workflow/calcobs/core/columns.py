"""The standard columns: every table inside the package uses these names and their units.

Each is a row of columns.csv. `holds` there is number, text, or the choices, split by |, each with
another spelling after =.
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
        unit = "%" if self.name.endswith("_pct") else self.unit and unit_label(self.unit)
        words = self.words or self.symbol.removesuffix("_pct")
        return f"{words} ({unit})" if unit else words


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


_ROWS = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()
COLUMNS = {row["name"]: _column(row) for row in csv.DictReader(_ROWS)}
for _quantity in QUANTITIES.values():
    COLUMNS.setdefault(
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


def column_label(name: str) -> str:
    """The label of any column, a user's own too."""
    return (standard_column(name) or Column(name, "")).label


def further_layers(names: Iterable[str]) -> list[int]:
    """The numbers i >= 3 for which `names` holds As<i>_mm2 or d<i>_mm."""
    found = (_FURTHER_LAYER.fullmatch(str(name)) for name in names)
    return sorted({int(match[2] or match[4]) for match in found if match})
