"""The sections of a document that set a paper's printed numbers beside ours."""

from collections.abc import Iterator

from calcobs.report.documents.blocks import Block, Labelled
from calcobs.report.documents.main_text import paragraphs
from calcobs.report.documents.paper import Paper
from calcobs.report.tables.published import differing_rows_table, figures_table, papers_table
from calcobs.report.text.published import published_conditions, published_findings


def comparison(paper: Paper) -> Iterator[Block]:
    """The findings, with the printed statistics and the rows that differ."""
    study = paper.study
    sentences, tables = published_findings(study), []
    if table := figures_table(study):
        tables.append(paper.labelled(None, "published", table))
        sentences.append(f"{tables[-1].name} gives the statistics.")
    if table := differing_rows_table(study):
        tables.append(paper.labelled(None, "differing_rows", table))
        sentences.append(f"{tables[-1].name} lists the values that differ.")
    for whole in printed_table(paper):
        sentences.append(f"{whole.name} has all the paper's rows.")
        if paper.is_short:  # it has no appendix
            tables.append(whole)
    yield from paragraphs(sentences)
    yield from paragraphs(published_conditions(study))
    yield from tables


def printed_table(paper: Paper) -> Iterator[Labelled]:
    """The paper's table in its own order, if the study has its rows."""
    if table := papers_table(paper.study):
        yield paper.labelled(None, "published_rows", table)
