"""The ranking table: each method's error, and its gap to the closest method."""

import math
from collections.abc import Collection

from calcobs.methods.registry import VERIFICATION
from calcobs.report.results import ALL, Group, Row
from calcobs.report.table import Cell, Table
from calcobs.report.text.answer_details import method_notes, not_positive
from calcobs.report.text.answer_rivals import Rivals, gap_interval, verdict_key
from calcobs.report.wording import EMPTY, error, fixed, listed, percent
from calcobs.statistics.conventions import NO_VERDICT, OUTSIDE, TOO_FEW_TESTS

ON_FEWER_ROWS = "†"


def rows_in_order(group: Group, band: str = ALL) -> list[Row]:
    """The rivals by their errors, then the methods outside their range, then those not ranked."""
    rows = [row for row in group.rows("ranking", band=band) if row["n_compared"]]
    return sorted(
        rows, key=lambda row: (not row["n"], row["verdict"] == OUTSIDE, row["rms_log_compared"])
    )


def ranking_table(
    group: Group, methods: Collection[str] | None = None, *, verification: bool = False
) -> Table:
    """The ranking over all bands.

    `methods` limits the rows to those labels; the intervals still allow for every rival.
    `verification` adds the letters that say how each method's formulas were checked.
    """
    rivals, every_row = Rivals(group), rows_in_order(group)
    rows = [row for row in every_row if methods is None or row["method"] in methods]
    labels = [row["method"] for row in rows]
    verdicts = [_shown_verdict(row) for row in rows]
    columns: dict[str, list[Cell]] = {
        "method": [group.method_link(label) for label in labels],
        "error": [marked_if_fewer(row, error(row["rms_log_compared"])) for row in rows],
        "gap": [_gap(rivals, row) for row in rows],
        "95 % interval": [gap_interval(row) or EMPTY for row in rows],
        "verdict": list(verdicts),
        "mean": [fixed(row["mean_compared"]) for row in rows],
        "CoV %": [percent(row["cov_compared"]) for row in rows],
    }
    if verification:
        columns["verification"] = [
            ", ".join(group.study.method(label).get("letters", ())) or EMPTY for label in labels
        ]
    columns = {
        header: cells
        for header, cells in columns.items()
        if header == "method" or any(cell != EMPTY for cell in cells)
    }
    notes = [
        _gap_key(rivals, has_intervals="95 % interval" in columns) if "gap" in columns else "",
        verdict_key(group, [{"verdict": verdict} for verdict in verdicts]),
        _on_fewer_rows(rivals, rows),
        *not_positive(group),
        _verification_key() if "verification" in columns else "",
        *method_notes(group, labels),
    ]
    body = [list(row) for row in zip(*columns.values(), strict=True)]
    caption = _caption(rivals, len(rows), len(every_row))
    return Table(caption, list(columns), body, notes=list(filter(None, notes)))


def _caption(rivals: Rivals, shown: int, total: int) -> str:
    group = rivals.group
    if not rivals.all:
        return f"No method has a positive ratio of {group.name}."
    which = "each method" if shown == total else f"{shown} of the {total} methods"
    return (
        f"Error of {which}, and the mean and CoV of {group.study.direction.words} {group.name}, "
        f"on the same {group.evidence(rivals.first.row, ratios=True)}."
    )


def _shown_verdict(row: Row) -> str:
    """That a whole study has no verdicts is said once in the text, and not in every row."""
    return EMPTY if row["verdict"] in (NO_VERDICT, TOO_FEW_TESTS) else str(row["verdict"])


def marked_if_fewer(row: Row, text: str) -> str:
    """The text, with a mark if the method has only some of the common rows."""
    return text if row["n"] else ON_FEWER_ROWS + text


def _gap(rivals: Rivals, row: Row) -> str:
    is_closest = any(row is own for own in rivals.first.rows)
    return EMPTY if is_closest or math.isnan(row["gap"]) else fixed(row["gap"], 3, "+")


def _gap_key(rivals: Rivals, *, has_intervals: bool) -> str:
    key = f"The gap is a method's error less that of {rivals.first.name}."
    if has_intervals and (count := len(rivals.others())) > 1:
        key += f" The intervals of its {count} rivals hold together (simultaneously) at 95 %."
    return key


def _on_fewer_rows(rivals: Rivals, rows: list[Row]) -> str:
    by_count: dict[int, list[str]] = {}
    for row in rows:
        if not row["n"]:
            by_count.setdefault(row["n_compared"], []).append(row["method"])
    if not by_count:
        return ""
    counts = "; ".join(
        f"{count} for {listed([rivals.group.method_name(label) for label in labels])}"
        for count, labels in by_count.items()
    )
    note = f"{ON_FEWER_ROWS} On only some of the {rivals.first.row['n']} ratios: {counts}."
    if any(not row["n"] and not math.isnan(row["gap"]) for row in rows):
        note += " The gap takes both errors on those ratios."
    return note


def _verification_key() -> str:
    key = "; ".join(f"{letter}, {meaning}" for letter, meaning in VERIFICATION.items())
    return f"Verification of a method's formulas: {key}."
