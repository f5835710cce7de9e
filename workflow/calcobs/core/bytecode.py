"""Python trusts a module's cached bytecode by the source's size and date. This goes by content."""

import os
import sysconfig
import zlib
from collections.abc import Mapping
from importlib.machinery import SourceFileLoader
from typing import Any

from calcobs.core.paths import PACKAGE

_TRUSTED = (f"{PACKAGE}{os.sep}", f"{sysconfig.get_path('stdlib')}{os.sep}")
_by_date = SourceFileLoader.path_stats


def _by_content(self: SourceFileLoader, path: str) -> Mapping[str, Any]:
    """Installed packages are left alone: their installer compiles them anew."""
    if f"-packages{os.sep}" in str(path) or str(path).startswith(_TRUSTED):
        return _by_date(self, path)
    source = self.get_data(path)
    return {"mtime": zlib.crc32(source), "size": len(source)}


def distrust_dates() -> None:
    """For the modules that users' methods load from now on, by name or by path."""
    SourceFileLoader.path_stats = _by_content  # type: ignore[method-assign]
