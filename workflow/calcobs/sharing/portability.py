"""Refusing a study that would run only in the place where it lies now."""

import ast
import os
from collections.abc import Iterator, Mapping
from contextlib import chdir, suppress
from pathlib import Path
from shutil import copyfile
from tempfile import TemporaryDirectory

from calcobs.core.errors import InputError, Problem
from calcobs.pipeline.plan import Plan, make_plan

_ADVICE = "which no other machine has. Write it relative to the study folder, and run again"


def named_files(plan: Plan) -> list[Path]:
    """The files that the studies name, and those that their methods declare."""
    names = {name for sources in plan.sources.values() for name in sources["files"]}
    return [
        Path(os.path.normpath(Path(name).expanduser()))
        for name in sorted(names - plan.users_files.keys())
    ]


def refuse_fixed_paths(plan: Plan, files: Mapping[Path, Path]) -> None:
    """Raises InputError if the study in the current folder finds a file by an absolute path.

    `files` has the source of each packed file, by its place in the study folder.
    """
    problems = [each for path in files if path.suffix == ".py" for each in _paths_in_code(path)]
    if not problems and any(path.is_absolute() for path in named_files(plan)):
        cause = f"is named in config.yaml or in `reads` by an absolute path, {_ADVICE}"
        problems = [Problem(cause, str(path)) for path in _left_behind_by_a_copy(files)]
    if problems:
        raise InputError(problems)


def _paths_in_code(file: Path) -> Iterator[Problem]:
    """A method may declare `k.txt`, and yet open it by its whole path."""
    with suppress(OSError, SyntaxError, ValueError):  # no method comes from such a file
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Constant) and isinstance(text := node.value, str):
                path = Path(os.path.expanduser(text))  # noqa: PTH111 (any text may begin with ~)
                if path.is_relative_to(Path.cwd()):
                    cause = f"line {node.lineno} has the absolute path {text}, {_ADVICE}"
                    yield Problem(cause, file.as_posix())


def _left_behind_by_a_copy(files: Mapping[Path, Path]) -> list[Path]:
    """A path that a method builds from its `__file__` is absolute too, but moves with the study."""
    with TemporaryDirectory(prefix="calcobs-", ignore_cleanup_errors=True) as scratch:
        for place, source in files.items():
            (copy := scratch / place).parent.mkdir(parents=True, exist_ok=True)
            copyfile(source, copy)
        with chdir(scratch):
            named = named_files(make_plan({}))
            return [path for path in named if not path.absolute().is_relative_to(Path.cwd())]
