"""The check of the configuration. It needs the methods, so it runs in a worker."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from calcobs.core.errors import InputError, Problem
from calcobs.core.paths import METHODS
from calcobs.core.yaml_files import read_yaml
from calcobs.methods.registry import Method, facts, registered
from calcobs.pipeline.fingerprints import Hashes, digest, hashes, with_contents
from calcobs.pipeline.users_code import is_users, load_users_methods
from calcobs.studies.config import read_config
from calcobs.studies.method_list import all_methods
from calcobs.studies.settings import Study


def check(
    overrides: object, configfiles: list[str], datasets: list[str], users_files: Hashes
) -> dict[str, Any]:
    """The configuration with its defaults, and each study's sources."""
    not_loaded = load_users_methods()
    for file in configfiles:
        if file.endswith((".yaml", ".yml")):
            overrides = _as_typed(overrides, *_both_readings(Path(file)))
    try:
        config = read_config(_merged(read_yaml(Path("config.yaml")), overrides), datasets)
    except InputError as error:
        raise InputError([*not_loaded, *error.problems]) from None
    studies = {name: config.study(name) for name in config.studies}
    settings = {name: s.model_dump() | {"kind": s.member} for name, s in studies.items()}
    return {
        "config": {"remote": config.remote, "papers": config.papers, "studies": settings},
        "sources": {name: sources_of(s, users_files, not_loaded) for name, s in studies.items()},
    }


def sources_of(study: Study, users_files: Hashes, not_loaded: Sequence[Problem]) -> dict[str, Any]:
    """What a study's results rest on, besides its settings and the datasets.

    Returns:
        files: The hashes of the files that the study reads.
        methods: A hash of what is registered of its methods.
        users_methods: The ids of those that are the user's.
        undeclared: The ids of the user's methods whose files are not known.
        undeclared_anywhere: The same among all the user's methods, which the study's may build on.
        warnings: Texts for the user.
    """
    methods = [] if study.table else [chosen.method for chosen in all_methods(study)]
    users = [method for method in methods if is_users(method)]
    # Which methods one builds on shows only when it runs, so the files of all of them count.
    within_reach = [method for method in registered() if users and is_users(method)]
    names = [name for method in within_reach for name in method.reads or ()]
    declared = [path for name in dict.fromkeys(names) for path in _places(name)]
    code = {name: known for name, known in users_files.items() if users and name.endswith(".py")}
    missing = {
        (method.id, name) for method in users for name in method.reads or () if not _places(name)
    }
    return {
        "files": code | hashes([*input_files(study), *with_contents(declared)]),
        "methods": digest([[_registration(method) for method in methods], not_loaded]),
        "users_methods": sorted({method.id for method in users}),
        "undeclared": _undeclared(users),
        "undeclared_anywhere": _undeclared(within_reach),
        "warnings": [
            f"{id} has {name} in `reads`, but there is no such file; it is calculated in each run"
            for id, name in sorted(missing)
        ],
    }


def _undeclared(methods: list[Method]) -> list[str]:
    """A mistyped name would leave the real file unwatched, so it counts as no declaration."""
    return sorted({m.id for m in methods if m.reads is None or not all(map(_places, m.reads))})


def input_files(study: Study) -> list[str]:
    """The files that a study's settings name, relative to the study folder."""
    return [
        *study.prediction_files,
        *study.printed_files,
    ]


def _places(name: str) -> list[Path]:
    """Where a file in `reads` lies: relative to the study folder, or beside the methods."""
    return [path for path in (Path(name).expanduser(), METHODS / name) if path.exists()]


def _registration(method: Method) -> object:
    """A user's file can rename a built-in method, or take an option from it, without being run."""
    return facts([method]), method.module, method.unit, [*method.options]


def _both_readings(path: Path) -> tuple[object, object]:
    """The file as Snakemake reads it, and as calcobs does."""
    try:
        return _as_yaml_1_1(path.read_bytes()), read_yaml(path)
    except (OSError, InputError):
        return None, None


def _as_yaml_1_1(text: str | bytes) -> object:
    """Snakemake reads YAML 1.1, in which 1.10 is 1.1 and `no` is false."""
    reader = YAML(typ="safe", pure=True)
    reader.version = (1, 1)
    with warnings.catch_warnings(action="ignore"):
        try:
            return reader.load(text)
        except (YAMLError, ValueError):
            return None


def _as_typed(given: Any, by_snakemake: Any, by_calcobs: Any) -> Any:
    """Snakemake's `config`, with all that came unchanged from the file as it is typed there."""
    readings = given, by_snakemake, by_calcobs
    # Snakemake leaves a few values as text that the standard does not, such as 1e-4.
    same_text = isinstance(given, str) and by_snakemake is not None
    if given == by_snakemake or (same_text and _as_yaml_1_1(given) == by_snakemake):
        return by_calcobs
    if all(isinstance(each, list) and len(each) == len(given) for each in readings):
        return [_as_typed(*items) for items in zip(*readings, strict=True)]
    if all(isinstance(each, dict) for each in readings):
        keys = given.keys() & by_snakemake.keys() & by_calcobs.keys()
        return given | {key: _as_typed(*(each[key] for each in readings)) for key in keys}
    return given


def _merged(content: object, overrides: object) -> object:
    if overrides in ("true", "false"):  # --config knows only True and False
        return overrides == "true"
    if not (isinstance(content, dict) and isinstance(overrides, Mapping)):
        return overrides if overrides != {} else content
    return content | {key: _merged(content.get(key), value) for key, value in overrides.items()}
