"""Hashes of what a job depends on: files, the package's own code, and the installed libraries."""

import hashlib
import json
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import file_hash
from calcobs.core.paths import BUNDLED, METHODS, PACKAGE

# By path. None stands for a file that is not there, which matters as much as its content would.
Hashes = dict[str, str | None]

# What editors, office programs and other tools keep beside the user's files. Any other hidden file
# may be an input, and counts.
_KEPT_BY_TOOLS = re.compile(
    r"""__pycache__ | \.\w+_cache | \.ipynb_checkpoints | \.venv   # Python
    | \.git | \.hg | \.svn | \.idea | \.vscode | \.snakemake.*
    | ~\$.* | \.~lock\..*                                        # Office and LibreOffice
    | \..*\.sw[a-p] | \.\#.*                                     # Vim and Emacs
    | \.DS_Store | \._.* | \.nfs\w+                              # file systems
    | \..+\.\d+\.part.*                                          # the drafts of calcobs
    """,
    re.VERBOSE,
)


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()


def content_hash(path: Path) -> str | None:
    """Of a file's bytes, or of the names in a folder."""
    try:
        return digest(sorted(p.name for p in path.iterdir() if _counts(p.name)))
    except OSError:
        return file_hash(path)


def hashes(paths: Iterable[Path | str]) -> Hashes:
    return {Path(path).as_posix(): content_hash(Path(path)) for path in paths}


def with_contents(paths: Iterable[Path]) -> list[Path]:
    """The paths, and all files in those that are folders."""
    return [each for path in paths for each in (path, *files_in(path))]


def changed(known: Mapping[str, str | None]) -> list[str]:
    return [name for name, then in known.items() if content_hash(Path(name)) != then]


def refuse_changes(known: Mapping[str, str | None]) -> None:
    _refuse(changed(known))


@contextmanager
def left_unchanged(known: Mapping[str, str | None]) -> Iterator[None]:
    """Refuse the work done inside unless the files had these hashes all the while.

    The stamps show a file that was edited or swapped, and then put back. They can only refuse,
    never accept.
    """
    files = [Path(name) for name in known if Path(name).is_file()]
    # A file is also swapped with any folder on its way, or with a link to that folder.
    folders = {folder for file in files for folder in file.parents[:-1]}
    before = {path: _stamp(path) for path in (*files, *folders)}
    refuse_changes(known)
    yield
    refuse_changes(known)
    touched = [file for file in files if _stamp(file) != before[file]]
    moved = [folder for folder in sorted(folders) if _was_moved(before[folder], _stamp(folder))]
    _refuse([path.as_posix() for path in (*touched, *moved)])


class _Stamp(NamedTuple):
    """What the file system records of a path, and then of its target if it is a link.

    A rename keeps the time of the last modification, but sets that of the last change of status.
    """

    inodes: list[int]
    modified: list[int]
    status_changed: list[int]


def _stamp(path: Path) -> _Stamp:
    records = path.lstat(), path.stat()
    return _Stamp(
        [each.st_ino for each in records],
        [each.st_mtime_ns for each in records],
        [each.st_ctime_ns for each in records],
    )


def _was_moved(before: _Stamp, after: _Stamp) -> bool:
    """A folder is modified by any new file in it, such as an editor's, which is no fault."""
    return before.inodes != after.inodes or (before.modified == after.modified and before != after)


def _refuse(changed_names: list[str]) -> None:
    if changed_names:
        raise InputError(Problem("changed during the run; run again", n) for n in changed_names)


def _counts(name: str) -> bool:
    return not _KEPT_BY_TOOLS.fullmatch(name)


def files_in(folder: Path) -> list[Path]:
    """Links are followed, each folder once."""
    found: list[Path] = []
    entered = set()
    for at, folders, names in os.walk(folder, followlinks=True):
        if (real := Path(at).resolve()) in entered:
            folders.clear()
            continue
        entered.add(real)
        folders[:] = sorted(filter(_counts, folders))
        found += (Path(at, name) for name in sorted(filter(_counts, names)))
    return [path for path in found if path.is_file()]


def layers() -> dict[str, str]:
    """The hash of each part of the package. Every job asks, so it does without pathlib."""
    found: dict[str, Any] = defaultdict(hashlib.sha256)
    for at, folders, names in os.walk(PACKAGE):
        folders[:] = sorted(name for name in folders if _counts(name) and name != "_bundled")
        layer = at.removeprefix(str(PACKAGE)).strip(os.sep).partition(os.sep)[0]
        for name in sorted(filter(_counts, names)):
            with open(f"{at}/{name}", "rb") as file:  # noqa: PTH123
                found[layer or "__init__"].update(name.encode() + file.read())
    return {layer: known.hexdigest() for layer, known in found.items()}


def rules() -> str:
    """The hash of the workflow's rules."""
    files = sorted((BUNDLED / "workflow" / "rules").glob("*.smk"))
    return digest([file_hash(path) for path in files])


def libraries() -> str:
    """Of Python's version, and of each installed package's list of its files' checksums."""
    folders = {Path(folder) for folder in sys.path if folder.endswith("-packages")}
    lists = sorted(path for folder in folders for path in folder.glob("*.dist-info/RECORD"))
    return digest([sys.version, [(path.parent.name, file_hash(path)) for path in lists]])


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
