"""A study beside what a paper prints. The outcome is one entry of study.json, and two tables."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.published.figures import compare_figures
from calcobs.published.printed_rows import read_printed_rows
from calcobs.published.rows import RowComparison, compare_rows
from calcobs.statistics.table_study import OpenTable, TableRun, open_table
from calcobs.statistics.tables import Description, Row
from calcobs.studies.config import keys_of_study
from calcobs.studies.paper_keys import Published, PublishedRows
from calcobs.studies.rounding import rounding_of_inputs
from calcobs.studies.run import StudyRun

COLUMNS = {
    "published": [
        *("method", "band", "level", "statistic", "published", "computed", "tolerance"),
        *("verdict", "note"),
    ],
    "published_rows": ["specimen", "method", "published", "computed", "verdict", "compared"],
}
_KEPT_OF_A_ROW = [*COLUMNS["published_rows"], "programme", "level", "row", "column"]
_KEPT_OF_A_ROW += ["tolerance", "note"]


def description_with_published(run: StudyRun | TableRun) -> dict[str, Any]:
    """What study.json holds: the run's description, and the comparison if the study has one."""
    if not (published := run.study.published):
        return run.description
    with keys_of_study(run.name):
        if isinstance(run, TableRun):
            table, rounding = run.table, run.given.rounding(published.rounded)
        else:
            table, rounding = None, rounding_of_inputs(run.points, run.ratios, run.study)
        return with_published(run.description, published, run.ratios, rounding, table)


def with_published(
    study: Description,
    published: Published,
    ratios: pd.DataFrame,
    rounding: pd.DataFrame,
    table: OpenTable | None,
) -> dict[str, Any]:
    """The study's description with the entry `published`, and with the comparison's warnings.

    Args:
        rounding: For each of the `ratios`, a column for each printed input, with the relative
            change of the ratio that the rounding of that input allows.
        table: The table that the study rests on, if it has no datasets.
    """
    rows = RowComparison()
    if keys := published.rows:
        is_own = _is_the_studys_table(keys, table)
        if table and is_own and not keys.specimen:
            keys = keys.model_copy(update={"specimen": table.specimen})
        source = table if table and is_own else open_table(keys, "rows", _headers(keys))
        rows = compare_rows(
            read_printed_rows(source, keys), published, ratios, rounding, study, is_own
        )
    columns = ["printed", "differs", "rounding"]
    printed = pd.DataFrame.from_dict(rows.printed_ratios, "index", columns=columns)
    ratios = ratios.assign(
        printed=printed["printed"].reindex(ratios.index).astype(float),
        differs=printed["differs"].reindex(ratios.index, fill_value=False).astype(bool),
        printed_rounding=printed["rounding"].reindex(ratios.index).astype(float),
    )
    outcome = published.model_dump(exclude={"figures", "rows"}) | {
        "figures": list(compare_figures(published, ratios, rounding, study)),
        "columns": rows.columns,
        "rows": [{name: row[name] for name in _KEPT_OF_A_ROW} for row in rows.rows],
    }
    warnings = list(dict.fromkeys([*study["warnings"], *map(str, rows.warnings)]))
    return {**study, "warnings": warnings, "published": outcome}


def _is_the_studys_table(keys: PublishedRows, table: OpenTable | None) -> bool:
    """If so, it is read once, and a printed value belongs to the row in which it stands."""
    if keys.file is None and table is None:
        raise InputError(Problem("is required", key="published.rows.file"))
    if keys.file is None or table is None:
        return table is not None
    is_same_sheet = keys.sheet in (None, table.raw.sheet)
    is_same_part = keys.header_row in (None, table.raw.header_row)
    is_same_file = Path(keys.file).expanduser().resolve() == Path(table.raw.file).resolve()
    return is_same_file and is_same_sheet and is_same_part


def _headers(keys: PublishedRows) -> list[str]:
    return [*keys.ratio.values(), *keys.calculated.values()]


def published_tables(study: Description) -> dict[str, pd.DataFrame]:
    """published.csv and published_rows.csv by name. They have no rows if nothing is published."""
    outcome = study.get("published", {"figures": [], "rows": []})
    figures = [row | {"note": _whole_note(row)} for row in outcome["figures"]]
    tables = {}
    for name, rows in ("published", figures), ("published_rows", outcome["rows"]):
        numbers = {"computed", "tolerance"} & set(COLUMNS[name])
        table = pd.DataFrame(rows, columns=COLUMNS[name])
        tables[name] = table.astype({c: np.float64 if c in numbers else "str" for c in table})
    return tables


def _whole_note(figure: Row) -> str:
    """The file has no column for the quantity or the bars, so the note says which are meant."""
    return f"Of {figure['of']}. {figure['note']}".strip() if figure["of"] else figure["note"]
