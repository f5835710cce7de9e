"""What a part of a paper's run hands back: values for the ledger, tables, figures and notes."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from calcobs.papers.claims import Paper

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass
class Findings:
    """A table's or figure's `name` is its file's stem, and is unique within the paper."""

    paper: Paper
    values: dict[str, dict[str, Any]] = field(default_factory=dict)
    tables: dict[str, tuple["pd.DataFrame", str]] = field(default_factory=dict)
    figures: dict[str, tuple["Figure", str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # paragraphs for the paper's page

    def value(self, claim_id: str, computed: ArrayLike, note: str = "") -> None:
        """Our number for a claim. For a range, any numbers: the least and greatest are kept."""
        numbers = np.asarray(computed, dtype=float).ravel()
        if not numbers.size or not np.isfinite(numbers).all():
            raise ValueError(f"claim {claim_id}: the computed value is {numbers}")
        # Six digits: more than any paper prints, and the same on every machine.
        ends = [float(f"{end:.6g}") for end in (numbers.min(), numbers.max())]
        is_range = isinstance(self.paper.published(claim_id), tuple)
        self._answer(claim_id, ends if is_range else float(f"{numbers.item():.6g}"), note)

    def needs_data(self, claim_id: str, why: str) -> None:
        """The claim cannot be computed from the data of this run."""
        self._answer(claim_id, None, why)

    def table(self, name: str, table: "pd.DataFrame", caption: str) -> None:
        self.tables[name] = table, caption

    def figure(self, name: str, figure: "Figure", caption: str) -> None:
        self.figures[name] = figure, caption

    def _answer(self, claim_id: str, computed: float | list[float] | None, note: str) -> None:
        self.paper.published(claim_id)  # refuses an unknown id
        if claim_id in self.values:
            raise ValueError(f"claim {claim_id} is answered twice")
        self.values[claim_id] = {"computed": computed, "note": note}
