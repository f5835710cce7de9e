"""The headline's table, and the one screen that ends a run."""

import re

import numpy as np
import pandas as pd

from calcobs.report.documents.headlines import headlines
from calcobs.report.tables.headline import headline_table
from synthetic_ratios import in_memory, synthetic_rows
from synthetic_report import MARKUP, beams, dataset, three_methods

SINGLE = beams(levels=0)
GOOD = np.exp(SINGLE["noise"] / 3)


def test_every_figure_is_on_the_rows_that_the_order_was_taken_from():
    rows = three_methods(beams(sizes=(2, 6, 4, 4, 4)))
    table = headline_table(in_memory(rows, materials="as tested").groups[0])
    common = rows[rows["programme"] != "P0"]
    for row in table.text:
        ratio = common.loc[common["method"] == row[0], "ratio"]
        error, cov = np.sqrt(np.mean(np.log(ratio) ** 2)), 100 * ratio.std() / ratio.mean()
        assert row[1:4] == [f"{error:.3f}", f"{ratio.mean():.2f}", f"{cov:.0f}"]
    assert [row[0] for row in table.text] == ["ec2_2004", MARKUP, "hsu"]
    assert table.caption.endswith("72 ratios from 18 beams of 4 programmes. Materials: as tested.")


def test_identical_methods_are_one_row_and_a_narrow_one_is_told():
    narrow = GOOD.where(SINGLE["programme"] == "P0")
    rows = synthetic_rows(SINGLE, {"a": GOOD, "poor": 2 * GOOD, "b": GOOD, "narrow": narrow})
    text, markdown = headlines([in_memory(rows)], [])
    assert "| a = b |" in markdown and "| b |" not in markdown and "a (= 1 more)" in text
    assert re.search(r"(?m)^narrow +~0\.\d+ .* not ranked", text) and "~ on fewer tests" in text
    assert f"narrow (mean {narrow.mean():.2f}" in markdown


def test_a_large_run_fits_one_screen_and_keeps_the_user_s_method():
    ratios = {f"m{i}": (1 + i / 20) * GOOD for i in range(23)}
    about = {
        f"m{i}": {"name": f"A method with a long name ({2000 + i})", "order": i} for i in range(23)
    }
    about["m20"] = {"name": "Mine"}
    rows = synthetic_rows(SINGLE, ratios)
    few = rows[rows["method"].isin(["m0", "m1"])]
    studies = [
        in_memory(few, about=about, name=f"s{i}", title=f"{'Title ' * 9}{i}", materials="native")
        for i in range(14)
    ]
    studies += [in_memory(rows, about=about, name="deflection", materials="native")]
    studies += [in_memory(rows[:0], name=f"empty{i}", title="Long " * 9) for i in range(3)]
    text, _ = headlines(studies, [dataset("a", "bundled"), dataset("b", "not downloaded")])
    lines = text.splitlines()
    assert len(lines) <= 38 and max(map(len, lines)) <= 100
    assert sum(line.startswith("Title") for line in lines) == 14
    assert "No data for 3 studies: empty0, empty1, empty2." in lines
    assert "Materials: native." in lines and "more in the report (errors" in text
    assert any(line.startswith("Mine ") for line in lines)


def test_long_labels_and_many_bands_give_way_and_cannot_steer_the_terminal():
    bands = [f"{i}.125-{i + 1}.125" for i in range(7)]
    points = SINGLE.assign(band=[bands[i % 7] for i in range(len(SINGLE))])
    rows = synthetic_rows(points, {"long " * 30 + "\x1b[31m": 100 + points["noise"]})
    text, markdown = headlines([in_memory(rows, bands=bands, failures=["mine.py: oops"])], [])
    assert max(map(len, text.splitlines())) <= 100 and "\x1b" not in text
    assert text.endswith("FAILED: mine.py: oops\n") and "By rho" not in text
    assert all(band.replace("-", "–") in markdown for band in bands)


def test_the_headline_is_of_the_quantity_with_the_most_specimens():
    few = synthetic_rows(beams(sizes=(2,), levels=0), {"a": 1.1}, quantity="cracking_load")
    many = synthetic_rows(SINGLE, {"a": 1.2}, quantity="mean_strain")
    text, _ = headlines([in_memory(pd.concat([few, many]))], [])
    assert "mean strain" in text.splitlines()[0]


def test_many_studies_with_no_data_are_one_line():
    rows = synthetic_rows(SINGLE, {"a": GOOD})[:0]
    studies = [in_memory(rows, name=f"{'x' * 30}{i}", title="Long " * 9) for i in range(6)]
    assert headlines(studies, [])[0].splitlines()[0].endswith("x1 and 4 more.")


def test_studies_with_other_materials_are_named():
    rows = synthetic_rows(SINGLE, {"a": GOOD})
    studies = [in_memory(rows, title=title, materials=m) for title, m in ("Ax", "Bx", "Cy")]
    assert 'Materials: x; in "C", y.' in headlines(studies, [])[0]
