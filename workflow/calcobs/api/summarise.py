"""`calcobs.summarise`: the statistics of calculated and observed values from anywhere."""

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from calcobs.api.result import Result
from calcobs.core.direction import Direction
from calcobs.core.errors import InputError, Problem
from calcobs.published.comparison import with_published
from calcobs.report.results import StudyResults
from calcobs.statistics.compute import Statistics
from calcobs.statistics.conventions import NO_VERDICTS, PRACTICAL_MARGIN
from calcobs.statistics.given_columns import Wanted
from calcobs.statistics.given_study import given_study
from calcobs.statistics.table_study import OpenTable
from calcobs.studies.bands import RHO
from calcobs.studies.method_list import labels_to_feature
from calcobs.studies.paper_keys import Published, published_argument
from calcobs.studies.settings import Safety, reason_for_no_verdicts, safety_options
from calcobs.tables.layout import Layout
from calcobs.tables.summaries import summary_rows
from calcobs.tables.table import RawTable

GroupBy = str | Mapping[str, Sequence[float]] | Sequence[str | Mapping[str, Sequence[float]]]


def summarise(
    frame: pd.DataFrame,
    *,
    calculated: str | Sequence[str] = (),
    observed: str | None = None,
    group_by: GroupBy = (),
    band_by: str = RHO,
    bands: Sequence[float] | None = None,
    practical_margin: float = PRACTICAL_MARGIN,
    ratio: str = "calculated/observed",
    trends: str | Sequence[str] = (),
    safety: bool | Mapping[str, float | str] = False,
    published: Mapping[str, Any] | None = None,
    programme: str | None = None,
    specimen: str | None = None,
    featured: str | Sequence[str] = (),
    no_verdicts: str | None = None,
) -> Result:
    """The statistics, ranking and figures of any table of calculated and observed values.

    No dataset is needed. What could make the figures mislead is given as a Python warning.

    Args:
        frame: A row for each result, with `x_calc` and `x_obs`. They are in one unit, unless both
            headers state theirs. These columns are used if they are there: `method`, `specimen`,
            `programme` (intervals and tests need three programmes), `rho_pct` (in %), `quantity`,
            `reinforcement`, `fcm_MPa`, `h_mm`, and a `status`, of which only `ok`, `converged` and
            blank rows count.
        calculated: The column to take in place of `x_calc`, or one for each method.
        observed: The column to take in place of `x_obs`.
        group_by: Columns that give the table `groups`, as in config.yaml:
            `["failure_mode", {"slenderness": [20, 40]}]`.
        band_by: The column of numbers that bands the main table, the ranking and the figures:
            a header, or a known column that follows from the table, such as `a_over_d`.
        bands: The edges of the bands, in that column's unit. Those of ρ are 0.5 and 1.0 %.
        practical_margin: Errors (`rms_log`) that differ by less are practically the same.
        ratio: "observed/calculated" turns every table, figure and sentence.
        trends: Further columns of numbers to give trends against, named as for `band_by`.
        safety: True gives the safety table for any quantity; a capacity always has it. A mapping
            gives its options, such as `{"alpha_r": 0.32, "beta": 3.8}`.
        published: A paper's figures and rows, as in config.yaml, which give the tables `published`
            and `published_rows`. Rows with no `file` are columns of `frame`. Give a figure as
            text, such as "1.10", to keep its last zero.
        programme: The column that names the test programme. Without it, and without a column
            `programme`, a usual header such as Study or Reference is taken, with a warning.
        specimen: The column of the specimens' marks, likewise.
        featured: The methods of the documents' main text, at most eight, in their order.
        no_verdicts: The reason why these tests cannot judge the methods. No method is then named
            the closest.

    Returns:
        The tables and figures, as `compare` returns them.

    Raises:
        InputError: A column is missing, a value is no number, or no row gives a ratio.
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"summarise takes a DataFrame, not {type(frame).__name__}; for a file, read it with "
            "pandas or use `calcobs stats FILE`"
        )
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()  # the marks are often there
    headers = list(map(str, frame.columns))
    cells = frame.set_axis(range(len(headers)), axis=1).set_axis(range(1, len(frame) + 1))
    raw = RawTable(cells, headers, [""] * len(headers), "the table")
    for row, _, _ in summary_rows(cells, headers):
        cause = "looks like the means or totals of other rows; drop it if it is no test"
        raw.problems.append(Problem(cause, raw.file, row, severity="warning"))
    groups = _groups(group_by)
    names = [calculated] if not isinstance(calculated, list | tuple | pd.Index) else calculated
    if not isinstance(band_by, str | None):
        raise InputError(f"band_by takes the name of one column, not {band_by!r}")
    observed, specimen, programme = (
        None if name is None else str(name) for name in (observed, specimen, programme)
    )
    against = list(map(str, trends if pd.api.types.is_list_like(trends) else [trends]))
    wanted = Wanted(
        list(map(str, names)), observed, [*groups], band_by or RHO, against, specimen, programme
    )
    direction, options = Direction.named(ratio), safety_options(safety)
    study, doubts = summarise_table(
        raw,
        None,
        wanted,
        groups,
        bands,
        practical_margin,
        direction=direction,
        safety=options,
        published=published_argument(published),
        featured=list(map(str, featured if pd.api.types.is_list_like(featured) else [featured])),
        no_verdicts=no_verdicts,
    )
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return Result(study)


def summarise_table(
    raw: RawTable,
    layout: Layout | None,
    wanted: Wanted,
    groups: Mapping[str, Any],
    edges: Any,
    margin: float,
    *,
    direction: Direction = Direction.CALCULATED_OVER_OBSERVED,
    safety: Safety | None = None,
    published: Published | None = None,
    featured: Sequence[str] = (),
    no_verdicts: str | None = None,
) -> tuple[StudyResults, list[str]]:
    """The results of a table as the reader gives it, and the warnings about it."""
    if isinstance(margin, bool) or not isinstance(margin, int | float) or not 0 <= margin < 1:
        raise InputError(
            f"the practical margin must be from 0 to below 1, like 0.02, not {margin!r}"
        )
    main_edges = None if edges is None else _edges(edges, "bands")
    groups = {name: None if own is None else _edges(own, name) for name, own in groups.items()}
    study = given_study(raw, layout, wanted, groups, main_edges, margin, direction, safety)
    facts, ratios, points = study.facts, study.ratios, study.points
    facts = facts | _for_the_documents(facts["methods"], featured, no_verdicts)
    if published:
        rounding, table = study.rounding(published.rounded), OpenTable(raw, layout)
        facts = with_published(facts, published, ratios, rounding, table)
    tables = Statistics(ratios, facts, points=points)
    return StudyResults(facts, ratios, tables, points=points), facts["warnings"]


def _for_the_documents(
    methods: list[dict[str, Any]], featured: Sequence[str], no_verdicts: str | None
) -> dict[str, Any]:
    """What those two arguments add to the study's description."""
    try:
        reason = reason_for_no_verdicts(no_verdicts)
    except ValueError as error:
        raise InputError(f"no_verdicts: {error}") from None
    try:
        labels = labels_to_feature(featured, {each["label"]: each["id"] for each in methods})
    except InputError as error:
        raise InputError(f"featured: {error}") from None
    return {key: value for key, value in {"featured": labels, NO_VERDICTS: reason}.items() if value}


def _groups(group_by: Any) -> dict[str, Any]:
    groups: dict[str, Any] = {}
    for entry in group_by if isinstance(group_by, list | tuple) else [group_by]:
        if not isinstance(entry, str | Mapping):
            raise InputError(f"group_by takes a column, or a column with its edges, not {entry!r}")
        groups |= {entry: None} if isinstance(entry, str) else {str(k): v for k, v in entry.items()}
    return groups


def _edges(edges: Any, name: str) -> list[float]:
    try:
        numbers = [float(edge) for edge in (edges if pd.api.types.is_list_like(edges) else [edges])]
    except (TypeError, ValueError):
        numbers = []
    if not numbers or numbers != sorted(set(numbers)) or not all(map(math.isfinite, numbers)):
        raise InputError(
            f"the edges of {name} must be rising numbers, like 0.5, 1.0, not {edges!r}"
        )
    return numbers
