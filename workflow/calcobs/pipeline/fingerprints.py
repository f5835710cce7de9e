"""Hashes of what a job depends on: files, the package's own code, and the installed libraries."""

import hashlib
import json
import re
import sys
from functools import cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from calcobs.core.paths import METHODS, PACKAGE

_IMPORT = re.compile(rb"(?:from|import) calcobs\.(pipeline\.\w+|\w+)")


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def files_in(folder: Path) -> list[Path]:
    return sorted(p for p in folder.rglob("[!.]*") if p.is_file() and p.suffix != ".pyc")


def code(module: str) -> dict[str, str]:
    """The hash of a module of the pipeline, and of each layer that its imports reach."""
    reached, hashes = ["__init__", module], {}
    for name in reached:
        hashes[name], imported = _layer(name)
        reached += sorted(imported - set(reached)) if name != "__init__" else []
    return hashes


@cache
def _layer(name: str) -> tuple[str, set[str]]:
    path = PACKAGE.joinpath(*name.split("."))
    texts = [file.read_bytes() for file in files_in(path) or [path.with_suffix(".py")]]
    imported = {found.decode() for text in texts for found in _IMPORT.findall(text)}
    return hashlib.sha256(b"\0".join(texts)).hexdigest(), imported


def libraries() -> list[str]:
    """Python's version and that of every installed package, from its metadata folder's name."""
    folders = [Path(folder) for folder in sys.path if folder.endswith("-packages")]
    return [sys.version, *sorted(p.name for f in folders for p in f.glob("*.dist-info"))]


def users_files() -> list[Path]:
    """The study's methods/ folder, and every package that has an entry point for methods."""
    files = files_in(METHODS)
    for entry in entry_points(group="calcobs.methods"):
        spec = find_spec(entry.module.partition(".")[0])
        if spec and spec.submodule_search_locations:
            files += [file for at in spec.submodule_search_locations for file in files_in(Path(at))]
        elif spec and spec.origin:
            files.append(Path(spec.origin))
    return files
