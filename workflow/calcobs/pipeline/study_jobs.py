"""A study's points and ratios, and its Monte Carlo samples."""

import shutil
import sys

import pandas as pd

from calcobs.core.files import write_csv, write_json, write_parquet
from calcobs.core.paths import METHODS, RESULTS
from calcobs.methods.discovery import load_methods
from calcobs.pipeline.plan import Plan
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study
from calcobs.studies.uncertainty import sample_shard, stack_samples


def ratios(name: str) -> None:
    tests = (pd.read_parquet(RESULTS / f"datasets/{n}.parquet") for n in ("specimens", "readings"))
    not_loaded, folder = load_methods(METHODS), RESULTS / name
    run = StudyRun(name, _planned(name), next(tests), next(tests), not_loaded)
    told = (*run.description["failures"], *run.description["warnings"])
    sys.stderr.writelines(f"warning: {text}\n" for text in told)

    # Samples of an earlier setting must not outlive it.
    shutil.rmtree(folder / "samples", ignore_errors=True)
    (folder / "uncertainty.csv").unlink(missing_ok=True)
    for table in "points", "ratios", "variants", "curves":
        write_parquet(folder / f"{table}.parquet", getattr(run, table))
    write_csv(folder / "points.csv", run.points)
    write_csv(folder / "ratios.csv", run.ratios)
    write_json(folder / "study.json", run.description)


def samples(name: str, shard: str) -> None:
    load_methods(METHODS)
    study, folder, blocks = _planned(name), RESULTS / name, []
    points, table = (pd.read_parquet(folder / f"{each}.parquet") for each in ("points", "ratios"))
    for share, block in sample_shard(points, table, study, int(shard)):
        blocks.append(block)
        print(f"{share:.0%} of this shard", file=sys.stderr, flush=True)
    write_parquet(folder / "samples" / f"{shard}.parquet", stack_samples(blocks))


def _planned(name: str) -> Study:
    return Study.model_validate(Plan.read().studies[name])
