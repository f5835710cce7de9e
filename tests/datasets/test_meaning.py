"""Flags, tags, marks and programmes are taken as they were meant. All figures are synthetic."""

import re
from pathlib import Path

import pytest

FAULTS = Path(__file__).parent / "synthetic_faults"


def table(header, *cells):
    rows = (
        f"B{i},200,300,260,{400 + 50 * i},35,{50 + 6 * i},{cell}\n"
        for i, cell in enumerate(cells, 1)
    )
    return f"specimen,b_mm,h_mm,d_mm,As_mm2,fcm_MPa,obs_moment_capacity_kNm,{header}\n" + "".join(
        rows
    )


def excluded(dataset):
    assert [p for p in dataset.problems if p.severity == "error"] == []
    return dataset.specimens["specimen"][dataset.specimens["excluded"] != ""].tolist()


def advice(problem):
    return re.findall("`(.*?)`", problem.cause)[0]


def test_stored_faults(checked):
    assert excluded(checked(FAULTS / "excluded_no")) == ["B3"]
    assert excluded(checked(FAULTS / "yaml_marks")) == ["1.10"]
    for name in "program_column", "programme_spelling":
        (found,) = checked(FAULTS / name).problems
        assert "programme" in found.cause


@pytest.mark.parametrize(
    ("no", "yes"), [("No", "YES"), ("FALSE", "TRUE"), (0, 1), ("nein", "ja"), ("ok", "dropped")]
)
def test_no_excludes_nothing(checked, no, yes):
    assert excluded(checked(table("excluded", no, "", yes))) == ["B3"]


@pytest.mark.parametrize("said", ["yes", "true", "1"])
def test_a_condition_on_a_flag_takes_every_way_to_say_it(checked, said):
    yaml = f"exclude: [{{where: {{spliced: {said}}}, reason: spliced}}]"
    assert excluded(checked(table("spliced", "Yes", "no", "y", ""), yaml=yaml)) == ["B1", "B3"]


def test_a_condition_ignores_letter_case_unless_it_is_met_exactly(checked):
    yaml = "exclude: [{where: {batch: Old}, reason: old}]"
    assert excluded(checked(table("BATCH", "old", "new"), yaml=yaml)) == ["B1"]
    assert excluded(checked(table("batch", "old", "Old"), yaml=yaml)) == ["B2"]


@pytest.mark.parametrize(
    ("header", "cells", "column", "expected"),
    [
        ("Shear failure", ("no", "Yes"), "tags", ["", "shear_failure"]),
        ("duplicate", (1, 0), "tags", ["duplicate", ""]),
        ("Include?", ("yes", "no"), "excluded", ["", "marked so in the table"]),
    ],
)
def test_a_flag_that_no_study_reads_is_told_with_its_rule(checked, header, cells, column, expected):
    (found,) = checked(table(header, *cells)).problems
    dataset = checked(table(header, *cells), yaml=advice(found))
    assert (dataset.specimens[column].tolist(), dataset.problems) == (expected, [])


@pytest.mark.parametrize(
    "other",
    [
        "smith and müller 2020",
        "Smith & Muller (2020)",
        "Smith_Müller,2020",
        "Smtih and Müller 2020",
    ],
)
def test_two_spellings_of_a_programme(checked, other):
    specimens = table("programme", "Smith and Müller 2020", f'"{other}"', "Lee 2020")
    (found,) = checked(specimens).problems
    dataset = checked(specimens, yaml=f"specimens: {{{advice(found)}}}")
    assert (dataset.specimens["programme"].nunique(), dataset.problems) == (2, [])


def test_programmes_that_only_look_alike(checked):
    names = (
        "Zhang 2020",
        "Chang 2020",
        "Zhang 2021",
        "Zhang 2020a",
        "Series A",
        "Series B",
        "1.1",
        "11",
    )
    assert checked(table("programme", *names)).problems == []


def test_a_ditto_mark_makes_no_programme(checked):
    dataset = checked(table("programme", "Lab A", "ditto", "〃", "Lab B"))
    assert dataset.specimens["programme"].tolist() == ["Lab A"] * 3 + ["Lab B"]


def test_a_row_of_means_amid_the_table_is_not_passed_over(checked):
    lines = table("note", *"abcdefghijkl").splitlines(keepends=True)
    lines.insert(3, "Mittelwert,200,300,260,475,35,59,\n")
    assert [problem.row for problem in checked("".join(lines)).problems] == [4]


@pytest.mark.parametrize(
    ("programmes", "yaml", "unknown"),
    [(("", ""), "", [0, 0]), (("", ""), "compilation: true", [1, 1]), (("A", ""), "", [0, 1])],
)
def test_unknown_programmes(checked, programmes, yaml, unknown):
    found = checked(table("programme", *programmes), yaml=yaml).specimens["programme_unknown"]
    assert (found.dtype, found.tolist()) == (bool, unknown)


def test_the_tags_of_a_whole_record_are_the_specimens(checked):
    readings = "specimen,M_kNm,curvature_per_m,tags\n" + "".join(
        f"{mark},{M},{M / 8000},{tag}\n"
        for mark, M, tag in [("B1", 20, "a"), ("B1", 30, "a"), ("B2", 20, "b"), ("B2", 30, "")]
    )
    assert checked(table("tags", "c", ""), readings).specimens["tags"].tolist() == ["c;a", ""]


def test_excels_lock_file_is_no_table(checked, tmp_path):
    (tmp_path / "synthetic").mkdir()
    (tmp_path / "synthetic" / "~$beams.xlsx").write_bytes(b"lock")
    dataset = checked(None)
    assert (dataset.status, dataset.problems) == ("awaiting data", [])


def test_the_limit_of_readings_is_the_stated_one(checked, monkeypatch):
    monkeypatch.setattr("calcobs.tables.limits.ROWS", 3)
    readings = "specimen,M_kNm,curvature_per_m\nB1,20,0.002\nB1,30,0.004\n"
    assert checked(table("note", ""), readings + "B1,40,0.006\n").problems == []
    twice = "measurements: [measurements.csv, measurements.csv]"
    (found,) = checked(table("note", ""), readings, twice).problems
    assert "more than the limit of 3 rows" in found.cause
