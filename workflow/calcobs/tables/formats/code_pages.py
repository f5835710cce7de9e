"""Decoding text. A Windows code page is not marked in the file, so it is told from the words.

Statistical detectors need prose; a table of numbers holds a handful of names, on which they guess.
Here a code page counts only if every word that it gives could be a word.
"""

import re
import unicodedata

from calcobs.core.errors import InputError, Problem
from calcobs.core.yaml_files import marked_encoding, plain_text
from calcobs.tables.layout import Layout

# The letters beyond ASCII of the languages that each code page serves.
_ALPHABETS = {
    "cp1252": ("äöüß", "àâçéèêëîïôœùûü", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
    "cp1254": ("çğıİöşü",),
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюя", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"),
}
# For each East Asian code page, the older one within it, and the last byte with which that starts a
# sign or a common character.
_EAST_ASIAN = {
    "gbk": ("gb2312", 0xD7),
    "cp950": ("big5", 0xC6),
    "cp932": ("shift_jis", 0x98),
    "cp949": ("euc_kr", 0xC8),
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SIGNS = re.compile(r"[\s°±×·µ–—‘’“”„«»…№§‰€©®]|(?<=[mnмt])[²³]$|^[Øø]$")
_SAMPLE_BYTES = 1_000_000


def decode(raw: bytes, file: str, layout: Layout) -> tuple[str, list[Problem]]:
    """The text, and a warning if its code page was inferred."""
    marked = marked_encoding(raw)
    # A mark outranks the setting, which goes stale when the user saves the file again as UTF-8.
    encoding = marked or layout.encoding or "utf-8"
    warnings: list[Problem] = []
    try:
        text = raw.decode(encoding)
    except LookupError:
        advice = layout.how_to_set("encoding", "cp1252")
        cause = f"unknown encoding {encoding}; for example, {advice}"
        raise InputError(Problem(cause, file)) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        row = raw.count(b"\n", 0, start) + 1
        if marked or layout.encoding:
            raise InputError(Problem(f"not valid {encoding} text", file, row)) from None
        text, warnings = _infer(raw, start, Problem("", file, row), layout)
    if not text.isascii():
        text = plain_text(text)
    return text, warnings


def _infer(raw: bytes, start: int, place: Problem, layout: Layout) -> tuple[str, list[Problem]]:
    sample = raw[max(0, start - _SAMPLE_BYTES) : start + _SAMPLE_BYTES]
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    readings = {page: [word.decode(page, "replace") for word in words] for page in _ALPHABETS}
    possible = {page: found for page, found in readings.items() if all(map(_is_word, found))}
    eastern = _east_asian(sample)
    # Read as Latin or Cyrillic, such text has capitals in the midst of its words.
    if eastern and not any(all(map(_is_cased, found)) for found in possible.values()):
        if len(eastern) == 1:
            return _confirmed(raw, *eastern.popitem(), place, layout)
        raise _undecided({page: found[0] for page, found in eastern.items()}, place, layout)
    one_language = {page: found for page, found in possible.items() if _one_language(page, found)}
    if any(map(_is_utf8, words)) and any(page != "cp1251" for page in possible):
        cause = "not UTF-8, though other rows are; retype the accented letters of this row"
        raise InputError(Problem(cause, place.file, place.row))
    for candidates, sure in (
        (possible, "cp1251" not in possible and not eastern),
        (one_language, False),
    ):
        if len({tuple(found) for found in candidates.values()}) != 1:
            continue
        page, found = next(iter(candidates.items()))
        others = "".join(f" ({page} gives {found[0][:40]})" for page, found in eastern.items())
        text, warnings = _confirmed(raw, page, found, place, layout, others)
        return text, [] if sure else warnings
    offers = one_language or possible
    telling = max(range(len(words)), key=lambda i: len({found[i] for found in offers.values()}))
    shown = {page: found[telling] for page, found in offers.items()}
    raise _undecided(shown | {page: found[0] for page, found in eastern.items()}, place, layout)


def _confirmed(
    raw: bytes, page: str, words: list[str], place: Problem, layout: Layout, others: str = ""
) -> tuple[str, list[Problem]]:
    cause = (
        f"not UTF-8; read as {page}, which gives {', '.join(words[:3])[:120]}{others}. To confirm "
        f"or correct that, {layout.how_to_set('encoding', page)}"
    )
    try:
        return raw.decode(page), [Problem(cause, place.file, place.row, severity="warning")]
    except UnicodeDecodeError:
        raise _undecided({}, place, layout) from None


def _undecided(readings: dict[str, str], place: Problem, layout: Layout) -> InputError:
    shown = "; ".join(f"{page} gives {word[:40]}" for page, word in readings.items())
    shown = shown or "Chinese is often gbk or cp950, Japanese cp932 and Korean cp949"
    cause = (
        f"not UTF-8, and its encoding cannot be told ({shown}). Save the file as UTF-8, or "
        f"{layout.how_to_set('encoding', next(iter(readings), 'NAME'))} (or the one that is right)"
    )
    return InputError(Problem(cause, place.file, place.row))


def _east_asian(sample: bytes) -> dict[str, list[str]]:
    """The code pages in which nearly all characters are common ones, with the words they give."""
    found = {}
    for page, (older, last) in _EAST_ASIAN.items():
        text = sample.decode(page, "replace")
        words = list(dict.fromkeys(re.findall(r"[^\x00-\x7f]+", text)))
        codes = [letter.encode(older, "ignore") for letter in set("".join(words))]
        common = sum(len(code) == 2 and code[0] <= last for code in codes)
        if "\ufffd" not in text[2:-2] and words and common >= 0.8 * len(codes):
            found[page] = words
    return found


def _is_cased(text: str) -> bool:
    parts = filter(None, _SIGNS.split(text))
    return all(part.islower() or part.isupper() or part.istitle() for part in parts)


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode("utf-8", "replace")


def _is_word(text: str) -> bool:
    for part in filter(None, _SIGNS.split(text)):
        foreign = [letter for letter in part if not letter.isascii()]
        if not all(unicodedata.category(letter) in ("Ll", "Lu") for letter in foreign):
            return False
        if any("CYRILLIC" in unicodedata.name(letter) for letter in foreign):
            if len(foreign) < len(part):
                return False
        elif len(foreign) == len(part) > 2:
            return False
    return True


def _one_language(page: str, words: list[str]) -> bool:
    parts = (part for word in words for part in _SIGNS.split(word))
    letters = {letter for part in parts for letter in part if not letter.isascii()}
    return any(letters <= set(alphabet + alphabet.upper()) for alphabet in _ALPHABETS[page])
