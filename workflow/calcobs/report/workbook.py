"""tables.xlsx: every table of the statistics and of the papers, with all its digits."""

import math
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from calcobs.core.files import whole_file
from calcobs.report.latex import ascii_name
from calcobs.report.main_table import main_numbers
from calcobs.report.papers import Paper
from calcobs.report.results import StudyResults
from calcobs.statistics.tables import TABLES

_LONGEST_NAME = 31
_MOST_ROWS = 1_048_575


def write_workbook(path: Path, studies: list[StudyResults], papers: list[Paper]) -> None:
    """A sheet holds one kind of table for all the studies, so that a filter compares them."""
    captions = {"table": "Each study's main table: pooled figures and their ranges"}
    captions |= {name: table.caption for name, table in TABLES.items()}
    captions |= {"fits": "The fitted options, and the error as fitted and held out"}
    tables = {
        study.name: {"table": main_numbers(study), **study.tables, "fits": study.fits}
        if study.groups
        else {"statuses": study.tables["statuses"]}
        for study in studies
    }
    sheets = [
        (name, caption, _stacked({study: own.get(name) for study, own in tables.items()}))
        for name, caption in captions.items()
    ]
    sheets.append(("names", "The studies and methods in words, and the materials", _names(studies)))
    if papers:
        ledger = pd.concat([paper.ledger for paper in papers])
        sheets.append(("ledger", "Each published number beside the computed one", ledger))
    for paper in papers:
        sheets += [(f"{paper.name} {t['name']}", t["caption"], t["frame"]) for t in paper.tables]

    named: dict[str, tuple[str, pd.DataFrame]] = {}
    for name, caption, table in sheets:
        if len(table) > _MOST_ROWS:
            caption += " (cut at the last row of a sheet; the CSV files are whole)"
        if len(table):
            short = ascii_name(name)[:_LONGEST_NAME]
            unique = f"{short[: _LONGEST_NAME - 4]}_{len(named)}" if short in named else short
            named[unique] = caption, table.head(_MOST_ROWS)
    contents = pd.DataFrame({"sheet": list(named), "holds": [text for text, _ in named.values()]})

    with whole_file(path) as draft, xlsxwriter.Workbook(draft, {"constant_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same bytes on every run
        for name, (_, table) in {"contents": ("", contents), **named}.items():
            _write_sheet(book, name, table)


def _names(studies: list[StudyResults]) -> pd.DataFrame:
    rows = [
        (study.name, label, study.title, study.method_name(label), study.facts.get("materials", ""))
        for study in studies
        for label in (method["label"] for method in study.facts["methods"])
    ]
    return pd.DataFrame(rows, columns=["study", "method", "title", "name", "materials"])


def _stacked(tables: dict[str, pd.DataFrame | None]) -> pd.DataFrame:
    filled = {study: table for study, table in tables.items() if table is not None and len(table)}
    return pd.concat(filled, names=["study"]).reset_index(level=0) if filled else pd.DataFrame()


def _write_sheet(book: Any, name: str, table: pd.DataFrame) -> None:
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    columns = [column.tolist() for _, column in table.items()]
    for i, (header, cells) in enumerate(zip(map(str, table.columns), columns, strict=True)):
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
        sheet.set_column(i, i, min(max(longest, len(header) + 2, 8) + 1, 70))
        sheet.write_string(0, i, header, bold)
    for number, row in enumerate(zip(*columns, strict=True), 1):
        for i, cell in enumerate(row):
            # Never `write`, which would take a text that starts with = for a formula.
            if isinstance(cell, str | bool):
                if cell != "":
                    sheet.write_string(number, i, str(cell))
            elif cell is not None and math.isfinite(cell):
                sheet.write_number(number, i, cell)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(columns) - 1)
