"""The verdict on one printed number. The papers' ledger and users' studies share this rule."""

from typing import Literal

REPRODUCED, DEPENDS, DIFFERS = "reproduced", "depends_on_assumption", "differs"
NEEDS_DATA = "needs_data"

Comparison = Literal["equal", "at_most", "at_least", "above"]


def verdict(
    published: float,
    tolerance: float,
    low: float,
    high: float,
    *,
    comparison: Comparison = "equal",
    is_fitted: bool = False,
) -> str:
    """Judge a printed number, where the plausible readings of the paper give `low` to `high`.

    Agreement counts for less if `is_fitted`, that is, if something was chosen so as to reach it.
    """
    # The slack keeps a value exactly on the limit from falling either way in binary.
    allowed, endless = tolerance + 1e-12 * abs(published), float("inf")
    least, most = {
        "equal": (published - allowed, published + allowed),
        "at_most": (-endless, published + allowed),
        "at_least": (published - allowed, endless),
        "above": (published + allowed, endless),
    }[comparison]
    if high < least or low > most:
        return DIFFERS
    return REPRODUCED if least <= low and high <= most and not is_fitted else DEPENDS


def agrees(published: float, tolerance: float, computed: float) -> bool:
    """Whether our number lies within the tolerance. A NaN does not."""
    return verdict(published, tolerance, computed, computed) == REPRODUCED


def fitted_note(assumption: str) -> str:
    """The sentence that goes with a verdict that rests on a fitted assumption, if there is one."""
    return f"Rests on a fitted assumption: {assumption.rstrip('.')}." if assumption else ""
