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
    one_language = {page: found for page, found in possible.items() if _one_language(page, found)}
    if any(map(_is_utf8, words)) and any(page != "cp1251" for page in possible):
        cause = "not UTF-8, though other rows are; retype the accented letters of this row"
        raise InputError(Problem(cause, place.file, place.row))
    for candidates, sure in ((possible, "cp1251" not in possible), (one_language, False)):
        if len({tuple(found) for found in candidates.values()}) != 1:
            continue
        page, found = next(iter(candidates.items()))
        try:
            text = raw.decode(page)
        except UnicodeDecodeError:
            break
        cause = (
            f"not UTF-8; read as {page}, which gives {', '.join(found[:3])}. To confirm or "
            f"correct that, {layout.how_to_set('encoding', page)}"
        )
        return text, [] if sure else [Problem(cause, place.file, place.row, severity="warning")]
    offers = one_language or possible
    shown = "it is in no Latin or Cyrillic code page of Windows; Chinese is often gbk"
    if offers:
        telling = max(range(len(words)), key=lambda i: len({found[i] for found in offers.values()}))
        shown = "; ".join(f"{page} gives {found[telling][:40]}" for page, found in offers.items())
    cause = (
        f"not UTF-8, and its encoding cannot be told ({shown}). Save the file as UTF-8, or "
        f"{layout.how_to_set('encoding', next(iter(offers), 'NAME'))} (or the one that is right)"
    )
    raise InputError(Problem(cause, place.file, place.row))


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
