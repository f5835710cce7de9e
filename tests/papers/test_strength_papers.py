import pytest

from calcobs.papers.ledger import ledger_rows
from calcobs.papers.run import compute_part

DEPENDS = "depends_on_assumption"


def run(paper, folder):
    found = compute_part(paper, folder)
    return found, {row["id"]: row for row in ledger_rows(paper, found.paper, found.values)}


def check(ledger, expected):
    for claim, (computed, verdict) in expected.items():
        row = ledger[claim]
        assert (row["computed"], row["verdict"]) == (pytest.approx(computed, abs=6e-4), verdict)


def concluded(found):
    assert set(found.conclusions) == {stated.id for stated in found.paper.conclusions}
    assert {stated.figure for stated in found.paper.conclusions} <= {"", *found.figures}
    return {id: judged["verdict"] for id, judged in found.conclusions.items()}


def test_shkurupiy(tmp_path):
    found, ledger = run("shkurupiy", tmp_path)
    expected = {
        "K_lowest": (1.190, "reproduced"),
        "K_highest": (3.509, "reproduced"),
        "snip_concentric": (1, DEPENDS),
        "snip_eccentric": (0.921, DEPENDS),
        "far_bars_yield": (-0.814, DEPENDS),
        "tests_mean": (None, "needs_data"),
    }
    check(ledger, expected)
    assert ledger["snip_eccentric"]["plausible_high"] == pytest.approx(0.997, abs=6e-4)
    verdicts = concluded(found)
    assert (verdicts["more_bars"], verdicts["weaker_concrete"]) == (DEPENDS, DEPENDS)
    assert "from 3.09 to 1.95 ‰" in found.conclusions["weaker_concrete"]["finding"]
    shapes = found.tables["shapes"][0]
    assert shapes["form"].nunique() == 5
    assert shapes.notna().all(axis=None)

    # By statics alone: a concentric load peaks between the concrete's peak and the bars' yield.
    rows = found.tables["rectangles"][0].query("e_mm == 0")
    peak = 0.0007 * rows.Rb_MPa**0.31
    assert rows.ebu.between(peak - 1e-6, peak.clip(lower=390 / 200000) + 1e-6).all()


def test_atutis(tmp_path):
    found, ledger = run("atutis", tmp_path)
    expected = {
        "aci_light": (1.335, DEPENDS),
        "aci_normal": (1.25, DEPENDS),
        "quasi_20": (0.999, "reproduced"),
        "quasi_40": (1.0075, DEPENDS),
        "quasi_60": (1.016, DEPENDS),
        "cfrp2_over_steel": (1.152, DEPENDS),
        "carbon_best": (1.339, "reproduced"),
    }
    check(ledger, expected)
    assert "mean over the range is 1.28" in ledger["aci_normal"]["note"]
    assert concluded(found)["unused_strength"] == "holds"
    assert set(found.tables["methods"][0]["failure_mode"]) == {"rupture"}
    assert set(found.tables["tendons"][0]["failure_mode"]) == {"crushing"}

    # While the curve is straight, its block has half the face's stress and two thirds of its depth.
    block = found.tables["collins_block"][0]
    early = block[block.fcm_MPa == 60].iloc[0]
    assert (early.alpha / early.stress_over_fcm, early.beta_1E) == pytest.approx(
        (1 / 2, 2 / 3), 1e-3
    )
    assert block.stress_over_fcm.max() == pytest.approx(1, abs=0.01)
