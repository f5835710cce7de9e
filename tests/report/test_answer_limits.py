"""An answer must say what it leaves out and what it hangs on, in every file that gives it."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.report.documents.document import as_markdown, blocks_of
from calcobs.report.documents.headlines import headlines
from calcobs.report.figures.lettering import drawable
from calcobs.report.latex import latex_text
from calcobs.report.tables.main_table import printed_tables
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.text.answer import answer, answers_table, short_answer
from calcobs.report.text.paragraph import what_was_compared
from calcobs.report.wording import options_in_words
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows

SINGLE = synthetic_points(levels=0)
GOOD = np.exp(SINGLE["noise"] / 3)


def paragraph(group):
    return " ".join(what_was_compared(group))


def group_of(ratios, points=SINGLE, **settings):
    return in_memory(synthetic_rows(points, ratios), **settings).groups[0]


def test_rows_that_drop_out_of_a_variant_are_not_told_as_its_effect():
    poor = 1.3 + SINGLE.index.to_series() / 10
    varied = synthetic_rows(SINGLE, {"a": GOOD, "b": poor.where(SINGLE.index < 4)})
    study = in_memory(synthetic_rows(SINGLE, {"a": GOOD, "b": poor}), {"slender": varied})
    text = as_markdown(list(blocks_of(study, [])))
    assert "b keeps 4 of its 20 ratios (their mean does not move)" in text
    assert "goes from" not in text


def test_options_are_told_in_words():
    words = options_in_words("second_order=True;strength_factor=0.85;creep=False")
    assert words == "with second order, strength factor 0.85, without creep"


@pytest.mark.parametrize("wrong", [0.0, -1.0])
def test_ratios_with_no_logarithm_are_counted_wherever_the_ranking_is_told(wrong):
    group = group_of({"a": GOOD.mask(SINGLE.index < 2, wrong), "b": 1.5 * GOOD})
    said = answer(group)
    for text in said.verdict, short_answer(group):
        assert "but only without its 2 ratios of zero or less" in text
    for text in said.certainty, paragraph(group), " ".join(ranking_table(group).notes):
        assert "2 of the 20 of a" in text
    assert "No test was left out" not in paragraph(group)
    assert answers_table([group.study]).text[0][-1] == "no clear lead"


def test_an_exclusion_is_not_said_to_be_blind_to_the_ratio():
    rows = synthetic_rows(SINGLE, {"a": GOOD})
    rows.loc[0, "status"] = "left_out_above_bar_strength"
    assert "No test was left out" not in paragraph(in_memory(rows).groups[0])


def test_the_readings_that_make_the_cov_are_named():
    points = synthetic_points()
    ratio = (0.7 * np.exp(points["noise"])).mask(points.index == 4, 4.0)
    certainty = answer(group_of({"a": ratio}, points)).certainty
    rest = ratio.drop(4)
    assert "Much depends on 1 of the 80 ratios (S1 of P0 at 0.1)." in certainty
    assert f"CoV {100 * rest.std() / rest.mean():.0f} %" in certainty


def test_the_specimen_that_holds_a_rival_back_is_named():
    ratios = {"typo": GOOD.mask(SINGLE.index == 3, 10.0), "b": 1.2 * GOOD}
    certainty = answer(group_of(ratios)).certainty
    assert "1 of the 20 beams (S0 of P1). Without it the error of typo" in certainty


def test_a_large_programme_that_changes_nothing_decides_nothing():
    points = synthetic_points((20, 3, 3), levels=0)
    assert "depends" not in answer(group_of({"a": 1.2}, points)).certainty


def test_a_method_that_is_not_ranked_stands_in_the_answer_and_not_with_zero_tests():
    group = group_of({"narrow": GOOD.where(SINGLE.index < 12), "a": 1.2 * GOOD, "b": 2 * GOOD})
    said, table = answer(group), ranking_table(group)
    assert "a comes closest of the ranked methods" in said.verdict
    assert [row[0] for row in table.text] == ["a", "b", "narrow"]
    assert table.text[2][1].startswith("†") and "12 for narrow" in " ".join(table.notes)
    assert "narrow (mean" in said.certainty and "on 12 beams" in said.certainty
    assert "narrow has a smaller error than a." in said.certainty


def test_unknown_programmes_in_a_test_are_owned_up_to():
    rows = synthetic_rows(SINGLE, {"a": GOOD})
    (group,) = in_memory(rows.assign(programme_unknown=rows["programme"] == "P0")).groups
    assert "count as one more programme" in answer(group).certainty


def test_no_method_is_praised_when_all_are_far_off_and_the_document_has_the_warnings():
    group = group_of({"a": 1000 * GOOD, "b": 2000 * GOOD}, warnings=["a doubt"])
    verdict = answer(group).verdict
    assert "closest" not in verdict and "check the units" in verdict
    assert "Warning: a doubt" in blocks_of(group.study, [])


def test_the_terminal_has_every_answer_and_credits_identical_methods():
    first = synthetic_rows(SINGLE, {"a": GOOD}, quantity="moment_capacity")
    few = synthetic_points((10,), levels=0)
    other = synthetic_rows(few, {"a": 1.1, "b": 1.1}, quantity="axial_capacity", bars="frp")
    text, _ = headlines([in_memory(pd.concat([first, other]))], [])
    assert "Synthetic (axial, FRP)  a (= 1 more)" in text


def test_a_programme_called_after_a_bundled_dataset_stands_by_its_source():
    points = SINGLE.replace({"P0": "wu_gilbert_2008", "P1": "mine_2020", "P2": "he_2023"})
    text = paragraph(group_of({"a": GOOD}, points, datasets=["wu_gilbert_2008", "mine_2020"]))
    assert "he_2023; mine_2020; Wu and Gilbert (2008))" in text


def test_names_stay_apart_when_transliterated():
    group = group_of({"规范": GOOD, "轨范": 2 * GOOD, "other": 3 * GOOD})
    names = [latex_text(group.method_name(label)) for label in group.methods]
    assert len(set(names)) == 3 and names[2] == "other"
    assert "?" not in drawable("الكود")


def test_a_printed_table_has_no_empty_band_and_no_double_stop():
    group = group_of({"a": GOOD, "Smith et al.": np.nan})
    table = dict(printed_tables(group))[""]
    assert [span.title for span in table.spans] == ["", "ρ 0.5–1.0 %", "ρ > 1.0 %", "all"]
    assert table.notes == ["No result on these tests from Smith et al.", "No test has ρ < 0.5 %."]


def test_a_printed_result_says_which_bars_each_answer_is_of():
    frame = pd.DataFrame(
        {"x_calc": [11, 19], "x_obs": [10, 20], "reinforcement": ["steel", "gfrp"]}
    )
    lines = repr(calcobs.summarise(frame)).splitlines()
    assert {"Value, steel bars", "Value, FRP bars"} <= set(lines)
