"""A study's statistics, tables and figures; the record of a run, and its report."""

import gc
import platform
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

import calcobs
from calcobs.core.files import write_csv, write_json
from calcobs.core.paths import METHODS
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.datasets.description import read_description
from calcobs.members.kinds import member_named
from calcobs.methods.discovery import load_built_in
from calcobs.pipeline.fingerprints import Hashes
from calcobs.pipeline.jobs import Job
from calcobs.pipeline.plan import Plan
from calcobs.pipeline.users_code import load_users_methods
from calcobs.report.results import StudyResults
from calcobs.report.study import write_empty_documents, write_study
from calcobs.statistics.files import analyse
from calcobs.statistics.tables import TABLES

_LIBRARIES = ("numpy", "pandas", "scipy", "matplotlib", "pyarrow", "snakemake")


def summarise(job: Job) -> None:
    _import_statistics()
    load_built_in()
    has_figures = member_named(job.params["settings"]["kind"]).figures
    if has_figures and job.plan.sources[job.study]["users_methods"]:
        load_users_methods()  # a member's own figures, such as those along a tie, run the methods
    folder = job.output("summary.csv").parent
    tables = dict(analyse(folder))
    for name in TABLES.keys() - tables.keys():
        write_csv(job.output(f"{name}.csv"), pd.DataFrame(columns=TABLES[name].columns))
    # The statistics' copy of a million ratios takes 0.7 GB, and the figures read their own.
    if pq.read_metadata(job.input("ratios.parquet")).num_rows > 100_000:
        gc.collect()
        pa.default_memory_pool().release_unused()
    study = StudyResults.read(folder, tables)
    write_study(folder, study)
    if not study.groups:
        write_empty_documents(folder, study)


@cache
def _import_statistics() -> None:
    """statsmodels collects garbage in each of Holm's adjustments, which is slow unless frozen."""
    import_module("statsmodels.stats.multitest")
    import_module("statsmodels.regression.linear_model")
    gc.freeze()


def report(job: Job) -> None:
    from calcobs.report.page.write import write_report

    plan = job.plan
    versions = {"calcobs": calcobs.__version__, "python": platform.python_version()}
    provenance = {
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "config": plan.config,
        "inputs": dict(sorted((_users_hashes(plan) | _data_hashes(plan)).items())),
        "code": plan.layers,
    }
    write_json(job.output("provenance.json"), provenance)
    job.output("report_data").mkdir(exist_ok=True)
    write_report(job.results, list(plan.studies), plan.config["papers"])


def _users_hashes(plan: Plan) -> Hashes:
    """Of the files in methods/, and of the others that the studies read."""
    found = {f: known for f, known in plan.users_files.items() if Path(f).is_relative_to(METHODS)}
    for sources in plan.sources.values():
        files = sources["files"].items()
        found |= {f: known for f, known in files if known and f not in plan.users_files}
    return found


def _data_hashes(plan: Plan) -> Hashes:
    found = {}
    for name, folder in study_datasets(Path()).items():
        for path in dataset_files(folder):
            inside = path.relative_to(folder if path.is_relative_to(folder) else path.parent)
            found[f"{name}/{inside.as_posix()}"] = plan.dataset_files.get(path.as_posix())
        for pinned in read_description(folder).remote if plan.config["remote"] else ():
            found[f"{name}/{pinned.file}"] = pinned.sha256
    return found
