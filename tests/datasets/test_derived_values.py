"""Values that follow from others, by rule or by a mapping's product. All figures are synthetic."""

import pytest

from calcobs.datasets.derived import derivations, derive_inputs

BEAM = "specimen,b_mm,h_mm,fcm_MPa,fy_MPa,obs_moment_capacity_kNm,{}\nA1,200,400,30,450,110,{}\n"
COLUMNS = """\
specimen,b_mm,h_mm,d_mm,As_mm2,As2_mm2,fcm_MPa,fy_MPa,N_kN,shear_span_mm,lateral_load_kN
C1,300,300,260,603,603,30,450,400,1200,95
C2,300,300,260,603,603,30,450,800,1200,118
"""
TIE = "specimen,b_mm,h_mm,As_mm2,fcm_MPa,fy_MPa,{}\nZ1,100,100,201,35,520,{}\n"
ELONGATIONS = "specimen,P_kN,elongation_mm\nZ1,0,0\nZ1,20,0.05\nZ1,40,0.52\nZ1,80,1.42\n"


def causes(dataset):
    return [f"{p.severity} {p.key or p.column}: {p.cause}" for p in dataset.problems]


@pytest.mark.parametrize(
    ("headers", "cells", "name", "value"),
    [
        ("d_mm,rho_pct", "350,1.2", "As_mm2", 840),
        ("d_mm,rho (-)", "350,0.012", "As_mm2", 840),
        ("d_mm,rho_gross_pct", "350,1.05", "As_mm2", 840),
        ("d_mm,bars", "350,4Ø16", "As_mm2", 804.25),
        ("cover_mm,n_bars,bar_mm", "32,4,16", "d_mm", 360),
    ],
)
def test_an_input_is_derived_and_listed_as_assumed(checked, headers, cells, name, value):
    dataset = checked(BEAM.format(headers, cells))
    assert causes(dataset) == []
    specimen = derive_inputs(dataset.specimens)[0].iloc[0]
    assert specimen[name] == pytest.approx(value, abs=0.01)
    assert name in specimen["assumed"].split(";")
    assert set(derivations(dataset.specimens).values()) == {1}


@pytest.mark.parametrize("fraction", [0.012, 0.035])
def test_a_fraction_under_a_header_of_per_cent(checked, fraction):
    (found,) = causes(checked(BEAM.format("d_mm,rho_pct", f"350,{fraction}")))
    assert f"in plain numbers ({100 * fraction:.2g} %)" in found


def test_bars_that_cannot_be_read_are_told(checked):
    found = causes(checked(BEAM.format("d_mm,bars", "350,plenty")))
    assert any("bars is not used" in cause for cause in found)


def test_a_quantity_of_ones_own_needs_no_column(checked):
    dataset = checked("specimen,d_mm,c_mm,rho_pct,fcm_MPa,obs_punching_kN\nP1,150,200,1.0,32,480\n")
    assert causes(dataset) == []
    assert dataset.specimens["rho_pct"].item() == 1


def test_a_missing_column_is_one_warning(checked):
    (found,) = causes(checked(COLUMNS.replace("fcm_MPa", "grade"), kind="column"))
    assert found.startswith("warning fcm_MPa: the column is missing (or fcube_MPa)")


def test_a_columns_moment_is_its_lateral_load_times_the_lever(checked):
    dataset = checked(COLUMNS, kind="column")
    assert causes(dataset) == []
    assert dataset.specimens["obs_moment_capacity_kNm"].tolist() == pytest.approx([114.0, 141.6])
    assert set(dataset.specimens["assumed"]) == {"obs_moment_capacity_kNm"}
    found = causes(checked(COLUMNS.replace("shear_span_mm", "lever_mm"), kind="column"))
    assert any("no moment without its lever" in cause for cause in found)


@pytest.mark.parametrize(
    ("headers", "cells", "elongation", "strain"),
    [
        ("length_mm", "800", "elongation_mm", 0.001775),
        ("length_mm,gauge_length_cm", "1000,80", "elongation_mm", 0.001775),
        ("length_mm", "8000", "Elongation (cm)", 0.001775),
    ],
)
def test_a_ties_strain_is_its_elongation_over_the_length(
    checked, headers, cells, elongation, strain
):
    readings = ELONGATIONS.replace("elongation_mm", elongation)
    dataset = checked(TIE.format(headers, cells), readings, kind="tie")
    assert causes(dataset) == []
    assert dataset.readings["mean_strain"].iloc[-1] == pytest.approx(strain)
    assert dataset.specimens["assumed"].item() == "mean_strain"


@pytest.mark.parametrize("own", ["1.9,", "1.9,90"])
def test_elongation_fills_no_gap_among_measured_strains(checked, own):
    readings = (
        "specimen,P_kN,elongation_mm,mean_strain\nZ1,40,0.9,0.00065\nZ1,60,1.4,\nZ2,40,0.52,\n"
    )
    ties = TIE.format("length_mm,elongation_mm,P_kN", f"800,{own}")
    dataset = checked(ties + "Z2,100,100,201,36,520,800,,\n", readings, kind="tie")
    strains = dataset.readings.dropna(subset="mean_strain")
    assert strains[["specimen", "P_kN"]].to_numpy().tolist() == [["Z1", 40], ["Z2", 40]]
    assert dataset.specimens["assumed"].tolist() == ["", "mean_strain"]


def test_millimetres_are_no_strain(checked):
    def read(rule):
        yaml = f"measurements: {{columns: {{mean_strain: {{from: Stretch{rule}}}}}}}"
        readings = ELONGATIONS.replace("elongation_mm", "Stretch [mm]")
        return checked(TIE.format("length_mm", 800), readings, yaml, "tie")

    assert "name it elongation_mm" in causes(read(""))[0]
    assert read(", scale: 0.00125").readings["mean_strain"].iloc[-1] == pytest.approx(0.001775)


FOREIGN = "specimen,B (in),h_mm,d_mm,ratio (%),a/d,L,fcm_MPa,V (kips)\nA,10,400,350,1.2,3,0,30,25\n"
PRODUCTS = """\
specimens:
  columns:
    b_mm: {column: B}
    As_mm2: {from: ratio, multiply_by: [b_mm, d_mm]}
    shear_span_mm: {from: a/d, multiply_by: d_mm}
    obs_moment_capacity_kNm: {from: V, multiply_by: shear_span_mm}
    v_MPa: {from: V, divide_by: [{column: B}, d_mm], scale: 2}
"""


def test_a_mapping_multiplies_and_divides_with_units(checked):
    dataset = checked(FOREIGN, yaml=PRODUCTS)
    assert causes(dataset) == []
    found = dataset.specimens.iloc[0]
    assert found[["As_mm2", "shear_span_mm"]].tolist() == [1066.8, 1050]
    assert found["obs_moment_capacity_kNm"] == pytest.approx(25 * 4.44822 * 1.05, 1e-5)
    assert found["v_MPa"] == pytest.approx(2 * 25 * 4448.22 / 254 / 350, 1e-5)
    assert not dataset.specimens.columns.str.startswith("_factor").any()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[b_mm, d_mm]", "b_mm", "ratio (%) [pct] · b_mm [mm] is no area"),
        ("multiply_by: d_mm", "multiply_by: L", "L [no unit] is no length"),
        ("multiply_by: d_mm", "multiply_by: specimen", "not a number"),
        ("multiply_by: d_mm", "multiply_by: d_mm * 2", "has no header d_mm * 2"),
        ("multiply_by: d_mm", "multiply_by: {from: L, unit: ell}", "ell is not a known unit"),
        ("scale: 2", "multiply_by: L, scale: 2, values: {1: 2}", "takes no `values`"),
        ("d_mm], scale", "d_mm, L], scale", "is 0, and v_MPa is divided by it"),
    ],
)
def test_a_faulty_product_is_refused(checked, old, new, cause):
    found = causes(checked(FOREIGN, yaml=PRODUCTS.replace(old, new)))
    assert any(text.startswith("error") and cause in text for text in found), found
