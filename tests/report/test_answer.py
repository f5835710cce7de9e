"""The words must follow the numbers, and claim no more than they do."""

import numpy as np
import pandas as pd
import pytest

from calcobs.report.answer import answer, quantities_without_data, short_answer, why_no_data
from calcobs.report.catalogue import data_used, missing_programmes
from calcobs.report.headline import headlines
from calcobs.report.results import StudyResults
from calcobs.report.wording import band_name, fixed, p_value, percent, span
from synthetic_ratios import synthetic_rows
from synthetic_report import AWAITED, beams, dataset, study_of


def group_of(folder, points, ratios, **settings):
    (group,) = study_of(folder, synthetic_rows(points, ratios), **settings).groups
    return group


def test_a_clear_winner_is_named_with_its_own_figures(tmp_path):
    points = beams(levels=0)
    good = np.exp(points["noise"] / 3)
    said = answer(group_of(tmp_path, points, {"poor": 2 * good, "good": good}))
    assert said.verdict.startswith(f"good does best: it gives on average {good.mean():.2f} times")
    assert f"CoV of {100 * good.std() / good.mean():.0f} %" in said.verdict
    assert "95 % interval" in said.verdict
    assert said.certainty == (
        "That rests on 20 beams of 5 programmes. At the 5 % level, poor does worse."
    )
    assert said.by_band[0] == ("ρ < 0.5 %", "no test.")


def test_a_tie_is_not_called_a_win(tmp_path):
    points = beams(levels=0)
    ratios = {"a": np.exp(points["noise"]), "b": np.exp(beams(levels=0, seed=1)["noise"])}
    group = group_of(tmp_path, points, ratios)
    assert answer(group).verdict.startswith("No method is clearly best.")
    assert "tied with" in short_answer(group)


def test_two_programmes_decide_nothing(tmp_path):
    points = beams(sizes=(4, 4), levels=0)
    good = np.exp(points["noise"])
    group = group_of(tmp_path, points, {"good": good, "poor": 3 * good})
    said = answer(group)
    assert said.verdict.startswith("On thin evidence, good comes closest")
    assert "interval" not in said.verdict and "worse" not in said.certainty
    assert short_answer(group).endswith("too few programmes to test")


def test_identical_methods_share_the_credit(tmp_path):
    points = beams(levels=0)
    good = np.exp(points["noise"] / 3)
    group = group_of(tmp_path, points, {"a": good, "b": good, "poor": 2 * good})
    assert answer(group).verdict.startswith("a (identical here to b) does best")
    assert "identical to b; measurably ahead of poor" in short_answer(group)


def test_one_test_has_no_average_and_no_scatter(tmp_path):
    said = answer(group_of(tmp_path, beams(sizes=(1,), levels=0), {"only": 1.25}))
    assert said.verdict == "only gives 1.25 times the observed deflection."


def test_ratios_of_zero_are_not_ranked(tmp_path):
    said = answer(group_of(tmp_path, beams(levels=0), {"zero": 0.0}))
    assert "none can be ranked" in said.verdict


def test_an_interval_of_other_rows_is_not_put_beside_the_ranked_mean(results):
    (group,) = StudyResults.read(results / "deflection").groups
    said = answer(group)
    assert "interval" not in said.verdict
    assert "68 ratios from 17 beams of 4 programmes" in said.certainty
    assert "On all its own 80 rows" in said.certainty


def test_variants_uncertainty_and_safety_are_told(results):
    (curves,), (capacity,) = (
        StudyResults.read(results / n).groups for n in ("deflection", "capacity")
    )
    further = " ".join(answer(curves).further)
    worst = curves.ok.groupby("method")["ratio"].mean().max()
    assert f"moves most, from {worst:.2f} to {0.9 * worst:.2f}; ec2_2004 stays first" in further
    ratio = curves.ok.query("method == 'ec2_2004'")["ratio"]
    share = 100 * (0.04 * ratio.mean() / ratio.std()) ** 2
    assert f"a CoV of 4 %, and so explain {share:.0f} % of" in further
    unsafe = (capacity.ok.query("method == 'ec2_2004'")["ratio"] > 1).sum()
    assert f"in {unsafe} of 20 tests" in " ".join(answer(capacity).further)


@pytest.mark.parametrize(
    ("status", "words"),
    [("filtered_out", "No data in this run."), ("missing_fy", "as missing_fy (20 rows).")],
)
def test_a_study_with_no_ratio_says_why(tmp_path, status, words):
    rows = synthetic_rows(beams(levels=0), {"a": np.nan}, status=status)
    assert why_no_data(study_of(tmp_path, rows)).endswith(words)


def test_a_quantity_with_no_data_is_named(tmp_path):
    units = {"deflection": "mm", "mean_strain": "1"}
    group = group_of(tmp_path, beams(levels=0), {"a": 1.1}, quantities=units)
    assert quantities_without_data(group.study).endswith("measurement of mean strain.")


@pytest.mark.parametrize(
    ("filled", "start"),
    [(0, "The six programmes of Girdžius"), (1, "Five of the six"), (5, "One of the six")],
)
def test_the_awaited_programmes_are_counted(filled, start):
    statuses = ["own"] * filled + ["awaiting data"] * (6 - filled)
    catalogue = [dataset("lab", status, published_ranges=AWAITED) for status in statuses]
    other = dataset("mine", "awaiting data", published_ranges={"source": None})
    assert missing_programmes([*catalogue, other]).startswith(start)
    assert missing_programmes([*catalogue[:filled], other]) == ""


def test_the_data_of_a_run():
    catalogue = [dataset("a", status) for status in ("bundled", "own", "not downloaded")]
    assert data_used(catalogue).startswith(
        "This run read 2 datasets (1 bundled and 1 of your own)."
    )
    assert data_used(catalogue).endswith("would add 1 remote.")


def test_numbers_as_they_are_printed():
    assert [fixed(x) for x in (0.938, -0.001, -0.25, np.nan)] == ["0.94", "0.00", "−0.25", "–"]
    assert [percent(x) for x in (0.172, 0.004, 0)] == ["17", "0.4", "0"]
    assert [p_value(x) for x in (1e-9, 0.0496, 0.5, np.nan)] == ["<0.001", "0.050", "0.50", "–"]
    assert [span(0.9, 1.1), span(1, 1.001), span(np.nan, np.nan)] == ["0.90–1.10", "1.00", "–"]
    assert [band_name("<0.5"), band_name("0.5-1.0")] == ["ρ < 0.5 %", "ρ 0.5–1.0 %"]


def test_the_closest_method_is_not_credited_with_a_rival_s_win(tmp_path):
    points = beams(levels=0)
    erratic = np.where(points["programme"] == "P2", 1.6, 1.0)
    group = group_of(tmp_path, points, {"erratic": erratic, "steady": 1.2, "behind": 1.21})
    assert answer(group).certainty.endswith(
        "behind does worse than some rival, not always erratic."
    )


def test_the_scatter_of_one_curve_is_called_that(tmp_path):
    points = beams(sizes=(1,))
    said = answer(group_of(tmp_path, points, {"a": np.exp(points["noise"])}))
    assert "only the variation along one curve" in said.certainty


def test_the_commonest_warning_is_named_with_the_mean_without_warnings(tmp_path):
    warnings = ["slender"] * 2 + ["hot; slender"] + [""] * 17
    rows = synthetic_rows(beams(levels=0), {"a": [2.0] * 3 + [1.1] * 17}, warning=warnings)
    further = " ".join(answer(study_of(tmp_path, rows).groups[0]).further)
    assert "warns on 3 of its 20 rows" in further
    assert "“slender”. Its mean on the other rows is 1.10." in further


def test_the_headline_is_of_the_quantity_with_the_most_specimens(tmp_path):
    few = synthetic_rows(beams(sizes=(2,), levels=0), {"a": 1.1}, quantity="cracking_load")
    many = synthetic_rows(beams(levels=0), {"a": 1.2}, quantity="mean_strain")
    text, _ = headlines([study_of(tmp_path, pd.concat([few, many]))], [])
    head, others = text.split("Closest in the other studies")
    assert "mean strain" in head and "cracking load" not in head
    assert "cracking load" in others and "mean strain" not in others


def test_a_study_with_no_data_gives_its_command_as_code(results):
    assert "with `calcobs add" in (results / "nothing/table.md").read_text(encoding="utf-8")
