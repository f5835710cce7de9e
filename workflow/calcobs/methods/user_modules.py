"""Importing users' own modules as they are on disk now.

Python trusts cached bytecode by the source's size and its date in whole seconds, so it can miss an
edit. Users' modules are therefore compiled from their source. Installed packages are left alone.
"""

import importlib
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import machinery
from pathlib import Path
from types import CodeType, ModuleType

from calcobs.core.paths import PACKAGE

_INSTALLED = (f"{PACKAGE}{os.sep}", f"{sysconfig.get_path('stdlib')}{os.sep}")


class _SourceLoader(machinery.SourceFileLoader):
    """A loader that neither reads nor writes bytecode."""

    def get_code(self, fullname: str) -> CodeType:
        path = self.get_filename(fullname)
        return compile(self.get_data(path), path, "exec", dont_inherit=True)


_finder_of = machinery.FileFinder.path_hook(
    (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
    (_SourceLoader, machinery.SOURCE_SUFFIXES),
    (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
)


def _is_installed(path: str) -> bool:
    inside = f"{path}{os.sep}"
    return f"-packages{os.sep}" in inside or inside.startswith(_INSTALLED)


def _users_finder(folder: str) -> object:
    """An entry of `sys.path_hooks`. ImportError hands the folder on to the next one."""
    if _is_installed(folder):
        raise ImportError(f"{folder} holds installed packages")
    return _finder_of(folder)


@contextmanager
def importing_from_source() -> Iterator[None]:
    """Run users' code. From now on, folders that hold no installed packages have no bytecode."""
    if _users_finder not in sys.path_hooks:
        sys.path_hooks.insert(0, _users_finder)  # type: ignore[arg-type]
        for folder in list(sys.path_importer_cache):
            if not _is_installed(folder):
                del sys.path_importer_cache[folder]
    # A module that is loaded by its path passes by the hook, so it must find no bytecode later.
    earlier, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    finally:
        sys.dont_write_bytecode = earlier


def modules_in(folder: Path) -> set[str]:
    """The names of the imported modules whose source lies in the folder, and is not installed."""
    start = f"{folder}{os.sep}"
    files = {
        name: str(vars(module).get("__file__"))
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and name not in ("__main__", "__mp_main__")
    }
    return {
        name
        for name, file in files.items()
        if file.startswith(start) and file.endswith(".py") and not _is_installed(file)
    }


def imported_from_source(names: Iterable[str]) -> set[str]:
    """Those of the modules that are the user's own, and not an installed package's."""
    specs = {name: getattr(sys.modules.get(name), "__spec__", None) for name in names}
    return {name for name, spec in specs.items() if spec and type(spec.loader) is _SourceLoader}


def forget_modules(names: Iterable[str]) -> None:
    """Have the next import of each run its file again."""
    for name in names:
        sys.modules.pop(name, None)
        parent, _, child = name.rpartition(".")
        if parent in sys.modules:  # `from package import child` would find the old one there
            vars(sys.modules[parent]).pop(child, None)
    importlib.invalidate_caches()
