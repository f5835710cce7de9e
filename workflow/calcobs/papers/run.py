"""Runs a part of a paper, and joins the parts' values into the ledger.

A part writes its tables and figures to `results/papers/<paper>/` and then, last, its manifest
`results/papers/<part>.json`, from which the ledger and the paper's page are built:

    part, paper       their names, as in `parts.PARTS`; a paper may have several parts
    title, citation   of the paper
    notes             paragraphs of plain text for the head of the page
    values            claim id -> {computed: a number, [lowest, highest] or null, note}
    tables            a list of {name, caption, csv, rows}; `rows` is a count, and may be large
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
from calcobs.papers.claims import read_paper
from calcobs.papers.findings import Findings
from calcobs.papers.ledger import COLUMNS, ledger_rows
from calcobs.papers.parts import LEDGER, PAPERS, PARTS


def compute_part(name: str, results: Path) -> Findings:
    """The part's findings, with nothing written."""
    part = PARTS[name]
    found = Findings(read_paper(part.paper))
    import_module(f"calcobs.papers.{part.paper}.{part.module}").compute(found, results)
    return found


def run_part(name: str, results: Path) -> None:
    part, found = PARTS[name], compute_part(name, results)
    folder, paper = results / "papers", found.paper
    tables, figures = [], []
    for stem, (table, caption) in found.tables.items():
        file = f"{part.paper}/{stem}.csv"
        write_csv(folder / file, table)
        tables.append({"name": stem, "caption": caption, "csv": file, "rows": len(table)})
    for stem, (figure, caption) in found.figures.items():
        from calcobs.report.style import save  # late: the ledger's job needs no Matplotlib

        save(figure, folder / part.paper, stem)
        files = {kind: f"{part.paper}/{stem}.{kind}" for kind in ("png", "pdf")}
        figures.append({"name": stem, "caption": caption, **files})
    head = {"part": name, "paper": part.paper, "title": paper.title, "citation": paper.citation}
    content = {"notes": found.notes, "values": found.values, "tables": tables, "figures": figures}
    write_json(results / part.manifest, head | content)


def write_ledger(results: Path, papers: Iterable[str] = PAPERS) -> None:
    rows: list[dict[str, Any]] = []
    for paper in papers:
        values: dict[str, Any] = {}
        for part in (part for part in PARTS.values() if part.paper == paper):
            values |= json.loads((results / part.manifest).read_text(encoding="utf-8"))["values"]
        rows += ledger_rows(paper, read_paper(paper), values)
    write_csv(results / LEDGER, pd.DataFrame(rows, columns=list(COLUMNS)))
