"""`calcobs add` of a whole dataset: a zip, a folder or the address of a zip. It runs no code."""

import hashlib
import re
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.files import file_hash, write_json
from calcobs.core.paths import DATA
from calcobs.datasets.add.destination import check_destination
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.catalogue import DESCRIPTION, visible_paths
from calcobs.datasets.download import download_unpinned
from calcobs.datasets.model import Dataset
from calcobs.sharing.archive import check_files, read_manifest, unpack

ORIGIN = "origin.json"


def is_whole_dataset(source: str) -> bool:
    return _is_address(source) or Path(source).is_dir() or source.lower().endswith(".zip")


def receive_dataset(name: str, source: str, study: Path) -> Dataset:
    """Check the dataset, and copy it into the study folder with a record of its origin.

    Raises InputError, with nothing written, if it is refused or has an error.
    """
    check_destination(name, study)
    target = study / DATA / name
    if any(other.name.casefold() == name.casefold() for other in target.parent.glob("*")):
        raise InputError(Problem("exists already; give another name, or remove it", str(target)))
    shown = _without_secrets(source) if _is_address(source) else source
    try:
        with TemporaryDirectory(prefix="calcobs-") as scratch:
            staged = Path(scratch, "staged", name)
            sha256 = _stage(source, shown, Path(scratch), staged)
            origin = {"from": shown, "sha256": sha256, "added": date.today().isoformat()}
            write_json(staged / ORIGIN, origin)
            if errors := errors_in(check_folder(staged).problems):
                raise InputError(_at_source(error, staged, shown) for error in errors)
            _move_whole(staged, target)
    except OSError as error:
        cause = f"{error.strerror or error}; nothing was added"
        raise InputError(Problem(cause, str(error.filename or shown))) from None
    return check_folder(target)  # now beside the study's other datasets, which it may repeat


def _is_address(source: str) -> bool:
    return bool(re.match(r"https?://", source, re.IGNORECASE))


def _without_secrets(address: str) -> str:
    """The record is passed on with the dataset, so it has no password and no query's token."""
    try:
        parts = urlsplit(address)
    except ValueError as error:
        raise InputError(f"the address is not valid: {error}") from None
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], query="", fragment="").geturl()


def _stage(source: str, shown: str, scratch: Path, staged: Path) -> str:
    """Copy the dataset's files to `staged`. Returns the SHA-256 of the zip, or of the folder."""
    if not _is_address(source) and Path(source).is_dir():
        return _copy_dataset(Path(source), shown, staged)
    archive, unpacked = Path(source), scratch / "unpacked"
    if _is_address(source):
        download_unpinned(source, archive := scratch / "download.zip", shown)
    unpack(archive, unpacked, shown)
    _copy_dataset(unpacked, shown, staged)
    return file_hash(archive) or ""


def _copy_dataset(root: Path, shown: str, staged: Path) -> str:
    """Returns the SHA-256 of the list of its files' own checksums and names."""
    if manifest := read_manifest(root, shown):
        if manifest.holds != "dataset":
            cause = "holds a whole study. Unpack it, and add a folder of its study/data/experiments"
            raise InputError(Problem(cause, shown))
        if altered := manifest.altered_files(root):
            raise InputError(Problem(f"{altered[0]} was changed after it was packed", shown))
    folder = _folder_with_description(root, shown)
    files = {path.relative_to(folder).as_posix(): path for path in sorted(visible_paths(folder))}
    check_files(shown, files)
    listing = []
    for name, path in files.items():
        if path.is_file():
            (staged / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, staged / name)
            listing.append(f"{file_hash(path)}  {name}\n")
    return hashlib.sha256("".join(listing).encode()).hexdigest()


def _folder_with_description(root: Path, shown: str) -> Path:
    """The root itself, or the one folder in it, as when a folder was zipped whole."""
    if (root / DESCRIPTION).is_file():
        return root
    found = [path.parent for path in root.glob(f"*/{DESCRIPTION}") if not path.parent.is_symlink()]
    if len(found) == 1:
        return found[0]
    cause = f"holds {len(found)} datasets; add their folders one by one"
    if not found:
        cause = (
            f"has no {DESCRIPTION}. To make a dataset of plain tables, name the files themselves"
        )
    raise InputError(Problem(cause, shown))


def _at_source(problem: Problem, staged: Path, shown: str) -> Problem:
    return replace(problem, file=(problem.file or "").replace(str(staged), shown) or shown)


def _move_whole(staged: Path, target: Path) -> None:
    """The scratch folder may be on another disk, so the copy is hidden until it is complete."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".", dir=target.parent) as draft:
        shutil.copytree(staged, Path(draft, target.name)).rename(target)
