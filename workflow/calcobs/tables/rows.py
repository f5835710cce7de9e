"""What the rows under a header hold besides tests: ditto marks, summaries, things unseen."""

import pandas as pd

from calcobs.core.errors import InputError, Problem
from calcobs.tables import limits
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.faults import CellFault, row_list
from calcobs.tables.formats.grid import Grid
from calcobs.tables.layout import Layout, column_letter
from calcobs.tables.summaries import summary_rows
from calcobs.tables.table import RawTable

UNITS_LABELS = ("unit", "units", "einheit", "unité")
_DITTO_MARKS = (
    *('"', "〃", "''", "„", "”", "“", "″", ",,", "»", '-"-', '—"—', "-//-", "—//—", "-„-"),
    *("do.", "-do-", "ditto", "dito", "dto.", "idem", "id.", "ibid", "ibid.", "то же"),
    *("as above", "same as above", "同上", "상동", "↑"),
)
_DITTOS = sorted({form(it) for it in _DITTO_MARKS for form in (str, str.capitalize, str.upper)})


def without_dittos(cells: pd.DataFrame, headers: list[str]) -> pd.DataFrame:
    """A ditto mark repeats the cell above it. Among units, " is inches."""
    if len(cells) < 1000 and set(_DITTOS).isdisjoint(cells.to_numpy(object).ravel()):
        return cells  # quicker than asking each column of a small table
    cells = cells.copy(deep=False)
    for position, header in enumerate(headers):
        column = cells[position]
        if (ditto := column.isin(_DITTOS)).any() and header.lower() not in UNITS_LABELS:
            cells[position] = column.mask(ditto | (column == "")).ffill().where(ditto, column)
            cells[position] = cells[position].fillna(column)
    return cells


def note_summaries(raw: RawTable, layout: Layout) -> None:
    found = list(summary_rows(raw.cells, raw.headers))
    raw.summaries = [row for row, _, proved in found if proved]
    advice = layout.how_to_skip(raw.summaries)
    for row, label, proved in found:
        if proved:
            cause = f"holds means or totals of other rows, and no test; delete it, or {advice}"
            raw.problems.append(CellFault(cause, raw.file, row, of_row=cause))
        else:
            cause = f"{label} is read as a test; if it sums up others, {layout.how_to_skip([row])}"
            raw.problems.append(Problem(cause, raw.file, row, severity="warning"))


def note_what_is_unseen(raw: RawTable, grid: Grid, layout: Layout) -> None:
    def warn(position: int, cause: str, row: int | None = None) -> None:
        column = raw.headers[position] or column_letter(position)
        raw.remarks.setdefault(position, []).append(
            Problem(cause, raw.file, row, column, severity="warning")
        )

    if hidden := [row for row in grid.hidden_rows if row in raw.cells.index]:
        cause = (
            f"hidden in the workbook, but read: {row_list(hidden)}. Unhide what belongs to the "
            f"table, or {layout.how_to_skip(hidden[: limits.LISTED_FAULTS])}"
        )
        raw.problems.append(Problem(cause, raw.file, hidden[0], severity="warning"))
    for position in grid.hidden_columns:
        if (raw.cells[position] != "").any():
            warn(position, "is hidden in the workbook, but is read; unhide it, or delete it")
    alike: dict[tuple[int, str], list[tuple[int, str]]] = {}
    for (row, position), cause in sorted(grid.remarks.items()):
        if row in raw.cells.index:
            alike.setdefault((position, cause.split()[0] + cause[-20:]), []).append((row, cause))
    for (position, _), ((row, cause), *more) in alike.items():
        tail = f" (likewise {row_list([row for row, _ in more])})" if more else ""
        warn(position, cause + tail, row)


def unplaced_units(grid: Grid, row: int, headers: list[str]) -> list[Problem]:
    """Between spaces, a column that has no unit leaves no gap, and later units move to the left."""
    named = sum(map(bool, headers))
    if grid.delimiter != " " or grid.widths is None or grid.widths[row] >= named:
        return []
    cause = (
        f"has {grid.widths[row]} units for {named} columns, and spaces do not show whose each is"
    )
    advice = "write - under each column that has no unit"
    units = grid.row(row)
    # A unit under a column of words proves the shift.
    words = [
        at for at in range(int(grid.widths[row])) if units[at] != "-" and _is_words(grid, at, row)
    ]
    if words:
        raise InputError(Problem(f"{cause}; {advice}", grid.file, row))
    cause += f". They are given to the first columns; if that is wrong, {advice}"
    return [Problem(cause, grid.file, row, severity="warning")]


def _is_words(grid: Grid, position: int, below: int) -> bool:
    cells = grid.cells[position].loc[below + 1 :].iloc[:20]
    return not any(LOOKS_NUMERIC.fullmatch(cell) for cell in cells)


def uneven_rows(grid: Grid, cells: pd.DataFrame, number: int, headers: list[str]) -> list[Problem]:
    """In a text file, a lost or added delimiter moves values under the wrong headers."""
    if grid.widths is None:
        return []
    width, widths = int(grid.widths[number]), grid.widths[cells.index]
    named = max(position for position, text in enumerate(headers) if text) + 1
    # The extra cell may be a blank one: 30,5 has pushed a blank last column over the edge.
    usual = max(width, int(widths.min())) if len(widths) else width
    shifted = (widths > usual) & (widths.le(usual).mean() > 0.5)
    long = (cells.iloc[:, width:] != "").any(axis="columns") | shifted
    cause = (
        f"has {{}} cells, but the header ends at column {column_letter(width - 1)}; a cell that "
        f"holds {grid.delimiter!r} needs quotes around it"
    )
    places = widths[long].iloc[: limits.LISTED_FAULTS]
    problems = [Problem(cause.format(n), grid.file, int(str(row))) for row, n in places.items()]
    if len(places) < long.sum():
        problems.append(Problem(f"and {long.sum() - len(places):,} more such rows", grid.file))
    if len(short := widths[widths < named]):
        cause = f"has {short.iloc[0]} cells for {named} headers, so the last are taken as blank" + (
            f"; {len(short) - 1} more rows are short" if len(short) > 1 else ""
        )
        problems.append(Problem(cause, grid.file, int(short.index[0]), severity="warning"))
    return problems
