"""Users' methods in a worker. They may crash its process, or change its working folder."""

import os
from collections.abc import Iterator
from contextlib import chdir, contextmanager, nullcontext
from pathlib import Path

from calcobs.calc import hooks
from calcobs.core.errors import Problem
from calcobs.core.paths import METHODS
from calcobs.methods.discovery import USERS_METHODS, load_built_in, load_methods
from calcobs.methods.registry import Method
from calcobs.methods.user_modules import importing_from_source
from calcobs.pipeline.worker import working_on

# For each study folder, the folder that its files of methods went to when they were imported.
_CHOSEN_FOLDERS: dict[Path, Path] = {}


def is_users(method: Method) -> bool:
    """Whether the method comes from the study's methods/ folder or from a plug-in."""
    return (method.id, method.quantity, method.kinds) in USERS_METHODS


def load_users_methods() -> list[Problem]:
    """Register all methods, and return the files that failed to load."""
    load_built_in()
    hooks.around_method = _guarded
    study = Path.cwd()
    with working_on("the import of the files in methods/"), chdir(study):
        not_loaded = load_methods(METHODS)
        _CHOSEN_FOLDERS.setdefault(study, Path.cwd())
    return not_loaded


@contextmanager
def _guarded(method: Method) -> Iterator[None]:
    """The run knows which method is at work, and afterwards the job is in its folder again."""
    here = Path.cwd()
    with (
        working_on(f"the method {method.id}"),
        chdir(_CHOSEN_FOLDERS.get(here, os.curdir)),
        nullcontext() if method.built_in else importing_from_source(),
    ):
        yield
