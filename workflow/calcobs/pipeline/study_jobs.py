"""The tests as tidy tables; a study's points and ratios, and its Monte Carlo samples."""

import shutil
import sys
from pathlib import Path

import pandas as pd

from calcobs.calc.evaluate import FAILED
from calcobs.core.files import write_csv, write_json, write_parquet
from calcobs.datasets.catalogue import study_datasets
from calcobs.methods.calling import recording_calls
from calcobs.pipeline.jobs import Job
from calcobs.pipeline.kept_results import KeptResults
from calcobs.pipeline.users_code import load_users_methods
from calcobs.published.comparison import description_with_published, published_tables
from calcobs.statistics.table_study import TableRun
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from calcobs.studies.uncertainty import sample_shard, stack_samples


def download() -> None:
    """Fetch the files of the public databases that are not in the cache yet."""
    from calcobs.datasets.download import download_dataset

    for folder in study_datasets(Path()).values():
        download_dataset(folder)


def datasets(job: Job) -> None:
    from calcobs.datasets.collection import load_tests

    tests = load_tests(Path(), job.params["downloads"]["remote"])
    sys.stderr.writelines(f"warning: {t}\n" for entry in tests.catalogue for t in entry["warnings"])
    write_parquet(job.output("specimens.parquet"), tests.specimens)
    write_parquet(job.output("readings.parquet"), tests.readings)
    write_json(job.output("catalogue.json"), tests.catalogue)
    shutil.rmtree(job.results / ".plan", ignore_errors=True)  # an earlier release's records


def ratios(job: Job) -> None:
    study = Study.model_validate(job.params["settings"])
    if study.table:
        _write_run(job, TableRun(job.study, study))
    else:
        not_loaded = load_users_methods()
        specimens, readings = _tables(job, "specimens", "readings")
        run = StudyRun(job.study, study, specimens, readings, not_loaded)
        with recording_calls() as built_on:
            run.store = kept = KeptResults(job, run.points, readings, built_on)
            _write_run(job, run)
        job.built_on_undeclared = kept.built_on_undeclared()
        kept.remove_unused()
    # Samples of the earlier ratios, which may have had more shards, and an earlier release's cache.
    for name in "samples", ".kept":
        shutil.rmtree(job.output("study.json").with_name(name), ignore_errors=True)


def _write_run(job: Job, run: StudyRun | TableRun) -> None:
    """An output is the run's table of that name, unless it is study.json or of `published`."""
    description = description_with_published(run)
    published = published_tables(description)
    for path in job.outputs:
        if path.suffix == ".parquet":
            write_parquet(path, getattr(run, path.stem))
        elif path.suffix == ".csv":
            name = path.stem
            write_csv(path, published[name] if name in published else getattr(run, name))
    write_json(job.output("study.json"), description)
    told = (*description["failures"], *description["warnings"])
    sys.stderr.writelines(f"warning: {text}\n" for text in told)
    job.has_failures = any((rows["status"] == FAILED).any() for rows in (run.ratios, run.variants))


def samples(job: Job) -> None:
    load_users_methods()
    points, table = _tables(job, "points", "ratios")
    study, blocks = Study.model_validate(job.params["settings"]), []
    for share, block in sample_shard(points, table, study, int(job.id.wildcards["shard"])):
        blocks.append(block)
        print(f"{share:.0%} of this shard", file=sys.stderr, flush=True)
    (shard,) = job.outputs
    write_parquet(shard, stack_samples(blocks))


def _tables(job: Job, *names: str) -> list[pd.DataFrame]:
    return [pd.read_parquet(job.input(f"{name}.parquet")) for name in names]
