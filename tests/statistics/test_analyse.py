import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calcobs.statistics.compute import Statistics
from calcobs.statistics.tables import ALWAYS_WRITTEN, TABLES
from synthetic_ratios import analysed, synthetic_points, synthetic_rows, the_row

ROWS = synthetic_rows(synthetic_points(), {"a": np.exp(synthetic_points()["noise"]), "b": 1.2})


def test_no_data_gives_headers(tmp_path):
    tables = analysed(tmp_path, ROWS[:0], quantities={"deflection": "mm"})
    assert all(list(tables[name]) == TABLES[name].columns for name in ALWAYS_WRITTEN)
    assert all(table.empty for table in tables.values())


def test_the_names_of_the_tables_cost_no_heavy_import():
    code = "import sys, calcobs.statistics.tables; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_tables_in_memory_are_those_of_the_files(tmp_path):
    again = ROWS.assign(ratio=ROWS["ratio"] * 1.1)
    stored = analysed(tmp_path, ROWS, {"again": again})
    description = json.loads((tmp_path / "study.json").read_text(encoding="utf-8"))
    in_memory = Statistics(ROWS, description, again.assign(variant="again"), points=ROWS[:80])
    assert list(in_memory) == list(stored) and len(stored["sensitivity"])
    for name, table in stored.items():
        pd.testing.assert_frame_equal(in_memory[name], table, rtol=1e-8)


@pytest.mark.parametrize("text", ["007", "NA", "=1+1", "-B1", "-5", "'a", 'ρ, "1"\nž', " 1e3 "])
def test_text_comes_back_as_it_went_in(tmp_path, text):
    rows = ROWS[:1].assign(method=text, specimen=text, programme=text, level_name="1.0")
    row = the_row(analysed(tmp_path, rows, kind="tie")["tie_errors"], bars="steel")
    assert list(row[["method", "specimen", "programme", "level"]]) == [text, text, text, "1.0"]
    assert ",=" not in (tmp_path / "tie_errors.csv").read_text(encoding="utf-8")


def test_an_infinite_ratio_is_counted_and_spoils_nothing(tmp_path):
    tables = analysed(tmp_path, ROWS.assign(ratio=ROWS["ratio"].mask(ROWS.index == 0, np.inf)))
    assert the_row(tables["statuses"], status="ratio_undefined")["n"] == 1
    row = the_row(tables["summary"], method="a", band="all", level="all")
    assert (row["n"], row["mean"]) == (79, pytest.approx(ROWS["ratio"][1:80].mean()))


def test_a_study_with_no_usable_row_still_has_its_cells_and_reasons(tmp_path):
    rows = ROWS.assign(status="filtered_out", ratio=np.nan)
    tables = analysed(tmp_path, rows, {"again": rows})
    assert list(tables["summary"]["n"]) == [0] * 2 * 4 * 5
    assert tables["statuses"]["n"].sum() == len(rows)
    assert tables["sensitivity"].empty


def test_two_readings_at_one_level_both_count(tmp_path):
    summary = analysed(tmp_path, ROWS.assign(level_name="0.1"))["summary"]
    assert the_row(summary, method="a", band="all", level="0.1")["n"] == 80


def test_the_order_of_the_rows_changes_no_byte(tmp_path):
    methods = [{"label": label, "quantities": ["deflection"]} for label in "ab"]
    written = []
    for rows in (ROWS, ROWS.sort_values(["method", "x_obs"])):
        analysed(tmp_path, rows, {"again": rows}, methods=methods)
        written.append([(tmp_path / f"{name}.csv").read_bytes() for name in ALWAYS_WRITTEN])
    assert written[0] == written[1]


def awkward_rows(rng, points):
    """Methods that are constant, copied, whole numbers from zero, negative, or mostly declined."""
    ratio, n = np.exp(points["noise"]), len(points)
    ratios = {
        "plain": ratio,
        "copy": ratio,
        "constant": 1.1,
        "exact": 1.0,
        "counts": rng.integers(0, 3, n) / 2,
        "negative": ratio - 1,
        "huge": ratio.mask(rng.random(n) < 0.1, 1e9),
        "patchy": ratio.where(rng.random(n) < 0.4) * 1.1,
        "never": np.nan,
    }
    chosen = {name: values for name, values in ratios.items() if rng.random() < 0.6}
    return synthetic_rows(points, chosen or ratios)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(14))
def test_every_empty_figure_has_its_reason(tmp_path, seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 4, rng.integers(1, 6))
    points = synthetic_points(sizes, levels=rng.choice([0, 1, 3]), seed=seed)
    variants = {"other": awkward_rows(rng, points)}
    tables = analysed(
        tmp_path, awkward_rows(rng, points), variants, unsafe=["deflection"], kind="tie"
    )
    for name, table in tables.items():
        figures = table.select_dtypes("number")
        assert not np.isinf(figures).any(axis=None), name
        unexplained = figures.isna().any(axis=1) & (table.get("note", "") == "")
        assert not unexplained.any(), f"{name}\n{table[unexplained].to_string()}"


def test_the_manual_names_every_table_and_column():
    pages = (Path(__file__).parents[2] / "docs" / name for name in ("statistics.md", "safety.md"))
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    names = {word for name in TABLES for word in (f"{name}.csv", *TABLES[name].columns)}
    assert names - set(re.findall(r"`([\w.]+)`", manual)) == set()
