"""A user's own kind gets the whole pipeline, and none of a beam's assumptions."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from typer.testing import CliRunner

import calcobs
from calcobs.cli import app
from calcobs.core.errors import InputError
from calcobs.datasets import collection
from calcobs.datasets.audit import audit
from calcobs.datasets.load import inspect_dataset, load_dataset
from calcobs.methods.registry import registered
from synthetic_adding import add, refused
from synthetic_ties import forget_new_methods
from synthetic_walls import HEADER, METHOD, wall_rows, write_dataset

# Enough for a beam's ρ, d, load levels and statics, should any of them be borrowed.
STRIP = {"b_mm": 1000, "h_mm": 200, "As_mm2": 800, "cover_mm": 20, "bar_mm": 10, "fcm_MPa": 30}
STRIP |= {"fy_MPa": 500, "span_mm": 3000, "loading": "three_point"}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    forget_new_methods(monkeypatch)
    monkeypatch.chdir(tmp_path)


def register(function, quantity="own", kind="slab", unit=""):
    calcobs.method("mine", quantity=quantity, kind=kind, unit=unit, citation="none")(function)


def calculated(**columns):
    return calcobs.calculate(pd.DataFrame([{"method": "mine", "quantity": "own"} | columns])).iloc[
        0
    ]


def only(folder):
    """The tests of one dataset, without the time that the bundled ones take."""
    dataset = load_dataset(Path(folder))
    return collection.Tests(dataset.specimens, dataset.readings, [])


def findings(kind, specimens, measurements=""):
    dataset = inspect_dataset(write_dataset(kind, kind, specimens, measurements))
    return [str(problem) for problem in (*dataset.problems, *audit([dataset])[kind])]


def csv(*rows):
    return pd.DataFrame(rows).to_csv(index=False)


@pytest.fixture
def walls():
    exec(METHOD, {"__name__": "walls"})
    return only(write_dataset("walls", "Deep wall", "\n".join([HEADER, *wall_rows()])))


def test_a_study_of_walls_is_filtered_fitted_and_told_in_its_own_word(walls):
    fitted = {"id": "web", "fit": {"k": [0.1, 1]}}
    result = calcobs.compare("wall_shear", ["web", fitted], walls, filters={"loading": "cyclic"})
    plain = result.ratios.query("method == 'web'")
    assert plain["ratio"].tolist() == pytest.approx([0.25 / 0.3 / x for x in (0.9, 1, 1.1)] * 8)
    assert result.fits["value"].iloc[0] == pytest.approx(0.3, abs=0.002)
    assert "t_mm" in result.table("test_ranges")["variable"].tolist()
    result.save("out")
    text = Path("out/report.md").read_text(encoding="utf-8")
    assert "24 deep walls" in text
    assert not re.search(r"beam|deep_wall|M′|load level|steel bars", text)


def test_load_levels_are_refused_for_a_kind_that_has_none(walls):
    with pytest.raises(InputError, match="deep walls have no load levels"):
        calcobs.compare("wall_shear", tests=walls, levels=[0.5])


def test_a_study_names_the_kind_that_its_methods_are_for(walls):
    with pytest.raises(InputError, match="for a wall, only for a deep_wall"):
        calcobs.compare("wall_shear", tests=walls, kind="wall")


def test_curves_are_compared_reading_by_reading_with_no_ratio_and_no_moment():
    register(lambda c: c.P / 1e4, "deflection", unit=None)
    specimens = csv(STRIP | {"specimen": "S1", "d_mm": 175, "N_kN": 100})
    readings = "specimen,P_kN,deflection_mm\nS1,10,1\nS1,20,4\nS1,900,45\n"
    tests = only(write_dataset("slabs", "slab", specimens, readings))
    ratios = calcobs.compare("deflection", tests=tests, kind="slab").ratios
    assert ratios["ratio"].tolist() == pytest.approx([1, 0.5, 2])
    assert ratios[["level", "rho_pct", "M_kNm", "axial_ratio"]].isna().all(axis=None)
    assert set(ratios["warning"]) == {""}


@pytest.mark.parametrize(
    ("symbol", "given", "column"),
    [
        ("rho", {"d_mm": 175}, "rho_pct"),
        ("d2", {"d_mm": 175, "As2_mm2": 100}, "d2_mm"),
        ("d", {"d_mm": np.nan}, "d_mm"),
        ("As", {"d_mm": 175, "As_mm2": np.nan, "rho_pct": 1}, "As_mm2"),
        ("shape", {"d_mm": 175}, "shape"),
    ],
)
def test_nothing_follows_from_a_beams_section(symbol, given, column):
    register(lambda c: np.ones(len(getattr(c, symbol))), kind=("slab", "beam"))
    assert calculated(**STRIP | given, kind="beam")["status"] == "ok"
    assert calculated(**STRIP | given, kind="slab")["status"] == f"missing_{column}"


def test_the_ratio_is_the_stated_one_and_a_row_takes_the_kind_of_its_method():
    register(lambda c: c.rho)
    row = calculated(**STRIP | {"d_mm": 9000, "span_mm": 100, "rho_pct": 1.5})
    assert (row["x_calc"], row["warning"]) == (pytest.approx(0.015), "")


def test_a_method_takes_no_row_of_a_foreign_kind():
    register(lambda c: c.b)
    assert {calculated(**STRIP, kind=kind)["status"] for kind in ("beam", "wall")} == {"not_a_slab"}
    built_in = {"method": "ec2_block", "quantity": "moment_capacity"}
    assert calculated(**STRIP | built_in, kind="beam")["status"] == "ok"
    assert calculated(**STRIP | built_in, kind="slab")["status"] == "not_a_beam"


def test_a_row_of_an_own_kind_has_its_own_words_for_the_loading():
    register(lambda c: c.b * (c.loading == "Cyclic"))
    assert calculated(b_mm=7, loading="Cyclic", kind="slab")["x_calc"] == 7
    with pytest.raises(InputError, match="is not one of three_point"):
        calculated(b_mm=7, loading="Cyclic", kind="beam")


def test_a_curvature_gives_no_deflection():
    register(lambda c: c.M, "curvature", kind=("beam", "slab"), unit=None)
    assert [m.quantity for m in registered() if "slab" in m.kinds] == ["curvature"]
    assert [m.kinds for m in registered() if (m.id, m.quantity) == ("mine", "deflection")] == [
        ("beam",)
    ]


@pytest.mark.parametrize(
    "odd",
    [
        {"b_mm": 20},
        {"d_mm": 900},
        {"d_mm": 60},
        {"span_mm": 100},
        {"As_mm2": 0},
        {"rho_pct": 3},
        {"obs_moment_capacity_kNm": 5000},
        {"obs_cracking_load_kN": 900},
        {"b_mm": np.nan},
        {"loading": "cyclic"},
        {"flange width (mm)": 900},
    ],
    ids=str,
)
def test_what_is_odd_only_in_a_beam_passes(odd):
    sound = STRIP | {"specimen": "S1", "d_mm": 175, "obs_cracking_load_kN": 20}
    table = csv(sound | odd)
    assert findings("beam", table)
    assert findings("slab", table) == []


def test_materials_and_exact_repeats_are_still_audited():
    row = {"t_mm": 100, "c_mm": 200, "fcm_MPa": 30, "obs_own_kN": 50}
    changes = {"A": {}, "B": {}, "C": {"c_mm": 300}, "D": {"fcm_MPa": 4350}}
    repeat, strength = findings(
        "slab", csv(*({"specimen": k} | row | v for k, v in changes.items()))
    )
    assert "row 3" in repeat
    assert "has the very inputs and result of A" in repeat
    assert "row 5" in strength
    assert "psi" in strength


def test_a_near_miss_is_refused_wherever_a_kind_is_named():
    with pytest.raises(InputError, match=r"key kind.*did you mean column"):
        load_dataset(write_dataset("a", "colum", "specimen,obs_own_kN\nA,1\n"))
    with pytest.raises(InputError, match=r"row 3, column kind.*did you mean beam"):
        load_dataset(write_dataset("b", "slab", "specimen,kind,obs_own_kN\nA,,1\nB,beams,1\n"))
    with pytest.raises(InputError, match="did you mean tie"):
        register(lambda c: c.b, kind="ties")
    with pytest.raises(InputError, match="did you mean beam"):
        calcobs.compare(
            "deflection",
            tests=only(write_dataset("c", "slab", "specimen,obs_own_kN\nA,1\n")),
            kind="baem",
        )
    assert "did you mean beam" in refused({"t.csv": "a,b\n1,2\n"}, kind="beem")


def test_rows_of_another_kind_than_their_dataset_are_reported():
    (found,) = findings("beam", "specimen,kind,obs_own_kN\nA,beam,1\nB,Control,2\n")
    assert "control is taken as a kind of your own" in found


SLABS = """\
Slab,Column,thickness (mm),d (mm),L (m),a/d,f'c (psi),Failure mode,Vtest (kip),Pu (kN)
S1,square,150,120,1.8,6,4500,shear,90,400
S2,round,150,120,1.8,6,4700,flexure,80,356
"""


def test_add_guesses_nothing_from_a_beams_vocabulary():
    account = add({"t.csv": SLABS}, kind="Slab", columns={"Vtest": "obs_punching_kN"})
    slabs = load_dataset(account.folder).specimens
    assert account.problems == []
    assert slabs["specimen"].tolist() == ["S1", "S2"]
    assert slabs["obs_punching_kN"].tolist() == pytest.approx([400.34, 355.86], abs=0.01)
    assert {"thickness_mm", "L_m", "Column"} <= set(slabs)
    assert not {"h_mm", "span_mm", "length_mm", "shear_span_mm"} & set(slabs)
    assert set(slabs["tags"]) == {""}


def test_add_warns_when_slabs_would_count_as_beams():
    assert any("--kind slab" in problem.cause for problem in add({"t.csv": SLABS}).problems)


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs/own-kinds.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    Path("walls.csv").write_text(blocks["text"], encoding="utf-8")
    added = CliRunner().invoke(app, shlex.split(blocks["sh"])[1:])
    assert "the audit finds nothing" in added.output
    exec(blocks["python"], {"__name__": "walls"})
    study = yaml.safe_load(blocks["yaml"])["studies"]["walls"]
    ratios = calcobs.compare(tests=only("data/experiments/walls"), **study).ratios
    assert (ratios["status"] == "ok").sum() == 3
    assert ratios["x_calc"].iloc[0] == pytest.approx(0.3 * 30**0.5 * 100 * 1500 / 1000)
