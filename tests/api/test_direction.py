"""`ratio: observed/calculated` turns every figure and every word, and nothing else."""

import re
import shutil
import zipfile

import numpy as np
import pandas as pd
import pypdfium2
import pytest
import yaml
from pytest import approx
from typer.testing import CliRunner

import calcobs
from calcobs.cli import app
from calcobs.pipeline.new_study import make_study_folder
from calcobs.report.page.write import write_report
from calcobs.statistics.tables import TABLES
from study_folders import run
from synthetic_beams import synthetic_curves, write_dataset

TURNED = "observed/calculated"
STUDY = {
    "quantity": "deflection",
    "datasets": "synthetic",
    "methods": ["aci318_14", {"id": "ec2_2004", "fit": {"cracked_factor": [0.5, 2]}}],
    "levels": [0.3, 0.8],
    "trends": ["curing_days"],
    "safety": True,
    "group_by": ["series"],
    "sensitivity": {"common": {"profile": "common"}},
    "uncertainty": {"samples": 10, "shards": 1, "inputs": {"fct_MPa": 0.1}},
}
THE_OTHER_WAY = re.compile(
    r"(calc(ulated)?|predicted)\s*(/|over|to|by)\s*(x_)?(obs|measured|test)|times\s+the\s+observed",
    re.IGNORECASE,
)


def synthetic_values():
    generator = np.random.default_rng(1)
    observed = generator.uniform(50, 400, 30)
    return pd.DataFrame(
        {
            "specimen": [f"S{i}" for i in range(30)],
            "programme": np.repeat(list("ABCDEF"), 5),
            "h_mm": generator.uniform(200, 900, 30),
            "x_obs": observed,
            "x_calc": observed * generator.lognormal(-0.2, 0.3, 30),
        }
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A run of one turned study, which uses every key that gives a table or a sentence."""
    folder = tmp_path_factory.mktemp("turned")
    make_study_folder(folder)
    specimens, readings = synthetic_curves("ABCDEF", [0.9, 1.0, 1.1, 1.3, 1.4, 1.7])
    own = {"programme": list("PPQQRS"), "series": list("aaabbb"), "curing_days": range(7, 13)}
    specimens = specimens.assign(**own).drop(columns="Ec_MPa")
    write_dataset(folder / "data/experiments/synthetic", specimens, readings)
    config = {"papers": False, "profile": "native", "studies": {"s": STUDY | {"ratio": TURNED}}}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    run(folder)
    return folder


@pytest.fixture(scope="module")
def unturned(folder):
    return calcobs.compare(tests=calcobs.load_tests(folder), **STUDY)


def words_in(path):
    if path.suffix == ".pdf":
        return pypdfium2.PdfDocument(path)[0].get_textpage().get_text_range()
    if path.suffix in (".docx", ".xlsx"):
        with zipfile.ZipFile(path) as archive:
            parts = [archive.read(name).decode() for name in archive.namelist() if ".xml" in name]
        return re.sub("<[^>]*>", "", "".join(parts))
    return path.read_text(encoding="utf-8").replace("\\_", "_")


def test_no_output_of_a_turned_study_names_the_other_direction(folder):
    results = folder / "results"
    files = [path for path in results.glob("[!.]*") if path.is_file()]
    files += [path for path in (results / "s").rglob("*.*") if path.suffix != ".png"]
    texts = {path.name: words_in(path) for path in files if path.suffix != ".parquet"}
    # The table of the distribution has the inverse as well, in rows that are labelled so.
    del texts["distribution.csv"]
    for name, text in texts.items():
        text = re.sub(r'(?<=")x_calc/x_obs(?=")|x_obs/x_calc and of x_calc/x_obs', "", text)
        if name.endswith(".xlsx"):
            text = text.replace("x_calc/x_obs", "", 1)  # its one shared string for those rows
        stray = THE_OTHER_WAY.search(text)
        assert not stray, f"{name}: {text[max(stray.start() - 80, 0) : stray.end() + 40]}"
    for name in "report.html", "report.docx", "report.tex", "table.md", "headline.txt", "means.pdf":
        assert re.search(r"observed\s/\scalculated", texts[name]), name


def test_each_stored_table_says_which_way_it_is(folder):
    for name in "ratios", "table", *TABLES.keys() - {"distribution"}:
        table = pd.read_csv(folder / "results" / "s" / f"{name}.csv")
        assert table.empty or set(table.iloc[:, -1]) == {"x_obs/x_calc"}, name


def test_a_study_turns_its_ratios_and_keeps_its_errors(folder, unturned):
    def stored(name):
        return pd.read_csv(folder / "results" / "s" / f"{name}.csv")

    assert "ratio_of" not in unturned.ratios and "ratio_of" not in unturned.summary
    assert list(stored("ratios")["ratio"]) == approx(list(1 / unturned.ratios["ratio"]), rel=1e-5)
    same = [("ranking", "rms_log"), ("fits", "value"), ("accuracy", "mape_pct")]
    same += [("safety", "n_unsafe"), ("safety", "gamma_rd"), ("sensitivity", "share_unsafe")]
    for name, column in same:
        expected = list(unturned.table(name)[column])
        assert list(stored(name)[column]) == approx(expected, rel=1e-5, nan_ok=True), name
    for name, column in ("sensitivity", "paired_change"), ("trends", "slope"):
        assert (stored(name)[column] * unturned.table(name)[column]).max() <= 1e-12, name
    inputs = stored("uncertainty")["cov_inputs"], unturned.table("uncertainty")["cov_inputs"]
    assert list(inputs[0]) != approx(list(inputs[1]), rel=1e-4)


def test_studies_of_both_directions_say_which_is_which(folder, unturned, tmp_path):
    results = shutil.copytree(folder / "results", tmp_path / "results")
    plain = unturned.save(results / "deflection")
    for path in (results / "s").glob("*.csv"):  # a run also writes the tables that do not apply
        if not (plain / path.name).exists():
            shutil.copy(path, plain)
    write_report(results, ["s", "deflection"], papers=False)
    page = " ".join(words_in(results / "report.html").split())
    assert "observed / calculated in “s”, and calculated / observed elsewhere" in page
    sheet = pd.read_excel(results / "tables.xlsx", "summary", engine="openpyxl")
    directions = sheet.groupby("study")["ratio_of"].agg(set).to_dict()
    assert directions == {"s": {"x_obs/x_calc"}, "deflection": {"x_calc/x_obs"}}


def test_the_statistics_are_those_of_the_turned_ratios():
    values = synthetic_values()
    turned = calcobs.summarise(values, ratio=TURNED)
    swapped = calcobs.summarise(values, calculated="x_obs", observed="x_calc")
    assert turned.summary["mean"].item() == approx((values["x_obs"] / values["x_calc"]).mean())
    for name in "summary", "ranking", "trends", "scatter", "leave_one_out", "distribution":
        pd.testing.assert_frame_equal(
            *(result.table(name).select_dtypes("number") for result in (turned, swapped))
        )
    assert list(turned.table("distribution")["ratio_of"]) == ["x_obs/x_calc", "x_calc/x_obs"]


def test_a_calculated_zero_is_left_out_with_a_warning():
    values = synthetic_values()
    values.loc[3, "x_calc"] = 0
    with pytest.warns(UserWarning, match="calculated value is zero"):
        assert calcobs.summarise(values, ratio=TURNED).summary["n"].item() == 29


def test_the_command_turns_the_ratio_and_prints_the_safety_tables(tmp_path):
    values = synthetic_values()
    values.to_csv(file := tmp_path / "values.csv", index=False)
    flags = ["--ratio", "Observed / Calculated", "--safety-option", "beta=4.3"]
    printed = " ".join(CliRunner().invoke(app, ["stats", str(file), *flags]).stdout.split())
    assert f" {(values['x_obs'] / values['x_calc']).mean():.2f} " in printed
    assert "beta = 4.3" in printed and "no basis for design" in printed
    assert not THE_OTHER_WAY.search(printed)


def test_an_unknown_direction_is_refused():
    with pytest.raises(calcobs.InputError, match="calculated/observed or observed/calculated"):
        calcobs.summarise(synthetic_values(), ratio="inverse")
    with pytest.raises(calcobs.InputError, match=r"ratio.*or observed/calculated, not True"):
        calcobs.compare("moment_capacity", ratio=True)
