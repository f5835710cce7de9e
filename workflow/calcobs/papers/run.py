"""Runs a part of a paper, and joins the parts' verdicts into the ledger and the conclusions.

A part writes its tables and figures to `results/papers/<paper>/` and then, last, its manifest
`results/papers/<part>.json`, from which the ledger and the paper's page are built:

    part, paper       their names, as in `parts.PARTS`; a paper may have several parts
    title, citation   of the paper
    notes             paragraphs of plain text for the head of the page
    values            claim id -> {computed: a number, [lowest, highest] or null, note, plausible}
    conclusions       conclusion id -> {verdict, finding}
    headings          a table's column -> its heading in words
    tables            a list of {name, caption, csv, rows, featured}; `rows` is a count
    figures           a list of {name, caption, png, pdf}

Paths are relative to `results/papers/`, with forward slashes. Lists are in reading order.
"""

import json
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from calcobs.core.files import write_csv, write_json
from calcobs.papers.calculation import method_names
from calcobs.papers.claims import read_paper
from calcobs.papers.findings import Findings
from calcobs.papers.ledger import COLUMNS, ledger_rows
from calcobs.papers.parts import CONCLUSIONS, LEDGER, PAPERS, PARTS


def compute_part(name: str, results: Path) -> Findings:
    """The part's findings, with nothing written."""
    part = PARTS[name]
    found = Findings(read_paper(part.paper))
    import_module(f"calcobs.papers.{part.paper}.{part.module}").compute(found, results)
    return found


def run_part(name: str, results: Path, files_to: Path | None = None) -> None:
    """Write a part's files. With `files_to`, its tables and figures go under that folder."""
    part, found = PARTS[name], compute_part(name, results)
    folder, paper = files_to or results / "papers", found.paper
    tables, figures = [], []
    for stem, (table, caption) in found.tables.items():
        file = f"{part.paper}/{stem}.csv"
        if "method" in table:
            table = table.assign(method_name=table["method"].map(method_names()))
        write_csv(folder / file, table)
        entry = {"name": stem, "caption": caption, "csv": file, "rows": len(table)}
        tables.append(entry | {"featured": found.featured.get(stem, "")})
    for stem, (figure, caption) in found.figures.items():
        from calcobs.report.figures.style import save  # late: the ledger's job needs no Matplotlib

        save(figure, folder / part.paper, stem)
        files = {kind: f"{part.paper}/{stem}.{kind}" for kind in ("png", "pdf")}
        figures.append({"name": stem, "caption": caption, **files})
    head = {"part": name, "paper": part.paper, "title": paper.title, "citation": paper.citation}
    content = {"notes": found.notes, "values": found.values, "tables": tables, "figures": figures}
    content |= {"conclusions": found.conclusions, "headings": paper.headings}
    write_json(results / part.manifest, head | content)


def write_ledger(results: Path, papers: Iterable[str] = PAPERS) -> None:
    rows: list[dict[str, Any]] = []
    conclusions = []
    for name in papers:
        paper, values, judged = read_paper(name), dict[str, Any](), dict[str, Any]()
        for part in (part for part in PARTS.values() if part.paper == name):
            manifest = json.loads((results / part.manifest).read_text(encoding="utf-8"))
            values |= manifest["values"]
            judged |= manifest["conclusions"]
        rows += ledger_rows(name, paper, values)
        conclusions += [
            {"paper": name, **stated.model_dump(), **judged[stated.id]}
            for stated in paper.conclusions
        ]
    write_csv(results / CONCLUSIONS, pd.DataFrame(conclusions))
    write_csv(results / LEDGER, pd.DataFrame(rows, columns=list(COLUMNS)))
