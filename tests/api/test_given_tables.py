"""A table of given values keeps apart what differs, and matches what is the same test."""

import pandas as pd
import pytest
from typer.testing import CliRunner

import calcobs
from calcobs.cli import app

PLAIN = pd.DataFrame({"specimen": list("ABCD"), "x_obs": 100.0, "x_calc": [100.0, 60.0] * 2})
PROGRAMMES = pd.DataFrame(
    {
        "Study": ["Alpha", "Alpha", "Beta", "Beta", "Gamma", "Gamma"],
        "Beam": ["A1", "A2", "B1", "B2", "C1", "C2"],
        "V_test_kN": [100, 120, 80, 95, 150, 170],
        "V_pred_kN": [92, 113, 85, 99, 131, 160],
    }
)
VALUES = {"calculated": "V_pred_kN", "observed": "V_test_kN"}


def pooled(table, **keys):
    return calcobs.summarise(table, **keys).summary.query("band == 'all' and level == 'all'")


@pytest.mark.parametrize(
    "names", [("M+", "M-"), ("M", "M'"), ("V/b", "V.b"), ("w<1", "w>1"), ("value_2", "δ")]
)
def test_quantities_that_differ_in_a_sign(names):
    assert pooled(PLAIN.assign(quantity=names * 2))["mean"].tolist() == [1.0, 0.6]


@pytest.mark.filterwarnings("ignore:.*is taken as the reinforcement")
@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("bars", ("steel", "gfrp")),
        ("BARS", ("Steel", "FRP")),
        ("bars", ("3Ø16", "3Ø16 GFRP")),
        ("Bar type", ("steel", "CFRP")),
    ],
)
def test_steel_and_frp(header, names):
    means = pooled(PLAIN.assign(**{header: names * 2})).set_index("bars")["mean"]
    assert means.to_dict() == {"steel": 1.0, "frp": 0.6}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("marks", [{"specimen": "A"}, {}])
@pytest.mark.parametrize("digits", [1, 3])
def test_an_observed_value_is_matched_however_it_is_rounded(marks, digits):
    exact = pd.DataFrame({"x_obs": [13.1022720591, 16.12594756, 14.860434658], **marks})
    parts = exact.assign(method="a"), exact.round(digits).iloc[::-1].assign(method="b")
    table = pd.concat(parts).eval("x_calc = 1.1 * x_obs")
    assert calcobs.summarise(table).ratios["point"].tolist() == [0, 1, 2, 2, 1, 0]


def test_observed_values_that_differ_are_told():
    table = PLAIN.assign(specimen="A", method=list("aabb"), x_obs=[80.12, 90.12, 80.12, 90.31])
    with pytest.warns(UserWarning, match="row 2: has an observed value that no other method has"):
        assert calcobs.summarise(table).ratios["point"].nunique() == 3


def test_times_convert():
    table = pd.DataFrame({"x_calc (weeks)": [1, 2], "x_obs (days)": [7, 14]})
    assert pooled(table)["mean"].item() == pytest.approx(1)


def test_the_programme_by_a_usual_header():
    with pytest.warns(UserWarning, match="is taken as the"):
        row = pooled(PROGRAMMES, **VALUES).squeeze()
    assert (row["n_programmes"], round(row["mean"], 2)) == (3, 0.96)


def test_the_programme_by_its_flag(tmp_path):
    PROGRAMMES.rename(columns={"Study": "Lab"}).to_csv(file := tmp_path / "table.csv", index=False)
    flags = "--calculated V_pred_kN --observed V_test_kN --programme lab --specimen Beam"
    done = CliRunner().invoke(app, ["stats", str(file), *flags.split()])
    said = " ".join(done.output.split())
    assert "warning" not in said
    assert "3 programmes" in said
    assert "0.77" in said
    assert "1.16" in said
