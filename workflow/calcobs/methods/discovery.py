"""Loading the built-in methods, those of installed packages, and those in a study's folder."""

import importlib
import pkgutil
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

import calcobs.methods
from calcobs.core.bytecode import distrust_dates
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.methods.registry import Method, find, registered

ENTRY_POINT_GROUP = "calcobs.methods"

# The id, quantity and kinds of each method from a study's folder or a plug-in.
USERS_METHODS: set[tuple[str, str, tuple[str, ...]]] = set()
_LOADED: dict[Path, tuple[bytes, Problem | None]] = {}


def load_methods(folder: Path | None = None) -> list[Problem]:
    """Register all methods. A file that fails is returned as a warning and stops no other."""
    files = sorted(folder.resolve().glob("[!_.~]*.py")) if folder else []
    return [*_load_installed(), *filter(None, map(_load_file, files))]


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


def _load_file(path: Path) -> Problem | None:
    try:
        source = path.read_bytes()
    except OSError as error:
        return _not_loaded(f"{path.parent.name}/{path.name}", error)
    if path not in _LOADED or _LOADED[path][0] != source:  # so that a notebook sees an edit
        _LOADED[path] = source, _run_file(path, source)
    return _LOADED[path][1]


def _run_file(path: Path, source: bytes) -> Problem | None:
    name = f"calcobs_study_methods.{path.stem}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    if str(path.parent) not in sys.path:  # so that a method can import a `_shared.py` beside it
        sys.path.append(str(path.parent))
    try:
        with _users_code():
            exec(compile(source, path, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        problem = _not_loaded(f"{path.parent.name}/{path.name}", error)
        if ids := sorted({method.id for method in registered() if method.module == name}):
            kept = f"; the methods that it had registered by then still run: {', '.join(ids)}"
            return replace(problem, cause=problem.cause + kept)
        return problem
    return None


@contextmanager
def _users_code() -> Iterator[None]:
    distrust_dates()
    before = [method.function for method in registered()]
    try:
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
