"""Making a run's plan. The Snakefile does that on every run, so this imports nothing heavy."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from calcobs.core.errors import InputError
from calcobs.core.files import file_hash
from calcobs.core.paths import METHODS
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.papers.parts import PARTS
from calcobs.pipeline.fingerprints import code, digest, libraries, users_files
from calcobs.pipeline.jobs import MODULES
from calcobs.pipeline.plan import Plan


def make_plan(overrides: Mapping[str, Any]) -> Plan:
    """The plan for the working directory. `overrides` is what --config and --configfile gave."""
    folders, installed = study_datasets(Path()), libraries()
    data = {n: [(p.name, file_hash(p)) for p in dataset_files(f)] for n, f in folders.items()}
    methods = [(path.name, file_hash(path)) for path in users_files()]
    given = _merged(read_yaml(Path("config.yaml")), overrides)
    basis = digest([repr(given), [*folders], methods, code("pipeline.planning"), installed])
    earlier = Plan.read()  # checking imports every method, which an idle run is spared
    config = earlier.config if earlier.checked_from == basis else _checked(given, [*folders])
    plan = Plan(config, basis)

    def add(job: str, settings: object = None, needs: Sequence[str] = ()) -> str:
        module = MODULES[job.partition(".")[0]]
        plan.fingerprints[job] = digest([settings, code(module), installed])
        plan.needs[job] = list(needs)
        return job

    add("datasets", [config["remote"], data])
    for name, study in plan.studies.items():
        ratios = add(f"ratios.{name}", [study, methods], ["datasets"])
        samples = [add(f"samples.{name}.{shard}", needs=[ratios]) for shard in plan.shards(name)]
        add(f"summarise.{name}", [study, methods], [ratios, *samples])
    if config["papers"]:
        for name, part in PARTS.items():
            folders_read = dict.fromkeys(Path(f).parts[0] for f in part.inputs(plan.studies))
            needs = [f"ratios.{f}" if f in plan.studies else f for f in folders_read]
            add(f"paper.{name}", needs=needs)
        add("ledger", needs=[f"paper.{name}" for name in PARTS])
    add("report", [config, data, methods], [*plan.needs])
    return plan


def _merged(content: object, overrides: object) -> object:
    if overrides in ("true", "false"):  # --config knows only True and False
        return overrides == "true"
    if not (isinstance(content, dict) and isinstance(overrides, Mapping)):
        return overrides if overrides != {} else content
    return content | {key: _merged(content.get(key), value) for key, value in overrides.items()}


def _checked(content: object, datasets: list[str]) -> dict[str, Any]:
    """The configuration with its defaults, as plain values."""
    from calcobs.methods.discovery import load_methods
    from calcobs.studies.config import read_config

    not_loaded = load_methods(METHODS)
    try:
        config = read_config(content, datasets)
    except InputError as error:
        raise InputError([*not_loaded, *error.problems]) from None
    resolved = {name: config.study(name) for name in config.studies}
    studies = {name: s.model_dump() | {"kind": s.member} for name, s in resolved.items()}
    return {"remote": config.remote, "papers": config.papers, "studies": studies}
