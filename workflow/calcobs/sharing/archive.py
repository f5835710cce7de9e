"""The zip that `calcobs pack` writes: its manifest, writing it, and unpacking it safely."""

import hashlib
import json
import re
import stat
import zlib
from collections.abc import Mapping
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from pydantic import BaseModel, ValidationError

import calcobs
from calcobs.core.errors import InputError, Problem
from calcobs.core.files import file_hash, whole_file, why_not_written
from calcobs.datasets.add.draft import RESERVED

FORMAT = 1
MANIFEST = "calcobs-archive.json"
# The folders of a study's archive.
STUDY, TABLES, REMOTE = "study", "tables", "remote"

MOST_BYTES = 1_000_000_000  # unpacked
MOST_FILES = 20_000

# The content of each file, or the file to copy, by its path in the archive.
Contents = dict[str, bytes | Path]


class Manifest(BaseModel):
    """What an archive says of itself. Users store archives, so this is a format.

    Attributes:
        version: That of the calcobs that packed it.
        datasets: The datasets that the results rest on, or the one that the archive holds.
        remote: Whether the studies were run with the public databases.
        withheld: The datasets of which the tables have no single tests.
        files: The SHA-256 of every other file in the archive, by its path.
    """

    format: Literal[1] = 1
    holds: Literal["study", "dataset"]
    version: str = calcobs.__version__
    datasets: list[str]
    remote: bool = False
    withheld: list[str] = []
    files: dict[str, str] = {}

    def altered_files(self, folder: Path) -> list[str]:
        """The files that are missing from the unpacked archive, or changed since it was packed."""
        present = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
        return [
            name
            for name, packed in self.files.items()
            if name not in present or file_hash(present[name]) != packed
        ]


def write_archive(out: Path, manifest: Manifest, contents: Contents) -> None:
    """The same contents always give the same bytes, so an archive's hash can be quoted."""
    sizes = (len(c) if isinstance(c, bytes) else c.stat().st_size for c in contents.values())
    _check_size(out, len(contents), sum(sizes))
    for name in contents:
        if cause := _fault_of_name(name):
            raise InputError(Problem(f"cannot be packed, since {cause}; rename it", name))
    hashes = {}
    try:
        with whole_file(out) as draft, ZipFile(draft, "w") as archive:
            for name, content in sorted(contents.items()):
                hashes[name] = hashlib.sha256(add_member(archive, name, content)).hexdigest()
            whole = manifest.model_copy(update={"files": hashes})
            add_member(archive, MANIFEST, whole.model_dump_json(indent=1).encode())
    except OSError as error:
        problem = Problem(f"{error.strerror}; nothing was packed", str(error.filename or out))
        raise InputError(why_not_written(error) or problem) from None


def add_member(archive: ZipFile, name: str, content: bytes | Path) -> bytes:
    """Write one file, with no date of its own, and return its bytes."""
    data = content if isinstance(content, bytes) else content.read_bytes()
    is_program = isinstance(content, Path) and content.stat().st_mode & stat.S_IXUSR
    member = ZipInfo(name)
    member.external_attr = (stat.S_IFREG | (0o755 if is_program else 0o644)) << 16
    archive.writestr(member, data, ZIP_DEFLATED)
    return data


def unpack(path: Path, folder: Path, shown_as: str = "") -> None:
    """Unpack a zip into an empty scratch folder. Every entry is checked before any is written."""
    place = shown_as or str(path)
    try:
        with ZipFile(path) as archive:
            members = archive.infolist()
            # Python reads no more of an entry than the size that it states.
            _check_size(place, len(members), sum(member.file_size for member in members))
            _check_members(place, members)
            for member in members:
                member.filename = member.filename.replace("\\", "/")  # as older Windows tools write
                written = Path(archive.extract(member, folder))
                if written.is_file() and (member.external_attr >> 16) & stat.S_IXUSR:
                    written.chmod(0o755)
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise InputError(Problem(f"is no zip archive, or is damaged ({error})", place)) from None
    except OSError as error:
        raise InputError(Problem(f"cannot be unpacked: {error.strerror}", place)) from None


def read_manifest(folder: Path, place: str) -> Manifest | None:
    """The manifest of an unpacked archive, if it has one. `place` names it in errors."""
    if not (folder / MANIFEST).is_file():
        return None
    try:
        content = json.loads((folder / MANIFEST).read_bytes())
        if isinstance(content, dict) and isinstance(n := content.get("format"), int) and n > FORMAT:
            cause = f"archive format {n} needs a newer calcobs; this one reads format {FORMAT}"
            raise InputError(Problem(cause, place))
        return Manifest.model_validate(content)
    except (json.JSONDecodeError, UnicodeError, RecursionError, ValidationError):
        raise InputError(Problem(f"its {MANIFEST} is damaged", place)) from None


def check_files(place: str, files: Mapping[str, Path]) -> None:
    """Hold the files of a folder, by their paths in it, to the limits of an archive."""
    for name, path in files.items():
        if path.is_symlink():
            raise InputError(Problem(f"is refused: {name!r} is a link", place))
    _check_size(place, len(files), sum(path.stat().st_size for path in files.values()))


def _check_size(place: Path | str, count: int, size: int) -> None:
    if size > MOST_BYTES:
        cause = f"unpacks to {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES / 1e6:,.0f} MB"
        raise InputError(Problem(cause, str(place)))
    if count > MOST_FILES:
        raise InputError(Problem(f"has more than {MOST_FILES:,} files", str(place)))


def _check_members(place: str, members: list[ZipInfo]) -> None:
    seen: set[PureWindowsPath] = set()  # which ignore letter case, as many file systems do
    for member in members:
        cause = _fault_of_name(member.filename)
        if stat.S_ISLNK(member.external_attr >> 16):
            cause = "it is a link"
        elif member.flag_bits & 1:
            cause = "it is encrypted"
        elif member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            cause = "it is not compressed in the usual way (deflate)"
        elif PureWindowsPath(member.filename) in seen:
            cause = "it stands twice in the archive"
        if cause:
            raise InputError(Problem(f"{member.filename!r} is refused, since {cause}", place))
        seen.add(PureWindowsPath(member.filename))


def _fault_of_name(name: str) -> str:
    """Windows reads the most into a name, so its rules hold everywhere."""
    path = PureWindowsPath(name)
    if path.anchor or PurePosixPath(name).anchor or any(not p.strip(". ") for p in path.parts):
        return "its path leaves the archive's folder"
    if re.search(r'[:*?"<>|\x00-\x1f]', name) or any(map(RESERVED.fullmatch, path.parts)):
        return "Windows cannot store a file of that name"
    return ""
