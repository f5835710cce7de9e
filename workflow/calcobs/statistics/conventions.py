"""The limits that every table shares, and the words with which a note explains an empty figure."""

ALPHA = 0.05
MIN_PROGRAMMES = 3
# Ratios closer than this differ by rounding alone.
ROUNDING = 1e-9

NO_ROWS = "no usable rows"
FEW_PROGRAMMES = "fewer than three programmes"
NOT_POSITIVE = "a ratio is zero or negative"
UNTESTED = f"{FEW_PROGRAMMES}: the order is untested"


def notes(*reasons: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, reasons)))
