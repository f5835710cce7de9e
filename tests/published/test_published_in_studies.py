"""`published` in a study on datasets, in Python, and in a run with a `table`."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import calcobs
from calcobs.papers.claims import read_paper
from study_folders import run

RANGES = ["mean_min", "mean_max", "sd_min", "sd_max"]
CURVES = {"quantity": "deflection", "methods": ["ec2_2004", "hsu"]}


def test_the_table_of_girdzius_is_set_beside_our_ranges():
    """Its figures are of other beams and of curvature, so only the form of the table is tried."""
    paper, figures = read_paper("girdzius"), []
    for method in CURVES["methods"]:
        for weight, band in ("light", "<0.5"), ("heavy", "> 1"):
            mean, sd = (paper.published(f"{name}_{method}_{weight}") for name in ("mean", "sd"))
            printed = [*(f"{end:.2f}" for end in mean), *(f"{end:.3f}" for end in sd)]
            figures.append(
                {"method": method, "band": band, **dict(zip(RANGES, printed, strict=True))}
            )
    result = calcobs.compare(
        **CURVES, filters={"reinforcement": "steel"}, published={"figures": figures}
    )
    table, ranges = result.table("published"), result.table("ranges").set_index(["method", "band"])
    assert list(table["statistic"]) == RANGES * 4 and set(table["band"]) == {"<0.5", ">1.0"}
    ours = [ranges.at[(row.method, row.band), row.statistic] for row in table.itertuples()]
    assert list(table["computed"].fillna(-1)) == approx(list(pd.Series(ours).fillna(-1)))
    assert list(table["tolerance"][:4]) == [0.005, 0.005, 0.0005, 0.0005]
    assert "differs" in set(table["verdict"])


def test_our_own_figures_and_rows_at_a_level_are_reproduced(tmp_path):
    keys = CURVES | {"filters": {"reinforcement": "steel"}}
    plain = calcobs.compare(**keys)
    row = plain.summary.query("method == 'hsu' and band == 'all' and level == '0.4'").iloc[0]
    entry = {"method": "hsu", "level": 0.4, "n": int(row.n), "n_programmes": int(row.n_programmes)}
    entry |= {"mean": f"{row['mean']:.3f}", "sd": f"{row.sd:.3f}", "cov": f"{row['cov']:.3f}"}
    ratios = plain.ratios.query("method == 'hsu' and status == 'ok' and level > 0").iloc[::-1]
    ratios.to_csv(tmp_path / "rows.csv", float_format="%.3f", index=False)
    rows = {"file": tmp_path / "rows.csv", "level": "level_name", "ratio": {"hsu": "ratio"}}
    result = calcobs.compare(**keys, published={"figures": [entry], "rows": rows})
    assert list(result.table("published")["verdict"]) == ["reproduced"] * 5
    assert list(result.table("published_rows")["verdict"]) == ["reproduced"] * len(ratios)
    assert "published_rows.csv" in {path.name for path in result.save(tmp_path / "out").iterdir()}


def test_a_study_without_tests_needs_data(tmp_path):
    (tmp_path / "rows.csv").write_text("specimen,R\nB1,1.10\n")
    published = {"figures": {"method": "hsu", "n": 3, "mean": "1.10"}, "rounded": {"d_mm": 1}}
    published["rows"] = {"file": tmp_path / "rows.csv", "ratio": {"hsu": "R"}}
    with pytest.warns(UserWarning, match="B1 is not compared"):
        result = calcobs.compare(
            "deflection", "hsu", filters={"h_mm": {"min": 9000}}, published=published
        )
    for name in "published", "published_rows":
        assert set(result.table(name)["verdict"]) == {"needs_data"}


def test_a_rounded_input_widens_the_tolerance_by_its_effect():
    def tolerance(**rounded):
        published = {"figures": {"method": "aci318_14", "max": "2.000"}, "rounded": rounded}
        result = calcobs.compare(
            "shear_capacity",
            "aci318_14",
            datasets="sarkhosh_2014",
            filters={"specimen": "49"},
            published=published,
        )
        figure = result.table("published").iloc[0]
        return (figure.tolerance - 0.0005) / figure.computed

    assert tolerance() == approx(0)
    # The capacity grows with the width, 100 mm, and with the root of the strength, 21.72 MPa.
    assert tolerance(b_mm=1, fcm_MPa=1) == approx(0.5 / 100 + 0.25 / 21.72, rel=0.01)
    with pytest.raises(calcobs.InputError, match=r"rounded.fc_MPa: .*did you mean fcm_MPa"):
        tolerance(fc_MPa=1)


def test_summarise_takes_published():
    frame = pd.DataFrame({"x_obs": [80.1, 73.2, 107.3], "x_calc": [64.1, 43.2, 72.3]})
    published = {"rows": {"ratio": {"Calculation": "printed"}}}
    result = calcobs.summarise(frame.assign(printed=[0.80, 0.59, 0.76]), published=published)
    assert list(result.table("published_rows")["verdict"]) == ["reproduced"] * 2 + ["differs"]
    assert all("specimen row 3 differs" in text for text in (repr(result), result._repr_html_()))
    with pytest.raises(calcobs.InputError, match=r"published.row: unknown key"):
        calcobs.summarise(frame, published={"row": {}})


def test_the_manuals_table_is_a_normal_part_of_a_run(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/published.md").read_text(encoding="utf-8")
    table, config, line, rows, figures = re.findall(r"```\w+\n(.*?)```", manual, re.DOTALL)[:5]
    (tmp_path / "table3.csv").write_text(table)
    (tmp_path / "config.yaml").write_text(config)
    done = run(tmp_path)
    results, folder = tmp_path / "results", tmp_path / "results/smith_2020"
    assert line in done.stdout + done.stderr
    assert (folder / "published_rows.csv").read_text() == rows
    assert (folder / "published.csv").read_text() == figures
    assert "table3.csv" in json.loads((results / "provenance.json").read_text())["inputs"]
    for path in folder / "report.md", folder / "report.tex", results / "report.html":
        text = path.read_text(encoding="utf-8")
        assert "specimen B5 differs" in text and "Possible cause" in text and "1.486" in text
    page = (results / "report.html").read_text(encoding="utf-8")
    assert line.strip() in page and f"Made by calcobs {calcobs.__version__}." in page

    (tmp_path / "table3.csv").write_text(table.replace("1.90", "1.60"))
    run(tmp_path)
    assert "differs" not in (folder / "published_rows.csv").read_text()
