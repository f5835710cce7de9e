"""Which files users' methods read, from Python's audit events: data, modules and programs."""

import os
import shutil
import site
import sys
import sysconfig
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

import pyarrow.parquet

from calcobs.core.paths import METHODS, PACKAGE
from calcobs.pipeline.fingerprints import Hashes, changed, content_hash, files_in, hashes
from calcobs.pipeline.ownership import OWNER

# calcobs itself imports these as it goes. Their versions are in every fingerprint.
_OWN_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "pydantic")
_SITES = [Path(folder) for folder in (*site.getsitepackages(), site.getusersitepackages())]
_NO_INPUT = [PACKAGE, Path("/dev"), Path("/proc"), Path("/sys")]
_NO_INPUT += [folder / name for folder in _SITES for name in _OWN_LIBRARIES]
_WRITING = os.O_WRONLY | os.O_RDWR
_EVENTS = ("open", "import", "os.", "ctypes.dlopen", "sqlite3.connect", "subprocess.")


class Watch:
    """`read` has each file's hash from when it was first opened.

    It grows over all the jobs of a process, since a module or a cached table is read only once.
    """

    def __init__(self) -> None:
        self.read: Hashes = {}
        self.used = False
        self._folder, self._started, self._busy = Path.cwd(), False, threading.local()
        self._ignored: list[Path] = []
        self._written: set[str] = set()
        self._in_commands: set[str] = set()
        self._first_program = float("inf")
        self._updated: Hashes = {}
        self._missed: set[str] = set()
        self._has_workers = False

    @contextmanager
    def on(self, ignoring: Iterable[Path] = ()) -> Iterator[None]:
        if not self.used:
            sys.addaudithook(self._hear)
            # These raise no audit event.
            self._overhear(pyarrow.parquet, "read_table", self._note_parquet)
            for name in "exists", "isfile", "isdir":
                self._overhear(os.path, name, self._note_missing)
            for name in "exists", "is_file", "is_dir":
                self._overhear(Path, name, self._note_missing)
        self._ignored = [*_NO_INPUT, *(path.absolute() for path in ignoring)]
        self._started = self.used = True
        try:
            yield
        finally:
            self._started = False

    @property
    def _on(self) -> bool:
        return self._started and not getattr(self._busy, "now", False)

    def _overhear(self, owner: Any, name: str, note: Callable[[Path], None]) -> None:
        function = getattr(owner, name)

        @wraps(function)
        def overheard(*arguments: Any, **options: Any) -> Any:
            if self._on and arguments and isinstance(arguments[0], str | os.PathLike):
                with self._deaf(), suppress(ValueError):  # no path, as with a null in it
                    note(Path(os.fsdecode(arguments[0])))
            return function(*arguments, **options)

        overheard.__module__ = getattr(owner, "__module__", owner.__name__)  # for pickle
        setattr(owner, name, overheard)

    @contextmanager
    def _deaf(self) -> Iterator[None]:
        """The watch does not note what it looks at itself."""
        self._busy.now = True
        try:
            yield
        finally:
            self._busy.now = False

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self._on and event.startswith(_EVENTS):
            with self._deaf():
                self._note_event(event, arguments)

    def _note_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        match event, arguments:
            case "open", (path, _, flags):
                if flags & os.O_RDWR and not flags & (os.O_TRUNC | os.O_EXCL):
                    self._note_update(path)
                self._note(path, writing=bool(flags & _WRITING))
            case "os.fork", _:
                self._has_workers = True
            case "import", (module, None, *_):
                # multiprocessing and joblib import a popen_ module only to start a process.
                self._has_workers |= ".popen_" in module
                self._note_places_of(module)
            # The folders in which modules are looked for are in the plan.
            case ("os.listdir" | "os.scandir", (path,)) if str(path) not in self._searched():
                self._note(path or ".")
            case ("import", (_, path, *_)) | ("ctypes.dlopen" | "sqlite3.connect", (path,)):
                self._note(path)
            case "subprocess.Popen", (_, words, folder, _):
                self._note_program(words, Path(folder or ""))
            case "os.system", (command,):
                self._note_program(command, Path())

    def _note_parquet(self, path: Path) -> None:
        for each in path, *files_in(path):
            self._note(each)

    def _note_missing(self, path: Path) -> None:
        if not os.access(path, os.F_OK) and self._is_input(path.absolute()):
            self._missed.add(self._name(path))

    def _note_places_of(self, module: str) -> None:
        """A module of the same name may later appear in a folder that is searched earlier."""
        if "." not in module:
            for folder in (Path(at) for at in sys.path if not str(at).endswith("-packages")):
                self._note_missing(folder / f"{module}.py")
                self._note_missing(folder / module / "__init__.py")

    def _note_update(self, given: Any) -> None:
        if isinstance(given, str | bytes | os.PathLike):
            self._note(given)
            if known := self.read.get(name := self._name(Path(os.fsdecode(given)))):
                self._updated[name] = known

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
            self.read[name] = content_hash(path)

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

    def all_inputs(self) -> Hashes:
        """For a job's record: also the files that were missing, or were opened for update.

        What a worker process read, or what an updated file held, cannot be checked later. Such
        results rest on the run's name, so that no other run trusts them.
        """
        missing = {name: None for name in sorted(self._missed) if not os.access(name, os.F_OK)}
        unknown = self._has_workers or changed(self._updated)
        return missing | self.inputs() | (hashes([OWNER]) if unknown else self._updated)


WATCH = Watch()
