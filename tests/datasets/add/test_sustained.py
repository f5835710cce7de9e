"""Sustained-load tests. All figures are synthetic."""

import pytest

from calcobs.datasets.load import load_dataset
from synthetic_adding import OWN, add, refused

HEAD = "Beam,b (mm),h (mm),d (mm),As (mm2),fc (MPa),L (mm),Load type,Sustained load (kN),RH (%)"
ROW = "S1,200,300,260,603,35,3000,uniform,60,55"
BEAMS = f"{HEAD},Age at loading (days)\n{ROW},28\n{ROW.replace('S1', 'S2')},28\n"
LONG_TERM = "long_term_deflection_mm"


@pytest.mark.parametrize(
    ("header", "cells", "days"),
    [
        ("t0 (days),t (days),Final deflection (mm)", "28,758,9", {"age_days": 758}),
        (
            "Age at loading (weeks),Duration (years),Deflection (cm)",
            "4,2,0.9",
            {"duration_days": 730.5},
        ),
        ("ti (d),Age (months),a(i) (mm),a(t) (mm)", "28,24,4,9", {"age_days": 730.5}),
        ("loading_age_days,age_years,long_term_deflection_mm", "28,2,9", {"age_days": 730.5}),
    ],
)
def test_one_result_a_beam(header, cells, days):
    account = add({"t.csv": f"{HEAD},{header}\n{ROW},{cells}\n"}, citation="none")
    dataset = load_dataset(OWN)
    point = dataset.specimens.iloc[0].to_dict() | dataset.readings.iloc[0].dropna().to_dict()
    wanted = days | {"loading_age_days": 28, "humidity_pct": 55, "P_kN": 60, LONG_TERM: 9}
    assert {name: point[name] for name in wanted} == pytest.approx(wanted)
    assert (account.missing, account.problems) == ([], [])


@pytest.mark.parametrize(
    ("text", "options", "time"),
    [
        ("Age (days),Deflection (mm)\n28,4\n365.25,9\n", {}, "age_days"),
        ("Time (months),Deflection (mm)\n0,4\n12,9\n", {}, "duration_days"),
        ("Duration;Load;Deflection\nyears;kN;mm\n0,1;60;-4\n1;60;-9\n", {}, "duration_days"),
        ("Age,Deflection\n1,4\n12,9\n", {"units": ["months", "mm"]}, "age_days"),
        ("0.1,4\n1,9\n", {"columns": {"X": "age_years", "Y": LONG_TERM}}, "age_days"),
        (
            "x,S1,S2\n1,4,5\n12,9,10\n",
            {"columns": {"x": "age_months", "Y": "deflection_mm"}},
            "age_days",
        ),
        ("Age (years),S1 (mm),S2 (mm)\n0.1,4,5\n1,9,10\n", {}, "age_days"),
        ("Age (years),S1 deflection (mm),S2 deflection (mm)\n0.1,4,5\n1,9,10\n", {}, "age_days"),
        ("Beam,Age (years),Deflection (mm)\nS1,0.1,4\nS1,1,9\nS2,1,10\n", {}, "age_days"),
        (
            "Age (years),W1 (mm),W2 (mm)\n0.1,3,5\n1,8,10\n",
            {"columns": {"W1": LONG_TERM, "W2": LONG_TERM}},
            "age_days",
        ),
    ],
)
def test_deflection_against_time(text, options, time):
    add({"beams.csv": BEAMS, "S1.csv": text}, **options)
    found = load_dataset(OWN).readings.query("specimen == 'S1'")
    assert found[[LONG_TERM, "P_kN"]].values.tolist() == [[4, 60], [9, 60]]
    assert found[time].iloc[-1] == pytest.approx(365.25)


def test_a_time_that_could_count_from_casting_or_from_loading_is_asked_about():
    files = {"beams.csv": BEAMS, "S1.csv": "Time (months),Deflection (mm)\n1,4\n12,9\n"}
    assert '"Time (months)=age_months"' in refused(files)
    add(files, columns={"Time (months)": "duration_months"})
    assert load_dataset(OWN).readings["duration_days"].iloc[-1] == pytest.approx(365.25)
    assert "leave out --zero" in refused(
        files, name="other", zero=True, columns={"Time (months)": "age_months"}
    )


def test_a_humidity_as_a_fraction_is_warned_of():
    table = f"{HEAD.replace(' (%)', '')},t0 (days),t (days),a(t) (mm)\n{ROW[:-2]}0.55,28,758,9\n"
    assert [(p.severity, p.column) for p in add({"t.csv": table}).problems] == [("warning", "RH")]


def test_a_short_test_with_an_age_stays_short():
    beams = f"{HEAD},Age (days),Deflection (mm)\n{ROW},28,4\n"
    curve = "Time (days),Load (kN),Deflection (mm)\n0,0,0\n0.01,20,1\n0.02,40,2\n"
    add({"beams.csv": beams})
    add({"beams.csv": BEAMS, "S1.csv": curve}, "curve")
    for name in "own", "curve":
        assert LONG_TERM not in load_dataset(OWN.with_name(name)).readings
