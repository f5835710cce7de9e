"""What the page shows of a study, section by section.

To add a section, add a line to `SECTIONS`. It then stands in the study's contents, and its tables
can be sorted, filtered and copied.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from calcobs.report.results import ALL, Group, Row
from calcobs.report.table import Table, route
from calcobs.report.tables.detail_tables import detail_tables, paper_tables
from calcobs.report.tables.main_table import named_main_tables
from calcobs.report.tables.published import differing_rows_table, figures_table, papers_table
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.tables.safety import safety_tables
from calcobs.report.text.answer import answer, cautions, verdict
from calcobs.report.text.paragraph import what_was_compared
from calcobs.report.text.published import published_conditions, published_findings

_MOST_OPEN_ROWS = 30
_OWN_ROWS = "Each method has all its own rows here, so its figures can differ from the verdict's."


class Lead(NamedTuple):
    """A paragraph that stands out, such as the verdict."""

    text: str


class Bullets(NamedTuple):
    items: list[str]


class Folded(NamedTuple):
    """A table that stays closed until the reader opens it."""

    title: str
    table: Table


class Picture(NamedTuple):
    """An entry of figures.json. With a title, it stays closed until the reader opens it."""

    entry: Row
    title: str = ""


class SpecimenList(NamedTuple):
    """The table of a group's specimens, which the page's script builds."""

    group: Group


Block = str | Table | Lead | Bullets | Folded | Picture | SpecimenList


class Section(NamedTuple):
    """`content` gives the section's blocks, and the `figures` of those names follow them."""

    heading: str
    content: Callable[[Group], Iterable[Block]] = lambda group: ()
    figures: tuple[str, ...] = ()


class FilledSection(NamedTuple):
    heading: str
    address: str
    blocks: list[Block]


def opening_table(group: Group) -> Table:
    """The mean, deviation and CoV of each method by band, with the closest method first."""
    table = next(iter(named_main_tables(group, empty_bands=False).values()))
    places = {group.method_name(label): i for i, label in enumerate(group.ranked_methods)}
    rows = sorted(table.rows, key=lambda row: places.get(str(row[0]), len(places)))
    caption = table.caption
    if any(0 < row["n"] < group.widest(ALL)["n"] for row in group.rows("ranking", band=ALL)):
        caption += f" {_OWN_ROWS}"
    return replace(table, rows=rows, caption=caption)


def _main_table(group: Group) -> Iterator[Block]:
    yield Lead(" ".join(verdict(group)))
    yield opening_table(group)
    for table in list(named_main_tables(group, empty_bands=False).values())[1:]:
        yield Folded(_first_sentence(table), table)


def _published(group: Group) -> Iterator[Block]:
    """The comparison is of the whole study, so it stands with the first of its groups."""
    study = group.study
    if "published" not in study.facts or group != study.groups[0]:
        return
    yield " ".join(published_findings(study))
    if conditions := published_conditions(study):
        yield " ".join(conditions)
    yield from filter(None, [figures_table(study), differing_rows_table(study)])
    if table := papers_table(study):
        is_long = len(table.rows) > _MOST_OPEN_ROWS
        yield Folded("The paper's table, with our values", table) if is_long else table


def _safety(group: Group) -> Iterator[Block]:
    yield from safety_tables(group).values()


def _ranking(group: Group) -> Iterator[Block]:
    if (table := ranking_table(group)).rows:
        said = opening_table(group).notes
        yield replace(table, notes=[note for note in table.notes if note not in said])
    if sentences := cautions(group):
        yield " ".join(sentences)


def _findings(group: Group) -> Iterator[Block]:
    said = answer(group)
    if items := [*(f"{band}: {text}" for band, text in said.by_band), *said.further]:
        yield Bullets(items)


def _specimens(group: Group) -> Iterator[Block]:
    yield SpecimenList(group)


def _further_tables(group: Group) -> Iterator[Block]:
    for title, table in detail_tables(group):
        yield Folded(title, table)
    for name, table in paper_tables(group):
        if name != "accuracy":  # its figures are in one of the tables above
            yield Folded(_first_sentence(table), table)


_OTHER_FIGURES = Section("Figures", figures=("calculated_observed",))
SECTIONS = [
    Section("Main table", _main_table, figures=("means",)),
    Section("Beside the paper", _published),
    Section("Ranking", _ranking, figures=("gaps",)),
    Section("Safety", _safety, figures=("lognormal_qq",)),
    Section("Findings", _findings),
    _OTHER_FIGURES,  # also takes, folded, every figure that no section names
    Section("Specimens", _specimens),
    Section("What was compared", what_was_compared),
    Section("Further tables", _further_tables),
]


def sections_of(group: Group, figures: list[Row]) -> list[FilledSection]:
    """The group's sections that have something to show. `figures` is what figures.json holds."""
    own = [
        entry
        for entry in figures
        if (entry.get("quantity"), entry.get("bars")) == (group.quantity, group.bars)
    ]
    named = {name for section in SECTIONS for name in section.figures}
    filled = []
    for section in SECTIONS:
        blocks = list(section.content(group))
        blocks += [Picture(entry) for entry in own if _kind(group, entry) in section.figures]
        if section is _OTHER_FIGURES:
            others = [e for e in own if _kind(group, e) not in named and e["in_page"]]
            blocks += [Picture(entry, entry["title"]) for entry in others]
        if blocks:
            name = group.prefix + re.sub(r"\W+", "-", section.heading.lower())
            address = route("study", group.study.name, name)
            filled.append(FilledSection(section.heading, address, blocks))
    return filled


def _kind(group: Group, entry: Row) -> str:
    """The figure's name without the group's prefix and the sheet's number."""
    return re.sub(r"_\d+$", "", entry["name"].removeprefix(group.prefix))


def _first_sentence(table: Table) -> str:
    return table.caption.split(". ")[0].removesuffix(".")
