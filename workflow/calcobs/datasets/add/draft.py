"""A dataset in the making: it grows in a scratch folder, and is delivered whole or not at all."""

import filecmp
import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from hashlib import sha256
from itertools import count
from pathlib import Path, PurePosixPath
from tempfile import gettempdir
from typing import Any

from filelock import FileLock

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_text
from calcobs.core.yaml_files import marked_encoding
from calcobs.datasets.add.request import OPEN_UNIT, Request
from calcobs.datasets.add.yaml_text import extended
from calcobs.datasets.catalogue import DESCRIPTION, bundled_root, dataset_files, description_file
from calcobs.datasets.description import NO_CITATION, Description, read_description
from calcobs.datasets.load import inspect_dataset
from calcobs.datasets.model import Dataset
from calcobs.datasets.sources import Part, sources_of
from calcobs.members.kinds import DEFAULT_KIND
from calcobs.tables.headers import symbol_and_unit

PARTS: tuple[Part, ...] = ("specimens", "measurements")
# Windows keeps these names for devices, whatever follows the dot.
RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def turn_at(target: Path) -> FileLock:
    """Two `add` commands for one dataset take turns. The lock leaves nothing in the study."""
    key = os.fsencode(f"{Path.home()} {target.resolve()}".casefold())
    return FileLock(Path(gettempdir(), f"calcobs-{sha256(key).hexdigest()[:16]}.lock"))


class Draft:
    def __init__(self, target: Path, scratch: Path, request: Request) -> None:
        self.target, self.folder = target, scratch / target.name
        self.folder.mkdir()
        bundled = bundled_root() / target.name
        # A study's folder replaces the bundled one of its name, so it starts as a copy of that.
        self.origin = target if target.is_dir() and any(target.iterdir()) else bundled
        self._as_found = self._description()
        self.is_new = not description_file(self.origin).is_file()
        if self.is_new:
            keys = {"format": 1, "title": request.title or request.name}
            keys |= {
                "kind": request.kind or DEFAULT_KIND,
                "citation": request.citation or NO_CITATION,
            }
            self.text = extended("", keys)
        else:
            read_description(self.origin)
            raw = description_file(self.origin).read_bytes()
            self.text = raw.decode(marked_encoding(raw) or "utf-8").replace("\r\n", "\n")
        for path in dataset_files(self.origin) if self.origin.is_dir() else ():
            if path.is_relative_to(self.origin):
                _copy(path, self.folder / path.relative_to(self.origin))
        write_text(self.folder / DESCRIPTION, self.text)
        self.before: Description = read_description(self.folder)
        self.added: dict[str, list[Any]] = {}
        self._name_tables(request)

    def _description(self) -> bytes | None:
        path = self.target / DESCRIPTION
        return path.read_bytes() if path.is_file() else None

    def _name_tables(self, request: Request) -> None:
        """A table that is found by its name must be listed, once others are."""
        self._unlisted: dict[str, list[Any]] = {}
        for part in (part for part in PARTS if not getattr(self.before, part)):
            for source in sources_of(self.folder, self.before, part):
                path = self.origin / str(source.file)
                # Dropped into the folder and now added: it is to be mapped like any other.
                if any(file.is_file() and file.samefile(path) for file in request.files):
                    (self.folder / str(source.file)).unlink()
                else:
                    self._unlisted[part] = [{"file": source.file}]

    def append(self, key: str, item: object) -> None:
        items = self.added.setdefault(key, self._unlisted.pop(key, []))
        if key in PARTS or item not in (*items, *self.before.as_json().get(key, [])):
            items.append(item)

    def copy_in(self, path: Path, folder: str = "") -> str:
        """The name of the file's copy in the dataset."""
        name = self._place(
            folder + path.stem, path.suffix, lambda other: filecmp.cmp(path, other, shallow=False)
        )
        _copy(path, self.folder / name)
        return name

    def write(self, stem: str, suffix: str, content: bytes) -> str:
        name = self._place(stem, suffix, lambda _: False)
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(content)
        return name

    def _place(self, stem: str, suffix: str, is_same: Callable[[Path], bool]) -> str:
        """A name that is free, or that holds this very file, and that any system can store."""
        folder, _, stem = stem.partition("/") if "/" in stem else ("", "", stem)
        stem, suffix = (re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text) for text in (stem, suffix))
        stem = stem.lstrip(".~ ").rstrip(". ")[:60] or "table"
        stem = f"_{stem}" if RESERVED.fullmatch(stem) else stem
        taken = {
            path.relative_to(root).as_posix().casefold(): path
            for root in (self.target, self.folder)
            for path in root.rglob("*")
        }
        for number in count(1):
            file = f"{stem}{suffix}" if number == 1 else f"{stem}_{number}{suffix}"
            name = PurePosixPath(folder, file).as_posix()
            other = taken.get(name.casefold())
            if other is None or (other.name == file and other.is_file() and is_same(other)):
                break
        return name

    def content(self) -> dict[str, Any]:
        """dataset.yaml as it is meant to be, in plain values."""
        content = self.before.as_json()
        return content | {key: content.get(key, []) + items for key, items in self.added.items()}

    def trial(self) -> Dataset:
        """The dataset so far, as if every open unit were the standard one."""
        content = deepcopy(self.content())
        for _, name, rule in open_units(content):
            rule["unit"] = symbol_and_unit(name)[1]
        write_text(self.folder / DESCRIPTION, extended("", content))
        return inspect_dataset(self.folder)

    def _final_text(self) -> str:
        order = (*PARTS, "peak_as_capacity", "tag", "exclude", "notes")
        added = {key: self.added[key] for key in order if key in self.added}
        with suppress(Exception):  # whatever the user's YAML does, the comparison decides
            write_text(self.folder / DESCRIPTION, text := extended(self.text, added))
            if read_description(self.folder) == Description(**self.content()):
                return text
        cause = "is laid out in a way that cannot be added to; put these items into it yourself:\n"
        raise InputError(Problem(cause + extended("", added), str(description_file(self.origin))))

    def commit(self) -> None:
        """Files that are there stay as they are, and dataset.yaml comes last."""
        text = self._final_text()
        if self._description() != self._as_found:
            cause = "was changed meanwhile, so nothing was added; give the command again"
            raise InputError(Problem(cause, str(self.target / DESCRIPTION)))
        made = [folder for folder in reversed(self.target.parents) if not folder.exists()]
        try:
            if self.target.exists():
                self._copy_new(self.target, made)
                write_text(self.target / DESCRIPTION, text)
            else:
                # No run sees a hidden folder, even if this process is killed.
                hidden = self.target.with_name(f".{self.target.name}.{os.getpid()}.part")
                self._copy_new(hidden, made)
                hidden.rename(self.target)
        except BaseException:
            for path in reversed(made):
                with suppress(OSError):
                    path.rmdir() if path.is_dir() else path.unlink()
            raise

    def _copy_new(self, home: Path, made: list[Path]) -> None:
        for path in [self.folder, *sorted(self.folder.rglob("*"))]:
            new = home / path.relative_to(self.folder)
            if os.path.lexists(new) or new == self.target / DESCRIPTION:
                continue
            made.append(new)
            new.mkdir(parents=True) if path.is_dir() else _copy(path, new)


def open_units(content: dict[str, Any]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The key, the column and the rule of each unit that is still to be given."""
    for part in PARTS:
        for number, entry in enumerate(entries := content.get(part, [])):
            key = f"{part}[{number}]" if entries[1:] else part
            for name, rule in entry.get("columns", {}).items():
                if isinstance(rule, dict) and rule.get("unit") == OPEN_UNIT:
                    yield f"{key}.columns.{name}", name, rule


def _copy(path: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, to)
