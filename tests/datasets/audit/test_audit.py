from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calcobs.core.columns import COLUMNS
from calcobs.datasets.audit import audit
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.load import inspect_dataset
from synthetic_datasets import write_dataset
from synthetic_known_curve import BEAM, curve, logged, write_beams

MOMENT = {"obs_moment_capacity_kNm": 75}


@pytest.fixture
def findings(tmp_path):
    def found(beams=None, readings=None, yaml=""):
        dataset = inspect_dataset(write_beams(tmp_path / "own", beams, readings, yaml))
        before = dataset.specimens.copy(), list(dataset.problems)
        problems = audit([dataset])["own"]
        pd.testing.assert_frame_equal(dataset.specimens, before[0])
        assert dataset.problems == before[1]
        return problems

    return found


def test_a_sound_beam_has_no_finding(findings):
    beam = {"rho_pct": 1.2, "n_bars": 3, "bar_mm": 16, "obs_cracking_load_kN": 20, **MOMENT}
    assert findings([beam], curve()) == []


@pytest.mark.parametrize(
    ("column", "value", "severity", "words"),
    [
        ("fcm_MPa", 5076, "error", "probably in psi"),
        ("fcm_MPa", 0.035, "error", "probably in GPa (35 MPa)"),
        ("fcm_MPa", 357, "warning", "kgf/cm2"),
        ("fcm_MPa", 5, "warning", "ksi"),
        ("Ec_MPa", 32, "error", "probably in GPa (32000 MPa)"),
        ("Es_MPa", 200, "error", "GPa"),
        ("Es_MPa", 29_000, "warning", "ksi"),
        ("Es_MPa", 50_000, "warning", "if the bars are FRP"),
        ("fy_MPa", 60_000, "error", "psi"),
        ("fy_MPa", 60, "warning", "ksi"),
        ("b_mm", 0.2, "error", "probably in m (200 mm)"),
        ("b_mm", 20, "warning", "cm"),
        ("d_mm", 26, "warning", "cm"),
        ("span_mm", 3, "error", "probably in m (3000 mm)"),
        ("As_mm2", 6.03, "warning", "cm2"),
        ("shrinkage", 250, "error", "microstrain"),
        ("rho_pct", 0.0116, "warning", "a fraction"),
        ("rho_pct", 1.005, "warning", "As/(b·h)"),
        ("rho_pct", 1.5, "warning", "As/(b·d) is 1.16 %"),
        ("fcube_MPa", 20, "warning", "fcube/fcm is 0.571"),
        ("fct_MPa", 11, "warning", "fct/fcm"),
        ("obs_moment_capacity_kNm", 75_000, "error", "probably in Nm (75 kN·m)"),
        ("obs_moment_capacity_kNm", 150, "warning", "above_bar_strength"),
        ("obs_yield_load_kN", 70, "warning", "one of the two points"),
        ("obs_cracking_load_kN", 20_000, "warning", "probably in N"),
    ],
)
def test_one_slip_gives_one_finding_in_its_place(findings, column, value, severity, words):
    (found,) = findings([{"specimen": "S0", "obs_yield_load_kN": 135}, {**MOMENT, column: value}])
    assert (found.row, found.column, found.severity) == (3, column, severity)
    assert found.file.endswith("specimens.csv")
    assert words in found.cause


def test_a_header_in_psi_over_cells_in_mpa(findings):
    (found,) = findings([{"fcm_MPa": None, "fcube_psi": 44, **MOMENT}])
    assert found.column == "fcube_psi"
    assert "44 psi is impossible (usual: 8 to 200 MPa); it is probably in MPa" in found.cause


def test_an_area_that_is_not_that_of_the_bars(findings):
    (found,) = findings([{"n_bars": 2, "bar_mm": 16, **MOMENT}])
    assert "2 bars of 16 mm have 402" in found.cause


@pytest.mark.parametrize(
    ("readings", "column", "severity", "words"),
    [
        (curve(load=0.5), "P_kN", "warning", "one of the two points"),
        (curve(load=0.5)[:-1], "deflection_mm", "warning", "one of the two points"),
        (curve(load=1000), "P_kN", "error", "probably in N (146 kN)"),
        (curve(load=2), "P_kN", "warning", "can carry at most"),
        (curve(x=0.2), "deflection_mm", "warning", "as stiff as the uncracked"),
        (curve(x=1 / 25.4), "deflection_mm", "warning", "cm or inches"),
        (curve(x=0.001), "deflection_mm", "error", "probably in m"),
        (curve(x=1000), "deflection_mm", "error", "times as much as the fully cracked"),
        (curve(x=10)[3:4], "deflection_mm", "warning", "decimal point"),
        (curve()[::-1], "P_kN", "warning", "test order"),
        (curve().eval("deflection_mm = deflection_mm + 1"), "deflection_mm", "warning", "zeroed"),
    ],
)
def test_a_faulty_curve(findings, readings, column, severity, words):
    (found,) = findings(readings=readings)
    assert (found.row, found.column, found.severity) == (2, column, severity)
    assert found.file.endswith("measurements.csv")
    assert found.cause.startswith("S1: ")
    assert words in found.cause


def test_a_tag_or_an_exclusion_answers_a_finding(findings):
    assert findings([{"tags": "shear_failure", "obs_moment_capacity_kNm": 30}]) == []
    assert findings([{"tags": "machine_travel"}], curve(x=2)) == []
    assert findings([{"fcm_MPa": 5076, "excluded": "in psi"}], curve()) == []


@pytest.mark.parametrize(("factor", "words"), [(1, None), (1e-3, "1/mm"), (1e3, "1/km")])
def test_curvature(findings, factor, words):
    readings = {"specimen": "S1", "M_kNm": [0, 10, 70], "curvature_per_m": [0, 7e-4, 0.0135]}
    found = findings(
        readings=pd.DataFrame(readings).eval(f"curvature_per_m = curvature_per_m * {factor}")
    )
    assert [words in problem.cause for problem in found] == [True] * bool(words)


@pytest.mark.parametrize(("factor", "words"), [(1, None), (1e6, "microstrain"), (0.02, "stiff")])
def test_a_tie(findings, factor, words):
    tie = {"kind": "tie", "b_mm": 100, "h_mm": 100, "d_mm": None, "As_mm2": 201}
    strains = np.array([0, 7e-5, 2.2e-3]) * factor
    readings = pd.DataFrame({"specimen": "S1", "P_kN": [0, 25, 95], "mean_strain": strains})
    assert [words in problem.cause for problem in findings([tie], readings)] == [True] * bool(words)


def test_twins_are_duplicates_only_if_every_result_is_the_same(findings):
    twins = [
        {"specimen": mark, "obs_cracking_load_kN": 20, "obs_moment_capacity_kNm": moment}
        for mark, moment in zip("ABCD", (75, 75.2, 75, 75), strict=True)
    ]
    twins[3]["tags"] = "duplicate"
    (found,) = findings(twins)
    assert found.row == 4
    assert "of A (specimens.csv, row 2)" in found.cause


def test_a_curve_pasted_under_another_beam(findings):
    (found,) = findings([{}, {"specimen": "S2", "fcm_MPa": 40}], pd.concat([curve(), curve("S2")]))
    assert "the very readings of S1" in found.cause


@pytest.mark.parametrize(
    ("other", "readings", "repeats"),
    [
        ({"fcm_MPa": 35.2, "obs_moment_capacity_kNm": 75.3}, None, True),
        ({"obs_moment_capacity_kNm": 78}, None, False),
        ({"fcm_MPa": 40, **MOMENT}, None, False),
        ({"span_mm": 4200, "shear_span_mm": 1500, "As2_mm2": 100, **MOMENT}, None, True),
        ({"fcm_MPa": None, "fcube_MPa": 35, **MOMENT}, None, True),
        ({"fcm_MPa": None, "fcube_MPa": 41.2, **MOMENT}, None, True),
        ({"fcm_MPa": 43.75, **MOMENT}, None, True),
        ({"As_mm2": None, "rho_pct": 1.18, **MOMENT}, None, True),
        ({"programme": "first", "obs_cracking_load_kN": 20, **MOMENT}, None, True),
        ({"reinforcement": "gfrp", "Es_MPa": 50_000, **MOMENT}, None, False),
        ({}, curve("X", 1.01, 0.99), True),
        ({}, curve("X", 1.01, 1.1), False),
        ({"specimen": "S1", "programme": "first", "obs_moment_capacity_kNm": 70}, None, True),
    ],
)
def test_duplicates_across_datasets(tmp_path, other, readings, repeats):
    first = write_beams(tmp_path / "first", [MOMENT], curve())
    second = write_beams(tmp_path / "second", [{"specimen": "X", **other}], readings)
    found = audit([inspect_dataset(first), inspect_dataset(second)])
    assert found["first"] == []
    assert ["S1 (first, specimens.csv, row 2)" in p.cause for p in found["second"]] == [
        True
    ] * repeats


def test_each_repeat_of_a_whole_table_is_named(tmp_path):
    beams = [{"specimen": f"S{i}", "b_mm": 200 + 20 * i, **MOMENT} for i in range(5)]
    write_beams(tmp_path / "b", beams)
    again = [beam | {"span_mm": 3300, "specimen": 17 + i} for i, beam in enumerate(beams)]
    assert len(check_folder(write_beams(tmp_path / "a", again)).problems) == 5


def test_a_fault_of_every_row_is_one_finding(findings):
    beams = [{"specimen": f"S{i}", "b_mm": 200 + 20 * i, "rho_pct": 3, **MOMENT} for i in range(5)]
    (found,) = findings(beams)
    assert "in all 5 rows" in found.cause


def test_a_folder_is_checked_against_its_siblings(tmp_path):
    write_beams(tmp_path / "b", [MOMENT])
    write_dataset(tmp_path / "broken", "titel: x\n")
    (found,) = check_folder(write_beams(tmp_path / "a", [MOMENT])).problems
    assert "(b, specimens.csv, row 2)" in found.cause


def test_many_faulty_rows_are_counted(findings):
    found = findings([{"specimen": f"S{i}", **MOMENT} for i in range(1000)])
    assert len(found) == 201
    assert any("799 more" in problem.cause for problem in found)


@pytest.mark.parametrize("value", [None, 0, -1, 1e100])
def test_broken_rows_do_not_hide_the_fault_of_another(findings, value):
    broken = [{"specimen": column, column: value} for column in list(BEAM)[1:]]
    readings = pd.concat([curve(beam["specimen"]) for beam in broken])
    found = findings([{}, {"specimen": "S2", "Ec_MPa": 32}, *broken], readings)
    assert (3, "Ec_MPa") in [(problem.row, problem.column) for problem in found]


def test_the_manual_has_the_sizes_that_are_audited():
    page = (Path(__file__).parents[3] / "docs" / "data-format.md").read_text(encoding="utf-8")
    for name, column in ((name, column) for name, column in COLUMNS.items() if column.usual):
        limits = "|{:.9g}–{:.9g}|{:.9g}–{:.9g}|".format(*column.usual, *column.possible)
        assert any(f"`{name}`" in line and line.endswith(limits) for line in page.splitlines())


def test_a_noisy_record_that_was_not_averaged(findings):
    def record(noise):
        load, x = logged(20_000, noise)
        return pd.DataFrame({"specimen": BEAM["specimen"], "P_kN": load, "deflection_mm": x})

    assert findings(None, record(0.0002)) == []
    (found,) = findings(None, record(0.01))
    assert "noise moves what a study reads by -" in found.cause
