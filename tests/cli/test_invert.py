"""`calcobs invert` on synthetic diagrams, calculated by Eurocode 2."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from calcobs.cli.invert import invert
from calcobs.core.errors import InputError
from calcobs.papers.girdzius.sections import curvatures, sections
from synthetic_datasets import write_dataset

SECTION = {"b_mm": 200, "h_mm": 400, "d_mm": 370, "As_mm2": 518, "fcm_MPa": 28, "Es_MPa": 210000}
FILES = ("curve.csv", "--section", "section.csv")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    if "figure" not in request.node.name:
        monkeypatch.setattr("calcobs.report.figures.style.save", lambda *_: None)


def diagram(points=30):
    table = sections(0.7)
    M = np.r_[0, 6, np.linspace(table.Mcr_kNm[0] * (1 - 1e-9), table.Mu_kNm[0], points + 1)]
    return pd.DataFrame({"M_kNm": M, "curvature_per_m": curvatures(table, M[None], "ec2_2004")[0]})


def run(curve, *flags, files=FILES, **section):
    curve.to_csv("curve.csv", index=False)
    pd.DataFrame([SECTION | section]).to_csv("section.csv", index=False)
    app = typer.Typer()
    app.command()(invert)
    arguments = [*files, "--compression", "linear", "--out", "law.csv", *flags]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return pd.read_csv("law.csv"), done.output


def test_gives_the_law_and_its_figure():
    law, said = run(diagram(100))
    stresses = np.interp([2, 5, 10, 20], law.strain_over_ecr, law.stress_over_fct)
    assert stresses == pytest.approx([0.375, 0.235, 0.135, 0.068], abs=0.003)
    assert law.row.tolist()[-1] == 104
    assert "fct from fcm" in said
    assert Path("law.png").stat().st_size and Path("law.pdf").stat().st_size


def test_the_band_is_seeded_and_widens_with_noise_and_load():
    def width(*flags):
        law, _ = run(diagram(), *flags)
        return (law.stress_high_MPa - law.stress_low_MPa).to_numpy()

    one = width("--noise", "1")
    assert (one == width("--noise", "1")).all()
    assert (one != width("--noise", "1", "--seed", "1")).any()
    assert (width() < one).all() and one[-1] > 5 * one[0]
    assert width("--noise", "1", "--no-smooth")[10] > 3 * one[10]


def test_every_way_to_hand_over_a_diagram_gives_the_same_law():
    curve = diagram()
    expected = pytest.approx(run(curve)[0].stress_MPa.to_numpy(), abs=1e-4)
    beside = curve.join(pd.DataFrame([SECTION]))
    assert run(beside, files=["curve.csv"])[0].stress_MPa.to_numpy() == expected
    other_units = pd.DataFrame(
        {"M_Nm": curve.M_kNm * 1e3, "curvature_per_km": curve.curvature_per_m * 1e3}
    )
    assert run(other_units)[0].stress_MPa.to_numpy() == expected
    loads = curve.assign(P_kN=curve.M_kNm * 2).drop(columns="M_kNm")
    member = {"span_mm": 3000, "shear_span_mm": 1000, "loading": "four_point"}
    assert run(loads, **member, self_weight="none")[0].stress_MPa.to_numpy() == expected

    both = pd.concat([curve.assign(specimen="A").head(5), curve.assign(specimen="B")])
    beams = pd.DataFrame([SECTION | {"specimen": "A", "b_mm": 300}, SECTION | {"specimen": "B"}])
    write_dataset(Path("set"), "", beams.to_csv(index=False), both.to_csv(index=False))
    for files in ["set"], ["set/measurements.csv", "--section", "set/specimens.csv"]:
        assert run(curve, "--specimen", "B", files=files)[0].stress_MPa.to_numpy() == expected
        with pytest.raises(InputError, match="choose one with --specimen: A, B"):
            run(curve, files=files)


def test_rows_that_are_not_data_can_be_skipped():
    curve = diagram()
    noted = pd.concat([curve[:5], pd.DataFrame({"M_kNm": ["pause"]}), curve[5:]])
    expected = pytest.approx(run(curve)[0].stress_MPa.tolist())
    assert run(noted, "--skip-rows", "7")[0].stress_MPa.tolist() == expected


def test_a_load_that_disagrees_with_its_moment_is_pointed_out():
    member = {"span_mm": 3000, "shear_span_mm": 1000, "loading": "four_point"}
    curve, member["self_weight"] = diagram(), "none"
    assert "disagrees" not in run(curve.assign(P_kN=2 * curve.M_kNm), **member)[1]
    law, said = run(curve.assign(P_kN=curve.M_kNm), **member)
    assert "row 34: M_kNm is used, and P_kN disagrees with it by a factor of 2" in said
    # With a dead load the factor differs from reading to reading.
    said = run(curve.assign(P_kN=curve.M_kNm), **member | {"self_weight": "zeroed"})[1]
    assert said.count("disagrees") == 1
    mixed = curve.assign(P_kN=2 * curve.M_kNm[::2], M_kNm=curve.M_kNm[1::2])
    assert run(mixed, **member)[0].stress_MPa.tolist() == pytest.approx(law.stress_MPa, abs=1e-4)


def test_unloading_is_named_and_can_be_left_out():
    curve = diagram()
    loop = pd.concat([curve[:15], curve[8:]])
    with pytest.raises(InputError, match="row 17, column curvature_per_m: the curvature must rise"):
        run(loop)
    law, said = run(loop, "--rising")
    assert "--rising: 7 readings" in said
    assert law.stress_MPa.tolist() == run(curve)[0].stress_MPa.tolist()


def test_stops_at_yield_or_where_told():
    law, said = run(diagram(), fy_MPa=300)
    assert 48 < law.M_kNm.max() < 52.4 and "above the yield moment" in said
    assert 38 < run(diagram(), "--up-to", "40")[0].M_kNm.max() <= 40


def test_a_wrong_modulus_is_pointed_out():
    assert "elastic curvature" not in run(diagram())[1]
    assert "1.31 times the elastic curvature" in run(diagram(), Ec_MPa=40000)[1]


def test_a_dense_noisy_diagram_is_thinned_and_inverted():
    curve = diagram(3000)
    curve["curvature_per_m"] *= np.random.default_rng(0).normal(1, 0.01, len(curve))
    law, said = run(curve, "--rising")
    stresses = np.interp([2, 5, 10], law.strain_over_ecr, law.stress_over_fct)
    assert stresses == pytest.approx([0.375, 0.235, 0.135], abs=0.01)
    assert len(law) == 200 and "derived at 200" in said


def test_a_point_without_a_root_is_named():
    curve = diagram()
    curve.loc[20, "M_kNm"] *= 3
    with pytest.raises(InputError, match=r"curve\.csv, row 22: no root"):
        run(curve, "--no-smooth")


@pytest.mark.parametrize(
    ("change", "flags", "section", "message"),
    [
        (lambda c: c[:6], [], {}, r"too short: 3 usable readings \(rows 5, 6, 7\)"),
        (lambda c: c[:0], [], {}, "too short|no rows"),
        (lambda c: c.assign(M_kNm=c.M_kNm.mask(c.index == 9)), [], {}, "row 11.*needs its moment"),
        (lambda c: c[["M_kNm"]], [], {}, "column curvature_per_m: the column is missing"),
        (lambda c: c * [1, 1e-3], [], {}, "row 5: no root.*check the units"),
        (lambda c: c, [], {"d_mm": 450}, "section.csv, row 2, column d_mm: must lie between"),
        (lambda c: c, [], {"fcm_MPa": None}, "column fcm_MPa: is needed"),
        (lambda c: c, [], {"bf_mm": 500, "hf_mm": 80}, "rectangles only"),
        (lambda c: c, [], {"N_kN": 50}, "axial load not modelled"),
        (lambda c: c, ["--noise", "nan"], {}, "--noise must be a number above zero"),
        (lambda c: c, ["--out", "curve.csv"], {}, "would overwrite"),
        (lambda c: c, ["--out", "curve.csv/law.csv"], {}, "cannot be written"),
    ],
)
def test_refusals(change, flags, section, message):
    with pytest.raises(InputError, match=message):
        run(change(diagram()), *flags, **section)
    assert not Path("law.csv").exists()
