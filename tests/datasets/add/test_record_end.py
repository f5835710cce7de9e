"""A gauge that fails ends its record, and changes nothing before it. All curves are made up."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calcobs.cli.pictures import draw_dataset
from calcobs.datasets.first_loading import Curve
from calcobs.datasets.load import inspect_dataset, load_dataset
from calcobs.datasets.record_end import end_of, gauge_direction
from calcobs.studies.preview import previews_of
from synthetic_adding import BEAMS, OWN, add, readings, refused
from synthetic_known_curve import DEFLECTIONS, LOADS, curve, deflection, logged, write_beams

INPUTS = Path(__file__).parent / "synthetic_inputs" / "gauge_removed"
FAILURES = {
    "taken off": lambda x: 0 * x - 12,
    "falls to zero": lambda x: 0 * x,
    "set to zero again": lambda x: x - x[0],
    "full scale": lambda x: 0 * x + 50,
    "code": lambda x: 0 * x + 9999,
    "negative code": lambda x: 0 * x - 99999,
    "overload": lambda x: 0 * x + 9.9e37,
    "slips": lambda x: x + 20,
}


def failing(count, failure, sign=1):
    load = np.linspace(0, 138, count)
    x = deflection(load)
    x[load > 90] = FAILURES[failure](x[load > 90])
    return Curve(load, sign * x)


def as_file(record):
    columns = {"Load (kN)": record.load, "Deflection (mm)": record.x}
    return pd.DataFrame(columns).to_csv(index=False)


def said(problems):
    return "\n".join(problem.cause for problem in problems)


@pytest.mark.parametrize("failure", FAILURES)
@pytest.mark.parametrize("count", [30, 2000])
@pytest.mark.parametrize("sign", [1, -1])
def test_each_failure_ends_the_record_where_it_happens(failure, count, sign):
    record = failing(count, failure, sign)
    assert gauge_direction(record) == sign
    assert end_of(record, "deflection_mm").position == np.argmax(record.load > 90)


def test_a_gauge_that_runs_out_of_travel():
    load = np.linspace(0, 138, 40)
    x = deflection(load)
    assert end_of(Curve(load, np.minimum(x, 8)), "deflection_mm").position == np.argmax(x > 8)


@pytest.mark.parametrize("seed", range(20))
def test_a_sound_record_has_no_end(seed):
    count, noise = (60, 300, 5000, 20_000)[seed % 4], (0, 0.002, 0.005, 0.01, 0.02)[seed % 5]
    assert end_of(Curve(*logged(count, noise, seed)), "deflection_mm") is None


def test_cracking_yielding_and_newtons_are_no_failures():
    load = np.linspace(0, 40, 81)
    cracks = Curve(load, np.where(load < 20, 0.03 * load, 3 + 0.3 * (load - 20)))
    in_newtons = Curve(np.linspace(0, 19998, 21), np.linspace(0, 5, 21))
    for record in cracks, in_newtons, Curve(LOADS, DEFLECTIONS):
        assert end_of(record, "deflection_mm") is None


@pytest.mark.parametrize("file", ["K1.csv", "K1_short.csv"])
def test_a_removed_gauge_turns_no_sign(file):
    for name in "beams.csv", file:
        shutil.copy(INPUTS / name, name)
    account = add(dict.fromkeys(["beams.csv", file]))
    assert "leaps from" in said(account.problems)
    load, x = readings("K1")
    assert np.interp(70.48, load, x) == pytest.approx(5.903, abs=0.002)
    assert 8.6 < np.nanmax(x) < 9.2
    (preview,) = previews_of(load_dataset(OWN))
    assert (preview.written.x.min(), preview.read.x.min()) == (-12, 0)
    assert len(preview.levels) == 10
    assert np.interp(70.48, *preview.estimate) == pytest.approx(5.903, rel=0.25)


@pytest.mark.parametrize("failure", ["taken off", "code", "full scale"])
def test_a_noisy_log_is_cleaned_up_to_its_end(failure):
    load, x = logged(5000, 0.002)
    x[3400:] = FAILURES[failure](x[3400:])
    account = add({"t.csv": BEAMS, "S1.csv": as_file(Curve(load, -x))})
    assert "The record ends there" in said(account.problems)
    load, x = readings()
    assert np.interp([30, 70, 90], load, x) == pytest.approx(deflection([30, 70, 90]), rel=0.03)
    assert np.nanmax(x) < 9
    assert load.max() == pytest.approx(146, abs=0.5)


@pytest.mark.parametrize("count", [30, 400])
def test_the_tag_keeps_the_whole_record(count):
    files = {"t.csv": BEAMS, "S1.csv": as_file(failing(count, "slips"))}
    account = add(files, constants={"tags": "whole_record"})
    assert "ends there" not in said(account.problems)
    assert readings()[1].max() > 30


def test_a_stored_record_with_its_sign_turned_opens_and_is_reported(tmp_path):
    record = failing(30, "taken off", -1)
    table = pd.DataFrame({"specimen": "S1", "P_kN": record.load, "deflection_mm": record.x})
    problems = load_dataset(write_beams(tmp_path / "d", readings=table)).problems
    assert "against the load's direction; set `columns: {deflection_mm" in said(problems)


@pytest.mark.parametrize(
    ("factor", "words"),
    [(-1, "-6.9 is against the load"), (0.1, "0.69 is against"), (10, "leaps from 2.6 to 69")],
)
def test_one_wild_reading_is_reported(tmp_path, factor, words):
    table = curve()
    table.loc[3, "deflection_mm"] *= factor
    (problem,) = load_dataset(write_beams(tmp_path / "d", readings=table)).problems
    assert (problem.row, words in problem.cause) == (5, True)


def test_a_gauge_that_counts_down_needs_zero():
    files = {"t.csv": BEAMS, "S1.csv": as_file(Curve(LOADS, 50 - DEFLECTIONS))}
    assert "give --zero" in refused(files)
    add(files, zero=True)
    assert readings()[1] == pytest.approx(DEFLECTIONS)


def test_a_column_that_divides_a_curve_is_reported(tmp_path):
    two = pd.concat([curve().assign(Side="S1"), curve(load=1.02).assign(Side="007")])
    stored = inspect_dataset(write_beams(tmp_path / "d", readings=two))
    assert "into 2 curves (S1, 007), but they are read as one" in said(stored.problems)
    files = {"t.csv": BEAMS, "S1.csv": two.drop(columns="specimen").to_csv(index=False)}
    assert '--column "Side=specimen"' in said(add(files).problems)
    assert "2 curves" not in said(add(files, "ignoring", ignore=["Side"]).problems)
    add(files, "apart", columns={"Side": "specimen"})
    assert readings("007", OWN.with_name("apart"))[0] == pytest.approx(1.02 * LOADS)


def test_the_stages_of_one_loading_are_one_curve():
    load = np.linspace(0, 138, 30)
    table = pd.DataFrame({"P_kN": load, "deflection_mm": deflection(load), "Stage": load // 47})
    account = add({"t.csv": BEAMS, "S1.csv": table.to_csv(index=False)})
    assert "curves" not in said(account.problems)


def test_the_picture_has_results_and_curves(tmp_path):
    beams = [{"obs_moment_capacity_kNm": 75, "obs_own_kN": 3}]
    dataset = load_dataset(write_beams(tmp_path / "d", beams, curve()))
    moment, own, _ = previews_of(dataset)
    assert moment.estimated == pytest.approx([70.8], abs=0.1)  # As·fy·(d - a/2)
    assert np.isnan(own.estimated).all()
    assert "curves.png" in draw_dataset(dataset, tmp_path / "curves.png")
    assert (tmp_path / "curves.png").read_bytes().startswith(b"\x89PNG")
