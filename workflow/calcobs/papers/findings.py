"""What a part of a paper's run hands back: values, conclusions, tables, figures and notes."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from calcobs.papers import ledger
from calcobs.papers.claims import Paper
from calcobs.published.verdicts import DEPENDS, DIFFERS, REPRODUCED

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass
class Findings:
    """A table's or figure's `name` is its file's stem, and is unique within the paper."""

    paper: Paper
    values: dict[str, dict[str, Any]] = field(default_factory=dict)
    conclusions: dict[str, dict[str, str]] = field(default_factory=dict)
    tables: dict[str, tuple["pd.DataFrame", str]] = field(default_factory=dict)
    figures: dict[str, tuple["Figure", str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # paragraphs for the paper's page
    # The tables that the page shows open, each under its heading.
    featured: dict[str, str] = field(default_factory=dict)

    def value(
        self, claim_id: str, computed: ArrayLike, note: str = "", others: ArrayLike = ()
    ) -> None:
        """Our number for a claim. For a range, any numbers: the least and greatest are kept.

        `others` are the numbers that the other readings in the claim's `assumption` give.
        """
        claim = self.paper.claim(claim_id)
        ours, rest = (np.asarray(x, dtype=float).ravel() for x in (computed, others))
        every = np.r_[ours, rest]
        if not ours.size or not np.isfinite(every).all():
            raise ValueError(f"claim {claim_id}: the computed values are {every}")
        if bool(rest.size) != bool(claim.assumption):
            raise ValueError(f"claim {claim_id}: an assumption and its other values go together")
        kept = _ends(ours) if isinstance(claim.published, tuple) else _ends(ours.item())[0]
        self._answer(claim_id, kept, note, _ends(every) if rest.size else None)

    def needs_data(self, claim_id: str, why: str) -> None:
        """The claim cannot be computed from the data of this run."""
        self._answer(self.paper.claim(claim_id).id, None, why, None)

    def conclude(self, conclusion_id: str, finding: str, *tests: str | ArrayLike) -> None:
        """Judges a conclusion by its tests. With none, it needs data.

        A test is the id of a claim, or whether something holds under each plausible reading.
        """
        verdicts = []
        for test in tests:
            if isinstance(test, str):
                rows = ledger.claim_rows(self.paper.claim(test), self.values.get(test))
                verdicts += [row["verdict"] for row in rows]
            elif np.all(test):
                verdicts.append(REPRODUCED)
            else:
                verdicts.append(DEPENDS if np.any(test) else DIFFERS)
        verdict = ledger.conclusion_verdict(verdicts)
        self.conclusions[conclusion_id] = {"verdict": verdict, "finding": finding}

    def plausible(self, claim_id: str, decimals: int = 2) -> str:
        """The range that the readings give for a claim, for a sentence."""
        return "{:.{n}f} to {:.{n}f}".format(*self.values[claim_id]["plausible"], n=decimals)

    def table(self, name: str, table: "pd.DataFrame", caption: str) -> None:
        self.tables[name] = table, caption

    def figure(self, name: str, figure: "Figure", caption: str) -> None:
        self.figures[name] = figure, caption

    def _answer(self, claim_id: str, computed: object, note: str, plausible: object) -> None:
        if claim_id in self.values:
            raise ValueError(f"claim {claim_id} is answered twice")
        self.values[claim_id] = {"computed": computed, "note": note, "plausible": plausible}


def _ends(numbers: Any) -> list[float]:
    """To six digits: more than any paper prints, and the same on every machine."""
    return [float(f"{end:.6g}") for end in (np.min(numbers), np.max(numbers))]
