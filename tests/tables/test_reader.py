"""A text file as people save it reads the same as a clean one. All figures are synthetic."""

import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.tables import limits
from calcobs.tables.layout import Layout
from calcobs.tables.raw import read_raw
from calcobs.tables.reader import read_table

HEADER = "specimen,b_mm,As_mm2,fcm_MPa,loading"
ROWS = "007,150,1339.3,30.5,three_point\n1-2,200,402,,four_point\n"
CLEAN = f"{HEADER}\n{ROWS}"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = pd.DataFrame(
    {
        "specimen": ["007", "1-2"],
        "b_mm": [150.0, 200.0],
        "As_mm2": [1339.3, 402.0],
        "fcm_MPa": [30.5, float("nan")],
        "loading": ["three_point", "four_point"],
    }
)


@pytest.fixture
def read(tmp_path):
    def read(content, **settings):
        path = tmp_path / "synthetic.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, **settings)

    return read


SAME = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16 unmarked": CLEAN.encode("utf-16-be"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "mac lines": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": CLEAN.replace("1339.3,30.5", '"1339,3","30,5"'),
    "grouped by spaces": EUROPEAN.replace("1339", "1\u00a0339"),
    "grouped by points": EUROPEAN.replace("1339", "1.339"),
    "grouped by commas": CLEAN.replace("1339.3", '"1,339.3"'),
    "excel hint": "sep=;\n" + EUROPEAN,
    "title": "Table 2, beams of series A\n\nCast in,2019\n" + CLEAN,
    "line that names a column": "Specimen,all of them\n" + CLEAN,
    "units row": "specimen,b,As,fcm,loading\n-,mm,mm²,N/mm²,\n" + ROWS,
    "units twice": f"{HEADER}\n,[mm],[mm2],[MPa],\n{ROWS}",
    "brackets": "Specimen, B [mm] ,As (mm^2),fcm[Mpa],Loading (-)\n" + ROWS,
    "commas in headers": "specimen;b, мм;As, мм2;fcm, МПа;loading\n" + EUROPEAN.split("\n", 1)[1],
    "capitals": CLEAN.upper().replace("_POINT", "-Point"),
    "spaces": CLEAN.replace(",", " , ").replace("007", '"007"'),
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,,\n\n"),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "dash": CLEAN.replace(",,", ",-,"),
    "n/a": CLEAN.replace(",,", ",N/A,"),
    "repeated header": CLEAN.replace("1-2", HEADER + "\n1-2"),
    "units in cells": CLEAN.replace("150", "150 mm").replace("402", "402mm²"),
    "guarded mark": CLEAN.replace("007", '="007"'),
    "other units": "specimen,b_m,As_cm2,fcm_GPa,loading\n"
    "007,0.15,13.393,0.0305,3-point\n1-2,0.2,4.02,,4 point\n",
}


@pytest.mark.parametrize("form", SAME)
def test_reads_as_the_clean_file(read, form):
    table = read(SAME[form])
    pd.testing.assert_frame_equal(table.frame.reset_index(drop=True), EXPECTED, check_exact=True)
    assert table.problems == []


@pytest.mark.parametrize(
    ("header", "name", "value"),
    [
        ("b_in", "b_mm", 50.8),
        ("span (ft)", "span_mm", 609.6),
        ("fcm [psi]", "fcm_MPa", 0.01378951),
        ("fy_ksi", "fy_MPa", 13.78951),
        ("P [kips]", "P_kN", 8.896443),
        ("M [kip-ft]", "M_kNm", 2.711636),
        ("M (N·m)", "M_kNm", 0.002),
        ("Shear span (in.)", "shear_span_mm", 50.8),
        ("curvature [1/mm]", "curvature_per_m", 2000),
        ("mean strain [µm/m]", "mean_strain", 2e-6),
        ("rho [%]", "rho_pct", 2),
        ("As3_in2", "As3_mm2", 1290.32),
        ("obs_cracking_load_N", "obs_cracking_load_kN", 0.002),
        ("obs_shear_capacity_kip", "obs_shear_capacity_kip", 2),
        ("Obs shear capacity [KN]", "obs_shear_capacity_kN", 2),
        ("stirrup spacing [cm]", "stirrup_spacing_cm", 2),
        ("E_MPa", "E_MPa", 2),
        ("n_layers", "n_layers", 2),
    ],
)
def test_units(read, header, name, value):
    assert read(f"specimen,{header}\nA,2\n").frame[name].item() == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("specimen,b\nA,2\n", "row 1, column b: has no unit"),
        ("specimen,b_furlong\nA,2\n", "furlong is not a unit"),
        ("specimen,b [kN]\nA,2\n", "kN is not a unit that b can have"),
        ("specimen,b_mm,b_cm\nA,2,3\n", "gives b_mm, as the column b_mm already does"),
        ("specimen,b_mm\n,cm\nA,2\n", "says mm, but also cm"),
        ('specimen,b_mm\nA,2\n"B,3\nC,4\n', "row 3: a quote"),
        ("1,2\n3,4\n", "no header was found"),
        ("\n\n", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "synthetic.csv"),
    ],
)
def test_a_faulty_file_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_own_columns_are_carried_as_numbers_or_text(read):
    content = "specimen,d_mm,D_mm,fy_source,batch,age,case\nA,1,2,mill,007,28,1\nB,1,2,lab,12,,2\n"
    row = read(content).frame.loc[2].to_dict()
    own = {"D_mm": 2, "fy_source": "mill", "batch": "007", "age": 28, "case": "1"}
    assert row == {"specimen": "A", "d_mm": 1, **own}


def test_every_faulty_cell_is_named_by_its_row_in_the_file(read):
    table = read("Title\n\nspecimen,b [cm],loading\nA,wide,uniform\n\nB,inf,5-point\nC,2,\n")
    places = [(problem.row, problem.column) for problem in table.problems]
    assert places == [(4, "b [cm]"), (6, "b [cm]"), (6, "loading")]
    assert table.frame["b_mm"].dropna().to_dict() == {7: 20}


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_number_that_reads_two_ways_is_not_guessed(read, cell):
    content = f"specimen;As_mm2\nA;{cell}\n"
    table = read(content)
    assert "could be 1.234 or 1234; give --decimal" in str(table.problems[0])
    assert table.frame["As_mm2"].isna().all()
    found = {read(content, decimal=mark).frame["As_mm2"].item() for mark in ".,"}
    assert found == {1.234, 1234}


def test_other_cells_settle_the_decimal_mark(read):
    table = read("specimen;As_mm2;Ec_MPa;fcm_MPa\nA;1,234;30.000;30,5\n")
    assert table.frame.iloc[0, 1:].tolist() == [1.234, 30000, 30.5]
    assert [(p.severity, p.column) for p in table.problems] == [("warning", "Ec_MPa")]


def test_two_decimal_marks_in_one_file_are_a_fault(read):
    (problem,) = read('specimen,bar_mm,fcm_MPa\nA,"12,16",30.5\nB,12,31.5\n').problems
    assert (problem.row, problem.column, problem.severity) == (2, "bar_mm", "error")


@pytest.mark.parametrize("last", ["7", ""])
def test_an_unquoted_decimal_comma_does_not_shift_values_unnoticed(read, last):
    (problem,) = read(f"specimen,fcm_MPa,e_mm\nA,30,1\nB,30,5,{last}\nC,40,1\n").problems
    assert (problem.row, problem.severity) == (3, "error")


def test_a_note_under_the_table_is_no_row(read):
    table = read(CLEAN + "\nSource: a made-up report\n")
    assert list(table.frame["specimen"]) == ["007", "1-2"]
    assert [(problem.row, problem.severity) for problem in table.problems] == [(5, "warning")]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Müller", "cp1252"),
        ("Girdžius ir Zamblauskaitė", "cp1257"),
        ("Гуща и Фигаровский", "cp1251"),
        ("Musiał", "cp1250"),
        ("Pešić", "cp1250"),
    ],
)
def test_windows_code_pages(read, name, encoding):
    table = read(f"programme,b_mm\n{name},2\n".encode(encoding))
    assert table.frame["programme"].item() == name
    assert all(problem.severity == "warning" for problem in table.problems)


def test_a_code_page_that_cannot_be_told_is_asked_for(read):
    content = "programme,b_mm\nGirdžius,2\n".encode("cp1257")
    with pytest.raises(InputError, match=r"row 2.*cp1257 gives Girdžius.*--encoding"):
        read(content)
    assert read(content, encoding="cp1257").frame["programme"].item() == "Girdžius"
    with pytest.raises(InputError, match="unknown encoding"):
        read(content, encoding="baltic-ish")


@pytest.mark.parametrize(
    ("limit", "size", "cause"),
    [
        ("FILE_BYTES", 50, "larger than the limit"),
        ("ROWS", 10, "10 rows"),
        ("COLUMNS", 4, "4 columns"),
        ("CELLS", 500, "500 cells"),
    ],
)
def test_limits(read, monkeypatch, limit, size, cause):
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(InputError, match=cause):
        read(CLEAN + ROWS * 100)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in tmp_path / "absent.csv", tmp_path:
        with pytest.raises(InputError, match=r"cannot be read|is a folder"):
            read_table(path)


def test_newtons_in_a_row_of_units_do_not_make_it_the_header(tmp_path):
    (tmp_path / "logger.csv").write_text("Zeit;Kraft;Weg\ns;N;mm\n1;20;0,5\n", encoding="utf-8")
    raw = read_raw(tmp_path / "logger.csv", Layout())
    assert (raw.headers, raw.units) == (["Zeit", "Kraft", "Weg"], ["s", "N", "mm"])


def test_a_later_column_over_its_own_unit_keeps_its_name(read):
    assert list(read("b_mm,humidity_pct\nmm,%\n200,60\n").frame) == ["b_mm", "humidity_pct"]


def test_none_is_a_word_in_a_column_without_numbers(read):
    assert list(read("specimen,b_mm,stirrups\nA,150,none\n").frame["stirrups"]) == ["none"]
