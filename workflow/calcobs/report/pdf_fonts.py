"""One subset of a font for many PDFs. Cutting one for each took a third of a figure's time."""

import io
import string
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import matplotlib
from matplotlib.backends import _backend_pdf_ps
from matplotlib.font_manager import get_font

_USUAL = string.printable.strip() + " −–′″×·±≤≥²³°‰…αβγδεζηκλμνρσφψΔšžŠŽėū"
_MATPLOTLIBS: Any = _backend_pdf_ps
_cut_subset: Any = getattr(_MATPLOTLIBS, "get_glyphs_subset", None)


@contextmanager
def shared_subsets() -> Iterator[None]:
    """This replaces a private function, so it does so only in the version that it knows."""
    if matplotlib.__version_info__[:2] != (3, 11):
        yield
        return
    _MATPLOTLIBS.get_glyphs_subset = _with_usual_glyphs
    try:
        yield
    finally:
        _MATPLOTLIBS.get_glyphs_subset = _cut_subset


def _with_usual_glyphs(file: Any, glyphs: Iterable[int]) -> Any:
    usual = map(get_font(file).get_char_index, map(ord, _USUAL))
    return nullcontext(_subset(file, frozenset([*usual, *glyphs])))


@lru_cache(maxsize=32)
def _subset(file: Any, glyphs: frozenset[int]) -> SimpleNamespace:
    with _cut_subset(file, set(glyphs)) as cut:
        content = io.BytesIO()
        cut.font.save(content, reorderTables=False)
    font = SimpleNamespace(save=lambda out, **_: out.write(content.getvalue()))
    return SimpleNamespace(font=font, glyph_index_map=cut.glyph_index_map)
