"""Which files users' methods read, from Python's audit events: data, modules and programs."""

import os
import shutil
import site
import sys
import sysconfig
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from calcobs.core.paths import METHODS, PACKAGE
from calcobs.pipeline.fingerprints import Hashes, content_hash

# calcobs itself imports these as it goes. Their versions are in every fingerprint.
_OWN_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "pydantic")
_SITES = [Path(folder) for folder in (*site.getsitepackages(), site.getusersitepackages())]
_NO_INPUT = [PACKAGE, Path("/dev"), Path("/proc"), Path("/sys")]
_NO_INPUT += [folder / name for folder in _SITES for name in _OWN_LIBRARIES]
_WRITING = os.O_WRONLY | os.O_RDWR


class Watch:
    """`read` has each file's hash from when it was first opened.

    It grows over all the jobs of a process, since a module or a cached table is read only once.
    """

    def __init__(self) -> None:
        self.read: Hashes = {}
        self.used = False
        self._on, self._folder = False, Path.cwd()
        self._ignored: list[Path] = []
        self._written: set[str] = set()
        self._in_commands: set[str] = set()
        self._first_program = float("inf")

    @contextmanager
    def on(self, ignoring: Iterable[Path] = ()) -> Iterator[None]:
        if not self.used:
            sys.addaudithook(self._hear)
        self._ignored = [*_NO_INPUT, *(path.absolute() for path in ignoring)]
        self._on = self.used = True
        try:
            yield
        finally:
            self._on = False

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not self._on:
            return
        match event, arguments:
            case "open", (path, _, flags):
                self._note(path, writing=bool(flags & _WRITING))
            # The folders in which modules are looked for are in the plan.
            case ("os.listdir" | "os.scandir", (path,)) if str(path) not in self._searched():
                self._note(path or ".")
            case ("import", (_, path, *_)) | ("ctypes.dlopen" | "sqlite3.connect", (path,)):
                self._note(path)
            case "subprocess.Popen", (_, words, folder, _):
                self._note_program(words, Path(folder or ""))
            case "os.system", (command,):
                self._note_program(command, Path())

    def _searched(self) -> list[str]:
        return [*sys.path, str(METHODS.resolve())]

    def _note_program(self, words: Any, folder: Path) -> None:
        """The program, and the files that its command names. What else it reads stays unseen."""
        self._first_program = min(self._first_program, time.time() - 0.05)
        words = [words] if isinstance(words, str | bytes | Path) else words
        whole = [os.fsdecode(word) for word in words]
        for word in *whole, *(part.strip("'\"") for each in whole for part in each.split()):
            if os.path.isfile(folder / word):  # noqa: PTH113 (this one never raises)
                self._in_commands.add(self._name(folder / word))
                self._note(folder / word)
        self._note(shutil.which(whole[0]))

    def _note(self, given: Any, writing: bool = False) -> None:
        if not isinstance(given, str | bytes | os.PathLike):  # a descriptor, or nothing
            return
        text = os.fsdecode(given)
        with suppress(ValueError):
            text = source_from_cache(text)
        path, name = Path(text).absolute(), self._name(Path(text))
        if writing and "__pycache__" not in os.fsdecode(given):
            for own in name, self._name(path.parent):  # a method's log or cache is no input
                self._written.add(own)
                self.read.pop(own, None)
        if name not in self.read and name not in self._written and self._is_input(path):
            self._on = False
            self.read[name], self._on = content_hash(path), True

    def _name(self, path: Path) -> str:
        """Relative inside the study folder, which may be moved or copied."""
        inside = (path := path.absolute()).is_relative_to(self._folder)
        return (path.relative_to(self._folder) if inside else path).as_posix()

    def _is_input(self, path: Path) -> bool:
        installed = any(map(path.is_relative_to, _SITES))
        if not installed and path.is_relative_to(sysconfig.get_path("stdlib")):
            return False
        if any(map(path.is_relative_to, self._ignored)) or path.name.startswith("~$"):
            return False
        if path.parent.name.endswith(("__pycache__", ".dist-info", ".egg-info")):
            return False
        try:
            made_by_a_program = self._first_program < path.stat().st_mtime < time.time() + 1
            return not made_by_a_program and (path.is_file() or path.is_dir())
        except (OSError, ValueError):
            return True

    def inputs(self) -> Hashes:
        """`read`, less the files that a command named and its program has written over."""
        outputs = {name for name in self._in_commands if not self._is_input(Path(name).absolute())}
        return {name: known for name, known in self.read.items() if name not in outputs}


WATCH = Watch()
