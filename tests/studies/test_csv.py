"""Results are written by a quicker way than pandas', which must give the same text."""

import numpy as np
import pandas as pd

from calcobs.core import files


def test_a_table_is_written_as_pandas_would(tmp_path, monkeypatch):
    table = pd.DataFrame(
        {
            "x": [1 / 3, np.nan, 1e-12, 1e22, -np.inf],
            "n": [1, 2, 1, -4, 10**15],
            "flag": [True, False] * 2 + [True],
            "some": pd.array([1, None, 2, 2, 3], "Int64"),
            "a, b": ["Ø16", 'a "b"', "two\nlines", None, "1,5"],
            "mixed": [1.5, "a", None, 7, ""],
        }
    )
    monkeypatch.setattr(files, "_ROWS_AT_A_TIME", 2)
    for part in table, table[["x"]], table.iloc[:0], pd.DataFrame():
        files.write_csv(tmp_path / "t.csv", part)
        expected = part.to_csv(index=False, float_format="%.10g", lineterminator="\n")
        assert (tmp_path / "t.csv").read_bytes().decode() == expected


def test_text_stays_text_in_a_spreadsheet():
    table = pd.DataFrame({"=a": ["=1+1", " @x", "-1.5e3", "-1,5"], "x": -1.0})
    assert files.csv_text(table) == "'=a,x\n'=1+1,-1\n' @x,-1\n-1.5e3,-1\n\"'-1,5\",-1\n"
