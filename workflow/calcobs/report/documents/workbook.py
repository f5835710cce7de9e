"""tables.xlsx: every table of the statistics and of the papers, with all its digits."""

import io
import math
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from calcobs.core.direction import RATIO_OF
from calcobs.core.files import whole_file
from calcobs.published.comparison import published_tables
from calcobs.report.latex import ascii_name
from calcobs.report.results import StudyResults, shared_direction
from calcobs.report.tables.main_table import main_numbers
from calcobs.report.tables.papers import Paper
from calcobs.statistics.tables import TABLES

_LONGEST_NAME = 31
_MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767


def write_workbook(path: Path, studies: list[StudyResults], papers: list[Paper]) -> None:
    """A sheet holds one kind of table for all the studies, so that a filter compares them."""
    captions = {"table": "Each study's main table: pooled figures and their ranges"}
    direction = shared_direction(studies)
    for name, record in TABLES.items():
        if direction:
            captions[name] = direction.reworded(record.caption)
        else:
            caption = record.caption.replace("x_obs/x_calc", "its inverse")
            captions[name] = caption.replace("x_calc/x_obs", f"the ratio under {RATIO_OF}")
    captions |= {"fits": "The fitted options, and the error as fitted and held out"}
    captions |= {
        "published": "Each statistic that a study's paper prints, beside ours",
        "published_rows": "Each value that it prints for a specimen, beside ours",
    }
    tables = {
        study.name: {"table": main_numbers(study), **study.tables, "fits": study.fits}
        if study.groups
        else {"statuses": study.tables["statuses"]}
        for study in studies
    }
    for study in studies:
        if "published" in study.facts:
            tables[study.name] |= published_tables(study.facts)
    for study in studies if direction is None else ():
        own = tables[study.name]
        for name in [name for name, table in own.items() if RATIO_OF not in table]:
            own[name] = own[name].assign(**{RATIO_OF: study.direction.symbols})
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

    _write_sheets(path, {"contents": contents} | {name: t for name, (_, t) in named.items()})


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


def _write_sheets(path: Path, tables: dict[str, pd.DataFrame]) -> None:
    """Write each table to a sheet of its name, under a frozen header with a filter."""
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same bytes on every run
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            for column, (header, cells) in enumerate(table.items()):
                longest = cells.str.len().fillna(0).max() if cells.dtype == "str" else 0
                width = min(max(len(str(header)) + 2, 8, longest) + 1, 70)
                sheet.set_column(column, column, width)
                _write_text(sheet, 0, column, str(header), bold)
                for row, value in enumerate(cells.tolist(), start=1):
                    _write_cell(sheet, row, column, value)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
    with whole_file(path) as draft:
        draft.write_bytes(content.getvalue())


def _write_cell(sheet: Worksheet, row: int, column: int, value: Any) -> None:
    """Write a text or a number. A blank or an infinite number leaves the cell empty."""
    if isinstance(value, str | bool):
        _write_text(sheet, row, column, str(value))
    elif pd.notna(value) and math.isfinite(value):
        sheet.write_number(row, column, value)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: Format) -> None:
    """Store the text as text, so that it never becomes a formula or a link."""
    text = text[:_LONGEST_TEXT]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a text for its own XML. In pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    elif text:
        sheet.write_string(row, column, text, *style)
