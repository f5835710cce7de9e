"""`published` in a study on datasets, in Python, and in a run with a `table`."""

import json
import re

import pandas as pd
import pytest
from pytest import approx

import calcobs
from calcobs.papers.claims import read_paper
from study_folders import jobs, run
from synthetic_paper import COLUMNS, PAPER_TABLE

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


def test_summarise_takes_published():
    frame = pd.DataFrame({"x_obs": [80.1, 73.2, 107.3], "x_calc": [64.1, 43.2, 72.3]})
    published = {"rows": {"ratio": {"Calculation": "printed"}}}
    result = calcobs.summarise(frame.assign(printed=[0.80, 0.59, 0.76]), published=published)
    assert list(result.table("published_rows")["verdict"]) == ["reproduced"] * 2 + ["differs"]
    with pytest.raises(calcobs.InputError, match=r"published.row: unknown key"):
        calcobs.summarise(frame, published={"row": {}})


def test_a_table_is_a_normal_part_of_a_run(tmp_path):
    (tmp_path / "table3.csv").write_text(PAPER_TABLE)
    (tmp_path / "config.yaml").write_text(f"""
papers: false
studies:
  smith_2020:
    table: {{file: table3.csv, {COLUMNS}}}
    ratio: observed/calculated
    published:
      citation: Smith (2020), Table 3
      figures: [{{method: aci, mean: 1.50, cov_pct: 11.7}}]
      rows: {{file: table3.csv, specimen: Beam, ratio: {{aci: Vexp/Vpred}}}}
""")
    run(tmp_path)
    results, folder = tmp_path / "results", tmp_path / "results/smith_2020"
    header, mean, _ = (folder / "published.csv").read_text().splitlines()
    assert header == "method,band,level,statistic,published,computed,tolerance,verdict,note"
    assert mean.startswith("aci,all,all,mean,1.50,1.47")
    rows = (folder / "published_rows.csv").read_text().splitlines()
    assert rows[0] == "specimen,method,published,computed,verdict"
    assert re.fullmatch(r"B5,aci,1\.90,1\.597\d*,differs", rows[5])
    assert "table3.csv" in json.loads((results / "provenance.json").read_text())["inputs"]
    for path in folder / "report.md", folder / "report.tex", results / "report.html":
        assert "specimen B5 differs" in path.read_text(encoding="utf-8")

    (tmp_path / "table3.csv").write_text(PAPER_TABLE.replace("1.90", "1.60"))
    assert "ratios smith_2020" in jobs(run(tmp_path))
    assert "differs" not in (folder / "published_rows.csv").read_text()
