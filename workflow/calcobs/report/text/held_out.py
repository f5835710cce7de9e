"""The sentences on how fitted formulas and learned models were held out."""

import math
from collections.abc import Iterator

from calcobs.report import wording as w
from calcobs.report.results import Row, StudyResults
from calcobs.statistics.compute import rows_of


def model_quantity(row: Row) -> str:
    """The quantity of a learned model's row of fits.csv, or "" for a formula's row."""
    quantity = row.get("quantity")
    return quantity if isinstance(quantity, str) else ""


def fits_heading(study: StudyResults) -> str:
    """The heading of the section on fitted formulas and learned models, by what the study has."""
    is_model = [bool(model_quantity(row)) for row in rows_of(study.fits)]
    if not any(is_model):
        return "Fitted coefficients"
    return "Learned models" if all(is_model) else "Fitted coefficients and learned models"


def how_held_out(study: StudyResults) -> Iterator[str]:
    """For each method that was held out: what a model is, the folds, and the repeats in them."""
    for row in {(row["method"], model_quantity(row)): row for row in rows_of(study.fits)}.values():
        if math.isnan(row["rms_log_fitted"]):
            continue
        if model_quantity(row):
            yield from model_sentences(study, row)
        elif row.get("n_folds"):
            yield f"For {study.plain_name(row['method'])}, {_folds(row)}."
            yield _repeats(row)


def model_sentences(study: StudyResults, row: Row) -> Iterator[str]:
    """A learned model in words, from its row of fits.csv."""
    model = study.method(row["method"])["learned"][model_quantity(row)]
    yield (
        f"{study.plain_name(row['method'])} is a learned model ({model['estimator']}, seed "
        f"{model['seed']}), trained on {w.counted(row['n'], 'result')} with the inputs "
        f"{w.listed([w.variable_label(name) for name in model['inputs']])}."
    )
    if vouched := model.get("vouched_for"):
        yield (
            f"The model's author vouches that {w.listed([w.variable_label(n) for n in vouched])} "
            "did not come from the results of the tests; calcobs cannot establish that."
        )
    if not math.isnan(row["rms_log_held_out"]):
        yield f"Its error is {w.error(row['rms_log_held_out'])} when {_folds(row, 'are')}."
        yield _repeats(row)
    if isinstance(row["note"], str) and row["note"]:
        yield f"Note: {row['note']}."


def _folds(row: Row, verb: str = "were") -> str:
    programmes, folds = int(row["n_programmes"]), int(row["n_folds"])
    how = "one at a time" if folds >= programmes else f"in {folds} groups"
    return f"the {programmes} programmes {verb} held out {how}"


def _repeats(row: Row) -> str:
    if not (count := int(row["n_repeats"])):
        return "The audit found no repeat among these tests."
    return (
        f"The audit found {w.counted(count, 'repeat')} among these tests; a test and its repeats "
        "were held out together, and so were their programmes."
    )
