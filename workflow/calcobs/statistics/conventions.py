"""The limits that every table shares, and the words with which a note explains an empty figure."""

ALPHA = 0.05
MIN_PROGRAMMES = 3
# On fewer specimens than this, no method is named the closest.
MIN_SPECIMENS = 10
# The common rows keep at least this share of the rows of the widest rival.
MIN_COVERAGE = 0.9
# Ratios closer than this differ by rounding alone.
ROUNDING = 1e-9
# A smaller difference in rms_log does not matter in practice, unless a study says otherwise.
PRACTICAL_MARGIN = 0.02

# A method's `verdict`: how it compares with the closest method, or why it is not compared.
CLOSEST, SAME, NOT_SEPARATED = "closest", "practically the same", "not separated"
FAR_BEHIND, WORSE, NOT_TESTED = "far behind", "worse", "untested"
OUTSIDE, NOT_RANKED = "outside its range", "not ranked"
NO_RIVAL, TOO_FEW_TESTS, NO_VERDICT = "no rival", "too few tests", "no verdict"
# The key of a study, and of its description, that holds the reason for giving no verdicts.
NO_VERDICTS = "no_verdicts"

NO_ROWS = "no usable rows"
FEW_PROGRAMMES = "fewer than three programmes"
FEW_KNOWN_PROGRAMMES = "fewer than three known programmes"
NOT_POSITIVE = "a ratio is zero or negative"
UNTESTED = f"{FEW_PROGRAMMES}: the order is untested"


def notes(*reasons: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, reasons)))
