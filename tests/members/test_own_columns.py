"""A user's own columns mean the same in any company, and a beam's meanings stay off them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.datasets import collection
from calcobs.datasets.assemble import stack_tables
from calcobs.datasets.load import load_dataset
from calcobs.methods.discovery import load_methods
from calcobs.report.palette import style_of, styles_of
from synthetic_adding import add
from synthetic_ties import forget_new_methods
from synthetic_walls import write_dataset

BEAM = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "As_mm2": 600, "fcm_MPa": 33}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    forget_new_methods(monkeypatch)
    monkeypatch.chdir(tmp_path)


def register(function, quantity="v", unit="", kind="wall"):
    calcobs.method("mine", quantity=quantity, kind=kind, unit=unit, citation="none")(function)


def dataset(name, kind="wall", title="Synthetic", **columns):
    table = pd.DataFrame({"specimen": [f"{name}1"], "obs_v": 1.0} | columns).to_csv(index=False)
    folder = write_dataset(name, kind, table)
    description = folder / "dataset.yaml"
    description.write_text(description.read_text("utf-8").replace("Synthetic", title), "utf-8")
    return load_dataset(folder)


def compare(*datasets, quantity="v", **settings):
    specimens = stack_tables([each.specimens for each in datasets])
    tests = collection.Tests(specimens, datasets[0].readings, [])
    return calcobs.compare(quantity, tests=tests, kind=specimens["kind"][0], **settings)


def calculated(**columns):
    row = {"method": "mine", "quantity": "v"} | columns
    return calcobs.calculate(pd.DataFrame([row])).iloc[0]


@pytest.mark.parametrize(
    ("symbol", "one", "other", "expected"),
    [
        ("fibre", {"fibre_pct": 1}, {"fibre_permille": 10}, [7, 7]),
        ("fibre", {"fibre_pct": 1}, {"fibre": 0.01}, [7, 0.01]),
        ("fibre_pct", {"fibre_pct": 1}, {"fibre_permille": 20}, [1, 2]),
        ("fibre_pct", {"fibre_pct": 1}, {"fibre": 0.01}, [1, 7]),
        ("cure", {"cure_weeks": 4}, {"cure_days": 3}, [7, 7]),
        ("cure_days", {"cure_weeks": 4}, {"cure_days": 3}, [28, 3]),
        ("grip", {"grip_in": 1}, {"grip_mm": 3}, [25.4, 3]),
        ("grip", {"grip_in": 1}, {"grip": 3}, [25.4, 3]),
        ("grip", {"grip_kN": 1}, {"grip_mm": 3}, [1000, 3]),
        ("humidity", {"humidity_permille": 450}, {"humidity": 0.6}, [45, 0.6]),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_a_symbol_gives_the_same_alone_and_beside_another_dataset(symbol, one, other, expected):
    register(lambda c: c.get(symbol, 7))
    a, b = dataset("a", **one), dataset("b", **other)
    for company in (a,), (b,), (a, b), (b, a):
        found = compare(*company).ratios.set_index("dataset")["x_calc"]
        wanted = dict(zip("ab", expected, strict=True))
        assert found.to_dict() == pytest.approx({name: wanted[name] for name in found.index})


def test_a_method_is_told_to_name_the_unit_of_a_ratio():
    register(lambda c: c.fibre)
    row = calculated(fibre_permille=10)
    assert row["status"] == "missing_fibre"
    assert "write c.fibre_permille" in row["warning"]


def test_a_stored_rho2_in_another_unit_makes_no_top_bars_but_is_told():
    register(lambda c: 1 + c.As2, kind="beam")
    own, known = (
        dataset("a", "beam", **BEAM, rho2_permille=5),
        dataset("b", "beam", **BEAM, rho2_pct=0.5),
    )
    rows = compare(own, known).ratios
    assert list(rows["x_calc"]) == pytest.approx([1, 361])
    assert "only from rho2_pct" in rows["warning"][0]
    assert calculated(**BEAM, rho2_permille=5)["x_calc"] == pytest.approx(361)


def test_a_filter_tells_of_tests_whose_column_states_no_unit():
    register(lambda c: 1.0)
    with pytest.warns(UserWarning, match="blank in 1 of the tests, which have fibre instead"):
        compare(dataset("a", fibre_pct=1), dataset("b", fibre=0.01), filters={"fibre_pct": 1})


def test_a_column_can_be_named_by_its_header():
    register(lambda c: 1.0)
    tests = dataset("a", **{"Fibres (%)": 1}), dataset("b", **{"Fibres (%)": 2})
    assert list(compare(*tests, band_by="Fibres (%)", bands=[1.5]).ratios["band_value"]) == [1, 2]


def test_bands_of_a_ratio_that_no_test_states_are_warned_of_only_if_asked_for(recwarn):
    register(lambda c: 1.0)
    walls = dataset("a")
    compare(walls)
    assert not recwarn.list
    with pytest.warns(UserWarning, match="no test that counts has a value of rho_pct"):
        compare(walls, band_by="rho_pct")


def test_a_result_may_be_in_per_cent():
    register(lambda c: 0.015, "drift", "pct")
    tests = dataset("a", obs_drift_pct=1.5), dataset("b", obs_drift_permille=30)
    rows = compare(*tests, quantity="drift").ratios
    assert list(rows["ratio"]) == pytest.approx([1, 0.5])
    assert (rows["x_calc"][0], rows["unit"][0]) == (pytest.approx(1.5), "%")


def test_predictions_of_a_result_in_per_cent_must_state_their_unit():
    register(lambda c: 0.015, "drift", "pct")
    walls, methods = dataset("a", obs_drift_pct=1.5), [{"id": "fe", "predictions": "fe.csv"}]
    Path("fe.csv").write_text("specimen,drift_permille\na1,30\n", encoding="utf-8")
    assert compare(walls, quantity="drift", methods=methods).ratios["ratio"][0] == pytest.approx(2)
    Path("fe.csv").write_text("specimen,drift\na1,3\n", encoding="utf-8")
    with pytest.raises(calcobs.InputError, match="write it as drift_pct"):
        compare(walls, quantity="drift", methods=methods)


def test_a_users_method_with_no_result_at_all_is_named():
    register(lambda c: c.t)
    with pytest.warns(UserWarning, match="mine has no result for any test, mostly as missing_t"):
        compare(dataset("a"))


def test_the_ratio_of_an_own_kind_may_have_a_default():
    register(lambda c: c.get("rho", 0.0025))
    assert calculated(t_mm=100)["x_calc"] == 0.0025
    register(lambda c: c.rho)
    assert calculated(t_mm=100)["status"] == "missing_rho_pct"


@pytest.mark.parametrize("symbol", ["x1", "I1", "x2", "I2", "Mcr"])
def test_an_own_kind_has_no_beams_section(symbol):
    register(lambda c: getattr(c, symbol))
    assert calculated(**BEAM, shape="rectangle")["status"] == "no_beam_section"


def test_a_capital_letter_is_an_own_kinds_own_size():
    piles = dataset("a", "pile", D_mm=600, **{"H (m)": 18, "Cover (mm)": 75}).specimens
    assert piles.filter(regex="_mm?$").iloc[0].to_dict() == {"D_mm": 600, "H_m": 18, "cover_mm": 75}
    assert dataset("b", "beam", D_mm=360).specimens["d_mm"][0] == 360


def test_add_reads_a_table_of_bored_piles():
    table = "Source,Pile,D (mm),H (m),Reinforcement,a/d,V (kN)\n"
    table += "A,P1,600,9,8Ø20,2,90\nA,P2,800,8,9Ø25,3,99\n"
    account = add({"t.csv": table}, kind="Bored pile", columns={"V": "obs_v_kN"})
    first = load_dataset(account.folder).specimens.iloc[0]
    assert account.problems == []
    names = ["specimen", "D_mm", "H_m", "bars", "a_over_d"]
    assert list(first[names]) == ["P1", 600, 9, "8Ø20", 2]


def test_a_header_a_over_d_written_by_hand_is_a_near_miss():
    assert "is it a_over_d?" in str(dataset("a", **{"a/d": 0.5}).problems[0])


@pytest.mark.parametrize(
    ("title", "columns", "kind"),
    [
        ("Flat slabs", {}, "slab"),
        ("Tests", {"Wall no.": "W1"}, "wall"),
        ("Tests", {"obs_punching_kN": 300}, "slab"),
        ("Tests", {"b_mm": 3000, "span_mm": 2800}, "slab"),
        ("Tests", {"b_mm": 50, "N_kN": 100}, "wall"),
        ("One-way slabs", {"b_mm": 3000, "span_mm": 2800}, None),
        ("Tests", {"b_mm": 2000, "span_mm": 6000}, None),
        ("Tests", {"b_mm": 50}, None),
    ],
)
def test_slabs_or_walls_declared_as_beams_are_warned_of(title, columns, kind):
    problems = dataset("a", "beam", title, **BEAM | columns).problems
    doubts = [problem.cause for problem in problems if problem.key == "kind"]
    assert [f"`kind: {kind}`" in cause for cause in doubts] == ([True] if kind else [])


def test_the_report_does_not_take_a_namesake_for_the_built_in_quantity():
    register(lambda c: 10.0, "long_term_deflection", "in")
    result = compare(dataset("a", obs_long_term_deflection_in=0.4), quantity="long_term_deflection")
    (group,) = result._study.groups
    assert (group.over_time, group.record.unit, group.record.reading) == (False, "in", "")


def test_the_users_methods_of_a_study_differ_in_colour():
    labels = [f"m{i}" for i in range(7)]
    assert len({style_of(label, None).colour for label in labels}) < 7
    assert len({style.colour for style in styles_of(dict.fromkeys(labels)).values()}) == 7


def test_a_file_that_fails_half_way_names_the_methods_that_still_run():
    Path("half.py").write_text(
        "import calcobs\n"
        "calcobs.method('early', quantity='v', unit='', citation='none')(lambda c: 1)\n1 / 0\n",
        encoding="utf-8",
    )
    assert load_methods(Path())[0].cause.endswith("still run: early")


def test_a_blank_is_not_filled_from_a_namesake_of_another_dimension():
    register(lambda c: c.get("grip", 7))
    walls = dataset("a", specimen=["1", "2"], grip_mm=[3, np.nan], grip_kN=[1, 2])
    assert list(compare(walls).ratios["x_calc"]) == [3, 7]


def test_a_derived_column_is_derived_though_another_dataset_states_it():
    register(lambda c: c.a_over_d, kind="beam")
    derived = dataset("a", "beam", **BEAM, shear_span_mm=1080)
    stated = dataset("b", "beam", **BEAM, a_over_d=2)
    assert list(compare(derived).ratios["x_calc"]) == [3]
    assert list(compare(derived, stated).ratios["x_calc"]) == [3, 2]


@pytest.mark.parametrize("cell", [2, "short"])
def test_a_filter_derives_a_column_though_another_dataset_states_it(cell):
    register(lambda c: c.b, kind="beam")
    derived = dataset("a", "beam", **BEAM, shear_span_mm=1080)
    stated = dataset("b", "beam", **BEAM, a_over_d=cell)
    rows = compare(derived, stated, filters={"a_over_d": {"min": 3}}).ratios
    assert list(rows.query("status == 'ok'")["dataset"]) == ["a"]
