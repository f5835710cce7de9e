"""The page's pictures and data, inside it while there is room and in files beside it after that."""

import base64
import json
import struct
import zlib
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd

from calcobs.core.files import write_text
from calcobs.report.results import Row

MOST_BYTES = 9_500_000  # of the page
_PICTURE_BYTES = 5_500_000
_PICTURE_SCALE = 125  # pixels of the screen to an inch, so that 9 pt reads like the small text
FOLDER = "report_data"


class PageParts:
    """A part is named data that the page's script loads when a view first needs it."""

    def __init__(self, results: Path) -> None:
        self._results = results
        self._parts: dict[str, str] = {}
        self._picture_bytes = 0

    def picture(self, name: str) -> Row:
        """The attributes of an <img> of that PNG, whose name is relative to the results."""
        content = (self._results / name).read_bytes()
        (per_metre,) = struct.unpack_from(">I", content, content.index(b"pHYs") + 4)
        scale = _PICTURE_SCALE / (0.0254 * per_metre)
        width, height = (round(n * scale) for n in struct.unpack(">II", content[16:24]))
        source = "data:image/png;base64," + base64.b64encode(content).decode("ascii")
        self._picture_bytes += len(source)
        if self._picture_bytes > _PICTURE_BYTES:
            return {"width": width, "height": height, "src": f"./{quote(name)}", "loading": "lazy"}
        return {"width": width, "height": height, "src": source}

    def add(self, content: object) -> str:
        """Keep a part, and give its name."""
        name = f"part_{len(self._parts)}"
        self._parts[name] = as_json(content)
        return name

    def placed(self, room: int) -> str:
        """The elements of the parts that fit into `room` bytes, smallest first. It writes the rest.

        A page that is opened from a folder may not read files, but it may load them as scripts.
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
        return "".join(inside)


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
