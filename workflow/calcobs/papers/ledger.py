"""The ledger: each published number beside ours, with a verdict computed from the two."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from calcobs.papers.claims import Claim, Paper

COLUMNS = (
    *("paper", "claim", "published", "computed", "tolerance", "verdict", "note"),
    *("place", "comparison", "tolerance_reason", "id", "caveat"),
)
_WIDE = "Ours misses the printed digits, and passes by a tolerance set with our value known"


def verdict(published: float, computed: float | None, tolerance: float, comparison: str) -> str:
    if computed is None:
        return "needs_data"
    excess = computed - published
    miss = {"equal": abs(excess), "at_most": excess, "at_least": -excess}[comparison]
    # The slack keeps a value exactly on the limit from falling either way in binary.
    return "reproduced" if miss <= tolerance + 1e-12 * abs(published) else "differs"


def ledger_rows(
    name: str, paper: Paper, values: Mapping[str, Mapping[str, Any]]
) -> Iterator[dict[str, Any]]:
    """A row for each published number, so two for a range. `values` come from the manifests."""
    for claim in paper.claims:
        if claim.id not in values and not claim.needs_data:
            raise ValueError(f"{name}: claim {claim.id} has no computed value and needs no data")
        answer = values.get(claim.id, {"computed": None, "note": claim.needs_data})
        comparison = claim.comparison
        for end, published, computed in _numbers(claim, answer["computed"]):
            found = verdict(published, computed, claim.tolerance, comparison)
            caveats = {}
            if claim.fitted:
                caveats["fitted assumption"] = f"Rests on a fitted assumption: {claim.fitted}."
            if found == "reproduced" and not _as_printed(published, computed, comparison):
                caveats["wide tolerance"] = f"{_WIDE} ({claim.tolerance_reason})."
            yield {
                "paper": name,
                "claim": f"{claim.claim}: {end}" if end else claim.claim,
                "published": published,
                "computed": computed,
                "tolerance": claim.tolerance,
                "verdict": found,
                "note": " ".join(filter(None, (claim.note, answer["note"], *caveats.values()))),
                "place": claim.place,
                "comparison": comparison,
                "tolerance_reason": claim.tolerance_reason,
                "id": f"{claim.id}_{end}" if end else claim.id,
                "caveat": "; ".join(caveats),
            }


def _as_printed(published: float, computed: float | None, comparison: str) -> bool:
    """Whether ours would pass within half of the published number's last digit."""
    decimals = len(f"{Decimal(str(published)).normalize():f}".partition(".")[2])
    return verdict(published, computed, 0.5 / 10**decimals, comparison) == "reproduced"


def _numbers(claim: Claim, computed: Any) -> Iterable[tuple[str, float, float | None]]:
    if not isinstance(claim.published, tuple):
        return [("", claim.published, computed)]
    return zip(("lowest", "highest"), claim.published, computed or (None, None), strict=True)
