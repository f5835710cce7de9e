"""What `add` takes a column or a row for, and what follows from it. All figures are synthetic."""

import subprocess
import sys
from pathlib import Path

import pytest

from calcobs.datasets.add import build
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.derived import derive_inputs
from calcobs.datasets.load import load_dataset
from synthetic_adding import AXES, BEAMS, OWN, PLOT, add, readings, refused

HEAD = "Specimen,b (mm),h (mm),fc (MPa),fy (MPa),"


def table(header, *rows):
    lines = [f"A{n},200,400,30,450,{row}" for n, row in enumerate(rows, 1)]
    return {"t.csv": "\n".join([HEAD + header, *lines]) + "\n"}


def column(name):
    return derive_inputs(load_dataset(OWN).specimens)[0][name].tolist()


@pytest.mark.parametrize(
    ("header", "cells", "areas"),
    [
        ("rho (%)", ("1.2", "0.8"), [840, 560]),
        ("rho", ("0.012", "0.008"), [840, 560]),
        ("ρ", ("1.2", "0.8"), [840, 560]),
        ("Reinforcement ratio", ("0.05%", "0.06%"), [35, 42]),
        ("As/bh", ("0.012", "0.008"), [960, 640]),
        ("Tension steel", ("2Ø16", "2T12+1T10"), [402.1, 304.7]),
        ("As", ("3#5", "2#5"), [600, 400]),
        ("Bottom reinforcement", ("2Ø16", "〃"), [402.1, 402.1]),
    ],
)
def test_the_area_follows_from_a_ratio_or_from_bars(header, cells, areas):
    account = add(table(f"d (mm),Mu (kNm),{header}", *(f"350,60,{cell}" for cell in cells)))
    assert column("As_mm2") == pytest.approx(areas, rel=1e-3)
    assert column("assumed") == ["As_mm2"] * 2
    assert "Assumed for 2 of the specimens" in account.notes[-1]


def test_a_ratio_whose_size_settles_nothing_stays_open():
    assert "the unit of rho" in add(table("d (mm),Mu (kNm),rho", "350,60,0.1")).missing[0]


def test_depth_from_the_cover_and_shear_span_from_its_ratio():
    add(table("cover (mm),n_bars,bar_mm,Mu (kNm)", "32,3,16,93"))
    assert column("d_mm") == [360]
    add(table("d (cm),As (mm2),a/d,Mu (kNm)", "35,603,3,93"), "ratio")
    assert load_dataset(OWN.with_name("ratio")).specimens["shear_span_mm"].tolist() == [1050]


@pytest.mark.parametrize(
    "loads", ["N (kN),Pmax (kN)", "P (kN),Vmax (kN)", "Axial load (kN),Fu (kN)"]
)
def test_the_lateral_load_of_a_column_gives_its_moment(loads):
    rows = "360,603,603,1200,400,95", "360,603,603,1200,800,118"
    add(table(f"d (mm),As (mm2),As2 (mm2),a (mm),{loads}", *rows), kind="column")
    assert column("obs_moment_capacity_kNm") == pytest.approx([114, 141.6])
    assert column("N_kN") == [400, 800]
    assert "obs_axial_capacity_kN" not in load_dataset(OWN).specimens


def test_a_lever_with_no_axial_load_is_asked_about():
    files = table("d (mm),As (mm2),a (mm),Pmax (kN)", "360,603,1200,95")
    assert "an axial or a lateral load" in refused(files, kind="column")
    add(files, kind="column", columns={"Pmax (kN)": "lateral_load_kN"})
    assert column("obs_moment_capacity_kNm") == [114]


@pytest.mark.parametrize(
    ("constants", "strain"), [({}, 0.001775), ({"gauge_length_mm": "500"}, 0.00284)]
)
def test_the_elongation_of_a_tie_gives_its_strain(constants, strain):
    tie = "specimen,b_mm,h_mm,As_mm2,fcm_MPa,fy_MPa,length_mm\nZ1,100,100,201,35,520,800\n"
    curve = "Load [kN],Elongation [cm]\n0,0\n20,0.005\n40,0.052\n80,0.142\n"
    add({"tie.csv": tie, "Z1.csv": curve}, kind="tie", constants=constants)
    assert load_dataset(OWN).readings["mean_strain"].iloc[-1] == pytest.approx(strain)


def test_a_quantity_of_ones_own_needs_no_invented_column():
    slabs = "Specimen,d (mm),c (mm),rho (%),fc (MPa),Vu (kN)\nP1,150,200,1.0,32,480\n"
    account = add({"s.csv": slabs}, columns={"Vu": "obs_torsion_capacity_kN"}, citation="none")
    assert (account.missing, account.problems, column("rho_pct")) == ([], [], [1.0])


def test_the_depth_of_a_circle_is_checked_against_its_cover():
    piers = (
        "Specimen,h (mm),d (mm),Cover (mm),No. of bars,Bar dia (mm),fc (MPa),fy (MPa),Mu (kNm)\n"
    )
    files = {"p.csv": piers + "K1,500,400,20,16,20,32,450,415\n"}
    (problem,) = add(files, kind="column", constants={"shape": "circle"}).problems
    assert (problem.column, "470" in problem.cause) == ("d (mm)", True)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("A_f (mm2),E_f (GPa),f_fu (MPa)", "30,220,3100"),
        ("t_f (mm),b_f (mm),E_f (GPa)", "1.2,100,165"),
    ],
)
def test_bonded_frp_is_not_modelled_and_the_control_beam_stays(header, cells):
    files = table(f"d (mm),A_s (mm2),Mu (kNm),{header}", f"350,226,50,{cells}", "350,226,35,-,-,-")
    account = add(files, citation="none")
    specimens = load_dataset(OWN).specimens
    assert "bonded FRP is not modelled" in account.told
    assert (account.missing, account.problems) == ([], [])
    assert not {"Es_MPa", "fu_MPa", "bf_mm", "hf_mm", "reinforcement"} & set(specimens)
    assert (column("As_mm2"), column("excluded")) == ([226] * 2, ["bonded FRP is not modelled", ""])


def test_a_true_flange_is_no_bonded_plate():
    add(table("d (mm),As (mm2),Mu (kNm),tf (mm),bf (mm)", "350,603,93,80,600"))
    assert (column("hf_mm"), column("excluded")) == ([80], [""])


def test_w_is_the_width_of_a_beam_that_has_none():
    text = table("d (mm),As (mm2),Mu (kNm)", "350,402,60")["t.csv"].replace("b (mm)", "W (mm)")
    add({"t.csv": text})
    assert (column("b_mm"), len(load_dataset(OWN).readings)) == ([200], 0)


def test_the_machines_travel_is_tagged_and_a_gauge_comes_before_it():
    points = [line.split(", ") for line in PLOT.splitlines()]
    machine = "Time,Extension,Load\n(s),(mm),(kN)\n" + "".join(f"1,{x},{p}\n" for x, p in points)
    both = "Crosshead (mm),LVDT (mm),Load (kN)\n" + "".join(f"9,{x},{p}\n" for x, p in points)
    account = add({"beams.csv": BEAMS, "S1.csv": machine, "007.csv": both})
    assert "the machine's travel" in account.told
    assert column("tags") == ["machine_travel", ""]
    assert readings("007") == pytest.approx(readings("S1"))


def test_an_offset_is_warned_of_and_the_advice_mends_it():
    curve = "P (kN),deflection (mm)\n0,-0.4\n20,0.3\n40,2.8\n60,5.5\n80,8.0\n100,10.4\n"
    files = {"beams.csv": "\n".join(BEAMS.splitlines()[:2]), "S1.csv": curve}
    assert "--zero" in str(add(files, "first").problems)
    assert add(files, zero=True).problems == []
    assert readings()[1, :3] == pytest.approx([0, 0.7, 3.2])


def test_rows_that_are_no_tests_are_left_out():
    rows = [f"350,{area},{area / 7:.1f}" for area in (420, 440, 470, 500, 540, 560)]
    lines = table("d (mm),As (mm2),Mu (kNm)", *rows)["t.csv"].splitlines()
    lines[4:4] = ["Mittelwert,200,400,30,450,350,443,63.3", "Series B"]
    lines[1:1] = ["label,web,overall,cylinders,coupons,to the bars,bottom,at failure", "BEGIN"]
    account = add({"t.csv": "\n".join(lines)})
    assert column("specimen") == [f"A{n}" for n in range(1, 7)]
    assert load_dataset(OWN).description["specimens"][0]["skip_rows"] == [2, 3, 7, 8]
    assert account.problems == []


def test_codes_in_a_column_are_one_message_whose_advice_settles_it():
    rows = [f"350,603,{90 + n},{1 + n % 2}" for n in range(12)]
    (problem,) = add(table("d (mm),As (mm2),Mu (kNm),Test setup", *rows)).problems
    assert [problem] == [p for p in check_folder(OWN).problems if p.severity == "error"]
    advice = problem.cause.split("`")[1].replace("...", "uniform")
    description = OWN / "dataset.yaml"
    text = description.read_text(encoding="utf-8")
    description.write_text(text.replace("Test setup", f"{{from: Test setup, {advice}}}"), "utf-8")
    assert set(column("loading")) == {"uniform"}


def test_a_specimen_in_each_column():
    text = "Table 1\nProperty,Unit,B1,B2\nb,mm,200,250\nh,mm,300,400\nAst,cm²,4.02,12.56\n"
    add({"t.csv": text + "Concrete\nf'c,MPa,35,41\nd,mm,260,355\nMu,kNm,48,200\n"})
    assert (column("specimen"), column("As_mm2")) == (["B1", "B2"], [402, 1256])


def test_the_reader_has_its_say_while_a_unit_is_open():
    (problem,) = add(table("d,As (mm2),Mu (kNm)", "350,many,60", "350,402,60")).problems
    assert "'many' is not a number" in problem.cause


def test_the_lock_file_of_an_open_workbook_is_passed_over():
    assert "is left out" in add({"beams.csv": BEAMS, "~$beams.xlsx": "\0user"}).told


def test_two_commands_at_once_lose_nothing():
    add({"beams.csv": BEAMS})
    program = [sys.executable, "-c", "from calcobs.cli import main; main()", "add", "own"]
    for mark in "S1", "007":
        Path(f"{mark}.csv").write_text("deflection (mm),Load (kN)\n" + PLOT, encoding="utf-8")
    commands = [subprocess.Popen([*program, f"{mark}.csv"]) for mark in ("S1", "007")]
    assert [command.wait() for command in commands] == [0, 0]
    assert set(load_dataset(OWN).readings["specimen"]) == {"S1", "007"}


def test_an_edit_made_meanwhile_is_not_overwritten(monkeypatch):
    add({"beams.csv": BEAMS})
    description, fill = OWN / "dataset.yaml", build._fill
    edited = description.read_text(encoding="utf-8") + "licence: CC0\n"
    monkeypatch.setattr(
        build, "_fill", lambda *steps: (fill(*steps), description.write_text(edited, "utf-8"))
    )
    with pytest.raises(ValueError, match="was changed meanwhile"):
        add({"S1.csv": PLOT}, columns=AXES)
    assert description.read_text(encoding="utf-8") == edited


def test_a_power_of_ten_in_a_header_is_not_passed_over():
    account = add({"beams.csv": BEAMS, "S1.csv": "Sag (mm),Force ×10 (kN)\n" + PLOT})
    assert "power of ten is not applied" in str(account.problems)
