"""Which known columns a foreign header may mean, by the spellings in their records."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import lru_cache

from calcobs.core.columns import COLUMNS, LATER_COLUMNS
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.tables.headers import Header, stated_unit, symbol_and_unit
from calcobs.tables.unit_names import SIZES, unit_named

# Names that mean different things to different authors, or not quite a standard column.
_UNSURE = {
    "A": "it may be an area or shear_span_mm",
    "D": "it may be h_mm or bar_mm",
    "E": "it may be Ec_MPa or Es_MPa",
    "n": "it may be n_bars or the modular ratio",
    "c": "it may be cover_mm or the depth of the neutral axis",
    "d1": "it may be d_mm or the depth of the top bars",
    "depth": "it may be h_mm or d_mm",
    "diameter": "it may be h_mm or bar_mm",
    "ft": "it may be fct_MPa or fu_MPa",
    "tensilestrength": "it may be fct_MPa or fu_MPa",
    "fck": "a characteristic strength is not the mean one, fcm_MPa",
    "fyk": "a characteristic strength is not the measured one, fy_MPa",
    "fr": "a modulus of rupture is above the direct tensile strength, fct_MPa",
    "fsp": "a splitting strength is above the direct tensile strength, fct_MPa",
    "a/d": "the shear span is needed as a length, shear_span_mm",
    **dict.fromkeys(("b×h", "bxh", "b*h", "b/h"), "b_mm and h_mm need a column each"),
    "mcr": "cracking is judged by its load, obs_cracking_load_kN",
    "my": "yield is judged by its load, obs_yield_load_kN",
}
OF_FRP = ("af", "afrp", "ef", "efrp", "ffu", "ρf", "rhof")
_OF_CYCLES = {"cycle", "E0_MPa", "lambda", "eta"}
# Beside a name, these leave its meaning as it is.
_PLAINLY = re.compile(r"(longi?(tudinal)?|main)(reinf\w*|bars?|steel)?|exp|test|measured|mean")


def plain(words: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[’‘′`´ʹ]", "'", words)).casefold()
    return re.sub(r"[\s_.,{}$\\-]", "", text.replace("∆", "δ"))


_RANKS = {n: list(map(plain, it.spellings)) for n, it in (COLUMNS | LATER_COLUMNS).items()}


def dimension(name: str) -> str:
    return SIZES[symbol_and_unit(name)[1]].dimension


def usual_meanings(words: str) -> dict[str, int]:
    """The columns that a header, less its unit, may hold, each with its rank: 0 is the surest."""
    if found := _meanings(words):
        return found
    # "Width, b" and "Span L" say it twice; "fy (stirrups)" says something else.
    for pieces in re.split(r"[,()\[\]]", words), words.rsplit(maxsplit=1):
        pieces[1:] = [piece for piece in pieces[1:] if not _PLAINLY.fullmatch(plain(piece))]
        if pieces[1:] and pieces[-1].strip() in ("A", "D", "E", "n", "c") and " " in pieces[0]:
            del pieces[-1]  # the words settle what the letter leaves open
        each = [_meanings(piece) for piece in pieces if piece.strip()]
        if each and (agreed := set(each[0]).intersection(*each)):
            return {name: rank for name, rank in each[0].items() if name in agreed}
    return {}


def _meanings(words: str) -> dict[str, int]:
    key = plain(words)
    return {name: usual.index(key) for name, usual in _RANKS.items() if key in usual}


def why_unsure(words: str) -> str | None:
    return _UNSURE.get(words.strip(), _UNSURE.get(plain(words)) if len(words) > 1 else None)


@lru_cache(maxsize=64)
def near_misses(headers: tuple[Header, ...], present: frozenset[str]) -> dict[Header, list[str]]:
    """The user's own columns that look like known ones which the table lacks, each with those.

    Such a column is carried along, and a default would stand in for it unnoticed.
    """
    own = (h for h in headers if h.role == "carried" and h.name not in LATER_COLUMNS)
    found = {
        h: [n for n in dict.fromkeys(_lookalikes(h, present)) if n not in present] for h in own
    }
    return {header: names for header, names in found.items() if names}


def _lookalikes(header: Header, present: Collection[str]) -> Iterator[str]:
    words, unit = stated_unit(header.name[:200])
    stated = unit_named(unit)
    # Beside steel, the symbols of FRP are those of a bonded sheet.
    is_bonded = "fy_MPa" in present and plain(words) in (*OF_FRP, "tf")
    if stated is None or is_bonded:
        return
    kind, why = SIZES[stated].dimension, why_unsure(words) or ""
    if kind == "stress" and why.startswith("it may be"):  # their sizes tell ft's and E's apart
        yield from re.findall(r"\w+_MPa", why)
    if why or len(words) < 2:
        return
    for name in filter(_is_silent, usual_meanings(words)):
        if dimension(name) == kind or not stated:
            yield name
    if usual_meanings(words).keys() & COLUMNS.keys():
        return  # fc is no slip for fct
    alike = {plain(symbol_and_unit(name)[0]): name for name in _RANKS if dimension(name) == kind}
    for close in get_close_matches(plain(words), alike, n=2, cutoff=0.8):
        symbol, wanted = symbol_and_unit(name := alike[close])
        # A later column is read in any unit, and has an everyday name: only that very name counts.
        is_misspelt = close == plain(words) and (words != symbol or (wanted and not stated))
        is_foreign = name in _OF_CYCLES and not _OF_CYCLES.intersection(present)
        if (name in COLUMNS and not is_foreign) or is_misspelt:
            yield name


def _is_silent(name: str) -> bool:
    """Whether its lack goes unnoticed. A mark, a load or a result is missed aloud."""
    is_missed = name.startswith("obs_") or name in ("specimen", "tags", *LOADS, *MEASURED)
    return name in COLUMNS and not is_missed and not COLUMNS[name].choices
