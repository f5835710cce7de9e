"""The numerical experiment against check values, and the comparison on synthetic beams."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

from calcobs.core.files import write_parquet
from calcobs.datasets.model import KEY
from calcobs.methods.registry import find
from calcobs.papers.calculation import calculated
from calcobs.papers.girdzius.fits import fit_each_law
from calcobs.papers.girdzius.sections import derive_laws, proposed_law, sections
from calcobs.papers.girdzius.tested_beams import PROGRAMMES
from calcobs.papers.ledger import claim_rows, ledger_rows
from calcobs.papers.parts import READINGS, SPECIMENS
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
    gamma = [ours[f"gamma_{term}"] for term in ("constant", "depth", "log", "power")]
    assert gamma == pytest.approx([0.058, -0.475, -0.105, 0.457], abs=5e-4)
    assert experiment.tables["law_readings"][0].A_slope[1] == pytest.approx(0.166, abs=5e-4)
    table = experiment.tables["sections"][0]
    assert (len(table), table.A.count(), table.gamma_ec2.count()) == (450, 426, 399)
    assert {f"fig{i}" for i in (*range(1, 10), 11)} <= set(experiment.figures)


def test_only_what_no_reading_reaches_differs(experiment):
    paper, values = experiment.paper, experiment.values
    rows = [row for id in values for row in claim_rows(paper.claim(id), values[id])]
    assert {row["id"] for row in rows if row["verdict"] != "depends_on_assumption"} == {
        *("Mcr_drop_rho_1", "Mcr_drop_rho_2", "gamma_log", "error_bilinear_light"),
        *("error_as_printed_light", "error_as_printed_heavy", "error_law_light"),
    }
    assert {id: judged["verdict"] for id, judged in experiment.conclusions.items()} == {
        "law_agrees": "holds_in_part",
        "bilinear_agrees": "holds_in_part",
        "law_by_ratio": "holds",
        "law_by_depth": "does_not_hold",
        "cracking_moment": "does_not_hold",
    }
    assert "from 0.177 to 0.094" in experiment.conclusions["law_by_depth"]["finding"]
    assert len(experiment.tables["table1"][0]) == 24


def test_each_sections_own_fit_agrees_with_scipy():
    laws = derive_laws(sections((0.3, 1, 2), d_mm=(330, 390)))
    expected = [
        curve_fit(proposed_law, s, g, 2.0)[0].item() for s, g in zip(laws.s, laws.g, strict=True)
    ]
    assert fit_each_law(laws.s, laws.g, laws.s > 0) == pytest.approx(expected, rel=1e-4)


def comparison(folder, counts):
    """Synthetic beams, light, medium and heavy in turn, whose curvatures follow Hsu's law.

    Those of the light ones are read twice too large.
    """
    beams = pd.DataFrame(
        [
            {
                "dataset": name,
                "programme": name,
                "specimen": str(i),
                "As_mm2": (200, 400, 900)[i % 3],
            }
            for name, count in counts.items()
            for i in range(count)
        ]
    )
    beams = beams.assign(b_mm=200.0, h_mm=300.0, d_mm=250.0, fcube_MPa=50.0, span_mm=3000.0)
    beams = beams.assign(kind="beam", reinforcement="steel", excluded="", tags="", assumed="")
    readings = beams.join(pd.Series(np.linspace(0.02, 1, 150), name="share"), how="cross")
    readings["M_kNm"] = readings.share * readings.As_mm2 * 0.1
    exact = calculated(readings, "hsu", "curvature", profile="native").x_calc
    readings["curvature_per_m"] = exact * np.where(readings.As_mm2 == 200, 2, 1)
    write_parquet(folder / SPECIMENS, beams)
    write_parquet(folder / READINGS, readings[[*KEY, "M_kNm", "curvature_per_m"]].dropna())
    return compute_part("girdzius_tests", folder)


def test_other_beams_are_shown_but_never_judged(tmp_path, experiment):
    found = comparison(tmp_path, {"janney_1956": 1, "a_users_own": 3})
    assert all(answer["computed"] is None for answer in found.values.values())
    table = found.tables["accuracy"][0]
    ours = table[~table.source.str.startswith("published")]
    assert set(ours.source) == {"ours: different beams, curvature"}
    assert set(ours.band) == {"<0.5"} and set(ours.beams) == {1} and ours.sd_lowest.isna().all()
    assert len(list(ledger_rows("g", found.paper, found.values | experiment.values))) == 106
    assert {judged["verdict"] for judged in found.conclusions.values()} == {"needs_data"}
    beside = found.tables["nine_methods"][0].set_index(["band", "method"]).loc["<0.5", "hsu"]
    assert beside.tolist() == ["0.92–1.26", "0.074–0.280", "0.50–0.50", "–"]

    # A method that cannot be the paper's says so wherever it is shown.
    floors = found.tables["floors"][0].set_index("method")
    below = floors.index[floors.native < floors.floor].tolist()
    assert below == ["str_2005", "fields_bischoff"]
    assert all("Girdžius" in find(id, "curvature")[0].caveat for id in below)
    assert floors.index[floors.common < floors.floor].size == 4
    unlike = floors.index[floors.light_remark == "no"].tolist()
    assert {"hsu", "collins_mitchell"} <= set(unlike)
    assert "girdzius_law" not in unlike
    assert all("Girdžius" in find(id, "curvature")[0].caveat for id in unlike)
    assert floors.light_needed["hsu"] == "0.72 to 0.95"  # 1.26/1.74 and 0.92/0.97


def test_table_2_takes_whichever_programmes_have_data(tmp_path):
    found = comparison(tmp_path, {"gushcha_1967": 4})
    table = found.tables["table2"][0].set_index(["programme", "source"])
    ours = table.loc["Gushcha (1967)", "computed"]
    assert (ours.n, ours.rho_pct, ours.fcm_MPa) == (4, "0.4 to 1.8", "40")
    assert table.loc["Gushcha (1967)", "published"].fcm_MPa == "30.9 to 42"
    computed = {id for id, answer in found.values.items() if answer["computed"] is not None}
    assert computed == {"specimens_gushcha_1967"}


def test_with_all_six_programmes_every_claim_is_computed(tmp_path):
    found = comparison(tmp_path, dict(zip(PROGRAMMES, (14, 7, 4, 7, 6, 2), strict=True)))
    assert all(answer["computed"] is not None for answer in found.values.values())
    assert found.values["specimens_all"]["computed"] == 40
    assert found.values["mean_hsu_light"]["computed"] == pytest.approx([0.5, 0.5], abs=0.01)
    assert found.values["mean_hsu_heavy"]["computed"] == pytest.approx([1, 1], abs=0.01)
    assert found.conclusions["light_beams"]["verdict"] == "holds"
