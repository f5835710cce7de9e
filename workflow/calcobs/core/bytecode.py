"""Python trusts a module's cached bytecode by the source's size and date. This goes by content."""

import sys
import sysconfig
import zlib
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path

from calcobs.core.paths import PACKAGE


class _Loader(SourceFileLoader):
    def path_stats(self, path: str) -> dict[str, int]:
        source = self.get_data(path)
        return {"mtime": zlib.crc32(source), "size": len(source)}


class _Finder:
    """Installed packages are left alone: their installer compiles them anew."""

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        after = sys.meta_path[sys.meta_path.index(_Finder) + 1 :]
        found = (finder.find_spec(name, path) for finder in after if hasattr(finder, "find_spec"))
        spec = next(filter(None, found), None)
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            source = Path(spec.origin)
            installed = any(part.endswith("-packages") for part in source.parts)
            if not (installed or {PACKAGE, Path(sysconfig.get_path("stdlib"))} & {*source.parents}):
                spec.loader = _Loader(name, spec.origin)
        return spec


def distrust_dates() -> None:
    """For the modules that users' methods import from now on."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder)
