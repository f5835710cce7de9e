"""Loading the built-in methods, those of installed packages, and those in a study's folder."""

import importlib
import pkgutil
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

import calcobs.methods
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.methods.registry import Method, Registrations, find, registered, snapshot, undo
from calcobs.methods.user_modules import (
    forget_modules,
    imported_from_source,
    importing_from_source,
    modules_in,
)

ENTRY_POINT_GROUP = "calcobs.methods"

# The id, quantity and kinds of each method from a study's folder or a plug-in.
USERS_METHODS: set[tuple[str, str, tuple[str, ...]]] = set()


@dataclass
class _Folder:
    """A folder of methods that is loaded, and all that must be undone to forget it."""

    path: Path
    # The content of each file of methods, or None if it cannot be read.
    sources: dict[Path, bytes | None]
    problems: list[Problem]
    before: Registrations
    after: Registrations
    # The user's modules that its files imported, wherever those lie.
    modules: set[str]
    was_on_path: bool


# One folder is loaded at a time, so that two studies may use the same ids and helpers' names.
_loaded: _Folder | None = None


def load_methods(folder: Path | None = None) -> list[Problem]:
    """Register all methods. A file that fails is returned as a warning and stops no other.

    The methods of `folder` take the place of another folder's. Without it, those stay.
    """
    global _loaded
    problems = _load_installed()
    if folder is None:
        return [*problems]
    folder = folder.resolve()
    sources = {path: _content(path) for path in sorted(folder.glob("[!_.~]*.py"))}
    if _loaded is None or (_loaded.path, _loaded.sources) != (folder, sources):
        forget_folder()
        _loaded = _load_folder(folder, sources)
    return [*problems, *_loaded.problems]


def forget_folder() -> None:
    """Take back the methods of the folder that is loaded, and have its modules read anew."""
    global _loaded
    if _loaded is None:
        return
    folder, _loaded = _loaded, None
    undo(folder.before, folder.after)
    USERS_METHODS.difference_update(key[:3] for key in folder.after.keys() - folder.before.keys())
    forget_modules(folder.modules | modules_in(folder.path))
    if not folder.was_on_path and str(folder.path) in sys.path:
        sys.path.remove(str(folder.path))


def require(id: str, quantity: str) -> list[Method]:
    """As `find`, with a message that says what there is instead."""
    if entries := find(id, quantity):
        return entries
    if gives := sorted({entry.quantity for entry in registered() if entry.id == id}):
        raise InputError(f"{id} does not give {quantity or 'a blank'}; it gives {', '.join(gives)}")
    hint = did_you_mean(id, {entry.id for entry in registered()})
    raise InputError(f"unknown method {id!r}{hint}; `calcobs methods` lists them")


def describe_failure(error: BaseException) -> str:
    """An exception in a user's code, with the last line of that code that it passed through."""
    ours = str(Path(calcobs.__file__).parent)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((ours, "<")) and "site-packages" not in frame.filename
    ]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


@cache
def load_built_in() -> None:
    for module in pkgutil.walk_packages(calcobs.methods.__path__, "calcobs.methods."):
        importlib.import_module(module.name)


@cache
def _load_installed() -> list[Problem]:
    load_built_in()
    problems = []
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            with _users_code():
                entry.load()
        except (Exception, SystemExit) as error:
            problems.append(_not_loaded(f"entry point {entry.name}", error))
    return problems


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None


def _load_folder(folder: Path, sources: dict[Path, bytes | None]) -> _Folder:
    was_on_path = str(folder) in sys.path
    if sources:
        forget_modules(modules_in(folder))  # the session may have imported a helper itself
        if not was_on_path:  # so that a method can import a `_shared.py` beside it
            sys.path.append(str(folder))
    before, imported = snapshot(), set(sys.modules)
    try:
        problems = [problem for path in sources if (problem := _run_file(path))]
    except BaseException:  # such as an interrupt in a notebook
        undo(before, snapshot())
        raise
    modules = imported_from_source(set(sys.modules) - imported)
    return _Folder(folder, sources, problems, before, snapshot(), modules, was_on_path)


def _run_file(path: Path) -> Problem | None:
    name = f"calcobs_study_methods.{path.stem}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    try:
        with _users_code():
            exec(compile(path.read_bytes(), path, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        problem = _not_loaded(f"{path.parent.name}/{path.name}", error)
        if ids := sorted({method.id for method in registered() if method.module == name}):
            kept = f"; the methods that it had registered by then still run: {', '.join(ids)}"
            return replace(problem, cause=problem.cause + kept)
        return problem
    return None


@contextmanager
def _users_code() -> Iterator[None]:
    before = [method.function for method in registered()]
    try:
        with importing_from_source():
            yield
    finally:
        known = set(map(id, before))
        new = (method for method in registered() if id(method.function) not in known)
        USERS_METHODS.update((method.id, method.quantity, method.kinds) for method in new)


def _not_loaded(place: str, error: BaseException) -> Problem:
    cause = describe_failure(error)
    if "is taken for" in cause:
        cause += "; if two files share code, move it to one such as _shared.py and import that"
    return Problem(f"not loaded: {cause}", file=place, severity="warning")
