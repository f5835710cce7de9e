"""Rows that are no tests, faults of a whole row or column, and near misses. All are synthetic."""

import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.datasets.load import inspect_dataset
from calcobs.tables import limits
from calcobs.tables.reader import read_table
from calcobs.tables.standard import standardise

HEADER = "specimen,b_mm,As_mm2,fcm_MPa,obs_own_kN"
TESTS = ["A1,200,420,31,18", "A2,200,440,35,19.5", "A3,200,490,33,22"]
MORE = ["B1,250,420,31,23", "B2,250,520,36,28"]


@pytest.fixture
def read(tmp_path):
    def read(*lines, encoding="utf-8", **settings):
        (tmp_path / "specimens.csv").write_bytes("\n".join(lines).encode(encoding))
        return read_table(tmp_path / "specimens.csv", **settings)

    return read


@pytest.fixture
def check(tmp_path):
    def check(*lines, more=""):
        (tmp_path / "specimens.csv").write_text("\n".join(lines), encoding="utf-8")
        description = "format: 1\ntitle: Synthetic\nkind: beam\ncitation: none\n"
        (tmp_path / "dataset.yaml").write_text(description + more, encoding="utf-8")
        return inspect_dataset(tmp_path)

    return check


def followed(problem):
    """The lines of dataset.yaml that the message asks for."""
    return f"specimens:\n  {problem.cause.split('`')[1]}\n"


@pytest.mark.parametrize(
    "row",
    [
        *(f"{word},200,450,33,19.8" for word in ("Mean", "Moyenne", "Среднее", "平均值", "")),
        "Average of series A,200,450,33,19.83",
        "Summe,600,1350,99,59.5",
        "St. dev.,0,36.1,2,2.02",
        "Max,200,490,35,22",
    ],
)
def test_a_summary_in_mid_table_is_one_error_whose_advice_settles_it(check, row):
    lines = HEADER, *TESTS, row, *MORE
    (problem,) = check(*lines).problems
    assert (problem.row, problem.severity) == (5, "error")
    dataset = check(*lines, more=followed(problem))
    assert (len(dataset.specimens), dataset.problems) == (5, [])


def test_a_summary_that_is_excluded_is_no_error(check):
    more = "exclude: [{where: {specimen: Mean}, reason: no test}]"
    assert check(HEADER, *TESTS, "Mean,200,450,33,19.8", *MORE, more=more).problems == []


def test_a_specimen_that_is_only_named_like_a_summary_is_read(read):
    table = read(HEADER, *TESTS, "Max,200,603,40,30", *MORE)
    assert (len(table.frame), [p.severity for p in table.problems]) == (6, ["warning"])


def test_descriptions_under_the_header_are_one_error_whose_advice_settles_it(check):
    lines = HEADER, "label,web size,bottom bars,cylinders,at failure", "BEGIN", *TESTS
    (problem,) = check(*lines).problems
    assert "skip_rows: [2, 3]" in problem.cause
    assert check(*lines, more=followed(problem)).problems == []


@pytest.mark.parametrize(
    ("cell", "advice"), [("low", "`values: "), ("2Ø16", "named bars"), ('"1,250"', "`decimal: ")]
)
def test_a_fault_of_a_whole_column_is_one_error(check, cell, advice):
    (problem,) = check(HEADER, *(f"A{n},200,{cell},31,18" for n in range(300))).problems
    assert (problem.column, advice in problem.cause) == ("As_mm2", True)


def test_excluded_rows_take_no_part_in_a_columns_fault(check):
    rows = [f"A{n},200,lost,31,18" for n in range(4)]
    more = "exclude: [{where: {specimen: [A0, A1, A2]}, reason: lost}]"
    assert [p.row for p in check(HEADER, *rows, *MORE, more=more).problems] == [5]


@pytest.mark.parametrize("mark", ['"', '""""', "〃", "do.", "Idem", "-//-", "同上"])
def test_a_ditto_mark_repeats_the_cell_above(read, mark):
    table = read("programme,specimen,b_mm", "Lab,A,200", f"{mark},B,{mark}", f"{mark},C,250")
    assert table.frame.values.tolist() == [["Lab", "A", 200], ["Lab", "B", 200], ["Lab", "C", 250]]


def test_quotes_that_are_no_ditto_marks(read):
    table = read("specimen,note,b_mm", 'A,",",200', 'B,"two\n",210', 'C,"",220')
    assert table.frame["note"].tolist() == [",", "two", ""]


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        *(("Ecm_MPa", "Ec_MPa"), ("Ecm (GPa)", "Ec_GPa"), ("fctm_MPa", "fct_MPa")),
        *(("Asc_mm2", "As2_mm2"), ("yield strength [ksi]", "fy_ksi"), ("shrinkge", "shrinkage")),
        *((own, None) for own in ("E_MPa", "fck_MPa", "age", "source", "stirrup_in", "Ecm_kN")),
    ],
)
def test_a_near_miss_is_warned_of_and_the_name_that_is_advised_is_read(header, meant):
    problems = standardise(pd.DataFrame({"b_mm": [200], header: [20]})).problems
    assert [p.cause.rpartition(" ")[2] for p in problems] == ([meant] if meant else [])
    if meant:
        assert standardise(pd.DataFrame({"b_mm": [200], meant: [20]})).problems == []


def test_the_mapping_that_a_near_miss_advises_keeps_its_unit(check):
    lines = f'{HEADER},"Ecm, GPa"', f"{TESTS[0]},31"
    (problem,) = check(*lines).problems
    assert check(*lines, more=followed(problem)).specimens["Ec_MPa"].tolist() == [31000]


@pytest.mark.parametrize(
    "lines",
    [
        ("# F is the force", '# U, "the sag', "#P_(kN) deflection_(mm)", "0 0", "20 0.7"),
        ("# Test B1", "# P deflection", "# kN mm", "0 0", "# paused", "20 0.7"),
        ("% logged; at 1 Hz; raw", "P (kN) deflection (mm)", "0 0", "20 0.7"),
        ("// a, b, c\r", "// d, e, f\r", "// g, h, i\r", "P_kN;deflection_mm\r", "0;0\r", "20;0,7"),
    ],
)
def test_comment_lines(read, lines):
    table = read(*lines)
    assert table.frame.to_dict("list") == {"P_kN": [0, 20], "deflection_mm": [0, 0.7]}
    assert (table.frame.index[-1], table.problems) == (len(lines), [])


def test_a_number_sign_in_a_header_or_a_mark_is_no_comment(read):
    assert read("#,specimen,b_mm", "1,#1,200", "2,#2,210").frame["specimen"].tolist() == [
        "#1",
        "#2",
    ]
    assert read("specimen,b_mm", "#1,200", "# 2,210").frame["b_mm"].tolist() == [200, 210]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("同济大学", "gbk"),
        ("张三", "gbk"),
        ("台灣大學", "cp950"),
        ("東京の梁", "cp932"),
        ("서울대", "cp949"),
    ],
)
def test_east_asian_code_pages_are_read_or_asked_for(read, tmp_path, name, encoding):
    try:
        table = read("programme,b_mm", f"{name},2", encoding=encoding)
        assert table.frame["programme"].item() == name
    except InputError as error:
        assert f"{encoding} gives {name}" in str(error)
    assert read_table(tmp_path / "specimens.csv", encoding=encoding).frame.iloc[0, 0] == name


@pytest.mark.parametrize(
    ("start", "kind"), [('{\n "a": [1]}', "JSON"), ("[[0, 1]]", "JSON"), ("<html>", "HTML")]
)
def test_other_formats_are_named(read, start, kind):
    with pytest.raises(InputError, match=f"{kind} is not read"):
        read(start)


def test_the_limits_are_exact(read, monkeypatch):
    notes = [f"note {n}" for n in range(limits.HEAD_ROWS)]
    assert len(read(*notes, HEADER, *TESTS).frame) == 3
    with pytest.raises(InputError, match=r"limit of 100 rows above it.*--header-row"):
        read("one more", *notes, HEADER, *TESTS)
    assert len(read("one more", *notes, HEADER, *TESTS, header_row=102).frame) == 3
    monkeypatch.setattr(limits, "ROWS", 3)
    assert len(read("A title", HEADER, *TESTS).frame) == 3
    with pytest.raises(InputError, match="limit of 3 rows"):
        read(HEADER, *TESTS, MORE[0])


def test_a_number_sign_within_a_quoted_cell_is_no_comment(read):
    table = read("specimen,note,b_mm", 'A,"first', "# second", 'third",200')
    assert table.frame["note"].item() == "first\n# second\nthird"


@pytest.mark.parametrize("mark", ["A (avg)", "x̄", "MW", "Średnio", "A-m", "rata-rata"])
def test_a_mean_is_found_by_its_figures_whatever_it_is_called(read, mark):
    (problem,) = read(HEADER, *TESTS, f"{mark},200,450,33,19.8", *MORE).problems
    assert problem.row == 5
    assert "--skip-rows 5" in problem.cause
    if mark == "MW":
        assert read(HEADER, *TESTS, "MW,200,450,33,21", *MORE).problems == []


@pytest.mark.parametrize(
    ("header", "value", "name"),
    [
        ("Ecs_MPa", 22000, "Ec_MPa"),
        ("Ecc_MPa", 22000, "Ec_MPa"),
        ("Esc_GPa", 22, "Ec_MPa"),
        ("Esc_GPa", 205, "Es_MPa"),
        ("Eb_MPa", 22000, "Ec_MPa"),
        ("ft_MPa", 2.5, "fct_MPa"),
        ("ft_MPa", 600, "fu_MPa"),
        ("As_top_mm2", 226, "As2_mm2"),
    ],
)
def test_a_near_miss_is_named_by_its_size_too(header, value, name):
    (problem,) = standardise(pd.DataFrame({"b_mm": [200], header: [value]})).problems
    assert f"is it {name}?" in problem.cause


def test_older_units_are_converted_and_rename_no_own_column(read):
    frame = read('P (daN),M (t-m),"span, м",V (daN)', "2000,2,3,5").frame
    assert frame.iloc[0].to_dict() == pytest.approx(
        {"P_kN": 20, "M_kNm": 19.6133, "span_mm": 3000, "V (daN)": 5}
    )


def test_words_for_the_programme_above(check):
    rows = [f"{test},{it}" for test, it in zip(TESTS, ("Smith", "↑", "same"), strict=True)]
    found = [p for p in check(HEADER + ",programme", *rows).problems if p.column == "programme"]
    assert [p.row for p in found] == [4]
