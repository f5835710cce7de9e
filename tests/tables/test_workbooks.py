"""Workbooks and Parquet. All figures are synthetic."""

import datetime
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from odf import opendocument, table, text

from calcobs.core.errors import InputError
from calcobs.tables import limits
from calcobs.tables.reader import read_table

ROWS = [
    ["Beams of 2019"],
    ["Programme", "Specimen", "b", "fcm"],
    [None, None, "cm", "MPa"],
    ["Гуща", "007", 15, 1.234],
    [None, 5, 20.5, "30,5"],
]
EXPECTED = pd.DataFrame(
    {
        "programme": ["Гуща", "Гуща"],
        "specimen": ["007", "5"],
        "b_mm": [150.0, 205.0],
        "fcm_MPa": [1.234, 30.5],
    },
    index=[4, 5],
)


def xlsx(path, rows=ROWS, change=lambda sheet: sheet.merge_cells("A4:A5")):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


def xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("beams", cell_overwrite_ok=True)
    for number, row in enumerate(ROWS):
        for position, cell in enumerate(row):
            sheet.write(number, position, cell)
    sheet.write_merge(3, 4, 0, 0, "Гуща")
    book.save(path)


def ods(path, repeats=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="beams")
    for row in ROWS:
        line = table.TableRow(numberrowsrepeated=repeats)
        for value in row:
            if isinstance(value, str):
                cell = table.TableCell(valuetype="string", numberrowsspanned=1 + (value == "Гуща"))
                cell.addElement(text.P(text=value))
            else:
                cell = table.TableCell(valuetype="float", value=value) if value else None
            line.addElement(cell or table.CoveredTableCell())
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_title_units_merged_cells_and_numbers_as_text(tmp_path, write):
    path = tmp_path / f"synthetic.{write.__name__}"
    write(path)
    found = read_table(path)
    pd.testing.assert_frame_equal(found.frame, EXPECTED, check_index_type=False)
    assert found.problems == []


def test_parquet(tmp_path):
    given = EXPECTED.astype({"b_mm": "int32", "fcm_MPa": "float32", "programme": "category"})
    given.set_axis([7, 3]).to_parquet(tmp_path / "synthetic.parquet")
    found = read_table(tmp_path / "synthetic.parquet").frame
    pd.testing.assert_frame_equal(found, EXPECTED.set_axis(range(1, 3)), check_exact=True)


def test_the_sheet_with_the_table_is_found_and_two_are_asked_about(tmp_path):
    def add_sheet(*rows):
        def change(sheet):
            other = sheet.parent.create_sheet("Other", 0)
            for row in rows:
                other.append(row)

        return xlsx(tmp_path / "synthetic.xlsx", change=change)

    assert len(read_table(add_sheet(["Read me first"])).frame) == 2
    path = add_sheet(["specimen", "b_mm"], ["X", 1])
    with pytest.raises(InputError, match="Other, Sheet; give --sheet"):
        read_table(path)
    assert read_table(path, sheet="other").frame["specimen"].item() == "X"
    with pytest.raises(InputError, match="no sheet Third"):
        read_table(path, sheet="Third")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["A", "#DIV/0!"], "'#DIV/0!' is not a number"),
        (["A", "=100*2"], "a formula with no stored result"),
        (["A", True], "'True' is not a number"),
        ([datetime.date(2020, 1, 2), 1], "made a date of this mark"),
    ],
)
def test_cells_that_a_spreadsheet_spoils(tmp_path, row, cause):
    path = xlsx(tmp_path / "synthetic.xlsx", [["specimen", "b_mm"], row], lambda sheet: None)
    (problem,) = read_table(path).problems
    assert problem.row == 2
    assert cause in problem.cause


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_takes_the_memory(tmp_path):
    path = xlsx(tmp_path / "synthetic.xlsx", change=lambda sheet: sheet.cell(1_000_000, 1000, "x"))
    with pytest.raises(InputError, match="stray cells"):
        read_table(path)
    ods(tmp_path / "synthetic.ods", repeats=2_000_000)
    with pytest.raises(InputError, match="more than the limit"):
        read_table(tmp_path / "synthetic.ods")


def test_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    path = xlsx(tmp_path / "synthetic.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 200_000)
    pd.DataFrame({"note": ["x" * 1000] * 200}).to_parquet(tmp_path / "synthetic.parquet")
    pd.DataFrame({"note": ["x" * 1000] * 200}).to_excel(tmp_path / "text.xlsx", engine="xlsxwriter")
    ods(tmp_path / "synthetic.ods", repeats=5_000)
    for packed in tmp_path.iterdir():
        with pytest.raises(InputError, match="unpacks to more than"):
            read_table(packed)


@pytest.mark.parametrize("write", [xlsx, xls, ods, EXPECTED.to_parquet])
def test_a_file_cut_short(tmp_path, write):
    path = tmp_path / "synthetic.ods"
    write(path)
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match=r"damaged|cannot be opened"):
        read_table(path)
