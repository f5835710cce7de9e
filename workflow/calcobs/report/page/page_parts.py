"""The page's pictures and data, inside it while there is room and in files beside it after that."""

import base64
import json
import re
import zlib
from pathlib import Path
from urllib.parse import quote, unquote

import numpy as np
import pandas as pd
from PIL import Image

from calcobs.core.files import write_text
from calcobs.report.results import Row

MOST_BYTES = 9_500_000  # of the page
_PICTURE_BYTES = 5_500_000  # for the pictures that are open, which come before the data
_PICTURE_SCALE = 125  # pixels of the screen to an inch, so that 9 pt reads like the small text
FOLDER = "report_data"
_PLACE_OF_PARTS = "<!-- parts -->\n"
_PICTURE_BESIDE = re.compile(r'src="(\./[^"]+\.png)" loading="lazy"')
_HIDDEN_NOTICE = '<p id="beside" hidden'


class PageParts:
    """A part is named data that the page's script loads when a view first needs it."""

    def __init__(self, results: Path) -> None:
        self._results = results
        self._parts: dict[str, str] = {}
        self._is_folded: dict[str, bool] = {}  # of each picture, by its address

    def picture(self, name: str, is_folded: bool = False) -> Row:
        """The attributes of an <img> of that PNG, whose name is relative to the results."""
        with Image.open(self._results / name) as image:
            scale = _PICTURE_SCALE / image.info["dpi"][0]
            width, height = (round(pixels * scale) for pixels in image.size)
        address = f"./{quote(name)}"
        self._is_folded.setdefault(address, is_folded)
        return {"width": width, "height": height, "src": address, "loading": "lazy"}

    def add(self, content: object) -> str:
        """Keep a part, and give its name."""
        name = f"part_{len(self._parts)}"
        self._parts[name] = as_json(content)
        return name

    def completed(self, page: str, most_bytes: int) -> str:
        """The page with all the pictures and parts that fit into it, and a notice if some do not.

        The open pictures get room first, then the data, and then the folded pictures.
        """
        room = min(_PICTURE_BYTES, most_bytes - len(page.encode()))
        page = self._with_pictures(page, room, folded=False)
        before, _, after = page.rpartition(_PLACE_OF_PARTS)
        inside, beside = self._placed(most_bytes - len(page.encode()))
        page = before + inside + after
        page = self._with_pictures(page, most_bytes - len(page.encode()), folded=True)
        if beside or _PICTURE_BESIDE.search(page):
            page = page.replace(_HIDDEN_NOTICE, _HIDDEN_NOTICE.removesuffix(" hidden"), 1)
        return page

    def _with_pictures(self, page: str, room: int, *, folded: bool) -> str:
        """Put the open or the folded pictures into the page, in order, while `room` bytes last."""

        def embedded(attributes: re.Match[str]) -> str:
            nonlocal room
            if self._is_folded.get(attributes[1]) != folded:
                return attributes[0]
            content = base64.b64encode((self._results / unquote(attributes[1])).read_bytes())
            if len(content) > room:
                return attributes[0]
            room -= len(content)
            return f'src="data:image/png;base64,{content.decode("ascii")}"'

        return _PICTURE_BESIDE.sub(embedded, page)

    def _placed(self, room: int) -> tuple[str, list[Path]]:
        """The elements of the parts that fit into `room` bytes, and the files of the others.

        The smallest come first. A page that is opened from a folder may not read files, but it may
        load them as scripts.
        """
        inside, beside = [], []
        for name, text in sorted(self._parts.items(), key=lambda part: len(part[1])):
            element = f'<script type="application/json" id="{name}">{text}</script>\n'
            room -= len(element.encode())
            if room > 0:
                inside.append(element)
            else:
                beside.append(self._results / FOLDER / f"{name}.js")
                write_text(beside[-1], f'arrived("{name}", {text});\n')
        for stale in set((self._results / FOLDER).glob("part_*.js")) - set(beside):
            stale.unlink()
        return "".join(inside), beside


def as_json(content: object) -> str:
    text = json.dumps(content, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")  # or a label could end the script element


def packed(table: pd.DataFrame) -> Row:
    """A table as `unpacked` in data.js reads it: each column deflated, at four bytes a cell.

    Numbers keep six digits. A text is stored once, and named by its number.
    """
    columns = {}
    for name, cells in table.items():
        texts = None
        if pd.api.types.is_any_real_numeric_dtype(cells):
            numbers = cells.to_numpy(float, na_value=np.nan)
        else:
            numbers, distinct = pd.factorize(cells)
            texts = list(map(str, distinct.tolist()))
        with np.errstate(over="ignore"):
            data = zlib.compress(numbers.astype("<f4").tobytes(), 3)
        columns[str(name)] = {"texts": texts, "data": base64.b64encode(data).decode("ascii")}
    return {"length": len(table), "columns": columns}
