"""What outlives a failed gauge: the loads, the other gauge and the warning. All is made up."""

import numpy as np
import pandas as pd
import pytest

from calcobs.datasets.first_loading import Curve
from calcobs.datasets.load import load_dataset
from calcobs.datasets.record_end import doubt_of, end_of
from calcobs.studies.preview import previews_of
from synthetic_adding import BEAMS, OWN, add, readings
from synthetic_known_curve import curve, deflection, write_beams

COLUMN = "deflection_mm"
TWO_GAUGES = {"left (mm)": COLUMN, "right (mm)": COLUMN}


def loading(count, noise=0.0):
    load = np.linspace(0, 138, count)
    return load, deflection(load) + np.random.default_rng(0).normal(0, noise, count)


def add_curve(load, *gauges, **options):
    headers = TWO_GAUGES if gauges[1:] else ["Deflection (mm)"]
    table = pd.DataFrame({"Load (kN)": load} | dict(zip(headers, gauges, strict=True)))
    files = {"t.csv": BEAMS, "S1.csv": table.to_csv(index=False)}
    return add(files, columns=TWO_GAUGES if gauges[1:] else {}, **options)


def stored_warnings(folder=OWN):
    return [it for it in load_dataset(folder).problems if "no reading and" not in it.cause]


@pytest.mark.parametrize("afterwards", [0, 9999, np.nan])
def test_the_loads_of_a_log_outlive_its_gauge(afterwards):
    load, x = loading(600, 0.01)
    add_curve(load, np.where(load > 90, afterwards, x))
    loads, read = readings()
    assert loads.max() == pytest.approx(138, abs=0.2)
    assert loads[~np.isnan(read)].max() == pytest.approx(90, abs=2)


def test_the_end_of_a_log_is_reported_at_every_reading_and_once_by_add():
    load, x = loading(600, 0.01)
    account = add_curve(load, np.where(load > 90, -20, x))
    (warning,) = stored_warnings()
    assert warning.file.endswith("S1.csv")
    assert (warning.row, warning.column) == (np.argmax(load > 90) + 2, "Deflection (mm)")
    assert "to -20 while the load rises" in warning.cause
    assert sum("ends there" in it.cause for it in account.problems) == 1


def test_merged_groups_are_reported_at_every_reading():
    two = pd.concat([curve().assign(Side="left"), curve(load=1.02).assign(Side="right")])
    add({"t.csv": BEAMS, "S1.csv": two.drop(columns="specimen").to_csv(index=False)})
    assert any("into 2 curves" in it.cause for it in stored_warnings())


@pytest.mark.parametrize(("count", "noise"), [(15, 0), (600, 0.003)])
def test_a_dead_gauge_is_left_out_of_the_mean(count, noise):
    load, x = loading(count, noise)
    add_curve(load, x, x - deflection(load))
    assert np.interp(100, *readings()) == pytest.approx(deflection(100), rel=0.01)
    (warning,) = stored_warnings()
    assert (warning.column, "left out" in warning.cause) == ("right (mm)", True)


def test_unlike_gauges_are_averaged_with_a_warning():
    load, x = loading(15)
    add_curve(load, x, 0.3 * x)
    assert readings()[1] == pytest.approx(0.65 * x)
    assert "moves 30% as far" in stored_warnings()[0].cause


def test_each_gauge_is_drawn_with_its_own_sign():
    load, x = loading(15)
    add_curve(load, x, -1.1 * x)
    (preview,) = previews_of(load_dataset(OWN))
    assert preview.written.x == pytest.approx(np.append(x, 1.1 * x))
    assert not stored_warnings()


@pytest.mark.parametrize(("count", "noise"), [(40, 0.004), (3000, 0.002), (3000, 0.02)])
def test_noise_hides_neither_a_standstill_nor_a_slip(count, noise):
    load, x = loading(count, noise)
    true = deflection(load)
    for failed in x - true + np.minimum(true, 6), x + 3 * (true > 6):
        end = end_of(Curve(load, failed), COLUMN)
        assert true[end.position] == pytest.approx(6, abs=0.35)
    assert end_of(Curve(load, x), COLUMN) is doubt_of(Curve(load, x), COLUMN) is None


def test_a_small_leap_is_doubted_and_not_cut():
    load, x = loading(600, 0.005)
    add_curve(load, x + 1.4 * (load > 80))
    assert not np.isnan(readings()[1]).any()
    assert "The later readings are used" in stored_warnings()[0].cause


def test_creep_under_a_held_load_is_no_slip():
    load, x = loading(15)
    held = Curve(np.insert(load, 9, load[8]), np.concatenate([x[:9], x[8:] + 2]))
    assert end_of(held, COLUMN) is doubt_of(held, COLUMN) is None


@pytest.mark.parametrize("count", [30, 400])
def test_the_tag_keeps_the_readings_after_a_code_but_not_the_code(count):
    load, x = loading(count)
    add_curve(load, np.where(abs(load - 60) < 3, -9999, x), constants={"tags": "whole_record"})
    loads, read = readings()
    known = ~np.isnan(read)
    assert read[known] == pytest.approx(deflection(loads[known]), abs=0.05)
    assert loads[known].max() > 137
    assert "-9999" in stored_warnings()[0].cause


@pytest.mark.parametrize(("column", "value"), [("P_kN", 9999), (COLUMN, 0)])
def test_one_impossible_cell_has_one_warning_and_is_not_used(tmp_path, column, value):
    table = curve()
    table.loc[3, column] = value
    dataset = load_dataset(write_beams(tmp_path / "d", readings=table))
    assert [(it.row, it.column) for it in dataset.problems] == [(5, column)]
    assert np.isnan(dataset.readings.loc[3, COLUMN])


def test_a_record_over_time_goes_on_after_a_code():
    record = "Duration (days),Deflection (mm)\n0,4.4\n7,5.3\n28,-9999\n90,7\n"
    conditions = {"P_kN": "60", "loading_age_days": "28", "RH_pct": "55"}
    add({"t.csv": BEAMS, "S1.csv": record}, constants=conditions)
    dataset = load_dataset(OWN)
    assert any("-9999, which is a sensor's code" in it.cause for it in dataset.problems)
    (preview,) = previews_of(dataset)
    assert preview.read.x.tolist() == [4.4, 5.3, 7]


def test_a_lone_gauge_is_dead_only_if_it_does_not_follow_the_load():
    load, x = loading(600, 0.003)
    assert "does not move" in doubt_of(Curve(load, x - deflection(load)), COLUMN)[1]
    shuffled = np.random.default_rng(0).permutation(load)
    assert doubt_of(Curve(shuffled, shuffled / 7), COLUMN) is None
