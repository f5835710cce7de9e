"""The user's word wins over a guess, and advice works when followed. All inputs are made up."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from ruamel.yaml import YAML

import calcobs
from calcobs.datasets.audit import audit
from calcobs.datasets.audit.duplicates import repeated_specimens
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.load import inspect_dataset, load_dataset
from synthetic_adding import AXES, BEAMS, OWN, PLOT, add, is_the_curve, readings, refused
from synthetic_known_curve import BEAM, DEFLECTIONS, LOADS

INPUTS = Path(__file__).parent / "synthetic_inputs"
MOMENT, AXIAL = "obs_moment_capacity_kNm", "obs_axial_capacity_kN"


def copied(folder, *names):
    for name in names:
        shutil.copy(INPUTS / folder / name, name)
    return dict.fromkeys(names)


def specimens(column):
    return inspect_dataset(OWN).specimens[column].tolist()


def edit(part, **settings):
    yaml, path = YAML(), OWN / "dataset.yaml"
    content = yaml.load(path)
    for key, value in settings.items():
        old = content[part][0].get(key)
        content[part][0][key] = {**old, **value} if isinstance(old, dict) else value
    yaml.dump(content, path)


def follow(problems):
    """Makes the first edit of dataset.yaml that the problems advise."""
    text = "\n".join(map(str, problems))
    setting, part = re.search(r"set `([^`]+)` under `(\w+)`", text).groups()
    edit(part, **YAML(typ="safe").load(setting))


def causes(problems):
    return "\n".join(problem.cause for problem in problems)


@pytest.mark.parametrize("table", ["beams.csv", "beams_with_a.csv"])
@pytest.mark.parametrize("file", ["", "K1.txt:"])
def test_a_letter_captures_no_header(table, file):
    files = copied("column_letter_hits_table", table, "K1.txt")
    columns = {f"{file}A": "P_kN", f"{file}B": "deflection_mm"}
    add(files, columns=columns, constants={"loading": "four_point"})
    assert (specimens("b_mm"), specimens("shear_span_mm")) == ([200], [1000])
    assert readings("K1")[1].tolist() == [0, 0.9, 3.6, 6.9, 10.2, 13, 27]


def test_a_letter_and_a_header_that_is_the_same_letter():
    files = copied("column_letter_hits_table", "K1.txt")
    files["beams.csv"] = BEAMS.replace("S1", "K1").replace('"Width, b (cm)"', "B (cm)")
    assert "name the file" in refused(files, ignore=["B"])
    add(files, columns={"A": "P_kN", "B": "deflection_mm"})
    assert specimens("b_mm") == [200, 200]


def test_flags_tied_to_a_file():
    second = BEAMS.replace("S1", "S2").replace("007", "S3")
    files = {"one.csv": BEAMS, "two.csv": second}
    add(files, columns={"two.csv:f’c (psi)": "fcube_psi"}, constants={"one:cover_mm": "30"})
    found = inspect_dataset(OWN).specimens
    assert found["fcube_MPa"].notna().tolist() == [False, False, True, True]
    assert found["cover_mm"].notna().tolist() == [True, True, False, False]


def test_a_flag_for_no_file_or_header_is_refused():
    assert "one of the files: t.csv" in refused({"t.csv": BEAMS}, columns={"u.csv:h": "h_mm"})
    assert "--ignore hh: no table" in refused({"t.csv": BEAMS}, ignore=["hh"])
    assert "before the colon" in refused({"t.csv": BEAMS}, constants={"u.csv:cover_mm": "3"})


def test_ignore_drops_a_column_of_specimens_and_of_a_curve():
    rows = (f"{load},{x},{2 * x}\n" for load, x in zip(LOADS, DEFLECTIONS, strict=True))
    files = {"t.csv": BEAMS, "S1.csv": "Load (kN),G1 (mm),G2 (mm)\n" + "".join(rows)}
    add(files, ignore=["fy", "G2 (mm)"])
    assert not [name for name in load_dataset(OWN).specimens if "fy" in name]
    assert is_the_curve()


def test_set_alone_describes_the_specimen_of_a_curve():
    constants = {name: str(value) for name, value in BEAM.items() if name != "specimen"}
    account = add({"log.csv": PLOT}, columns=AXES, constants=constants, marks={"": "S1"})
    assert (specimens("d_mm"), account.problems) == ([260], [])
    add({"S2.csv": PLOT}, columns=AXES, constants=constants | {"d_mm": "255"})
    assert specimens("d_mm") == [260, 255]
    assert is_the_curve("S1")
    assert is_the_curve("S2")
    assert "S2 already" in refused({"S2.csv": None}, columns=AXES, constants=constants)


@pytest.mark.parametrize(
    ("folder", "file", "header", "name", "values"),
    [
        ("bond_table", "pullout.csv", "Bond strength (MPa)", "obs_bond_MPa", [17.2, 15.9, 21.4]),
        ("bond_table", "with_ratio.csv", "tau (MPa)", "obs_bond_MPa", [18, 16]),
        ("paper_table", "table3.csv", "Vexp", "obs_shear_capacity_kN", [80, 73, 107, 63, 127, 81]),
    ],
)
def test_a_flag_that_names_a_result_makes_a_table_of_specimens(folder, file, header, name, values):
    kind = "pullout" if file == "with_ratio.csv" else None  # a beam cannot have no bars
    add(copied(folder, file), columns={header: name}, kind=kind)
    assert specimens(name) == values


def test_a_flagged_peak_load_comes_before_a_guessed_moment():
    lines = zip(BEAMS.splitlines(), ("Mu (kNm),F (kN)", "99,140", "99,150"), strict=True)
    add({"t.csv": "".join(f"{a},{b}\n" for a, b in lines)}, columns={"F": "peak_load_kN"})
    assert specimens("obs_moment_capacity_kNm") == pytest.approx([71.6875, 76.6875])


def test_specimen_comes_before_a_column_that_seems_to_hold_marks():
    rows = (f"static,{load},{x}\n" for load, x in zip(LOADS, DEFLECTIONS, strict=True))
    log = "Test,Load (kN),Deflection (mm)\n" + "".join(rows)
    add({"t.csv": BEAMS, "log.csv": log}, marks={"": "S1"})
    assert is_the_curve()


def test_w_beside_a_duration_is_the_width():
    add(copied("width_beside_duration", "beams.csv"))
    assert specimens("b_mm") == [180, 180, 200]


def test_the_advice_on_a_circles_depth():
    files = copied("circle_depth_stays", "columns.csv")
    follow(add(files, kind="column", constants={"shape": "circle"}).problems)
    cases = load_dataset(OWN).specimens.assign(method="aci318_block", quantity="moment_capacity")
    assert calcobs.calculate(cases)["x_calc"][0] == pytest.approx(377.4, abs=0.05)
    assert "cover puts" not in causes(check_folder(OWN).problems)


def test_the_advice_on_a_ratio_without_a_unit():
    def areas():
        found = inspect_dataset(OWN).specimens
        return (found["rho_pct"] / 100 * found["b_mm"] * found["d_mm"]).tolist()

    files = copied("ratio_as_fraction", "beams.csv")
    missing = "\n".join(add(files).missing)
    assert "'-' for a fraction" in missing
    path = OWN / "dataset.yaml"
    path.write_text(path.read_text("utf-8").replace("?", "'-'").replace("''", "'"), "utf-8")
    assert areas() == pytest.approx([624, 1248, 2394])
    shutil.rmtree(OWN)
    add(files, columns=dict([re.search(r'--column "(.*)=(.*)"', missing).groups()]))
    assert areas() == pytest.approx([624, 1248, 2394])


def test_the_remedies_for_a_repeated_mark():
    files = copied("repeated_mark", "beams.csv")
    follow(add(files).problems)
    assert specimens("specimen") == ["T1", "T1 (2)", "T1"]
    edit("specimens", columns={"specimen": "No"})
    assert specimens("specimen") == ["1", "2", "3"]
    shutil.rmtree(OWN)
    add(files, columns={"No": "specimen"})
    assert specimens("obs_moment_capacity_kNm") == [51, 74, 23]


def test_columns_set_by_spaces():
    add(copied("pdftotext_table", "table.txt"))
    found = inspect_dataset(OWN).specimens[
        ["b_mm", "d_mm", "As_mm2", "rho_pct", "fcm_MPa", "fy_MPa"]
    ]
    assert found.iloc[0].tolist() == [200, 362, 226, 0.31, 34.2, 520]
    assert len(found) == 4


def test_a_blank_cell_between_spaces_shifts_no_other():
    text = (INPUTS / "pdftotext_table/table.txt").read_text("utf-8").replace("3.1", "   ")
    add({"t.txt": text})
    assert specimens("fy_MPa") == [520] * 4


def test_units_that_spaces_do_not_place_are_refused_until_the_gaps_are_marked():
    text = "Beam b h d As fc\n{}cm cm cm cm2 MPa\nA1 20 30 26 6 35\nA2 20 30 26 4 35\n"
    assert "write - under each column" in refused({"t.txt": text.format("")})
    add({"t.txt": text.format("- ")})
    assert specimens("As_mm2") == [600, 400]


def test_workbooks_that_other_programs_open():
    from calcobs.tables.reader import read_table

    add(copied("workbook_called_damaged", "beams.xlsx"))
    assert specimens("obs_moment_capacity_kNm") == [51, 73]
    cases = read_table(INPUTS / "workbook_called_damaged/macro_sheet.xlsx").frame
    assert calcobs.calculate(cases)["status"].tolist() == ["ok"]


def test_repeats_are_found_on_the_columns_that_both_tables_have():
    for name in "first", "second":
        add(copied("duplicate_without_depth", f"{name}.csv"), name)
    both = [load_dataset(OWN.with_name(name)) for name in ("first", "second")]
    assert causes(audit(both)["second"]).count("tag this one duplicate") == 2
    pairs = [(later[2], earlier[2]) for later, earlier in repeated_specimens(both)]
    assert pairs == [("row 2", "U1"), ("row 3", "U2")]
    both[1].specimens["fcm_MPa"] *= 1.1
    assert repeated_specimens(both) == []


def test_repeats_of_an_own_kind_with_a_further_column():
    table = pd.DataFrame({"specimen": ["A", "B"], "t_mm": [90, 120], "c_mm": [200, 250]})
    table["obs_punching_kN"] = 310, 470
    add({"one.csv": table.to_csv(index=False)}, "one", kind="slab")
    more = table.assign(specimen=["C", "D"], c_mm=[200, 300], r_mm=900)
    add({"two.csv": more.to_csv(index=False)}, "two", kind="slab")
    pairs = repeated_specimens([load_dataset(OWN.with_name(name)) for name in ("one", "two")])
    assert [(later[2], earlier[2]) for later, earlier in pairs] == [("C", "A")]


ROWS = [
    "B1,200,300,260,402,31.2,51.4",
    "B2,200,300,260,603,35.9,74.8",
    "B3,200,300,260,942,44.1,109",
]


@pytest.mark.parametrize("label", ["B4", "All", "Typical beam", "Series 1"])
@pytest.mark.parametrize("place", [0, 3])
def test_a_row_of_means_is_reported_whatever_its_label(label, place):
    rows = [*ROWS[:place], f"{label},200,300,260,649,37.1,78.4", *ROWS[place:]]
    head = "Beam,b (mm),h (mm),d (mm),As (mm2),fc (MPa),Mu (kNm)"
    problems = add({"t.csv": "\n".join([head, *rows])}).problems
    assert [it.row for it in problems if "sums up others" in it.cause] == [place + 2]
    follow(it for it in problems if "sums up" in it.cause)
    assert specimens("specimen") == ["B1", "B2", "B3"]


SECTION = "h (mm),d (mm),As (mm2),fy (MPa)", "300,260,603,500"


@pytest.mark.parametrize(
    ("headers", "cells", "kind", "column", "value"),
    [
        ("b (mm),f'c (psi),f'c (MPa),Mu (kNm)", "200,5076.32,36,75", "beam", "fcm_MPa", 35),
        ("b (mm),fc (MPa),Mu (kNm),Mu (kNm)", "200,35,70,75", "beam", MOMENT, 75),
        ("b (mm),bw (mm),hf (mm),fc (MPa),Mu (kNm)", "600,200,80,35,75", "beam", "bf_mm", 600),
        ("b (mm),fc (MPa),a (mm),Pu (kN)", "200,35,900,2000", "column", AXIAL, 2000),
        ("b (mm),fc (MPa),a (mm),P (kN)", "200,35,900,70", "beam", "obs_shear_capacity_kN", 70),
    ],
)
def test_the_flags_that_a_refusal_names_settle_it(headers, cells, kind, column, value):
    files = {"t.csv": f"Mark,{SECTION[0]},{headers}\nS1,{SECTION[1]},{cells}\n"}
    first_choice = re.split(r", and if not| if it is| in its place", refused(files, kind=kind))[0]
    flags = re.findall(r'--column "?([^"=]+)=(\w+)', first_choice)
    add(files, kind=kind, columns=dict(flags))
    assert load_dataset(OWN).specimens[column].tolist() == pytest.approx([value])


def test_the_advice_to_name_specimens_by_row():
    add(copied("repeated_mark", "beams.csv"), ignore=["No"])
    edit("specimens", name_by_row=True)
    advice = re.search(r"set `(ignore.*)`", causes(check_folder(OWN).problems))[1]
    edit("specimens", **YAML(typ="safe").load(advice))
    assert load_dataset(OWN).specimens["specimen"].tolist() == ["row 2", "row 3", "row 4"]
