"""`add` on made-up files."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.datasets.add import draft
from calcobs.datasets.catalogue import bundled_root
from calcobs.datasets.load import load_dataset
from calcobs.tables.layout import Layout
from synthetic_adding import AXES, BEAMS, OWN, PLOT, add, is_the_curve, readings, refused
from synthetic_known_curve import BEAM, DEFLECTIONS, LOADS, curve, deflection, logged, write_beams


def test_usual_names_are_mapped_and_the_files_are_copied_as_they_are():
    account = add({"beams.csv": BEAMS, "S1.csv": PLOT}, columns=AXES, citation="none")
    specimens = load_dataset(OWN).specimens
    assert specimens.round(3).iloc[0][list(BEAM)].to_dict() == BEAM
    assert specimens["specimen"].tolist() == ["S1", "007"]
    assert is_the_curve()
    assert (OWN / "beams.csv").read_bytes() == Path("beams.csv").read_bytes()
    assert "f’c (psi) -> fcm_MPa (from psi; taken as the mean cylinder strength)" in account.told
    assert account.missing == []
    assert [problem.cause for problem in account.problems] == ["has no reading and no result"]


BARE = "Mark,b,h,d,As,fc\nS1,200,300,260,603,35\n"


def test_no_unit_is_guessed_and_all_that_is_missing_is_told_at_once():
    missing = "\n".join(add({"beams.csv": BARE, "S1.csv": PLOT}).missing)
    for key in "specimens.columns.fcm_MPa", "measurements.columns.P_kN", "span_mm", "citation":
        assert key in missing
    assert "loading: the column is missing" in missing
    with pytest.raises(InputError, match=r"specimens\.columns\.b_mm"):
        load_dataset(OWN)


def test_flags_settle_what_the_files_leave_open():
    constants = {"span_m": "3", "shear_span_mm": "1000", "loading": "four_point"}
    files = {"beams.csv": BARE.replace("603", "6.03"), "Default Dataset.csv": PLOT}
    add(files, units=["mm", "MPa", "kN"], columns={"As": "As_cm2"}, constants=constants)
    assert load_dataset(OWN).specimens[["As_mm2", "span_mm"]].values.tolist() == [[603, 3000]]
    assert is_the_curve()


def with_columns(header, *cells):
    lines = zip(BEAMS.splitlines(), (header, *cells), strict=True)
    return "".join(f"{line},{more}\n" for line, more in lines)


def test_a_name_with_two_meanings_is_only_carried():
    beams = with_columns("D (mm),fck (MPa),n,fu (stirrups),Pcr (kN)", *["16,27,3,400,20"] * 2)
    account = add({"beams.csv": beams})
    specimens = load_dataset(OWN).specimens
    assert specimens[["d_mm", "source_D_mm", "obs_cracking_load_kN"]].iloc[0].tolist() == [
        260,
        16,
        20,
    ]
    assert not {"bar_mm", "n_bars", "N_kN", "fu_MPa"} & set(specimens)
    assert "h_mm or bar_mm" in account.told
    assert "characteristic" in account.told


def test_lookalikes_of_a_column_are_only_carried():
    table = "Mark,b,H,h,d,As,As,fc,fy (stirrups),Mu\n,mm,mm,mm,mm,mm2,mm2,MPa,MPa,kNm\n"
    add({"t.csv": table + "S1,200,999,300,260,603,603,35,240,75\n"})
    specimens = load_dataset(OWN).specimens
    assert specimens[["h_mm", "As_mm2"]].values.tolist() == [[300, 603]]
    assert "fy_MPa" not in specimens


def test_symbols_of_frp_ask_for_the_kind_of_bars():
    beams = BEAMS.replace("fy (MPa)", "Ef (GPa)").replace(",500,", ",180,")
    assert "Ef (GPa) suggests FRP" in add({"t.csv": beams}).missing[0]


def test_a_header_in_capitals():
    add({"beams.csv": BEAMS.upper(), "S1.csv": PLOT}, columns=AXES)
    assert load_dataset(OWN).specimens[["d_mm", "shear_span_mm"]].values[0].tolist() == [260, 1000]


def test_two_columns_for_one_name_are_the_users_choice():
    beams = with_columns("f'c (MPa),Pcr (kN)", "36,20", "41,21")
    assert "both seem to be fcm_MPa" in refused({"beams.csv": beams})
    add({"beams.csv": None}, columns={"f'c (MPa)": "fcm"})
    assert load_dataset(OWN).specimens["fcm_MPa"].tolist() == [36, 41]


def test_an_ultimate_load_gives_the_capacity_and_a_shear_failure_its_tag():
    add({"beams.csv": with_columns("Pu (kips),Failure mode", "30,Shear", ",Flexure")})
    specimens = load_dataset(OWN).specimens
    self_weight = 25 * 0.2 * 0.3 * 3**2 / 8
    expected = [30 * 4.44822 / 2 + self_weight, np.nan]
    assert specimens["obs_moment_capacity_kNm"].tolist() == pytest.approx(
        expected, 1e-5, nan_ok=True
    )
    assert specimens["tags"].tolist() == ["shear_failure", "flexure"]


def test_pu_and_l_of_a_column():
    table = "ID,b,h,d,As,fc,L,Pu\nC1,200,200,170,402,35,1200,1500\n"
    add({"c.csv": table}, kind="column", units=["mm", "mm2", "MPa", "kN"])
    found = load_dataset(OWN).specimens[["length_mm", "obs_axial_capacity_kN"]]
    assert found.values.tolist() == [[1200, 1500]]


def side_by_side(head, template):
    """S1 has the whole curve, and the next its first three points."""
    rows = [
        template.format(x=x, P=load, x2=x / 2 if i < 3 else "", P2=load if i < 3 else "")
        for i, (x, load) in enumerate(zip(DEFLECTIONS, LOADS, strict=True))
    ]
    return head + "\n".join(rows) + "\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (side_by_side("S1,,007,\nX,Y,X,Y\n", "{x},{P},{x2},{P2}"), {"columns": AXES}),
        (
            side_by_side("Beam S1,,b,,FEM,\nX,Y,X,Y,X,Y\n", "{P},{x},{P2},{x2},1,2"),
            {"columns": {"X": "P_kN", "Y": "deflection_mm"}, "marks": {"b": "007"}},
        ),
        (side_by_side("S1,,007,\nLoad,Defl.,Load,Defl.\nkN,mm,kN,mm\n", "{P},{x},{P2},{x2}"), {}),
        (
            side_by_side("S1_load,S1_deflection,007_load,007_deflection\n", "{P},{x},{P2},{x2}"),
            {"units": ["mm", "kN"]},
        ),
        (side_by_side("S1,,007,,\nX,Y,X,Y,Note\n", "{x},{P},{x2},{P2},ok"), {"columns": AXES}),
        (side_by_side("Load (kN),S1 (mm),007 (mm)\n", "{P},{x},{x2}"), {}),
    ],
)
def test_curves_side_by_side(text, options):
    add({"beams.csv": BEAMS, "figure.csv": text}, **options)
    assert is_the_curve()
    assert readings("007")[:, :3] == pytest.approx(np.array([LOADS, DEFLECTIONS / 2])[:, :3])


@pytest.mark.parametrize(
    "text",
    [
        PLOT.replace(",", ";").replace(".", ","),
        PLOT.replace(", ", "\t"),
        "".join(PLOT.splitlines(keepends=True)[i] for i in (5, 0, 3, 1, 2, 4)),
        "".join(f"-{line}" for line in PLOT.splitlines(keepends=True)),
        "S1,\nX,Y\n" + PLOT,
        "x,y\n" + PLOT,
        "Figure 4\n\n" + PLOT,
        "Midspan deflection [mm],Load [kN]\n" + PLOT,
        "LVDT 3 [mm],Cell [kN]\n" + PLOT,
        curve().to_csv(index=False),
        "Beam,δ (mm),F (kN)\nS1" + "".join(f",{line}\n" for line in PLOT.splitlines()),
    ],
)
def test_one_curve_as_people_save_it(text):
    add({"beams.csv": BEAMS, "fig 4 S1.csv": text}, units=["mm", "kN"])
    assert is_the_curve()


def test_a_workbook_with_a_sheet_for_each_table():
    with pd.ExcelWriter("all.xlsx") as book:
        pd.DataFrame({"Notes": ["made up"]}).to_excel(book, sheet_name="About", index=False)
        pd.DataFrame([BEAM, BEAM | {"specimen": "S2"}]).to_excel(book, sheet_name="T", index=False)
        curve().iloc[:, 1:].to_excel(book, sheet_name="S1", index=False, startrow=2)
    account = add({"all.xlsx": None})
    assert is_the_curve()
    assert "left out" in account.read["all.xlsx, sheet About"][0]


def logger_text(rows):
    load, x = logged(rows)
    load[rows // 3 :] *= -1
    table = {"Zeit": np.arange(rows) / 10, "Kraft": -1000 * load, "Weg": 1.4 * x}
    table = pd.DataFrame(table | {"W1": 30 - 0.9 * x, "W2": 1.1 * x - 4})
    body = table.to_csv(sep=";", decimal=",", float_format="%.4f", index=False, header=False)
    return "Zeit;Kraft;Weg;W1;W2\ns;N;mm;mm;mm\nseit 08:10;;;;\n" + body + "9999;OVERFLOW;0;0;0\n"


def test_a_logger_file_gives_the_true_curve():
    gauges = {"W1": "deflection_mm", "W2": "deflection_mm"}
    files = {"beams.csv": BEAMS, "run.txt": logger_text(100_000)}
    account = add(files, columns=gauges, marks={"": "S1"}, zero=True)
    load, x = readings()
    levels = np.array([30, 45, 60, 90, 120])
    assert np.interp(levels, load, x) == pytest.approx(deflection(levels), rel=0.01)
    assert len(load) < 500
    assert (OWN / "originals/run.txt").read_bytes() == Path("run.txt").read_bytes()
    assert "'OVERFLOW' is not a number" in account.told
    assert "of 100,000 readings kept" in load_dataset(OWN).description["notes"][0]


def test_a_logger_file_leaves_no_doubt_open():
    files = {"beams.csv": BEAMS, "S1.csv": logger_text(500)}
    assert 'any of Weg, W1, W2; choose, as in --column "HEADER=deflection_mm"' in refused(files)
    dense = "Load,Deflection\n" + "".join(f"{i},{i / 10}\n" for i in range(500))
    assert "states no unit for Load and Deflection" in refused(files | {"S1.csv": dense})


def test_units_do_not_override_one_that_is_stated_and_unknown():
    files = {"beams.csv": BEAMS, "S1.csv": "Deflection,Load\nmm,V\n" + PLOT}
    assert "known as the load" in refused(files, units=["mm", "kN"])


def test_further_files_leave_the_earlier_ones_and_the_users_edits():
    add({"beams.csv": BEAMS, "a/plot.csv": PLOT}, columns=AXES, marks={"": "S1"})
    description = OWN / "dataset.yaml"
    edited = "# mine\n" + description.read_text(encoding="utf-8") + "licence: CC0  # mine too\n"
    description.write_text(edited, encoding="utf-8")
    add({"b/plot.csv": "0, 0\n1.5, 30\n"}, columns=AXES, marks={"": "007"})
    assert is_the_curve()
    assert readings("007").tolist() == [[0, 30], [0, 1.5]]
    lines = iter(description.read_text(encoding="utf-8").splitlines())
    assert all(line in lines for line in edited.splitlines())
    assert "specimen S1 already" in refused({"beams.csv": None})
    assert "S1 has readings of deflection_mm already" in refused({"S1.csv": PLOT})


def test_curves_may_come_before_their_specimens():
    assert "specimens.csv" in add({"S1.csv": PLOT}, columns=AXES).missing[0]
    add({"beams.csv": BEAMS})
    assert is_the_curve()


def test_a_dataset_of_standard_files_keeps_them():
    write_beams(OWN, [{}, {"specimen": "S2"}], curve("S2", x=1.1))
    add(
        {"S1.csv": PLOT, "more.csv": pd.DataFrame([BEAM | {"specimen": "S3"}]).to_csv(index=False)},
        columns=AXES,
    )
    assert is_the_curve()
    assert len(readings("S2").T) == len(LOADS)
    assert load_dataset(OWN).specimens["specimen"].tolist() == ["S1", "S2", "S3"]


@pytest.mark.parametrize("in_checkout", [False, True])
def test_an_awaiting_dataset_is_filled(in_checkout):
    bundled, folder = bundled_root() / "ashour_2000", OWN.with_name("ashour_2000")
    if in_checkout:
        shutil.copytree(bundled, folder)
    account = add({"beams.csv": BEAMS, "S1.csv": PLOT}, "ashour_2000", columns=AXES)
    assert is_the_curve(folder=folder)
    assert load_dataset(folder).description["citation"].startswith("Ashour")
    assert any("outside published_ranges" in problem.cause for problem in account.problems)
    assert [path.name for path in bundled.iterdir()] == ["dataset.yaml"]


def test_a_bundled_dataset_keeps_its_specimens_when_curves_are_added():
    files = {"STN12.csv": "0, 0\n90, 20\n1900, 50\n"}
    add(files, "wu_gilbert_2008", units=["microstrain", "kN"])
    dataset = load_dataset(OWN.with_name("wu_gilbert_2008"))
    assert len(dataset.specimens) == 2
    assert dataset.readings["mean_strain"].tolist() == pytest.approx([0, 9e-5, 1.9e-3])


def test_files_that_already_lie_in_the_folder():
    add({OWN / "specimens.csv": BEAMS, OWN / "S1.csv": PLOT}, columns=AXES)
    assert is_the_curve()
    assert len(list(OWN.iterdir())) == 3


@pytest.mark.parametrize("mark", ["1e3", "no", "a/b: [c]", "=1+1", "Š-1", "1.10", "CON"])
def test_any_mark_survives_the_yaml_and_a_file_name(mark):
    beams = BEAMS.replace("S1", mark)
    add({"beams.csv": beams, "p.csv": PLOT}, columns=AXES, marks={"": mark}, zero=True)
    assert is_the_curve(mark)


@pytest.mark.parametrize(
    ("files", "options", "words"),
    [
        ({"absent.csv": None}, {}, "absent.csv: cannot be read"),
        ({"beams.csv": with_columns("bw (mm)", 80, 80)}, {}, "may be a flange's width"),
        ({"S1.csv": "Load (kN),Deflection (mm)\n1,\n2,\n"}, {}, "S1 has no readings"),
        ({"empty.csv": ""}, {}, "is empty"),
        ({"other.csv": "red,green\n1,2\n"}, {}, "say which is which"),
        ({"plot.csv": PLOT}, {}, '--specimen "plot=MARK"'),
        ({"p.csv": "S1 left,,S1 right,\nX,Y,X,Y\n1,2,3,4\n"}, {}, '"S1 left=MARK"'),
        ({"S1.csv": PLOT}, {"marks": {"": "S11"}}, "did you mean S1"),
        ({}, {"name": "../up"}, "cannot name a dataset"),
        ({}, {"name": "hong_2011"}, "remote dataset"),
        ({}, {"name": "ashour_2000", "kind": "tie"}, "has its kind already"),
        ({}, {"columns": {"Bean": "specimen"}}, "did you mean Beam"),
        ({}, {"columns": {"h": "fcm_MPa"}}, "the file has it in mm"),
        ({}, {"units": ["mm", "cm"]}, "one unit of length"),
        ({}, {"constants": {"loading": "five_point"}}, "is not one of"),
        ({}, {"constants": {"span": "3"}}, "no unit"),
        ({}, {"layout": Layout(encoding="nonsense")}, "nonsense"),
        ({}, {"study": Path("absent")}, "is not a folder"),
    ],
)
def test_a_refusal_names_the_cause_and_leaves_nothing(files, options, words):
    assert words in refused({"beams.csv": BEAMS} | files, **options)


@pytest.mark.parametrize("exists", [False, True])
def test_a_full_disk_leaves_nothing(monkeypatch, exists):
    if exists:
        write_beams(OWN, [{"specimen": "S0"}])
    copy = draft._copy

    def failing(path, to):
        copy(path, to)
        if to.name == "beams.csv" and not to.is_absolute():
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(draft, "_copy", failing)
    files = {"beams.csv": BEAMS, "S1.csv": PLOT}
    assert "No space left on device; nothing was added" in refused(files, columns=AXES)
