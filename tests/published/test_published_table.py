"""A paper's table beside our figures: verdicts, tolerances and possible causes. It is synthetic."""

import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from pytest import approx

from calcobs import InputError
from calcobs.core.yaml_files import read_yaml
from calcobs.published.comparison import description_with_published, published_tables
from calcobs.published.ratio_set import RatioSet
from calcobs.statistics.table_study import TableRun
from calcobs.studies.config import read_config
from calcobs.studies.settings import Study
from calcobs.tables.digits import printed_numbers

# B5's ratio is not its Vexp/Vpred, which is 1.60.
PAPER_TABLE = """\
Beam,Ref.,Vexp (kN),Vpred (kN),Vexp/Vpred
B1,Lab A,80.0,64.0,1.25
B2,Lab A,73.0,43.0,1.70
B3,Lab B,107.0,72.0,1.49
B4,Lab B,63.0,48.5,1.30
B5,Lab C,127.0,79.5,1.90
B6,Lab C,81.0,54.0,1.50
"""
COLUMNS = "specimen: Beam, programme: Ref., observed: Vexp (kN), calculated: {aci: Vpred (kN)}"
ROWS = "rows: {ratio: {aci: Vexp/Vpred}}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table3.csv").write_text(PAPER_TABLE, encoding="utf-8")
    return tmp_path


@pytest.fixture
def judged(folder):
    """The figures by statistic, the rows by specimen, and study.json, as a run makes them."""

    def judge(published, table=f"file: table3.csv, {COLUMNS}", more="ratio: observed/calculated"):
        keys = f"table: {{{table}}}, published: {{{published}}}, {more}"
        (folder / "config.yaml").write_text(f"studies:\n  smith: {{{keys}}}\n", encoding="utf-8")
        study = read_config(read_yaml(folder / "config.yaml"), []).study("smith")
        facts = description_with_published(TableRun("smith", Study(**study.model_dump())))
        figures, rows = published_tables(facts).values()
        return figures.set_index("statistic"), rows.set_index("specimen"), facts

    return judge


@pytest.fixture
def forty(folder):
    """Forty beams with finely printed values, and their observed / calculated."""
    random = np.random.default_rng(3)
    calculated = random.uniform(100, 400, 40).round(2)
    observed = (calculated * random.lognormal(0.25, 0.2, 40)).round(2)
    observed[7] = (3 * calculated[7]).round(2)
    ratio = observed / calculated

    def write(printed=ratio):
        table = pd.DataFrame({"Beam": [f"B{n}" for n in range(40)], "Ref.": "Lab"})
        table = table.assign(**{"Vexp (kN)": observed, "Vpred (kN)": calculated})
        table.assign(**{"Vexp/Vpred": printed}).to_csv(
            "table3.csv", float_format="%.2f", index=False
        )

    write()
    return ratio, write


def figures_of(ratio, ddof=1, more=""):
    mean, sd = ratio.mean(), ratio.std(ddof=ddof)
    return f"figures: {{method: aci, mean: {mean:.3f}, cov_pct: {100 * sd / mean:.1f}, {more}}}"


def test_the_row_that_contradicts_its_own_inputs_differs(judged):
    _, rows, _ = judged(ROWS)
    assert list(rows.index) == ["B1", "B2", "B3", "B4", "B5", "B6"]
    assert list(rows.index[rows["verdict"] != "reproduced"]) == ["B5"]
    assert tuple(rows.loc["B5"]) == ("aci", "1.90", approx(1.60, abs=0.005), "differs", "ratio")


def test_a_last_zero_in_the_config_narrows_the_tolerance(judged):
    assert judged("figures: {method: aci, mean: 1.5}")[0].at["mean", "verdict"] == "reproduced"
    mean = judged("figures: {method: aci, mean: 1.50, n: 6}")[0].loc["mean"]
    assert (mean.published, mean.verdict) == ("1.50", "differs")
    assert mean.computed == approx(1.4718, abs=1e-4) and 0.005 < mean.tolerance < 0.007


def test_rounded_inputs_widen_the_tolerance_of_a_row(judged, folder):
    lines = ["Beam,Ref.,Vexp (kN),Vpred (kN),Vexp/Vpred", "a,L,21,14,1.55", "b,L,21,14,1.61"]
    (folder / "table3.csv").write_text("\n".join(lines))
    assert list(judged(ROWS)[1]["verdict"]) == ["reproduced", "differs"]  # 21.5 / 13.5 is 1.593
    exact = judged(f"{ROWS}, rounded: {{x_obs: 0, x_calc: 0}}")[1]
    assert list(exact["verdict"]) == ["differs", "differs"]


@pytest.mark.parametrize(
    ("cells", "decimal", "expected"),
    [
        (["1.10", "1.1", "-"], ".", ["1.10", "1.1", None]),
        (["1.25", "1.7", "2"], ".", ["1.25", "1.70", "2.00"]),  # a spreadsheet dropped the zeros
        ([1.25, 1.7, 1 / 3], None, ["1.25", "1.70", "0.333333333333333"]),
        (["98.5", "107"], ".", ["98.5", "107"]),  # three significant digits
        (["1.234,50", "1,5×10³"], ",", ["1234.50", "1.5E+3"]),
    ],
)
def test_the_printed_digits_of_a_column(cells, decimal, expected):
    found = printed_numbers(pd.Series(cells, dtype=object), decimal)
    assert [None if number is None else str(number) for number in found] == expected


def test_a_workbook_gives_the_same_as_its_text(judged):
    with xlsxwriter.Workbook("table3.xlsx") as book:
        sheet, (header, *lines) = book.add_worksheet(), PAPER_TABLE.splitlines()
        sheet.write_row(0, 0, header.split(","))
        for row, line in enumerate(lines, 1):
            cells = line.split(",")
            sheet.write_row(row, 0, cells[:2])
            for at, code in (2, "0.0"), (3, "0.0"), (4, "0.00"):
                sheet.write(row, at, float(cells[at]), book.add_format({"num_format": code}))
    published = f"{ROWS}, figures: {{method: aci, mean: 1.47}}"
    from_workbook = judged(published, f"file: table3.xlsx, {COLUMNS}")
    assert from_workbook[2]["published"] == judged(published)[2]["published"]


@pytest.mark.parametrize("name", ["mean", "sd", "cov_pct", "min", "max", "median"])
def test_the_effect_of_rounding_covers_nearly_all_true_values(name):
    random = np.random.default_rng(1)
    ratio, size = np.linspace(0.8, 1.9, 12), np.full((12, 2), 0.004)
    labels = [np.zeros(12)] * 7
    ours = RatioSet(ratio, size, *labels).statistic(name)
    drawn = (ratio * (1 + random.uniform(-size, size).sum(axis=1)) for _ in range(300))
    gaps = [abs(RatioSet(each, size, *labels).statistic(name).value - ours.value) for each in drawn]
    assert 0.5 * ours.rounding < np.quantile(gaps, 0.99) < ours.rounding


@pytest.mark.parametrize(
    ("printed", "words"),
    [
        (lambda ratio: figures_of(1 / ratio), "the inverse, calculated / observed. "),
        (lambda ratio: figures_of(ratio, ddof=0), "cause: the deviation is that of a population"),
        (lambda ratio: figures_of(1 / ratio, ddof=0), "observed, and the deviation is that of"),
        (lambda ratio: figures_of(ratio / 0.8), "are 1.25 times ours"),
        (lambda ratio: figures_of(np.delete(ratio, 7)), "leaves out specimen B7"),
        (lambda r: figures_of(np.delete(r, np.argmin(r)), more="n: 39"), "leaves out specimen"),
        (lambda ratio: figures_of(ratio + 0.3), "None of the usual causes"),
        (lambda ratio: "figures: {method: aci, mean: 1.71}", "No cause is named"),
        (lambda ratio: "figures: {method: aci, n: 39}", "No cause is named"),
        (lambda r: f"figures: {{method: aci, mean: {np.delete(r, 7).mean():.3f}}}", "No cause is"),
        (lambda ratio: figures_of(np.delete(ratio, 7), more="n: 40"), "None of the usual causes"),
    ],
)
def test_a_cause_is_named_only_if_it_closes_the_gap(judged, forty, printed, words):
    figures = judged(printed(forty[0]))[0]
    notes = figures.loc[figures["verdict"] == "differs", "note"]
    assert len(notes) and all(words in note for note in notes)


def test_a_figure_that_follows_from_a_differing_row_names_it(judged):
    figures = judged(f"{ROWS}, figures: {{method: aci, n: 6, mean: 1.52, max: 1.90}}")[0]
    assert list(figures["verdict"]) == ["reproduced", "differs", "differs"]
    assert "the printed values of specimen B5" in figures.at["mean", "note"]


def test_several_specimens_that_each_close_the_gap_are_not_called_none(judged, forty):
    ratio = forty[0]
    middle = np.argmin(abs(ratio - ratio.mean()))
    note = judged(figures_of(np.delete(ratio, middle), more="n: 39"))[0].at["n", "note"]
    assert re.search(r"leaves out one specimen, and any of \d+ would close the gap", note)


def test_differing_rows_may_have_gone_into_a_figure_before_they_were_rounded(judged, forty):
    ratio, write = forty
    theirs = np.where(np.arange(40) == 3, 5.0049, ratio)
    write(theirs)
    entry = f"{{method: aci, mean: {theirs.mean():.4f}, sd: {theirs.std(ddof=1):.4f}}}"
    figures = judged(f"{ROWS}, figures: {entry}")[0]
    assert all("the printed values of specimen B3." in note for note in figures["note"])


def test_a_ratio_in_per_cent_and_a_count_of_none_are_reproduced(judged, folder):
    (folder / "table3.csv").write_text(PAPER_TABLE.replace("1.25", "125%"))
    assert tuple(judged(ROWS)[1].loc["B1", ["published", "verdict"]]) == ("1.25", "reproduced")
    entries = "figures: [{method: aci, bars: frp, n: 0}, {method: aci, bars: frp, n: 2}]"
    assert list(judged(entries)[0]["verdict"]) == ["reproduced", "needs_data"]


def test_the_cause_of_a_whole_column(judged, forty):
    ratio, write = forty
    one_wrong = np.where(np.arange(40) == 3, 9, 1.5 * ratio)
    expected = [
        (1 / ratio, "the inverse, calculated / observed. All rows then agree"),
        (one_wrong, "1.5 times ours. All rows but 1 then agree"),
    ]
    for printed, words in expected:
        write(printed)
        assert words in judged(ROWS)[2]["published"]["columns"][0]["cause"]
    mean = judged(f"{ROWS}, figures: {{method: aci, mean: {1.5 * ratio.mean():.2f}}}")[0]
    assert "1.5 times ours" in mean.at["mean", "note"]
    write(ratio + 0.3)
    assert judged(ROWS)[2]["published"]["columns"][0]["cause"] == ""


def test_a_fitted_assumption_is_never_called_reproduced(judged):
    figures, rows, _ = judged(f"{ROWS}, fitted: a factor, figures: {{method: aci, mean: 1.47}}")
    assert set(rows["verdict"]) == {"depends_on_assumption", "differs"}
    assert figures.at["mean", "note"] == "Rests on a fitted assumption: a factor."
    near = "fitted: a factor, fitted_within_pct: %s, figures: {method: aci, mean: 1.50}"
    verdicts = [judged(near % within)[0].at["mean", "verdict"] for within in (1, 2)]
    assert verdicts == ["differs", "depends_on_assumption"]


def test_rows_of_another_file_keep_their_order_and_unit(judged, folder):
    text = "Mark;V (N)\nb4;48500\nB1;64000\nB9;1000\nB2;47000\nB3;-\n"
    (folder / "other.csv").write_text(text)
    _, rows, facts = judged("rows: {file: other.csv, specimen: Mark, calculated: {aci: V (N)}}")
    assert dict(rows["verdict"]) == {
        "b4": "reproduced",
        "B1": "reproduced",
        "B9": "needs_data",
        "B2": "differs",
    }
    assert list(rows.index) == ["b4", "B1", "B9", "B2"] and rows.at["B2", "computed"] == 43000
    assert "other.csv, row 4: B9 is not compared" in facts["warnings"][-1]


def test_a_table_with_a_column_of_methods(judged, folder):
    lines = ["specimen,method,x_obs,x_calc,R", "1,a,3.00,2.00,1.50", "1,b,3.00,1.00,3.20"]
    (folder / "long.csv").write_text("\n".join(lines))
    _, rows, facts = judged("rows: {ratio: {a: R, b: R}}", "file: long.csv")
    assert rows[["method", "verdict"]].to_numpy().tolist() == [
        ["a", "reproduced"],
        ["b", "differs"],
    ]
    assert facts["warnings"] == []


def test_a_mark_that_two_programmes_use_is_never_guessed(judged, folder):
    text = PAPER_TABLE.replace("B6", "B1")
    for name in "table3.csv", "copy.csv":
        (folder / name).write_text(text)
    assert judged(ROWS)[1].loc["B1", "verdict"].tolist() == ["reproduced"] * 2
    rows = "rows: {file: copy.csv, specimen: Beam, ratio: {aci: Vexp/Vpred}%s}"
    assert judged(rows % "")[1].loc["B1", "verdict"].tolist() == ["needs_data"] * 2
    assert judged(rows % ", programme: Ref.")[1].loc["B1", "verdict"].tolist() == ["reproduced"] * 2


@pytest.mark.parametrize(
    ("published", "more", "message"),
    [
        ("figures: {method: acj, mean: 1}", "", r"smith.published.figures\[0\]: .* no method acj"),
        ("figures: {method: aci, band: '<2', mean: 1}", "", r"\[0\].band: the study has no band"),
        ("figures: {method: aci, mean: about 1}", "", "mean: should be one number"),
        ("figures: {method: aci, means: 1}", "", "did you mean mean"),
        ("figures: {method: aci, cov: 19.3}", "", "write `cov_pct: 19.3`"),
        ("figures: {method: aci}", "", "needs a printed figure"),
        ("rows: {ratio: {aci: Ratio}}", "", "table3.csv, row 1: there is no column Ratio"),
        ("rows: {ratio: {aci: Ref.}}", "", "table3.csv.* column Ref."),
        ("rows: {file: no.csv, ratio: {aci: R}}", "", "no.csv: cannot be read"),
        (f"{ROWS}, rounded: {{d_mm: 1}}", "", "rounded.d_mm: the only inputs"),
        (ROWS, "filters: {h_mm: 3}", "smith.filters: does not apply to a study on a `table`"),
    ],
)
def test_a_fault_is_named_with_its_place(judged, published, more, message):
    with pytest.raises(InputError, match=message):
        judged(published, more=more)


def test_the_digits_survive_the_stored_settings():
    figures = {"method": "aci", "mean": "1,10", "sd": Decimal("0.20")}
    study = Study.model_validate({"table": "t.csv", "published": {"figures": figures}})
    (entry,) = Study.model_validate_json(study.model_dump_json()).published.figures
    assert (entry.mean, entry.sd) == ("1.10", "0.20")
