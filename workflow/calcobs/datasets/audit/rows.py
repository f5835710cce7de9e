"""The audit of single rows, which `calc` and `calculate` share with the datasets."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcobs.core.arrays import Mask
from calcobs.datasets.audit.audited import Rows
from calcobs.datasets.audit.consistency import check_consistency
from calcobs.datasets.audit.unit_mistakes import check_units


def row_warnings(
    table: Mapping[str, NDArray[Any]], size: int, units: Mapping[str, str] | None = None
) -> Iterator[tuple[Mask, str]]:
    """Each text, with the rows that it holds for: unit mistakes, and values that disagree.

    `table` has standard columns. `units` are those in which the user wrote them, as in `Table`.
    A row's texts depend on no other row.
    """
    subject = Rows(table, size, units or {})
    with np.errstate(all="ignore"):
        check_units(subject)
        check_consistency(subject)
    return iter(subject.warnings)
