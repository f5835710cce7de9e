"""tables.xlsx: every table of the statistics and of the papers, with all its digits."""

import io
import math
import re
from datetime import datetime
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np
import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from calcobs.core.files import whole_file
from calcobs.report.latex import ascii_name
from calcobs.report.results import StudyResults
from calcobs.report.tables.main_table import main_numbers
from calcobs.report.tables.papers import Paper
from calcobs.statistics.tables import TABLES

_LONGEST_NAME = 31
_MOST_ROWS = 1_048_575
# What XML cannot hold, and text that looks like Excel's way of writing it.
_NOT_AS_IT_IS = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\dA-Fa-f]{4}_)")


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
    """XlsxWriter makes the workbook and its headers, and the rows are put into that as XML.

    Cell by cell it took 3.0 s of CPU for the half million cells of a full run, against 0.4 s so.
    """
    with xlsxwriter.Workbook(headers := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same bytes on every run
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            for i, (header, cells) in enumerate(table.items()):
                longest = cells.str.len().fillna(0).max() if cells.dtype == "str" else 0
                sheet.set_column(i, i, min(max(len(str(header)) + 2, 8, longest) + 1, 70))
                sheet.write_string(0, i, str(header), bold)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
    by_file = {f"xl/worksheets/sheet{i}.xml": t for i, t in enumerate(tables.values(), 1)}
    with whole_file(path) as draft, ZipFile(headers) as source, ZipFile(draft, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            if name in by_file:
                last = xl_rowcol_to_cell(len(by_file[name]), by_file[name].shape[1] - 1)
                xml = re.sub('<dimension ref=".*?"', f'<dimension ref="A1:{last}"', xml)
                xml = xml.replace("</sheetData>", _rows(by_file[name]) + "</sheetData>")
            target.writestr(ZipInfo(name), xml, ZIP_DEFLATED, compresslevel=3)


def _rows(table: pd.DataFrame) -> str:
    columns = []
    for _, cells in table.items():
        numbers, distinct = pd.factorize(cells)  # a blank gets -1, and so the last of these
        columns.append(np.array([*map(_cell, distinct.tolist()), "<c/>"], object)[numbers])
    rows = enumerate(zip(*columns, strict=True), 2)
    return "".join(f'<row r="{number}">{"".join(cells)}</row>' for number, cells in rows)


def _cell(value: Any) -> str:
    """Text is always stored as text, so none becomes a formula."""
    if not isinstance(value, str | bool):
        return f"<c><v>{value!r}</v></c>" if math.isfinite(value) else "<c/>"
    text = escape(_NOT_AS_IT_IS.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value)[:32767]))
    return f'<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else "<c/>"
