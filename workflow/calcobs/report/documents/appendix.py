"""The sections of a document's appendix: all that the main text leaves out."""

from collections.abc import Iterator
from dataclasses import replace

from calcobs.report.documents.blocks import Block, Picture
from calcobs.report.documents.main_text import paragraphs
from calcobs.report.documents.paper import Paper
from calcobs.report.tables.detail_tables import (
    accuracy_and_groups,
    assumptions_table,
    ranges_table,
)
from calcobs.report.tables.main_table import named_main_tables
from calcobs.report.tables.programmes import MOST_PROGRAMMES, programmes_table
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.tables.safety import safety_tables
from calcobs.report.tables.sources import methods_table
from calcobs.report.tables.trends import trends_table
from calcobs.report.text import paragraph
from calcobs.report.text.answer_details import caveats, under_other_assumptions
from calcobs.report.text.answer_rivals import Rivals
from calcobs.report.wording import capital, tidy


def data(paper: Paper) -> Iterator[Block]:
    """The datasets, any long list of programmes, the tests' ranges, and what was assumed."""
    tables = [datasets] if (datasets := paper.datasets_table) else []
    for group in paper.large_groups:
        if len((table := programmes_table(group)).rows) > MOST_PROGRAMMES:
            tables.append(paper.labelled(group, "all_programmes", table))
        tables.append(paper.labelled(group, "ranges", ranges_table(group)))
    if "assumed" in paper.study.ratios:
        tables.append(paper.labelled(None, "assumptions", assumptions_table(paper.study)))
    yield from (each for each in tables if each.table.rows)


def methods(paper: Paper) -> Iterator[Block]:
    study = paper.study
    if (table := methods_table(study)).rows:
        yield paper.labelled(None, "methods", table)
    others = [label for label in study.methods_used if label not in study.featured]
    yield from paragraphs(paragraph.options(study, others))
    yield from map(tidy, caveats(study, others))


def all_methods(paper: Paper) -> Iterator[Block]:
    """The main text's tables again, where it left some methods out."""
    for group in paper.groups:
        if not group.has_others:
            continue
        tables = named_main_tables(group, empty_bands=False)
        if group.has_curves:
            del tables[""]  # which is among the further statistics
        if not group.has_few_tests:
            tables |= safety_tables(group)
        tables = {
            name: replace(table, caption=f"{table.caption.removesuffix('.')}, for all methods.")
            for name, table in tables.items()
        }
        if not group.has_few_tests:
            tables = {"ranking": ranking_table(group), **tables}
        yield from (paper.labelled(group, f"all_{name}", table) for name, table in tables.items())


def further_statistics(paper: Paper) -> Iterator[Block]:
    for group in paper.large_groups:
        if group.has_curves and group.has_several_points:
            yield paper.labelled(group, "", named_main_tables(group, empty_bands=False)[""])
        yield from (paper.labelled(group, *each) for each in accuracy_and_groups(group))
        if (trends := trends_table(group)).rows:
            yield paper.labelled(group, "trends", trends)


def other_assumptions(paper: Paper) -> Iterator[Block]:
    """What the study's variants, and the uncertainty of its inputs, would change."""
    for group in paper.large_groups:
        sentences = list(under_other_assumptions(Rivals(group)))
        if sentences and len(paper.groups) > 1:
            sentences[0] = f"{capital(group.name)}. {sentences[0]}"
        yield from paragraphs(sentences)


def further_figures(paper: Paper) -> Iterator[Block]:
    """A figure that the main text has for the featured methods refers to that one's caption."""
    featured = {
        picture.entry["name"].replace("featured_", ""): picture
        for picture in paper.pictures(main_text=True)
    }
    for picture in paper.pictures(main_text=False):
        if twin := featured.get(picture.entry["name"]):
            caption = f"As {twin.name}, with the other methods too."
            yield Picture(picture.label, picture.entry | {"caption": caption})
        else:
            yield picture
