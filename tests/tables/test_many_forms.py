"""One synthetic table, written in many forms at random, reads the same; and fuzzed parsers."""

import csv
import io
import random
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from calcobs.core.errors import InputError
from calcobs.tables.headers import read_header
from calcobs.tables.reader import read_table
from calcobs.tables.standard import standardise

UNITS = {
    "b_mm": {"mm": 1, "cm": 10, "m": 1000},
    "As_mm2": {"mm2": 1, "mm²": 1, "cm2": 100},
    "Ec_MPa": {"MPa": 1, "N/mm²": 1, "GPa": 1000},
    "rho_pct": {"%": 1},
}


def truth(rng):
    marks = rng.sample(["007", "1.10", "1.1", "B-1", "1e3", "Š 2", "no"], 4)
    numbers = {
        "b_mm": [rng.randrange(1001, 4000, 2) / 10 for _ in marks],
        "As_mm2": [rng.randrange(2001, 30000, 2) / 10 for _ in marks],
        "Ec_MPa": [rng.randrange(20001, 40000, 2) + 0.5 for _ in marks],
        "rho_pct": [rng.randrange(21, 300, 2) / 100 for _ in marks],
    }
    numbers["As_mm2"][rng.randrange(4)] = np.nan
    return pd.DataFrame({"specimen": marks, "programme": ["Lab A"] * 3 + ["Lab B"], **numbers})


def rows_of(table, rng):
    """The header, perhaps a row of units, and the rows, in units of the writer's choice."""
    form = rng.choice(["{} ({})", "{} [{}]", "{}, {}", None])
    columns = []
    for name, cells in table.items():
        symbol, unit, cells = name, "", cells.tolist()
        if name in UNITS:
            symbol, (unit, size) = name.rpartition("_")[0], rng.choice([*UNITS[name].items()])
            cells = [rng.choice(["", "-", "n/a"]) if np.isnan(x) else x / size for x in cells]
        elif name == "programme":
            cells[1] = cells[2] = rng.choice(["Lab A", '"', "〃", "idem"])
        head = [form.format(symbol, unit) if unit else symbol] if form else [symbol, unit]
        columns.append(head + cells)
    return columns if rng.random() < 0.25 else [list(row) for row in zip(*columns, strict=True)]


def as_text(path, rows, rng):
    delimiter, decimal = rng.choice([",.", ",,", ";,", ";.", "\t,", "\t.", "|."])
    notation = rng.choice(["{:.9g}", "{:.7E}", "{:,.5f}"])

    def written(cell):
        if isinstance(cell, str):
            return cell
        return notation.format(cell).replace(",", "\u00a0").replace(".", decimal)

    ending = rng.choice(["\n", "\r\n"])
    out = io.StringIO(rng.choice(["", "Table 2\n\n", '# a "note, with; signs\n# more\n']))
    out.seek(0, io.SEEK_END)
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(out, delimiter=delimiter, lineterminator=ending, quoting=quoting)
    writer.writerows([map(written, row) for row in rows])
    path.write_bytes(out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))


def as_workbook(path, rows, rng, ratios):
    top, left, percent = rng.randrange(3), rng.randrange(2), rng.random() < 0.5
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        codes = [book.add_format({"num_format": it}) for it in ("0.00%", "0.00", "General")]
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                if percent and cell in ratios:
                    sheet.write(row, column, cell / 100, codes[0])
                else:
                    sheet.write(row, column, cell, rng.choice(codes[1:]))


@pytest.mark.parametrize("seed", range(80))
def test_one_table_in_many_forms(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "synthetic"
    table = truth(rng)
    rows = rows_of(table, rng)
    if rng.random() < 0.3:
        as_workbook(path, rows, rng, set(table["rho_pct"]))
    else:
        as_text(path, rows, rng)
    found = read_table(path)
    pd.testing.assert_frame_equal(found.frame.reset_index(drop=True), table, rtol=1e-7)
    assert found.problems == []


FUZZ = settings(derandomize=True, max_examples=200, deadline=None)
WORDS = ["b", "As", "fcm", "obs", "rho", "age", "mm", "MPa", "days", "pct", "3", *"_ ()[],/%²#\n"]


@FUZZ
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=2), max_size=6).map("".join))
def test_any_header_has_a_meaning_or_a_cause(header):
    meaning = read_header(header)
    try:
        table = standardise(pd.DataFrame([[2.0, "A"]], columns=[header, "specimen"]))
    except InputError as error:
        assert all(problem.cause and problem.column is not None for problem in error.problems)
    else:
        assert meaning.role != "number" or table.frame.iloc[0, 0] == pytest.approx(
            2 * meaning.factor
        )


@FUZZ
@given(st.lists(st.sampled_from([*"019.,-−eED%×²⁻ ９٣", "10", "10^"]), max_size=7).map("".join))
def test_any_cell_is_a_number_a_blank_or_a_fault(cell):
    table = standardise(pd.DataFrame({"eyu": [cell]}))
    is_faulty = any(problem.severity == "error" for problem in table.problems)
    assert not any(map(str.isdigit, cell)) or np.isfinite(table.frame["eyu"].item()) != is_faulty


@FUZZ
@given(st.lists(st.sampled_from([*',;" #\n\n\r1x', "b_mm", "d_mm", "h_mm", "Mean"]), max_size=25))
def test_any_text_is_a_table_or_is_refused(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "synthetic_fuzz.csv"
    path.write_bytes("".join(pieces).encode())
    with suppress(InputError):
        table = read_table(path)
        assert table.frame.columns.is_unique


@pytest.mark.parametrize(
    "cell",
    ["4,250E+01", "4.250e1", "42,5", "425,0e−1", "4,25×10^1", "4.25·10¹", "4,25D+01", "４２．５"],
)
def test_one_number_in_every_notation(cell):
    table = standardise(pd.DataFrame({"M_kNm": [cell]}))
    assert (table.frame["M_kNm"].item(), table.problems) == (42.5, [])
