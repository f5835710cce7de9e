"""Which known columns a foreign header may mean, by the spellings in their records."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import lru_cache

from calcobs.core.column_names import split_name
from calcobs.core.columns import COLUMNS, KNOWN_COLUMNS, known_in_any_unit
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.tables.headers import Header, stated_unit, symbol_and_unit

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
# Beside a name, these leave its meaning as it is.
_PLAINLY = re.compile(r"(longi?(tudinal)?|main)(reinf\w*|bars?|steel)?|exp|test|measured|mean")


def plain(words: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[’‘′`´ʹ]", "'", words)).casefold()
    return re.sub(r"[\s_.,{}$\\-]", "", text.replace("∆", "δ"))


_RANKS = {n: list(map(plain, it.spellings)) for n, it in KNOWN_COLUMNS.items()}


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
    known = {column.name for name in present if (column := known_in_any_unit(name))}
    own = (h for h in headers if h.role == "carried" and not known_in_any_unit(h.name))
    found = {
        header: [name for name in dict.fromkeys(_lookalikes(header, known)) if name not in known]
        for header in own
    }
    return {header: names for header, names in found.items() if names}


def words_and_unit(name: str) -> tuple[str, str | None]:
    """A column's name less its unit, and that unit: "" for none, and None for an unknown one."""
    words, unit = stated_unit(name[:200])
    if unit:
        return words, unit_named(unit) if unit_named(unit) is not None else time_unit(unit)
    return split_name(words)


def _lookalikes(header: Header, present: Collection[str]) -> Iterator[str]:
    words, stated = words_and_unit(header.name)
    # Beside steel, the symbols of FRP are those of a bonded sheet.
    is_bonded = "fy_MPa" in present and plain(words) in (*OF_FRP, "tf")
    # rfy is the stirrups' ratio times their strength, and ρt beside the bars' area is their ratio.
    is_of_stirrups = plain(words) == "rfy" or (
        plain(words) in ("ρt", "rhot") and "As_mm2" in present
    )
    if stated is None or is_bonded or is_of_stirrups:
        return
    kind, why = SIZES[stated].dimension, why_unsure(words) or ""
    if kind == "stress" and why.startswith("it may be"):  # their sizes tell ft's and E's apart
        yield from re.findall(r"\w+_MPa", why)
    if plain(words) == "a/d" and "shear_span_mm" not in present:
        yield "a_over_d"
    if plain(words) in ("phi", "φ") and not stated and _is_of_use("creep", present):
        yield "creep"  # under a sustained load that is likelier than a bar's diameter
    if why or len(words) < 2:
        return
    for name in filter(_is_silent, usual_meanings(words)):
        is_wanted = name in COLUMNS or _is_of_use(name, present)
        if is_wanted and (dimension(name) == kind or not stated):
            yield name
    if usual_meanings(words).keys() & COLUMNS.keys():
        return  # fc is no slip for fct
    for name in KNOWN_COLUMNS:
        symbol, wanted = symbol_and_unit(name)
        # Its very symbol, but in another letter case, or with no unit that it can have.
        is_misspelt = plain(symbol) == plain(words) and (dimension(name) == kind or not stated)
        has_odd_unit = wanted and not stated and re.fullmatch(rf"{symbol}(_[a-z]+)?", words)
        is_misspelt = is_misspelt and not has_odd_unit
        if name not in COLUMNS and (is_misspelt or (has_odd_unit and _is_of_use(name, present))):
            yield name
    alike = {plain(symbol_and_unit(name)[0]): name for name in _RANKS if dimension(name) == kind}
    for close in get_close_matches(plain(words), alike, n=2, cutoff=0.8):
        name = alike[close]
        is_input = name in COLUMNS or _is_silent(name)
        if close == plain(words) or (is_input and _is_of_use(name, present)):
            yield name


def _is_of_use(name: str, present: Collection[str]) -> bool:
    """A column of one sort of test, such as an age, is of use only beside another of that sort."""
    topic = KNOWN_COLUMNS[name].topic
    return not topic or any(
        KNOWN_COLUMNS[it].topic == topic for it in KNOWN_COLUMNS.keys() & present
    )


def _is_silent(name: str) -> bool:
    """Whether its lack goes unnoticed. A mark, a load or a result is missed aloud."""
    is_missed = name.startswith("obs_") or name in ("specimen", "tags", *LOADS, *MEASURED)
    column = KNOWN_COLUMNS[name]
    is_standard_choice = bool(column.choices) and name in COLUMNS
    return not is_missed and column.topic != "result" and not is_standard_choice
