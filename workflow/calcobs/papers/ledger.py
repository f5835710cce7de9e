"""The verdicts: on each published number, and on each conclusion. None is typed in."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from calcobs.papers.claims import Claim, Paper
from calcobs.published.verdicts import (
    DEPENDS,
    DIFFERS,
    NEEDS_DATA,
    fitted_note,
    verdict,
)

COLUMNS = (
    *("paper", "claim", "published", "computed", "tolerance", "verdict", "note"),
    *("place", "comparison", "tolerance_reason", "id", "caveat"),
    *("plausible_low", "plausible_high", "assumption"),
)


def _verdict(claim: Claim, published: float, low: float, high: float) -> str:
    """On one number, where the plausible readings of the paper give from `low` to `high`."""
    return verdict(
        published,
        claim.tolerance,
        low,
        high,
        comparison=claim.comparison,
        is_fitted=bool(claim.fitted),
    )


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
    fitted = fitted_note(claim.fitted)
    low, high = answer.get("plausible") or (None, None)
    for end, published, computed in numbers:
        ends = answer.get("plausible") or (computed, computed)
        yield claim.model_dump(include=set(COLUMNS)) | {
            "id": f"{claim.id}_{end}" if end else claim.id,
            "claim": f"{claim.claim}: {end}" if end else claim.claim,
            "published": published,
            "computed": computed,
            "verdict": NEEDS_DATA if computed is None else _verdict(claim, published, *ends),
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
