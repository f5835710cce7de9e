"""The job that writes report.html, the workbook, the bibliography and the headline."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from calcobs.core.files import write_text
from calcobs.core.version import __version__
from calcobs.methods.registry import VERIFICATION
from calcobs.report import table, wording
from calcobs.report.documents.bibliography import bibliography
from calcobs.report.documents.headlines import headlines
from calcobs.report.documents.workbook import write_workbook
from calcobs.report.page.page_data import PageData
from calcobs.report.page.page_parts import MOST_BYTES
from calcobs.report.page.sections import opening_table, sections_of
from calcobs.report.results import Group, Row, StudyResults, failures_of, ratio_in_words, read_json
from calcobs.report.table import Cell, Table, link
from calcobs.report.tables import detail_tables, papers
from calcobs.report.tables.headline import headline_group
from calcobs.report.tables.main_table import printed_tables
from calcobs.report.tables.papers import Paper, read_papers
from calcobs.report.text import answer, catalogue, published

_TEMPLATES = Path(__file__).with_name("templates")
_IN_TEMPLATES = (
    answer.answer,
    answer.answers_table,
    answer.no_data,
    answer.quantities_without_data,
    answer.verdict,
    answer.why_no_data,
    catalogue.assuming_datasets,
    catalogue.how_to_get_data,
    detail_tables.assumptions_table,
    opening_table,
    papers.ledger_table,
    papers.paper_table,
    printed_tables,
    published.published_conditions,
    published.published_findings,
    published.published_in_brief,
    ratio_in_words,
    read_json,
    sections_of,
    table.route,
)
_METHOD_FACTS = {
    **{"label": "id", "citation": "source", "verification": "verification"},
    **{"valid": "stated range", "options": "options", "caveat": "caveat"},
}


def write_report(results: Path, studies: list[str], papers: bool) -> None:
    found = [StudyResults.read(results / name) for name in studies]
    datasets = read_json(results / "datasets" / "catalogue.json")
    reproduced = read_papers(results / "papers") if papers else []
    write_workbook(results / "tables.xlsx", found, reproduced)
    write_text(results / "references.bib", bibliography(found, datasets))
    for suffix, text in zip(("txt", "md"), headlines(found, datasets), strict=True):
        write_text(results / f"headline.{suffix}", text)
    write_text(results / "report.html", _page(results, found, datasets, reproduced))


def notebook_html(study: StudyResults) -> str:
    """A study's answer and chief tables, as a part of another page."""
    return _environment().get_template("notebook.html").render(study=study)


def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES, encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "capital": wording.capital,
        "counted": wording.counted,
        "listed": wording.listed,
        "unbroken": lambda text: text.replace(" %", "\N{NO-BREAK SPACE}%"),
        "commands": _with_commands,
        "type_name": lambda block: type(block).__name__,
    }
    environment.globals |= {
        **{function.__name__: function for function in _IN_TEMPLATES},
        "VERDICTS": papers.VERDICTS,
        "VERIFICATION": VERIFICATION,
    }
    return environment


def _page(
    results: Path, studies: list[StudyResults], datasets: list[Row], reproduced: list[Paper]
) -> str:
    environment, data = _environment(), PageData(results, studies)
    environment.globals |= {"results": results, "data": data}
    page = environment.get_template("page.html").render(
        version=__version__,
        studies=studies,
        opening=_opening_group(studies),
        without_data=[study for study in studies if not study.groups],
        papers=reproduced,
        datasets=datasets,
        data_used=catalogue.data_used(datasets),
        awaiting=catalogue.awaiting(datasets),
        missing_programmes=catalogue.notice_of_missing_programmes(datasets, studies),
        failures=failures_of(studies),
        methods_table=_methods_table(studies),
        datasets_table=_datasets_table(datasets, studies),
    )
    return data.parts.completed(page, MOST_BYTES)


def _opening_group(studies: list[StudyResults]) -> Group | None:
    """The group of the run's headline, or else the first that has a ratio."""
    groups = (group for study in studies for group in study.groups)
    return headline_group(studies) or next(groups, None)


def _with_commands(text: str) -> Markup:
    """What stands in backticks, as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _methods_table(studies: list[StudyResults]) -> Table:
    """One label may mean another clause, or other options, in another study."""
    rows: dict[tuple[str, ...], Cell] = {}
    for study in sorted(studies, key=lambda study: not study.groups):
        for method in study.facts["methods"]:
            name = study.method_name(method["label"])
            facts = tuple(method[key] for key in _METHOD_FACTS)
            rows.setdefault((name, *facts), link(name, "method", study.name, method["label"]))
    shown = [i for i in range(1, len(_METHOD_FACTS) + 1) if any(facts[i] for facts in rows)]
    header = ["method", *_METHOD_FACTS.values()]
    cells = [[cell, *(facts[i] for i in shown)] for facts, cell in rows.items()]
    return Table("", [header[i] for i in [0, *shown]], cells)


def _datasets_table(datasets: list[Row], studies: list[StudyResults]) -> Table:
    rows: list[list[Cell]] = [
        [
            link(dataset["name"], "dataset", dataset["name"]),
            dataset["status"],
            dataset["description"]["kind"],
            *(str(dataset[count] or wording.EMPTY) for count in ("n_specimens", "n_readings")),
            str(len(dataset["warnings"]) or wording.EMPTY),
            "; ".join(study.title for study in studies if dataset["name"] in study.datasets),
        ]
        for dataset in datasets
    ]
    header = ["dataset", "status", "kind", "specimens", "readings", "warnings", "counts in"]
    return Table("", header, rows)
