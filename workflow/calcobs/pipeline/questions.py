"""What planning asks a worker, since the answer needs the methods or the tests. None writes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from calcobs.core.errors import InputError
from calcobs.core.yaml_files import read_yaml
from calcobs.methods.discovery import USERS_METHODS
from calcobs.methods.registry import Method, facts
from calcobs.pipeline.fingerprints import digest, hashes
from calcobs.pipeline.study_jobs import methods_loaded, stored_tests
from calcobs.pipeline.watching import WATCH
from calcobs.studies.config import read_config
from calcobs.studies.method_list import all_methods, quantities_of
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from calcobs.studies.unmatched_names import unmatched_names


def check(overrides: object, configfiles: list[str], datasets: list[str]) -> dict[str, Any]:
    """The configuration with its defaults, and which of the user's methods each study has."""
    with methods_loaded() as not_loaded:
        read = WATCH.inputs()
    for file in configfiles:
        if file.endswith((".yaml", ".yml")):
            overrides = _as_typed(overrides, *_both_readings(Path(file)))
    try:
        config = read_config(_merged(read_yaml(Path("config.yaml")), overrides), datasets)
    except InputError as error:
        raise InputError([*not_loaded, *error.problems]) from None
    studies = {name: config.study(name) for name in config.studies}
    methods = {name: [each.method for each in all_methods(s)] for name, s in studies.items()}
    predicted = {
        name: [Path(f).as_posix() for f in s.prediction_files] for name, s in studies.items()
    }
    settings = {name: s.model_dump() | {"kind": s.member} for name, s in studies.items()}
    return {
        "config": {"remote": config.remote, "papers": config.papers, "studies": settings},
        "units": {name: [each.unit for each in quantities_of(s)] for name, s in studies.items()},
        "methods": {name: digest([_told(m) for m in own]) for name, own in methods.items()},
        "sources": {name: _users(own) for name, own in methods.items()},
        "not_loaded": list(map(str, not_loaded)),
        "read": read,
        "predicted": predicted,
        "predictions": hashes(file for files in predicted.values() for file in files),
    }


def survey(name: str, settings: dict[str, Any]) -> dict[str, Any]:
    """Whether a study has data, and a hash of just the tests that it takes."""
    (specimens, readings), study = stored_tests(), Study.model_validate(settings)
    with methods_loaded():
        pass
    run = StudyRun(name, study, specimens, readings)
    own = readings[readings["dataset"].isin(run.points["dataset"].unique())]
    # Another dataset's column is blank here, and must not count.
    own = own.loc[:, (own.notna() & (own != "")).any()]
    return {
        "has_data": run.has_data,
        "tests": digest([_table_hash(run.points), _table_hash(own)]),
        "warnings": digest([*unmatched_names(specimens, study), _columns_named(specimens, study)]),
    }


def _columns_named(specimens: pd.DataFrame, study: Study) -> list[str]:
    """A warning about `group_by` depends on which columns any dataset has."""
    return list(specimens.columns) if study.group_by else []


def _table_hash(table: pd.DataFrame) -> str:
    rows = pd.util.hash_pandas_object(table, index=False).tolist() if table.size else []
    return digest([list(table.columns), rows])


def _told(method: Method) -> object:
    """A user's file can rename a built-in method, or take an option from it, without being run."""
    return facts([method]), method.module, [*method.options]


def _users(methods: list[Method]) -> list[str]:
    return sorted({m.id for m in methods if (m.id, m.quantity, m.kinds) in USERS_METHODS})


def _both_readings(path: Path) -> tuple[object, object]:
    """As Snakemake reads it, for which 1.10 is 1.1 and `no` is false, and as calcobs does."""
    try:
        return yaml.safe_load(path.read_bytes()), read_yaml(path)
    except (yaml.YAMLError, InputError):
        return None, None


def _as_typed(given: Any, by_snakemake: Any, by_calcobs: Any) -> Any:
    """Snakemake's `config`, with all that came unchanged from the file as it is typed there."""
    if given == by_snakemake:
        return by_calcobs
    if not all(isinstance(each, dict) for each in (given, by_snakemake, by_calcobs)):
        return given
    return given | {
        key: _as_typed(given[key], by_snakemake[key], by_calcobs[key])
        for key in given.keys() & by_snakemake.keys() & by_calcobs.keys()
    }


def _merged(content: object, overrides: object) -> object:
    if overrides in ("true", "false"):  # --config knows only True and False
        return overrides == "true"
    if not (isinstance(content, dict) and isinstance(overrides, Mapping)):
        return overrides if overrides != {} else content
    return content | {key: _merged(content.get(key), value) for key, value in overrides.items()}
