"""What the tests of `add` share. All figures are synthetic."""

from pathlib import Path

import numpy as np
import pytest

from calcobs.core.errors import InputError
from calcobs.datasets.add.build import add_files
from calcobs.datasets.add.request import Request
from calcobs.datasets.load import load_dataset
from synthetic_known_curve import DEFLECTIONS, LOADS

BEAMS = """\
Beam,"Width, b (cm)",h (mm),d (mm),Ast (mm²),f’c (psi),fy (MPa),L (m),a (mm),Load type
S1,20,300,260,603,5076.32,500,3,1000,4-point
007,20,300,260,603,5800,500,3,1000,4-point
"""
PLOT = "".join(f"{x}, {load}\n" for x, load in zip(DEFLECTIONS, LOADS, strict=True))
AXES = {"X": "deflection_mm", "Y": "P_kN"}
OWN = Path("data/experiments/own")


def add(files, name="own", **options):
    """`files` has each file's text, or None for one that is there."""
    for file, text in files.items():
        if text is not None:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
    account, problems = add_files(Request(name, list(map(Path, files)), **options))
    account.told = "\n".join(line for lines in account.read.values() for line in lines)
    account.problems = problems
    return account


def readings(mark="S1", folder=OWN):
    table = load_dataset(folder).readings
    return table[table["specimen"] == mark][["P_kN", "deflection_mm"]].to_numpy().T


def is_the_curve(mark="S1", folder=OWN):
    return readings(mark, folder) == pytest.approx(np.array([LOADS, DEFLECTIONS]))


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def refused(files, **options):
    for file, text in files.items():
        if text is not None:
            Path(file).write_text(text, encoding="utf-8")
    before = snapshot()
    with pytest.raises(InputError) as caught:
        add(dict.fromkeys(files), **options)
    assert snapshot() == before
    return str(caught.value)
