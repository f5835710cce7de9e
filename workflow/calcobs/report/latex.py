"""Text that any LaTeX engine prints as text, in any font encoding and with no package."""

import re
import unicodedata
from functools import cache

from anyascii import anyascii
from pylatexenc.latexencode import unicode_to_latex

from calcobs.report.marks import CITATION, MARK

# A bracket or star that opens a row would be read as an argument of the \\ before it.
_SIGNS = {sign: f"{{{sign}}}" for sign in "[]*`"} | {"|": "$|$", "–": "--", "′": "$'$"}
_NEEDS_NO_PACKAGE = re.compile(r"[ -ňŊ-ž\u2012-‰−≤≥≈α-ξπρσ-ωΓΔΘΛΞΠΣΦΨΩ]")
# LaTeX's default encoding has no ogonek, eth, thorn, eng, stroked d or guillemets.
_NEEDS_T1 = re.compile(r"\\(k|DH|dh|TH|th|NG|ng|DJ|dj|guil\w+|quot\w+base)\b")


def latex_text(text: str) -> str:
    """Latin letters keep their accents. Other alphabets need fonts, so they are transliterated."""
    first, *rest = MARK.split(unicodedata.normalize("NFC", " ".join(text.split())))
    parts = ["".join(map(_character, first))]
    for kind, key, words in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts += [_command(kind, key), *map(_character, words)]
    return "".join(parts)


def _command(kind: str, key: str) -> str:
    """What a mark becomes. The key of a reference is its label, with _ in place of the colon."""
    if kind == CITATION:
        return rf"\cite{{{key}}}"
    series, _, label = key.partition("_")
    return rf"{'Table' if series == 'tab' else 'Figure'}~\ref{{{series}:{label}}}"


def ascii_name(text: str) -> str:
    """The text in letters, digits and underscores: for a label, a BibTeX key or a file's name."""
    return re.sub(r"[^A-Za-z0-9]+", "_", anyascii(text)).strip("_")


@cache
def _character(character: str) -> str:
    if character in _SIGNS or not character.isprintable():
        return _SIGNS.get(character, "")
    code: str = unicode_to_latex(character, unknown_char_warning=False)
    if not (_NEEDS_NO_PACKAGE.match(character) and code.isascii()):
        return "".join(map(_character, anyascii(character)))
    if _NEEDS_T1.search(code):
        return rf"{{\fontencoding{{T1}}\selectfont{code}}}"
    return code if character.isascii() or code[0] == "{" else f"{{{code}}}"
