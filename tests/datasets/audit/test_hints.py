"""Each hint is followed: the result must be right, or be refused. All figures are synthetic."""

import re

import numpy as np
import pandas as pd
import pytest

from calcobs.core.unit_names import SIZES
from calcobs.datasets.audit.rows import row_warnings
from synthetic_known_curve import BEAM, curve

BEAMS = pd.DataFrame(
    BEAM | {"specimen": f"S{i}", "b_mm": b, "fcm_MPa": 33 + i, "Ec_MPa": 32000 + i}
    for i, b in enumerate((200, 210, 220), 1)
).assign(obs_moment_capacity_kNm=[74, 75.5, 77])
CURVES = pd.concat(curve(f"S{i}", 1 + i / 50) for i in (1, 2, 3))


def mislabelled(table, name, real, declared):
    symbol, unit = name.rsplit("_", 1)
    cells = table[name] * SIZES[unit].factor / SIZES[real].factor
    return table.assign(**{name: cells}).rename(columns={name: f"{symbol} ({declared})"})


@pytest.mark.parametrize(
    ("name", "real", "declared"),
    [
        *(("fcm_MPa", real, "MPa") for real in ("psi", "ksi", "kgf_per_cm2")),
        *(("fcm_MPa", "MPa", declared) for declared in ("psi", "ksi", "GPa")),
        ("fcm_MPa", "ksi", "psi"),
        ("Ec_MPa", "GPa", "MPa"),
        ("Ec_MPa", "ksi", "GPa"),
        ("b_mm", "cm", "mm"),
        ("b_mm", "in", "mm"),
        ("h_mm", "m", "cm"),
        ("span_mm", "mm", "m"),
        ("As_mm2", "in2", "mm2"),
        ("obs_moment_capacity_kNm", "Nm", "kNm"),
        ("obs_moment_capacity_kNm", "kNm", "kip_in"),
        ("P_kN", "N", "kN"),
        ("P_kN", "kN", "lbf"),
        ("deflection_mm", "in", "mm"),
        ("deflection_mm", "mm", "m"),
    ],
)
def test_a_column_in_another_unit_is_one_hint_that_is_safe(checked, name, real, declared):
    part, right = ("specimens", BEAMS) if name in BEAMS else ("measurements", CURVES)
    tables = [mislabelled(t, name, real, declared) if name in t else t for t in (BEAMS, CURVES)]
    files = [table.to_csv(index=False) for table in tables]
    (hint,) = [p.cause for p in checked(*files).problems if "whole column" in p.cause]
    rule = re.findall("`(.*?)`", hint)[0]
    if '"..."' in rule:  # several units fit, and the right one must be among them
        assert {"in": "inches"}.get(real, real).replace("_per_", "/")[:2] in hint.split(" in ", 1)[
            1
        ]
        rule = rule.replace("...", real)
    dataset = checked(*files, f"{part}: {{{rule}}}")
    assert dataset.problems == []
    found = dataset.specimens if part == "specimens" else dataset.readings
    np.testing.assert_allclose(found[name], right[name])


def test_one_cell_gets_no_advice_for_its_column(checked):
    (found,) = checked(BEAMS.assign(Ec_MPa=[32000, 32, 33000]).to_csv(index=False)).problems
    assert (found.row, "`" in found.cause) == (3, False)


def test_a_fault_of_the_section_is_not_blamed_on_a_results_unit(checked):
    wide = BEAMS.drop(columns="obs_moment_capacity_kNm").rename(columns={"b_mm": "b_cm"})
    (found,) = checked(wide.assign(obs_cracking_load_kN=20).to_csv(index=False)).problems
    assert "probably" not in found.cause
    assert 'unit: "..."' in found.cause


def test_a_hint_keeps_the_rest_of_the_rule(checked):
    readings = CURVES.assign(P_kN=CURVES["P_kN"] * -500).rename(columns={"P_kN": "F"})
    files = BEAMS.to_csv(index=False), readings.to_csv(index=False)
    rule = "columns: {P_kN: {from: F, scale: 2}}"
    for _ in "sign", "unit":
        (found,) = checked(*files, f"measurements: {{{rule}}}").problems
        rule = re.findall("`(.*?)`", found.cause)[0]
    dataset = checked(*files, f"measurements: {{{rule}}}")
    np.testing.assert_allclose(dataset.readings["P_kN"], CURVES["P_kN"])


@pytest.mark.parametrize(("unit", "factor"), [("per_mm", 1), ("per_m", 1000)])
def test_a_lost_multiplier_is_not_taken_for_a_unit(checked, unit, factor):
    beam = "specimen,b_mm,h_mm,d_mm,As_mm2,fcm_MPa,fy_MPa\nB1,250,320,285,339,45,520\n"
    points = zip((0, 10, 20, 30, 35, 40, 45), (0, 4, 8, 12, 15, 19, 23), strict=True)
    rows = "".join(f"B1,{M},{k * 1e-8 * factor}\n" for M, k in points)
    (found,) = checked(beam, f"specimen,M_kNm,curvature_{unit}\n{rows}").problems
    assert "about ten times too stiff" in found.cause
    assert "probably" not in found.cause


def test_a_small_offset_of_the_gauge(checked):
    readings = "specimen,P_kN,deflection_mm\n" + "".join(
        f"S1,{20 * i},{w}\n" for i, w in enumerate((-0.4, 0.3, 2.8, 5.5, 8.0, 10.4, 12.8))
    )
    (found,) = checked(BEAMS[:1].to_csv(index=False), readings).problems
    assert "starts at -0.4" in found.cause
    assert "--zero" in found.cause


PIER = {"shape": "circle", "h_mm": 500, "n_bars": 16, "bar_mm": 20, "fcm_MPa": 32, "N_kN": 600}


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (BEAM, None),
        (BEAM | {"Ec_MPa": 30}, "Ec_MPa"),
        (BEAM | {"Es_MPa": 200}, "Es_MPa"),
        (BEAM | {"Es_MPa": 45000, "reinforcement": "gfrp"}, None),
        (BEAM | {"rho_pct": 2}, "rho_pct"),
        (BEAM | {"rho_gross_pct": 1.16}, "rho_gross_pct"),
        (BEAM | {"rho_gross_pct": 1.0, "bars": "3Ø16", "cover_mm": 32}, None),
        (BEAM | {"bars": "2Ø16"}, "As_mm2"),
        (BEAM | {"As2_mm2": 226, "bars2": "2Ø8"}, "As2_mm2"),
        (BEAM | {"As2_mm2": 226, "rho2_pct": 1}, "rho2_pct"),
        (BEAM | {"cover_mm": 50, "bar_mm": 16}, "d_mm"),
        (BEAM | {"cover_mm": 32, "stirrup_cover_mm": 32, "stirrup_mm": 8}, "cover_mm"),
        (PIER | {"cover_mm": 20, "d_mm": 400}, "d_mm"),
        (PIER | {"d_mm": 400}, "d_mm"),
        (PIER | {"cover_mm": 20, "d_mm": 460}, None),
        (PIER | {"cover_mm": 20, "shear_span_mm": 2000, "lateral_load_kN": 470}, "obs_moment"),
    ],
)
def test_a_row_of_calc_gets_the_finding_of_a_dataset(checked, row, column):
    kind, moment = ("column", 470) if "shape" in row else ("beam", 75)
    table = pd.DataFrame([row | {"specimen": "S1", "obs_moment_capacity_kNm": moment}])
    arrays = {n: c.to_numpy(object if c.dtype == "str" else float) for n, c in table.items()}
    in_calc = [text.partition(":")[0] for _, text in row_warnings(arrays, 1)]
    in_check = [p.column for p in checked(table.to_csv(index=False), kind=kind).problems]
    assert in_calc == in_check
    assert [name.startswith(column) for name in in_calc] == [True] * bool(column)


def test_many_faulty_rows_share_a_few_texts():
    table = {"Ec_MPa": np.linspace(20, 40, 10_000)}
    ((rows, text),) = row_warnings(table, 10_000)
    assert rows.all()
    assert text == "Ec_MPa: is impossible (usual: 8000 to 65000 MPa); it is probably in GPa"
    ((_, text),) = row_warnings({"fcm_MPa": np.array([0.24])}, 1, {"fcm_MPa": "psi"})
    assert text.endswith("probably in MPa")


def test_a_hint_names_the_other_stresses_and_half_a_mending_is_not_clean(checked):
    table = BEAMS.drop(columns="Ec_MPa").assign(fcm_MPa=[180, 185, 190], fy_MPa=2400)
    assert "would suit fcm_MPa" in checked(table.to_csv(index=False)).problems[0].cause
    (problem,) = checked(table.assign(fy_MPa=235).to_csv(index=False)).problems
    assert "fcm/fy" in problem.cause


@pytest.mark.parametrize("real", ["tf", "kip", "daN"])
def test_a_load_in_another_unit_is_named_with_that_unit(checked, real):
    curves = mislabelled(CURVES, "P_kN", real, "kN")
    problem = checked(BEAMS.to_csv(index=False), curves.to_csv(index=False)).problems[0]
    assert re.search(rf"in [^;]*\b{real}\b", problem.cause)
