"""`band_by` in `compare`, `summarise` and `calcobs stats`, on synthetic values."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from typer.testing import CliRunner

import calcobs
from calcobs.api.compare import Tests
from calcobs.cli import app
from calcobs.report.band_words import BandWords
from calcobs.report.documents.document import as_markdown, blocks_of
from calcobs.report.documents.terminal import last_screen
from calcobs.report.figures.plan import planned_figures
from calcobs.report.figures.style import styled
from calcobs.report.tables.detail_tables import detail_tables
from calcobs.studies.bands import Bands

pytestmark = pytest.mark.filterwarnings("error")

SLENDERNESS = [1.0, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, np.nan]
BANDS = ["<2.5", "<2.5", "2.5-4.0", "2.5-4.0", "2.5-4.0", ">4.0", ">4.0", ""]
SYNTHETIC_TABLE = pd.DataFrame(
    {
        "programme": list("abcdabcd"),
        "x_calc": [5.0, 7.0, 9.0, 10.0, 11.0, 12.0, 14.0, 30.0],
        "x_obs": np.linspace(10, 10.7, 8),
        "slenderness": SLENDERNESS,
        "d (cm)": [10, 10, 20, 20, 30, 30, 40, 40],
        "shear_span_m": np.array(SLENDERNESS) * [0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.4, 0.4],
        "a": ["short", "long"] * 4,
    }
)


@pytest.fixture(scope="module")
def tests():
    """Eight synthetic beams, with a column of numbers and one of words of their own."""
    beams = pd.DataFrame({"specimen": list("12345678"), "programme": list("abcdabcd")}).assign(
        **dict.fromkeys(["tags", "assumed", "excluded"], ""),
        dataset="synthetic",
        kind="beam",
        b_mm=200.0,
        h_mm=400.0,
        d_mm=355.6,
        As_mm2=500.0,
        fcm_MPa=30.0,
        fy_MPa=500.0,
        obs_moment_capacity_kNm=np.linspace(80, 94, 8),
        shear_span_mm=355.6 * np.array(SLENDERNESS),
        slenderness=SLENDERNESS,
        rig=["old", "new"] * 4,
    )
    return Tests(beams, pd.DataFrame(columns=["dataset", "programme", "specimen"]))


def compared(tests, **keys):
    return calcobs.compare("moment_capacity", ["ec2_block"], tests, **keys)


def test_a_study_is_banded_by_a_column_of_its_own(tests):
    result, plain = compared(tests, band_by="slenderness", bands=[2.5, 4]), compared(tests)
    assert list(result.ratios["band"]) == BANDS
    assert list(result.ratios.columns) == [*plain.ratios.columns, "band_value"]
    assert list(result.ratios["rho_pct"]) == list(plain.ratios["rho_pct"])
    ranking = result.ranking.set_index("band")
    assert dict(ranking["n"]) == {"<2.5": 2, "2.5-4.0": 3, ">4.0": 2, "all": 8}
    trend = result.table("trends").set_index("variable").loc["slenderness"]
    slope, _ = np.polyfit(SLENDERNESS[:7], result.ratios["ratio"][:7], 1)
    assert (trend["n"], trend["slope"]) == (7, approx(slope))
    assert ranking["mean"][">4.0"] == approx(result.ratios["ratio"][5:7].mean())


@pytest.mark.parametrize(
    ("band_by", "bands", "name"),
    [("a_over_d", [2.5, 4], "a/d 2.5–4.0"), ("shear_span_in", [35, 56], "shear span 35–56 in")],
)
def test_a_study_is_banded_by_a_derived_column_or_in_another_unit(tests, band_by, bands, name):
    study = compared(tests, band_by=band_by, bands=bands)._study
    (group,) = study.groups
    assert [group.widest(band)["n"] for band in group.bands] == [2, 3, 2]
    assert group.band_name(group.bands[1]) == name


def test_every_output_names_the_column_and_counts_the_tests_without_it(tests):
    # With fewer than ten tests the document is a few lines, and has no bands.
    more = tests.specimens.head(4).assign(specimen=list("wxyz"), fcm_MPa=35.0)
    twelve = Tests(pd.concat([tests.specimens, more], ignore_index=True), tests.readings)
    study = compared(twelve, band_by="slenderness", bands=[2.5, 4])._study
    document, screen = as_markdown(blocks_of(study, [])), last_screen([study], [])
    with styled():
        caption = planned_figures(study)["means"].draw().caption
    left_out = "The bands leave out 1 beam with no value of slenderness"
    assert left_out in caption and document.count(left_out) == 1
    assert "by slenderness." in document and "slenderness 2.5–4.0: mean" in document
    assert "slenderness from 1 to 6" in document
    assert "By slenderness, on" in " ".join(screen.split()) and "rho" not in screen
    assert not re.search(r"ρ [<>\d]|by reinforcement ratio|4\.0 %", document)
    headers = {name for _, table in detail_tables(study.groups[0]) for name in table.header}
    assert "slenderness" in headers and "ρ, %" not in headers


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"band_by": "slendernes"}, "band_by: no dataset has the column slendernes.*slenderness"),
        ({"band_by": "rig"}, "band_by: rig holds words, such as 'old'"),
        ({"band_by": "shape"}, "band_by: shape holds words"),
        ({"bands": [0, 1]}, "bands: the edges of a reinforcement ratio must be above 0"),
    ],
)
def test_a_study_refuses_what_has_no_bands(tests, keys, message):
    with pytest.raises(calcobs.InputError, match=message):
        compared(tests, **keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"band_by": "slenderness"}, r"meant for the reinforcement ratio \(0.5, 1\).* 1 to 6"),
        ({"band_by": "d_mm", "bands": [0.2, 0.4]}, "all tests fall into one band"),
        ({"band_by": "cover_mm", "bands": [20]}, "no test that counts has a value of cover_mm"),
        ({"band_by": "obs_moment_capacity_Nm", "bands": [85e3]}, "is the observed result"),
    ],
)
def test_a_study_warns_of_bands_that_would_mislead(tests, keys, message):
    with pytest.warns(UserWarning, match=message):
        study = compared(tests, **keys)._study
    document = as_markdown(blocks_of(study, []))
    assert "Warning: band_by" in document
    assert "cover < 20 mm" not in document


@pytest.mark.parametrize(
    ("band_by", "bands", "expected"),
    [
        ("slenderness", [2.5, 4], BANDS),
        ("a_over_d", [2.5, 4], BANDS),
        ("d_m", [0.2], ["<0.2"] * 2 + [">=0.2"] * 6),
        ("d", [25], ["<25.0"] * 4 + [">=25.0"] * 4),
        ("d_mm", [200], ["<200.0"] * 2 + [">=200.0"] * 6),
    ],
)
def test_a_table_is_banded_in_the_unit_that_was_named(band_by, bands, expected):
    result = calcobs.summarise(SYNTHETIC_TABLE, band_by=band_by, bands=bands)
    assert list(result.ratios["band"]) == expected
    assert result.ratios.columns[-1] == "band_value"


@pytest.mark.parametrize(
    ("band_by", "message"),
    [("a", "holds words"), ("slender", "no column slender"), (["a"], "name of one column")],
)
def test_a_table_refuses_what_has_no_bands(band_by, message):
    with pytest.raises(calcobs.InputError, match=message):
        calcobs.summarise(SYNTHETIC_TABLE, band_by=band_by, bands=[1])


def test_a_table_warns_of_default_edges_and_of_a_word_among_numbers():
    table = SYNTHETIC_TABLE.assign(slenderness=["deep", *SLENDERNESS[1:]])
    with pytest.warns(UserWarning) as caught:
        result = calcobs.summarise(table, band_by="slenderness")
    said = " ".join(str(each.message) for each in caught)
    assert "deep" in said and "no edges of its own" in said
    assert result.ratios["band"][0] == ""


def test_the_command_bands_a_file(tmp_path):
    SYNTHETIC_TABLE.to_csv(file := tmp_path / "synthetic.csv", index=False)
    arguments = ["stats", str(file), "--band-by", "d", "--bands", "15,35"]
    printed = " ".join(CliRunner().invoke(app, arguments).stdout.split())
    assert "d 15-35 cm: 4 specimens" in printed and "rho" not in printed


def test_the_banded_column_has_the_decimal_mark_of_its_file(tmp_path):
    file = tmp_path / "synthetic.csv"
    file.write_text("x_calc;x_obs;slip\n1,5;1,4;1,200\n2,5;2,6;2,400\n", encoding="utf-8")
    done = CliRunner().invoke(app, ["stats", str(file), "--band-by", "slip", "--bands", "2"])
    assert "slip < 2: 1 specimen" in " ".join(done.stdout.split()) and not done.stderr


def test_small_values_and_converted_ones_keep_their_band():
    strains = Bands("shrinkage", [0.0002, 0.0004])
    assert list(strains.of([0.0001, 0.0003, 0.0005])) == strains.names
    assert list(Bands("a_over_d", [2.5]).of([2.5 - 1e-15, 2.4996, np.inf])) == [">=2.5", "<2.5", ""]


@pytest.mark.parametrize(
    ("column", "edges", "names"),
    [
        ("rho_pct", [0.5, 1], ["ρ < 0.5 %", "ρ 0.5–1.0 %", "ρ > 1.0 %"]),
        ("axial_ratio", [0.2], ["N/(Ac·fcm) < 0.2", "N/(Ac·fcm) ≥ 0.2"]),
        ("e_mm", [-20, 0], ["e < −20 mm", "e −20 to 0 mm", "e > 0 mm"]),
        ("x", [1e-5, 0.5], ["x < 1e-05", "x 1e-05–0.5", "x > 0.5"]),
    ],
)
def test_bands_in_words(column, edges, names):
    words = BandWords(column, Bands(column, edges).names)
    assert [words.name(band) for band in words.names] == names
