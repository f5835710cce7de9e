"""A fitted method's final coefficients, and its ratios with them beside those held out."""

import math

from calcobs.report import wording as w
from calcobs.report.results import Row, StudyResults
from calcobs.report.table import Cell, Table
from calcobs.report.text.held_out import model_quantity
from calcobs.statistics.compute import rows_of


def _fitted(study: StudyResults) -> list[Row]:
    """The rows of fits.csv that have a coefficient."""
    return [row for row in rows_of(study.fits) if not math.isnan(row["value"])]


def coefficients_table(study: StudyResults) -> Table:
    rows: list[list[Cell]] = [
        [
            study.plain_name(row["method"]),
            w.option_name(row["option"]),
            w.significant(row["value"], 4),
            _interval(row),
            row["note"],
        ]
        for row in _fitted(study)
    ]
    header = ["method", "coefficient", "value", "95 % interval"]
    if any(row[-1] for row in rows):
        header.append("note")
    caption = "Final coefficients, fitted on all programmes, with their jackknife intervals."
    return Table(caption, header, [row[: len(header)] for row in rows])


def _interval(row: Row) -> str:
    """Both ends with the same decimals, which give the larger one three digits."""
    ends = row["ci_low"], row["ci_high"]
    if math.isnan(ends[0]):
        return w.EMPTY
    size = max(map(abs, ends))
    if not 1e-4 <= size < 1e6:
        return w.interval(*map(w.significant, ends))
    decimals = max(0, 2 - math.floor(math.log10(size)))
    return w.interval(*(w.fixed(end, decimals) for end in ends))


def held_out_table(study: StudyResults) -> Table:
    rows: list[list[Cell]] = []
    fits = {(row["method"], model_quantity(row)): row for row in rows_of(study.fits)}
    for (label, quantity), fit in fits.items():
        name = study.plain_name(label)
        if quantity and len(study.method(label)["quantities"]) > 1:
            name += f", {study.quantity(quantity).name}"
        for end, words in ("held_out", "held out"), ("fitted", "final, not held out"):
            if not math.isnan(error := fit[f"rms_log_{end}"]):
                figures = [w.fixed(fit[f"mean_{end}"]), w.percent(fit[f"cov_{end}"])]
                rows.append([name, words, *figures, w.error(error)])
    caption = (
        f"The ratio {study.direction.words} on the tests of the fit, held out and as finally "
        "fitted."
    )
    return Table(caption, ["method", "ratios", "mean", "CoV %", "error"], rows)
