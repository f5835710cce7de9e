"""Hashes of what a job depends on. Snakemake sees neither imported code nor a file put back."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from calcobs.core.paths import PACKAGE

# Above this, size and time of change stand for the content, to keep an idle run quick.
_HASHED_BYTES = 20_000_000
_LIBRARIES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib")


def file_hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def fingerprint(files: Iterable[Path], root: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(files):
        stat = path.stat()
        large = stat.st_size > _HASHED_BYTES
        content = f"{stat.st_size} {stat.st_mtime_ns}" if large else file_hash(path)
        name = path.relative_to(root) if path.is_relative_to(root) else path.name
        digest.update(f"{str(name)!a} {content}\n".encode())
    return digest.hexdigest()


def sources(folder: Path) -> list[Path]:
    return [
        path
        for path in folder.rglob("*")
        if path.is_file() and path.suffix != ".pyc" and not path.name.startswith(".")
    ]


@cache
def layer(name: str) -> str:
    return fingerprint(sources(PACKAGE / name), PACKAGE)


@cache
def libraries() -> list[str]:
    """The numerical libraries' versions, from the names of their metadata folders."""
    found = (
        path.name
        for folder in sys.path
        if folder.endswith("-packages")
        for path in Path(folder).glob("*.dist-info")
    )
    return sorted({name for name in found if name.partition("-")[0] in _LIBRARIES})


def users_methods(folder: Path) -> str:
    """The study's methods/ folder, and the source of every package that has an entry point."""
    files = sources(folder)
    for entry in entry_points(group="calcobs.methods"):
        spec = find_spec(entry.module.partition(".")[0])
        if spec and spec.submodule_search_locations:
            files += [p for at in spec.submodule_search_locations for p in Path(at).rglob("*.py")]
        elif spec and spec.origin:
            files.append(Path(spec.origin))
    return fingerprint(files, folder)
