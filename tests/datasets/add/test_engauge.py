"""The layouts that Engauge Digitizer exports. All figures are synthetic."""

import numpy as np
import pytest

from synthetic_adding import AXES, BEAMS, add, readings

SHARED = "x,S1,007\n0,0,0\n1,23,22\n5,53,44\n8,77,59\n"
FIRST, SECOND = "0,0\n1,23\n5,53\n8,77\n", "0,0\n1,22\n5,44\n8,59\n"
UNITS = {"units": ["mm", "kN"]}
LAYOUTS = {
    "shared x": (SHARED, UNITS),
    "axes named": (SHARED, {"columns": AXES}),
    "curves named": (SHARED, {"columns": {"x": "deflection_mm", "S1": "P_kN", "007": "P_kN"}}),
    "own points only": (SHARED.replace("5,53,44", "4,46,\n5,53,44\n6,,49"), UNITS),
    "own label": (SHARED.replace("x", "Deflection (mm)"), UNITS),
    "tabs, decimal commas": (SHARED.replace(",", "\t").replace("\n1", "\n1,0"), UNITS),
    "quoted decimal commas": (SHARED.replace("23", '"23,5"'), UNITS),
    "gnuplot": ("# " + SHARED.replace(",", " "), UNITS),
    "one under another": (f"x,S1\n{FIRST}\nx,007\n{SECOND}", UNITS),
    "the same, gnuplot": (f"# x,S1\n{FIRST}\n\n# x,007\n{SECOND}".replace(",", " "), UNITS),
    "relations": ("x,S1,x,007\n0,0,0,0\n1,23,2,30\n5,53,5,44\n8,77,,\n", UNITS),
    "default names": (
        SHARED.replace("S1,007", "Curve1,Curve2"),
        UNITS | {"marks": {"Curve1": "S1", "Curve2": "007"}},
    ),
    "no header": (SHARED.split("\n", 1)[1], UNITS | {"marks": {"B": "S1", "C": "007"}}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_curve_goes_to_its_beam(layout):
    text, options = LAYOUTS[layout]
    account = add({"beams.csv": BEAMS, "figure.csv": text}, **options)
    assert [np.interp(5, *readings(mark)[::-1]) for mark in ("S1", "007")] == [53, 44]
    assert not [problem for problem in account.problems if "no load" in problem.cause]


def test_a_single_curve_goes_by_its_files_name():
    add({"beams.csv": BEAMS, "007.csv": "x,Curve1\n" + SECOND}, **UNITS)
    assert readings("007")[0].tolist() == [0, 22, 44, 59]


def test_curves_with_nothing_between_them_are_not_joined_in_silence():
    account = add({"beams.csv": BEAMS, "S1.csv": FIRST + SECOND}, **UNITS)
    assert "starts again at the origin" in str(account.problems)
