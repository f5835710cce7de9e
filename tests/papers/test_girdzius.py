"""The numerical experiment against check values, and the comparison on synthetic beams."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

from calcobs.papers.girdzius.accuracy import METHODS
from calcobs.papers.girdzius.fits import fit_each_law
from calcobs.papers.girdzius.sections import derive_laws, proposed_law, sections
from calcobs.papers.girdzius.tested_beams import PROGRAMMES
from calcobs.papers.ledger import ledger_rows
from calcobs.papers.run import compute_part


@pytest.fixture(scope="module")
def experiment():
    return compute_part("girdzius_experiment", Path("no_such_folder"))


@pytest.mark.parametrize(
    ("ratio", "means", "deviations"),
    [
        ("gamma_ratio_corrected", [1.007, 1.003, 0.999], [0.139, 0.073, 0.028]),
        ("gamma_ratio_as_printed", [2.650, 2.784, 2.368], [0.578, 0.575, 0.385]),
        ("k_ratio_bilinear", [1.020, 1.003, 1.002], [0.138, 0.066, 0.027]),
        ("k_ratio_law", [0.765, 0.977, 0.992], [0.237, 0.077, 0.006]),
        ("k_ratio_law_ec2_compression", [0.760, 0.982, 1.011], [0.248, 0.081, 0.024]),
    ],
)
def test_agreement_with_eurocode_2(experiment, ratio, means, deviations):
    table = experiment.tables["agreement_with_ec2"][0]
    rows = table[table.ratio == ratio]
    assert rows.n.tolist() == [39, 135, 225]
    assert rows["mean"].tolist() == pytest.approx(means, abs=0.002)
    assert rows.sd.tolist() == pytest.approx(deviations, abs=0.002)


def test_refits(experiment):
    ours = {id: answer["computed"] for id, answer in experiment.values.items()}
    assert [ours["A_constant"], ours["A_slope"]] == pytest.approx([0.744, 0.243], abs=5e-4)
    assert ours["law_r2"] == pytest.approx(0.88, abs=0.005)
    assert ours["gamma_log"] < 0
    table = experiment.tables["sections"][0]
    assert (len(table), table.A.count(), table.gamma_ec2.count()) == (450, 426, 399)
    assert {f"fig{i}" for i in (*range(1, 10), 11)} <= set(experiment.figures)


def test_each_sections_own_fit_agrees_with_scipy():
    laws = derive_laws(sections((0.3, 1, 2), d_mm=(330, 390)))
    expected = [
        curve_fit(proposed_law, s, g, 2.0)[0].item() for s, g in zip(laws.s, laws.g, strict=True)
    ]
    assert fit_each_law(laws.s, laws.g) == pytest.approx(expected, rel=1e-4)


def comparison(folder, counts, study="curvature"):
    """Made-up beams, light and heavy in turn. A ratio is 1 + level, and 0.5 more when heavy."""
    beams = pd.DataFrame(
        [
            {"dataset": name, "programme": name, "specimen": str(i), "As_mm2": (200, 900)[i % 2]}
            for name, count in counts.items()
            for i in range(count)
        ]
    ).assign(b_mm=200.0, h_mm=300.0, d_mm=250.0, fcube_MPa=50.0, span_mm=3000.0, excluded="")
    (folder / "datasets").mkdir()
    beams.to_parquet(folder / "datasets" / "specimens.parquet")
    if study:
        rows = beams.join(pd.Series(np.arange(1, 11) / 10, name="level"), how="cross")
        rows = rows.join(pd.Series(METHODS, name="method"), how="cross")
        rows = rows.assign(quantity=study, rho_pct=rows.As_mm2 / 500, status="ok", x_obs=1.0)
        rows["ratio"] = 1 + rows.level + 0.5 * (rows.rho_pct > 1)
        # One method's refusal takes the level out for all of them.
        rows.loc[(rows.method == "hsu") & (rows.level == 1), "status"] = "no_solution"
        (folder / study).mkdir()
        rows = rows.assign(reinforcement="steel", profile="common", options="")
        rows.to_parquet(folder / study / "ratios.parquet")
    return compute_part("girdzius_tests", folder)


@pytest.mark.parametrize("study", ["curvature", "deflection", None])
def test_other_beams_are_shown_but_never_judged(tmp_path, experiment, study):
    found = comparison(tmp_path, {"synthetic": 4}, study)
    assert all(answer["computed"] is None for answer in found.values.values())
    table = found.tables["accuracy"][0]
    ours = table[~table.source.str.startswith("published")]
    assert set(ours.source) == ({f"ours: different beams, {study}"} if study else set())
    assert len(table) - len(ours) == 18
    assert len(list(ledger_rows("g", found.paper, found.values | experiment.values))) == 106


def test_table_2_takes_whichever_programmes_have_data(tmp_path):
    found = comparison(tmp_path, {"gushcha_1967": 4, "synthetic": 2})
    table = found.tables["table2"][0].set_index(["programme", "source"])
    ours = table.loc["Gushcha (1967)", "computed"]
    assert (ours.n, ours.rho_pct, ours.fcm_MPa) == (4, "0.4 to 1.8", "40")
    assert table.loc["Gushcha (1967)", "published"].fcm_MPa == "30.9 to 42"
    computed = {id for id, answer in found.values.items() if answer["computed"] is not None}
    assert computed == {"specimens_gushcha_1967"}


def test_with_all_six_programmes_every_claim_is_computed(tmp_path):
    counts = dict(zip(PROGRAMMES, (14, 7, 4, 7, 6, 2), strict=True))
    found = comparison(tmp_path, counts | {"synthetic": 3})
    assert all(answer["computed"] is not None for answer in found.values.values())
    assert found.values["specimens_all"]["computed"] == 40
    assert found.values["mean_ec2_2004_light"]["computed"] == [1.1, 1.9]
    assert found.values["mean_hsu_heavy"]["computed"] == [1.6, 2.4]


def test_a_band_may_have_none_of_our_beams(tmp_path):
    table = comparison(tmp_path, {"synthetic": 1}).tables["accuracy"][0]
    ours = table[table.source.str.startswith("ours")]
    assert set(ours.band) == {"<0.5"} and ours.sd_lowest.isna().all()
