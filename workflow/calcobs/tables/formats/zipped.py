"""A look inside a zipped workbook (xlsx, ods) before calamine opens it.

Calamine lays a sheet out as a full rectangle, so one stray cell in the far corner would ask for
more memory than any machine has. And it gives stored values only, with a failed formula as a blank.
"""

import zipfile
from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse

from calcobs.tables import limits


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

    def elements(self, part: str, *names: str, needed: bool = True) -> Iterator[Element]:
        """Each element of those names once it is whole. It is then emptied, to spare memory."""
        if needed or part.lower() in self.parts:
            endings = tuple(f"}}{name}" for name in names)
            for _, element in iterparse(self.zip.open(self.parts[part.lower()])):
                if element.tag.endswith(endings):
                    yield element
                    element.clear()


def attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}
