"""What the documents say, where they say it, and that they say it once."""

import re

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.report.documents.document import as_latex, as_markdown, blocks_of
from calcobs.report.figures.plan import planned_figures
from calcobs.report.results import StudyResults
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows

POINTS = synthetic_points()
# Twelve built-in methods, each further off than the one before, and the user's, which is last.
BIASES = {f"m{i}": 1 + 0.05 * i for i in range(12)} | {"mine": 2.0}
ABOUT = {
    label: {"id": label, "name": f"Method-{label}-", "citation": f"Source of {label}"}
    | {"order": None if label == "mine" else order, "letters": ["C", "U"], "caveat": ""}
    for order, label in enumerate(BIASES)
}
ABOUT["m1"]["caveat"] = "A synthetic caveat"
COPIED = {"transcription": "model-transcribed", "checked_against_original": False}


def study_of(points=POINTS, provenance=None, citation="Nobody (2000)", **settings):
    ratios = {label: bias * np.exp(points["noise"] / 4) for label, bias in BIASES.items()}
    rows = synthetic_rows(points, ratios).assign(assumed="d2_mm (dataset)")
    study = in_memory(rows, about=ABOUT, materials="as tested", **settings)
    about = {"title": "Synthetic beams", "citation": citation, "provenance": provenance}
    catalogue = [{"name": rows["dataset"].iloc[0], "description": about}]
    return StudyResults(study.facts, rows, study.tables, points=study.points, catalogue=catalogue)


def text_of(study):
    return as_markdown(blocks_of(study, [])).replace("\\", "")


def shown_in(text):
    return set(re.findall(r"^\| Method-(\w+)-", text, flags=re.MULTILINE))


@pytest.fixture(scope="module")
def text():
    return text_of(study_of(provenance=COPIED))


def test_the_main_text_features_the_users_own_and_the_closest(text):
    main, appendix = text.split("## Appendix")
    assert shown_in(main) == {"mine", *(f"m{i}" for i in range(7))}
    assert shown_in(appendix) == set(BIASES)


def test_featured_chooses_the_methods_of_the_tables_and_the_figures():
    study = study_of(featured=["m9", "m2"])
    assert shown_in(text_of(study).split("## Appendix")[0]) == {"m9", "m2"}
    main = {name: it for name, it in planned_figures(study).items() if it.about.get("main_text")}
    assert 3 <= len(main) <= 4
    figure = main["featured_calculated_observed"].figure()
    words = " ".join(each.get_text() for each in figure.findobj(lambda it: hasattr(it, "get_text")))
    assert set(re.findall(r"Method-(\w+)-", words)) == {"m9", "m2"}


@pytest.mark.parametrize(
    ("featured", "cause"),
    [
        (["ec2_204"], "ec2_204 is no method of this study.*ec2_2004"),
        (
            [
                "ec2_2004",
                "ec2_2023",
                "mc2010",
                "hsu",
                "sp52_101",
                "str_2005",
                "mc90_layered",
                "collins_mitchell",
                "fields_bischoff",
            ],
            "names 9 methods",
        ),
    ],
)
def test_a_wrong_featured_is_refused(featured, cause):
    with pytest.raises(calcobs.InputError, match=f"featured.*{cause}"):
        calcobs.compare("deflection", featured=featured)


def test_each_thing_is_said_once_in_short_paragraphs(text):
    assert text.count("as tested") == text.count("A synthetic caveat") == 1
    paragraphs = [line for line in text.splitlines() if line and line[0] not in "|#"]
    assert max(len(line.split()) for line in paragraphs) <= 130
    long = [line for line in paragraphs if len(line) > 80 and not line.startswith("ρ")]
    assert len(long) == len(set(long))
    assert not re.search(r"\w_\w|\b[PCUD], [CUD]\b", text)


def test_the_programmes_have_their_source_and_ranges(text):
    depths = POINTS.loc[POINTS["programme"] == "P0", "h_mm"]
    assert f"| P0 | [1] | 3 | {depths.min():.0f}–{depths.max():.0f} |" in text
    assert "1. Nobody (2000)." in text and f"calcobs {calcobs.__version__}" in text


def test_a_long_list_of_programmes_is_abridged_and_loses_no_test():
    main, appendix = text_of(study_of(synthetic_points((1,) * 33 + (2,), levels=0))).split("## App")
    named = re.findall(r"^\| (P\d+) \|", main, flags=re.MULTILINE)
    assert named[0] == "P33" and len(named) == 20 and "| 14 smaller programmes | [1] | 14 |" in main
    assert len(re.findall(r"^\| P\d+ \|", appendix, flags=re.MULTILINE)) == 34


def test_a_study_s_own_notes_are_printed():
    assert "\nThe tests were cyclic.\n" in text_of(study_of(notes=["The tests were cyclic."]))


def test_only_data_that_say_so_are_called_transcribed_or_unchecked(text):
    assert "model-transcribed" in text and "not checked against the original" in text
    own = text_of(study_of(citation="not given yet"))
    assert "“Synthetic beams”" in own
    assert not re.search("transcribed|against the original|not given yet", own)


def test_latex_cites_every_reference_and_refers_only_to_its_own_tables():
    latex = as_latex(blocks_of(study_of(), []))
    cited, listed = (set(re.findall(rf"\\{name}\{{(\w+)", latex)) for name in ("cite", "bibitem"))
    assert cited == listed == {*BIASES, "synthetic"}
    labels = re.findall(r"\\label\{(.+?)\}", latex)
    assert len(labels) == len(set(labels))
    assert set() < set(re.findall(r"\\ref\{(.+?)\}", latex)) <= set(labels)


def test_a_few_tests_get_a_few_lines():
    text = text_of(study_of(synthetic_points((2,)), provenance=COPIED))
    prose = [line for line in text.split("## References")[0].splitlines() if line[:1] != "|"]
    assert len(" ".join(prose).split()) < 300
    assert "Appendix" not in text and text.count("\nTable ") <= 2 and "model-transcribed" in text


@pytest.mark.parametrize(("known", "said"), [(3, False), (15, True)])
def test_a_range_is_given_only_if_it_is_known_for_most_tests(known, said):
    number = POINTS.groupby(["programme", "specimen"]).ngroup()
    text = text_of(study_of(POINTS.assign(h_mm=POINTS["h_mm"].where(number < known))))
    assert bool(re.search(rf"h from \d+ to \d+ mm \(known for {known} of them\)", text)) == said
    assert ("h from" in text) == said


def test_doubtful_tests_that_were_kept_are_named(text):
    points = POINTS.assign(tags=np.where(POINTS["programme"] == "P0", "shape_in_doubt; own", ""))
    assert "(shape of the section in doubt: 3)" in text_of(study_of(points))
    assert "in doubt" not in text


def test_filters_are_said_without_their_ids():
    filters = ["a_over_d is at least 2.4", "has_stirrups is False", "dataset is synthetic"]
    words = "a/d is at least 2.4, there are no stirrups and the dataset is “Synthetic beams”."
    assert words in text_of(study_of(filters=filters))


def test_materials_are_stated_only_where_a_method_took_them_from_fcm():
    def materials(*arguments):
        return calcobs.compare(*arguments)._study.facts["materials"]

    assert "a missing fct or Ec from" in materials("deflection", "ec2_2004")
    assert materials("shear_capacity", "ec2_2004") == ""


def test_a_fit_is_shown_with_its_final_coefficients_as_not_held_out(tmp_path):
    keys = {"ratio": "observed/calculated", "filters": {"reinforcement": "steel"}}
    fitted = calcobs.compare("deflection", {"id": "ec2_2004", "fit": {"beta": [0, 1]}}, **keys)
    (fit,) = fitted.fits.itertuples()
    final = calcobs.compare(
        "deflection", {"id": "ec2_2004", "options": {"beta": fit.value}}, **keys
    )
    text = text_of(fitted._study)
    for words, result in ("held out", fitted), ("final, not held out", final):
        ratios = pd.Series(result.ratios["ratio"]).dropna()
        assert (
            f"| {words} | {ratios.mean():.2f} | {100 * ratios.std() / ratios.mean():.0f} |" in text
        )
    assert f"| beta | {fit.value:.4g} |" in text
