"""Sentences and figures that must follow the study, and would otherwise mislead a referee."""

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import calcobs
from calcobs.cli import app
from calcobs.core.errors import InputError
from calcobs.methods.discovery import load_methods
from calcobs.methods.registry import registered
from calcobs.report.documents.document import as_markdown, blocks_of
from calcobs.report.palette import style_of, styles_of
from calcobs.report.text.answer import cautions, short_answer
from calcobs.report.text.catalogue import notice_of_missing_programmes
from calcobs.report.text.paragraph import what_was_compared
from calcobs.tables.cells import names_no_programme
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows
from synthetic_report import AWAITED, dataset

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def synthetic_table(n=48, programmes=6):
    """A is close and has no trend; B and C rise with the depth."""
    rng = np.random.default_rng(1)
    observed, depth = rng.uniform(50, 400, n), rng.uniform(100, 900, n)
    table = pd.DataFrame({"specimen": range(n), "x_obs": observed, "d_mm": depth})
    return table.assign(
        programme=[f"Lab {i % programmes}" for i in range(n)],
        A=observed * np.exp(rng.normal(0, 0.05, n)),
        B=observed * (1 + depth / 900 + rng.normal(0, 0.05, n)),
        C=observed * (1.5 + depth / 900 + rng.normal(0, 0.05, n)),
    )


def summarised(table, **arguments):
    return calcobs.summarise(table, calculated=["A", "B", "C"], **arguments)


def text_of(table, **arguments):
    return as_markdown(blocks_of(summarised(table, **arguments)._study, [])).replace("\\", "")


def test_a_calculated_zero_gives_no_safety_factors_in_either_direction():
    table = synthetic_table()
    table.loc[0, "A"] = 0
    for ratio in "calculated/observed", "observed/calculated":
        safety = summarised(table, ratio=ratio, safety=True).table("safety").set_index("method")
        assert np.isnan(safety.loc["A", "gamma_rd"]) and "zero" in safety.loc["A", "note"]
        assert safety.loc["B", "gamma_rd"] > 0
        assert "No test was left out" not in text_of(table, ratio=ratio)


def test_an_untested_lead_within_the_margin_is_called_practically_the_same():
    table = synthetic_table(programmes=1)
    said = short_answer(summarised(table.assign(B=table["A"] * 1.001))._study.groups[0])
    assert "practically the same" in said and "Its lead" not in said


def test_words_for_an_unknown_programme_name_no_programme():
    unknown = ["", "?", "not given", "Not reported", "Unknown source", "various", "N.A.", "Other"]
    known = ["Kani", "Na (2004)", "Lab 1", "Otherton", "彭长岭", "Test", "A"]
    assert names_no_programme(pd.Series(unknown)).all()
    assert not names_no_programme(pd.Series(known)).any()
    table = synthetic_table().assign(programme=["not given", "various", "Not reported"] * 16)
    assert summarised(table).table("ranking")["gap_low"].isna().all()


def test_a_large_compilation_is_not_called_one_programme():
    table = synthetic_table()
    table.loc[12:, "programme"] = "unknown"
    said = " ".join(cautions(summarised(table)._study.groups[0]))
    assert "Tests of unknown programmes give 75 %" in said


def test_the_trends_of_every_featured_method_are_told_or_called_untested():
    text = text_of(synthetic_table(), trends="d_mm")
    assert "For B and C, the ratio rises with d." in text
    (row,) = (line for line in text.split("Trends of")[1].splitlines() if line.startswith("| B "))
    assert float(row.split("|")[2].strip(" *")) == pytest.approx(800 / 900, abs=0.1)
    assert "*" in row
    assert "show no linear trend" in text_of(synthetic_table(), trends="d_mm", featured="A")
    assert "could not be tested" in text_of(synthetic_table(programmes=1), trends="d_mm")


def test_a_property_in_two_units_is_described_once():
    rows = synthetic_rows(synthetic_points(), {"a": 1.1})
    study = in_memory(rows.assign(h_in=rows["h_mm"] / 25.4), trend_columns=["h_in"])
    assert {"h_mm", "h_in"} & set(study.tables["test_ranges"]["variable"]) == {"h_in"}
    text = " ".join(what_was_compared(study.groups[0]))
    assert "a depth h from" in text and "a reinforcement ratio" in text and " mm" not in text


def test_safety_follows_the_featured_order_and_warns_once():
    text = text_of(synthetic_table(), safety=True, featured=["C", "A"])
    safety = text.split("## Safety")[1].split("## Appendix")[0]
    assert safety.index("| C |") < safety.index("| A |") and "| B |" not in safety
    assert "A, the closest method, is unsafe" in safety and "C is unsafe" in safety
    assert safety.count("no basis for design") == 1


@pytest.mark.parametrize(("n", "is_short"), [(9, True), (10, False)])
def test_a_study_too_small_for_a_winner_gets_the_short_document(n, is_short):
    text = text_of(synthetic_table(n, 3))
    assert ("## Appendix" not in text) == ("too few to name" in text) == is_short


def test_stats_takes_featured_and_no_verdicts(tmp_path):
    synthetic_table().to_csv(file := tmp_path / "table.csv", index=False)
    command = ["stats", str(file), "--calculated", "A", "--calculated", "B"]
    printed = CliRunner().invoke(app, [*command, "--featured", "B", "--no-verdicts", "Unsound"])
    assert "Unsound" in printed.output and "comes closest" not in printed.output
    with pytest.raises(InputError, match="featured: D is no method"):
        summarised(synthetic_table(), featured="D")
    with pytest.raises(InputError, match="no_verdicts: give the reason"):
        summarised(synthetic_table(), no_verdicts=True)


def test_built_in_caveats_suit_the_member_and_name_no_option():
    load_methods()
    for method in (each for each in registered() if each.built_in):
        assert method.letters, method.id
        assert "Girdžius" not in method.caveat or method.kinds == ("beam",)
        assert not any(name in method.caveat for name in method.options if "_" in name)


def test_only_a_run_with_deformations_of_beams_speaks_of_the_awaited_programmes():
    catalogue = [dataset("lab", "awaiting data", published_ranges=AWAITED)]
    rows = synthetic_rows(synthetic_points(), {"a": 1.1})
    assert "Girdžius" in notice_of_missing_programmes(catalogue, [in_memory(rows, kind="beam")])
    shear = in_memory(rows.assign(quantity="shear_capacity"), kind="beam")
    assert notice_of_missing_programmes(catalogue, [shear]) == ""


def test_a_users_method_avoids_the_colours_of_the_built_in_ones():
    order = next(i for i in range(9) if style_of("x", i).colour == style_of("mine", None).colour)
    styles = styles_of({"code": order, "mine": None})
    assert styles["mine"].colour != styles["code"].colour
