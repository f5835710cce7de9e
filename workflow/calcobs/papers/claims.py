"""What a paper states, as kept in `<paper>/published.yaml`.

title: ...
citation: ...
conclusions:
  - {id: law, place: conclusion 4, says: The law agrees with Eurocode 2., figure: fig9}
claims:
  - id: r2
    claim: Coefficient of determination of the law    # our wording, with the unit
    place: section 3.2
    published: 0.943             # or a range, [0.97, 1.74]
    comparison: equal            # the default; or at_most, at_least or above
    tolerance: 0.0005            # absolute, in the claim's unit
    tolerance_reason: half of the last printed digit
    note: ...                    # optional
    assumption: ...              # optional: what the paper leaves out, and what was tried
    fitted: a prestress of 0.5 fu    # optional: what was chosen so as to meet the paper
    needs_data: ...              # optional: what is lacking, if no part can compute it
headings: {Nu_kN: Capacity (kN)}     # the columns of its tables in words, for the page
"""

from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from calcobs.core.yaml_files import read_yaml
from calcobs.published.verdicts import Comparison
from calcobs.tables.digits import half_of_last_digit


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Claim(_Strict):
    """A published number. For a range, end is compared with end."""

    id: str
    claim: str
    place: str
    published: float | tuple[float, float]
    comparison: Comparison = "equal"
    tolerance: float = Field(ge=0)
    tolerance_reason: str = Field(min_length=1)
    note: str = ""
    assumption: str = ""
    fitted: str = ""
    needs_data: str = ""

    @model_validator(mode="after")
    def _tolerance_is_not_widened(self) -> Self:
        ends = self.published if isinstance(self.published, tuple) else [self.published]
        widest = min(half_of_last_digit(Decimal(str(end)).normalize()) for end in ends)
        if Decimal(str(self.tolerance)) > widest:
            raise ValueError("the tolerance is wider than half of the last printed digit")
        return self


class Conclusion(_Strict):
    """What the authors conclude, in our words. `figure` names the one that bears on it."""

    id: str
    place: str
    says: str
    figure: str = ""


class Paper(_Strict):
    title: str
    citation: str
    conclusions: tuple[Conclusion, ...] = ()
    claims: tuple[Claim, ...]
    headings: dict[str, str] = {}
    # Published figures that a part shows without judging them, and YAML anchors.
    data: dict[str, Any] = {}

    @model_validator(mode="after")
    def _ids_are_unique(self) -> Self:
        ids = [claim.id for claim in self.claims]
        if twice := sorted({name for name in ids if ids.count(name) > 1}):
            raise ValueError(f"claims given twice: {', '.join(twice)}")
        return self

    def claim(self, claim_id: str) -> Claim:
        return {claim.id: claim for claim in self.claims}[claim_id]

    def published(self, claim_id: str) -> Any:
        """A claim's published number or range, for a table or figure to show."""
        return self.claim(claim_id).published


@cache
def read_paper(paper: str) -> Paper:
    return Paper.model_validate(read_yaml(Path(__file__).parent / paper / "published.yaml"))
