"""A look inside a zipped workbook (xlsx, ods) before calamine opens it.

Calamine lays a sheet out as a full rectangle, so one stray cell in the far corner would ask for
more memory than any machine has. And it gives stored values only, with a failed formula as a blank.
"""

import zipfile
from collections.abc import Callable, Iterator
from io import BytesIO
from xml.etree.ElementTree import Element, XMLPullParser

from calcobs.tables import limits

_BLOCK_BYTES = 100_000


class Archive:
    """Refuses a workbook that unpacks to more than the limit."""

    def __init__(self, raw: bytes, file: str) -> None:
        self.zip = zipfile.ZipFile(BytesIO(raw))
        limits.check_bytes(file, sum(part.file_size for part in self.zip.infolist()), unpacked=True)
        # A part that is larger than it claims fails its checksum.
        if self.zip.testzip():
            raise zipfile.BadZipFile
        # Some programs write Windows paths.
        self.parts = {name.replace("\\", "/").lower(): name for name in self.zip.namelist()}

    def elements(
        self, part: str, *names: str, needed: bool = True, sieve: Callable[[bytes], bytes] = bytes
    ) -> Iterator[Element]:
        """Each element of those names once it is whole. It is then emptied, to spare memory.

        The parser gets what `sieve` leaves of each run of whole rows.
        """
        if not needed and part.lower() not in self.parts:
            return
        stream, rest = self.zip.open(self.parts[part.lower()]), b""
        parser: XMLPullParser[Element] = XMLPullParser()
        endings = tuple(f"}}{name}" for name in names)
        while text := rest + stream.read(_BLOCK_BYTES):
            rows, end, rest = text.rpartition(b"</row>")
            rows, rest = (rows + end, rest) if end else (text, b"")
            parser.feed(sieve(rows))
            for *_, element in parser.read_events():
                if isinstance(element, Element) and element.tag.endswith(endings):
                    yield element
                    element.clear()
        parser.close()


def attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}
