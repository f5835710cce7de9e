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


def record(text, **options):
    account = add({"beams.csv": BEAMS, "S1.csv": text}, citation="none", **options)
    return account, load_dataset(OWN).readings.query("specimen == 'S1'")


@pytest.mark.parametrize(
    ("time", "day"),
    [
        ("Time (days)", 1),
        ("Time under load (days)", 1),
        ("Days after loading", 1),
        ("Weeks since loading", 1 / 7),
        ("Time (h)", 24),
        ("Duration (hours)", 24),
    ],
)
@pytest.mark.parametrize("with_load", [True, False])
def test_a_log_with_its_loading_and_unloading_is_a_record_over_time(time, day, with_load):
    rows = [(0, 0, 0), (0, 30, 2), (0, 60, 4), (7, 60, 6), (70, 59, 9), (71, 0, 5), (140, 0, 4)]
    lines = [f"{t * day},{w},20{f',{P}' * with_load}\n" for t, P, w in rows]
    account, found = record(
        f"{time},Deflection (mm),Air{',Load (kN)' * with_load}\n{''.join(lines)}"
    )
    assert found[["duration_days", LONG_TERM]].iloc[4].tolist() == pytest.approx([70, 9])
    assert "not used: Air" in account.told


@pytest.mark.parametrize(
    ("time", "cells"),
    [("Time (days)", (0, 0, 0, 3, 3)), ("Date", [f"2024-0{n}-01" for n in (1, 1, 1, 2, 3)])],
)
def test_a_log_of_a_few_days_or_with_dates_is_asked_about(time, cells):
    rows = zip(cells, (0, 20, 40, 40, 60), (0, 1, 2, 2.5, 4), strict=True)
    text = f"{time},Load (kN),Deflection (mm)\n" + "".join(f"{t},{P},{w}\n" for t, P, w in rows)
    assert f"Deflection (mm)={LONG_TERM}" in refused({"beams.csv": BEAMS, "S1.csv": text})
    assert LONG_TERM not in record(text, columns={"Deflection (mm)": "deflection_mm"})[1]


def test_a_short_test_logged_in_hours_stays_short():
    text = "Time (h),Load (kN),Deflection (mm)\n0,20,1\n1,58,4\n2,59,8\n3,60,12\n"
    assert LONG_TERM not in record(text)[1]


def test_dates_are_no_time_and_the_advice_says_what_is():
    files = {"beams.csv": BEAMS, "S1.csv": "Date,Deflection (mm)\n2024-01-01,4\n2025-01-01,9\n"}
    assert "duration_days from loading, as numbers and not as dates" in refused(files)


def one_result(deflections, cells):
    headers = ",".join(f"{words} deflection (mm)" for words in deflections)
    return {"t.csv": f"{HEAD},t0 (days),Duration (days),{headers}\n{ROW},28,400,{cells}\n"}


@pytest.mark.parametrize("growth", ["Long-term", "Time-dependent", "Creep"])
def test_the_total_deflection_comes_before_its_growth(growth):
    account = add(one_result(["Immediate", growth, "Total"], "4,5,9"))
    assert load_dataset(OWN).readings[LONG_TERM].tolist() == [9]
    assert account.problems == []


def test_what_may_be_only_the_growth_is_warned_of_or_refused():
    (found,) = add(one_result(["Immediate", "Long-term"], "4,9")).problems
    assert "only the growth" in found.cause
    files = one_result(["Immediate", "Additional long-term"], "4,5")
    assert "only the growth" in refused(files, name="other")
    files = {"beams.csv": BEAMS, "S1.csv": "Days after loading,Creep deflection (mm)\n1,1\n90,5\n"}
    assert "only the growth" in refused(files, name="other")


@pytest.mark.parametrize(
    ("times", "name", "days"),
    [
        (("at 0 days", "at 90 days"), "duration_days", [0, 90]),
        (("after 1 week", "after 2 years"), "duration_days", [7, 730.5]),
        (("at age 28 d", "at age 90 d"), "age_days", [28, 90]),
        (("at 28 days", "at 90 days"), None, None),
    ],
)
def test_a_column_for_each_time(times, name, days):
    headers = ",".join(f"Deflection {time} (cm)" for time in times)
    files = {"t.csv": f"{HEAD},t0 (days),{headers}\n{ROW},28,0.4,0.9\n"}
    if name is None:
        assert "from casting or from loading" in refused(files)
        return
    account = add(files, citation="none")
    found = load_dataset(OWN).readings[[name, LONG_TERM, "P_kN"]].to_numpy().T.tolist()
    assert found == [days, [4, 9], [60, 60]]
    assert (account.missing, account.problems) == ([], [])


def test_what_is_said_of_a_load_per_length_of_shrinkage_and_of_cement():
    head = HEAD.replace("(kN)", "(kN/m)") + ",t0 (days),t (days),a(t) (mm),Shrinkage,Cement"
    account = add({"t.csv": f"{head}\n{ROW},28,400,9,0.0004,CEM I\n"}, citation="none")
    assert ["has no load beside it" in line for line in account.missing] == [True]
    assert "before loading" in account.told
    assert "cement_class is one of S, N, R" in account.told


def test_written_bars_under_the_header_reinforcement():
    head, row = HEAD.replace("As (mm2)", "Reinforcement"), ROW.replace("603", "3Ø16")
    add({"t.csv": f"{head},Deflection (mm)\n{row},4\n"})
    assert load_dataset(OWN).specimens["bars"].item() == "3Ø16"
