import numpy as np
import pytest

from calcobs.calc.evaluate import cases_of
from calcobs.core.files import write_parquet
from calcobs.datasets.catalogue import bundled_root
from calcobs.datasets.load import load_dataset
from calcobs.papers.calculation import calculated
from calcobs.papers.ledger import ledger_rows
from calcobs.papers.parts import READINGS, SPECIMENS
from calcobs.papers.run import compute_part
from calcobs.papers.salys.marching import marched_length
from calcobs.papers.salys.ties import DATASET, LAWS, MARKS
from synthetic_ties import AS, MC90, one_tie, tidy_tables


def run(folder, specimens, readings):
    write_parquet(folder / SPECIMENS, specimens)
    write_parquet(folder / READINGS, readings)
    found = compute_part("salys", folder)
    return found, {row["id"]: row for row in ledger_rows("salys", found.paper, found.values)}


def test_the_ledger_of_the_bundled_ties(tmp_path):
    dataset = load_dataset(bundled_root() / DATASET)
    found, ledger = run(tmp_path, dataset.specimens, dataset.readings)
    for name, computed, verdict in (
        ("cracking_load", (22.46, 24.06), "differs"),
        ("cracks_mc90", (2.66, 2.83), "depends_on_assumption"),
        ("cracks_alvarez", (5.53, 7.37), "depends_on_assumption"),
        ("strain_ratio", (1.49, 1.40), "depends_on_assumption"),
        ("strain_ratio_fitted", (1.27, 1.22), "depends_on_assumption"),
        ("error_mc90", (None, None), "needs_data"),
        ("error_alvarez", (None, None), "needs_data"),
    ):
        rows = [ledger[f"{name}_{mark}"] for mark in MARKS]
        assert [row["computed"] for row in rows] == pytest.approx(computed, abs=0.006)
        assert {row["verdict"] for row in rows} == {verdict}
    for mark in MARKS:
        assert "fitted assumption" in ledger[f"strain_ratio_fitted_{mark}"]["note"]
        alvarez, mc90 = (ledger[f"error_{law}_{mark}"]["published"] for law in ("alvarez", "mc90"))
        ratio = ledger[f"strain_ratio_{mark}"]["published"]
        assert ratio == pytest.approx((100 - alvarez) / (100 - mc90), abs=5e-4)
    forces = found.tables["concrete_force"][0].query("method == @MC90")
    assert forces["stress_over_fct"].tolist() == pytest.approx([0.94, 1.21, 0.94, 1.72], abs=0.006)
    assert ledger["concrete_force_grows"]["computed"] == pytest.approx(1.21 / 0.94, abs=0.01)
    assert found.conclusions["mc90"]["verdict"] == "holds_where_checked"
    coarse = found.tables["marching_steps"][0].query("step_mm == 40")
    assert (coarse[["cracks_mc90", "cracks_alvarez"]] // 1).to_numpy().tolist() == [[3, 4], [3, 6]]
    assert "No measured curve" in found.figures["fig_6"][1]
    assert list(found.figures) == ["fig_3", "fig_6", "fig_7"]


@pytest.mark.parametrize("law", LAWS)
def test_marching_in_fine_steps_gives_the_exact_transfer_length(law):
    tie = load_dataset(bundled_root() / DATASET).specimens.head(1)
    exact = calculated(tie, f"discrete_crack_{law}", "transfer_length").x_calc.item()
    assert marched_length(cases_of(tie), LAWS[law], np.ones(1)) == pytest.approx(exact, rel=0.015)


def test_synthetic_readings_fill_table_2(tmp_path):
    _, ledger = run(tmp_path, *tidy_tables(DATASET, MARKS, curves=["STN12"]))
    Pser = 0.55 * AS / 2
    error = 100 * (1 - one_tie(MC90, "mean_strain", P_kN=Pser)["x_calc"] / (3e-5 * Pser))
    assert ledger["error_mc90_STN12"]["computed"] == pytest.approx(error, rel=1e-5)
    assert ledger["error_mc90_STN16"]["verdict"] == "needs_data"


@pytest.mark.parametrize(("dataset", "lost"), [("synthetic", []), (DATASET, ["fy_MPa"])])
def test_without_the_ties_every_claim_needs_data(tmp_path, dataset, lost):
    specimens, readings = tidy_tables(dataset, MARKS)
    found, ledger = run(tmp_path, specimens.drop(columns=lost), readings)
    assert {row["verdict"] for row in ledger.values()} == {"needs_data"}
    assert [judged["verdict"] for judged in found.conclusions.values()] == ["needs_data"] * 2
