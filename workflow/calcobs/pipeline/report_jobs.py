"""A study's statistics, tables and figures; the record of a run, and its report."""

import platform
from importlib.metadata import version
from pathlib import Path

import calcobs
from calcobs.core.files import file_hash, write_json
from calcobs.core.paths import METHODS, RESULTS
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.datasets.description import read_description
from calcobs.pipeline.fingerprints import code, files_in
from calcobs.pipeline.plan import Plan
from calcobs.report.page import write_report
from calcobs.report.results import StudyResults
from calcobs.report.study import write_study
from calcobs.statistics.files import analyse

_LIBRARIES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib", "pyarrow", "snakemake")


def summarise(name: str) -> None:
    write_study(RESULTS / name, StudyResults.read(RESULTS / name, analyse(RESULTS / name)))


def report() -> None:
    config = Plan.read().config
    inputs = {path.as_posix(): file_hash(path) for path in files_in(METHODS)}
    for name, folder in study_datasets(Path()).items():
        for path in dataset_files(folder):
            inside = path.relative_to(folder if path.is_relative_to(folder) else path.parent)
            inputs[f"{name}/{inside.as_posix()}"] = file_hash(path)
        for pinned in read_description(folder).remote if config["remote"] else ():
            inputs[f"{name}/{pinned.file}"] = pinned.sha256
    versions = {"calcobs": calcobs.__version__, "python": platform.python_version()}
    provenance = {
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "config": config,
        "inputs": dict(sorted(inputs.items())),
        "code": code("pipeline"),
    }
    write_json(RESULTS / "provenance.json", provenance)
    write_report(RESULTS, list(config["studies"]), config["papers"])
