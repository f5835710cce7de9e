"""A calculation never passes for a test, and words near a header count. Figures are synthetic."""

import pytest

from calcobs.datasets.load import load_dataset
from synthetic_adding import AXES, BEAMS, OWN, PLOT, add, is_the_curve, refused

HEAD, BEAM = "Beam,b (mm),h (mm),d (mm),As (mm2),fy (MPa),", "200,300,260,603,500,"
SET = {"loading": "four_point", "span_mm": "3000", "shear_span_mm": "1000"}
MOMENT = "obs_moment_capacity_kNm"


def table(header, *rows, above="", below=""):
    lines = ["," * 6 + above, HEAD + header, *["," * 6 + below] * bool(below)]
    lines += [f"A{n},{BEAM}{row}" for n, row in enumerate(rows, 1)]
    return {"t.csv": "\n".join(lines) + "\n"}


def read(name):
    return load_dataset(OWN).specimens[name].tolist()


def warnings(account):
    return "\n".join(problem.cause for problem in account.problems)


def plot(name):
    return {"beams.csv": BEAMS, "plot.csv": f"{name},\nX,Y\n{PLOT}"}


@pytest.mark.parametrize("name", ["S1 FEM", "S1-EC2", "S1_ACI318", "Model S1", "S1 (repaired)"])
def test_a_models_curve_is_taken_only_when_told(name):
    assert f'--specimen "{name}=MARK"' in refused(plot(name), columns=AXES)
    assert "taken as the test" not in warnings(add(plot(name), columns=AXES, marks={name: "S1"}))
    assert is_the_curve()


@pytest.mark.parametrize(("name", "doubted"), [("S1 Bischoff", True), ("Fig 4 S1 test", False)])
def test_unknown_words_in_a_curves_name_warn(name, doubted):
    assert ("taken as the test of S1" in warnings(add(plot(name), columns=AXES))) == doubted


@pytest.mark.parametrize("head", ["Deflection FEM (mm),Load (kN)", "Theoretical δ (mm),Load (kN)"])
def test_a_models_column_is_not_the_reading(head):
    assert "--column" in refused({"beams.csv": BEAMS, "S1.csv": f"{head}\n{PLOT}"})


@pytest.mark.parametrize(
    "rows", [{"above": ",Calculated (EC2),,Measured,"}, {"below": ",ACI 318,ACI 318,Test,Test"}]
)
def test_of_two_results_the_measured_one_is_taken(rows):
    header = "fc (MPa),Pcr (kN),Mu (kNm),Pcr (kN),Mu (kNm)"
    add(table(header, "35,25,72,21,79", "38,24,73,19,80", **rows), constants=SET)
    assert (read(MOMENT), read("obs_cracking_load_kN")) == ([79, 80], [21, 19])


def test_equal_headers_are_a_question_that_a_letter_answers():
    files = table("fc (MPa),Mu (kNm),Mu (kNm)", "35,72,79", above=",Ours,Theirs")
    assert f"--column I={MOMENT}" in refused(files, constants=SET)
    add(files, constants=SET, columns={"I": MOMENT})
    assert read(MOMENT) == [79]


def test_words_above_a_strength_or_a_load_are_heeded():
    files = table("fc (MPa),Pcr (kN),Mu (kNm)", "45,11,75", above="Cube,Load at each point,")
    assert "`scale: 2`" in warnings(add(files, constants=SET))
    assert read("fcube_MPa") == [45]


def test_failure_modes():
    modes = ["Flexure (no shear cracks)", "Schubversagen", "剪切破坏", "Anchorage", "S"]
    rows = [f"{35 + n},{70 + n},{mode}" for n, mode in enumerate(modes)]
    account = add(table("fc (MPa),Mu (kNm),Failure mode", *rows), constants=SET)
    assert ["shear_failure" in tags for tags in read("tags")] == [False, True, True, False, False]
    assert "count as flexure: S." in warnings(account)


@pytest.mark.parametrize(("header", "doubted"), [("Lg (mm)", False), ("Lm (mm)", True)])
def test_a_ties_other_length_is_its_gauge_or_is_asked_about(header, doubted):
    account = add(table(f"fc (MPa),L (mm),{header}", "35,1000,800"), kind="tie")
    assert ("=gauge_length_mm" in warnings(account)) == doubted
    assert ("-> gauge_length_mm" in account.told) != doubted


def test_what_is_written_can_be_read():
    account = add(table("fc (MPa),Ec (×10⁴ MPa),Fu (kN)", "35,3.15,150"), constants=SET)
    assert "power of ten" in warnings(account)
    assert read(MOMENT) == [pytest.approx(76, abs=1)]


def test_a_load_per_length_is_not_taken_for_the_total_in_silence():
    files = table("fc (MPa),Cracking (kN/m),Mu (kNm)", "35,20,75")
    account = add(files, constants=SET, columns={"Cracking (kN/m)": "obs_cracking_load_kN"})
    assert "is a load per length" in warnings(account)
