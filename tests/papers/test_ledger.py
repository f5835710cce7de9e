"""Verdicts, the files of published values, and the manifest."""

import json
import subprocess
import sys

import pandas as pd
import pytest

from calcobs.papers.claims import Paper
from calcobs.papers.findings import Findings
from calcobs.papers.ledger import ledger_rows
from calcobs.papers.run import run_part, write_ledger
from calcobs.report.tables.papers import ledger_table, read_papers

CLAIM = {"id": "x", "claim": "Made up", "place": "p. 1", "tolerance": 0.05, "tolerance_reason": "r"}


def findings(**claim):
    return Findings(Paper(title="Synthetic", citation="none", claims=[CLAIM | claim]))


def verdicts(found):
    return [row["verdict"] for row in ledger_rows("p", found.paper, found.values)]


@pytest.mark.parametrize(
    ("published", "comparison", "computed", "expected"),
    [
        (1.1, "equal", 1.15, ["reproduced"]),
        (1.1, "equal", 1.05, ["reproduced"]),
        (1.1, "equal", 1.151, ["differs"]),
        (1.1, "equal", 1.049, ["differs"]),
        (2, "at_most", 0.1, ["reproduced"]),
        (2, "at_most", 2.1, ["differs"]),
        (2, "at_least", 9, ["reproduced"]),
        (2, "at_least", 1.9, ["differs"]),
        (2, "above", 2.0, ["differs"]),
        (2, "above", 2.1, ["reproduced"]),
        ([1, 2], "equal", [1.5, 1.8, 1.02], ["reproduced", "differs"]),
    ],
)
def test_the_verdict_follows_from_the_two_values(published, comparison, computed, expected):
    found = findings(published=published, comparison=comparison)
    found.value("x", computed)
    assert verdicts(found) == expected


@pytest.mark.parametrize(
    ("computed", "others", "claim", "expected"),
    [
        (2.0, [1.96, 2.04], {}, "reproduced"),
        (2.0, [2.3], {}, "depends_on_assumption"),
        (2.5, [1.5], {}, "depends_on_assumption"),
        (2.5, [2.04], {}, "depends_on_assumption"),
        (2.5, [2.06], {}, "differs"),
        (2.0, [2.0], {"fitted": "a spacing"}, "depends_on_assumption"),
        (2.5, [2.4], {"fitted": "a spacing"}, "differs"),
        (1.0, [1.9], {"comparison": "at_most"}, "reproduced"),
        (1.0, [2.9], {"comparison": "at_most"}, "depends_on_assumption"),
    ],
)
def test_every_plausible_reading_counts(computed, others, claim, expected):
    found = findings(published=2, assumption="Tried: a few.", **claim)
    found.value("x", computed, others=others)
    (row,) = ledger_rows("p", found.paper, found.values)
    assert (row["verdict"], row["computed"]) == (expected, computed)
    every = [computed, *others]
    assert (row["plausible_low"], row["plausible_high"]) == (min(every), max(every))
    assert row["caveat"] == ("fitted assumption" if "fitted" in claim else "")


def test_an_assumption_comes_with_its_range():
    with pytest.raises(ValueError, match="go together"):
        findings(published=2, assumption="Tried: a few.").value("x", 2)


@pytest.mark.parametrize(("published", "tolerance"), [(22.6, 0.06), (1.341, 0.005), (7, 2)])
def test_a_tolerance_cannot_be_widened(published, tolerance):
    with pytest.raises(ValueError, match="wider than half of the last printed digit"):
        findings(published=published, tolerance=tolerance)


@pytest.mark.parametrize(
    ("tests", "expected"),
    [
        ([], "needs_data"),
        (["x"], "needs_data"),
        ([True, [True, True]], "holds"),
        ([True, "x"], "holds_where_checked"),
        ([True, [True, False]], "depends_on_assumption"),
        ([True, False], "holds_in_part"),
        ([[False, False], "x"], "does_not_hold"),
    ],
)
def test_a_conclusion_is_judged_by_its_tests(tests, expected):
    found = findings(published=2, needs_data="No readings.")
    found.conclude("c", "Words.", *tests)
    assert found.conclusions["c"] == {"verdict": expected, "finding": "Words."}


def test_a_claim_is_computed_or_needs_data():
    found = findings(published=[1, 2])
    with pytest.raises(ValueError, match="no computed value"):
        verdicts(found)
    with pytest.raises(ValueError, match="nan"):
        found.value("x", float("nan"))
    with pytest.raises(KeyError):
        found.value("y", 1)
    found.needs_data("x", "No readings.")
    assert verdicts(found) == ["needs_data"] * 2
    assert verdicts(findings(published=1, needs_data="No readings.")) == ["needs_data"]


def test_a_verdict_cannot_be_typed_in():
    with pytest.raises(ValueError, match="verdict"):
        findings(published=1, verdict="reproduced")


def test_the_list_of_parts_needs_no_library():
    code = "import sys, calcobs.papers.parts; print({'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_savitsky_from_part_to_ledger(tmp_path):
    run_part("savitsky", tmp_path)
    write_ledger(tmp_path, ["savitsky"])
    folder = tmp_path / "papers"
    manifest = json.loads((folder / "savitsky.json").read_text(encoding="utf-8"))
    listed = {table["csv"] for table in manifest["tables"]}
    listed |= {figure[kind] for figure in manifest["figures"] for kind in ("png", "pdf")}
    assert listed == {f"savitsky/{path.name}" for path in (folder / "savitsky").iterdir()}

    ledger = pd.read_csv(folder / "ledger.csv")
    assert ",".join(ledger.columns[:7]) == "paper,claim,published,computed,tolerance,verdict,note"
    expected = [0.1924, 0.1354, 0.1561, 0.2739, -0.7261]
    assert ledger.computed.tolist() == pytest.approx(expected, abs=5e-5)
    assert ledger.verdict.tolist() == ["depends_on_assumption"] + ["differs"] * 4
    assert ledger.plausible_low[0] == pytest.approx(0.175, abs=5e-4)
    (paper,) = read_papers(folder)
    assert paper.summary == "Of 2 conclusions, 1 holds and 1 cannot be checked."
    assert (
        "1.53 mm" in paper.conclusions[1]["finding"]
        and "2.11 mm" in paper.conclusions[1]["finding"]
    )
    assert [entry["name"] for entry in paper.key_figures] == ["cycles"]
    assert ledger_table(paper).text[0][3:5] == ["0.1752 to 0.1924", "depends on assumption"]
    cycles = pd.read_csv(folder / "savitsky" / "cycles.csv")
    assert cycles.f_m_mm.iloc[[0, -1]].tolist() == pytest.approx([1.526, 1.623], abs=5e-4)
