"""The verdicts: on each published number, and on each conclusion. None is typed in."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from calcobs.papers.claims import Claim, Paper

COLUMNS = (
    *("paper", "claim", "published", "computed", "tolerance", "verdict", "note"),
    *("place", "comparison", "tolerance_reason", "id", "caveat"),
    *("plausible_low", "plausible_high", "assumption"),
)
REPRODUCED, DEPENDS, DIFFERS = "reproduced", "depends_on_assumption", "differs"
NEEDS_DATA = "needs_data"


def verdict(claim: Claim, published: float, low: float, high: float) -> str:
    """On one number, where the plausible readings of the paper give from `low` to `high`."""
    # The slack keeps a value exactly on the limit from falling either way in binary.
    allowed, endless = claim.tolerance + 1e-12 * abs(published), float("inf")
    least, most = {
        "equal": (published - allowed, published + allowed),
        "at_most": (-endless, published + allowed),
        "at_least": (published - allowed, endless),
        "above": (published + allowed, endless),
    }[claim.comparison]
    if high < least or low > most:
        return DIFFERS
    return REPRODUCED if least <= low and high <= most and not claim.fitted else DEPENDS


def conclusion_verdict(parts: Collection[str]) -> str:
    """On a conclusion, from the verdicts on the things that it asserts."""
    judged = set(parts) - {NEEDS_DATA}
    if not judged:
        return NEEDS_DATA
    if DIFFERS in judged:
        return "does_not_hold" if judged == {DIFFERS} else "holds_in_part"
    if DEPENDS in judged:
        return DEPENDS
    return "holds_where_checked" if NEEDS_DATA in parts else "holds"


def claim_rows(claim: Claim, answer: Mapping[str, Any] | None) -> Iterator[dict[str, Any]]:
    """A row for each published number, so two for a range. `answer` is as in a manifest."""
    if answer is None and not claim.needs_data:
        raise ValueError(f"claim {claim.id} has no computed value and needs no data")
    answer = answer or {"computed": None, "note": claim.needs_data}
    numbers: list[tuple[str, Any, Any]] = [("", claim.published, answer["computed"])]
    if isinstance(claim.published, tuple):
        ours = answer["computed"] or (None, None)
        numbers = list(zip(("lowest", "highest"), claim.published, ours, strict=True))
    fitted = claim.fitted and f"Rests on a fitted assumption: {claim.fitted}."
    low, high = answer.get("plausible") or (None, None)
    for end, published, computed in numbers:
        ends = answer.get("plausible") or (computed, computed)
        yield claim.model_dump(include=set(COLUMNS)) | {
            "id": f"{claim.id}_{end}" if end else claim.id,
            "claim": f"{claim.claim}: {end}" if end else claim.claim,
            "published": published,
            "computed": computed,
            "verdict": NEEDS_DATA if computed is None else verdict(claim, published, *ends),
            "note": " ".join(filter(None, (claim.note, answer["note"], fitted))),
            "caveat": fitted and "fitted assumption",
            "plausible_low": low,
            "plausible_high": high,
        }


def ledger_rows(
    name: str, paper: Paper, values: Mapping[str, Mapping[str, Any]]
) -> Iterator[dict[str, Any]]:
    for claim in paper.claims:
        yield from ({"paper": name} | row for row in claim_rows(claim, values.get(claim.id)))
