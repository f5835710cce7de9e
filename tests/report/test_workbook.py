"""The cells of tables.xlsx."""

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook

from calcobs.report.documents.workbook import _write_sheets


def test_any_text_comes_back_as_it_was_and_a_missing_number_is_blank(tmp_path):
    texts = ["=1+1", "<r>a & b</r>", "a\x01b", "_x0041_", " 007 "]
    table = pd.DataFrame({"<r>&</r>": texts, "x": [0.25, np.nan, np.inf, -2.0, 1e-30]})
    _write_sheets(tmp_path / "t.xlsx", {"a": table})
    rows = CalamineWorkbook.from_path(tmp_path / "t.xlsx").get_sheet_by_name("a").to_python()
    assert [row[0] for row in rows] == ["<r>&</r>", *texts]
    assert [row[1] for row in rows] == ["x", 0.25, "", "", -2.0, 1e-30]
