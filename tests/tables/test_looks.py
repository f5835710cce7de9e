"""A workbook is read as it looks. All figures are synthetic."""

import re
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text

from calcobs.datasets.load import load_dataset
from calcobs.tables.reader import read_table


def xlsx(path, header, value, code="General", shown=None, *, hide="", struck=False, raised=""):
    with xlsxwriter.Workbook(path) as book:
        sheet, look = book.add_worksheet(), {"num_format": code, "font_strikeout": struck}
        sheet.write_row(0, 0, ["d_mm", header])
        sheet.write(1, 0, 260)
        if raised:
            sheet.write_rich_string(1, 1, value, book.add_format({"font_script": 1}), raised)
        else:
            sheet.write(1, 1, value, book.add_format(look))
        if hide:
            where = (1,) if hide == "row" else (1, 1)
            getattr(sheet, f"set_{hide}")(*where, None, None, {"hidden": True})


def xls(path, header, value, code="General", shown=None, *, hide="", struck=False, raised=""):
    book = xlwt.Workbook()
    sheet = book.add_sheet("beams")
    for row, column, cell in (0, 0, "d_mm"), (0, 1, header), (1, 0, 260):
        sheet.write(row, column, cell)
    if raised:
        sheet.write_rich_text(1, 1, [value, (raised, xlwt.easyfont("escapement superscript"))])
    else:
        sheet.write(1, 1, value, xlwt.easyxf("font: struck_out on" * struck, code))
    sheet.row(1).hidden, sheet.col(1).hidden = hide == "row", hide == "column"
    book.save(path)


def ods(path, header, value, code="", shown=None, *, hide="", struck=False, raised=""):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="beams")
    for name, family, font in (
        ("raised", "text", {"textposition": "super 58%"}),
        ("cell", "table-cell", {"textlinethroughstyle": "solid" if struck else "none"}),
    ):
        book.automaticstyles.addElement(own := style.Style(name=name, family=family))
        own.addElement(style.TextProperties(**font))

    def cell(content, shown=None, kind="float"):
        number = {} if isinstance(content, str) else {"valuetype": kind, "value": content}
        made = table.TableCell(**number or {"valuetype": "string"})
        made.addElement(text.P(text=content if shown is None else shown))
        return made

    last = cell(value, shown, "percentage" if code.endswith("%") else "float")
    last.setAttribute("stylename", "cell")
    if raised:
        last.firstChild.addElement(text.Span(stylename="raised", text=raised))
    for hidden in False, hide == "column":
        sheet.addElement(table.TableColumn(visibility="collapse" if hidden else "visible"))
    for cells, hidden in ((cell("d_mm"), cell(header)), False), ((cell(260), last), hide == "row"):
        sheet.addElement(row := table.TableRow(visibility="collapse" if hidden else "visible"))
        for one in cells:
            row.addElement(one)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.fixture(params=[xlsx, xls, ods])
def read(request, tmp_path):
    def read(*cell, **look):
        request.param(path := tmp_path / f"synthetic.{request.param.__name__}", *cell, **look)
        found = read_table(path)
        return found.frame.iloc[0, 1], [f"{p.severity}: {p.cause}" for p in found.problems]

    return read


@pytest.mark.parametrize(
    ("header", "stored", "code", "shown", "value"),
    [
        ("shrinkage (%)", 0.0003, "0.000%", "0.030%", 0.0003),
        ("shrinkage", 0.0003, "0.000%", "0.030%", 0.0003),
        ("rho_pct", 0.012, "0.00%", "1.20%", 1.2),
        ("rho_pct", 1.2, '0.0"%"', "1.2%", 1.2),
        ("humidity_pct", 0.6, "0%", "60%", 60),
        ("share", 0.6, "0%", "60%", 0.6),
        ("b_mm", 200.04, '0.0 "mm"', "200.0 mm", 200.04),
        ("b_mm", 1200.5, "#,##0.00", "1,200.50", 1200.5),
        ("specimen", 7, "000", "007", "007"),
        ("specimen", 1.1, "0.00", "1.10", "1.10"),
        ("specimen", 7, "0.00", "7.00", "7"),
        ("specimen", 7, '"B"0', "B7", "B7"),
    ],
)
def test_formats_that_are_understood(read, header, stored, code, shown, value):
    assert read(header, stored, code, shown) == (value, [])


@pytest.mark.parametrize(
    ("cell", "look", "words"),
    [
        ((30000, "0.0,", "30.0"), {}, "shows 30.0 but stores 30000"),
        ((30000, '"n/a"', "n/a"), {}, "shows n/a but stores"),
        ((30000, "-0", "-30000"), {}, "shows -30000 but stores"),
        ((30000, '"<"0', "<30000"), {}, "shows <30000 but stores"),
        ((30000, '0" ksc"', "30000 ksc"), {}, "shows 30000 ksc but stores"),
        ((30000, '[>9]"high";0', "high"), {}, "but stores 30000"),
        ((30000, ";;;", ""), {}, "shows nothing"),
        ((30000, '0 "GPa"', "30000 GPa"), {}, "shows 30000 GPa, but is read as 30000 MPa"),
        ((30000,), {"hide": "row"}, "hidden .* --skip-rows 2"),
        ((30000,), {"hide": "column"}, "is hidden"),
        ((30000,), {"struck": True}, "struck through"),
    ],
)
def test_what_looks_otherwise_is_read_as_stored_and_warned_of(read, cell, look, words):
    value, (problem,) = read("Ec_MPa", *cell, **look)
    assert value == 30000
    assert re.match(f"warning: .*{words}", problem)


def test_a_struck_digit_and_a_row_too_thin_to_see_are_warned_of(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "synthetic.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["As_mm2", 402, 500])
        sheet.write_rich_string(1, 0, book.add_format({"font_strikeout": True}), "4", "603")
        sheet.set_row(2, 0.1)
    struck, thin = read_table(path).problems
    assert (struck.row, thin.row) == (2, 3)
    assert "struck through in part" in struck.cause
    assert "hidden" in thin.cause


def test_raised_digits_do_not_join_the_number(read):
    assert read("Ec_MPa", "3.1×10", raised="4") == (31000, [])
    assert read("fcm_MPa", "35", raised="1")[1] == ["error: '35¹' is not a number"]


@pytest.mark.parametrize(
    ("result", "words"),
    [(0, "warning.*may never have been calculated"), ("#N/A", "warning.*no value"), (226, "^$")],
)
def test_a_formula_with_no_real_result(tmp_path, result, words):
    with xlsxwriter.Workbook(path := tmp_path / "synthetic.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["b_mm", "As2_mm2"])
        sheet.write(1, 0, 200)
        sheet.write_formula(1, 1, "=2*113", None, result)
    assert re.search(words, "".join(f"{p.severity}{p}" for p in read_table(path).problems))


def test_a_failed_formula_in_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("beams")
    for row, column, cell in (0, 0, "d_mm"), (0, 1, "Ec_MPa"), (1, 0, 260):
        sheet.write(row, column, cell)
    sheet.row(1).set_cell_error(1, "#DIV/0!")
    book.save(path := tmp_path / "synthetic.xls")
    assert [p.cause for p in read_table(path).problems] == ["'#DIV/0!' is not a number"]


def test_windows_paths_and_cells_with_no_address(tmp_path):
    xlsx(tmp_path / "usual.xlsx", "rho_pct", 0.012, "0.0%")
    path = tmp_path / "synthetic.xlsx"
    with zipfile.ZipFile(tmp_path / "usual.xlsx") as usual, zipfile.ZipFile(path, "w") as odd:
        for name in usual.namelist():
            (part := zipfile.ZipInfo()).filename = name.replace("/", "\\")
            odd.writestr(part, re.sub(rb' r="\w+"', b"", usual.read(name)))
    assert read_table(path).frame.values.tolist() == [[260, 1.2]]


@pytest.mark.parametrize("rule", ["{from: r, scale: 100}", "{from: r, unit: '-'}", "r"])
def test_a_mapping_that_made_up_for_a_percent_format_still_holds(tmp_path, rule):
    xlsx(tmp_path / "specimens.xlsx", "r", 0.012, "0.0%")
    (tmp_path / "dataset.yaml").write_text(
        "{format: 1, title: Synthetic, kind: beam, citation: none, specimens: {name_by_row: true, "
        f"constants: {{obs_own_kN: 1}}, columns: {{rho_pct: {rule}}}}}}}",
        encoding="utf-8",
    )
    assert load_dataset(tmp_path).specimens["rho_pct"].tolist() == [1.2]
