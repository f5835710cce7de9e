"""The record of a run, and its report."""

import platform
from importlib.metadata import version
from pathlib import Path

import calcobs
from calcobs.core.files import write_json
from calcobs.core.paths import METHODS, RESULTS
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.datasets.description import read_description
from calcobs.pipeline.fingerprints import code, file_hash, files_in
from calcobs.pipeline.plan import run_config
from calcobs.report.page import write_report

_LIBRARIES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib", "pyarrow", "snakemake")


def report() -> None:
    config = run_config()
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
