"""Which files a dataset reads, and what can be said of it without reading them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from calcobs.core.errors import InputError, Problem
from calcobs.datasets.catalogue import TABLE_SUFFIXES, bundled_root, description_file
from calcobs.datasets.description import Description, Source, read_description
from calcobs.datasets.download import cache_folder

Status = Literal["bundled", "own", "remote", "not downloaded", "awaiting data"]
Part = Literal["specimens", "measurements"]


@dataclass(frozen=True)
class Summary:
    name: str
    kind: str
    status: Status
    title: str
    citation: str


def describe(folder: Path) -> Summary:
    """One line of the catalogue. A remote dataset is "remote" once its files are in the cache."""
    description = read_description(folder)
    name = folder.resolve().name
    cached = all((cache_folder(name) / pinned.file).is_file() for pinned in description.remote)
    status = status_of(folder, description, cached)
    return Summary(name, description.kind, status, description.title, description.citation)


def status_of(folder: Path, description: Description, downloaded: bool) -> Status:
    if description.remote:
        return "remote" if downloaded else "not downloaded"
    named = any(source.file for source in (*description.specimens, *description.measurements))
    if not (named or _by_name(folder, "specimens") or _by_name(folder, "measurements")):
        return "awaiting data"
    return "bundled" if folder.resolve().parent == bundled_root().resolve() else "own"


def _by_name(folder: Path, part: Part) -> list[str]:
    names = {part + suffix for suffix in TABLE_SUFFIXES}
    return sorted(path.name for path in folder.iterdir() if path.name.lower() in names)


def sources_of(folder: Path, description: Description, part: Part) -> list[Source]:
    """The part's tables, each with its `file` filled in."""
    declared: list[Source] = getattr(description, part)
    if declared and all(source.file for source in declared):
        return declared
    found = _by_name(folder, part)
    if len(found) > 1:
        cause = (
            f"holds {' and '.join(found)}; remove one, or set `file: {found[0]}` under `{part}` "
            "in dataset.yaml"
        )
        raise InputError(Problem(cause, str(folder)))
    if not found and not declared:
        return []
    name = found[0] if found else f"{part}.csv"
    return [
        source.model_copy(update={"file": source.file or name}) for source in declared or [Source()]
    ]


def local_path(folder: Path, name: str) -> Path:
    """The schema keeps a name from climbing out of the folder; this keeps a link from doing so."""
    path = folder / name
    try:
        inside = path.resolve().is_relative_to(folder.resolve())
    except (OSError, RuntimeError):  # a loop of links
        inside = False
    if not inside:
        cause = f"{name} is a link to a place outside the dataset's folder; copy the file in"
        raise InputError(Problem(cause, str(description_file(folder))))
    return path
