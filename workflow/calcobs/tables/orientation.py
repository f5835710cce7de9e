"""Tables as papers print them, with a specimen in each column."""

from collections.abc import Iterable

import pandas as pd

from calcobs.core.unit_names import unit_named
from calcobs.tables.cells import LOOKS_NUMERIC, cell_text
from calcobs.tables.formats.grid import Grid
from calcobs.tables.headers import read_header, stated_unit
from calcobs.tables.spellings import plain, usual_meanings

_CORNERS = ("", "parameter", "parameters", "property", "properties", "item", "symbol", "variable")


def _names_in(cells: Iterable[object]) -> int:
    """How many of the cells name a quantity. B, D and H may well be marks."""

    def is_name(text: str) -> bool:
        if len(text) < 3 and text.upper() == text:
            return False
        words, unit = stated_unit(text)
        known = read_header(text).role != "carried" or usual_meanings(words)
        return bool(known or (text.endswith((")", "]")) and unit_named(unit)))

    texts = set(map(cell_text, cells))
    return sum(is_name(text) for text in texts if not LOOKS_NUMERIC.fullmatch(text))


def upright(grid: Grid) -> Grid:
    """The grid with a specimen in each row. Its row N is then the file's Nth column."""
    if grid.names is not None or grid.transposed or len(grid.cells) > 200:
        return grid
    # A quick no for the usual table, which has no names below its header.
    if _names_in(grid.cells.iloc[2:30, :4].to_numpy(object).ravel()) < 2:
        return grid
    # A title, or the caption of a group of rows, fills one cell.
    cells = grid.cells[(grid.cells != "").sum(axis="columns") > 1]
    cells = cells.loc[:, (cells != "").any()]
    if cells.empty or _names_in(cells.iloc[:, 0]) < max(3, len(cells) / 2):
        return grid
    # Lines such as "Width (mm), 200" may stand above a logger's header.
    if any(_names_in(row[1:]) > 1 for row in cells.to_numpy(object)):
        return grid
    turned = pd.DataFrame(cells.to_numpy(object).T.copy(), dtype=object)
    turned.index = pd.Index(cells.columns.to_numpy(int) + 1)
    if plain(cell_text(turned.iat[0, 0])) in _CORNERS:
        turned.iat[0, 0] = "specimen"
    place = {row: position for position, row in enumerate(cells.index)}
    return Grid(
        turned,
        f"{grid.file} (transposed: row N is its Nth column)",
        grid.sheet,
        grid.delimiter,
        problems=grid.problems,
        hidden_rows=[column + 1 for column in grid.hidden_columns],
        hidden_columns=[place[row] for row in grid.hidden_rows if row in place],
        remarks={(c + 1, place[r]): why for (r, c), why in grid.remarks.items() if r in place},
        transposed=True,
    )
