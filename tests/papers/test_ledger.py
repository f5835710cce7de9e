"""Verdicts, the files of published values, and the manifest."""

import json
import subprocess
import sys

import pandas as pd
import pytest

from calcobs.papers.claims import Paper
from calcobs.papers.findings import Findings
from calcobs.papers.ledger import ledger_rows
from calcobs.papers.parts import PARTS
from calcobs.papers.run import run_part, write_ledger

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
        ([1, 2], "equal", [1.5, 1.8, 1.02], ["reproduced", "differs"]),
    ],
)
def test_the_verdict_follows_from_the_two_values(published, comparison, computed, expected):
    found = findings(published=published, comparison=comparison)
    found.value("x", computed)
    assert verdicts(found) == expected


@pytest.mark.parametrize(
    ("published", "computed", "claim", "caveat"),
    [
        (22.6, 22.64, {}, ""),
        (22.6, 22.46, {}, "wide tolerance"),
        (22.6, 30, {}, ""),
        (200, 200.9, {}, "wide tolerance"),
        (2, 0.1, {"comparison": "at_most"}, ""),
        (22.6, 22.46, {"fitted": "a spacing"}, "fitted assumption; wide tolerance"),
    ],
)
def test_a_match_says_what_it_leans_on(published, computed, claim, caveat):
    found = findings(published=published, tolerance=1, **claim)
    found.value("x", computed)
    (row,) = ledger_rows("p", found.paper, found.values)
    assert row["caveat"] == caveat
    assert ("set with our value known" in row["note"]) == ("wide" in caveat)
    assert ("fitted assumption: a spacing" in row["note"]) == ("fitted" in caveat)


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


def test_inputs_of_the_parts():
    assert PARTS["girdzius_experiment"].inputs(["deflection", "curvature"]) == []
    inputs = PARTS["girdzius_tests"].inputs(["deflection", "ties"])
    assert [path for path in inputs if "ratios" in path] == ["deflection/ratios.parquet"]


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
    assert ledger.verdict.tolist() == ["reproduced"] + ["differs"] * 4
    cycles = pd.read_csv(folder / "savitsky" / "cycles.csv")
    assert cycles.f_m_mm.iloc[[0, -1]].tolist() == pytest.approx([1.526, 1.623], abs=5e-4)
