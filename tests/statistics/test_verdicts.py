"""Each method is compared with the closest one, on rows that only the rivals set."""

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx
from scipy import stats

from calcobs.report.figures.plan import planned_figures
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.text.answer import answer, answers_table, cautions, verdict
from calcobs.studies.settings import Study
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows, the_row

POINTS = synthetic_points(levels=0)
GOOD = np.exp(POINTS["noise"] / 3)


def study_of(ratios, points=POINTS, outside=(), **settings):
    rows = synthetic_rows(points, ratios)
    return in_memory(rows.assign(outside_range=rows["method"].isin(outside)), **settings)


def ranking_of(study):
    return study.tables["ranking"].query("band == 'all'").set_index("method")


def rms(ratio):
    return np.sqrt(np.mean(np.log(ratio) ** 2))


def test_the_interval_allows_for_every_pair_of_distinct_rivals_and_for_nobody_else():
    ratios = {"a": GOOD, "b": 1.3 * GOOD, "c": 0.6 * GOOD, "twin": 0.6 * GOOD, "stray": 2 * GOOD}
    row = ranking_of(study_of(ratios, outside=["stray"])).loc["b"]
    kept = [POINTS["programme"] != name for name in POINTS["programme"].unique()]
    again = [rms(1.3 * GOOD[rows]) - rms(GOOD[rows]) for rows in kept]
    half = stats.t.ppf(1 - 0.025 / 3, 4) * np.sqrt(4 * np.var(again))
    gap = rms(1.3 * GOOD) - rms(GOOD)
    assert list(row[["gap", "gap_low", "gap_high"]]) == approx([gap, gap - half, gap + half])
    assert (row["n_rivals"], row["verdict"]) == (3, "worse")


def test_a_method_that_only_another_rival_beats_is_not_worse():
    erratic = np.where(POINTS["programme"] == "P2", 1.6, 1.0)
    study = study_of({"erratic": erratic, "steady": 1.2, "behind": 1.25})
    row = ranking_of(study).loc["behind"]
    assert (row["verdict"], row["finding"]) == ("not separated", "worse")
    pair = the_row(study.tables["pairs"], band="all", method_a="erratic", method_b="behind")
    assert pair["ranking_verdict"] == "not separated"


@pytest.mark.parametrize(
    ("lacks", "outside", "word"), [(3, [], "not ranked"), (1, ["cut"], "outside its range")]
)
def test_a_method_that_cannot_win_changes_nothing_for_the_others(lacks, outside, word):
    ratios = {"lucky": GOOD.mask(POINTS.index < lacks, 9.0), "steady": 1.2 * GOOD, "poor": 3 * GOOD}
    cut = (1.5 * GOOD).mask(POINTS.index < lacks)
    alone = ranking_of(study_of(ratios))
    beside = ranking_of(study_of(ratios | {"cut": cut}, outside=outside))
    columns = ["n", "rms_log", "verdict", "gap", "gap_low", "gap_high", "n_rivals"]
    assert beside.drop("cut")[columns].equals(alone[columns])
    assert beside.loc["steady", "verdict"] == "closest" and beside.loc["cut", "verdict"] == word
    assert beside.loc["cut", "gap"] == approx(rms(cut[lacks:]) - rms(1.2 * GOOD[lacks:]))


@pytest.mark.parametrize(("sizes", "named"), [((3, 3, 3), False), ((3, 3, 4), True)])
def test_no_winner_is_named_on_a_handful_of_specimens_however_many_their_readings(sizes, named):
    points = synthetic_points(sizes, levels=10)
    study = study_of({"good": np.exp(points["noise"]), "poor": 2.0}, points)
    assert ("good comes closest" in " ".join(verdict(study.groups[0]))) == named
    assert (answers_table([study]).text[0][1] == "good") == named
    assert ("gaps" in planned_figures(study)) == named
    assert (set(ranking_of(study)["verdict"]) == {"too few tests"}) != named


def test_specimens_that_decide_the_second_place_are_named_with_what_they_share():
    strong = POINTS["fcm_MPa"].rank() > 18
    ratios = {"a": GOOD, "b": 1.2 * GOOD, "c": 1.3 * GOOD, "held": (1.1 * GOOD).mask(strong, 4.0)}
    (group,) = study_of(ratios).groups
    assert verdict(group)[-1] == "Much depends on 2 beams."
    assert "the only ones with fcm from" in cautions(group)[0]
    assert cautions(group)[0].endswith("and it comes second.")


def test_a_study_without_verdicts_keeps_its_figures_and_gives_its_reason():
    study = study_of({"good": GOOD, "poor": 2 * GOOD}, no_verdicts="yield is not defined")
    assert list(ranking_of(study)["rms_log"]) == approx([rms(GOOD), rms(2 * GOOD)])
    for name in "ranking", "pairs", "leave_one_out":
        words = study.tables[name].filter(["verdict", "finding", "standing"]).to_numpy().ravel()
        assert set(words) <= {"no verdict", "untested", "not ranked"}
    said, table = answer(study.groups[0]), ranking_table(study.groups[0])
    assert said.verdict.endswith("The study gives no verdicts. Yield is not defined.")
    assert table.header == ["method", "error", "mean", "CoV %"]
    text = " ".join([said.verdict, said.certainty, *said.further, *dict(said.by_band).values()])
    assert "closest" not in text and "worse" not in text


@pytest.mark.parametrize("value", [True, "true", " ", 1])
def test_the_key_needs_a_reason(value):
    with pytest.raises(ValidationError, match="give the reason"):
        Study(quantity="deflection", no_verdicts=value)


def test_a_lead_that_hangs_on_a_row_that_one_rival_lacks_is_told():
    ratios = {"lucky": GOOD.mask(POINTS.index == 0, 9.0), "steady": 1.2 * GOOD}
    (group,) = study_of(ratios | {"cut": (2 * GOOD).mask(POINTS.index == 0)}).groups
    assert f"and steady comes closer ({rms(1.2 * GOOD):.3f})." in cautions(group)[-1]
