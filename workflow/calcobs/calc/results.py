"""Collecting the outcomes of many chunks and methods into columns."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from calcobs.calc.evaluate import CHUNK, Columns, evaluate
from calcobs.core.arrays import Index, Mask
from calcobs.core.units import unit_label
from calcobs.methods.registry import Method
from calcobs.methods.row_notes import Labels

RESULT_COLUMNS = ("x_calc", "unit", "status", "warning", "assumed")
_TEXT = pd.StringDtype("pyarrow", np.nan)
# The warnings about some rows' inputs, from their columns and their positions in the table.
Scrutiny = Callable[[Columns, Index], Iterable[tuple[Mask, str]]]


class Results:
    """The result columns for the rows of `frame`, which is in standard columns."""

    def __init__(self, frame: pd.DataFrame, scrutiny: Scrutiny | None = None) -> None:
        self._frame, self._scrutiny, size = frame, scrutiny, len(frame)
        self._x_calc = np.full(size, np.nan)
        self._labels = {name: Labels(np.zeros(size, np.intp), [""]) for name in RESULT_COLUMNS[1:]}
        self._further: dict[str, NDArray[Any]] = {}

    def run(self, rows: Index, method: Method, options: Mapping[str, Any]) -> None:
        for start in range(0, len(rows), CHUNK):
            chunk = rows[start : start + CHUNK]
            table = Columns(self._frame, None if len(chunk) == len(self._frame) else chunk)
            warnings = self._scrutiny(table, chunk) if self._scrutiny else ()
            outcome = evaluate(table, len(chunk), method, options, warnings)
            x_calc, status, warning, assumed, further = outcome
            self._x_calc[chunk] = x_calc
            unit = Labels(np.zeros(len(chunk), np.intp), [unit_label(method.unit)])
            for whole, part in zip(
                self._labels.values(), (unit, status, warning, assumed), strict=True
            ):
                whole.codes[chunk] = len(whole.texts) + part.codes
                whole.texts.extend(part.texts)
            for name, values in further.items():
                if name not in self._further:
                    blank = "" if values.dtype == object else np.nan
                    self._further[name] = np.full(len(self._frame), blank, values.dtype)
                self._further[name][chunk] = values

    def table(self) -> pd.DataFrame:
        columns: dict[str, Any] = {"x_calc": self._x_calc}
        for name, (codes, texts) in self._labels.items():
            columns[name] = pd.array(pa.array(texts, pa.large_string()).take(codes), dtype=_TEXT)
        columns |= {name: values for name, values in self._further.items() if name not in columns}
        return pd.DataFrame(columns, index=self._frame.index, copy=False)


def run_method(frame: pd.DataFrame, method: Method, options: Mapping[str, object]) -> pd.DataFrame:
    """The result columns of one method for every row of a standard table."""
    results = Results(frame)
    results.run(np.arange(len(frame)), method, method.read_options(options))
    return results.table()
