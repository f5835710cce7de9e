"""The tests as tidy tables; a study's points and ratios, and its Monte Carlo samples."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

import pandas as pd

from calcobs.core.errors import Problem
from calcobs.core.files import remove_unwritten, write_csv, write_json, write_parquet
from calcobs.core.paths import METHODS, RESULTS
from calcobs.methods.discovery import load_built_in, load_methods
from calcobs.pipeline.fingerprints import Hashes, users_files
from calcobs.pipeline.kept_results import KeptResults
from calcobs.pipeline.plan import LOGS, RECORDS, Plan
from calcobs.pipeline.watching import WATCH
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from calcobs.studies.uncertainty import sample_shard, stack_samples


def datasets(plan: Plan) -> None:
    from calcobs.datasets.collection import load_tests

    tests = load_tests(Path(), plan.config["remote"])
    sys.stderr.writelines(f"warning: {t}\n" for entry in tests.catalogue for t in entry["warnings"])
    write_parquet(RESULTS / "datasets/specimens.parquet", tests.specimens)
    write_parquet(RESULTS / "datasets/readings.parquet", tests.readings)
    write_json(RESULTS / "datasets/catalogue.json", tests.catalogue)


def ratios(plan: Plan, name: str) -> Hashes:
    folder, kept, tests = RESULTS / name, KeptResults(plan, name), stored_tests()
    with methods_loaded(folder) as not_loaded:
        study = Study.model_validate(plan.studies[name])
        run = StudyRun(name, study, *tests, not_loaded, kept)
        told = (*run.description["failures"], *run.description["warnings"])
        tables = {each: getattr(run, each) for each in ("points", "ratios", "variants", "curves")}
        if study.is_fitted:
            write_csv(folder / "fits.csv", run.fits)
    sys.stderr.writelines(f"warning: {text}\n" for text in told)
    for each, table in tables.items():
        write_parquet(folder / f"{each}.parquet", table)
    write_csv(folder / "points.csv", run.points)
    write_csv(folder / "ratios.csv", run.ratios)
    write_json(folder / "study.json", run.description)
    remove_unwritten(folder, "fits.csv", "samples/*", f"{KeptResults.FOLDER}/*")
    with suppress(OSError):
        (folder / "samples").rmdir()
    return _read_by_users_code(plan, name, kept.read)


def samples(plan: Plan, name: str, shard: str) -> Hashes:
    folder, blocks = RESULTS / name, []
    points, table = (pd.read_parquet(folder / f"{each}.parquet") for each in ("points", "ratios"))
    with methods_loaded(folder):
        study = Study.model_validate(plan.studies[name])
        for share, block in sample_shard(points, table, study, int(shard)):
            blocks.append(block)
            print(f"{share:.0%} of this shard", file=sys.stderr, flush=True)
    write_parquet(folder / "samples" / f"{shard}.parquet", stack_samples(blocks))
    return _read_by_users_code(plan, name, {})


def stored_tests() -> tuple[pd.DataFrame, pd.DataFrame]:
    folder = RESULTS / "datasets"
    return pd.read_parquet(folder / "specimens.parquet"), pd.read_parquet(
        folder / "readings.parquet"
    )


@contextmanager
def methods_loaded(*own_results: Path) -> Iterator[list[Problem]]:
    """Gives the files that failed to load. While it lasts, what users' code reads is noted."""
    load_built_in()
    with WATCH.on([LOGS, RECORDS, *own_results]) if users_files() else nullcontext():
        yield load_methods(METHODS)


def _read_by_users_code(plan: Plan, study: str, earlier: Hashes) -> Hashes:
    return earlier | WATCH.all_inputs() if plan.checked["sources"][study] else {}
