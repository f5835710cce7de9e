"""The sections of a document's main text, which shows only the featured methods."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial

from calcobs.report.documents.blocks import Block, Labelled, Picture
from calcobs.report.documents.paper import Paper
from calcobs.report.featured import is_users_own
from calcobs.report.results import ALL, KEY, Group
from calcobs.report.tables.fits import coefficients_table, held_out_table
from calcobs.report.tables.main_table import named_main_tables, small_table
from calcobs.report.tables.programmes import MOST_PROGRAMMES, programmes_table
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.tables.safety import safety_tables
from calcobs.report.tables.trends import trends_table
from calcobs.report.text import paragraph, sources
from calcobs.report.text.answer import cautions, verdict
from calcobs.report.text.answer_details import (
    caveats,
    findings,
    not_positive,
    unfitted,
    what_held_out_means,
)
from calcobs.report.text.answer_rivals import Rivals
from calcobs.report.text.held_out import how_held_out
from calcobs.report.text.safety import safety_cautions, safety_sentences
from calcobs.report.text.trends import trends_of_featured
from calcobs.report.wording import listed, tidy

_SAFETY_FIGURE = "lognormal_qq"
# What the text says of a figure, by the end of its name.
_SHOWS = {
    "calculated_observed": "sets the calculated values against the observed ones",
    "gaps": "shows each rival's gap to the closest method",
    "ratio_by_level": "follows the ratio along the curves",
    "trends": "plots the ratio against the chosen variables",
    "means": "shows the means",
    "residuals": "plots the ratio against the inputs",
    "curves": "shows the measured curves",
}
_MOST_OWN_IN_SAFETY = 2  # of the user's methods, whose safety the text puts into words
_LONG_PARAGRAPH = 120  # words


def paragraphs(sentences: Iterable[str]) -> Iterator[str]:
    """The sentences as one paragraph, or as several if that would be long. None stands twice."""
    text = ""
    for sentence in dict.fromkeys(map(tidy, filter(None, sentences))):
        if text and len(f"{text} {sentence}".split()) > _LONG_PARAGRAPH:
            yield text
            text = ""
        text = f"{text} {sentence}".lstrip()
    if text:
        yield text


def tests(paper: Paper) -> Iterator[Block]:
    """Which tests were used and left out, and where their data come from."""
    study, tables = paper.study, []
    for group, *alike in _by_their_tests(paper.groups):
        sentences = list(paragraph.tests_used(group, *alike, names=group.has_few_tests))
        if not group.has_few_tests:
            table = programmes_table(group, most=MOST_PROGRAMMES)
            tables.append(paper.labelled(group, "programmes", table))
            sentences.append(f"{tables[-1].name} lists them by {table.header[0]}.")
        yield from paragraphs([*sentences, *paragraph.exclusions(group)])
    sampling = [sentence for group in paper.groups for sentence in paragraph.sampling(group)]
    yield from paragraphs([*paragraph.selection(study), *sampling])
    datasets = paper.datasets_table
    yield from paragraphs(sources.provenance(study, datasets.name if datasets else ""))
    yield from study.facts.get("notes", ())
    yield from tables


def _by_their_tests(groups: list[Group]) -> list[list[Group]]:
    """Quantities stand together if they have the same specimens, points and exclusions."""
    alike: dict[Hashable, list[Group]] = {}
    for group in groups:
        specimens = frozenset(group.ok[KEY].drop_duplicates().itertuples(index=False))
        key = specimens, group.ok["point"].nunique(), *paragraph.exclusions(group)
        alike.setdefault(key, []).append(group)
    return list(alike.values())


def methods(paper: Paper) -> Iterator[Block]:
    """What was calculated, with which assumptions, and how the methods were judged."""
    study = paper.study
    others = "The file table.md has them all." if paper.is_short else "The appendix has them all."
    yield from paragraphs(
        [
            *paragraph.featured_methods(study, others),
            *paragraph.closest_but_not_featured(study),
            *what_held_out_means(study, study.featured),
            *paragraph.other_names(study),
            *paragraph.assumptions(study, study.featured),
            paragraph.version(study),
        ]
    )
    yield from paragraphs([*paragraph.unchecked(study), *caveats(study, study.featured)])
    yield from paragraphs(s for group in paper.large_groups for s in paragraph.statistics(group))


def results(paper: Paper) -> Iterator[Block]:
    """The statistics by band, the ranking with its verdict, and the main figures."""
    if not paper.is_short:
        yield from paper.by_group(partial(_results_of, paper))
        return
    table = paper.labelled(None, "few", small_table([group.featured for group in paper.groups]))
    pictures = paper.pictures(main_text=True)
    shown = [f"{table.name} gives the ratios.", *_figures_sentence(pictures)]
    yield from paragraphs(
        [*(text for group in paper.groups for text in _brief_verdict(group)), *shown]
    )
    yield table
    yield from pictures


def _results_of(paper: Paper, group: Group) -> Iterator[Block]:
    if group.has_few_tests:
        table = paper.labelled(group, "few", small_table([group.featured]))
        yield from paragraphs([f"{table.name} gives the ratios.", *_brief_verdict(group)])
        yield table
        return
    by_band = [
        paper.labelled(group, name, table)
        for name, table in named_main_tables(group.featured, empty_bands=False).items()
        if name or not group.has_curves  # the ranges over the levels are in the appendix
    ]
    ranking = []
    if (
        len(Rivals(group).all) > 1
        and (table_ranked := ranking_table(group, group.featured.methods)).rows
    ):
        ranking = [paper.labelled(group, "ranking", table_ranked)]
    pictures = [p for p in paper.pictures(main_text=True, group=group) if not _is_of_safety(p)]
    yield from paragraphs(
        [*_tables_sentences(group, by_band, ranking), *_figures_sentence(pictures)]
    )
    yield from by_band
    yield from paragraphs(verdict(group, hangs_on=False))
    yield from ranking
    yield from paragraphs([*cautions(group), *findings(Rivals(group))])
    if (trends := paper.labelled(group, "trends", trends_table(group))).table.rows:
        listed_in = f"{trends.name} gives the trends of every method."
        yield from paragraphs([*trends_of_featured(group), listed_in])
    yield from pictures


def _brief_verdict(group: Group) -> list[str]:
    return [*verdict(group, hangs_on=False), *not_positive(group)]


def _tables_sentences(
    group: Group, by_band: list[Labelled], ranking: list[Labelled]
) -> Iterator[str]:
    names = listed([table.name for table in by_band])
    gives = f"{names} {'give' if by_band[1:] else 'gives'} the statistics of the ratio"
    if not ranking:
        yield f"{gives}."
        return
    shared = Rivals(group).first.row["n"]
    if all(group.pooled[label, ALL]["n"] == shared for label in group.featured.methods):
        yield f"{gives}, and {ranking[0].name} ranks the methods."
        return
    yield f"{gives} on all the tests that each method can calculate."
    yield (
        f"{ranking[0].name} ranks the methods on the tests that they share, so its figures may "
        "differ."
    )


def _figures_sentence(pictures: list[Picture]) -> Iterator[str]:
    clauses = [
        f"{picture.name} {shows}"
        for picture in pictures
        for kind, shows in _SHOWS.items()
        if picture.entry["name"].endswith(kind)
    ]
    if clauses:
        yield ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]])) + "."


def _is_of_safety(picture: Picture) -> bool:
    return bool(picture.entry["name"].endswith(_SAFETY_FIGURE))


def fitted_coefficients(paper: Paper) -> Iterator[Block]:
    """The final coefficients of each fitted method, and its ratios with them and held out."""
    yield from paragraphs(unfitted(paper.study))
    yield from paragraphs(how_held_out(paper.study))
    values = paper.labelled(None, "fits", coefficients_table(paper.study))
    ratios = paper.labelled(None, "held_out", held_out_table(paper.study))
    if values.table.rows:
        yield (
            f"{values.name} gives the final coefficients, which were fitted on all the programmes. "
            f"{ratios.name} gives the ratios with those coefficients. They are not held out, since "
            "the same tests both fit and judge the method, and so they tend to flatter it. Every "
            "other table and figure shows held-out ratios, which are what to expect on new tests."
        )
        yield from (values, ratios)
    elif ratios.table.rows:
        yield (
            f"{ratios.name} sets the held-out ratios beside those of the model that was trained on "
            "all the tests, which flatter it. Every other table and figure shows held-out ratios."
        )
        yield ratios


def safety(paper: Paper) -> Iterator[Block]:
    return paper.by_group(partial(_safety_of, paper))


def _safety_of(paper: Paper, group: Group) -> Iterator[Block]:
    if group.has_few_tests and "safety" not in paper.study.facts:
        return
    labels = group.featured.methods
    tables = [paper.labelled(group, *each) for each in safety_tables(group, labels).items()]
    if not tables:
        return
    pictures = list(filter(_is_of_safety, paper.pictures(main_text=True, group=group)))
    names = listed([table.name for table in tables])
    sentences = [f"{names} {'give' if tables[1:] else 'gives'} the safety of each method."]
    sentences += [f"{each.name} shows how far the ratios are lognormal." for each in pictures]
    for label, role in _subjects_of_safety(group).items():
        sentences.append(" ".join(safety_sentences(group, label, role)))
    yield from paragraphs([*sentences, *safety_cautions(group)])
    yield from tables
    yield from pictures


def _subjects_of_safety(group: Group) -> dict[str, str]:
    """The featured methods that the text speaks of, each with its role: the closest and the own."""
    rivals, labels = Rivals(group), group.featured.methods
    subjects = {}
    if rivals.is_named and rivals.others() and rivals.first.label in labels:
        subjects[rivals.first.label] = "the closest method"
    own = [label for label in labels if is_users_own(group.study.method(label))]
    if len(own) <= _MOST_OWN_IN_SAFETY:
        subjects |= {label: "" for label in own if label not in subjects}
    return subjects or {labels[0]: ""}
