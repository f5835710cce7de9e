"""The headers by which authors speak of stirrups, in whatever form they give them."""

import re
import unicodedata
from functools import lru_cache

WHAT_TO_GIVE = "rho_w_pct, or stirrup_spacing_mm with Asw_mm2 or with stirrup_mm and stirrup_legs"

_WORDS = re.compile(
    r"stirrup|\blinks?\b|hoop|bügel|étrier|estribo|staff[ae]|хомут|箍筋|"
    r"(web|shear|transverse) (reinf|steel|bars)"
)
# Ratios, areas, spacings and strengths, and a ratio times a strength. av/d is a shear span.
_SYMBOLS = re.compile(
    r"(ρ|rho|p) ?(s?[vw]|t)( ?[·*×x]? ?f\w*)?\b|r ?f ?y|a ?s[wv]\b|a ?v ?(/ ?b? ?s|(mm|cm|in)2)|"
    r"a ?(s ?[wv]|v) ?[·*×x]? ?f ?y|(f ?y ?[wvt]|σ ?wy|s ?[wv]|[φø] ?[wv])\b"
)


@lru_cache(maxsize=4096)
def speaks_of_stirrups(header: str) -> bool:
    """Whether a header, with or without its unit, seems to describe stirrups."""
    text = re.sub(r"[\s_,()\[\]]+", " ", unicodedata.normalize("NFKC", header).casefold())
    text = text.removeprefix("source ")
    return bool(_WORDS.search(text) or _SYMBOLS.match(text))
