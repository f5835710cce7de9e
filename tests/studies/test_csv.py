"""The form of the CSV files of results."""

import io

import numpy as np
import pandas as pd
import pytest

from calcobs.core import files


def test_numbers_have_ten_digits_and_text_is_quoted_only_where_needed(tmp_path):
    table = pd.DataFrame(
        {
            "x": [1 / 3, np.nan, 1e22],
            "flag": [True, False, True],
            "n": pd.array([1, None, -2], "Int64"),
            "a, b": ['Ø16 "b"', "two\r\nlines", None],
            "mixed": [1.5, "a", None],
        },
        index=[7, 7, 0],
    )
    files.write_csv(tmp_path / "t.csv", table)
    assert (tmp_path / "t.csv").read_bytes().decode() == (
        'x,flag,n,"a, b",mixed\n'
        '0.3333333333,True,1,"Ø16 ""b""",1.5\n'
        ',False,,"two\r\nlines",a\n'
        "1e+22,True,-2,,\n"
    )
    assert files.csv_text(table[["x"]], header=False) == '0.3333333333\n""\n1e+22\n'
    assert files.csv_text(table.iloc[:0]) == 'x,flag,n,"a, b",mixed\n'


@pytest.mark.parametrize("dtype", ["str", "object", "category"])
def test_text_stays_text_in_a_spreadsheet(dtype):
    texts = pd.Series(["=1+1", " @x", "-1.5e3", "-1,5", None], dtype=dtype)
    table = pd.DataFrame({"=a": texts, "x": -1.0})
    assert files.csv_text(table) == "'=a,x\n'=1+1,-1\n' @x,-1\n-1.5e3,-1\n\"'-1,5\",-1\n,-1\n"
    assert table["=a"][0] == "=1+1"


def test_a_carriage_return_does_not_start_a_row():
    table = pd.DataFrame({"name": ["a\r=1+1", "b"], "x": [1.5, np.nan]})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(files.csv_text(table))), table)


def test_a_long_table_has_one_header_and_every_row():
    table = pd.DataFrame({"x": np.arange(45_000) % 7 / 4, "name": np.arange(45_000)})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(files.csv_text(table))), table)
