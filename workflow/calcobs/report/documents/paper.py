"""What every section of a study's document draws on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from calcobs.report.documents.blocks import Block, Heading, Labelled, Picture
from calcobs.report.results import Group, Row, StudyResults
from calcobs.report.table import Table
from calcobs.report.tables.sources import datasets_table
from calcobs.report.text.sources import MOST_NAMED
from calcobs.report.wording import capital


class Paper:
    """A study with its figures, which are the entries of figures.json."""

    def __init__(self, study: StudyResults, figures: list[Row]) -> None:
        self.study, self._figures = study, figures
        # The document states the materials and the methods' caveats once, and not in each table.
        self.groups = [replace(group, annotated=False) for group in study.groups]
        self.large_groups = [group for group in self.groups if not group.has_few_tests]

    @property
    def is_short(self) -> bool:
        """A study of a few tests gets a few lines, with no headings and no appendix."""
        return not self.large_groups

    def labelled(self, group: Group | None, name: str, table: Table) -> Labelled:
        """A table of the group, or of the whole study, under the end of its LaTeX label."""
        return Labelled(f"{self.study.name}_{group.prefix if group else ''}{name}", table)

    @property
    def datasets_table(self) -> Labelled | None:
        """The appendix's table of datasets, if they are too many for the text to name."""
        if self.is_short or len(self.study.sources) <= MOST_NAMED:
            return None
        return self.labelled(None, "datasets", datasets_table(self.study))

    def pictures(self, *, main_text: bool, group: Group | None = None) -> list[Picture]:
        """The figures of the main text or of the appendix: those of one group, or else all."""
        entries = [
            entry
            for entry in self._figures
            if (entry.get("main_text") if main_text else self._is_for_the_appendix(entry))
            and (group is None or group.owns(entry))
        ]
        return [Picture(f"{self.study.name}_{entry['name']}", entry) for entry in entries]

    def by_group(self, blocks_of: Callable[[Group], Iterable[Block]]) -> Iterator[Block]:
        """Each group's blocks, under its name if the study has several groups."""
        for group in self.groups:
            blocks = list(blocks_of(group))
            if blocks and len(self.groups) > 1 and not self.is_short:
                yield Heading(capital(group.name), 3)
            yield from blocks

    def _is_for_the_appendix(self, entry: Row) -> bool:
        has_enough_tests = "specimen" in entry or any(g.owns(entry) for g in self.large_groups)
        return bool(entry["in_page"]) and not entry.get("main_text") and has_enough_tests
