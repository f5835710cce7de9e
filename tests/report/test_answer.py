"""The words must follow the numbers, and claim no more than they do."""

import re

import numpy as np
import pandas as pd
import pytest

from calcobs.report.tables.detail_tables import detail_tables, paper_tables
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.text.answer import (
    answer,
    answers_table,
    quantities_without_data,
    short_answer,
    why_no_data,
)
from calcobs.report.text.catalogue import data_used, missing_programmes
from calcobs.report.wording import fixed, listed, p_value, percent, span
from synthetic_ratios import in_memory, synthetic_rows
from synthetic_report import AWAITED, beams, dataset, study_of

SINGLE = beams(levels=0)
GOOD = np.exp(SINGLE["noise"] / 3)


def rms(ratio):
    return np.sqrt(np.mean(np.log(ratio) ** 2))


def group_of(points, ratios, **settings):
    (group,) = in_memory(synthetic_rows(points, ratios), **settings).groups
    return group


def all_words(group):
    said = answer(group)
    tables = [ranking_table(group), answers_table([group.study])]
    tables += [table for _, table in (*detail_tables(group), *paper_tables(group))]
    cells = [cell for table in tables for row in table.text for cell in row]
    around = [text for table in tables for text in (table.caption, *table.header, *table.notes)]
    bands = [text for _, text in said.by_band]
    return " ".join([said.verdict, said.certainty, *said.further, *bands, *cells, *around])


def test_a_clear_winner_is_named_with_its_own_figures():
    points = beams(levels=0)
    good = np.exp(points["noise"] / 3)
    said = answer(group_of(points, {"poor": 2 * good, "good": good}))
    assert said.verdict.startswith(
        f"On 20 beams of 5 programmes, good comes closest (error {rms(good):.3f}): it gives"
    )
    assert f"average {good.mean():.2f} times" in said.verdict
    assert f"CoV of {100 * good.std() / good.mean():.0f} %" in said.verdict
    assert "95 % interval" in said.verdict
    assert f"poor is worse, by {rms(2 * good) - rms(good):.3f} (interval 0." in said.verdict
    assert said.by_band[0] == ("ρ < 0.5 %", "no test.")


def test_methods_that_cannot_be_separated_are_never_called_tied():
    other = np.exp(beams(levels=0, seed=1)["noise"])
    ratios = {"a": np.exp(SINGLE["noise"]), "b": other * 1.06, "c": other * 0.9}
    group = group_of(SINGLE, ratios)
    for text in answer(group).verdict, short_answer(group):
        assert "It has no clear lead: " in text and "not separated from it" in text
    assert not re.search(r"\btied?\b", all_words(group))


def test_a_sure_but_tiny_lead_is_practically_the_same():
    ratios = {"a": 0.9 * GOOD, "b": 0.897 * GOOD}
    said = answer(group_of(SINGLE, ratios))
    assert said.verdict.endswith("It has no clear lead: b has practically the same error.")
    assert "b is worse" in answer(group_of(SINGLE, ratios, practical_margin=0)).verdict


def test_a_wild_method_is_not_put_among_those_that_cannot_be_separated():
    points = beams(sizes=(4, 4, 4), levels=0)
    wild = np.where(points["programme"] == "P0", 35.0, 1.0)
    said = answer(group_of(points, {"a": np.exp(points["noise"]), "wild": wild}))
    assert "wild is far behind" in said.verdict and "not separated" not in said.verdict


def test_a_method_outside_its_range_is_shown_but_not_named_best():
    rows = synthetic_rows(SINGLE, {"stray": GOOD, "home": 1.3 * GOOD})
    rows["outside_range"] = (rows["method"] == "stray") & (rows["point"] > 8)
    said = answer(in_memory(rows).groups[0])
    assert ", home gives" in said.verdict and "stated range of stray" in said.certainty
    rival = synthetic_rows(SINGLE, {"rival": 2 * GOOD})
    (group,) = in_memory(pd.concat([rows, rival], ignore_index=True)).groups
    assert "home comes closest of the methods within their stated range" in short_answer(group)
    (group,) = in_memory(rows.assign(outside_range=True)).groups
    assert "No method is named the closest" in answer(group).verdict
    assert answers_table([group.study]).text[0][1] == "–"


def test_a_compilation_is_not_called_one_programme():
    rows = synthetic_rows(SINGLE, {"a": GOOD, "b": 2 * GOOD}, programme="many")
    rows["specimen"] = rows["point"].astype("str")
    words = all_words(in_memory(rows.assign(programme_unknown=True)).groups[0])
    assert "20 beams of unknown programmes" in words and "1 programme" not in words
    assert "On a compilation of 20 beams whose programmes are unknown, a comes closest" in words
    assert not re.search(r"\bthin\b", words)
    rows = synthetic_rows(SINGLE, {"a": GOOD})
    (group,) = in_memory(rows.assign(programme_unknown=rows["programme"] == "P0")).groups
    assert "20 beams of 4 known and some unknown programmes" in answer(group).verdict


def test_the_few_specimens_that_decide_are_named():
    ratio = GOOD.mask(SINGLE.index == 0, 0.2).mask(SINGLE.index == 19, 0.18)
    certainty = answer(group_of(SINGLE, {"a": ratio})).certainty
    assert "2 of the 20 beams (S5 of P4; S0 of P0)." in certainty
    assert (
        f"Without them the error of a goes from {rms(ratio):.3f} to {rms(ratio[1:19]):.3f}"
        in certainty
    )
    assert "decide" not in answer(group_of(SINGLE, {"a": 1.2 * GOOD})).certainty


def test_the_programme_that_decides_is_named_with_the_other_winner():
    erratic = np.where(SINGLE["programme"] == "P4", 1.5, 1.01)
    certainty = answer(group_of(SINGLE, {"steady": 1.15, "erratic": erratic})).certainty
    assert "Much depends on one programme: P4, with 6 of the 20 beams." in certainty
    assert certainty.endswith("and erratic comes closest (0.010).")


def test_methods_stand_by_their_names_and_with_their_caveats():
    about = {"id_a": {"name": "Alpha (2001)", "caveat": "not the paper's law"}}
    about["id_b"] = {"name": "Beta (2002)"}
    group = group_of(SINGLE, {"id_a": GOOD, "id_b": 2 * GOOD}, about=about)
    assert "id_" not in all_words(group)
    assert "Note on Alpha (2001): not the paper's law." in answer(group).certainty
    for table in ranking_table(group), dict(paper_tables(group))["accuracy"]:
        assert "Note on Alpha (2001): not the paper's law." in table.notes


def test_a_fit_is_told_with_its_error_held_out_and_its_doubts():
    fits = pd.DataFrame(
        {"method": "mine", "option": ["k", "m"], "value": [1.234, 2.0], "n": 20}
        | {"ci_low": [1.1, np.nan], "ci_high": [1.4, np.nan], "note": ["", "on its upper bound"]}
        | {"rms_log_fitted": 0.27, "rms_log_held_out": 0.296}
        | {"mean_fitted": 1.0, "cov_fitted": 0.25, "mean_held_out": 1.1, "cov_held_out": 0.3}
    )
    about = {"mine": {"fitted": {"k": [0, 2], "m": [0, 2]}}}
    group = group_of(SINGLE, {"mine": GOOD}, about=about, fits=fits)
    further = " ".join(answer(group).further)
    assert "k = 1.23 (95 % interval 1.1 to 1.4) and m = 2 (on its upper bound)" in further
    assert "0.270 as fitted and 0.296 when each programme is held out" in further
    tables = dict(paper_tables(group))
    assert tables["fits"].text[1] == ["mine", "m", "2", "–", "on its upper bound"]
    assert tables["held_out"].text == [
        ["mine", "held out", "1.10", "30", "0.296"],
        ["mine", "final, not held out", "1.00", "25", "0.270"],
    ]


def test_two_programmes_decide_nothing():
    points = beams(sizes=(5, 5), levels=0)
    good = np.exp(points["noise"])
    group = group_of(points, {"good": good, "poor": 3 * good})
    said = answer(group)
    assert said.verdict.startswith("On 10 beams of 2 programmes, good comes closest")
    assert "interval" not in said.verdict and "worse" not in said.certainty
    assert said.verdict.endswith("cannot be tested on fewer than 3 programmes.")


def test_identical_methods_share_the_credit():
    points = beams(levels=0)
    good = np.exp(points["noise"] / 3)
    group = group_of(points, {"a": good, "b": good, "poor": 2 * good})
    assert re.search(
        r"a \(identical here to b\) comes closest .* poor is worse", short_answer(group)
    )


def test_one_test_has_no_average_and_no_scatter():
    said = answer(group_of(beams(sizes=(1,), levels=0), {"only": 1.25}))
    assert "only gives 1.25 times the observed deflection. So few tests" in said.verdict


def test_ratios_of_zero_are_not_ranked():
    said = answer(group_of(beams(levels=0), {"zero": 0.0}))
    assert "none can be ranked" in said.verdict


def test_an_interval_of_other_rows_is_not_put_beside_the_ranked_mean():
    points = beams()
    good = np.exp(points["noise"] / 3)
    said = answer(group_of(points, {"a": good, "b": (2 * good).mask(points.index < 4)}))
    assert "95 % interval" not in said.verdict
    assert "76 ratios from 19 beams of 5 programmes that the ranked methods share" in said.verdict
    assert "On all its own 80 ratios" in said.certainty


def test_variants_uncertainty_and_safety_are_told(tmp_path):
    ratio = 1.05 * GOOD
    rows = synthetic_rows(SINGLE, {"a": ratio, "b": 2 * ratio}, quantity="moment_capacity")
    variants = {"softer": rows.assign(ratio=rows["ratio"] * 0.9, x_calc=rows["x_calc"] * 0.9)}
    settings = {"unsafe": ["moment_capacity"], "uncertainty": {"samples": 1}}
    further = " ".join(answer(study_of(tmp_path, rows, variants, **settings).groups[0]).further)
    assert f"in {(ratio > 1).sum()} of 20 tests" in further
    assert f"a goes from {ratio.mean():.2f} to {0.9 * ratio.mean():.2f}" in further
    assert f"it is unsafe in {(0.9 * ratio > 1).sum()} of 20 tests and it stays closest" in further
    assert f"the mean of b goes from {2 * ratio.mean():.2f} to {1.8 * ratio.mean():.2f}" in further
    share = 100 * (0.04 * ratio.mean() / ratio.std()) ** 2
    assert f"a CoV of 4 %, and so explain {f'{share:.0f} %' if share < 100 else 'all'}" in further


@pytest.mark.parametrize(
    ("status", "words"),
    [
        ("filtered_out", "No data in this run."),
        ("missing_fy", "no fy given (missing_fy, 20 rows)."),
    ],
)
def test_a_study_with_no_ratio_says_why(status, words):
    rows = synthetic_rows(beams(levels=0), {"a": np.nan}, status=status)
    assert why_no_data(in_memory(rows)).endswith(words)


def test_a_quantity_with_no_data_is_named():
    units = {"deflection": "mm", "mean_strain": "1"}
    group = group_of(beams(levels=0), {"a": 1.1}, quantities=units)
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


def test_the_scatter_of_one_curve_is_called_that():
    points = beams(sizes=(1,))
    said = answer(group_of(points, {"a": np.exp(points["noise"])}))
    assert "only the variation along one curve" in said.certainty


def test_the_commonest_warning_is_named_with_the_mean_without_warnings():
    warnings = ["slender"] * 2 + ["hot; slender"] + [""] * 17
    rows = synthetic_rows(beams(levels=0), {"a": [2.0] * 3 + [1.1] * 17}, warning=warnings)
    further = " ".join(answer(in_memory(rows).groups[0]).further)
    assert "a warning on 3 of its 20 ratios" in further
    assert "“slender”. Its mean on the others is 1.10." in further


def test_names_with_commas_stay_apart_in_a_list():
    assert listed(["a", "b", "c"]) == "a, b and c"
    assert listed(["a, x", "b", "c"]) == "a, x; b; and c"
