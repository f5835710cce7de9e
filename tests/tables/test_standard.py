"""A caller's DataFrame in standard columns."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcobs.core.errors import InputError
from calcobs.tables.standard import standardise


def test_rows_keep_their_order_and_the_callers_frame_is_untouched():
    frame = pd.DataFrame(
        {
            "Specimen": [5, "007", None],
            "b [cm]": pd.array([15, None, 20], dtype="Int64"),
            "fcm_MPa": ["30.5", 40, "n/a"],
            "loading": pd.Categorical(["Four point", None, "uniform"]),
            "options": [np.nan] * 3,
            "method": [" ec2_2004", "hsu", None],
            "count": [1, 2, 3],
        },
        index=["c", "a", "a"],
    )
    before = frame.copy()
    table = standardise(frame)
    expected = {
        "specimen": ["5", "007", ""],
        "b_mm": [150, np.nan, 200],
        "fcm_MPa": [30.5, 40, np.nan],
        "loading": ["four_point", "", "uniform"],
        "options": [""] * 3,
        "method": ["ec2_2004", "hsu", ""],
        "count": [1, 2, 3],
    }
    pd.testing.assert_frame_equal(table.frame, pd.DataFrame(expected, range(1, 4)))
    assert table.headers["b_mm"] == "b [cm]"
    table.frame.loc[1, "count"] = 9
    pd.testing.assert_frame_equal(frame, before)


def test_a_clean_column_is_not_copied():
    frame = pd.DataFrame({"b_mm": np.arange(1.0, 100), "h_cm": 30})
    assert np.shares_memory(standardise(frame).frame["b_mm"].to_numpy(), frame["b_mm"].to_numpy())


def test_faulty_cells_are_listed_and_a_faulty_header_is_raised():
    table = standardise(pd.DataFrame({"b_mm": [1, np.inf, 3], "h_mm": ["1,234", "2", "x"]}))
    assert {(p.row, p.column) for p in table.problems} == {(2, "b_mm"), (1, "h_mm"), (3, "h_mm")}
    with pytest.raises(InputError, match="column b: has no unit"):
        standardise(pd.DataFrame({"b": [1]}))


def test_no_rows():
    frame = standardise(pd.DataFrame(columns=["method", "b_cm", "loading", "own"])).frame
    assert frame.dtypes[:3].tolist() == ["str", "float64", "str"]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=5), st.sampled_from(".,")
)
def test_written_numbers_come_back_exactly(numbers, mark):
    numbers = [0.5, *numbers]
    table = standardise(pd.DataFrame({"e_mm": [repr(x).replace(".", mark) for x in numbers]}))
    assert table.frame["e_mm"].tolist() == numbers


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.text("0123456789.,-+eE −'x", max_size=7), min_size=1, max_size=4))
def test_a_cell_is_a_number_a_blank_or_a_listed_fault(cells):
    table = standardise(pd.DataFrame({"e_mm": cells}))
    faulty = {problem.row for problem in table.problems if problem.severity == "error"}
    for row, value in table.frame["e_mm"].items():
        has_digits = any(map(str.isdigit, cells[row - 1]))
        assert not has_digits or np.isfinite(value) != (row in faulty)
