"""What a study and its datasets say of themselves reaches the reader."""

import pytest

import calcobs
from synthetic_beams import synthetic_curves, write_dataset


def test_notes_and_a_datasets_caveat_stand_in_the_document(tmp_path):
    specimens = synthetic_curves(["A", "B"], [1.0, 1.0])[0].assign(obs_cracking_load_kN=[20.0, 22])
    folder = write_dataset(tmp_path / "data/experiments/synthetic", specimens)
    with (folder / "dataset.yaml").open("a", encoding="utf-8") as file:
        file.write("caveat: Cracks were found by eye.\n")
    result = calcobs.compare(
        "cracking_load",
        ["ec2_2004", "hsu"],
        calcobs.load_tests(tmp_path),
        datasets="synthetic",
        notes="This mainly compares tensile strengths.",
    )
    result.save(tmp_path / "saved")
    document = (tmp_path / "saved/report.md").read_text(encoding="utf-8")
    assert document.count("Cracks were found by eye.") == 1
    assert document.count("This mainly compares tensile strengths.") == 1


def test_without_methods_takes_methods_out_of_all():
    ratios = calcobs.compare(
        "cracking_load", without_methods="aci318_19", datasets="bosco_1990"
    ).ratios
    assert "aci318_14" in set(ratios["method"])
    assert "aci318_19" not in set(ratios["method"])
    with pytest.raises(calcobs.InputError, match="did you mean aci318_19"):
        calcobs.compare("cracking_load", without_methods="aci318_19_")


def test_the_extremal_criterion_is_named_as_our_extension_for_frp_bars(tmp_path):
    frp = {"reinforcement": "gfrp", "Es_MPa": 45000, "fu_MPa": 700, "obs_moment_capacity_kNm": 70}
    specimens = (
        synthetic_curves(["A"], [1.0])[0].assign(**frp).drop(columns="fy_MPa", errors="ignore")
    )
    write_dataset(tmp_path / "data/experiments/synthetic", specimens)
    tests = calcobs.load_tests(tmp_path)
    assert "Our FRP extension" in str(
        calcobs.compare("moment_capacity", "extremal", tests, datasets="synthetic")
    )
    assert "extension" not in str(calcobs.compare("moment_capacity", "extremal"))
