"""A study's statistics, tables and figures; the record of a run, and its report."""

import gc
import platform
from importlib.metadata import version
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

import calcobs
from calcobs.core.errors import InputError
from calcobs.core.files import remove_unwritten, write_json
from calcobs.core.paths import RESULTS
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.datasets.description import read_description
from calcobs.methods.discovery import load_built_in
from calcobs.pipeline.plan import Plan, record_of, refuse_changes
from calcobs.pipeline.study_jobs import methods_loaded
from calcobs.report.results import StudyResults
from calcobs.report.study import write_study
from calcobs.statistics.files import analyse
from calcobs.statistics.tables import TABLES

_LIBRARIES = ("numpy", "pandas", "scipy", "matplotlib", "pyarrow", "snakemake")


def summarise(plan: Plan, name: str) -> None:
    folder = RESULTS / name
    load_built_in()
    if plan.studies[name]["kind"] == "tie" and plan.checked["sources"][name]:
        with methods_loaded():  # the figures along a tie run its methods
            pass
    tables = dict(analyse(folder))
    # The statistics' copy of a million ratios takes 0.7 GB, and the figures read their own.
    if pq.read_metadata(folder / "ratios.parquet").num_rows > 100_000:
        gc.collect()
        pa.default_memory_pool().release_unused()
    write_study(folder, StudyResults.read(folder, tables))
    optional = ["report.docx", "report.md", "report.tex", *(f"{each}.csv" for each in TABLES)]
    remove_unwritten(folder, "figures/[!.]*", *optional)


def report(plan: Plan) -> None:
    from calcobs.report.page.write import write_report

    _check_parts(plan)
    versions = {"calcobs": calcobs.__version__, "python": platform.python_version()}
    provenance = {
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "config": plan.config,
        "inputs": dict(sorted((plan.provenance | _data_hashes(plan)).items())),
        "code": plan.layers,
    }
    write_json(RESULTS / "provenance.json", provenance)
    write_report(RESULTS, list(plan.studies), plan.config["papers"])
    remove_unwritten(RESULTS, "report_data/*")


def _check_parts(plan: Plan) -> None:
    """A report is made only of parts that match the inputs as they are now."""
    refuse_changes(plan.inputs["report"])
    if stale := plan.stale(plan.needs["report"]):
        for record in map(record_of, sorted(stale)):
            refuse_changes(record.get("read", {}) | record.get("files", {}))
        raise InputError(f"{', '.join(sorted(stale))}: not made from these inputs; run again")


def _data_hashes(plan: Plan) -> dict[str, str | None]:
    found = {}
    for name, folder in study_datasets(Path()).items():
        for path in dataset_files(folder):
            inside = path.relative_to(folder if path.is_relative_to(folder) else path.parent)
            found[f"{name}/{inside.as_posix()}"] = plan.inputs["datasets"].get(path.as_posix())
        for pinned in read_description(folder).remote if plan.config["remote"] else ():
            found[f"{name}/{pinned.file}"] = pinned.sha256
    return found
